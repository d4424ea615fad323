"""The pushover. These functions run in a worker."""

import contextlib
import itertools
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.frame import Frame
from frames.model.plane_layout import on_grid
from frames.nonlinear.performance import Limits, State
from frames.nonlinear.pushover.applicability import (
    FALLEN_SHARE,
    Modes,
    is_surely_stable,
    max_strength_ratios,
    trust_warnings,
)
from frames.nonlinear.pushover.procedure import MODAL
from frames.nonlinear.pushover.response import Outcome, Push, worst_of
from frames.nonlinear.pushover.target import Capacity, Target
from frames.nonlinear.structure import Structure
from opensees_models import solver
from opensees_models.equilibrium import MAX_SETTLING_STEPS, SETTLING_STEP, EquilibriumCheck
from opensees_models.library import load_opensees
from opensees_models.model import Tags, build, rounded
from opensees_models.readings import Gauges
from opensees_models.workers.supervisor import NotFiniteError

SEARCH_STEP, FINE_STEP = 1e-3, 2e-4  # of the height
COLLAPSE_SHARE = 0.2  # of the peak shear
MAX_ROOF_DRIFT = 0.15
REPORTED_REACH = 1.5  # times the last target
REPORTED_MODES = 3
LATERAL_PATTERN = 2
_STRIDE = 2  # steps
_SHORT_STRIDE = 0.25  # of a stride
_STRIDING_PERIOD_S = 1.0  # below it, targets follow the yield strength, which long steps would blur
_STRAY_SWAY = 0.01  # of the height; gravity's own sway is far less
_PAST_PEAK_SHARE = 0.9  # of the peak shear; lower than the dips that fibers show as their cover spalls
_PEAK_WITHIN_DRIFT = 0.10  # of the height
_OVERSHOOT = 1.002  # a target moves as the curve grows


class PushTask(NamedTuple):
    structure: Structure
    fine: bool = True
    """Only the true model at the fine step verifies a design."""
    smooth: bool = False
    """Hinges keep hardening past `a`: the model that a search learns from. Fibers are smooth as they are."""
    aimed: bool = False
    """A smooth push may take long steps, aimed at the targets."""


def time_limit_s(frame: Frame) -> float:
    """Far beyond any run that is getting somewhere."""
    return 60 + len(frame.topology.members) * (10 if frame.model == "fiber" else 2)


def get_ready(_: object = None) -> None:
    """A task that has a worker load this module and OpenSees, before its first pushover is due."""
    load_opensees()


def push_outcome(task: PushTask) -> Outcome:
    """Up to the last target."""
    return worst_of([push.outcome for push in _all_pushes(task, report=False)])


def push_in_full(task: PushTask) -> tuple[Push, ...]:
    """With curves that go on past the last target and the peak, each member's ratios, and warnings."""
    return _all_pushes(task, report=True)


def _all_pushes(task: PushTask, report: bool) -> tuple[Push, ...]:
    frame, patterns = task.structure.frame, task.structure.procedure.patterns
    pushes = [_push(task, pattern, report) for pattern in patterns]
    for pattern in () if frame.symmetric else patterns:
        left = _push(task._replace(structure=task.structure.mirrored()), pattern, report)
        columns, beams = left.column_rotations[..., ::-1], left.beam_rotations[..., ::-1]
        seen = tuple(own and own.mirrored(frame.topology) for own in left.deformations)
        pushes.append(
            replace(left, direction="left", column_rotations=columns, beam_rotations=beams, deformations=seen)
        )
    if len(patterns) == 1:
        return tuple(pushes)
    return tuple(replace(push, pattern=pattern) for push, pattern in zip(pushes, itertools.cycle(patterns)))


def stand(ops: Any, structure: Structure, smooth: bool = False) -> Modes | None:
    """Builds the model and applies gravity. Gives its modes, or None if it does not stand."""
    tags = build(ops, structure, smooth)
    return solver.lateral_modes(ops, structure, tags) if solver.apply_gravity(ops) else None


def _shape(modes: Modes, pattern: str) -> np.ndarray:
    return modes.shapes[0] if pattern == MODAL else np.ones_like(modes.weights_kn)


def lateral_forces(modes: Modes, pattern: str = MODAL) -> tuple[float, ...]:
    """Mass x the pattern's shape at each joint. They sum to 1, so the load factor is the base shear."""
    forces = (modes.weights_kn * _shape(modes, pattern))[modes.weights_kn > 0]
    return rounded(tuple((forces / forces.sum()).tolist()))


