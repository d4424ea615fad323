"""Clauses of ACI 318-08 (SI) outside chapter 21."""

import math

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

BEAM_CRACKED_INERTIA = 0.35  # 10.10.4.1
COLUMN_CRACKED_INERTIA = 0.70
MAX_SWAY_MAGNIFIER = 1.4  # 10.10.2.1
MIN_BEAM_STRAIN = 0.004  # 10.3.5
MIN_COLUMN_STEEL_RATIO, MAX_COLUMN_STEEL_RATIO = 0.01, 0.08  # 10.9.1
MAX_SHEAR_FY_MPA = 420.0  # 11.4.2
SHEAR_PHI = 0.75  # 9.3.2.3
TENSION_PHI, COMPRESSION_PHI = 0.9, 0.65  # 9.3.2
TENSION_CONTROLLED_STRAIN = 0.005  # 10.3.4
AXIAL_CAP_SHARE = 0.8 * COMPRESSION_PHI  # of P0, 10.3.6.2


@clause
def stress_block_factor(fc_mpa: float) -> float:
    """Return beta1, the depth of the stress block over that of the neutral axis, by 10.2.7.3."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (fc_mpa - 28) / 7))


@clause
def strength_reduction_factor(
    tension_strain: float, fy_mpa: float, controlled_strain: float = TENSION_CONTROLLED_STRAIN
) -> float:
    """Return phi of a tied section in bending and axial load, by 9.3.2.

    Args:
        tension_strain: The net strain in the outer tension bars, positive in tension.
        controlled_strain: The strain from which a section is tension-controlled.
    """
    yield_strain = fy_mpa / STEEL_MODULUS_MPA
    share = (tension_strain - yield_strain) / (controlled_strain - yield_strain)
    return COMPRESSION_PHI + (TENSION_PHI - COMPRESSION_PHI) * min(1.0, max(0.0, share))


def flange_overhang_mm(thickness_mm: float, b_mm: float, span_mm: float, spacing_mm: float, edge: bool) -> float:
    """Return the effective width of a slab beyond a beam's web, both sides together, by 8.12.2 and 8.12.3.

    Args:
        thickness_mm: The slab's thickness.
        spacing_mm: The distance between the centers of adjacent webs.
        edge: Whether the slab is on one side only.
    """
    gap_mm = spacing_mm - b_mm
    if edge:
        return max(0.0, min(6 * thickness_mm, gap_mm / 2, span_mm / 12))
    return max(0.0, min(16 * thickness_mm, gap_mm, span_mm / 4 - b_mm))


def minimum_beam_steel_ratio(fc_mpa: float, fy_mpa: float) -> float:
    """Return the minimum As / (b d) of a beam, by 10.5.1."""
    return max(0.25 * math.sqrt(fc_mpa), 1.4) / fy_mpa


def max_bar_spacing_mm(fy_mpa: float, clear_cover_mm: float) -> float:
    """Return the widest spacing of the bars nearest a beam's tension face, by 10.6.4 with fs = 2/3 fy."""
    stress_ratio = 280 / (2 / 3 * fy_mpa)
    return min(380 * stress_ratio - 2.5 * clear_cover_mm, 300 * stress_ratio)


def min_tie_mm(bar_mm: float) -> float:
    """Return the minimum tie diameter, by 7.10.5.1: No. 10 around bars up to No. 32, and No. 13 around larger ones."""
    return 9.5 if bar_mm <= 32.3 else 12.7


def balanced_steel_ratio(fc_mpa: float, fy_mpa: float) -> float:
    """Return rho_b, at which the bars yield just as the concrete crushes, by equation B-1 of B.8.4.2."""
    return 0.85 * stress_block_factor(float(fc_mpa)) * fc_mpa / fy_mpa * 600 / (600 + fy_mpa)


@clause
def sway_length_factor(mean_restraint: float) -> float:
    """Return the effective length factor k of a sway column, by Furlong's fit to the alignment chart of R10.10.1.

    `mean_restraint` is the mean psi of its two ends. psi is the sum of EI / L of a joint's columns over that of its
    beams.
    """
    return (1 - 0.05 * mean_restraint if mean_restraint < 2 else 0.9) * math.sqrt(1 + mean_restraint)


