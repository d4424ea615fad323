"""A line of search that keeps to designs whose beams are weaker than the incumbent's.

A search comes down from designs that are too strong, and stalls where the beams of any one tier cannot be weakened:
drift would gather there. Weakening all tiers at once keeps the drift spread, and lets smaller sizes hold the bars.
"""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from optimize.frame.evaluation_cache import Trial
from optimize.frame.screen import Guide
from optimize.frame.trust_region import Line
from surrogate.features import BEAM_STRENGTH_KIND, FeaturePlace, Features

_WEAKER = 0.035  # in the logarithm of the beams' strength, as a mean over the tiers
_CLEARANCE = 0.003  # islands aim this much lower, since their limits are soft
_STEEPNESS = 10.0  # 1% too strong counts as a ratio of 1.1
_DEARER = 1.01  # than the incumbent: such a design is still worth a pushover, as a step into its family


class WeakerLine(Line):
    def __init__(
        self, candidates: np.ndarray, incumbent: Trial, features: Features, places: Sequence[FeaturePlace]
    ) -> None:
        """`features` are the inputs of the guides that it will confine."""
        super().__init__(candidates)
        is_strength = np.array([place.kind == BEAM_STRENGTH_KIND for place in places])
        self._features, self._weights = features, is_strength / (is_strength.sum() * features.scales)
        self._strongest = self._log_strengths(incumbent.choice[None])[0] - _WEAKER
        self._dearest = _DEARER * incumbent.cost

    def _log_strengths(self, choices: np.ndarray) -> np.ndarray:
        return self._features.of(choices) @ self._weights

    def add(self, trials: Iterable[Trial]) -> None:
        if trials := list(trials):
            super().add(itertools.compress(trials, self.admits(np.array([trial.choice for trial in trials]))))

    def admits(self, choices: np.ndarray) -> np.ndarray:
        return self._log_strengths(choices) <= self._strongest

    def confined(self, guide: Guide) -> Guide:
        excess = np.concatenate([self._weights, np.zeros(len(guide.predictor.hidden)), [_CLEARANCE - self._strongest]])
        return guide.with_outputs(_STEEPNESS * excess)

    def cost_at(self, rank: int) -> float:
        return min(super().cost_at(rank), self._dearest)
