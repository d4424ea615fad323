"""Copying one lane's state out of the compiled solver, as a row of numbers, and turning such rows into a `State`."""

import numpy as np

from frames.model.structural_model import StructuralModel
from frames.nonlinear.compiled.model import Model
from frames.nonlinear.solver import State
from sections.compiled import kernel

_VALUES_PER_MEMBER = 5  # two plastic rotations, two moments and the compression


def reading_size(topology: StructuralModel) -> int:
    """Return the length of a row."""
    return len(topology.joints) + _VALUES_PER_MEMBER * len(topology.members)


@kernel
def read_lane(model: Model, lane: int, row: np.ndarray) -> None:
    """Fill a row with the sway of each joint, and then with the values of each member."""
    first_joint, joints = model.layout.first_joint, model.layout.joints
    for joint in range(joints):
        row[joint] = model.nodes[first_joint + joint].x[lane]
    for number in range(len(model.members)):
        member, start = model.members[number], joints + _VALUES_PER_MEMBER * number
        for end in range(2):
            hinge = model.hinges[number, end]
            plastic = hinge.rotation[lane] - hinge.moment[lane] * member.hinge_flexibility[lane]
            row[start + end] = plastic if abs(plastic) > 1e-12 else 0.0  # less is round-off
            row[start + 2 + end] = hinge.moment[lane]
        row[start + 4] = -member.tension[lane]


def as_state(topology: StructuralModel, rows: np.ndarray) -> State:
    """Return the state in a row. Several rows give a state whose arrays have an extra first axis."""
    joints, columns, beams = len(topology.joints), topology.numbers("column"), topology.numbers("beam")
    members = rows[..., joints:].reshape(*rows.shape[:-1], -1, _VALUES_PER_MEMBER)
    of_columns, of_beams = members[..., columns.start : columns.stop, :], members[..., beams.start : beams.stop, :]
    return State(rows[..., :joints], of_columns[..., :2], of_beams[..., :2], of_columns[..., 4], members[..., 2:4])
