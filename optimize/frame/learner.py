"""The surrogate model of the adaptive search: a network that predicts the pushover's ratios near one design.

In each round the learner refits it to the pushovers so far. It also compares earlier forecasts with their pushovers,
and from those errors estimates the chance that a candidate will pass.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve
from scipy.spatial.distance import cdist
from scipy.special import expit

from frames.nonlinear.pushover.response import DRIFT_CHECKS, performance_checks, strength_checks
from optimize.frame.evaluation_cache import Trial
from optimize.frame.inner_search import Surrogate
from optimize.frame.space import DesignSpace
from surrogate.adaptive.shared_slopes import SharedSlopes
from surrogate.adaptive.smooth_slopes import SmoothSlopes
from surrogate.features import Features, feature_places
from surrogate.predictor import Predictor

MANY_GROUPS = 20
"""Above this, a search has too few pushovers for the network alone, and one descent is not enough."""

# Fitting.
_INPUT_WEIGHTS = np.array([1, 0.45, 1, 1, 0.6, 1, 1])  # by feature kind: column strength and beam stiffness count less
_LINEAR_SHARE = 0.6  # of a forecast, with many groups
_QUARTER_WEIGHT_DISTANCE = 0.07  # a sample this far from the center has a quarter of the weight
_QUARTER_WEIGHT_EXCESS = 0.3  # and so has one this far beyond a limit
_MAX_SAMPLES = 2000  # the rest of a large training set is too far away to matter
_MAX_RATIO = 4.0
_FINITE_DIFFERENCE = 1e-4  # of a ratio

# The kernel correction of the network's residuals.
_KERNEL_SAMPLES = 400
_KERNEL_LENGTH = 0.12
_NUGGET = 1e-4

# Errors. They are all per unit of novelty.
_MIN_NOVELTY = 0.005
_RECENT_ERRORS = 32
_PRIOR_ERRORS = 2  # the prior counts as this many errors of 1
_MAX_ERROR = 5.0
_TRUSTED_ERROR = 0.3  # about that of drifts
_BIAS_SHARE = 0.5  # correcting for all of the bias would end the search early
_HIDDEN_NOVELTY = 0.05  # with seismic detailing, ratios also depend on hoops and shear, which are not inputs
_SIMILAR_RESPONSE = 0.04  # two responses are much the same if all their ratios differ by less


class LocalNetwork(NamedTuple):
    """The network as fitted round one design. It has an output for each check in each story: the ratio less 1."""

    center: np.ndarray
    """The inputs of that design."""
    sample_inputs: np.ndarray
    """[sample, input], nearest to the center first."""
    predictor: Predictor
    is_active: np.ndarray
    """[output]: whether it comes anywhere near its limit."""
    kernel_weights: np.ndarray
    """[one of the nearest samples, active output]: a kernel regression of the network's residuals."""
    failed_outputs: np.ndarray
    """[one of the nearest samples that fail, active output]"""


class Forecast(NamedTuple):
    """What is predicted for some designs. Each field has a row a design."""

    inputs: np.ndarray
    novelty: np.ndarray
    """The distance to the nearest sample. Errors are taken to grow in proportion to it."""
    outputs: np.ndarray
    """[design, check, story]: the ratios less 1."""
    drifts: np.ndarray
    """[design, level, story]"""


def _outputs(trial: Trial) -> np.ndarray:
    """Return the ratios less 1. Story drifts add up to the roof's, so they are more linear than their logarithms."""
    return np.minimum(trial.ratios, _MAX_RATIO).ravel() - 1


def _matern_kernel(distances: np.ndarray) -> np.ndarray:
    """Return the Matern 3/2 correlations."""
    return (1 + distances / _KERNEL_LENGTH) * np.exp(-distances / _KERNEL_LENGTH)


def _active_outputs(outputs: np.ndarray, weights: np.ndarray, center: Trial) -> tuple[np.ndarray, np.ndarray]:
    """Return which outputs come near their limits (at least three do), and each output's standard deviation."""
    mean = weights @ outputs / weights.sum()
    deviations = np.sqrt(weights @ (outputs - mean) ** 2 / weights.sum())
    highest = np.maximum(mean + 2.5 * deviations, _outputs(center) + 0.1)
    return highest >= min(-0.1, np.sort(highest)[-3]), deviations


def response_diversity(network: LocalNetwork, forecast: Forecast, picked: int | None = None) -> np.ndarray:
    """Return, from 0 to 1, how much each design's predicted response differs from that of every known failure.

    With `picked`, compare with that row of the forecast instead. Designs that differ only in members which never
    yield have different inputs, but respond alike.
    """
    outputs = forecast.outputs.reshape(len(forecast.outputs), -1)[:, network.is_active]
    differences = cdist(outputs, network.failed_outputs if picked is None else outputs[[picked]], "chebyshev")
    return 1 - np.exp(-((differences.min(axis=1, initial=1.0) / _SIMILAR_RESPONSE) ** 2))


