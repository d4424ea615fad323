"""A banded symmetric solver on 3 x 3 blocks: a joint has three freedoms, and load cases go in threes.

Blocks of a fixed size unroll completely, which makes this several times faster than a scalar band solver.
"""

from typing import Any

import numpy as np

from sections.compiled import inlined, kernel

CASES = 3
BLOCK = np.dtype([("at", float, (3, CASES))])
ZERO = ((0.0, 0.0, 0.0),) * 3

Row = tuple[float, float, float]
Matrix = tuple[Row, Row, Row]


@inlined
def _read(block: Any) -> Matrix:
    a = block.at
    return (a[0, 0], a[0, 1], a[0, 2]), (a[1, 0], a[1, 1], a[1, 2]), (a[2, 0], a[2, 1], a[2, 2])


@inlined
def write(block: Any, matrix: Matrix) -> None:
    """Overwrite a block with a matrix."""
    for row in range(3):
        block.at[row, 0], block.at[row, 1], block.at[row, 2] = matrix[row]


@inlined
def _subtract(block: Any, matrix: Matrix) -> None:
    for row in range(3):
        for column in range(3):
            block.at[row, column] -= matrix[row][column]


@inlined
def _transposed(a: Matrix) -> Matrix:
    return (a[0][0], a[1][0], a[2][0]), (a[0][1], a[1][1], a[2][1]), (a[0][2], a[1][2], a[2][2])


@inlined
def _row_product(row: Row, b: Matrix) -> Row:
    return (
        row[0] * b[0][0] + row[1] * b[1][0] + row[2] * b[2][0],
        row[0] * b[0][1] + row[1] * b[1][1] + row[2] * b[2][1],
        row[0] * b[0][2] + row[1] * b[1][2] + row[2] * b[2][2],
    )


@inlined
def _product(a: Matrix, b: Matrix) -> Matrix:
    return _row_product(a[0], b), _row_product(a[1], b), _row_product(a[2], b)


@inlined
def _symmetric_inverse(matrix: Matrix) -> Matrix:
    (a, b, c), (_, d, e), (_, _, f) = matrix
    scale = 1 / (a * (d * f - e * e) + b * (c * e - b * f) + c * (b * e - c * d))
    ab, ac, bc = (c * e - b * f) * scale, (b * e - c * d) * scale, (b * c - a * e) * scale
    return ((d * f - e * e) * scale, ab, ac), (ab, (a * f - c * c) * scale, bc), (ac, bc, (a * d - b * b) * scale)


@kernel
def factorize(band: np.ndarray) -> None:
    """Replace a banded stiffness matrix by its L D L^T factors. `band[i, k]` couples joint i to joint i + k."""
    joints, width = band.shape
    for joint in range(joints):
        reach = min(width, joints - joint)
        flexibility = _symmetric_inverse(_read(band[joint, 0]))
        write(band[joint, 0], flexibility)
        for near in range(1, reach):
            factor = _product(flexibility, _read(band[joint, near]))
            transposed = _transposed(factor)
            for far in range(near, reach):
                _subtract(band[joint + near, far - near], _product(transposed, _read(band[joint, far])))
            write(band[joint, near], factor)


@kernel
def substitute(factors: np.ndarray, loads: np.ndarray) -> None:
    """Replace the loads of three cases by their displacements."""
    joints, width = factors.shape
    for joint in range(joints):
        load = _read(loads[joint])
        write(loads[joint], _product(_read(factors[joint, 0]), load))
        for near in range(1, min(width, joints - joint)):
            _subtract(loads[joint + near], _product(_transposed(_read(factors[joint, near])), load))
    for joint in range(joints - 2, -1, -1):
        for near in range(1, min(width, joints - joint)):
            _subtract(loads[joint], _product(_read(factors[joint, near]), _read(loads[joint + near])))
