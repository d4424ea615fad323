"""The parameters of an Ibarra-Medina-Krawinkler hinge, as fitted to 255 column tests. Rotations are in radians.

`axial_ratio` is P / (Ag fc), and `hoop_ratio` is Ash / (s b).
"""

import math

CAPPING_STRENGTH = 1.13
"""Mc / My, the peak moment over the yield moment."""


def stiffness_share(axial_ratio: float, shear_span_ratio: float) -> float:
    """Return the secant stiffness at 40% of yield over Ec Ig. `shear_span_ratio` is the shear span over the depth."""
    return min(max(0.77 * (0.1 + axial_ratio) ** 0.8 * shear_span_ratio**0.43, 0.35), 0.8)


def buckling_coefficient(spacing_mm: float, bar_mm: float, fy_mpa: float) -> float:
    """Return s_n, the slenderness of a main bar between hoops `spacing_mm` apart."""
    return spacing_mm / bar_mm * math.sqrt(fy_mpa / 100)


def capping_rotation(
    axial_ratio: float, hoop_ratio: float, fc_mpa: float, buckling: float, steel_ratio: float
) -> float:
    """Return the plastic rotation at the peak moment, including bar slip.

    Args:
        buckling: The result of `buckling_coefficient`.
        steel_ratio: The area of all the longitudinal bars over b d.
    """
    confinement = 0.16**axial_ratio * (0.02 + 40 * hoop_ratio) ** 0.43
    return 0.12 * 1.55 * confinement * 0.54 ** (0.01 * fc_mpa) * 0.66 ** (0.1 * buckling) * 2.27 ** (10 * steel_ratio)


def unequal_faces_factor(compression_index: float, tension_index: float) -> float:
    """Return the factor on the capping rotation for unequal faces. Each index is that face's rho fy / fc."""
    return (max(0.01, compression_index) / max(0.01, tension_index)) ** 0.225


def post_capping_rotation(axial_ratio: float, hoop_ratio: float) -> float:
    """Return the rotation from the peak moment to zero strength."""
    return min(0.76 * 0.031**axial_ratio * (0.02 + 40 * hoop_ratio) ** 1.02, 0.10)


def energy_factor(axial_ratio: float) -> float:
    """Return the energy that a hinge can dissipate, divided by My times its capping rotation."""
    return 30 * 0.3**axial_ratio
