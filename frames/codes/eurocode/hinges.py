"""Members of the nonlinear models, by EN 1998-3 Annex A, with mean strengths."""

import functools
from dataclasses import replace
from typing import Any, NamedTuple

from frames.analysis.model import CodeModel
from frames.codes.checks import BuiltSection
from frames.codes.eurocode.n2 import N2Procedure
from frames.codes.hinges import BeamHinges, ColumnHinges, Hinges, beam_member, column_member
from frames.model.structural_model import Member
from frames.nonlinear.mechanism import reached_axial_kn
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import MIN_YIELD_KNM, BeamMember, ColumnMember, Hinge
from sections.cage import hoop_sides_mm
from sections.codes.eurocode import assessment, confinement
from sections.codes.eurocode.bending import beam_resistances_knm, resistance_knm
from sections.codes.eurocode.general import concrete_shear_kn
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.codes.eurocode.member_laws import ChordRotations, CyclicShear, effective_depth_mm
from sections.codes.eurocode.section_rules import DcmRules
from sections.first_yield import first_yield
from sections.flexure import as_cross_section
from sections.members import Beam, Column, Flange, Hoops, Section

_cyclic_shear = functools.lru_cache(maxsize=4096)(CyclicShear)  # equal members share one instance and its results


class ShearSpan(NamedTuple):
    """The part of a member from its end to the point of no moment. Its length is Lv."""

    section: Section
    hoops: Hoops
    materials: EurocodeMaterials
    length_mm: float
    flange: Flange | None = None
    axial_kn: float = 0.0

    def _yield_rotation(self, yield_knm: float, tension_mm2: float, sagging: bool) -> float:
        """Return theta_y, by A.3.2.4. The shift of tension counts if shear cracks form before the bars yield."""
        section, mean, d_mm = self.section, self.materials.expected, effective_depth_mm(self.section)
        steel_ratio, axial_mpa = tension_mm2 / (section.b_mm * d_mm), 1e3 * self.axial_kn / section.area_mm2
        cracking_kn = concrete_shear_kn(self.materials.fc_mpa, section.b_mm, d_mm, steel_ratio, axial_mpa)
        is_cracked = 1e3 * yield_knm > self.length_mm * cracking_kn
        return assessment.yield_rotation(
            first_yield(section, mean, self.axial_kn, sagging, self.flange).curvature_per_m,
            self.length_mm,
            d_mm - section.edge_mm if is_cracked else 0.0,
            section.h_mm,
            section.faces[sagging].bar_mm if isinstance(section, Beam) else section.bar_mm,
            mean.fc_mpa,
            mean.fy_mpa,
        )

    def _ultimate_rotation(self, tension_mm2: float, compression_mm2: float) -> float:
        """Return theta_um, by A.3.2.2."""
        section, hoops, mean = self.section, self.hoops, self.materials.expected
        core_mm, gaps_mm = hoop_sides_mm(section), confinement.held_gaps_mm(section, hoops.legs, hoops.cross_legs)
        in_plan = confinement.plan_effectiveness(gaps_mm, *core_mm)
        in_height = confinement.height_effectiveness(hoops.end_spacing_mm, *core_mm)
        effective_hoop_ratio = in_plan * in_height * hoops.shear_area_mm2 / (section.b_mm * hoops.end_spacing_mm)
        confinement_index = effective_hoop_ratio * mean.fyt_mpa / mean.fc_mpa
        omega_per_mm2 = mean.fy_mpa / (section.b_mm * effective_depth_mm(section) * mean.fc_mpa)
        omegas = omega_per_mm2 * tension_mm2, omega_per_mm2 * compression_mm2
        return assessment.ultimate_rotation(*omegas, mean.fc_mpa, self.length_mm / section.h_mm, confinement_index)

    def rotations(
        self, yield_knm: float, tension_mm2: float, compression_mm2: float, sagging: bool = True
    ) -> ChordRotations:
        """Return the chord rotations at yield and at failure. Bars of the web count in `tension_mm2`."""
        return ChordRotations(
            self._yield_rotation(yield_knm, tension_mm2, sagging), self._ultimate_rotation(tension_mm2, compression_mm2)
        )

    def stiffness_share(self, yield_knm: float, yield_rotation: float) -> float:
        """Return the secant stiffness My Lv / (3 theta_y) as a share of Ec Ig, by A.3.2.4."""
        gross_nmm2 = self.materials.concrete_modulus_mpa * self.section.flanged_inertia_mm4(self.flange)
        return 1e6 * yield_knm * self.length_mm / (3 * yield_rotation) / gross_nmm2

    @property
    def cyclic_shear(self) -> CyclicShear:
        """Its shear strength under cyclic loading, by A.3.3."""
        return _cyclic_shear(self.section, self.hoops, self.materials, self.length_mm)


