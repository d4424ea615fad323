"""The Eurocodes' detailing, limits and resistances for a single section."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from sections.anchorage import BarDetails, lap_room_limit
from sections.bars import hoop_sizes_mm, nominal_diameter_mm, us_bar_name
from sections.biaxial import StressLaw, strength_surface
from sections.cage import (
    COMFORTABLE_SPACING_MM,
    BeamLoading,
    Cage,
    closest_spacing_mm,
    given_hoop_limits,
    hoop_pieces,
    hoop_sides_mm,
    max_beam_legs,
    with_comfortable_hoop,
)
from sections.codes.eurocode import anchorage, assessment, general, seismic
from sections.codes.eurocode.bending import PEAK_STRAIN, ULTIMATE_STRAIN, beam_resistances_knm, interaction_curve
from sections.codes.eurocode.confinement import held_gaps_mm, plan_effectiveness
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.codes.eurocode.member_laws import cyclic_shear_parts, effective_depth_mm
from sections.flexure import Interaction
from sections.hoops import Hoops
from sections.limits import Limit, worst_of_each
from sections.materials import bar_area_mm2
from sections.members import AnySection, Beam, Column, Flange, Section, effective_legs

BEAM_HOOP_MM = 8.0
_MAX_CATALOG_STEEL_RATIO = 0.025
_HARDENED_OVER_FYK = 1.3  # the mean strength of the bars, with their hardening in a pushover
_MAX_SIDE_RATIO = 4.0  # above it, a column is a wall


def _bar_diameters_mm(section: Section) -> list[float]:
    return [nominal_diameter_mm(layer.bar_mm) for layer in section.bar_layers()]


class BaseLoading(NamedTuple):
    """What the confinement of a column's base depends on, as far as it is known before the analysis."""

    axial_kn: float
    ductility: float
    """The curvature ductility factor mu_phi."""


