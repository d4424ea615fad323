"""The networks' physical inputs, or features: the logarithms of the stiffnesses and strengths of each tier of stories.

Each kind of member defines its features in `member_features`. This module packs them into arrays for compiled code.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frames.codes.registry import design_code
from frames.model.frame import Frame
from sections.compiled import kernel
from sections.members import Beam, Column, Section
from surrogate.member_features.base import FeatureKind, GroupTerm, MemberFeatures
from surrogate.member_features.beams import BeamFeatures
from surrogate.member_features.columns import ColumnFeatures

MEMBER_FEATURES: tuple[type[MemberFeatures], ...] = (ColumnFeatures, BeamFeatures)
"""The kinds of member, in the order in which the networks take their features."""


class Features(NamedTuple):
    """The tables that give a design's features.

    A feature is the scaled logarithm of a sum of terms, and a term is a property of one group's section. The terms
    of all features are listed one after another.
    """

    ends: np.ndarray
    """[feature]: the index after its last term."""
    groups: np.ndarray
    """[term]: the number of the group whose section gives the term."""
    values: np.ndarray
    """[term, section]: the term's value with each section of the catalog."""
    scales: np.ndarray
    """[feature]: the factor on its logarithm."""

    def of(self, choices: np.ndarray) -> np.ndarray:
        """Return the features by [design, feature]. `choices` has the catalog rows, by [design, group]."""
        terms = self.values[np.arange(len(self.groups)), choices[:, self.groups]]
        starts = np.append(0, self.ends[:-1])
        return self.scales * np.log(np.add.reduceat(terms, starts, axis=1))


class FeaturePlace(NamedTuple):
    """What a feature measures, and in which stories."""

    kind: FeatureKind
    stories: list[int]
    part: str


def feature_places(frame: Frame) -> list[FeaturePlace]:
    """Return the kind and the stories of each of a frame's features, in their order."""
    return [
        FeaturePlace(kind, tier.stories, tier.part)
        for member_features in MEMBER_FEATURES
        for tier in member_features.tiers(frame.topology)
        for kind in member_features.kinds(tier)
    ]


def feature_names(frame: Frame) -> list[str]:
    """Return the name of each feature, such as "beam_strength_3". The number is that of the tier's lowest story.

    A building's names end in their part, as in "column_strength_1_x".
    """
    return [
        f"{kind.name.lower()}_{stories[0] + 1}{'_' if part else ''}{part}"
        for kind, stories, part in feature_places(frame)
    ]


def physical_features(frame: Frame, columns: Sequence[Column], beams: Sequence[Beam]) -> Features:
    """Build the features of a frame, for designs that choose among these sections."""
    code = design_code(frame)
    catalogs: dict[str, Sequence[Section]] = {"column": columns, "beam": beams}
    terms: list[GroupTerm] = []
    ends, scales = [], []
    for features_class in MEMBER_FEATURES:
        member_features = features_class(code, catalogs[features_class.member_kind])
        for tier in member_features.tiers(frame.topology):
            terms_by_kind = member_features.terms(tier)
            for kind in member_features.kinds(tier):
                terms += terms_by_kind[kind]
                ends.append(len(terms))
                scales.append(member_features.scales[kind])
    values = np.ones((len(terms), max(map(len, catalogs.values()))))
    for row, term in zip(values, terms, strict=True):
        row[: len(term.by_section)] = term.by_section
    groups = [frame.groups.index(term.group) for term in terms]
    return Features(np.array(ends), np.array(groups), values, np.array(scales))


@kernel
def fill_features(features: Features, choice: np.ndarray, inputs: np.ndarray) -> None:
    """Write the features of one design into `inputs`. This is `Features.of` for compiled loops."""
    start = 0
    for feature in range(len(features.ends)):
        total = 0.0
        for term in range(start, features.ends[feature]):
            total += features.values[term, choice[features.groups[term]]]
        inputs[feature] = features.scales[feature] * math.log(total)
        start = features.ends[feature]
