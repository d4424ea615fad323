"""Time histories of one design under a suite of records, run on workers."""

import functools
import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frames.codes.registry import records_rule
from frames.nonlinear.history.acceptance import WORST_RUN_MARGIN, simulated_margin, why_too_few
from frames.nonlinear.history.design_faults import unsimulated_failures
from frames.nonlinear.history.driver import HistoryTask, time_step_s
from frames.nonlinear.history.history_response import History, HistoryStore, SuiteResponse
from frames.nonlinear.history.scaling import spectral_fit
from frames.nonlinear.history.verdict_basis import VerdictBasis
from frames.nonlinear.modes import Modes
from frames.nonlinear.solver import COMPILED, OPENSEES, choose_solver
from frames.nonlinear.structure import Structure
from frames.records.pairs import suite_for
from frames.records.record import Record, Suite
from frames.records.spectra import calm_after_s, sa_g
from opensees_models.analyses import COMPILING_LIMIT_S, verify_pushover
from opensees_models.history import shake
from opensees_models.pushover import find_modes, time_limit_s
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure
from sections.errors import RcoptError
from sections.lanes import LANES

HistoryProgress = Callable[[int, int], None]
"""Called with the number of time histories that are done, and their total number."""

_STEPS_PER_PUSHOVER = 500  # this many time steps get the time limit of one pushover
_MAX_RUNS_PER_TASK = 64  # of the compiled solver
_SCALE_ROUNDING = 0.005  # given scales may fall short by this share, since files round them
ONLY_OPENSEES_JUDGES = "the compiled solver ran the records, and only OpenSees gives a verdict"
_NO_LEVEL = "the records are not scaled to a hazard level"


def peaks_task(structure: Structure, record: Record, scale: float, period_s: float) -> HistoryTask:
    """Return a task that finds only the peak drifts, and so may leave out the quiet end of the record."""
    return HistoryTask(structure, record, scale, None, calm_after_s(record, period_s))


def _key(task: HistoryTask) -> str:
    """Return the key of a task's stored result. Two tasks share a key only if they give the same result."""
    parts = task._asdict() | {"record": task.record.digest}
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


def run_histories(
    tasks: Sequence[HistoryTask],
    period_s: float,
    workers: Workers,
    store: HistoryStore | None = None,
    progress: HistoryProgress | None = None,
) -> list[History]:
    """Run one design's histories, and return them in the tasks' order. One that crashes or hangs is unresolved."""
    keys = [_key(task) for task in tasks] if store else []
    found = {row: history for row, key in enumerate(keys) if store and (history := store.find(key))}
    # The longest go first, so that the workers finish together.
    due = sorted((row for row in range(len(tasks)) if row not in found), key=lambda row: -_length_s(tasks[row]))
    frame, steps = tasks[0].structure.frame, max(task.record.duration_s for task in tasks) / time_step_s(period_s)
    limit_s = time_limit_s(frame) * math.ceil(steps / _STEPS_PER_PUSHOVER)
    if tasks[0].solver != OPENSEES:
        limit_s += COMPILING_LIMIT_S
    batches = _batches(due, tasks[0].solver, workers.count)
    for position, result in workers.completed(shake, ([tasks[row] for row in rows] for rows in batches), limit_s):
        rows = batches[position]
        if isinstance(result, Failure):  # not stored, so that a resumed run tries it again
            no_drifts = np.full(len(frame.stories_m), np.nan)
            found |= dict.fromkeys(rows, History("unresolved", no_drifts, cause=result.status, solver=tasks[0].solver))
        else:
            found |= zip(rows, result, strict=True)
            if store:
                for row in rows:
                    store.add(keys[row], found[row])
        if progress:
            progress(len(found), len(tasks))
    return [found[row] for row in range(len(tasks))]


def _batches(rows: list[int], solver: str, workers: int) -> list[list[int]]:
    """Divide the runs into tasks for workers. The compiled solver needs many in each, to keep its lanes full."""
    if solver == OPENSEES:
        return [[row] for row in rows]
    count = min(workers * math.ceil(len(rows) / (workers * _MAX_RUNS_PER_TASK)), math.ceil(len(rows) / LANES))
    return [rows[first::count] for first in range(count)]


def _length_s(task: HistoryTask) -> float:
    return min(task.record.duration_s, task.calm_after_s)


class SuitePlan(NamedTuple):
    """A suite, scaled for one design and level, and not yet run."""

    structure: Structure
    empty: SuiteResponse
    """The response with no histories yet: the suite, its scales and its rule."""
    solver: str = OPENSEES

    def task(self, row: int, peaks_only: bool = False) -> HistoryTask:
        """Return the task of one record. With `peaks_only`, it finds only what the rule judges, and may end early."""
        response, rule = self.empty, self.empty.applied_rule
        record, scale = response.suite.records[row], response.scales[row]
        if not peaks_only or math.isfinite(rule.residual_drift_limit):
            return HistoryTask(self.structure, record, scale, response.level, solver=self.solver)
        task = peaks_task(self.structure, record, scale, response.period_s)
        return task._replace(level=response.level if rule.holds_rotations else None, solver=self.solver)

    def response(self, histories: Iterable[History]) -> SuiteResponse:
        """Return the response with these histories, one for each record."""
        return replace(self.empty, histories=tuple(histories))


