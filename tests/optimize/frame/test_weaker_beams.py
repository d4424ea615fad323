"""Trust regions that keep to weaker beams. Strengths come from the sections, and not from the network's inputs."""

from types import SimpleNamespace

import numpy as np
import pytest

from frames.io.frame_file import read_frame
from optimize.frame import adaptive, learner
from optimize.frame.evaluation_cache import Trial
from optimize.frame.inner_search import Surrogate
from optimize.frame.space import DesignSpace
from optimize.frame.weaker_beams import WeakerBeamsRegion
from optimize.search import SearchSettings, find_design
from surrogate.features import feature_places, physical_features
from surrogate.predictor import Predictor


@pytest.fixture(scope="module")
def region_and_trials():
    """A region under the first of 400 random designs, their trials, their relative log strengths, and a surrogate."""
    frame = read_frame("6-story")
    space = DesignSpace(frame)
    features = physical_features(frame, space.columns, space.beams)
    choices = space.decode(space.box.sample(np.random.default_rng(0), 400))
    trials = [Trial(choice, 100.0, SimpleNamespace(status="ok"), np.array([[1.1]])) for choice in choices]
    strengths_knm = [
        [
            sum(space.code.group_rules[group].beam_strengths_knm(beam, expected=True))
            for group, beam in space.design(choice).beams.items()
        ]
        for choice in choices
    ]
    logs, inputs = np.log(strengths_knm).mean(axis=1), len(features.ends)
    surrogate = Surrogate(
        features, Predictor(np.ones((2, inputs + 1)), np.zeros((1, inputs + 3))), np.zeros(inputs), 1, 0
    )
    return WeakerBeamsRegion(choices[:0], trials[0], features, feature_places(frame)), trials, logs - logs[0], surrogate


def test_it_keeps_only_designs_whose_beams_are_clearly_weaker_than_the_incumbents(region_and_trials):
    region, trials, logs, _ = region_and_trials
    region.add([])
    region.add(trials)
    assert 0 < len(region.finished_trials) < len(trials)
    assert region.finished_trials == [trial for trial, log in zip(trials, logs, strict=True) if log <= -0.035]
    assert region.admits(np.zeros((0, len(trials[0].choice)), int)).shape == (0,)


def test_its_surrogate_has_one_more_constraint_on_the_beams_strength(region_and_trials):
    region, trials, logs, surrogate = region_and_trials
    outputs = region.constrained(surrogate).predictor.predict(
        surrogate.features.of(np.array([trial.choice for trial in trials]))
    )
    assert outputs[:, 0] == pytest.approx(0)
    assert outputs[:, 1] == pytest.approx(10 * (logs + 0.038))


def test_until_one_of_its_designs_passes_it_accepts_some_that_are_dearer_than_the_incumbent(region_and_trials):
    assert region_and_trials[0].incumbent_cost == pytest.approx(101)


def test_a_search_of_many_groups_restarts_with_weaker_beams_within_its_budget(workers, monkeypatch):
    push, admitted = adaptive.AdaptiveSearch._push, []

    def watched(search, regions, choices):
        if isinstance(regions[0], WeakerBeamsRegion):
            admitted.extend(regions[0].admits(choices[0]))
        push(search, regions, choices)

    monkeypatch.setattr(adaptive.AdaptiveSearch, "_push", watched)
    for module in adaptive, learner:
        monkeypatch.setattr(module, "MANY_GROUPS", 8)
    result = find_design(read_frame("6-story"), SearchSettings(budget=300), workers)
    assert admitted
    assert all(admitted)
    assert result.feasible
    assert result.pushovers <= 300
    assert result.cost <= 1.01 * 32_972.32  # the reference design's
