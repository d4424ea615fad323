"""ACI 318-08's detailing, limits and strengths for a single section."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar

import numpy as np

from sections.anchorage import BarDetails, lap_room_limit
from sections.bars import nominal_diameter_mm
from sections.biaxial import StressLaw, strength_surface
from sections.cage import BeamLoading, Cage, given_hoop_limits, with_comfortable_hoop
from sections.codes.aci318_08 import anchorage, general, seismic
from sections.codes.aci318_08.detailing import Detailer, allowed_hoops_mm, beam_legs_needed
from sections.flexure import Bending, Interaction, hogging, interaction, sagging
from sections.hoops import Hoops
from sections.limits import Limit, either_unit, worst, worst_of_each
from sections.materials import CRUSHING_STRAIN, STEEL_MODULUS_MPA, Materials, bar_area_mm2
from sections.members import AnySection, Beam, Column, Flange, Section


@dataclass(frozen=True)
class SectionRules:
    """ACI 318-08's detailing, limits and strengths for sections of one set of materials.

    Pass a beam through `placed`, and a column through `detailed`, before giving it to the other methods.
    """

    materials: Materials
    special: bool = False
    """Whether chapter 21 applies and hoops are designed. If not, only the steel is limited, as in `basic` detailing."""
    _: KW_ONLY
    spacing_step_mm: float | None = None
    """Hoop spacings are multiples of this. If None, the code's usual step applies."""
    perimeter: bool = False
    """Whether a column's side bars are about as close together as its main bars."""
    loading: BeamLoading | None = None
    """The span and the load of the beams, from which their hoop bar is chosen. If None, it is the thinnest."""
    min_fc_mpa: ClassVar[float] = seismic.MIN_FC_MPA
    max_fy_mpa: ClassVar[float] = seismic.MAX_FY_MPA
    min_sagging_share: ClassVar[float] = seismic.MIN_SAGGING_SHARE
    """The minimum of a beam's sagging strength over its hogging strength."""
    min_hogging_share: ClassVar[float] = seismic.MIN_HOGGING_SHARE
    """The minimum of a beam's hogging strength over its sagging strength."""

    @property
    def detailer(self) -> Detailer:
        """The designer of side bars and hoops."""
        return Detailer(self.materials, step_mm=self.spacing_step_mm, perimeter=self.perimeter)

    @property
    def controlled_strain(self) -> float:
        """The strain in the outer bars from which a section is tension-controlled."""
        return general.TENSION_CONTROLLED_STRAIN

    @property
    def min_beam_strain(self) -> float:
        """The minimum strain in a beam's outer bars at its nominal strength."""
        return general.MIN_BEAM_STRAIN

    @property
    def max_beam_steel_ratio(self) -> float | None:
        """The maximum As / (b d) of a beam's face, or None if only the strain limits it."""
        return seismic.MAX_BEAM_STEEL_RATIO if self.special else None

    @property
    def max_column_steel_ratio(self) -> float:
        """The maximum Ast / Ag of a column."""
        return seismic.MAX_COLUMN_STEEL_RATIO if self.special else general.MAX_COLUMN_STEEL_RATIO

    @property
    def shear_fy_mpa(self) -> float:
        """The yield strength of the hoops that may be counted in shear."""
        return min(self.materials.fyt_mpa, general.MAX_SHEAR_FY_MPA)

    @property
    def capacity_materials(self) -> Materials:
        """The strengths for the end moments from which capacity design finds the shear."""
        return self.materials.probable

    @property
    def beam_steel_range(self) -> tuple[float, float]:
        """The least and the greatest As / (b d) of a beam's face that catalogs offer."""
        strengths_mpa = self.materials.fc_mpa, self.materials.fy_mpa
        return general.minimum_beam_steel_ratio(*strengths_mpa), 0.75 * general.balanced_steel_ratio(*strengths_mpa)

    def placed(self, section: AnySection) -> AnySection:
        """Return the section with the frame's cover. A beam gets the thinnest hoop that suits its bars and shear."""
        section = section.under_cover(self.materials.cover_mm)
        if self.special and isinstance(section, Beam) and not section.hoops.bar_mm:
            hoop_mm = allowed_hoops_mm(max(face.bar_mm for face in section.faces))[0]
            section = replace(section, hoop_mm=hoop_mm) if hoop_mm > section.hoop_mm else section
            if self.loading and not section.why_unbuildable():
                return with_comfortable_hoop(section, self._estimated_spacing_mm(section, self.loading))
        return section

    def _estimated_spacing_mm(self, beam: Beam, loading: BeamLoading) -> float:
        """Estimate the hoop spacing that the capacity shear will need at the beam's ends."""
        fc_mpa, d_mm = float(self.materials.fc_mpa), beam.least_effective_depth_mm
        hinges_kn = loading.hinge_shear_kn(beam, self.capacity_materials.fy_mpa)
        shear_kn = hinges_kn + loading.gravity_shear_kn(beam)
        steel_kn = shear_kn / general.SHEAR_PHI
        if seismic.concrete_shear_counts(hinges_kn, shear_kn, 0.0, fc_mpa):
            steel_kn = max(steel_kn - general.concrete_shear_kn(fc_mpa, beam.b_mm * d_mm, 0.0), 0.75 * shear_kn)
        legs_mm2 = self.detailer.beam_cage(beam).shear_legs * bar_area_mm2(beam.hoop_mm)
        return general.strength_spacing_mm(steel_kn, legs_mm2, d_mm, float(self.shear_fy_mpa))

    def detailed(self, column: Column) -> Column:
        """Return the column with the frame's cover and, in a special frame, with its side bars and hoop diameter."""
        return self.detailer.detailed(self.placed(column)) if self.special else self.placed(column)

    def cage(self, section: Section) -> Cage | None:
        """Return the section's set of hoops, or None if hoops are not designed."""
        return self.detailer.cage(section) if self.special else None

    def bar_details(self, section: Section) -> BarDetails:
        """Return how the section's bars are lapped and anchored. Call it only where hoops are designed."""
        cage = self.detailer.cage(section)
        return anchorage.bar_details(section, self.materials, cage, self.detailer.lap_spacing_mm(section, cage))

    def beam_strengths_knm(
        self, beam: Beam, flange: Flange | None = None, expected: bool = False
    ) -> tuple[float, float]:
        """Return the sagging and hogging Mn, with the specified or the `expected` material strengths."""
        materials = self.materials.expected if expected else self.materials
        return sagging(beam, materials, flange).nominal_knm, hogging(beam, materials, flange).nominal_knm

    def column_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        """Return Vn = Vc + Vs at a column's mid-height. Compression is positive."""
        d_mm, steel_kn = column.h_mm - column.edge_mm, 0.0
        if hoops is not None:
            steel_kn = general.steel_shear_kn(
                hoops.shear_area_mm2, float(self.shear_fy_mpa), d_mm, hoops.middle_spacing_mm
            )
        max_steel_kn = general.max_steel_shear_kn(float(self.materials.fc_mpa), column.b_mm * d_mm)
        return self.concrete_shear_kn(column, axial_kn, hoops) + min(steel_kn, max_steel_kn)

    def design_moment_knm(self, bending: Bending) -> float:
        """Return phi Mn."""
        strain, fy_mpa = bending.tension_strain, self.materials.fy_mpa
        return bending.nominal_knm * general.strength_reduction_factor(strain, fy_mpa, self.controlled_strain)

    def interaction(self, column: Column) -> Interaction:
        """Return the column's nominal and design P-M diagrams."""
        return interaction(column, self.materials, self.controlled_strain)

    def surface(self, column: Column) -> np.ndarray:
        """Return the column's design strength in bending about both axes, with phi from the farthest bar."""
        fc_mpa, fy_mpa = float(self.materials.fc_mpa), float(self.materials.fy_mpa)
        law = StressLaw(0.85 * fc_mpa, fy_mpa, CRUSHING_STRAIN, general.stress_block_factor(fc_mpa))
        strains = fy_mpa / STEEL_MODULUS_MPA, self.controlled_strain
        factors = [general.strength_reduction_factor(strain, fy_mpa, self.controlled_strain) for strain in strains]
        cap_kn = self.interaction(column).axial_cap_kn
        return strength_surface(column, law, lambda strain: np.interp(strain, strains, factors), cap_kn)

    def concrete_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        """Return a column's Vc. Compression is positive. In this edition, the hoops do not affect it."""
        web_mm2 = column.b_mm * (column.h_mm - column.edge_mm)
        return general.concrete_shear_kn(float(self.materials.fc_mpa), web_mm2, 1e3 * axial_kn / column.area_mm2)

    def beam_limits(self, beam: Beam, flange: Flange | None = None) -> list[Limit]:
        """Return the worst limit of each check on a beam's section."""
        checks = [self._beam_steel(beam, flange)]
        if self.special:
            checks += [self._moment_balance(beam, flange), self._beam_geometry(beam)]
        return worst_of_each(checks)

    def column_limits(self, column: Column) -> list[Limit]:
        """Return the worst limit of each check on a column's section."""
        checks = [self._column_steel(column)]
        if self.special:
            laps = iter([lap_room_limit(column, column.min_clear_spacing_mm)])
            checks += [self._column_geometry(column), self._column_confinement(column), laps]
        return worst_of_each(checks)

    @property
    def material_limits(self) -> list[Limit]:
        """The worst limit on fc and fy, if any applies. No choice of section can meet it, so catalogs ignore it."""
        if not self.special:
            return []
        fc_mpa, fy_mpa = self.materials.fc_mpa, self.materials.fy_mpa
        concrete = Limit("min_fc", either_unit(self.min_fc_mpa, fc_mpa), fc_mpa)
        steel = Limit("max_fy", fy_mpa, either_unit(self.max_fy_mpa, fy_mpa))
        return [worst((concrete, steel))]

    def _beam_steel(self, beam: Beam, flange: Flange | None) -> Iterator[Limit]:
        ratios = [beam.steel_ratio(*face) for face in beam.faces]
        strain = min(sagging(beam, self.materials, flange).tension_strain, hogging(beam, self.materials).tension_strain)
        min_ratio, _ = self.beam_steel_range
        yield Limit("min_beam_steel", min_ratio, min(ratios))
        yield Limit("beam_strain", self.min_beam_strain, max(strain, 1e-4))
        if self.max_beam_steel_ratio:
            yield Limit("max_beam_steel", max(ratios), self.max_beam_steel_ratio)
        if self.special:
            outer_bars = min(layer.bars for layer in beam.outer_layers)
            pitch_mm = (beam.b_mm - 2 * beam.edge_mm) / max(outer_bars - 1, 1)
            widest_mm = general.max_bar_spacing_mm(self.materials.fy_mpa, beam.cover_mm + beam.hoop_mm)
            yield Limit("bar_spacing", pitch_mm, max(widest_mm, 1.0))

    def _moment_balance(self, beam: Beam, flange: Flange | None) -> Iterator[Limit]:
        """Yield the limits of 21.5.2.2. Bars run the whole span, so those for the ends and the span both apply."""
        positive, negative = sagging(beam, self.materials, flange), hogging(beam, self.materials)
        yield Limit("sagging_share", self.min_sagging_share * negative.nominal_knm, positive.nominal_knm)
        yield Limit("hogging_share", self.min_hogging_share * positive.nominal_knm, negative.nominal_knm)

    def _beam_geometry(self, beam: Beam) -> Iterator[Limit]:
        yield Limit("beam_width", seismic.min_beam_width_mm(beam.h_mm), beam.b_mm)
        yield from self._beam_hoops(beam)

    def _beam_hoops(self, beam: Beam) -> Iterator[Limit]:
        """Yield the limits that ensure that a beam's hoops can be built, before shear is considered."""
        cage = self.detailer.beam_cage(beam)
        spacing_mm = general.spacing_limit_mm(
            needed_kn=0.0,
            legs_mm2=cage.shear_legs * bar_area_mm2(beam.hoop_mm),
            b_mm=beam.b_mm,
            d_mm=beam.least_effective_depth_mm,
            fc_mpa=float(self.materials.fc_mpa),
            fy_mpa=float(self.shear_fy_mpa),
        )
        yield Limit("beam_hoop_room", self.detailer.min_spacing_mm(beam), min(spacing_mm, cage.end_spacing_mm))
        if cage.legs > cage.shear_legs:  # a leg has no bar to hook around
            yield Limit("beam_leg_bars", cage.legs, cage.shear_legs)
        if beam.hoops.legs or beam.hoops.bar_mm:
            yield from _given_hoops("beam", beam, beam_legs_needed(beam))

    def _column_steel(self, column: Column) -> Iterator[Limit]:
        ratio = column.steel_mm2 / column.area_mm2
        yield Limit("min_column_steel", general.MIN_COLUMN_STEEL_RATIO, ratio)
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