def standing_modes(structure: Structure) -> Modes | None:
    return stand(load_opensees(), structure)


class Pusher:
    """Pushes a standing frame to the right, and keeps every step."""

    def __init__(
        self,
        ops: Any,
        structure: Structure,
        modes: Modes,
        step: float,
        forces: Sequence[float] | None = None,
        smooth: bool = False,
        pattern: str = MODAL,
    ) -> None:
        """`forces` are by joint, and sum to 1. By default they follow the pattern."""
        self._ops, self._structure, self._modes, self._tags = ops, structure, modes, Tags(structure.frame.topology)
        (self._step_m,) = rounded((step * structure.frame.height_m,))
        self._gauges = Gauges(ops, structure)
        self._floors = [self._tags.joints[own[0]] for own in structure.frame.topology.by_story("column")]
        self._origin_m = ops.nodeDisp(self._tags.roof, 1)
        self._readings = {0.0: self._gauges.read()}  # by the roof's displacement
        self.reads_gauges = True
        self.roof_m, self.shear_kn, self.peak_kn = [0.0], [0.0], 0.0
        self.status = "ok"
        # The slope that belongs to T1. That of the first step would depend on the step, since fibers crack at once.
        moving_t = (modes.weights_kn * modes.shapes[0]).sum() / GRAVITY_M_S2
        self._initial_kn_m = float(moving_t * (2 * math.pi / modes.periods_s[0]) ** 2)
        self._moving_kn = float((modes.weights_kn * _shape(modes, pattern)).sum())
        self._c0 = float(modes.participation[0]) if pattern == MODAL else 1.0
        self._forces = forces or lateral_forces(modes, pattern)
        self._algorithms = solver.smooth_algorithms(structure) if smooth else solver.push_algorithms(structure)
        self._other_steps: Sequence[float] = solver.OTHER_STEPS
        self._equilibrium = None if smooth else EquilibriumCheck(ops, structure)  # smooth hinges have no peak
        self._tried_m: list[float] = []  # the length of every step that was tried
        self.newton_until_m: float | None = None
        """The roof displacement at which Newton's method gave a false state, and after which it was not used."""
        self._start()

    def _start(self) -> None:
        self._ops.timeSeries("Linear", LATERAL_PATTERN)
        self._ops.pattern("Plain", LATERAL_PATTERN, LATERAL_PATTERN)
        for joint, force in zip(self._tags.joints, self._forces, strict=True):
            self._ops.load(joint, force, 0.0, 0.0)
        solver.start_analysis(self._ops, solver.SYSTEM, self._control(self._step_m), self._algorithms)

    def _control(self, step_m: float) -> tuple[Any, ...]:
        self._controlled_m = step_m
        return "DisplacementControl", self._tags.roof, 1, step_m

    @property
    def capacity(self) -> Capacity:
        curve = np.array(self.roof_m), np.array(self.shear_kn)
        structure, procedure = self._structure, self._structure.procedure
        return procedure.capacity(
            *curve,
            period_s=float(self._modes.periods_s[0]),
            c0=self._c0,
            weight_kn=structure.weight_kn,
            stories=len(structure.frame.stories_m),
            initial_kn_m=self._initial_kn_m,
            mass_factor_by_first_period=procedure.mass_factor_by_first_period,
            moving_weight_kn=self._moving_kn,
        )

    @property
    def capacity_with_loss(self) -> Capacity:
        """A push that has ended, even by a failure of the solver, is taken to lose all its strength there."""
        if self.status == "ok":
            return self.capacity
        roof_m, shear_kn = np.append(self.roof_m, self.roof_m[-1] + self._step_m), np.append(self.shear_kn, 0.0)
        return replace(self.capacity, roof_m=roof_m, shear_kn=shear_kn)

    @property
    def passed_peak(self) -> bool:
        """Whether the shear has fallen from its highest value, or was lost in the step that ended the push."""
        return self.shear_kn[-1] < self.peak_kn or self.status == "collapsed"

    def step(self, step_m: float | None = None) -> None:
        """One step, of another size if it must be. It may end the push, by setting `status`."""
        lengths_m = (share * (step_m or self._step_m) for share in (1.0, *self._other_steps))
        if not any(self._try_step(length_m, self._algorithms) for length_m in lengths_m):
            self.status = "stalled"

    def _try_step(self, length_m: float, algorithms: solver.Algorithms) -> bool:
        """Return whether the step converged. If it converged to a false state that cannot be mended, the push ends."""
        self._tried_m.append(length_m)
        if not self._solve(length_m, algorithms):
            return False
        is_sound = self._is_sound(length_m)
        if not is_sound and self._equilibrium and self.newton_until_m is None:
            self._undo_last_step()
            self.newton_until_m, self._algorithms = self.roof_m[-1], self._algorithms[1:]
            solver.use_algorithm(self._ops, 0, self._algorithms)
            return self._try_step(length_m, self._algorithms)
        if is_sound or self._settle(length_m):
            self._record()
        else:
            self.status = "stalled"
        return True

    def _solve(self, length_m: float, algorithms: solver.Algorithms) -> bool:
        if length_m != self._controlled_m:
            self._ops.integrator(*self._control(length_m))
        return solver.take_step(self._ops, algorithms)

    def _undo_last_step(self) -> None:
        """OpenSees cannot take back a converged step, so build the model again and repeat the steps before it."""
        build(self._ops, self._structure)
        solver.apply_gravity(self._ops)
        self._start()
        for length_m in self._tried_m[:-1]:
            self._solve(length_m, self._algorithms)

    def _settle(self, length_m: float) -> bool:
        """Hold the roof and iterate until a hinge that snaps past its peak has shed its moment.

        If that does not converge, the roof moves on by one of the other steps.
        """
        moves_m = [share * self._step_m for share in (SETTLING_STEP, *self._other_steps)]
        for _ in range(MAX_SETTLING_STEPS):
            if self._ran_away(length_m):
                return False
            moved_m = next((move_m for move_m in moves_m if self._solve(move_m, self._algorithms)), None)
            if moved_m is None:
                return False
            length_m += moved_m
            if self._is_sound(length_m):
                return True
        return False

    def _point(self) -> tuple[float, float]:
        roof_m, shear_kn = self._ops.nodeDisp(self._tags.roof, 1) - self._origin_m, self._ops.getTime()
        if not math.isfinite(roof_m + shear_kn):
            raise NotFiniteError
        return roof_m, shear_kn

    def _is_sound(self, step_m: float) -> bool:
        return not self._ran_away(step_m) and (self._equilibrium is None or self._equilibrium.holds())

    def _ran_away(self, step_m: float) -> bool:
        """Tell whether the iterations converged far from where the step was aimed."""
        roof_m, _ = self._point()
        return abs(roof_m - self.roof_m[-1] - step_m) > step_m / 2 or self._is_inside_out(roof_m)

    def _record(self) -> None:
        roof_m, shear_kn = self._point()
        self.peak_kn = max(self.peak_kn, shear_kn)
        if shear_kn <= COLLAPSE_SHARE * self.peak_kn or roof_m > MAX_ROOF_DRIFT * self._structure.frame.height_m:
            self.status = "collapsed"
        else:
            self.roof_m.append(roof_m)
            self.shear_kn.append(shear_kn)
            if self.reads_gauges:
                self._readings[roof_m] = self._gauges.read()

    def _is_inside_out(self, roof_m: float) -> bool:
        """P-Delta can balance stories that lean far in opposite ways. The frame then seems to have gained strength."""
        most_m = 2 * roof_m + _STRAY_SWAY * self._structure.frame.height_m
        return any(abs(self._ops.nodeDisp(joint, 1)) > most_m for joint in self._floors)

    def push_to(self, roof_m: float) -> None:
        while self.status == "ok" and self.roof_m[-1] < roof_m:
            self.step()

    def push_past_targets(self, roof_m: float, least_kn: float = 0.0, peak_share: float = 0.0) -> None:
        """Push to `roof_m`, or until the shear has fallen to `least_kn` or to `peak_share` of its peak.

        Fine steps follow a fall best, and take no longer than coarse ones.
        """
        self.reads_gauges = False  # only the curve counts
        (self._step_m,) = rounded((FINE_STEP * self._structure.frame.height_m,))
        while self.status == "ok" and self.roof_m[-1] < roof_m:
            if self.shear_kn[-1] <= max(least_kn, peak_share * self.peak_kn):
                return
            self.step()

    def push_past_peak(self) -> None:
        """Go on until the shear has clearly fallen from its peak. A failure of the solver only ends the curve."""
        with contextlib.suppress(NotFiniteError):
            self.push_past_targets(_PEAK_WITHIN_DRIFT * self._structure.frame.height_m, peak_share=_PAST_PEAK_SHARE)

    def push_to_target(self) -> None:
        """Until the curve is as long as the last target that it implies."""
        goal_m = self._step_m / 2
        while self.status == "ok" and self.roof_m[-1] < goal_m:
            self.push_to(min(goal_m, max(3 * self.roof_m[-1], 0.01 * self._structure.frame.height_m)))
            if len(self.roof_m) > 1:
                goal_m = self._demand_m(self._structure.frame.levels[-1])

    def stride_to_targets(self) -> None:
        """Push as far in fewer steps, of which one ends at each target. Hinges that soften would need short ones."""
        self.step()
        self._algorithms = solver.stride_algorithms(self._structure)
        self._other_steps = solver.OTHER_STEPS[:1]  # the rest seldom help here, and a whole batch waits for them
        solver.use_algorithm(self._ops, 0, self._algorithms)
        for level in self._structure.frame.levels:
            while self.status == "ok" and self.roof_m[-1] < (goal_m := self._demand_m(level)):
                left_m = _OVERSHOOT * goal_m - self.roof_m[-1]
                strides = math.ceil(left_m / (_STRIDE * self._step_m))
                for to_come in reversed(range(max(1, strides - 1))):  # the last is aimed again
                    self.reads_gauges = not to_come
                    # Newton fails where drift starts to gather. A whole stride past that point would overstate it.
                    if self.status == "ok" and not self._try_step(left_m / strides, self._algorithms[:1]):
                        self.step(_SHORT_STRIDE * left_m / strides)

    def _demand_m(self, level: str) -> float:
        return self.capacity.demand_at_end_m(self._structure.frame.hazard, level)

    def state_at(self, roof_m: float) -> State:
        read_m = list(self._readings)
        after = int(np.clip(np.searchsorted(read_m, roof_m), 1, len(read_m) - 1))
        share = (roof_m - read_m[after - 1]) / (read_m[after] - read_m[after - 1])
        states = (self._gauges.state(self._readings[own_m]) for own_m in read_m[after - 1 : after + 1])
        return State(*(first + share * (second - first) for first, second in zip(*states, strict=True)))


