"""The ask/tell interface that every algorithm shares."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from numbers import Real
from typing import Any, ClassVar

import numpy as np

LARGEST_VALUE = 1e150
"""Larger values and NaN are replaced by this, so that an algorithm's sums and differences stay finite."""


class AlgorithmError(ValueError):
    """An algorithm's name, parameters or output are wrong. The message says how to correct them."""


def parameter(default: float, least: float, most: float) -> Any:
    """Declare a parameter of an algorithm, with its bounds. It must be a whole number if its default is an int."""
    return field(default=default, metadata={"bounds": (least, most)})


@dataclass(frozen=True, eq=False)
class Space:
    """The bounds of the variables. A point is a row of floats; in an `integer` space, the problem rounds it."""

    lower: np.ndarray
    """The lowest value of each variable."""
    upper: np.ndarray
    """The highest value of each variable."""
    integer: bool = False
    """Whether the variables are whole numbers."""
    blocks: tuple[tuple[int, ...], ...] = ()
    """Sets of variables that are best changed together, such as those of one section. Empty if there are none."""
    snap: Callable[[np.ndarray], np.ndarray] | None = None
    """A function that moves points to the valid points that the problem would evaluate in their place."""

    @property
    def dimension(self) -> int:
        """The number of variables."""
        return len(self.lower)

    @property
    def width(self) -> np.ndarray:
        """The range of each variable: its upper bound less its lower bound."""
        return self.upper - self.lower

    def sample(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """Return `count` uniformly random points. In an integer space, each whole value is equally likely."""
        shape = (count, self.dimension)
        if self.integer:
            return np.floor(self.lower + rng.random(shape) * (self.width + 1))
        return self.lower + rng.random(shape) * self.width

    def clip(self, points: np.ndarray) -> np.ndarray:
        """Return the points, with each variable moved within its bounds."""
        return np.minimum(np.maximum(points, self.lower), self.upper)

    def evaluated(self, points: np.ndarray) -> np.ndarray:
        """Return the points as the problem evaluates them: rounded and snapped, where the space does that."""
        points = np.rint(points) if self.integer else points
        return points if self.snap is None else self.snap(points)

    def step(self, share: float | np.ndarray) -> np.ndarray:
        """Return a share of each variable's range. In an integer space it is at least 1, so that it has an effect."""
        return np.maximum(share * self.width, float(self.integer))


@dataclass(eq=False)
class Algorithm(ABC):
    """A minimizer. The caller asks it for points, evaluates them, and tells it their values.

    A subclass is a dataclass whose fields are its parameters. It implements `ask` and `update`.
    """

    space: Space
    rng: np.random.Generator
    _: KW_ONLY
    evaluations: int = 10_000
    """The number of points that the caller plans to evaluate. Schedules, such as cooling, are spread over it."""
    start: np.ndarray | None = None
    """Good points to begin from, best first."""
    told: int = field(default=0, init=False)
    """The number of points that have been evaluated so far."""

    tuning: ClassVar[Mapping[str, tuple[float, ...]]] = {}
    """The values of each parameter that `rcopt tune` tries."""

    def __post_init__(self) -> None:
        for spec in fields(self):
            if "bounds" not in spec.metadata:
                continue
            value, (least, most) = getattr(self, spec.name), spec.metadata["bounds"]
            kind = int if isinstance(spec.default, int) else float
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            if not (is_number and least <= value <= most and kind(value) == value):
                wanted = "a whole number" if kind is int else "a number"
                raise AlgorithmError(f"{spec.name} is {value!r}. Give {wanted} from {least:g} to {most:g}.")
            setattr(self, spec.name, kind(value))

    @abstractmethod
    def ask(self) -> np.ndarray:
        """Return the next points to evaluate, one in each row."""

    @abstractmethod
    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        """Learn from the values of the points that `ask` last returned. Lower is better, and all values are finite."""

    def tell(self, points: np.ndarray, values: np.ndarray) -> None:
        """Report the values of the points that `ask` last returned."""
        self.told += len(points)
        self.update(points, np.maximum(np.fmin(values, LARGEST_VALUE), -LARGEST_VALUE))

    def cutoffs(self) -> np.ndarray | None:
        """Return a cutoff for each point of the last `ask`, or None if every exact value is needed.

        Any value above its cutoff has the same effect, so the caller can skip the rest of that point's analysis.
        """
        return None

    @property
    def progress(self) -> float:
        """The share of the planned evaluations that has been spent, from 0 to 1."""
        return min(1.0, self.told / self.evaluations)

    def first_points(self, count: int) -> np.ndarray:
        """Return a random population, with up to half of it replaced by the starting points."""
        points = self.space.sample(self.rng, count)
        if self.start is not None:
            known = self.start[: max(1, count // 2)]
            points[: len(known)] = self.space.clip(known)
        return points


def minimize(algorithm: Algorithm, function: Callable[[np.ndarray], np.ndarray]) -> tuple[np.ndarray, float]:
    """Run an algorithm for its planned evaluations, and return the best point and its value.

    `function` takes points, one in each row, and returns the value of each.
    """
    best_point, best_value = algorithm.space.lower, np.inf
    while algorithm.told < algorithm.evaluations:
        points = algorithm.ask()
        values = function(points)
        best = np.fmin(values, np.inf).argmin()  # NaN never wins
        if values[best] < best_value:
            best_point, best_value = points[best].copy(), float(values[best])
        algorithm.tell(points, values)
    return best_point, best_value
