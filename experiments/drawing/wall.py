"""The cross-section of a shear wall, in mm. x runs from its left tip, and y from its center line."""

import math

import numpy as np

from experiments.drawing.canvas import Circle, Dimension, Drawing, Label, Pen
from experiments.drawing.elevation import BARS, CONCRETE, HOOPS
from sections.walls.check import WallCheck

_PLAN_WIDTH_PX = 820
_DETAIL_SIZE_PX = 520, 340
_WEB_COVER_MM = 30
_CLOSEST_DRAWN_SPACING_MM = 5
_BOUNDARY_BAR = Pen("BARS", "#222222", 0.2, "#222222")
_WEB_BAR = BARS._replace(width_px=0.2, fill=BARS.color)


def plan(check: WallCheck) -> Drawing:
    """Draw the whole section, with its length overall and between the boundary elements' centers."""
    design, length_mm = check.design, check.wall.overall_mm(check.design.bf_mm)
    drawing = Drawing("Section of the wall", _PLAN_WIDTH_PX / length_mm)
    _draw_concrete(drawing, check, length_mm)
    _draw_web_bars(drawing, check, length_mm)
    for start_mm in (0, length_mm - design.bf_mm):
        _draw_boundary_steel(drawing, check, start_mm)
    top_mm, center_mm = max(design.tf_mm, design.tw_mm) / 2, design.bf_mm / 2
    between_centers = f"L = {length_mm - design.bf_mm:g}"
    drawing.dimensions += [
        Dimension((center_mm, top_mm), (length_mm - center_mm, top_mm), drawing.px(10), between_centers),
        Dimension((0, -top_mm), (length_mm, -top_mm), -drawing.px(10), f"lw = {length_mm:g}"),
    ]
    return drawing


def boundary_element(check: WallCheck) -> Drawing:
    """Draw the left boundary element, with a short length of the web."""
    tw_mm, tf_mm, bf_mm = check.design.tw_mm, check.design.tf_mm, check.design.bf_mm
    web_end_mm = check.wall.overall_mm(bf_mm) - bf_mm
    cut_mm = min(bf_mm + max(tf_mm, bf_mm) / 2, web_end_mm)
    width_px, height_px = _DETAIL_SIZE_PX
    drawing = Drawing("Boundary element", min(width_px / cut_mm, height_px / max(tf_mm, tw_mm)))
    _draw_concrete(drawing, check, cut_mm)
    _draw_web_bars(drawing, check, cut_mm)
    _draw_boundary_steel(drawing, check, 0)
    drawing.dimensions += [
        Dimension((0, tf_mm / 2), (bf_mm, tf_mm / 2), drawing.px(10), f"bf = {bf_mm:g}"),
        Dimension((0, -tf_mm / 2), (0, tf_mm / 2), -drawing.px(10), f"tf = {tf_mm:g}"),
    ]
    drawing.labels.append(Label(((bf_mm + cut_mm) / 2, tw_mm / 2 + drawing.px(9)), f"tw = {tw_mm:g}", color="#666666"))
    return drawing


def _draw_concrete(drawing: Drawing, check: WallCheck, end_mm: float) -> None:
    """Draw up to `end_mm`, which is either the right tip or a cut through the web."""
    design, length_mm = check.design, check.wall.overall_mm(check.design.bf_mm)
    upper_edge = [(0, design.tf_mm / 2), (design.bf_mm, design.tf_mm / 2), (design.bf_mm, design.tw_mm / 2)]
    if end_mm < length_mm:
        upper_edge.append((end_mm, design.tw_mm / 2))
    else:
        upper_edge += [(length_mm - x, y) for x, y in reversed(upper_edge)]
    drawing.line(upper_edge + [(x, -y) for x, y in reversed(upper_edge)], CONCRETE, closed=True)


def _draw_web_bars(drawing: Drawing, check: WallCheck, end_mm: float) -> None:
    """Draw both curtains up to `end_mm`: a horizontal bar, and the vertical bars inside it."""
    design, vertical, edge_mm = check.design, check.vertical_bars, check.wall.bar_edge_mm
    length_mm = check.wall.overall_mm(design.bf_mm)
    curtain_mm = design.tw_mm / 2 - _WEB_COVER_MM
    count = math.ceil((length_mm - 2 * design.bf_mm) / max(vertical.spacing_mm, _CLOSEST_DRAWN_SPACING_MM))
    # The web is divided into `count` equal spaces, with a bar in the middle of each.
    xs_mm = np.linspace(design.bf_mm, length_mm - design.bf_mm, 2 * max(count, 0) + 1)[1::2]
    for side in (-1, 1):
        drawing.line([(edge_mm, side * curtain_mm), (min(end_mm, length_mm - edge_mm), side * curtain_mm)], BARS)
        y_mm = side * (curtain_mm - vertical.bar_mm)
        drawing.circles += [Circle((x_mm, y_mm), vertical.bar_mm / 2, _WEB_BAR) for x_mm in xs_mm if x_mm < end_mm]


def _draw_boundary_steel(drawing: Drawing, check: WallCheck, start_mm: float) -> None:
    """Draw the hoop, crossties and bars of the boundary element whose left face is at `start_mm`."""
    wall, design, hoops = check.wall, check.design, check.hoops
    xs_mm = start_mm + np.linspace(wall.bar_edge_mm, design.bf_mm - wall.bar_edge_mm, design.nb + 1)
    ys_mm = np.linspace(wall.bar_edge_mm - design.tf_mm / 2, design.tf_mm / 2 - wall.bar_edge_mm, design.nt + 1)
    to_tie_mm = (wall.bar_mm + hoops.bar_mm) / 2  # from a bar's center to that of its tie
    left, right, bottom, top = xs_mm[0] - to_tie_mm, xs_mm[-1] + to_tie_mm, ys_mm[0] - to_tie_mm, ys_mm[-1] + to_tie_mm
    pen = HOOPS._replace(width_px=max(0.8, drawing.px_per_unit * hoops.bar_mm / 2))
    drawing.box((left, bottom), (right, top), pen)
    step_along, step_across = hoops.tied_every
    for x_mm in xs_mm[step_along:-1:step_along] + to_tie_mm:
        drawing.line([(x_mm, bottom), (x_mm, top)], pen)
    for y_mm in ys_mm[step_across:-1:step_across] + to_tie_mm:
        drawing.line([(left, y_mm), (right, y_mm)], pen)
    on_long_faces = [(x_mm, y_mm) for x_mm in xs_mm for y_mm in ys_mm[[0, -1]]]
    on_short_faces = [(x_mm, y_mm) for x_mm in xs_mm[[0, -1]] for y_mm in ys_mm[1:-1]]
    drawing.circles += [Circle(center, wall.bar_mm / 2, _BOUNDARY_BAR) for center in on_long_faces + on_short_faces]
