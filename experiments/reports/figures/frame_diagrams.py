"""The frame report's diagrams, in pixels. A large frame has too many members for matplotlib to draw quickly."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator

from experiments.drawing.canvas import LETTER_PX, Circle, Dimension, Drawing, Label, Pen
from experiments.drawing.frame_lines import FrameLine, frame_lines
from experiments.reports.figures.style import COLORS, LIMIT_COLOR
from frames.codes.registry import design_code
from frames.model.frame import Frame
from frames.model.structural_model import Axis, Member
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.response import Deformation
from frames.units import Unit
from frames.verdict import Verdict
from sections.flexure import interaction_ratio
from sections.members import Column
from sections.rules import Rules

_PAGE_PX = 720, 850  # a printed page has room for this
_DIAGRAM_PX = 164, 150
_MAX_PX_PER_METER = 30
_STATIONS, _DRAWN_EVERY = 97, 8
_FAINT, _GROUND, _AXIS = Pen("FRAME", "#c8c8c8", 1), Pen("GROUND", "#222222", 2), Pen("FRAME", "#555555", 1.2)
_MEMBER_COLORS = {"beam": "#a9c6da", "column": "#6f8797"}
_ENVELOPE_PENS = {"beam": Pen("BEAM", COLORS[0], 0.8, "#d9eaf4"), "column": Pen("COLUMN", COLORS[5], 0.8, "#f9e7d9")}
_HINGE_COLORS = (1.0, LIMIT_COLOR), (0.5, COLORS[1]), (0.005, COLORS[4])  # each for a ratio above its number


class _Grid:
    """A drawing of a frame, whose bays and stories can have any size on the page. It starts with the ground."""

    def __init__(
        self, frame: Frame, line: FrameLine, title: str, bays_px: Sequence[float], stories_px: Sequence[float]
    ) -> None:
        self.topology, self.line, self.drawing = frame.topology, line, Drawing(title)
        self.members = [frame.topology.members[number] for number in line.members]
        self.xs, self.ys = np.cumsum([0, *bays_px]), np.cumsum([0, *stories_px])
        self.smallest_px = min(bays_px), min(stories_px)
        nodes = self.topology.nodes
        nodes_x_px = np.interp(list(map(line.along_m, nodes)), np.cumsum([0, *line.bays_m]), self.xs)
        nodes_y_px = np.interp([node.z_m for node in nodes], np.cumsum([0, *frame.stories_m]), self.ys)
        self._nodes_px = np.column_stack([nodes_x_px, nodes_y_px])
        self.drawing.line([(-16, 0), (self.xs[-1] + 16, 0)], _GROUND)

    def ends(self, member: Member, sway_px: np.ndarray | None = None) -> np.ndarray:
        """Return where a member's start and end are drawn. `sway_px` moves each joint to the right."""
        points = self._nodes_px[list(member.nodes)]
        if sway_px is not None:
            points[:, 0] += [0 if node in self.topology.supports else sway_px[node] for node in member.nodes]
        return points

    def skeleton(self, pen: Pen, sway_px: np.ndarray | None = None) -> None:
        """Draw every member as a line."""
        for member in self.members:
            self.drawing.line(self.ends(member, sway_px), pen)

    def name_lines(self, left_px: float, below_px: float = 10) -> None:
        """Label the grid lines below the frame, and the stories to its left."""
        labels = self.drawing.labels
        labels += [Label((x, -below_px), self.line.crossing_name(line), bold=True) for line, x in enumerate(self.xs)]
        middles = (self.ys[1:] + self.ys[:-1]) / 2
        labels += [Label((-left_px, y), str(story), "end", "#666666") for story, y in enumerate(middles, 1)]

    def heading(self, text: str, above_px: float = 24) -> None:
        self.drawing.labels.append(Label((self.xs[-1] / 2, self.ys[-1] + above_px), text, bold=True))


def _even_grid(frame: Frame, line: FrameLine, title: str, bay_px: float, story_px: float) -> _Grid:
    """Make all bays equal, and all stories: of the given size, or less if the page requires."""
    bays, stories = len(line.bays_m), len(frame.stories_m)
    bays_px, stories_px = [min(bay_px, _PAGE_PX[0] / bays)] * bays, [min(story_px, _PAGE_PX[1] / stories)] * stories
    return _Grid(frame, line, line.titled(title), bays_px, stories_px)


