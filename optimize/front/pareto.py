"""Pareto dominance among points in objective space. Arrays are by [point, objective], and less is better."""

import numpy as np


def leads(points: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return [point, other]: the point's largest advantage over the other in any objective.

    It is 0 or less if the other point is at least as good in every objective. This is the additive epsilon indicator.
    """
    advantages = [other_values - values[:, None] for values, other_values in zip(points.T, others.T, strict=True)]
    return np.maximum.reduce(advantages)


def nondominated(points: np.ndarray) -> np.ndarray:
    """Return the rows of the non-dominated points, in order of the first objective. Of equal points, one is kept."""
    points = points.astype(np.float32)  # equal costs can differ in their last digits, by the order of a sum
    order = np.lexsort(points.T[::-1])
    kept: list[int] = []
    for row in order.tolist():
        if not (points[kept] <= points[row]).all(axis=1).any():
            kept.append(row)
    return np.array(kept, int)


def thinned(points: np.ndarray, weights: np.ndarray, count: int) -> np.ndarray:
    """Return up to `count` rows that represent a front.

    The best in each objective come first. Each further row has the largest weighted lead over those already kept.
    """
    kept = list(dict.fromkeys(points.argmin(axis=0).tolist()))
    lead = leads(points, points[kept]).min(axis=1)
    while len(kept) < count and lead.max() > 0:
        kept.append(int((weights * lead).argmax()))
        lead = np.minimum(lead, leads(points, points[kept[-1:]])[:, 0])
    return np.array(kept[:count])


def normalized(points: np.ndarray) -> np.ndarray:
    """Scale each objective to run from 0 to 1."""
    return (points - points.min(axis=0)) / np.maximum(np.ptp(points, axis=0), 1e-300)


def knee(points: np.ndarray) -> int:
    """Return the row with the least sum of normalized objectives.

    With two objectives, it is the point furthest below the straight line between the front's ends.
    """
    return int(normalized(points).sum(axis=1).argmin())
