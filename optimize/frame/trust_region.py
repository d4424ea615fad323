"""A trust region: the neighborhood of a good design in which the surrogate is searched.

It keeps its own trials, centers on the best of them, shrinks when the surrogate misleads, and counts the rounds
without progress. Each start of the adaptive search has one.
"""

from collections.abc import Iterable

import numpy as np

from optimize.frame.trial import Trial, best_of

# Radii are distances between designs, as `Learner` measures them.
_MIN_RADIUS, _FIRST_RADIUS, _MAX_RADIUS = 0.06, 0.12, 0.2
_MIN_GAIN = 0.0005  # a smaller relative gain counts as none


def merit(trial: Trial) -> float:
    """Estimate a design's cost once its violation is removed. A near miss can be a better center than the incumbent."""
    if trial.passes:
        return trial.cost
    return trial.cost * (1.001 + 0.5 * (max(1.0, trial.worst, *trial.outcome.softening.tolist()) - 1))


class TrustRegion:
    """Give it each round's trials with `add`, and then call `update`."""

    def __init__(self, candidates: np.ndarray) -> None:
        self.candidates = candidates
        """The best choices from its latest search of the surrogate, which are donors in the next."""
        self.radius = _FIRST_RADIUS
        self.stall = 0
        """The number of rounds since its last gain."""
        self.trials: list[Trial] = []
        """Those whose pushovers finished, in order of merit."""
        self._cost_after_gain = np.inf
        self._merit_after_gain = np.inf

    def add(self, trials: Iterable[Trial]) -> None:
        """Add these trials to the region, except those whose pushovers did not finish."""
        self.trials = sorted((trial for trial in dict.fromkeys([*self.trials, *trials]) if trial.finished), key=merit)

    @property
    def center(self) -> Trial:
        """The design at the center of the next round's search, usually that of the best merit.

        Without a gain it alternates with the incumbent, so that a near miss which leads nowhere cannot hold the search.
        """
        return best_of(self.trials) if self.stall % 2 else self.trials[0]

    def cost_to_beat(self, rank: int = 1) -> float:
        """Return the cost that a design must beat to take this rank, from 1, among the region's passing designs."""
        costs = sorted(trial.cost for trial in self.trials if trial.passes) or [np.inf]
        return costs[rank - 1] if len(costs) >= rank else 1.05 * costs[0]

    def update(self, was_misled: bool) -> None:
        """Adjust the radius and the stall count after a round."""
        cost, best_merit = self.cost_to_beat(), merit(self.trials[0])
        if cost < (1 - _MIN_GAIN) * self._cost_after_gain or best_merit < (1 - _MIN_GAIN) * self._merit_after_gain:
            growth, self.stall, self._cost_after_gain, self._merit_after_gain = 1.2, 0, cost, best_merit
        else:  # either the surrogate misled, or it sees nothing better nearby
            growth, self.stall = 0.7 if was_misled else 1.5, self.stall + 1
        self.radius = float(np.clip(self.radius * growth, _MIN_RADIUS, _MAX_RADIUS))
