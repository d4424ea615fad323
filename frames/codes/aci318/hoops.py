"""Spacing hoops for shear, and checking them as they are scheduled."""

from typing import Any, NamedTuple

from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.hoops import ROUNDING, HoopRules, check_end_length, has_middle_zone, tighten_hoops
from frames.analysis.model import CodeModel, FindingTables
from frames.codes.aci318.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.aci318_08 import general
from sections.compiled import inlined

BEAM_RULES = HoopRules(
    *rule_numbers(RULES, "beam_end_shear beam_end_spacing beam_middle_shear beam_middle_spacing beam_end_length")
)
COLUMN_RULES = HoopRules(
    *rule_numbers(
        RULES, "column_end_shear column_end_spacing column_middle_shear column_middle_spacing column_end_length"
    )
)
CONFORMING_SHARE = 0.75  # of the design shear, carried by hoops: ASCE 41-13 Table 10-7, note c


class Zone(NamedTuple):
    """What the hoops must provide in one part of a member: its ends, or its middle."""

    shear_kn: float
    concrete_kn: float
    max_spacing_mm: float
    """The widest spacing that is allowed for reasons other than shear, such as confinement."""


@inlined
def _limit_mm(section: Any, steel_kn: float) -> float:
    """Return the widest spacing that 11.4.5 and 11.4.6 allow for hoops that carry this Vs."""
    return general.spacing_limit_mm(
        steel_kn, section.legs_mm2, section.b_mm, section.d_mm, section.fc_mpa, section.shear_fy_mpa
    )


@inlined
def spacing_for_mm(section: Any, steel_kn: float) -> float:
    """Return the widest spacing at which the section's hoops carry this Vs, and meet the limits on spacing."""
    for_strength_mm = general.strength_spacing_mm(steel_kn, section.legs_mm2, section.d_mm, section.shear_fy_mpa)
    return min(_limit_mm(section, steel_kn), for_strength_mm)


@inlined
def steel_shear_kn(section: Any, spacing_mm: float) -> float:
    """Return Vs of the section's hoops at this spacing, by 11.4.7.2."""
    return general.steel_shear_kn(section.legs_mm2, section.shear_fy_mpa, section.d_mm, spacing_mm)


@inlined
def _needed_spacing_mm(section: Any, zone: Zone) -> float:
    return min(zone.max_spacing_mm, spacing_for_mm(section, zone.shear_kn / general.SHEAR_PHI - zone.concrete_kn))


@inlined
def require_hoops(hoops: Any, member: Any, section: Any, end: Zone, middle: Zone) -> None:
    """Tighten a group's hoops to suit one member, and store both zones in its record for `check_hoops`."""
    member.end_concrete_kn, member.end_limit_mm = end.concrete_kn, end.max_spacing_mm
    member.middle_shear_kn, member.middle_concrete_kn, member.middle_limit_mm = middle
    tighten_hoops(hoops, section, _needed_spacing_mm(section, end), _needed_spacing_mm(section, middle))


@inlined
def _check_zone(
    findings: FindingTables,
    member: Any,
    section: Any,
    zone: Zone,
    spacing_mm: float,
    shear_rule: int,
    spacing_rule: int,
) -> None:
    steel_kn = min(steel_shear_kn(section, spacing_mm), section.max_steel_shear_kn)
    strength_kn = general.SHEAR_PHI * (zone.concrete_kn + steel_kn)
    check_rule(findings, member, shear_rule, zone.shear_kn, ROUNDING * strength_kn, member.shear_combination)
    widest_mm = min(zone.max_spacing_mm, _limit_mm(section, zone.shear_kn / general.SHEAR_PHI - zone.concrete_kn))
    check_rule(findings, member, spacing_rule, spacing_mm, ROUNDING * widest_mm, NO_COMBINATION)


@inlined
def _check_member(findings: FindingTables, hoops: Any, member: Any, section: Any, rules: HoopRules) -> None:
    end = Zone(member.shear_kn, member.end_concrete_kn, member.end_limit_mm)
    _check_zone(findings, member, section, end, hoops.end_spacing_mm, rules.end_shear, rules.end_spacing)
    if has_middle_zone(hoops, member):
        middle = Zone(member.middle_shear_kn, member.middle_concrete_kn, member.middle_limit_mm)
        _check_zone(
            findings, member, section, middle, hoops.middle_spacing_mm, rules.middle_shear, rules.middle_spacing
        )
        check_end_length(findings, hoops, member, rules.end_length)


@inlined
def check_hoops(model: CodeModel) -> None:
    """Check every member's shear and hoop spacings, with the hoops as they have been placed."""
    for beam in model.beams:
        _check_member(model.findings, model.hoops[beam.group], beam, model.beam_sections[beam.section], BEAM_RULES)
    for column in model.columns:
        section = model.column_sections[column.section]
        _check_member(model.findings, model.hoops[column.group], column, section, COLUMN_RULES)


@inlined
def mark_conforming(model: CodeModel) -> None:
    """Mark the beams whose placed hoops conform, by ASCE 41-13 Table 10-7: d / 3 apart, and carrying 0.75 V."""
    for beam in model.beams:
        section, hoops = model.beam_sections[beam.section], model.hoops[beam.group]
        strong = steel_shear_kn(section, hoops.end_spacing_mm) * (1 + 1e-9) >= CONFORMING_SHARE * beam.shear_kn
        beam.conforming = strong and hoops.end_spacing_mm <= section.d_mm / 3
