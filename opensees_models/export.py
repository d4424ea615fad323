"""A design's model and pushover as a script that runs without rcopt."""

import textwrap
from collections.abc import Mapping
from typing import Any, NamedTuple

import jinja2

from frames.codes.registry import checks_title, standards
from frames.model.frame import Frame
from frames.model.structural_model import Axis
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
from opensees_models.hinge_sections import Command
from opensees_models.model import lateral_loads, model_blocks
from opensees_models.pushover import modes_along, time_limit_s
from opensees_models.tags import LATERAL_PATTERN, Tags, freedom_along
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
    node: int
    """The tag of the control node."""
    freedom: int
    sign: int
    end_m: float
    newton_until_m: float
    loads: list[tuple[int, Command]]
    """The tag of each mass, and its load for a base shear of 1 kN."""
    targets: str


def export_script(verdict: Verdict, language: str, workers: Workers) -> str:
    """Return an OpenSees script that repeats the verdict's pushover. `language` is "py" or "tcl"."""
    frame, structure = verdict.frame, idealize(verdict.frame, verdict.design, verdict.code)
    tags, writer, planes = Tags(frame.topology), LANGUAGES[language], frame.topology.planes
    modes = dict(
        zip(planes, workers.map(modes_along, [(structure, axis) for axis in planes], time_limit_s(frame)), strict=True)
    )
    failures = [each.status for each in modes.values() if isinstance(each, Failure)]
    if not all(isinstance(each, Modes) for each in modes.values()) or any(
        len(push.roof_m) < 2 for push in verdict.pushes
    ):
        status = failures[0] if failures else verdict.outcome.status
        raise InputError(f"There is no pushover to export. {STATUSES[status]} Run `rcopt check`, and mend the design.")
    labels, blocks = _labels(structure, tags), model_blocks(structure)
    return _templates.get_template(f"pushover.{language}.jinja").render(
        literal=writer.literal,
        versions=package_versions(),
        frame=frame,
        legend=_legend(frame, tags),
        findings=_findings(verdict),
        blocks=[(title, writer.lines(commands, labels)) for title, commands in blocks],
        pushes=[_script_push(structure, tags, modes, push) for push in verdict.pushes],
        step_m=step_length_m(frame, FINE_STEP),
        pattern=LATERAL_PATTERN,
        settings=algorithms,
        equations=algorithms.equations_of(structure),
        equilibrium=equilibrium,
        force_tolerance_kn=equilibrium.force_tolerance_kn(structure),
        moment_checks=equilibrium.moment_checks(structure),
        algorithms=algorithms.push_algorithms(structure),
    )


def _legend(frame: Frame, tags: Tags) -> list[str]:
    """Return the lines of a comment on the numbering."""
    level, beams = f"{tags.per_level} f", tags.kind_offset("beam")
    if frame.topology.is_building:
        text = (
            f"Floors f count from 0 at the base. Node {level} + n is a joint, and element {level} + n is the column "
            f"under it. The beams of a floor follow from element {level} + {beams + 1}. "
            f"Node {level} + {tags.leaning(0)} is the floor's center of mass."
        )
    else:
        text = (
            f"Floors f count from 0 at the base, and n counts from 1 at the left of each floor. Node {level} + n is a "
            f"joint, element {level} + n is the column under it, and element {level} + {beams} + n is the beam to its "
            f"right. A leaning column has n = {tags.leaning(0)}."
        )
    return textwrap.wrap(text, 110)


def _findings(verdict: Verdict) -> list[str]:
    """Return the verdict and its warnings as the lines of a comment. None of them holds the user's text."""
    passes = f"The design passes {checks_title(verdict.frame)} and the pushover."
    result = passes if verdict.feasible else f"The design FAILS: {'; '.join(verdict.reasons)}"
    return [
        line for text in (result, str(standards(verdict.frame)), *verdict.warnings) for line in textwrap.wrap(text, 110)
    ]


def _script_push(structure: Structure, tags: Tags, modes: Mapping[Axis, Any], push: Push) -> _ScriptPush:
    frame = structure.frame
    (direction,) = (direction for direction in push_directions(frame) if direction.name == push.direction)
    loads = lateral_loads(structure, direction, lateral_forces(modes[direction.axis], push.pattern or MODAL))
    targets = ", ".join(
        f"{level} {target.roof_m:.4f} m" if target else f"{level} not reached"
        for level, target in zip(frame.levels, push.targets, strict=True)
    )
    end_m = float(push.roof_m[-1])
    newton_until_m = end_m if push.newton_until_m is None else push.newton_until_m
    return _ScriptPush(
        push.name,
        tags.masses[direction.control_joint(frame.topology)],
        freedom_along(direction.axis),
        direction.sign,
        _just_short(end_m),
        _just_short(newton_until_m),
        list(zip(tags.masses, loads, strict=True)),
        targets,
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
