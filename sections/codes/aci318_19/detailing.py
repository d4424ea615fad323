"""The hoops of special and intermediate frames."""

import math
from dataclasses import dataclass

from sections.bars import INCH_MM, nominal_diameter_mm, us_bar_name
from sections.codes.aci318_08.detailing import Detailer, core_mm, legs_per_core_mm
from sections.codes.aci318_19 import general, seismic
from sections.materials import bar_area_mm2
from sections.members import Beam, Column, Section


@dataclass(frozen=True)
class _Detailer(Detailer):
    def spacing_step_mm(self, section: Section) -> float:
        return self.step_mm or (INCH_MM / 2 if us_bar_name(section.hoop_mm) else 25.0)


@dataclass(frozen=True)
class SpecialDetailer(_Detailer):
    heavy: bool = False
    """Whether its columns come under 18.7.5.2(f)."""

    def beam_spacing_mm(self, beam: Beam, bar_mm: float) -> float:
        """18.6.4.4."""
        return min(beam.least_effective_depth_mm / 4, seismic.bar_spacing_mm(bar_mm, self.materials.fy_mpa))

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        return min(super().column_spacing_mm(column, legs, leg_spacing_mm), self.column_middle_spacing_mm(column))

    def column_middle_spacing_mm(self, column: Column) -> float:
        """18.7.5.5."""
        return seismic.bar_spacing_mm(nominal_diameter_mm(column.bar_mm), self.materials.fy_mpa)

    @property
    def comfortable_spacing_mm(self) -> float:
        """A heavy column's load will close its hoops up further."""
        return 100.0 if self.heavy else super().comfortable_spacing_mm

    @property
    def confining_fy_mpa(self) -> float:
        return min(self.materials.fyt_mpa, seismic.MAX_CONFINING_FY_MPA)

    @property
    def max_leg_spacing_mm(self) -> float:
        return seismic.HEAVY_LEG_SPACING_MM if self.heavy else super().max_leg_spacing_mm

    def column_legs_needed(self, column: Column) -> int:
        return column.bars_per_face if self.heavy else super().column_legs_needed(column)

    def axial_spacing_kn_mm(self, column: Column) -> float:
        """The widest spacing by Table 18.7.5.4(c), times Pu."""
        if not self.heavy:
            return math.inf
        legs = self.column_cage(column).legs
        strengths_mpa, held = (self.materials.fc_mpa, self.confining_fy_mpa), 2 * (legs + column.side_bars)
        per_kn = seismic.axial_confinement_ratio(1.0, math.prod(core_mm(column)), held, *strengths_mpa)
        return legs_per_core_mm(column, legs) / per_kn

    def development_length_mm(self, column: Column) -> float:
        """With the hoops as far apart as they may be."""
        bars, hoops_mm2 = column.bars_per_face, self.column_cage(column).shear_legs * bar_area_mm2(column.hoop_mm)
        cover_mm = min(column.edge_mm, (column.b_mm - 2 * column.edge_mm) / (bars - 1) / 2)
        confinement_mm = cover_mm + 40 * hoops_mm2 / (self.column_middle_spacing_mm(column) * bars)
        strengths_mpa = self.materials.fc_mpa, self.materials.fy_mpa
        return general.development_length_mm(nominal_diameter_mm(column.bar_mm), *strengths_mpa, confinement_mm)


@dataclass(frozen=True)
class IntermediateDetailer(_Detailer):
    """The beams' spacing of 18.4.2.4 is the one that ACI 318-08 asks of special frames."""

    def column_spacing_mm(self, column: Column, legs: int, leg_spacing_mm: float) -> float:
        least_side_mm, bar_mm = min(column.b_mm, column.h_mm), nominal_diameter_mm(column.bar_mm)
        return seismic.intermediate_column_spacing_mm(least_side_mm, bar_mm, self.materials.fy_mpa)

    def column_middle_spacing_mm(self, column: Column) -> float:
        bars_mm = map(nominal_diameter_mm, (column.bar_mm, column.hoop_mm))
        return seismic.tie_spacing_mm(min(column.b_mm, column.h_mm), *bars_mm)

    @property
    def max_leg_spacing_mm(self) -> float:
        return math.inf
