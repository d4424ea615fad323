"""The search for a frame's Pareto front, and its result.

`find_front` finds the cheapest design with the adaptive search, and `FrontSearch` then spreads out from it. Every
design that is returned has passed the fine pushover, and any ground motions.
"""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from frames.codes.registry import Standards, standards
from frames.codes.review import quantities_of
from frames.display import Rows, Summarized
from frames.hazard import DESIGN_LEVEL
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome
from frames.nonlinear.solver import COMPILED, OPENSEES
from frames.records.record import Suite
from frames.verdict import verdict_basis
from opensees_models.analyses import runs_per_design, start_workers, verify_pushover
from opensees_models.workers import Workers
from optimize.frame.effort import EFFORTS
from optimize.frame.evaluation_cache import EvaluationCache, Progress
from optimize.frame.motion_check import Motions
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial
from optimize.front.pareto import knee
from optimize.front.spreading import MAX_DESIGNS, FrontSearch
from optimize.objectives import OBJECTIVES, as_objectives
from optimize.search import (
    SearchSettings,
    adaptive_search,
    budget_note,
    checked_motions,
    judged_under,
    one_blas_thread,
    reserve_for_verification,
)
from sections.arguments import as_number
from sections.errors import InputError
from surrogate.sets.evaluation import Evaluation, Store

if TYPE_CHECKING:
    import pandas as pd

FRONT_OBJECTIVES = ("cost", "carbon", "loss", "drift")
_ROUNDS = 18


class FrontSettings(NamedTuple):
    """Settings of a front's search. Make them with `front_settings`, which validates them."""

    objectives: tuple[str, ...]
    search: SearchSettings
    """Its budget is that of the whole front."""
    max_cost_ratio: float | None
    """Designs that cost more than this many times the least cost are left out."""

    def budget_for(self, frame: Frame) -> int:
        """Return the budget in pushovers, or its default for this frame."""
        designs = (3 if frame.needs_motions else 2) * self.search.usual_designs(frame) + 2 * MAX_DESIGNS
        return self.search.budget or designs * runs_per_design(frame)

    def content(self, frame: Frame) -> dict[str, Any]:
        """Return the settings as they appear in result.json, with every default filled in."""
        search = {key: value for key, value in self.search.content(frame).items() if key not in ("objective", "prove")}
        front = {"objectives": self.objectives, "max_cost_ratio": self.max_cost_ratio, "budget": self.budget_for(frame)}
        return search | front


def front_settings(
    frame: Frame, objectives: str | Sequence[str] | None, search: SearchSettings, max_cost_ratio: float | None = None
) -> FrontSettings:
    """Validate a front's settings. The default objectives are cost and loss, or without `[risk]` cost and drift."""
    default = "cost,loss" if frame.risk else "cost,drift"
    names = as_objectives(frame, default if objectives is None else objectives, FRONT_OBJECTIVES)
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
    search.solver_for(frame)  # refuses fibers for the compiled solver
    return FrontSettings(names, search, ratio)


def figure_names(levels: tuple[str, ...]) -> tuple[str, ...]:
    """Return the columns of front.csv that hold numbers, for these performance levels."""
    return "cost", "carbon_kg", "annual_loss", "lifetime_cost", *(f"{level}_drift" for level in levels)


class FrontDesign(NamedTuple):
    """A design of the front, with its objectives. It passes the code checks, the fine pushover and any motions."""

    design: Design
    cost: float
    carbon_kg: float
    annual_loss: float | None
    lifetime_cost: float | None
    outcome: Outcome
    """The result of its fine pushover."""
    levels: tuple[str, ...]
    """The names of the performance levels."""

    @property
    def figures(self) -> dict[str, Any]:
        """Its cost, carbon, loss and largest drifts, by their names in front.csv."""
        totals = self.cost, self.carbon_kg, self.annual_loss, self.lifetime_cost
        return dict(zip(figure_names(self.levels), (*totals, *self.outcome.drifts.max(axis=1).tolist()), strict=True))

    def value(self, objective: str) -> float:
        """Return the value of an objective, such as "cost" or "drift"."""
        return self.figures[OBJECTIVES[objective].field.format(level=self.levels[DESIGN_LEVEL])]


