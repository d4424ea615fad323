"""The drawings to build from, in mm: dimensioned sections, and the elevation with its bars and hoop zones."""

import itertools
import math
from collections.abc import Collection, Sequence

import numpy as np

from experiments.drawing.canvas import TEXT_PX, Circle, Dimension, Drawing, Label, Pen, sheet
from experiments.drawing.frame_lines import FrameLine, distinct_lines
from experiments.drawing.plan import GRID, plans
from experiments.schedule import hoops_text, one_zone_text, size_unit_name
from frames.codes.registry import standards
from frames.codes.review import CodeReview, GroupDetail
from frames.model.building import Building
from frames.model.frame import Frame
from frames.model.structural_model import DIRECTIONS, Direction, Member
from frames.units import Units
from sections.layout import lay_out_steel
from sections.members import HoopZone, Section

CONCRETE, BARS, HOOPS = (
    Pen("CONCRETE", "#555555", fill="#efede8"),
    Pen("BARS", "#0072b2", 1.0),
    Pen("HOOPS", "#d55e00", 0.6),
)
FULL_PX_PER_MM = 0.076  # 1:50
_SECTION_PX_PER_MM = 0.189  # 1:20
_FIRST_HOOP_MM = 50.0


def section_drawing(detail: GroupDetail, units: Units, px_per_mm: float, captions: Sequence[str] = ()) -> Drawing:
    """Draw a group's cross-section, with its bars, hoops and dimensions, and with lines of text below it."""
    section, drawing = detail.section, Drawing(units.sides(detail.section), px_per_mm)
    b_mm, h_mm, layout = section.b_mm, section.h_mm, lay_out_steel(section, detail.hoops)
    inset_mm, reach_mm = section.cover_mm + section.hoop_mm / 2, (section.bar_mm + section.hoop_mm) / 2
    hoop = HOOPS._replace(width_px=max(0.8, px_per_mm * section.hoop_mm))
    drawing.box((0, 0), (b_mm, h_mm), CONCRETE)
    drawing.box((inset_mm, inset_mm), (b_mm - inset_mm, h_mm - inset_mm), hoop)
    for x_mm in layout.upright_ties_mm:
        drawing.line([(x_mm + reach_mm, inset_mm), (x_mm + reach_mm, h_mm - inset_mm)], hoop)
    for depth_mm in layout.level_ties_mm:
        drawing.line([(inset_mm, h_mm - depth_mm - reach_mm), (b_mm - inset_mm, h_mm - depth_mm - reach_mm)], hoop)
    if layout.has_diamond:
        corners = [(b_mm / 2, inset_mm), (b_mm - inset_mm, h_mm / 2), (b_mm / 2, h_mm - inset_mm), (inset_mm, h_mm / 2)]
        drawing.line([*corners, corners[0]], hoop)
    solid = BARS._replace(width_px=0.2, fill=BARS.color)
    drawing.circles += [Circle((bar.x_mm, h_mm - bar.depth_mm), bar.bar_mm / 2, solid) for bar in layout.bars]
    drawing.dimensions += [
        Dimension((0, h_mm), (b_mm, h_mm), drawing.px(7), units.dimension(b_mm)),
        Dimension((0, 0), (0, h_mm), -drawing.px(7), units.dimension(h_mm)),
    ]
    for row, text in enumerate(filter(None, captions), 1):
        drawing.labels.append(Label((0, -drawing.px(1.3 * TEXT_PX * row)), text, "start", bold=row == 1))
    return drawing


def sections_sheet(frame: Frame, review: CodeReview, px_per_mm: float = _SECTION_PX_PER_MM) -> Drawing:
    """Draw every group's cross-section on one sheet."""
    units, parts = frame.shown, []
    for name, detail in review.groups.items():
        cover = f"cover {units.dimension(detail.section.cover_mm)} to the hoop"
        one_zone = one_zone_text(detail, units).partition(", where")[0]
        captions = name, units.bars(detail.section), hoops_text(detail, units), one_zone, cover
        parts.append(section_drawing(detail, units, px_per_mm, captions))
    return sheet("Sections", parts, math.ceil(math.sqrt(len(parts))))


