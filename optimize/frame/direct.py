"""The direct evaluator: no network, and a pushover only for a design that would set an incumbent."""

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.evaluation_cache import Ledger
from optimize.frame.screen import PENALTY

_BATCH = 4  # pushed together. Fixed, so that the number of workers cannot change the path
_FAILURE_EXCESS = 3.0


def direct_values(ledger: Ledger, choices: np.ndarray, cutoffs: np.ndarray | None, reserved: int = 0) -> np.ndarray:
    """Penalized costs. A design that could not be an incumbent is valued by its cost and code checks alone."""
    problem = ledger.problem
    costs, excesses = problem.check(choices)
    wanted = (excesses == 0) & (costs <= (np.inf if cutoffs is None else cutoffs))
    while ledger.room(reserved):
        waiting = np.flatnonzero(wanted & (costs < ledger.incumbent_cost) & ledger.is_new(choices))
        if not len(waiting):
            break
        ledger.push(choices[waiting[np.argsort(costs[waiting], kind="stable")[:_BATCH]]], "smooth", reserved)
    for row, key in enumerate(problem.keys(choices).tolist()):
        trial = ledger.trials.get(key)
        if trial is not None:
            costs[row] = trial.cost
        if trial is not None and not trial.passes:
            finished = trial.outcome.status == "ok"
            excesses[row] = np.maximum(trial.ratios - 1, 0).sum() + 0.01 if finished else _FAILURE_EXCESS
    # A design that fails the code was not pushed, and must not look better for it than the incumbent.
    floors = np.where(excesses > 0, np.maximum(costs, min(ledger.incumbent_cost, 2 * costs.max())), costs)
    return floors * (1 + PENALTY / len(problem.frame.groups) * excesses)


def direct_search(ledger: Ledger, algorithm: Algorithm, reserved: int) -> None:
    while algorithm.told < algorithm.evaluations and ledger.room(reserved):
        points = algorithm.ask()
        algorithm.tell(
            points, direct_values(ledger, ledger.problem.space.decode(points), algorithm.cutoffs(), reserved)
        )
