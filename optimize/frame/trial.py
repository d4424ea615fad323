"""A design that a search has analyzed, with what is known of it so far."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.pushover.response import Outcome
from frames.nonlinear.solver import COMPILED, OPENSEES


@dataclass(eq=False)
class Trial:
    """A design that passes the code checks, with the results of its pushovers and of any time histories."""

    choice: np.ndarray
    cost: float
    """The objective, with the cost of repairs if it counts them."""
    outcome: Outcome
    """The outcome of its first pushover, from which the network learns."""
    ratios: np.ndarray
    """[check, story]: demand over limit in that pushover."""
    worst_ratio: float
    """The largest of those and of `user_ratios`. It is infinite if the pushover did not finish."""
    passes_pushover: bool
    """Whether it passes the pushover. This is provisional until it is verified."""
    is_doubtful: bool
    """Whether it is too close to a limit to judge without a fine pushover. Until it has one, it does not pass."""
    user_ratios: np.ndarray = field(default_factory=lambda: np.empty(0))
    """The ratios of the user's constraints, in its first pushover."""
    fine: dict[str, Outcome] = field(default_factory=dict)
    """The outcomes of its fine pushovers in this search, by solver."""
    predicted_drifts: np.ndarray | None = None
    """[level, story]: what the network predicted before the pushover."""
    survives: bool | None = True
    """Whether it passes the ground motions, provisionally, or None until they have been run. True if there are none."""
    demands: np.ndarray = field(default_factory=lambda: np.empty(0))
    """Its ratios under the motions, as far as they have been run, and otherwise as predicted."""
    worst_demand: float = 0.0
    """The largest of `demands`."""
    confirmation: Confirmation | None = None
    """OpenSees' verdict on its time histories, if it has one."""

    @property
    def passes(self) -> bool:
        """Whether it passes the pushover and the motions. This is provisional until it is verified."""
        return self.passes_pushover and bool(self.survives)

    @property
    def is_expected_to_pass(self) -> bool:
        """Whether it passes, or passes the pushover and is predicted to survive motions that have not been run."""
        return self.passes or (self.passes_pushover and self.survives is None and self.worst_demand <= 1)

    @property
    def worst(self) -> float:
        """Its largest ratio in the pushover and under the motions."""
        return max(self.worst_ratio, self.worst_demand)

    @property
    def finished(self) -> bool:
        """Whether its first pushover reached the end, so that its ratios are known."""
        return self.outcome.status == "ok"

    @property
    def verified(self) -> Outcome | None:
        """The outcome of its fine pushover in OpenSees, if it has had one."""
        return self.fine.get(OPENSEES)

    @property
    def latest(self) -> Outcome:
        """The outcome of its most exact pushover."""
        return self.verified or self.fine.get(COMPILED) or self.outcome


def best_of(trials: Iterable[Trial]) -> Trial:
    """Return the cheapest trial that passes, or else the one that comes closest."""
    return min(trials, key=lambda trial: (0, trial.cost) if trial.passes else (1, trial.worst))
