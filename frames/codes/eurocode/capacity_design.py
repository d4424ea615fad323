"""Strong columns, joints, design shears and hoops: EN 1998-1 4.4.2.3, 5.4.2, 5.4.3 and 5.6.2."""

import math
from typing import Any

import numpy as np

from frames.analysis.demands import raise_shear, seismic_gravity_kn_m
from frames.analysis.findings import CAPACITY_DESIGN, NO_COMBINATION, check_rule
from frames.analysis.hoops import (
    ROUNDING,
    HoopRules,
    check_end_length,
    has_middle_zone,
    reset_hoops,
    space_hoops,
    tighten_hoops,
)
from frames.analysis.model import NONE, CodeModel
from frames.analysis.steel.placing import place_steel
from frames.analysis.steel.tables import BarRules
from frames.codes.eurocode.beams import steel_limit
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import rule_numbers
from frames.nonlinear.backbones import HARDENING
from sections.codes.eurocode import anchorage, assessment, general, seismic
from sections.compiled import inlined
from sections.flexure import largest_moment_between

STRONG_COLUMN, JOINT_BARS, BASE_CONFINEMENT = rule_numbers(RULES, "strong_column joint_bars base_confinement")
BEAM_RULES = HoopRules(
    *rule_numbers(RULES, "beam_end_shear beam_end_spacing beam_middle_shear beam_middle_spacing beam_end_length")
)
COLUMN_RULES = HoopRules(
    *rule_numbers(
        RULES, "column_end_shear column_end_spacing column_middle_shear column_middle_spacing column_end_length"
    )
)
BAR_RULES = BarRules(*rule_numbers(RULES, " ".join(BarRules._fields)))
_cyclic_shear_kn = inlined(assessment.cyclic_shear_kn)


@inlined
def _check_bond(model: CodeModel, column: Any, beam: Any) -> None:
    """Check a beam's bar diameter against the depth of the joint, by EC8 5.6.2.2.

    The axial force that clamps the bars is the lesser of those in the columns below and above.
    """
    section, bars = model.column_sections[column.section], model.beam_sections[beam.section]
    axial_kn = column.least_axial_kn
    if column.above != NONE:
        axial_kn = min(axial_kn, model.columns[column.above].least_axial_kn)
    compression_share = 0.0  # rho' / rho_max, which counts only in an interior joint
    if column.left != NONE and column.right != NONE:
        compression_share = min(bars.top_ratio, bars.bottom_ratio) / steel_limit(model, bars)
    fctm_mpa = min(section.fctm_mpa, bars.fctm_mpa)
    share = seismic.joint_bar_share(fctm_mpa, bars.fyd_mpa, axial_kn / section.concrete_kn, compression_share)
    check_rule(model.findings, column, JOINT_BARS, bars.bar_mm, share * section.h_mm, NO_COMBINATION)


@inlined
def _check_joint(model: CodeModel, column: Any) -> None:
    """Check the joint above a column for bond, and for strong columns (EC8 4.4.2.3) unless it is at a roof.

    It also fills in the sums of the beams' and of the columns' resistances that meet there.
    """
    column.beams_right_knm = column.beams_left_knm = 0.0
    for number in (column.left, column.right):
        if number != NONE:
            section, is_left = model.beam_sections[model.beams[number].section], number == column.left
            column.beams_right_knm += section.hogging_knm if is_left else section.sagging_knm
            column.beams_left_knm += section.sagging_knm if is_left else section.hogging_knm
            _check_bond(model, column, model.beams[number])
    column.columns_knm = column.most_knm
    if column.above != NONE:
        above, beams_knm = model.columns[column.above], max(column.beams_right_knm, column.beams_left_knm)
        column.columns_knm += above.most_knm
        demand_knm, columns_knm = model.basis.strong_column * beams_knm, column.least_knm + above.least_knm
        if column.is_seismic:
            check_rule(model.findings, column, STRONG_COLUMN, demand_knm, max(columns_knm, 1.0), CAPACITY_DESIGN)


