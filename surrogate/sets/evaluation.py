"""One pushover as it is kept."""

from typing import NamedTuple, Protocol

from frames.model.frame import Design
from frames.nonlinear.pushover.response import Outcome


class Evaluation(NamedTuple):
    design: Design
    kind: str
    """smooth, coarse or fine."""
    outcome: Outcome


class Store(Protocol):
    """Where a search keeps its pushovers, and finds them again when it is resumed."""

    def find(self, design: Design, kind: str) -> Outcome | None: ...

    def add(self, evaluation: Evaluation) -> None: ...
