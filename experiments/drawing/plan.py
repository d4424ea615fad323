"""The framing plan of a building's floor, in mm."""

import itertools

import numpy as np

from experiments.drawing.canvas import Dimension, Drawing, Label, Pen
from experiments.drawing.frame_lines import distinct_stories
from frames.codes.review import CodeReview
from frames.model.building import Building
from frames.model.structural_model import Member, line_name

_SLAB, _BEAM, _COLUMN = (
    Pen("SLAB", "#f4f3ef", 0.1, "#f4f3ef"),
    Pen("BEAMS", "#0072b2", 0.6, "#d9eaf4"),
    Pen("COLUMNS", "#222222", 0.6, "#6f8797"),
)
_GRAVITY_BEAM = _BEAM._replace(layer="GRAVITY_BEAMS", fill="#ffffff")
GRID = Pen("GRID", "#aaaaaa", 0.5, dashed=True)


def plans(building: Building, review: CodeReview, px_per_mm: float) -> list[Drawing]:
    """Draw each floor that differs from the one below, with the columns under it."""
    firsts = distinct_stories(building, range(len(building.topology.members)))
    ends = [*firsts[1:], len(building.stories_m)]
    return [_plan(building, review, px_per_mm, range(first, end)) for first, end in zip(firsts, ends, strict=True)]


def _plan(building: Building, review: CodeReview, px_per_mm: float, stories: range) -> Drawing:
    title = f"Floor {stories.stop}" if len(stories) == 1 else f"Floors {stories.start + 1} to {stories.stop}"
    drawing, units = Drawing(title, px_per_mm), building.shown
    xs, ys = (1e3 * np.cumsum([0, *bays_m]) for bays_m in (building.bays_x_m, building.bays_y_m))
    for x, y in sorted(building.plans[stories.start].bays):
        drawing.box((xs[x], ys[y]), (xs[x + 1], ys[y + 1]), _SLAB)
    margin = max(detail.section.b_mm for detail in review.groups.values()) / 2 + drawing.px(8)
    for line, x in enumerate(xs):
        drawing.line([(x, -margin - drawing.px(10)), (x, ys[-1])], GRID)
        drawing.labels.append(Label((x, -margin - drawing.px(19)), line_name(line), bold=True))
    for line, y in enumerate(ys, 1):
        drawing.line([(-margin - drawing.px(10), y), (xs[-1], y)], GRID)
        drawing.labels.append(Label((-margin - drawing.px(19), y), str(line), bold=True))
    for start, end in itertools.pairwise(xs):
        drawing.dimensions.append(
            Dimension((start, -margin), (end, -margin), -drawing.px(4), units.dimension(end - start))
        )
    for start, end in itertools.pairwise(ys):
        drawing.dimensions.append(
            Dimension((-margin, start), (-margin, end), -drawing.px(4), units.dimension(end - start))
        )
    for member in building.topology.beams + building.topology.columns:
        if member.story == stories.start and not member.is_turned:
            _draw_member(drawing, building, review, member)
    drawing.labels.append(Label((xs[-1] / 2, ys[-1] + margin + drawing.px(24)), title, bold=True))
    return drawing


def _draw_member(drawing: Drawing, building: Building, review: CodeReview, member: Member) -> None:
    section = review.groups[member.group].section
    start, end = (1e3 * np.array(building.topology.nodes[node][:2]) for node in member.nodes)
    names = f"{member.group} {building.shown.sides(section)}", member.group
    if member.kind == "column":
        half = np.array([section.b_mm, section.h_mm]) / 2
        room, at = min(building.bays_x_m) * 1e3 - 2 * section.b_mm, start + half + drawing.px(3) * np.array([1, 2])
        drawing.labels.append(Label(tuple(at), drawing.fitting(room, *names), "start"))
    else:
        across = np.array((0, 1) if member.axis == "x" else (1, 0))
        half = across * section.b_mm / 2
        at = (start + end) / 2 + (half + across * drawing.px(7)) * (-1 if member.axis == "x" else 1)
        text = drawing.fitting(0.7e3 * member.length_m, *names)
        drawing.labels.append(Label(tuple(at), text, color=_BEAM.color, upright=member.axis == "y"))
    pen = _COLUMN if member.kind == "column" else _BEAM if member.is_seismic else _GRAVITY_BEAM
    drawing.box(tuple(start - half), tuple(end + half), pen)
