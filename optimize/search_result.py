"""The result of a search for a frame's cheapest design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from frames.display import Rows, Summarized
from frames.model.frame import Design
from frames.nonlinear.history.confirmation import Confirmation
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.verdict import Verdict
from optimize.frame.effort import Confidence
from optimize.frame.evaluation_cache import PUSHOVERS_PER_UNIT, Step
from optimize.frame_changes import Advice
from optimize.proof.proof import Proof
from optimize.search_settings import SearchSettings
from surrogate.sets.evaluation import Evaluation


class Alternative(NamedTuple):
    """A design that passed the code checks and the fine pushover."""

    design: Design
    cost: float
    carbon_kg: float
    worst_ratio: float
    """The worst ratio of the performance checks."""
    lifetime_cost: float | None
    objective: float
    """The value that the search minimized."""


@dataclass(frozen=True, eq=False, repr=False)
class SearchResult(Summarized):
    """The best design of a search, its verdict, and the work that it took. Look at `feasible` first."""

    settings: SearchSettings
    """The settings of the search."""
    verdict: Verdict
    """Every check of the best design, or of the closest one if none passes."""
    alternatives: tuple[Alternative, ...]
    """The winner, and by pushover only up to four more. Each has a `design`, `cost`, `carbon_kg` and `worst_ratio`."""
    pushovers: int
    """The number of OpenSees runs, including verification and any time histories."""
    seconds: float
    """The wall-clock time of the search."""
    history: tuple[Step, ...]
    """For each new best design, the `pushovers` of both solvers so far and its objective, `cost`."""
    parity: np.ndarray
    """[design, level, 2]: the largest story drift as the network predicted it, and as the pushover then found it."""
    evaluations: tuple[Evaluation, ...]
    """Each pushover of the search: its `design`, its `kind` ("smooth", "coarse" or "fine") and its `outcome`."""
    proof: Proof | None = None
    """With `prove`, whether the design is the `exact` optimum, and a `lower_bound` on the objective."""
    notes: tuple[str, ...] = ()
    """Remarks on the search, such as that it stopped at its budget."""
    confidence: Confidence = field(default_factory=Confidence)
    """How many independent starts reached the winner, and whether the budget ended the search. Print it to read it."""
    advice: tuple[Advice, ...] = ()
    """Suggested changes to the frame, which cure a failure or may cost less. Each has a `sentence` and a `frame`."""
    compiled_pushovers: int = 0
    """The number of the compiled solver's runs, including any time histories."""
    by_pushover: Alternative | None = None
    """In a search under ground motions, the best design by pushover alone."""
    time_histories: Mapping[str, int] = field(default_factory=dict)
    """How many of each solver's runs were time histories."""
    evaluated: int = 0
    """How many designs the algorithm tried, repeats included."""
    history_by_evaluations: tuple[Step, ...] = ()
    """With the direct evaluator, `history` with the designs tried so far in place of the pushovers."""

    @property
    def confirmation(self) -> Confirmation | None:
        """What the ground motions showed of the design: whether it is `confirmed`, and its `responses` by level."""
        return self.verdict.confirmation

    @property
    def feasible(self) -> bool:
        """Whether a design was found that passes every check. If not, `design` is the closest one, and fails."""
        return bool(self.alternatives) and self.verdict.feasible

    @property
    def design(self) -> Design:
        """The best design: a section for each group, with its hoops and side bars."""
        return self.verdict.design

    @property
    def cost(self) -> float:
        """The design's construction cost, in the frame's currency."""
        return self.verdict.cost

    @property
    def objective(self) -> float | None:
        """The value that the search minimized, or None if no design passes."""
        return self.alternatives[0].objective if self.feasible else None

    @property
    def carbon_kg(self) -> float:
        """The design's embodied carbon, in kg CO2e."""
        return self.verdict.carbon_kg

    @property
    def annual_loss(self) -> float | None:
        """The expected yearly cost of repairs, as a fraction of the replacement value. None without `[risk]`."""
        return self.verdict.annual_loss

    @property
    def lifetime_cost(self) -> float | None:
        """The construction cost plus the present value of expected repairs. None without `[risk]`."""
        return self.verdict.lifetime_cost

    @property
    def all_pushovers(self) -> int:
        """The runs of both solvers, which is what `history` counts."""
        return self.pushovers + self.compiled_pushovers

    @property
    def budget_spent(self) -> int:
        """How much of a budget its pushovers take."""
        runs = {OPENSEES: self.pushovers, COMPILED: self.compiled_pushovers}
        pushovers = {solver: count - self.time_histories.get(solver, 0) for solver, count in runs.items()}
        return sum(math.ceil(count / PUSHOVERS_PER_UNIT[solver]) for solver, count in pushovers.items())

    @property
    def runs_text(self) -> str:
        """Its runs of each solver, in words."""
        return runs_text(self.pushovers, self.compiled_pushovers)

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the result is printed."""
        verified = f"the best design found, verified in OpenSees {self.verdict.basis}"
        found = verified if self.feasible else "NO design passes; the closest"
        work = ("Search", f"{self.runs_text} in {self.seconds:.1f} s, seed {self.settings.seed}")
        _, verdict_rows = self.verdict.summary()
        if self.feasible and not isinstance(self.settings.objective, str):
            verdict_rows = [(str(self.settings.objective), f"{self.objective:,.6g}"), *verdict_rows]
        return f"{self.verdict.frame.name}: {found}", [*verdict_rows, work]


def runs_text(in_opensees: int, compiled: int) -> str:
    """Return the work that a search took, such as "6 OpenSees runs and 1,250 compiled ones"."""
    return f"{in_opensees:,} OpenSees runs" + (f" and {compiled:,} compiled ones" if compiled else "")
