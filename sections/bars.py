"""Reinforcing bars, metric and US.

Throughout the project, `bar_mm` is the diameter of a circle with the bar's area. For a US bar this differs slightly
from the nominal diameter, because the tabulated areas are rounded.
"""

import math
from typing import NamedTuple

INCH_MM = 25.4
_METRIC_HOOPS_MM = 10.0, 12.0, 14.0, 16.0
HOOP_SIZES = len(_METRIC_HOOPS_MM)
"""The most hoop diameters that any main bar can have."""


class _UsBar(NamedTuple):
    name: str
    diameter_in: float
    area_in2: float

    @property
    def bar_mm(self) -> float:
        return INCH_MM * math.sqrt(4 * self.area_in2 / math.pi)


_ASTM_A615 = (
    _UsBar("#3", 0.375, 0.11),
    _UsBar("#4", 0.5, 0.20),
    _UsBar("#5", 0.625, 0.31),
    _UsBar("#6", 0.75, 0.44),
    _UsBar("#7", 0.875, 0.60),
    _UsBar("#8", 1.0, 0.79),
    _UsBar("#9", 1.128, 1.00),
    _UsBar("#10", 1.27, 1.27),
    _UsBar("#11", 1.41, 1.56),
    _UsBar("#14", 1.693, 2.25),
)
US_BARS_MM = {bar.name: bar.bar_mm for bar in _ASTM_A615}
_DIGITS = 5  # enough to tell a #7 from a metric bar of 22.2 mm
_US_BARS_BY_DIAMETER = {round(bar.bar_mm, _DIGITS): bar for bar in _ASTM_A615}


def us_bar_name(bar_mm: float) -> str | None:
    """Return a US bar's name, such as "#8", or None for any other bar."""
    bar = _US_BARS_BY_DIAMETER.get(round(bar_mm, _DIGITS))
    return bar.name if bar else None


def nominal_diameter_mm(bar_mm: float) -> float:
    """Return the nominal diameter db, which the codes' clauses use."""
    bar = _US_BARS_BY_DIAMETER.get(round(bar_mm, _DIGITS))
    return INCH_MM * bar.diameter_in if bar else bar_mm


def bar_label(bar_mm: float) -> str:
    """Return a US bar's name, or any other bar's diameter in mm, as text."""
    return us_bar_name(bar_mm) or f"{bar_mm:g}"


def hoop_number(hoop_mm: float, bar_mm: float) -> int:
    """Return the index in `hoop_sizes_mm(bar_mm)` of the thinnest size of at least `hoop_mm`, or else the last."""
    return sum(size_mm < hoop_mm - 1e-6 for size_mm in hoop_sizes_mm(bar_mm)[:-1])


def hoop_sizes_mm(bar_mm: float) -> tuple[float, ...]:
    """Return the hoop diameters to use around a main bar, thinnest first. US bars get US hoops."""
    return tuple(US_BARS_MM[name] for name in ("#3", "#4", "#5")) if us_bar_name(bar_mm) else _METRIC_HOOPS_MM
