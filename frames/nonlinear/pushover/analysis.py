"""One push of a structure, step by step: its curve, its states, and when it has collapsed."""

import contextlib
import math
from dataclasses import replace

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.frame import Frame
from frames.nonlinear.direction import RIGHT, PushDirection
from frames.nonlinear.errors import NotFiniteError
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.procedure import MODAL
from frames.nonlinear.pushover.target import Capacity
from frames.nonlinear.solver import Solver, State
from frames.nonlinear.structure import Structure

SEARCH_STEP, FINE_STEP = 1e-3, 2e-4  # of the height
COLLAPSE_SHARE = 0.2  # of the peak shear
MAX_ROOF_DRIFT = 0.15
_PAST_PEAK_SHARE = 0.9  # of the peak shear; lower than the dips that fibers show as their cover spalls
_PEAK_WITHIN_DRIFT = 0.10  # the roof drift at which the search for the peak ends


def step_length_m(frame: Frame, step: float) -> float:
    """Return a share of the frame's height, to eight digits, so that an exported script can state it exactly."""
    return float(f"{step * frame.height_m:.8g}")


def _pattern_weights_kn(modes: Modes, pattern: str) -> np.ndarray:
    return modes.weights_kn * modes.shapes[0] if pattern == MODAL else modes.weights_kn


def lateral_forces(modes: Modes, pattern: str = MODAL) -> np.ndarray:
    """Return each joint's share of the base shear, which is in proportion to its mass times the pattern's shape."""
    weights_kn = _pattern_weights_kn(modes, pattern)
    return weights_kn / weights_kn.sum()


class PushoverAnalysis:
    """Pushes a structure that already carries its gravity load, and records the curve.

    `roof_m` and `shear_kn` are the curve so far. `status` is "ok" until the push ends as "collapsed" or "stalled".
    While `keeps_states` is true, the state after each step is kept for `state_at`.
    """

    def __init__(
        self,
        solver: Solver,
        structure: Structure,
        modes: Modes,
        step: float,
        direction: PushDirection = RIGHT,
        pattern: str = MODAL,
        forces: np.ndarray | None = None,
    ) -> None:
        """`step` is a share of the height. `forces`, by joint and summing to 1, replace those of the pattern."""
        self.structure, self.direction = structure, direction
        self.modes = modes = modes.normalized_at(direction.control_joint(structure.frame.topology))
        self.roof_m, self.shear_kn, self.peak_kn = [0.0], [0.0], 0.0
        self.status = "ok"
        self.keeps_states = True
        self._solver, self._step_m = solver, step_length_m(structure.frame, step)
        self._max_roof_m = MAX_ROOF_DRIFT * structure.frame.height_m
        self._snapshots = {0.0: solver.snapshot()}  # by the roof's displacement
        # Ki is taken from T1. The slope of the first step would depend on its length, since fibers crack at once.
        modal_mass_t = _pattern_weights_kn(modes, MODAL).sum() / GRAVITY_M_S2
        self._initial_kn_m = float(modal_mass_t * (2 * math.pi / modes.periods_s[0]) ** 2)
        self._moving_weight_kn = float(_pattern_weights_kn(modes, pattern).sum())
        self._c0 = float(modes.participation[0]) if pattern == MODAL else 1.0
        solver.start_push(direction, lateral_forces(modes, pattern) if forces is None else forces, self._step_m)

    @property
    def newton_until_m(self) -> float | None:
        """The roof displacement at which the solver gave up Newton's method, or None if it never did."""
        return self._solver.newton_until_m

    @property
    def capacity(self) -> Capacity:
        """The curve so far, in the form from which the structure's procedure finds targets."""
        procedure = self.structure.procedure
        return procedure.capacity(
            np.array(self.roof_m),
            np.array(self.shear_kn),
            period_s=float(self.modes.periods_s[0]),
            c0=self._c0,
            weight_kn=self.structure.weight_kn,
            stories=len(self.structure.frame.stories_m),
            initial_kn_m=self._initial_kn_m,
            mass_factor_by_first_period=procedure.mass_factor_by_first_period,
            moving_weight_kn=self._moving_weight_kn,
        )

    @property
    def capacity_with_loss(self) -> Capacity:
        """The same, but if the push has ended, even by a stall, the curve drops to zero shear one step later."""
        if self.status == "ok":
            return self.capacity
        roof_m, shear_kn = np.append(self.roof_m, self.roof_m[-1] + self._step_m), np.append(self.shear_kn, 0.0)
        return replace(self.capacity, roof_m=roof_m, shear_kn=shear_kn)

    @property
    def passed_peak(self) -> bool:
        """Whether the shear has fallen from its highest value, or was lost in the step that ended the push."""
        return self.shear_kn[-1] < self.peak_kn or self.status == "collapsed"

    def state_at(self, roof_m: float) -> State:
        """Return the state at a roof displacement, linearly from the two nearest states that were kept."""
        kept_m = list(self._snapshots)
        after = int(np.clip(np.searchsorted(kept_m, roof_m), 1, len(kept_m) - 1))
        before_m, after_m = kept_m[after - 1], kept_m[after]
        share = (roof_m - before_m) / (after_m - before_m)
        fields = zip(self._snapshots[before_m](), self._snapshots[after_m](), strict=True)
        return State(*(first + share * (second - first) for first, second in fields))

    def step(self) -> None:
        """Take one step. It may end the push, which `status` then shows."""
        if (point := self._solver.push_step(self._step_m)) is None:
            self.status = "stalled"
            return
        roof_m, shear_kn = point
        self.peak_kn = max(self.peak_kn, shear_kn)
        if shear_kn <= COLLAPSE_SHARE * self.peak_kn or roof_m > self._max_roof_m:
            self.status = "collapsed"
            return
        self.roof_m.append(roof_m)
        self.shear_kn.append(shear_kn)
        if self.keeps_states:
            self._snapshots[roof_m] = self._solver.snapshot()

    def push_to(self, roof_m: float) -> None:
        """Step until the roof has reached this displacement, or the push has ended."""
        while self.status == "ok" and self.roof_m[-1] < roof_m:
            self.step()

    def push_to_last_target(self) -> None:
        """Push until the curve reaches the target that it gives at the highest hazard level."""
        frame, goal_m = self.structure.frame, self._step_m / 2
        while self.status == "ok" and self.roof_m[-1] < goal_m:
            # A short curve gives a poor estimate of the target, so the estimate is renewed on the way.
            next_estimate_m = max(3 * self.roof_m[-1], 0.01 * frame.height_m)
            self.push_to(min(goal_m, next_estimate_m))
            if len(self.roof_m) > 1:
                goal_m = self.capacity.demand_at_end_m(frame.hazard)

    def extend_curve(self, roof_m: float, least_kn: float = 0.0, peak_share: float = 0.0) -> None:
        """Push on to `roof_m`, or until the shear has fallen to `least_kn` or to `peak_share` of its peak.

        No states are kept. Steps are fine: they follow a falling curve best, and take no longer than coarse ones.
        """
        self.keeps_states = False
        self._step_m = step_length_m(self.structure.frame, FINE_STEP)
        while self.status == "ok" and self.roof_m[-1] < roof_m:
            if self.shear_kn[-1] <= max(least_kn, peak_share * self.peak_kn):
                return
            self.step()

    def extend_past_peak(self) -> None:
        """Push on until the shear has clearly fallen from its peak. A failure of the solver only ends the curve."""
        with contextlib.suppress(NotFiniteError):
            self.extend_curve(_PEAK_WITHIN_DRIFT * self.structure.frame.height_m, peak_share=_PAST_PEAK_SHARE)
