"""First-order elastic analysis of members with rigid ends. Load cases are solved three at a time."""

from typing import Any

import numpy as np

from frames.analysis.block_solver import CASES, ZERO, factorize, substitute, write
from frames.analysis.loads import column_weight_kn
from frames.analysis.model import DEAD, LIVE, NONE, QUAKE, WIND, CodeModel
from sections.compiled import inlined

U, V, ROTATION = range(3)
"""A joint's freedoms: to the right, upward and counterclockwise. `along` is U for a beam, and V for a column."""


@inlined
def slope_deflection(member: Any, pinned: bool) -> tuple[float, float, float]:
    """Return the rotational stiffnesses: of the start, between the two ends, and of the end."""
    bending = member.bending_knm
    return (0.0, 0.0, 3 * bending) if pinned else (4 * bending, 2 * bending, 4 * bending)


@inlined
def _add_end(block: Any, along: int, axial: float, across: float, coupling: float, rotational: float) -> None:
    block.at[along, along] += axial
    block.at[1 - along, 1 - along] += across
    block.at[1 - along, ROTATION] += coupling
    block.at[ROTATION, 1 - along] += coupling
    block.at[ROTATION, ROTATION] += rotational


@inlined
def _add_member(stiffness: np.ndarray, member: Any, along: int, pinned: bool) -> None:
    """Add a member to the banded stiffness matrix. `a` and `b` are the lengths of its rigid ends."""
    at_start, carry_over, at_end = slope_deflection(member, pinned)
    per_m, a, b = 1 / member.flexible_m, member.start_offset_m, member.end_offset_m
    start_shear, end_shear = (at_start + carry_over) * per_m, (at_end + carry_over) * per_m
    across = (start_shear + end_shear) * per_m
    start_moment, end_moment = start_shear + a * across, end_shear + b * across  # for a unit sway
    sign = 1.0 if along == U else -1.0  # a column's left is the frame's negative u
    rotational = at_end + b * (end_shear + end_moment)
    _add_end(stiffness[member.end, 0], along, member.axial_kn_m, across, -sign * end_moment, rotational)
    if member.start != NONE:
        rotational = at_start + a * (start_shear + start_moment)
        _add_end(stiffness[member.start, 0], along, member.axial_kn_m, across, sign * start_moment, rotational)
        block = stiffness[member.start, member.end - member.start]
        block.at[along, along], block.at[1 - along, 1 - along] = -member.axial_kn_m, -across
        block.at[1 - along, ROTATION], block.at[ROTATION, 1 - along] = sign * end_moment, -sign * start_moment
        block.at[ROTATION, ROTATION] = carry_over + b * start_shear + a * end_moment


@inlined
def is_pinned(model: CodeModel, column: Any) -> bool:
    """Return whether a column stands on a pinned base."""
    return model.basis.pinned != 0 and column.start == NONE


@inlined
def factorize_stiffness(model: CodeModel) -> None:
    """Assemble the stiffness matrix in `model.stiffness`, and replace it by its factors."""
    for joint in range(model.stiffness.shape[0]):
        for distance in range(model.stiffness.shape[1]):
            write(model.stiffness[joint, distance], ZERO)
    for column in model.columns:
        _add_member(model.stiffness, column, V, is_pinned(model, column))
    for beam in model.beams:
        _add_member(model.stiffness, beam, U, False)
    factorize(model.stiffness)


@inlined
def set_loads(model: CodeModel) -> None:
    """Fill `model.displacements` with the joint loads of every case: gravity, self-weight, earthquake and wind."""
    for block in range(len(model.displacements)):
        loads = model.displacements[block]
        for joint in loads:
            write(joint, ZERO)
        for beam in model.beams:
            half_m, a, b = beam.flexible_m / 2, beam.start_offset_m, beam.end_offset_m
            fixed_end_m2 = half_m**2 * (1 / 3)
            for case in range(CASES):
                load_kn_m = model.forces[beam.number, CASES * block + case].load_kn_m
                loads[beam.start].at[V, case] -= load_kn_m * (half_m + a)
                loads[beam.end].at[V, case] -= load_kn_m * (half_m + b)
                loads[beam.start].at[ROTATION, case] -= load_kn_m * (fixed_end_m2 + a * (half_m + a / 2))
                loads[beam.end].at[ROTATION, case] += load_kn_m * (fixed_end_m2 + b * (half_m + b / 2))
    for column in model.columns:
        floor, joint = model.stories[column.story], model.displacements[0, column.end]
        joint.at[V, DEAD] -= column_weight_kn(model.basis, column, model.column_sections[column.section])
        joint.at[V, DEAD] -= column.joint_dead_kn
        if column.joint_live_kn:  # it acts in every pattern of live load
            joint.at[V, LIVE] -= column.joint_live_kn
            for case in range(model.basis.first_pattern_case, model.basis.end_pattern_case):
                model.displacements[case // CASES, column.end].at[V, case % CASES] -= column.joint_live_kn
        joint.at[U, QUAKE] = floor.lateral_kn * column.joint_weight_kn / floor.weight_kn
        if floor.wind_kn:
            share = column.joint_weight_kn / floor.weight_kn
            model.displacements[WIND // CASES, column.end].at[U, WIND % CASES] = floor.wind_kn * share


@inlined
def _recover(
    forces: np.ndarray, member: Any, displacements: np.ndarray, first_case: int, along: int, pinned: bool
) -> None:
    """Fill in a member's end forces in three load cases, by slope deflection."""
    at_start, carry_over, at_end = slope_deflection(member, pinned)
    start_moves = 0.0 if member.start == NONE else 1.0
    start, end = displacements[max(member.start, 0)], displacements[member.end]
    per_m, sign = 1 / member.flexible_m, 1.0 if along == U else -1.0
    for case in range(CASES):
        end_forces = forces[member.number, first_case + case]
        start_rotation = start.at[ROTATION, case]
        end_rotation = end.at[ROTATION, case]
        start_rotation *= start_moves
        sway_m = sign * (end.at[1 - along, case] - start_moves * start.at[1 - along, case])
        chord = (sway_m - member.start_offset_m * start_rotation - member.end_offset_m * end_rotation) * per_m
        fixed_end_knm = end_forces.load_kn_m * member.flexible_m**2 * (1 / 12)
        end_forces.axial_kn = member.axial_kn_m * (start_moves * start.at[along, case] - end.at[along, case])
        end_forces.start_knm = at_start * (start_rotation - chord) + carry_over * (end_rotation - chord) + fixed_end_knm
        end_forces.end_knm = carry_over * (start_rotation - chord) + at_end * (end_rotation - chord) - fixed_end_knm


@inlined
def recover_forces(model: CodeModel, displacements: np.ndarray, forces: np.ndarray, first_case: int) -> None:
    """Fill in three cases of `forces`, from the joints' displacements."""
    for column in model.columns:
        _recover(forces, column, displacements, first_case, V, is_pinned(model, column))
    for beam in model.beams:
        _recover(forces, beam, displacements, first_case, U, False)


@inlined
def solve_cases(model: CodeModel) -> None:
    """Turn the loads into displacements, and fill in every member's end forces."""
    for block in range(len(model.displacements)):
        substitute(model.stiffness, model.displacements[block])
        recover_forces(model, model.displacements[block], model.forces, CASES * block)
