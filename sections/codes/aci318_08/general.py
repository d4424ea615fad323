"""Clauses of ACI 318-08 (SI) outside chapter 21."""

import math

from sections.compiled import clause
from sections.materials import STEEL_MODULUS_MPA

BEAM_CRACKED_INERTIA = 0.35  # 10.10.4.1
COLUMN_CRACKED_INERTIA = 0.70
MAX_SWAY_MAGNIFIER = 1.4  # 10.10.2.1
MIN_BEAM_STRAIN = 0.004  # 10.3.5
COLUMN_STEEL_RATIOS = (0.01, 0.08)  # 10.9.1
MAX_SHEAR_FY_MPA = 420.0  # 11.4.2
SHEAR_PHI = 0.75  # 9.3.2.3
TENSION_PHI, COMPRESSION_PHI = 0.9, 0.65  # 9.3.2
TENSION_CONTROLLED_STRAIN = 0.005  # 10.3.4
AXIAL_CAP_SHARE = 0.8 * COMPRESSION_PHI  # of P0, 10.3.6.2


@clause
def stress_block_factor(fc_mpa: float) -> float:
    """beta1, 10.2.7.3."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (fc_mpa - 28) / 7))


@clause
def strength_reduction_factor(
    tension_strain: float, fy_mpa: float, controlled_strain: float = TENSION_CONTROLLED_STRAIN
) -> float:
    """phi of a tied section, 9.3.2."""
    yield_strain = fy_mpa / STEEL_MODULUS_MPA
    share = (tension_strain - yield_strain) / (controlled_strain - yield_strain)
    return COMPRESSION_PHI + 0.25 * min(1.0, max(0.0, share))


def flange_overhang_mm(thickness_mm: float, b_mm: float, span_mm: float, spacing_mm: float, edge: bool) -> float:
    """Both sides together, 8.12.2; or with the slab on one side, 8.12.3. Webs are `spacing_mm` apart."""
    gap_mm = spacing_mm - b_mm
    limits_mm = (
        (6 * thickness_mm, gap_mm / 2, span_mm / 12) if edge else (16 * thickness_mm, gap_mm, span_mm / 4 - b_mm)
    )
    return max(0.0, min(limits_mm))


def minimum_beam_steel_ratio(fc_mpa: float, fy_mpa: float) -> float:
    """10.5.1."""
    return max(0.25 * math.sqrt(fc_mpa), 1.4) / fy_mpa


def max_bar_spacing_mm(fy_mpa: float, clear_cover_mm: float) -> float:
    """Return the widest spacing of the bars nearest a beam's tension face, by 10.6.4 with fs = 2/3 fy."""
    stress_ratio = 280 / (2 / 3 * fy_mpa)
    return min(380 * stress_ratio - 2.5 * clear_cover_mm, 300 * stress_ratio)


def min_tie_mm(bar_mm: float) -> float:
    """7.10.5.1: No. 10 around bars up to No. 32, and No. 13 around larger ones."""
    return 9.5 if bar_mm <= 32.3 else 12.7


def balanced_steel_ratio(fc_mpa: float, fy_mpa: float) -> float:
    """B.8.4.2, equation B-1."""
    return 0.85 * stress_block_factor(float(fc_mpa)) * fc_mpa / fy_mpa * 600 / (600 + fy_mpa)


@clause
def sway_length_factor(mean_restraint: float) -> float:
    """k of a sway column from the mean psi of its ends: Furlong's fit to the alignment chart of R10.10.1."""
    return (1 - 0.05 * mean_restraint if mean_restraint < 2 else 0.9) * math.sqrt(1 + mean_restraint)


@clause
def pinned_length_factor(restraint: float) -> float:
    """k of a sway column that is hinged at one end, from psi at the other: ACI 318-05 R10.12.1."""
    return 2.0 + 0.3 * restraint


@clause
def is_slender(effective_length_m: float, depth_m: float) -> bool:
    """10.10.1(a), with r = 0.3 h from 10.10.1.2."""
    return effective_length_m / (0.3 * depth_m) >= 22


@clause
def buckling_load_kn(gross_stiffness_knm2: float, effective_length_m: float) -> float:
    """Equations 10-13 and 10-15, with no sustained lateral load."""
    return math.pi**2 * 0.4 * gross_stiffness_knm2 / effective_length_m**2


@clause
def sway_magnifier(story_axial_kn: float, story_buckling_kn: float) -> float:
    """delta_s, equation 10-21. An unstable story gets 100 or more, so that its ratios stay finite."""
    load = story_axial_kn / (0.75 * story_buckling_kn)
    return max(1.0, 1 / (1 - load)) if load < 0.99 else 100 * load / 0.99


@clause
def concrete_shear_kn(fc_mpa: float, web_mm2: float, axial_stress_mpa: float) -> float:
    """Vc: equation 11-4 in compression (positive) and 11-8 in tension, with the cap of 11.1.2. The web is b d."""
    axial_effect = 1 + axial_stress_mpa / 14 if axial_stress_mpa >= 0 else max(0.0, 1 + 0.29 * axial_stress_mpa)
    return 0.17 * axial_effect * min(math.sqrt(fc_mpa), 8.3) * web_mm2 / 1e3


@clause
def steel_shear_kn(legs_mm2: float, fy_mpa: float, d_mm: float, spacing_mm: float) -> float:
    """Vs, equation 11-15."""
    return legs_mm2 * fy_mpa * d_mm / (1e3 * spacing_mm)


@clause
def max_steel_shear_kn(fc_mpa: float, web_mm2: float) -> float:
    """11.4.7.9."""
    return 0.66 * math.sqrt(fc_mpa) * web_mm2 / 1e3


@clause
def spacing_limit_mm(
    needed_kn: float, legs_mm2: float, b_mm: float, d_mm: float, fc_mpa: float, fy_mpa: float
) -> float:
    """The widest spacing of hoops that must carry this Vs, by 11.4.5 and the least area of 11.4.6.3."""
    spacing_mm = min(d_mm / 2, 600.0)
    if needed_kn > max_steel_shear_kn(fc_mpa, b_mm * d_mm) / 2:
        spacing_mm /= 2
    return min(spacing_mm, legs_mm2 * fy_mpa / (max(0.062 * math.sqrt(fc_mpa), 0.35) * b_mm))


@clause
def strength_spacing_mm(needed_kn: float, legs_mm2: float, d_mm: float, fy_mpa: float) -> float:
    """The widest spacing that carries Vs, 11.4.7.2."""
    return legs_mm2 * fy_mpa * d_mm / (1e3 * needed_kn) if needed_kn > 0 else math.inf
