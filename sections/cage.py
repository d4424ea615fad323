"""One set of hoops and crossties: its dimensions, its mass, and what can be built under any code."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sections.bars import hoop_sizes_mm, nominal_diameter_mm
from sections.bent_bars import BentBar, closed_hoop, crosstie
from sections.limits import Limit
from sections.materials import bar_area_mm2
from sections.members import Beam, Column, Section

MIN_SPACING_MM = 50.0  # closer hoops leave no room for concrete
COMFORTABLE_SPACING_MM = 100.0
"""Hoops are made thicker, where they can be, to keep about this far apart."""
_FORESEEN_SPACING_MM = 85.0  # in a beam. It leaves 75 mm if the shear proves to be 13% higher
SPACING_STEP_MM = 5.0


class Cage(NamedTuple):
    """One closed hoop with its crossties."""

    legs: int
    """The number of legs in the plane of the frame. Each holds a bar on the faces of width b."""
    cross_legs: int
    """The number of legs across the plane of the frame."""
    pieces: tuple[tuple[int, BentBar], ...]
    """The count and the shape of each of its bars."""
    end_spacing_mm: float
    """The widest spacing of the sets that the code allows in a hinge zone, before shear is considered."""
    leg_spacing_mm: float
    """The largest distance between adjacent legs."""
    shear_legs: float
    """The number of legs that count in shear."""

    @property
    def mass_kg(self) -> float:
        """The mass of the set."""
        return sum(count * piece.mass_kg for count, piece in self.pieces)


class BeamLoading(NamedTuple):
    """What a code needs to foresee a beam's shear from its section alone, and so choose the bar of its hoops."""

    span_m: float
    gravity_kn_m: float
    """The gravity load that acts with the earthquake."""
    slab_mm2: float
    """The area of the slab's bars that yield with the top bars."""

    def hinge_shear_kn(self, beam: Beam, stress_mpa: float) -> float:
        """Return the shear when the bars at both ends reach this stress, between columns as deep as the beam."""
        moments_knm = stress_mpa * (beam.steel_mm2 + self.slab_mm2) * 0.9 * (beam.h_mm - beam.edge_mm) / 1e6
        return moments_knm / self.clear_m(beam)

    def gravity_shear_kn(self, beam: Beam) -> float:
        """Return the shear of the gravity load at the face of a column."""
        return self.gravity_kn_m * self.clear_m(beam) / 2

    def clear_m(self, beam: Beam) -> float:
        """Return the clear span between columns as deep as the beam."""
        return max(self.span_m - beam.h_mm / 1e3, self.span_m / 2)


def with_comfortable_hoop(beam: Beam, spacing_mm: float) -> Beam:
    """Return the beam with the thinnest hoop that gives the same strength at a comfortable spacing.

    `spacing_mm` is what its present hoop would need. A hoop that would push a bar out of its layer is not taken.
    """
    needed_mm2 = bar_area_mm2(beam.hoop_mm) * _FORESEEN_SPACING_MM / spacing_mm
    for hoop_mm in hoop_sizes_mm(beam.bar_mm):
        if bar_area_mm2(beam.hoop_mm) < min(needed_mm2, bar_area_mm2(hoop_mm)):
            thicker = replace(beam, hoop_mm=hoop_mm)
            if thicker.outer_layers == beam.outer_layers and not thicker.why_unbuildable():
                beam = thicker
    return beam


def hoop_sides_mm(section: Section) -> tuple[float, float]:
    """Return the width and depth of the hoop's center line, which are the Eurocodes' b0 and h0."""
    inset_mm = 2 * section.cover_mm + section.hoop_mm
    return section.b_mm - inset_mm, section.h_mm - inset_mm


def hoop_pieces(
    section: Section, legs: int, cross_legs: int, tail_diameters: float = 6.0
) -> tuple[tuple[int, BentBar], ...]:
    """Return the count and shape of a hoop and of its crossties or diamond. The hooks' tails are in bar diameters."""
    width_mm, depth_mm = section.b_mm - 2 * section.cover_mm, section.h_mm - 2 * section.cover_mm
    hoop = 1, closed_hoop(width_mm, depth_mm, section.hoop_mm, tail_diameters)
    if isinstance(section, Column) and section.has_diamond:
        side_mm = math.hypot(width_mm, depth_mm) / 2
        return hoop, (1, closed_hoop(side_mm, side_mm, section.hoop_mm, tail_diameters))
    ties = (legs - 2, depth_mm), (cross_legs - 2, width_mm)
    return hoop, *((count, crosstie(length_mm, section.hoop_mm, tail_diameters)) for count, length_mm in ties if count)


def closest_spacing_mm(step_mm: float) -> float:
    """Return the closest hoop spacing that can be built and is a multiple of the step."""
    return step_mm * math.ceil(MIN_SPACING_MM / step_mm - 1e-9)


def max_beam_legs(beam: Beam) -> int:
    """Return the most hoop legs that have a bar to hook around at both the top and the bottom."""
    return min(layer.bars for layer in beam.outer_layers)


def given_hoop_limits(kind: str, section: Section, legs_needed: int, min_hoop_mm: float) -> Iterator[Limit]:
    """Yield the limits on the hoop legs and diameter that a design specifies. `kind` is "beam" or "column"."""
    if section.hoops.legs:
        yield Limit(f"{kind}_legs", legs_needed, section.hoops.legs)
    if section.hoops.bar_mm:
        yield Limit(f"{kind}_hoop_bar", min_hoop_mm, nominal_diameter_mm(section.hoop_mm))
