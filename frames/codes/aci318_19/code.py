"""Special and intermediate frames by ACI 318-19, with ASCE 7-22 for the loads and ASCE 41-17 for the pushover."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from frames.analysis.model import CodeModel
from frames.codes.aci318.seismic_code import SeismicAci318
from frames.codes.aci318_19 import tables
from frames.codes.aci318_19.rules import INTERMEDIATE_CHECKS, INTERMEDIATE_RULES, RULES, SPECIAL_CHECKS
from frames.codes.aci318_19.run import run_checks
from frames.codes.asce7.basis import ASCE7_22
from frames.codes.base import joined_tables
from frames.codes.edition import Edition
from frames.model.frame import Frame
from frames.model.structural_model import Member, SlabStrip
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import HingeLaw
from sections.bars import HOOP_SIZES
from sections.catalog import SectionRules
from sections.codes.aci318_19 import general, seismic
from sections.codes.aci318_19.section_rules import IntermediateRules, SpecialRules
from sections.codes.asce41_17.hinges import ColumnEquations
from sections.materials import Materials
from sections.members import Beam, Column, Hoops

_SHORT_CLEAR_SPAN = 0.8  # of the span. A flange's effects are interpolated from there to the whole span


class Aci318_19(SeismicAci318):
    layout = tables.LAYOUT
    run_checks = run_checks
    forces_follow_sizes = False  # the bounds of an enumeration know nothing of heavy columns' added bars
    asce7 = ASCE7_22
    has_service_wind = False

    def __init__(self, frame: Frame, edition: Edition) -> None:
        super().__init__(frame, edition)
        self.edition_rules = RULES if frame.special else INTERMEDIATE_RULES
        self.edition_checks = SPECIAL_CHECKS if frame.special else INTERMEDIATE_CHECKS

    @property
    def procedure(self) -> Procedure:
        return replace(super().procedure, mass_factor_by_first_period=True)

    def section_rules(self, materials: Materials) -> SectionRules:
        kind = SpecialRules if self.frame.special else IntermediateRules
        return kind(materials, spacing_step_mm=self.frame.sizes.spacing_step_mm)

    def built_rules(self, group: str, model: CodeModel) -> SectionRules:
        hoops = model.hoops[self.frame.groups.index(group)]
        return _variant(self.group_rules[group], bool(hoops["heavy"]), int(hoops["hoop_number"]))

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        lengths_mm = 1e3 * clear_m, 1e3 * (slab.spacing_m or 0.0)
        return general.flange_overhang_mm(slab.thickness_mm, b_mm, *lengths_mm, slab.edge)

    def column_table(
        self, columns: Sequence[Column], member: Member, variant: tuple[bool, int] = (False, 0)
    ) -> np.ndarray:
        rules = _variant(self.group_rules[member.group], *variant)
        return np.frombuffer(b"".join(tables.column_record(own, rules) for own in columns), tables.COLUMN_SECTION)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]

        def record(beam: Beam) -> bytes:
            widest = self.flange(member, beam)
            if not (widest and member.slab and member.slab.spacing_m):
                return tables.beam_record(beam, rules, widest, widest)
            limiting_m = widest.overhang_mm / (1e3 * general.flange_span_share(member.slab.edge))
            return tables.beam_record(beam, rules, widest, self.flange(member, beam, _SHORT_CLEAR_SPAN * limiting_m))

        return np.frombuffer(b"".join(map(record, beams)), tables.BEAM_SECTION)

    def model(self, columns: Sequence[Column], beams: Sequence[Beam], details: bool = False) -> CodeModel:
        model, topology = super().model(columns, beams, details), self.frame.topology
        variants = [
            joined_tables(topology.columns, model.columns, partial(self.column_table, columns, variant=(heavy, number)))
            for number in range(HOOP_SIZES)
            for heavy in (False, True)
        ]
        model.basis["variant_rows"], model.basis["spare_rows"] = len(model.column_sections), len(model.beam_sections)
        return model._replace(
            column_sections=np.frombuffer(bytearray().join(own.tobytes() for own in variants), variants[0].dtype),
            beam_sections=np.concatenate([model.beam_sections, model.beam_sections[:1].repeat(len(topology.beams))]),
        )

    def prepare(self, model: CodeModel) -> None:
        super().prepare(model)
        frame = self.frame
        model.basis["intermediate"], model.basis["vertical_share"] = not frame.special, frame.hazard.vertical_share
        model.basis["through_diameters"] = seismic.joint_depth_diameters(frame.materials.fy_mpa) * frame.special
        model.beams["flange_span_share"] = general.flange_span_share(bool(frame.slab and frame.slab.edge))

    def column_law(
        self, column: Column, hoops: Hoops | None, expected: Materials, state: Any, most_kn: float
    ) -> HingeLaw:
        assert hoops is not None
        return ColumnEquations(
            hoop_ratio=hoops.shear_area_mm2 / (column.b_mm * hoops.end_spacing_mm),
            shear_ratio=state["shear_mode_ratio"],
            strength_ratio=expected.fc_mpa / expected.fyt_mpa,
            min_axial_ratio=1e3 * most_kn / (column.area_mm2 * expected.fc_mpa),
        )

    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        of_sections = partial(super().min_hoops_kg, model, member)
        if member["number"] >= len(model.columns):
            return of_sections(sections)
        rows = slice(member["table"], member["table"] + len(sections))
        variants = model.column_sections.reshape(-1, model.basis["variant_rows"])[:, rows]
        bars_kg = member["length_m"] * (variants["steel_kg_m"] - sections["steel_kg_m"])
        return (bars_kg + list(map(of_sections, variants))).min(axis=0)


@lru_cache(maxsize=256)
def _variant(rules: Any, heavy: bool, hoop_number: int) -> SectionRules:
    return replace(rules, hoop_number=hoop_number, **({"heavy": heavy} if isinstance(rules, SpecialRules) else {}))
