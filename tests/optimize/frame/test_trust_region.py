"""A trust region's center and radius, on made-up designs."""

from types import SimpleNamespace

import numpy as np
import pytest

from optimize.frame.trial import Trial
from optimize.frame.trust_region import TrustRegion


def trial(cost, worst, status="ok"):
    outcome = SimpleNamespace(status=status, softening=np.zeros(1))
    return Trial(np.zeros(1), cost, outcome, np.array([[worst]]), worst, passes_pushover=worst <= 1, is_doubtful=False)


@pytest.fixture
def region():
    """The merit of the near miss is 95 x (1.001 + 0.5 x 0.02) = 96.0, and that of the far one 90 x 1.151 = 103.6."""
    region = TrustRegion(np.zeros((0, 1)))
    region.add([trial(100, 1), trial(103, 0.9), trial(95, 1.02), trial(90, 1.3), trial(50, np.inf, "stalled")])
    region.update(was_misled=False)
    return region


def test_without_a_gain_the_center_alternates_between_a_near_miss_and_the_incumbent(region):
    centers = []
    for _ in range(3):
        centers.append(region.center.cost)
        region.update(was_misled=False)
    assert (centers, region.stall) == ([95, 100, 95], 3)


@pytest.mark.parametrize(("cost", "stall"), [(99.99, 2), (99.9, 0)])
def test_only_a_gain_of_a_twentieth_of_a_percent_ends_a_stall(region, cost, stall):
    region.update(was_misled=False)
    region.add([trial(cost, 1)])
    region.update(was_misled=False)
    assert region.stall == stall


@pytest.mark.parametrize("was_misled", [True, False])
def test_a_stalled_region_shrinks_if_the_network_misled_and_otherwise_grows(region, was_misled):
    before = region.radius
    region.update(was_misled)
    assert np.sign(region.radius - before) == (-1 if was_misled else 1)


def test_the_cost_to_beat_is_that_of_a_passing_design(region):
    assert [region.cost_to_beat(rank) for rank in (1, 2, 3)] == [100, 103, 105]
