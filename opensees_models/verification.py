"""The whole verdict on a design: its code checks, its pushover, and its time histories at every level."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from frames.codes.registry import records_rule
from frames.io.records.files import read_records
from frames.model.frame import Design, Frame
from frames.nonlinear.history import p695
from frames.nonlinear.history.acceptance import why_too_few
from frames.nonlinear.history.confirmation import COLLAPSE, Confirmation
from frames.nonlinear.history.history_response import History, HistoryStore, SuiteResponse
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import COMPILED, OPENSEES, choose_solver
from frames.records.pairs import suite_for
from frames.records.record import Suite
from frames.records.synthetic import synthetic_suite
from frames.verdict import Verdict
from opensees_models.analyses import verify_pushover
from opensees_models.collapse import collapse_margin, normalization_factors
from opensees_models.suites import SuitePlan, plan_suite, run_histories
from opensees_models.workers import Workers
from sections.errors import InputError

StageProgress = Callable[[str, int, int | None], None]
"""Called with the levels that are being run, the number of time histories done, and their total if it is known."""

CLOSE_CALL = 0.003
"""Within this share of a limit, the compiled solver's results are not used, and OpenSees runs the whole level."""
_MAX_DISAGREEMENT = 0.03  # between the solvers' peak drifts, on average over the runs that both made
_NEAR_LIMIT = 0.9  # a criterion's ratio
_NEAR_UNACCEPTABLE = 0.7  # a run's severity


def motions_for(frame: Frame, records: Suite | None = None) -> Suite | None:
    """Return the motions that judge a frame: these `records`, those of its file, simulated ones, or none.

    Raise an InputError if they cannot give a verdict.
    """
    if records is None and not frame.needs_motions:
        return None
    suite = suite_for(
        frame, records or (read_records(frame.records) if frame.records else synthetic_suite(frame.hazard))
    )
    rule = records_rule(frame, frame.levels[-1])
    if faults := why_too_few(suite, rule.min_records, rule.counts_recordings):
        raise InputError(f"No design can be confirmed: {faults[0]}. Give more records.")
    if frame.collapse_probability:
        if reasons := p695.why_no_margin(frame, suite):
            raise InputError(
                f"checks.collapse_probability cannot be checked: {reasons[0]}. Give {p695.FAR_FIELD_RECORDS} records "
                "with --records or hazard.records, and the hinge or imk model; or remove the key."
            )
        normalization_factors(suite)  # refuses missing units
    return suite


def verify(
    frame: Frame,
    design: Design,
    workers: Workers,
    solver: str | None = None,
    *,
    records: Suite | None = None,
    progress: StageProgress | None = None,
) -> Verdict:
    """Return the verdict on one design, as `rcopt check` gives it.

    A design that passes its code checks and its pushover then meets the `records`, or the frame's own motions.
    With the "opensees" `solver`, nothing else is used. With "compiled", that one also pushes it, for comparison.
    """
    suite = motions_for(frame, records)
    verdict = verify_pushover(frame, design, workers, solver or OPENSEES)
    if suite is None or not verdict.feasible:
        return verdict
    period_s, solver = verdict.outcome.period_s, choose_solver(frame, solver, COMPILED)
    return replace(verdict, confirmation=confirm(frame, design, period_s, suite, workers, solver, None, progress))


def confirm(
    frame: Frame,
    design: Design,
    period_s: float,
    suite: Suite,
    workers: Workers,
    solver: str,
    store: HistoryStore | None = None,
    progress: StageProgress | None = None,
) -> Confirmation:
    """Run a design's time histories at every level. `period_s` is its first period in OpenSees.

    OpenSees runs every record. Of simulated motions, it repeats those that decide, after the compiled `solver` has run
    them all. `store` keeps OpenSees' runs, and replays those that it has.
    """
    structure = idealize(frame, design)
    plans = [plan_suite(structure, period_s, suite, level, workers) for level in frame.levels]
    runs = _Runs(plans, workers, store, progress)
    if is_all_in_opensees(suite, solver):
        runs.run(OPENSEES, runs.all_rows(frame.levels))
    else:
        _run_deciding_motions(runs)
    responses, counts, margin = runs.responses(), runs.counts, None
    if frame.collapse_probability:
        show = functools.partial(progress or _ignore, COLLAPSE)
        margin, analyses = collapse_margin(frame, design, suite, workers, OPENSEES, store, show)
        counts[OPENSEES] += analyses
    return Confirmation(suite, responses, counts, margin)


def is_all_in_opensees(suite: Suite, solver: str) -> bool:
    """Return whether OpenSees runs every motion of a verdict, where this solver is allowed beside it."""
    return solver == OPENSEES or not suite.synthetic


