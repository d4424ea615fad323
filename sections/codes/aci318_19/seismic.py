"""Clauses of ACI 318-19 (SI) chapter 18."""

import math

from sections.codes.aci318_08.seismic import joint_area_mm2
from sections.codes.aci318_19.general import GRADE_420_MPA
from sections.compiled import clause

HEAVY_AXIAL_RATIO, HEAVY_FC_MPA = 0.3, 70.0  # above either, 18.7.5.2(f) and Table 18.7.5.4(c) apply
HEAVY_LEG_SPACING_MM = 200.0
CONFINING_SHARE = 0.75  # of a column's face, which each transverse beam must cover, by 15.2.8
MAX_CONFINING_FY_MPA = 690.0  # Table 20.2.2.4(a)
MAX_SPECIAL_SHEAR_FY_MPA = 550.0
INTERMEDIATE_BEAM_AMPLIFIER, INTERMEDIATE_COLUMN_AMPLIFIER = 2.0, 3.0  # on E: 18.4.2.3, and Omega_0 of 18.4.3.1


def bar_spacing_mm(bar_mm: float, fy_mpa: float) -> float:
    """Return the maximum hoop spacing that keeps the bars of a special frame from buckling: 18.6.4.4 and 18.7.5.3."""
    return min((5 if fy_mpa > GRADE_420_MPA else 6) * bar_mm, 150.0)


def max_beam_steel_ratio(fy_mpa: float) -> float:
    """Return the maximum As / (b d) of a face of a special frame's beam, by 18.6.3.1."""
    return 0.02 if fy_mpa > GRADE_420_MPA else 0.025


def joint_depth_diameters(fy_mpa: float) -> float:
    """Return a joint's minimum depth, in diameters of the beam bars that pass through it, by 18.8.2.3."""
    return 26.0 if fy_mpa > GRADE_420_MPA else 20.0


@clause
def is_heavily_loaded(axial_kn: float, gross_mm2: float, fc_mpa: float) -> bool:
    """Return whether 18.7.5.2(f) applies to a column: Pu is above 0.3 Ag fc, or the concrete is of high strength."""
    return 1e3 * axial_kn > HEAVY_AXIAL_RATIO * gross_mm2 * fc_mpa or fc_mpa > HEAVY_FC_MPA


def axial_confinement_ratio(axial_kn: float, core_mm2: float, held_bars: int, fc_mpa: float, fyt_mpa: float) -> float:
    """Return the minimum Ash / (s bc) of a heavily loaded column, by Table 18.7.5.4(c).

    Args:
        core_mm2: Ach, to the outside of the hoop.
        held_bars: nl, the number of bars around the perimeter that a hoop's corner or a crosstie holds.
    """
    concrete_factor, bars_factor = max(fc_mpa / 175 + 0.6, 1.0), held_bars / (held_bars - 2)
    return 0.2 * concrete_factor * bars_factor * 1e3 * axial_kn / (fyt_mpa * core_mm2)


def intermediate_column_spacing_mm(least_side_mm: float, bar_mm: float, fy_mpa: float) -> float:
    """Return the maximum hoop spacing within lo in an intermediate frame's column, by 18.4.3.3."""
    by_grade_mm = min(6 * bar_mm, 150.0) if fy_mpa > GRADE_420_MPA else min(8 * bar_mm, 200.0)
    return min(by_grade_mm, least_side_mm / 2)


def tie_spacing_mm(least_side_mm: float, bar_mm: float, tie_mm: float) -> float:
    """Return the maximum spacing of a column's ordinary ties, by 25.7.2.1."""
    return min(16 * bar_mm, 48 * tie_mm, least_side_mm)


@clause
def joint_strength_kn(
    fc_mpa: float, column_b_mm: float, column_h_mm: float, beam_b_mm: float, offset_mm: float, continuous: int
) -> float:
    """Return Vn of a joint, by Table 18.8.4.3.

    Args:
        offset_mm: The distance from the beam's axis to the column's.
        continuous: How many of the column and the beam continue through the joint: 0, 1 or 2. Add 1 if transverse
            beams confine it, which raises its strength by one step.
    """
    factor = (0.66, 1.0, 1.25, 1.66)[continuous]
    return factor * math.sqrt(fc_mpa) * joint_area_mm2(column_b_mm, column_h_mm, beam_b_mm, offset_mm) / 1e3
