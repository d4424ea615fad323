"""Bending strength of beams and columns by ACI 318, and the reading of P-M diagrams.

A P-M diagram is an array with rows of (P in kN, M in kN m), in order of P. Compression is positive.
"""

import functools
from typing import NamedTuple

import numpy as np

from sections.codes.aci318_08 import general as aci318
from sections.compiled import clause
from sections.cross_section import CrossSection, Strip
from sections.materials import CRUSHING_STRAIN, STEEL_MODULUS_MPA, Materials
from sections.members import Beam, Column, Flange, Section
from sections.strength import (
    LayeredSection,
    layered_section,
    neutral_axis_mm,
    nominal_forces,
    nominal_moment_knm,
    squash_load_kn,
    tension_strain,
)

POLYGON_POINTS = 7  # the rows of the diagrams of `interaction`
CURVE_POINTS = 33  # the rows of the diagram of `interaction_curve`


class Bending(NamedTuple):
    """The strength of a section with no axial force."""

    nominal_knm: float
    tension_strain: float
    """The strain in the outer tension bars at that moment, which sets phi."""


class Interaction(NamedTuple):
    """A column's P-M diagrams."""

    nominal: np.ndarray
    factored: np.ndarray
    """The design strengths."""
    axial_cap_kn: float
    """The greatest design axial strength."""


def _steel_layers(cross_section: CrossSection) -> list[tuple[float, float]]:
    return [(layer.depth_mm, layer.area_mm2) for layer in cross_section.layers]


@functools.lru_cache(maxsize=8192)
def as_cross_section(section: Section, materials: Materials) -> LayeredSection:
    """Return a beam or column in the form that strength calculations take, with its top face in compression."""
    cross_section = section.cross_section()
    return layered_section(cross_section.strips, _steel_layers(cross_section), materials)


def sagging_section(beam: Beam, materials: Materials, flange: Flange | None) -> LayeredSection:
    """Return a beam with its top in compression. A flange's concrete counts, and its bars do not."""
    web = beam.cross_section()
    strips = web.strips
    if flange is not None:
        thickness_mm = min(flange.thickness_mm, beam.h_mm)
        strips = Strip(beam.b_mm + flange.overhang_mm, thickness_mm), Strip(beam.b_mm, beam.h_mm - thickness_mm)
    return layered_section(strips, _steel_layers(web), materials)


def hogging_section(beam: Beam, materials: Materials, flange: Flange | None) -> LayeredSection:
    """Return a beam upside down, with its bottom in compression. A flange's bars count, and its concrete does not."""
    web = beam.flipped().cross_section()
    slab_bars = [(beam.h_mm - depth_mm, area_mm2) for depth_mm, area_mm2 in flange.bars(beam.h_mm)] if flange else []
    return layered_section(web.strips, _steel_layers(web) + slab_bars, materials)


def _bending(section: LayeredSection) -> Bending:
    depth_mm = neutral_axis_mm(section, 0.0)
    _, moment_knm = nominal_forces(section, depth_mm)
    return Bending(moment_knm, tension_strain(section, depth_mm))


@functools.lru_cache(maxsize=2**16)
def sagging(beam: Beam, materials: Materials, flange: Flange | None = None) -> Bending:
    """Return a beam's nominal strength with its bottom bars in tension."""
    return _bending(sagging_section(beam, materials, flange))


def hogging(beam: Beam, materials: Materials, flange: Flange | None = None) -> Bending:
    """Return a beam's nominal strength with its top bars, and any of the slab, in tension."""
    if flange is None or not flange.steel_mm2:
        return sagging(beam.flipped(), materials)  # which is cached
    return _bending(hogging_section(beam, materials, flange))


