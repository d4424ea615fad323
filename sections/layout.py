"""Where the bars and the hoops' legs lie in a section, in mm from its upper left corner."""

from typing import NamedTuple

import numpy as np

from sections.members import Column, Hoops, Section


class Bar(NamedTuple):
    x_mm: float
    depth_mm: float
    bar_mm: float


class Layout(NamedTuple):
    bars: list[Bar]
    upright_ties_mm: list[float]
    """The x of the bars that each crosstie holds."""
    level_ties_mm: list[float]
    """Likewise, their depth."""
    has_diamond: bool = False
    """Whether a diamond through the middle bars stands in for the crossties."""


def spread(count: int, places: int) -> list[int]:
    """Choose this many of a row's places, as evenly as can be."""
    return np.linspace(0, places - 1, count).round().astype(int).tolist() if count > 1 else [(places - 1) // 2]


def lay_out_steel(section: Section, hoops: Hoops | None) -> Layout:
    """The fullest row is evenly spaced. Other rows stand in line with it, first where a crosstie needs a bar."""
    layers = section.bar_layers()
    places = max(layer.bars for layer in layers)
    xs_mm = np.linspace(section.edge_mm, section.b_mm - section.edge_mm, places).tolist()
    legs = spread(hoops.legs if hoops else 2, places)
    bars = []
    for depth_mm, count, bar_mm in layers:
        held = legs if count >= len(legs) else spread(count, places)
        free = [place for place in range(places) if place not in held]
        taken = held + [free[at] for at in spread(count - len(held), len(free))[: count - len(held)]]
        bars += [Bar(xs_mm[place], depth_mm, bar_mm) for place in sorted(taken)]
    if hoops and hoops.diamond_legs:
        return Layout(bars, [], [], has_diamond=True)
    sides_mm = [layer.depth_mm for layer in layers[1:-1]] if hoops and isinstance(section, Column) else []
    return Layout(bars, [xs_mm[place] for place in legs[1:-1]], sides_mm)
