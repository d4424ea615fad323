"""What the pushover and time-history drivers ask of a solver.

The drivers decide where an analysis goes and what its results mean. A solver finds states of equilibrium, and keeps
its algorithms, tolerances and retries to itself. Arrays are in the order of the structural model, in kN, m and s.
"""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from frames.nonlinear.direction import PushDirection
from frames.nonlinear.modes import Modes
from frames.nonlinear.structure import Structure


class State(NamedTuple):
    """The structure at one instant."""

    sway_m: np.ndarray
    """[joint]: the displacement along x."""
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


class Solver(Protocol):
    """The model of one structure. It takes gravity, and then either one push or one ground motion.

    Any method may raise `NotFiniteError`.
    """

    @property
    def newton_until_m(self) -> float | None:
        """The roof displacement at which a push gave up Newton's method, or None if it never did."""

    def apply_gravity(self) -> bool:
        """Apply the gravity load and hold it. Return whether the structure carries it."""

    def modes(self) -> Modes | None:
        """Return the lateral modes of the tangent stiffness, or None if the structure is unstable."""

    def start_push(self, direction: PushDirection, forces: np.ndarray, step_m: float) -> None:
        """Prepare a push under displacement control, whose first step will be `step_m`.

        `forces` are each joint's share of the base shear, and sum to 1. They act in `direction`.
        """

    def push_step(self, length_m: float) -> CurvePoint | None:
        """Move the control joint on by about this length, to a state of equilibrium. Return None if none is found.

        The step may be shorter or longer than was asked, if that is what converges.
        """

    def push_long_step(self, length_m: float) -> CurvePoint | None:
        """Like `push_step`, for a smooth push that only guides a search, and in which speed matters most.

        From the first such step on, tolerances may be loose. Where the structure changes quickly, the step should be
        cut short rather than forced through.
        """

    def start_time_history(self, ground: GroundMotion, damping: RayleighDamping, step_s: float) -> None:
        """Prepare a time history from rest, in equal steps of `step_s`.

        Nothing that the driver does later affects the response, so a solver is free to compute ahead.
        """

    def time_step(self) -> bool:
        """Advance by one step, in smaller parts if need be. Return whether it converged."""

    def sways_m(self) -> np.ndarray:
        """Return the displacement of each joint along x, relative to the ground."""

    def snapshot(self) -> Snapshot:
        """Record the present state."""


class SolverType(Protocol):
    """A solver's class, or anything else that builds the model of a structure."""

    def __call__(self, structure: Structure, smooth: bool = False) -> Solver:
        """Build the model. With `smooth`, which is never asked of fibers, hinges keep hardening past `a`."""


def modes_under_gravity(solver: Solver) -> Modes | None:
    """Apply gravity, and return the modes under it. Return None if the structure does not stand."""
    return solver.modes() if solver.apply_gravity() else None
