"""How hard a search tries, and how sure it can be of its result."""

from typing import NamedTuple

import numpy as np

SEARCH_REVISION = 9
"""It rises whenever the adaptive search changes, so that a study can tell runs that are not alike."""


class Effort(NamedTuple):
    starts: int
    patience: float
    """The rounds without a gain that end the search."""
    budget_share: float
    """The share of the usual budget."""


EFFORTS = {"quick": Effort(1, 3, 0.5), "normal": Effort(4, 8, 1.0), "thorough": Effort(8, 20, 3.0)}
DEFAULT_EFFORT = "normal"


class Confidence(NamedTuple):
    starts_over: tuple[float, ...] = ()
    """By what share of the winner each independent start ended above it; infinite if it found no design."""
    budget_ended: bool = False

    @property
    def reached(self) -> int:
        """The starts that found the winner, or its equal, by themselves."""
        return sum(over < 1e-9 for over in self.starts_over)

    def content(self) -> dict[str, object]:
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
        others = sorted(over for over in self.starts_over if 1e-9 <= over < np.inf)
        spread = " to ".join(dict.fromkeys(f"{over:.2%}" for over in others[:1] + others[-1:]))
        sentence = f"{self.reached} of {len(self.starts_over)} independent starts reached this design"
        sentence += f"; {len(others)} ended {spread} above it." if others else "."
        return f"{sentence}{' It came from their joint search.' * (not self.reached)} {ending}"
