"""A design's model and pushover as a script that runs without rcopt."""

import textwrap
from typing import NamedTuple

import jinja2

from frames.codes.registry import checks_title, standards
from frames.model.frame import Frame
from frames.nonlinear.direction import push_directions
from frames.nonlinear.idealize import idealize
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.analysis import FINE_STEP, lateral_forces, step_length_m
from frames.nonlinear.pushover.procedure import MODAL
from frames.nonlinear.pushover.response import STATUSES, Push
from frames.nonlinear.structure import Structure
from frames.verdict import Verdict
from opensees_models import algorithms, equilibrium
from opensees_models.export_languages import LANGUAGES, Label
from opensees_models.model import LATERAL_PATTERN, Tags, model_blocks, rounded
from opensees_models.pushover import find_modes, time_limit_s
from opensees_models.readings import END_SECTIONS
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure
from sections.errors import InputError
from sections.versions import package_versions

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("opensees_models"),
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


class _ScriptPush(NamedTuple):
    """One push, as the templates need it."""

    name: str
    joint: int
    """The tag of the control joint."""
    sign: int
    end_m: float
    newton_until_m: float
    pattern: str
    targets: str


def export_script(verdict: Verdict, language: str, workers: Workers) -> str:
    """Return an OpenSees script that repeats the verdict's pushover. `language` is "py" or "tcl"."""
    frame, structure = verdict.frame, idealize(verdict.frame, verdict.design, verdict.code)
    tags, writer = Tags(frame.topology), LANGUAGES[language]
    (modes,) = workers.map(find_modes, [structure], time_limit_s(frame))
    if not isinstance(modes, Modes) or any(len(push.roof_m) < 2 for push in verdict.pushes):
        status = modes.status if isinstance(modes, Failure) else verdict.outcome.status
        raise InputError(f"There is no pushover to export. {STATUSES[status]} Run `rcopt check`, and mend the design.")
    labels = _labels(structure, tags)
    return _templates.get_template(f"pushover.{language}.jinja").render(
        literal=writer.literal,
        versions=package_versions(),
        frame=frame,
        findings=_findings(verdict),
        blocks=[(title, writer.lines(commands, labels)) for title, commands in model_blocks(structure)],
        forces={pattern: _forces_by_floor(frame, tags, modes, pattern) for pattern in structure.procedure.patterns},
        pushes=[_script_push(frame, tags, push) for push in verdict.pushes],
        tags=tags,
        step_m=step_length_m(frame, FINE_STEP),
        pattern=LATERAL_PATTERN,
        settings=algorithms,
        equilibrium=equilibrium,
        end_sections=END_SECTIONS,
        force_tolerance_kn=equilibrium.force_tolerance_kn(structure),
        moment_tolerances_knm=equilibrium.moment_tolerances_knm(structure),
        algorithms=algorithms.push_algorithms(structure),
    )


def _findings(verdict: Verdict) -> list[str]:
    """Return the verdict and its warnings as the lines of a comment. None of them holds the user's text."""
    passes = f"The design passes {checks_title(verdict.frame)} and the pushover."
    result = passes if verdict.feasible else f"The design FAILS: {'; '.join(verdict.reasons)}"
    return [
        line for text in (result, str(standards(verdict.frame)), *verdict.warnings) for line in textwrap.wrap(text, 110)
    ]


def _forces_by_floor(frame: Frame, tags: Tags, modes: Modes, pattern: str) -> list[list[tuple[int, float]]]:
    """Return the tag and the share of the base shear of each floor's joints."""
    forces = rounded(tuple(lateral_forces(modes, pattern).tolist()))
    return [[(tags.joints[joint], forces[joint]) for joint in floor.joints] for floor in frame.topology.floors]


def _script_push(frame: Frame, tags: Tags, push: Push) -> _ScriptPush:
    (direction,) = (direction for direction in push_directions(frame) if direction.name == push.direction)
    joint, sign = tags.joints[direction.control_joint(frame.topology)], direction.sign
    targets = ", ".join(
        f"{level} {target.roof_m:.4f} m" if target else f"{level} not reached"
        for level, target in zip(frame.levels, push.targets, strict=True)
    )
    end_m = float(push.roof_m[-1])
    newton_until_m = end_m if push.newton_until_m is None else push.newton_until_m
    return _ScriptPush(
        push.name, joint, sign, _just_short(end_m), _just_short(newton_until_m), push.pattern or MODAL, targets
    )


def _just_short(roof_m: float) -> float:
    """Shorten a displacement a little, so that round-off cannot add a step before it."""
    return round(roof_m - 1e-6, 6)


def _labels(structure: Structure, tags: Tags) -> dict[int, Label]:
    """Return each member's group and section, by its tag."""
    frame, units = structure.frame, structure.frame.shown
    return {
        tag: Label(geometry.group, f"{units.sides(member.section)}, {units.bars(member.section)}")
        for tag, geometry, member in zip(tags.members, frame.topology.members, structure.members, strict=True)
    }
