"""A first, linear fit in which all stories share their slopes.

Stiffening the floor above a story has much the same effect at every story. So each pushover gives one observation of
that slope for each story, and a few dozen pushovers determine it even on a tall frame. The network learns the rest.
"""

import numpy as np

from surrogate.features import FeaturePlace

_REACH_STORIES = 3  # a feature has a slope of its own for each story up to this far above and below it
_RIDGE = 0.01


class SharedSlopes:
    """A regression whose slopes depend only on the kind of a feature, and on its height relative to the story."""

    def __init__(self, places: list[FeaturePlace], stories: int) -> None:
        kinds = sorted({place.kind for place in places})
        offsets = range(-_REACH_STORIES, _REACH_STORIES + 1)
        nearby_stories = np.add.outer(np.arange(stories), offsets)
        patterns = np.zeros((stories, len(places), len(kinds), len(offsets) + 1))
        for feature, place in enumerate(places):
            pattern = patterns[:, feature, kinds.index(place.kind)]
            pattern[:, :-1] = np.isin(nearby_stories, place.stories)
            pattern[:, -1] = len(place.stories) / stories  # its effect on the frame as a whole
        self._pattern = patterns.reshape(stories, len(places), -1)
        """[story, input, shared slope]: how much each shared slope adds to the story's slope for that input."""

    def fit(self, inputs: np.ndarray, outputs: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the slopes by [output, input], from samples with these `weights`.

        The outputs run through all stories for the first check, then through all for the second, and so on.
        """
        stories, input_count, shared_count = self._pattern.shape
        root_weights = np.sqrt(weights)[:, None]
        x = (inputs - weights @ inputs / weights.sum()) * root_weights
        y = (outputs - weights @ outputs / weights.sum()) * root_weights
        transposed = self._pattern.transpose(0, 2, 1)
        gram = (transposed @ (x.T @ x) @ self._pattern).sum(axis=0)
        moments_by_story = (x.T @ y).reshape(input_count, -1, stories).transpose(2, 0, 1)  # [story, input, check]
        moments = (transposed @ moments_by_story).sum(axis=0)
        shared = np.linalg.solve(gram + _RIDGE * np.eye(shared_count), moments)  # [shared slope, check]
        return (self._pattern @ shared).transpose(2, 0, 1).reshape(-1, input_count)
