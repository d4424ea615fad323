"""A wall's hoops and web bars. They follow from the design, and are not searched."""

import math
from typing import NamedTuple

from sections.materials import bar_area_mm2
from sections.walls.rules import core_mm, hoop_ratio, wall_terms, web_ratios
from sections.walls.wall import Wall, WallDesign

_WEB_BARS_MM = (10, 12, 14, 16, 20, 25, 32, 40)
# Closer spacings than these are hard to build, and are avoided where possible.
_PREFERRED_HOOP_SPACING_MM = 75
_PREFERRED_WEB_SPACING_MM = 150


class WebBars(NamedTuple):
    """The web's reinforcement in one direction, in two curtains."""

    ratio: float
    """The steel ratio that is required."""
    bar_mm: int
    spacing_mm: int

    def __str__(self) -> str:
        return f"{self.bar_mm} mm at {self.spacing_mm} mm, each face"


class WallHoops(NamedTuple):
    """The hoops of a boundary element. A pair of values is for a face of length bf, and then a face of length tf."""

    tied_every: tuple[int, ...]
    """1 if a leg holds every bar of the face, and 2 if it holds every other bar."""
    legs: tuple[int, ...]
    """The number of legs that end on the face."""
    hx_mm: float
    """The largest distance between legs."""
    most_spacing_mm: float
    """The maximum vertical spacing that the rules allow."""
    needed_mm2: tuple[float, ...]
    """The area Ash that would be required at the maximum spacing."""
    bar_mm: int
    spacing_mm: int

    def __str__(self) -> str:
        return f"{self.bar_mm} mm at {self.spacing_mm} mm, {self.legs[0]} legs across the wall and {self.legs[1]} along"


def web_bars(wall: Wall, design: WallDesign) -> tuple[WebBars, WebBars]:
    """Return the web's horizontal and vertical bars, within the maximum spacings of ACI 318-11 11.9.9."""
    length_mm = wall.overall_mm(design.bf_mm)

    def curtains(ratio: float, limit_by_length_mm: float) -> WebBars:
        max_spacing_mm = min(3 * design.tw_mm, limit_by_length_mm, 450)
        curtain_mm2_per_mm = ratio * design.tw_mm / 2
        return WebBars(ratio, *_pick_bar(_WEB_BARS_MM, curtain_mm2_per_mm, max_spacing_mm, _PREFERRED_WEB_SPACING_MM))

    horizontal, vertical = web_ratios(wall_terms(wall), float(design.tw_mm), float(design.bf_mm))
    return curtains(horizontal, length_mm / 5), curtains(vertical, length_mm / 3)


def wall_hoops(wall: Wall, design: WallDesign) -> WallHoops:
    """Return the boundary elements' hoops, by ACI 318-11 21.9.6.4(c), with 7.10.5.3, 21.6.4.2 and 21.6.4.3.

    Only every other bar is tied where the code allows that, unless the hoops would then be too close together.
    """
    tied_every = tuple(
        2 if spaces > 1 and 2 * spacing_mm <= 350 and spacing_mm - wall.bar_mm <= 150 else 1
        for spaces, spacing_mm in zip((design.nb, design.nt), wall.bar_spacings_mm(design), strict=True)
    )
    fewest_legs, all_tied = _hoops(wall, design, tied_every), _hoops(wall, design, (1, 1))
    return fewest_legs if fewest_legs.spacing_mm >= min(_PREFERRED_HOOP_SPACING_MM, all_tied.spacing_mm) else all_tied


def _hoops(wall: Wall, design: WallDesign, tied_every: tuple[int, ...]) -> WallHoops:
    terms, bf_mm, tf_mm = wall_terms(wall), float(design.bf_mm), float(design.tf_mm)
    bar_spacings_mm, spaces = wall.bar_spacings_mm(design), (design.nb, design.nt)
    legs = tuple(math.ceil(spaces[face] / tied_every[face]) + 1 for face in (0, 1))
    hx_mm = max(tied_every[face] * bar_spacings_mm[face] for face in (0, 1))
    so_mm = min(150, max(100, 100 + (350 - hx_mm) / 3))  # equation 21-2
    max_spacing_mm = min(min(bf_mm, tf_mm) / (3 if wall.follows_aci else 4), 6 * wall.bar_mm, so_mm)
    ratio = hoop_ratio(terms, tf_mm, bf_mm)
    needed_mm2 = tuple(ratio * max_spacing_mm * core_mm(terms, side_mm) for side_mm in (bf_mm, tf_mm))
    leg_mm2_per_mm = max(needed_mm2[face] / legs[face] for face in (0, 1)) / max_spacing_mm
    bar_mm, spacing_mm = _pick_bar((wall.hoop_mm,), leg_mm2_per_mm, max_spacing_mm, _PREFERRED_HOOP_SPACING_MM)
    return WallHoops(tied_every, legs, hx_mm, max_spacing_mm, needed_mm2, bar_mm, spacing_mm)


def _pick_bar(
    bars_mm: tuple[int, ...], needed_mm2_per_mm: float, max_spacing_mm: float, preferred_spacing_mm: float
) -> tuple[int, int]:
    """Return the smallest bar that suffices at the preferred spacing, or else the largest bar, with its spacing."""
    wanted_spacing_mm = min(preferred_spacing_mm, max_spacing_mm)
    sufficient = (bar for bar in bars_mm if bar_area_mm2(bar) / needed_mm2_per_mm >= wanted_spacing_mm)
    bar_mm = next(sufficient, bars_mm[-1])
    spacing_mm = min(max_spacing_mm, bar_area_mm2(bar_mm) / needed_mm2_per_mm)
    return bar_mm, 5 * int(spacing_mm / 5 + 1e-9)  # rounded down to 5 mm
