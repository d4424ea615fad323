"""Short rectangular columns: Beheshti Aval and Ketabdari, DOI 10.24200/J30.2019.1429.

Strengths are v = V / (b d sqrt(fc)), in N, mm and MPa. p = P / (Ag fc), and w = rho_v fy / sqrt(fc).
"""

import math
from dataclasses import dataclass

import numpy as np

from sections.materials import Materials
from sections.members import Column, Hoops
from sections.shear.ranges import Ranges, Values, outside

SHORT_UP_TO_A_D = 2.5

# The first four are what the paper's 36 tests cover; the rest are its stated limits.
RANGES: Ranges = {
    "p": (0.05, 0.90),
    "w": (0.09, 1.04),
    "rho_l": (0.013, 0.047),
    "a_d": (0.5, 1.8),
    "fc_MPa": (0, 45),
    "axial_kN": (100, 1800),
    "rho_v": (0, 0.0175),
}


def published(p: Values, w: Values, rho_l: Values, a_d: Values) -> Values:
    """Return the strength by the paper's equation 7.

    Its first rho_l is squared here. As printed, the equation gives 15 times the strength of the tests.
    """
    return rho_l**2 * (13.24 + a_d**2 + 7.23 * p) ** 2 + (0.523 / a_d - rho_l * a_d) * (0.11 * w + 0.523)


def aci_318(p: Values, w: Values, fc_mpa: Values) -> Values:
    """Return the strength by ACI 318-05 equations 11-4 and 11-15, with the limit of 11.5.7.9 on the ties' share."""
    return (1 + p * fc_mpa / 14) / 6 + np.minimum(w, 2 / 3)


def eurocode_2(p: Values, w: Values, rho_l: Values, fc_mpa: Values, d_mm: Values) -> Values:
    """Return the strength by Eurocode 2 as the paper applies it, with z = 0.9 d and struts at 45 degrees.

    The paper adds the shares of the concrete and the ties, which the code itself does not.
    """
    size_effect = np.minimum(2, 1 + np.sqrt(200 / d_mm))
    return (0.12 * size_effect * np.cbrt(100 * rho_l * fc_mpa) + 0.15 * p * fc_mpa) / np.sqrt(fc_mpa) + 0.9 * w


@dataclass(frozen=True)
class ShortColumnShear:
    """A short column's shear strength by the published model."""

    a_d: float
    """The shear span over the effective depth."""
    mean_kn: float
    """A mean strength, with no safety factor. It never replaces the code's."""
    outside: tuple[str, ...]
    """A message for each of the column's values that lies outside the model's range."""

    @property
    def in_range(self) -> bool:
        """Whether the column lies within the range of the tests behind the model."""
        return not self.outside


def short_column_shear(
    column: Column, hoops: Hoops | None, materials: Materials, axial_kn: float, shear_span_mm: float
) -> ShortColumnShear | None:
    """Return the published estimate for a column, or None if it is not short. Compression is positive.

    The shear span is M / V: half the clear height in double curvature. Hoops count at their wider spacing.
    """
    d_mm, root_fc = column.h_mm - column.edge_mm, math.sqrt(materials.fc_mpa)
    a_d = shear_span_mm / d_mm
    if not 0 < a_d <= SHORT_UP_TO_A_D:
        return None
    rho_v = 0.0
    if hoops:
        rho_v = hoops.shear_area_mm2 / (column.b_mm * max(hoops.end_spacing_mm, hoops.middle_spacing_mm))
    ratios = {
        "p": 1e3 * axial_kn / (column.area_mm2 * materials.fc_mpa),
        "w": rho_v * materials.fyt_mpa / root_fc,
        "rho_l": column.steel_mm2 / column.area_mm2,
        "a_d": a_d,
    }
    member = ratios | {"fc_MPa": materials.fc_mpa, "axial_kN": axial_kn, "rho_v": rho_v}
    mean_kn = published(**ratios) * column.b_mm * d_mm * root_fc / 1e3
    return ShortColumnShear(a_d, mean_kn, tuple(outside(RANGES, member)))
