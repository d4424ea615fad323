"""This project's particle swarm, as the minimizer that tunes ANFIS."""

from collections.abc import Callable

import numpy as np

from optimize.algorithms import AlgorithmChoice
from optimize.algorithms.base import Space, minimize

_PARAMETERS = {"population": 20, "inertia": 0.7, "final_inertia": 0.7, "own_pull": 1.5, "swarm_pull": 1.5}
_SEARCH_RADIUS = 0.15  # as a share of each variable's range


def particle_swarm(
    objective: Callable[[np.ndarray], np.ndarray],
    start: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    evaluations: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """Minimize `objective` by particle swarm, and return the best point. Pass this as `ANFISRegressor(minimizer=...)`.

    The swarm stays near `start`. With so many variables, particles spread over the whole range would not improve on it.
    """
    radius = _SEARCH_RADIUS * (upper - lower)
    space = Space(np.maximum(lower, start - radius), np.minimum(upper, start + radius))
    swarm = AlgorithmChoice("pso", _PARAMETERS).create(space, rng, evaluations, start[None])
    return minimize(swarm, objective)[0]