def _push(task: PushTask, pattern: str, report: bool) -> Push:
    if not task.smooth or not _checks_stability(task.structure):
        return _push_once(task, pattern, task.smooth, report)
    # The strength ratio needs the true model. Until a hinge passes `a`, that is the smooth one too.
    true = _push_once(task, pattern, False, report)
    if task.structure.frame.model == "fiber" or true.outcome.softening.max() <= 1:
        return true
    smooth = _push_once(task, pattern, True, report)
    if true.outcome.status != "ok":
        is_near = smooth.outcome.softening.max() <= 1  # then it was the step past the target that failed
        return _push_once(task._replace(fine=True), pattern, False, report) if is_near else smooth
    return replace(smooth, outcome=replace(smooth.outcome, strength_ratio=true.outcome.strength_ratio))


def _checks_stability(structure: Structure) -> bool:
    return structure.procedure.checks_stability and not structure.frame.basic


def _push_once(task: PushTask, pattern: str, smooth: bool, report: bool) -> Push:
    ops, structure, frame = load_opensees(), task.structure, task.structure.frame
    modes = stand(ops, structure, smooth)
    if modes is None:
        return unfinished_push(structure, "gravity")
    step = FINE_STEP if task.fine else SEARCH_STEP
    hardens = smooth and frame.model != "fiber"
    pusher = Pusher(ops, structure, modes, step, smooth=hardens, pattern=pattern)
    if strides := task.aimed and hardens and modes.periods_s[0] > _STRIDING_PERIOD_S:
        pusher.stride_to_targets()
    else:
        pusher.push_to_target()
    if len(pusher.roof_m) == 1:
        return unfinished_push(structure, pusher.status)
    targets = pusher.capacity.targets(frame.hazard, frame.levels)
    push = _measure(pusher, structure, targets)
    outcome, reached = push.outcome, [target for target in targets if target]
    if strides and outcome.status == "ok":
        # Verification ends up to a step past the target. A tall frame can collapse there, if a hinge passes `a`.
        fine_m = FINE_STEP * frame.height_m
        beyond = pusher.state_at(math.ceil(reached[-1].roof_m / fine_m) * fine_m)
        outcome = replace(outcome, softening=np.maximum(outcome.softening, Limits(structure).softening(beyond)))
    if task.smooth and frame.model == "fiber" and outcome.status == "ok":
        # A search shuns hinges past `a` because the smooth model leaves the true one there. With fibers it does not.
        outcome = replace(outcome, softening=np.zeros_like(outcome.softening))
    is_checked = _checks_stability(structure) and outcome.status == "ok"
    if task.smooth and all(is_surely_stable(pusher.capacity, target) for target in reached):
        is_checked = False  # a search need not pay for the rest of the curve
    if report or is_checked:
        least_kn = 0.0 if report else FALLEN_SHARE * min(target.yield_kn for target in reached)
        pusher.push_past_targets(REPORTED_REACH * targets[-1].roof_m if targets[-1] else 0.0, least_kn)
    if is_checked:
        maxima = max_strength_ratios(pusher.capacity_with_loss, targets, modes, frame.hazard, frame.stories_m)
        ratios = (target.strength_ratio / most for target, most in zip(reached, maxima, strict=True))
        outcome, push = replace(outcome, strength_ratio=max(ratios)), replace(push, max_strength_ratios=tuple(maxima))
    if not report:
        return replace(push, outcome=outcome)
    warnings = structure.procedure.warnings(modes, frame.hazard)
    if frame.basic:
        warnings = trust_warnings(pusher.capacity, targets, modes, frame.hazard, frame.stories_m)
    pusher.push_past_peak()  # after every check, so that a verdict is the same with and without a report
    limits = Limits(structure)
    return replace(
        push,
        outcome=outcome,
        roof_m=np.array(pusher.roof_m),
        shear_kn=np.array(pusher.shear_kn),
        passed_peak=pusher.passed_peak,
        newton_until_m=pusher.newton_until_m,
        warnings=tuple(warnings),
        deformations=tuple(
            target and limits.deformation(pusher.state_at(target.roof_m), level)
            for level, target in zip(frame.levels, targets, strict=True)
        ),
        modes=replace(modes, periods_s=modes.periods_s[:REPORTED_MODES], shapes=modes.shapes[:REPORTED_MODES]),
    )


