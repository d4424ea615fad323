"""The directions in which a structure is pushed."""

from typing import NamedTuple

from frames.model.frame import Frame
from frames.model.structural_model import Axis, StructuralModel


class PushDirection(NamedTuple):
    """One way along a horizontal axis."""

    name: str
    axis: Axis
    sign: int
    """1 along the axis, and -1 against it."""

    def windward_joints(self, model: StructuralModel) -> list[int]:
        """Return the joint of each floor of a plane frame that a push in this direction meets first."""

        def distance_along_m(joint: int) -> float:
            return self.sign * model.nodes[model.joints[joint].node].x_m

        return [min(floor.joints, key=distance_along_m) for floor in model.floors]

    def control_joint(self, model: StructuralModel) -> int:
        """Return the joint whose displacement controls the push: the windward one of the roof.

        A building is pushed by its floors, and this is the number of the top one.
        """
        return model.stories - 1 if model.is_building else self.windward_joints(model)[-1]


RIGHT, LEFT = PushDirection("right", "x", 1), PushDirection("left", "x", -1)
EAST, WEST = PushDirection("east", "x", 1), PushDirection("west", "x", -1)
NORTH, SOUTH = PushDirection("north", "y", 1), PushDirection("south", "y", -1)
OPPOSITES = {RIGHT.name: LEFT, EAST.name: WEST, NORTH.name: SOUTH}


def push_directions(frame: Frame) -> tuple[PushDirection, ...]:
    """Return the directions in which a frame must be pushed. If it is symmetric, each stands for its opposite too."""
    forward = (EAST, NORTH) if frame.topology.is_building else (RIGHT,)
    return forward if frame.symmetric else (*forward, *(OPPOSITES[direction.name] for direction in forward))
