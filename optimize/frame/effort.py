"""The levels of `--effort`, and what the agreement of independent starts says about a result."""

from typing import NamedTuple

import numpy as np

SEARCH_REVISION = 12
"""Raise it whenever the adaptive or the direct search changes, so that a study notices runs of different ones."""
_SAME_COST = 1e-9


class Effort(NamedTuple):
    starts: int
    """The number of independent starts."""
    patience: int
    """The number of rounds without a gain that ends a start."""
    budget_share: float
    """A factor on the default budget."""

    @property
    def under_motions(self) -> "Effort":
        """The effort of the search under ground motions that follows a search by pushover with this effort."""
        return self._replace(starts=max(1, self.starts // 2))


EFFORTS = {"quick": Effort(1, 3, 0.5), "normal": Effort(2, 5, 1.0), "thorough": Effort(8, 8, 3.0)}
DEFAULT_EFFORT = "normal"


class Confidence(NamedTuple):
    """Evidence on whether another seed or a larger budget would do better. `str` gives it in words."""

    starts_over: tuple[float, ...] = ()
    """For each independent start, the fraction by which it ended above the winner; infinite if it found no design."""
    budget_ended: bool = False
    """Whether the search ran out of budget before it converged."""

    @property
    def reached(self) -> int:
        """The number of starts that found the winner, or a design of equal cost, by themselves."""
        return sum(gap < _SAME_COST for gap in self.starts_over)

    def content(self) -> dict[str, object]:
        """Return its fields as they appear in result.json."""
        return {
            "starts": len(self.starts_over),
            "starts_reaching_winner": self.reached,
            "starts_over_winner": self.starts_over,
            "budget_ended": self.budget_ended,
        }

    def __str__(self) -> str:
        ending = "The budget ended the search." if self.budget_ended else "The search ended within its budget."
        if len(self.starts_over) < 2:
            return ending
        text = f"{self.reached} of {len(self.starts_over)} independent starts reached this design"
        if gaps := [gap for gap in self.starts_over if _SAME_COST <= gap < np.inf]:
            least, most = f"{min(gaps):.2%}", f"{max(gaps):.2%}"
            spread = least if least == most else f"{least} to {most}"
            text += f"; {len(gaps)} ended {spread} above it"
        return f"{text}. {ending}"
