"""A sweep: a search, or the check of one design, for each variation of a frame."""

import hashlib
import itertools
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, cast

from experiments.studies.run_tables import PlainTable, design_cell
from experiments.studies.runs import Run, RunLimits, RunResult, Task, frame_run, nested_worker, verdict_result
from experiments.studies.session import require_suitable
from frames.display import Rows, Summarized
from frames.io.design_file import design_settings, require_fitting
from frames.io.frame_file import frame_settings
from frames.io.variations import FrameVariations, describe, value_text
from frames.model.frame import Design, Frame
from frames.records.record import Suite
from frames.shown_costs import stated_cost
from opensees_models.verification import motions_for, verify
from optimize.algorithms import AlgorithmChoice
from optimize.frame.space import DesignSpace
from optimize.user_functions import with_constraints
from sections.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

MAX_CASES = 10_000
_MAX_CASES_IN_SUMMARY = 12


@dataclass(frozen=True)
class SweepTask(Task):
    """One run of a sweep. Unlike a comparison's, it is judged as `optimize` and `check` judge the frame."""

    problem: Frame
    values: Mapping[str, Any] = field(default_factory=dict)
    """The value of each key that is varied."""
    records: Suite | None = None
    design: Design | None = None
    """The design to check, or None to search for one."""

    @property
    def settings(self) -> dict[str, Any]:
        settings = frame_settings(replace(self.problem, records=None))
        if self.records:
            digests = [record.digest for record in self.records.records], self.records.recordings
            settings["records"] = hashlib.sha256(repr(digests).encode()).hexdigest()[:16]
        return settings | ({"design": design_settings(self.design)} if self.design else {})

    def perform(self) -> RunResult:
        if self.design is None:
            return frame_run(self, self.problem, self.records)
        workers = nested_worker()
        started_s, lost = time.perf_counter(), workers.lost
        verdict = verify(self.problem, self.design, workers, self.limits.solver, records=self.records)
        verdict = with_constraints(verdict, self.limits.constraints)
        if workers.lost > lost and not verdict.feasible:
            return RunResult("crashed")
        result = verdict_result(verdict, verdict.feasible, time.perf_counter() - started_s)
        return replace(result, status="passed" if verdict.feasible else "failed", cost=verdict.cost, design_file=None)


def every_combination(values_by_key: Sequence[tuple[str, Sequence[Any]]]) -> list[dict[str, Any]]:
    """Return a case for each combination of the keys' values."""
    keys = [key for key, _ in values_by_key]
    for key, values in values_by_key:
        if keys.count(key) > 1:
            raise InputError(f"{key} is varied twice. Give each key once.")
        if not values:
            raise InputError(f"{key} has no values. Give one or more.")
    if (count := math.prod(len(values) for _, values in values_by_key)) > MAX_CASES:
        raise InputError(f"These values make {count:,} combinations, and the most is {MAX_CASES:,}. Give fewer.")
    combinations = itertools.product(*(values for _, values in values_by_key))
    return [dict(zip(keys, combination, strict=True)) for combination in combinations]


def sweep_tasks(
    variations: FrameVariations,
    cases: Sequence[Mapping[str, Any]],
    with_motions: Callable[[Frame], tuple[Frame, Suite | None]],
    algorithm: AlgorithmChoice,
    limits: RunLimits,
    seeds: range,
    design: Design | None = None,
) -> list[Task]:
    """Return a task for each case and seed. Any case that could not run raises an InputError first.

    `with_motions` applies the options on ground motions to a frame, and returns it with any records.
    """
    if not cases or not cases[0]:
        raise InputError("No key is varied. Give one with its values, as in --vary materials.fc_MPa=25,30,35.")
    if design and len(seeds) > 1:
        raise InputError("The check of a given design has no random numbers, so it needs one run. Drop --runs.")
    if limits.evaluator == "surrogate":
        raise InputError("A network is trained for one frame, and a sweep has many. Use another evaluator.")
    tasks = []
    for values in cases:
        frame = replace(variations.varied(values), name=describe(values))
        try:
            frame, records = with_motions(frame)
            require_suitable(frame, limits)
            if records or frame.collapse_probability:
                motions_for(frame, records)
            if design:
                require_fitting(design, frame)
            else:
                DesignSpace(frame)  # refuses an empty catalog
        except InputError as error:
            raise InputError(f"With {frame.name}: {str(error).removeprefix(f'{frame.name}: ')}") from None
        tasks.append(SweepTask(frame, algorithm.name, algorithm, 0, limits, None, values, records, design))
    return [replace(task, seed=seed) for task in tasks for seed in seeds]


def design_path(number: int) -> str:
    """Return the file of the design in this row of the table, counted from 0."""
    return f"designs/{number + 1:03}.design.toml"


def passes(run: Run) -> bool:
    """Return whether the run's design passes."""
    return run.outcome.status == "passed"


def values_of(run: Run) -> Mapping[str, Any]:
    """Return the values of the varied keys in a run of a sweep."""
    return cast(SweepTask, run.task).values


def sweep_table(runs: Sequence[Run]) -> PlainTable:
    """Return a row for each run."""
    figures = list(dict.fromkeys(name for run in runs for name in run.outcome.figures))
    objective_column = ["objective"] if runs[0].task.limits.objective != "cost" else []
    measures = ["cost", *objective_column, "status", "seconds"]
    rows = [
        (
            *(value if isinstance(value, int | float) else value_text(value) for value in values_of(run).values()),
            run.task.seed,
            passes(run),
            *(getattr(run.outcome, name) for name in measures),
            *map(run.outcome.figures.get, figures),
            design_cell(run),
        )
        for run in runs
    ]
    return PlainTable((*values_of(runs[0]), "seed", "feasible", *measures, *figures, "design"), rows)


class Sweep(Summarized):
    """The runs of `sweep`."""

    def __init__(self, frame: Frame, runs: Sequence[Run]) -> None:
        self.frame, self.runs = frame, runs
        self.keys = list(values_of(runs[0]))
        self.is_of_one_design = cast(SweepTask, runs[0].task).design is not None

    @property
    def feasible(self) -> bool:
        """Whether any run has a design that passes."""
        return any(map(passes, self.runs))

    @property
    def cases(self) -> dict[str, list[Run]]:
        """The runs of each case, by its description."""
        cases: dict[str, list[Run]] = {}
        for run in self.runs:
            cases.setdefault(run.task.problem.name, []).append(run)
        return cases

    @property
    def verdict(self) -> str:
        """How many of the cases have a design that passes, and what that rests on."""
        passing = sum(any(map(passes, runs)) for runs in self.cases.values())
        needs_motions = {cast(Frame, run.task.problem).needs_motions for run in self.runs}
        basis = " or ".join("under ground motions" if needs else "by pushover only" for needs in sorted(needs_motions))
        finding = "the design passes" if self.is_of_one_design else "a design was found and verified"
        return f"{self.frame.name}: {finding} in {passing} of {len(self.cases)} cases, {basis}."

    def table(self) -> "pd.DataFrame":
        """Return a pandas table with a row for each run, as in sweep.csv."""
        return sweep_table(self.runs).data_frame()

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the sweep is printed."""
        rows = []
        for name, runs in self.cases.items() if len(self.cases) <= _MAX_CASES_IN_SUMMARY else ():
            costs = [run.outcome.cost or 0.0 for run in runs if passes(run)]
            rows.append((name, stated_cost(cast(Frame, runs[0].task.problem), min(costs)) if costs else "fails"))
        return self.verdict, rows
