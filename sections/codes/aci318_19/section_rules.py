"""ACI 318-19's detailing, limits and strengths for a single section."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from sections.codes.aci318_08 import general as aci318_08
from sections.codes.aci318_08.section_rules import SectionRules
from sections.codes.aci318_19 import general, seismic
from sections.codes.aci318_19.detailing import IntermediateDetailer, SpecialDetailer
from sections.hoops import Hoops
from sections.limits import Limit
from sections.materials import Materials
from sections.members import Beam, Column


@dataclass(frozen=True)
class _Rules(SectionRules):
    """What special and intermediate frames both change from ACI 318-08."""

    special: bool = True
    hoop_number: int = field(default=0, kw_only=True)
    """The thinnest hoop that a column may have, as an index into `hoop_sizes_mm`."""
    max_fy_mpa = 550.0  # Table 20.2.2.4(a)

    @property
    def _detailer_options(self) -> dict[str, Any]:
        return {"step_mm": self.spacing_step_mm, "hoop_number": self.hoop_number, "perimeter": self.perimeter}

    @property
    def controlled_strain(self) -> float:
        return general.controlled_strain(self.materials.fy_mpa)

    @property
    def min_beam_strain(self) -> float:
        return self.controlled_strain

    def concrete_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        """Return a column's Vc, which is lower if the hoops that a design specifies are less than Av,min."""
        fc_mpa = float(self.materials.fc_mpa)
        d_mm = column.h_mm - column.edge_mm
        axial_mpa = 1e3 * axial_kn / column.area_mm2
        min_mpa = aci318_08.min_shear_steel_mpa(fc_mpa)
        if hoops and hoops.shear_area_mm2 * self.shear_fy_mpa >= min_mpa * column.b_mm * hoops.middle_spacing_mm:
            return general.concrete_shear_kn(fc_mpa, column.b_mm * d_mm, axial_mpa)
        steel_ratio = column.bar_layers()[-1].area_mm2 / (column.b_mm * d_mm)
        return general.unhooped_shear_kn(fc_mpa, column.b_mm, d_mm, steel_ratio, axial_mpa)


@dataclass(frozen=True)
class SpecialRules(_Rules):
    """The rules for the sections of a special moment frame."""

    heavy: bool = False
    """Whether its columns have a high axial load or fc, so that 18.7.5.2(f) applies."""

    @property
    def detailer(self) -> SpecialDetailer:
        return SpecialDetailer(self.materials, self.heavy, **self._detailer_options)

    @property
    def max_beam_steel_ratio(self) -> float:
        return seismic.max_beam_steel_ratio(self.materials.fy_mpa)

    @property
    def shear_fy_mpa(self) -> float:
        return min(self.materials.fyt_mpa, seismic.MAX_SPECIAL_SHEAR_FY_MPA)


@dataclass(frozen=True)
class IntermediateRules(_Rules):
    """The rules for the sections of an intermediate moment frame."""

    min_fc_mpa = 17.0  # Table 19.2.1.1
    min_sagging_share, min_hogging_share = 1 / 3, 1 / 5  # 18.4.2.2

    @property
    def detailer(self) -> IntermediateDetailer:
        return IntermediateDetailer(self.materials, **self._detailer_options)

    @property
    def max_beam_steel_ratio(self) -> None:
        return None

    @property
    def max_column_steel_ratio(self) -> float:
        return aci318_08.MAX_COLUMN_STEEL_RATIO

    @property
    def capacity_materials(self) -> Materials:
        return self.materials

    def _beam_geometry(self, beam: Beam) -> Iterator[Limit]:
        return self._beam_hoops(beam)

    def _column_geometry(self, column: Column) -> Iterator[Limit]:
        return iter(())
