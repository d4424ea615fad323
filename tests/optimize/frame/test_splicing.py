import itertools

import numpy as np
import pytest

from optimize.frame import splicing
from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.inner_search import Surrogate
from optimize.frame.problem import Problem
from optimize.frame.splicing import StoryPool, splice
from sections.members import Beam
from surrogate.features import physical_features
from surrogate.predictor import Predictor


@pytest.fixture(scope="module")
def problem(variant):
    return Problem(variant("3-story", geometry={"bays_m": [6.0], "stories_m": [3.0] * 3}))


@pytest.fixture(scope="module")
def parents(problem):
    """Four designs that pass the code checks. Three have the same columns, and the last has none of them."""
    rng, columns = np.random.default_rng(0), len(problem.frame.column_groups)
    start = code_optimum(problem, rng)
    walked = random_walk(problem, start.choices[:1].repeat(400, axis=0), np.full(400, 1.3 * start.costs[0]), 200, rng)
    stranger = walked[(walked[:, :columns] != walked[0, :columns]).all(axis=1)][0]
    walked[:, :columns] = walked[0, :columns]
    return np.vstack([walked[problem.check(walked)[1] == 0][:3], stranger])


def test_every_splice_is_found_with_the_value_that_numpy_gives(problem, parents):
    rng, columns = np.random.default_rng(1), len(problem.frame.column_groups)
    features = physical_features(problem.frame, problem.space.columns, problem.space.beams)
    center, inputs = features.of(parents[:1])[0], len(features.ends)
    predictor = Predictor(rng.normal(0, 0.02, (5, inputs + 1)), rng.normal(0, 0.02, (4, inputs + 6)))
    found = splice(
        problem, StoryPool(problem, parents), parents[0], Surrogate(features, predictor, center, np.inf, 0.0), 3.0
    )

    beams = itertools.product(*map(set, parents[:3, columns:].T))
    splices = np.array([*([*parents[0, :columns], *rows] for rows in beams), parents[-1]])
    assert len(splices) > len(parents)
    assert sorted(found.choices.tolist()) == sorted(splices.tolist())
    outputs = predictor.predict(features.of(found.choices))
    excesses = np.maximum(outputs, 0).sum(axis=1)
    assert excesses.any()
    assert found.predicted == pytest.approx(outputs.max(axis=1), abs=1e-4)
    values = problem.check(found.choices)[0] * (1 + 3.0 / len(problem.frame.groups) * excesses)
    assert found.values == pytest.approx(values, rel=1e-4)


def test_a_splice_says_when_it_fails_the_code(problem, parents):
    weak = parents[:1].copy()
    weak[0, -1] = 0
    features = physical_features(problem.frame, problem.space.columns, problem.space.beams)
    inputs = features.of(parents[:1])[0]
    free = Predictor(np.zeros((0, len(inputs) + 1)), np.append(0 * inputs, -1)[None])
    pool = StoryPool(problem, parents[:1])
    pool.add([StoryPool(problem, weak)])
    found = splice(problem, pool, parents[0], Surrogate(features, free, inputs, np.inf, 0.0), 3.0)
    assert found.choices.tolist() == [weak[0].tolist(), parents[0].tolist()]
    assert (found.code_excesses > 0).tolist() == [True, False]


def test_a_pool_keeps_each_story_once_and_the_newest_first(problem, parents, monkeypatch):
    monkeypatch.setattr(splicing, "_POOL_SIZE", 2)
    pool = StoryPool(problem, parents[[0, 0]])
    assert pool.sections[0].tolist() == [parents[0, pool.parts[0]].tolist()]
    pool.add([StoryPool(problem, parents[[-1, -1]]), StoryPool(problem, parents[:1] + 1)])
    assert pool.sections[0].tolist() == np.array([parents[-1], parents[0] + 1])[:, pool.parts[0]].tolist()


def test_a_valley_is_followed_where_every_single_step_is_worse(variant, monkeypatch):
    """Each floor's beam must match the next one's, so only a change of them all saves. Few of 729 splices go on."""
    monkeypatch.setattr(splicing, "_PARTIAL_DESIGNS_PER_GROUP", 1)
    problem = Problem(variant("3-story", geometry={"bays_m": [6.0], "stories_m": [3.0] * 6}))
    space, beams = problem.space, slice(len(problem.frame.column_groups), None)
    features = physical_features(problem.frame, space.columns, space.beams)
    choices = code_optimum(problem, np.random.default_rng(0)).choices[[0, 0, 0]]
    choices[:, beams] = [[space.beams.index(Beam(300, 500, bars, bars))] for bars in (4, 3, 2)]
    inputs = features.of(choices)
    of_beams = np.flatnonzero(np.ptp(inputs, axis=0) > 0).reshape(len(problem.frame.beam_groups), -1)
    steps = np.eye(inputs.shape[1] + 1)[of_beams[1:].ravel()] - np.eye(inputs.shape[1] + 1)[of_beams[:-1].ravel()]
    alike = Predictor(np.zeros((0, steps.shape[1])), np.vstack([steps, -steps]))
    assert alike.predict(inputs) == pytest.approx(0, abs=1e-9)
    found = splice(
        problem, StoryPool(problem, choices), choices[0], Surrogate(features, alike, inputs[0], np.inf, 0.0), 3.0
    )
    assert found.choices[0].tolist() in choices[1:].tolist()


def test_the_parts_above_compensate_for_a_change_as_a_conditioned_gaussian_does():
    """Variance 3 and tolerance 1: they undo 3 / 4 of it, which is 3 / 16 in squared deviations, and cost 1.5 / 4."""
    remaining, price = splicing._compensation(np.array([[2.0, -1.5], [-1.5, 3.0]]), np.ones(1))
    change = np.array([-0.5, 1.0])
    assert change @ remaining == pytest.approx([-0.5 + 1.5 / 4, 1 / 4])
    assert ((change @ price) ** 2).sum() == pytest.approx(splicing._COMPENSATION_PRICE * 3 / 16)
