"""The time history of a structure under one record: its steps, its peaks, and when it has collapsed or is over."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.nonlinear.errors import NotFiniteError
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, History
from frames.nonlinear.history.tracking import COLLAPSED, FINISHED, RUNNING, STALLED, new_tracker, track
from frames.nonlinear.modes import Modes
from frames.nonlinear.performance import Limits, largest_sizes
from frames.nonlinear.solver import (
    OPENSEES,
    GroundMotion,
    RayleighDamping,
    Shaking,
    SolverType,
    State,
    TimeStepper,
    longest_modes,
)
from frames.nonlinear.structure import Structure
from frames.records.record import Record, RecordPair

LONGEST_STEP_S = 0.01
STEPS_PER_PERIOD = 50
FREE_PERIODS = 10  # of vibration after the record; residual drifts are averaged over the second half
CALM_PERIODS = 4  # for which drifts must stay clear of their peak, before a run may end early
_STATUSES = {FINISHED: "ok", COLLAPSED: "collapsed", STALLED: "unresolved"}
_HINGE_FIELDS = "column_rotations_rad", "beam_rotations_rad", "column_ratios", "beam_ratios"
_STEP_DIVISIONS = (1, 2, 3)


class HistoryTask(NamedTuple):
    """A structure, and a scaled record to run it through."""

    structure: Structure
    record: Record
    scale: float
    level: str | None = None
    """The hazard level whose limits apply to the rotations. With None, rotations are not reported."""
    calm_after_s: float = math.inf
    """From this time on, the run ends once its drifts have stopped growing. It then has no residual drifts."""
    rough: bool = False
    """Whether to take steps twice as long, for an estimate only."""
    solver: str = OPENSEES


def time_step_s(period_s: float) -> float:
    """Return the time step for a first period. It divides 0.01 s, so that steps fall on the values of most records."""
    return LONGEST_STEP_S / math.ceil(LONGEST_STEP_S * STEPS_PER_PERIOD / period_s)


def rayleigh_factors(periods_s: np.ndarray, stories: int, damping: float) -> RayleighDamping:
    """Return the factors that give this damping ratio in modes 1 and min(3, stories).

    Modes beyond the number of stories only stretch the floors.
    """
    first, last = (2 * math.pi / float(periods_s[mode]) for mode in (0, min(3, stories) - 1))
    if stories == 1:
        return RayleighDamping(0.0, 2 * damping / first)
    return RayleighDamping(2 * damping * first * last / (first + last), 2 * damping / (first + last))


def time_histories(solver_type: SolverType, tasks: Sequence[HistoryTask]) -> list[History]:
    """Run time histories of one frame, and again with shorter steps those that stall.

    A softening member can reach a state that no step gets out of. A run with shorter steps seldom meets it.
    """
    structures = {id(task.structure): task.structure for task in tasks}
    modes = {key: longest_modes(solver_type, structure) for key, structure in structures.items()}
    no_drifts = np.full(tasks[0].structure.frame.topology.stories, np.nan)
    histories = [History("unresolved", no_drifts, cause="gravity")] * len(tasks)
    due = {row: (task, found) for row, task in enumerate(tasks) if (found := modes[id(task.structure)])}
    for division in _STEP_DIVISIONS:
        if due:
            analysis = TimeHistoryAnalysis(list(due.values()), division)
            for row, history in zip(due, analysis.run(solver_type), strict=True):
                histories[row] = history
            due = {row: run for row, run in due.items() if histories[row].cause == "stalled"}
    return [replace(history, solver=solver_type.name) for history in histories]


class TimeHistoryAnalysis:
    """Takes structures through their records, and the free vibration after them. It is the solver's `Observer`."""

    def __init__(self, runs: Sequence[tuple[HistoryTask, Modes]], step_division: int = 1) -> None:
        """Each run is a task, with the modes of its structure under gravity."""
        self._tasks = [task for task, _ in runs]
        frame = self._tasks[0].structure.frame
        self._model, self.tracker = frame.topology, new_tracker(frame.topology, len(runs))
        # Bars in fibers neither buckle nor break, so a column past its rotation `b` is taken to have failed.
        self._columns_fail_at_b = frame.model == "fiber"
        self._shakings = [self._prepare(number, *run, step_division) for number, run in enumerate(runs)]
        self._limits: dict[int, Limits] = {}  # by the identity of the structure
        self._hinge_peaks = np.zeros((len(runs), 4, self._model.stories))  # of `_HINGE_FIELDS`
        self._backbone_ratios = np.zeros((len(runs), 2))  # of the columns, and of the beams

    def _prepare(self, number: int, task: HistoryTask, modes: Modes, step_division: int) -> Shaking:
        frame, period_s, run = task.structure.frame, float(modes.periods_s[0]), self.tracker.runs[number]
        step_s = time_step_s(period_s) * (2 if task.rough else 1) / step_division
        run["steps"] = math.ceil((task.record.duration_s + FREE_PERIODS * period_s) / step_s)
        run["residual_steps"] = round(FREE_PERIODS / 2 * period_s / step_s)
        run["calm_after"], run["calm_steps"] = task.calm_after_s / step_s, CALM_PERIODS * period_s / step_s
        run["collapse_drift"], run["reads_hinges"] = COLLAPSE_DRIFT, bool(task.level) or self._columns_fail_at_b
        grounds_m_s2 = (np.pad(task.scale * GRAVITY_M_S2 * part.accelerations_g, 1) for part in task.record.components)
        damping = rayleigh_factors(modes.periods_s, len(frame.stories_m), frame.damping)
        mass_shift = task.record.mass_shift if isinstance(task.record, RecordPair) else (0, 0)
        return Shaking(task.structure, GroundMotion(task.record.step_s, *grounds_m_s2), damping, step_s, mass_shift)

    def run(self, solver_type: SolverType) -> list[History]:
        """Run each to its end, or until its structure collapses, the solver stalls or the response has calmed."""
        solver_type.shake(self._shakings, self)
        return [self._history(number) for number in range(len(self._tasks))]

    def follow(self, number: int, model: TimeStepper) -> None:
        statuses = self.tracker.runs["status"]
        while statuses[number] == RUNNING:
            sways_m = model.sways_m()
            if not math.isfinite(sways_m.sum()):
                raise NotFiniteError
            if track(self.tracker, number, sways_m):
                self.read(number, model.snapshot()())
            if statuses[number] == RUNNING and not model.time_step():
                statuses[number] = STALLED

    def read(self, number: int, states: State) -> None:
        structure, model = self._tasks[number].structure, self._model
        if id(structure) not in self._limits:
            self._limits[id(structure)] = Limits(structure)
        limits, level = self._limits[id(structure)], self._tasks[number].level or structure.frame.levels[-1]
        found = [
            model.story_maxima("column", largest_sizes(states.column_rotations)),
            model.story_maxima("beam", largest_sizes(states.beam_rotations)),
            model.story_maxima("column", limits.column_ratios(states, level)),
            model.story_maxima("beam", limits.beam_ratios(states, level)),
        ]
        self._hinge_peaks[number] = np.maximum(self._hinge_peaks[number], found)
        self._backbone_ratios[number] = np.maximum(self._backbone_ratios[number], limits.backbone_ratios(states))
        if self._has_failed_column(number):
            self.tracker.runs["status"][number] = COLLAPSED

    def _has_failed_column(self, number: int) -> bool:
        return self._columns_fail_at_b and self._backbone_ratios[number, 0] > 1

    def _history(self, number: int) -> History:
        task, run, columns = self._tasks[number], self.tracker.runs[number], self.tracker.columns[number]
        status, ended_s = _STATUSES[run["status"]], float(run["step"] * self._shakings[number].step_s)
        cause = "stalled" if status == "unresolved" else ""
        if self._has_failed_column(number) and run["peak_drift"] < COLLAPSE_DRIFT:
            cause = "column rotation"
        history = History(status, self._model.story_maxima("column", columns["peak_drift"]), ended_s, cause)
        if task.level is None:
            return history
        if status == "ok" and math.isinf(task.calm_after_s):
            residual_sums = self._model.story_maxima("column", np.abs(columns["residual_sum"]))
            history = replace(history, residual_drifts=residual_sums / run["residual_steps"])
        peaks: dict[str, Any] = dict(zip(_HINGE_FIELDS, self._hinge_peaks[number], strict=True))
        return replace(history, **peaks, backbone_ratio=float(self._backbone_ratios[number].max()))
