"""Bending with axial force, EN 1992-1-1 6.1, with the parabola and rectangle of 3.1.7 and steel that does not harden.

Depths run from the compression face, and moments are about mid-depth. Bars displace no concrete.
"""

import functools

import numpy as np

from sections.compiled import compiled
from sections.flexure import CURVE_POINTS, as_cross_section, hogging_section, sagging_section
from sections.materials import STEEL_MODULUS_MPA, Materials
from sections.members import Beam, Column, Flange
from sections.strength import LayeredSection

PEAK_STRAIN, ULTIMATE_STRAIN = 0.002, 0.0035


@compiled
def _forces(section: LayeredSection, neutral_axis_mm: float) -> tuple[float, float]:
    """Return N in kN and M in kN m at failure, for this depth of the neutral axis.

    Once the whole section is in compression, the strain diagram pivots about the point that is at the peak strain.
    """
    depth_mm = section.strip_ends_mm[-1]
    plateau_mm = (1 - PEAK_STRAIN / ULTIMATE_STRAIN) * min(neutral_axis_mm, depth_mm)  # the depth at full stress
    parabola_mm = neutral_axis_mm - plateau_mm
    axial_n = moment_nmm = start_mm = 0.0
    for strip in range(len(section.strip_ends_mm)):
        end_mm = min(section.strip_ends_mm[strip], neutral_axis_mm)
        split_mm = min(max(plateau_mm, start_mm), end_mm)
        for top_mm, bottom_mm in ((start_mm, split_mm), (split_mm, end_mm)):
            for fraction, weight in ((0.0, 1 / 6), (0.5, 4 / 6), (1.0, 1 / 6)):  # Simpson's rule is exact here
                z_mm = top_mm + fraction * (bottom_mm - top_mm)
                stress_mpa = section.fc_mpa * (1 - (max(z_mm - plateau_mm, 0.0) / parabola_mm) ** 2)
                force_n = weight * stress_mpa * section.strip_widths_mm[strip] * (bottom_mm - top_mm)
                axial_n, moment_nmm = axial_n + force_n, moment_nmm + force_n * (depth_mm / 2 - z_mm)
        start_mm = end_mm
    for layer in range(len(section.bar_depths_mm)):
        z_mm = section.bar_depths_mm[layer]
        stress_mpa = STEEL_MODULUS_MPA * PEAK_STRAIN * (neutral_axis_mm - z_mm) / parabola_mm
        force_n = section.bar_areas_mm2[layer] * min(max(stress_mpa, -section.fy_mpa), section.fy_mpa)
        axial_n, moment_nmm = axial_n + force_n, moment_nmm + force_n * (depth_mm / 2 - z_mm)
    return axial_n / 1e3, moment_nmm / 1e6


@compiled
def resistance_knm(section: LayeredSection, axial_kn: float) -> float:
    """Return the moment of resistance at this axial force, which is positive in compression.

    The bisection is on x / (x + h), whose range from 0 to 1 covers every depth x of the neutral axis.
    """
    low, high, moment_knm = 0.0, 1.0, 0.0
    for _ in range(40):
        middle = (low + high) / 2
        force_kn, moment_knm = _forces(section, section.strip_ends_mm[-1] * middle / (1 - middle))
        low, high = (middle, high) if force_kn < axial_kn else (low, middle)
    return moment_knm


@functools.lru_cache(maxsize=2**16)
def beam_resistances_knm(beam: Beam, materials: Materials, flange: Flange | None = None) -> tuple[float, float]:
    """Return the sagging and hogging resistances. A flange's concrete counts in sagging, and its bars in hogging."""
    sagging_knm = resistance_knm(sagging_section(beam, materials, flange), 0.0)
    hogging_knm = resistance_knm(hogging_section(beam, materials, flange), 0.0)
    return sagging_knm, hogging_knm


@compiled
def _curve(section: LayeredSection) -> np.ndarray:
    steel_mm2, gross_mm2 = section.bar_areas_mm2.sum(), section.strip_widths_mm[0] * section.strip_ends_mm[0]
    squash_n = section.fc_mpa * gross_mm2 + steel_mm2 * min(section.fy_mpa, STEEL_MODULUS_MPA * PEAK_STRAIN)
    curve = np.zeros((CURVE_POINTS, 2))
    curve[:, 0] = np.linspace(-section.fy_mpa * steel_mm2, squash_n, CURVE_POINTS) / 1e3
    balanced_mm = section.bar_depths_mm.max() / (1 + section.fy_mpa / STEEL_MODULUS_MPA / ULTIMATE_STRAIN)
    for exact_kn in (0.0, _forces(section, balanced_mm)[0]):
        nearest_step = 1 + np.abs(curve[1:-1, 0] - exact_kn).argmin()
        curve[nearest_step, 0] = exact_kn
    for point in range(1, CURVE_POINTS - 1):
        curve[point, 1] = resistance_knm(section, curve[point, 0])
    return curve


def interaction_curve(column: Column, materials: Materials) -> np.ndarray:
    """Return rows of (N in kN, M in kN m), at even steps of N and also at N = 0 and at the balanced point."""
    return _curve(as_cross_section(column, materials))
