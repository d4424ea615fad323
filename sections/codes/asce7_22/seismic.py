"""Clauses of ASCE 7-22 chapter 12."""

from sections.compiled import clause

_NEGLIGIBLE_STABILITY = 0.10


@clause
def height_exponent(period_s: float) -> float:
    """k, 12.8.3."""
    return min(max(0.5 * period_s + 0.75, 1.0), 2.0)


@clause
def stability_coefficient(load_kn: float, elastic_drift_m: float, shear_kn: float, height_m: float) -> float:
    """theta, 12.8.7. A story that has no shear has none."""
    return load_kn * elastic_drift_m / (shear_kn * height_m) if shear_kn > 0 else 0.0


@clause
def p_delta_factor(stability: float) -> float:
    """On forces and drifts, 12.8.7. It stays finite for a story that fails the limit."""
    return 1 / (1 - min(stability, 0.9)) if stability > _NEGLIGIBLE_STABILITY else 1.0
