"""Chapter 18: capacity design of the beams, columns and joints of special and intermediate frames."""

from typing import Any

import numpy as np

from frames.analysis.demands import raise_shear, seismic_gravity_kn_m
from frames.analysis.findings import CAPACITY_DESIGN, NO_COMBINATION, check_rule
from frames.analysis.hoops import ROUNDING, reset_hoops, space_hoops
from frames.analysis.joints import beam_offset_mm, beams_at
from frames.analysis.model import DEAD, NONE, CodeModel
from frames.analysis.steel.placing import place_steel
from frames.codes.aci318 import capacity_design
from frames.codes.aci318.hoops import check_hoops, mark_conforming
from frames.codes.aci318_19.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.cage import COMFORTABLE_SPACING_MM
from sections.codes.aci318_08.general import SHEAR_PHI
from sections.codes.aci318_08.seismic import JOINT_PHI, capacity_shear_kn
from sections.codes.aci318_19 import general, seismic
from sections.codes.asce41_17.shear import DUCTILE_SHARE, hoop_share_kn
from sections.compiled import inlined
from sections.flexure import largest_moment_between

LEG_SPACING, BAR_LENGTH, JOINT_DEPTH = rule_numbers(RULES, "beam_leg_spacing column_bar_length joint_depth")


@inlined
def choose_heavy_columns(model: CodeModel) -> float:
    """Switch each group that has a heavily loaded column to the section that 18.7.5.2(f) asks for.

    Return the mass in kg of the bars that this adds. It also fills in each column's range of axial force.
    """
    for hoops in model.hoops:
        hoops.heavy = False
    for column in model.columns:
        column.least_axial_kn, column.most_axial_kn = np.inf, 0.0
        for number in range(len(model.combinations)):
            if model.combinations[number].lateral:
                axial_kn = model.demands[column.number, number].axial_kn
                column.least_axial_kn = min(column.least_axial_kn, axial_kn)
                column.most_axial_kn = max(column.most_axial_kn, axial_kn)
        if not model.basis.intermediate and _is_heavy(model.column_sections[column.section], column.most_axial_kn):
            model.hoops[column.group].heavy = True
    added_kg = 0.0
    for column in model.columns:
        if model.hoops[column.group].heavy:
            usual = model.column_sections[column.section]
            column.section += model.basis.variant_rows
            added_kg += column.length_m * (model.column_sections[column.section].steel_kg_m - usual.steel_kg_m)
    return added_kg


@inlined
def _comfortable_hoop_number(model: CodeModel, column: Any) -> int:
    """Return the thinnest hoop that a column's axial load and shear leave at a comfortable spacing."""
    section = model.column_sections[column.section]
    spacing_mm = min(_spacing_for_axial_load_mm(column, section), _spacing_for_flexural_failure_mm(model, column))
    wanted_mm = min(COMFORTABLE_SPACING_MM, section.lap_spacing_mm)  # no hoop bar widens the latter
    needed_mm2, number = section.legs_mm2 * wanted_mm / spacing_mm, section.hoop_number
    while section.legs_mm2 < needed_mm2 and number < section.max_hoop_number:
        number += 1
        section = model.column_sections[column.section + 2 * model.basis.variant_rows * number]
    return int(number)


@inlined
def share_hoop_sizes(model: CodeModel) -> None:
    """Give all columns of a story the thickest hoop bar that any of them needs.

    A group has one hoop bar in all of its stories, so this repeats until no group changes.
    """
    for hoops in model.hoops:
        hoops.hoop_number = 0
    for column in model.columns:
        hoops = model.hoops[column.group]
        hoops.hoop_number = max(hoops.hoop_number, _comfortable_hoop_number(model, column))
    settled = False
    while not settled:
        settled = True
        for floor in model.stories:
            thickest = 0
            for number in range(floor.first_column, floor.end_column):
                thickest = max(thickest, model.hoops[model.columns[number].group].hoop_number)
            for number in range(floor.first_column, floor.end_column):
                hoops = model.hoops[model.columns[number].group]
                if hoops.hoop_number < thickest:
                    hoops.hoop_number, settled = thickest, False
    for column in model.columns:
        column.section += 2 * model.basis.variant_rows * model.hoops[column.group].hoop_number


