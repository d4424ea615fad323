"""EN 1992-1-1: shear, slenderness, deflection and the spacing of hoops."""

import math

import numpy as np

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

LEVER_SHARE = 0.9  # z / d, 6.2.3(1)
MAX_COTANGENT = 2.5
MAX_STEEL_RATIO = 0.04  # 9.2.1.1(3) and 9.5.2(3)
MIN_COLUMN_STEEL_SHARE = 0.1  # of NEd, 9.5.2(2)
CREEP_RATIO = (1 / 0.7 - 1) / 0.2  # the phi_ef behind A = 0.7 in 5.8.3.1
MIN_FLEXIBILITY = 0.1  # of a column's end, 5.8.3.2(3)
_SLENDERNESS_FACTOR = 20 * 0.7 * 1.1 * 0.7  # 20 A B C; C is that of an unbraced member


def concrete_shear_kn(fck_mpa: float, b_mm: float, d_mm: float, steel_ratio: float, axial_mpa: float = 0.0) -> float:
    """VRd,c, 6.2.2(1), with the recommended factors."""
    size = min(1 + math.sqrt(200 / d_mm), 2.0)
    stress_mpa = max(
        0.12 * size * (100 * min(steel_ratio, 0.02) * fck_mpa) ** (1 / 3), 0.035 * size**1.5 * math.sqrt(fck_mpa)
    )
    return (stress_mpa + 0.15 * min(axial_mpa, 0.2 * fck_mpa / 1.5)) * b_mm * d_mm / 1e3


def strut_kn(fck_mpa: float, fcd_mpa: float, b_mm: float, d_mm: float) -> float:
    """Give b z nu fcd, which is VRd,max times (cot + tan): 6.2.3(3)."""
    return b_mm * LEVER_SHARE * d_mm * 0.6 * (1 - fck_mpa / 250) * fcd_mpa / 1e3


def hoop_pull_kn_mm(legs_mm2: float, fywd_mpa: float, d_mm: float) -> float:
    """Give Asw z fywd, which is VRd,s times s over cot: 6.2.3(3)."""
    return legs_mm2 * LEVER_SHARE * d_mm * fywd_mpa / 1e3


@clause
def best_cotangent(strut_kn: float, hoops_kn: float) -> float:
    """Give that at which struts and hoops fail together, within its range. `hoops_kn` is VRd,s at 45 degrees."""
    return min(math.sqrt(max(strut_kn / hoops_kn - 1, 1.0)), MAX_COTANGENT)


@clause
def shear_strength_kn(strut_kn: float, hoops_kn: float) -> float:
    cotangent = best_cotangent(strut_kn, hoops_kn)
    return min(hoops_kn * cotangent, strut_kn / (cotangent + 1 / cotangent))


@clause
def shear_spacing_mm(strut_kn: float, pull_kn_mm: float, shear_kn: float) -> float:
    """Give the widest spacing that carries this shear, with the flattest struts that do."""
    shear_kn = max(shear_kn, 1e-6)
    half = max(strut_kn / (2 * shear_kn), 1.0)
    return pull_kn_mm * min(half + math.sqrt(half**2 - 1), MAX_COTANGENT) / shear_kn


def beam_spacing_mm(b_mm: float, d_mm: float, legs_mm2: float, bar_mm: float, fck_mpa: float, fyk_mpa: float) -> float:
    """9.2.2(5) and (6), and 9.2.1.2(3), since bars in compression count in the strength."""
    return min(legs_mm2 * fyk_mpa / (0.08 * math.sqrt(fck_mpa) * b_mm), 0.75 * d_mm, 15 * bar_mm)


def beam_leg_spacing_mm(d_mm: float) -> float:
    """9.2.2(8)."""
    return min(0.75 * d_mm, 600.0)


def column_spacing_mm(least_side_mm: float, bar_mm: float) -> float:
    """9.5.3(3)."""
    return min(20 * bar_mm, least_side_mm, 400.0)


def clear_spacing_mm(bar_mm: float) -> float:
    """8.2(2), for aggregate of 20 mm."""
    return max(bar_mm, 25.0)


def min_hoop_mm(bar_mm: float) -> float:
    """9.5.3(1)."""
    return max(6.0, bar_mm / 4)


def flange_overhang_mm(clear_spacing_mm: float, span_mm: float) -> float:
    """On one side, 5.3.2.1, with 0.7 of the span between the points of no moment."""
    return min(0.2 * clear_spacing_mm / 2 + 0.07 * span_mm, 0.14 * span_mm, clear_spacing_mm / 2)


def tilt(height_m: float, columns: int) -> float:
    """5.2(5)."""
    return min(max(2 / math.sqrt(height_m), 2 / 3), 1.0) * math.sqrt(0.5 + 0.5 / columns) / 200


@clause
def min_eccentricity_m(h_mm: float) -> float:
    """6.1(4)."""
    return max(h_mm / 30, 20.0) / 1e3


@clause
def unbraced_length_factor(k1: float, k2: float) -> float:
    """Equation 5.16, from the flexibilities of the ends."""
    return max(math.sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2)))


@clause
def is_slender(slenderness: float, axial_ratio: float) -> bool:
    """5.8.3.1."""
    return slenderness**2 * axial_ratio > _SLENDERNESS_FACTOR**2


@clause
def creep_factor(fck_mpa: float, slenderness: float) -> float:
    """K_phi, equation 5.37."""
    return max(1 + (0.35 + fck_mpa / 200 - slenderness / 150) * CREEP_RATIO, 1.0)


@clause
def nominal_curvature_per_m(fyd_mpa: float, d_mm: float, axial_ratio: float, mechanical_ratio: float) -> float:
    """Equations 5.34 and 5.36, without creep."""
    reduction = min(max((1 + mechanical_ratio - axial_ratio) / (0.6 + mechanical_ratio), 0.0), 1.0)
    return reduction * fyd_mpa / STEEL_MODULUS_MPA / (0.45 * d_mm / 1e3)


@clause
def span_depth_limit(system: float, fck_mpa: float, steel_ratio: float) -> float:
    """Equation 7.16, with no bars needed in compression. `system` is K."""
    reference = math.sqrt(fck_mpa) / 1000 / steel_ratio
    light = max(reference - 1, 0.0)
    return system * (11 + math.sqrt(fck_mpa) * (1.5 * reference + 3.2 * light * math.sqrt(light)))


def crack_control_stress_mpa(bar_mm: float, spacing_mm: float) -> float:
    """Return the steel stress up to which cracks stay within 0.3 mm, by 7.3.3(2).

    It is enough to meet either the bar size of Table 7.2N or the bar spacing of Table 7.3N.
    """
    by_size_mpa = np.interp(bar_mm, (8, 10, 12, 16, 25, 32), (360, 320, 280, 240, 200, 160))
    by_spacing_mpa = np.interp(spacing_mm, (50, 100, 150, 200, 250, 300), (360, 320, 280, 240, 200, 160))
    return float(max(by_size_mpa, by_spacing_mpa))
