"""A building's stiffness, condensed to the freedoms of its floors, and its members' forces under gravity."""

from typing import Any

import numpy as np

from frames.analysis.building.band import add_multiple, add_stiffness, clear, factorize, solve_lower, solve_upper
from frames.analysis.building.workspace import TURN
from frames.analysis.elastic import is_pinned, slope_deflection
from frames.analysis.loads import column_weight_kn
from frames.analysis.model import NONE, CodeModel
from sections.compiled import inlined

AXIAL, START, END = range(3)
"""The rows of the workspace's `end_forces`."""


@inlined
def _freedoms(model: CodeModel, member: Any) -> tuple[int, int, int, int]:
    """Return the numbers of a member's freedoms: vertical movement and rotation at its start, and then at its end.

    A column on the ground has none at its start, so those of its end are repeated. Callers multiply them by 0.
    """
    end = 3 * model.columns[member.end].point
    start = end if member.start == NONE else 3 * model.columns[member.start].point
    return start, start + 1 + member.axis, end, end + 1 + member.axis


@inlined
def _sway_terms(model: CodeModel, column: Any) -> tuple[tuple[int, int, int, int], tuple[float, float, float, float]]:
    """Return four freedoms of the floors, and the factors on them that give a column's drift."""
    top, foot, moves = 3 * column.story, 3 * max(column.story - 1, 0), 0.0 if column.start == NONE else 1.0
    top_lever_m = column.lever_m - model.stories[column.floor].center_m
    foot_lever_m = column.lever_m - model.stories[column.floor - min(column.story, 1)].center_m
    return (top + column.axis, top + TURN, foot + column.axis, foot + TURN), (
        1.0,
        top_lever_m,
        -moves,
        -moves * foot_lever_m,
    )


@inlined
def _bending_stiffness(member: Any, pinned: bool) -> tuple[float, float, float, float, float, float]:
    """Return the upper triangle, row by row, of the stiffness matrix for sway, start rotation and end rotation."""
    at_start, carry_over, at_end = slope_deflection(member, pinned)
    per_m, a, b = 1 / member.flexible_m, member.start_offset_m, member.end_offset_m
    start_shear, end_shear = (at_start + carry_over) * per_m, (at_end + carry_over) * per_m
    across = (start_shear + end_shear) * per_m
    by_start, by_end = start_shear + a * across, end_shear + b * across
    start, end = at_start + a * (start_shear + by_start), at_end + b * (end_shear + by_end)
    return across, by_start, by_end, start, carry_over + b * start_shear + a * by_end, end


@inlined
def _add_beam(model: CodeModel, beam: Any) -> None:
    across, by_start, by_end, start, both, end = _bending_stiffness(beam, False)
    freedoms = _freedoms(model, beam)
    matrix = (
        (across, by_start, -across, by_end),
        (by_start, start, -by_start, both),
        (-across, -by_start, across, -by_end),
        (by_end, both, -by_end, end),
    )
    for row in range(4):
        for column in range(row + 1):
            add_stiffness(model.workspace.joint_band, freedoms[row], freedoms[column], matrix[row][column])


@inlined
def _add_column(model: CodeModel, column: Any, bends: bool) -> None:
    """Add a column's axial stiffness, of which each twin has half, and its bending stiffness if it `bends`."""
    work, moves = model.workspace, 0.0 if column.start == NONE else 1.0
    foot, foot_turn, top, top_turn = _freedoms(model, column)
    add_stiffness(work.joint_band, top, top, column.axial_kn_m / 2)
    add_stiffness(work.joint_band, foot, foot, moves * column.axial_kn_m / 2)
    add_stiffness(work.joint_band, top, foot, -moves * column.axial_kn_m / 2)
    if bends:
        across, by_start, by_end, start, both, end = _bending_stiffness(column, is_pinned(model, column))
        add_stiffness(work.joint_band, top_turn, top_turn, end)
        add_stiffness(work.joint_band, foot_turn, foot_turn, moves * start)
        add_stiffness(work.joint_band, top_turn, foot_turn, moves * both)
        floors, factors = _sway_terms(model, column)
        for term in range(4):
            work.held[foot_turn, floors[term]] += moves * by_start * factors[term]
            work.held[top_turn, floors[term]] += by_end * factors[term]
            for other in range(4):
                add_stiffness(work.floor_band, floors[term], floors[other], across * factors[term] * factors[other])


