"""A trust region that admits only designs whose beams are weaker than the incumbent's.

The search of a tall frame comes down from designs that are too strong. It stalls where no single tier's beams can be
weakened, because drift would concentrate there. Weakening all tiers at once keeps the drift spread out.
"""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from optimize.frame.evaluation_cache import Trial
from optimize.frame.inner_search import Surrogate
from optimize.frame.trust_region import TrustRegion
from surrogate.features import FeaturePlace, Features
from surrogate.member_features.base import FeatureKind

_WEAKENING = 0.035  # in the logarithm of the beams' strength, as a mean over the tiers
_CLEARANCE = 0.003  # the islands aim this much lower still, since a penalty lets them overshoot
_STEEPNESS = 10.0  # 1% too strong counts as a ratio of 1.1
_MAX_COST_RATIO = 1.01  # to the incumbent: a slightly dearer design is worth a pushover as a step into its family


class WeakerBeamsRegion(TrustRegion):
    def __init__(
        self, candidates: np.ndarray, incumbent: Trial, features: Features, places: Sequence[FeaturePlace]
    ) -> None:
        """`features` must be the inputs of the surrogates that it will constrain."""
        super().__init__(candidates)
        is_strength = np.array([place.kind == FeatureKind.BEAM_STRENGTH for place in places])
        self._features = features
        self._weights = is_strength / (is_strength.sum() * features.scales)
        self._max_log_strength = self._mean_log_strengths(incumbent.choice[None])[0] - _WEAKENING
        self._max_cost = _MAX_COST_RATIO * incumbent.cost

    def _mean_log_strengths(self, choices: np.ndarray) -> np.ndarray:
        return self._features.of(choices) @ self._weights

    def add(self, trials: Iterable[Trial]) -> None:
        if trials := list(trials):
            super().add(itertools.compress(trials, self.admits(np.array([trial.choice for trial in trials]))))

    def admits(self, choices: np.ndarray) -> np.ndarray:
        return self._mean_log_strengths(choices) <= self._max_log_strength

    def constrained(self, surrogate: Surrogate) -> Surrogate:
        hidden_weights, bias = np.zeros(len(surrogate.predictor.hidden)), _CLEARANCE - self._max_log_strength
        return surrogate.with_outputs(_STEEPNESS * np.concatenate([self._weights, hidden_weights, [bias]]))

    def cost_to_beat(self, rank: int) -> float:
        return min(super().cost_to_beat(rank), self._max_cost)
