"""The learner, on made-up drifts that follow a power of each design's stiffnesses."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import integrate, stats

from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.learner import Learner, expected_improvement
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial
from surrogate.features import physical_features


@pytest.fixture(scope="module")
def trials(frame):
    """The first 120 are for learning, and the other 30 for testing."""
    space, groups = Problem(frame).space, len(frame.groups)
    choices = np.random.default_rng(0).integers(
        [len(space.catalog(group)) for group in range(groups)], size=(150, groups)
    )
    inputs = physical_features(frame, space.columns, space.beams).of(choices)
    trials = []
    for choice, ratio in zip(choices, np.exp(-0.3 * (inputs - inputs.mean(axis=0)).mean(axis=1)), strict=True):
        drifts = np.full((3, 2), ratio) * np.array(frame.drift_limits)[:, None]
        outcome = SimpleNamespace(status="ok", drifts=drifts, softening=np.zeros(2))
        trials.append(Trial(choice, 1.0, outcome, np.full((9, 2), ratio), ratio, ratio <= 1, is_doubtful=False))
    return trials


def taught(frame, seen):
    """Return a learner, and a function that gives its forecasts for trials."""
    cache = EvaluationCache(Problem(frame), None, np.inf)
    cache.trials, space = dict(enumerate(seen)), cache.problem.space
    learner = Learner(cache, physical_features(frame, space.columns, space.beams), np.random.default_rng(0))
    fit = learner.fit(min(seen, key=lambda trial: abs(trial.worst - 1)), 50)
    return learner, lambda trials: learner.forecast(fit, np.array([trial.choice for trial in trials]))


@pytest.mark.parametrize("runaways", [0, 3])
def test_forecasts_follow_new_designs_even_if_some_drifts_ran_away(frame, trials, runaways):
    wild = [replace(trial, ratios=np.full((9, 2), 4.0), worst_ratio=4.0) for trial in trials[120 : 120 + runaways]]
    _, forecast = taught(frame, [*trials[:120], *wild])
    expected = np.array([trial.outcome.drifts for trial in trials[123:]])
    assert expected.max() > 1.1 * expected[:, -1].min()
    assert forecast(trials[123:]).drifts == pytest.approx(expected, 0.03)


def test_the_chance_of_passing_is_above_a_half_just_where_a_design_passes(frame, trials):
    learner, forecast = taught(frame, trials[:120])
    clear = [trial for trial in trials[120:] if abs(trial.worst - 1) > 0.03]
    passes = [trial.passes for trial in clear]
    assert 0 < sum(passes) < len(clear)
    assert (learner.pass_probabilities(forecast(clear)) > 0.5).tolist() == passes


def test_wrong_forecasts_make_it_less_sure(frame, trials):
    learner, forecast = taught(frame, trials[:120])
    unseen = trials[120:]
    failing = forecast([max(unseen, key=lambda trial: trial.worst)])
    before = learner.pass_probabilities(failing)
    learner.record_errors(forecast(unseen), [replace(trial, ratios=trial.ratios + 1) for trial in unseen])
    assert before < learner.pass_probabilities(failing) < 0.5


@pytest.mark.parametrize("gain", [-3.0, 0.0, 2.0])
def test_expected_improvement_is_the_integral(gain):
    expected, _ = integrate.quad(lambda value: value * stats.logistic.pdf(value, gain, 1.5), 0, np.inf)
    assert expected_improvement(np.array(gain), np.array(1.5)) == pytest.approx(expected)
