"""The direct evaluator: the algorithm sees real pushovers, with no surrogate.

To save pushovers, a design is pushed only if it passes the code checks and is cheaper than the incumbent. Any other
design is valued by its cost and its code checks alone.
"""

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.evaluation_cache import PUSHOVERS_PER_UNIT, EvaluationCache
from optimize.frame.inner_search import PENALTY

_BATCH = 4  # in units of the budget. It is fixed, so that the number of workers cannot change the result
_FAILURE_EXCESS = 0.01  # added to the excess of any design that fails its pushover
_UNFINISHED_EXCESS = 3.0


def _penalized_costs(
    cache: EvaluationCache, choices: np.ndarray, cutoffs: np.ndarray | None, reserved: int
) -> np.ndarray:
    problem = cache.problem
    costs, excesses = problem.check(choices)
    is_eligible = (excesses == 0) & (costs <= (np.inf if cutoffs is None else cutoffs))
    while cache.designs_left(reserved):
        waiting = np.flatnonzero(is_eligible & (costs < cache.incumbent_cost) & cache.is_new(choices))
        if not len(waiting):
            break
        cheapest = waiting[np.argsort(costs[waiting], kind="stable")[: _BATCH * PUSHOVERS_PER_UNIT[cache.solver]]]
        cache.push(choices[cheapest], reserved)
    for row, trial in enumerate(cache.look_up(choices)):
        if trial is None:
            continue
        costs[row] = trial.cost
        if not trial.finished:
            excesses[row] = _UNFINISHED_EXCESS
        elif not trial.passes:
            excesses[row] = np.maximum(np.append(trial.ratios, trial.demands) - 1, 0).sum() + _FAILURE_EXCESS
    # However cheap a failing design is, it must not look better than the incumbent.
    least_failing_cost = min(cache.incumbent_cost, 2 * costs.max())
    costs = np.where(excesses > 0, np.maximum(costs, least_failing_cost), costs)
    return costs * (1 + PENALTY / len(problem.frame.groups) * excesses)


def direct_search(cache: EvaluationCache, algorithm: Algorithm, reserved: int) -> None:
    """Run the algorithm until its evaluations are spent, or only `reserved` designs of the budget are left."""
    while algorithm.told < algorithm.evaluations and cache.designs_left(reserved):
        points = algorithm.ask()
        choices = cache.problem.space.decode(points)
        algorithm.tell(points, _penalized_costs(cache, choices, algorithm.cutoffs(), reserved))
