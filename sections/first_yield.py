"""The cracked elastic section, as it first yields."""

import functools
import math
from typing import NamedTuple

from sections.materials import STEEL_MODULUS_MPA, Materials
from sections.members import Flange, Section


class FirstYield(NamedTuple):
    curvature_per_m: float
    compressed_mm: float


def steel_layers(section: Section, flange: Flange | None, bottom_share: float = 1.0) -> list[tuple[float, float]]:
    """The depth and area of each, the slab's bars included. Fewer bottom bars stand in for a hinge within the span."""
    slab = flange.bars(section.h_mm) if flange else []
    shares = ((layer, bottom_share if 2 * layer.depth_mm > section.h_mm else 1.0) for layer in section.bar_layers())
    return [(layer.depth_mm, share * layer.area_mm2) for layer, share in shares] + slab


@functools.lru_cache(maxsize=4096)
def first_yield(
    section: Section, expected: Materials, axial_kn: float, sagging: bool = True, flange: Flange | None = None
) -> FirstYield:
    """Give its state when its outer bars yield, or its face reaches a strain of 1.8 fc / Ec."""
    layers = [(d_mm if sagging else section.h_mm - d_mm, area_mm2) for d_mm, area_mm2 in steel_layers(section, flange)]
    deepest_mm = max(layers)[0]
    steel_n = STEEL_MODULUS_MPA * sum(area_mm2 for _, area_mm2 in layers)
    steel_nmm = STEEL_MODULUS_MPA * sum(area_mm2 * depth_mm for depth_mm, area_mm2 in layers)
    # A flange is taken to hold all the compression: where it does not, plastic rotations come out a little high.
    concrete_n_mm = expected.concrete_modulus_mpa * (section.b_mm + (flange.overhang_mm if flange and sagging else 0))

    def neutral_axis_mm(linear_n: float, constant_nmm: float) -> float:
        """Axial equilibrium is a quadratic."""
        return (math.sqrt(linear_n**2 + 2 * concrete_n_mm * constant_nmm) - linear_n) / concrete_n_mm

    yield_strain = expected.fy_mpa / STEEL_MODULUS_MPA
    face_strain = 1.8 * expected.fc_mpa / expected.concrete_modulus_mpa
    load_n = 1e3 * axial_kn / yield_strain
    by_steel_mm = neutral_axis_mm(steel_n + load_n, steel_nmm + load_n * deepest_mm)
    by_concrete_mm = neutral_axis_mm(steel_n - 1e3 * axial_kn / face_strain, steel_nmm)
    by_concrete = FirstYield(1e3 * (face_strain / by_concrete_mm), by_concrete_mm)
    return min(FirstYield(1e3 * (yield_strain / (deepest_mm - by_steel_mm)), by_steel_mm), by_concrete)
