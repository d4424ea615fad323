"""One line of search: the designs that it has found itself, and how far it trusts the network."""

import itertools
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from optimize.frame.evaluation_cache import Trial, leader_of
from optimize.frame.screen import Guide

RADII = 0.06, 0.12, 0.2  # of the trust region: least, first and most
_MIN_GAIN = 0.001
_DETOUR_IDLE = 2.0  # the patience that a line uses up before it looks elsewhere
_DETOUR_APART = 0.05  # from the incumbent, and from detours that led nowhere
_DETOUR_RADIUS = 0.08  # a wider region would lead straight back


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
        self._detour: Trial | None = None
        self._dead_ends: list[Trial] = []
        self._standing = self._bars = np.full(2, np.inf)

    def add(self, trials: Iterable[Trial]) -> None:
        self._trials |= dict.fromkeys(trials)

    def admits(self, choices: np.ndarray) -> np.ndarray:
        """[design]: whether it lies where this line may search."""
        return np.ones(len(choices), bool)

    def confined(self, guide: Guide) -> Guide:
        """Give the guide with any limits of this line's own."""
        return guide

    @property
    def usable(self) -> list[Trial]:
        """Best merit first."""
        return sorted((trial for trial in self._trials if trial.outcome.status == "ok"), key=merit)

    @property
    def center(self) -> Trial:
        return self._detour or (leader_of(self._trials) if self._at_leader else self.usable[0])

    @property
    def incumbent_cost(self) -> float:
        return self.cost_at(1)

    def cost_at(self, rank: int) -> float:
        """What a design must beat to take this place among those that pass, which are counted from 1."""
        costs = sorted(trial.cost for trial in self._trials if trial.passes) or [np.inf]
        return costs[rank - 1] if len(costs) >= rank else 1.05 * costs[0]

    def make_detour(self, apart: Callable[[Sequence[Trial], Sequence[Trial]], np.ndarray]) -> None:
        """If it has long stalled, center on the best design that lies away from where it has searched.

        A near miss of another family takes several rounds to mend, and till then its merit is worse than the leader's.
        """
        if self.idle < _DETOUR_IDLE:
            return
        usable = self.usable
        distances = apart(usable, [leader_of(self._trials), *self._dead_ends]).min(axis=1)
        elsewhere = next(itertools.compress(usable, distances > _DETOUR_APART), None)
        if elsewhere and elsewhere is self._detour:  # back for a round, with what the network has learned there
            self._dead_ends.append(elsewhere)
            elsewhere = None
        self._detour = elsewhere
        if self._detour:
            self.radius = _DETOUR_RADIUS

    def end_detour(self) -> None:
        self._detour = None

    def reopen(self) -> None:
        """Forget how far it had come, after verification has set it back or other lines have gone on."""
        self.end_detour()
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
            self.end_detour()
        self._standing = standing
        self._at_leader = not gained and not self._at_leader  # a near miss that leads nowhere must not hold the search
