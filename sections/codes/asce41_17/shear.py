"""Shear strength V0 of a column, ASCE 41-17 equation 10-3. The concrete's share is that of ASCE 41-13."""

from sections.compiled import clause

DUCTILE_SHARE = 0.7  # the factor k on V0, at a displacement ductility of 6 or more


@clause
def hoop_share_kn(legs_mm2: float, fy_mpa: float, d_mm: float, spacing_mm: float) -> float:
    """Return the hoops' part of V0, which falls to zero between spacings of 0.75 d and d. `legs_mm2` is Av."""
    effectiveness = min(max(4 * (1 - spacing_mm / d_mm), 0.0), 1.0)
    return effectiveness * legs_mm2 * fy_mpa * d_mm / spacing_mm / 1e3
