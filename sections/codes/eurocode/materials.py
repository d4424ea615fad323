"""Characteristic, design and mean strengths: EN 1992-1-1 3.1 and 3.2."""

import functools
from dataclasses import dataclass, replace
from typing import Self

from sections.materials import Materials

FCK_RANGE_MPA, FYK_RANGE_MPA = (16.0, 50.0), (400.0, 600.0)
_CUBE_BY_CYLINDER_MPA = {16: 20, 20: 25, 25: 30, 28: 35, 30: 37, 32: 40, 35: 45, 40: 50, 45: 55, 50: 60}
CONCRETE_CLASSES_MPA = {f"C{cylinder}/{cube}": float(cylinder) for cylinder, cube in _CUBE_BY_CYLINDER_MPA.items()}
_MEAN_MARGIN_MPA, _MEAN_STEEL_FACTOR = 8.0, 1.15


@dataclass(frozen=True)
class EurocodeMaterials(Materials):
    """Materials whose strengths are the characteristic fck and fyk, or the mean values if `is_mean` is set."""

    alpha_cc: float = 1.0
    """The factor on fcd for long-term effects."""
    gamma_c: float = 1.5
    """The partial factor for concrete."""
    gamma_s: float = 1.15
    """The partial factor for steel."""
    steel_class: str = "C"
    """The ductility class of the bars."""
    is_mean: bool = False

    @property
    def concrete_modulus_mpa(self) -> float:
        """The secant modulus Ecm, by Table 3.1."""
        return 22_000 * (self.expected.fc_mpa / 10) ** 0.3

    @property
    def tensile_strength_mpa(self) -> float:
        """The mean tensile strength fctm, by Table 3.1."""
        return 0.3 * self.fc_mpa ** (2 / 3)

    @property
    def design(self) -> Materials:
        """The materials at their design strengths fcd, fyd and fywd."""
        fcd_mpa = self.alpha_cc * self.fc_mpa / self.gamma_c
        return Materials(fcd_mpa, self.fy_mpa / self.gamma_s, self.fyt_mpa / self.gamma_s)

    @functools.cached_property
    def expected(self) -> Self:
        """The materials at their mean strengths, which nonlinear analysis uses."""
        if self.is_mean:
            return self
        return replace(
            self,
            fc_mpa=self.fc_mpa + _MEAN_MARGIN_MPA,
            fy_mpa=_MEAN_STEEL_FACTOR * self.fy_mpa,
            hoop_fy_mpa=_MEAN_STEEL_FACTOR * self.fyt_mpa,
            is_mean=True,
        )