@inlined
def _fixed_end_knm(model: CodeModel, position: int, case: int) -> float:
    """Return the fixed-end moment of the beam at this position, in one of the workspace's `gravity_cases`."""
    beam, work = model.beams[position], model.workspace
    load_kn_m = model.forces[beam.number, work.gravity_cases[case]].load_kn_m + work.peak_kn_m[position, case]
    return load_kn_m * beam.flexible_m**2 * (1 / 12)


@inlined
def _add_gravity_loads(model: CodeModel) -> None:
    work = model.workspace
    loads = work.held[:, len(work.weights) :]
    for position, beam in enumerate(model.beams):
        start, start_turn, end, end_turn = _freedoms(model, beam)
        half_m, a, b = beam.flexible_m / 2, beam.start_offset_m, beam.end_offset_m
        for case in range(len(work.gravity_cases)):
            load_kn_m = model.forces[beam.number, work.gravity_cases[case]].load_kn_m
            fixed_end_knm = _fixed_end_knm(model, position, case)
            loads[start, case] -= load_kn_m * (half_m + a)
            loads[end, case] -= load_kn_m * (half_m + b)
            loads[start_turn, case] -= fixed_end_knm + load_kn_m * a * (half_m + a / 2)
            loads[end_turn, case] += fixed_end_knm + load_kn_m * b * (half_m + b / 2)
    for column in model.columns:
        loads[3 * column.point, 0] -= column_weight_kn(model.basis, column, model.column_sections[column.section]) / 2


@inlined
def _condense(model: CodeModel, with_gravity_lines: bool) -> None:
    """Fill in the workspace's `held` and `flexibility`. Columns on gravity lines keep their axial stiffness."""
    work = model.workspace
    modes = len(work.weights)
    for matrix in (work.joint_band, work.floor_band, work.held, work.flexibility):
        clear(matrix)
    for beam in model.beams:
        if with_gravity_lines or beam.is_seismic:
            _add_beam(model, beam)
    for column in model.columns:
        _add_column(model, column, with_gravity_lines or column.is_seismic != 0)
    if with_gravity_lines:
        _add_gravity_loads(model)
    factorize(work.joint_band)
    solve_lower(work.joint_band, work.held)
    # Static condensation: releasing the joints lowers the floors' stiffness, and adds to their loads.
    for freedom in range(len(work.held)):
        for row in range(modes):
            if work.held[freedom, row]:
                add_multiple(work.flexibility[row], -work.held[freedom, row], work.held[freedom])
    for row in range(modes):
        for other in range(modes):
            add_stiffness(work.floor_band, row, other, work.flexibility[row, other])
            work.flexibility[row, other] = 1.0 if row == other else 0.0
    solve_upper(work.joint_band, work.held)
    factorize(work.floor_band)
    solve_lower(work.floor_band, work.flexibility)
    solve_upper(work.floor_band, work.flexibility)


@inlined
def add_joint_moves(held: np.ndarray, sways: np.ndarray, moves: np.ndarray) -> None:
    """Add to the joints' movements, by [freedom, case], those that follow from the floors' `sways`."""
    for freedom in range(len(moves)):
        target = moves[freedom]
        for floor in range(0, len(sways), 3):
            along_x, along_y, turn = sways[floor], sways[floor + 1], sways[floor + 2]
            of_x, of_y, of_turn = held[freedom, floor], held[freedom, floor + 1], held[freedom, floor + 2]
            for case in range(len(target)):
                target[case] -= of_x * along_x[case] + of_y * along_y[case] + of_turn * turn[case]


