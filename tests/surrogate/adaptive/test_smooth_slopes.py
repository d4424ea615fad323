import numpy as np
import pytest

from surrogate.adaptive.smooth_slopes import SmoothSlopes
from surrogate.features import FeaturePlace
from surrogate.predictor import Predictor

STORIES = 20
PLACES = [FeaturePlace(kind, [story]) for kind in range(3) for story in range(STORIES)]
# Only the first kind of input matters, and its slopes change slowly up the frame.
SLOPES = np.hstack([3 * np.cos(np.outer([1, 2, 3], np.arange(STORIES)) / 8), np.zeros((3, 2 * STORIES))])


def test_half_as_many_samples_as_inputs_find_the_slopes_that_least_squares_misses():
    inputs = 0.1 * np.random.default_rng(0).normal(size=(30, len(PLACES)))
    outputs, smooth = 2 + inputs @ SLOPES.T, SmoothSlopes(PLACES)
    for _ in range(4):
        slopes, intercepts = smooth.fit(inputs, outputs, np.ones(30), np.ones(3), 0 * SLOPES)
    plain = np.linalg.lstsq(inputs, outputs - 2)[0].T
    assert np.linalg.norm(slopes - SLOPES) < 0.2 * np.linalg.norm(plain - SLOPES)
    assert intercepts == pytest.approx(2, abs=0.05)
    assert smooth.sizes[:STORIES].min() > 5 * smooth.sizes[STORIES:].max()


def test_what_no_weighted_sample_shows_is_left_at_the_prior():
    inputs, outputs = np.eye(2, len(PLACES)), np.array([[1.0, 2, 3], [100, 100, 100]])
    slopes, intercepts = SmoothSlopes(PLACES).fit(inputs, outputs, np.array([1.0, 0]), np.ones(3), SLOPES)
    assert slopes == pytest.approx(SLOPES)
    assert slopes @ inputs[0] + intercepts == pytest.approx([1, 2, 3])


def test_a_blend_is_the_weighted_mean_of_the_network_and_the_plane():
    network = Predictor(np.array([[1.0, 0]]), np.array([[2.0, 4, 1]]))  # 2x + 4 tanh x + 1
    blend = network.blended(np.array([[10.0]]), np.array([-3.0]), 0.25)
    assert blend.predict(np.array([[0.5]]))[0] == pytest.approx([0.75 * (2 + 4 * np.tanh(0.5)) + 0.25 * 2])
