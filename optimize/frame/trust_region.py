"""A trust region: the neighborhood of a good design in which the surrogate is searched.

It keeps its own trials, centers on the best of them, shrinks when the surrogate misleads, and counts the rounds
without progress. The adaptive search has one for each independent start, and then one for the joint search.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from optimize.frame.evaluation_cache import Trial, best_of
from optimize.frame.inner_search import Surrogate

# Radii are distances between designs, as `Learner` measures them.
_MIN_RADIUS, _FIRST_RADIUS, _MAX_RADIUS = 0.06, 0.12, 0.2
_MIN_GAIN = 0.001  # the relative gain that resets the stall count
_STALL_BEFORE_DETOUR = 2.0
_DETOUR_DISTANCE = 0.05  # at least, from the incumbent and from detours that led nowhere
_DETOUR_RADIUS = 0.08  # a wider region would lead straight back


def merit(trial: Trial) -> float:
    """Estimate a design's cost once its violation is removed. A near miss can be a better center than the incumbent."""
    return trial.cost * (1 if trial.passes else 1.001 + 0.5 * max(0.0, trial.worst - 1))


class TrustRegion:
    """Give it each round's trials with `add`, and then call `update`."""

    def __init__(self, candidates: np.ndarray) -> None:
        self.candidates = candidates
        """The best choices from its latest search of the surrogate, which are donors in the next."""
        self.radius = _FIRST_RADIUS
        self.stall = 0.0
        """The rounds since its last real gain. One that gains a little, or is misled, counts as part of a round."""
        self._trials: dict[Trial, None] = {}  # an ordered set
        self._centers_on_incumbent = False
        self._detour: Trial | None = None
        self._dead_ends: list[Trial] = []
        # Each holds the incumbent's cost and the best merit.
        self._after_last_round = self._after_last_gain = np.full(2, np.inf)

    def add(self, trials: Iterable[Trial]) -> None:
        """Count these trials among its own."""
        self._trials |= dict.fromkeys(trials)

    def admits(self, choices: np.ndarray) -> np.ndarray:
        """Return whether each design meets this region's extra constraints. A plain region has none."""
        return np.ones(len(choices), bool)

    def constrained(self, surrogate: Surrogate) -> Surrogate:
        """Return the surrogate with an output for each of this region's extra constraints."""
        return surrogate

    @property
    def finished_trials(self) -> list[Trial]:
        """Its trials whose pushovers finished, in order of merit."""
        return sorted((trial for trial in self._trials if trial.finished), key=merit)

    @property
    def center(self) -> Trial:
        """The design round which the next round searches."""
        if self._detour:
            return self._detour
        return best_of(self._trials) if self._centers_on_incumbent else self.finished_trials[0]

    @property
    def incumbent_cost(self) -> float:
        """The cost of its cheapest passing design, which is infinite until one passes."""
        return self.cost_to_beat(1)

    def cost_to_beat(self, rank: int) -> float:
        """Return the cost that a design must beat to take this rank, from 1, among the region's passing designs."""
        costs = sorted(trial.cost for trial in self._trials if trial.passes) or [np.inf]
        return costs[rank - 1] if len(costs) >= rank else 1.05 * costs[0]

    def diversify(self, distances_between: Callable[[Sequence[Trial], Sequence[Trial]], np.ndarray]) -> None:
        """After a long stall, make a detour: center on the best design that is far from where it has searched.

        A near miss of another family needs several rounds to become feasible, and its merit would never earn them.
        """
        if self.stall < _STALL_BEFORE_DETOUR:
            return
        trials = self.finished_trials
        distances = distances_between(trials, [best_of(self._trials), *self._dead_ends]).min(axis=1)
        distant = next(itertools.compress(trials, distances > _DETOUR_DISTANCE), None)
        if distant and distant is self._detour:  # it gained nothing: return for a round with what the network learned
            self._dead_ends.append(distant)
            distant = None
        self._detour = distant
        if self._detour:
            self.radius = _DETOUR_RADIUS

    def end_detour(self) -> None:
        """Return to the usual center."""
        self._detour = None

    def reset_progress(self) -> None:
        """Start the stall count again, after verification has rejected its incumbent or other regions have run."""
        self.end_detour()
        self.stall = 0.0
        self._after_last_round = self._after_last_gain = np.full(2, np.inf)

    def update(self, expected_passes: float) -> None:
        """Adjust the radius and the stall count after a round, in which this many designs were expected to pass."""
        current = np.array([self.incumbent_cost, merit(self.finished_trials[0])])
        gained = bool((current < self._after_last_round).any())
        if gained:
            growth, stall = 1.2, 0.3
        elif expected_passes > 1:  # the surrogate misled
            growth, stall = 0.7, 0.6
        else:  # the surrogate sees nothing better nearby
            growth, stall = 1.5, 1.0
        self.radius = float(np.clip(self.radius * growth, _MIN_RADIUS, _MAX_RADIUS))
        self.stall += stall
        if (current < (1 - _MIN_GAIN) * self._after_last_gain).any():
            self.stall, self._after_last_gain = 0.0, current
            self.end_detour()
        self._after_last_round = current
        # Without a gain the center alternates, so that a near miss which leads nowhere cannot hold the search.
        self._centers_on_incumbent = not gained and not self._centers_on_incumbent
