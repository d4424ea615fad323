"""The part of an ACI 318 design code that even the source paper's rules have: sections, hinges and working."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from frames.analysis.model import CodeModel
from frames.check_result import CheckResult, Rule
from frames.codes.aci318 import hinges, tables
from frames.codes.aci318.rules import RULES
from frames.codes.aci318.working import Working
from frames.codes.base import DesignCode, Detailed
from frames.codes.members import beam_gravity_kn_m, beam_member, column_member
from frames.codes.rulebook import Quantity, Step
from frames.model.structural_model import Member, SlabStrip
from frames.nonlinear.mechanism import hinge_distance_m
from frames.nonlinear.structure import BeamMember, ColumnMember, Hinge, HingeLaw
from sections.catalog import SectionRules
from sections.codes.aci318_08 import general
from sections.codes.asce41_13 import hinges as asce41
from sections.materials import Materials
from sections.members import Beam, Column, Hoops


class Aci318(DesignCode[SectionRules]):
    """Its methods follow ACI 318-08 and ASCE 41-13. A later edition overrides what has changed."""

    @property
    def rules(self) -> Mapping[str, Rule]:
        return RULES

    def section_rules(self, materials: Materials) -> SectionRules:
        return SectionRules(materials, not self.frame.basic, spacing_step_mm=self.frame.sizes.spacing_step_mm)

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        lengths_mm = 1e3 * member.length_m, 1e3 * (slab.spacing_m or 0.0)
        return general.flange_overhang_mm(slab.thickness_mm, b_mm, *lengths_mm, slab.edge)

    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        return np.frombuffer(b"".join(tables.column_record(own, rules) for own in columns), tables.COLUMN_SECTION)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        records = (tables.beam_record(beam, rules, self.flange(member, beam)) for beam in beams)
        return np.frombuffer(b"".join(records), tables.BEAM_SECTION)

    def column_stiffness_share(self, axial_ratio: float) -> float:
        return asce41.column_stiffness(axial_ratio)

    def column_law(
        self, column: Column, hoops: Hoops | None, expected: Materials, state: Any, most_kn: float
    ) -> HingeLaw:
        """`most_kn` is the largest compression that sway brings. Without hoops, the best rows are assumed."""
        if hoops is None:
            return asce41.column_hinges()
        return hinges.column_rows(column, hoops, expected, state["plastic_shear_kn"], state["shear_mode_ratio"])

    def nonlinear_column(
        self, member: Member, detailed: Detailed, model: CodeModel, state: Any, swing_kn: float
    ) -> ColumnMember:
        (column, hoops, _), expected, gravity_kn = detailed, member.materials.expected, state["gravity_kn"]
        assert isinstance(column, Column)
        law = self.column_law(column, hoops, expected, state, gravity_kn + abs(swing_kn))
        axial_ratio = 1e3 * gravity_kn / (column.area_mm2 * expected.fc_mpa)
        row, loads_kn = law.at(axial_ratio), (gravity_kn + swing_kn, gravity_kn - swing_kn)
        to_right, to_left = (Hinge(hinges.column_yield_knm(column, expected, load_kn), row) for load_kn in loads_kn)
        share = self.column_stiffness_share(axial_ratio)
        return column_member(member, detailed, model, state, share, (to_right, to_left), law)

    def nonlinear_beam(self, member: Member, detailed: Detailed, model: CodeModel, state: Any) -> BeamMember:
        (beam, hoops, _), span_m = detailed, state["flexible_m"]
        assert isinstance(beam, Beam)
        gravity_kn_m = beam_gravity_kn_m(member, model, state)
        flange = self.flange(member, beam, state["clear_m"])
        loaded = beam, flange, member.materials.expected, span_m, gravity_kn_m
        sagging, hogging = hinges.beam_hinges(*loaded, True)
        if hoops is not None:  # a hinge within the span needs close hoops too
            inward_m = span_m - hinge_distance_m(sagging.yield_knm + hogging.yield_knm, gravity_kn_m, span_m)
            if not state["conforming"] or 1e3 * (inward_m - (span_m - state["clear_m"]) / 2) > hoops.end_length_mm:
                sagging, hogging = hinges.beam_hinges(*loaded, False)
        return beam_member(member, detailed, model, state, asce41.BEAM_STIFFNESS, (sagging, hogging), flange)

    def _base_shear_steps(
        self, model: CodeModel, period_steps: list[Step], sa_g: float, least: float, torsion: float
    ) -> list[Step]:
        """Work out the base shear from the design period, which is the last of `period_steps`, and its `sa_g`."""
        hazard, period = self.frame.hazard, period_steps[-1].result
        weight = Quantity("W", float(model.stories["weight_kn"].sum()), "kN")
        shear = Quantity("V", float(model.stories["lateral_kn"].sum()), "kN")
        weighing, twist = Step(weight, "the sum of the floors' weights"), Quantity("torsion", torsion)
        if self.frame.lateral_kn:
            return [weighing, Step(shear, "the sum of the given lateral loads, times torsion", (twist,))]
        spectral = Step(Quantity("Sa", sa_g, "g"), f"from the LS spectrum, {hazard.spectrum}", (period,))
        if not math.isclose(
            sa_g, hazard.sa_g("LS", float(np.clip(period.value, *hazard.period_range_s))), rel_tol=1e-4
        ):
            spectral = spectral._replace(formula=f"{spectral.formula}; at its peak")
        factors = Quantity("Ie", hazard.importance), Quantity("R", hazard.response_factor), Quantity("Cs,min", least)
        coefficient = Quantity("Cs", max(sa_g * hazard.importance / hazard.response_factor, least))
        rate = Step(coefficient, "Sa Ie / R, and at least Cs,min", (spectral.result, *factors))
        is_static = math.isclose(shear.value, torsion * coefficient.value * weight.value, rel_tol=1e-6)
        formula = "Cs W, times torsion" if is_static else "from all modes by CQC, which exceeds Cs W, times torsion"
        return [weighing, *period_steps, spectral, rate, Step(shear, formula, (coefficient, weight, twist))]

    def working(self, model: CodeModel, found: CheckResult, member: Member, built: Detailed) -> list[Step]:
        return list(getattr(Working(model, found, member, built), found.rule_name, list)())

    @property
    def pushover_basis(self) -> str:
        stricter = {1.0: "one level", 1.5: "half a level"}.get(self.procedure.objective[-1])
        return (
            "Its expected strengths are {:g} fc and {:g} fy, ".format(*self.frame.materials.expected_factors)
            + f"its forces have the shape of the first mode, and its targets follow {self.pushover_title} 7.4.3.3."
            + f" For risk category {self.frame.hazard.risk_category}, the rotation limits at the LS and CP hazards "
            f"are {stricter} stricter." * bool(stricter)
        )
