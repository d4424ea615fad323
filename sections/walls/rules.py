"""A wall's constraints and cost, compiled, in N and mm. Clauses are those of ACI 318-11.

Each end is designed as a tied column that carries the whole moment as a couple, which errs on the safe side.
"""

import math
from typing import NamedTuple

from sections.codes.aci318_08.general import AXIAL_CAP_SHARE, COMPRESSION_PHI, stress_block_factor
from sections.codes.aci318_08.seismic import MAX_FY_MPA, MIN_FC_MPA
from sections.compiled import clause
from sections.materials import STEEL_DENSITY_KG_M3
from sections.walls.wall import CONFINEMENT_FACTOR, COVER_MM, MAX_BAR_SPACING_MM, Wall

TOLERANCE = 1e-9
"""A wall is feasible when no constraint exceeds this."""

CONSTRAINTS = {
    "g1": "boundary element in tension",
    "g2": "boundary element in compression",
    "g3": "web crushing",
    "g4": "stress high enough to need boundary elements",
    "g5": "shear strength",
    "g6": "length of the boundary element",
    "g7": "web no thicker than the boundary element",
    "g8": "bars at most 200 mm apart",
    "g8min": "least bar spacing",
    "g9": "enough boundary steel, and at least 1%",
    "g10": "boundary steel at most 6%",
    "materials": f"fc at least {MIN_FC_MPA:g} MPa, and fy at most {MAX_FY_MPA:g} MPa",
    "slenderness": "boundary element at least 1/16 of a story wide",
}
COST_PARTS = ("concrete", "formwork", "bars", "web", "hoops")
BOUNDARY_STRESS_SHARE = 0.2  # of fc, 21.9.6.3
MAX_SLENDERNESS = 16
"""The unbraced height over tf. ACI 318-11 gives no number, so this is that of ACI 318-14 18.10.6.4(b)."""


class WallTerms(NamedTuple):
    """A wall as compiled code takes it. Prices are for one mm3 or mm2."""

    aci: bool
    overall: bool
    """Whether `length_mm` is from end to end."""
    height_mm: float
    length_mm: float
    axial_n: float
    moment_nmm: float
    nominal_shear_n: float
    fc_mpa: float
    fy_mpa: float
    bar_mm2: float
    bar_edge_mm: float
    least_spacing_mm: float
    concrete_price: float
    formwork_price: float
    steel_price: float
    materials_ratio: float
    least_tf_mm: float


def materials_ratio(wall: Wall) -> float:
    """Return how near the materials are to the limits of 21.1.4.2 and 21.1.5.2. Above 1, they are outside them."""
    return max(MIN_FC_MPA / wall.materials.fc_mpa, wall.materials.fy_mpa / MAX_FY_MPA)


def wall_terms(wall: Wall) -> WallTerms:
    shear_phi = 0.60 if wall.follows_aci else 0.75  # 9.3.4(a)
    numbers = (
        wall.height_m * 1e3,
        wall.length_m * 1e3,
        wall.axial_kn * 1e3,
        wall.moment_knm * 1e6,
        wall.shear_kn * 1e3 / shear_phi,
        wall.materials.fc_mpa,
        wall.materials.fy_mpa,
        wall.bar_area_mm2,
        wall.bar_edge_mm,
        wall.least_bar_spacing_mm,
        wall.prices.concrete_per_m3 / 1e9,
        wall.prices.formwork_per_m2 / 1e6,
        wall.prices.steel_per_kg * STEEL_DENSITY_KG_M3 / 1e9,
        materials_ratio(wall) if wall.follows_aci and not wall.nonstandard else 0.0,
        wall.height_m * 1e3 / wall.stories / MAX_SLENDERNESS if wall.follows_aci and wall.stories else 0.0,
    )
    return WallTerms(wall.follows_aci, wall.length_is_overall, *map(float, numbers))


@clause
def centers_mm(wall: WallTerms, bf: float) -> float:
    """The distance between the centres of the boundary elements."""
    return wall.length_mm - bf if wall.overall else wall.length_mm


