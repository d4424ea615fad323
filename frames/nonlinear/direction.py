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
        """Return the joint of each floor that a push in this direction meets first."""

        def distance_along_m(joint: int) -> float:
            node = model.nodes[model.joints[joint].node]
            return self.sign * (node.x_m if self.axis == "x" else node.y_m)

        return [min(floor.joints, key=distance_along_m) for floor in model.floors]

    def control_joint(self, model: StructuralModel) -> int:
        """Return the joint whose displacement controls the push: the windward one of the roof."""
        return self.windward_joints(model)[-1]


RIGHT = PushDirection("right", "x", 1)
LEFT = PushDirection("left", "x", -1)


def push_directions(frame: Frame) -> tuple[PushDirection, ...]:
    """Return the directions in which a frame must be pushed. One is enough for a symmetric frame."""
    return (RIGHT,) if frame.symmetric else (RIGHT, LEFT)
