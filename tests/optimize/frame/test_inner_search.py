"""The space, the network and the compiled loop, with no pushovers."""

import numpy as np
import pytest

from frames.codes.review import review_code
from frames.io.frame_file import read_frame
from optimize.algorithms import ECBO, Annealing
from optimize.frame.code_only import code_optimum, random_walk
from optimize.frame.inner_search import Surrogate, inner_search
from optimize.frame.problem import Problem
from sections.errors import InputError
from surrogate.adaptive.local_network import LocalNetwork
from surrogate.features import physical_features
from surrogate.predictor import Predictor


@pytest.fixture(scope="module", params=["basic", "special"])
def problem(request, variant):
    geometry = {"bays_m": [4.0, 6.0], "stories_m": [4.0, 3.0, 3.0]}
    return Problem(
        variant("3-story", geometry=geometry, loads={"self_weight": True}, checks={"detailing": request.param})
    )


def test_the_search_sees_the_costs_and_ratios_that_check_reports(problem):
    choices = problem.space.decode(problem.space.box.sample(np.random.default_rng(0), 30))
    for choice, cost, excess in zip(choices, *problem.check(choices), strict=True):
        review = review_code(problem.frame, problem.space.design(choice))
        assert cost == pytest.approx(problem.frame.prices.of(review.quantities))
        assert excess == pytest.approx(sum(np.maximum(row - 1, 0).sum() for row in review.story_ratios.values()))
        assert review.ratios["fit"] <= 1


def test_a_design_that_fits_is_its_own_nearest(problem):
    space = problem.space
    choices = space.decode(space.box.sample(np.random.default_rng(1), 500))
    assert np.array_equal(space.decode(space.encode(choices)), choices)
    assert np.array_equal(space.choice(space.design(choices[0])), choices[0])


def test_a_walk_keeps_to_the_code_and_its_ceiling(problem):
    rng = np.random.default_rng(2)
    start = code_optimum(problem, rng)
    ceilings = start.costs[0] * np.linspace(1.05, 1.5, 10)
    walked = random_walk(problem, start.choices[:1].repeat(10, axis=0), ceilings, 300, rng)
    costs, excesses = problem.check(walked)
    assert not excesses.any()
    assert (costs <= ceilings).all()
    assert len(np.unique(walked, axis=0)) == 10


@pytest.mark.parametrize("algorithm", [Annealing, ECBO])
def test_the_compiled_loop_predicts_as_numpy_does(problem, algorithm):
    rng, space = np.random.default_rng(3), problem.space
    features = physical_features(problem.frame, space.columns, space.beams)
    inputs = len(features.ends)
    predictor = Predictor(rng.normal(0, 0.02, (5, inputs + 1)), rng.normal(0, 0.02, (4, inputs + 6)))
    finds = inner_search(
        problem, algorithm(space.box, rng), Surrogate(features, predictor, np.zeros(inputs), np.inf, 0.0)
    )
    designs = [space.design(choice) for choice in finds.choices[:20]]
    assert len(designs) > 5
    assert finds.predicted[:20] == pytest.approx(predictor.predict(design_features(problem.frame, designs)).max(axis=1))


@pytest.mark.parametrize(("name", "known"), [("3-story", 12_964), ("6-story", 29_934)])
def test_the_code_checks_alone_give_about_the_known_cost(name, known):
    assert code_optimum(Problem(read_frame(name)), np.random.default_rng(0)).costs[0] == pytest.approx(known, rel=0.02)


def test_the_network_learns_a_curved_function():
    def function(x):
        return np.column_stack([x[:, 0] - 0.5 * x[:, 1], np.logaddexp(4 * x[:, 1], 4 * x[:, 2]) / 4])

    rng = np.random.default_rng(0)
    seen, unseen = rng.normal(3, 0.2, (2, 200, 3))
    predictor = LocalNetwork(3, rng).fit(seen, function(seen), np.ones(200), np.array([1.0, 0.5]), np.full(3, 3.0), 100)
    plane = np.linalg.lstsq(np.c_[seen, np.ones(200)], function(seen)[:, 1])[0]
    plane_error = np.abs(np.c_[unseen, np.ones(200)] @ plane - function(unseen)[:, 1]).mean()
    errors = np.abs(predictor.predict(unseen) - function(unseen)).mean(axis=0)
    assert errors[0] < 1e-3
    assert errors[1] < plane_error / 5


def test_an_empty_catalog_is_refused(variant):
    with pytest.raises(InputError, match=r"catalog\.columns_mm"):
        Problem(variant("2-story", catalog={"columns_mm": [[150, 150]]}))


def design_features(frame, designs):
    """[design, feature], from catalogs that hold only these designs' sections."""
    columns = list({column: None for design in designs for column in design.columns.values()})
    beams = list({beam: None for design in designs for beam in design.beams.values()})
    choices = [
        [*map(columns.index, design.columns.values()), *map(beams.index, design.beams.values())] for design in designs
    ]
    return physical_features(frame, columns, beams).of(np.array(choices))
