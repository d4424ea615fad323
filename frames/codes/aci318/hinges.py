"""The members of the nonlinear models by ASCE 41 chapter 10, as far as its 2013 and 2017 editions agree."""

import functools
import math
from abc import abstractmethod
from typing import Any

from frames.analysis.model import CodeModel
from frames.codes.checks import BuiltSection
from frames.codes.hinges import BeamHinges, ColumnHinges, Hinges, beam_gravity_kn_m, beam_member, column_member
from frames.model.structural_model import Member
from frames.nonlinear.mechanism import hinge_distance_m, reached_axial_kn
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import MIN_YIELD_KNM, BeamMember, ColumnMember, Hinge, HingeLaw
from sections.catalog import SectionRules
from sections.codes.aci318_08.general import balanced_steel_ratio
from sections.codes.asce41_13 import hinges as asce41
from sections.codes.asce41_17.hinges import OBJECTIVES
from sections.flexure import as_cross_section, hogging, sagging
from sections.materials import Materials
from sections.members import Beam, Column, Flange, Hoops
from sections.strength import nominal_moment_knm


def _shear_stress(shear_kn: float, b_mm: float, d_mm: float, materials: Materials) -> float:
    """Return V / (b d sqrt(fc)) in N and mm, by which the tables of hinges are entered."""
    return 1e3 * shear_kn / (b_mm * d_mm * math.sqrt(materials.fc_mpa))


@functools.lru_cache(maxsize=4096)
def beam_hinges(
    beam: Beam, flange: Flange | None, expected: Materials, span_m: float, gravity_kn_m: float, conforming: bool
) -> tuple[Hinge, Hinge]:
    """Return a beam's sagging hinge and its hogging hinge, by Table 10-7.

    `span_m` is the distance between the two hinges, and `conforming` says whether the hoops conform at them.
    """
    yields_knm = sagging(beam, expected, flange).nominal_knm, hogging(beam, expected, flange).nominal_knm
    shear_kn = sum(yields_knm) / span_m + gravity_kn_m * span_m / 2
    top, bottom = beam.faces
    more_on_top_mm2 = top.area_mm2 + (flange.steel_mm2 if flange else 0.0) - bottom.area_mm2

    def hinge(yield_knm: float, d_mm: float, net_mm2: float) -> Hinge:
        imbalance = net_mm2 / (beam.b_mm * d_mm) / balanced_steel_ratio(expected.fc_mpa, expected.fy_mpa)
        stress = _shear_stress(shear_kn, beam.b_mm, d_mm, expected)
        return Hinge(yield_knm, asce41.beam_hinge(imbalance, stress, conforming))

    return (
        hinge(yields_knm[0], beam.effective_depth_mm(*bottom), -more_on_top_mm2),
        hinge(yields_knm[1], beam.effective_depth_mm(*top), more_on_top_mm2),
    )


@functools.lru_cache(maxsize=4096)
def column_rows(
    column: Column, hoops: Hoops, expected: Materials, plastic_shear_kn: float, shear_mode_ratio: float
) -> asce41.ColumnRows:
    """Return the rows of ASCE 41-13 Table 10-8 that apply to a column with these hoops.

    `plastic_shear_kn` is Vp, the shear at flexural yielding, and `shear_mode_ratio` is Vp / V0.
    """
    hoop_ratio = hoops.shear_area_mm2 / (column.b_mm * hoops.end_spacing_mm)
    stress = _shear_stress(plastic_shear_kn, column.b_mm, column.h_mm - column.edge_mm, expected)
    return asce41.column_hinges(shear_mode_ratio, hoop_ratio, stress)


@functools.lru_cache(maxsize=4096)
def column_yield_knm(column: Column, expected: Materials, axial_kn: float) -> float:
    """Return a column's bending strength under this axial compression, with the expected materials."""
    return max(nominal_moment_knm(as_cross_section(column, expected), axial_kn), MIN_YIELD_KNM)


class Asce41Hinges(Hinges[SectionRules]):
    """Beams and stiffnesses are the same in ASCE 41-13 and 41-17. An edition supplies the law of its columns."""

    @property
    def procedure(self) -> Procedure:
        return Procedure(OBJECTIVES[self.frame.hazard.risk_category])

    @abstractmethod
    def column_law(
        self, column: Column, hoops: Hoops | None, expected: Materials, record: Any, most_axial_kn: float
    ) -> HingeLaw:
        """Return a column's rotation limits as a function of its axial load, which sway raises to `most_axial_kn`."""

    def column_stiffness_share(self, axial_ratio: float) -> float:
        return asce41.column_stiffness(axial_ratio)

    def column_yield_knm(self, member: Member, built: BuiltSection, axial_kn: float) -> float:
        column, materials = built.section, member.materials
        return column_yield_knm(column, materials.expected, reached_axial_kn(column, materials, axial_kn))

    def column(
        self, member: Member, built: BuiltSection, model: CodeModel, record: Any, swing_kn: float
    ) -> ColumnMember:
        column, expected, gravity_kn = built.section, member.materials.expected, record["gravity_kn"]
        assert isinstance(column, Column)
        law = self.column_law(column, built.hoops, expected, record, gravity_kn + abs(swing_kn))
        axial_ratio = 1e3 * gravity_kn / (column.area_mm2 * expected.fc_mpa)
        rotations = law.at(axial_ratio)
        hinges = ColumnHinges(
            stiffness_share=self.column_stiffness_share(axial_ratio),
            to_right=Hinge(self.column_yield_knm(member, built, gravity_kn + swing_kn), rotations),
            to_left=Hinge(self.column_yield_knm(member, built, gravity_kn - swing_kn), rotations),
            law=law,
        )
        return column_member(member, built, model, record, hinges)

    def beam(self, member: Member, built: BuiltSection, model: CodeModel, record: Any) -> BeamMember:
        beam, expected, span_m = built.section, member.materials.expected, record["flexible_m"]
        assert isinstance(beam, Beam)
        gravity_kn_m = beam_gravity_kn_m(member, model, record)
        flange = self._checks.flange(member, beam, record["clear_m"])
        sagging, hogging = beam_hinges(beam, flange, expected, span_m, gravity_kn_m, conforming=True)
        if built.hoops is not None:
            # Gravity can move the sagging hinge into the span. It conforms only if the close hoops reach it.
            from_end_m = span_m - hinge_distance_m(sagging.yield_knm + hogging.yield_knm, gravity_kn_m, span_m)
            from_face_m = from_end_m - (span_m - record["clear_m"]) / 2
            if not record["conforming"] or 1e3 * from_face_m > built.hoops.end_length_mm:
                sagging, hogging = beam_hinges(beam, flange, expected, span_m, gravity_kn_m, conforming=False)
        return beam_member(member, built, model, record, BeamHinges(asce41.BEAM_STIFFNESS, sagging, hogging), flange)