def _ignore(*_: object) -> None:
    pass


class _Runs:
    """The time histories of one design so far. A run is named by its level and its row in the suite."""

    def __init__(
        self, plans: Sequence[SuitePlan], workers: Workers, store: HistoryStore | None, progress: StageProgress | None
    ) -> None:
        self._plans = {plan.empty.level: plan for plan in plans}
        self._suite, self._period_s = plans[0].empty.suite, plans[0].empty.period_s
        self._workers, self._store, self._progress = workers, store, progress or _ignore
        self.levels = tuple(self._plans)
        self.found: dict[str, dict[tuple[str, int], History]] = {OPENSEES: {}, COMPILED: {}}

    @property
    def counts(self) -> dict[str, int]:
        return {solver: len(found) for solver, found in self.found.items()}

    def all_rows(self, levels: Sequence[str]) -> list[tuple[str, int]]:
        return [(level, row) for level in levels for row in range(len(self._suite))]

    def run(self, solver: str, wanted: Sequence[tuple[str, int]]) -> None:
        if new := [run for run in wanted if run not in self.found[solver]]:
            tasks = [self._plans[level].task(row, peaks_only=True)._replace(solver=solver) for level, row in new]
            show = functools.partial(self._progress, ", ".join(dict.fromkeys(level for level, _ in new)))
            store = self._store if solver == OPENSEES else None
            self.found[solver] |= zip(
                new, run_histories(tasks, self._period_s, self._workers, store, show), strict=True
            )

    def responses(self) -> dict[str, SuiteResponse]:
        """Return the response at each level, with OpenSees' result wherever it has one."""
        best = self.found[COMPILED] | self.found[OPENSEES]
        return {
            level: plan.response(map(best.__getitem__, self.all_rows([level]))) for level, plan in self._plans.items()
        }


def _run_deciding_motions(runs: _Runs) -> None:
    """Run the suite in the compiled solver, and in OpenSees as much of it as the verdict rests on."""
    runs.run(COMPILED, runs.all_rows(runs.levels))
    estimates = runs.responses()
    governing = max(estimates.values(), key=lambda response: max(criterion.ratio for criterion in response.criteria))
    deciding = [
        (level, row) for level, response in estimates.items() for row in deciding_rows(response, response is governing)
    ]
    runs.run(OPENSEES, deciding)
    responses, in_doubt, differences = runs.responses(), set(), [0.0]
    for level, row in deciding:
        estimate, response = estimates[level], responses[level]
        if estimate.is_unacceptable[row] != response.is_unacceptable[row]:
            in_doubt.add(level)
        elif not response.is_unacceptable[row]:
            differences.append(abs(estimate.peak_drifts[row].max() / response.peak_drifts[row].max() - 1))
    for level, response in responses.items():
        if any(abs(criterion.ratio - 1) < CLOSE_CALL for criterion in response.criteria[:-1]):
            in_doubt.add(level)
    disagree = np.mean(differences[1:] or differences) > _MAX_DISAGREEMENT
    runs.run(OPENSEES, runs.all_rows([level for level in runs.levels if disagree or level in in_doubt]))


def deciding_rows(response: SuiteResponse, governs: bool) -> list[int]:
    """Return the rows of the runs on which the verdict at one level rests. The level that `governs` always has some.

    They are the runs that are nearest to changing the count of unacceptable ones, any that the solver left unresolved,
    and for a criterion near its limit the runs at the middle and the upper quartile of its story.
    """
    severities, allowed = response.severities, response.allowed_unacceptable
    order, unacceptable = np.argsort(-severities, kind="stable").tolist(), int(response.is_unacceptable.sum())
    at_threshold = order[min(unacceptable, allowed) : allowed + 1] + order[unacceptable : unacceptable + 1]
    rows = {row for row in at_threshold if severities[row] > _NEAR_UNACCEPTABLE}
    rows |= set(order[unacceptable : unacceptable + 2] if governs else ())
    rows |= {row for row, history in enumerate(response.histories) if history.status == "unresolved"}
    worst = max(response.criteria[:-1], key=lambda criterion: criterion.ratio)
    if governs or worst.ratio > _NEAR_LIMIT:
        ranked = np.argsort(response.by_story(worst.field)[:, response.worst_story(worst) - 1], kind="stable").tolist()
        middle = len(ranked) // 2
        rows |= (
            {ranked[middle - 1], ranked[middle], ranked[3 * middle // 2]}
            if worst.ratio > _NEAR_LIMIT
            else {ranked[middle]}
        )
    return sorted(rows)
