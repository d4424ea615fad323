"""The checks of EN 1992-1-1 (EC2) and EN 1998-1 (EC8), in ductility class DCM."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import cast

import numpy as np

from frames.analysis.model import CodeModel, checks_given_loads
from frames.check_result import Rule
from frames.codes.checks import Checks
from frames.codes.edition import Edition
from frames.codes.eurocode import seismic_basis, tables
from frames.codes.eurocode.bounds import EurocodeBounds
from frames.codes.eurocode.loads import EurocodeLoads
from frames.codes.eurocode.rules import CHECKS, GIVEN_LOADS_CHECKS, RULES, STATIC_CHECKS
from frames.codes.eurocode.run import run_checks
from frames.codes.rulebook import Check
from frames.model.structural_model import Member, SlabStrip
from sections.cage import SPACING_STEP_MM
from sections.codes.eurocode import general, seismic
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.codes.eurocode.section_rules import BaseLoading, DcmRules
from sections.materials import Materials
from sections.members import Beam, Column

_SYSTEM_FACTORS = 1.0, 1.3, 1.5  # K, by the number of continuous ends: EC2 Table 7.4N
_OVER_TRIBUTARY_LOAD = 1.4  # for the weight of the members, and for overturning
_ONE_STORY_AXIAL_RATIO = 0.3  # above it, a frame of one story is an inverted pendulum: EC8 5.1.2


class EurocodeChecks(Checks[DcmRules]):
    record_fields = tables.FIELDS
    kernel = staticmethod(run_checks)
    bounds_type = EurocodeBounds

    def __init__(self, loads: EurocodeLoads, edition: Edition) -> None:
        super().__init__(loads, edition)
        self._max_axial_ratio, self._behavior_factor = seismic.MAX_AXIAL_RATIO, loads.behavior_factors[0]
        if len(self.frame.stories_m) == 1 and loads.behavior_factors[0] > seismic_basis.PENDULUM_FACTOR:
            self._max_axial_ratio = _ONE_STORY_AXIAL_RATIO

    @property
    def code_rules(self) -> Mapping[str, Rule]:
        return RULES

    @property
    def code_checks(self) -> Mapping[str, Check]:
        static = STATIC_CHECKS if self.frame.analysis == "lateral-force" else {}
        given_loads = GIVEN_LOADS_CHECKS if checks_given_loads(self.frame) else {}
        return CHECKS | static | given_loads

    def section_rules(self, materials: Materials) -> DcmRules:
        step_mm = self.frame.sizes.spacing_step_mm or SPACING_STEP_MM
        return DcmRules(cast(EurocodeMaterials, materials), step_mm, self.has_perimeter_bars)

    @cached_property
    def group_rules(self) -> dict[str, DcmRules]:
        """The rules by group. Those of columns on the base also hold an estimate of their largest axial force."""
        topology, rules, live_share = self.frame.topology, super().group_rules, self.frame.live_share
        joints_kn = np.array([joint.dead_kn + live_share * joint.live_kn for joint in topology.joints])
        for beam in topology.beams:
            joints_kn[list(beam.nodes)] += (beam.dead_kn_m + live_share * beam.live_kn_m) * beam.length_m / 2
        columns_kn = _OVER_TRIBUTARY_LOAD * topology.column_loads(joints_kn)
        if topology.is_building:
            columns_kn += columns_kn[topology.twins]
        ductility = seismic.curvature_ductility(self._behavior_factor, 1.0, 1.0)
        on_base = [(columns_kn[number], topology.columns[number].group) for number in topology.by_story("column")[0]]
        bases = {group: BaseLoading(round(axial_kn), ductility) for axial_kn, group in sorted(on_base)}
        return rules | {group: replace(rules[group], base=base) for group, base in bases.items()}

    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        side_mm = general.flange_overhang_mm(1e3 * (slab.spacing_m or 0.0) - b_mm, 1e3 * member.length_m)
        sides = 1 if slab.edge else 2
        return sides * max(min(side_mm, seismic.SLAB_THICKNESSES * slab.thickness_mm), 0.0)

    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        return self._column_records(columns, member, rules, tables.column_record, tables.COLUMN_SECTION)

    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        rules = self.group_rules[member.group]
        records = (tables.beam_record(beam, rules, self.flange(member, beam)) for beam in beams)
        return np.frombuffer(b"".join(records), tables.BEAM_SECTION)

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        frame, topology = self.frame, self.frame.topology
        steel_class = cast(EurocodeMaterials, frame.materials).steel_class
        model.basis["damage_reduction"] = seismic_basis.damage_reduction(frame)
        model.basis["damage_limit"] = frame.code_options.damage_limit
        model.basis["steel_factor"] = 1.5 if steel_class == "B" else 1.0  # EC8 5.2.3.4(4)
        model.basis["max_axial_ratio"] = self._max_axial_ratio
        model.beams["anchorage_factor"] = 1.0
        model.beams["system_factor"] = [_SYSTEM_FACTORS[topology.continuous_ends(beam)] for beam in topology.beams]
        return model
