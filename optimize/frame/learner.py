"""The network as the adaptive search uses it: fitted round one design, with an estimate of its own error."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve
from scipy.spatial.distance import cdist
from scipy.special import expit

from frames.nonlinear.pushover.response import DRIFT_CHECKS, performance_checks, strength_checks
from optimize.frame.evaluation_cache import Trial
from optimize.frame.screen import Guide
from optimize.frame.space import DesignSpace
from surrogate.adaptive.shared_slopes import SharedSlopes
from surrogate.adaptive.smooth_slopes import SmoothSlopes
from surrogate.features import Features, feature_places
from surrogate.predictor import Predictor

MANY_GROUPS = 20
"""With more, a search's pushovers are too few for the network alone, and for one descent."""
_PLANE_SHARE = 0.6  # of a forecast, with many groups
_NEAR = 0.07  # the distance at which a sample counts a quarter
_FAR_BEYOND = 0.3  # and the excess over a limit at which it does
_MAX_SAMPLES = 2000  # of a large training set, the rest are too far away to matter
_AMENDED_SAMPLES = 400
_REACH = 0.12  # of a sample's own residual
_NUGGET = 1e-4
_REMEMBERED_ERRORS = 32
_MIN_NOVELTY = 0.005
_PRIOR_ERRORS = 2
_MAX_SLOPE = 5.0
_MAX_RATIO = 4.0
_INPUT_WEIGHTS = np.array([1, 0.45, 1, 1, 0.6, 1, 1])  # by kind: column strength and beam stiffness matter less here
_DIFFERENCE = 1e-4  # of a ratio, for slopes
_TRUSTED_SCATTER = 0.3  # for each unit of novelty; about that of drifts
_JUMP = 0.05  # as a novelty; beyond the paper's rules, ratios follow hoops and shear too, which are no inputs
_ALIKE = 0.04  # responses whose ratios all differ by less are much the same
_HEEDED = 0.5  # of the shortfall; heeding all of it ends the search early


class LocalNetwork(NamedTuple):
    """The network as fitted round one design."""

    center: np.ndarray
    known: np.ndarray
    """The inputs of its samples, nearest first."""
    predictor: Predictor
    watched: np.ndarray
    """[output]: whether it is anywhere near its limit."""
    amends: np.ndarray
    """[one of the nearest samples, watched output]: the weights of a kernel fit to what the network left over."""
    failures: np.ndarray
    """[one of the nearest samples that fail, watched output]"""


class Forecast(NamedTuple):
    inputs: np.ndarray
    novelty: np.ndarray
    """The distance to the nearest sample."""
    outputs: np.ndarray
    """[design, check, story]"""
    drifts: np.ndarray
    """[design, level, story]"""


def _outputs(trial: Trial) -> np.ndarray:
    """They are 0 at a limit. Story drifts share out the roof's, so they are nearer to linear than their logarithms."""
    return np.minimum(trial.ratios, _MAX_RATIO).ravel() - 1


def _likeness(distances: np.ndarray) -> np.ndarray:
    """The Matern 3/2 kernel."""
    return (1 + distances / _REACH) * np.exp(-distances / _REACH)


def unlikeness(network: LocalNetwork, forecast: Forecast, picked: int | None = None) -> np.ndarray:
    """Give from 0 to 1 how far each design's response differs from every known failure's, or from the picked one's.

    Many designs differ only in members that never yield. Their inputs do not show that they respond alike.
    """
    outputs = forecast.outputs.reshape(len(forecast.outputs), -1)[:, network.watched]
    differences = cdist(outputs, network.failures if picked is None else outputs[[picked]], "chebyshev")
    return 1 - np.exp(-((differences.min(axis=1, initial=1.0) / _ALIKE) ** 2))


def expected_gain(gains: np.ndarray, errors: np.ndarray) -> np.ndarray:
    """Give the mean of max(gain, 0), where the gain has a logistic error of this scale."""
    return errors * np.logaddexp(0, gains / errors)


