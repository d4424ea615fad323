"""The members' demands under the load combinations, as every code needs them."""

from typing import Any

from frames.analysis.findings import CAPACITY_DESIGN, HOGGING, SAGGING, check_rule
from frames.analysis.loads import combined
from frames.analysis.model import CodeModel
from sections.compiled import inlined


@inlined
def span_demands(forces: Any, beam: Any) -> tuple[float, float, float]:
    """Return a beam's largest sagging moment, hogging moment and shear, from its end moments and line load.

    The sagging moment is largest where the shear is zero, or at an end if there is no such point in the span.
    """
    left_knm, right_knm, load_kn_m, span_m = -forces.start_knm, forces.end_knm, forces.load_kn_m, beam.flexible_m
    simple_kn, sway_kn = load_kn_m * span_m / 2, (right_knm - left_knm) * (1 / span_m)
    load_kn_m *= beam.peak_factor
    left_kn, sagging_knm = load_kn_m * span_m / 2 + sway_kn, max(left_knm, right_knm)
    if 0 < left_kn < load_kn_m * span_m:
        sagging_knm = left_knm + left_kn**2 / (2 * load_kn_m)
    return sagging_knm, -min(left_knm, right_knm), simple_kn + abs(sway_kn)


@inlined
def check_beams(model: CodeModel) -> None:
    """Check each beam's bending, and fill in its largest moments, shear and compression over all combinations."""
    for beam in model.beams:
        sagging_knm = hogging_knm = shear_kn = compression_kn = 0.0
        sagging_combination = hogging_combination = shear_combination = compression_combination = 0
        for number in range(len(model.combinations)):
            forces = combined(
                model.forces, beam.number, model.combinations[number], model.magnifiers[beam.floor, number]
            )
            in_span_knm, at_end_knm, at_end_kn = span_demands(forces, beam)
            if in_span_knm > sagging_knm:
                sagging_knm, sagging_combination = in_span_knm, number
            if at_end_knm > hogging_knm:
                hogging_knm, hogging_combination = at_end_knm, number
            if at_end_kn > shear_kn:
                shear_kn, shear_combination = at_end_kn, number
            if forces.axial_kn > compression_kn:
                compression_kn, compression_combination = forces.axial_kn, number
        beam.compression_kn, beam.compression_combination = compression_kn, compression_combination
        beam.sagging_knm, beam.hogging_knm = sagging_knm, hogging_knm
        beam.shear_kn, beam.shear_combination = shear_kn, shear_combination
        section = model.beam_sections[beam.section]
        check_rule(model.findings, beam, SAGGING, sagging_knm, section.factored_sagging_knm, sagging_combination)
        check_rule(model.findings, beam, HOGGING, hogging_knm, section.factored_hogging_knm, hogging_combination)


@inlined
def story_load_kn(model: CodeModel, floor: Any, combination: Any) -> float:
    """Return a story's factored vertical load: the axial forces of its columns, and the leaning loads."""
    load_kn = combination.dead * floor.leaning_dead_kn + combination.live * floor.leaning_live_kn
    for number in range(floor.first_column, floor.end_column):
        load_kn += combined(model.forces, number, combination, 1.0).axial_kn
    return load_kn


@inlined
def set_demand(column: Any, demand: Any, forces: Any, combination: int) -> None:
    """Fill in a column's P and M under one combination, and keep its largest shear.

    Call it for the combinations in order, since the first one resets the shear.
    """
    demand.axial_kn, demand.moment_knm = forces.axial_kn, max(abs(forces.start_knm), abs(forces.end_knm))
    shear_kn = abs(forces.start_knm + forces.end_knm) / column.flexible_m
    if not combination or shear_kn > column.shear_kn:
        column.shear_kn, column.shear_combination = shear_kn, combination


@inlined
def raise_shear(member: Any, capacity_kn: float) -> None:
    """Raise a member's design shear to the shear from capacity design, if that is larger."""
    if capacity_kn > member.shear_kn:
        member.shear_kn, member.shear_combination = capacity_kn, CAPACITY_DESIGN


@inlined
def seismic_gravity_kn_m(model: CodeModel, beam: Any) -> float:
    """Return a beam's line load in the first combination, which is the seismic one with the most gravity."""
    return combined(model.forces, beam.number, model.combinations[0], 1.0).load_kn_m
