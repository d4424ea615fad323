"""What special detailing derives from a section alone: side bars, and the size and legs of its hoops."""

import functools
import math
from dataclasses import KW_ONLY, dataclass, replace

from sections.bars import hoop_sizes_mm, nominal_diameter_mm
from sections.cage import SPACING_STEP_MM, Cage, bars_for_legs, closest_spacing_mm, hoop_set_kg
from sections.codes.aci318_08 import general, seismic
from sections.materials import Materials, bar_area_mm2
from sections.members import Beam, Column, Section, effective_legs

COMFORTABLE_SPACING_MM = 75.0  # below this, a thicker hoop is preferred


def _legs_to_hold(bars: int, pitch_mm: float, bar_mm: float) -> int:
    """ACI 318-08 7.10.5.3 and 21.6.4.2: every other bar is held, or every bar where they lie far apart."""
    return bars // 2 + 1 if pitch_mm - bar_mm <= 150 and 2 * pitch_mm <= seismic.MAX_LEG_SPACING_MM else bars


def allowed_hoops_mm(bar_mm: float) -> list[float]:
    """List the hoop sizes that may tie a main bar of this size, thinnest first, by 7.10.5.1."""
    least_mm = general.min_tie_mm(nominal_diameter_mm(bar_mm))
    return [size_mm for size_mm in hoop_sizes_mm(bar_mm) if nominal_diameter_mm(size_mm) >= least_mm]


def beam_legs_needed(beam: Beam) -> int:
    width_mm = beam.b_mm - 2 * beam.edge_mm
    return max(_legs_to_hold(bars, width_mm / (bars - 1), bar_mm) for bars, bar_mm in _outer_layers(beam))


def column_legs_needed(column: Column) -> int:
    bars = column.bars_per_face
    return _legs_to_hold(bars, (column.b_mm - 2 * column.edge_mm) / (bars - 1), column.bar_mm)


def _outer_layers(beam: Beam) -> list[tuple[int, float]]:
    return [(min(bars, beam.bars_per_layer(bar_mm)), bar_mm) for bars, bar_mm in beam.faces]


