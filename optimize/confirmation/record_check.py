"""Checking a design against a suite of records, with as few time histories as its verdict allows.

The guiding solver gives an estimate, and in OpenSees a failure often shows after the first few severe records. Only a
pass needs them all.
The results are reduced to one ratio a story, from which the search against records corrects the pushover.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, History, HistoryStore, SuiteResponse
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import COMPILED, SOLVERS
from frames.records.record import Suite
from frames.records.spectra import spectrum_g
from opensees_models.suites import SuitePlan, plan_suite, run_histories
from opensees_models.workers import Workers
from optimize.objectives import OBJECTIVES
from optimize.search import SearchResult

_SAMPLED_QUANTILES = 0.12, 0.3, 0.42, 0.5, 0.58, 0.7  # of the records in order of severity, for an estimate
_SEVERITY_PERIODS = np.geomspace(0.3, 3.0, 10)  # times T1
_COLLAPSE_RATIO = 1.5  # stands in for the drift ratio of a run that collapsed or is unresolved

SuiteProgress = Callable[[int, str, int, int], None]
"""Called with the design's number, the level, the number of records done, and the number to run."""


@dataclass(frozen=True, eq=False)
class Attempt:
    """One search's best design, and what the records have shown about it so far."""

    result: SearchResult
    runs: int
    """The runs of both solvers up to the end of its search."""
    responses: dict[str, SuiteResponse] = field(default_factory=dict)
    """For each level at which every record was run."""
    failed_early: set[str] = field(default_factory=set)
    """Levels whose failure was certain before the end of the suite."""
    demands: dict[str, np.ndarray] = field(default_factory=dict)
    """For each level, the result of `story_demands`. It is an estimate at a level that is not in `responses`."""

    @property
    def levels(self) -> tuple[str, ...]:
        """The names of the frame's performance levels."""
        return self.result.verdict.frame.levels

    @property
    def confirmed(self) -> bool:
        """Whether it passed the whole suite at every level."""
        return sum(bool(response.passes) for response in self.responses.values()) == len(self.levels)

    @property
    def failed(self) -> list[str]:
        """The levels that it certainly fails."""
        failing = self.failed_early | {level for level, response in self.responses.items() if not response.passes}
        return [level for level in self.levels if level in failing]

    @property
    def worst(self) -> float:
        """Its largest demand ratio at any level, which is infinite until a record has been run."""
        return max((float(demands.max()) for demands in self.demands.values()), default=np.inf)

    @property
    def objective(self) -> float:
        """The value of the objective that the search minimized."""
        return getattr(self.result, OBJECTIVES[self.result.settings.objective].field)


def story_demands(response: SuiteResponse) -> np.ndarray:
    """Return one ratio a story that sums up all the criteria. The largest is above 1 if the response fails."""
    collapse_drift = _COLLAPSE_RATIO * response.drift_limit
    drifts = np.array([np.nan_to_num(run.peak_drifts, nan=collapse_drift).clip(1e-9) for run in response.histories])
    if response.statistic == "median":
        demands = _median_drifts(response, drifts) / response.drift_limit
    else:
        demands = response.demands("peak_drifts") / response.drift_limit
    if response.applied_rule.holds_rotations:
        for name in ("column_ratios", "beam_ratios"):  # the square root, because rotations grow faster than drifts
            demands = np.maximum(demands, np.sqrt(_rotation_demands(response, name)))
    demands = np.maximum(demands.clip(max=_COLLAPSE_RATIO), _collapse_demands(response, drifts))
    if all(criterion.passes for criterion in response.criteria[:-1]):
        return demands
    return demands * max(1.0, 1.001 / demands.max())


def _collapse_demands(response: SuiteResponse, drifts: np.ndarray) -> np.ndarray:
    """Return, by story, how near the suite is to having too many unacceptable runs. `drifts` is [record, story]."""
    count = response.criteria[-1]  # the criterion on the number of unacceptable runs
    peaks = np.where(response.is_unacceptable, np.inf, drifts.max(axis=1))
    most_severe = np.argsort(-peaks, kind="stable")[: int(count.limit) + 1]
    deciding_peak = peaks[most_severe[-1]]  # if this run is unacceptable too, there is one too many
    if count.passes:
        ratio = deciding_peak / min(response.applied_rule.unacceptable_drift, COLLAPSE_DRIFT)
    else:
        ratio = (count.demand + 0.5) / (count.limit + 1)
    severe_drifts = drifts[peaks >= deciding_peak]
    profile = (severe_drifts / severe_drifts.max(axis=1, keepdims=True)).mean(axis=0)
    # The fourth root, because near collapse a little strength changes drifts a great deal.
    return ratio**0.25 * (profile / profile.max()) ** 0.5


def _median_drifts(response: SuiteResponse, drifts: np.ndarray) -> np.ndarray:
    """Return each story's median drift, scaled so that the largest equals the median of the records' largest drifts."""
    scales = np.where(response.is_unacceptable, _COLLAPSE_RATIO * response.drift_limit / drifts.max(axis=1), 1.0)
    drifts = drifts * scales[:, None]
    medians = np.median(drifts, axis=0)
    return medians * np.median(drifts.max(axis=1)) / medians.max()


def _rotation_demands(response: SuiteResponse, name: str) -> np.ndarray:
    """Return rotation ratios by story. Medians are scaled as in `_median_drifts`, to the value that the rule judges."""
    demands = response.demands(name)
    if response.statistic != "median" or not 0 < demands.max() < np.inf:
        return demands
    return demands * response.median_of_largest(name) / demands.max()


