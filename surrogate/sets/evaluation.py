"""A design with the outcome of its pushover, and the interface of a store of them."""

from typing import NamedTuple, Protocol

from frames.model.frame import Design
from frames.nonlinear.pushover.response import Outcome


class Evaluation(NamedTuple):
    """One pushover of one design."""

    design: Design
    kind: str
    """The kind of pushover: "smooth", "coarse" or "fine"."""
    outcome: Outcome


class Store(Protocol):
    """Where a search keeps its pushovers, and finds them again when it is resumed."""

    def find(self, design: Design, kind: str, solver: str) -> Outcome | None:
        """Return the stored outcome of this kind of pushover of the design by this solver, if there is one."""

    def add(self, evaluation: Evaluation) -> None:
        """Store a finished pushover."""
