"""Capacity design of beams, columns and joints. The clause numbers are those of ACI 318-08 chapter 21."""

from typing import Any

import numpy as np

from frames.analysis.demands import raise_shear
from frames.analysis.findings import CAPACITY_DESIGN, NO_COMBINATION, check_rule
from frames.analysis.joints import beam_offset_mm, beams_at, sum_across
from frames.analysis.loads import combined
from frames.analysis.model import NONE, CodeModel
from frames.analysis.steel.tables import BarRules
from frames.codes.aci318.hoops import CONFORMING_SHARE, Zone, require_hoops, spacing_for_mm
from frames.codes.aci318.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.aci318_08 import general, seismic
from sections.codes.asce41_13 import shear as asce41_shear
from sections.codes.asce41_13.hinges import FLEXURE_SHEAR_RATIO, FULL_HOOP_RATIO
from sections.compiled import inlined
from sections.flexure import largest_moment_between

CLEAR_SPAN, SHEAR_MODE = rule_numbers(RULES, "clear_span shear_mode")
JOINT_SHEAR, THROUGH_BARS = rule_numbers(RULES, "joint_shear through_bars")
(HOOKED_BAR_SIZE,) = rule_numbers(RULES, "hooked_bar_size")
BAR_RULES = BarRules(*rule_numbers(RULES, " ".join(BarRules._fields)))


@inlined
def seismic_shear(model: CodeModel, member: Any, quake_factor: float) -> tuple[float, int]:
    """Return the largest shear of the seismic combinations with E times `quake_factor`, and its combination."""
    combinations, worst_kn, worst_combination = model.combinations, 0.0, 0
    for number in range(len(combinations)):
        if combinations[number].seismic:
            gravity = combined(model.forces, member.number, combinations[number], 0.0)
            shear_kn = abs(gravity.start_knm + gravity.end_knm) / member.flexible_m
            shear_kn += gravity.load_kn_m * member.flexible_m / 2
            shear_kn += quake_factor * abs(combinations[number].lateral) * member.quake_shear_kn
            if shear_kn > worst_kn:
                worst_kn, worst_combination = shear_kn, number
    return worst_kn, worst_combination


@inlined
def raise_to_modal_shear(model: CodeModel, member: Any) -> None:
    """Raise a member's design shear to that by CQC, which can exceed what the end moments by CQC imply."""
    if model.basis.modal:
        shear_kn, number = seismic_shear(model, member, 1.0)
        if shear_kn > member.shear_kn:
            member.shear_kn, member.shear_combination = shear_kn, number


@inlined
def require_beam_hoops(model: CodeModel, beam: Any, gravity_kn_m: float, zone_m: float, with_concrete: bool) -> None:
    """Tighten a group's hoops for one beam's design shear, by 21.5.3 and 21.5.4.

    The end zones reach `zone_m` from each face, and `with_concrete` says whether Vc counts in them. Their hoops are
    also made close enough to conform, in the sense of ASCE 41.
    """
    section, hoops = model.beam_sections[beam.section], model.hoops[beam.group]
    zone_m, concrete_kn = min(zone_m, beam.clear_m / 2), section.concrete_shear_kn
    end = Zone(beam.shear_kn, concrete_kn if with_concrete else 0.0, section.hoop_spacing_mm)
    middle = Zone(beam.shear_kn - gravity_kn_m * zone_m, concrete_kn, np.inf)
    require_hoops(hoops, beam, section, end, middle)
    hoops.end_spacing_mm = min(hoops.end_spacing_mm, spacing_for_mm(section, CONFORMING_SHARE * beam.shear_kn))
    hoops.end_length_mm = max(hoops.end_length_mm, 1e3 * zone_m)


@inlined
def set_beam_shear(model: CodeModel, beam: Any, gravity_kn_m: float) -> tuple[float, bool]:
    """Check a beam's clear span (21.5.1.2), and raise its design shear to Ve (21.5.4.1).

    Return the length of its end zones in m, which its laps must avoid (21.5.2.3), and whether Vc counts in them
    (21.5.4.2).
    """
    section = model.beam_sections[beam.section]
    check_rule(
        model.findings, beam, CLEAR_SPAN, seismic.MIN_SPAN_DEPTHS * section.d_mm, 1e3 * beam.clear_m, NO_COMBINATION
    )
    probable_knm = section.probable_sagging_knm + section.probable_hogging_knm
    capacity_kn = seismic.capacity_shear_kn(probable_knm, beam.clear_m, gravity_kn_m)
    raise_shear(beam, capacity_kn)
    # Use Ve here, and not the analysis' shear. On center lines that is too large, and would let Vc count too often.
    counts = seismic.concrete_shear_counts(probable_knm / beam.clear_m, capacity_kn, 0.0, section.fc_mpa)
    zone_m = seismic.beam_hinge_zone_m(section.h_mm / 1e3, probable_knm, beam.clear_m, gravity_kn_m)
    beam.lap_clearance_mm = 1e3 * zone_m
    return zone_m, counts


