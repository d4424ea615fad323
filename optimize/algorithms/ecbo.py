"""Enhanced colliding bodies optimization (Kaveh and Ilchi Ghazaan)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, parameter


@dataclass(eq=False)
class ECBO(Algorithm):
    """The better half of the bodies is stationary. The worse half moves, and collides with it in pairs.

    A body's mass is the inverse of its cost. The coefficient of restitution falls from 1 to 0 over the run.
    """

    population: int = parameter(40, 2, 5000)
    memory: float = parameter(0.1, 0, 0.5)
    """The size of the colliding memory, which keeps the best bodies so far, as a share of the population."""
    mutation: float = parameter(0.3, 0, 1)
    """`pro`, the probability that one variable of a body is replaced by a random value."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 20, 40, 80),
        "memory": (0.05, 0.1, 0.2, 0.4),
        "mutation": (0.15, 0.3, 0.5, 0.8),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._bodies, self._values = self.first_points(self.population), np.empty(0)
        self._memory_bodies, self._memory_values = self._bodies[:0], np.empty(0)
        # The ranks of the two bodies in each body's collision. In an odd population, the worst also hits the best.
        half = self.population // 2
        self._stationary = np.concatenate([np.arange(half), np.arange(self.population - half) % half])
        self._moving = np.concatenate([half + np.arange(half), np.arange(half, self.population)])

    def ask(self) -> np.ndarray:
        if not self.told:
            return self._bodies
        costs = _as_positive_costs(self._values)
        moving_mass_share = costs[self._stationary] / (costs[self._stationary] + costs[self._moving])
        restitution = 1 - self.progress
        # The velocity after the collision, as a multiple of the moving body's velocity before it.
        velocity_factors = (1 + restitution) * moving_mass_share  # (1 + e) m_moving / total mass
        velocity_factors[self.population // 2 :] -= restitution  # (m_moving - e m_stationary) / total mass
        stationary = self._bodies[self._stationary]
        velocities = stationary - self._bodies[self._moving]
        points = stationary + self.rng.uniform(-1, 1, stationary.shape) * velocity_factors[:, None] * velocities

        mutants = np.flatnonzero(self.rng.random(self.population) < self.mutation)
        variables = self.rng.integers(self.space.dimension, size=len(mutants))
        points[mutants, variables] = self.space.sample(self.rng, len(mutants))[np.arange(len(mutants)), variables]
        return self.space.clip(points)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        bodies, values = np.concatenate([points, self._memory_bodies]), np.concatenate([values, self._memory_values])
        order = values.argsort(kind="stable")[: self.population]
        self._bodies, self._values = bodies[order], values[order]
        # The memory keeps only distinct values, since copies of one design would soon fill it.
        distinct = np.flatnonzero(np.concatenate([[True], self._values[1:] > self._values[:-1]]))
        kept = distinct[: int(np.ceil(self.memory * self.population))]
        self._memory_bodies, self._memory_values = self._bodies[kept], self._values[kept]


def _as_positive_costs(ascending: np.ndarray) -> np.ndarray:
    """Return sorted values as they are, if positive. Otherwise shift them, so that the median is twice the best."""
    if ascending[0] > 0:
        return ascending
    excess = ascending - ascending[0]
    return excess + (excess[len(excess) // 2] or 1.0)
