"""Bars as they are cut and bent. A leg is measured to the outside of its bends."""

import math
from typing import NamedTuple

from sections.materials import STEEL_DENSITY_KG_M3, bar_area_mm2

_HOOP_MANDREL_DIAMETERS = 4.0  # up to 16 mm, in ACI 318 and in EN 1992
_MIN_HOOP_TAIL_MM = 75.0


class BentBar(NamedTuple):
    """The shape of one bar."""

    shape: str
    """"straight", "L", "U", "hoop" or "crosstie"."""
    bar_mm: float
    legs_mm: tuple[float, ...]
    """The legs in order. A hoop has its two sides, and a crosstie its length, and then the tail of their hooks."""
    length_mm: float
    """The length to cut."""

    @property
    def mass_kg(self) -> float:
        """The mass of one bar."""
        return self.length_mm * bar_kg_mm(self.bar_mm)


def bar_kg_mm(bar_mm: float) -> float:
    """Return the mass of a millimeter of a bar."""
    return bar_area_mm2(bar_mm) * STEEL_DENSITY_KG_M3 / 1e9


def bend_saving_mm(bar_mm: float, mandrel_mm: float) -> float:
    """Return how much shorter a bar is than its two legs at a right-angled bend of this inside diameter."""
    return mandrel_mm + 2 * bar_mm - math.pi * (mandrel_mm + bar_mm) / 4


def _hoop_hook_mm(bar_mm: float, tail_diameters: float) -> tuple[float, float]:
    """Return the straight tail of a 135-degree hook, and the length that the hook adds to its leg."""
    tail_mm, mandrel_mm = max(tail_diameters * bar_mm, _MIN_HOOP_TAIL_MM), _HOOP_MANDREL_DIAMETERS * bar_mm
    return tail_mm, tail_mm + 3 * math.pi * (mandrel_mm + bar_mm) / 8 - (mandrel_mm / 2 + bar_mm)


def closed_hoop(width_mm: float, depth_mm: float, bar_mm: float, tail_diameters: float) -> BentBar:
    """Return a hoop with these outer sides, which has two 135-degree hooks at one corner."""
    tail_mm, hook_mm = _hoop_hook_mm(bar_mm, tail_diameters)
    corners_mm = 3 * bend_saving_mm(bar_mm, _HOOP_MANDREL_DIAMETERS * bar_mm)
    return BentBar("hoop", bar_mm, (width_mm, depth_mm, tail_mm), 2 * (width_mm + depth_mm + hook_mm) - corners_mm)


def crosstie(length_mm: float, bar_mm: float, tail_diameters: float) -> BentBar:
    """Return a crosstie of this outer length, with a 135-degree hook at each end."""
    tail_mm, hook_mm = _hoop_hook_mm(bar_mm, tail_diameters)
    return BentBar("crosstie", bar_mm, (length_mm, tail_mm), length_mm + 2 * hook_mm)
