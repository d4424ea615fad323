"""The calculations behind a verdict: the table of every member's checks, and the working that the report shows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from experiments.outputs import csv_text
from frames.check_result import CheckResult
from frames.codes.rulebook import Quantity, Step
from frames.units import Units
from frames.verdict import Verdict

_HEADER = "member", "check", "combination", "demand", "capacity", "unit", "ratio", "clause"


def members_csv(verdict: Verdict) -> str:
    """In the frame's units, and in full precision."""
    labels = {result.rule.unit for result in verdict.member_checks}
    units = {label: verdict.frame.shown.in_place_of(label) for label in labels}
    rows = []
    for own in verdict.member_checks:
        unit = units[own.rule.unit]
        figures = unit.of(own.demand), unit.of(own.capacity), unit.label, own.value
        rows.append((own.member, own.check, own.combination, *figures, own.rule.clause))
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
    return _lines(verdict.code.base_shear_steps(), verdict.frame.shown)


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
    frame, lateral_kn = verdict.frame, np.array(verdict.code.lateral_kn)
    dead_kn, live_kn, weights_kn = verdict.code.floor_loads_kn
    figures = np.cumsum(frame.stories_m), dead_kn, live_kn, frame.leaning_gravity_kn, weights_kn, lateral_kn
    rows = np.column_stack([*figures, np.cumsum(lateral_kn[::-1])[::-1]]).tolist()
    return [FloorLoads(floor, *row) for floor, row in enumerate(rows, 1)][::-1]


class Calculation(NamedTuple):
    """Every check of one member, or of one story."""

    subject: str
    governing: CheckResult
    checks: list[tuple[CheckResult, list[Line]]]


def calculations(verdict: Verdict) -> Iterator[Calculation]:
    """For each group, that of the member with the highest ratio; then those of the stories."""
    review, members = verdict.code, verdict.frame.topology.members
    by_group: dict[str | None, list[CheckResult]] = {group: [] for group in review.groups}
    for result in verdict.member_checks:
        if result.member_number is not None:
            group = None if result.rule.on_story else members[result.member_number].group
            by_group.setdefault(group, []).append(result)

    def rank(result: CheckResult) -> tuple[bool, bool, float]:
        """A failure comes first, and then a check of the code that follows the loads."""
        follows_loads = result.check in review.checks and not review.checks[result.check].dimensional
        return result.value > 1, result.value > 1 or follows_loads, result.value

    def place(result: CheckResult) -> int | str | None:
        return result.member if result.rule.on_story else result.member_number

    for group, checks in by_group.items():
        governing = max(checks, key=rank)
        alike = (result for result in checks if place(result) == place(governing))
        shown = sorted(
            (result for result in alike if result.rule_name or result.value >= 0.0005), key=rank, reverse=True
        )
        worked = [(result, _lines(review.working(result), verdict.frame.shown)) for result in shown]
        yield Calculation(group or "Stories", governing, worked)
