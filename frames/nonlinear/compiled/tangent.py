"""Factorizing the tangent matrix and solving with it: a plane frame's band, or a building's lines and floors."""

import numpy as np

from frames.nonlinear.compiled import band_solver
from frames.nonlinear.compiled.floor_layout import NO_EQUATION
from frames.nonlinear.compiled.model import Floors, Model
from sections.compiled import inlined, kernel
from sections.lanes import Vector, broadcast, in_lanes


@inlined
def _add_terms(terms: np.ndarray, sources: np.ndarray, targets: np.ndarray) -> None:
    for term in terms:
        in_lanes(targets[term.target]).value += term.factor * in_lanes(sources[term.source]).value


@inlined
def _factorize_rows(floors: Floors, begin: int, end: int) -> None:
    """Replace these rows by those of L, with the inverse of D on the diagonal. Terms beyond a limit are condensed."""
    rows, values, times_pivots = floors.layout.rows, floors.skyline, floors.vector
    for row in range(begin, end):
        start, first, limit = rows[row].start, rows[row].first, rows[row].limit
        for column in range(first, row + 1):
            other, stop = rows[column].start, min(column, limit)
            term, even, odd = max(first, rows[column].first), in_lanes(values[start + column]).value, broadcast(0.0)
            while term + 1 < stop:  # two sums do not wait for each other
                even -= in_lanes(times_pivots[term]).value * in_lanes(values[other + term]).value
                odd -= in_lanes(times_pivots[term + 1]).value * in_lanes(values[other + term + 1]).value
                term += 2
            if term < stop:
                even -= in_lanes(times_pivots[term]).value * in_lanes(values[other + term]).value
            in_lanes(times_pivots[column]).value = remainder = even + odd
            if column < limit:
                remainder = 1.0 / remainder if column == row else remainder * in_lanes(values[other + column]).value
            in_lanes(values[start + column]).value = remainder


@inlined
def _mass_place(floors: Floors, mass: int) -> tuple[int, int, Vector]:
    """Return the equations of a mass's own freedom and of its floor's turn, and its movement for a unit turn."""
    sway = floors.layout.first_floor_row + mass
    return sway, sway - mass % 3 + 2, in_lanes(floors.levers[mass]).value


@inlined
def _factorize_building(model: Model, floors: Floors) -> None:
    layout, values = floors.layout, floors.skyline
    for term in range(len(values)):
        in_lanes(values[term]).value = 0.0
    _add_terms(layout.line_terms, floors.blocks, values)
    _factorize_rows(floors, 0, layout.first_floor_row)
    _add_terms(layout.floor_terms, values, values)
    for mass in range(len(floors.levers)):
        sway, turn, lever = _mass_place(floors, mass)
        stiffness = in_lanes(model.matrix[layout.first_mass + mass, 0, 0]).x
        in_lanes(values[layout.rows[sway].start + sway]).value += stiffness
        in_lanes(values[layout.rows[turn].start + sway]).value += stiffness * lever
        in_lanes(values[layout.rows[turn].start + turn]).value += stiffness * lever * lever
    _factorize_rows(floors, layout.first_floor_row, len(layout.rows))


@inlined
def _forward(floors: Floors, begin: int, end: int) -> None:
    rows, values, vector = floors.layout.rows, floors.skyline, floors.vector
    for row in range(begin, end):
        start, remainder = rows[row].start, in_lanes(vector[row]).value
        for column in range(rows[row].first, min(row, rows[row].limit)):
            remainder -= in_lanes(values[start + column]).value * in_lanes(vector[column]).value
        in_lanes(vector[row]).value = remainder
    for row in range(begin, end):
        if row < rows[row].limit:
            in_lanes(vector[row]).value *= in_lanes(values[rows[row].start + row]).value


