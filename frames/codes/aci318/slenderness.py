"""The columns' moments with both magnifiers, by ACI 318-19 6.6.4, which is 10.10 in ACI 318-08."""

from typing import Any

from frames.analysis.demands import set_demand
from frames.analysis.findings import check_rule
from frames.analysis.loads import EndForces, combined
from frames.analysis.model import DEAD, CodeModel
from frames.codes.aci318.columns import SWAY
from sections.codes.aci318_08.general import MAX_SWAY_MAGNIFIER, buckling_load_kn, sway_magnifier
from sections.codes.aci318_19 import general
from sections.codes.asce7_22.seismic import p_delta_factor
from sections.compiled import inlined


@inlined
def _magnify_along(demand: Any, forces: EndForces, sustained_kn: float, h_mm: float, buckling_kn: float) -> float:
    """Raise a demand to the largest moment along the column, by 6.6.4.5, and return the magnifier delta.

    `buckling_kn` is Pc without creep, which is allowed for here.
    """
    least_knm, gradient = general.min_column_moment_knm(forces.axial_kn, h_mm), 1.0
    if demand.moment_knm > least_knm:
        gradient = general.moment_gradient_factor(forces.start_knm, forces.end_knm)
    with_creep_kn = forces.axial_kn + min(max(sustained_kn, 0.0), forces.axial_kn)  # Pu (1 + beta_dns)
    magnifier = general.non_sway_magnifier(gradient, with_creep_kn, buckling_kn)
    demand.moment_knm = magnifier * max(demand.moment_knm, least_knm)
    return magnifier


@inlined
def _set_demands(model: CodeModel, column: Any, p_delta: float) -> None:
    """Fill in one column's P and M in every combination, and check the magnifiers' limit of 1.4 (6.2.5.3)."""
    section, dead_kn = model.column_sections[column.section], model.forces[column.number, DEAD].axial_kn
    buckling_kn, worst_magnifier, worst_combination = (
        buckling_load_kn(section.gross_stiffness_knm2, column.clear_m),
        0.0,
        0,
    )
    for number in range(len(model.combinations)):
        combination, demand = model.combinations[number], model.demands[column.number, number]
        if column.slender:
            magnifier = model.magnifiers[column.floor, number]
        else:
            magnifier = p_delta if combination.seismic else 1.0
        forces = combined(model.forces, column.number, combination, magnifier)
        set_demand(column, demand, forces, number)
        if column.slender and forces.axial_kn > 0:
            magnifier *= _magnify_along(demand, forces, combination.dead * dead_kn, section.h_mm, buckling_kn)
        if magnifier > worst_magnifier:
            worst_magnifier, worst_combination = magnifier, number
    if column.slender:
        check_rule(model.findings, column, SWAY, worst_magnifier, MAX_SWAY_MAGNIFIER, worst_combination)


@inlined
def set_column_demands(model: CodeModel) -> None:
    """Fill in every column's P and magnified M, with the sway magnifier of 6.6.4.6.

    It also fills in the beams' magnifiers: the larger of those of the stories below and above (6.6.4.6.3).
    """
    for story in range(len(model.stories)):
        floor, slender = model.stories[story], False
        for number in range(floor.first_column, floor.end_column):
            slender = slender or model.columns[number].slender != 0
        p_delta = p_delta_factor(floor.stability)
        for number in range(len(model.combinations)):
            combination = model.combinations[number]
            magnifier = p_delta if combination.seismic else 1.0
            if slender and combination.lateral:
                load_kn = combination.dead * floor.dead_kn + combination.live * floor.live_kn
                magnifier = max(magnifier, sway_magnifier(load_kn, floor.buckling_kn))
            model.magnifiers[story, number] = magnifier
            if floor.story:
                model.magnifiers[story - 1, number] = max(model.magnifiers[story - 1, number], magnifier)
        for number in range(floor.first_column, floor.end_column):
            _set_demands(model, model.columns[number], p_delta)
