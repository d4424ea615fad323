"""The task for workers that pushes a frame by one jack at its roof, as in a laboratory."""

from typing import NamedTuple

import numpy as np

from frames.nonlinear.direction import RIGHT
from frames.nonlinear.pushover.analysis import FINE_STEP, PushoverAnalysis
from frames.nonlinear.solver import modes_under_gravity
from frames.nonlinear.structure import Structure
from opensees_models.solver import OpenSeesSolver


class RoofPush(NamedTuple):
    """The curve of such a push, and how it ended."""

    status: str
    roof_m: np.ndarray
    shear_kn: np.ndarray


def push_at_roof(task: tuple[Structure, float]) -> RoofPush:
    """Push the roof's left joint to the right. `task` is the structure, and the last displacement in m."""
    structure, end_m = task
    solver = OpenSeesSolver(structure)
    modes = modes_under_gravity(solver)
    if modes is None:
        return RoofPush("gravity", np.zeros(1), np.zeros(1))
    model = structure.frame.topology
    forces = np.zeros(len(model.joints))
    forces[RIGHT.control_joint(model)] = 1.0
    analysis = PushoverAnalysis(solver, structure, modes, FINE_STEP, RIGHT, forces=forces)
    analysis.keeps_states = False
    analysis.push_to(end_m)
    return RoofPush(analysis.status, np.array(analysis.roof_m), np.array(analysis.shear_kn))
