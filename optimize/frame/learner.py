"""The surrogate model of the adaptive search: a network that predicts the pushover's ratios near one design.

In each round the learner refits it to the pushovers so far. It also compares earlier forecasts with their pushovers,
and from those errors estimates the chance that a candidate will pass.
"""

import itertools
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.inner_search import Surrogate
from optimize.frame.trial import Trial
from surrogate.estimator import Estimator, FittedEstimator
from surrogate.features import Features
from surrogate.predictor import Predictor

_QUARTER_WEIGHT_DISTANCE = 0.14  # a sample this far from the center has a quarter of the weight
_QUARTER_WEIGHT_EXCESS = 0.4  # and so has one this far beyond a limit
_MAX_SAMPLES = 1500  # the rest weigh too little to matter
_MAX_ESTIMATOR_SAMPLES = 300  # an estimator takes no weights, so it gets only the samples that weigh most
_PROBES, _PROBE_SPREAD = 900, 0.04  # points near those, at which the network copies the estimator
_OBJECTIVE_IMPORTANCE = 3.0  # the weight of a learned objective in the fit; a ratio's is at most 1
_MAX_RATIO = 4.0
_MIN_STRENGTH_RATIO = 0.7  # lower ones jump as the curve does or does not fall, which would mislead the network
_FINITE_DIFFERENCE = 1e-4  # of a ratio
_MIN_NOVELTY = 0.005
_MAX_ERROR = 5.0  # per unit of novelty


class LocalFit(NamedTuple):
    """The network as fitted around one design. It has an output for each check in each story: the ratio less 1."""

    center: np.ndarray
    """The inputs of that design."""
    sample_inputs: np.ndarray
    """[sample, input]"""
    predictor: Predictor
    is_active: np.ndarray
    """[output]: whether it comes anywhere near its limit."""
    objective: np.ndarray | None = None
    """A further row for the output layer, which predicts the logarithm of a user's objective that must be learned."""
    estimate: Callable[[np.ndarray], np.ndarray] | None = None
    """With a user's estimator, which the network only copies: its predictions of the active outputs."""


class Forecast(NamedTuple):
    """What is predicted for some designs. Each field has a row a design."""

    novelty: np.ndarray
    """The distance to the nearest sample. Errors are taken to grow in proportion to it."""
    worst: np.ndarray
    """The largest output."""
    drifts: np.ndarray
    """[design, level, story]"""


