"""The features of columns: their stiffness and yield moment under the gravity load."""

from collections.abc import Mapping
from functools import cached_property
from typing import ClassVar

import numpy as np

from frames.model.structural_model import Member
from sections.members import Column
from surrogate.member_features.base import FeatureKind, GroupTerm, MemberFeatures, Tier, sum_by_group


class ColumnFeatures(MemberFeatures[Column]):
    member_kind = "column"
    scales: ClassVar[Mapping[FeatureKind, float]] = {
        FeatureKind.COLUMN_STIFFNESS: 0.5,
        FeatureKind.COLUMN_STRENGTH: 0.7,
        FeatureKind.OUTER_COLUMN_STIFFNESS: 0.1,
        FeatureKind.OUTER_COLUMN_STRENGTH: 0.1,
    }

    @classmethod
    def kinds(cls, tier: Tier) -> list[FeatureKind]:
        """With several groups in a story, two more features tell how the groups share the totals."""
        if len({member.group for member in tier.members}) > 1:
            return list(cls.scales)
        return [FeatureKind.COLUMN_STIFFNESS, FeatureKind.COLUMN_STRENGTH]

    def terms(self, tier: Tier) -> dict[FeatureKind, list[GroupTerm]]:
        stiffnesses, strengths = [], []
        for member in tier.members:
            table = self.code.checks.column_table(self.sections, member)
            stiffnesses.append(GroupTerm(member.group, self._stiffnesses_knm2(member, table)))
            strengths.append(GroupTerm(member.group, self._yield_moments_knm(member, table)))
        stiffnesses, strengths = sum_by_group(stiffnesses), sum_by_group(strengths)
        return {
            FeatureKind.COLUMN_STIFFNESS: stiffnesses,
            FeatureKind.COLUMN_STRENGTH: strengths,
            FeatureKind.OUTER_COLUMN_STIFFNESS: stiffnesses[:1],
            FeatureKind.OUTER_COLUMN_STRENGTH: strengths[:1],
        }

    def _stiffnesses_knm2(self, member: Member, table: np.ndarray) -> np.ndarray:
        """Return the effective EI that a column would have with each section of the table."""
        axial_kn = self._gravity_loads_kn[member]
        axial_ratios = axial_kn / (1e3 * table["area_m2"] * member.materials.expected.fc_mpa)
        shares = member.stiffness_share or [self.code.hinges.column_stiffness_share(ratio) for ratio in axial_ratios]
        return table["gross_stiffness_knm2"] * shares

    def _yield_moments_knm(self, member: Member, table: np.ndarray) -> np.ndarray:
        """Return the expected strength with each section. It is at least 1 kN m, so that it has a logarithm."""
        axial_kn = self._gravity_loads_kn[member]
        return np.array([max(1.0, np.interp(axial_kn, *diagram.T)) for diagram in table["expected"]])

    @cached_property
    def _gravity_loads_kn(self) -> dict[Member, float]:
        """The axial load of each column, without the members' self-weight, which depends on the design."""
        frame, model = self.code.frame, self.code.frame.topology
        joint_loads_kn = np.array([joint.dead_kn + frame.live_share * joint.live_kn for joint in model.joints])
        for beam in model.beams:
            load_kn_m = beam.dead_kn_m + frame.live_share * beam.live_kn_m
            joint_loads_kn[[beam.start, beam.end]] += load_kn_m * beam.length_m / 2
        if model.is_building:
            joint_loads_kn += joint_loads_kn[model.twins]
        return dict(zip(model.columns, model.column_loads(joint_loads_kn), strict=True))
