"""The statistics of a comparison of algorithms."""

import functools
import itertools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import stats

from experiments.studies.rank_tests import SIGNIFICANCE, holm, mann_whitney, runs_needed
from experiments.studies.runs import Run, RunResult, Subject, Task
from experiments.studies.suite import best_known_cost
from optimize.objectives import Objective, describe_objective
from optimize.wall.search import exact_wall
from sections.walls.wall import Wall

SUCCESS_GAP = 0.01
"""A run succeeds if it ends within this share of the best known cost."""


def ranked_cost(outcome: RunResult) -> float:
    """Return the cost, or the other objective, by which a run is ranked. It is infinite if it found no design.

    It is rounded to ten digits, so that two runs which found the same design tie despite rounding errors.
    """
    return np.inf if outcome.value is None else float(f"{outcome.value:.10g}")


def gap(outcome: RunResult, reference: float) -> float:
    """Return a run's cost over the reference, less 1. It is infinite if the run found no design."""
    return np.inf if outcome.value is None else round(ranked_cost(outcome) / reference - 1, 9) + 0.0


def references(runs: Sequence[Run]) -> dict[str, float]:
    """Return the reference cost of each problem, by name: its best known cost, or else the lowest of its runs."""
    least: dict[str, float] = {}
    for run in runs:
        least[run.task.problem.name] = min(ranked_cost(run.outcome), least.get(run.task.problem.name, np.inf))
    tasks = {run.task.problem.name: run.task for run in runs}
    return {name: _known_best(task) or least[name] for name, task in tasks.items()}


def median(values: Iterable[float | None]) -> float | None:
    """Return the median of the values that are not None, or None if there are none."""
    known = [value for value in values if value is not None]
    return float(np.median(known)) if known else None


@dataclass(frozen=True)
class Entry:
    """The runs of one algorithm on one problem."""

    label: str
    runs: Sequence[Run]
    mean_rank: float = 1.0
    """The mean rank of its runs among all those on the problem."""

    @property
    def costs(self) -> np.ndarray:
        """The ranked cost of each run."""
        return np.array([ranked_cost(run.outcome) for run in self.runs])

    @property
    def best_run(self) -> Run:
        """The run that found the cheapest design."""
        return self.runs[int(self.costs.argmin())]

    def gaps(self, reference: float) -> np.ndarray:
        """Return each run's cost over the reference, less 1. It is infinite if the run found no design."""
        return np.array([gap(run.outcome, reference) for run in self.runs])

    def summary(self, reference: float) -> dict[str, float | None]:
        """Return the statistics of the runs. Costs are of passing runs, and "reached" counts those at `reference`."""
        passing = self.costs[np.isfinite(self.costs)]
        outcomes = [run.outcome for run in self.runs]
        return {
            "runs": len(outcomes),
            "passed": len(passing),
            "reached": int((passing <= reference * (1 + 1e-9)).sum()),
            "best": min(passing, default=None),
            "median": median(passing),
            "mean": passing.mean() if len(passing) else None,
            "mean_gap": round(passing.mean() / reference - 1, 9) + 0.0 if len(passing) else None,
            "success_rate": float((self.gaps(reference) <= SUCCESS_GAP).mean()),
            "worst": max(passing, default=None),
            "deviation": passing.std(ddof=1) if len(passing) > 1 else None,
            "effort": median(outcome.effort for outcome in outcomes),
            "effort_to_best": median(outcome.effort_to_best for outcome in outcomes),
            "seconds": median(outcome.seconds for outcome in outcomes),
        }


class PairTest(NamedTuple):
    """The rank test of two algorithms on one problem."""

    better: str
    worse: str
    wins: float
    """The chance that a run of the better is cheaper than a run of the worse, ties counting half."""
    p: float
    adjusted_p: float
    """The p-value after Holm's correction for all the tests of the study."""

    @property
    def significant(self) -> bool:
        """Whether the difference is significant after the correction."""
        return self.adjusted_p < SIGNIFICANCE


