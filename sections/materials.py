"""Concrete and reinforcing steel."""

import functools
import math
from dataclasses import dataclass, replace

STEEL_MODULUS_MPA = 200_000.0
STEEL_DENSITY_KG_M3 = 7850.0
CONCRETE_WEIGHT_KN_M3 = 24.0
CRUSHING_STRAIN = 0.003
COVER_MM = 40.0


def bar_area_mm2(diameter_mm: float) -> float:
    """Return the area of one bar."""
    return math.pi * diameter_mm**2 / 4


@dataclass(frozen=True)
class Materials:
    """The specified strengths of concrete and steel, and the cover."""

    fc_mpa: float
    """The compressive strength of the concrete."""
    fy_mpa: float
    """The yield strength of the longitudinal bars."""
    hoop_fy_mpa: float | None = None
    """The yield strength of the hoops, if it is not `fy_mpa`."""
    cover_mm: float = COVER_MM
    """The clear cover to the hoops."""
    expected_factors: tuple[float, float] = (1.5, 1.25)
    """The expected strength over the specified, for concrete and for steel. By default, ASCE 41-13 Table 10-1."""

    @property
    def fyt_mpa(self) -> float:
        """The yield strength of the hoops, whether or not it was given separately."""
        return self.hoop_fy_mpa or self.fy_mpa

    @property
    def concrete_modulus_mpa(self) -> float:
        """Ec of normal-weight concrete, by ACI 318-08 8.5.1."""
        return 4700 * math.sqrt(self.fc_mpa)

    @functools.cached_property
    def expected(self) -> "Materials":
        """The same materials at their expected strengths, which nonlinear analysis uses."""
        concrete_factor, steel_factor = self.expected_factors
        hoop_fy_mpa = self.hoop_fy_mpa and steel_factor * self.hoop_fy_mpa
        return replace(
            self, fc_mpa=concrete_factor * self.fc_mpa, fy_mpa=steel_factor * self.fy_mpa, hoop_fy_mpa=hoop_fy_mpa
        )

    @property
    def probable(self) -> "Materials":
        """The same materials with 1.25 fy, for the probable moment Mpr of ACI 318-08 21.5.4.1."""
        return replace(self, fy_mpa=1.25 * self.fy_mpa)