@clause
def concrete_shear_mpa(wall: WallTerms, bf: float) -> float:
    """alpha_c sqrt(fc), 21.9.4.1."""
    aspect = wall.height_mm / (centers_mm(wall, bf) + bf)
    return min(0.25, max(0.17, 0.25 - 0.16 * (aspect - 1.5))) * math.sqrt(wall.fc_mpa)


@clause
def shear_stress_mpa(wall: WallTerms, tw: float, bf: float) -> float:
    return wall.nominal_shear_n / (tw * (centers_mm(wall, bf) + bf))


@clause
def web_ratios(wall: WallTerms, tw: float, bf: float) -> tuple[float, float]:
    """The least horizontal and vertical steel ratios that pass: 21.9.2.1, 21.9.4.3 and 11.9.9.4."""
    aspect = wall.height_mm / (centers_mm(wall, bf) + bf)
    horizontal = min(0.01, max(0.0025, (shear_stress_mpa(wall, tw, bf) - concrete_shear_mpa(wall, bf)) / wall.fy_mpa))
    if aspect <= 2:
        return horizontal, horizontal
    return horizontal, max(0.0025, 0.0025 + 0.5 * (2.5 - aspect) * (horizontal - 0.0025))


@clause
def shear_constraints(wall: WallTerms, tw: float, bf: float) -> tuple[float, float]:
    """g3 (21.9.4.4) and g5 (21.9.4.1)."""
    stress_mpa = shear_stress_mpa(wall, tw, bf)
    strength_mpa = concrete_shear_mpa(wall, bf) + web_ratios(wall, tw, bf)[0] * wall.fy_mpa
    return stress_mpa / (0.66 * math.sqrt(wall.fc_mpa)) - 1, stress_mpa / strength_mpa - 1


@clause
def steel_constraints(wall: WallTerms, tf: float, bf: float, bars: float) -> tuple[float, float, float, float]:
    """g1, g2, g9 and g10."""
    gross_mm2, steel_mm2, concrete_mpa = tf * bf, bars * wall.bar_mm2, 0.85 * wall.fc_mpa
    couple_n = wall.moment_nmm / centers_mm(wall, bf)
    for_tension_mm2 = couple_n / (0.9 * wall.fy_mpa)
    squash_n = (wall.axial_n + couple_n) / (AXIAL_CAP_SHARE if wall.aci else COMPRESSION_PHI)
    for_compression_mm2 = (squash_n - concrete_mpa * gross_mm2) / (wall.fy_mpa - concrete_mpa)
    return (
        for_tension_mm2 / steel_mm2 - 1,
        squash_n / (concrete_mpa * (gross_mm2 - steel_mm2) + steel_mm2 * wall.fy_mpa) - 1,
        max(for_tension_mm2, for_compression_mm2, 0.01 * gross_mm2) / steel_mm2 - 1,
        steel_mm2 / (0.06 * gross_mm2) - 1,
    )


@clause
def edge_stress_mpa(wall: WallTerms, tw: float, tf: float, bf: float) -> float:
    """sigma, 21.9.6.3. The paper takes it on the web's rectangle alone."""
    whole_mm, web_mm = centers_mm(wall, bf) + bf, centers_mm(wall, bf) - bf
    if not wall.aci:
        return wall.axial_n / (tw * whole_mm) + 6 * wall.moment_nmm / (tw * whole_mm**2)
    inertia_mm4 = tw * web_mm**3 / 12 + 2 * tf * bf * (bf**2 / 12 + centers_mm(wall, bf) ** 2 / 4)
    return wall.axial_n / (tw * web_mm + 2 * tf * bf) + wall.moment_nmm * whole_mm / (2 * inertia_mm4)


@clause
def compression_depth_mm(wall: WallTerms, tf: float, bars: float) -> float:
    """c in closed form, without the web's steel."""
    block = 0.85 * stress_block_factor(wall.fc_mpa) if wall.aci else 1.0
    return (bars * wall.bar_mm2 * wall.fy_mpa + wall.axial_n) / (block * wall.fc_mpa * tf)


