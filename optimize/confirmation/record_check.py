"""Running a design against records as cheaply as its verdict allows: a few for an estimate, and all for a pass."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, History, HistoryStore, SuiteResponse
from frames.nonlinear.idealize import idealize
from frames.records.record import Suite
from frames.records.spectra import spectrum_g
from opensees_models.suites import SuitePlan, plan_suite, run_histories
from opensees_models.workers import Workers
from optimize.objectives import OBJECTIVES
from optimize.search import SearchResult

_PANEL_QUANTILES = 0.12, 0.3, 0.42, 0.5, 0.58, 0.7
_SEVERITY_PERIODS = np.geomspace(0.3, 3.0, 10)  # times T1
_LOST = 1.5  # of the limit: stands in for the drift of a run that collapsed or is unresolved

SuiteProgress = Callable[[int, str, int, int], None]
"""Called with the design's number and the level, the records that are done, and how many there are."""


@dataclass(frozen=True, eq=False)
class Attempt:
    """A search's best design, and what the records showed of it."""

    result: SearchResult
    runs_before: int
    responses: dict[str, SuiteResponse] = field(default_factory=dict)
    """By level, where every record was run."""
    failed_early: set[str] = field(default_factory=set)
    """Levels whose failure was certain before the end of the suite."""
    demands: dict[str, np.ndarray] = field(default_factory=dict)
    """By level, [story]: how near the records bring it to failing, at 1. Without a response, it is an estimate."""

    @property
    def levels(self) -> tuple[str, ...]:
        return self.result.verdict.frame.levels

    @property
    def confirmed(self) -> bool:
        return sum(bool(response.passes) for response in self.responses.values()) == len(self.levels)

    @property
    def failed(self) -> list[str]:
        """The levels that it certainly fails."""
        failing = self.failed_early | {level for level, response in self.responses.items() if not response.passes}
        return [level for level in self.levels if level in failing]

    @property
    def worst(self) -> float:
        return max((float(demands.max()) for demands in self.demands.values()), default=np.inf)

    @property
    def objective(self) -> float:
        return getattr(self.result, OBJECTIVES[self.result.settings.objective].field)


def story_demands(response: SuiteResponse) -> np.ndarray:
    """[story]: the worst criterion's ratio, in the story that governs it. It is above 1 if the response fails."""
    lost = _LOST * response.drift_limit
    drifts = np.array([np.nan_to_num(history.peak_drifts, nan=lost).clip(1e-9) for history in response.histories])
    *judged, count = response.criteria
    if response.statistic == "median":
        demands = _median_demands(response, drifts) / response.drift_limit
    else:
        demands = response.demands("peak_drifts") / response.drift_limit
    if response.applied_rule.holds_rotations:
        for name in ("column_ratios", "beam_ratios"):
            demands = np.maximum(demands, np.sqrt(_rotation_demands(response, name)))  # they grow faster than drifts
    demands = demands.clip(max=_LOST)
    # Near collapse, a little strength changes drifts a great deal.
    peaks = np.where(response.is_unacceptable, np.inf, drifts.max(axis=1))
    hardest = np.argsort(-peaks, kind="stable")[: int(count.limit) + 1]
    bound = min(response.applied_rule.unacceptable_drift, COLLAPSE_DRIFT)
    nearness = peaks[hardest[-1]] / bound if count.passes else (count.demand + 0.5) / (count.limit + 1)
    shapes = drifts[peaks >= peaks[hardest[-1]]]
    shape = (shapes / shapes.max(axis=1, keepdims=True)).mean(axis=0)
    demands = np.maximum(demands, nearness**0.25 * (shape / shape.max()) ** 0.5)
    return demands if all(own.passes for own in judged) else demands * max(1.0, 1.001 / demands.max())


def _median_demands(response: SuiteResponse, drifts: np.ndarray) -> np.ndarray:
    """[story]: the median drifts, raised because the largest drift of a record is not always in the same story."""
    raised = np.where(response.is_unacceptable, _LOST * response.drift_limit / drifts.max(axis=1), 1.0)
    drifts = drifts * raised[:, None]
    medians = np.median(drifts, axis=0)
    return medians * np.median(drifts.max(axis=1)) / medians.max()


def _rotation_demands(response: SuiteResponse, name: str) -> np.ndarray:
    """[story]. Medians are raised to that of each record's largest rotation, which is what the rule judges."""
    demands = response.demands(name)
    if response.statistic != "median" or not 0 < demands.max() < np.inf:
        return demands
    return demands * response.median_of_largest(name) / demands.max()


