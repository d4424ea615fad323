"""A design's model and pushover as a script that runs without rcopt."""

import textwrap
from typing import NamedTuple

import jinja2

from frames.codes.registry import checks_title, standards
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.applicability import Modes
from frames.nonlinear.pushover.procedure import MODAL
from frames.nonlinear.pushover.response import STATUSES, Push
from frames.nonlinear.structure import Structure
from frames.verdict import Verdict
from opensees_models import equilibrium, solver
from opensees_models.export_languages import LANGUAGES, Label
from opensees_models.model import Tags, model_blocks, rounded
from opensees_models.pushover import FINE_STEP, LATERAL_PATTERN, lateral_forces, standing_modes, time_limit_s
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


class _Direction(NamedTuple):
    name: str
    joint: int
    sign: int
    end_m: float
    newton_until_m: float
    pattern: str
    targets: str


def export_script(verdict: Verdict, language: str, workers: Workers) -> str:
    """Give a "py" or "tcl" script that pushes the design with the forces, and as far, as the verdict's pushover."""
    frame, structure = verdict.frame, idealize(verdict.frame, verdict.design)
    tags, writer = Tags(frame.topology), LANGUAGES[language]
    (modes,) = workers.map(standing_modes, [structure], time_limit_s(frame))
    if not isinstance(modes, Modes) or any(len(push.roof_m) < 2 for push in verdict.pushes):
        status = modes.status if isinstance(modes, Failure) else verdict.outcome.status
        raise InputError(f"There is no pushover to export. {STATUSES[status]} Run `rcopt check`, and mend the design.")
    labels, floors = _labels(structure, tags), frame.topology.by_story("column")
    by_joint = {
        own: list(zip(tags.joints, lateral_forces(modes, own), strict=True)) for own in structure.procedure.patterns
    }
    return _templates.get_template(f"pushover.{language}.jinja").render(
        literal=writer.literal,
        versions=package_versions(),
        frame=frame,
        findings=_findings(verdict),
        blocks=[(title, writer.lines(commands, labels)) for title, commands in model_blocks(structure)],
        forces={own: [rows[joints.start : joints.stop] for joints in floors] for own, rows in by_joint.items()},
        directions=[_direction(push, frame.levels, tags) for push in verdict.pushes],
        step_m=rounded((FINE_STEP * frame.height_m,))[0],
        pattern=LATERAL_PATTERN,
        solver=solver,
        equilibrium=equilibrium,
        end_sections=END_SECTIONS,
        force_tolerance_kn=equilibrium.force_tolerance_kn(structure),
        moment_tolerances_knm=equilibrium.moment_tolerances_knm(structure),
        algorithms=solver.push_algorithms(structure),
    )


def _findings(verdict: Verdict) -> list[str]:
    """Lines of a comment. None of them holds the user's text."""
    passes = f"The design passes {checks_title(verdict.frame)} and the pushover."
    result = passes if verdict.feasible else f"The design FAILS: {'; '.join(verdict.reasons)}"
    return [
        line for text in (result, str(standards(verdict.frame)), *verdict.warnings) for line in textwrap.wrap(text, 110)
    ]


def _direction(push: Push, levels: tuple[str, ...], tags: Tags) -> _Direction:
    joint, sign = (tags.roof, 1) if push.direction == "right" else (tags.roof_right, -1)
    targets = ", ".join(
        f"{level} {target.roof_m:.4f} m" if target else f"{level} not reached"
        for level, target in zip(levels, push.targets, strict=True)
    )
    end_m = float(push.roof_m[-1])
    newton_until_m = end_m if push.newton_until_m is None else push.newton_until_m
    return _Direction(
        push.name, joint, sign, _just_short(end_m), _just_short(newton_until_m), push.pattern or MODAL, targets
    )


def _just_short(roof_m: float) -> float:
    """Shorten a displacement a little, so that round-off cannot add a step before it."""
    return round(roof_m - 1e-6, 6)


def _labels(structure: Structure, tags: Tags) -> dict[int, Label]:
    """By the member's tag."""
    frame, units = structure.frame, structure.frame.shown
    return {
        tag: Label(place.group, f"{units.sides(member.section)}, {units.bars(member.section)}")
        for tag, place, member in zip(tags.columns + tags.beams, frame.topology.members, structure.members, strict=True)
    }
