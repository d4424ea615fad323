"""The search for a frame's front, every design of which OpenSees confirms."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from frames.codes.review import quantities_of
from frames.display import Rows, Summarized
from frames.hazard import DESIGN_LEVEL
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome
from opensees_models.analyses import runs_per_design, start_workers
from opensees_models.workers import Workers
from optimize.frame.effort import EFFORTS
from optimize.frame.evaluation_cache import Ledger, Progress, Trial
from optimize.frame.problem import Problem
from optimize.front.pareto import knee
from optimize.front.spreading import MAX_DESIGNS, FrontSearch
from optimize.objectives import OBJECTIVES, as_objectives
from optimize.search import SearchSettings, adaptive_search, one_blas_thread, reserve_for_verification
from sections.arguments import as_number
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

if TYPE_CHECKING:
    import pandas as pd

FRONT_OBJECTIVES = ("cost", "carbon", "loss", "drift")
_ROUNDS = 18


class FrontSettings(NamedTuple):
    """Make it with `front_settings`, which checks it."""

    objectives: tuple[str, ...]
    search: SearchSettings
    """Its budget is that of the whole front."""
    max_cost_ratio: float | None

    def budget_for(self, frame: Frame) -> int:
        return self.search.budget or (2 * self.search.usual_designs(frame) + 2 * MAX_DESIGNS) * runs_per_design(frame)

    def content(self, frame: Frame) -> dict[str, Any]:
        search = {key: value for key, value in self.search.content(frame).items() if key not in ("objective", "prove")}
        own = {"objectives": self.objectives, "max_cost_ratio": self.max_cost_ratio, "budget": self.budget_for(frame)}
        return search | own


def front_settings(
    frame: Frame, objectives: str | Sequence[str] | None, search: SearchSettings, max_cost_ratio: float | None = None
) -> FrontSettings:
    usual = "cost,loss" if frame.risk else "cost,drift"
    names = as_objectives(frame, usual if objectives is None else objectives, FRONT_OBJECTIVES)
    if len(names) == 1:
        other = "drift" if names == ("cost",) else "cost"
        raise InputError(
            f"A front needs two or three objectives, and only {names[0]} is given. Add another, as in "
            f"{names[0]},{other}; or use `rcopt optimize` for one design."
        )
    if len(names) > 3:
        raise InputError(f"A front takes two or three objectives, and {len(names)} are given. Drop one.")
    ratio = None if max_cost_ratio is None else as_number("The cost ratio", max_cost_ratio)
    if ratio is not None and ratio <= 1:
        raise InputError(f"The cost ratio is {ratio:g}. Give one above 1: 1.3 is 30% above the least cost.")
    return FrontSettings(names, search, ratio)


def figure_names(levels: tuple[str, ...]) -> tuple[str, ...]:
    return "cost", "carbon_kg", "annual_loss", "lifetime_cost", *(f"{level}_drift" for level in levels)


class FrontDesign(NamedTuple):
    """A design that passes the code checks, with its pushover on the true model at the fine step."""

    design: Design
    cost: float
    carbon_kg: float
    annual_loss: float | None
    lifetime_cost: float | None
    outcome: Outcome
    levels: tuple[str, ...]

    @property
    def figures(self) -> dict[str, Any]:
        """By their names in front.csv."""
        totals = self.cost, self.carbon_kg, self.annual_loss, self.lifetime_cost
        return dict(zip(figure_names(self.levels), (*totals, *self.outcome.drifts.max(axis=1).tolist()), strict=True))

    def value(self, objective: str) -> float:
        return self.figures[OBJECTIVES[objective].field.format(level=self.levels[DESIGN_LEVEL])]


@dataclass(frozen=True, eq=False, repr=False)
class Front(Summarized):
    """The designs are in order of cost. It has none if no design was found that passes."""

    frame: Frame
    settings: FrontSettings
    designs: tuple[FrontDesign, ...]
    pushovers: int
    seconds: float
    evaluations: tuple[Evaluation, ...]
    notes: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.designs)

    def __iter__(self) -> Iterator[FrontDesign]:
        return iter(self.designs)

    @property
    def feasible(self) -> bool:
        return bool(self.designs)

    @property
    def values(self) -> np.ndarray:
        """[design, objective]"""
        objectives = self.settings.objectives
        return np.array([[own.value(name) for name in objectives] for own in self.designs]).reshape(-1, len(objectives))

    @property
    def marked(self) -> dict[str, int]:
        """The places in `designs` of the cheapest, the knee, and with a risk the least lifetime cost."""
        marks = {"cheapest": 0, "knee": knee(self.values)} if self.designs else {}
        if self.designs and self.frame.risk:
            marks["least lifetime cost"] = int(np.argmin([own.value("lifetime") for own in self.designs]))
        return marks

    def marks_of(self, place: int) -> str:
        return ", ".join(mark for mark, marked in self.marked.items() if marked == place)

    def table(self) -> "pd.DataFrame":
        """Give a row for each design, with the figures of front.csv."""
        import pandas as pd

        return pd.DataFrame([own.figures | {"mark": self.marks_of(place)} for place, own in enumerate(self.designs)])

    def summary(self) -> tuple[str, Rows]:
        objectives = self.settings.objectives
        rows = [
            (
                mark.capitalize(),
                *(OBJECTIVES[name].text(self.frame, self.designs[place].value(name)) for name in objectives),
            )
            for mark, place in self.marked.items()
        ]
        return f"{self.frame.name}: {len(self)} verified designs on the front of {', '.join(objectives)}", rows


def find_front(
    frame: Frame,
    settings: FrontSettings,
    workers: Workers,
    *,
    store: Store | None = None,
    known: Sequence[Evaluation] = (),
    progress: Progress | None = None,
) -> Front:
    """Find the cheapest design as `find_design` does, and spread out from it. One seed gives one result."""
    started_s, single, objectives = time.perf_counter(), settings.search, settings.objectives
    start_workers(frame, workers)
    priced: dict[str, Problem] = {name: Problem(frame, name) for name in ("cost", "carbon") if name in objectives}
    budget = settings.budget_for(frame)
    first_budget = min(single.usual_designs(frame) * runs_per_design(frame), math.ceil(budget / 2))
    ledger = Ledger(next(iter(priced.values()), None) or Problem(frame), workers, first_budget, store, None, progress)
    ledger.adopt(known)
    search = adaptive_search(ledger, single, workers, reserve_for_verification(ledger))
    rng = np.random.default_rng([single.seed, len(objectives)])
    front = FrontSearch(search, ledger, objectives, priced, settings.max_cost_ratio or np.inf, rng)
    notes = []
    with one_blas_thread():
        search.run(EFFORTS[single.effort], single.usual_designs(frame))
        ledger.budget = budget
        if ledger.best_verified(1):
            for other in list(priced.values())[1:]:
                _find_other_end(ledger, Ledger(other, workers, ledger.budget // 4, store), single, workers)
            reserved = min(MAX_DESIGNS + 10, ledger.room() // 2)
            front.spread(round(_ROUNDS * EFFORTS[single.effort].budget_share), reserved)
            if not ledger.room(reserved):
                notes.append(f"The search stopped at its budget of {budget} pushovers. A larger one may do better.")
        else:
            notes.append("No design was found that passes. `rcopt optimize` shows the closest, and tries cures.")
    designs = _described(ledger, front.verified())
    seconds = time.perf_counter() - started_s
    return Front(frame, settings, designs, ledger.pushovers, seconds, tuple(ledger.evaluations), tuple(notes))


def _find_other_end(ledger: Ledger, other: Ledger, settings: SearchSettings, workers: Workers) -> None:
    """Give a second priced objective a short search of its own, from the first one's pushovers."""
    other.adopt(ledger.evaluations)
    adaptive_search(other, settings, workers, 0).run(EFFORTS["quick"], other.room())
    ledger.adopt(other.evaluations)
    ledger.evaluations += other.evaluations
    ledger.pushovers += other.pushovers


def _described(ledger: Ledger, trials: Sequence[Trial]) -> tuple[FrontDesign, ...]:
    frame, designs = ledger.problem.frame, [ledger.problem.space.design(trial.choice) for trial in trials]
    described = []
    for design, quantities, trial in zip(designs, quantities_of(frame, designs), trials, strict=True):
        assert trial.verified is not None
        cost, loss, lifetime_cost = frame.prices.of(quantities), None, None
        if frame.risk:
            loss = float(frame.annual_loss(trial.verified.drifts))
            lifetime_cost = cost + frame.risk.loss_price * loss
        described.append(
            FrontDesign(design, cost, frame.carbon.of(quantities), loss, lifetime_cost, trial.verified, frame.levels)
        )
    return tuple(sorted(described, key=lambda own: own.cost))