@dataclass(frozen=True)
class DcmRules:
    """The rules for the sections of a frame of ductility class DCM. It implements `sections.rules.Rules`."""

    materials: EurocodeMaterials
    spacing_step_mm: float
    """Hoop spacings are multiples of this."""
    perimeter: bool = False
    """Whether a column's side bars are about as close together as its main bars."""
    loading: BeamLoading | None = None
    """The span and the load of the beams, from which their hoop bar is chosen. If None, it is the thinnest."""
    base: BaseLoading | None = None
    """The load and ductility of the columns at the base, from which their hoop bar is chosen."""

    @property
    def beam_steel_range(self) -> tuple[float, float]:
        """The least and the greatest As / (b d) of a beam's face that catalogs offer."""
        min_ratio = seismic.min_beam_steel_ratio(self.materials.tensile_strength_mpa, self.materials.fy_mpa)
        return min_ratio, _MAX_CATALOG_STEEL_RATIO

    def placed(self, section: AnySection) -> AnySection:
        """Return the section with the frame's cover. A beam's hoop is 8 mm or #3, unless its shear needs more."""
        section = section.under_cover(self.materials.cover_mm)
        if isinstance(section, Beam) and not section.hoops.bar_mm:
            section = section if us_bar_name(section.bar_mm) else replace(section, hoop_mm=BEAM_HOOP_MM)
            if self.loading and not section.why_unbuildable():
                return with_comfortable_hoop(section, self._estimated_spacing_mm(section, self.loading))
        return section

    def _estimated_spacing_mm(self, beam: Beam, loading: BeamLoading) -> float:
        """Estimate the hoop spacing that the cyclic shear of EN 1998-3 A.3.3 will need at the beam's ends."""
        shear_kn = loading.hinge_shear_kn(beam, _HARDENED_OVER_FYK * self.materials.fy_mpa)
        shear_kn += loading.gravity_shear_kn(beam)
        legs_mm2 = self.cage(beam).shear_legs * bar_area_mm2(beam.hoop_mm)
        web_kn, pull_kn_mm = cyclic_shear_parts(beam, legs_mm2, self.materials)
        span_depths = 1e3 * loading.clear_m(beam) / (2 * beam.h_mm)
        hoops_kn = shear_kn - assessment.cyclic_shear_kn(0.0, web_kn, span_depths, 0.0, math.inf)
        return assessment.cyclic_shear_kn(0.0, 0.0, span_depths, pull_kn_mm, math.inf) / max(hoops_kn, 1e-6)

    def detailed(self, column: Column) -> Column:
        """Return the column with enough side bars for 5.4.3.2.2(11), and at least one a side. Each has a crosstie.

        At the base, it gets the thinnest hoop that confines it at a comfortable spacing.
        """
        column = self.placed(column)
        gaps = math.ceil((column.h_mm - 2 * column.edge_mm) / seismic.MAX_HELD_BAR_SPACING_MM - 1e-9)
        side_bars = max(gaps - 1, 1, column.perimeter_side_bars if self.perimeter else 0)
        column = column if column.gives_side_bars else replace(column, side_bars=side_bars)
        if self.base and not column.hoops.bar_mm:
            for hoop_mm in hoop_sizes_mm(column.bar_mm)[1:]:
                thicker = replace(column, hoop_mm=hoop_mm)
                if self._base_spacing_mm(column, self.base) >= COMFORTABLE_SPACING_MM or thicker.why_unbuildable():
                    break
                column = thicker
        return column

    def confinement(self, column: Column) -> tuple[float, float]:
        """Return a column's alpha_n, and its omega_wd times the hoops' spacing in the direction with fewer legs."""
        cage, design, (core_b_mm, core_h_mm) = self.cage(column), self.materials.design, hoop_sides_mm(column)
        legs, cross_legs = effective_legs(column, cage.legs, cage.cross_legs)
        hoop_ratio_mm = 2 * bar_area_mm2(column.hoop_mm) * min(legs / core_b_mm, cross_legs / core_h_mm)
        effectiveness = plan_effectiveness(held_gaps_mm(column, cage.legs, cage.cross_legs), core_b_mm, core_h_mm)
        return effectiveness, hoop_ratio_mm * design.fyt_mpa / design.fc_mpa

    def _base_spacing_mm(self, column: Column, base: BaseLoading) -> float:
        """Estimate the hoop spacing that will confine the column's base, by EN 1998-1 5.4.3.2.2."""
        design, (core_b_mm, core_h_mm) = self.materials.design, hoop_sides_mm(column)
        axial_ratio = min(1e3 * base.axial_kn / (column.area_mm2 * design.fc_mpa), seismic.MAX_AXIAL_RATIO)
        width_over_core = max(column.b_mm / core_b_mm, column.h_mm / core_h_mm)
        needed = seismic.needed_confinement(base.ductility, axial_ratio, design.fy_mpa, width_over_core)
        return seismic.confining_spacing_mm(needed, math.prod(self.confinement(column)), core_b_mm, core_h_mm)

    def _legs_needed(self, section: Section) -> int:
        if isinstance(section, Beam):
            widest_mm = general.beam_leg_spacing_mm(section.least_effective_depth_mm)
            return math.ceil(hoop_sides_mm(section)[0] / widest_mm) + 1
        for legs in range(3, section.bars_per_face):
            *face_gaps_mm, _ = held_gaps_mm(section, legs, 2)
            if max(face_gaps_mm) <= seismic.MAX_HELD_BAR_SPACING_MM:
                return legs
        return section.bars_per_face

    def cage(self, section: Section) -> Cage:
        """Return the section's set of hoops, with its maximum spacing in a critical region."""
        legs = (section.given_legs if isinstance(section, Column) else section.hoops.legs) or self._legs_needed(section)
        bar_mm = min(_bar_diameters_mm(section))
        if isinstance(section, Column):
            legs, cross_legs = min(legs, section.bars_per_face), section.side_bars + 2
            shear_legs = effective_legs(section, legs, cross_legs).in_plane
            end_spacing_mm = seismic.column_spacing_mm(min(hoop_sides_mm(section)), bar_mm)
        else:
            cross_legs, shear_legs = 2, min(legs, max_beam_legs(section))
            end_spacing_mm = seismic.beam_spacing_mm(section.h_mm, bar_mm, nominal_diameter_mm(section.hoop_mm))
        pieces = hoop_pieces(section, legs, cross_legs, seismic.HOOK_DIAMETERS)
        leg_spacing_mm = max(held_gaps_mm(section, legs, cross_legs))
        return Cage(legs, cross_legs, pieces, end_spacing_mm, leg_spacing_mm, shear_legs)

    def bar_details(self, section: Section) -> BarDetails:
        """Return how the section's bars are lapped and anchored."""
        return anchorage.bar_details(section, self.materials)

    def middle_spacing_mm(self, section: Section) -> float:
        """Return the maximum hoop spacing outside the critical regions, before shear is considered."""
        bar_mm = min(_bar_diameters_mm(section))
        if isinstance(section, Column):
            return general.column_spacing_mm(min(section.b_mm, section.h_mm), bar_mm)
        legs_mm2 = self.cage(section).shear_legs * bar_area_mm2(section.hoop_mm)
        strengths_mpa = (self.materials.fc_mpa, self.materials.fyt_mpa)
        return general.beam_spacing_mm(section.b_mm, section.least_effective_depth_mm, legs_mm2, bar_mm, *strengths_mpa)

    def truss(self, section: Section, legs_mm2: float) -> tuple[float, float]:
        """Return the shear truss's b z nu fcd in kN, and its Asw z fywd in kN mm, where Asw is `legs_mm2`."""
        design, d_mm = self.materials.design, effective_depth_mm(section)
        strut_kn = general.strut_kn(self.materials.fc_mpa, design.fc_mpa, section.b_mm, d_mm)
        return strut_kn, general.hoop_pull_kn_mm(legs_mm2, design.fyt_mpa, d_mm)

    def column_shear_kn(self, column: Column, axial_kn: float, hoops: Hoops | None) -> float:
        """Return VRd at a column's mid-height. The axial force does not affect it."""
        assert hoops is not None
        strut_kn, pull_kn_mm = self.truss(column, hoops.shear_area_mm2)
        return general.shear_strength_kn(strut_kn, pull_kn_mm / hoops.middle_spacing_mm)

    def beam_strengths_knm(
        self, beam: Beam, flange: Flange | None = None, expected: bool = False
    ) -> tuple[float, float]:
        """Return the sagging and hogging resistances, with design strengths or, if `expected`, mean strengths."""
        return beam_resistances_knm(beam, self.materials.expected if expected else self.materials.design, flange)

    def interaction(self, column: Column) -> Interaction:
        """Return the column's N-M diagrams with characteristic and with design strengths."""
        design = interaction_curve(column, self.materials.design)
        return Interaction(interaction_curve(column, self.materials), design, axial_cap_kn=float(design[-1, 0]))

    def surface(self, column: Column) -> np.ndarray:
        """Return the column's design resistance in bending about both axes."""
        design = self.materials.design
        return strength_surface(column, StressLaw(design.fc_mpa, design.fy_mpa, ULTIMATE_STRAIN, 0.0, PEAK_STRAIN))

    def steel_ratios(self, beam: Beam, flange: Flange | None) -> tuple[float, float]:
        """Return As / (b d) of the top bars, the slab's included, and of the bottom bars."""
        top, bottom = beam.faces
        slab_ratio = flange.steel_mm2 / (beam.b_mm * beam.effective_depth_mm(*top)) if flange else 0.0
        return beam.steel_ratio(*top) + slab_ratio, beam.steel_ratio(*bottom)

    def beam_limits(self, beam: Beam, flange: Flange | None = None) -> list[Limit]:
        """Return the worst limit of each check on a beam's section."""
        return worst_of_each([self._beam_steel(beam, flange), self._hoops("beam", beam)])

    def column_limits(self, column: Column) -> list[Limit]:
        """Return the worst limit of each check on a column's section."""
        shorter_mm, longer_mm = sorted((column.b_mm, column.h_mm))
        shape = [Limit("column_shape", longer_mm, _MAX_SIDE_RATIO * shorter_mm)]
        laps = [lap_room_limit(column, max(2 * nominal_diameter_mm(column.bar_mm), 20.0))]  # EN 1992-1-1 8.7.2(3)
        return worst_of_each([self._column_steel(column), shape, self._column_hoops(column), laps])

    def _beam_steel(self, beam: Beam, flange: Flange | None) -> Iterator[Limit]:
        top, bottom = beam.faces
        slab_mm2 = flange.steel_mm2 if flange else 0.0
        lighter_mm2, heavier_mm2 = sorted((top.area_mm2 + slab_mm2, bottom.area_mm2))
        min_ratio, _ = self.beam_steel_range
        yield Limit("min_beam_steel", min_ratio, min(self.steel_ratios(beam, None)))
        yield Limit("max_beam_steel", max(top.area_mm2, bottom.area_mm2) / beam.area_mm2, general.MAX_STEEL_RATIO)
        yield Limit("compression_steel", heavier_mm2 / 2, lighter_mm2 * (1 + 1e-12))  # exactly half must pass

    def _column_steel(self, column: Column) -> Iterator[Limit]:
        ratio = column.steel_mm2 / column.area_mm2
        yield Limit("min_column_steel", seismic.MIN_COLUMN_STEEL_RATIO, ratio)
        yield Limit("max_column_steel", ratio, general.MAX_STEEL_RATIO)
        fewest_on_a_side = min(column.bars_per_face, column.side_bars + 2)
        if fewest_on_a_side < 3:
            yield Limit("middle_bars", 3, fewest_on_a_side)

    def _column_hoops(self, column: Column) -> Iterator[Limit]:
        yield Limit("held_bars", self.cage(column).leg_spacing_mm, seismic.MAX_HELD_BAR_SPACING_MM)
        yield Limit("side_bar_room", column.bar_mm + general.clear_spacing_mm(column.bar_mm), column.side_pitch_mm)
        yield from self._hoops("column", column)

    def _hoops(self, kind: str, section: Section) -> Iterator[Limit]:
        cage = self.cage(section)
        widest_mm = min(cage.end_spacing_mm, self.middle_spacing_mm(section))
        yield Limit(f"{kind}_hoop_room", closest_spacing_mm(self.spacing_step_mm), widest_mm)
        if kind == "beam" and cage.legs > cage.shear_legs:
            yield Limit("beam_leg_bars", cage.legs, cage.shear_legs)
        min_hoop_mm = general.min_hoop_mm(max(_bar_diameters_mm(section)) if kind == "column" else 0.0)
        yield from given_hoop_limits(kind, section, self._legs_needed(section), min_hoop_mm)