@inlined
def _require_hoops(model: CodeModel, member: Any, section: Any, middle_kn: float, end_length_mm: float) -> None:
    """Tighten a group's hoops for one member's shear, by EC2 6.2.3. `middle_kn` is that beyond the critical regions."""
    hoops, member.middle_shear_kn = model.hoops[member.group], middle_kn
    end_mm = general.shear_spacing_mm(section.strut_kn, section.pull_kn_mm, member.shear_kn)
    middle_mm = general.shear_spacing_mm(section.strut_kn, section.pull_kn_mm, middle_kn)
    tighten_hoops(hoops, section, min(end_mm, section.hoop_spacing_mm), min(middle_mm, section.middle_spacing_mm))
    hoops.end_length_mm, member.lap_clearance_mm = max(hoops.end_length_mm, end_length_mm), end_length_mm


@inlined
def _check_hoops(model: CodeModel, member: Any, section: Any, rules: HoopRules) -> None:
    """Check a member's shear and hoop spacings, with the hoops as they have been placed."""
    hoops, combination = model.hoops[member.group], member.shear_combination
    strength_kn = general.shear_strength_kn(section.strut_kn, section.pull_kn_mm / hoops.end_spacing_mm)
    widest_mm = min(section.hoop_spacing_mm, section.middle_spacing_mm)
    check_rule(model.findings, member, rules.end_shear, member.shear_kn, ROUNDING * strength_kn, combination)
    check_rule(model.findings, member, rules.end_spacing, hoops.end_spacing_mm, ROUNDING * widest_mm, NO_COMBINATION)
    if has_middle_zone(hoops, member):
        strength_kn = general.shear_strength_kn(section.strut_kn, section.pull_kn_mm / hoops.middle_spacing_mm)
        check_rule(
            model.findings, member, rules.middle_shear, member.middle_shear_kn, ROUNDING * strength_kn, combination
        )
        widest_mm = ROUNDING * section.middle_spacing_mm
        check_rule(model.findings, member, rules.middle_spacing, hoops.middle_spacing_mm, widest_mm, NO_COMBINATION)
        check_end_length(model.findings, hoops, member, rules.end_length)


@inlined
def _require_cyclic_strength(hoops: Any, section: Any, shear_kn: float, span_m: float, axial_kn: float) -> None:
    """Tighten the end hoops for the most shear that the pushover can bring, at any ductility: EN 1998-3 A.3.3."""
    span_depths = 1e3 * span_m / section.h_mm
    arch_kn = max(axial_kn, 0.0) / (4 * span_depths)  # with half the depth in compression
    without_hoops_kn = _cyclic_shear_kn(arch_kn, section.cyclic_web_kn, span_depths, 0.0, np.inf)
    hoops_kn_mm = _cyclic_shear_kn(0.0, 0.0, span_depths, section.cyclic_pull_kn_mm, np.inf)
    hoops.end_spacing_mm = min(hoops.end_spacing_mm, hoops_kn_mm / max(shear_kn - without_hoops_kn, 1e-6))


@inlined
def _check_beam(model: CodeModel, beam: Any) -> None:
    """Raise a beam's design shear by capacity design (EC8 5.4.2.2), and tighten its hoops.

    If gravity moves a hinge into the span, the close hoops run from the face to one depth beyond that hinge.
    """
    section, left, right = model.beam_sections[beam.section], model.columns[beam.start], model.columns[beam.end]
    to_right_knm = section.sagging_knm * min(left.columns_knm / left.beams_right_knm, 1.0)
    to_right_knm += section.hogging_knm * min(right.columns_knm / right.beams_right_knm, 1.0)
    to_left_knm = section.hogging_knm * min(left.columns_knm / left.beams_left_knm, 1.0)
    to_left_knm += section.sagging_knm * min(right.columns_knm / right.beams_left_knm, 1.0)
    gravity_kn_m = max(seismic_gravity_kn_m(model, beam), 1e-9)
    raise_shear(beam, max(to_right_knm, to_left_knm) / beam.clear_m + gravity_kn_m * beam.clear_m / 2)
    inward_m = max(beam.clear_m - math.sqrt(2 * (section.sagging_knm + section.hogging_knm) / gravity_kn_m), 0.0)
    zone_m = min(inward_m + section.h_mm / 1e3, beam.clear_m / 2)
    _require_hoops(model, beam, section, beam.shear_kn - gravity_kn_m * zone_m, 1e3 * zone_m)
    pushover_shear_kn = HARDENING * section.mean_knm / beam.clear_m + gravity_kn_m * beam.flexible_m / 2
    _require_cyclic_strength(model.hoops[beam.group], section, pushover_shear_kn, beam.clear_m / 2, 0.0)