@inlined
def _backward(floors: Floors, begin: int, end: int) -> None:
    rows, values, vector = floors.layout.rows, floors.skyline, floors.vector
    for row in range(end - 1, begin - 1, -1):
        start, movement = rows[row].start, in_lanes(vector[row]).value
        for column in range(rows[row].first, min(row, rows[row].limit)):
            in_lanes(vector[column]).value -= in_lanes(values[start + column]).value * movement


@inlined
def _add_force(vector: np.ndarray, equation: int, force: Vector) -> None:
    if equation != NO_EQUATION:
        in_lanes(vector[equation]).value += force


@inlined
def _movement(vector: np.ndarray, equation: int) -> Vector:
    return broadcast(0.0) if equation == NO_EQUATION else in_lanes(vector[equation]).value


@inlined
def _solve_building(floors: Floors, forces: np.ndarray) -> None:
    layout, vector, equations = floors.layout, floors.vector, floors.layout.equations
    for row in range(len(vector)):
        in_lanes(vector[row]).value = 0.0
    for node in range(layout.first_mass):
        force = in_lanes(forces[node])
        _add_force(vector, equations[node, 0], force.x)
        _add_force(vector, equations[node, 1], force.z)
        _add_force(vector, equations[node, 2], force.r)
    _forward(floors, 0, layout.first_floor_row)
    for sway in layout.sways:
        _add_force(vector, sway.along, in_lanes(vector[sway.equation]).value)
        _add_force(vector, sway.turn, sway.lever * in_lanes(vector[sway.equation]).value)
    for mass in range(len(floors.levers)):
        sway, turn, lever = _mass_place(floors, mass)
        _add_force(vector, sway, in_lanes(forces[layout.first_mass + mass]).x)
        _add_force(vector, turn, lever * in_lanes(forces[layout.first_mass + mass]).x)
    _forward(floors, layout.first_floor_row, len(vector))
    _backward(floors, layout.first_floor_row, len(vector))
    for sway in layout.sways:
        in_lanes(vector[sway.equation]).value = _movement(vector, sway.along) + sway.lever * _movement(
            vector, sway.turn
        )
    _backward(floors, 0, layout.first_floor_row)
    for node in range(len(forces)):
        move = in_lanes(forces[node])
        move.x, move.z = _movement(vector, equations[node, 0]), _movement(vector, equations[node, 1])
        move.r = _movement(vector, equations[node, 2])
    for mass in range(len(floors.levers)):
        sway, turn, lever = _mass_place(floors, mass)
        in_lanes(forces[layout.first_mass + mass]).x = _movement(vector, sway) + lever * _movement(vector, turn)


@kernel
def factorize(model: Model, floors: Floors | None) -> None:
    """Factorize the matrix that `newton.assemble` has formed."""
    if floors is None:
        band_solver.factorize(model.matrix, model.layout.widths)
    else:
        _factorize_building(model, floors)


@kernel
def solve(model: Model, floors: Floors | None, forces: np.ndarray) -> None:
    """Replace the forces on the nodes by the displacements that they cause. The matrix must be factorized."""
    if floors is None:
        band_solver.solve(model.matrix, model.layout.widths, forces)
    else:
        _solve_building(floors, forces)


@kernel
def is_stable(model: Model, floors: Floors | None, lane: int) -> bool:
    """Return whether a lane's factorized matrix has only positive definite pivots."""
    found = True
    if floors is None:
        for node in range(1, len(model.matrix)):
            x, z, r = model.matrix[node, 0, 0], model.matrix[node, 0, 1], model.matrix[node, 0, 2]
            xx, xz, xr, zz, zr, rr = x.x[lane], x.z[lane], x.r[lane], z.z[lane], z.r[lane], r.r[lane]
            minor = xx * zz - xz * xz
            determinant = rr * minor - zr * (xx * zr - xz * xr) + xr * (xz * zr - zz * xr)
            found &= xx > 0 and minor > 0 and determinant > 0
    else:
        for number, row in enumerate(floors.layout.rows):
            found &= number >= row.limit or floors.skyline[row.start + number].value[lane] > 0
    return found