def _worst_line(frame: Frame, plane: Axis, values: np.ndarray) -> FrameLine:
    """Return the line along an axis that has the largest of the values, which are by [member, ...]."""
    lines = (line for line in frame_lines(frame) if line.plane == plane)
    return max(lines, key=lambda line: np.abs(values[line.members]).max())


def _shortened(name: str, room_px: float) -> str:
    letters = max(4, int(room_px / LETTER_PX))
    return name if len(name) <= letters else name[: letters - 1] + "…"


def elevation(verdict: Verdict, line: FrameLine) -> Drawing:
    """Draw the frame to scale, except that no bay or story is too small for its labels."""
    frame, units = verdict.frame, verdict.frame.shown
    scale = min(_PAGE_PX[0] / sum(line.bays_m), _PAGE_PX[1] / frame.height_m, _MAX_PX_PER_METER)
    stories_px = np.maximum(scale * np.array(frame.stories_m), min(44, _PAGE_PX[1] / len(frame.stories_m)))
    wide_bay_px = 100 if stories_px.min() >= 60 else 150  # in a low story, a beam's label sits beside a column's
    bays_px = np.maximum(scale * np.array(line.bays_m), min(wide_bay_px, _PAGE_PX[0] / len(line.bays_m)))
    bays_px *= min(1, (_PAGE_PX[0] + 40) / bays_px.sum())
    grid = _Grid(frame, line, line.titled("Elevation"), bays_px.tolist(), stories_px.tolist())
    drawing = grid.drawing
    has_room = bool(bays_px.min() >= 0.9 * wide_bay_px and stories_px.min() >= 42)
    for member in sorted(grid.members, key=lambda member: member.kind):
        section, ends = member.oriented(verdict.code.groups[member.group].section), grid.ends(member)
        depth, (x, y) = max(scale * section.h_mm / 1e3, 2), ends.mean(axis=0)
        drawing.line(ends, Pen(member.kind.upper(), _MEMBER_COLORS[member.kind], depth))
        room_px = 56 if line.name else min(bays_px.min() * 0.3, 56)  # a building's default names are longer
        name, sides = _shortened(member.group, room_px), units.sides(section, "\u00d7")
        if member.kind == "beam":
            at = ends[1, 0] - 0.12 * bays_px[member.position], y + depth / 2 + 6
            drawing.labels.append(Label(at, f"{name} {sides}" if has_room else name, "end", COLORS[0]))
        else:
            beside = x + depth / 2 + 3
            drawing.labels.append(Label((beside, y + 7 if has_room else y), name, "start", bold=True))
            if has_room:
                drawing.labels.append(Label((beside, y - 4), sides, "start"))
            if frame.base == "pinned" and member.story == 0:
                drawing.circles.append(Circle((x, 3), 4, Pen("GROUND", "#222222", 1, "#ffffff")))
    drawing.labels += [Label((x, -24), line.crossing_name(number), bold=True) for number, x in enumerate(grid.xs)]
    if line.name:
        grid.heading(line.heading, 36)
    for story, height_m in enumerate(frame.stories_m):
        text = f"Story {story + 1}: {units.length.text(height_m, '.4g')}"
        drawing.labels.append(Label((-20, grid.ys[story : story + 2].mean()), text, "end", "#666666"))
    for bay, span_m in enumerate(line.bays_m):
        drawing.dimensions.append(
            Dimension((grid.xs[bay], 0), (grid.xs[bay + 1], 0), -12, units.length.text(span_m, ".4g"))
        )
    return drawing


def force_envelopes(verdict: Verdict) -> Iterator[tuple[str, Drawing]]:
    """Yield the name and the drawing of each envelope. Moments are drawn on the side that is in tension."""
    frame, forces = verdict.frame, verdict.code.envelopes(_STATIONS)
    axial_kn = -forces.axial_kn[: len(frame.topology.columns), ::-1]
    for plane in frame.topology.planes:
        line = _worst_line(frame, plane, forces.moment_knm)
        along = f"-{plane}" if line.name else ""
        yield f"moment{along}", _envelope(frame, line, "Moment", -forces.moment_knm[:, ::-1], frame.shown.moment)
        yield f"shear{along}", _envelope(frame, line, "Shear", forces.shear_kn, frame.shown.force)
        yield f"axial{along}", _envelope(frame, line, "Axial compression", axial_kn, frame.shown.force)


