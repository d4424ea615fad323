"""The surrogate model of the adaptive search: a network that predicts the pushover's ratios near one design.

In each round the learner refits it to the pushovers so far. It also compares earlier forecasts with their pushovers,
and from those errors estimates the chance that a candidate will pass.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from frames.nonlinear.pushover.response import DRIFT_CHECKS
from optimize.frame.evaluation_cache import EvaluationCache, Trial
from optimize.frame.inner_search import Surrogate
from surrogate.features import Features, feature_places
from surrogate.predictor import Predictor
from surrogate.adaptive.shared_slopes import SharedSlopes
from xp import X

_QUARTER_WEIGHT_DISTANCE = X("qd",0.07)  # a sample this far from the center has a quarter of the weight
_QUARTER_WEIGHT_EXCESS = X("qe",0.3)  # and so has one this far beyond a limit
_MAX_SAMPLES = X("ms",1500)  # the rest weigh too little to matter
_MAX_RATIO = 4.0
_MIN_STRENGTH_RATIO = 0.7  # lower ones jump as the curve does or does not fall, which would mislead the network
_FINITE_DIFFERENCE = 1e-4  # of a ratio
_MIN_DISTANCE = 0.01


class LocalFit(NamedTuple):
    """The network as fitted round one design. Its outputs are each story's ratios less 1, and last its softening."""

    center: np.ndarray
    """The inputs of that design."""
    predictor: Predictor
    is_active: np.ndarray
    """[output]: whether it comes anywhere near its limit."""
    samples: np.ndarray


class Forecast(NamedTuple):
    """What is predicted for some designs. Each field has a row a design."""

    distances: np.ndarray
    """From the center of the fit. Errors are taken to grow in proportion to it."""
    worst: np.ndarray
    """The largest output."""
    drifts: np.ndarray
    """[design, level, story]"""


