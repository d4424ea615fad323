"""How effectively hoops confine a rectangular core, by EN 1998-1 5.4.3.2.2(8). This module does not load numba."""

import itertools

from sections.cross_section import spread_evenly
from sections.members import Section


def held_gaps_mm(section: Section, legs: int, cross_legs: int) -> list[float]:
    """Return each distance bi between bars that a hoop or crosstie holds: across one face, then along one side."""
    bars = max(layer.bars for layer in section.bar_layers())
    held = spread_evenly(min(legs, bars), bars)
    width_mm, depth_mm = section.b_mm - 2 * section.edge_mm, section.h_mm - 2 * section.edge_mm
    face_gaps_mm = [(right - left) * width_mm / (bars - 1) for left, right in itertools.pairwise(held)]
    side_gaps_mm = [depth_mm / (cross_legs - 1) for _ in range(cross_legs - 1)]
    return face_gaps_mm + side_gaps_mm


def plan_effectiveness(gaps_mm: list[float], core_b_mm: float, core_h_mm: float) -> float:
    """Return alpha_n, the share of the core that arching between held bars leaves confined. See `held_gaps_mm`."""
    return max(1 - 2 * sum(gap_mm**2 for gap_mm in gaps_mm) / (6 * core_b_mm * core_h_mm), 0.0)


def height_effectiveness(spacing_mm: float, core_b_mm: float, core_h_mm: float) -> float:
    """Return alpha_s, the share of the core that arching between hoops `spacing_mm` apart leaves confined."""
    return max(1 - spacing_mm / (2 * core_b_mm), 0.0) * max(1 - spacing_mm / (2 * core_h_mm), 0.0)
