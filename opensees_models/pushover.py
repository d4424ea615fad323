"""Tasks for workers: the pushovers of `frames.nonlinear`."""

from frames.model.frame import Frame
from frames.model.structural_model import Axis
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.driver import PushTask, curve_to_strength_loss, pushover_outcomes, reported_pushes
from frames.nonlinear.pushover.response import Outcome, Push
from frames.nonlinear.pushover.target import Capacity
from frames.nonlinear.solver import COMPILED, OPENSEES, SolverType, longest_modes, modes_under_gravity
from frames.nonlinear.structure import Structure
from opensees_models.library import load_opensees
from opensees_models.solver import OpenSeesSolver


def solver_named(name: str) -> SolverType:
    """Return a solver's class. The compiled one is imported only if it is asked for, since it loads numba."""
    if name == COMPILED:
        from frames.nonlinear.compiled.solver import CompiledSolver

        return CompiledSolver
    return OpenSeesSolver


def time_limit_s(frame: Frame) -> float:
    """Return the time allowed for one pushover. It is far more than any run needs that is making progress."""
    return 60 + len(frame.topology.members) * (10 if frame.model == "fiber" else 2)


def get_ready(_: object = None) -> None:
    """Have a worker load this module and OpenSees, before its first pushover is due."""
    load_opensees()


def push_outcome(task: PushTask) -> Outcome:
    """Push only as far as the checks need, and return the worst results of all the pushes."""
    return pushover_outcomes(OpenSeesSolver, [task])[0]


def push_in_full(task: PushTask) -> tuple[Push, ...]:
    """Return every push with all that a report shows."""
    return reported_pushes(OpenSeesSolver, task)


def push_to_strength_loss(structure: Structure, direction: PushDirection, solver: str = OPENSEES) -> Capacity | str:
    """Return the curve up to a 20% loss of strength, or the status of a push that gave no curve."""
    return curve_to_strength_loss(solver_named(solver), structure, direction)


def find_modes(structure: Structure, solver: str = OPENSEES) -> Modes | None:
    """Return the modes under gravity, or None if the structure does not stand."""
    return longest_modes(solver_named(solver), structure)


def modes_along(task: tuple[Structure, Axis]) -> Modes | None:
    """Return OpenSees' modes under gravity along one axis, or None if the structure does not stand."""
    structure, axis = task
    return modes_under_gravity(OpenSeesSolver(structure), axis=axis)
