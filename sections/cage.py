"""A set of hoops, and what can be built, whatever the code."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sections.bars import nominal_diameter_mm
from sections.limits import Limit
from sections.materials import STEEL_DENSITY_KG_M3, bar_area_mm2
from sections.members import Beam, Column, Section

MIN_SPACING_MM = 50.0  # closer hoops leave no room for concrete
SPACING_STEP_MM = 5.0


class Cage(NamedTuple):
    """One set of a closed hoop and its crossties. `legs` and `cross_legs` count the bars that it holds on a face."""

    legs: int
    cross_legs: int
    mass_kg: float
    end_spacing_mm: float
    """The widest that confinement allows in a hinge zone."""
    leg_spacing_mm: float
    shear_legs: float


def hoop_sides_mm(section: Section) -> tuple[float, float]:
    """Give the width and depth of the hoop's center line: the Eurocodes' b0 and h0."""
    inset_mm = 2 * section.cover_mm + section.hoop_mm
    return section.b_mm - inset_mm, section.h_mm - inset_mm


def hoop_set_kg(section: Section, legs: int, cross_legs: int, hook_diameters: float = 6.0) -> float:
    width_mm, depth_mm = hoop_sides_mm(section)
    hooks = 2 * (legs + cross_legs - 3)  # two on the hoop and on each crosstie
    length_mm = legs * depth_mm + cross_legs * width_mm
    if isinstance(section, Column) and section.has_diamond:
        hooks, length_mm = 4, 2 * (width_mm + depth_mm + math.hypot(width_mm, depth_mm))
    length_mm += hooks * max(hook_diameters * section.hoop_mm, 75.0)
    return length_mm * bar_area_mm2(section.hoop_mm) * STEEL_DENSITY_KG_M3 / 1e9


def closest_spacing_mm(step_mm: float) -> float:
    """Give the closest spacing that can be built, in whole steps."""
    return step_mm * math.ceil(MIN_SPACING_MM / step_mm - 1e-9)


def bars_for_legs(beam: Beam) -> int:
    """Give the most legs that find a bar to hook round at both the top and the bottom."""
    return min(min(bars, beam.bars_per_layer(bar_mm)) for bars, bar_mm in beam.faces)


def given_hoop_limits(kind: str, section: Section, legs_needed: int, min_hoop_mm: float) -> Iterator[Limit]:
    """Check what a design fixes of its hoops' legs and size."""
    if section.hoops.legs:
        yield Limit(f"{kind}_legs", legs_needed, section.hoops.legs)
    if section.hoops.bar_mm:
        yield Limit(f"{kind}_hoop_bar", min_hoop_mm, nominal_diameter_mm(section.hoop_mm))