@inlined
def joint_shear_kn(model: CodeModel, column: Any) -> float:
    """Return the shear in the joint above a column: the pull of the beam bars, less the column's shear (21.7.2.1).

    It also fills in `beams_probable_knm`, the larger sum of the beams' Mpr in the two directions of sway.
    """
    beams = beams_at(model, column)
    left, right = model.beam_sections[beams.left_row], model.beam_sections[beams.right_row]
    lever_m = np.inf if column.above == NONE else (column.length_m + model.columns[column.above].length_m) / 2
    to_right_kn = sum_across(beams, left.top_kn, right.bottom_kn)
    to_left_kn = sum_across(beams, left.bottom_kn, right.top_kn)
    to_right_knm = sum_across(beams, left.probable_hogging_knm, right.probable_sagging_knm)
    to_left_knm = sum_across(beams, left.probable_sagging_knm, right.probable_hogging_knm)
    column.beams_probable_knm = shear_kn = 0.0
    for bars_kn, moment_knm in ((to_right_kn, to_right_knm), (to_left_kn, to_left_knm)):
        shear_kn = max(shear_kn, bars_kn - moment_knm / lever_m)
        column.beams_probable_knm = max(column.beams_probable_knm, moment_knm)
    return shear_kn


@inlined
def check_anchorage(model: CodeModel, column: Any, depth_diameters: float) -> None:
    """Check the size of the beam bars that pass through a joint (21.7.2.3), or that end in it (21.7.5.1).

    An interior joint must be `depth_diameters` bar diameters deep. If that is 0, any depth will do.
    """
    section, beams = model.column_sections[column.section], beams_at(model, column)
    bar_mm = max(model.beam_sections[beams.left_row].bar_mm, model.beam_sections[beams.right_row].bar_mm)
    if beams.is_interior and depth_diameters:
        check_rule(model.findings, column, THROUGH_BARS, depth_diameters * bar_mm, section.h_mm, NO_COMBINATION)
    elif not beams.is_interior and bar_mm > seismic.MAX_HOOKED_BAR_MM:
        check_rule(model.findings, column, HOOKED_BAR_SIZE, bar_mm, seismic.MAX_HOOKED_BAR_MM, NO_COMBINATION)


@inlined
def check_joint(model: CodeModel, column: Any) -> None:
    """Check the shear (21.7.4) and the anchorage of beam bars in the joint at the top of a column."""
    section, beams = model.column_sections[column.section], beams_at(model, column)
    left, right = model.beam_sections[beams.left_row], model.beam_sections[beams.right_row]
    covered = beams.is_interior and min(left.h_mm, right.h_mm) >= seismic.CONFINING_SHARE * max(left.h_mm, right.h_mm)
    beam_b_mm = min(left.b_mm, right.b_mm)
    sizes_mm = section.b_mm, section.h_mm, beam_b_mm, beam_offset_mm(model, section.b_mm, beam_b_mm)
    strength_kn = seismic.joint_strength_kn(section.fc_mpa, *sizes_mm, covered)
    check_rule(model.findings, column, JOINT_SHEAR, joint_shear_kn(model, column), strength_kn, CAPACITY_DESIGN)
    check_anchorage(model, column, seismic.JOINT_DEPTH_DIAMETERS)


@inlined
def _share_of_joint(column_knm: float, other_knm: float) -> float:
    """Return a column's share of the beams' moments: as in the seismic analysis, but at least half."""
    return max(0.5, abs(column_knm) / max(abs(column_knm) + abs(other_knm), 1e-9))


