"""The bars and crossties of a section as a drawing shows them, in mm from its upper left corner."""

from typing import NamedTuple

from sections.cross_section import spread_evenly
from sections.hoops import Hoops
from sections.members import Column, Section


class DrawnBar(NamedTuple):
    """A bar's center, from the left face and the top face, and its diameter."""

    x_mm: float
    depth_mm: float
    bar_mm: float


class Layout(NamedTuple):
    """The steel to draw inside a section's closed hoop."""

    bars: list[DrawnBar]
    upright_ties_mm: list[float]
    """For each vertical crosstie, the x of the bars that it holds."""
    level_ties_mm: list[float]
    """For each horizontal crosstie, the depth of the bars that it holds."""
    has_diamond: bool = False
    """Whether a diamond tie around the middle bars replaces the crossties."""


def lay_out_steel(section: Section, hoops: Hoops | None) -> Layout:
    """Return the bars of a section, and the crossties of its hoops. `hoops` is None where they are not designed."""
    cross_section = section.cross_section(hoops.legs) if hoops else section.cross_section()
    bars = [DrawnBar(section.b_mm / 2 + bar.y_mm, bar.z_mm, bar.bar_mm) for bar in cross_section.bars]
    if hoops is None:
        return Layout(bars, [], [])
    if hoops.diamond_legs:
        return Layout(bars, [], [], has_diamond=True)
    positions_mm = sorted({bar.x_mm for bar in bars})
    legs_mm = [positions_mm[index] for index in spread_evenly(hoops.legs, len(positions_mm))]
    side_layers = cross_section.layers[1:-1] if isinstance(section, Column) else ()
    return Layout(bars, legs_mm[1:-1], [layer.depth_mm for layer in side_layers])
