"""Clauses of ACI 318-08 (SI) chapter 21 for special moment frames."""

import math

from sections.compiled import clause

MAX_BEAM_STEEL_RATIO = 0.025  # 21.5.2.1
MAX_COLUMN_STEEL_RATIO = 0.06  # 21.6.3.1
MAX_LEG_SPACING_MM = 350.0  # 21.6.4.2
MAX_BEAM_AXIAL_RATIO = 0.1  # Pu / (Ag fc), above which a member is not a beam, 21.5.1.1
MAX_HOOKED_BAR_MM, MIN_HOOK_MM = 36.0, 150.0  # 21.7.5.1
COLUMN_LAP_CLEARANCE = 0.25  # of the clear height, at each end: 21.6.3.2
MIN_FC_MPA = 21.0  # 21.1.4.2
MAX_FY_MPA = 420.0  # 21.1.5.2
MIN_SPAN_DEPTHS = 4  # clear span over d, 21.5.1.2
MIN_SAGGING_SHARE, MIN_HOGGING_SHARE = 0.5, 0.25  # of the strength in the opposite direction, 21.5.2.2
ROOF_EXEMPT_AXIAL_RATIO = 0.1  # Pu / (Ag fc), below which a roof joint needs no strong column, 21.6.1
JOINT_DEPTH_DIAMETERS = 20  # the minimum depth over db of the bars that pass through, 21.7.2.3
JOINT_PHI = 0.85  # 9.3.4(c)
CONFINING_SHARE = 0.75  # of a joint's face that a beam must cover, 21.7.4.1


def min_beam_width_mm(h_mm: float) -> float:
    """Return the minimum width of a beam of this depth, by 21.5.1.3."""
    return min(0.3 * h_mm, 250.0)


def beam_hoop_spacing_mm(d_mm: float, bar_mm: float, hoop_mm: float) -> float:
    """Return the maximum hoop spacing in a beam's hinge zone, by 21.5.3.2. `bar_mm` is the thinnest main bar."""
    return min(d_mm / 4, 8 * bar_mm, 24 * hoop_mm, 300.0)


@clause
def beam_hinge_zone_m(h_m: float, end_moments_knm: float, clear_span_m: float, gravity_kn_m: float) -> float:
    """Return the length from a column's face over which a beam needs hoops, by 21.5.3.1.

    It extends 2 h past the sagging hinge. That hinge is at the face, or at the point of zero shear if the span has one.

    Args:
        end_moments_knm: The sum of the sagging strength at one end and the hogging strength at the other.
        gravity_kn_m: The factored gravity load.
    """
    if gravity_kn_m * clear_span_m**2 <= 2 * end_moments_knm:
        return 2 * h_m
    return 2 * h_m + clear_span_m - math.sqrt(2 * end_moments_knm / gravity_kn_m)


@clause
def capacity_shear_kn(end_moments_knm: float, clear_length_m: float, gravity_kn_m: float) -> float:
    """Return the design shear Ve, by 21.5.4.1 and 21.6.5.1. `end_moments_knm` is the sum of Mpr at the two ends."""
    return end_moments_knm / clear_length_m + gravity_kn_m * clear_length_m / 2


@clause
def concrete_shear_counts(seismic_shear_kn: float, design_shear_kn: float, axial_mpa: float, fc_mpa: float) -> bool:
    """Return whether Vc may be counted in a hinge zone, by 21.5.4.2 and 21.6.5.2.

    Args:
        seismic_shear_kn: The part of the design shear that the earthquake causes.
        axial_mpa: Pu / Ag, positive in compression.
    """
    return seismic_shear_kn < design_shear_kn / 2 or axial_mpa >= fc_mpa / 20


def min_column_side_mm(longer_side_mm: float) -> float:
    """Return the minimum length of a column's shorter side, by 21.6.1.1 and 21.6.1.2."""
    return max(300.0, 0.4 * longer_side_mm)


@clause
def confined_length_mm(h_mm: float, clear_height_mm: float) -> float:
    """Return lo, the length at each end of a column that hoops must confine, by 21.6.4.1."""
    return max(h_mm, clear_height_mm / 6, 450.0)


def column_hoop_spacing_mm(least_side_mm: float, bar_mm: float, leg_spacing_mm: float) -> float:
    """Return the maximum hoop spacing within lo, by 21.6.4.3. `leg_spacing_mm` is hx."""
    so_mm = min(150.0, max(100.0, 100 + (350 - leg_spacing_mm) / 3))
    return min(least_side_mm / 4, 6 * bar_mm, so_mm)


def legs_to_hold_bars(bars: int, pitch_mm: float, bar_mm: float) -> int:
    """Return the fewest hoop legs for a row of bars `pitch_mm` apart, by 7.10.5.3 and 21.6.4.2.

    Every other bar is held. Every bar is, if a free one would be too far from a held one, or the legs too far apart.
    """
    may_skip_bars = pitch_mm - bar_mm <= 150 and 2 * pitch_mm <= MAX_LEG_SPACING_MM
    return bars // 2 + 1 if may_skip_bars else bars


def confinement_ratio(gross_mm2: float, core_mm2: float, fc_mpa: float, fy_mpa: float) -> float:
    """Return the minimum Ash / (s bc), by equations 21-4 and 21-5. The core is measured to the outside of the hoop."""
    return max(0.3 * (gross_mm2 / core_mm2 - 1), 0.09) * fc_mpa / fy_mpa


def column_middle_spacing_mm(bar_mm: float) -> float:
    """Return the maximum hoop spacing beyond lo, by 21.6.4.5."""
    return min(6 * bar_mm, 150.0)


@clause
def joint_area_mm2(column_b_mm: float, column_h_mm: float, beam_b_mm: float, offset_mm: float) -> float:
    """Return Aj, by 21.7.4.1, for a beam whose axis is `offset_mm` from the column's.

    The joint is no wider than twice the distance from the beam's axis to the nearer side of the column.
    """
    return column_h_mm * min(column_b_mm - 2 * offset_mm, beam_b_mm + column_h_mm)


@clause
def joint_strength_kn(
    fc_mpa: float, column_b_mm: float, column_h_mm: float, beam_b_mm: float, offset_mm: float, between: bool
) -> float:
    """Return a joint's design shear strength phi Vn, by 21.7.4.1. Transverse beams get no credit.

    Args:
        offset_mm: The distance from the beam's axis to the column's.
        between: Whether the joint lies between two beams that are both deep enough to confine it.
    """
    confined = between and beam_b_mm >= CONFINING_SHARE * column_b_mm
    area_mm2 = joint_area_mm2(column_b_mm, column_h_mm, beam_b_mm, offset_mm)
    return JOINT_PHI * (1.2 if confined else 1.0) * math.sqrt(fc_mpa) * area_mm2 / 1e3


def hook_diameters(fc_mpa: float, fy_mpa: float) -> float:
    """Return ldh / db of a hooked bar that ends in a joint, by 21.7.5.1. ldh is also at least `MIN_HOOK_MM`."""
    return max(fy_mpa / (5.4 * math.sqrt(fc_mpa)), 8.0)
