"""The bat algorithm (Yang)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, parameter

_WALKED_VARIABLES = 3
"""How many variables a random walk changes, on average. In many dimensions, changing all of them rarely helps."""


@dataclass(eq=False)
class Bat(Algorithm):
    """Each bat either flies toward the best point, or makes a random walk around it.

    With each move that it accepts, a bat gets quieter and its pulse rate rises, so it flies more and walks less.
    """

    population: int = parameter(30, 2, 5000)
    frequency: float = parameter(2.0, 0, 10)
    """f_max. A random frequency up to this scales the pull toward the best point."""
    loudness: float = parameter(0.9, 0, 1)
    """A0, the probability that a bat accepts a better point, at first."""
    loudness_decay: float = parameter(0.95, 0, 1)
    """alpha, the factor on a bat's loudness after each accepted move."""
    pulse_rate: float = parameter(0.5, 0, 1)
    """r0, the probability that a bat flies rather than walks, after many moves."""
    pulse_growth: float = parameter(0.9, 0, 10)
    """gamma, which sets how fast a bat's pulse rate approaches r0."""
    walk: float = parameter(0.5, 0, 1)
    """The length of a random walk at full loudness, as a share of each variable's range."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 30, 60),
        "frequency": (0.5, 1.0, 2.0),
        "loudness": (0.5, 0.9, 1.0),
        "loudness_decay": (0.9, 0.95, 0.99),
        "pulse_rate": (0.2, 0.5, 0.8),
        "walk": (0.1, 0.25, 0.5, 1.0),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._points, self._values = self.first_points(self.population), np.full(self.population, np.inf)
        self._velocities = np.zeros_like(self._points)
        self._best_point, self._best_value = self._points[0], np.inf
        self._moves = np.zeros(self.population)
        self._accepts_better = np.ones(self.population, dtype=bool)

    def ask(self) -> np.ndarray:
        if not self.told:
            return self._points
        loudness = self.loudness * self.loudness_decay ** (self._moves - 1)
        pulse_rates = self.pulse_rate * (1 - np.exp(-self.pulse_growth * self._moves))
        frequency_draws, pulse_draws, loudness_draws, walk_draws = self.rng.random((4, self.population))
        self._accepts_better = loudness_draws < loudness

        # A bat that does not move would gain speed without limit, so it keeps only a random share of its velocity.
        pull = self.frequency * frequency_draws[:, None] * (self._best_point - self._points)
        self._velocities = self.rng.random(self._points.shape) * self._velocities + pull
        flights = self._points + self._velocities
        walks = self._random_walks(walk_draws**2 * self.walk * loudness.mean())
        flies = pulse_draws < pulse_rates
        return self.space.clip(np.where(flies[:, None], flights, walks))

    def _random_walks(self, range_shares: np.ndarray) -> np.ndarray:
        """Return a point near the best one for each bat. At least one variable changes, by up to its range share."""
        draws = self.rng.random(self._points.shape)
        changes = draws <= np.maximum(_WALKED_VARIABLES / self.space.dimension, draws.min(axis=1, keepdims=True))
        lengths = self.space.step(range_shares[:, None])
        return self._best_point + changes * lengths * self.rng.uniform(-1, 1, self._points.shape)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        moving = self._accepts_better & (values < self._values)
        self._points = np.where(moving[:, None], points, self._points)
        self._values = np.where(moving, values, self._values)
        self._moves += moving
        best = values.argmin()
        if values[best] < self._best_value:
            self._best_point, self._best_value = points[best].copy(), values[best]

    def cutoffs(self) -> np.ndarray:
        return np.where(self._accepts_better, self._values, self._best_value)
