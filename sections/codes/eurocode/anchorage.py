"""Anchorage, laps and skin bars by EN 1992-1-1 7.3.3 and section 8, and EN 1998-1 5.6.

Bars are anchored and lapped for their full design strength, and none of the reductions alpha_1 to alpha_5 is taken.
"""

import math

from sections.anchorage import NO_SKIN_BARS, Anchorage, BarDetails, bar_sets, rounded_up_mm, skin_bar_count
from sections.bars import US_BARS_MM, nominal_diameter_mm, us_bar_name
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.materials import bar_area_mm2
from sections.members import Beam, Face, Section

LAP_FACTOR = 1.5  # alpha_6, where all bars are lapped at one section: Table 8.3
MIN_LAP_DIAMETERS, MIN_LAP_MM = 15, 200.0  # 8.7.3(1)
TENSION_FACTOR = 1.5  # on the anchorage of a column that an earthquake puts in tension: EN 1998-1 5.6.2.1(2)
_POOR_BOND = 0.7  # eta_1, 8.4.2(2)
_MAX_GOOD_BOND_DEPTH_MM = 250.0  # Figure 8.2
_MAX_LAPPED_MM = 32.0  # 8.8(4)
_BEND_DIAMETERS = 4.5  # the room that the larger bend of `mandrel_mm` takes
_MIN_SKIN_DEPTH_MM, _MAX_SKIN_SPACING_MM = 1000.0, 300.0


def bond_strength_mpa(materials: EurocodeMaterials) -> float:
    """Return fbd in good conditions, for bars of up to 32 mm, by 8.4.2(2)."""
    return 2.25 * 0.7 * materials.tensile_strength_mpa / materials.gamma_c


def bond_diameters(materials: EurocodeMaterials) -> float:
    """Return lb,rqd over the bar's diameter, in good conditions, by 8.4.3(2)."""
    return materials.design.fy_mpa / (4 * bond_strength_mpa(materials))


def bond_factor(bar_mm: float, is_top: bool) -> float:
    """Return 1 / (eta_1 eta_2), by 8.4.2(2)."""
    return 1 / ((_POOR_BOND if is_top else 1.0) * min((132 - bar_mm) / 100, 1.0))


def lap_length_mm(bar_mm: float, straight_mm: float) -> float:
    """Return l0 by 8.7.3(1), from lb,rqd."""
    return max(LAP_FACTOR * straight_mm, MIN_LAP_DIAMETERS * bar_mm, MIN_LAP_MM)


def mandrel_mm(bar_mm: float) -> float:
    """Return the inside diameter of a bend, by Table 8.1N."""
    return (4 if bar_mm <= 16 else 7) * bar_mm


def _anchorage(bar_mm: float, materials: EurocodeMaterials, is_top: bool) -> Anchorage:
    db_mm = nominal_diameter_mm(bar_mm)
    factor = bond_factor(db_mm, is_top)
    straight_mm = factor * bond_diameters(materials) * db_mm
    lengths_mm = straight_mm, lap_length_mm(db_mm, straight_mm), 6 * db_mm + mandrel_mm(db_mm) / 2  # a tail of 5 db
    straight_mm, lap_mm, hook_mm = (rounded_up_mm(length_mm, bar_mm) for length_mm in lengths_mm)
    return Anchorage(straight_mm, lap_mm, hook_mm, mandrel_mm(db_mm), factor)


def skin_bars(beam: Beam, materials: EurocodeMaterials) -> Face:
    """Return the skin bars of a beam that is 1 m deep or more, by 7.3.3(3). Either half can be in tension.

    Each half has the area of equation 7.1, with kc = 0.4, k = 0.5 and a stress of fyk.
    """
    if beam.h_mm < _MIN_SKIN_DEPTH_MM:
        return NO_SKIN_BARS
    bar_mm = US_BARS_MM["#4"] if us_bar_name(beam.bar_mm) else 12.0
    needed_mm2 = 0.4 * 0.5 * materials.tensile_strength_mpa * beam.area_mm2 / materials.fy_mpa
    for_area = 2 * math.ceil(needed_mm2 / (2 * bar_area_mm2(bar_mm)))
    return Face(max(for_area, skin_bar_count(beam, _MAX_SKIN_SPACING_MM)), bar_mm)


def bar_details(section: Section, materials: EurocodeMaterials) -> BarDetails:
    """Return the laps, the bends and the skin bars of a section."""
    has_poor_top = isinstance(section, Beam) and section.h_mm > _MAX_GOOD_BOND_DEPTH_MM
    first, second = bar_sets(section)
    details = BarDetails(
        sets=(_anchorage(first.bar_mm, materials, has_poor_top), _anchorage(second.bar_mm, materials, False)),
        lap_spacing_mm=min(section.b_mm / 4, section.h_mm / 4, 100.0),  # EN 1998-1 5.6.3(3)
        max_lapped_mm=_MAX_LAPPED_MM,
        hook_diameters=_BEND_DIAMETERS,
        bond_diameters=bond_diameters(materials),
    )
    if isinstance(section, Beam) and (skin := skin_bars(section, materials)).bars:
        return details._replace(skin=skin, skin_lap_mm=_anchorage(skin.bar_mm, materials, is_top=True).lap_mm)
    return details
