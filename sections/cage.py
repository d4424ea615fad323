"""One set of hoops and crossties: its dimensions, its mass, and what can be built under any code."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sections.bars import nominal_diameter_mm
from sections.limits import Limit
from sections.materials import STEEL_DENSITY_KG_M3, bar_area_mm2
from sections.members import Beam, Column, Section

MIN_SPACING_MM = 50.0  # closer hoops leave no room for concrete
SPACING_STEP_MM = 5.0
_MIN_HOOK_MM = 75.0


class Cage(NamedTuple):
    """One closed hoop with its crossties."""

    legs: int
    """The number of legs in the plane of the frame. Each holds a bar on the faces of width b."""
    cross_legs: int
    """The number of legs across the plane of the frame."""
    mass_kg: float
    end_spacing_mm: float
    """The widest spacing of the sets that the code allows in a hinge zone, before shear is considered."""
    leg_spacing_mm: float
    """The largest distance between adjacent legs."""
    shear_legs: float
    """The number of legs that count in shear."""


def hoop_sides_mm(section: Section) -> tuple[float, float]:
    """Return the width and depth of the hoop's center line, which are the Eurocodes' b0 and h0."""
    inset_mm = 2 * section.cover_mm + section.hoop_mm
    return section.b_mm - inset_mm, section.h_mm - inset_mm


def hoop_set_kg(section: Section, legs: int, cross_legs: int, hook_diameters: float = 6.0) -> float:
    """Return the mass of one hoop with its crossties or diamond. Each hook is `hook_diameters` bar diameters long."""
    width_mm, depth_mm = hoop_sides_mm(section)
    if isinstance(section, Column) and section.has_diamond:
        pieces = 2
        length_mm = 2 * (width_mm + depth_mm + math.hypot(width_mm, depth_mm))
    else:
        pieces = 1 + (legs - 2) + (cross_legs - 2)
        length_mm = legs * depth_mm + cross_legs * width_mm
    length_mm += 2 * pieces * max(hook_diameters * section.hoop_mm, _MIN_HOOK_MM)
    return length_mm * bar_area_mm2(section.hoop_mm) * STEEL_DENSITY_KG_M3 / 1e9


def closest_spacing_mm(step_mm: float) -> float:
    """Return the closest hoop spacing that can be built and is a multiple of the step."""
    return step_mm * math.ceil(MIN_SPACING_MM / step_mm - 1e-9)


def max_beam_legs(beam: Beam) -> int:
    """Return the most hoop legs that have a bar to hook around at both the top and the bottom."""
    return min(layer.bars for layer in beam.outer_layers)


def given_hoop_limits(kind: str, section: Section, legs_needed: int, min_hoop_mm: float) -> Iterator[Limit]:
    """Yield the limits on the hoop legs and diameter that a design specifies. `kind` is "beam" or "column"."""
    if section.hoops.legs:
        yield Limit(f"{kind}_legs", legs_needed, section.hoops.legs)
    if section.hoops.bar_mm:
        yield Limit(f"{kind}_hoop_bar", min_hoop_mm, nominal_diameter_mm(section.hoop_mm))