def interaction(
    column: Column, materials: Materials, controlled_strain: float = aci318.TENSION_CONTROLLED_STRAIN
) -> Interaction:
    """Return a column's simplified P-M diagrams, as polygons of seven points.

    The points are pure tension, pure bending, pure compression, and four strains in the outer tension bars:
    `controlled_strain`, at which the section becomes tension-controlled, yield, half of yield, and zero.
    """
    section = as_cross_section(column, materials)
    yield_strain = materials.fy_mpa / STEEL_MODULUS_MPA
    neutral_axes_mm = [neutral_axis_mm(section, 0.0)] + [
        section.bar_depths_mm.max() * CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)
        for strain in (controlled_strain, yield_strain, yield_strain / 2, 0.0)
    ]
    tension_kn, squash_kn = -materials.fy_mpa * column.steel_mm2 / 1e3, squash_load_kn(section)
    between = [nominal_forces(section, depth_mm) for depth_mm in neutral_axes_mm]
    nominal = np.array([(tension_kn, 0.0), *between, (squash_kn, 0.0)])
    strains = np.inf, *(tension_strain(section, depth_mm) for depth_mm in neutral_axes_mm), 0.0
    phi = [aci318.strength_reduction_factor(strain, section.fy_mpa, controlled_strain) for strain in strains]
    factored = nominal * np.array(phi)[:, None]
    cap_kn = aci318.AXIAL_CAP_SHARE * squash_kn
    return Interaction(nominal[nominal[:, 0].argsort()], factored[factored[:, 0].argsort()], cap_kn)


def interaction_curve(column: Column, materials: Materials) -> np.ndarray:
    """Return a column's nominal P-M diagram, computed at even steps of P and at the balanced point."""
    section = as_cross_section(column, materials)
    axial_kn = np.linspace(-materials.fy_mpa * column.steel_mm2 / 1e3, squash_load_kn(section), CURVE_POINTS)
    balanced_mm = section.bar_depths_mm.max() / (1 + materials.fy_mpa / STEEL_MODULUS_MPA / CRUSHING_STRAIN)
    balanced_kn, _ = nominal_forces(section, balanced_mm)
    nearest_step = 1 + np.abs(axial_kn[1:-1] - balanced_kn).argmin()
    axial_kn[nearest_step] = balanced_kn  # otherwise a chord would cut off the peak
    moments_knm = [0.0, *(nominal_moment_knm(section, load_kn) for load_kn in axial_kn[1:-1]), 0.0]
    return np.column_stack([axial_kn, moments_knm])


@clause
def interaction_ratio(polygon: np.ndarray, axial_cap_kn: float, axial_kn: float, moment_knm: float) -> float:
    """Return the demand (P, M) divided by the strength at the same eccentricity. M must not be negative.

    The strength lies where the line from the origin through the demand leaves the P-M diagram, or reaches the cap on P.
    """
    ratio = max(axial_kn / axial_cap_kn, 0.0)
    # The sign of a cross product tells on which side of that line a corner lies.
    side = polygon[0, 0] * moment_knm - polygon[0, 1] * axial_kn
    for corner in range(1, len(polygon)):
        previous_side, side = side, polygon[corner, 0] * moment_knm - polygon[corner, 1] * axial_kn
        if previous_side * side <= 0:  # the line crosses this edge
            edge_product = polygon[corner - 1, 0] * polygon[corner, 1] - polygon[corner - 1, 1] * polygon[corner, 0]
            ratio = max(ratio, (previous_side - side) / edge_product)
    return ratio


@clause
def moment_at(diagram: np.ndarray, axial_kn: float) -> float:
    """Return the moment of a P-M diagram at an axial force, in kN m. It is zero outside the diagram."""
    if axial_kn > diagram[0, 0]:
        for point in range(1, len(diagram)):
            if axial_kn <= diagram[point, 0]:
                share = (axial_kn - diagram[point - 1, 0]) / (diagram[point, 0] - diagram[point - 1, 0])
                return diagram[point - 1, 1] + share * (diagram[point, 1] - diagram[point - 1, 1])
    return 0.0


@clause
def largest_moment_between(diagram: np.ndarray, least_kn: float, most_kn: float) -> float:
    """Return the largest moment of a P-M diagram over a range of axial force, in kN m."""
    moment_knm = max(moment_at(diagram, least_kn), moment_at(diagram, most_kn))
    for point in range(len(diagram)):
        if diagram[point, 0] > most_kn:
            break
        if diagram[point, 0] > least_kn:
            moment_knm = max(moment_knm, diagram[point, 1])
    return moment_knm