def expected_improvement(gains: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Return the mean of max(gain, 0), where each gain has a logistic error whose scale is in `errors`."""
    return errors * np.logaddexp(0, gains / errors)


class Learner:
    """Fits the network and tracks its errors. The distance between designs is the RMS difference of their inputs."""

    def __init__(self, cache: EvaluationCache, features: Features, rng: np.random.Generator) -> None:
        from surrogate.adaptive.local_network import LocalNetwork  # torch takes seconds to load

        self._cache, self._frame, self._features = cache, cache.problem.frame, features
        places=feature_places(self._frame)
        if X("iw",1): self._features = features._replace(scales=features.scales * np.array([1, 0.45, 1, 1, 0.6, 1, 1])[[place.kind for place in places]])
        self._shared = SharedSlopes(places, len(self._frame.stories_m))
        self._drift_scales = np.array(self._frame.drift_limits)[:, None] / cache.drift_factors
        self._rms_to_euclidean = np.sqrt(len(features.ends))
        self._network = LocalNetwork(len(features.ends), rng)
        self._samples: dict[Trial, tuple[np.ndarray, np.ndarray]] = {}  # the inputs and the outputs
        self._softening_limit = 1.0
        self.error = 1.0
        """The typical error of the latest forecasts of the worst ratio, for each unit of distance."""

    def _outputs(self, trial: Trial) -> np.ndarray:
        """Softening is no limit. But the ratios jump soon after it starts, and it alone warns of that."""
        ratios = np.minimum(np.vstack([trial.ratios, trial.outcome.softening]), _MAX_RATIO)
        if not self._frame.basic:
            ratios[-2] = np.maximum(ratios[-2], _MIN_STRENGTH_RATIO)
        return ratios.ravel() - 1

    def update(self) -> None:
        """Take in the pushovers that have finished since the last call."""
        trials = self._cache.finished_trials
        if new := [trial for trial in trials if trial not in self._samples]:
            inputs = self._features.of(np.array([trial.choice for trial in new]))
            self._samples |= zip(new, zip(inputs, map(self._outputs, new), strict=True), strict=True)
            self._inputs, self._all_outputs = map(np.array, zip(*self._samples.values(), strict=True))
            self._worst = np.array([trial.worst for trial in self._samples])
        if X("soft",1):
            self._softening_limit = max([1.0, *(trial.outcome.softening.max() for trial in trials if trial.passes and trial.cost<1.02*self._cache.incumbent_cost)])

    def _distances(self, inputs: np.ndarray, center: np.ndarray) -> np.ndarray:
        return np.linalg.norm(inputs - center, axis=1) / self._rms_to_euclidean

    def fit(self, center: Trial, iterations: int, all_drifts: bool = False) -> LocalFit:
        """Fit the network to the pushovers, with less weight on those far from `center` or far beyond the limits.

        With 0 `iterations`, only the output layer is refitted. Set `all_drifts` if an objective depends on the drifts,
        so that even those far from their limits are fitted closely.
        """
        center_inputs, center_outputs = self._samples[center]
        excesses = np.maximum(self._worst - max(1.0, center.worst), 0)
        if X("se",1): excesses = np.maximum(self._all_outputs.max(axis=1) - max(0.0, center_outputs.max()), 0)
        distance_terms = 1 + (self._distances(self._inputs, center_inputs) / _QUARTER_WEIGHT_DISTANCE) ** 2
        weights = 1 / (distance_terms * (1 + (excesses / _QUARTER_WEIGHT_EXCESS) ** 2)) ** 2
        rows = np.argsort(-weights, kind="stable")[:_MAX_SAMPLES]
        inputs, outputs, weights = self._inputs[rows], self._all_outputs[rows], weights[rows]

        mean = weights @ outputs / weights.sum()
        deviations = np.sqrt(weights @ (outputs - mean) ** 2 / weights.sum())
        highest = np.maximum(mean + 2.5 * deviations, center_outputs + 0.1)
        is_active = highest >= min(-0.1, np.sort(highest)[-3])
        is_active[: center.outcome.drifts.size] |= all_drifts
        importance = np.where(is_active, 0.1 / np.maximum(deviations, 0.1), 0.0)
        if X("shared",0):
            slopes = self._shared.fit(inputs, outputs, weights)
            predictor = self._network.fit(inputs, outputs - inputs @ slopes.T, weights, importance, center_inputs, iterations)
            predictor.output[:, : slopes.shape[1]] += slopes
        else:
            predictor = self._network.fit(inputs, outputs, weights, importance, center_inputs, iterations)
        predictor.output[-len(self._frame.stories_m) :, -1] -= self._softening_limit - 1
        return LocalFit(center_inputs, predictor, is_active, inputs)

    def surrogate(self, fit: LocalFit, radius: float, margin: float) -> Surrogate:
        """Return the active outputs in a trust region, with a margin in typical errors, for the inner search."""
        predictor, scale = fit.predictor._replace(output=fit.predictor.output[fit.is_active]), self._rms_to_euclidean
        return Surrogate(self._features, predictor, fit.center, radius * scale, margin * min(self.error, 1) / scale)

    def log_outputs(self, fit: LocalFit, center: Trial, function: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        """Return rows for the network's output layer that predict log(function(drifts)), linearized at `center`.

        `function` takes drifts by [design, level, story], and returns positive values by [design, new output].
        """
        drifts = center.outcome.drifts
        steps = np.vstack([np.zeros(drifts.size), _FINITE_DIFFERENCE * np.eye(drifts.size)]).reshape(-1, *drifts.shape)
        logs = np.log(function(drifts + steps * self._drift_scales))
        slopes = (logs[1:] - logs[0]).T / _FINITE_DIFFERENCE
        rows = slopes @ fit.predictor.output[: drifts.size]
        rows[:, -1] += logs[0] - slopes @ fit.predictor.predict(fit.center[None])[0, : drifts.size]
        return rows

    def forecast(self, fit: LocalFit, choices: np.ndarray) -> Forecast:
        """Predict the pushovers of these designs."""
        inputs = self._features.of(choices)
        outputs = fit.predictor.predict(inputs)
        ratios = 1 + outputs.reshape(len(choices), -1, len(self._frame.stories_m))
        distances = self._distances(inputs, fit.center) + _MIN_DISTANCE
        if X("nov",1):
            near=fit.samples
            squares = (inputs**2).sum(axis=1)[:, None] + (near**2).sum(axis=1) - 2 * inputs @ near.T
            distances=np.sqrt(np.maximum(squares.min(axis=1),0))/self._rms_to_euclidean+0.005
        return Forecast(distances, outputs[:, fit.is_active].max(axis=1), ratios[:, DRIFT_CHECKS] * self._drift_scales)

    def pass_probabilities(self, forecast: Forecast) -> np.ndarray:
        """Return each design's probability of passing, assuming logistic errors."""
        return expit(-forecast.worst / (X("ps",0.7)*self.error * forecast.distances))

    def record_errors(self, forecast: Forecast, trials: Sequence[Trial | None]) -> None:
        """Compare new pushovers with what was forecast for them."""
        errors = []
        for trial, distance, worst, drifts in zip(trials, *forecast, strict=True):
            if trial and trial.finished:
                trial.predicted_drifts = drifts
                errors.append(abs(max(min(trial.worst,_MAX_RATIO)-1,trial.outcome.softening.max()-self._softening_limit) - worst) / distance)
        if errors:
            self.error = 0.5*self.error+0.5*float(np.mean(np.minimum(errors, 5)))
