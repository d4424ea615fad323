"""Members of the nonlinear models, by EN 1998-3 Annex A, with mean strengths."""

import functools
from typing import NamedTuple

from frames.nonlinear.structure import MIN_YIELD_KNM, Hinge
from sections.cage import hoop_sides_mm
from sections.codes.eurocode import assessment, confinement
from sections.codes.eurocode.bending import beam_resistances_knm, resistance_knm
from sections.codes.eurocode.general import concrete_shear_kn
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.codes.eurocode.member_laws import ChordRotations, effective_depth_mm
from sections.first_yield import first_yield
from sections.flexure import as_cross_section
from sections.members import Beam, Column, Flange, Hoops, Section


class Span(NamedTuple):
    """A member from its end to the point of no moment."""

    section: Section
    hoops: Hoops
    materials: EurocodeMaterials
    length_mm: float
    flange: Flange | None = None
    axial_kn: float = 0.0

    def rotations(
        self, yield_knm: float, pulled_mm2: float, pressed_mm2: float, sagging: bool = True
    ) -> ChordRotations:
        """Bars of the web count as pulled."""
        section, hoops, mean, d_mm = self.section, self.hoops, self.materials.expected, effective_depth_mm(self.section)
        web = self.materials.fc_mpa, section.b_mm, d_mm, pulled_mm2 / (section.b_mm * d_mm)
        is_cracked = 1e3 * yield_knm > self.length_mm * concrete_shear_kn(*web, 1e3 * self.axial_kn / section.area_mm2)
        at_yield = assessment.yield_rotation(
            first_yield(section, mean, self.axial_kn, sagging, self.flange).curvature_per_m,
            self.length_mm,
            is_cracked * (d_mm - section.edge_mm),
            section.h_mm,
            section.faces[sagging].bar_mm if isinstance(section, Beam) else section.bar_mm,
            mean.fc_mpa,
            mean.fy_mpa,
        )
        core_mm, gaps_mm = hoop_sides_mm(section), confinement.held_gaps_mm(section, hoops.legs, hoops.cross_legs)
        effectiveness = confinement.plan_effectiveness(gaps_mm, *core_mm) * confinement.height_effectiveness(
            hoops.end_spacing_mm, *core_mm
        )
        confining = (
            effectiveness * hoops.shear_area_mm2 / (section.b_mm * hoops.end_spacing_mm) * mean.fyt_mpa / mean.fc_mpa
        )
        per_mm2 = mean.fy_mpa / (section.b_mm * d_mm * mean.fc_mpa)
        indices = per_mm2 * pulled_mm2, per_mm2 * pressed_mm2
        return ChordRotations(
            at_yield, assessment.ultimate_rotation(*indices, mean.fc_mpa, self.length_mm / section.h_mm, confining)
        )

    def stiffness_share(self, yield_knm: float, yield_rotation: float) -> float:
        """Give My Lv / 3 theta_y over Ec Ig, A.3.2.4."""
        gross_nmm2 = self.materials.concrete_modulus_mpa * self.section.flanged_inertia_mm4(self.flange)
        return 1e6 * yield_knm * self.length_mm / (3 * yield_rotation) / gross_nmm2


@functools.lru_cache(maxsize=4096)
def beam_hinges(span: Span) -> tuple[float, tuple[Hinge, Hinge]]:
    """Give the share of Ec Ig, which is the mean of the two signs', and the sagging and hogging hinges."""
    assert isinstance(span.section, Beam)
    top_mm2, bottom_mm2 = (face.area_mm2 for face in span.section.faces)
    sagging_knm, hogging_knm = beam_resistances_knm(span.section, span.materials.expected, span.flange)
    slab_mm2 = span.flange.steel_mm2 if span.flange else 0.0
    laws = (
        span.rotations(sagging_knm, bottom_mm2, top_mm2),
        span.rotations(hogging_knm, top_mm2 + slab_mm2, bottom_mm2, sagging=False),
    )
    sagging, hogging = (
        Hinge(knm, law.at(0.0), law.at_yield) for knm, law in zip((sagging_knm, hogging_knm), laws, strict=True)
    )
    share = sum(span.stiffness_share(own.yield_knm, own.yield_rotation) for own in (sagging, hogging)) / 2
    return share, (sagging, hogging)


@functools.lru_cache(maxsize=4096)
def column_hinges(span: Span, swing_kn: float) -> tuple[float, tuple[Hinge, Hinge], ChordRotations]:
    """Give the share of Ec Ig, the hinges of sway to the right and to the left, and their law.

    The stiffness and theta_y are those under gravity.
    """
    column, mean = span.section, span.materials.expected
    assert isinstance(column, Column)
    loads_kn = span.axial_kn, span.axial_kn + swing_kn, span.axial_kn - swing_kn
    yield_knm, *swayed_knm = (
        max(resistance_knm(as_cross_section(column, mean), own), MIN_YIELD_KNM) for own in loads_kn
    )
    pressed_mm2 = column.bar_layers()[0].area_mm2
    law = span.rotations(yield_knm, column.steel_mm2 - pressed_mm2, pressed_mm2)
    row = law.at(1e3 * span.axial_kn / (column.area_mm2 * mean.fc_mpa))
    to_right, to_left = (Hinge(own_knm, row, law.at_yield) for own_knm in swayed_knm)
    return span.stiffness_share(yield_knm, law.at_yield), (to_right, to_left), law
