"""The deformation and shear capacities of primary members, by EN 1998-3 Annex A.

Material strengths are mean values, and rotations are in radians. `span_mm` is the shear span Lv, `span_depths` is
Lv / h, `axial_ratio` is the compression over the concrete's area times fc, and `ductility` is the plastic part of the
displacement ductility. The pushover's workers import this module, so it does not load numba.
"""

import math

SIGNIFICANT_DAMAGE_SHARE = 0.75  # of the ultimate rotation, A.3.2.3
ROTATION_SAFETY, SHEAR_SAFETY = 1.5, 1.15  # gamma_el
MAX_PLASTIC_DUCTILITY = 5.0


def yield_rotation(
    curvature_per_m: float, span_mm: float, shift_mm: float, h_mm: float, bar_mm: float, fc_mpa: float, fy_mpa: float
) -> float:
    """Return the chord rotation at yield theta_y, by equation A.10.

    Args:
        curvature_per_m: The curvature at yield.
        shift_mm: av z, which is the lever arm if shear cracks form before flexural yield, and zero otherwise.
        bar_mm: The diameter of the tension bars.
    """
    bending_mm, slip_mm = (span_mm + shift_mm) / 3, bar_mm * fy_mpa / (8 * math.sqrt(fc_mpa))
    return curvature_per_m / 1e3 * (bending_mm + slip_mm) + 0.0014 * (1 + 1.5 * h_mm / span_mm)


def ultimate_rotation(
    tension_index: float, compression_index: float, fc_mpa: float, span_depths: float, confinement: float
) -> float:
    """Return the ultimate chord rotation theta_um with no axial force, by equation A.1.

    Args:
        tension_index: omega, the mechanical steel ratio of the tension and web bars.
        compression_index: omega', that of the compression bars.
        confinement: alpha rho_sx fyw / fc.
    """
    balance = max(0.01, compression_index) / max(0.01, tension_index)
    return 0.016 * (balance * fc_mpa) ** 0.225 * min(span_depths, 9.0) ** 0.35 * 25**confinement / ROTATION_SAFETY


def axial_factor(axial_ratio: float) -> float:
    """Return the factor of equation A.1 for the axial force. Tension counts as zero."""
    return 0.3 ** max(axial_ratio, 0.0)


def web_shear_kn(web_mm2: float, steel_mm2: float, fc_mpa: float) -> float:
    """Return the concrete's part of equation A.12, before its factor for the shear span.

    Args:
        web_mm2: b d.
        steel_mm2: The area of all the longitudinal bars.
    """
    return 0.16 * max(0.5, 100 * steel_mm2 / web_mm2) * math.sqrt(fc_mpa) * web_mm2 / 1e3


def cyclic_shear_kn(arch_kn: float, web_kn: float, span_depths: float, hoops_kn: float, ductility: float) -> float:
    """Return the shear strength VR under cyclic load, by equation A.12.

    Args:
        arch_kn: The axial force's part, (h - x) N / (2 Lv).
        web_kn: The result of `web_shear_kn`.
        hoops_kn: The hoops' part, Asw z fyw / s.
    """
    cyclic_factor = 1 - 0.05 * min(ductility, MAX_PLASTIC_DUCTILITY)
    return (arch_kn + cyclic_factor * (web_kn * (1 - 0.16 * min(span_depths, 5.0)) + hoops_kn)) / SHEAR_SAFETY


def web_crushing_mpa(
    fc_mpa: float, axial_ratio: float, steel_ratio: float, span_depths: float, ductility: float
) -> float:
    """Return VR,max / (b z), at which the web of a column with Lv / h <= 2 crushes, by equation A.16.

    `steel_ratio` is that of all the longitudinal bars.
    """
    cyclic_factor = 1 - 0.02 * min(ductility, MAX_PLASTIC_DUCTILITY)
    diagonal_angle = math.atan(1 / (2 * span_depths))
    strength_mpa = 4 / 7 * (1 + 1.35 * axial_ratio) * (1 + 45 * steel_ratio) * math.sqrt(min(40.0, fc_mpa))
    return cyclic_factor * strength_mpa * math.sin(2 * diagonal_angle) / SHEAR_SAFETY
