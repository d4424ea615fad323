"""The plane frames that an elevation can show: a frame itself, or the one on each of a building's grid lines."""

from typing import NamedTuple

from frames.model.building import Building
from frames.model.frame import Frame
from frames.model.structural_model import Axis, Node, line_name


class FrameLine(NamedTuple):
    """One plane frame."""

    name: str
    """The grid line that it stands on. It is empty for a frame that is not part of a building."""
    plane: Axis
    bays_m: tuple[float, ...]
    members: list[int]
    """The numbers of its members."""

    def crossing_name(self, position: int) -> str:
        """Return the name of one of the grid lines that cross it."""
        return line_name(position) if self.plane == "x" else str(position + 1)

    def along_m(self, node: Node) -> float:
        """Return a node's distance along it."""
        return node.x_m if self.plane == "x" else node.y_m

    @property
    def heading(self) -> str:
        """Its name on a drawing, such as "Line B" or "Lines 1, 3"."""
        return f"Line{'s' if ',' in self.name else ''} {self.name}"

    def titled(self, title: str) -> str:
        """Return the title of a drawing of it."""
        return f"{title}, l{self.heading[1:]}" if self.name else title


def frame_lines(frame: Frame) -> list[FrameLine]:
    """Return every plane frame, with those along x first."""
    members = frame.topology.members
    if not isinstance(frame, Building):
        return [FrameLine("", "x", frame.bays_m, list(range(len(members))))]
    lines: dict[str, FrameLine] = {}
    for number, member in enumerate(members):
        bays_m = frame.bays_x_m if member.plane == "x" else frame.bays_y_m
        lines.setdefault(member.line, FrameLine(member.line, member.plane, bays_m, [])).members.append(number)
    return list(lines.values())


def distinct_lines(frame: Frame) -> list[FrameLine]:
    """Return one of each set of frames that have the same groups in the same places, with the names of them all."""
    alike: dict[tuple, list[FrameLine]] = {}
    for line in frame_lines(frame):
        members = (frame.topology.members[number] for number in line.members)
        layout = tuple((member.axis, member.story, member.position, member.group) for member in members)
        alike.setdefault(layout, []).append(line)
    return [lines[0]._replace(name=", ".join(line.name for line in lines)) for lines in alike.values()]


def distinct_stories(frame: Frame, members: list[int] | range) -> list[int]:
    """Return each story of these members whose height or members differ from those of the story below."""
    layouts: dict[int, list[object]] = {}
    for member in (frame.topology.members[number] for number in members):
        place = member.axis, member.point or member.position, member.group
        layouts.setdefault(member.story, [frame.stories_m[member.story]]).append(place)
    return [story for story, layout in layouts.items() if layout != layouts.get(story - 1)]
