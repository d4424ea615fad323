"""Cholesky's method for a wide band, with many load cases at once.

Row i of a band ends with the diagonal, so `band[i, width - 1 - k]` couples the freedom i to the freedom i - k. Loops
count from 0 over slices, which is what lets the compiler use the processor's vector units.
"""

import math

import numpy as np

from sections.compiled import inlined, vectorized


@inlined
def add_stiffness(band: np.ndarray, row: int, column: int, value: float) -> None:
    """Add to a term of the symmetric matrix. One above the diagonal is left out, since its mirror image is stored."""
    if column <= row:
        band[row, band.shape[1] - 1 - row + column] += value


@inlined
def clear(matrix: np.ndarray) -> None:
    """Set a matrix to zero."""
    for row in range(matrix.shape[0]):
        for column in range(matrix.shape[1]):
            matrix[row, column] = 0.0


@inlined
def add_multiple(target: np.ndarray, factor: float, source: np.ndarray) -> None:
    """Add a multiple of the first values of `source` to all those of `target`."""
    for place in range(len(target)):
        target[place] += factor * source[place]


@vectorized
def factorize(band: np.ndarray) -> None:
    """Replace the band by its factor L, with the inverses on the diagonal. A freedom with no stiffness is held."""
    last = band.shape[1] - 1
    for row in range(len(band)):
        first = max(last - row, 0)
        while first < last and band[row, first] == 0:
            first += 1
        for place in range(first, last + 1):
            other = row - last + place
            of_row, others = band[row, first:place], band[other, last - place + first : last]
            remainder = band[row, place]
            for term in range(len(of_row)):
                remainder -= of_row[term] * others[term]
            if place < last:
                band[row, place] = remainder * band[other, last]
            else:
                band[row, last] = 1 / math.sqrt(remainder) if remainder else 0.0


@vectorized
def solve_lower(factor: np.ndarray, loads: np.ndarray) -> None:
    """Replace `loads`, by [freedom, case], with the inverse of L times them."""
    last = factor.shape[1] - 1
    for row in range(len(factor)):
        _eliminate(loads, row, row - min(last, row), min(last, row), factor, row, last - min(last, row), 0, 1)


@vectorized
def solve_upper(factor: np.ndarray, loads: np.ndarray) -> None:
    """Replace `loads` with the inverse of the transpose of L times them. After `solve_lower`, that gives movements."""
    last = factor.shape[1] - 1
    for row in range(len(factor) - 1, -1, -1):
        _eliminate(loads, row, row + 1, min(last, len(factor) - 1 - row), factor, row + 1, last - 1, 1, -1)


@inlined
def _eliminate(
    loads: np.ndarray, row: int, first: int, count: int, factor: np.ndarray, i: int, j: int, step_i: int, step_j: int
) -> None:
    """Subtract multiples of `count` rows of loads, from `first` on, from one `row`, and divide it by L's diagonal.

    The multipliers start at `factor[i, j]`, and advance by `step_i` and `step_j`. Four rows are subtracted at once,
    which saves loads and stores.
    """
    target, done = loads[row], 0
    while done + 4 <= count:
        a, b, c, d = loads[first + done], loads[first + done + 1], loads[first + done + 2], loads[first + done + 3]
        of_a, of_b = factor[i, j], factor[i + step_i, j + step_j]
        of_c, of_d = factor[i + 2 * step_i, j + 2 * step_j], factor[i + 3 * step_i, j + 3 * step_j]
        for case in range(len(target)):
            target[case] -= of_a * a[case] + of_b * b[case] + of_c * c[case] + of_d * d[case]
        done, i, j = done + 4, i + 4 * step_i, j + 4 * step_j
    for other in range(first + done, first + count):
        add_multiple(target, -factor[i, j], loads[other])
        i, j = i + step_i, j + step_j
    for case in range(len(target)):
        target[case] *= factor[row, factor.shape[1] - 1]
