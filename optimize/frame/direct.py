"""The direct evaluator: the algorithm minimizes a fixed function of the design, with no surrogate and no head start.

A design that passes has its objective as its value. Any other ranks behind all that pass, by how far it fails, as in
Deb's (2000) rules. So the least value is always that of the best design that passes.
"""

from typing import NamedTuple

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.trial import Trial

FAILING = 1e20
"""The least value of a design that fails."""


def _failing_value(trial: Trial) -> float:
    """Return 1 to 2 times `FAILING`, rising with the pushover's excess; 2 times if the pushover did not finish."""
    excess = float(np.maximum(np.append(trial.ratios, trial.user_ratios) - 1, 0).sum())
    return FAILING * (2 - 1 / (1 + excess) if trial.finished and not np.isnan(excess) else 2)


class DirectRun(NamedTuple):
    """What a run of the algorithm leaves, besides the trials in the cache."""

    least_failing: np.ndarray
    """The choice that came closest to passing the code checks."""
    evaluated: int
    found: list[tuple[int, Trial]]
    """Each trial that passed, with the number of evaluations up to its own."""


class _DirectObjective:
    """The function that the algorithm minimizes. No design is analyzed twice."""

    def __init__(self, cache: EvaluationCache, reserved: int) -> None:
        self._cache, self._reserved = cache, reserved
        self._values: dict[int, float] = {}  # of the designs that were pushed, by their keys
        self.run = DirectRun(cache.problem.space.decode(cache.problem.space.box.upper[None])[0], 0, [])
        self._least_excess = np.inf

    def values(self, choices: np.ndarray, cutoffs: np.ndarray | None) -> np.ndarray:
        """Return the values. A design that costs more than its cutoff is not pushed, and has its cost instead."""
        cache, (least_failing, evaluated, found) = self._cache, self.run
        costs, excesses = cache.problem.check(choices)
        values = np.where(excesses == 0, costs, FAILING * (2 + excesses))
        rows = np.flatnonzero((excesses == 0) & (costs <= (np.inf if cutoffs is None else cutoffs))).tolist()
        keys = cache.problem.keys(choices).tolist() if rows else []
        if new := [row for row in rows if keys[row] not in self._values]:
            self._push(choices[new])
        for row in rows:
            if keys[row] not in self._values and (trial := cache.trials.get(keys[row])):
                self._values[keys[row]] = trial.cost if trial.passes else _failing_value(trial)
                found += [(evaluated + row + 1, trial)] if trial.passes else []
            values[row] = self._values.get(keys[row], 2 * FAILING)  # no value means that the budget has run out
        if excesses.min() < self._least_excess:
            self._least_excess, least_failing = excesses.min(), choices[excesses.argmin()]
        self.run = DirectRun(least_failing, evaluated + len(choices), found)
        return values

    def _push(self, choices: np.ndarray) -> None:
        cache = self._cache
        cache.push(choices, self._reserved, np.inf)
        if doubtful := [trial.choice for trial in dict.fromkeys(cache.trials_of(choices)) if trial.is_doubtful]:
            cache.push_in_full(np.array(doubtful), cache.solver, self._reserved)


def direct_search(cache: EvaluationCache, algorithm: Algorithm, reserved: int) -> DirectRun:
    """Run the algorithm for exactly its evaluations, or until only `reserved` designs of the budget are left."""
    function = _DirectObjective(cache, reserved)
    while (left := algorithm.evaluations - function.run.evaluated) > 0 and cache.designs_left(reserved):
        points, cutoffs = algorithm.ask(), algorithm.cutoffs()
        values = function.values(cache.problem.space.decode(points[:left]), None if cutoffs is None else cutoffs[:left])
        if len(points) <= left:
            algorithm.tell(points, values)
    return function.run
