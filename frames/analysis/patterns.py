"""The arrangements of live load: on alternate bays, and on any two adjacent ones."""

import itertools
from collections.abc import Callable, Mapping

from frames.analysis.model import CodeModel
from frames.model.building import Building
from frames.model.floor_plan import PLANES
from frames.model.frame import Frame
from frames.model.structural_model import GridPoint, Member, Tributary, line_name

PanelPattern = frozenset[tuple[int, GridPoint]]
"""The story and the bay of each panel of a building that carries live load."""


def panel_patterns(building: Building) -> dict[str, PanelPattern]:
    """Return a building's patterns by name. Strips of two bays in every three load each pair of adjacent bays."""
    panels = frozenset((story, bay) for story, plan in enumerate(building.plans) for bay in plan.bays)
    patterns = {
        name: frozenset((story, bay) for story, bay in panels if (story + sum(bay)) % 2 == parity)
        for parity, name in enumerate(("a checkerboard", "the other checkerboard"))
    }
    for (axis, plane), period in itertools.product(enumerate(PLANES), (2, 3)):
        for empty in range(period):
            loaded = frozenset(panel for panel in panels if panel[1][axis] % period != empty)
            patterns[f"bays {', '.join(sorted({str(bay[axis] + 1) for _, bay in loaded}))} along {plane}"] = loaded
    distinct = {loaded: name for name, loaded in reversed(patterns.items())}
    return {name: loaded for loaded, name in reversed(distinct.items()) if loaded and loaded != panels}


def panel_loads_kn_m(
    building: Building, pattern: PanelPattern, factor: Callable[[Tributary], float]
) -> tuple[float, ...]:
    """Return each beam's mean live load under a pattern, with the share from each panel times a `factor`."""
    return tuple(
        building.live_kpa[beam.story]
        * sum(factor(part) * part.width_m for part in beam.tributaries if (beam.story, part.bay) in pattern)
        for beam in building.topology.beams
    )


def live_load_patterns(frame: Frame) -> dict[str, tuple[float, ...]]:
    """Return each beam's live load in kN/m, by the name of the pattern.

    A pattern is left out if it repeats another, loads no beam, or loads them all.
    """
    if isinstance(frame, Building):
        by_panel = panel_patterns(frame) if any(frame.live_kpa) else {}
        return {name: panel_loads_kn_m(frame, pattern, lambda _: 1.0) for name, pattern in by_panel.items()}
    topology = frame.topology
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
