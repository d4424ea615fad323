"""The structural model: nodes in space, the members between them, joints and floors.

The z axis points up, and a plane frame lies along x. Everything is numbered from 0, floor by floor from the base.

A building is the plane frames on its grid lines, tied by rigid floors. Each of its columns stands in two frames, one
along x and one along y. So the model has it twice, as a member that bends in each of those planes, and likewise the
joint at its top. These *twins* share their section, their axial force and their vertical movement.
"""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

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


GridPoint = tuple[int, int]
"""The numbers of a building's two lines through a point: the lettered one, at an x, and the numbered one, at a y."""


class Tributary(NamedTuple):
    """The part of a slab panel that a beam carries. Its load rises from each end of the beam to a plateau."""

    bay: GridPoint
    """The panel's corner nearest to A1."""
    width_m: float
    """Its area over the beam's span."""
    rise: float
    """The share of the span over which the load rises: 0 for a uniform load, and a half for a triangle."""

    @property
    def end_factor(self) -> float:
        """Its fixed-end moment over that of a uniform load of the same total."""
        return (1 - 2 * self.rise**2 + self.rise**3) / (1 - self.rise)

    @property
    def span_factor(self) -> float:
        """Its moment in a simple span over that of a uniform load of the same total."""
        return (1 - 4 * self.rise**2 / 3) / (1 - self.rise)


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
    plane: Axis = "x"
    """The horizontal axis of the frame in which it bends."""
    point: GridPoint | None = None
    """In a building, the grid point at which it starts."""
    is_seismic: bool = True
    """Whether its frame is designed to resist the earthquake. Otherwise it is on a gravity line."""
    tributaries: tuple[Tributary, ...] = ()
    """The panels that a building's beam carries. Its line loads include their means."""

    @property
    def is_turned(self) -> bool:
        """Whether it is a building column's twin along x. It has the section `turned`, and adds no quantities."""
        return self.point is not None and self.axis == "z" and self.plane == "x"

    def oriented(self, part: Any) -> Any:
        """Return its group's section, or that section's hoops, as they stand in its plane."""
        return part.turned() if self.is_turned else part

    @property
    def line(self) -> str:
        """The name of the building's grid line that its frame is on, such as "B" or "2"."""
        assert self.point is not None
        return grid_line_name(self.plane, self.point)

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
        if self.point is None:
            return place_name(self.kind, self.story, self.position, spans_a_bay=self.axis != "z")
        if self.axis == "z":
            return f"{self.kind} {point_name(self.point)} of story {self.story + 1}, along {self.plane}"
        end = next_point(self.point, self.axis)
        return f"{self.kind} {point_name(self.point)}-{point_name(end)} of story {self.story + 1}"

    @property
    def joint_name(self) -> str:
        """The name of the joint at the top of a column."""
        return self._replace(kind="joint").name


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


def point_name(point: GridPoint) -> str:
    """Return the name of a building's grid point, such as "B3"."""
    return f"{line_name(point[0])}{point[1] + 1}"


def grid_line_name(plane: Axis, point: GridPoint) -> str:
    """Return the name of the line through a grid point along an axis. Those along x are numbered."""
    return str(point[1] + 1) if plane == "x" else line_name(point[0])


def next_point(point: GridPoint, axis: Axis) -> GridPoint:
    """Return the grid point one bay further along an axis."""
    return (point[0] + 1, point[1]) if axis == "x" else (point[0], point[1] + 1)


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

    @cached_property
    def planes(self) -> tuple[Axis, ...]:
        """The horizontal axes along which it has frames."""
        return tuple(dict.fromkeys(column.plane for column in self.columns))

    @property
    def is_building(self) -> bool:
        """Whether it has frames in both directions, on rigid floors."""
        return len(self.planes) > 1

    @cached_property
    def twins(self) -> np.ndarray:
        """For each column of a building, the number of its twin in the other plane. Joints have the same numbers."""
        numbers = {(column.story, column.point, column.plane): number for number, column in enumerate(self.columns)}
        return np.array([numbers[story, point, "y" if plane == "x" else "x"] for story, point, plane in numbers])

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
    """For each node, find the number of the member that leaves it in each direction. `nodes` is their count."""
    at_nodes: list[dict[Direction, int]] = [{} for _ in range(nodes)]
    for number, member in enumerate(members):
        backward, forward = DIRECTIONS[member.axis]
        at_nodes[member.start][forward] = at_nodes[member.end][backward] = number
    return at_nodes
