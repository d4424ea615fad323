"""The figures of a front: one objective against another, and the designs' cross-sections."""

from collections.abc import Sequence

from matplotlib.figure import Figure

from experiments.drawing.steel import section_drawing
from experiments.reports.document import Picture
from experiments.reports.figures.style import COLORS, picture, svg
from frames.codes.review import GroupDetail
from frames.units import Units
from optimize.front.search import Front
from optimize.objectives import OBJECTIVES

_MARKERS = {"cheapest": ("s", COLORS[2]), "knee": ("D", COLORS[5]), "least lifetime cost": ("o", "#7b3294")}
_SKETCH_PX = 64


@svg
def trade_off(front: Front, *names: str) -> Figure:
    """Plot the designs by two objectives, the first across. Each point has an id that the page's script finds."""
    figure = Figure(figsize=(5.6, 3.9))
    axes = figure.subplots()
    points = [[OBJECTIVES[name].scale * design.value(name) for name in names] for design in front]
    if names == front.settings.objectives:
        axes.step(*zip(*sorted(points), strict=True), where="post", color=COLORS[7], lw=0.7)
    for size, (mark, place) in zip((9, 9, 14), front.marked.items(), strict=False):
        shape, color = _MARKERS[mark]
        axes.plot(*points[place], shape, ms=size, mfc="none", mec=color, mew=1.6, label=mark.capitalize())
    for place, point in enumerate(points):
        axes.plot(*point, "o", color=COLORS[0], ms=3.5, mew=0, gid=f"-design-{place + 1}")
    for axis, name in zip((axes.xaxis, axes.yaxis), names, strict=True):
        axis.set_label_text(OBJECTIVES[name].label(front.frame))
        axis.set_major_formatter("{x:,.10g}")
    axes.locator_params(nbins=6)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def sketches(details: Sequence[GroupDetail], units: Units) -> list[Picture]:
    """Draw these groups' cross-sections, all to one scale."""
    largest_mm = max(max(detail.section.b_mm, detail.section.h_mm) for detail in details)
    return [picture(section_drawing(detail, units, _SKETCH_PX / largest_mm)) for detail in details]
