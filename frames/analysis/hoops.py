"""Spacing hoops. All members of a group share one layout: close end zones, and a wider middle."""

import math
from typing import Any, NamedTuple

import numpy as np

from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.model import CodeModel, FindingTables, fields
from sections.compiled import clause, inlined

# A group's record also has the mass of its hoops, and in `bars_kg` that of its laps, hooks and skin bars.
HOOPS = fields(
    """end_spacing_mm middle_spacing_mm end_length_mm needed_length_mm mass_kg bars_kg step_mm min_spacing_mm
    given_end_mm given_middle_mm given_length_mm"""
)
ROUNDING = 1 + 1e-8
"""A factor on capacities, so that hoops that were derived to meet a limit exactly do not fail it by round-off."""


class HoopRules(NamedTuple):
    """The numbers of the rules on the hoops of one kind of member."""

    end_shear: int
    end_spacing: int
    middle_shear: int
    middle_spacing: int
    end_length: int


@clause
def end_zones_meet(end_length_mm: float, clear_m: float) -> bool:
    """Return whether a member is too short for a middle zone."""
    return 2 * end_length_mm >= 1e3 * clear_m - 1e-6


@inlined
def has_middle_zone(hoops: Any, member: Any) -> bool:
    """Return whether the wider spacing is built in this member."""
    return not end_zones_meet(hoops.end_length_mm, member.clear_m)


@inlined
def check_end_length(findings: FindingTables, hoops: Any, member: Any, rule: int) -> None:
    """Check that the end zones that a design gives are long enough. Call it for a member with a middle zone."""
    if hoops.given_length_mm and hoops.middle_spacing_mm > hoops.end_spacing_mm:
        check_rule(findings, member, rule, hoops.needed_length_mm, ROUNDING * hoops.end_length_mm, NO_COMBINATION)


@inlined
def reset_hoops(groups: np.ndarray) -> None:
    """Remove all limits on each group's hoops, before its members add theirs."""
    for hoops in groups:
        hoops.end_spacing_mm = hoops.middle_spacing_mm = np.inf
        hoops.end_length_mm = hoops.mass_kg = hoops.bars_kg = 0.0


@inlined
def tighten_hoops(hoops: Any, section: Any, end_mm: float, middle_mm: float) -> None:
    """Reduce a group's hoop spacings to those that one of its members needs at its ends and in its middle."""
    hoops.given_end_mm, hoops.given_middle_mm = section.given_end_mm, section.given_middle_mm
    hoops.given_length_mm = section.given_length_mm
    hoops.step_mm, hoops.min_spacing_mm = section.spacing_step_mm, section.min_spacing_mm
    hoops.middle_spacing_mm = min(hoops.middle_spacing_mm, middle_mm)
    hoops.end_spacing_mm = min(hoops.end_spacing_mm, min(end_mm, middle_mm))


@inlined
def buildable_mm(spacing_mm: float, hoops: Any) -> float:
    """Round a spacing down to a whole step, but not below the closest spacing that can be built."""
    return max(hoops.min_spacing_mm, hoops.step_mm * math.floor(spacing_mm / hoops.step_mm + 1e-9))


@inlined
def space_hoops(model: CodeModel) -> None:
    """Round each group's spacings, or take those that the design gives."""
    for hoops in model.hoops:
        hoops.middle_spacing_mm = hoops.given_middle_mm or buildable_mm(hoops.middle_spacing_mm, hoops)
        end_mm = min(buildable_mm(hoops.end_spacing_mm, hoops), hoops.middle_spacing_mm)
        hoops.end_spacing_mm = hoops.given_end_mm or end_mm
        hoops.needed_length_mm = hoops.end_length_mm
        rounded_mm = hoops.min_spacing_mm * math.ceil(hoops.end_length_mm / hoops.min_spacing_mm - 1e-9)
        hoops.end_length_mm = hoops.given_length_mm or rounded_mm
