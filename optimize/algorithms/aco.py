"""Rank-based ant colony optimization, with a floor under the pheromone."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, parameter

_MAX_PATHS = 32
"""A continuous variable, or one with more values than this, is divided into this many equal cells."""


@dataclass(eq=False)
class AntColony(Algorithm):
    """Each ant picks a path for each variable, with a probability proportional to pheromone^alpha x visibility^beta.

    A path is one value of the variable, or one cell of its range. A path has no cost by itself, so its visibility
    comes from the best point that has used it.
    """

    population: int = parameter(30, 2, 5000)
    pheromone_weight: float = parameter(1.0, 0, 5)
    """alpha."""
    visibility_weight: float = parameter(0.4, 0, 5)
    """beta."""
    evaporation: float = parameter(0.1, 0.001, 1)
    """rho, the share of the pheromone that is replaced at each step."""
    ranked: float = parameter(0.2, 0, 1)
    """The share of the ants that lay pheromone, in addition to the best ant so far."""
    exploration: float = parameter(1.5, 0.01, 100)
    """Roughly how many variables of an ant leave the trail after the colony has converged. It sets the floor."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (10, 30, 60),
        "pheromone_weight": (0.8, 1.0, 1.2),
        "visibility_weight": (0.0, 0.4, 1.0, 2.0),
        "evaporation": (0.03, 0.1, 0.3),
        "ranked": (0.1, 0.2, 0.4),
        "exploration": (0.5, 1.5, 3.0),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        space = self.space
        if space.integer:  # a cell reaches half a step past its values
            span, self._origin = space.width + 1, space.lower - 0.5
            self._path_counts = np.minimum(span, _MAX_PATHS).astype(int)
        else:
            span, self._origin = space.width, space.lower
            self._path_counts = np.full(space.dimension, _MAX_PATHS)
        self._cell_widths = np.where(span > 0, span / self._path_counts, 1.0)
        self._variables, self._paths = np.arange(space.dimension), np.arange(self._path_counts.max())
        self._best_paths, self._best_value = np.zeros(space.dimension, dtype=int), np.inf
        # These are by [variable, path]. A path's position is where in its cell its lowest value was found.
        self._exists = self._paths < self._path_counts[:, None]
        self._pheromone = self._exists / self._path_counts[:, None]
        self._lowest_values = np.full(self._exists.shape, np.inf)
        self._positions = self._origin[:, None] + (self._paths + 0.5) * self._cell_widths[:, None]

    def ask(self) -> np.ndarray:
        if not self.told:
            return self.first_points(self.population)
        weights = (self._pheromone + self._pheromone_floor()) ** self.pheromone_weight * self._visibility()
        path_draws, offset_draws = self.rng.random((2, self.population, self.space.dimension))
        paths = np.minimum(_roulette(weights * self._exists, path_draws), self._path_counts - 1)
        # In a cell that holds several values, an ant lands near the path's position, and nearer as the run goes on.
        least_step = float(self.space.integer)
        scatter = np.where(self._cell_widths > least_step, self._cell_widths * (1 - self.progress) + least_step, 0)
        return self.space.clip(self._positions[self._variables, paths] + scatter * (2 * offset_draws - 1) ** 3)

    def _pheromone_floor(self) -> np.ndarray:
        """Half of the floor is spread over all of a variable's paths, and half over the two beside the best path."""
        beside_best = np.abs(self._paths - self._best_paths[:, None]) == 1
        return self.exploration / self.space.dimension * (0.5 / self._path_counts[:, None] + 0.25 * beside_best)

    def _visibility(self) -> np.ndarray:
        """Return (1 / cost)^beta. Costs are rescaled so that the best is 1, and the median or an untried path is 2."""
        excess = self._lowest_values - self._best_value
        tried = np.isfinite(excess)
        worse = np.sort(excess[tried & (excess > 0)])
        median = worse[len(worse) // 2] if len(worse) else 1.0
        excess = np.minimum(np.where(tried, excess, median), 100 * median)
        return (median / (median + excess)) ** self.visibility_weight

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        order = values.argsort(kind="stable")
        points, values = self.space.evaluated(points[order]), values[order]
        paths = np.clip(((points - self._origin) / self._cell_widths).astype(int), 0, self._path_counts - 1)
        if values[0] < self._best_value:
            self._best_paths, self._best_value = paths[0], values[0]
        self._record_lowest_values(paths, points, values)

        ranked = round(self.ranked * len(points))
        deposits = np.arange(ranked + 1, 0, -1) / ((ranked + 1) * (ranked + 2) / 2)  # by rank; they add up to 1
        self._pheromone *= 1 - self.evaporation
        trails = np.vstack([self._best_paths, paths[:ranked]])
        np.add.at(self._pheromone, (self._variables, trails), self.evaporation * deposits[:, None])

    def _record_lowest_values(self, paths: np.ndarray, points: np.ndarray, values: np.ndarray) -> None:
        """Update each path's lowest value and position. The ants are sorted, so the first on a path is its best."""
        visited, first = np.unique(paths + self._variables * len(self._paths), return_index=True)
        lowest = values[first // self.space.dimension]
        better = lowest < self._lowest_values.flat[visited]
        self._lowest_values.flat[visited[better]] = lowest[better]
        self._positions.flat[visited[better]] = points.flat[first[better]]


def _roulette(weights: np.ndarray, draws: np.ndarray) -> np.ndarray:
    """Pick a path for each uniform draw by [ant, variable], in proportion to the weights by [variable, path]."""
    variables, totals = np.arange(len(weights)), np.cumsum(weights, axis=1)
    # Adding each variable's number to its cumulative probabilities lets one sorted search serve all variables.
    boundaries = (totals / totals[:, -1:] + variables[:, None]).ravel()
    return boundaries.searchsorted(draws + variables, side="right") - variables * weights.shape[1]
