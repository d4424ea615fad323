"""ACI 318-19's hoops, in special and intermediate moment frames."""

import math
from dataclasses import dataclass

from sections.bars import INCH_MM, nominal_diameter_mm, us_bar_name
from sections.cage import Cage
from sections.codes.aci318_08.anchorage import development_length_mm
from sections.codes.aci318_08.detailing import Detailer, core_mm, legs_per_core_mm
from sections.codes.aci318_19 import seismic
from sections.materials import bar_area_mm2
from sections.members import Beam, Column, Section


@dataclass(frozen=True)
class _Detailer(Detailer):
    def spacing_step_mm(self, section: Section) -> float:
        """Return the given step, or else half an inch for US bars and 25 mm for metric bars."""
        return self.step_mm or (INCH_MM / 2 if us_bar_name(section.hoop_mm) else 25.0)


@dataclass(frozen=True)
class SpecialDetailer(_Detailer):
    """Designs the hoops of a special moment frame."""

    heavy: bool = False
    """Whether its columns have a high axial load or fc, so that 18.7.5.2(f) applies."""

    def beam_spacing_mm(self, beam: Beam, bar_mm: float) -> float:
        """Return the maximum hoop spacing in a beam's hinge zone, by 18.6.4.4."""
        return min(beam.least_effective_depth_mm / 4, seismic.bar_spacing_mm(bar_mm, self.materials.fy_mpa))

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        return min(super().column_spacing_mm(column, legs, leg_spacing_mm), self.column_middle_spacing_mm(column))

    def column_middle_spacing_mm(self, column: Column) -> float:
        """Return the maximum hoop spacing between a column's hinge zones, by 18.7.5.5."""
        return seismic.bar_spacing_mm(nominal_diameter_mm(column.bar_mm), self.materials.fy_mpa)

    @property
    def confining_fy_mpa(self) -> float:
        return min(self.materials.fyt_mpa, seismic.MAX_CONFINING_FY_MPA)

    @property
    def max_leg_spacing_mm(self) -> float:
        return seismic.HEAVY_LEG_SPACING_MM if self.heavy else super().max_leg_spacing_mm

    def column_legs_needed(self, column: Column) -> int:
        return column.bars_per_face if self.heavy else super().column_legs_needed(column)

    def axial_spacing_kn_mm(self, column: Column) -> float:
        """Return Pu times the maximum hoop spacing of Table 18.7.5.4(c). Divide it by Pu to get the spacing."""
        if not self.heavy:
            return math.inf
        legs = self.column_cage(column).legs
        held_bars = 2 * (legs + column.side_bars)
        ratio_per_kn = seismic.axial_confinement_ratio(
            1.0, math.prod(core_mm(column)), held_bars, self.materials.fc_mpa, self.confining_fy_mpa
        )
        return legs_per_core_mm(column, legs) / ratio_per_kn

    def development_length_mm(self, column: Column) -> float:
        """Return ld of the column's bars, with the hoops at their maximum spacing."""
        legs_mm2 = self.column_cage(column).shear_legs * bar_area_mm2(column.hoop_mm)
        cb_mm = min(column.edge_mm, column.face_pitch_mm / 2)
        ktr_mm = 40 * legs_mm2 / (self.column_middle_spacing_mm(column) * column.bars_per_face)
        bar_mm = nominal_diameter_mm(column.bar_mm)
        return development_length_mm(bar_mm, self.materials.fc_mpa, self.materials.fy_mpa, cb_mm + ktr_mm)


@dataclass(frozen=True)
class IntermediateDetailer(_Detailer):
    """Designs the hoops of an intermediate moment frame.

    The spacing in its beams, by 18.4.2.4, is the same as in ACI 318-08's special frames.
    """

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        least_side_mm, bar_mm = min(column.b_mm, column.h_mm), nominal_diameter_mm(column.bar_mm)
        return seismic.intermediate_column_spacing_mm(least_side_mm, bar_mm, self.materials.fy_mpa)

    def column_middle_spacing_mm(self, column: Column) -> float:
        bar_mm, tie_mm = nominal_diameter_mm(column.bar_mm), nominal_diameter_mm(column.hoop_mm)
        return seismic.tie_spacing_mm(min(column.b_mm, column.h_mm), bar_mm, tie_mm)

    def lap_spacing_mm(self, section: Section, cage: Cage) -> float:
        """Return the maximum spacing between the end zones, since a lap needs no closer hoops."""
        if isinstance(section, Beam):
            return section.least_effective_depth_mm / 2
        return self.column_middle_spacing_mm(section)

    @property
    def max_leg_spacing_mm(self) -> float:
        return math.inf
