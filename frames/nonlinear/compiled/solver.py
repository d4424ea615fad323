"""The compiled solver as a `SolverType`, for the drivers in `frames.nonlinear`."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from frames.model.frame import Frame
from frames.nonlinear.compiled import static
from frames.nonlinear.compiled.band_solver import solve
from frames.nonlinear.compiled.model import FREEDOMS, empty_lanes, layout_of, pack
from frames.nonlinear.compiled.newton import SMALLEST_PART
from frames.nonlinear.compiled.readings import as_state, read_lane, reading_size
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.modes import Modes, modes_from_flexibility
from frames.nonlinear.solver import COMPILED, GRAVITY_SWAY_BOUND, CurvePoint, Observer, Shaking, Snapshot, State
from frames.nonlinear.structure import Structure
from sections.lanes import LANES

_DRIFT_AT_ONCE, _MAX_POINTS_AHEAD = 0.004, 48  # a roof drift


class _Batch:
    """Up to eight structures under gravity, which are then pushed side by side."""

    def __init__(self, structures: Sequence[Structure], smooth: bool) -> None:
        self.topology = structures[0].frame.topology
        self.model, self.damage, _ = pack(structures, smooth)
        self.carried = np.ones(LANES, bool)
        static.apply_gravity(self.model, self.damage, self.carried)
        self.pushes = np.zeros(LANES, static.PUSH)
        self.pushes["stalled"] = True  # until a lane's push is started
        self.shears_kn: list[list[float]] = [[] for _ in range(LANES)]
        """[lane, point]: the curves so far. They run ahead of the drivers."""
        self.readings: list[list[np.ndarray]] = [[] for _ in range(LANES)]
        self._reference = np.zeros(len(self.model.nodes), FREEDOMS)

    @functools.cached_property
    def first_mode(self) -> np.ndarray:
        mode = np.zeros(len(self.model.nodes), static.MODE)
        static.find_first_mode(self.model, mode)
        return mode

    @functools.cached_property
    def flexibility_m_kn(self) -> np.ndarray:
        """[joint, joint, lane]"""
        first_joint, forces = self.model.layout.first_joint, self._reference
        flexibility = np.empty((len(self.topology.joints), len(self.topology.joints), LANES))
        for joint, row in enumerate(flexibility):
            forces[:] = 0
            forces["x"][first_joint + joint] = 1
            solve(self.model.matrix, self.model.layout.widths, forces)
            row[:] = forces["x"][first_joint:]
        return flexibility

    def push_on(self, wanted_lane: int, points: int) -> None:
        """Add so many points to one lane's curve, unless it stalls. The other lanes move on meanwhile."""
        shears_kn = np.empty((LANES, _MAX_POINTS_AHEAD))
        readings = np.empty((*shears_kn.shape, reading_size(self.topology)))
        static.push_on(self.model, self.damage, self.pushes, self._reference, wanted_lane, points, shears_kn, readings)
        for lane, count in enumerate(self.pushes["count"].tolist()):
            self.shears_kn[lane] += shears_kn[lane, :count].tolist()
            self.readings[lane].extend(readings[lane, :count])


def load_kernels(frame: Frame) -> None:
    """Load the kernels of a frame's pushovers, or on a first run compile them. No lane is active, so nothing moves."""
    model, damage, _ = empty_lanes(layout_of(frame.topology, frame.base), frame.model == "imk")
    static.apply_gravity(model, damage, np.zeros(LANES, bool))
    static.find_first_mode(model, np.zeros(len(model.nodes), static.MODE))
    pushes = np.zeros(LANES, static.PUSH)
    static.push_on(model, damage, pushes, model.unbalance, 0, 0, np.empty((LANES, 0)), np.empty((LANES, 0, 0)))


class CompiledSolver:
    """One lane of a batch. `frames.nonlinear.solver` describes its public methods.

    A push keeps the length of its first step, since the lanes compute ahead of what the driver asks for.
    """

    name, lanes = COMPILED, LANES
    newton_until_m = None

    def __init__(self, batch: _Batch, lane: int, structure: Structure) -> None:
        self._batch, self._lane, self._structure = batch, lane, structure
        self._shears_kn, self._readings, self._steps = batch.shears_kn[lane], batch.readings[lane], 0
        self._under_gravity = np.empty(reading_size(batch.topology))
        read_lane(batch.model, lane, self._under_gravity)

    @classmethod
    def side_by_side(cls, structures: Sequence[Structure], smooth: bool = False) -> list["CompiledSolver"]:
        batch = _Batch(structures, smooth)
        return [cls(batch, lane, structure) for lane, structure in enumerate(structures)]

    def apply_gravity(self) -> bool:
        return bool(self._batch.carried[self._lane])

    def modes(self, only_first: bool = False) -> Modes | None:
        batch, lane, weights_kn = self._batch, self._lane, self._structure.joint_weights_kn
        stories = batch.topology.joint_stories
        if not only_first:
            return modes_from_flexibility(batch.flexibility_m_kn[:, :, lane], weights_kn, stories)
        mode = batch.first_mode
        period_s = 2 * math.pi * np.sqrt(mode["eigenvalue"][:1, lane])
        return Modes(period_s, mode["shape"][None, batch.model.layout.first_joint :, lane], weights_kn, stories)

    def start_push(self, direction: PushDirection, forces: np.ndarray, step_m: float) -> None:
        batch, self._step_m = self._batch, step_m
        first_joint, joint = batch.model.layout.first_joint, direction.control_joint(batch.topology)
        batch.model.nodes["pattern"][first_joint:, self._lane] = direction.sign * forces
        origin_m, bound_m = self._under_gravity[joint], GRAVITY_SWAY_BOUND * self._structure.frame.height_m
        push = first_joint + joint, direction.sign, origin_m, step_m, bound_m, 0, SMALLEST_PART, False, 0
        batch.pushes[self._lane] = push

    def push_step(self, length_m: float) -> CurvePoint | None:
        if self._steps == len(self._shears_kn):
            self._batch.push_on(self._lane, math.ceil(_DRIFT_AT_ONCE * self._structure.frame.height_m / self._step_m))
            if self._steps == len(self._shears_kn):
                return None
        self._steps += 1
        return CurvePoint(self._steps * self._step_m, self._shears_kn[self._steps - 1])

    def snapshot(self) -> Snapshot:
        return functools.partial(self._state, self._steps)

    def _state(self, steps: int) -> State:
        return as_state(self._batch.topology, self._readings[steps - 1] if steps else self._under_gravity)

    @classmethod
    def shake(cls, runs: Sequence[Shaking], observer: Observer) -> None:
        from frames.nonlinear.compiled.shaking import shake_in_lanes  # a pushover has no need to load its kernels

        shake_in_lanes(runs, observer)