class Learner:
    """Distances between designs are the root mean square of the differences in their inputs."""

    def __init__(
        self, space: DesignSpace, features: Features, rng: np.random.Generator, drift_factors: np.ndarray
    ) -> None:
        from surrogate.adaptive.ensemble import Ensemble  # torch takes seconds to load, and only this needs it

        self._limits = np.array(space.frame.drift_limits)[:, None]
        self._drift_factors = drift_factors
        self._stories = len(space.frame.stories_m)
        strength_rows = [self._stories] * len(strength_checks(space.frame))  # one ratio, which every story repeats
        self._repeats = np.array([1] * len(performance_checks(space.frame)) + strength_rows + [1])
        self._jump = 0.0 if space.frame.basic else _JUMP
        places = feature_places(space.frame)
        self.features = features._replace(scales=features.scales * _INPUT_WEIGHTS[[place.kind for place in places]])
        self._unit = np.sqrt(len(places))
        self._ensemble = Ensemble(len(features.ends), rng)
        self._slopes: list[np.ndarray] = []
        self._shared = SharedSlopes(places, len(space.frame.stories_m))
        self._smooth, self._blends = SmoothSlopes(places), len(space.frame.groups) > MANY_GROUPS

    def inputs(self, choices: np.ndarray) -> np.ndarray:
        return self.features.of(choices)

    def distances(self, inputs: np.ndarray, others: np.ndarray) -> np.ndarray:
        squares = (inputs**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * inputs @ others.T
        return np.sqrt(np.maximum(squares, 0)) / self._unit

    def apart(self, trials: Sequence[Trial], others: Sequence[Trial]) -> np.ndarray:
        """[trial, other]: their distance."""
        return self.distances(*(self.inputs(np.array([trial.choice for trial in own])) for own in (trials, others)))

    def fit(self, trials: Sequence[Trial], center: Trial, iterations: int, all_drifts: bool = False) -> LocalNetwork:
        """Samples count less the further they are from the center, or beyond the limits.

        With no `iterations`, the hidden layer stays as it is. `all_drifts` matter where an objective follows them.
        """
        known, origin = self.inputs(np.array([trial.choice for trial in trials])), self.inputs(center.choice[None])
        distances = self.distances(known, origin)[:, 0]
        nearest = np.argsort(distances, kind="stable")[:_MAX_SAMPLES]
        known, outputs = known[nearest], np.array([_outputs(trials[row]) for row in nearest])
        beyond = np.maximum(outputs.max(axis=1) - max(0.0, center.worst - 1), 0)
        weights = 1 / ((1 + (distances[nearest] / _NEAR) ** 2) * (1 + (beyond / _FAR_BEYOND) ** 2)) ** 2
        mean = weights @ outputs / weights.sum()
        spread = np.sqrt(weights @ (outputs - mean) ** 2 / weights.sum())
        reach = np.maximum(mean + 2.5 * spread, _outputs(center) + 0.1)
        watched = reach >= min(-0.1, np.sort(reach)[-3])
        watched[: center.outcome.drifts.size] |= all_drifts
        importance = np.where(watched, 0.1 / np.maximum(spread, 0.1), 0.02)
        slopes = self._shared.fit(known * self._smooth.sizes, outputs, weights) * self._smooth.sizes
        predictor = self._ensemble.fit(known, outputs - known @ slopes.T, weights, importance, origin[0], iterations)
        predictor.output[:, : slopes.shape[1]] += slopes
        if self._blends:
            predictor = predictor.blended(*self._smooth.fit(known, outputs, weights, importance, slopes), _PLANE_SHARE)
        near = known[:_AMENDED_SAMPLES]
        residuals = (outputs[: len(near)] - predictor.predict(near))[:, watched]
        noise = _NUGGET + beyond[: len(near)] ** 2  # drift that has run away says little of the designs next to it
        amends = solve(_likeness(self.distances(near, near)) + np.diag(noise), residuals, assume_a="pos")
        failures = outputs[outputs.max(axis=1) > 0][:_AMENDED_SAMPLES, watched]
        return LocalNetwork(origin[0], known, predictor, watched, amends, failures)

    def guide(self, network: LocalNetwork, radius: float, margin: float, doubt: float = 0.0) -> Guide:
        """With more `doubt`, from 0 to 1, a check's predicted excess counts less the worse it has been forecast.

        Else a wrong forecast hides the very designs whose pushovers would correct it.
        """
        credence = np.minimum(1, _TRUSTED_SCATTER / self._scatter()) ** 2 / self._repeats
        output = network.predictor.output * np.repeat(credence**doubt, self._stories)[:, None]
        lean = network.predictor._replace(output=output[network.watched])
        return Guide(self.features, lean, network.center, radius * self._unit, margin / self._unit)

    def log_outputs(
        self, network: LocalNetwork, center: Trial, parts: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """Give rows for the network's output layer: the logarithms of a function of the drifts, to first order.

        `parts` takes drifts by [design, level, story], and gives positive values by [design, part].
        """
        drifts = center.outcome.drifts
        steps = np.vstack([np.zeros(drifts.size), _DIFFERENCE * np.eye(drifts.size)]).reshape(-1, *drifts.shape)
        logs = np.log(parts(drifts + steps * self._limits / self._drift_factors))
        slopes = (logs[1:] - logs[0]).T / _DIFFERENCE
        rows = slopes @ network.predictor.output[: drifts.size]
        rows[:, -1] += logs[0] - slopes @ network.predictor.predict(network.center[None])[0, : drifts.size]
        return rows

    def forecast(self, network: LocalNetwork, choices: np.ndarray) -> Forecast:
        """The network's outputs, amended so that they pass through the nearest samples that keep the limits."""
        inputs = self.inputs(choices)
        distances, outputs = self.distances(inputs, network.known), network.predictor.predict(inputs)
        outputs[:, network.watched] += _likeness(distances[:, : len(network.amends)]) @ network.amends
        outputs = outputs.reshape(len(choices), outputs.shape[1] // self._stories, self._stories)
        drifts = (1 + outputs[:, DRIFT_CHECKS]) * self._limits / self._drift_factors
        return Forecast(inputs, distances.min(axis=1) + _MIN_NOVELTY, outputs, drifts)

    def _errors(self) -> tuple[np.ndarray, np.ndarray]:
        """[check]: by how much recent forecasts fell short, and their scatter, for each unit of novelty.

        Forecasts fall short because the search picks those that look best.
        """
        if not self._slopes:
            return np.zeros(1), np.ones(1)
        recent = np.array(self._slopes[-_REMEMBERED_ERRORS:])
        shortfall = np.maximum(recent.sum(axis=0), 0) / (len(recent) + _PRIOR_ERRORS)
        return shortfall, (np.abs(recent - shortfall).sum(axis=0) + _PRIOR_ERRORS) / (len(recent) + _PRIOR_ERRORS)

    def _scatter(self) -> np.ndarray:
        """[check]: the typical error, for each unit of novelty.

        It is that of the whole search, since a run of easy forecasts says nothing of untried directions.
        """
        return np.abs([np.ones(len(self._repeats)), *self._slopes]).mean(axis=0)

    def error_slope(self, center: Trial) -> float:
        """The typical error of the checks that govern this design, for each unit of novelty."""
        worst = center.ratios.max(axis=1)
        return float(self._scatter()[worst >= min(1, worst.max()) - 0.1].max())

    def chances(self, forecast: Forecast, stalled: bool = False) -> np.ndarray:
        """Give each design's chance of passing every check, with logistic errors.

        A `stalled` search has had easy forecasts lately. It also allows for ratios that differ between designs whose
        inputs are all but equal.
        """
        shortfall, scatter = self._errors()
        if stalled:
            scatter = np.maximum(scatter, self._scatter())
        slopes = forecast.outputs.max(axis=2) / (forecast.novelty[:, None] + stalled * self._jump)
        return expit(-(slopes + _HEEDED * shortfall) / (0.7 * scatter)).min(axis=1)

    def left_to_learn(self, forecast: Forecast, picked: int) -> np.ndarray:
        """Give a factor on each design's worth once that one is picked, whose result will tell of its neighbors."""
        apart = self.distances(forecast.inputs, forecast.inputs[[picked]])[:, 0]
        return 1 - np.exp(-((apart / (0.7 * forecast.novelty[picked])) ** 2))

    def score(self, forecast: Forecast, trials: Sequence[Trial]) -> None:
        """Compares new pushovers with what was forecast for them."""
        for trial, novelty, outputs in zip(trials, forecast.novelty, forecast.outputs, strict=False):
            if trial.outcome.status == "ok":
                trial.predicted_drifts = (1 + outputs[DRIFT_CHECKS]) * self._limits
                errors = _outputs(trial).reshape(outputs.shape).max(axis=1) - outputs.max(axis=1)
                self._slopes.append(np.clip(errors / novelty, -_MAX_SLOPE, _MAX_SLOPE))
