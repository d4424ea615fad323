"""A wall's hoops and web bars. They follow from the design, and are not searched."""

import math
from typing import NamedTuple

from sections.materials import bar_area_mm2
from sections.walls.rules import core_mm, hoop_ratio, wall_terms, web_ratios
from sections.walls.wall import Wall, WallDesign

_WEB_BARS_MM = (10, 12, 14, 16, 20, 25, 32, 40)
_EASY_HOOP_SPACING_MM = 75
_EASY_WEB_SPACING_MM = 150


class WebBars(NamedTuple):
    """Two curtains."""

    ratio: float
    bar_mm: int
    spacing_mm: int

    def __str__(self) -> str:
        return f"{self.bar_mm} mm at {self.spacing_mm} mm, each face"


class WallHoops(NamedTuple):
    """Pairs are for the legs that cross a bf face, and a tf face."""

    tied_every: tuple[int, ...]
    legs: tuple[int, ...]
    hx_mm: float
    most_spacing_mm: float
    needed_mm2: tuple[float, ...]
    """Ash at the most spacing."""
    bar_mm: int
    spacing_mm: int

    def __str__(self) -> str:
        return f"{self.bar_mm} mm at {self.spacing_mm} mm, {self.legs[0]} legs across the wall and {self.legs[1]} along"


def web_bars(wall: Wall, design: WallDesign) -> tuple[WebBars, WebBars]:
    """Horizontal and vertical, within the spacings of ACI 318-11 11.9.9."""
    length_mm = wall.overall_mm(design.bf_mm)

    def curtains(ratio: float, length_divisor: int) -> WebBars:
        most_mm = min(3 * design.tw_mm, length_mm / length_divisor, 450)
        return WebBars(ratio, *_pick_bar(_WEB_BARS_MM, ratio * design.tw_mm / 2, most_mm, _EASY_WEB_SPACING_MM))

    horizontal, vertical = web_ratios(wall_terms(wall), float(design.tw_mm), float(design.bf_mm))
    return curtains(horizontal, 5), curtains(vertical, 3)


def wall_hoops(wall: Wall, design: WallDesign) -> WallHoops:
    """ACI 318-11 21.9.6.4(c), with 7.10.5.3, 21.6.4.2 and 21.6.4.3.

    Every other bar is tied where the code allows that, unless the hoops would then be crowded.
    """
    every = tuple(
        2 if count > 1 and 2 * spacing_mm <= 350 and spacing_mm - wall.bar_mm <= 150 else 1
        for count, spacing_mm in zip((design.nb, design.nt), wall.bar_spacings_mm(design), strict=True)
    )
    fewest_legs, all_tied = _hoops(wall, design, every), _hoops(wall, design, (1, 1))
    return fewest_legs if fewest_legs.spacing_mm >= min(_EASY_HOOP_SPACING_MM, all_tied.spacing_mm) else all_tied


def _hoops(wall: Wall, design: WallDesign, every: tuple[int, ...]) -> WallHoops:
    terms, sides_mm = wall_terms(wall), (float(design.bf_mm), float(design.tf_mm))
    bar_spacings_mm, spaces = wall.bar_spacings_mm(design), (design.nb, design.nt)
    legs = tuple(math.ceil(spaces[face] / every[face]) + 1 for face in (0, 1))
    hx_mm = max(every[face] * bar_spacings_mm[face] for face in (0, 1))
    by_legs_mm = min(150, max(100, 100 + (350 - hx_mm) / 3))
    most_mm = min(min(sides_mm) / (3 if wall.follows_aci else 4), 6 * wall.bar_mm, by_legs_mm)
    ratio = hoop_ratio(terms, sides_mm[1], sides_mm[0])
    needed_mm2 = tuple(ratio * most_mm * core_mm(terms, side_mm) for side_mm in sides_mm)
    leg_mm2_per_mm = max(needed_mm2[face] / legs[face] for face in (0, 1)) / most_mm
    bar_mm, spacing_mm = _pick_bar((wall.hoop_mm,), leg_mm2_per_mm, most_mm, _EASY_HOOP_SPACING_MM)
    return WallHoops(every, legs, hx_mm, most_mm, needed_mm2, bar_mm, spacing_mm)


def _pick_bar(bars_mm: tuple[int, ...], needed_mm2_per_mm: float, most_mm: float, easy_mm: float) -> tuple[int, int]:
    """The smallest bar that needs no crowding, and its spacing, rounded down to 5 mm."""
    roomy = (bar for bar in bars_mm if bar_area_mm2(bar) / needed_mm2_per_mm >= min(easy_mm, most_mm))
    bar_mm = next(roomy, bars_mm[-1])
    return bar_mm, 5 * int(min(most_mm, bar_area_mm2(bar_mm) / needed_mm2_per_mm) / 5 + 1e-9)
