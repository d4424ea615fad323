"""Bending strength of beams and columns, and the simplified P-M diagram."""

import functools
from typing import NamedTuple

import numpy as np

from sections.codes.aci318_08 import general as aci318
from sections.compiled import clause
from sections.materials import CRUSHING_STRAIN, STEEL_MODULUS_MPA, Materials
from sections.members import Beam, Column, Flange, Section
from sections.strength import (
    CrossSection,
    cross_section,
    neutral_axis_mm,
    nominal_forces,
    nominal_moment_knm,
    squash_load_kn,
    tension_strain,
)

POLYGON_POINTS = 7
CURVE_POINTS = 33


class Bending(NamedTuple):
    nominal_knm: float
    tension_strain: float


class Interaction(NamedTuple):
    """The simplified P-M diagram: rows of (P in kN, M in kN m), in order of P."""

    nominal: np.ndarray
    factored: np.ndarray
    axial_cap_kn: float


def _bars(section: Section) -> list[tuple[float, float]]:
    return [(layer.depth_mm, layer.area_mm2) for layer in section.bar_layers()]


@functools.lru_cache(maxsize=8192)
def as_cross_section(section: Section, materials: Materials) -> CrossSection:
    return cross_section([(section.b_mm, section.h_mm)], _bars(section), materials)


def _bending(section: CrossSection) -> Bending:
    depth_mm = neutral_axis_mm(section, 0.0)
    return Bending(nominal_forces(section, depth_mm)[1], tension_strain(section, depth_mm))


def sagging_section(beam: Beam, materials: Materials, flange: Flange | None) -> CrossSection:
    """A flange takes compression. Its bars do not count."""
    strips_mm = [(beam.b_mm, beam.h_mm)]
    if flange is not None:
        thickness_mm = min(flange.thickness_mm, beam.h_mm)
        strips_mm = [(beam.b_mm + flange.overhang_mm, thickness_mm), (beam.b_mm, beam.h_mm - thickness_mm)]
    return cross_section(strips_mm, _bars(beam), materials)


def hogging_section(beam: Beam, materials: Materials, flange: Flange | None) -> CrossSection:
    """Upside down. With a flange, its bars count."""
    slab_bars = [(beam.h_mm - depth_mm, area_mm2) for depth_mm, area_mm2 in flange.bars(beam.h_mm)] if flange else []
    return cross_section([(beam.b_mm, beam.h_mm)], _bars(beam.flipped()) + slab_bars, materials)


@functools.lru_cache(maxsize=2**16)
def sagging(beam: Beam, materials: Materials, flange: Flange | None = None) -> Bending:
    return _bending(sagging_section(beam, materials, flange))


def hogging(beam: Beam, materials: Materials, flange: Flange | None = None) -> Bending:
    if flange is None or not flange.steel_mm2:
        return sagging(beam.flipped(), materials)  # which is cached
    return _bending(hogging_section(beam, materials, flange))


def interaction(
    column: Column, materials: Materials, controlled_strain: float = aci318.TENSION_CONTROLLED_STRAIN
) -> Interaction:
    """`controlled_strain` is the one from which the section is tension-controlled."""
    section = as_cross_section(column, materials)
    yield_strain = materials.fy_mpa / STEEL_MODULUS_MPA
    depths_mm = [neutral_axis_mm(section, 0.0)] + [
        section.bar_depths_mm.max() * CRUSHING_STRAIN / (CRUSHING_STRAIN + strain)
        for strain in (controlled_strain, yield_strain, yield_strain / 2, 0.0)
    ]
    squash_kn = squash_load_kn(section)
    nominal = np.array(
        [(-materials.fy_mpa * column.steel_mm2 / 1e3, 0.0)]
        + [nominal_forces(section, depth_mm) for depth_mm in depths_mm]
        + [(squash_kn, 0.0)]
    )
    strains = np.inf, *(tension_strain(section, depth_mm) for depth_mm in depths_mm), 0.0
    phi = [aci318.strength_reduction_factor(strain, section.fy_mpa, controlled_strain) for strain in strains]
    factored = nominal * np.array(phi)[:, None]
    cap_kn = aci318.AXIAL_CAP_SHARE * squash_kn
    return Interaction(nominal[nominal[:, 0].argsort()], factored[factored[:, 0].argsort()], cap_kn)


def interaction_curve(column: Column, materials: Materials) -> np.ndarray:
    """The exact nominal diagram: rows of (P in kN, M in kN m), at even steps of P and at its peak."""
    section = as_cross_section(column, materials)
    axial_kn = np.linspace(-materials.fy_mpa * column.steel_mm2 / 1e3, squash_load_kn(section), CURVE_POINTS)
    balanced_mm = section.bar_depths_mm.max() / (1 + materials.fy_mpa / STEEL_MODULUS_MPA / CRUSHING_STRAIN)
    balanced_kn = nominal_forces(section, balanced_mm)[0]
    axial_kn[1 + np.abs(axial_kn[1:-1] - balanced_kn).argmin()] = balanced_kn  # a chord would cut this corner
    moments_knm = [0.0, *(nominal_moment_knm(section, load_kn) for load_kn in axial_kn[1:-1]), 0.0]
    return np.column_stack([axial_kn, moments_knm])


@clause
def interaction_ratio(polygon: np.ndarray, axial_cap_kn: float, axial_kn: float, moment_knm: float) -> float:
    """|OB| / |OA|, where B is the demand and A is where the ray OB leaves the polygon. The moment is not negative."""
    ratio = max(axial_kn / axial_cap_kn, 0.0)
    side = polygon[0, 0] * moment_knm - polygon[0, 1] * axial_kn
    for corner in range(1, len(polygon)):
        last_side, side = side, polygon[corner, 0] * moment_knm - polygon[corner, 1] * axial_kn
        if last_side * side <= 0:  # the ray's line crosses this edge
            edge = polygon[corner - 1, 0] * polygon[corner, 1] - polygon[corner - 1, 1] * polygon[corner, 0]
            ratio = max(ratio, (last_side - side) / edge)
    return ratio


@clause
def moment_at(diagram: np.ndarray, axial_kn: float) -> float:
    """The moment of a P-M diagram at an axial force; zero outside it."""
    if axial_kn > diagram[0, 0]:
        for point in range(1, len(diagram)):
            if axial_kn <= diagram[point, 0]:
                share = (axial_kn - diagram[point - 1, 0]) / (diagram[point, 0] - diagram[point - 1, 0])
                return diagram[point - 1, 1] + share * (diagram[point, 1] - diagram[point - 1, 1])
    return 0.0


@clause
def largest_moment_between(diagram: np.ndarray, least_kn: float, most_kn: float) -> float:
    moment_knm = max(moment_at(diagram, least_kn), moment_at(diagram, most_kn))
    for point in range(len(diagram)):
        if diagram[point, 0] > most_kn:
            break
        if diagram[point, 0] > least_kn:
            moment_knm = max(moment_knm, diagram[point, 1])
    return moment_knm
