"""What the pushover and time-history drivers ask of a solver.

The drivers decide where an analysis goes and what its results mean. A solver finds states of equilibrium, and keeps
its algorithms, tolerances and retries to itself. Arrays are in the order of the structural model, in kN, m and s.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np

from frames.model.frame import Frame
from frames.model.structural_model import Axis
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.modes import Modes
from frames.nonlinear.structure import Structure
from sections.errors import InputError

if TYPE_CHECKING:
    from frames.nonlinear.history.tracking import Tracker

OPENSEES, COMPILED = SOLVERS = "opensees", "compiled"
GRAVITY_SWAY_BOUND = 0.01
"""A share of the height. A solution is spurious if a floor's sway exceeds twice the roof's by more than this."""


class State(NamedTuple):
    """The structure at one instant. For several instants, each array has an extra first axis."""

    sway_m: np.ndarray
    """[joint]: the displacement in the plane of its frame."""
    column_rotations: np.ndarray
    """[column, end]: the plastic rotation. Sway to the right makes it negative at the foot, and positive at the top."""
    beam_rotations: np.ndarray
    """[beam, end]: the plastic rotation, positive in sagging."""
    axial_kn: np.ndarray
    """[column]: positive in compression."""
    moments_knm: np.ndarray = np.empty((0, 2))
    """[member, end]: with the signs of the rotations. It may be empty unless `Structure.checks_need_moments`."""


Snapshot = Callable[[], State]
"""Gives the state at which it was taken. Few snapshots are ever called, so a solver may put off its work until then."""


class CurvePoint(NamedTuple):
    """A point of a pushover curve. Both values are positive in the direction of the push."""

    roof_m: float
    """The control joint's displacement from where gravity left it."""
    shear_kn: float


class RayleighDamping(NamedTuple):
    """The factors of the damping matrix."""

    on_mass: float
    on_stiffness: float
    """It multiplies the tangent stiffness of the last converged step."""


class GroundMotion(NamedTuple):
    """The ground's acceleration along x, from time 0. It is linear between its values, and 0 after the last."""

    step_s: float
    accelerations_m_s2: np.ndarray
    along_y_m_s2: np.ndarray | None = None
    """Under a building, as many values along y."""


class Shaking(NamedTuple):
    """One time history from rest, in equal steps."""

    structure: Structure
    ground: GroundMotion
    damping: RayleighDamping
    step_s: float
    mass_shift: tuple[int, int] = (0, 0)
    """The signs of the accidental eccentricity of a building's floors, along x and y."""


class Solver(Protocol):
    """The model of one structure. It takes gravity, and then one push. Any method may raise `NotFiniteError`."""

    @property
    def newton_until_m(self) -> float | None:
        """The roof displacement at which a push gave up Newton's method, or None if it never did."""

    def apply_gravity(self) -> bool:
        """Apply the gravity load and hold it. Return whether the structure carries it."""

    def modes(self, only_first: bool = False, axis: Axis = "x") -> Modes | None:
        """Return the modes of the tangent stiffness along an axis, or None if the structure is unstable.

        With `only_first`, the others may be left out.
        """

    def start_push(self, direction: PushDirection, forces: np.ndarray, step_m: float) -> None:
        """Prepare a push under displacement control, whose first step will be `step_m`.

        `forces` are each joint's share of the base shear, and sum to 1. They act in `direction`. A building has one
        for each floor, which acts at the floor's accidental eccentricity to the left of its center of mass.
        """

    def push_step(self, length_m: float) -> CurvePoint | None:
        """Move the control joint on by about this length, to a state of equilibrium. Return None if none is found.

        The step may be shorter or longer than was asked, if that is what converges.
        """

    def snapshot(self) -> Snapshot:
        """Record the present state."""


class TimeStepper(Protocol):
    """A model that takes a time history one step at a time."""

    def time_step(self) -> bool:
        """Advance by one step, in smaller parts if need be. Return whether it converged."""

    def sways_m(self) -> np.ndarray:
        """Return the displacement of each joint in its plane, relative to the ground."""

    def snapshot(self) -> Snapshot:
        """Record the present state."""


class Observer(Protocol):
    """The driver's side of some time histories, which it knows by their numbers.

    A solver either hands each run to `follow`, or calls `track` after every step itself, and passes on what it reads.
    """

    tracker: "Tracker"

    def follow(self, number: int, model: TimeStepper) -> None:
        """Step a model that is ready for its run, until that has ended."""

    def read(self, number: int, states: State) -> None:
        """Take the states at which `track` asked for the hinges to be read."""


class SolverType(Protocol):
    """A solver's class."""

    name: str
    lanes: int
    """How many models it can hold at once."""

    def side_by_side(self, structures: Sequence[Structure], smooth: bool = False) -> Sequence[Solver]:
        """Build the models of up to `lanes` structures of one frame. Start every push before the first step of any.

        With `smooth`, which is never asked of fibers, hinges keep hardening past `a`.
        """

    def shake(self, runs: Sequence[Shaking], observer: Observer) -> None:
        """Run any number of time histories of one frame, whose structures carry their gravity load."""


def modes_under_gravity(solver: Solver, only_first: bool = False, axis: Axis = "x") -> Modes | None:
    """Apply gravity, and return the modes under it. Return None if the structure does not stand."""
    return solver.modes(only_first, axis) if solver.apply_gravity() else None


def longest_modes(solver_type: SolverType, structure: Structure) -> Modes | None:
    """Return the modes under gravity along the axis of longest period, or None if the structure does not stand."""
    (solver,) = solver_type.side_by_side([structure])
    along_x = modes_under_gravity(solver)
    if along_x is None or not structure.floors:
        return along_x
    if (along_y := solver.modes(axis="y")) is None:
        return None
    shorter, longer = sorted((along_x, along_y), key=lambda modes: modes.periods_s[0])
    return replace(longer, across=shorter)


def choose_solver(frame: Frame, asked: str | None, default: str) -> str:
    """Return the name of the solver that was asked for, or else the default. Fibers need OpenSees."""
    if asked is None:
        return OPENSEES if frame.model == "fiber" else default
    if (name := str(asked).strip().lower()) not in SOLVERS:
        raise InputError(f"The solver is {asked!r}. Use one of: {', '.join(SOLVERS)}.")
    if name == COMPILED and frame.model == "fiber":
        raise InputError("The compiled solver has no fibers. Use the solver opensees, or the model hinge or imk.")
    return name
