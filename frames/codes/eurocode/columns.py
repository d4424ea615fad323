"""Columns under axial force and bending, with their slenderness: EN 1992-1-1 5.8 and 6.1, and EN 1998-1 5.4."""

import math
from typing import Any

import numpy as np

from frames.analysis.demands import set_demand
from frames.analysis.findings import NO_COMBINATION, check_rule
from frames.analysis.joints import joint_stiffnesses_knm
from frames.analysis.loads import combined
from frames.analysis.model import NONE, CodeModel
from frames.codes.eurocode.lateral import amplifier
from frames.codes.eurocode.rules import RULES
from frames.codes.rulebook import rule_numbers
from sections.codes.eurocode import general, seismic
from sections.compiled import inlined
from sections.flexure import interaction_ratio, largest_moment_between, moment_at

INTERACTION, AXIAL_RATIO, AXIAL_STEEL, SIDE = rule_numbers(RULES, "interaction axial_ratio axial_steel column_side")
_PINNED_FLEXIBILITY = 1e9


@inlined
def _set_buckling_length(model: CodeModel, column: Any) -> None:
    """Fill in a column's effective length l0, by EC2 5.8.3.2. Columns must come in order from the base.

    A cracked beam is taken to resist rotation with 2 Ec Ig / l.
    """
    columns_knm, beams_knm = joint_stiffnesses_knm(model, column)
    column.flexibility = max(columns_knm / (2 * beams_knm), general.MIN_FLEXIBILITY)
    below = _PINNED_FLEXIBILITY if model.basis.pinned else general.MIN_FLEXIBILITY
    if column.start != NONE:
        below = model.columns[column.start].flexibility
    column.buckling_length_m = column.clear_m * general.unbraced_length_factor(below, column.flexibility)


@inlined
def _deflection_m(column: Any, section: Any, axial_kn: float) -> float:
    """Return the second-order deflection e2 by nominal curvature (EC2 5.8.8), or 0 if the column is not slender."""
    slenderness = 1e3 * math.sqrt(12) * column.buckling_length_m / section.h_mm
    axial_ratio = axial_kn / section.concrete_kn
    if not general.is_slender(slenderness, axial_ratio):
        return 0.0
    steel = section.steel_kn / section.concrete_kn
    curvature = general.nominal_curvature_per_m(section.fyd_mpa, section.curvature_depth_mm, axial_ratio, steel)
    return general.creep_factor(section.fc_mpa, slenderness) * curvature * column.buckling_length_m**2 / 10


@inlined
def _check_strength(model: CodeModel, column: Any, section: Any) -> None:
    """Check a column's N and M (EC2 6.1) and its least steel (EC2 9.5.2).

    It also fills in the demands in every combination, and the range of axial force in the seismic ones.
    """
    floor, eccentricity_m = model.stories[column.floor], general.min_eccentricity_m(section.h_mm)
    worst_ratio, worst_combination, heaviest_kn, heaviest_combination = 0.0, 0, 0.0, 0
    column.least_axial_kn, column.most_axial_kn = np.inf, -np.inf
    for number in range(len(model.combinations)):
        combination, demand = model.combinations[number], model.demands[column.number, number]
        forces = combined(model.forces, column.number, combination, amplifier(floor, combination))
        set_demand(column, demand, forces, number)
        axial_kn = demand.axial_kn
        if combination.seismic:
            column.least_axial_kn = min(column.least_axial_kn, axial_kn)
            column.most_axial_kn = max(column.most_axial_kn, axial_kn)
        else:
            demand.moment_knm += axial_kn * _deflection_m(column, section, axial_kn)
        demand.moment_knm = max(demand.moment_knm, axial_kn * eccentricity_m)
        ratio = interaction_ratio(section.factored, section.axial_cap_kn, axial_kn, demand.moment_knm)
        if ratio > worst_ratio:
            worst_ratio, worst_combination = ratio, number
        if axial_kn > heaviest_kn:
            heaviest_kn, heaviest_combination = axial_kn, number
    check_rule(model.findings, column, INTERACTION, worst_ratio, 1.0, worst_combination)
    least_steel_kn = general.MIN_COLUMN_STEEL_SHARE * heaviest_kn
    check_rule(model.findings, column, AXIAL_STEEL, least_steel_kn, section.steel_kn, heaviest_combination)


@inlined
def _check_side(model: CodeModel, column: Any, section: Any) -> None:
    """Check that a column's sides are at least a tenth of its shear span, by EC8 5.4.1.2.2.

    The shear span runs from the point of no seismic moment to the farther end, and is at most the clear height.
    """
    quake = model.forces[column.number, column.quake_case]
    larger_knm = max(abs(quake.start_knm), abs(quake.end_knm), 1e-9)
    span_mm = 1e3 * column.clear_m * larger_knm / max(abs(quake.start_knm + quake.end_knm), larger_knm)
    check_rule(model.findings, column, SIDE, span_mm / 10, min(section.b_mm, section.h_mm), NO_COMBINATION)


@inlined
def check_columns(model: CodeModel) -> None:
    """Check each column's strength, normalized axial force (EC8 5.4.3.2.1) and sides.

    It also fills in the least and the most bending resistance over the range of seismic axial force.
    """
    for column in model.columns:
        section = model.column_sections[column.section]
        _set_buckling_length(model, column)
        _check_strength(model, column, section)
        least_kn, most_kn = column.least_axial_kn, column.most_axial_kn
        column.least_knm = min(moment_at(section.factored, least_kn), moment_at(section.factored, most_kn))
        column.most_knm = largest_moment_between(section.factored, least_kn, most_kn)
        check_rule(
            model.findings,
            column,
            AXIAL_RATIO,
            most_kn / section.concrete_kn,
            model.basis.max_axial_ratio,
            NO_COMBINATION,
        )
        if column.is_seismic and model.stories[column.floor].stability > seismic.NEGLIGIBLE_SENSITIVITY:
            _check_side(model, column, section)