def _envelope(frame: Frame, line: FrameLine, title: str, values: np.ndarray, unit: Unit) -> Drawing:
    """Draw `values`, [member, least or greatest, station]. Positive ones go up from a beam, and left from a column."""
    values = values[[number for number in line.members if number < len(values)]]
    grid, most = _even_grid(frame, line, title, 170, 84), float(np.abs(values).max())
    drawing, along = grid.drawing, np.linspace(0, 1, _STATIONS)[::_DRAWN_EVERY, None]
    px_per_unit = 0.26 * min(grid.smallest_px) / max(most, 1e-9)
    has_room = grid.smallest_px[0] >= 110 and grid.smallest_px[1] >= 60
    for member, (low, high) in zip(grid.members, values, strict=False):
        start, end = grid.ends(member)
        outward = np.array((0, 1) if member.kind == "beam" else (-1, 0))
        center_line = start + along * (end - start)
        negative_side = center_line + px_per_unit * low.clip(max=0)[::_DRAWN_EVERY, None] * outward
        positive_side = center_line + px_per_unit * high.clip(min=0)[::_DRAWN_EVERY, None] * outward
        drawing.line(np.vstack([negative_side, positive_side[::-1]]), _ENVELOPE_PENS[member.kind], closed=True)
        if has_room:
            drawing.labels += _peak_labels(member, start, end, low / unit.si, high / unit.si, px_per_unit * unit.si)
    grid.skeleton(_AXIS)
    grid.name_lines(38, 12)
    grid.heading(f"{drawing.title}, {unit.label}: at most {unit.of(most):,.0f}", 40)
    return drawing


