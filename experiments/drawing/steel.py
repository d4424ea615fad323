"""The drawings to build from, in mm: dimensioned sections, elevations, and the schedule of their marks."""

import math
from collections.abc import Sequence

import numpy as np

from experiments.bending_schedule import MarkRow, mark_rows
from experiments.drawing.canvas import LETTER_PX, TEXT_PX, Circle, Dimension, Drawing, Label, sheet
from experiments.drawing.elevation import BARS, CONCRETE, HOOPS, Elevation
from experiments.drawing.frame_lines import FrameLine, distinct_lines
from experiments.drawing.plan import plans
from experiments.schedule import hoops_text, laps_text, one_zone_text, size_unit_name, skin_text
from frames.codes.registry import standards
from frames.codes.review import CodeReview, GroupDetail
from frames.model.building import Building
from frames.model.frame import Frame
from frames.units import Units
from sections.layout import lay_out_steel

FULL_PX_PER_MM = 0.076  # 1:50
_SECTION_PX_PER_MM = 0.189  # 1:20
_TABLE_GAP_PX = 12
BASIC_BARS = "Basic detailing has no laps or anchorages."
LAPPED_BARS = "Of two lapped bars, one is drawn inside the other."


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
    if detail.bar_details and (skin := detail.bar_details.skin).bars:
        side_mm = section.cover_mm + section.hoop_mm + skin.bar_mm / 2
        for y_mm in np.linspace(section.edge_mm, h_mm - section.edge_mm, skin.bars // 2 + 2)[1:-1].tolist():
            drawing.circles += [Circle((x_mm, y_mm), skin.bar_mm / 2, solid) for x_mm in (side_mm, b_mm - side_mm)]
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
        bars = units.bars(detail.section), skin_text(detail, units), laps_text(detail, units)
        captions = name, *bars, hoops_text(detail, units), one_zone, cover
        parts.append(section_drawing(detail, units, px_per_mm, captions))
    return sheet("Sections", parts, math.ceil(math.sqrt(len(parts))))


def story_reinforcement(review: CodeReview, line: FrameLine, story: int, px_per_mm: float) -> Drawing:
    """Draw one story of a line."""
    return Elevation(review, line, [story], px_per_mm).draw()


def reinforcement(frame: Frame, review: CodeReview) -> Drawing:
    """Draw the whole elevation of each line that differs from the others, at 1:50."""
    parts = []
    for line in distinct_lines(frame):
        stories = {frame.topology.members[number].story for number in line.members}
        parts.append(Elevation(review, line, stories, FULL_PX_PER_MM).draw())
    return parts[0] if len(parts) == 1 else sheet("Reinforcement", parts, 2)


def marks_table(review: CodeReview, px_per_mm: float = FULL_PX_PER_MM) -> Drawing:
    """Draw the bar-bending schedule as columns of text."""
    drawing, x_px = Drawing("Bar schedule", px_per_mm), 0.0
    for column in zip(MarkRow.headers(review.frame.shown), *mark_rows(review), strict=True):
        for row, text in enumerate(column):
            at = drawing.px(x_px), -drawing.px(1.4 * TEXT_PX * row)
            drawing.labels.append(Label(at, text, "start", bold=row == 0))
        x_px += LETTER_PX * max(map(len, column)) + _TABLE_GAP_PX
    return drawing


def building_sheet(frame: Frame, review: CodeReview) -> Drawing:
    """Draw the elevations, with the sections and marks to their right, any plans below them, and notes above."""
    whole, sections = reinforcement(frame, review), sections_sheet(frame, review, FULL_PX_PER_MM)
    if isinstance(frame, Building):
        floors = sheet("Plans", plans(frame, review, FULL_PX_PER_MM), 2)
        whole.include(floors, (0, whole.bounds()[0, 1] - floors.bounds()[1, 1] - whole.px(30)))
    for part in (sections, marks_table(review)):
        (_, high), (low, top) = whole.bounds(), part.bounds()
        whole.include(part, (high[0] - low[0] + whole.px(30), high[1] - top[1]))
    worst = max(review.findings, key=lambda result: result.value)
    notes = [
        f"{frame.name}. Dimensions are in {size_unit_name(frame)}. {BASIC_BARS if frame.basic else LAPPED_BARS}",
        str(standards(frame)),
    ]
    if not worst.passes:
        notes.append(f"This design FAILS: {worst.check.replace('_', ' ')}, {worst.member}.")
    for row, note in enumerate(reversed(notes), 1):
        whole.labels.append(Label((0, high[1] + whole.px(1.5 * TEXT_PX * row)), note, "start"))
    return whole
