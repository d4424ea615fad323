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
    return math.pi * diameter_mm**2 / 4


@dataclass(frozen=True)
class Materials:
    """The specified strengths of concrete and steel, and the cover."""

    fc_mpa: float
    fy_mpa: float
    hoop_fy_mpa: float | None = None
    """None if hoops are of the bars' steel."""
    cover_mm: float = COVER_MM
    """Clear, to the hoops."""
    expected_factors: tuple[float, float] = (1.5, 1.25)
    """On fc and on fy. The defaults are those of ASCE 41-13 Table 10-1."""

    @property
    def fyt_mpa(self) -> float:
        """The yield strength of hoops."""
        return self.hoop_fy_mpa or self.fy_mpa

    @property
    def concrete_modulus_mpa(self) -> float:
        """ACI 318-08 8.5.1."""
        return 4700 * math.sqrt(self.fc_mpa)

    @property
    @functools.lru_cache(maxsize=64)  # noqa: B019  # every member of every design asks
    def expected(self) -> "Materials":
        """The strengths of the nonlinear models."""
        on_fc, on_fy = self.expected_factors
        hoop_fy_mpa = self.hoop_fy_mpa and on_fy * self.hoop_fy_mpa
        return replace(self, fc_mpa=on_fc * self.fc_mpa, fy_mpa=on_fy * self.fy_mpa, hoop_fy_mpa=hoop_fy_mpa)

    @property
    def probable(self) -> "Materials":
        """The strengths behind a probable moment, ACI 318-08 21.5.4.1."""
        return replace(self, fy_mpa=1.25 * self.fy_mpa)