class RecordCheck:
    """Runs designs against one suite. It ranks the records by severity: first by their spectra, then by results."""

    def __init__(
        self, suite: Suite, workers: Workers, store: HistoryStore | None, progress: SuiteProgress | None, solver: str
    ) -> None:
        self._suite, self._workers, self._store, self._progress = suite, workers, store, progress
        self._orders: dict[str, list[int]] = {}  # by level: the records' rows, mildest first
        self._levels_ranked_by_results: set[str] = set()
        self._plans: dict[tuple[Attempt, str], SuitePlan] = {}
        self._estimates: dict[tuple[Attempt, str], dict[int, History]] = {}
        self._solver = solver
        self.runs = dict.fromkeys(SOLVERS, 0)
        """The number of time histories so far, by solver."""

    def estimate(self, attempt: Attempt, level: str) -> None:
        """Estimate the demands at one level, from all records in the compiled solver, or a few in OpenSees."""
        plan = self._plan(attempt, level)
        if self._solver == COMPILED:
            histories = self._run(attempt, plan._replace(solver=COMPILED), self._order(plan), rough=False)
            self._rerank(level, histories)
        else:
            histories = self._run(attempt, plan, self._sample(plan, level == attempt.levels[-1]), rough=True)
        self._estimates[attempt, level] = histories
        attempt.demands[level] = story_demands(self._interpolated_response(plan, histories))

    def _sample(self, plan: SuitePlan, is_top_level: bool) -> list[int]:
        """Return the rows of a few records that span the suite's range of severity."""
        order, last, rule = self._order(plan), len(self._suite) - 1, plan.empty.applied_rule
        ranks = {round(quantile * last) for quantile in _SAMPLED_QUANTILES}
        if is_top_level or rule.min_records_for_means <= len(order):
            # Add the severe records that decide whether too many runs are unacceptable.
            allowed = int(rule.lost_share * len(order) + 1e-9)
            ranks |= {max(last - allowed + offset, 0) for offset in (-2, 0, 1) if offset <= allowed}
        return [order[rank] for rank in sorted(ranks)]

    def run_suite(self, attempt: Attempt, level: str, stop_at_failure: bool = True) -> None:
        """Run the suite at one level, the most severe records first, and note the result in the attempt."""
        plan = self._plan(attempt, level)
        zeros = np.zeros(len(attempt.result.verdict.frame.stories_m))
        no_motion = History("ok", zeros, residual_drifts=zeros, column_ratios=zeros, beam_ratios=zeros)

        def is_certain_to_fail(done: list[History]) -> bool:
            best_case = [*done, *(no_motion for _ in range(len(self._suite) - len(done)))]
            return not plan.response(best_case).passes

        should_stop = is_certain_to_fail if stop_at_failure else None
        histories = self._run(attempt, plan, self._order(plan)[::-1], rough=False, should_stop=should_stop)
        response = self._interpolated_response(plan, self._estimates.get((attempt, level), {}) | histories)
        attempt.demands[level] = story_demands(response)
        if len(histories) < len(self._suite):
            attempt.failed_early.add(level)
        else:
            attempt.responses[level] = response
        self._rerank(level, histories)

    def _plan(self, attempt: Attempt, level: str) -> SuitePlan:
        if (attempt, level) not in self._plans:
            verdict = attempt.result.verdict
            structure, period_s = idealize(verdict.frame, verdict.design), verdict.outcome.period_s
            self._plans[attempt, level] = plan_suite(structure, period_s, self._suite, level, self._workers)
        return self._plans[attempt, level]

    def _order(self, plan: SuitePlan) -> list[int]:
        """Return the records' rows, mildest first."""
        response = plan.empty
        if not self._orders:
            spectra_g = [spectrum_g(record, response.period_s * _SEVERITY_PERIODS) for record in self._suite.records]
            severities = np.log(spectra_g).mean(axis=1) + np.log(response.scales)
            self._orders = dict.fromkeys(plan.structure.frame.levels, np.argsort(severities, kind="stable").tolist())
        return self._orders[response.level]

    def _rerank(self, level: str, histories: Mapping[int, History]) -> None:
        """Reorder these records among themselves by peak drift, at this level and at any that has no results yet."""

        def peak_drift(row: int) -> float:
            return histories[row].peak_drifts.max() if histories[row].status == "ok" else np.inf

        ranked = sorted(histories, key=peak_drift)
        self._levels_ranked_by_results.add(level)
        for reordered in {level} | (set(self._orders) - self._levels_ranked_by_results):
            rows = iter(ranked)
            self._orders[reordered] = [next(rows) if row in histories else row for row in self._orders[reordered]]

    def _interpolated_response(self, plan: SuitePlan, histories: Mapping[int, History]) -> SuiteResponse:
        """Return the whole suite's response. A record that was not run takes the result of the nearest in rank."""
        ranks = np.argsort(self._order(plan))
        rows_run = np.array(list(histories))
        nearest = np.abs(ranks[:, None] - ranks[rows_run]).argmin(axis=1)
        return plan.response(histories[row] for row in rows_run[nearest])

    def _run(
        self,
        attempt: Attempt,
        plan: SuitePlan,
        rows: list[int],
        rough: bool,
        should_stop: Callable[[list[History]], bool] | None = None,
    ) -> dict[int, History]:
        """Run these records in order, and return the results by row."""
        attempts_so_far = list(dict.fromkeys(planned for planned, _ in self._plans))
        number = attempts_so_far.index(attempt) + 1

        def show_progress(done: int, total: int) -> None:
            if self._progress:
                self._progress(number, plan.empty.level, done, total)

        tasks = [plan.task(row, peaks_only=True)._replace(rough=rough) for row in rows]
        histories = run_histories(tasks, plan.empty.period_s, self._workers, self._store, show_progress, should_stop)
        self.runs[plan.solver] += len(histories)
        return dict(zip(rows, histories, strict=False))
