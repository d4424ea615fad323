"""The time history. These functions run in a worker."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, History
from frames.nonlinear.performance import DriftGauge, Limits
from frames.nonlinear.pushover.applicability import Modes
from frames.nonlinear.structure import Structure
from frames.records.record import Record
from opensees_models import solver
from opensees_models.equilibrium import EquilibriumCheck
from opensees_models.library import load_opensees
from opensees_models.model import Tags
from opensees_models.pushover import stand
from opensees_models.readings import Gauges
from opensees_models.workers.supervisor import NotFiniteError

LONGEST_STEP_S = 0.01
STEPS_PER_PERIOD = 50
FREE_PERIODS = 10  # of vibration after the record; residual drifts are averaged over the second half
CALM_PERIODS = 4
GROUND_PATTERN = 3
_CALM_SHARE = 0.98  # of the peak drift
_UNBALANCE = 1e-3  # of a joint's weight
_READ_ABOVE = 0.5  # of a story's peak drift so far
_CUTS, _DEEPEST_CUT = 4, 2
_SETTLING_PARTS = 16
_STEP_PARTS = (1, 2, 3)


class HistoryTask(NamedTuple):
    structure: Structure
    record: Record
    scale: float
    level: str | None = None
    """Whose limits the rotations are held to. With None, they are not reported."""
    calm_after_s: float = math.inf
    """From this time on, the run ends once its drifts have stopped growing. It then has no residual drifts."""
    rough: bool = False
    """It takes steps twice as long, and serves only as an estimate."""


def step_for_s(period_s: float) -> float:
    """An even share of the longest step, so that steps fall on the values of most records."""
    return LONGEST_STEP_S / math.ceil(LONGEST_STEP_S * STEPS_PER_PERIOD / period_s)


def rayleigh_factors(periods_s: np.ndarray, stories: int, damping: float) -> tuple[float, float]:
    """On mass and on stiffness, for modes 1 and min(3, stories): later modes stretch the floors."""
    first, last = (2 * math.pi / float(periods_s[mode]) for mode in (0, min(3, stories) - 1))
    if stories == 1:
        return 0.0, 2 * damping / first
    return 2 * damping * first * last / (first + last), 2 * damping / (first + last)


class Shaker:
    """Steps a standing frame through a ground motion."""

    def __init__(self, ops: Any, task: HistoryTask, modes: Modes) -> None:
        frame, record = task.structure.frame, task.record
        self._ops, self._joints, self._gauge = ops, Tags(frame.topology).joints, DriftGauge(frame.topology)
        self._unbalance_kn = _UNBALANCE * task.structure.weight_kn / len(self._joints)
        self._equilibrium = EquilibriumCheck(ops, task.structure)
        on_mass, on_stiffness = rayleigh_factors(modes.periods_s, len(frame.stories_m), frame.damping)
        ops.rayleigh(on_mass, 0.0, 0.0, on_stiffness)
        ground_m_s2 = np.pad(task.scale * GRAVITY_M_S2 * record.accelerations_g, 1).tolist()
        ops.timeSeries("Path", GROUND_PATTERN, "-dt", record.step_s, "-values", *ground_m_s2)
        ops.pattern("UniformExcitation", GROUND_PATTERN, 1, "-accel", GROUND_PATTERN)
        ops.wipeAnalysis()
        ops.constraints("Plain")
        ops.numberer("Plain")
        ops.system("ProfileSPD")
        self._use_newton()
        ops.integrator("Newmark", 0.5, 0.25)
        ops.analysis("Transient")

    def _use_newton(self) -> None:
        # A test on forces passes a linear step after one iteration; a test on displacements needs a second.
        self._ops.test("NormUnbalance", self._unbalance_kn, 12)
        self._ops.algorithm("Newton")

    def step(self, step_s: float) -> bool:
        """Take one time step, and return whether it converged.

        A hinge that passes its peak can leave its member with a false end moment, which would last for many steps and
        can hide a collapse. Short steps on the initial stiffness bring the two back into equilibrium.
        """
        if self._equilibrium.hinges_hold():
            return self.advance(step_s)
        part_s = step_s / _SETTLING_PARTS
        return all(self._advance_stubbornly(part_s) or self.advance(part_s, cuts=1) for _ in range(_SETTLING_PARTS))

    def advance(self, step_s: float, cuts: int = 0) -> bool:
        """One step, by whichever algorithm converges, and in pieces if it must be."""
        if self._ops.analyze(1, step_s) == 0 or self._advance_stubbornly(step_s):
            return True
        return cuts < _DEEPEST_CUT and all(self.advance(step_s / _CUTS, cuts + 1) for _ in range(_CUTS))

    def _advance_stubbornly(self, step_s: float) -> bool:
        try:
            for number in range(1, len(solver.ALGORITHMS)):
                solver.use_algorithm(self._ops, number)
                if self._ops.analyze(1, step_s) == 0:
                    return True
            return False
        finally:
            self._use_newton()

    def drifts(self) -> np.ndarray:
        """Give the drift of every column, story by story."""
        displacement = self._ops.nodeDisp
        return self._gauge.drifts([displacement(joint, 1) for joint in self._joints])


class HingePeaks:
    """The largest plastic rotations. They hold while a hinge unloads, so they are read only as a story turns."""

    def __init__(self, ops: Any, structure: Structure, level: str) -> None:
        self._gauges, self._limits, self._level = Gauges(ops, structure), Limits(structure), level
        self._topology = topology = structure.frame.topology
        self._leftmost = np.array([columns.start for columns in topology.by_story("column")])
        self._drifts = self._changes = self._largest = np.zeros(topology.stories)
        self._peaks = np.zeros((4, topology.stories))
        self.column_backbone_ratio = self._backbone_ratio = 0.0

    def watch(self, column_drifts: np.ndarray) -> None:
        drifts = column_drifts[self._leftmost]
        changes = drifts - self._drifts
        turned = changes * self._changes < 0
        self._drifts, self._changes = drifts, changes
        if turned.any():
            self._largest = np.maximum(self._largest, np.abs(drifts))
            if (turned & (np.abs(drifts) >= _READ_ABOVE * self._largest)).any():
                self._read()

    def _read(self) -> None:
        state = self._gauges.state(self._gauges.read())
        by_member = (
            ("column", np.abs(state.column_rotations).max(axis=1)),
            ("beam", np.abs(state.beam_rotations).max(axis=1)),
            ("column", self._limits.column_ratios(state, self._level)),
            ("beam", self._limits.beam_ratios(state, self._level)),
        )
        self._peaks = np.maximum(self._peaks, [self._topology.story_maxima(*values) for values in by_member])
        columns, beams = self._limits.backbone_ratios(state)
        self.column_backbone_ratio = max(self.column_backbone_ratio, columns)
        self._backbone_ratio = max(self._backbone_ratio, columns, beams)

    def added_to(self, history: History) -> History:
        if history.status != "unresolved":
            self._read()
        column_rad, beam_rad, columns, beams = self._peaks
        return replace(
            history,
            column_rotations_rad=column_rad,
            beam_rotations_rad=beam_rad,
            column_ratios=columns,
            beam_ratios=beams,
            backbone_ratio=self._backbone_ratio,
        )


def shake(task: HistoryTask) -> History:
    """A softening element can reach a state that no step gets out of. A run with shorter steps seldom meets it."""
    for parts in _STEP_PARTS:
        history = _shake_once(task, parts)
        if history.cause != "stalled":
            break
    return history


def _shake_once(task: HistoryTask, parts: int) -> History:
    ops, topology = load_opensees(), task.structure.frame.topology
    modes = stand(ops, task.structure)
    if modes is None:
        return History("unresolved", np.full(topology.stories, np.nan), cause="gravity")
    period_s = float(modes.periods_s[0])
    shaker, step_s = Shaker(ops, task, modes), step_for_s(period_s) * (1 + task.rough) / parts
    has_fibers = task.structure.frame.model == "fiber"
    hinges = (
        HingePeaks(ops, task.structure, task.level or task.structure.frame.levels[-1])
        if task.level or has_fibers
        else None
    )
    steps = math.ceil((task.record.duration_s + FREE_PERIODS * period_s) / step_s)
    settling_steps = round(FREE_PERIODS / 2 * period_s / step_s)
    status, cause, peaks, settled = "ok", "", np.abs(shaker.drifts()), 0.0
    largest = time_s = excited_s = 0.0
    for step in range(1, steps + 1):
        if not shaker.step(step_s):
            status, cause = "unresolved", "stalled"
            break
        time_s, drifts = step * step_s, shaker.drifts()
        sizes = np.abs(drifts)
        np.maximum(peaks, sizes, out=peaks)
        size = float(sizes.max())
        if not math.isfinite(size):
            raise NotFiniteError
        if size >= COLLAPSE_DRIFT:
            status = "collapsed"
            break
        if size > _CALM_SHARE * largest:
            largest, excited_s = max(largest, size), time_s
        if hinges:
            hinges.watch(drifts)
            settled += drifts if step > steps - settling_steps else 0.0
            if has_fibers and hinges.column_backbone_ratio > 1:  # their bars neither buckle nor break
                status, cause = "collapsed", "column rotation"
                break
        if time_s > max(task.calm_after_s, excited_s + CALM_PERIODS * period_s):
            break
    history = History(status, topology.story_maxima("column", peaks), time_s, cause)
    if hinges is None or task.level is None:
        return history
    if status == "ok" and math.isinf(task.calm_after_s):
        history = replace(history, residual_drifts=topology.story_maxima("column", np.abs(settled)) / settling_steps)
    return hinges.added_to(history)
