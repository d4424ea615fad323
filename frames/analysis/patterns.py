"""The arrangements of live load: on alternate bays, and on any two adjacent ones."""

from collections.abc import Callable, Mapping

from frames.analysis.model import CodeModel
from frames.model.structural_model import Member, StructuralModel, line_name


def live_load_patterns(topology: StructuralModel) -> dict[str, tuple[float, ...]]:
    """Return each beam's live load in kN/m, by the name of the pattern.

    A pattern is left out if it repeats another, loads no beam, or loads them all.
    """
    loaded: dict[str, Callable[[Member], bool]] = {
        "odd bays": lambda beam: beam.position % 2 == 0,
        "even bays": lambda beam: beam.position % 2 == 1,
        "a checkerboard": lambda beam: (beam.position + beam.story) % 2 == 0,
        "the other checkerboard": lambda beam: (beam.position + beam.story) % 2 == 1,
    }
    for line in range(1, max(joint.line for joint in topology.joints)):
        loaded[f"the bays beside line {line_name(line)}"] = _beside(line)
    seen = {tuple(share * beam.live_kn_m for beam in topology.beams) for share in (0.0, 1.0)}
    patterns = {}
    for name, is_loaded in loaded.items():
        loads_kn_m = tuple(beam.live_kn_m if is_loaded(beam) else 0.0 for beam in topology.beams)
        if loads_kn_m not in seen:
            seen.add(loads_kn_m)
            patterns[name] = loads_kn_m
    return patterns


def set_pattern_loads(model: CodeModel, patterns: Mapping[str, tuple[float, ...]], first_case: int) -> None:
    """Make the patterns load cases of the model, numbered from `first_case`."""
    model.basis["first_pattern_case"], model.basis["end_pattern_case"] = first_case, first_case + len(patterns)
    for case, loads_kn_m in enumerate(patterns.values(), first_case):
        model.forces["load_kn_m"][model.beams["number"], case] = loads_kn_m


def _beside(line: int) -> Callable[[Member], bool]:
    return lambda beam: beam.position in (line - 1, line)
