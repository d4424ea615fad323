"""A wall's constraints and cost, compiled, in N and mm. Clauses are those of ACI 318-11.

Each boundary element is designed as a tied column, and the two carry the whole moment as a couple. That is on the safe
side. The arguments `tw`, `tf`, `bf`, `nb` and `nt` are those of `WallDesign`, and `bars` is the number of bars in one
boundary element. A constraint is demand / capacity - 1, so it passes at 0 or less.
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
    """A wall's data as plain numbers, for compiled code. Prices are for one mm3, or one mm2 of formwork."""

    aci: bool
    """Whether the rules are those of ACI 318-11, rather than the paper's."""
    overall: bool
    """Whether `length_mm` is from end to end."""
    height_mm: float
    length_mm: float
    axial_n: float
    moment_nmm: float
    nominal_shear_n: float
    """Vu / phi."""
    fc_mpa: float
    fy_mpa: float
    bar_mm2: float
    bar_edge_mm: float
    least_spacing_mm: float
    concrete_price: float
    formwork_price: float
    steel_price: float
    materials_ratio: float
    """The result of `materials_ratio`, or 0 if the materials are not limited."""
    least_tf_mm: float
    """The least tf that is not too slender, or 0 if slenderness is not checked."""


def materials_ratio(wall: Wall) -> float:
    """Return how near the materials are to the limits of 21.1.4.2 and 21.1.5.2. Above 1, they are outside them."""
    return max(MIN_FC_MPA / wall.materials.fc_mpa, wall.materials.fy_mpa / MAX_FY_MPA)


def wall_terms(wall: Wall) -> WallTerms:
    """Convert a wall for the compiled functions."""
    shear_phi = 0.60 if wall.follows_aci else 0.75  # 9.3.4(a)
    height_mm = wall.height_m * 1e3
    numbers = {
        "height_mm": height_mm,
        "length_mm": wall.length_m * 1e3,
        "axial_n": wall.axial_kn * 1e3,
        "moment_nmm": wall.moment_knm * 1e6,
        "nominal_shear_n": wall.shear_kn * 1e3 / shear_phi,
        "fc_mpa": wall.materials.fc_mpa,
        "fy_mpa": wall.materials.fy_mpa,
        "bar_mm2": wall.bar_area_mm2,
        "bar_edge_mm": wall.bar_edge_mm,
        "least_spacing_mm": wall.least_bar_spacing_mm,
        "concrete_price": wall.prices.concrete_per_m3 / 1e9,
        "formwork_price": wall.prices.formwork_per_m2 / 1e6,
        "steel_price": wall.prices.steel_per_kg * STEEL_DENSITY_KG_M3 / 1e9,
        "materials_ratio": materials_ratio(wall) if wall.follows_aci and not wall.nonstandard else 0.0,
        "least_tf_mm": height_mm / wall.stories / MAX_SLENDERNESS if wall.follows_aci and wall.stories else 0.0,
    }
    floats = {name: float(value) for name, value in numbers.items()}  # an int would cause another compilation
    return WallTerms(aci=wall.follows_aci, overall=wall.length_is_overall, **floats)


@clause
def centers_mm(wall: WallTerms, bf: float) -> float:
    """Return the distance between the centers of the boundary elements."""
    return wall.length_mm - bf if wall.overall else wall.length_mm


@clause
def concrete_shear_mpa(wall: WallTerms, bf: float) -> float:
    """Return the concrete's share of the shear strength, alpha_c sqrt(fc), by 21.9.4.1."""
    aspect = wall.height_mm / (centers_mm(wall, bf) + bf)
    return min(0.25, max(0.17, 0.25 - 0.16 * (aspect - 1.5))) * math.sqrt(wall.fc_mpa)


@clause
def shear_stress_mpa(wall: WallTerms, tw: float, bf: float) -> float:
    """Return the shear stress that the web must resist, Vu / (phi Acv)."""
    return wall.nominal_shear_n / (tw * (centers_mm(wall, bf) + bf))


