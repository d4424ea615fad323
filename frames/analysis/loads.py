"""Gravity loads, seismic weights and the equivalent lateral forces of one design, and their combinations."""

from typing import Any, NamedTuple

import numpy as np

from frames.analysis.model import DEAD, LIVE, NONE, CodeModel
from sections.compiled import inlined


class EndForces(NamedTuple):
    """A member's forces under one combination, with the signs of `model.FORCES`."""

    axial_kn: float
    start_knm: float
    end_knm: float
    load_kn_m: float


@inlined
def combined(forces: np.ndarray, member: int, combination: Any, magnifier: float) -> EndForces:
    """Combine a member's load cases. The magnifier acts on the moments of the lateral case."""
    dead, live = forces[member, DEAD], forces[member, combination.live_case]
    lateral, sway_factor = forces[member, combination.lateral_case], magnifier * combination.lateral
    dead_factor, live_factor = combination.dead, combination.live
    return EndForces(
        dead_factor * dead.axial_kn + live_factor * live.axial_kn + combination.lateral * lateral.axial_kn,
        dead_factor * dead.start_knm + live_factor * live.start_knm + sway_factor * lateral.start_knm,
        dead_factor * dead.end_knm + live_factor * live.end_knm + sway_factor * lateral.end_knm,
        dead_factor * dead.load_kn_m + live_factor * live.load_kn_m,
    )


@inlined
def column_weight_kn(basis: Any, column: Any, section: Any) -> float:
    """Return a column's self-weight, which is 0 if the frame leaves self-weight out."""
    return basis.unit_weight_kn_m3 * section.area_m2 * column.length_m


@inlined
def set_gravity(model: CodeModel) -> None:
    """Set line loads, each column's tributary load, and the seismic weight of each joint and floor."""
    basis, columns = model.basis, model.columns
    for column in columns:
        column.joint_load_kn = column_weight_kn(basis, column, model.column_sections[column.section])
        column.joint_load_kn += column.joint_dead_kn + basis.live_share * column.joint_live_kn
    for beam in model.beams:
        dead_kn_m = beam.dead_kn_m + basis.unit_weight_kn_m3 * model.beam_sections[beam.section].area_m2
        model.forces[beam.number, DEAD].load_kn_m = dead_kn_m
        half_kn = (dead_kn_m + basis.live_share * model.forces[beam.number, LIVE].load_kn_m) * beam.length_m / 2
        columns[beam.start].joint_load_kn += half_kn
        columns[beam.end].joint_load_kn += half_kn
    for story in range(len(model.stories) - 1, -1, -1):
        floor = model.stories[story]
        floor.load_kn = 0.0
        for column in columns[floor.first_column : floor.end_column]:
            from_above_kn = 0.0 if column.above == NONE else columns[column.above].gravity_kn
            column.gravity_kn = column.joint_load_kn + from_above_kn
            floor.load_kn += column.joint_load_kn
        floor.weight_kn = floor.given_weight_kn if floor.given_weight_kn else floor.load_kn + floor.leaning_weight_kn
        for column in columns[floor.first_column : floor.end_column]:
            column.joint_weight_kn = column.joint_load_kn * (floor.weight_kn / floor.load_kn)


@inlined
def set_lateral_forces(stories: np.ndarray, base_shear_coefficient: float) -> None:
    """Fill in each floor's share of the base shear, in proportion to its weight times its `height_factor`."""
    weight_kn = weighted_heights = 0.0
    for floor in stories:
        weight_kn += floor.weight_kn
        weighted_heights += floor.weight_kn * floor.height_factor
    for floor in stories:
        share = floor.weight_kn * floor.height_factor / weighted_heights
        floor.lateral_kn = base_shear_coefficient * weight_kn * share


@inlined
def use_given_forces(stories: np.ndarray) -> None:
    """Replace the floors' lateral forces by those that the frame file gives."""
    for floor in stories:
        floor.lateral_kn = floor.given_lateral_kn
