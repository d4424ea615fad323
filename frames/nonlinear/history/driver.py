"""The time history of a structure under one record: its steps, its peaks, and when it has collapsed or is over."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.nonlinear.errors import NotFiniteError
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, History
from frames.nonlinear.modes import Modes
from frames.nonlinear.performance import DriftGauge, Limits
from frames.nonlinear.solver import GroundMotion, RayleighDamping, Solver, SolverType, modes_under_gravity
from frames.nonlinear.structure import Structure
from frames.records.record import Record

LONGEST_STEP_S = 0.01
STEPS_PER_PERIOD = 50
FREE_PERIODS = 10  # of vibration after the record; residual drifts are averaged over the second half
CALM_PERIODS = 4  # for which drifts must stay clear of their peak, before a run may end early
_CALM_SHARE = 0.98  # of the peak drift
_READ_ABOVE = 0.5  # of a story's peak drift so far; smaller swings do not raise the peak rotations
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


def time_history(solver_type: SolverType, task: HistoryTask) -> History:
    """Run a time history, and again with shorter steps if it stalls.

    A softening member can reach a state that no step gets out of. A run with shorter steps seldom meets it.
    """
    for division in _STEP_DIVISIONS:
        solver = solver_type(task.structure)
        modes = modes_under_gravity(solver)
        if modes is None:
            return History("unresolved", np.full(task.structure.frame.topology.stories, np.nan), cause="gravity")
        history = TimeHistoryAnalysis(solver, task, modes, division).run()
        if history.cause != "stalled":
            break
    return history


class TimeHistoryAnalysis:
    """Steps a structure that already carries its gravity load through a record, and the free vibration after it."""

    def __init__(self, solver: Solver, task: HistoryTask, modes: Modes, step_division: int = 1) -> None:
        frame = task.structure.frame
        self._solver, self._task, self._gauge = solver, task, DriftGauge(frame.topology)
        self._period_s = float(modes.periods_s[0])
        self._step_s = time_step_s(self._period_s) * (2 if task.rough else 1) / step_division
        # Bars in fibers neither buckle nor break, so a column past its rotation `b` is taken to have failed.
        self._columns_fail_at_b = frame.model == "fiber"
        self._hinges: _HingePeaks | None = None
        if task.level or self._columns_fail_at_b:
            self._hinges = _HingePeaks(solver, task.structure, task.level or frame.levels[-1])
        accelerations_m_s2 = np.pad(task.scale * GRAVITY_M_S2 * task.record.accelerations_g, 1)  # from rest, to rest
        damping = rayleigh_factors(modes.periods_s, len(frame.stories_m), frame.damping)
        solver.start_time_history(GroundMotion(task.record.step_s, accelerations_m_s2), damping, self._step_s)

    def run(self) -> History:
        """Step to the end, or until the structure collapses, the solver stalls or the response has calmed."""
        task, period_s, step_s, hinges = self._task, self._period_s, self._step_s, self._hinges
        steps = math.ceil((task.record.duration_s + FREE_PERIODS * period_s) / step_s)
        residual_steps = round(FREE_PERIODS / 2 * period_s / step_s)
        peaks = np.abs(self._column_drifts())
        residual_sums = np.zeros_like(peaks)
        status, cause = "ok", ""
        time_s = peak_drift = last_near_peak_s = 0.0
        for step in range(1, steps + 1):
            if not self._solver.time_step():
                status, cause = "unresolved", "stalled"
                break
            time_s, drifts = step * step_s, self._column_drifts()
            sizes = np.abs(drifts)
            np.maximum(peaks, sizes, out=peaks)
            drift = float(sizes.max())
            if not math.isfinite(drift):
                raise NotFiniteError
            if drift >= COLLAPSE_DRIFT:
                status = "collapsed"
                break
            if drift > _CALM_SHARE * peak_drift:
                peak_drift, last_near_peak_s = max(peak_drift, drift), time_s
            if step > steps - residual_steps:
                residual_sums += drifts
            if hinges:
                hinges.read_at_reversal(drifts)
                if self._columns_fail_at_b and hinges.column_backbone_ratio > 1:
                    status, cause = "collapsed", "column rotation"
                    break
            if time_s > max(task.calm_after_s, last_near_peak_s + CALM_PERIODS * period_s):
                break

        model = task.structure.frame.topology
        history = History(status, model.story_maxima("column", peaks), time_s, cause)
        if hinges is None or task.level is None:
            return history
        if status == "ok" and math.isinf(task.calm_after_s):
            residual_drifts = model.story_maxima("column", np.abs(residual_sums)) / residual_steps
            history = replace(history, residual_drifts=residual_drifts)
        if status != "unresolved":
            hinges.read()
        return hinges.added_to(history)

    def _column_drifts(self) -> np.ndarray:
        return self._gauge.drifts(self._solver.sways_m())


class _HingePeaks:
    """The largest plastic rotations so far, by story.

    A plastic rotation does not change while its hinge unloads, so hinges are read only when a story reverses.
    """

    def __init__(self, solver: Solver, structure: Structure, level: str) -> None:
        self._solver, self._limits, self._level = solver, Limits(structure), level
        self._model = model = structure.frame.topology
        self._first_columns = np.array([columns.start for columns in model.by_story("column")])
        self._drifts = self._drift_changes = self._peak_drifts = np.zeros(model.stories)
        self._rotations_rad = {kind: np.zeros(model.stories) for kind in model.kinds}
        self._ratios = {kind: np.zeros(model.stories) for kind in model.kinds}
        self._backbone_ratio = 0.0
        self.column_backbone_ratio = 0.0

    def read_at_reversal(self, column_drifts: np.ndarray) -> None:
        """Take the drifts after a step, and read the hinges if a story has just turned back from a large swing."""
        drifts = column_drifts[self._first_columns]
        changes = drifts - self._drifts
        has_reversed = changes * self._drift_changes < 0
        self._drifts, self._drift_changes = drifts, changes
        if has_reversed.any():
            self._peak_drifts = np.maximum(self._peak_drifts, np.abs(drifts))
            if (has_reversed & (np.abs(drifts) >= _READ_ABOVE * self._peak_drifts)).any():
                self.read()

    def read(self) -> None:
        """Raise the peaks to the present state."""
        state, limits = self._solver.snapshot()(), self._limits
        for kind, rotations, ratios in (
            ("column", state.column_rotations, limits.column_ratios(state, self._level)),
            ("beam", state.beam_rotations, limits.beam_ratios(state, self._level)),
        ):
            story_rotations = self._model.story_maxima(kind, np.abs(rotations).max(axis=1))
            self._rotations_rad[kind] = np.maximum(self._rotations_rad[kind], story_rotations)
            self._ratios[kind] = np.maximum(self._ratios[kind], self._model.story_maxima(kind, ratios))
        backbone = limits.backbone_ratios(state)
        self.column_backbone_ratio = max(self.column_backbone_ratio, backbone.columns)
        self._backbone_ratio = max(self._backbone_ratio, *backbone)

    def added_to(self, history: History) -> History:
        """Return the history with these peaks."""
        return replace(
            history,
            column_rotations_rad=self._rotations_rad["column"],
            beam_rotations_rad=self._rotations_rad["beam"],
            column_ratios=self._ratios["column"],
            beam_ratios=self._ratios["beam"],
            backbone_ratio=self._backbone_ratio,
        )
