"""Concrete in a hinge: the cover, and the core that hoops confine (Mander, Priestley and Park, 1988)."""

import math
from typing import NamedTuple

from sections.materials import Materials, bar_area_mm2
from sections.members import Column, Hoops, Section, effective_legs

RESIDUAL_SHARE = 0.2  # of the peak stress
_CRUSHING_MM = 2.0  # plain concrete's crushing energy over its strength
_HOOP_TOUGHNESS_MPA = 110.0  # the energy that a unit volume of hoop takes before it breaks


class Concrete(NamedTuple):
    """It rises to its peak, and falls on a straight line to the residual stress at the crushing strain."""

    strength_mpa: float
    peak_strain: float
    crushing_strain: float


def cover_mm(section: Section, hoops: Hoops) -> float:
    """To the center line of the hoop, which bounds the core."""
    return section.cover_mm + section.hoop_mm - hoops.bar_mm / 2


def confined_strength_ratio(pressure_mpa: float, fc_mpa: float) -> float:
    """fcc / fc under equal pressure on both sides."""
    return 2.254 * math.sqrt(1 + 7.94 * pressure_mpa / fc_mpa) - 2 * pressure_mpa / fc_mpa - 1.254


def confined_share(section: Section, hoops: Hoops) -> float:
    """ke: what is left of the core after arching between held bars, and between hoops."""
    core_b_mm, core_h_mm = (side_mm - 2 * cover_mm(section, hoops) for side_mm in (section.b_mm, section.h_mm))
    arches_mm2 = sum(
        2 * gaps * max((side_mm - 2 * section.edge_mm) / gaps - section.bar_mm, 0.0) ** 2 / 6
        for side_mm, gaps in ((section.b_mm, hoops.legs - 1), (section.h_mm, hoops.cross_legs - 1))
    )
    core_mm2, clear_mm = core_b_mm * core_h_mm, hoops.end_spacing_mm - hoops.bar_mm
    lost = arches_mm2 / core_mm2, clear_mm / (2 * core_b_mm), clear_mm / (2 * core_h_mm)
    return min(1.0, math.prod(max(1 - share, 0.0) for share in lost) / (1 - section.steel_mm2 / core_mm2))


def cover_concrete(materials: Materials, hinge_mm: float) -> Concrete:
    return _concrete(materials, 1.0, _CRUSHING_MM * materials.fc_mpa / hinge_mm)


def core_concrete(section: Section, hoops: Hoops, materials: Materials, hinge_mm: float) -> Concrete:
    """The lesser of the two pressures sets its strength. The hoops add their toughness to its crushing energy."""
    all_legs = effective_legs(section, hoops.legs, hoops.cross_legs)
    hoop_ratios = [
        legs * bar_area_mm2(hoops.bar_mm) / (hoops.end_spacing_mm * (side_mm - 2 * cover_mm(section, hoops)))
        for legs, side_mm in zip(all_legs, (section.b_mm, section.h_mm), strict=True)
    ]
    pressure_mpa = confined_share(section, hoops) * min(hoop_ratios) * materials.fyt_mpa
    energy_mpa = _CRUSHING_MM * materials.fc_mpa / hinge_mm + _HOOP_TOUGHNESS_MPA * sum(hoop_ratios)
    return _concrete(materials, confined_strength_ratio(pressure_mpa, materials.fc_mpa), energy_mpa)


def _concrete(materials: Materials, strength_ratio: float, energy_mpa: float) -> Concrete:
    """The area under the falling branch is `energy_mpa`, so a hinge takes the same energy whatever its length."""
    strength_mpa = strength_ratio * materials.fc_mpa
    # Mander's 0.002 would lie left of the elastic line in strong concrete.
    plain_strain = max(0.002, 1.5 * materials.fc_mpa / materials.concrete_modulus_mpa)
    peak_strain = plain_strain * (1 + 5 * (strength_ratio - 1))
    return Concrete(strength_mpa, peak_strain, peak_strain + 2 * energy_mpa / ((1 + RESIDUAL_SHARE) * strength_mpa))


def conforming_hoops(section: Section, materials: Materials) -> Hoops:
    """What ACI 318-08 chapter 21 asks of a hinge zone for confinement."""
    from sections.catalog import SectionRules  # it loads the compiler, which the hinge model's workers do without

    rules = SectionRules(materials, special=True)
    section = rules.detailed(section) if isinstance(section, Column) else section
    cage = rules.detailer.cage(section)
    return Hoops(section.hoop_mm, cage.legs, cage.cross_legs, cage.end_spacing_mm, cage.end_spacing_mm)
