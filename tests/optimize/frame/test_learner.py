"""The learner, on made-up drifts that follow a power of each design's stiffnesses."""

from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats

from optimize.frame.evaluation_cache import Trial
from optimize.frame.learner import Learner, expected_improvement, response_diversity
from optimize.frame.problem import Problem
from surrogate.features import physical_features


@pytest.fixture(scope="module")
def taught(frame):
    """A learner, its network, 120 trials that it has seen and 30 that it has not."""
    space, rng = Problem(frame).space, np.random.default_rng(0)
    features = physical_features(frame, space.columns, space.beams)
    choices = rng.integers(
        [len(space.catalog(group)) for group in range(len(frame.groups))], size=(150, len(frame.groups))
    )
    inputs = features.of(choices)
    softness = np.exp(-0.3 * (inputs - inputs.mean(axis=0)).mean(axis=1))
    trials = []
    for choice, ratio in zip(choices, softness, strict=True):
        ratios = np.full((10, 2), ratio)
        outcome = SimpleNamespace(status="ok", drifts=ratios[:3] * np.array(frame.drift_limits)[:, None])
        trials.append(Trial(choice, 1.0, outcome, ratios))
    learner = Learner(space, features, rng, np.ones((1, 1)))
    center = min(trials[:120], key=lambda trial: abs(trial.worst - 1))
    return learner, learner.fit(trials[:120], center, 50), trials[:120], trials[120:]


def forecast_of(learner, network, trials):
    return learner.forecast(network, np.array([trial.choice for trial in trials]))


def test_forecasts_pass_through_the_samples_and_follow_new_designs(taught):
    learner, network, seen, unseen = taught
    near_limits = [trial for trial in seen if trial.worst < 1.05]
    for trials, tolerance in ((near_limits, 1e-3), (seen, 0.01), (unseen, 0.03)):
        expected = np.array([trial.outcome.drifts for trial in trials])
        assert expected.max() > 1.1 * expected[:, -1].min()
        assert forecast_of(learner, network, trials).drifts == pytest.approx(expected, tolerance)


def test_a_design_whose_drift_runs_away_does_not_spoil_the_forecasts_of_others(frame, taught):
    _, _, seen, unseen = taught
    space, center = Problem(frame).space, min(seen, key=lambda trial: abs(trial.worst - 1))
    learner = Learner(space, physical_features(frame, space.columns, space.beams), np.random.default_rng(0), np.ones(1))
    runaways = [Trial(trial.choice, 1.0, trial.outcome, np.full((10, 2), 4.0)) for trial in unseen[:3]]
    network = learner.fit([*seen, *runaways], center, 50)
    expected = np.array([trial.outcome.drifts for trial in unseen[3:]])
    assert forecast_of(learner, network, unseen[3:]).drifts == pytest.approx(expected, 0.03)


def test_the_chance_of_passing_is_above_a_half_just_where_a_design_passes(taught):
    learner, network, _, unseen = taught
    clear = [trial for trial in unseen if abs(trial.worst - 1) > 0.03]
    passes = [trial.worst < 1 for trial in clear]
    assert 0 < sum(passes) < len(clear)
    assert (learner.pass_probabilities(forecast_of(learner, network, clear)) > 0.5).tolist() == passes


def test_a_response_is_unlike_the_failures_only_where_no_sample_failed_so(taught):
    learner, network, seen, _ = taught
    failed, safest = [trial for trial in seen if 1 < trial.worst < 1.05], min(seen, key=lambda trial: trial.worst)
    assert failed
    assert safest.worst < 0.92
    forecast = forecast_of(learner, network, [safest, *failed])
    assert response_diversity(network, forecast) == pytest.approx([1] + [0] * len(failed), abs=0.02)
    assert response_diversity(network, forecast, picked=0) == pytest.approx([0] + [1] * len(failed), abs=0.02)


def test_a_stalled_search_is_no_surer_for_a_run_of_easy_forecasts(frame, taught):
    _, network, seen, unseen = taught
    space = Problem(frame).space
    learner = Learner(space, physical_features(frame, space.columns, space.beams), np.random.default_rng(0), np.ones(1))
    missed = [Trial(trial.choice, 1.0, trial.outcome, trial.ratios + 1) for trial in unseen]
    for trials in (missed, seen[:40]):
        learner.record_errors(forecast_of(learner, network, trials), trials)
    forecast = forecast_of(learner, network, [max(unseen, key=lambda trial: trial.worst)])
    assert 2 * learner.pass_probabilities(forecast) < learner.pass_probabilities(forecast, stalled=True) < 0.5


@pytest.mark.parametrize("gain", [-3.0, 0.0, 2.0])
def test_expected_improvement_is_the_integral(gain):
    expected, _ = integrate.quad(lambda value: value * stats.logistic.pdf(value, gain, 1.5), 0, np.inf)
    assert expected_improvement(np.array(gain), np.array(1.5)) == pytest.approx(expected)


@pytest.mark.parametrize(("exploration", "factor"), [(0.0, 1.0), (0.5, 0.1), (1.0, 0.01)])
def test_exploration_discounts_only_the_checks_that_were_forecast_badly(frame, taught, exploration, factor):
    """Nine forecasts miss the first check by 29 / 9 a unit of novelty. With the prior's 1, that is ten times 0.3."""
    _, network, seen, _ = taught
    space = Problem(frame).space
    learner = Learner(space, physical_features(frame, space.columns, space.beams), np.random.default_rng(0), np.ones(1))
    forecast = forecast_of(learner, network, seen[:9])
    ratios = 1 + forecast.outputs
    ratios[:, 0] += 29 / 9 * forecast.novelty[:, None]
    learner.record_errors(
        forecast, [Trial(trial.choice, 1.0, trial.outcome, found) for trial, found in zip(seen, ratios, strict=False)]
    )
    surrogate = learner.surrogate(network._replace(is_active=np.ones(20, bool)), 0.1, 0.0, exploration)
    expected = network.predictor.predict(forecast.inputs) * ([factor] * 2 + [1] * 18)
    assert surrogate.predictor.predict(forecast.inputs) == pytest.approx(expected)