@dataclass(frozen=True)
class Detailer:
    """The hoops of a special frame. Another edition or kind of frame overrides the spacings."""

    materials: Materials
    _: KW_ONLY
    step_mm: float | None = None
    """The step of the spacings, in place of the code's."""
    hoop_number: int = 0
    """Which of its hoop sizes a column has at least, from the thinnest."""

    def beam_spacing_mm(self, beam: Beam, bar_mm: float) -> float:
        """The widest in a hinge zone. `bar_mm` is the diameter of the thinnest main bar."""
        return seismic.beam_hoop_spacing_mm(beam.least_effective_depth_mm, bar_mm, nominal_diameter_mm(beam.hoop_mm))

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        """The widest in a hinge zone: 21.6.4.3, and Ash of 21.6.4.4."""
        needed = seismic.confinement_ratio(
            column.area_mm2, math.prod(core_mm(column)), self.materials.fc_mpa, self.confining_fy_mpa
        )
        least_side_mm, bar_mm = min(column.b_mm, column.h_mm), nominal_diameter_mm(column.bar_mm)
        return min(
            legs_per_core_mm(column, legs) / needed,
            seismic.column_hoop_spacing_mm(least_side_mm, bar_mm, leg_spacing_mm),
        )

    def column_middle_spacing_mm(self, column: Column) -> float:
        return seismic.column_middle_spacing_mm(nominal_diameter_mm(column.bar_mm))

    def spacing_step_mm(self, section: Section) -> float:
        return self.step_mm or SPACING_STEP_MM

    def min_spacing_mm(self, section: Section) -> float:
        return closest_spacing_mm(self.spacing_step_mm(section))

    @property
    def comfortable_spacing_mm(self) -> float:
        return COMFORTABLE_SPACING_MM

    @property
    def confining_fy_mpa(self) -> float:
        return self.materials.fyt_mpa

    @property
    def max_leg_spacing_mm(self) -> float:
        return seismic.MAX_LEG_SPACING_MM

    def column_legs_needed(self, column: Column) -> int:
        return column_legs_needed(column)

    def cage(self, section: Section) -> Cage:
        return self.column_cage(section) if isinstance(section, Column) else self.beam_cage(section)

    def beam_cage(self, beam: Beam) -> Cage:
        """21.5.3. A crosstie counts in shear only where both faces have a bar for it."""
        legs = beam.hoops.legs or beam_legs_needed(beam)
        return Cage(
            legs,
            2,
            hoop_set_kg(beam, legs, 2),
            self.beam_spacing_mm(beam, nominal_diameter_mm(min(face.bar_mm for face in beam.faces))),
            (beam.b_mm - 2 * beam.edge_mm) / (legs - 1),
            min(legs, bars_for_legs(beam)),
        )

    def column_cage(self, column: Column) -> Cage:
        """21.6.4, with the fewest legs that allow the widest spacing, or else the spacing that the design gives."""
        given = column.hoops
        options = (
            [min(given.legs, column.bars_per_face)]
            if given.legs
            else range(self.column_legs_needed(column), column.bars_per_face + 1)
        )
        cages = [self._column_cage(column, legs) for legs in options]
        close_enough = [cage for cage in cages if cage.leg_spacing_mm <= self.max_leg_spacing_mm] or cages[-1:]
        enough = [cage for cage in close_enough if cage.end_spacing_mm >= (given.spacing_mm or math.inf)]
        return (
            enough[0]
            if enough
            else max(close_enough, key=lambda cage: cage.end_spacing_mm // self.spacing_step_mm(column))
        )

    def _column_cage(self, column: Column, legs: int) -> Cage:
        cross_legs, gaps = column.side_bars + 2, column.bars_per_face - 1
        across_mm, along_mm = (side_mm - column.hoop_mm for side_mm in core_mm(column))
        leg_spacing_mm = max(across_mm / gaps * math.ceil(gaps / (legs - 1)), along_mm / (cross_legs - 1))
        spacing_mm = self.column_spacing_mm(column, legs, leg_spacing_mm)
        mass_kg, shear_legs = hoop_set_kg(column, legs, cross_legs), effective_legs(column, legs, cross_legs)[0]
        return Cage(legs, cross_legs, mass_kg, spacing_mm, leg_spacing_mm, shear_legs)

    @functools.lru_cache(maxsize=8192)  # noqa: B019  # detailers are small values, and equal ones share the cache
    def detailed(self, column: Column) -> Column:
        """The column with its side bars, and the thinnest hoop that confines it at a comfortable spacing."""
        sizes_mm = hoop_sizes_mm(column.bar_mm)
        if not column.gives_side_bars:
            depth_mm = column.h_mm - 2 * column.cover_mm - sizes_mm[0]
            column = replace(column, side_bars=max(math.ceil(depth_mm / self.max_leg_spacing_mm) - 1, 0))
        if column.hoops.bar_mm:
            return column
        options = [replace(column, hoop_mm=size_mm) for size_mm in allowed_hoops_mm(column.bar_mm)]
        fitting = [option for option in options if not option.why_unbuildable()] or options[:1]
        wanted_mm = column.hoops.spacing_mm or self.comfortable_spacing_mm
        best = max(fitting, key=lambda option: min(self.column_cage(option).end_spacing_mm, wanted_mm))
        return replace(best, hoop_mm=max(best.hoop_mm, sizes_mm[min(self.hoop_number, len(sizes_mm) - 1)]))


def core_mm(column: Column) -> tuple[float, float]:
    """Give the core's width and depth, to the outside of the hoop."""
    return column.b_mm - 2 * column.cover_mm, column.h_mm - 2 * column.cover_mm


def legs_per_core_mm(column: Column, legs: int) -> float:
    """Give Ash / bc, in the direction that has less."""
    core_b_mm, core_h_mm = core_mm(column)
    in_plane, across = effective_legs(column, legs, column.side_bars + 2)
    return bar_area_mm2(column.hoop_mm) * min(in_plane / core_b_mm, across / core_h_mm)
