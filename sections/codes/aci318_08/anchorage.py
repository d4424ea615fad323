"""Development, laps, hooks and skin bars. Both editions agree on them; the clause numbers are those of ACI 318-19."""

import math
from typing import NamedTuple

from sections.anchorage import NO_SKIN_BARS, Anchorage, BarDetails, bar_sets, rounded_up_mm, skin_bar_count
from sections.bars import INCH_MM, US_BARS_MM, nominal_diameter_mm, us_bar_name
from sections.cage import Cage
from sections.codes.aci318_08 import general, seismic
from sections.materials import Materials, bar_area_mm2
from sections.members import Beam, Column, Face, Section

MAX_ROOT_FC_MPA = 8.3  # 25.4.1.4
MAX_CONFINEMENT = 2.5  # (cb + Ktr) / db, 25.4.2.4
MIN_DEVELOPMENT_MM = 300.0  # 25.4.2.1 and 25.5.2.1
CLASS_B_FACTOR = 1.3  # 25.5.2.1
_MAX_FRESH_CONCRETE_MM = 300.0  # below a bar that is not a top bar, Table 25.4.2.5
_MAX_SMALL_BAR_MM = 19.1  # No. 19, or #6


class Splitting(NamedTuple):
    """What keeps the concrete around a row of bars from splitting."""

    cb_mm: float
    """The lesser of the cover to the bars' centers and half of their spacing."""
    legs_mm2: float
    """Atr, the area of the hoop legs that cross the row."""
    spacing_mm: float
    bars: int

    @property
    def confinement_mm(self) -> float:
        """cb + Ktr, by 25.4.2.4."""
        return self.cb_mm + 40 * self.legs_mm2 / (self.spacing_mm * self.bars)


def bar_factor(bar_mm: float, fy_mpa: float, is_top: bool) -> float:
    """Return the product of psi_t, psi_s and psi_g of an uncoated bar, by Table 25.4.2.5."""
    grade_factor = 1.15 if fy_mpa > seismic.MAX_FY_MPA else 1.0
    return (1.3 if is_top else 1.0) * (0.8 if bar_mm <= _MAX_SMALL_BAR_MM else 1.0) * grade_factor


def development_length_mm(
    bar_mm: float, fc_mpa: float, fy_mpa: float, confinement_mm: float, is_top: bool = False
) -> float:
    """Return ld of a straight bar in tension, by 25.4.2.4.

    Args:
        confinement_mm: cb + Ktr.
        is_top: Whether more than 300 mm of fresh concrete is cast below the bar.
    """
    bond_mpa = 1.1 * min(math.sqrt(fc_mpa), MAX_ROOT_FC_MPA) * min(confinement_mm / bar_mm, MAX_CONFINEMENT)
    return max(fy_mpa * bar_factor(bar_mm, fy_mpa, is_top) * bar_mm / bond_mpa, MIN_DEVELOPMENT_MM)


def mandrel_mm(bar_mm: float) -> float:
    """Return the inside diameter of a main bar's bend, by Table 25.3.1."""
    return (6 if bar_mm <= INCH_MM else 8 if bar_mm <= seismic.MAX_HOOKED_BAR_MM else 10) * bar_mm


def is_top_bar(section: Section, bar_set: int) -> bool:
    """Return whether one of the `bar_sets` has more than 300 mm of fresh concrete below it."""
    return isinstance(section, Beam) and bar_set == 0 and section.h_mm - section.edge_mm > _MAX_FRESH_CONCRETE_MM


def splitting(section: Section, bar_set: int, cage: Cage, spacing_mm: float) -> Splitting:
    """Return what confines the laps of one of the `bar_sets`, with hoops `spacing_mm` apart.

    A beam's lapped bars lie one inside the other. A column's lie side by side, and all take the weaker of its faces.
    """
    hoop_mm2 = bar_area_mm2(section.hoop_mm)
    if isinstance(section, Column):
        rows = (
            (section.face_pitch_mm, cage.shear_legs, section.bars_per_face),
            (section.side_pitch_mm, cage.cross_legs, section.side_bars + 2),
        )
        by_row = (
            Splitting(min(section.edge_mm, max(pitch_mm - section.bar_mm, 1.0) / 2), legs * hoop_mm2, spacing_mm, bars)
            for pitch_mm, legs, bars in rows
        )
        return min(by_row, key=lambda row: row.confinement_mm)
    bars, bar_mm = section.outer_layers[bar_set]
    pitch_mm = (section.b_mm - 2 * section.edge_mm) / max(bars - 1, 1)
    cb_mm = min(section.cover_mm + section.hoop_mm + bar_mm / 2, pitch_mm / 2)
    return Splitting(cb_mm, cage.shear_legs * hoop_mm2, spacing_mm, bars)


def _anchorage(bar_mm: float, materials: Materials, confinement_mm: float, is_top: bool) -> Anchorage:
    db_mm = nominal_diameter_mm(bar_mm)
    straight_mm = development_length_mm(db_mm, materials.fc_mpa, materials.fy_mpa, confinement_mm, is_top)
    lengths_mm = straight_mm, CLASS_B_FACTOR * straight_mm, 13 * db_mm + mandrel_mm(db_mm) / 2  # a tail of 12 db
    straight_mm, lap_mm, hook_mm = (rounded_up_mm(length_mm, bar_mm) for length_mm in lengths_mm)
    return Anchorage(straight_mm, lap_mm, hook_mm, mandrel_mm(db_mm))


def skin_bars(beam: Beam, fy_mpa: float) -> Face:
    """Return the skin bars of a beam deeper than 900 mm, or 36 in, by 9.7.2.3. Either face can be in tension."""
    bar_mm, deepest_mm = (US_BARS_MM["#4"], 36 * INCH_MM) if us_bar_name(beam.bar_mm) else (12.0, 900.0)
    if beam.h_mm <= deepest_mm + 1e-6:
        return NO_SKIN_BARS
    widest_mm = max(general.max_bar_spacing_mm(fy_mpa, beam.cover_mm + beam.hoop_mm), 50.0)
    return Face(skin_bar_count(beam, widest_mm), bar_mm)


def bar_details(section: Section, materials: Materials, cage: Cage, lap_spacing_mm: float) -> BarDetails:
    """Return a section's class B laps, standard hooks and skin bars. `lap_spacing_mm` is the hoop spacing at laps."""
    first, second = (
        _anchorage(
            bar_mm,
            materials,
            splitting(section, bar_set, cage, lap_spacing_mm).confinement_mm,
            is_top_bar(section, bar_set),
        )
        for bar_set, (_, bar_mm) in enumerate(bar_sets(section))
    )
    details = BarDetails(
        sets=(first, second),
        lap_spacing_mm=lap_spacing_mm,
        max_lapped_mm=seismic.MAX_HOOKED_BAR_MM,  # 25.5.1.1 has the same limit
        hook_diameters=seismic.hook_diameters(materials.fc_mpa, materials.fy_mpa),
        min_hook_mm=seismic.MIN_HOOK_MM,
    )
    if isinstance(section, Beam) and (skin := skin_bars(section, materials.fy_mpa)).bars:
        skin_lap_mm = _anchorage(skin.bar_mm, materials, section.cover_mm + section.hoop_mm, is_top=True).lap_mm
        return details._replace(skin=skin, skin_lap_mm=skin_lap_mm)
    return details