@inlined
def _is_heavy(section: Any, axial_kn: float) -> bool:
    return seismic.is_heavily_loaded(axial_kn, 1e6 * section.area_m2, section.fc_mpa)


@inlined
def _spacing_for_axial_load_mm(column: Any, section: Any) -> float:
    """Return the widest hoop spacing of Table 18.7.5.4(c), where that applies."""
    applies = section.axial_spacing_kn_mm and _is_heavy(section, column.most_axial_kn)
    return section.axial_spacing_kn_mm / max(column.most_axial_kn, 1.0) if applies else np.inf


@inlined
def _check_beam(model: CodeModel, beam: Any) -> None:
    """Set a beam's design shear (18.6.5 or 18.4.2.3), tighten its hoops, and check their legs (9.7.6.2.2)."""
    section, gravity_kn_m = model.beam_sections[beam.section], seismic_gravity_kn_m(model, beam)
    capacity_design.raise_to_modal_shear(model, beam)
    if model.basis.intermediate:
        nominal_kn = capacity_shear_kn(section.sagging_knm + section.hogging_knm, beam.clear_m, gravity_kn_m)
        amplified_kn = capacity_design.seismic_shear(model, beam, seismic.INTERMEDIATE_BEAM_AMPLIFIER)[0]
        vertical_kn = model.basis.vertical_share * model.forces[beam.number, DEAD].load_kn_m * beam.flexible_m / 2
        raise_shear(beam, min(nominal_kn, amplified_kn + vertical_kn))  # Ev is doubled with the rest of E
        zone_m, with_concrete = 2 * section.h_mm / 1e3, True
    else:
        zone_m, with_concrete = capacity_design.set_beam_shear(model, beam, gravity_kn_m)
    capacity_design.require_beam_hoops(model, beam, gravity_kn_m, zone_m, with_concrete)
    steel_kn = beam.shear_kn / SHEAR_PHI - beam.end_concrete_kn
    widest_mm = general.max_leg_spacing_mm(section.d_mm, steel_kn > section.max_steel_shear_kn / 2)
    check_rule(model.findings, beam, LEG_SPACING, section.leg_spacing_mm, widest_mm, NO_COMBINATION)


@inlined
def _check_joint(model: CodeModel, column: Any) -> None:
    """Check the joint above a column: its shear (18.8.4 or 18.4.4.7), anchorage (18.8.5.1) and depth (18.8.2.3)."""
    section, beams = model.column_sections[column.section], beams_at(model, column)
    left, right = model.beam_sections[beams.left_row], model.beam_sections[beams.right_row]
    continuous = int(beams.is_interior) + int(column.above != NONE)  # how many of the beam and the column continue
    if column.twin != NONE:
        across = beams_at(model, model.columns[column.twin])
        narrower_mm = min(model.beam_sections[across.left_row].b_mm, model.beam_sections[across.right_row].b_mm)
        continuous += across.is_interior and narrower_mm >= seismic.CONFINING_SHARE * section.h_mm
    beam_b_mm = min(left.b_mm, right.b_mm)
    sizes_mm = section.b_mm, section.h_mm, beam_b_mm, beam_offset_mm(model, section.b_mm, beam_b_mm)
    strength_kn = seismic.joint_strength_kn(section.fc_mpa, *sizes_mm, continuous)
    strength_kn *= SHEAR_PHI if model.basis.intermediate else JOINT_PHI
    shear_kn = capacity_design.joint_shear_kn(model, column)
    check_rule(model.findings, column, capacity_design.JOINT_SHEAR, shear_kn, strength_kn, CAPACITY_DESIGN)
    capacity_design.check_anchorage(model, column, model.basis.through_diameters)
    if not model.basis.intermediate:
        check_rule(model.findings, column, JOINT_DEPTH, max(left.h_mm, right.h_mm) / 2, section.h_mm, NO_COMBINATION)


