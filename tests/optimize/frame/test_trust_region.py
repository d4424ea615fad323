"""A trust region's detours, on made-up designs that lie along one axis."""

from types import SimpleNamespace

import numpy as np
import pytest

from optimize.frame.evaluation_cache import Trial
from optimize.frame.trust_region import TrustRegion


def trial(place, cost, worst):
    return Trial(np.array([place]), cost, SimpleNamespace(status="ok"), np.array([[worst]]), passes=worst <= 1)


def distances_between(trials, others):
    return np.abs(np.subtract.outer([each.choice[0] for each in trials], [each.choice[0] for each in others]))


def center_after_a_round(region, *found):
    region.add(found)
    region.update(expected_passes=0)
    region.diversify(distances_between)
    return region.center.choice[0]


@pytest.fixture
def stalled():
    """Its incumbent is at 0. The merits of the near misses are 100.1, 101.1, 101.6 and 102.1 in turn."""
    region = TrustRegion(np.zeros((0, 1)))
    misses = trial(0.0, 99.9, 1.002), trial(0.3, 99, 1.04), trial(0.31, 99, 1.05), trial(-0.3, 99, 1.06)
    assert center_after_a_round(region, trial(0, 100, 1), *misses) == 0
    assert center_after_a_round(region) == 0
    return region


def test_a_stalled_region_visits_each_other_family_once_and_comes_home(stalled):
    assert [center_after_a_round(stalled) for _ in range(5)] == [0.3, 0, -0.3, 0, 0]


def test_a_detour_goes_on_while_it_finds_better_designs(stalled):
    assert center_after_a_round(stalled) == 0.3
    assert center_after_a_round(stalled, trial(0.32, 99, 1.03)) == 0.32
    assert center_after_a_round(stalled) == 0


def test_a_cheaper_incumbent_ends_a_detour(stalled):
    assert center_after_a_round(stalled) == 0.3
    assert center_after_a_round(stalled, trial(0.33, 99.5, 1)) == 0.33
