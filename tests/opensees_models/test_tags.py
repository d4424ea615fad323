import itertools

import pytest

from frames.model.plane_layout import lay_out
from opensees_models.tags import Tags
from sections.materials import Materials


def model_of(bays):
    return lay_out([5.0] * bays, [3.0] * 2, (("C",) * (bays + 1),) * 2, (("B",) * bays,) * 2, Materials(30, 420))


def test_a_small_frame_has_the_tags_that_the_manual_gives():
    tags = Tags(model_of(1))
    assert (tags.joints, tags.members) == ([101, 102, 201, 202], [101, 102, 201, 202, 151, 251])
    assert (tags.ends[0], tags.ends[-1], tags.leaning(2)) == ((1, 101), (201, 202), 299)


@pytest.mark.parametrize("bays", [47, 48, 49, 60, 120, 600])
def test_tags_stay_distinct_and_rise_by_floor_however_many_members_a_floor_has(bays):
    tags = Tags(model_of(bays))
    leaning = [tags.leaning(level) for level in range(3)]
    for numbers in (tags.nodes + leaning, tags.members + leaning):
        assert len(set(numbers)) == len(numbers)
    assert all(lower < upper for lower, upper in itertools.pairwise(tags.joints))
