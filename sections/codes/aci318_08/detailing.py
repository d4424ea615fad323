"""The seismic detailing that follows from a section alone: its side bars, and its hoops' diameter and legs."""

import functools
import math
from dataclasses import KW_ONLY, dataclass, replace

from sections.bars import INCH_MM, hoop_sizes_mm, nominal_diameter_mm, us_bar_name
from sections.cage import COMFORTABLE_SPACING_MM, SPACING_STEP_MM, Cage, closest_spacing_mm, hoop_pieces, max_beam_legs
from sections.codes.aci318_08 import general, seismic
from sections.materials import Materials, bar_area_mm2
from sections.members import Beam, Column, Section, effective_legs


def allowed_hoops_mm(bar_mm: float) -> list[float]:
    """Return the hoop diameters that may tie a main bar of this diameter, thinnest first, by 7.10.5.1."""
    least_mm = general.min_tie_mm(nominal_diameter_mm(bar_mm))
    return [size_mm for size_mm in hoop_sizes_mm(bar_mm) if nominal_diameter_mm(size_mm) >= least_mm]


def beam_legs_needed(beam: Beam) -> int:
    """Return the fewest hoop legs that hold both the top and the bottom bars."""
    width_mm = beam.b_mm - 2 * beam.edge_mm
    return max(seismic.legs_to_hold_bars(bars, width_mm / (bars - 1), bar_mm) for bars, bar_mm in beam.outer_layers)


