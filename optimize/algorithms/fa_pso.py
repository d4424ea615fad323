"""The firefly and particle swarm hybrid of Hoseini Vaez and Shahmoradi."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, parameter
from optimize.algorithms.firefly import sweep
from optimize.algorithms.pso import Swarm

PUBLISHED_EVALUATIONS = 30 * (1 + 200 * (3 + 30))
"""The paper's run: a population of 30, evaluated once and then in 200 cycles of 3 sweeps and 30 swarm steps."""


@dataclass(eq=False)
class FireflySwarm(Algorithm):
    """In each cycle the fireflies make a few sweeps, and then a new swarm searches around the best point so far.

    The parameters mean the same as in `Firefly` and `ParticleSwarm`.
    """

    population: int = parameter(30, 2, 2000)
    sweeps: int = parameter(3, 1, 1000)
    """The number of firefly sweeps in a cycle."""
    swarm_steps: int = parameter(30, 1, 10_000)
    """The number of the swarm's steps in a cycle."""
    attraction: float = parameter(1.0, 0, 1)
    absorption: float = parameter(1.0, 0, 100)
    randomness: float = parameter(0.2, 0, 1)
    randomness_decay: float = parameter(0.99, 0, 1)
    """The factor on the fireflies' randomness after each cycle."""
    inertia: float = parameter(0.7, 0, 1.2)
    own_pull: float = parameter(1.5, 0, 4)
    swarm_pull: float = parameter(1.5, 0, 4)
    speed_limit: float = parameter(0.5, 0.001, 1)

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 30, 60),
        "sweeps": (1, 3, 10),
        "swarm_steps": (15, 30, 60),
        "randomness": (0.1, 0.2, 0.5),
        "inertia": (0.4, 0.7, 0.9),
        "own_pull": (1.0, 1.5, 2.0),
        "swarm_pull": (1.0, 1.5, 2.0),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._fireflies, self._values = self.first_points(self.population), np.empty(0)
        self._best_point, self._best_value = self._fireflies[0], np.inf
        self._swarm: Swarm | None = None
        self._steps = 0

    def ask(self) -> np.ndarray:
        if not self.told:
            return self._fireflies
        cycle, step = divmod(self._steps, self.sweeps + self.swarm_steps)
        self._steps += 1
        if step < self.sweeps:
            self._swarm = None
            alpha = self.randomness * self.randomness_decay**cycle
            return sweep(self.space, self.rng, self._fireflies, self._values, self.attraction, self.absorption, alpha)
        if self._swarm is None:
            self._swarm = Swarm(self.space, self.rng, self.space.sample(self.rng, self.population), self.speed_limit)
        return self._swarm.fly(self._best_point, self.inertia, self.own_pull, self.swarm_pull)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        best = values.argmin()
        if values[best] < self._best_value:
            self._best_point, self._best_value = points[best].copy(), values[best]
        if self._swarm is None:
            self._fireflies, self._values = points, values
        else:
            self._swarm.remember(points, values)

    def cutoffs(self) -> np.ndarray | None:
        return None if self._swarm is None else self._swarm.best_values