@inlined
def _check_column(model: CodeModel, column: Any) -> None:
    """Set a column's design shear (18.7.6 or 18.4.3.1), and tighten its hoops for shear and confinement.

    In a special frame, it also checks that the bars can be developed within half the clear height (18.7.4.3).
    """
    section = model.column_sections[column.section]
    capacity_design.raise_to_modal_shear(model, column)
    end_mm, with_concrete = section.hoop_spacing_mm, True
    if model.basis.intermediate:
        ends = 1 if column.start == NONE and model.basis.pinned else 2
        nominal_knm = largest_moment_between(section.probable, column.least_axial_kn, column.most_axial_kn)
        amplified_kn, _ = capacity_design.seismic_shear(model, column, seismic.INTERMEDIATE_COLUMN_AMPLIFIER)
        raise_shear(column, min(ends * nominal_knm / column.clear_m, amplified_kn))
    else:
        check_rule(
            model.findings, column, BAR_LENGTH, 1.25 * section.development_mm, 1e3 * column.clear_m / 2, NO_COMBINATION
        )
        with_concrete = capacity_design.set_column_shear(model, column)
        end_mm = min(end_mm, _spacing_for_axial_load_mm(column, section))
    axial_mpa = column.least_axial_kn / (1e3 * section.area_m2)
    concrete_kn = general.concrete_shear_kn(section.fc_mpa, section.b_mm * section.d_mm, axial_mpa)
    capacity_design.require_column_hoops(model, column, concrete_kn, with_concrete, end_mm)


@inlined
def _spacing_for_flexural_failure_mm(model: CodeModel, column: Any) -> float:
    """Return the widest hoop spacing at which the column yields before it fails in shear: ASCE 41-17 10.4.2.3."""
    section = model.column_sections[column.section]
    yield_knm = largest_moment_between(section.expected, column.least_axial_kn, column.most_axial_kn)
    capacity_design.set_plastic_shear(model, column, yield_knm, section.expected_fc_mpa)
    steel_kn = max(column.plastic_shear_kn / DUCTILE_SHARE - column.concrete_shear_kn, 1e-6)
    return section.legs_mm2 * section.expected_hoop_fy_mpa * section.d_mm / (1e3 * steel_kn)


@inlined
def _check_shear_mode(model: CodeModel, column: Any) -> None:
    """Check Vp against 0.7 V0 with the hoops as placed (ASCE 41-17 10.4.2.3), and fill in Vp / V0."""
    section, spacing_mm = model.column_sections[column.section], model.hoops[column.group].end_spacing_mm
    steel_kn = hoop_share_kn(section.legs_mm2, section.expected_hoop_fy_mpa, section.d_mm, spacing_mm)
    strength_kn = column.concrete_shear_kn + steel_kn
    column.shear_mode_ratio = column.plastic_shear_kn / strength_kn
    ductile_kn = ROUNDING * DUCTILE_SHARE * strength_kn
    check_rule(model.findings, column, capacity_design.SHEAR_MODE, column.plastic_shear_kn, ductile_kn, CAPACITY_DESIGN)


@inlined
def check_detailing(model: CodeModel) -> float:
    """Apply chapter 18 to beams, joints and columns, and return the mass in kg that `place_steel` adds."""
    reset_hoops(model.hoops)
    for beam in model.beams:
        _check_beam(model, beam)
    for column in model.columns:
        _check_joint(model, column)
        _check_column(model, column)
        hoops = model.hoops[column.group]
        hoops.end_spacing_mm = min(hoops.end_spacing_mm, _spacing_for_flexural_failure_mm(model, column))
    space_hoops(model)
    check_hoops(model)
    mark_conforming(model)
    for column in model.columns:
        _check_shear_mode(model, column)
    return place_steel(model, capacity_design.BAR_RULES)
