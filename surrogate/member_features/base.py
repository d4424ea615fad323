"""What a kind of member must supply, so that the networks can learn from its sections."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from frames.codes.base import DesignCode
from frames.model.structural_model import Member, StructuralModel

SectionType = TypeVar("SectionType")


class FeatureKind(IntEnum):
    """The quantity that a feature measures. Each is a sum over the members of one story."""

    COLUMN_STIFFNESS = 0
    COLUMN_STRENGTH = 1
    OUTER_COLUMN_STIFFNESS = 2
    """That of the story's first group of columns alone, which is usually the outer columns."""
    OUTER_COLUMN_STRENGTH = 3
    BEAM_STIFFNESS = 4
    BEAM_STRENGTH = 5
    """Mn+ + Mn-."""
    BEAM_SAGGING_STRENGTH = 6
    """Mn+ alone."""


class Tier(NamedTuple):
    """The stories that have the same groups of one kind of member, at the same positions."""

    members: tuple[Member, ...]
    """Those of its lowest story."""
    stories: list[int]
    part: str
    """Which part of a building's stories it is, such as "x" for the frames along x. A plane frame's is empty."""


class GroupTerm(NamedTuple):
    """What one group of members adds to a feature."""

    group: str
    by_section: np.ndarray
    """The amount, for each section that the group could have."""


class MemberFeatures(ABC, Generic[SectionType]):
    """The features of one kind of member, for designs that choose among `sections`."""

    member_kind: ClassVar[str]
    scales: ClassVar[Mapping[FeatureKind, float]]
    """Roughly how much each feature's logarithm changes a drift. They make distances between designs meaningful."""

    def __init__(self, code: DesignCode, sections: Sequence[SectionType]) -> None:
        self.code, self.sections = code, sections

    @classmethod
    def tiers(cls, model: StructuralModel) -> list[Tier]:
        """Return the tiers of this kind of member, from the base up."""
        tiers: dict[tuple[str, tuple[tuple[object, str], ...]], Tier] = {}
        for story, positions in enumerate(model.by_story(cls.member_kind)):
            parts: dict[str, list[Member]] = {}
            for member in model.of_kind(cls.member_kind)[positions.start : positions.stop]:
                parts.setdefault(cls.part(member) if model.is_building else "", []).append(member)
            for part, members in parts.items():
                arrangement = tuple((member.point or member.position, member.group) for member in members)
                tiers.setdefault((part, arrangement), Tier(tuple(members), [], part)).stories.append(story)
        return list(tiers.values())

    @staticmethod
    def part(member: Member) -> str:
        """Return the name of the part of a building's story whose features a member adds to."""
        return member.plane

    @classmethod
    def kinds(cls, tier: Tier) -> list[FeatureKind]:
        """Return the features that a tier has, in the order in which the network takes them."""
        return list(cls.scales)

    @abstractmethod
    def terms(self, tier: Tier) -> dict[FeatureKind, list[GroupTerm]]:
        """Return the terms that add up to each of a tier's features."""


def sum_by_group(terms: Iterable[GroupTerm]) -> list[GroupTerm]:
    """Add up the terms of single members, to leave one term for each group."""
    totals: dict[str, np.ndarray] = {}
    for group, by_section in terms:
        totals[group] = totals.get(group, 0.0) + by_section
    return [GroupTerm(group, total) for group, total in totals.items()]
