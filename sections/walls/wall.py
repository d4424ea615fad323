"""A special shear wall with two equal boundary elements: what is given, and what is chosen."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sections.materials import Materials, bar_area_mm2
from sections.members import Rates

SIZE_NAMES = ("tw_mm", "tf_mm", "bf_mm")
COVER_MM = 40
"""The cover to the hoops, ACI 318-11 7.7.1."""
MAX_BAR_SPACING_MM = 200
CONFINEMENT_FACTOR = 0.09
"""Ash / (s bc) is at least this times fc / fy, by ACI 318-11 21.9.6.4(c)."""
_HOOP_BARS_MM = (12, 14, 16, 20, 25, 32)
_LEAST_HOOP_SPACING_MM = 50


class WallDesign(NamedTuple):
    """A barbell: a web `tw` thick between two boundary elements, `bf` along the wall and `tf` across it."""

    tw_mm: float
    tf_mm: float
    bf_mm: float
    nb: int
    """Spaces between the bars on a bf face."""
    nt: int

    @property
    def bars(self) -> int:
        """In one boundary element."""
        return 2 * (self.nb + self.nt)

    def __str__(self) -> str:
        return ",".join(f"{value:g}" for value in self)


@dataclass(frozen=True)
class Wall:
    """A shear wall to design: its size, base forces, materials, prices and bounds."""

    name: str
    height_m: float
    length_m: float
    """Between the centres of the boundary elements, unless `length_is_overall`."""
    stories: int | None
    bar_mm: float
    axial_kn: float
    moment_knm: float
    shear_kn: float
    materials: Materials
    prices: Rates
    rules: str
    """Either "aci" (ACI 318-11) or "paper" (Hoseini Vaez and Shahmoradi, 2018)."""
    grid_mm: float
    bounds_mm: tuple[tuple[float, float], ...]
    """The least and most tw, tf and bf."""
    length_is_overall: bool = False
    nonstandard: bool = False
    """Whether materials outside the limits of ACI 318-11 21.1 are allowed."""

    def overall_mm(self, bf_mm: float) -> float:
        """Give the length from end to end, with boundary elements of this length."""
        return self.length_m * 1e3 + bf_mm * (not self.length_is_overall)

    @property
    def follows_aci(self) -> bool:
        return self.rules == "aci"

    @property
    def bar_area_mm2(self) -> float:
        return bar_area_mm2(self.bar_mm)

    @property
    def hoop_mm(self) -> int:
        """The smallest hoop bar that confines any boundary element of these materials at a spacing of 50 mm or more."""
        ratio = CONFINEMENT_FACTOR * self.materials.fc_mpa / self.materials.fy_mpa
        leg_mm2 = ratio * MAX_BAR_SPACING_MM * _LEAST_HOOP_SPACING_MM
        return next((bar for bar in _HOOP_BARS_MM if bar_area_mm2(bar) >= leg_mm2), _HOOP_BARS_MM[-1])

    @property
    def bar_edge_mm(self) -> float:
        """The distance from a face to the center of a bar."""
        return (COVER_MM + self.hoop_mm if self.follows_aci else 34) + self.bar_mm / 2

    @property
    def least_bar_spacing_mm(self) -> float:
        """Centre to centre; ACI 318-11 7.6.3."""
        return self.bar_mm + max(1.5 * self.bar_mm, 40) if self.follows_aci else 80.0

    def bar_spacings_mm(self, design: WallDesign) -> tuple[float, float]:
        """Along a bf face and a tf face."""
        return (design.bf_mm - 2 * self.bar_edge_mm) / design.nb, (design.tf_mm - 2 * self.bar_edge_mm) / design.nt

    def sizes_mm(self) -> list[np.ndarray]:
        """The values of tw, tf and bf on the grid."""
        steps = [int((most - least) / self.grid_mm + 1e-9) for least, most in self.bounds_mm]
        return [
            np.round(least + self.grid_mm * np.arange(count + 1.0), 6)
            for (least, _), count in zip(self.bounds_mm, steps, strict=True)
        ]

    def most_spaces(self) -> tuple[int, int]:
        """The upper bounds of nb and nt."""
        _, (_, tf_mm), (_, bf_mm) = self.bounds_mm
        return int(bf_mm / self.least_bar_spacing_mm), int(tf_mm / self.least_bar_spacing_mm)
