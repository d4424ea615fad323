"""The curvature at which a cracked elastic section first yields."""

import functools
import math
from typing import NamedTuple

from sections.materials import STEEL_MODULUS_MPA, Materials
from sections.members import Flange, Section


class FirstYield(NamedTuple):
    """The state of a section at first yield."""

    curvature_per_m: float
    compressed_mm: float
    """The depth of the compression zone."""


def steel_layers(section: Section, flange: Flange | None, bottom_share: float = 1.0) -> list[tuple[float, float]]:
    """Return (depth in mm, area in mm2) for each layer of bars, the slab's included.

    `bottom_share` scales the bars below mid-depth. A share below 1 represents a beam whose sagging hinge forms within
    the span, before its end reaches its full strength.
    """
    layers = []
    for layer in section.bar_layers():
        share = bottom_share if 2 * layer.depth_mm > section.h_mm else 1.0
        layers.append((layer.depth_mm, share * layer.area_mm2))
    return layers + flange.bars(section.h_mm) if flange else layers


@functools.lru_cache(maxsize=4096)
def _steel_properties(section: Section, sagging: bool, flange: Flange | None) -> tuple[float, float, float]:
    """Return the depth of the outer tension bars, Es As, and its moment about the compression face."""
    layers = steel_layers(section, flange)
    if not sagging:
        layers = [(section.h_mm - depth_mm, area_mm2) for depth_mm, area_mm2 in layers]
    return (
        max(depth_mm for depth_mm, _ in layers),
        STEEL_MODULUS_MPA * sum(area_mm2 for _, area_mm2 in layers),
        STEEL_MODULUS_MPA * sum(area_mm2 * depth_mm for depth_mm, area_mm2 in layers),
    )


def first_yield(
    section: Section, expected: Materials, axial_kn: float, sagging: bool = True, flange: Flange | None = None
) -> FirstYield:
    """Return the state when the outer tension bars yield or the concrete's strain reaches 1.8 fc / Ec, if sooner.

    `expected` has the expected strengths. Compression is positive.
    """
    deepest_mm, steel_stiffness_n, steel_first_moment_nmm = _steel_properties(section, sagging, flange)
    # A flange is taken to hold all the compression. Where it does not, plastic rotations come out a little high.
    compressed_width_mm = section.b_mm + flange.overhang_mm if flange and sagging else section.b_mm
    concrete_n_mm = expected.concrete_modulus_mpa * compressed_width_mm

    def neutral_axis_mm(linear_n: float, constant_nmm: float) -> float:
        """Solve axial equilibrium, Ec b c^2 / 2 + linear c = constant, for the depth c."""
        return (math.sqrt(linear_n**2 + 2 * concrete_n_mm * constant_nmm) - linear_n) / concrete_n_mm

    yield_strain = expected.fy_mpa / STEEL_MODULUS_MPA
    load_per_strain_n = 1e3 * axial_kn / yield_strain
    depth_mm = neutral_axis_mm(
        steel_stiffness_n + load_per_strain_n, steel_first_moment_nmm + load_per_strain_n * deepest_mm
    )
    by_steel = FirstYield(1e3 * (yield_strain / (deepest_mm - depth_mm)), depth_mm)

    concrete_strain = 1.8 * expected.fc_mpa / expected.concrete_modulus_mpa
    depth_mm = neutral_axis_mm(steel_stiffness_n - 1e3 * axial_kn / concrete_strain, steel_first_moment_nmm)
    by_concrete = FirstYield(1e3 * (concrete_strain / depth_mm), depth_mm)
    return min(by_steel, by_concrete)
