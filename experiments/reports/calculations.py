"""The numbers behind a verdict: every member's checks, the pushover curves, and the members to work out in full."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from experiments.outputs import csv_text
from frames.check_result import CheckResult
from frames.codes.steps import ROOT_FACTOR, ROOT_MPA
from frames.units import KSI_MPA, Unit, Units
from frames.verdict import Verdict

SMALLEST_SHOWN_RATIO = 0.0005
"""Anything less prints as 0.000."""
_HEADER = "member", "check", "combination", "demand", "capacity", "unit", "ratio", "clause"


def members_csv(verdict: Verdict) -> str:
    """Return members.csv: a row for each member and check, in the frame's units and in full precision."""
    labels = {result.rule.unit for result in verdict.member_checks}
    units = {label: verdict.frame.shown.in_place_of(label) for label in labels}
    rows = []
    for result in verdict.member_checks:
        unit = units[result.rule.unit]
        figures = unit.of(result.demand), unit.of(result.capacity), unit.label, result.value
        rows.append((result.member, result.check, result.combination, *figures, result.rule.clause))
    return csv_text(_HEADER, rows)


def pushover_csv(verdict: Verdict) -> str:
    """Return pushover.csv: the points of each pushover curve, in the frame's units."""
    size, force = verdict.frame.shown.size, verdict.frame.shown.force
    rows = (
        (push.name, size.of(1e3 * roof_m), force.of(shear_kn))
        for push in verdict.pushes
        for roof_m, shear_kn in zip(push.roof_m.tolist(), push.shear_kn.tolist(), strict=True)
    )
    return csv_text(("direction", f"roof_{size.key}", f"base_shear_{force.key}"), rows)


def _unit(si_label: str, units: Units) -> Unit:
    """Return the unit to show a value in. In US units, √fc is in psi, and its coefficients are converted to match."""
    label, root_mpa = ("MPa", 1.0) if units.stress.si == 1 else ("psi", (KSI_MPA / 1e3) ** 0.5)
    roots = {ROOT_MPA: Unit(label, label, root_mpa), ROOT_FACTOR: Unit("", "", root_mpa)}
    return roots.get(si_label) or units.in_place_of(si_label)


def amount(value: float, si_label: str, units: Units) -> str:
    """Format a value to four figures, in the frame's unit. `si_label` names the unit that it is given in."""
    unit = _unit(si_label, units)
    converted = unit.of(value) + 0.0  # adding zero removes the sign of -0.0
    if np.isinf(converted):
        digits = "no limit"
    elif abs(converted) >= 1000:
        digits = f"{converted:,.0f}"
    else:
        digits = f"{round(converted, 9):.4g}"
    return f"{digits} {unit.label}".rstrip()


class GoverningMember(NamedTuple):
    """Every check of one member, or of one story."""

    subject: str
    """The member's group, or what else sets it apart."""
    governing: CheckResult
    results: list[CheckResult]
    """The governing one first."""


def governing_members(verdict: Verdict) -> Iterator[GoverningMember]:
    """Yield the most heavily loaded member of each group and story, and then any check that is worse elsewhere."""
    review, members = verdict.code, verdict.frame.topology.members
    by_group: dict[str | None, list[CheckResult]] = {group: [] for group in review.groups}
    for result in verdict.member_checks:
        if result.member_number is not None:
            group = None if result.rule.on_story else members[result.member_number].group
            by_group.setdefault(group, []).append(result)

    def rank(result: CheckResult) -> tuple[bool, bool, float]:
        """Failures rank highest, then the code's checks that depend on the loads, and then the rest."""
        follows_loads = result.check in review.checks and not review.checks[result.check].dimensional
        return result.value > 1, result.value > 1 or follows_loads, result.value

    def place(result: CheckResult) -> int | str | None:
        return result.member if result.rule.on_story else result.member_number

    worked: list[CheckResult] = []
    for group, checks in by_group.items():
        governing = max(checks, key=rank)
        at_same_place = (result for result in checks if place(result) == place(governing))
        shown = [result for result in at_same_place if result.rule_name or result.value >= SMALLEST_SHOWN_RATIO]
        yield GoverningMember(group or "Stories", governing, sorted(shown, key=rank, reverse=True))
        worked += shown
    for worst in verdict.ratios:
        shown_ratio = max((result.value for result in worked if result.check == worst.check), default=0.0)
        if worst.rule_name and worst.value > shown_ratio + SMALLEST_SHOWN_RATIO:
            yield GoverningMember("Worst of its kind", worst, [worst])
