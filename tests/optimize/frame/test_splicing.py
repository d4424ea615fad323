import itertools

import numpy as np
import pytest

from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.problem import Problem
from optimize.frame.screen import NO_GUIDE, Guide
from optimize.frame.splicing import Splicer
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
    splicer = Splicer(problem)
    splicer.add(parents)
    found = splicer.splice(parents[0], Guide(features, predictor, center, np.inf, 0.0), np.inf, 3.0)

    beams = itertools.product(*map(set, parents[:3, columns:].T))
    splices = np.array([*([*parents[0, :columns], *own] for own in beams), parents[-1]])
    splices = splices[problem.check(splices)[1] == 0]
    assert len(splices) > len(parents)
    assert sorted(found.choices.tolist()) == sorted(splices.tolist())
    outputs = predictor.predict(features.of(found.choices))
    excesses = np.maximum(outputs, 0).sum(axis=1)
    assert excesses.any()
    assert found.predicted == pytest.approx(outputs.max(axis=1), abs=1e-4)
    values = problem.check(found.choices)[0] * (1 + 3.0 / len(problem.frame.groups) * excesses)
    assert found.values == pytest.approx(values, rel=1e-4)


def test_no_splice_that_fails_the_code_or_the_ceiling_is_offered(problem, parents):
    weak = parents[:1].copy()
    weak[0, -1] = 0
    assert problem.check(weak)[1][0] > 0
    splicer, ceiling = Splicer(problem), np.median(problem.check(parents[:3])[0])
    splicer.add(np.vstack([parents, weak]))
    found = splicer.splice(parents[0], NO_GUIDE, ceiling, 3.0)
    costs, code_excesses = problem.check(found.choices)
    assert costs.max() < ceiling
    assert not code_excesses.any()


def test_an_empty_stock_gives_no_design(problem, parents):
    assert not len(Splicer(problem).splice(parents[0], NO_GUIDE, np.inf, 3.0).choices)
