"""The L D L' factorization of a banded symmetric matrix of 3 x 3 blocks, in every lane at once.

`Model.matrix` describes the storage. There is no pivoting, so all lanes take the same path.
"""

import numpy as np

from frames.nonlinear.compiled.model import GROUND
from sections.compiled import inlined, kernel
from sections.lanes import Vector, broadcast, in_lanes

Triple = tuple[Vector, Vector, Vector]
Block = tuple[Triple, Triple, Triple]


@inlined
def _load(record: np.void) -> Triple:
    freedoms = in_lanes(record)
    return freedoms.x, freedoms.z, freedoms.r


@inlined
def _store(record: np.void, values: Triple) -> None:
    freedoms = in_lanes(record)
    freedoms.x, freedoms.z, freedoms.r = values


@inlined
def _load_block(matrix: np.ndarray, row: int, offset: int) -> Block:
    return _load(matrix[row, offset, 0]), _load(matrix[row, offset, 1]), _load(matrix[row, offset, 2])


@inlined
def _store_block(matrix: np.ndarray, row: int, offset: int, block: Block) -> None:
    _store(matrix[row, offset, 0], block[0])
    _store(matrix[row, offset, 1], block[1])
    _store(matrix[row, offset, 2], block[2])


@inlined
def _minus_product(start: Triple, block: Block, factor: Triple) -> Triple:
    """Return start - block @ factor."""
    (a, b, c), (x, z, r) = block, factor
    return (
        start[0] - a[0] * x - a[1] * z - a[2] * r,
        start[1] - b[0] * x - b[1] * z - b[2] * r,
        start[2] - c[0] * x - c[1] * z - c[2] * r,
    )


@inlined
def _product(block: Block, factor: Triple) -> Triple:
    (a, b, c), (x, z, r) = block, factor
    return a[0] * x + a[1] * z + a[2] * r, b[0] * x + b[1] * z + b[2] * r, c[0] * x + c[1] * z + c[2] * r


@inlined
def _minus_block_product(start: Block, left: Block, right: Block) -> Block:
    """Return start - left @ right.T."""
    return (
        _minus_product(start[0], right, left[0]),
        _minus_product(start[1], right, left[1]),
        _minus_product(start[2], right, left[2]),
    )


@inlined
def _symmetric_inverse(block: Block) -> Block:
    """Return the inverse of a symmetric block, of which only the upper triangle is read."""
    (xx, xz, xr), (_, zz, zr), (_, _, rr) = block
    first = zz * rr - zr * zr, xr * zr - xz * rr, xz * zr - xr * zz
    scale = 1.0 / (xx * first[0] + xz * first[1] + xr * first[2])
    a, b, c = scale * first[0], scale * first[1], scale * first[2]
    d, e, f = scale * (xx * rr - xr * xr), scale * (xz * xr - xx * zr), scale * (xx * zz - xz * xz)
    return (a, b, c), (b, d, e), (c, e, f)


@inlined
def clear(matrix: np.ndarray, widths: np.ndarray) -> None:
    """Set the matrix to zero."""
    zeros = broadcast(0.0), broadcast(0.0), broadcast(0.0)
    for row in range(len(widths)):
        for offset in range(widths[row] + 1):
            _store_block(matrix, row, offset, (zeros, zeros, zeros))


@kernel
def factorize(matrix: np.ndarray, widths: np.ndarray) -> None:
    """Replace the blocks left of the diagonal by those of L, and the diagonal ones by the inverses of those of D."""
    for row in range(1, len(widths)):
        pivot = _load_block(matrix, row, 0)
        for offset in range(widths[row], 0, -1):
            column, block = row - offset, _load_block(matrix, row, offset)
            for further in range(min(widths[row] - offset, widths[column]), 0, -1):
                done = _load_block(matrix, GROUND, offset + further)  # a block of L D, earlier in this row
                block = _minus_block_product(block, done, _load_block(matrix, column, further))
            _store_block(matrix, GROUND, offset, block)
            inverse = _load_block(matrix, column, 0)
            lower = _product(inverse, block[0]), _product(inverse, block[1]), _product(inverse, block[2])
            _store_block(matrix, row, offset, lower)
            pivot = _minus_block_product(pivot, block, lower)
        _store_block(matrix, row, 0, _symmetric_inverse(pivot))


@kernel
def solve(matrix: np.ndarray, widths: np.ndarray, forces: np.ndarray) -> None:
    """Replace the forces on the nodes by the displacements that they cause. The matrix must be factorized."""
    _store(forces[GROUND], (broadcast(0.0), broadcast(0.0), broadcast(0.0)))
    for row in range(1, len(widths)):
        value = _load(forces[row])
        for offset in range(widths[row], 0, -1):
            value = _minus_product(value, _load_block(matrix, row, offset), _load(forces[row - offset]))
        _store(forces[row], value)
    for row in range(1, len(widths)):
        _store(forces[row], _product(_load_block(matrix, row, 0), _load(forces[row])))
    for row in range(len(widths) - 1, 0, -1):
        value = _load(forces[row])
        for offset in range(1, widths[row] + 1):
            a, b, c = _load_block(matrix, row, offset)
            transposed = (a[0], b[0], c[0]), (a[1], b[1], c[1]), (a[2], b[2], c[2])
            _store(forces[row - offset], _minus_product(_load(forces[row - offset]), transposed, value))