@dataclass(frozen=True)
class Detailer:
    """Designs the hoops of a special moment frame. Subclasses override the spacings for other editions and frames."""

    materials: Materials
    _: KW_ONLY
    step_mm: float | None = None
    """Hoop spacings are multiples of this. If None, the code's usual step applies."""
    hoop_number: int = 0
    """The thinnest hoop that a column may have, as an index into `hoop_sizes_mm`."""
    perimeter: bool = False
    """Whether a column's side bars are about as close together as its main bars."""

    def beam_spacing_mm(self, beam: Beam, bar_mm: float) -> float:
        """Return the maximum hoop spacing in a beam's hinge zone. `bar_mm` is the thinnest main bar."""
        return seismic.beam_hoop_spacing_mm(beam.least_effective_depth_mm, bar_mm, nominal_diameter_mm(beam.hoop_mm))

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        """Return the maximum hoop spacing in a column's hinge zone, by 21.6.4.3 and the Ash of 21.6.4.4."""
        required_ratio = seismic.confinement_ratio(
            column.area_mm2, math.prod(core_mm(column)), self.materials.fc_mpa, self.confining_fy_mpa
        )
        least_side_mm, bar_mm = min(column.b_mm, column.h_mm), nominal_diameter_mm(column.bar_mm)
        return min(
            legs_per_core_mm(column, legs) / required_ratio,
            seismic.column_hoop_spacing_mm(least_side_mm, bar_mm, leg_spacing_mm),
        )

    def column_middle_spacing_mm(self, column: Column) -> float:
        """Return the maximum hoop spacing between a column's hinge zones."""
        return seismic.column_middle_spacing_mm(nominal_diameter_mm(column.bar_mm))

    def lap_spacing_mm(self, section: Section, cage: Cage) -> float:
        """Return the maximum hoop spacing along a lap, by 21.5.2.3 in a beam and 21.6.3.2 in a column."""
        if isinstance(section, Beam):
            return min(section.least_effective_depth_mm / 4, 4 * INCH_MM if us_bar_name(section.bar_mm) else 100.0)
        sizes_mm = min(section.b_mm, section.h_mm), nominal_diameter_mm(section.bar_mm), cage.leg_spacing_mm
        return min(seismic.column_hoop_spacing_mm(*sizes_mm), self.column_middle_spacing_mm(section))

    def spacing_step_mm(self, section: Section) -> float:
        """Return the step of which the section's hoop spacings are multiples."""
        return self.step_mm or SPACING_STEP_MM

    def min_spacing_mm(self, section: Section) -> float:
        """Return the closest hoop spacing that can be built."""
        return closest_spacing_mm(self.spacing_step_mm(section))

    @property
    def confining_fy_mpa(self) -> float:
        """The yield strength of the hoops that may be counted for confinement."""
        return self.materials.fyt_mpa

    @property
    def max_leg_spacing_mm(self) -> float:
        """The maximum distance hx between a column's hoop legs."""
        return seismic.MAX_LEG_SPACING_MM

    def column_legs_needed(self, column: Column) -> int:
        """Return the fewest hoop legs that hold a column's main bars."""
        return seismic.legs_to_hold_bars(column.bars_per_face, column.face_pitch_mm, column.bar_mm)

    def cage(self, section: Section) -> Cage:
        """Return the set of hoops of a beam or a column."""
        return self.column_cage(section) if isinstance(section, Column) else self.beam_cage(section)

    def beam_cage(self, beam: Beam) -> Cage:
        """Return a beam's set of hoops, by 21.5.3. A crosstie counts in shear only if both faces have a bar for it."""
        legs = beam.hoops.legs or beam_legs_needed(beam)
        thinnest_bar_mm = nominal_diameter_mm(min(face.bar_mm for face in beam.faces))
        return Cage(
            legs=legs,
            cross_legs=2,
            pieces=hoop_pieces(beam, legs, 2),
            end_spacing_mm=self.beam_spacing_mm(beam, thinnest_bar_mm),
            leg_spacing_mm=(beam.b_mm - 2 * beam.edge_mm) / (legs - 1),
            shear_legs=min(legs, max_beam_legs(beam)),
        )

    def column_cage(self, column: Column) -> Cage:
        """Return a column's set of hoops, by 21.6.4.

        Unless the design specifies the legs, it has the fewest that allow the design's spacing, or failing that, the
        widest spacing.
        """
        given = column.hoops
        if column.given_legs:
            return self._cage_with_legs(column, min(column.given_legs, column.bars_per_face))
        leg_counts = range(self.column_legs_needed(column), column.bars_per_face + 1)
        cages = [self._cage_with_legs(column, legs) for legs in leg_counts]
        allowed = [cage for cage in cages if cage.leg_spacing_mm <= self.max_leg_spacing_mm] or cages[-1:]
        if given.spacing_mm:
            for cage in allowed:
                if cage.end_spacing_mm >= given.spacing_mm:
                    return cage
        step_mm = self.spacing_step_mm(column)
        return max(allowed, key=lambda cage: cage.end_spacing_mm // step_mm)

    def _cage_with_legs(self, column: Column, legs: int) -> Cage:
        cross_legs, bar_gaps = column.side_bars + 2, column.bars_per_face - 1
        hoop_b_mm, hoop_h_mm = (side_mm - column.hoop_mm for side_mm in core_mm(column))
        bar_gaps_between_legs = math.ceil(bar_gaps / (legs - 1))
        leg_spacing_mm = max(hoop_b_mm / bar_gaps * bar_gaps_between_legs, hoop_h_mm / (cross_legs - 1))
        return Cage(
            legs=legs,
            cross_legs=cross_legs,
            pieces=hoop_pieces(column, legs, cross_legs),
            end_spacing_mm=self.column_spacing_mm(column, legs, leg_spacing_mm),
            leg_spacing_mm=leg_spacing_mm,
            shear_legs=effective_legs(column, legs, cross_legs).in_plane,
        )

    @functools.lru_cache(maxsize=8192)  # noqa: B019  # detailers are small values, and equal ones share the cache
    def detailed(self, column: Column) -> Column:
        """Return the column with its side bars, and the thinnest hoop that confines it at a comfortable spacing."""
        sizes_mm = hoop_sizes_mm(column.bar_mm)
        if not column.gives_side_bars:
            depth_mm = column.h_mm - 2 * column.cover_mm - sizes_mm[0]
            for_legs = math.ceil(depth_mm / self.max_leg_spacing_mm) - 1
            column = replace(column, side_bars=max(for_legs, column.perimeter_side_bars if self.perimeter else 0))
        if column.hoops.bar_mm:
            return column
        options = [replace(column, hoop_mm=size_mm) for size_mm in allowed_hoops_mm(column.bar_mm)]
        fitting = [option for option in options if not option.why_unbuildable()] or options[:1]
        wanted_mm = column.hoops.spacing_mm or COMFORTABLE_SPACING_MM
        best = max(fitting, key=lambda option: min(self.column_cage(option).end_spacing_mm, wanted_mm))
        min_hoop_mm = sizes_mm[min(self.hoop_number, len(sizes_mm) - 1)]
        return replace(best, hoop_mm=max(best.hoop_mm, min_hoop_mm))


def core_mm(column: Column) -> tuple[float, float]:
    """Return the core's width and depth, to the outside of the hoop."""
    return column.b_mm - 2 * column.cover_mm, column.h_mm - 2 * column.cover_mm


def legs_per_core_mm(column: Column, legs: int) -> float:
    """Return Ash / bc, the area of the legs per unit width of core, in the direction that has less."""
    core_b_mm, core_h_mm = core_mm(column)
    in_plane, across = effective_legs(column, legs, column.side_bars + 2)
    return bar_area_mm2(column.hoop_mm) * min(in_plane / core_b_mm, across / core_h_mm)
