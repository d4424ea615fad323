import itertools
from dataclasses import replace

import numpy as np
import pytest

from frames.io.wall_file import read_wall
from optimize.algorithms import ALGORITHMS, AlgorithmChoice
from optimize.wall.exact import cheapest_designs
from optimize.wall.search import WallProblem, exact_wall, search_wall
from sections.members import Rates
from sections.walls.check import check_wall
from sections.walls.rules import CONSTRAINTS
from sections.walls.strength import design_moment_knm, wall_cross_section, wall_diagram
from sections.walls.wall import WallDesign

WALL = read_wall("wall")
SQUAT = replace(WALL, rules="paper", length_m=13, height_m=18, axial_kn=1300, moment_knm=37700, shear_kn=7800)


def test_the_exact_search_equals_plain_enumeration():
    rng, feasible = np.random.default_rng(0), 0
    for rules in ["aci", "paper"] * 15:
        length_m, aspect = rng.uniform(2, 9), rng.uniform(0.7, 6)
        shear_kn = rng.uniform(0, 900) * length_m
        wall = replace(
            WALL,
            rules=rules,
            grid_mm=100,
            length_m=length_m,
            height_m=aspect * length_m,
            bar_mm=rng.choice([25.0, 32, 40]),
            axial_kn=rng.uniform(0, 1500) * length_m,
            shear_kn=shear_kn,
            moment_knm=1 + shear_kn * aspect * length_m * rng.uniform(0, 0.6),
            prices=Rates(*rng.uniform([1, 0.1, 1], [100, 5, 200])),
        )
        problem = WallProblem(wall)
        points = np.indices((problem.space.width + 1).astype(int)).reshape(5, -1).T + problem.space.lower
        costs, violations = problem.evaluate(points, np.ones(len(CONSTRAINTS)))
        expected = np.sort(costs[violations == 0])
        for count in (1, 20):
            assert [check_wall(wall, d).cost for d in cheapest_designs(wall, count)] == pytest.approx(expected[:count])
        feasible += len(expected) > 0
    assert 10 < feasible < 30


def test_a_wall_that_fails_only_the_diagram_is_passed_over():
    first = check_wall(SQUAT, cheapest_designs(SQUAT, 1)[0])
    result = exact_wall(SQUAT)
    assert list(first.failures) == ["length"]
    assert (result.check.feasible, result.exact, result.rejected > 0) == (True, True, True)
    assert result.check.cost > first.cost
    assert search_wall(SQUAT, AlgorithmChoice("fa-pso"), evaluations=20_000).check.feasible


def test_where_the_diagram_folds_the_least_moment_counts():
    section = wall_cross_section(WALL, WallDesign(200, 900, 1200, 11, 9))
    rows = wall_diagram(section)[:, 3:]
    crossings = [b[1] for a, b in itertools.pairwise(rows) if (a[0] < 22_000) != (b[0] < 22_000)]
    assert len(crossings) == 3
    assert design_moment_knm(section, 22_000.0) == pytest.approx(min(crossings), rel=0.03)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_algorithm_nears_the_optimum(name):
    result = search_wall(WALL, AlgorithmChoice(name), evaluations=10_001)
    spent, costs = zip(*result.history, strict=True)
    assert result.check.feasible
    assert 47859.14 < result.check.cost < 1.1 * 47859.15
    assert costs[-1] == pytest.approx(result.check.cost)
    assert spent[-1] <= 10_001
    assert np.all(np.diff(costs) < 0)


def test_the_currency_does_not_change_the_search():
    dear = replace(WALL, prices=Rates(60 * 2**20, 0.9 * 2**20, 18 * 2**20))
    first, second = (search_wall(wall, AlgorithmChoice("pso"), evaluations=3000) for wall in (WALL, dear))
    assert WallProblem(WALL).penalty == pytest.approx(5e5)
    assert [step for step, _ in first.history] == [step for step, _ in second.history]
    assert second.check.feasible