def plan_suite(
    structure: Structure,
    period_s: float,
    suite: Suite,
    level: str,
    workers: Workers,
    scales: Sequence[float] | None = None,
    meant_for_level: bool = True,
    design_faults: tuple[str, ...] = (),
    solver: str = OPENSEES,
) -> SuitePlan:
    """Scale the records by the rule of the frame's code, unless `scales` are given.

    A suite that is `meant_for_level` must be large and strong enough for the rule, and takes the rule's damping.
    Any other suite gives no verdict. `design_faults` are the design's `unsimulated_failures`.
    """
    frame = structure.frame
    objections: list[str] = []
    rule, margin = records_rule(frame, level), simulated_margin(frame.hazard, period_s) if suite.synthetic else 1.0
    if suite.synthetic and not rule.lost_share and level == frame.levels[-1]:
        margin *= WORST_RUN_MARGIN
    if suite.different_motions < rule.min_records_for_means:  # copies of a motion do not earn the mean
        rule = rule._replace(min_records_for_means=math.inf)
    shortcomings = why_too_few(suite, rule.min_records, rule.counts_recordings) if meant_for_level else (_NO_LEVEL,)
    if meant_for_level:
        structure = replace(structure, frame=replace(frame, damping=min(frame.damping, rule.max_damping)))
    if meant_for_level and rule.period_range:
        (modes,) = workers.map(
            functools.partial(find_modes, solver=solver), [structure], time_limit_s(frame) + COMPILING_LIMIT_S
        )
        if not isinstance(modes, Modes):
            raise RcoptError("The solver gave no modes of the design, so the records cannot be scaled.")
        fit = spectral_fit(suite.records, frame.hazard, level, rule, modes)
        if scales is None:
            # Recorded motions touch the rule's floor at one period, but simulated ones would lie along all of it.
            fitted = fit.scales(rule._replace(average_floor=1.0) if suite.synthetic else rule)
            scales = [margin * scale for scale in fitted]
        elif (shortfall := fit.shortfall(scales, rule)) > 1 + _SCALE_ROUNDING:
            objections.append(
                f"the given scales must be {shortfall:.2f} times larger to meet the {level} spectrum from "
                f"{fit.periods_s[0]:.2f} to {fit.periods_s[-1]:.2f} s"
            )
    elif scales is None:
        scales = scales_to(suite, period_s, margin * frame.hazard.sa_g(level, period_s))
    elif meant_for_level:
        needed = scales_to(suite, period_s, frame.hazard.sa_g(level, period_s))
        if (shortfall := float(np.median(np.divide(needed, scales)))) > 1 + _SCALE_ROUNDING:
            objections.append(
                f"the given scales must be {shortfall:.2f} times larger for the median record to meet the {level} "
                "spectrum at T1"
            )
    basis = VerdictBasis(design_faults, (*shortcomings, ONLY_OPENSEES_JUDGES) if solver == COMPILED else shortcomings)
    empty = SuiteResponse(suite, level, rule.drift_limit, period_s, tuple(scales), (), rule, tuple(objections), basis)
    return SuitePlan(structure, empty, solver)


def scales_to(suite: Suite, period_s: float, target_g: float) -> list[float]:
    """Return the factor that brings each record to this Sa at the period."""
    return [target_g / sa_g(record, period_s) for record in suite.records]


def run_plan(
    plan: SuitePlan,
    workers: Workers,
    peaks_only: bool = False,
    store: HistoryStore | None = None,
    progress: HistoryProgress | None = None,
) -> SuiteResponse:
    """Run every record of a plan, and return the response."""
    tasks = [plan.task(row, peaks_only) for row in range(len(plan.empty.suite))]
    return plan.response(run_histories(tasks, plan.empty.period_s, workers, store, progress))


def run_suite(
    structure: Structure,
    period_s: float,
    suite: Suite,
    level: str,
    workers: Workers,
    *,
    scale: float | None = None,
    peaks_only: bool = False,
    store: HistoryStore | None = None,
    progress: HistoryProgress | None = None,
    solver: str = OPENSEES,
) -> SuiteResponse:
    """Return the response to a suite, scaled to the level's spectrum by the code's rule, or else by `scale`.

    `period_s` is the structure's first period. With `peaks_only`, a run may leave out the quiet end of its record. Time
    histories that are in `store` are not run again.

    The response's `passes` is None with a `scale`, with the "compiled" `solver`, or with fewer records than the rule
    asks for. It is False for a design that fails a check which the model does not simulate, such as shear.
    """
    solver, suite = choose_solver(structure.frame, solver, OPENSEES), suite_for(structure.frame, suite)
    if scale:
        suite.require_units("a scale factor")
    assert structure.design, "the structure must come from `idealize`"
    faults = unsimulated_failures(verify_pushover(structure.frame, structure.design, workers))
    scales = [scale] * len(suite) if scale else None
    plan = plan_suite(structure, period_s, suite, level, workers, scales, not scale, faults, solver)
    return run_plan(plan, workers, peaks_only, store, progress)
