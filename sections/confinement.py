"""Stress-strain laws for the concrete in a hinge: its cover, and its core (Mander, Priestley and Park, 1988)."""

import math
from typing import NamedTuple

from sections.hoops import Hoops
from sections.materials import Materials, bar_area_mm2
from sections.members import Column, Section, effective_legs

RESIDUAL_SHARE = 0.2  # of the peak stress
_CRUSHING_ENERGY_OVER_FC_MM = 2.0  # of plain concrete
_HOOP_TOUGHNESS_MPA = 110.0  # the energy that a unit volume of hoop absorbs before it breaks


class Concrete(NamedTuple):
    """A stress-strain law that rises to its peak, and falls linearly to the residual stress at the crushing strain."""

    strength_mpa: float
    peak_strain: float
    crushing_strain: float


def cover_mm(section: Section, hoops: Hoops) -> float:
    """Return the distance from a face to the hoop's center line, which bounds the core."""
    return section.cover_mm + section.hoop_mm - hoops.bar_mm / 2


def confined_strength_ratio(pressure_mpa: float, fc_mpa: float) -> float:
    """Return fcc / fc under the same effective confining pressure in both directions."""
    return 2.254 * math.sqrt(1 + 7.94 * pressure_mpa / fc_mpa) - 2 * pressure_mpa / fc_mpa - 1.254


def confined_share(section: Section, hoops: Hoops) -> float:
    """Return ke, the share of the core that stays confined after arching between held bars and between hoops."""
    core_b_mm, core_h_mm = _core_sides_mm(section, hoops)
    core_mm2 = core_b_mm * core_h_mm
    arches_mm2 = 0.0
    for side_mm, gaps in ((section.b_mm, hoops.legs - 1), (section.h_mm, hoops.cross_legs - 1)):
        clear_gap_mm = max((side_mm - 2 * section.edge_mm) / gaps - section.bar_mm, 0.0)
        arches_mm2 += 2 * gaps * clear_gap_mm**2 / 6
    clear_spacing_mm = hoops.end_spacing_mm - hoops.bar_mm
    lost_shares = arches_mm2 / core_mm2, clear_spacing_mm / (2 * core_b_mm), clear_spacing_mm / (2 * core_h_mm)
    return min(1.0, math.prod(max(1 - share, 0.0) for share in lost_shares) / (1 - section.steel_mm2 / core_mm2))


def cover_concrete(materials: Materials, hinge_mm: float) -> Concrete:
    """Return the law of the unconfined concrete in a hinge of this length."""
    return _concrete(materials, 1.0, _plain_crushing_energy_mpa(materials, hinge_mm))


def core_concrete(section: Section, hoops: Hoops, materials: Materials, hinge_mm: float) -> Concrete:
    """Return the law of the confined concrete in a hinge of this length.

    The smaller of the two confining pressures sets its strength. The hoops add their toughness to its crushing energy.
    """
    legs_each_way = effective_legs(section, hoops.legs, hoops.cross_legs)
    hoop_ratios = [
        legs * bar_area_mm2(hoops.bar_mm) / (hoops.end_spacing_mm * core_side_mm)
        for legs, core_side_mm in zip(legs_each_way, _core_sides_mm(section, hoops), strict=True)
    ]
    pressure_mpa = confined_share(section, hoops) * min(hoop_ratios) * materials.fyt_mpa
    energy_mpa = _plain_crushing_energy_mpa(materials, hinge_mm) + _HOOP_TOUGHNESS_MPA * sum(hoop_ratios)
    return _concrete(materials, confined_strength_ratio(pressure_mpa, materials.fc_mpa), energy_mpa)


def _core_sides_mm(section: Section, hoops: Hoops) -> tuple[float, float]:
    both_covers_mm = 2 * cover_mm(section, hoops)
    return section.b_mm - both_covers_mm, section.h_mm - both_covers_mm


def _plain_crushing_energy_mpa(materials: Materials, hinge_mm: float) -> float:
    """Return the energy per unit volume, such that a hinge absorbs the same total whatever its length."""
    return _CRUSHING_ENERGY_OVER_FC_MM * materials.fc_mpa / hinge_mm


def _concrete(materials: Materials, strength_ratio: float, energy_mpa: float) -> Concrete:
    """Return the law with this fcc / fc, and with `energy_mpa` as the area under its falling branch."""
    strength_mpa = strength_ratio * materials.fc_mpa
    # In strong concrete, Mander's 0.002 would put the peak to the left of the elastic line.
    plain_strain = max(0.002, 1.5 * materials.fc_mpa / materials.concrete_modulus_mpa)
    peak_strain = plain_strain * (1 + 5 * (strength_ratio - 1))
    return Concrete(strength_mpa, peak_strain, peak_strain + 2 * energy_mpa / ((1 + RESIDUAL_SHARE) * strength_mpa))


def conforming_hoops(section: Section, materials: Materials) -> Hoops:
    """Return the hoops that ACI 318-08 chapter 21 requires to confine a hinge zone."""
    from sections.catalog import SectionRules  # it loads numba, which the hinge model's workers do not otherwise need

    rules = SectionRules(materials, special=True)
    section = rules.detailed(section) if isinstance(section, Column) else section
    cage = rules.detailer.cage(section)
    return Hoops(section.hoop_mm, cage.legs, cage.cross_legs, cage.end_spacing_mm, cage.end_spacing_mm)
