"""One line of search: the designs that it has found itself, and how far it trusts the network."""

from collections.abc import Iterable

import numpy as np

from optimize.frame.ledger import Trial, leader_of

RADII = 0.06, 0.12, 0.2  # of the trust region: least, first and most
_MIN_GAIN = 0.001


def merit(trial: Trial) -> float:
    """Estimate the cost with its violation removed: a near miss can be a better start than the incumbent."""
    return trial.cost * (1 if trial.passes else 1.001 + 0.5 * max(0.0, trial.worst - 1))


class Line:
    def __init__(self, candidates: np.ndarray) -> None:
        self.candidates = candidates
        """The choices that its last search liked best."""
        self.radius, self.idle = RADII[1], 0.0
        self._trials: dict[Trial, None] = {}
        self._at_leader = False
        self._standing = self._bars = np.full(2, np.inf)

    def add(self, trials: Iterable[Trial]) -> None:
        self._trials |= dict.fromkeys(trials)

    @property
    def usable(self) -> list[Trial]:
        """Best merit first."""
        return sorted((trial for trial in self._trials if trial.outcome.status == "ok"), key=merit)

    @property
    def center(self) -> Trial:
        return leader_of(self._trials) if self._at_leader else self.usable[0]

    @property
    def incumbent_cost(self) -> float:
        return self.cost_at(1)

    def cost_at(self, rank: int) -> float:
        """What a design must beat to take this place among those that pass, which are counted from 1."""
        costs = sorted(trial.cost for trial in self._trials if trial.passes) or [np.inf]
        return costs[rank - 1] if len(costs) >= rank else 1.05 * costs[0]

    def reopen(self) -> None:
        """Forget how far it had come, after verification has set it back."""
        self.idle, self._standing, self._bars = 0.0, np.full(2, np.inf), np.full(2, np.inf)

    def take_stock(self, expected: float) -> None:
        """After a round, in which this many of its designs were expected to pass."""
        standing = np.array([self.incumbent_cost, merit(self.usable[0])])
        gained = bool((standing < self._standing).any())
        misled = not gained and expected > 1
        self.radius = float(np.clip(self.radius * (1.2 if gained else 0.7 if misled else 1.5), RADII[0], RADII[2]))
        self.idle += 0.3 if gained else 0.6 if misled else 1
        if (standing < (1 - _MIN_GAIN) * self._bars).any():
            self.idle, self._bars = 0, standing
        self._standing = standing
        self._at_leader = not gained and not self._at_leader  # a near miss that leads nowhere must not hold the search