def unfinished_push(structure: Structure, status: str) -> Push:
    topology, origin = structure.frame.topology, np.zeros(1)
    columns = np.full((len(structure.frame.levels), topology.stories, len(structure.frame.bays_m) + 1), np.nan)
    outcome = Outcome.failed(status, topology.stories)
    return Push("right", outcome, origin, origin, np.nan, (None,) * len(columns), columns, columns[..., 1:].copy())


def _measure(pusher: Pusher, structure: Structure, targets: list[Target | None]) -> Push:
    limits, capacity, topology = Limits(structure), pusher.capacity, structure.frame.topology
    columns, beams, drifts = (
        np.full((len(targets), count), np.nan)
        for count in (len(topology.columns), len(topology.beams), topology.stories)
    )
    softening, shear_ratio = np.full(topology.stories, np.nan), 0.0
    for number, (level, target) in enumerate(zip(structure.frame.levels, targets, strict=True)):
        if target is not None:
            state = pusher.state_at(target.roof_m)
            drifts[number] = limits.drifts(state)
            columns[number], beams[number] = limits.column_ratios(state, level), limits.beam_ratios(state, level)
            if (shears_kn := limits.shears_kn(state)) is not None:
                shear_ratio = max(shear_ratio, float(np.divide(*shears_kn.T).max()))
            if number == len(targets) - 1:
                softening = limits.softening(state)
    targets_m = np.array([target.roof_m if target else np.nan for target in targets])
    reached = all(targets)
    end_m = targets_m[-1] if reached else capacity.roof_m[-1]
    outcome = Outcome(
        status="ok" if reached else "stalled" if pusher.status == "ok" else pusher.status,
        period_s=capacity.period_s,
        peak_shear_kn=float(np.interp(capacity.roof_m.clip(max=end_m), capacity.roof_m, capacity.shear_kn).max()),
        targets_m=targets_m,
        drifts=drifts,
        column_rotations=topology.story_maxima("column", columns),
        beam_rotations=topology.story_maxima("beam", beams),
        softening=softening,
        strength_ratio=shear_ratio if reached else np.nan,
    )
    by_member = on_grid(topology, "column", columns), on_grid(topology, "beam", beams)
    return Push("right", outcome, capacity.roof_m, capacity.shear_kn, capacity.c0, tuple(targets), *by_member)