@inlined
def _column_end_moments_knm(model: CodeModel, column: Any, section: Any) -> float:
    """Return the sum of a column's two end moments for Ve, by 21.6.5.1.

    Each is the largest Mpr over the range of axial load, but no more than the beams can deliver.
    """
    probable_knm = largest_moment_between(section.probable, column.least_axial_kn, column.most_axial_kn)
    quake, top_knm = model.forces[column.number, column.quake_case], column.beams_probable_knm
    bottom_knm = 0.0 if model.basis.pinned else probable_knm
    if column.start != NONE:
        share = _share_of_joint(quake.start_knm, model.forces[column.start, column.quake_case].end_knm)
        bottom_knm = model.columns[column.start].beams_probable_knm * share
    if column.above != NONE:
        top_knm *= _share_of_joint(quake.end_knm, model.forces[column.above, column.quake_case].start_knm)
    return min(probable_knm, bottom_knm) + min(probable_knm, top_knm)


@inlined
def require_column_hoops(model: CodeModel, column: Any, concrete_kn: float, with_concrete: bool, end_mm: float) -> None:
    """Tighten a group's hoops for one column's shear (21.6.5), and lengthen its end zones to lo (21.6.4.1).

    `concrete_kn` is Vc, `with_concrete` says whether it counts in the end zones, and `end_mm` is the widest spacing
    that confines them.
    """
    section, hoops = model.column_sections[column.section], model.hoops[column.group]
    end = Zone(column.shear_kn, concrete_kn if with_concrete else 0.0, end_mm)
    middle = Zone(column.shear_kn, concrete_kn, section.middle_spacing_mm)
    require_hoops(hoops, column, section, end, middle)
    hoops.end_length_mm = max(hoops.end_length_mm, seismic.confined_length_mm(section.h_mm, 1e3 * column.clear_m))


@inlined
def set_column_shear(model: CodeModel, column: Any) -> bool:
    """Raise a column's design shear to Ve (21.6.5.1), and return whether Vc counts in its end zones (21.6.5.2).

    The joints at both ends must have been checked.
    """
    section = model.column_sections[column.section]
    seismic_kn = seismic.capacity_shear_kn(_column_end_moments_knm(model, column, section), column.clear_m, 0.0)
    raise_shear(column, seismic_kn)
    axial_mpa = column.least_axial_kn / (1e3 * section.area_m2)
    return seismic.concrete_shear_counts(seismic_kn, column.shear_kn, axial_mpa, section.fc_mpa)


@inlined
def concrete_shear_kn(column: Any, section: Any) -> float:
    """Return a column's Vc under its least axial force, by 11.2."""
    axial_mpa = column.least_axial_kn / (1e3 * section.area_m2)
    return general.concrete_shear_kn(section.fc_mpa, section.b_mm * section.d_mm, axial_mpa)


@inlined
def set_plastic_shear(model: CodeModel, column: Any, yield_knm: float, fc_mpa: float) -> None:
    """Fill in ASCE 41's Vp, the shear at flexural yielding, and the concrete's share of the shear strength V0."""
    section = model.column_sections[column.section]
    shear_span_m = column.clear_m if column.start == NONE and model.basis.pinned else column.clear_m / 2
    column.plastic_shear_kn = yield_knm / shear_span_m
    column.concrete_shear_kn = asce41_shear.concrete_share_kn(
        fc_mpa, 1e6 * section.area_m2, 1e3 * shear_span_m / section.d_mm, column.gravity_kn
    )


@inlined
def require_ductile_hoops(hoops: Any, column: Any, section: Any, hoop_fy_mpa: float) -> None:
    """Tighten a column's end hoops until the best row of ASCE 41-13 Table 10-8 applies to it."""
    steel_kn = max(column.plastic_shear_kn / FLEXURE_SHEAR_RATIO - column.concrete_shear_kn, 1e-6)
    for_shear_mm = section.legs_mm2 * hoop_fy_mpa * section.d_mm / (1e3 * steel_kn)
    ductile_mm = min(for_shear_mm, section.legs_mm2 / (FULL_HOOP_RATIO * section.b_mm))
    hoops.end_spacing_mm = min(hoops.end_spacing_mm, ductile_mm)


@inlined
def check_shear_mode(model: CodeModel, column: Any) -> None:
    """Check that a column yields before it fails in shear (ASCE 41-13 10.4.2.2), and fill in its Vp / V0."""
    section, spacing_mm = model.column_sections[column.section], model.hoops[column.group].end_spacing_mm
    steel_kn = asce41_shear.hoop_share_kn(section.legs_mm2, section.hoop_fy_mpa, section.d_mm, spacing_mm)
    strength_kn = column.concrete_shear_kn + steel_kn
    column.shear_mode_ratio = column.plastic_shear_kn / strength_kn
    check_rule(model.findings, column, SHEAR_MODE, column.plastic_shear_kn, strength_kn, CAPACITY_DESIGN)