@clause
def pinned_length_factor(restraint: float) -> float:
    """Return k of a sway column hinged at one end, by ACI 318-05 R10.12.1. `restraint` is psi at the other end."""
    return 2.0 + 0.3 * restraint


@clause
def is_slender(effective_length_m: float, depth_m: float) -> bool:
    """Return whether a sway column's slenderness must be considered, by 10.10.1(a), with r = 0.3 h from 10.10.1.2."""
    return effective_length_m / (0.3 * depth_m) >= 22


@clause
def buckling_load_kn(gross_stiffness_knm2: float, effective_length_m: float) -> float:
    """Return Pc, by equations 10-13 and 10-15 with no sustained lateral load. The gross stiffness is Ec Ig."""
    return math.pi**2 * 0.4 * gross_stiffness_knm2 / effective_length_m**2


@clause
def sway_magnifier(story_axial_kn: float, story_buckling_kn: float) -> float:
    """Return the moment magnifier delta_s, by equation 10-21, from the sums of Pu and of Pc over a story.

    An unstable story gets 100 or more, so that its ratios fail but stay finite.
    """
    load_ratio = story_axial_kn / (0.75 * story_buckling_kn)
    return max(1.0, 1 / (1 - load_ratio)) if load_ratio < 0.99 else 100 * load_ratio / 0.99


@clause
def concrete_shear_kn(fc_mpa: float, web_mm2: float, axial_stress_mpa: float) -> float:
    """Return Vc, by equation 11-4 in compression and 11-8 in tension, with the limit on sqrt(fc) of 11.1.2.

    Args:
        web_mm2: b d.
        axial_stress_mpa: Nu / Ag, positive in compression.
    """
    axial_effect = 1 + axial_stress_mpa / 14 if axial_stress_mpa >= 0 else max(0.0, 1 + 0.29 * axial_stress_mpa)
    return 0.17 * axial_effect * min(math.sqrt(fc_mpa), 8.3) * web_mm2 / 1e3


@clause
def steel_shear_kn(legs_mm2: float, fy_mpa: float, d_mm: float, spacing_mm: float) -> float:
    """Return Vs, by equation 11-15. `legs_mm2` is Av, the area of the legs of one set of hoops."""
    return legs_mm2 * fy_mpa * d_mm / (1e3 * spacing_mm)


@clause
def max_steel_shear_kn(fc_mpa: float, web_mm2: float) -> float:
    """Return the largest Vs that may be counted, by 11.4.7.9. `web_mm2` is b d."""
    return 0.66 * math.sqrt(fc_mpa) * web_mm2 / 1e3


@clause
def min_shear_steel_mpa(fc_mpa: float) -> float:
    """Return the minimum Av fyt / (b s), by 11.4.6.3."""
    return max(0.062 * math.sqrt(fc_mpa), 0.35)


@clause
def spacing_limit_mm(
    needed_kn: float, legs_mm2: float, b_mm: float, d_mm: float, fc_mpa: float, fy_mpa: float
) -> float:
    """Return the maximum hoop spacing, by 11.4.5 and the minimum shear steel of 11.4.6.3.

    Args:
        needed_kn: The required Vs. A high value halves the spacing; `strength_spacing_mm` provides the strength itself.
        legs_mm2: Av, the area of the legs of one set of hoops.
        fy_mpa: The yield strength of the hoops.
    """
    spacing_mm = min(d_mm / 2, 600.0)
    if needed_kn > max_steel_shear_kn(fc_mpa, b_mm * d_mm) / 2:
        spacing_mm /= 2
    return min(spacing_mm, legs_mm2 * fy_mpa / (min_shear_steel_mpa(fc_mpa) * b_mm))


@clause
def strength_spacing_mm(needed_kn: float, legs_mm2: float, d_mm: float, fy_mpa: float) -> float:
    """Return the widest spacing at which hoops with Av = `legs_mm2` provide Vs = `needed_kn`, by 11.4.7.2."""
    return legs_mm2 * fy_mpa * d_mm / (1e3 * needed_kn) if needed_kn > 0 else math.inf
