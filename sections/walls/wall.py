"""A special shear wall with two equal boundary elements: the problem (`Wall`) and a solution (`WallDesign`)."""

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
    """The sizes and bars of a barbell section: a web between two equal boundary elements."""

    tw_mm: float
    """The thickness of the web."""
    tf_mm: float
    """The size of a boundary element across the wall."""
    bf_mm: float
    """The size of a boundary element along the wall."""
    nb: int
    """The number of spaces between the bars on a face of length bf."""
    nt: int
    """The number of spaces between the bars on a face of length tf."""

    @property
    def bars(self) -> int:
        """The number of bars in one boundary element."""
        return 2 * (self.nb + self.nt)

    def __str__(self) -> str:
        return ",".join(f"{value:g}" for value in self)


@dataclass(frozen=True)
class Wall:
    """A shear wall to design: its size, base forces, materials, prices and bounds."""

    name: str
    """Its name in reports."""
    height_m: float
    """The height from the base to the top."""
    length_m: float
    """The length between the centers of the boundary elements, or from end to end if `length_is_overall`."""
    stories: int | None
    """The number of stories that brace it. If None, its slenderness is not checked."""
    bar_mm: float
    """The diameter of the boundary elements' bars."""
    axial_kn: float
    """Pu, the factored compression at the base."""
    moment_knm: float
    """Mu, the factored moment at the base."""
    shear_kn: float
    """Vu, the factored shear at the base."""
    materials: Materials
    """The strengths of the concrete and the steel."""
    prices: Rates
    """The unit prices of concrete, steel and formwork."""
    rules: str
    """Either "aci" (ACI 318-11) or "paper" (Hoseini Vaez and Shahmoradi, 2018)."""
    grid_mm: float
    """The step between the sizes that the search tries."""
    bounds_mm: tuple[tuple[float, float], ...]
    """The lower and upper bounds of tw, tf and bf."""
    length_is_overall: bool = False
    """Whether `length_m` is measured from end to end."""
    nonstandard: bool = False
    """Whether materials outside the limits of ACI 318-11 21.1 are allowed."""

    def overall_mm(self, bf_mm: float) -> float:
        """Return the length from end to end, with boundary elements of this length."""
        return self.length_m * 1e3 if self.length_is_overall else self.length_m * 1e3 + bf_mm

    @property
    def follows_aci(self) -> bool:
        """Whether it is checked to ACI 318-11, rather than to the paper's rules."""
        return self.rules == "aci"

    @property
    def bar_area_mm2(self) -> float:
        """The area of one of the boundary elements' bars."""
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
        """The minimum spacing of the bars from center to center, by ACI 318-11 7.6.3 or the paper's rule."""
        return self.bar_mm + max(1.5 * self.bar_mm, 40) if self.follows_aci else 80.0

    def bar_spacings_mm(self, design: WallDesign) -> tuple[float, float]:
        """Return the spacing of the bars on a face of length bf, and on a face of length tf."""
        return (design.bf_mm - 2 * self.bar_edge_mm) / design.nb, (design.tf_mm - 2 * self.bar_edge_mm) / design.nt

    def sizes_mm(self) -> list[np.ndarray]:
        """Return the values that tw, tf and bf can take on the grid."""
        steps = [int((most - least) / self.grid_mm + 1e-9) for least, most in self.bounds_mm]
        return [
            np.round(least + self.grid_mm * np.arange(count + 1.0), 6)
            for (least, _), count in zip(self.bounds_mm, steps, strict=True)
        ]

    def most_spaces(self) -> tuple[int, int]:
        """Return the upper bounds of nb and nt."""
        _, (_, tf_mm), (_, bf_mm) = self.bounds_mm
        return int(bf_mm / self.least_bar_spacing_mm), int(tf_mm / self.least_bar_spacing_mm)