@dataclass(frozen=True, eq=False, repr=False)
class Front(Summarized):
    """A Pareto front: verified designs, none of which is beaten by another in every objective. Iterate over it."""

    frame: Frame
    """The frame that was designed."""
    settings: FrontSettings
    """The settings of the search, with the names of the `objectives`."""
    designs: tuple[FrontDesign, ...]
    """In order of cost. Each has a `design`, `cost`, `carbon_kg`, `annual_loss`, `lifetime_cost` and `outcome`."""
    pushovers: int
    """The number of OpenSees runs, verification included."""
    seconds: float
    """The wall-clock time of the search."""
    evaluations: tuple[Evaluation, ...]
    """Each pushover of the search: its `design`, its `kind` ("smooth", "coarse" or "fine") and its `outcome`."""
    notes: tuple[str, ...]
    """Remarks on the search, such as that it stopped at its budget."""
    compiled_pushovers: int = 0
    """The number of the compiled solver's runs."""
    suite: Suite | None = None
    """The ground motions that each design passes, or None by pushover only."""
    needs_more_than_pushover: bool = False
    """Whether it is by pushover only, and the standard does not accept that for its cheapest design."""

    @property
    def basis(self) -> str:
        """What its verdicts rest on: "by pushover only", or words such as "under 48 simulated motions"."""
        return verdict_basis(self.suite)

    @property
    def standards(self) -> Standards:
        """The standards that it may claim."""
        return standards(self.frame, self.needs_more_than_pushover)

    def __len__(self) -> int:
        return len(self.designs)

    def __iter__(self) -> Iterator[FrontDesign]:
        return iter(self.designs)

    @property
    def feasible(self) -> bool:
        """Whether any design was found that passes. If not, the front is empty."""
        return bool(self.designs)

    @property
    def values(self) -> np.ndarray:
        """The objectives as an array, with a row for each design and a column for each of `settings.objectives`."""
        objectives = self.settings.objectives
        rows = [[design.value(name) for name in objectives] for design in self.designs]
        return np.array(rows).reshape(-1, len(objectives))

    @property
    def marked(self) -> dict[str, int]:
        """The positions in `designs` of the "cheapest", the "knee" and, with `[risk]`, the "least lifetime cost"."""
        if not self.designs:
            return {}
        marks = {"cheapest": 0, "knee": knee(self.values)}
        if self.frame.risk:
            marks["least lifetime cost"] = int(np.argmin([design.value("lifetime") for design in self.designs]))
        return marks

    def marks_of(self, place: int) -> str:
        """Return the marks of the design at this position in `designs`, such as "cheapest, knee"; or no text."""
        return ", ".join(mark for mark, marked in self.marked.items() if marked == place)

    def table(self) -> "pd.DataFrame":
        """Return a pandas table with a row for each design, holding the figures and marks of front.csv."""
        import pandas as pd

        rows = [design.figures | {"mark": self.marks_of(place)} for place, design in enumerate(self.designs)]
        return pd.DataFrame(rows)

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the front is printed."""
        objectives, rows = self.settings.objectives, []
        for mark, place in self.marked.items():
            values = (OBJECTIVES[name].text(self.frame, self.designs[place].value(name)) for name in objectives)
            rows.append((mark.capitalize(), *values))
        return (
            f"{self.frame.name}: {len(self)} designs on the front of {', '.join(objectives)}, verified {self.basis}",
            rows,
        )


def find_front(
    frame: Frame,
    settings: FrontSettings,
    workers: Workers,
    *,
    store: Store | None = None,
    known: Sequence[Evaluation] = (),
    motions: Motions | None = None,
    progress: Progress | None = None,
) -> Front:
    """Find a frame's Pareto front. One seed gives one result. The optional arguments are those of `find_design`."""
    started_s, search_settings, objectives = time.perf_counter(), settings.search, settings.objectives
    frame, solver = judged_under(frame, motions), search_settings.solver_for(frame)
    start_workers(frame, workers, solver=solver)
    motions = checked_motions(frame, motions)
    priced: dict[str, Problem] = {name: Problem(frame, name) for name in ("cost", "carbon") if name in objectives}
    first_problem, *other_problems = list(priced.values()) or [Problem(frame)]
    effort, usual_designs = EFFORTS[search_settings.effort], search_settings.usual_designs(frame)
    budget = settings.budget_for(frame)
    first_search_budget = min(usual_designs * runs_per_design(frame), math.ceil(budget / 2))
    cache = EvaluationCache(first_problem, workers, first_search_budget, store, progress=progress, solver=solver)
    cache.add_known(known)
    search = adaptive_search(cache, search_settings, workers, reserve_for_verification(cache))
    notes = []
    with one_blas_thread():
        search.run(effort)
        if motions and (by_pushover := cache.best_verified(1)):
            cache.budget = min(2 * first_search_budget, math.ceil(0.75 * budget))
            cache.add_motions(motions, by_pushover[0])
            search = adaptive_search(cache, search_settings, workers, reserve_for_verification(cache))
            if cache.best_verified(1) != by_pushover:
                search.run(effort.under_motions)
        cache.budget, rng = budget, np.random.default_rng([search_settings.seed, len(objectives)])
        front_search = FrontSearch(search, cache, objectives, priced, settings.max_cost_ratio or np.inf, rng)
        if (cache.motions or not motions) and cache.best_verified(1):
            for problem in other_problems:
                _find_other_end(
                    cache,
                    EvaluationCache(problem, workers, budget // 4, store, solver=solver),
                    search_settings,
                    workers,
                )
            reserved = min(front_search.max_designs + 10, cache.designs_left(solver=OPENSEES) // 2)
            front_search.spread(round(_ROUNDS * effort.budget_share), reserved)
            if not cache.designs_left(reserved):
                notes.append(budget_note(budget))
        else:
            notes.append("No design was found that passes. `rcopt optimize` shows the closest, and tries cures.")
    designs = _front_designs(cache.problem, front_search.verified_front())
    seconds = time.perf_counter() - started_s
    runs, evaluations, suite = cache.runs, tuple(cache.evaluations), motions.suite if motions else None
    is_doubted = bool(
        designs and not motions and verify_pushover(frame, designs[0].design, workers).needs_more_than_pushover
    )
    return Front(
        frame, settings, designs, runs[OPENSEES], seconds, evaluations, tuple(notes), runs[COMPILED], suite, is_doubted
    )


def _find_other_end(cache: EvaluationCache, other: EvaluationCache, settings: SearchSettings, workers: Workers) -> None:
    """Run a quick search for the objective of `other`, starting from the pushovers in `cache` and adding to them."""
    other.add_known(cache.evaluations)
    adaptive_search(other, settings, workers, reserved=0).run(EFFORTS["quick"])
    cache.add_known(other.evaluations)
    cache.evaluations += other.evaluations
    for solver, count in other.pushovers.items():
        cache.pushovers[solver] += count


def _front_designs(problem: Problem, trials: Sequence[Trial]) -> tuple[FrontDesign, ...]:
    frame, designs = problem.frame, [problem.built_design(trial.choice) for trial in trials]
    front = []
    for design, quantities, trial in zip(designs, quantities_of(frame, designs), trials, strict=True):
        assert trial.verified is not None
        cost, loss, lifetime_cost = frame.prices.of(quantities), None, None
        if frame.risk:
            loss = float(frame.annual_loss(trial.verified.drifts))
            lifetime_cost = cost + frame.risk.loss_price * loss
        front.append(
            FrontDesign(design, cost, frame.carbon.of(quantities), loss, lifetime_cost, trial.verified, frame.levels)
        )
    return tuple(sorted(front, key=lambda design: design.cost))
