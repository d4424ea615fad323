"""Members of the nonlinear models, by ASCE 41-13 chapter 10."""

import functools
import math

from frames.nonlinear.structure import MIN_YIELD_KNM, Hinge
from sections.codes.aci318_08.general import balanced_steel_ratio
from sections.codes.asce41_13 import hinges as asce41
from sections.flexure import as_cross_section, hogging, sagging
from sections.materials import Materials
from sections.members import Beam, Column, Flange, Hoops
from sections.strength import nominal_moment_knm


def _shear_stress(shear_kn: float, b_mm: float, d_mm: float, materials: Materials) -> float:
    return 1e3 * shear_kn / (b_mm * d_mm * math.sqrt(materials.fc_mpa))


@functools.lru_cache(maxsize=4096)
def beam_hinges(
    beam: Beam, flange: Flange | None, expected: Materials, span_m: float, gravity_kn_m: float, conforming: bool
) -> tuple[Hinge, Hinge]:
    """Give the sagging hinge, then the hogging one. `span_m` lies between them."""
    yields_knm = sagging(beam, expected, flange).nominal_knm, hogging(beam, expected, flange).nominal_knm
    shear_kn = sum(yields_knm) / span_m + gravity_kn_m * span_m / 2
    top, bottom = beam.faces
    more_on_top_mm2 = top.area_mm2 + (flange.steel_mm2 if flange else 0.0) - bottom.area_mm2

    def hinge(yield_knm: float, d_mm: float, net_mm2: float) -> Hinge:
        imbalance = net_mm2 / (beam.b_mm * d_mm) / balanced_steel_ratio(expected.fc_mpa, expected.fy_mpa)
        stress = _shear_stress(shear_kn, beam.b_mm, d_mm, expected)
        return Hinge(yield_knm, asce41.beam_hinge(imbalance, stress, conforming))

    return (
        hinge(yields_knm[0], beam.effective_depth_mm(*bottom), -more_on_top_mm2),
        hinge(yields_knm[1], beam.effective_depth_mm(*top), more_on_top_mm2),
    )


@functools.lru_cache(maxsize=4096)
def column_rows(
    column: Column, hoops: Hoops, expected: Materials, plastic_shear_kn: float, shear_mode_ratio: float
) -> asce41.ColumnRows:
    """Give the rows of Table 10-8 that the hoops earn."""
    hoop_ratio = hoops.shear_area_mm2 / (column.b_mm * hoops.end_spacing_mm)
    stress = _shear_stress(plastic_shear_kn, column.b_mm, column.h_mm - column.edge_mm, expected)
    return asce41.column_hinges(shear_mode_ratio, hoop_ratio, stress)


@functools.lru_cache(maxsize=4096)
def column_yield_knm(column: Column, expected: Materials, axial_kn: float) -> float:
    return max(nominal_moment_knm(as_cross_section(column, expected), axial_kn), MIN_YIELD_KNM)
