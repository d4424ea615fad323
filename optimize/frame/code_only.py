"""Searches that use the code checks alone, with no pushover and no surrogate.

Every evaluator begins here: if no design passes the code checks, there is nothing to push. The cheapest one that does
is where the adaptive search and the sampling of training sets start.
"""

from collections.abc import Callable, Sequence

import numpy as np

from optimize.algorithms.anneal import Annealing
from optimize.frame.inner_search import PENALTY, Candidates, inner_search
from optimize.frame.problem import Problem

_EVALUATIONS_PER_GROUP = 4000
_PENALTY_FACTORS = 1.0, 10.0, 1000.0
_MAX_ATTEMPTS = 4  # annealing can end among sections that have no room for more bars


def anneal_until_code_passes(
    anneal: Callable[[np.ndarray | None, float], Candidates], penalty_factors: Sequence[float]
) -> Candidates:
    """Anneal with ever higher penalties until some designs pass the code checks. Return those, or else the closest.

    `anneal` takes the choices that the previous run found (None at first), and the penalty.
    """
    previous_choices = None
    for factor in penalty_factors:
        candidates = anneal(previous_choices, PENALTY * factor)
        if (candidates.code_excesses == 0).any():
            return candidates.passing_code()
        previous_choices = candidates.choices
    return candidates.where(slice(1))


def code_optimum(problem: Problem, rng: np.random.Generator) -> Candidates:
    """Return the cheapest designs found that pass the code checks, or else the one that came closest."""
    evaluations = _EVALUATIONS_PER_GROUP * len(problem.frame.groups)

    def anneal(previous_choices: np.ndarray | None, penalty: float) -> Candidates:
        start = None if previous_choices is None else problem.space.encode(previous_choices[:64])
        annealing = Annealing(problem.space.box, rng, evaluations=evaluations, start=start)
        return inner_search(problem, annealing, penalty=penalty)

    attempts = []
    for _ in range(_MAX_ATTEMPTS):
        attempts.append(anneal_until_code_passes(anneal, _PENALTY_FACTORS))
        if attempts[-1].code_excesses[0] == 0:
            break
    return min(attempts, key=lambda found: found.code_excesses[0])


def random_walk(
    problem: Problem, starts: np.ndarray, ceilings: np.ndarray, steps: int, rng: np.random.Generator
) -> np.ndarray:
    """Walk at random from each choice in `starts`, and return the choices at which the walks end.

    A walk keeps to designs that pass the code checks and cost no more than its entry in `ceilings`.
    """
    space = problem.space
    walk = Annealing(space.box, rng, start=space.encode(starts), population=len(starts), crossover=0, culling=0)
    choices = starts.copy()
    for _ in range(steps + 1):
        points = walk.ask()
        proposed = space.decode(points)
        costs, excesses = problem.check(proposed)
        allowed = (excesses == 0) & (costs <= ceilings)
        choices[allowed] = proposed[allowed]
        # Chains whose value is 0 accept every move to a 0, and none to a 1.
        walk.tell(points, np.where(allowed | (walk.told == 0), 0.0, 1.0))
    return choices
