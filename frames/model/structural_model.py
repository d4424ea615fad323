"""The structural model: nodes in space, the members between them, joints and floors.

The z axis points up, and a plane frame lies along x. Everything is numbered from 0, floor by floor from the base.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sections.materials import Materials

Axis = Literal["x", "y", "z"]
Direction = Literal["-x", "+x", "-y", "+y", "-z", "+z"]
"""The way in which a member leaves a joint. "-z" is the column below it."""

DIRECTIONS: Mapping[Axis, tuple[Direction, Direction]] = {"x": ("-x", "+x"), "y": ("-y", "+y"), "z": ("-z", "+z")}
"""The negative and the positive direction along each axis."""


class Node(NamedTuple):
    x_m: float
    y_m: float
    z_m: float


class SlabStrip(NamedTuple):
    """The slab along one beam. If no overhang is given, the design code finds it from the spacing of the frames."""

    thickness_mm: float
    steel_mm2_m: float
    overhang_mm: float | None
    spacing_m: float | None
    edge: bool


class Member(NamedTuple):
    """A straight member between two nodes."""

    kind: str
    """"column" or "beam"."""
    nodes: tuple[int, int]
    """The numbers of its start and end nodes. It runs in the positive direction of its axis."""
    axis: Axis
    group: str
    """The members of a group share one section."""
    story: int
    """The story that it stands in, or whose ceiling it carries."""
    position: int
    """The grid line at which it starts."""
    length_m: float
    materials: Materials
    dead_kn_m: float = 0.0
    live_kn_m: float = 0.0
    stiffness_share: float | None = None
    """Its stiffness in the nonlinear models as a share of Ec Ig, if the frame file gives one."""
    slab: SlabStrip | None = None

    @property
    def start(self) -> int:
        """The number of its lower or left node."""
        return self.nodes[0]

    @property
    def end(self) -> int:
        """The number of its upper or right node."""
        return self.nodes[1]

    @property
    def name(self) -> str:
        """Its name in messages and reports, such as "beam of story 2, lines A-B"."""
        return place_name(self.kind, self.story, self.position, spans_a_bay=self.axis != "z")


class Joint(NamedTuple):
    """A node above the base, with the members that meet there and the point loads on it."""

    node: int
    story: int
    """The story below it."""
    line: int
    members: Mapping[Direction, int]
    """The number of the member that leaves it in each direction, where there is one."""
    dead_kn: float = 0.0
    live_kn: float = 0.0

    @property
    def name(self) -> str:
        return place_name("joint", self.story, self.line)


class Floor(NamedTuple):
    """A level above the base. Floor 0 is the top of the first story."""

    elevation_m: float
    story_height_m: float
    """The height of the story below it."""
    joints: range
    """The numbers of its joints."""


def line_name(line: int) -> str:
    """Return the letter of a grid line, or its number beyond Z."""
    return chr(ord("A") + line) if line < 26 else str(line + 1)


def place_name(kind: str, story: int, line: int, spans_a_bay: bool = False) -> str:
    """Name a member or a joint for the user, who counts stories from 1 and grid lines from A."""
    lines = f"lines {line_name(line)}-{line_name(line + 1)}" if spans_a_bay else f"line {line_name(line)}"
    return f"{kind} of story {story + 1}, {lines}"


@dataclass(frozen=True, eq=False)
class StructuralModel:
    """The geometry, materials and gravity loads of a structure, before its members have sections."""

    nodes: tuple[Node, ...]
    """The joints' nodes come first, so joint n is at node n. The supports follow."""
    members: tuple[Member, ...]
    """Sorted by kind, and within a kind by story."""
    joints: tuple[Joint, ...]
    floors: tuple[Floor, ...]

    @property
    def stories(self) -> int:
        return len(self.floors)

    @property
    def supports(self) -> range:
        """The numbers of the nodes on the ground."""
        return range(len(self.joints), len(self.nodes))

    @cached_property
    def _numbers_by_kind(self) -> dict[str, range]:
        numbers, first = {}, 0
        for kind, members in itertools.groupby(self.members, key=lambda member: member.kind):
            numbers[kind] = range(first, first + len(list(members)))
            first = numbers[kind].stop
        return numbers

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of member that it has, in the order of `members`."""
        return tuple(self._numbers_by_kind)

    def numbers(self, kind: str) -> range:
        """Return the numbers that the members of one kind have in `members`."""
        return self._numbers_by_kind.get(kind, range(0))

    def of_kind(self, kind: str) -> tuple[Member, ...]:
        """Return the members of one kind."""
        numbers = self.numbers(kind)
        return self.members[numbers.start : numbers.stop]

    @cached_property
    def columns(self) -> tuple[Member, ...]:
        return self.of_kind("column")

    @cached_property
    def beams(self) -> tuple[Member, ...]:
        return self.of_kind("beam")

    @cached_property
    def _by_story(self) -> dict[str, list[range]]:
        by_kind = {}
        for kind in self.kinds:
            firsts = np.searchsorted([member.story for member in self.of_kind(kind)], range(self.stories + 1))
            by_kind[kind] = [range(first, end) for first, end in itertools.pairwise(firsts.tolist())]
        return by_kind

    @cached_property
    def _story_starts(self) -> dict[str, np.ndarray]:
        return {kind: np.array([positions.start for positions in self.by_story(kind)]) for kind in self.kinds}

    def by_story(self, kind: str) -> list[range]:
        """Return the positions that each story's members have in `of_kind(kind)`."""
        return self._by_story[kind]

    @cached_property
    def joint_stories(self) -> np.ndarray:
        """The story of each joint."""
        return np.array([joint.story for joint in self.joints])

    def story_maxima(self, kind: str, values: np.ndarray) -> np.ndarray:
        """Reduce values by [..., member of this kind] to the largest of each story, [..., story]."""
        return np.maximum.reduceat(values, self._story_starts[kind], axis=-1)

    def members_at(self, node: int, *directions: Direction) -> list[Member]:
        """Return the members that leave a joint in these directions. A support has none."""
        numbers = {} if node in self.supports else self.joints[node].members
        return [self.members[numbers[direction]] for direction in directions if direction in numbers]

    def continuous_ends(self, beam: Member) -> int:
        """Count the ends of a beam at which another beam continues along the same axis."""
        backward, forward = DIRECTIONS[beam.axis]
        return len(self.members_at(beam.start, backward) + self.members_at(beam.end, forward))

    @property
    def is_set_back(self) -> bool:
        """Whether some floor has fewer joints than another."""
        return len({len(floor.joints) for floor in self.floors}) > 1

    def column_loads(self, joint_loads: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return the axial load of each column: the sum of the downward loads on the joints above it."""
        carried = np.zeros(len(self.nodes))
        carried[: len(self.joints)] = joint_loads
        for column in reversed(self.columns):
            carried[column.start] += carried[column.end]
        return carried[[column.end for column in self.columns]]


def members_by_direction(members: Sequence[Member], nodes: int) -> list[dict[Direction, int]]:
    """For each of so many nodes, find the number of the member that leaves it in each direction."""
    at_nodes: list[dict[Direction, int]] = [{} for _ in range(nodes)]
    for number, member in enumerate(members):
        backward, forward = DIRECTIONS[member.axis]
        at_nodes[member.start][forward] = at_nodes[member.end][backward] = number
    return at_nodes
