"""The fitness of a GEP population, compiled. Each symbol of a gene is evaluated for all rows of the data at once.

The symbols' codes are the functions in the order of `karva.FUNCTIONS`, then the constant, then the inputs.
"""

import math

import numpy as np

from sections.compiled import compiled

ADD, SUBTRACT, MULTIPLY, DIVIDE, SQRT, SQUARE, CONSTANT, FIRST_INPUT = range(8)

EXACT = 1e-20
"""A mean squared relative error below this is only rounding error."""
_STEEPEST_EXPONENT = 6.0


@compiled
def loss(residuals: np.ndarray, leverage: np.ndarray) -> float:
    """Return the logarithm of the mean squared leave-one-out error of a least-squares fit, from each row's leverage."""
    total = 0.0
    for row in range(len(residuals)):
        total += (residuals[row] / max(1 - leverage[row], 1e-3)) ** 2
    return math.log(max(total / len(residuals), EXACT))


@compiled
def _decode(symbols: np.ndarray, first_child: np.ndarray) -> int:
    """Write the position of each node's first argument into `first_child`, and return the number of nodes."""
    length, position = 1, 0
    while position < length:
        first_child[position] = length
        if symbols[position] <= DIVIDE:
            length += 2
        elif symbols[position] <= SQUARE:
            length += 1
        position += 1
    return length


@compiled
def _interval(symbol: int, a_low: float, a_high: float, b_low: float, b_high: float) -> tuple[float, float]:
    """Return the range of a function over the ranges of its arguments, or NaN if it is not defined throughout."""
    if symbol == ADD:
        return a_low + b_low, a_high + b_high
    if symbol == SUBTRACT:
        return a_low - b_high, a_high - b_low
    if symbol == SQRT:
        return (math.sqrt(a_low), math.sqrt(a_high)) if a_low >= 0 else (math.nan, math.nan)
    if symbol == SQUARE:
        return max(a_low, -a_high, 0.0) ** 2, max(-a_low, a_high) ** 2
    if symbol == DIVIDE:
        if b_low <= 0 <= b_high:
            return math.nan, math.nan
        b_low, b_high = 1 / b_high, 1 / b_low
    corners = (a_low * b_low, a_low * b_high, a_high * b_low, a_high * b_high)
    return min(corners), max(corners)


@compiled
def _is_finite(
    symbols: np.ndarray, constants: np.ndarray, first_child: np.ndarray, input_ranges: np.ndarray, ranges: np.ndarray
) -> bool:
    """Return whether a gene is finite for all inputs within their ranges, by interval arithmetic.

    The range of each node is written into `ranges`.
    """
    for node in range(len(symbols) - 1, -1, -1):
        symbol, a = symbols[node], first_child[node]
        if symbol >= FIRST_INPUT:
            low, high = input_ranges[symbol - FIRST_INPUT, 0], input_ranges[symbol - FIRST_INPUT, 1]
        elif symbol == CONSTANT:
            low = high = constants[node]
        else:
            low, high = _interval(symbol, ranges[a, 0], ranges[a, 1], ranges[a + 1, 0], ranges[a + 1, 1])
        if not -1e30 < low <= high < 1e30:
            return False
        ranges[node, 0], ranges[node, 1] = low, high
    return True


@compiled
def _evaluate(
    symbols: np.ndarray, constants: np.ndarray, first_child: np.ndarray, columns: np.ndarray, values: np.ndarray
) -> None:
    """Write each node's value at every row into `values`. The value of the gene is then values[0]."""
    for node in range(len(symbols) - 1, -1, -1):
        symbol, out = symbols[node], values[node]
        a = columns[symbol - FIRST_INPUT] if symbol >= FIRST_INPUT else values[first_child[node]]
        b = values[first_child[node] + 1]
        if symbol >= CONSTANT:
            for row in range(len(out)):
                out[row] = constants[node] if symbol == CONSTANT else a[row]
        elif symbol <= SUBTRACT:
            sign = 1.0 if symbol == ADD else -1.0
            for row in range(len(out)):
                out[row] = a[row] + sign * b[row]
        elif symbol == DIVIDE:
            for row in range(len(out)):
                out[row] = a[row] / b[row]
        elif symbol == SQRT:
            for row in range(len(out)):
                out[row] = math.sqrt(a[row])
        else:
            other = b if symbol == MULTIPLY else a
            for row in range(len(out)):
                out[row] = a[row] * other[row]


@compiled
def _orthonormalize(feature: np.ndarray, basis: np.ndarray) -> float:
    """Make `feature` orthogonal to the basis and of unit length, in place.

    Return the length of its orthogonal part, or 0 if that is only rounding error.
    """
    before = np.dot(feature, feature)
    for index in range(len(basis)):
        direction = basis[index]
        overlap = np.dot(direction, feature)
        for row in range(len(feature)):
            feature[row] -= overlap * direction[row]
    after = np.dot(feature, feature)
    if not after > 1e-10 * before:
        return 0.0
    length = math.sqrt(after)
    for row in range(len(feature)):
        feature[row] /= length
    return length


@compiled
def score_population(
    symbols: np.ndarray,
    constants: np.ndarray,
    columns: np.ndarray,
    input_ranges: np.ndarray,
    product: bool,
    row_weights: np.ndarray,
    trend_basis: np.ndarray,
    trend_residuals: np.ndarray,
    symbol_cost: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Return each chromosome's score, which is its loss plus the cost of its symbols, and which of its genes are used.

    The fit starts from a trend, given by its orthonormal basis and its residuals. Each gene in turn is added to it by
    least squares, and is used only if that lowers the score. `columns` has the inputs, by [input, row].
    """
    count, genes, positions = symbols.shape
    rows = len(row_weights)
    scores, used = np.empty(count), np.zeros((count, genes), np.bool_)
    first_child, ranges = np.empty(positions, np.int64), np.zeros((positions + 2, 2))
    values = np.empty((positions + 2, rows))
    basis = np.concatenate((trend_basis, np.empty((genes, rows))))
    trend_leverage = (trend_basis * trend_basis).sum(axis=0)
    trend_loss = loss(trend_residuals, trend_leverage)
    for chromosome in range(count):
        residuals, leverage, score = trend_residuals, trend_leverage, trend_loss
        cost, basis_size = 0.0, len(trend_basis)
        for gene in range(genes):
            length = _decode(symbols[chromosome, gene], first_child)
            tree, numbers = symbols[chromosome, gene, :length], constants[chromosome, gene]
            if length == 1 or not _is_finite(tree, numbers, first_child, input_ranges, ranges):
                continue
            if product and ranges[0, 0] <= 0 <= ranges[0, 1]:  # it would have no logarithm
                continue
            _evaluate(tree, numbers, first_child, columns, values)
            feature = basis[basis_size]
            for row in range(rows):
                feature[row] = math.log(abs(values[0, row])) if product else values[0, row] * row_weights[row]
            orthogonal_norm = _orthonormalize(feature, basis[:basis_size])
            projection = np.dot(feature, residuals)
            if orthogonal_norm == 0 or (product and abs(projection) > _STEEPEST_EXPONENT * orthogonal_norm):
                continue
            new_residuals, new_leverage = residuals - projection * feature, leverage + feature * feature
            new_score = loss(new_residuals, new_leverage) + cost + symbol_cost * length
            if new_score < score:
                residuals, leverage, score = new_residuals, new_leverage, new_score
                cost += symbol_cost * length
                basis_size += 1
                used[chromosome, gene] = True
        scores[chromosome] = score
    return scores, used
