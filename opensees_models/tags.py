"""OpenSees' numbers for the parts of a model."""

from frames.model.floor_plan import PLANES
from frames.model.structural_model import Axis, StructuralModel

GRAVITY_PATTERN, LATERAL_PATTERN, GROUND_PATTERN = 1, 2, 3


def freedom_along(axis: Axis) -> int:
    """Return OpenSees' number for a node's movement along a horizontal axis."""
    return 1 + PLANES.index(axis)


class Tags:
    """OpenSees' numbers for the nodes and members of a structural model. Each list is in the model's order.

    Level 0 is the base, and level n the top of story n. Each level has `per_level` tags: 100, or a higher power of ten
    for a large plan. Each kind of member has an equal part of them, and the last is the leaning column's. Tags so rise
    level by level, which keeps the stiffness matrix narrow. A building's twins are one node or element, and each of its
    floors has a node at its center of mass, with the leaning column's tag.
    """

    def __init__(self, model: StructuralModel) -> None:
        self._model = model
        level_nodes = [model.supports, *(floor.joints for floor in model.floors)]
        story_members = [positions for kind in model.kinds for positions in model.by_story(kind)]
        most_in_a_level = max(map(len, level_nodes + story_members))
        self.per_level = 100
        while self.per_level // len(model.kinds) < most_in_a_level + 2:
            self.per_level *= 10

        by_node = {
            node: level * self.per_level + count
            for level, nodes in enumerate(level_nodes)
            for count, node in enumerate(nodes, 1)
        }
        self.nodes = [by_node[node] for node in range(len(model.nodes))]
        self.members = [
            level * self.per_level + self.kind_offset(kind) + count
            for kind in model.kinds
            for level, positions in enumerate(model.by_story(kind), 1)
            for count in range(1, len(positions) + 1)
        ]
        for number, column in enumerate(model.columns):
            if column.is_turned:
                twin = model.columns[model.twins[number]]
                self.members[number] = self.members[model.twins[number]]
                self.nodes[column.start], self.nodes[column.end] = self.nodes[twin.start], self.nodes[twin.end]
        self.joints = [self.nodes[joint.node] for joint in model.joints]
        self.sways = [(self.nodes[column.end], freedom_along(column.plane)) for column in model.columns]
        """The node and the freedom of each joint's sway."""
        self.masses = list(map(self.leaning, range(1, model.stories + 1))) if model.is_building else self.joints
        self.bending = [int(member.axis == "z" and member.plane == "y") for member in model.members]
        """Whether each member bends about its element's local y, and not z. Its moments then have the other sign."""
        self.ends = [(self.nodes[member.start], self.nodes[member.end]) for member in model.members]
        """The tags of each member's two nodes."""

    def kind_offset(self, kind: str) -> int:
        """Return where the members of one kind start within a level's tags."""
        return self._model.kinds.index(kind) * (self.per_level // len(self._model.kinds))

    def of_kind(self, kind: str) -> list[int]:
        """Return the tags of the members of one kind."""
        return [self.members[number] for number in self._model.numbers(kind)]

    def leaning(self, level: int) -> int:
        """Return the tag of the leaning column's node at a level, and of its element below that."""
        return (level + 1) * self.per_level - 1
