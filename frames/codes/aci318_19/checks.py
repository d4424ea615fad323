"""The checks of ACI 318-19."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from frames.analysis.model import CodeModel
from frames.check_result import Rule
from frames.codes.aci318.checks import Aci318Checks
from frames.codes.aci318_19 import tables
from frames.codes.aci318_19.bounds import Aci318_19Bounds
from frames.codes.aci318_19.rules import INTERMEDIATE_CHECKS, INTERMEDIATE_RULES, RULES, SPECIAL_CHECKS
from frames.codes.aci318_19.run import run_checks
from frames.codes.checks import concatenated
from frames.codes.rulebook import Check
from frames.model.structural_model import Member, SlabStrip
from sections.bars import HOOP_SIZES
from sections.catalog import SectionRules
from sections.codes.aci318_19 import general, seismic
from sections.codes.aci318_19.section_rules import IntermediateRules, SpecialRules
from sections.materials import Materials
from sections.members import Beam, Column

_SHORT_CLEAR_SPAN = 0.8  # of the span. A flange's effects are interpolated from there to the whole span


class _Variant(NamedTuple):
    """One way to detail a column section. The kernel picks one for each group, once it knows the forces."""

    heavy: bool
    """Whether it is heavily loaded, by 18.7.5.2(f)."""
    hoop_number: int
    """The least size of its hoop bar, counted from the thinnest."""


# `detailing.py` finds a variant's rows by this order.
_VARIANTS = [_Variant(heavy, hoop_number) for hoop_number in range(HOOP_SIZES) for heavy in (False, True)]


@lru_cache(maxsize=256)
def _variant_rules(rules: Any, variant: _Variant) -> SectionRules:
    if isinstance(rules, SpecialRules):
        return replace(rules, hoop_number=variant.hoop_number, heavy=variant.heavy)
    return replace(rules, hoop_number=variant.hoop_number)


class Aci318_19Checks(Aci318Checks):
    record_fields = tables.FIELDS
    kernel = staticmethod(run_checks)
    bounds_type = Aci318_19Bounds

    @property
    def edition_rules(self) -> Mapping[str, Rule]:
        return RULES if self.frame.special else INTERMEDIATE_RULES

    @property
    def edition_checks(self) -> Mapping[str, Check]:
        return SPECIAL_CHECKS if self.frame.special else INTERMEDIATE_CHECKS

    def section_rules(self, materials: Materials) -> SectionRules:
        rules_type = SpecialRules if self.frame.special else IntermediateRules
        return rules_type(
            materials, spacing_step_mm=self.frame.sizes.spacing_step_mm, perimeter=self.has_perimeter_bars
        )

    def built_rules(self, group: str, model: CodeModel) -> SectionRules:
        hoops = model.hoops[self.frame.groups.index(group)]
        return _variant_rules(self.group_rules[group], _Variant(bool(hoops["heavy"]), int(hoops["hoop_number"])))

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        clear_mm, spacing_mm = 1e3 * clear_m, 1e3 * (slab.spacing_m or 0.0)
        return general.flange_overhang_mm(slab.thickness_mm, b_mm, clear_mm, spacing_mm, slab.edge)

    def _variant_table(self, variant: _Variant, columns: Sequence[Column], member: Member) -> np.ndarray:
        rules = _variant_rules(self.group_rules[member.group], variant)
        return self._column_records(columns, member, rules, tables.column_record, tables.COLUMN_SECTION)

    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        return self._variant_table(_VARIANTS[0], columns, member)

    def _beam_record(self, beam: Beam, member: Member) -> bytes:
        widest = narrow = self.flange(member, beam)
        if widest and member.slab and member.slab.spacing_m:
            # Below this clear span, the span and not the slab limits the flange.
            limiting_m = widest.overhang_mm / (1e3 * general.flange_span_share(member.slab.edge))
            narrow = self.flange(member, beam, _SHORT_CLEAR_SPAN * limiting_m)
        return tables.beam_record(beam, self.group_rules[member.group], widest, narrow)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        return np.frombuffer(b"".join(self._beam_record(beam, member) for beam in beams), tables.BEAM_SECTION)

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        """Also add the tables of the columns' variants, and a spare row for each beam, for a narrower flange."""
        model, frame = super().prepare(model, columns), self.frame
        model.basis["intermediate"], model.basis["vertical_share"] = not frame.special, frame.hazard.vertical_share
        model.basis["through_diameters"] = seismic.joint_depth_diameters(frame.materials.fy_mpa) if frame.special else 0
        is_edge = (bool(beam.slab and beam.slab.edge) for beam in frame.topology.beams)
        model.beams["flange_span_share"] = list(map(general.flange_span_share, is_edge))
        model.basis["variant_rows"], model.basis["spare_rows"] = len(model.column_sections), len(model.beam_sections)
        variant_tables = [
            self.joined_tables(frame.topology.columns, model.columns, partial(self._variant_table, variant, columns))
            for variant in _VARIANTS
        ]
        spare_rows = model.beam_sections[:1].repeat(len(model.beams))
        return model._replace(
            column_sections=concatenated(variant_tables),
            beam_sections=np.concatenate([model.beam_sections, spare_rows]),
        )