@dataclass(frozen=True)
class Comparison:
    """The algorithms on one problem, best mean rank first."""

    problem: Subject
    entries: Sequence[Entry]
    tests: Sequence[PairTest]
    known_best: float | None
    """The cost of a wall's exact optimum, or of the best known design of one of the suite's frames."""
    runs_needed: int
    """The fewest runs of each algorithm with which a difference can be significant."""

    @property
    def reference(self) -> float:
        """The `known_best`, or else the lowest cost that any run found."""
        return self.known_best or min(entry.costs.min() for entry in self.entries)

    @property
    def reference_name(self) -> str:
        """What reports call the `reference`."""
        if not self.known_best:
            return "best found"
        return "exact optimum" if isinstance(self.problem, Wall) else "best known"

    @property
    def objective(self) -> Objective:
        """The objective that the runs minimized. Every "cost" in this module is a value of it."""
        return describe_objective(self.entries[0].runs[0].task.limits.objective)

    @property
    def effort_name(self) -> str:
        """What the effort of its runs counts."""
        outcomes = (run.outcome for entry in self.entries for run in entry.runs)
        return " or ".join(sorted({outcome.effort_name for outcome in outcomes if outcome.effort})) or "effort"

    @property
    def summaries(self) -> dict[str, dict[str, float | None]]:
        """The statistics of each algorithm, by label."""
        return {entry.label: entry.summary(self.reference) for entry in self.entries}

    @property
    def any_passed(self) -> bool:
        """Whether any run found a passing design."""
        return any(np.isfinite(entry.costs).any() for entry in self.entries)

    @property
    def verdict(self) -> str:
        """The conclusion, in a few sentences."""
        leader = self.entries[0]
        if not self.any_passed:
            return "No run found a passing design."
        if not self.tests:
            return f"Only {leader.label} was run, so there is nothing to test."
        if len({cost for entry in self.entries for cost in entry.costs}) == 1:
            return "Every run ends at the same cost, so no difference is significant."
        significant = [test for test in self.tests if test.significant]
        beaten = [test.worse for test in significant if test.better == leader.label]
        # The best mean rank does not rule out losing to one other algorithm.
        beaten_by = [test.better for test in significant if test.worse == leader.label]
        undecided = [entry.label for entry in self.entries[1:] if entry.label not in beaten + beaten_by]
        tied = [entry.label for entry in self.entries if entry.mean_rank == leader.mean_rank]
        undecided = [label for label in undecided if label not in tied]
        sentences = [first_place(tied)]
        it, its = ("It", "Its") if len(tied) == 1 else (leader.label, f"{leader.label}'s")
        if beaten:
            sentences.append(f"{it} is significantly better than {', '.join(beaten)}.")
        if beaten_by:
            sentences.append(f"Yet {leader.label} is significantly worse than {', '.join(beaten_by)}.")
        if undecided:
            sentences.append(f"{its} difference from {', '.join(undecided)} is not significant.")
        if len(leader.runs) < self.runs_needed and not beaten:
            sentences.append(f"There are too few runs to tell: use --runs {self.runs_needed} or more.")
        return " ".join(sentences)


def first_place(leaders: Sequence[str]) -> str:
    """Say which algorithm has the best mean rank, or which share it."""
    if len(leaders) == 1:
        return f"{leaders[0]} ranks first."
    return f"{', '.join(leaders[:-1])} and {leaders[-1]} tie for the best mean rank."


def _ranked_entries(runs: Sequence[Run]) -> list[Entry]:
    """Group the runs by algorithm, in order of mean rank of cost, and then of the effort to reach that cost."""
    labels = dict.fromkeys(run.task.label for run in runs)
    entries = [Entry(label, [run for run in runs if run.task.label == label]) for label in labels]
    ranks = stats.rankdata([entry.costs for entry in entries]).reshape(len(entries), -1).mean(axis=1)
    efforts = [median(run.outcome.effort_to_best for run in entry.runs) or np.inf for entry in entries]
    return [replace(entries[index], mean_rank=ranks[index]) for index in np.lexsort((efforts, ranks))]


@functools.lru_cache(maxsize=64)
def _exact_optimum(wall: Wall) -> float | None:
    check = exact_wall(wall).check
    return check.cost if check.feasible else None


def _known_best(task: Task) -> float | None:
    if isinstance(task.problem, Wall):
        return _exact_optimum(task.problem)
    return best_known_cost(task.problem) if task.limits.is_usual_problem else None


def compare_runs(runs: Sequence[Run]) -> list[Comparison]:
    """Compare the algorithms on each problem. Every pair is tested, and all the tests are corrected as one family."""
    tasks = list({run.task.problem.name: run.task for run in runs}.values())
    entries = [_ranked_entries([run for run in runs if run.task.problem.name == task.problem.name]) for task in tasks]
    pairs = [(number, *pair) for number, group in enumerate(entries) for pair in itertools.combinations(group, 2)]
    rank_tests = [mann_whitney(first.costs, second.costs) for _, first, second in pairs]
    adjusted = holm([test.p for test in rank_tests])
    tests: list[list[PairTest]] = [[] for _ in tasks]
    for (number, first, second), test, adjusted_p in zip(pairs, rank_tests, adjusted, strict=True):
        better, worse = (first, second) if test.wins >= 0.5 else (second, first)
        tests[number].append(PairTest(better.label, worse.label, max(test.wins, 1 - test.wins), test.p, adjusted_p))
    return [
        Comparison(task.problem, entries[number], tests[number], _known_best(task), runs_needed(len(pairs)))
        for number, task in enumerate(tasks)
    ]
