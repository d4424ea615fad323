"""Strength of a section by strain compatibility (ACI 318-08 10.2), for beams, columns and walls alike.

Depths run from the compression face, compression is positive, and moments are about mid-depth.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sections.codes.aci318_08.general import stress_block_factor
from sections.compiled import compiled
from sections.materials import CRUSHING_STRAIN, STEEL_MODULUS_MPA, Materials


class LayeredSection(NamedTuple):
    """A section as compiled code takes it for bending about one axis: strips of concrete and layers of bars."""

    strip_ends_mm: np.ndarray  # the depth at which each strip ends
    strip_widths_mm: np.ndarray
    bar_depths_mm: np.ndarray
    bar_areas_mm2: np.ndarray
    fc_mpa: float
    fy_mpa: float


def layered_section(
    strips_mm: Sequence[tuple[float, float]], layers: Sequence[tuple[float, float]], materials: Materials
) -> LayeredSection:
    """Return a section for strength calculations.

    Args:
        strips_mm: The (width, thickness) of each rectangle of concrete, from the compression face down.
        layers: The (depth in mm, area in mm2) of each layer of bars.
    """
    widths_mm, thicknesses_mm = np.array(strips_mm, dtype=float).T.copy()
    depths_mm, areas_mm2 = np.array(layers, dtype=float).T.copy()
    return LayeredSection(
        np.cumsum(thicknesses_mm), widths_mm, depths_mm, areas_mm2, float(materials.fc_mpa), float(materials.fy_mpa)
    )


@compiled
def tension_strain(section: LayeredSection, neutral_axis_mm: float) -> float:
    """Return the strain in the deepest layer of bars at nominal strength, positive in tension."""
    return CRUSHING_STRAIN * (section.bar_depths_mm.max() / neutral_axis_mm - 1)


@compiled
def nominal_forces(section: LayeredSection, neutral_axis_mm: float) -> tuple[float, float]:
    """Return Pn in kN and Mn in kN m for this neutral-axis depth, with the compression face at the crushing strain."""
    middle_mm = section.strip_ends_mm[-1] / 2
    block_mm = stress_block_factor(section.fc_mpa) * neutral_axis_mm
    block_mpa = 0.85 * section.fc_mpa
    axial_n = moment_nmm = start_mm = 0.0
    for strip in range(len(section.strip_ends_mm)):
        end_mm = min(section.strip_ends_mm[strip], block_mm)
        force_n = block_mpa * section.strip_widths_mm[strip] * (end_mm - start_mm)
        axial_n += force_n
        moment_nmm += force_n * (middle_mm - (start_mm + end_mm) / 2)
        start_mm = end_mm
    for layer in range(len(section.bar_depths_mm)):
        depth_mm = section.bar_depths_mm[layer]
        stress_mpa = STEEL_MODULUS_MPA * CRUSHING_STRAIN * (1 - depth_mm / neutral_axis_mm)
        stress_mpa = min(section.fy_mpa, max(-section.fy_mpa, stress_mpa))
        if depth_mm < block_mm:
            stress_mpa -= block_mpa  # the bars displace concrete
        axial_n += stress_mpa * section.bar_areas_mm2[layer]
        moment_nmm += stress_mpa * section.bar_areas_mm2[layer] * (middle_mm - depth_mm)
    return axial_n / 1e3, moment_nmm / 1e6


@compiled
def neutral_axis_mm(section: LayeredSection, axial_kn: float) -> float:
    """Return the neutral-axis depth at which Pn equals the axial force, found by bisection."""
    shallow_mm, deep_mm = 0.0, 20 * section.strip_ends_mm[-1]
    for _ in range(44):
        middle_mm = (shallow_mm + deep_mm) / 2
        if nominal_forces(section, middle_mm)[0] < axial_kn:
            shallow_mm = middle_mm
        else:
            deep_mm = middle_mm
    return (shallow_mm + deep_mm) / 2


@compiled
def nominal_moment_knm(section: LayeredSection, axial_kn: float) -> float:
    """Return Mn at this axial force."""
    return nominal_forces(section, neutral_axis_mm(section, axial_kn))[1]


def squash_load_kn(section: LayeredSection) -> float:
    """Return P0, the nominal strength in pure compression, by ACI 318-08 10.3.6."""
    gross_mm2 = float(np.diff(section.strip_ends_mm, prepend=0.0) @ section.strip_widths_mm)
    steel_mm2 = float(section.bar_areas_mm2.sum())
    return (0.85 * section.fc_mpa * (gross_mm2 - steel_mm2) + section.fy_mpa * steel_mm2) / 1e3