@inlined
def _end_moment_knm(column: Any, joint: Any, other_knm: float) -> float:
    """Return MRc min(1, sum MRb / sum MRc), with this column at its strongest and the other at its weakest."""
    beams_knm = max(joint.beams_right_knm, joint.beams_left_knm)
    return column.most_knm * min(beams_knm / max(column.most_knm + other_knm, 1.0), 1.0)


@inlined
def _confine_base(model: CodeModel, column: Any, section: Any) -> None:
    """Fill in the widest spacing that confines a column's base (EC8 5.4.3.2.2), and tighten its hoops to it."""
    widths = max(section.b_mm / section.core_b_mm, section.h_mm / section.core_h_mm)
    needed = seismic.needed_confinement(
        model.basis.ductility, column.most_axial_kn / section.concrete_kn, section.fyd_mpa, widths
    )
    provided_mm = section.plan_effectiveness * section.confinement_mm
    widest_mm = seismic.confining_spacing_mm(needed, provided_mm, section.core_b_mm, section.core_h_mm)
    widest_mm = max(min(widest_mm, section.confinement_mm / seismic.MIN_BASE_CONFINEMENT), 1.0)
    column.confining_spacing_mm = widest_mm
    model.hoops[column.group].end_spacing_mm = min(model.hoops[column.group].end_spacing_mm, widest_mm)


@inlined
def _check_column(model: CodeModel, column: Any) -> None:
    """Raise a column's design shear by capacity design (EC8 5.4.2.3), and tighten its hoops."""
    section, is_pinned = model.column_sections[column.section], column.start == NONE and model.basis.pinned != 0
    top_knm = _end_moment_knm(column, column, 0.0 if column.above == NONE else model.columns[column.above].least_knm)
    bottom_knm = 0.0 if is_pinned else column.most_knm
    if column.start != NONE:
        bottom_knm = _end_moment_knm(column, model.columns[column.start], model.columns[column.start].least_knm)
    raise_shear(column, seismic.COLUMN_OVERSTRENGTH * (top_knm + bottom_knm) / column.clear_m)
    end_length_mm = seismic.column_critical_length_mm(max(section.b_mm, section.h_mm), 1e3 * column.clear_m)
    _require_hoops(model, column, section, column.shear_kn, end_length_mm)
    column.anchorage_factor = anchorage.TENSION_FACTOR if column.least_axial_kn < 0 else 1.0
    if column.start == NONE:
        _confine_base(model, column, section)
    span_m = column.clear_m if is_pinned else column.clear_m / 2
    yield_knm = largest_moment_between(section.expected, column.least_axial_kn, column.most_axial_kn)
    pushover_shear_kn = HARDENING * yield_knm / span_m
    _require_cyclic_strength(model.hoops[column.group], section, pushover_shear_kn, span_m, column.least_axial_kn)


@inlined
def check_capacity_design(model: CodeModel) -> float:
    """Check the joints, find the design shears, check the hoops, and return the mass that `place_steel` adds."""
    reset_hoops(model.hoops)
    for column in model.columns:
        _check_joint(model, column)
    for beam in model.beams:
        _check_beam(model, beam)
    for column in model.columns:
        _check_column(model, column)
    space_hoops(model)
    for beam in model.beams:
        _check_hoops(model, beam, model.beam_sections[beam.section], BEAM_RULES)
    for column in model.columns:
        _check_hoops(model, column, model.column_sections[column.section], COLUMN_RULES)
        if column.start == NONE:
            spacing_mm = model.hoops[column.group].end_spacing_mm
            check_rule(
                model.findings,
                column,
                BASE_CONFINEMENT,
                spacing_mm,
                ROUNDING * column.confining_spacing_mm,
                NO_COMBINATION,
            )
    return place_steel(model, BAR_RULES)
