"""Clauses of ASCE 7-22 chapter 12."""

from sections.compiled import clause

_NEGLIGIBLE_STABILITY = 0.10


@clause
def height_exponent(period_s: float) -> float:
    """Return the exponent k of the vertical distribution of lateral forces, by 12.8.3."""
    return min(max(0.5 * period_s + 0.75, 1.0), 2.0)


@clause
def stability_coefficient(load_kn: float, elastic_drift_m: float, shear_kn: float, height_m: float) -> float:
    """Return a story's stability coefficient theta, by 12.8.7. It is zero for a story with no shear.

    Args:
        load_kn: Px, the total vertical load at and above the story.
        elastic_drift_m: The story's drift under `shear_kn`, before it is amplified by Cd.
    """
    return load_kn * elastic_drift_m / (shear_kn * height_m) if shear_kn > 0 else 0.0


@clause
def p_delta_factor(stability: float) -> float:
    """Return the factor on forces and drifts for this theta, by 12.8.7. It stays finite for a story that fails."""
    return 1 / (1 - min(stability, 0.9)) if stability > _NEGLIGIBLE_STABILITY else 1.0