def expected_improvement(gains: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Return the mean of max(gain, 0), where each gain has a logistic error whose scale is in `errors`."""
    return errors * np.logaddexp(0, gains / errors)


class Learner:
    """Fits networks and tracks their errors. The distance between designs is the RMS difference of their inputs."""

    def __init__(
        self, space: DesignSpace, features: Features, rng: np.random.Generator, drift_factors: np.ndarray
    ) -> None:
        from surrogate.adaptive.ensemble import Ensemble  # torch takes seconds to load, and only this needs it

        frame, places = space.frame, feature_places(space.frame)
        self.features = features._replace(scales=features.scales * _INPUT_WEIGHTS[[place.kind for place in places]])
        self._drift_limits = np.array(frame.drift_limits)[:, None]
        self._drift_factors = drift_factors
        self._stories = len(frame.stories_m)
        # [check]: how many outputs hold the same value. A strength ratio is the whole frame's, and softening is last.
        self._repeats = np.array(
            [*(1 for _ in performance_checks(frame)), *(self._stories for _ in strength_checks(frame)), 1]
        )
        self._hidden_novelty = 0.0 if frame.basic else _HIDDEN_NOVELTY
        self._rms_to_euclidean = np.sqrt(len(places))
        self._ensemble = Ensemble(len(features.ends), rng)
        self._shared_slopes = SharedSlopes(places, self._stories)
        self._smooth_slopes = SmoothSlopes(places)
        self._has_many_groups = len(frame.groups) > MANY_GROUPS
        self._errors: list[np.ndarray] = []  # for each forecast that was tested, [check]: (found - forecast) / novelty

    def _inputs(self, trials: Sequence[Trial]) -> np.ndarray:
        return self.features.of(np.array([trial.choice for trial in trials]))

    def _distances(self, inputs: np.ndarray, others: np.ndarray) -> np.ndarray:
        squares = (inputs**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * inputs @ others.T
        return np.sqrt(np.maximum(squares, 0)) / self._rms_to_euclidean

    def distances_between(self, trials: Sequence[Trial], others: Sequence[Trial]) -> np.ndarray:
        """Return the distances by [trial, other]."""
        return self._distances(self._inputs(trials), self._inputs(others))

    def fit(self, trials: Sequence[Trial], center: Trial, iterations: int, all_drifts: bool = False) -> LocalNetwork:
        """Fit the network to the trials, with less weight on those far from `center` or far beyond the limits.

        With 0 `iterations`, only the output layer is refitted. Set `all_drifts` if an objective depends on the drifts,
        so that even those far from their limits are fitted closely.
        """
        inputs, center_inputs = self._inputs(trials), self._inputs([center])
        distances = self._distances(inputs, center_inputs)[:, 0]
        nearest = np.argsort(distances, kind="stable")[:_MAX_SAMPLES]
        inputs, distances = inputs[nearest], distances[nearest]
        outputs = np.array([_outputs(trials[row]) for row in nearest])

        excesses = np.maximum(outputs.max(axis=1) - max(0.0, center.worst - 1), 0)
        distance_terms = 1 + (distances / _QUARTER_WEIGHT_DISTANCE) ** 2
        excess_terms = 1 + (excesses / _QUARTER_WEIGHT_EXCESS) ** 2
        weights = 1 / (distance_terms * excess_terms) ** 2
        is_active, deviations = _active_outputs(outputs, weights, center)
        is_active[: center.outcome.drifts.size] |= all_drifts
        importance = np.where(is_active, 0.1 / np.maximum(deviations, 0.1), 0.02)

        # A linear fit comes first, and the network learns what it leaves.
        sizes = self._smooth_slopes.sizes
        slopes = self._shared_slopes.fit(inputs * sizes, outputs, weights) * sizes
        nonlinear = outputs - inputs @ slopes.T
        predictor = self._ensemble.fit(inputs, nonlinear, weights, importance, center_inputs[0], iterations)
        predictor.output[:, : slopes.shape[1]] += slopes
        if self._has_many_groups:
            linear_fit = self._smooth_slopes.fit(inputs, outputs, weights, importance, slopes)
            predictor = predictor.blended(*linear_fit, _LINEAR_SHARE)

        near = inputs[:_KERNEL_SAMPLES]
        residuals = (outputs[: len(near)] - predictor.predict(near))[:, is_active]
        noise = _NUGGET + excesses[: len(near)] ** 2  # a runaway drift says little about the designs next to it
        kernel_weights = solve(_matern_kernel(self._distances(near, near)) + np.diag(noise), residuals, assume_a="pos")
        failed_outputs = outputs[outputs.max(axis=1) > 0][:_KERNEL_SAMPLES, is_active]
        return LocalNetwork(center_inputs[0], inputs, predictor, is_active, kernel_weights, failed_outputs)

    def surrogate(self, network: LocalNetwork, radius: float, margin: float, exploration: float = 0.0) -> Surrogate:
        """Return the network's active outputs in a trust region, for the inner search.

        As `exploration` goes from 0 to 1, checks that have been forecast badly are penalized less. Otherwise a wrong
        forecast would hide the very designs whose pushovers could correct it.
        """
        reliability = np.minimum(1, _TRUSTED_ERROR / self._mean_errors()) ** 2 / self._repeats
        output = network.predictor.output * np.repeat(reliability**exploration, self._stories)[:, None]
        predictor = network.predictor._replace(output=output[network.is_active])
        scale = self._rms_to_euclidean
        return Surrogate(self.features, predictor, network.center, radius * scale, margin / scale)

    def log_outputs(
        self, network: LocalNetwork, center: Trial, function: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """Return rows for the network's output layer that predict log(function(drifts)), linearized at `center`.

        `function` takes drifts by [design, level, story], and returns positive values by [design, new output].
        """
        drifts = center.outcome.drifts
        steps = np.vstack([np.zeros(drifts.size), _FINITE_DIFFERENCE * np.eye(drifts.size)]).reshape(-1, *drifts.shape)
        logs = np.log(function(drifts + steps * self._drift_limits / self._drift_factors))
        slopes = (logs[1:] - logs[0]).T / _FINITE_DIFFERENCE
        rows = slopes @ network.predictor.output[: drifts.size]
        rows[:, -1] += logs[0] - slopes @ network.predictor.predict(network.center[None])[0, : drifts.size]
        return rows

    def forecast(self, network: LocalNetwork, choices: np.ndarray) -> Forecast:
        """Predict with the network and its kernel correction, which interpolates the nearest samples that pass."""
        inputs = self.features.of(choices)
        distances = self._distances(inputs, network.sample_inputs)
        outputs = network.predictor.predict(inputs)
        correlations = _matern_kernel(distances[:, : len(network.kernel_weights)])
        outputs[:, network.is_active] += correlations @ network.kernel_weights
        outputs = outputs.reshape(len(choices), outputs.shape[1] // self._stories, self._stories)
        drifts = (1 + outputs[:, DRIFT_CHECKS]) * self._drift_limits / self._drift_factors
        return Forecast(inputs, distances.min(axis=1) + _MIN_NOVELTY, outputs, drifts)

    def _recent_bias_and_scatter(self) -> tuple[np.ndarray, np.ndarray]:
        """Return both by [check]. Forecasts are biased low, because the search picks the designs that look best."""
        if not self._errors:
            return np.zeros(1), np.ones(1)
        recent = np.array(self._errors[-_RECENT_ERRORS:])
        count = len(recent) + _PRIOR_ERRORS
        bias = np.maximum(recent.sum(axis=0), 0) / count
        return bias, (np.abs(recent - bias).sum(axis=0) + _PRIOR_ERRORS) / count

    def _mean_errors(self) -> np.ndarray:
        """Return [check]: the mean absolute error over the whole search, with a prior of one error of 1."""
        return np.abs([np.ones(len(self._repeats)), *self._errors]).mean(axis=0)

    def typical_error(self, center: Trial) -> float:
        """Return the mean error, per unit of novelty and at most 1, of the checks that govern this design."""
        ratios = center.ratios.max(axis=1)
        governs = ratios >= min(1, ratios.max()) - 0.1
        return min(float(self._mean_errors()[governs].max()), 1.0)

    def pass_probabilities(self, forecast: Forecast, stalled: bool = False) -> np.ndarray:
        """Return each design's probability of passing its most doubtful check, assuming logistic errors.

        The recent forecasts of a `stalled` search were easy ones, so it assumes errors at least as large as those of
        the whole search. It also allows for ratios that differ between designs with almost equal inputs.
        """
        bias, scatter = self._recent_bias_and_scatter()
        novelty = forecast.novelty[:, None]
        if stalled:
            scatter = np.maximum(scatter, self._mean_errors())
            novelty = novelty + self._hidden_novelty
        excesses = forecast.outputs.max(axis=2) / novelty
        return expit(-(excesses + _BIAS_SHARE * bias) / (0.7 * scatter)).min(axis=1)

    def crowding_factors(self, forecast: Forecast, picked: int) -> np.ndarray:
        """Return a factor from 0 to 1 on each design's score, once the design in row `picked` is in the batch.

        It is small for that design's neighbors, about which its pushover will tell enough.
        """
        distances = self._distances(forecast.inputs, forecast.inputs[[picked]])[:, 0]
        return 1 - np.exp(-((distances / (0.7 * forecast.novelty[picked])) ** 2))

    def record_errors(self, forecast: Forecast, trials: Sequence[Trial]) -> None:
        """Compare new pushovers with what was forecast for them."""
        for trial, novelty, outputs in zip(trials, forecast.novelty, forecast.outputs, strict=False):
            if trial.finished:
                trial.predicted_drifts = (1 + outputs[DRIFT_CHECKS]) * self._drift_limits
                errors = _outputs(trial).reshape(outputs.shape).max(axis=1) - outputs.max(axis=1)
                self._errors.append(np.clip(errors / novelty, -_MAX_ERROR, _MAX_ERROR))
