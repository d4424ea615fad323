"""The whole wall section by strain compatibility (ACI 318-11 21.9.5), and the checks that follow from it."""

import math
from typing import NamedTuple

import numpy as np

from sections.codes.aci318_08.general import AXIAL_CAP_SHARE, strength_reduction_factor
from sections.compiled import compiled
from sections.strength import (
    LayeredSection,
    layered_section,
    neutral_axis_mm,
    nominal_forces,
    squash_load_kn,
    tension_strain,
)
from sections.walls.detailing import web_bars
from sections.walls.rules import (
    BOUNDARY_STRESS_SHARE,
    boundary_length_mm,
    core_mm,
    edge_stress_mpa,
    wall_terms,
    web_ratios,
)
from sections.walls.wall import Wall, WallDesign

SECTION_CHECKS = {
    "axial": "axial load on the whole section",
    "moment": "moment on the P-M diagram",
    "length": "boundary length for the true neutral axis",
    "sliding": "shear friction at the base",
    "anchorage": "hooks of the horizontal bars fit in the confined core",
}
_SLIDING_PHI = 0.75  # 9.3.2.3
_WEB_STRIPS = 20
_SWEEP_POINTS = 160
_DEPTH, _PHI_PN = 0, 3  # columns of the diagram


class SectionStrength(NamedTuple):
    """The strength of the whole section, under the wall's axial load."""

    squash_kn: float
    """P0, the nominal strength in pure compression."""
    design_moment_knm: float
    """phi Mn, at the point of the diagram where phi Pn equals the axial load."""
    neutral_axis_mm: float
    """The depth of the neutral axis at which Pn equals the axial load."""
    ratios: dict[str, float]
    """Demand over capacity, for each of SECTION_CHECKS."""


def wall_cross_section(wall: Wall, design: WallDesign) -> LayeredSection:
    """Build the barbell section, with each row of boundary bars, and the web's vertical steel lumped in strips."""
    tw_mm, tf_mm, bf_mm = map(float, design[:3])
    web_mm, spacing_mm = wall.overall_mm(bf_mm) - 2 * bf_mm, wall.bar_spacings_mm(design)[0]
    near_bars = []
    for row in range(design.nb + 1):
        bars_in_row = design.nt + 1 if row in (0, design.nb) else 2
        near_bars.append((wall.bar_edge_mm + row * spacing_mm, bars_in_row * wall.bar_area_mm2))
    far_bars = [(web_mm + 2 * bf_mm - depth_mm, area_mm2) for depth_mm, area_mm2 in near_bars]
    _, vertical_ratio = web_ratios(wall_terms(wall), tw_mm, bf_mm)
    strip_mm = web_mm / _WEB_STRIPS
    web_steel = [(bf_mm + (strip + 0.5) * strip_mm, vertical_ratio * tw_mm * strip_mm) for strip in range(_WEB_STRIPS)]
    rectangles = [(tf_mm, bf_mm), (tw_mm, web_mm), (tf_mm, bf_mm)]
    return layered_section(rectangles, near_bars + web_steel + far_bars, wall.materials)


@compiled
def _diagram_point(section: LayeredSection, depth_mm: float) -> tuple[float, float, float, float]:
    """Return Pn, Mn, phi Pn and phi Mn for this depth of the neutral axis."""
    axial_kn, moment_knm = nominal_forces(section, depth_mm)
    phi = strength_reduction_factor(tension_strain(section, depth_mm), section.fy_mpa)
    return axial_kn, moment_knm, phi * axial_kn, phi * moment_knm


@compiled
def wall_diagram(section: LayeredSection) -> np.ndarray:
    """Return the P-M diagram from pure tension to pure compression, as rows of c, Pn, Mn, phi Pn and phi Mn."""
    rows = np.empty((_SWEEP_POINTS, 5))
    for point in range(_SWEEP_POINTS):
        share = (point + 0.01) / _SWEEP_POINTS
        rows[point, 0] = 0.4 * section.strip_ends_mm[-1] * share / (1 - share)
        rows[point, 1], rows[point, 2], rows[point, 3], rows[point, 4] = _diagram_point(section, rows[point, 0])
    return rows


@compiled
def design_moment_knm(section: LayeredSection, axial_kn: float) -> float:
    """Return the least phi Mn at which phi Pn equals the load, or 0 if the load is beyond the diagram.

    There can be three such points: while the neutral axis crosses a thin web, phi falls faster than Pn rises.
    """
    rows, least_knm = wall_diagram(section), np.inf
    for point in range(1, len(rows)):
        starts_below = rows[point - 1, _PHI_PN] < axial_kn
        if starts_below == (rows[point, _PHI_PN] < axial_kn):
            continue
        shallow_mm, deep_mm = rows[point - 1, _DEPTH], rows[point, _DEPTH]
        for _ in range(30):  # bisection
            middle_mm = (shallow_mm + deep_mm) / 2
            if (_diagram_point(section, middle_mm)[2] < axial_kn) == starts_below:
                shallow_mm = middle_mm
            else:
                deep_mm = middle_mm
        least_knm = min(least_knm, _diagram_point(section, deep_mm)[3])
    return least_knm if least_knm < np.inf else 0.0


def sliding_strength_kn(wall: Wall, section: LayeredSection) -> float:
    """Return phi Vn of a roughened construction joint, by ACI 318-11 11.6.4.1 with mu = 1.

    The axial load is left out, since Pu need not be permanent. Web crushing (g3) is stricter than 11.6.5.
    """
    return _SLIDING_PHI * section.bar_areas_mm2.sum() * wall.materials.fy_mpa / 1e3


def hook_length_mm(bar_mm: float, fc_mpa: float, fy_mpa: float) -> float:
    """Return the development length of a standard hook, by ACI 318-11 12.5.1 and 12.5.2, with no reduction."""
    return max(0.24 * fy_mpa * bar_mm / min(math.sqrt(fc_mpa), 8.3), 8 * bar_mm, 150)


def _anchorage_ratio(wall: Wall, design: WallDesign) -> float:
    """Return the hook length of the horizontal bars over the length of the confined core, by ACI 318-11 21.9.6.4(e)."""
    hook_mm = hook_length_mm(web_bars(wall, design)[0].bar_mm, wall.materials.fc_mpa, wall.materials.fy_mpa)
    return hook_mm / core_mm(wall_terms(wall), float(design.bf_mm))


def section_strength(wall: Wall, design: WallDesign) -> SectionStrength:
    """Compute the strength of the whole section, and the ratio of each of SECTION_CHECKS."""
    section, axial_kn = wall_cross_section(wall, design), float(wall.axial_kn)
    squash_kn, moment_knm = squash_load_kn(section), design_moment_knm(section, axial_kn)
    depth_mm = neutral_axis_mm(section, axial_kn)
    stress_mpa = edge_stress_mpa(wall_terms(wall), *map(float, design[:3]))
    needs_boundary = stress_mpa > BOUNDARY_STRESS_SHARE * wall.materials.fc_mpa
    ratios = {
        "axial": axial_kn / (AXIAL_CAP_SHARE * squash_kn),
        "moment": wall.moment_knm / moment_knm if moment_knm > 0 else math.inf,
        "length": boundary_length_mm(depth_mm, section.strip_ends_mm[-1]) / design.bf_mm if needs_boundary else 0.0,
        "sliding": wall.shear_kn / sliding_strength_kn(wall, section) if wall.follows_aci else 0.0,
        "anchorage": _anchorage_ratio(wall, design) if wall.follows_aci and needs_boundary else 0.0,
    }
    return SectionStrength(squash_kn, moment_knm, depth_mm, ratios)
