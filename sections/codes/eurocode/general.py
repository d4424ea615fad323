"""Clauses of EN 1992-1-1: shear, slenderness, deflection, cracking and the spacing of hoops.

Shear follows the truss of 6.2.3, whose struts lie at an angle theta. `legs_mm2` is Asw, the area of the legs of one set
of hoops. `axial_ratio` is NEd / (Ac fcd), positive in compression, and `slenderness` is lambda = l0 / i.
"""

import math

import numpy as np

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

LEVER_SHARE = 0.9  # z / d, 6.2.3(1)
MAX_COTANGENT = 2.5  # of the struts' angle, 6.2.3(2)
MAX_STEEL_RATIO = 0.04  # 9.2.1.1(3) and 9.5.2(3)
MIN_COLUMN_STEEL_SHARE = 0.1  # of NEd, 9.5.2(2)
CREEP_RATIO = (1 / 0.7 - 1) / 0.2  # the phi_ef behind A = 0.7 in 5.8.3.1
MIN_FLEXIBILITY = 0.1  # of a column's end, 5.8.3.2(3)
_SLENDERNESS_FACTOR = 20 * 0.7 * 1.1 * 0.7  # 20 A B C; C is that of an unbraced member


def concrete_shear_kn(fck_mpa: float, b_mm: float, d_mm: float, steel_ratio: float, axial_mpa: float = 0.0) -> float:
    """Return VRd,c, the shear resistance without hoops, by 6.2.2(1) with the recommended factors.

    Args:
        steel_ratio: The area of the tension bars over b d.
        axial_mpa: NEd / Ac, positive in compression.
    """
    size_factor = min(1 + math.sqrt(200 / d_mm), 2.0)
    stress_mpa = 0.12 * size_factor * (100 * min(steel_ratio, 0.02) * fck_mpa) ** (1 / 3)
    min_stress_mpa = 0.035 * size_factor**1.5 * math.sqrt(fck_mpa)
    return (max(stress_mpa, min_stress_mpa) + 0.15 * min(axial_mpa, 0.2 * fck_mpa / 1.5)) * b_mm * d_mm / 1e3


def strut_kn(fck_mpa: float, fcd_mpa: float, b_mm: float, d_mm: float) -> float:
    """Return b z nu fcd, by 6.2.3(3). Divided by cot(theta) + tan(theta), it is the struts' resistance VRd,max."""
    return b_mm * LEVER_SHARE * d_mm * 0.6 * (1 - fck_mpa / 250) * fcd_mpa / 1e3


def hoop_pull_kn_mm(legs_mm2: float, fywd_mpa: float, d_mm: float) -> float:
    """Return Asw z fywd, by 6.2.3(3). Times cot(theta) / s, it is the hoops' resistance VRd,s."""
    return legs_mm2 * LEVER_SHARE * d_mm * fywd_mpa / 1e3


@clause
def best_cotangent(strut_kn: float, hoops_kn: float) -> float:
    """Return the cot(theta) that gives the greatest shear resistance, within the range of 6.2.3(2).

    Args:
        strut_kn: b z nu fcd.
        hoops_kn: Asw z fywd / s, which is VRd,s with struts at 45 degrees.
    """
    return min(math.sqrt(max(strut_kn / hoops_kn - 1, 1.0)), MAX_COTANGENT)


@clause
def shear_strength_kn(strut_kn: float, hoops_kn: float) -> float:
    """Return the smaller of VRd,s and VRd,max at the best angle, by 6.2.3(3). Arguments are as in `best_cotangent`."""
    cotangent = best_cotangent(strut_kn, hoops_kn)
    return min(hoops_kn * cotangent, strut_kn / (cotangent + 1 / cotangent))


@clause
def shear_spacing_mm(strut_kn: float, pull_kn_mm: float, shear_kn: float) -> float:
    """Return the widest hoop spacing that carries a shear, with the flattest struts that can, by 6.2.3(3).

    Args:
        strut_kn: b z nu fcd.
        pull_kn_mm: Asw z fywd.
    """
    shear_kn = max(shear_kn, 1e-6)
    half_sum = max(strut_kn / (2 * shear_kn), 1.0)  # (cot + tan) / 2 at which the struts just carry the shear
    cotangent = min(half_sum + math.sqrt(half_sum**2 - 1), MAX_COTANGENT)
    return pull_kn_mm * cotangent / shear_kn


def beam_spacing_mm(b_mm: float, d_mm: float, legs_mm2: float, bar_mm: float, fck_mpa: float, fyk_mpa: float) -> float:
    """Return a beam's maximum hoop spacing, by 9.2.2(5) and (6). `bar_mm` is the thinnest main bar.

    9.2.1.2(3) applies too, because bars in compression count in the bending resistance.
    """
    return min(legs_mm2 * fyk_mpa / (0.08 * math.sqrt(fck_mpa) * b_mm), 0.75 * d_mm, 15 * bar_mm)