@clause
def web_ratios(wall: WallTerms, tw: float, bf: float) -> tuple[float, float]:
    """Return the web's minimum horizontal and vertical steel ratios, by 21.9.2.1, 21.9.4.3 and 11.9.9.4."""
    aspect = wall.height_mm / (centers_mm(wall, bf) + bf)
    steel_share_mpa = shear_stress_mpa(wall, tw, bf) - concrete_shear_mpa(wall, bf)
    horizontal = min(0.01, max(0.0025, steel_share_mpa / wall.fy_mpa))
    if aspect <= 2:
        return horizontal, horizontal
    return horizontal, max(0.0025, 0.0025 + 0.5 * (2.5 - aspect) * (horizontal - 0.0025))


@clause
def shear_constraints(wall: WallTerms, tw: float, bf: float) -> tuple[float, float]:
    """Return g3, for web crushing (21.9.4.4), and g5, for shear strength (21.9.4.1)."""
    stress_mpa = shear_stress_mpa(wall, tw, bf)
    strength_mpa = concrete_shear_mpa(wall, bf) + web_ratios(wall, tw, bf)[0] * wall.fy_mpa
    return stress_mpa / (0.66 * math.sqrt(wall.fc_mpa)) - 1, stress_mpa / strength_mpa - 1


@clause
def steel_constraints(wall: WallTerms, tf: float, bf: float, bars: float) -> tuple[float, float, float, float]:
    """Return g1, g2, g9 and g10: a boundary element's tension, compression, and minimum and maximum steel."""
    gross_mm2, steel_mm2, concrete_mpa = tf * bf, bars * wall.bar_mm2, 0.85 * wall.fc_mpa
    couple_n = wall.moment_nmm / centers_mm(wall, bf)
    for_tension_mm2 = couple_n / (0.9 * wall.fy_mpa)
    required_squash_n = (wall.axial_n + couple_n) / (AXIAL_CAP_SHARE if wall.aci else COMPRESSION_PHI)
    for_compression_mm2 = (required_squash_n - concrete_mpa * gross_mm2) / (wall.fy_mpa - concrete_mpa)
    squash_n = concrete_mpa * (gross_mm2 - steel_mm2) + steel_mm2 * wall.fy_mpa
    return (
        for_tension_mm2 / steel_mm2 - 1,
        required_squash_n / squash_n - 1,
        max(for_tension_mm2, for_compression_mm2, 0.01 * gross_mm2) / steel_mm2 - 1,
        steel_mm2 / (0.06 * gross_mm2) - 1,
    )


@clause
def edge_stress_mpa(wall: WallTerms, tw: float, tf: float, bf: float) -> float:
    """Return the elastic compressive stress at the wall's end, by 21.9.6.3. The paper uses a rectangle of width tw."""
    overall_mm, web_mm = centers_mm(wall, bf) + bf, centers_mm(wall, bf) - bf
    if not wall.aci:
        return wall.axial_n / (tw * overall_mm) + 6 * wall.moment_nmm / (tw * overall_mm**2)
    inertia_mm4 = tw * web_mm**3 / 12 + 2 * tf * bf * (bf**2 / 12 + centers_mm(wall, bf) ** 2 / 4)
    return wall.axial_n / (tw * web_mm + 2 * tf * bf) + wall.moment_nmm * overall_mm / (2 * inertia_mm4)


@clause
def compression_depth_mm(wall: WallTerms, tf: float, bars: float) -> float:
    """Return the depth c of the compression zone, in a closed form that neglects the web's steel."""
    block = 0.85 * stress_block_factor(wall.fc_mpa) if wall.aci else 1.0
    return (bars * wall.bar_mm2 * wall.fy_mpa + wall.axial_n) / (block * wall.fc_mpa * tf)


@clause
def boundary_length_mm(depth_mm: float, overall_mm: float) -> float:
    """Return the length that a boundary element needs for a compression zone of this depth, by 21.9.6.4(a)."""
    return max(depth_mm / 2, depth_mm - 0.1 * overall_mm)


