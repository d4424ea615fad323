"""The features of beams: their stiffness and expected strengths, with the slab that acts as their flange."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from frames.model.structural_model import Member
from sections.codes.asce41_13.hinges import BEAM_STIFFNESS
from sections.members import Beam
from surrogate.member_features.base import FeatureKind, GroupTerm, MemberFeatures, Tier, sum_by_group


class _BeamProperties(NamedTuple):
    """Arrays with one value for each section."""

    inertia_mm4: np.ndarray
    """Ig, transformed to the frame's default concrete."""
    sagging_knm: np.ndarray
    hogging_knm: np.ndarray


class BeamFeatures(MemberFeatures[Beam]):
    member_kind = "beam"
    scales: ClassVar[Mapping[FeatureKind, float]] = {
        FeatureKind.BEAM_STIFFNESS: 0.6,
        FeatureKind.BEAM_STRENGTH: 1.5,
        FeatureKind.BEAM_SAGGING_STRENGTH: 0.5,
    }

    @staticmethod
    def part(member: Member) -> str:
        """Each group stands apart, since it matters to a building's twist which of its lines are stiff."""
        return f"{member.plane}_{member.group}"

    def terms(self, tier: Tier) -> dict[FeatureKind, list[GroupTerm]]:
        stiffnesses, strengths, sagging_strengths = [], [], []
        for member in tier.members:
            inertia_mm4, sagging_knm, hogging_knm = self._properties[self.code.checks.table_key(member)]
            relative_stiffness = (member.stiffness_share or BEAM_STIFFNESS) / BEAM_STIFFNESS
            stiffnesses.append(GroupTerm(member.group, relative_stiffness * inertia_mm4 / member.length_m))
            strengths.append(GroupTerm(member.group, sagging_knm + hogging_knm))
            sagging_strengths.append(GroupTerm(member.group, sagging_knm))
        return {
            FeatureKind.BEAM_STIFFNESS: sum_by_group(stiffnesses),
            FeatureKind.BEAM_STRENGTH: sum_by_group(strengths),
            FeatureKind.BEAM_SAGGING_STRENGTH: sum_by_group(sagging_strengths),
        }

    @cached_property
    def _properties(self) -> dict[Hashable, _BeamProperties]:
        """The properties by `table_key`, so that they are computed once for beams that are alike."""
        distinct = {self.code.checks.table_key(member): member for member in self.code.frame.topology.beams}
        return {key: self._properties_of(member) for key, member in distinct.items()}

    def _properties_of(self, member: Member) -> _BeamProperties:
        code = self.code
        rules, rows = code.group_rules[member.group], []
        modular_ratio = member.materials.concrete_modulus_mpa / code.frame.materials.concrete_modulus_mpa
        for beam in map(rules.placed, self.sections):
            flange = code.checks.flange(member, beam)
            strengths_knm = rules.beam_strengths_knm(beam, flange, expected=True)
            rows.append((modular_ratio * beam.flanged_inertia_mm4(flange), *strengths_knm))
        return _BeamProperties(*np.array(rows).T)
