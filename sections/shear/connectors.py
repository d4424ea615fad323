"""Corrugated-strip connectors in steel-concrete-steel panels: Khatibi, Ghohani Arab and Miri.

The area is the strip's width times its thickness, and hcc is its height over the thickness of the core.
The three codes' rules are for headed studs, and are given as the paper states them.
"""

import numpy as np

from sections.shear.ranges import Ranges, Values

RANGES: Ranges = {
    "theta_deg": (45, 90),
    "bc_mm": (10, 40),
    "tc_mm": (4, 8),
    "fc_MPa": (30, 50),
    "hcc": (0.8, 1),
    "hcon_mm": (70, 100),
}


def published_kn(area_mm2: Values, theta_deg: Values, hcc: Values, fc_mpa: Values) -> Values:
    """Return the strength of one connector, by the paper's formula."""
    return 0.124 * hcc * np.sqrt(theta_deg * area_mm2 * fc_mpa)


def _bearing_mpa(strength_mpa: Values, fc_mpa: Values) -> Values:
    """Return sqrt(strength x Ec), with Ec = 4700 sqrt(fc)."""
    return np.sqrt(strength_mpa * 4700 * np.sqrt(fc_mpa))


def aisc_360_kn(area_mm2: Values, fc_mpa: Values, fu_mpa: Values) -> Values:
    """Return the strength of a headed stud of this area, by AISC 360-10."""
    return np.minimum(0.5 * _bearing_mpa(fc_mpa, fc_mpa), 0.75 * fu_mpa) * area_mm2 / 1e3


def aashto_kn(area_mm2: Values, fc_mpa: Values, fu_mpa: Values) -> Values:
    """Return the strength of a headed stud of this area, by AASHTO."""
    return 0.85 * np.minimum(0.5 * _bearing_mpa(fc_mpa, fc_mpa), fu_mpa) * area_mm2 / 1e3


def gb_50017_kn(area_mm2: Values, fc_mpa: Values, prism_mpa: Values, fu_mpa: Values, fy_mpa: Values) -> Values:
    """Return the strength of a headed stud of this area, by GB 50017. `prism_mpa` is the concrete's prism strength."""
    return np.minimum(0.43 * _bearing_mpa(prism_mpa, fc_mpa), 0.7 * fu_mpa**2 / fy_mpa) * area_mm2 / 1e3


def yousefi_kn(
    area_mm2: Values, theta_deg: Values, hcc: Values, core_mm: Values, plate_mm: Values, width_ratio: Values
) -> Values:
    """Return the strength of one connector by Yousefi and Ghalehnovi's formula, which needs hcc above 0.5.

    `core_mm` and `plate_mm` are thicknesses, and `width_ratio` is the strip's width over the plate's.
    """
    overlap_mm = (2 * hcc - 1) * core_mm
    shape = overlap_mm**0.162 * hcc**0.312 * width_ratio**-0.51 * np.radians(theta_deg) ** 0.287
    return 35.2 * area_mm2 * plate_mm**0.386 * shape / 1e3
