"""The elevation of one frame line, in mm, with its bars, their hooks and laps, and its hoop zones."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

import numpy as np

from experiments.drawing.canvas import Dimension, Drawing, Label, Pen, Point
from experiments.drawing.frame_lines import FrameLine
from experiments.drawing.plan import GRID
from frames.analysis.steel.tables import SKIN, TOP
from frames.analysis.steel.zones import FIRST_HOOP_MM
from frames.codes.bar_schedule import HoopZone, PlacedBars
from frames.codes.review import CodeReview
from frames.model.structural_model import DIRECTIONS, Member
from sections.members import Beam, Section

CONCRETE, BARS, HOOPS = (
    Pen("CONCRETE", "#555555", fill="#efede8"),
    Pen("BARS", "#0072b2", 1.0),
    Pen("HOOPS", "#d55e00", 0.6),
)
_LAP_GAP_PX = 2.2  # between two lapped bars, so that both can be seen


class Elevation:
    """Draws some stories of a frame line. The tops of a floor's beams are level."""

    def __init__(self, review: CodeReview, line: FrameLine, stories: Collection[int], px_per_mm: float) -> None:
        frame, self._topology = review.frame, review.frame.topology
        self._review, self._line, self._units, self._stories = review, line, frame.shown, stories
        self.drawing = Drawing(line.titled("Reinforcement"), px_per_mm)
        self._xs_mm, self._ys_mm = 1e3 * np.cumsum([0, *line.bays_m]), 1e3 * np.cumsum([0, *frame.stories_m])
        depths_mm = np.array([self._section(beam).h_mm for beam in self._topology.beams])
        self._deepest_mm = self._topology.story_maxima("beam", depths_mm).tolist()
        members = self._topology.members
        # The schedule lists a building's column under just one of its twins.
        self._shown = {
            int(self._topology.twins[number]) if members[number].is_turned else number: members[number]
            for number in line.members
            if members[number].story in stories
        }
        self._bars = [bars for bars in review.bar_schedule.placed if not self._shown.keys().isdisjoint(bars.members)]

    def _section(self, member: Member) -> Section:
        return member.oriented(self._review.groups[member.group].section)

    def _point(self, member: Member, along_mm: float, across_mm: float) -> Point:
        """Return the point `along_mm` from a member's start. `across_mm` is up for a beam, and right for a column."""
        start = self._topology.nodes[member.start]
        x_mm, y_mm = 1e3 * self._line.along_m(start), 1e3 * start.z_m
        if member.kind == "column":
            return x_mm + across_mm, y_mm + along_mm
        return x_mm + along_mm, y_mm + across_mm + (self._deepest_mm[member.story] - self._section(member).h_mm) / 2

    def _extent_mm(self, member: Member) -> tuple[float, float]:
        """Return how far along a member its concrete starts and ends. A column goes through the joint at its top."""
        if member.kind == "column":
            below_mm = self._deepest_mm[member.story - 1] if member.story else 0.0
            return below_mm / 2, 1e3 * member.length_m + self._deepest_mm[member.story] / 2
        left, right = (self._section(self._topology.members_at(node, "-z")[0]) for node in member.nodes)
        return left.h_mm / 2, 1e3 * member.length_m - right.h_mm / 2

    def _faces_mm(self, member: Member) -> tuple[float, float]:
        """Return how far along a member the faces of its two joints are."""
        start_mm, end_mm = self._extent_mm(member)
        if member.kind == "column":
            end_mm -= 1e3 * self._review.model.columns["joint_depth_m"][member.end]
        return start_mm, end_mm

    def _draw_concrete(self, member: Member) -> None:
        half_mm, (start_mm, end_mm) = self._section(member).h_mm / 2, self._extent_mm(member)
        self.drawing.box(self._point(member, start_mm, -half_mm), self._point(member, end_mm, half_mm), CONCRETE)

    def _across_mm(self, member: Member, bars: PlacedBars) -> list[float]:
        """Return the lines on which the bars are drawn in a member. A column shows those at its two faces."""
        section = self._section(member)
        outer_mm = section.h_mm / 2 - section.edge_mm
        if not isinstance(section, Beam):
            return [-outer_mm, outer_mm]
        if bars.bar_set == SKIN:
            return np.linspace(-outer_mm, outer_mm, bars.bars // 2 + 2)[1:-1].tolist()
        from_face_mm, _ = section.face_layers(*section.faces[bars.bar_set])[-1 if bars.is_inner else 0]
        return [(section.h_mm / 2 - from_face_mm) * (1 if bars.bar_set == TOP else -1)]

    def _tail(self, member: Member, along_mm: float, across_mm: float, leg_mm: float) -> Point:
        """Return the end of a hook, which turns inward. A column's turns outward if only a beam has room for it."""
        side, section = -np.sign(across_mm), self._section(member)
        if member.kind == "column" and along_mm > 0 and leg_mm > section.h_mm - 2 * section.cover_mm:
            inward = DIRECTIONS[self._line.plane][int(side > 0)]
            side = side if self._topology.members_at(member.end, inward) else -side
        return self._point(member, along_mm, across_mm + side * leg_mm)

    def _bar_lines(self, bars: PlacedBars, inward_mm: float) -> Iterator[tuple[Point, ...]]:
        """Yield the lines of some bars within the members that are shown, moved `inward_mm` toward the axis."""
        lines: dict[int, list[Point]] = {}
        origin_mm = 0.0
        for position, number in enumerate(bars.members):
            if member := self._shown.get(number):
                is_first, is_last = position == 0, position == len(bars.members) - 1
                start_mm, end_mm = self._faces_mm(member)
                if is_last or bars.members[position + 1] not in self._shown:
                    end_mm = bars.end_mm - origin_mm if is_last else self._extent_mm(member)[1]
                start_mm = bars.start_mm if is_first else start_mm
                placed_by = member
                if is_first and bars.is_dowel:  # it comes straight down from the column above
                    (placed_by,) = self._topology.members_at(member.end, "+z")
                for index, true_mm in enumerate(self._across_mm(placed_by, bars)):
                    across_mm, points = true_mm - np.sign(true_mm) * inward_mm, lines.setdefault(index, [])
                    if is_first and bars.start_leg_mm:
                        points.append(self._tail(member, start_mm, across_mm, bars.start_leg_mm))
                    points += [self._point(member, along_mm, across_mm) for along_mm in (start_mm, end_mm)]
                    if is_last and bars.end_leg_mm:
                        points.append(self._tail(member, end_mm, across_mm, bars.end_leg_mm))
            origin_mm += 1e3 * self._topology.members[number].length_m
        return map(tuple, lines.values())  # type: ignore[arg-type]

    def _draw_bars(self) -> None:
        """Draw the bars. Where two lap, one is drawn a little inside the other."""
        lines: dict[tuple[Point, ...], None] = {}
        is_inside = False
        for bars in self._review.bar_schedule.placed:
            starts_at_lap = not (bars.start_leg_mm or bars.bar_set == SKIN or self._review.frame.basic)
            is_inside = bars.is_dowel or (starts_at_lap and not is_inside)
            if not self._shown.keys().isdisjoint(bars.members):
                gap_mm = max(bars.mark.bar.bar_mm, self.drawing.px(_LAP_GAP_PX)) * (2 if bars.is_dowel else 1)
                lines |= dict.fromkeys(self._bar_lines(bars, gap_mm if is_inside else 0.0))
        for points in lines:
            self.drawing.line(points, BARS)

    def _draw_hoops(self, member: Member, zones: Sequence[HoopZone]) -> None:
        section = self._section(member)
        half_mm, last_mm = section.h_mm / 2 - section.cover_mm, zones[-1].end_mm - FIRST_HOOP_MM
        places_mm = [zones[0].start_mm + FIRST_HOOP_MM]
        for zone in zones:
            places_mm += np.linspace(places_mm[-1], min(zone.end_mm, last_mm), zone.sets + 1)[1:].tolist()
        hoop_at_start = np.array([self._point(member, 0, side * half_mm) for side in (-1, 1)])
        shifts_mm = np.outer(places_mm, (1, 0) if member.kind == "beam" else (0, 1))
        self.drawing.line(hoop_at_start + shifts_mm[:, None], HOOPS)

    def _marks_texts(self, number: int) -> list[str]:
        """Return the marks of a member's bars, in order along it, and of its hoops: in full, and then more briefly."""
        by_use: dict[str, Counter[str]] = {}
        names: dict[str, None] = {}
        for bars in (bars for bars in self._bars if number in bars.members):
            by_use.setdefault(bars.mark.use.split()[1], Counter())[bars.mark.name] += bars.bars
            names[bars.mark.name] = None
        hoops = dict.fromkeys(mark.name for mark in self._review.bar_schedule.hoop_marks.get(number, ()))
        parts = [
            f"{use} {', '.join(f'{count} {name}' for name, count in counts.items())}" for use, counts in by_use.items()
        ]
        return ["; ".join([*parts, *filter(None, [", ".join(hoops)])]), " ".join([*names, *hoops]), " ".join(names)]

    def _draw_names(self, number: int, member: Member) -> None:
        drawing, units, section = self.drawing, self._units, self._review.groups[member.group].section
        upright, half_mm = member.kind == "column", self._section(member).h_mm / 2
        (start_mm, end_mm), bars = self._faces_mm(member), units.bars(section)
        names = f"{member.group}: {units.sides(section)}, {bars}", f"{member.group}: {bars}", member.group
        for texts, away_px, bold in ((self._marks_texts(number), 8, False), (names, 19, True)):
            if text := drawing.fitting(0.95 * (end_mm - start_mm), *texts):
                across_mm = (half_mm + drawing.px(away_px)) * (-1 if upright else 1)
                at = self._point(member, (start_mm + end_mm) / 2, across_mm)
                drawing.labels.append(
                    Label(at, text, color="#333333" if bold else BARS.color, bold=bold, upright=upright)
                )

    def _draw_zone_lengths(self, member: Member, zones: Sequence[HoopZone]) -> None:
        drawing, units, hoops = self.drawing, self._units, self._review.groups[member.group].hoops
        assert hoops is not None
        side, half_mm = 1 if member.kind == "column" else -1, self._section(member).h_mm / 2
        for zone in zones:
            end_mm = min(zone.end_mm, self._faces_mm(member)[1])
            spacing, length = units.dimension(zone.spacing_mm), units.dimension(end_mm - zone.start_mm)
            short = f"{units.bar(hoops.bar_mm)} at {spacing}"
            texts = [f"{short} over {length}", short, f"at {spacing}", f"@{spacing}"]
            if zone.is_lap:
                texts = [f"lap {length}, {short}", f"lap {length} at {spacing}", f"lap at {spacing}", *texts[2:]]
            if end_mm > zone.start_mm:
                start, end = (self._point(member, along_mm, side * half_mm) for along_mm in (zone.start_mm, end_mm))
                text = drawing.fitting(end_mm - zone.start_mm, *texts)
                drawing.dimensions.append(Dimension(start, end, side * drawing.px(5), text))

    def _draw_grid(self) -> None:
        drawing, units, xs_mm, ys_mm, stories = self.drawing, self._units, self._xs_mm, self._ys_mm, self._stories
        starters_mm = [bars.start_mm for bars in self._bars if self._topology.members[bars.members[0]].axis == "z"]
        foot_mm = ys_mm[min(stories)] + (min(0.0, *starters_mm) if 0 in stories else 0.0) - drawing.px(6)
        left_mm = -max(detail.section.h_mm for detail in self._review.groups.values()) / 2 - drawing.px(29)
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

    def draw(self) -> Drawing:
        """Return the drawing."""
        self._draw_grid()
        for member in self._shown.values():
            self._draw_concrete(member)
        for number, member in self._shown.items():
            self._draw_names(number, member)
            if zones := self._review.bar_schedule.zones.get(number):
                self._draw_hoops(member, zones)
                self._draw_zone_lengths(member, zones)
        self._draw_bars()
        if self._line.name:
            top_mm = self._ys_mm[max(self._stories) + 1] + self._deepest_mm[max(self._stories)] / 2
            self.drawing.labels.append(Label((0, top_mm + self.drawing.px(35)), self._line.heading, "start", bold=True))
        return self.drawing
