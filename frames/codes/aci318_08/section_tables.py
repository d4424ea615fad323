"""The properties of sections by ACI 318-08, for special frames and for the paper's rules alike."""

from collections.abc import Sequence

import numpy as np

from frames.codes.aci318 import tables
from frames.codes.checks import Checks
from frames.model.structural_model import Member, SlabStrip
from sections.catalog import SectionRules
from sections.codes.aci318_08 import general
from sections.materials import Materials
from sections.members import Beam, Column


class Aci318_08Sections(Checks[SectionRules]):
    """The methods of `Checks` that concern sections."""

    def section_rules(self, materials: Materials) -> SectionRules:
        step_mm = self.frame.sizes.spacing_step_mm
        return SectionRules(materials, not self.frame.basic, spacing_step_mm=step_mm, perimeter=self.has_perimeter_bars)

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        span_mm, spacing_mm = 1e3 * member.length_m, 1e3 * (slab.spacing_m or 0.0)
        return general.flange_overhang_mm(slab.thickness_mm, b_mm, span_mm, spacing_mm, slab.edge)

    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        records = (tables.column_record(column, rules) for column in columns)
        return np.frombuffer(b"".join(records), tables.COLUMN_SECTION)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        records = (tables.beam_record(beam, rules, self.flange(member, beam)) for beam in beams)
        return np.frombuffer(b"".join(records), tables.BEAM_SECTION)
