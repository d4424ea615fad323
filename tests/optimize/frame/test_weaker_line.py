"""Lines that keep to weaker beams. Strengths are worked out from the sections, and not from the network's inputs."""

from types import SimpleNamespace

import numpy as np
import pytest

from frames.io.frame_file import read_frame
from optimize.frame import adaptive, learner
from optimize.frame.evaluation_cache import Trial
from optimize.frame.screen import Guide
from optimize.frame.space import DesignSpace
from optimize.frame.weaker_line import WeakerLine
from optimize.search import SearchSettings, find_design
from surrogate.features import feature_places, physical_features
from surrogate.predictor import Predictor


@pytest.fixture(scope="module")
def made():
    """A line under the first of 400 random designs, their trials, their mean log strengths over its, and a guide."""
    frame = read_frame("6-story")
    space = DesignSpace(frame)
    features = physical_features(frame, space.columns, space.beams)
    choices = space.decode(space.box.sample(np.random.default_rng(0), 400))
    trials = [Trial(own, 100.0, SimpleNamespace(status="ok"), np.array([[1.1]])) for own in choices]
    strengths_knm = [
        [
            sum(space.code.group_rules[group].beam_strengths_knm(beam, expected=True))
            for group, beam in space.design(choice).beams.items()
        ]
        for choice in choices
    ]
    logs, inputs = np.log(strengths_knm).mean(axis=1), len(features.ends)
    guide = Guide(features, Predictor(np.ones((2, inputs + 1)), np.zeros((1, inputs + 3))), np.zeros(inputs), 1, 0)
    return WeakerLine(choices[:0], trials[0], features, feature_places(frame)), trials, logs - logs[0], guide


def test_it_keeps_only_designs_whose_beams_are_weaker_by_3_5_percent(made):
    line, trials, logs, _ = made
    line.add([])
    line.add(trials)
    assert 0 < len(line.usable) < len(trials)
    assert line.usable == [trial for trial, log in zip(trials, logs, strict=True) if log <= -0.035]
    assert line.admits(np.zeros((0, len(trials[0].choice)), int)).shape == (0,)


def test_its_guide_has_one_more_limit_which_is_on_that_strength(made):
    line, trials, logs, guide = made
    outputs = line.confined(guide).predictor.predict(guide.features.of(np.array([own.choice for own in trials])))
    assert outputs[:, 0] == pytest.approx(0)
    assert outputs[:, 1] == pytest.approx(10 * (logs + 0.038))


def test_until_a_design_of_its_own_passes_it_aims_1_percent_over_the_incumbent(made):
    assert made[0].incumbent_cost == pytest.approx(101)


def test_a_search_of_many_groups_follows_weaker_lines_within_its_budget(workers, monkeypatch):
    push, admitted = adaptive.AdaptiveSearch._push, []

    def watched(search, lines, choices):
        if isinstance(lines[0], WeakerLine):
            admitted.extend(lines[0].admits(choices[0]))
        push(search, lines, choices)

    monkeypatch.setattr(adaptive.AdaptiveSearch, "_push", watched)
    for module in adaptive, learner:
        monkeypatch.setattr(module, "MANY_GROUPS", 8)
    result = find_design(read_frame("6-story"), SearchSettings(budget=300), workers)
    assert admitted
    assert all(admitted)
    assert result.feasible
    assert result.pushovers <= 300
    assert result.cost <= 1.01 * 32_972.32  # the reference design's