class _Elevation:
    """Draws the members of a frame with their bars, hoops and notes."""

    def __init__(self, frame: Frame, review: CodeReview, line: FrameLine, px_per_mm: float) -> None:
        self._frame, self._review, self._line, self._units = frame, review, line, frame.shown
        self.drawing = Drawing(line.titled("Reinforcement"), px_per_mm)
        self._xs_mm, self._ys_mm = 1e3 * np.cumsum([0, *line.bays_m]), 1e3 * np.cumsum([0, *frame.stories_m])
        self._members = [(frame.topology.members[number], review.clear_m[number]) for number in line.members]

    def _section(self, member: Member) -> Section:
        return member.oriented(self._review.groups[member.group].section)

    def _depth_mm(self, node: int, *directions: Direction) -> float:
        """Return the depth of the deepest member that leaves a node in these directions."""
        members = self._frame.topology.members_at(node, *directions)
        return max((self._section(member).h_mm for member in members), default=0.0)

    def _joint_mm(self, node: int) -> float:
        """Return the depth of a joint, which is that of its deeper beam."""
        return self._depth_mm(node, *DIRECTIONS[self._line.plane])

    def _point(self, member: Member, along_mm: float, across_mm: float) -> tuple[float, float]:
        """Return the point so far along a member from its start. Across is up for a beam, and right for a column."""
        start = self._frame.topology.nodes[member.start]
        x_mm, y_mm = 1e3 * self._line.along_m(start), 1e3 * start.z_m
        return (x_mm + along_mm, y_mm + across_mm) if member.kind == "beam" else (x_mm + across_mm, y_mm + along_mm)

    def _faces_mm(self, member: Member) -> tuple[float, float]:
        """Return how far along a member the faces of its two joints are."""
        start_mm, end_mm = (
            self._depth_mm(joint, "-z") if member.kind == "beam" else self._joint_mm(joint)
            for joint in (member.start, member.end)
        )
        return start_mm / 2, 1e3 * member.length_m - end_mm / 2

    def _extent_mm(self, member: Member) -> tuple[float, float]:
        """Return how far along a member its concrete starts and ends. A column goes through the joint at its top."""
        start_mm, end_mm = self._faces_mm(member)
        if member.kind == "column":
            end_mm += self._joint_mm(member.end)
        return start_mm, end_mm

    def _draw_concrete(self, member: Member) -> None:
        half_mm, (start_mm, end_mm) = self._section(member).h_mm / 2, self._extent_mm(member)
        self.drawing.box(self._point(member, start_mm, -half_mm), self._point(member, end_mm, half_mm), CONCRETE)

    def _draw_bars(self, member: Member) -> None:
        section = self._section(member)
        start_mm, end_mm = (0.0, 1e3 * member.length_m) if member.kind == "beam" else self._extent_mm(member)
        for layer in section.bar_layers():
            across_mm = section.h_mm / 2 - layer.depth_mm
            self.drawing.line([self._point(member, along_mm, across_mm) for along_mm in (start_mm, end_mm)], BARS)

    def _zones(self, member: Member, clear_m: float) -> list[HoopZone]:
        """List the hoop zones from the member's start. End zones that meet within the checks' clear length are one."""
        hoops, (start_mm, end_mm) = self._review.groups[member.group].hoops, self._faces_mm(member)
        if hoops is None or end_mm <= start_mm:
            return []
        zones = hoops.zones(1e3 * clear_m)
        if len(zones) > 1:
            zones = hoops.zones(end_mm - start_mm)
        edges_mm = [start_mm, *(start_mm + zone.end_mm for zone in zones[:-1]), end_mm]
        return [
            HoopZone(*ends, zone.spacing_mm) for ends, zone in zip(itertools.pairwise(edges_mm), zones, strict=True)
        ]

    def _draw_hoops(self, member: Member, zones: Sequence[HoopZone]) -> None:
        section = self._section(member)
        half_mm = section.h_mm / 2 - section.cover_mm
        edges_mm = [
            zones[0].start_mm + _FIRST_HOOP_MM,
            *(zone.end_mm for zone in zones[:-1]),
            self._extent_mm(member)[1] - _FIRST_HOOP_MM,
        ]
        places_mm = [edges_mm[0]]
        for (start_mm, end_mm), zone in zip(itertools.pairwise(edges_mm), zones, strict=True):
            spaces = math.ceil(max(end_mm - start_mm, 0) / zone.spacing_mm - 1e-9)
            places_mm += np.linspace(start_mm, end_mm, spaces + 1)[1:].tolist()
        hoop_at_start = np.array([self._point(member, 0, side * half_mm) for side in (-1, 1)])
        shifts_mm = np.outer(places_mm, (1, 0) if member.kind == "beam" else (0, 1))
        self.drawing.line(hoop_at_start + shifts_mm[:, None], HOOPS)

    def _draw_notes(self, member: Member, zones: Sequence[HoopZone]) -> None:
        drawing, units, detail = self.drawing, self._units, self._review.groups[member.group]
        upright, half_mm = member.kind == "column", self._section(member).h_mm / 2
        start_mm, end_mm = self._faces_mm(member)
        side, bars = -1 if upright else 1, units.bars(detail.section)
        names = f"{member.group}: {units.sides(detail.section)}, {bars}", f"{member.group}: {bars}", member.group
        if name := drawing.fitting(0.9 * (end_mm - start_mm), *names):
            at = self._point(member, (start_mm + end_mm) / 2, side * (half_mm + drawing.px(8)))
            drawing.labels.append(Label(at, name, bold=True, upright=upright))
        for zone in zones:
            assert detail.hoops is not None
            spacing, length_mm = units.dimension(zone.spacing_mm), zone.end_mm - zone.start_mm
            short = f"{units.bar(detail.hoops.bar_mm)} at {spacing}"
            text = drawing.fitting(length_mm, f"{short} over {units.dimension(length_mm)}", short, f"at {spacing}")
            ends = [self._point(member, along_mm, -side * half_mm) for along_mm in zone[:2]]
            drawing.dimensions.append(Dimension(ends[0], ends[1], -side * drawing.px(5), text))

    def _draw_grid(self, stories: Collection[int]) -> None:
        drawing, units, xs_mm, ys_mm = self.drawing, self._units, self._xs_mm, self._ys_mm
        foot_mm = ys_mm[min(stories)] - drawing.px(6)
        left_mm = -max(detail.section.h_mm for detail in self._review.groups.values()) / 2 - drawing.px(18)
        for line, x_mm in enumerate(xs_mm):
            drawing.line([(x_mm, foot_mm - drawing.px(10)), (x_mm, ys_mm[max(stories) + 1])], GRID)
            drawing.labels.append(Label((x_mm, foot_mm - drawing.px(19)), self._line.crossing_name(line), bold=True))
        for start_mm, end_mm in itertools.pairwise(xs_mm):
            drawing.dimensions.append(
                Dimension((start_mm, foot_mm), (end_mm, foot_mm), -drawing.px(4), units.dimension(end_mm - start_mm))
            )
        for story in stories:
            start_mm, end_mm = ys_mm[story : story + 2]
            drawing.dimensions.append(
                Dimension((left_mm, start_mm), (left_mm, end_mm), -drawing.px(4), units.dimension(end_mm - start_mm))
            )
            drawing.labels.append(
                Label((left_mm - drawing.px(24), (start_mm + end_mm) / 2), f"Story {story + 1}", "end")
            )

    def draw(self, stories: Collection[int]) -> Drawing:
        members = [
            (member, self._zones(member, clear_m)) for member, clear_m in self._members if member.story in stories
        ]
        self._draw_grid(stories)
        for member, _ in members:
            self._draw_concrete(member)
        for member, zones in members:
            self._draw_notes(member, zones)
            if zones:
                self._draw_hoops(member, zones)
        for member, _ in members:
            self._draw_bars(member)
        if self._line.name:
            top_mm = self._ys_mm[max(stories) + 1] + max(self._section(member).h_mm for member, _ in members) / 2
            self.drawing.labels.append(Label((0, top_mm + self.drawing.px(24)), self._line.heading, "start", bold=True))
        return self.drawing


