"""Simulated annealing with several chains, which run side by side and exchange their results."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from optimize.algorithms.base import Algorithm, parameter
from optimize.algorithms.chains import Chains, propose_all


@dataclass(eq=False)
class Annealing(Algorithm):
    """A move changes a few blocks of variables, mostly adjacent ones, or copies some blocks from another chain.

    The moves and the Metropolis test are compiled, in `chains`.
    """

    population: int = parameter(2, 1, 100_000)
    """The number of chains."""
    hot: float = parameter(0.1, 1e-9, 1e6)
    """The first temperature, as a share of a chain's value divided by the number of blocks."""
    cold: float = parameter(0.01, 1e-9, 1e6)
    """The last temperature, in the same terms. The temperature falls geometrically."""
    crossover: float = parameter(0.05, 0, 1)
    """The share of moves that copy from another chain."""
    culling: float = parameter(0.2, 0, 1)
    """The probability that, after each twentieth of the run, a chain restarts from a random one, if that is better."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {
        "population": (1, 2, 8),
        "hot": (0.03, 0.1, 0.3),
        "cold": (0.003, 0.01, 0.03),
        "crossover": (0.0, 0.05, 0.2),
        "culling": (0.0, 0.2, 0.6),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        space, points = self.space, self.first_points(self.population)
        if self.start is not None and len(self.start):
            points = space.clip(self.start[np.arange(self.population) % len(self.start)])
        blocks = space.blocks or tuple((variable,) for variable in range(space.dimension))
        longest = max(map(len, blocks))
        self.chains = Chains(
            points=np.array(points, float),
            values=np.full(self.population, np.inf),
            lower=np.array(space.lower, float),
            upper=np.array(space.upper, float),
            blocks=np.array([list(block) + [-1] * (longest - len(block)) for block in blocks]),
            state=np.array([self.rng.integers(2**63)], np.uint64),
            culls=np.zeros(1, np.int64),
            integer=bool(space.integer),
            hot=self.hot,
            cold=self.cold,
            crossover=self.crossover,
            culling=self.culling,
        )
        self._thresholds = np.full(self.population, np.inf)

    def ask(self) -> np.ndarray:
        points = self.chains.points.copy()
        if self.told:
            propose_all(self.chains, self.progress, points, self._thresholds)
        return self.space.snap(points) if self.space.snap else points

    def cutoffs(self) -> np.ndarray:
        """Return the Metropolis thresholds. They are drawn in advance, so most moves can be rejected on cost alone."""
        return self._thresholds

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        accepted = values <= self._thresholds
        np.copyto(self.chains.points, points, where=accepted[:, None])
        np.copyto(self.chains.values, values, where=accepted)