@clause
def boundary_length_mm(depth_mm: float, whole_length_mm: float) -> float:
    """21.9.6.4(a)."""
    return max(depth_mm / 2, depth_mm - 0.1 * whole_length_mm)


@clause
def boundary_constraints(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> tuple[float, float, float]:
    """g4, g6 and g7. To ACI the stress is a trigger; the paper makes it a constraint."""
    low_stress = BOUNDARY_STRESS_SHARE * wall.fc_mpa / edge_stress_mpa(wall, tw, tf, bf) - 1
    length = boundary_length_mm(compression_depth_mm(wall, tf, bars), centers_mm(wall, bf) + bf) / bf - 1
    if wall.aci:
        return -1.0, length if low_stress < 0 else -1.0, tw / tf - 1
    return low_stress, length, tw / tf - 1


@clause
def spacing_constraints(wall: WallTerms, side_mm: float, spaces: float) -> tuple[float, float]:
    """g8 and g8min, on one face."""
    spacing_mm = (side_mm - 2 * wall.bar_edge_mm) / spaces
    return spacing_mm / MAX_BAR_SPACING_MM - 1, 1 - spacing_mm / wall.least_spacing_mm


@clause
def general_constraints(wall: WallTerms, tf: float) -> tuple[float, float]:
    """The constraints on the materials and on slenderness, which no choice of bars can cure."""
    return wall.materials_ratio - 1, wall.least_tf_mm / tf - 1


@clause
def constraints(wall: WallTerms, tw: float, tf: float, bf: float, nb: float, nt: float) -> tuple[float, ...]:
    """In the order of CONSTRAINTS."""
    g1, g2, g9, g10 = steel_constraints(wall, tf, bf, 2 * (nb + nt))
    g3, g5 = shear_constraints(wall, tw, bf)
    g4, g6, g7 = boundary_constraints(wall, tw, tf, bf, 2 * (nb + nt))
    along, across = spacing_constraints(wall, bf, nb), spacing_constraints(wall, tf, nt)
    g8, g8min = max(along[0], across[0]), max(along[1], across[1])
    materials, slenderness = general_constraints(wall, tf)
    return g1, g2, g3, g4, g5, g6, g7, g8, g8min, g9, g10, materials, slenderness


@clause
def core_mm(wall: WallTerms, side_mm: float) -> float:
    """bc: to the outside of the hoop, or in the paper to its centre line."""
    return side_mm - (2 * COVER_MM if wall.aci else 56)


@clause
def hoop_ratio(wall: WallTerms, tf: float, bf: float) -> float:
    """Ash / (s bc), 21.9.6.4(c). The paper adds equation 21-4 for columns."""
    shell = 0.0 if wall.aci else 0.3 * (tf * bf / (core_mm(wall, tf) * core_mm(wall, bf)) - 1)
    return max(CONFINEMENT_FACTOR, shell) * wall.fc_mpa / wall.fy_mpa


@clause
def cost_parts(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> tuple[float, ...]:
    """In the order of COST_PARTS. The paper does not price hoops."""
    whole_mm, web_mm, steel = centers_mm(wall, bf) + bf, centers_mm(wall, bf) - bf, wall.steel_price * wall.height_mm
    horizontal, vertical = web_ratios(wall, tw, bf)
    hoops_mm2 = 4 * hoop_ratio(wall, tf, bf) * core_mm(wall, tf) * core_mm(wall, bf) if wall.aci else 0.0
    return (
        wall.concrete_price * wall.height_mm * (tw * web_mm + 2 * tf * bf),
        wall.formwork_price * wall.height_mm * (4 * (bf + tf - tw / 2) + 2 * web_mm),
        steel * 2 * bars * wall.bar_mm2,
        steel * tw * (vertical * web_mm + horizontal * whole_mm),
        steel * hoops_mm2,
    )


@clause
def cost(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> float:
    concrete, formwork, boundary_bars, web, hoops = cost_parts(wall, tw, tf, bf, bars)
    return concrete + formwork + boundary_bars + web + hoops