def story_reinforcement(frame: Frame, review: CodeReview, line: FrameLine, story: int, px_per_mm: float) -> Drawing:
    """Draw one story of a line. Beams are drawn about their center lines, as they are analyzed."""
    return _Elevation(frame, review, line, px_per_mm).draw([story])


def reinforcement(frame: Frame, review: CodeReview) -> Drawing:
    """Draw the whole elevation of each line that differs from the others, at 1:50."""
    parts = []
    for line in distinct_lines(frame):
        stories = {frame.topology.members[number].story for number in line.members}
        parts.append(_Elevation(frame, review, line, FULL_PX_PER_MM).draw(stories))
    return parts[0] if len(parts) == 1 else sheet("Reinforcement", parts, 2)


def building_sheet(frame: Frame, review: CodeReview) -> Drawing:
    """Draw the elevations, with the sections to their right, any plans below them, and notes above."""
    whole, sections = reinforcement(frame, review), sections_sheet(frame, review, FULL_PX_PER_MM)
    if isinstance(frame, Building):
        floors = sheet("Plans", plans(frame, review, FULL_PX_PER_MM), 2)
        whole.include(floors, (0, whole.bounds()[0, 1] - floors.bounds()[1, 1] - whole.px(30)))
    (_, high), (low, top) = whole.bounds(), sections.bounds()
    whole.include(sections, (high[0] - low[0] + whole.px(30), high[1] - top[1]))
    worst = max(review.findings, key=lambda result: result.value)
    notes = [
        f"{frame.name}. Dimensions are in {size_unit_name(frame)}. Laps and anchorages are not drawn.",
        str(standards(frame)),
    ]
    if not worst.passes:
        notes.append(f"This design FAILS: {worst.check.replace('_', ' ')}, {worst.member}.")
    for row, note in enumerate(reversed(notes), 1):
        whole.labels.append(Label((0, high[1] + whole.px(1.5 * TEXT_PX * row)), note, "start"))
    return whole
