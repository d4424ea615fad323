"""Shear strength V0 of a column, ASCE 41-13 equation 10-3."""

import math

from sections.compiled import clause


@clause
def concrete_share_kn(fc_mpa: float, gross_mm2: float, shear_span_ratio: float, axial_kn: float) -> float:
    """Return the concrete's part of V0.

    Args:
        shear_span_ratio: M / (V d), which counts between 2 and 4.
        axial_kn: Positive in compression. Tension counts as zero.
    """
    cracking_mpa = 0.5 * math.sqrt(fc_mpa)
    axial_effect = math.sqrt(1 + 1e3 * max(axial_kn, 0.0) / (cracking_mpa * gross_mm2))
    return cracking_mpa / min(4.0, max(2.0, shear_span_ratio)) * axial_effect * 0.8 * gross_mm2 / 1e3


@clause
def hoop_share_kn(legs_mm2: float, fy_mpa: float, d_mm: float, spacing_mm: float) -> float:
    """Return the hoops' part of V0, which is halved above a spacing of d / 2 and zero above d. `legs_mm2` is Av."""
    effectiveness = 1.0 if spacing_mm <= d_mm / 2 else 0.5 if spacing_mm <= d_mm else 0.0
    return effectiveness * legs_mm2 * fy_mpa * d_mm / spacing_mm / 1e3
