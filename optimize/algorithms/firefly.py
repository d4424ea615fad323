"""The firefly algorithm (Yang)."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, Space, parameter

_MAX_UNSCALED_VARIABLES = 5
"""With more variables than this, distances are scaled down. Otherwise the attraction would vanish."""


def sweep(
    space: Space,
    rng: np.random.Generator,
    points: np.ndarray,
    values: np.ndarray,
    attraction: float,
    absorption: float,
    randomness: float,
) -> np.ndarray:
    """Move each firefly toward every brighter one in turn, with a random step after each move. Return the new points.

    The distances are those before the sweep. So a firefly's moves add up to one weighted mean, and its random steps
    to one step with their total variance. The brightest firefly stays; any that tie with it only take a random step.
    """
    scaled = (points - points[0]) / np.where(space.width > 0, space.width, 1)
    squared_norms = (scaled * scaled).sum(axis=1)
    squared_distances = squared_norms[:, None] + squared_norms - 2 * scaled @ scaled.T
    squared_distances *= min(1, _MAX_UNSCALED_VARIABLES / space.dimension)
    is_brighter = values < values[:, None]  # [firefly, other firefly]
    beta = is_brighter * attraction * np.exp(-absorption * squared_distances)

    remaining = np.ones_like(beta)  # the share of each move that remains after the later moves
    remaining[:, :-1] = np.cumprod(1 - beta[:, :0:-1], axis=1)[:, ::-1]
    weights = beta * remaining
    moved = points + weights @ points - weights.sum(axis=1, keepdims=True) * points

    step_factors = np.sqrt(np.maximum(1, (is_brighter * remaining**2).sum(axis=1, keepdims=True)))
    step_factors[values.argmin()] = 0
    return space.clip(moved + step_factors * space.step(randomness) * (rng.random(points.shape) - 0.5))


@dataclass(eq=False)
class Firefly(Algorithm):
    """Each firefly moves toward the brighter ones, with the attraction beta0 exp(-gamma r^2) at the distance r."""

    population: int = parameter(30, 2, 2000)
    attraction: float = parameter(1.0, 0, 1)
    """beta0, the attraction at zero distance."""
    absorption: float = parameter(1.0, 0, 100)
    """gamma, with each variable's range as the unit of distance."""
    randomness: float = parameter(0.2, 0, 1)
    """alpha at the start, as a share of each variable's range."""
    fading: float = parameter(0.01, 1e-9, 1)
    """The share of the randomness that is left at the end."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 30, 60),
        "attraction": (0.2, 0.5, 1.0),
        "absorption": (0.1, 1.0, 10.0),
        "randomness": (0.1, 0.2, 0.5, 1.0),
        "fading": (0.01, 0.1, 0.5),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        self._points, self._values = self.first_points(self.population), np.empty(0)

    def ask(self) -> np.ndarray:
        if not self.told:
            return self._points
        randomness = self.randomness * self.fading**self.progress
        return sweep(self.space, self.rng, self._points, self._values, self.attraction, self.absorption, randomness)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        self._points, self._values = points, values