@clause
def boundary_constraints(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> tuple[float, float, float]:
    """Return g4, g6 and g7: the edge stress, the boundary element's length, and tw against tf.

    In ACI 318, a low edge stress only waives g6. The paper rejects such a wall.
    """
    low_stress = BOUNDARY_STRESS_SHARE * wall.fc_mpa / edge_stress_mpa(wall, tw, tf, bf) - 1
    length = boundary_length_mm(compression_depth_mm(wall, tf, bars), centers_mm(wall, bf) + bf) / bf - 1
    if wall.aci:
        return -1.0, length if low_stress < 0 else -1.0, tw / tf - 1
    return low_stress, length, tw / tf - 1


@clause
def spacing_constraints(wall: WallTerms, side_mm: float, spaces: float) -> tuple[float, float]:
    """Return g8 and g8min, for the maximum and minimum spacing of the bars on one face."""
    spacing_mm = (side_mm - 2 * wall.bar_edge_mm) / spaces
    return spacing_mm / MAX_BAR_SPACING_MM - 1, 1 - spacing_mm / wall.least_spacing_mm


@clause
def general_constraints(wall: WallTerms, tf: float) -> tuple[float, float]:
    """Return the constraints on the materials and on slenderness, which do not depend on the bars."""
    return wall.materials_ratio - 1, wall.least_tf_mm / tf - 1


@clause
def constraints(wall: WallTerms, tw: float, tf: float, bf: float, nb: float, nt: float) -> tuple[float, ...]:
    """Return all constraints, in the order of CONSTRAINTS."""
    g1, g2, g9, g10 = steel_constraints(wall, tf, bf, 2 * (nb + nt))
    g3, g5 = shear_constraints(wall, tw, bf)
    g4, g6, g7 = boundary_constraints(wall, tw, tf, bf, 2 * (nb + nt))
    along, across = spacing_constraints(wall, bf, nb), spacing_constraints(wall, tf, nt)
    g8, g8min = max(along[0], across[0]), max(along[1], across[1])
    materials, slenderness = general_constraints(wall, tf)
    return g1, g2, g3, g4, g5, g6, g7, g8, g8min, g9, g10, materials, slenderness


@clause
def core_mm(wall: WallTerms, side_mm: float) -> float:
    """Return the size bc of the confined core: to the outside of the hoop, or in the paper to its center line."""
    return side_mm - (2 * COVER_MM if wall.aci else 56)


@clause
def hoop_ratio(wall: WallTerms, tf: float, bf: float) -> float:
    """Return the required Ash / (s bc), by 21.9.6.4(c). The paper also applies equation 21-4, which is for columns."""
    by_equation_21_4 = 0.0 if wall.aci else 0.3 * (tf * bf / (core_mm(wall, tf) * core_mm(wall, bf)) - 1)
    return max(CONFINEMENT_FACTOR, by_equation_21_4) * wall.fc_mpa / wall.fy_mpa


@clause
def cost_parts(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> tuple[float, ...]:
    """Return the costs in the order of COST_PARTS. The paper does not price hoops."""
    overall_mm, web_mm = centers_mm(wall, bf) + bf, centers_mm(wall, bf) - bf
    steel_per_mm2 = wall.steel_price * wall.height_mm
    horizontal, vertical = web_ratios(wall, tw, bf)
    hoops_mm2 = 4 * hoop_ratio(wall, tf, bf) * core_mm(wall, tf) * core_mm(wall, bf) if wall.aci else 0.0
    return (
        wall.concrete_price * wall.height_mm * (tw * web_mm + 2 * tf * bf),
        wall.formwork_price * wall.height_mm * (4 * (bf + tf - tw / 2) + 2 * web_mm),
        steel_per_mm2 * 2 * bars * wall.bar_mm2,
        steel_per_mm2 * tw * (vertical * web_mm + horizontal * overall_mm),
        steel_per_mm2 * hoops_mm2,
    )


@clause
def cost(wall: WallTerms, tw: float, tf: float, bf: float, bars: float) -> float:
    """Return the total cost."""
    concrete, formwork, boundary_bars, web, hoops = cost_parts(wall, tw, tf, bf, bars)
    return concrete + formwork + boundary_bars + web + hoops
