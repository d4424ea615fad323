"""A linear fit that learns which inputs matter, and gives neighboring tiers like slopes.

With many inputs, the network's units bend it the wrong way where it has no samples. A plane holds up better there.
"""

import numpy as np

from surrogate.features import FeaturePlace

_REACH = 2.0  # stories, over which slopes of one kind are alike
_OWN = 0.1  # the share of a slope's variance that its neighbors do not have
_NOISE = 0.002  # the variance of a ratio about the plane
_LEAST_SIZE = 0.15  # else an input that has not yet mattered never could


class SmoothSlopes:
    def __init__(self, places: list[FeaturePlace]) -> None:
        kinds = np.array([place.kind for place in places])
        levels = np.array([np.mean(place.stories) for place in places])
        self._same_kind = np.equal.outer(kinds, kinds)
        likeness = self._same_kind * np.exp(-0.5 * (np.subtract.outer(levels, levels) / _REACH) ** 2)
        self._precision = np.linalg.inv((1 - _OWN) * likeness + _OWN * np.eye(len(places)))
        self.sizes = np.ones(len(places))
        """[input]: how steep its slopes are expected to be. Each fit revises them for the next."""

    def fit(
        self, inputs: np.ndarray, outputs: np.ndarray, weights: np.ndarray, importance: np.ndarray, prior: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Give the slopes by [output, input], which lean towards the `prior` ones, and each output's intercept."""
        mean_input, mean_output = (weights @ values / weights.sum() for values in (inputs, outputs))
        x = inputs - mean_input
        gram = (x.T * weights) @ x + _NOISE * self._precision / np.outer(self.sizes, self.sizes)
        slopes = prior + np.linalg.solve(gram, (x.T * weights) @ (outputs - mean_output - x @ prior.T)).T
        squares = importance**2 @ slopes**2 / (importance**2).sum()
        self.sizes = np.sqrt(squares + self._same_kind @ squares / self._same_kind.sum(axis=1) + _LEAST_SIZE**2)
        return slopes, mean_output - slopes @ mean_input