@inlined
def _set_end_moments(forces: np.ndarray, member: Any, pinned: bool, start: np.ndarray, end: np.ndarray) -> None:
    """Fill in the end moments from the joints' rotations `start` and `end`, and from the sway in `forces[START]`."""
    at_start, carry_over, at_end = slope_deflection(member, pinned)
    per_m, a, b = 1 / member.flexible_m, member.start_offset_m, member.end_offset_m
    moves, start_knm, end_knm = 0.0 if member.start == NONE else 1.0, forces[START], forces[END]
    for case in range(len(end)):
        start_turn, end_turn = moves * start[case], end[case]
        chord = (start_knm[case] - a * start_turn - b * end_turn) * per_m
        start_knm[case] = at_start * (start_turn - chord) + carry_over * (end_turn - chord)
        end_knm[case] = carry_over * (start_turn - chord) + at_end * (end_turn - chord)


@inlined
def find_beam_forces(model: CodeModel, beam: Any, moves: np.ndarray) -> None:
    """Fill in the workspace's `end_forces` for each case of the joints' movements, without fixed-end moments."""
    forces, (start, start_turn, end, end_turn) = model.workspace.end_forces, _freedoms(model, beam)
    axial_kn, across_m, at_start_m, at_end_m = forces[AXIAL], forces[START], moves[start], moves[end]
    for case in range(len(at_end_m)):
        axial_kn[case], across_m[case] = 0.0, at_end_m[case] - at_start_m[case]
    _set_end_moments(forces, beam, False, moves[start_turn], moves[end_turn])


@inlined
def find_column_forces(model: CodeModel, column: Any, sways: np.ndarray, moves: np.ndarray) -> None:
    """Fill in the workspace's `end_forces` for each case of the floors' and the joints' movements."""
    forces, (foot, foot_turn, top, top_turn) = model.workspace.end_forces, _freedoms(model, column)
    floors, (_, top_lever_m, by_foot, foot_lever_m) = _sway_terms(model, column)
    axial_kn, across_m, foot_m, top_m, stiffness = (
        forces[AXIAL],
        forces[START],
        moves[foot],
        moves[top],
        column.axial_kn_m,
    )
    upper, upper_turn, lower, lower_turn = sways[floors[0]], sways[floors[1]], sways[floors[2]], sways[floors[3]]
    for case in range(len(top_m)):
        axial_kn[case] = -stiffness * (top_m[case] + by_foot * foot_m[case])
    for case in range(len(top_m)):
        across_m[case] = -(
            upper[case] + top_lever_m * upper_turn[case] + by_foot * lower[case] + foot_lever_m * lower_turn[case]
        )
    _set_end_moments(forces, column, is_pinned(model, column), moves[foot_turn], moves[top_turn])


@inlined
def _store_gravity_forces(model: CodeModel, member: Any) -> None:
    work = model.workspace
    for case, number in enumerate(work.gravity_cases):
        stored, found = model.forces[member.number, number], work.end_forces
        stored.axial_kn, stored.start_knm, stored.end_knm = found[AXIAL, case], found[START, case], found[END, case]


@inlined
def _set_gravity_forces(model: CodeModel) -> None:
    work = model.workspace
    modes = len(work.weights)
    for results, source in ((work.gravity_sways, work.flexibility), (work.gravity_moves, work.held)):
        for row in range(len(results)):
            for case in range(len(work.gravity_cases)):
                results[row, case] = source[row, modes + case]
    add_joint_moves(work.held, work.gravity_sways, work.gravity_moves)
    for column in model.columns:
        find_column_forces(model, column, work.gravity_sways, work.gravity_moves)
        _store_gravity_forces(model, column)
    for position, beam in enumerate(model.beams):
        find_beam_forces(model, beam, work.gravity_moves)
        for case in range(len(work.gravity_cases)):
            fixed_end_knm = _fixed_end_knm(model, position, case)
            work.end_forces[START, case] += fixed_end_knm
            work.end_forces[END, case] -= fixed_end_knm
        _store_gravity_forces(model, beam)


@inlined
def solve_gravity(model: CodeModel) -> None:
    """Fill in the forces under gravity, with all lines. Leave the workspace with the seismic lines' flexibility."""
    work = model.workspace
    for solved in range(1 + model.basis.has_gravity_lines):
        _condense(model, solved == 0)
        if solved == 0:
            _set_gravity_forces(model)
            clear(work.whole_flexibility)
            for row in range(len(work.weights)):
                add_multiple(work.whole_flexibility[row], 1.0, work.flexibility[row])
