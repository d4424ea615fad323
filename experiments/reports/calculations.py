"""The calculations behind a verdict: the table of every member's checks, and the working that the report shows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from experiments.outputs import csv_text
from frames.analysis.model import DEAD, LIVE
from frames.codes.base import Detailed
from frames.codes.registry import design_code
from frames.codes.rulebook import Quantity, Step
from frames.member_checks import MemberCheck
from frames.units import Units
from frames.verdict import Verdict

_HEADER = "member", "check", "combination", "demand", "capacity", "unit", "ratio", "clause"


def members_csv(verdict: Verdict) -> str:
    """In the frame's units, and in full precision."""
    units = {label: verdict.frame.shown.in_place_of(label) for label in {own.unit for own in verdict.member_checks}}
    rows = []
    for own in verdict.member_checks:
        unit = units[own.unit]
        figures = unit.of(own.demand), unit.of(own.capacity), unit.label, own.ratio
        rows.append((own.place, own.check, own.combination, *figures, own.clause))
    return csv_text(_HEADER, rows)


def pushover_csv(verdict: Verdict) -> str:
    size, force = verdict.frame.shown.size, verdict.frame.shown.force
    rows = (
        (push.name, size.of(1e3 * roof_m), force.of(shear_kn))
        for push in verdict.pushes
        for roof_m, shear_kn in zip(push.roof_m.tolist(), push.shear_kn.tolist(), strict=True)
    )
    return csv_text(("direction", f"roof_{size.key}", f"base_shear_{force.key}"), rows)


def amount(value: float, si_label: str, units: Units) -> str:
    """To four figures."""
    unit = units.in_place_of(si_label)
    shown = unit.of(value) + 0.0
    digits = "no limit" if np.isinf(shown) else f"{shown:,.0f}" if abs(shown) >= 1000 else f"{round(shown, 6):.4g}"
    return f"{digits} {unit.label}".rstrip()


class Line(NamedTuple):
    """A step, in words."""

    result: str
    formula: str
    terms: str


def _lines(steps: Sequence[Step], units: Units) -> list[Line]:
    def text(quantity: Quantity) -> str:
        return f"{quantity.symbol} = {amount(quantity.value, quantity.unit, units)}"

    return [Line(text(step.result), step.formula, ", ".join(map(text, step.terms))) for step in steps]


def base_shear_lines(verdict: Verdict) -> list[Line]:
    return _lines(design_code(verdict.frame).base_shear_steps(verdict.code.model), verdict.frame.shown)


class FloorLoads(NamedTuple):
    floor: int
    level_m: float
    dead_kn: float
    """On the beams and the joints, with the beams' own weight."""
    live_kn: float
    leaning_kn: float
    weight_kn: float
    lateral_kn: float
    shear_kn: float


def floor_loads(verdict: Verdict) -> list[FloorLoads]:
    """Tabulate the floors' loads, from the roof down."""
    frame, model = verdict.frame, verdict.code.model
    line_loads = model.forces["load_kn_m"][len(model.columns) :]
    on_beams_kn = (
        np.bincount(model.beams["story"], line_loads[:, case] * model.beams["length_m"])
        + np.bincount(model.columns["story"], model.columns[on_joints])
        for case, on_joints in ((DEAD, "joint_dead_kn"), (LIVE, "joint_live_kn"))
    )
    lateral_kn = model.stories["lateral_kn"]
    figures = np.cumsum(frame.stories_m), *on_beams_kn, frame.leaning_gravity_kn, model.stories["weight_kn"], lateral_kn
    rows = np.column_stack([*figures, np.cumsum(lateral_kn[::-1])[::-1]]).tolist()
    return [FloorLoads(floor, *row) for floor, row in enumerate(rows, 1)][::-1]


class Calculation(NamedTuple):
    """Every check of one member, or of one story."""

    subject: str
    governing: MemberCheck
    checks: list[tuple[MemberCheck, list[Line]]]


def calculations(verdict: Verdict) -> Iterator[Calculation]:
    """For each group, that of the member with the highest ratio; then those of the stories."""
    code, review = design_code(verdict.frame), verdict.code
    by_group: dict[str | None, list[MemberCheck]] = {group: [] for group in review.groups}
    for own in verdict.member_checks:
        if own.member or own.finding:
            by_group.setdefault(own.member.group if own.member else None, []).append(own)

    def rank(own: MemberCheck) -> tuple[bool, bool, float]:
        """A failure comes first, and then a check of the code that follows the loads."""
        follows_loads = own.check in review.checks and not review.checks[own.check].dimensional
        return own.ratio > 1, own.ratio > 1 or follows_loads, own.ratio

    def working(own: MemberCheck) -> list[Line]:
        if own.finding is None:
            return []
        detail = review.groups[own.finding.member.group]
        steps = code.working(review.model, own.finding, Detailed(detail.section, detail.hoops, detail.hoops_kg))
        return _lines(steps, verdict.frame.shown)

    for group, checks in by_group.items():
        governing = max(checks, key=rank)
        alike = (own for own in checks if (own.member == governing.member if group else own.place == governing.place))
        shown = (own for own in alike if own.finding or own.ratio >= 0.0005)
        yield Calculation(
            group or "Stories", governing, [(own, working(own)) for own in sorted(shown, key=rank, reverse=True)]
        )
