"""Rank tests. A run that found no design has an infinite cost, and so ranks last."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import stats

SIGNIFICANCE = 0.05
_MAX_VALUES_FOR_PERMUTATIONS = 80
"""With more values than this in the two samples, the normal approximation is accurate."""
_PERMUTATIONS = 19_999
"""Enough to try every permutation of two samples of 8. Of larger samples, this many are drawn at random."""


class RankTest(NamedTuple):
    """The result of a Mann-Whitney test."""

    p: float
    """The two-sided p-value."""
    wins: float
    """The chance that a value of the first sample is lower than one of the second, with ties counted as half."""


def mann_whitney(first: np.ndarray, second: np.ndarray) -> RankTest:
    """Test whether the values of one sample tend to be lower than those of the other."""
    ranks = stats.rankdata(np.concatenate([first, second]))
    distinct = len(np.unique(ranks))
    if distinct == 1:
        return RankTest(1.0, 0.5)
    if len(ranks) > _MAX_VALUES_FOR_PERMUTATIONS:
        method = "asymptotic"
    elif distinct == len(ranks):
        method = "exact"
    else:
        # Runs often tie on the optimum. SciPy's "exact" method ignores ties, and its approximation then understates p.
        # The seed is passed by position, because SciPy 1.15 renamed that keyword.
        method = stats.PermutationMethod(_PERMUTATIONS, None, 0)
    test = stats.mannwhitneyu(ranks[len(first) :], ranks[: len(first)], method=method)
    return RankTest(float(test.pvalue), float(test.statistic / (len(first) * len(second))))


def holm(p_values: Sequence[float]) -> list[float]:
    """Return the p-values with Holm's correction, which limits the chance of any false finding among them all."""
    order = np.argsort(p_values)
    adjusted = np.empty(len(order))
    adjusted[order] = np.maximum.accumulate(np.asarray(p_values)[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1).tolist()


def runs_needed(tests: int) -> int:
    """Return the fewest runs of each algorithm with which one of this many tests can be significant.

    The best case is that every run of one algorithm beats every run of the other.
    """
    runs = 1
    while tests * 2 / math.comb(2 * runs, runs) >= SIGNIFICANCE:
        runs += 1
    return runs


def friedman(ranks: np.ndarray) -> float:
    """Return the p-value of Friedman's test, with the correction for ties. `ranks` are by [problem, algorithm]."""
    if not np.ptp(ranks):
        return 1.0
    if ranks.shape[1] == 2:  # it is then the sign test, which is exact
        wins = (ranks == 1).sum(axis=0)
        return float(stats.binomtest(int(wins[0]), int(wins.sum())).pvalue)
    return float(stats.friedmanchisquare(*ranks.T).pvalue)


def critical_difference(algorithms: int, problems: int) -> float:
    """Return the least difference of mean ranks that Nemenyi's test finds significant, as in Demsar (2006)."""
    critical_value = stats.studentized_range.ppf(1 - SIGNIFICANCE, algorithms, np.inf) / math.sqrt(2)
    return float(critical_value * math.sqrt(algorithms * (algorithms + 1) / (6 * problems)))