def expected_improvement(gains: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Return the mean of max(gain, 0), where each gain has a logistic error whose scale is in `errors`."""
    return errors * np.logaddexp(0, gains / errors)


class Learner:
    """Fits the network and tracks its errors. The distance between designs is the RMS difference of their inputs."""

    def __init__(
        self, cache: EvaluationCache, features: Features, rng: np.random.Generator, estimator: Estimator | None = None
    ) -> None:
        from surrogate.adaptive.local_network import LocalNetwork  # torch takes seconds to load

        self._cache, self._frame, self._features = cache, cache.problem.frame, features
        self._estimator, self._rng = estimator, rng
        self._drift_scales = np.array(self._frame.drift_limits)[:, None] / cache.drift_factors
        self._rms_to_euclidean = np.sqrt(len(features.ends))
        self._network = LocalNetwork(len(features.ends), rng)
        self._rows: dict[Trial, int] = {}  # of the samples
        self._inputs, self._outputs = np.empty((0, len(features.ends))), np.empty((0, 0))
        self._error = 1.0  # of recent forecasts of the worst ratio, per unit of novelty

    def _outputs_of(self, trial: Trial) -> np.ndarray:
        """Return the ratios less 1: the pushover's, the user's, the motions', and lastly the softening."""
        ratios = np.minimum(np.vstack([trial.ratios, trial.outcome.softening]), _MAX_RATIO)
        if not self._frame.basic:
            ratios[-2] = np.maximum(ratios[-2], _MIN_STRENGTH_RATIO)
        by_pushover = np.nan_to_num(ratios, nan=1.0)
        others = np.append(trial.user_ratios, trial.demands).clip(-_MAX_RATIO, _MAX_RATIO)
        return np.concatenate([by_pushover[:-1].ravel(), others, by_pushover[-1]]) - 1

    def _add_new_samples(self) -> None:
        if new := [trial for trial in self._cache.finished_trials if trial not in self._rows]:
            self._rows |= zip(new, itertools.count(len(self._rows)))
            outputs = np.array([self._outputs_of(trial) for trial in new])
            self._inputs = np.vstack([self._inputs, self._features.of(np.array([trial.choice for trial in new]))])
            self._outputs = np.vstack([self._outputs.reshape(-1, outputs.shape[1]), outputs])
        if self._cache.motions:  # their predictions change with every design that is run
            demands, stories = np.array([trial.demands for trial in self._rows]), len(self._frame.stories_m)
            self._outputs[:, -stories - demands.shape[1] : -stories] = np.minimum(demands, _MAX_RATIO) - 1

    def fit(self, center: Trial, iterations: int, all_drifts: bool = False) -> LocalFit:
        """Fit the network to the pushovers, with less weight on those far from `center` or far beyond the limits.

        With 0 `iterations`, only the output layer is refitted. Set `all_drifts` if an objective depends on the drifts,
        so that even those far from their limits are fitted closely.
        """
        self._add_new_samples()
        center_inputs, center_outputs = self._features.of(center.choice[None])[0], self._outputs_of(center)
        distances = np.linalg.norm(self._inputs - center_inputs, axis=1) / self._rms_to_euclidean
        excesses = np.maximum(self._outputs.max(axis=1) - max(0.0, center_outputs.max()), 0)
        distance_terms = 1 + (distances / _QUARTER_WEIGHT_DISTANCE) ** 2
        weights = 1 / (distance_terms * (1 + (excesses / _QUARTER_WEIGHT_EXCESS) ** 2)) ** 2
        rows = np.argsort(-weights, kind="stable")[:_MAX_SAMPLES]
        inputs, outputs, weights = self._inputs[rows], self._outputs[rows], weights[rows]

        mean = weights @ outputs / weights.sum()
        deviations = np.sqrt(weights @ (outputs - mean) ** 2 / weights.sum())
        highest = np.maximum(mean + 2.5 * deviations, center_outputs + 0.1)
        is_active = highest >= min(-0.1, np.sort(highest)[-3])  # at least three outputs are active
        is_active[: center.outcome.drifts.size] |= all_drifts
        importance = np.where(is_active, 0.1 / np.maximum(deviations, 0.1), 0.0)
        if learns_objective := self._cache.problem.user.learns_objective:
            outputs = np.column_stack([outputs, np.log([trial.cost for trial in self._rows])[rows]])
            importance = np.append(importance, _OBJECTIVE_IMPORTANCE)
        allowance = np.zeros(len(is_active))
        if center.passes:  # if it passes while it softens, others near it may soften as far
            allowance[-len(center.outcome.softening) :] = np.maximum(center.outcome.softening - 1, 0)

        samples, estimate = (inputs, outputs, weights), None
        if self._estimator is not None:
            samples, fitted = self._samples_of_estimator(self._estimator, *samples, importance > 0)

            def estimate(points: np.ndarray) -> np.ndarray:
                return fitted.predict(points)[:, : is_active.sum()] - allowance[is_active]

        hidden, output = self._network.fit(*samples, importance, center_inputs, iterations)
        output[: len(is_active), -1] -= allowance
        predictor, objective = Predictor(hidden, output[: len(is_active)]), output[-1:] if learns_objective else None
        return LocalFit(center_inputs, inputs, predictor, is_active, objective, estimate)

    def _samples_of_estimator(
        self, estimator: Estimator, inputs: np.ndarray, outputs: np.ndarray, weights: np.ndarray, is_needed: np.ndarray
    ) -> tuple[tuple[np.ndarray, np.ndarray, np.ndarray], FittedEstimator]:
        """Fit the estimator, and return its predictions as samples. Compiled code can search only a network."""
        count = min(len(inputs), _MAX_ESTIMATOR_SAMPLES)
        fitted = FittedEstimator(estimator, inputs[:count], outputs[:count, is_needed])
        near = np.arange(_PROBES) % count
        probes, predicted = inputs[near], outputs[near]
        probes[count:] += self._rng.normal(0, _PROBE_SPREAD, probes[count:].shape)
        predicted[:, is_needed] = fitted.predict(probes)
        return (probes, predicted, weights[near]), fitted

    def surrogate(self, fit: LocalFit, radius: float, margin: float) -> Surrogate:
        """Return the active outputs in a trust region, with a margin in typical errors, for the inner search."""
        predictor, scale = fit.predictor._replace(output=fit.predictor.output[fit.is_active]), self._rms_to_euclidean
        return Surrogate(self._features, predictor, fit.center, radius * scale, margin * min(self._error, 1) / scale)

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
        stories = len(self._frame.stories_m)
        if fit.estimate:
            outputs[:, fit.is_active] = fit.estimate(inputs)
        ratios = 1 + outputs[:, : len(self._frame.levels) * stories].reshape(len(choices), -1, stories)
        squares = (
            (inputs**2).sum(axis=1)[:, None] + (fit.sample_inputs**2).sum(axis=1) - 2 * inputs @ fit.sample_inputs.T
        )
        novelty = np.sqrt(np.maximum(squares.min(axis=1), 0)) / self._rms_to_euclidean + _MIN_NOVELTY
        return Forecast(novelty, outputs[:, fit.is_active].max(axis=1), ratios * self._drift_scales)

    def pass_probabilities(self, forecast: Forecast) -> np.ndarray:
        """Return each design's probability of passing, assuming logistic errors."""
        return expit(-forecast.worst / (0.7 * self._error * forecast.novelty))

    def record_errors(self, forecast: Forecast, trials: Sequence[Trial | None]) -> None:
        """Compare new pushovers with what was forecast for them. A design that was not pushed has None."""
        errors = []
        for trial, novelty, worst, drifts in zip(trials, *forecast, strict=True):
            if trial and trial.finished:
                trial.predicted_drifts = drifts
                errors.append(min(abs(self._outputs_of(trial).max() - worst) / novelty, _MAX_ERROR))
        if errors:
            self._error = (self._error + float(np.mean(errors))) / 2
