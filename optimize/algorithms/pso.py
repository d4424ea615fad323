"""Particle swarm optimization (Kennedy and Eberhart), with an inertia that falls over the run."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, Space, parameter


class Swarm:
    """Particles that start at rest, and the best point that each has visited."""

    def __init__(self, space: Space, rng: np.random.Generator, points: np.ndarray, speed_limit: float) -> None:
        self.space, self.rng, self.points = space, rng, points
        self.max_speed = space.step(speed_limit)
        self.velocities = np.zeros_like(points)
        self.best_points, self.best_values = points.copy(), np.full(len(points), np.inf)

    def fly(self, leader: np.ndarray, inertia: float, own_pull: float, swarm_pull: float) -> np.ndarray:
        """Move the particles one step, and return their new points. `leader` is the swarm's best point."""
        r1, r2 = self.rng.random((2, *self.points.shape))
        velocities = (
            inertia * self.velocities
            + own_pull * r1 * (self.best_points - self.points)
            + swarm_pull * r2 * (leader - self.points)
        )
        self.velocities = np.minimum(np.maximum(velocities, -self.max_speed), self.max_speed)
        self.points = self.space.clip(self.points + self.velocities)
        return self.points

    def remember(self, points: np.ndarray, values: np.ndarray) -> None:
        """Update each particle's best point."""
        better = values < self.best_values
        self.best_points = np.where(better[:, None], points, self.best_points)
        self.best_values = np.minimum(values, self.best_values)


@dataclass(eq=False)
class ParticleSwarm(Algorithm):
    """Each particle is pulled toward the best point that it has visited, and toward the best point of the swarm."""

    population: int = parameter(30, 2, 5000)
    inertia: float = parameter(0.9, 0, 1.2)
    """w at the start of the run. It changes linearly to `final_inertia`."""
    final_inertia: float = parameter(0.4, 0, 1.2)
    own_pull: float = parameter(2.0, 0, 4)
    """c1, the pull toward the particle's best point."""
    swarm_pull: float = parameter(2.0, 0, 4)
    """c2, the pull toward the swarm's best point."""
    speed_limit: float = parameter(0.2, 0.001, 1)
    """The longest move, as a share of each variable's range."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 30, 60, 120),
        "inertia": (0.7, 0.9, 1.1),
        "final_inertia": (0.2, 0.4, 0.7),
        "own_pull": (1.0, 1.5, 2.0, 2.5),
        "swarm_pull": (1.0, 1.5, 2.0, 2.5),
        "speed_limit": (0.1, 0.2, 0.5),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._swarm = Swarm(self.space, self.rng, self.first_points(self.population), self.speed_limit)

    def ask(self) -> np.ndarray:
        swarm = self._swarm
        if not self.told:
            return swarm.points
        inertia = self.inertia + (self.final_inertia - self.inertia) * self.progress
        leader = swarm.best_points[swarm.best_values.argmin()]
        return swarm.fly(leader, inertia, self.own_pull, self.swarm_pull)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        self._swarm.remember(points, values)

    def cutoffs(self) -> np.ndarray:
        return self._swarm.best_values
