"""Clauses of EN 1998-1 for frames of ductility class DCM.

`ductility` is the curvature ductility factor mu_phi, and `axial_ratio` is nu_d = NEd / (Ac fcd).
"""

import math

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

CRACKED_INERTIA = 0.5  # 4.3.1(7)
COLUMN_OVERSTRENGTH = 1.1  # gamma_Rd, 5.4.2.3; that of beams is 1
MIN_COLUMN_STEEL_RATIO = 0.01  # 5.4.3.2.2(1)
MAX_HELD_BAR_SPACING_MM = 200.0  # 5.4.3.2.2(11)
MAX_BEAM_AXIAL_RATIO = 0.1  # above it, a member is a column: 5.1.2
MAX_BEAM_OFFSET_SHARE = 0.25  # of the column's width, 5.4.1.2.1(2)
MAX_AXIAL_RATIO = 0.65  # 5.4.3.2.1(3)
MIN_BASE_CONFINEMENT = 0.08  # 5.4.3.2.2(9)
NEGLIGIBLE_SENSITIVITY, MAX_SENSITIVITY = 0.1, 0.2  # 4.4.2.2
HOOK_DIAMETERS = 10.0  # 5.6.1(2)
SLAB_THICKNESSES = 4.0  # the width of slab on each side whose bars act with a beam: 5.4.3.1.1(3)


def min_beam_steel_ratio(fctm_mpa: float, fyk_mpa: float) -> float:
    """Return a beam's minimum As / (b d), by 5.4.3.1.2(5). It exceeds the minimum of EN 1992-1-1."""
    return 0.5 * fctm_mpa / fyk_mpa


def beam_spacing_mm(h_mm: float, bar_mm: float, hoop_mm: float) -> float:
    """Return the maximum hoop spacing in a beam's critical region, by 5.4.3.1.2(6). `bar_mm` is the thinnest bar."""
    return min(h_mm / 4, 24 * hoop_mm, 8 * bar_mm, 225.0)


def column_spacing_mm(least_core_mm: float, bar_mm: float) -> float:
    """Return the maximum hoop spacing in a column's critical region, by 5.4.3.2.2(11). `least_core_mm` is b0."""
    return min(least_core_mm / 2, 8 * bar_mm, 175.0)


@clause
def column_critical_length_mm(longer_side_mm: float, clear_mm: float) -> float:
    """Return the length of the critical region at each end of a column, by 5.4.3.2.2(4) and (5).

    A short column is critical over its whole clear height, `clear_mm`.
    """
    return clear_mm / 2 if clear_mm < 3 * longer_side_mm else max(longer_side_mm, clear_mm / 6, 450.0)


@clause
def second_order_factor(sensitivity: float) -> float:
    """Return the factor on seismic effects for this theta, by 4.4.2.2(3). It stays finite for a story that fails."""
    return 1.0 if sensitivity <= NEGLIGIBLE_SENSITIVITY else 1 / (1 - min(sensitivity, 0.5))


@clause
def curvature_ductility(q0: float, period_s: float, corner_s: float) -> float:
    """Return the required curvature ductility factor mu_phi, by 5.2.3.4(3).

    Args:
        q0: The basic value of the behavior factor.
        period_s: The fundamental period T1.
        corner_s: The period TC at which the spectrum's plateau ends.
    """
    return 1 + 2 * (q0 - 1) * max(corner_s / period_s, 1.0)


@clause
def max_beam_steel_ratio(compression_ratio: float, ductility: float, fcd_mpa: float, fyd_mpa: float) -> float:
    """Return rho_max of a beam's tension bars, by equation 5.11. `compression_ratio` is rho' of the opposite face."""
    return compression_ratio + 0.0018 * fcd_mpa * STEEL_MODULUS_MPA / (ductility * fyd_mpa**2)


@clause
def joint_bar_share(fctm_mpa: float, fyd_mpa: float, axial_ratio: float, compression_share: float) -> float:
    """Return the maximum diameter of a beam's bars over the depth of the column that anchors them, by equation 5.50.

    `compression_share` is rho' / rho_max at an interior joint, and 0 at an exterior one.
    """
    return 7.5 * fctm_mpa / fyd_mpa * max(1 + 0.8 * axial_ratio, 0.1) / (1 + 0.75 * (2 / 3) * compression_share)


@clause
def needed_confinement(ductility: float, axial_ratio: float, fyd_mpa: float, width_over_core: float) -> float:
    """Return the minimum alpha omega_wd at a column's base, by equation 5.15. `width_over_core` is bc / b0."""
    return 30 * ductility * axial_ratio * fyd_mpa / STEEL_MODULUS_MPA * width_over_core - 0.035


@clause
def confining_spacing_mm(needed: float, provided_mm: float, core_b_mm: float, core_h_mm: float) -> float:
    """Return the hoop spacing s at which alpha omega_wd equals `needed`, by solving equation 5.15 for s.

    `provided_mm` is alpha_n omega_wd s, which does not depend on the spacing.
    """
    # With alpha_s = (1 - s / 2 b0) (1 - s / 2 h0), the equation is a quadratic in s. This is its smaller root.
    mean_root_mm = core_b_mm + core_h_mm + 2 * core_b_mm * core_h_mm * max(needed, 0.0) / max(provided_mm, 1e-9)
    return mean_root_mm - math.sqrt(max(mean_root_mm**2 - 4 * core_b_mm * core_h_mm, 0.0))
