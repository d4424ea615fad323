"""The checks of columns that every kind of detailing has: axial load with bending, and strong columns."""

from typing import Any

import numpy as np

from frames.analysis.findings import CAPACITY_DESIGN, check_rule
from frames.analysis.joints import beams_at, joint_stiffnesses_knm, sum_across
from frames.analysis.model import NONE, CodeModel
from frames.codes.aci318.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.aci318_08 import general, seismic
from sections.compiled import inlined
from sections.flexure import interaction_ratio, moment_at

INTERACTION, SWAY, STRONG_COLUMN = rule_numbers(RULES, "interaction sway strong_column")
_BASE_RESTRAINT = 1.0  # psi of a footing that is called fixed


@inlined
def _joint_restraint(model: CodeModel, column: Any) -> float:
    """Return psi, the ratio of the columns' stiffness to the beams', at the top of a column (R10.10.1)."""
    columns_knm, beams_knm = joint_stiffnesses_knm(model, column)
    return general.COLUMN_CRACKED_INERTIA * columns_knm / (general.BEAM_CRACKED_INERTIA * beams_knm)


@inlined
def set_buckling_loads(model: CodeModel) -> None:
    """Mark the slender columns (10.10.1), and fill in each story's sum of buckling loads Pc (10.10.7)."""
    for floor in model.stories:
        floor.buckling_kn = 0.0
    for column in model.columns:
        section, column.restraint = model.column_sections[column.section], _joint_restraint(model, column)
        if column.start == NONE and model.basis.pinned:
            factor = general.pinned_length_factor(column.restraint)
        else:
            below = _BASE_RESTRAINT if column.start == NONE else model.columns[column.start].restraint
            factor = general.sway_length_factor((column.restraint + below) / 2)
        column.slender = general.is_slender(factor * column.clear_m, section.h_mm / 1e3)
        buckling_kn = general.buckling_load_kn(section.gross_stiffness_knm2, factor * column.clear_m)
        model.stories[column.floor].buckling_kn += buckling_kn * column.is_seismic


@inlined
def check_columns(model: CodeModel) -> None:
    """Check each column's axial force with bending, by 10.3.

    It also fills in the least and the most axial force under lateral loads, and `strength_knm`, the lowest Mn in the
    seismic combinations.
    """
    for column in model.columns:
        section, worst_ratio, worst_combination = model.column_sections[column.section], 0.0, 0
        least_kn, most_kn, strength_knm = np.inf, -np.inf, np.inf
        for number in range(len(model.combinations)):
            demand = model.demands[column.number, number]
            ratio = interaction_ratio(section.factored, section.axial_cap_kn, demand.axial_kn, demand.moment_knm)
            if ratio > worst_ratio:
                worst_ratio, worst_combination = ratio, number
            if model.combinations[number].lateral:
                least_kn, most_kn = min(least_kn, demand.axial_kn), max(most_kn, demand.axial_kn)
            if model.combinations[number].seismic:
                strength_knm = min(strength_knm, moment_at(section.nominal, demand.axial_kn))
        column.least_axial_kn, column.most_axial_kn, column.strength_knm = least_kn, most_kn, strength_knm
        check_rule(model.findings, column, INTERACTION, worst_ratio, 1.0, worst_combination)


@inlined
def check_strong_columns(model: CodeModel) -> None:
    """Check that the columns at each joint are enough stronger than the beams, by 21.6.2.2.

    A roof joint is exempt if its column is lightly loaded, and always under the paper's rules. So is a gravity line.
    """
    for column in model.columns:
        section = model.column_sections[column.section]
        heavy = column.most_axial_kn >= seismic.ROOF_EXEMPT_AXIAL_RATIO * 1e3 * section.area_m2 * section.fc_mpa
        if column.is_seismic and (column.above != NONE or (heavy and model.basis.checks_roof_joints)):
            beams = beams_at(model, column)
            left, right = model.beam_sections[beams.left_row], model.beam_sections[beams.right_row]
            to_right_knm = sum_across(beams, left.hogging_knm, right.sagging_knm)
            to_left_knm = sum_across(beams, left.sagging_knm, right.hogging_knm)
            beams_knm = max(to_right_knm, to_left_knm)
            above_knm = 0.0 if column.above == NONE else model.columns[column.above].strength_knm
            demand_knm, columns_knm = model.basis.strong_column * beams_knm, column.strength_knm + above_knm
            check_rule(model.findings, column, STRONG_COLUMN, demand_knm, max(columns_knm, 1.0), CAPACITY_DESIGN)
