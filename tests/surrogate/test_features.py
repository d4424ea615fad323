from pathlib import Path

import numpy as np
import pytest

from surrogate import load_model
from surrogate.features import feature_places, physical_features
from surrogate.member_features.base import FeatureKind


@pytest.fixture(scope="module")
def encoding():
    return load_model(Path(__file__).parents[1] / "stored" / "drift-network-1.h5").encoding


def test_each_feature_sums_the_groups_that_its_name_and_stories_say(encoding):
    frame = encoding.frame
    features = physical_features(frame, encoding.columns[:3], encoding.beams[:2])
    places = feature_places(frame)
    assert {place.kind for place in places} == set(FeatureKind)
    for place, numbers in zip(places, np.split(features.groups, features.ends[:-1]), strict=True):
        members = frame.topology.of_kind("column" if "COLUMN" in place.kind.name else "beam")
        groups = list(dict.fromkeys(member.group for member in members if member.story in place.stories))
        assert [frame.groups[number] for number in numbers] == (groups[:1] if "OUTER" in place.kind.name else groups)


def test_the_features_are_unchanged_from_those_of_the_stored_network(encoding):
    features = physical_features(encoding.frame, encoding.columns, encoding.beams)
    assert features.ends.tolist() == encoding.features.ends.tolist()
    assert features.groups.tolist() == encoding.features.groups.tolist()
    assert features.values == pytest.approx(encoding.features.values)
