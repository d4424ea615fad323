"""The rules for a section on its own."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar

from sections.bars import nominal_diameter_mm
from sections.cage import Cage, bars_for_legs, given_hoop_limits
from sections.codes.aci318_08 import general, seismic
from sections.codes.aci318_08.detailing import Detailer, allowed_hoops_mm, beam_legs_needed
from sections.flexure import Bending, Interaction, hogging, interaction, sagging
from sections.limits import Limit, either_unit, worst, worst_of_each
from sections.materials import Materials, bar_area_mm2
from sections.members import Beam, Column, Flange, Hoops, Section
from sections.rules import AnySection


@dataclass(frozen=True)
class SectionRules:
    """Limits are of detailed sections. A method that is named for a check gives its ratio, which passes up to 1."""

    materials: Materials
    special: bool = False
    """Whether it is detailed for earthquakes, with hoops. If not, the paper's rules apply."""
    _: KW_ONLY
    spacing_step_mm: float | None = None
    min_fc_mpa: ClassVar[float] = seismic.MIN_FC_MPA
    max_fy_mpa: ClassVar[float] = seismic.MAX_FY_MPA
    moment_shares: ClassVar[tuple[float, float]] = seismic.MIN_SAGGING_SHARE, seismic.MIN_MOMENT_SHARE
    """The least Mn+ over Mn-, and the least Mn- over Mn+."""

    @property
    def detailer(self) -> Detailer:
        return Detailer(self.materials, step_mm=self.spacing_step_mm)

    @property
    def controlled_strain(self) -> float:
        return general.TENSION_CONTROLLED_STRAIN

    @property
    def min_beam_strain(self) -> float:
        return general.MIN_BEAM_STRAIN

    @property
    def max_beam_steel_ratio(self) -> float | None:
        return seismic.MAX_BEAM_STEEL_RATIO if self.special else None

    @property
    def max_column_steel_ratio(self) -> float:
        return seismic.MAX_COLUMN_STEEL_RATIO if self.special else general.COLUMN_STEEL_RATIOS[1]

    @property
    def shear_fy_mpa(self) -> float:
        return min(self.materials.fyt_mpa, general.MAX_SHEAR_FY_MPA)

    @property
    def capacity_materials(self) -> Materials:
        """The strengths behind the moments from which shear is found."""
        return self.materials.probable

    @property
    def beam_steel_range(self) -> tuple[float, float]:
        """The steel ratios of a face that catalogs offer."""
        strengths_mpa = self.materials.fc_mpa, self.materials.fy_mpa
        return general.minimum_beam_steel_ratio(*strengths_mpa), 0.75 * general.balanced_steel_ratio(*strengths_mpa)

    def placed(self, section: AnySection) -> AnySection:
        """Return the section under the frame's cover. A beam gets the thinnest hoop that its bars allow."""
        section = section.under_cover(self.materials.cover_mm)
        if self.special and isinstance(section, Beam) and not section.hoops.bar_mm:
            hoop_mm = allowed_hoops_mm(max(face.bar_mm for face in section.faces))[0]
            return replace(section, hoop_mm=hoop_mm) if hoop_mm > section.hoop_mm else section
        return section

    def detailed(self, column: Column) -> Column:
        return self.detailer.detailed(self.placed(column)) if self.special else self.placed(column)

    def cage(self, section: Section) -> Cage | None:
        return self.detailer.cage(section) if self.special else None

    def beam_strengths_knm(
        self, beam: Beam, flange: Flange | None = None, expected: bool = False
    ) -> tuple[float, float]:
        materials = self.materials.expected if expected else self.materials
        return sagging(beam, materials, flange).nominal_knm, hogging(beam, materials, flange).nominal_knm

    def column_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        d_mm, steel_kn = column.h_mm - column.edge_mm, 0.0
        if hoops is not None:
            steel_kn = general.steel_shear_kn(
                hoops.shear_area_mm2, float(self.shear_fy_mpa), d_mm, hoops.middle_spacing_mm
            )
        most_kn = general.max_steel_shear_kn(float(self.materials.fc_mpa), column.b_mm * d_mm)
        return self.concrete_shear_kn(column, axial_kn, hoops) + min(steel_kn, most_kn)

    def design_moment_knm(self, bending: Bending) -> float:
        strain, fy_mpa = bending.tension_strain, self.materials.fy_mpa
        return bending.nominal_knm * general.strength_reduction_factor(strain, fy_mpa, self.controlled_strain)

    def interaction(self, column: Column) -> Interaction:
        return interaction(column, self.materials, self.controlled_strain)

    def concrete_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        web_mm2 = column.b_mm * (column.h_mm - column.edge_mm)
        return general.concrete_shear_kn(float(self.materials.fc_mpa), web_mm2, 1e3 * axial_kn / column.area_mm2)

    def beam_limits(self, beam: Beam, flange: Flange | None = None) -> list[Limit]:
        """The worst limit of each check."""
        checks = [self._beam_steel(beam, flange), self._moment_balance(beam, flange), self._beam_geometry(beam)]
        return worst_of_each(checks if self.special else checks[:1])

    def column_limits(self, column: Column) -> list[Limit]:
        """The worst limit of each check."""
        checks = [self._column_steel(column), self._column_geometry(column), self._column_confinement(column)]
        return worst_of_each(checks if self.special else checks[:1])

    @property
    def material_limits(self) -> list[Limit]:
        """The worst, if there are any. They bear on no section, so catalogs take no account of them."""
        if not self.special:
            return []
        fc_mpa, fy_mpa = self.materials.fc_mpa, self.materials.fy_mpa
        concrete = Limit("min_fc", either_unit(self.min_fc_mpa, fc_mpa), fc_mpa)
        return [worst((concrete, Limit("max_fy", fy_mpa, either_unit(self.max_fy_mpa, fy_mpa))))]

    def beam_steel(self, beam: Beam) -> float:
        return worst(self._beam_steel(beam, None)).ratio

    def beam_moment_balance(self, beam: Beam) -> float:
        return worst(self._moment_balance(beam, None)).ratio

    def beam_geometry(self, beam: Beam) -> float:
        return worst(self._beam_geometry(beam)).ratio

    def column_steel(self, column: Column) -> float:
        return worst(self._column_steel(column)).ratio

    def column_confinement(self, column: Column) -> float:
        return worst(self._column_confinement(column)).ratio

    def _beam_steel(self, beam: Beam, flange: Flange | None) -> Iterator[Limit]:
        ratios = [beam.steel_ratio(*face) for face in beam.faces]
        strain = min(sagging(beam, self.materials, flange).tension_strain, hogging(beam, self.materials).tension_strain)
        yield Limit("min_beam_steel", self.beam_steel_range[0], min(ratios))
        yield Limit("beam_strain", self.min_beam_strain, max(strain, 1e-4))
        if self.max_beam_steel_ratio:
            yield Limit("max_beam_steel", max(ratios), self.max_beam_steel_ratio)
        if self.special:
            outer_bars = min(min(face.bars, beam.bars_per_layer(face.bar_mm)) for face in beam.faces)
            widest_mm = general.max_bar_spacing_mm(self.materials.fy_mpa, beam.cover_mm + beam.hoop_mm)
            yield Limit("bar_spacing", (beam.b_mm - 2 * beam.edge_mm) / max(outer_bars - 1, 1), max(widest_mm, 1.0))

    def _moment_balance(self, beam: Beam, flange: Flange | None) -> Iterator[Limit]:
        """Bars run the whole span, so the rule for any section along it applies too."""
        positive, negative = sagging(beam, self.materials, flange), hogging(beam, self.materials)
        yield Limit("sagging_share", self.moment_shares[0] * negative.nominal_knm, positive.nominal_knm)
        yield Limit("hogging_share", self.moment_shares[1] * positive.nominal_knm, negative.nominal_knm)

    def _beam_geometry(self, beam: Beam) -> Iterator[Limit]:
        yield Limit("beam_width", seismic.min_beam_width_mm(beam.h_mm), beam.b_mm)
        yield from self._beam_hoops(beam)

    def _beam_hoops(self, beam: Beam) -> Iterator[Limit]:
        """It must need no hoops closer than can be built, whatever its shear."""
        cage, strengths_mpa = self.detailer.beam_cage(beam), (self.materials.fc_mpa, self.shear_fy_mpa)
        sizes = cage.shear_legs * bar_area_mm2(beam.hoop_mm), beam.b_mm, beam.least_effective_depth_mm
        spacing_mm = general.spacing_limit_mm(0.0, *map(float, sizes + strengths_mpa))
        yield Limit("beam_hoop_room", self.detailer.min_spacing_mm(beam), min(spacing_mm, cage.end_spacing_mm))
        if cage.legs > bars_for_legs(beam):
            yield Limit("beam_leg_bars", cage.legs, bars_for_legs(beam))
        yield from _given_hoops("beam", beam, beam_legs_needed(beam))

    def _column_steel(self, column: Column) -> Iterator[Limit]:
        ratio = column.steel_mm2 / column.area_mm2
        yield Limit("min_column_steel", general.COLUMN_STEEL_RATIOS[0], ratio)
        yield Limit("max_column_steel", ratio, self.max_column_steel_ratio)

    def _column_geometry(self, column: Column) -> Iterator[Limit]:
        shorter_mm, longer_mm = sorted((column.b_mm, column.h_mm))
        yield Limit("column_side", seismic.min_column_side_mm(longer_mm), shorter_mm)

    def _column_confinement(self, column: Column) -> Iterator[Limit]:
        detailer = self.detailer
        cage = detailer.column_cage(column)
        yield Limit("column_hoop_room", detailer.min_spacing_mm(column), cage.end_spacing_mm)
        yield Limit("leg_spacing", cage.leg_spacing_mm, detailer.max_leg_spacing_mm)
        if column.why_unbuildable():
            yield Limit("column_bar_room", column.bars_per_face, max(column.max_bars_per_face, 1))
        yield from _given_hoops("column", column, detailer.column_legs_needed(column))


def _given_hoops(kind: str, section: Section, legs_needed: int) -> Iterator[Limit]:
    bar_mm = nominal_diameter_mm(max(layer.bar_mm for layer in section.bar_layers()))
    return given_hoop_limits(kind, section, legs_needed, general.min_tie_mm(bar_mm))
