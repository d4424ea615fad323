"""The compiled solver as a `SolverType`, for the drivers in `frames.nonlinear`."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from frames.model.frame import Frame
from frames.model.structural_model import Axis
from frames.nonlinear.compiled import static
from frames.nonlinear.compiled.model import FREEDOMS, empty_lanes, pack
from frames.nonlinear.compiled.newton import SMALLEST_PART
from frames.nonlinear.compiled.readings import as_state, read_lane, reading_size
from frames.nonlinear.compiled.tangent import solve
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.modes import Modes, modes_from_flexibility
from frames.nonlinear.solver import COMPILED, GRAVITY_SWAY_BOUND, CurvePoint, Observer, Shaking, Snapshot, State
from frames.nonlinear.structure import Structure
from sections.lanes import LANES

_DRIFT_AT_ONCE = 0.004  # the roof drift that one call of the kernel adds
_MAX_POINTS_AHEAD = 48  # the most points that a lane gains in one call


class _Batch:
    """Up to eight structures under gravity, which are then pushed side by side."""

    def __init__(self, structures: Sequence[Structure], smooth: bool) -> None:
        self.topology = structures[0].frame.topology
        self.model, self.damage, self.floors, _ = pack(structures, smooth)
        self.carried = np.ones(LANES, bool)
        static.apply_gravity(self.model, self.damage, self.floors, self.carried)
        self.pushes = np.zeros(LANES, static.PUSH)
        self.pushes["stalled"] = True  # until a lane's push is started
        self.shears_kn: list[list[float]] = [[] for _ in range(LANES)]
        """[lane, point]: the curves so far. They run ahead of the drivers."""
        self.readings: list[list[np.ndarray]] = [[] for _ in range(LANES)]
        self._reference = np.zeros(len(self.model.nodes), FREEDOMS)
        self._flexibilities: dict[Axis, np.ndarray] = {}

    @functools.cached_property
    def first_mode(self) -> np.ndarray:
        mode = np.zeros(len(self.model.nodes), static.MODE)
        static.find_first_mode(self.model, mode)
        return mode

    def mass_nodes(self, axis: Axis) -> np.ndarray:
        """Return the nodes whose masses move along an axis, or for "z" those that turn a building's floors."""
        if self.floors:
            return np.arange(self.floors.layout.first_mass + "xyz".index(axis), len(self.model.nodes), 3)
        return np.arange(self.model.layout.first_joint, len(self.model.nodes))

    def flexibility_m_kn(self, axis: Axis) -> np.ndarray:
        """Return the flexibility along an axis, by [mass, mass, lane]. Call it before the first step of any push."""
        if axis not in self._flexibilities:
            nodes, forces = self.mass_nodes(axis), self._reference
            self._flexibilities[axis] = np.empty((len(nodes), len(nodes), LANES))
            for node, row in zip(nodes, self._flexibilities[axis], strict=True):
                forces[:] = 0
                forces["x"][node] = 1
                solve(self.model, self.floors, forces)
                row[:] = forces["x"][nodes]
        return self._flexibilities[axis]

    def push_on(self, wanted_lane: int, points: int) -> None:
        """Add so many points to one lane's curve, unless it stalls. The other lanes move on meanwhile."""
        shears_kn = np.empty((LANES, _MAX_POINTS_AHEAD))
        readings = np.empty((*shears_kn.shape, reading_size(self.topology)))
        static.push_on(
            self.model, self.damage, self.floors, self.pushes, self._reference, wanted_lane, points, shears_kn, readings
        )
        for lane, count in enumerate(self.pushes["count"].tolist()):
            self.shears_kn[lane] += shears_kn[lane, :count].tolist()
            self.readings[lane].extend(readings[lane, :count])


def load_kernels(frame: Frame) -> None:
    """Load the kernels of a frame's pushovers, or on a first run compile them. No lane is active, so nothing moves."""
    model, damage, floors, _ = empty_lanes(frame)
    static.apply_gravity(model, damage, floors, np.zeros(LANES, bool))
    if not floors:
        static.find_first_mode(model, np.zeros(len(model.nodes), static.MODE))
    pushes = np.zeros(LANES, static.PUSH)
    static.push_on(model, damage, floors, pushes, model.unbalance, 0, 0, np.empty((LANES, 0)), np.empty((LANES, 0, 0)))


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

    def modes(self, only_first: bool = False, axis: Axis = "x") -> Modes | None:
        batch, lane, (weights_kn, stories) = self._batch, self._lane, self._structure.masses
        if batch.floors or not only_first:
            return modes_from_flexibility(batch.flexibility_m_kn(axis)[:, :, lane], weights_kn, stories)
        mode = batch.first_mode
        period_s = 2 * math.pi * np.sqrt(mode["eigenvalue"][:1, lane])
        return Modes(period_s, mode["shape"][None, batch.model.layout.first_joint :, lane], weights_kn, stories)

    def start_push(self, direction: PushDirection, forces: np.ndarray, step_m: float) -> None:
        batch, self._step_m = self._batch, step_m
        masses, nodes = batch.mass_nodes(direction.axis), batch.model.nodes
        nodes["pattern"][masses, self._lane] = direction.sign * forces
        if batch.floors:
            nodes["pattern"][batch.mass_nodes("z"), self._lane] = self._structure.torques_m(direction.axis) * forces
        node, bound_m = (
            masses[direction.control_joint(batch.topology)],
            GRAVITY_SWAY_BOUND * self._structure.frame.height_m,
        )
        origin_m = nodes["x"][node, self._lane]
        push = node, direction.sign, origin_m, step_m, bound_m, 0, SMALLEST_PART, False, 0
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
