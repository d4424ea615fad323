"""Clauses of ACI 318-19 (SI) outside chapter 18."""

import math

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

MAX_ROOT_FC_MPA = 8.3  # 22.5.3.1
GRADE_420_MPA = 420.0  # stronger bars take the values of Grade 550


def controlled_strain(fy_mpa: float) -> float:
    """Return the strain from which a section is tension-controlled, by Table 21.2.2. Beams must reach it, 9.3.3.1."""
    return fy_mpa / STEEL_MODULUS_MPA + 0.003


def flange_span_share(edge: bool) -> float:
    """Return the maximum total overhang over the clear span, by Table 6.3.2.1. An `edge` beam has one overhang."""
    return 1 / 12 if edge else 2 / 8


def flange_overhang_mm(thickness_mm: float, b_mm: float, clear_span_mm: float, spacing_mm: float, edge: bool) -> float:
    """Return the effective width of a slab beyond a beam's web, both sides together, by Table 6.3.2.1.

    Args:
        thickness_mm: The slab's thickness.
        spacing_mm: The distance between the centers of adjacent webs.
        edge: Whether the slab is on one side only.
    """
    by_slab_mm = min(6 * thickness_mm, (spacing_mm - b_mm) / 2) if edge else min(16 * thickness_mm, spacing_mm - b_mm)
    return max(0.0, min(by_slab_mm, flange_span_share(edge) * clear_span_mm))


def min_beam_depth_mm(span_mm: float, continuous_ends: int, fy_mpa: float) -> float:
    """Return the depth from which deflections need no calculation, by Table 9.3.1.1, for 0 to 2 continuous ends."""
    return span_mm / (16, 18.5, 21)[continuous_ends] * (0.4 + fy_mpa / 700)


@clause
def concrete_shear_kn(fc_mpa: float, web_mm2: float, axial_stress_mpa: float) -> float:
    """Return Vc of a member with at least Av,min, by Table 22.5.5.1(a).

    Args:
        web_mm2: b d.
        axial_stress_mpa: Nu / Ag, positive in compression.
    """
    return _limited_concrete_shear_kn(0.17, fc_mpa, web_mm2, axial_stress_mpa)


def unhooped_shear_kn(fc_mpa: float, b_mm: float, d_mm: float, steel_ratio: float, axial_stress_mpa: float) -> float:
    """Return Vc of a member with less than Av,min, by Table 22.5.5.1(c).

    Args:
        steel_ratio: rho_w, the area of the tension bars over b d.
        axial_stress_mpa: Nu / Ag, positive in compression.
    """
    factor = 0.66 * size_effect(d_mm) * steel_ratio ** (1 / 3)
    return _limited_concrete_shear_kn(factor, float(fc_mpa), float(b_mm * d_mm), float(axial_stress_mpa))


@clause
def _limited_concrete_shear_kn(factor: float, fc_mpa: float, web_mm2: float, axial_stress_mpa: float) -> float:
    """Return (factor sqrt(fc) + Nu / 6 Ag) b d, within the limits of 22.5.5.1."""
    root_fc_mpa = min(math.sqrt(fc_mpa), MAX_ROOT_FC_MPA)
    stress_mpa = factor * root_fc_mpa + min(axial_stress_mpa / 6, 0.05 * fc_mpa)
    return min(max(stress_mpa, 0.0), 0.42 * root_fc_mpa) * web_mm2 / 1e3


@clause
def max_leg_spacing_mm(d_mm: float, has_high_shear: bool) -> float:
    """Return the widest spacing of hoop legs across a beam, by Table 9.7.6.2.2. Vs is high above 0.33 sqrt(fc) b d."""
    return min(d_mm, 600.0) / (2 if has_high_shear else 1)


def size_effect(d_mm: float) -> float:
    """Return the size effect factor lambda_s, by 22.5.5.1.3."""
    return min(1.0, math.sqrt(2 / (1 + d_mm / 250)))


@clause
def min_column_moment_knm(axial_kn: float, h_mm: float) -> float:
    """Return M2,min, the minimum design moment of a slender column, by 6.6.4.5.4."""
    return axial_kn * (15 + 0.03 * h_mm) / 1e3


@clause
def moment_gradient_factor(start_knm: float, end_knm: float) -> float:
    """Return Cm, by 6.6.4.5.3. Both end moments are counterclockwise, so equal signs mean double curvature."""
    return 0.6 - 0.4 * start_knm * end_knm / max(start_knm**2, end_knm**2)


@clause
def non_sway_magnifier(gradient_factor: float, axial_kn: float, buckling_kn: float) -> float:
    """Return the moment magnifier delta, by 6.6.4.5.2, from Cm, Pu and Pc.

    A column that buckles gets 100 or more, so that its ratios fail but stay finite.
    """
    load_ratio = axial_kn / (0.75 * buckling_kn)
    return max(1.0, gradient_factor / (1 - load_ratio)) if load_ratio < 0.99 else 100 * load_ratio / 0.99
