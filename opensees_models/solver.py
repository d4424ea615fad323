"""OpenSees as a `Solver` for the drivers in `frames.nonlinear`. Use it only in a worker."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from typing import Any

import numpy as np

from frames.model.structural_model import Axis
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.errors import NotFiniteError
from frames.nonlinear.modes import Modes, modes_from_flexibility
from frames.nonlinear.solver import (
    GRAVITY_SWAY_BOUND,
    OPENSEES,
    CurvePoint,
    GroundMotion,
    Observer,
    RayleighDamping,
    Shaking,
    Snapshot,
)
from frames.nonlinear.structure import Structure
from opensees_models.algorithms import (
    GRAVITY_ALGORITHMS,
    GRAVITY_STEPS,
    ON_INITIAL_STIFFNESS,
    OTHER_STEPS,
    Algorithm,
    Algorithms,
    equations_of,
    push_algorithms,
    smooth_algorithms,
)
from opensees_models.equilibrium import MAX_SETTLING_STEPS, SETTLING_STEP, EquilibriumCheck
from opensees_models.library import load_opensees
from opensees_models.model import build, lateral_loads
from opensees_models.readings import StateReader
from opensees_models.tags import GROUND_PATTERN, LATERAL_PATTERN, Tags, freedom_along

_DYNAMIC_UNBALANCE = 1e-3  # of the mean weight of a joint
_DYNAMIC_ITERATIONS = 12
_PARTS_PER_CUT, _MAX_CUTS = 4, 2  # of a time step that does not converge
_SETTLING_PARTS = 16  # of a time step that starts out of equilibrium


class _Attempt(Enum):
    """What came of one attempt at a step of a push."""

    TAKEN = auto()
    NOT_CONVERGED = auto()
    """The model is as it was before, so another attempt can follow."""
    FALSE_STATE = auto()
    """It converged to a state that is not one of equilibrium, and that could not be mended. The push is over."""


class OpenSeesSolver:
    """The OpenSees model of a structure. `frames.nonlinear.solver` describes its public methods.

    OpenSees holds one model in a process, so a new solver replaces the model of the one before it.
    """

    name, lanes = OPENSEES, 1

    def __init__(self, structure: Structure, smooth: bool = False) -> None:
        self._ops, self._structure, self._smooth = load_opensees(), structure, smooth
        self._tags, self._equations = Tags(structure.frame.topology), equations_of(structure)
        self.newton_until_m: float | None = None
        build(self._ops, structure, smooth)

    @classmethod
    def side_by_side(cls, structures: Sequence[Structure], smooth: bool = False) -> list["OpenSeesSolver"]:
        (structure,) = structures
        return [cls(structure, smooth)]

    # Gravity, modes and the state

    def apply_gravity(self) -> bool:
        self._start_analysis(
            "Static", self._equations.static_system, ("LoadControl", 1 / GRAVITY_STEPS), GRAVITY_ALGORITHMS[0]
        )
        is_carried = all(self._static_step(GRAVITY_ALGORITHMS) for _ in range(GRAVITY_STEPS))
        self._ops.loadConst("-time", 0.0)
        return is_carried

    def modes(self, only_first: bool = False, axis: Axis = "x") -> Modes | None:
        # OpenSees' default eigen solver does not repeat to the last digit, so only the tangent is taken from it.
        ops, structure = self._ops, self._structure
        self._start_analysis("Static", "FullGeneral", ("LoadControl", 0.0), GRAVITY_ALGORITHMS[0])
        ops.initialize()
        size = ops.systemSize()
        tangent = np.fromiter(ops.printA("-ret"), float, size**2).reshape(size, size)
        sway_equations = [ops.nodeDOFs(node)[freedom_along(axis) - 1] for node in self._tags.masses]
        flexibility = np.linalg.solve(tangent, np.eye(size)[:, sway_equations])[sway_equations]
        return modes_from_flexibility(flexibility, *structure.masses)

    def sways_m(self) -> np.ndarray:
        displacement = self._ops.nodeDisp
        return np.array([displacement(node, freedom) for node, freedom in self._tags.sways])

    def snapshot(self) -> Snapshot:
        return functools.partial(self._reader.state, self._reader.read())

    @functools.cached_property
    def _reader(self) -> StateReader:
        return StateReader(self._ops, self._structure)

    @functools.cached_property
    def _equilibrium(self) -> EquilibriumCheck:
        return EquilibriumCheck(self._ops, self._structure)

    def _start_analysis(self, kind: str, system: str, integrator: tuple[Any, ...], algorithm: Algorithm) -> None:
        ops = self._ops
        ops.wipeAnalysis()
        ops.constraints(self._equations.constraints)
        ops.numberer(self._equations.numberer)
        ops.system(system)
        algorithm.use(ops)
        ops.integrator(*integrator)
        ops.analysis(kind)

    def _static_step(self, algorithms: Algorithms) -> bool:
        """Take a step by whichever algorithm converges. The first must be in use, and it is left in use."""
        return self._ops.analyze(1) == 0 or self._retry(algorithms[1:], algorithms[0])

    def _retry(self, algorithms: Algorithms, usual: Algorithm, *step_s: float) -> bool:
        """Try one step with each algorithm until one converges, and then go back to the usual one."""
        try:
            for algorithm in algorithms:
                algorithm.use(self._ops)
                if self._ops.analyze(1, *step_s) == 0:
                    return True
            return False
        finally:
            usual.use(self._ops)

    # The pushover

    def start_push(self, direction: PushDirection, forces: np.ndarray, step_m: float) -> None:
        structure, model, masses = self._structure, self._structure.frame.topology, self._tags.masses
        self._sign, self._freedom = direction.sign, freedom_along(direction.axis)
        self._loads = lateral_loads(structure, direction, forces)
        self._floor_joints = (
            masses if structure.floors else [masses[joint] for joint in direction.windward_joints(model)]
        )
        self._control_joint = masses[direction.control_joint(model)]
        self._origin_m = self._ops.nodeDisp(self._control_joint, self._freedom)
        self._point = CurvePoint(0.0, 0.0)
        self._usual_step_m = step_m
        self._tried_steps_m: list[float] = []
        self._algorithms = smooth_algorithms(structure) if self._smooth else push_algorithms(structure)
        self._apply_lateral_load()

    def push_step(self, length_m: float) -> CurvePoint | None:
        self._usual_step_m = length_m
        for share in (1.0, *OTHER_STEPS):
            attempt = self._attempt_step(share * length_m, self._algorithms)
            if attempt is not _Attempt.NOT_CONVERGED:
                return self._point if attempt is _Attempt.TAKEN else None
        return None

    def _apply_lateral_load(self) -> None:
        """The forces sum to 1, so the load factor is the base shear."""
        ops = self._ops
        ops.timeSeries("Linear", LATERAL_PATTERN)
        ops.pattern("Plain", LATERAL_PATTERN, LATERAL_PATTERN)
        for node, load in zip(self._tags.masses, self._loads, strict=True):
            ops.load(node, *load)
        self._integrator_step_m = self._usual_step_m
        self._start_analysis("Static", self._equations.static_system, self._displacement_control(), self._algorithms[0])

    def _displacement_control(self) -> tuple[Any, ...]:
        return "DisplacementControl", self._control_joint, self._freedom, self._sign * self._integrator_step_m

    def _attempt_step(self, length_m: float, algorithms: Algorithms) -> _Attempt:
        """Try a step of this length. The first time that the true model ends in a false state, Newton is given up."""
        self._tried_steps_m.append(length_m)
        if not self._move_roof(length_m, algorithms):
            return _Attempt.NOT_CONVERGED
        is_true_state = self._is_true_state(length_m)
        if not is_true_state and not self._smooth and self.newton_until_m is None:
            self._undo_last_step()
            self.newton_until_m, self._algorithms = self._point.roof_m, self._algorithms[1:]
            self._algorithms[0].use(self._ops)
            return self._attempt_step(length_m, self._algorithms)
        if not is_true_state and not self._settle(length_m):
            return _Attempt.FALSE_STATE
        self._point = self._read_point()
        return _Attempt.TAKEN

    def _move_roof(self, length_m: float, algorithms: Algorithms) -> bool:
        if length_m != self._integrator_step_m:
            self._integrator_step_m = length_m
            self._ops.integrator(*self._displacement_control())
        return self._static_step(algorithms)

    def _undo_last_step(self) -> None:
        """OpenSees cannot take back a converged step, so build the model again and repeat the steps before it."""
        build(self._ops, self._structure, self._smooth)
        self.apply_gravity()
        self._apply_lateral_load()
        for length_m in self._tried_steps_m[:-1]:
            self._move_roof(length_m, self._algorithms)

    def _settle(self, length_m: float) -> bool:
        """Hold the roof and iterate until a hinge that snaps past its peak has shed its moment. Return whether it has.

        If that does not converge, the roof moves on by one of the other steps.
        """
        moves_m = [share * self._usual_step_m for share in (SETTLING_STEP, *OTHER_STEPS)]
        for _ in range(MAX_SETTLING_STEPS):
            if self._ran_away(length_m):
                return False
            moved_m = next((move_m for move_m in moves_m if self._move_roof(move_m, self._algorithms)), None)
            if moved_m is None:
                return False
            length_m += moved_m
            if self._is_true_state(length_m):
                return True
        return False

    def _read_point(self) -> CurvePoint:
        roof_m = self._sign * (self._ops.nodeDisp(self._control_joint, self._freedom) - self._origin_m)
        shear_kn = self._ops.getTime()
        if not math.isfinite(roof_m + shear_kn):
            raise NotFiniteError
        return CurvePoint(roof_m, shear_kn)

    def _is_true_state(self, length_m: float) -> bool:
        """Smooth hinges have no peak, and so cannot leave a member out of equilibrium."""
        return not self._ran_away(length_m) and (self._smooth or self._equilibrium.holds())

    def _ran_away(self, length_m: float) -> bool:
        """Return whether the iterations converged far from where the step was aimed.

        P-Delta can also balance stories that lean far in opposite ways. The frame then seems to have gained strength.
        """
        roof_m = self._read_point().roof_m
        if abs(roof_m - self._point.roof_m - length_m) > length_m / 2:
            return True
        max_sway_m = 2 * roof_m + GRAVITY_SWAY_BOUND * self._structure.frame.height_m
        return any(abs(self._ops.nodeDisp(joint, self._freedom)) > max_sway_m for joint in self._floor_joints)

    # The time history

    @classmethod
    def shake(cls, runs: Sequence[Shaking], observer: Observer) -> None:
        for number, (structure, ground, damping, step_s, mass_shift) in enumerate(runs):
            solver = cls(replace(structure, floors=tuple(floor.shifted(mass_shift) for floor in structure.floors)))
            solver.apply_gravity()
            solver._start_time_history(ground, damping, step_s)
            observer.follow(number, solver)

    def _start_time_history(self, ground: GroundMotion, damping: RayleighDamping, step_s: float) -> None:
        ops, self._time_step_s = self._ops, step_s
        unbalance_kn = _DYNAMIC_UNBALANCE * self._structure.weight_kn / len(self._tags.joints)
        # A test on forces passes a linear step after one iteration; a test on displacements needs a second.
        self._dynamic_newton = Algorithm(("Newton",), ("NormUnbalance", unbalance_kn, _DYNAMIC_ITERATIONS))
        ops.rayleigh(damping.on_mass, 0.0, 0.0, damping.on_stiffness)
        for axis, values_m_s2 in enumerate((ground.accelerations_m_s2, ground.along_y_m_s2)):
            if values_m_s2 is not None:
                ops.timeSeries("Path", GROUND_PATTERN + axis, "-dt", ground.step_s, "-values", *values_m_s2.tolist())
                ops.pattern("UniformExcitation", GROUND_PATTERN + axis, 1 + axis, "-accel", GROUND_PATTERN + axis)
        self._start_analysis("Transient", self._equations.dynamic_system, ("Newmark", 0.5, 0.25), self._dynamic_newton)

    def time_step(self) -> bool:
        if self._equilibrium.hinges_hold():
            return self._advance(self._time_step_s)
        # A hinge that passes its peak can leave its member with a false end moment, which would last for many steps
        # and can hide a collapse. Short steps on the initial stiffness bring the two back into equilibrium.
        part_s = self._time_step_s / _SETTLING_PARTS
        return all(
            self._advance_on_initial_stiffness(part_s) or self._advance(part_s, cuts=1) for _ in range(_SETTLING_PARTS)
        )

    def _advance(self, step_s: float, cuts: int = 0) -> bool:
        """Advance by whichever algorithm converges, in parts if need be. `cuts` counts the divisions made so far."""
        if self._ops.analyze(1, step_s) == 0 or self._advance_on_initial_stiffness(step_s):
            return True
        return cuts < _MAX_CUTS and all(self._advance(step_s / _PARTS_PER_CUT, cuts + 1) for _ in range(_PARTS_PER_CUT))

    def _advance_on_initial_stiffness(self, step_s: float) -> bool:
        return self._retry(ON_INITIAL_STIFFNESS, self._dynamic_newton, step_s)