def beam_leg_spacing_mm(d_mm: float) -> float:
    """Return the maximum distance between hoop legs across a beam, by 9.2.2(8)."""
    return min(0.75 * d_mm, 600.0)


def column_spacing_mm(least_side_mm: float, bar_mm: float) -> float:
    """Return a column's maximum hoop spacing, by 9.5.3(3). `bar_mm` is the thinnest main bar."""
    return min(20 * bar_mm, least_side_mm, 400.0)


def clear_spacing_mm(bar_mm: float) -> float:
    """Return the minimum clear distance between bars, by 8.2(2), for aggregate of 20 mm."""
    return max(bar_mm, 25.0)


def min_hoop_mm(bar_mm: float) -> float:
    """Return the minimum diameter of a column's hoops, by 9.5.3(1). `bar_mm` is the thickest main bar."""
    return max(6.0, bar_mm / 4)


def flange_overhang_mm(clear_spacing_mm: float, span_mm: float) -> float:
    """Return the effective width of a slab on one side of a web, by 5.3.2.1, with l0 taken as 0.7 of the span.

    `clear_spacing_mm` is the clear distance to the next web.
    """
    return min(0.2 * clear_spacing_mm / 2 + 0.07 * span_mm, 0.14 * span_mm, clear_spacing_mm / 2)


def tilt(height_m: float, columns: int) -> float:
    """Return the inclination theta_i that represents imperfections, by 5.2(5). `columns` is the number in a story."""
    return min(max(2 / math.sqrt(height_m), 2 / 3), 1.0) * math.sqrt(0.5 + 0.5 / columns) / 200


@clause
def min_eccentricity_m(h_mm: float) -> float:
    """Return the minimum eccentricity e0 of a column's axial force, by 6.1(4)."""
    return max(h_mm / 30, 20.0) / 1e3


@clause
def unbraced_length_factor(k1: float, k2: float) -> float:
    """Return l0 / l of an unbraced column, by equation 5.16. k1 and k2 are the relative flexibilities of its ends."""
    return max(math.sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2)))


@clause
def is_slender(slenderness: float, axial_ratio: float) -> bool:
    """Return whether an unbraced column's second-order effects must be considered, by 5.8.3.1."""
    return slenderness**2 * axial_ratio > _SLENDERNESS_FACTOR**2


@clause
def creep_factor(fck_mpa: float, slenderness: float) -> float:
    """Return K_phi, the factor on the curvature for creep, by equation 5.37."""
    return max(1 + (0.35 + fck_mpa / 200 - slenderness / 150) * CREEP_RATIO, 1.0)


@clause
def nominal_curvature_per_m(fyd_mpa: float, d_mm: float, axial_ratio: float, mechanical_ratio: float) -> float:
    """Return 1 / r without creep, by equations 5.34 and 5.36. `mechanical_ratio` is As fyd / (Ac fcd)."""
    reduction = min(max((1 + mechanical_ratio - axial_ratio) / (0.6 + mechanical_ratio), 0.0), 1.0)
    return reduction * fyd_mpa / STEEL_MODULUS_MPA / (0.45 * d_mm / 1e3)


@clause
def span_depth_limit(system: float, fck_mpa: float, steel_ratio: float) -> float:
    """Return the span over d up to which deflections need no calculation, by equation 7.16 with no compression steel.

    Args:
        system: K, the factor for the structural system.
        steel_ratio: The area of the required tension bars over b d.
    """
    reference_ratio = math.sqrt(fck_mpa) / 1000 / steel_ratio  # rho_0 / rho
    excess = max(reference_ratio - 1, 0.0)  # zero where equation 7.16b applies
    return system * (11 + math.sqrt(fck_mpa) * (1.5 * reference_ratio + 3.2 * excess * math.sqrt(excess)))


def crack_control_stress_mpa(bar_mm: float, spacing_mm: float) -> float:
    """Return the steel stress up to which cracks stay within 0.3 mm, by 7.3.3(2).

    It is enough to meet either the bar size of Table 7.2N or the bar spacing of Table 7.3N.
    """
    by_size_mpa = np.interp(bar_mm, (8, 10, 12, 16, 25, 32), (360, 320, 280, 240, 200, 160))
    by_spacing_mpa = np.interp(spacing_mm, (50, 100, 150, 200, 250, 300), (360, 320, 280, 240, 200, 160))
    return float(max(by_size_mpa, by_spacing_mpa))
