"""Tools for tests that look inside a push."""

import numpy as np

from frames.nonlinear.direction import RIGHT
from frames.nonlinear.pushover.analysis import PushoverAnalysis
from frames.nonlinear.solver import modes_under_gravity
from opensees_models.solver import OpenSeesSolver


def started_push(structure, step, direction=RIGHT, smooth=False):
    """Build the structure in OpenSees, apply gravity, and return a push that has taken no step. Call it in a worker."""
    solver = OpenSeesSolver(structure, smooth)
    return PushoverAnalysis(solver, structure, modes_under_gravity(solver), step, direction)


def rotation_ratios(push):
    """Return each member's largest rotation over its limit, by [level that was reached, member]."""
    return np.array([(state.rotations / state.limits).max(axis=1) for state in push.deformations if state])
