"""How well hoops confine a core, EN 1998-1 5.4.3.2.2(8). Nothing here is compiled."""

import numpy as np

from sections.layout import spread
from sections.members import Section


def held_gaps_mm(section: Section, legs: int, cross_legs: int) -> list[float]:
    """Give each bi between bars that a hoop or a crosstie holds, along one face and one side."""
    bars = max(layer.bars for layer in section.bar_layers())
    across_mm = np.diff(spread(min(legs, bars), bars)) * (section.b_mm - 2 * section.edge_mm) / (bars - 1)
    return across_mm.tolist() + [(section.h_mm - 2 * section.edge_mm) / (cross_legs - 1)] * (cross_legs - 1)


def plan_effectiveness(gaps_mm: list[float], core_b_mm: float, core_h_mm: float) -> float:
    """alpha_n, from the gaps of one face and one side."""
    return max(1 - 2 * sum(gap_mm**2 for gap_mm in gaps_mm) / (6 * core_b_mm * core_h_mm), 0.0)


def height_effectiveness(spacing_mm: float, core_b_mm: float, core_h_mm: float) -> float:
    """alpha_s."""
    return max(1 - spacing_mm / (2 * core_b_mm), 0.0) * max(1 - spacing_mm / (2 * core_h_mm), 0.0)