class Examiner:
    """It ranks the records by how hard they are on the frame: by their spectra at first, and then by their results."""

    def __init__(
        self, suite: Suite, workers: Workers, store: HistoryStore | None, progress: SuiteProgress | None
    ) -> None:
        self._suite, self._workers, self._store, self._progress = suite, workers, store, progress
        self._orders: dict[str, list[int]] = {}
        self._measured: set[str] = set()
        self._plans: dict[tuple[Attempt, str], SuitePlan] = {}
        self._known: dict[tuple[Attempt, str], dict[int, History]] = {}
        self.time_histories = 0

    def estimate(self, attempt: Attempt, level: str) -> None:
        """Run a few records with a longer step. Each of the others takes the result of the nearest in rank."""
        plan = self._plan(attempt, level)
        order, last = self._order(plan), len(self._suite) - 1
        allowed = int(plan.empty.applied_rule.lost_share * len(order) + 1e-9)
        places = {round(share * last) for share in _PANEL_QUANTILES}
        if level == attempt.levels[-1] or plan.empty.applied_rule.min_records_for_means <= len(order):
            places |= {max(last - allowed + step, 0) for step in (-2, 0, 1) if step <= allowed}
        rows = [order[place] for place in sorted(places)]
        self._known[attempt, level] = self._run(attempt, plan, rows, rough=True)
        attempt.demands[level] = story_demands(self._filled(plan, self._known[attempt, level]))

    def examine(self, attempt: Attempt, level: str, to_the_end: bool = False) -> None:
        """Run the suite, hardest records first, and stop once a failure is certain."""
        plan, stories = self._plan(attempt, level), len(attempt.result.verdict.frame.stories_m)
        none = np.zeros(stories)
        still = History("ok", none, residual_drifts=none, column_ratios=none, beam_ratios=none)

        def fails_already(first: list[History]) -> bool:
            return not plan.response([*first, *[still] * (len(self._suite) - len(first))]).passes

        found = self._run(attempt, plan, self._order(plan)[::-1], False, None if to_the_end else fails_already)
        response = self._filled(plan, self._known.get((attempt, level), {}) | found)
        attempt.demands[level] = story_demands(response)
        if len(found) < len(self._suite):
            attempt.failed_early.add(level)
        else:
            attempt.responses[level] = response
        self._rank(level, found)

    def _plan(self, attempt: Attempt, level: str) -> SuitePlan:
        if (attempt, level) not in self._plans:
            verdict = attempt.result.verdict
            structure, period_s = idealize(verdict.frame, verdict.design), verdict.outcome.period_s
            self._plans[attempt, level] = plan_suite(structure, period_s, self._suite, level, self._workers)
        return self._plans[attempt, level]

    def _order(self, plan: SuitePlan) -> list[int]:
        """Give the records' rows, mildest first."""
        response = plan.empty
        if not self._orders:
            spectra_g = [spectrum_g(record, response.period_s * _SEVERITY_PERIODS) for record in self._suite.records]
            severities = np.log(spectra_g).mean(axis=1) + np.log(response.scales)
            self._orders = dict.fromkeys(plan.structure.frame.levels, np.argsort(severities, kind="stable").tolist())
        return self._orders[response.level]

    def _rank(self, level: str, found: Mapping[int, History]) -> None:
        """These records change places among themselves. A level that has had no suite follows too."""
        ranked = sorted(found, key=lambda row: found[row].peak_drifts.max() if found[row].status == "ok" else np.inf)
        self._measured.add(level)
        for other in {level, *set(self._orders) - self._measured}:
            rows = iter(ranked)
            self._orders[other] = [next(rows) if row in found else row for row in self._orders[other]]

    def _filled(self, plan: SuitePlan, known: Mapping[int, History]) -> SuiteResponse:
        places = np.argsort(self._order(plan))
        rows = np.array(list(known))
        return plan.response(known[row] for row in rows[np.abs(places[:, None] - places[rows]).argmin(axis=1)])

    def _run(
        self,
        attempt: Attempt,
        plan: SuitePlan,
        rows: list[int],
        rough: bool,
        suffice: Callable[[list[History]], bool] | None = None,
    ) -> dict[int, History]:
        number = list(dict.fromkeys(own for own, _ in self._plans)).index(attempt) + 1

        def show(done: int, total: int) -> None:
            if self._progress:
                self._progress(number, plan.empty.level, done, total)

        tasks = [plan.task(row, peaks_only=True)._replace(rough=rough) for row in rows]
        histories = run_histories(tasks, plan.empty.period_s, self._workers, self._store, show, suffice)
        self.time_histories += len(histories)
        return dict(zip(rows, histories, strict=False))