@functools.lru_cache(maxsize=4096)
def _beam_hinges(span: ShearSpan) -> BeamHinges:
    """Return a beam's hinges. Its stiffness is the mean of those in sagging and in hogging."""
    assert isinstance(span.section, Beam)
    top_mm2, bottom_mm2 = (face.area_mm2 for face in span.section.faces)
    slab_mm2 = span.flange.steel_mm2 if span.flange else 0.0
    sagging_knm, hogging_knm = beam_resistances_knm(span.section, span.materials.expected, span.flange)
    sagging = span.rotations(sagging_knm, bottom_mm2, top_mm2)
    hogging = span.rotations(hogging_knm, top_mm2 + slab_mm2, bottom_mm2, sagging=False)
    shares = span.stiffness_share(sagging_knm, sagging.at_yield), span.stiffness_share(hogging_knm, hogging.at_yield)
    return BeamHinges(
        stiffness_share=sum(shares) / 2,
        sagging=Hinge(sagging_knm, sagging.at(0.0), sagging.at_yield),
        hogging=Hinge(hogging_knm, hogging.at(0.0), hogging.at_yield),
    )


@functools.lru_cache(maxsize=4096)
def _column_yield_knm(column: Column, materials: EurocodeMaterials, axial_kn: float) -> float:
    reached_kn = reached_axial_kn(column, materials, axial_kn)
    return max(resistance_knm(as_cross_section(column, materials.expected), reached_kn), MIN_YIELD_KNM)


@functools.lru_cache(maxsize=4096)
def _column_hinges(span: ShearSpan, swing_kn: float) -> ColumnHinges:
    """Return a column's hinges. The yield moments allow for `swing_kn`; the stiffness and theta_y do not."""
    column, mean = span.section, span.materials.expected
    assert isinstance(column, Column)
    yield_knm = functools.partial(_column_yield_knm, column, span.materials)
    under_gravity_knm, compression_mm2 = yield_knm(span.axial_kn), column.bar_layers()[0].area_mm2
    law = span.rotations(under_gravity_knm, column.steel_mm2 - compression_mm2, compression_mm2)
    rotations = law.at(1e3 * span.axial_kn / (column.area_mm2 * mean.fc_mpa))
    return ColumnHinges(
        stiffness_share=span.stiffness_share(under_gravity_knm, law.at_yield),
        to_right=Hinge(yield_knm(span.axial_kn + swing_kn), rotations, law.at_yield),
        to_left=Hinge(yield_knm(span.axial_kn - swing_kn), rotations, law.at_yield),
        law=law,
    )


class EurocodeHinges(Hinges[DcmRules]):
    @property
    def procedure(self) -> Procedure:
        return N2Procedure()

    def column_stiffness_share(self, axial_ratio: float) -> float:
        """Return a rough share, for the surrogate's inputs. That of the pushover depends on the bars too."""
        return 0.15 + 0.4 * max(axial_ratio, 0.0)

    def _shear_span(self, member: Member, built: BuiltSection, record: Any) -> ShearSpan:
        """Lv is half the clear length, or all of it for any member of a first story on a pinned base."""
        assert built.hoops is not None
        is_pinned = member.story == 0 and self.frame.base == "pinned"
        length_mm = 1e3 * record["clear_m"] / (1 if is_pinned else 2)
        return ShearSpan(built.section, built.hoops, self._checks.group_rules[member.group].materials, length_mm)

    def column_yield_knm(self, member: Member, built: BuiltSection, axial_kn: float) -> float:
        return _column_yield_knm(built.section, self._checks.group_rules[member.group].materials, axial_kn)

    def column(
        self, member: Member, built: BuiltSection, model: CodeModel, record: Any, swing_kn: float
    ) -> ColumnMember:
        span = self._shear_span(member, built, record)._replace(axial_kn=record["gravity_kn"])
        column = column_member(member, built, model, record, _column_hinges(span, swing_kn))
        return replace(column, shear=span.cyclic_shear)

    def beam(self, member: Member, built: BuiltSection, model: CodeModel, record: Any) -> BeamMember:
        assert isinstance(built.section, Beam)
        span = self._shear_span(member, built, record)._replace(flange=self._checks.flange(member, built.section))
        beam = beam_member(member, built, model, record, _beam_hinges(span), span.flange)
        return replace(beam, shear=span.cyclic_shear)