def _peak_labels(
    member: Member, start: np.ndarray, end: np.ndarray, low: np.ndarray, high: np.ndarray, px_per_unit: float
) -> list[Label]:
    """Label a column's largest value, and a beam's largest on each side of it."""
    color, (x, y) = _ENVELOPE_PENS[member.kind].color, (start + end) / 2
    if member.kind == "column":
        reach = px_per_unit * max(-low[_STATIONS // 2], 0)
        return [Label((x + reach + 4, y), f"{max(-low.min(), high.max()):,.0f}", "start", color)]
    peaks = (high.max(), 1, high[_STATIONS // 2]), (-low.min(), -1, -low[_STATIONS // 2])
    return [
        Label((x, y + side * (px_per_unit * max(at_midspan, 0) + 9)), f"{peak:,.0f}", color=color)
        for peak, side, at_midspan in peaks
        if peak > 0
    ]


def mode_shapes(frame: Frame, modes: Modes) -> Iterator[Drawing]:
    """Draw the modes, but no more than there are stories: the rest only stretch the beams."""
    stories, (line,) = len(frame.stories_m), frame_lines(frame)
    for number, (period_s, shape) in enumerate(zip(modes.periods_s[:stories], modes.shapes, strict=False), 1):
        grid = _even_grid(frame, line, f"Mode {number}", 140 / len(line.bays_m), max(14, 130 / stories))
        sway_px = 20 * shape / np.abs(shape).max() * (np.sign(shape[-1]) or 1)  # the roof sways to the right
        grid.skeleton(_FAINT)
        grid.skeleton(Pen("FRAME", COLORS[0], 1.2), sway_px)
        grid.heading(f"Mode {number}: {period_s:.3f} s")
        yield grid.drawing


def deformed(frame: Frame, plane: Axis, title: str, deformation: Deformation, px_per_m: float) -> Drawing:
    """Draw the swayed frame. Each hinge is a dot at its member's end, colored by its rotation over its limit.

    Of a building's frames along `plane`, it is the one with the worst hinge.
    """
    hinge_ratios = deformation.rotations / deformation.limits
    line = _worst_line(frame, plane, hinge_ratios)
    grid = _even_grid(frame, line, title, max(56, 150 / len(line.bays_m)), 44)
    drawing, sway_px = grid.drawing, px_per_m * deformation.sway_m
    grid.skeleton(_FAINT._replace(width_px=0.5))
    grid.skeleton(_AXIS, sway_px)
    for member, ratios in zip(grid.members, hinge_ratios[line.members], strict=True):
        start, end = grid.ends(member, sway_px)
        inward = (end - start) * min(0.25, 7 / np.linalg.norm(end - start))
        for (x, y), ratio in zip((start + inward, end - inward), ratios, strict=True):
            if color := next((color for least, color in _HINGE_COLORS if ratio > least), None):
                drawing.circles.append(Circle((x, y), 3.4 if ratio > 1 else 2.6, Pen("HINGES", "#222222", 0.4, color)))
        worst = float(ratios.max())
        if worst > _HINGE_COLORS[-1][0] and grid.smallest_px[1] >= 28:
            x, y = (start + end) / 2
            at, anchor = ((x, y + 7), "middle") if member.kind == "beam" else ((x + 4, y), "start")
            text = f"{worst:.2f}" if worst < 10 else ">10"
            drawing.labels.append(Label(at, text, anchor, LIMIT_COLOR if worst > 1 else "#333333", bold=worst > 1))
    grid.name_lines(9 - min(sway_px.min(), 0))
    grid.heading(drawing.title)
    return drawing


def interaction_diagrams(verdict: Verdict) -> Iterator[Drawing]:
    """Draw a P-M diagram for each section of column, with the demands on every column that has it."""
    rules = design_code(verdict.frame).group_rules
    alike: dict[tuple[Column, Rules, Axis], list[str]] = {}
    for column in verdict.frame.topology.columns:
        section = column.oriented(verdict.code.groups[column.group].section)
        if column.group not in (groups := alike.setdefault((section, rules[column.group], column.plane), [])):
            groups.append(column.group)
    return (_diagram(verdict, *key, groups) for key, groups in alike.items())


def _diagram(verdict: Verdict, section: Column, rules: Rules, plane: Axis, groups: list[str]) -> Drawing:
    nominal, factored, cap_kn = rules.interaction(section)
    topology, units = verdict.frame.topology, verdict.frame.shown
    has_section = [column.group in groups and column.plane == plane for column in topology.columns]
    demands = verdict.code.column_demands[has_section].reshape(-1, 2)
    ratios = np.array([interaction_ratio(factored, cap_kn, *demand) for demand in demands.tolist()])
    capped = np.vstack([factored[factored[:, 0] < cap_kn], (cap_kn, np.interp(cap_kn, *factored.T)), (cap_kn, 0)])
    points = np.vstack([nominal, demands])
    (least_kn, _), (most_kn, most_knm) = 1.05 * points.min(axis=0), 1.05 * points.max(axis=0)
    drawing, (width, height) = Drawing(f"P-M diagram of {units.sides(section)}"), _DIAGRAM_PX

    def placed(rows: np.ndarray) -> np.ndarray:
        """Turn rows of (P in kN, M in kN m) into points of the drawing."""
        return np.column_stack([width * rows[:, 1] / most_knm, height * (rows[:, 0] - least_kn) / (most_kn - least_kn)])

    drawing.line(placed(capped), Pen("STRENGTH", COLORS[0], 1.4, "#ebf4f9"))
    for value in _ticks(0, units.moment.of(most_knm)):
        x = width * units.moment.si * value / most_knm
        drawing.line([(x, 0), (x, height)], Pen("GRID", "#dddddd" if value else "#777777", 0.6))
        drawing.labels.append(Label((x, -9), f"{value:g}", color="#666666"))
    for value in _ticks(units.force.of(least_kn), units.force.of(most_kn)):
        y = height * (units.force.si * value - least_kn) / (most_kn - least_kn)
        drawing.line([(0, y), (width, y)], Pen("GRID", "#dddddd" if value else "#777777", 0.6))
        drawing.labels.append(Label((-4, y), f"{value:g}", "end", "#666666"))
    drawing.line(placed(nominal), Pen("STRENGTH", "#999999", 1, dashed=True))
    for selected, color, radius in ((ratios <= 1, "#222222", 1.6), (ratios > 1, LIMIT_COLOR, 2.8)):
        spots = np.unique(placed(demands[selected]).round(), axis=0).tolist()
        drawing.circles += [Circle((x, y), radius, Pen("DEMANDS", color, 0.2, color)) for x, y in spots]
    names = f"{_shortened(', '.join(groups), 0.6 * width)}: ratio {ratios.max():.2f}"
    drawing.labels.append(
        Label((width / 2, -26), names, color=LIMIT_COLOR if ratios.max() > 1 else "#333333", bold=True)
    )
    subject = f"Bending along {plane}" if topology.is_building else f"{units.sides(section)}, {units.bars(section)}"
    drawing.labels.append(Label((width / 2 - 8, -39), subject))
    return drawing


def _ticks(least: float, most: float) -> np.ndarray:
    ticks = np.array(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(least, most))
    return ticks[(ticks >= least) & (ticks <= most)] + 0.0  # no minus zero
