"""A linear fit that learns which inputs matter, and gives similar slopes to neighboring tiers.

With many inputs, a network extrapolates badly where it has no samples. A linear model is more reliable there.
"""

import numpy as np

from surrogate.features import FeaturePlace

_CORRELATION_STORIES = 2.0  # the distance over which slopes of one kind are similar
_INDEPENDENT_SHARE = 0.1  # the share of a slope's variance that is independent of its neighbors
_NOISE_VARIANCE = 0.002  # of a check's ratio about the linear model
_MIN_SLOPE_SIZE = 0.15  # without it, an input that has had no effect so far could never gain one


class SmoothSlopes:
    """A Bayesian linear regression, whose prior correlates the slopes of one kind of feature in nearby stories."""

    def __init__(self, places: list[FeaturePlace]) -> None:
        kinds = np.array([place.kind for place in places])
        levels = np.array([np.mean(place.stories) for place in places])
        self._same_kind = np.equal.outer(kinds, kinds)
        distances = np.subtract.outer(levels, levels) / _CORRELATION_STORIES
        correlation = self._same_kind * np.exp(-0.5 * distances**2)
        covariance = (1 - _INDEPENDENT_SHARE) * correlation + _INDEPENDENT_SHARE * np.eye(len(places))
        self._precision = np.linalg.inv(covariance)
        self.sizes = np.ones(len(places))
        """[input]: the expected size of its slopes. Each fit revises these for the next."""

    def fit(
        self, inputs: np.ndarray, outputs: np.ndarray, weights: np.ndarray, importance: np.ndarray, prior: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the slopes by [output, input], and the intercept of each output.

        `weights` has the weight of each sample, and `importance` that of each output. Where the samples give little
        information, the slopes stay near the `prior` ones.
        """
        mean_input, mean_output = weights @ inputs / weights.sum(), weights @ outputs / weights.sum()
        x = inputs - mean_input
        gram = (x.T * weights) @ x + _NOISE_VARIANCE * self._precision / np.outer(self.sizes, self.sizes)
        residuals = outputs - mean_output - x @ prior.T
        slopes = prior + np.linalg.solve(gram, (x.T * weights) @ residuals).T

        mean_squares = importance**2 @ slopes**2 / (importance**2).sum()
        mean_squares_of_kind = self._same_kind @ mean_squares / self._same_kind.sum(axis=1)
        self.sizes = np.sqrt(mean_squares + mean_squares_of_kind + _MIN_SLOPE_SIZE**2)
        return slopes, mean_output - slopes @ mean_input
