"""A cross-section: its concrete outline, and the position of every longitudinal bar.

y runs across the width, from the center line to the right. z runs down from the top face, so it is a bar's depth.
Strength calculations and drawings both take their bars from here.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from sections.materials import bar_area_mm2


class Bar(NamedTuple):
    """One longitudinal bar, with its center at (y, z)."""

    y_mm: float
    z_mm: float
    bar_mm: float


class BarLayer(NamedTuple):
    """A row of bars of one diameter, at one depth below the top face."""

    depth_mm: float
    bars: int
    bar_mm: float

    @property
    def area_mm2(self) -> float:
        """The total area of the layer's bars."""
        return self.bars * bar_area_mm2(self.bar_mm)


class Strip(NamedTuple):
    """A rectangle of concrete, centered on the section's center line."""

    width_mm: float
    thickness_mm: float


@dataclass(frozen=True)
class CrossSection:
    """The concrete and the longitudinal bars of a section."""

    strips: tuple[Strip, ...]
    """The outline, as rectangles stacked from the top down. A rectangular section has one."""
    bars: tuple[Bar, ...]

    @functools.cached_property
    def layers(self) -> tuple[BarLayer, ...]:
        """The bars grouped by depth and diameter, in the order of `bars`. Bending about y depends only on these."""
        counts: dict[tuple[float, float], int] = {}
        for _, z_mm, bar_mm in self.bars:
            counts[z_mm, bar_mm] = counts.get((z_mm, bar_mm), 0) + 1
        return tuple(BarLayer(z_mm, count, bar_mm) for (z_mm, bar_mm), count in counts.items())


def rectangular_cross_section(
    b_mm: float, h_mm: float, edge_mm: float, rows: Sequence[BarLayer], legs: int
) -> CrossSection:
    """Return a rectangle with each row's bars placed across its width.

    The fullest row is evenly spaced, and the bars of the other rows line up with its bars.

    Args:
        edge_mm: The distance from each side to the center of the outermost bar.
        legs: The number of hoop legs across the width. A row with fewer bars puts them at the legs first.
    """
    positions = max(row.bars for row in rows)
    bars: list[Bar] = []
    for row in rows:
        bars += _bars_of_row(row, b_mm - 2 * edge_mm, positions, legs)
    return CrossSection((Strip(b_mm, h_mm),), tuple(bars))


def spread_evenly(count: int, positions: int) -> list[int]:
    """Return the indices of `count` of a row's positions, as evenly spaced as possible.

    Two or more include both ends of the row. A single one is in the middle.
    """
    if count == 1:
        return [(positions - 1) // 2]
    step = (positions - 1) / (count - 1)
    return [round(index * step) for index in range(count)]


@functools.lru_cache(maxsize=4096)  # the sections of a catalog share most of their rows
def _bars_of_row(row: BarLayer, width_mm: float, positions: int, legs: int) -> tuple[Bar, ...]:
    """Return a row's bars from left to right, at some of the evenly spaced positions across a width."""
    at_legs = spread_evenly(min(legs, row.bars), positions)
    free = [position for position in range(positions) if position not in at_legs]
    between_legs = [free[index] for index in spread_evenly(row.bars - len(at_legs), len(free))]
    pitch_mm = width_mm / max(positions - 1, 1)
    return tuple(
        Bar(position * pitch_mm - width_mm / 2, row.depth_mm, row.bar_mm) for position in sorted(at_legs + between_legs)
    )
