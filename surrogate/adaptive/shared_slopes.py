"""A first, linear fit in which all stories share their slopes.

Stiffening the floor above a story does much the same for every story. So each pushover teaches these slopes once a
story, and a few dozen pushovers settle them even on a tall frame. The network then learns what is left.
"""

import numpy as np

from surrogate.features import FeaturePlace

_REACH = 3  # stories
_RIDGE = 0.01


class SharedSlopes:
    def __init__(self, places: list[FeaturePlace], stories: int) -> None:
        kinds = sorted({place.kind for place in places})
        offsets = range(-_REACH, _REACH + 1)
        patterns = np.zeros((stories, len(places), len(kinds), len(offsets) + 1))
        for feature, (kind, its_stories) in enumerate(places):
            pattern = patterns[:, feature, kinds.index(kind)]
            pattern[:, :-1] = np.isin(np.add.outer(np.arange(stories), offsets), its_stories)
            pattern[:, -1] = len(its_stories) / stories  # the frame as a whole
        self._pattern = patterns.reshape(stories, len(places), -1)

    def fit(self, inputs: np.ndarray, outputs: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Take outputs by [sample, check x story], and give the slopes by [check x story, input]."""
        stories, inputs_count, terms = self._pattern.shape
        root = np.sqrt(weights)[:, None]
        x, y = ((values - weights @ values / weights.sum()) * root for values in (inputs, outputs))
        by_term = self._pattern.transpose(0, 2, 1)
        gram = (by_term @ (x.T @ x) @ self._pattern).sum(axis=0)
        moments = (by_term @ (x.T @ y).reshape(inputs_count, -1, stories).transpose(2, 0, 1)).sum(axis=0)
        shared = np.linalg.solve(gram + _RIDGE * np.eye(terms), moments)
        return (self._pattern @ shared).transpose(2, 0, 1).reshape(-1, inputs_count)
