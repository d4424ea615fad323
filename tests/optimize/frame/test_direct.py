import numpy as np
import pytest

from frames.io.frame_file import read_frame
from optimize import SearchSettings, find_design
from optimize.frame.direct import FAILING
from optimize.frame.problem import Problem

FRAME = read_frame("2-story")
told = []


class Replay:
    """Asks for given points, a few at a time, and records what it is told."""

    def __init__(self, space, rng, points=(), batch=1):
        self.points, self.batch, self.next = np.array(points, float).reshape(-1, space.dimension), batch, 0

    def ask(self):
        rows = (self.next + np.arange(self.batch)) % len(self.points)
        self.next += self.batch
        return self.points[rows]

    def tell(self, points, values):
        told.extend(zip(map(tuple, points), values, strict=True))


def replayed(points, workers, batch=1, evaluations=None):
    from optimize.algorithms import AlgorithmChoice

    told.clear()
    algorithm = AlgorithmChoice(Replay, {"points": points.tolist(), "batch": batch})
    return find_design(FRAME, SearchSettings(algorithm, "direct", evaluations=evaluations or len(points)), workers)


@pytest.fixture(scope="module")
def points():
    """The cheapest random designs that pass the code checks, of which some fail the pushover, and ten that do not."""
    problem = Problem(FRAME)
    sample = problem.space.box.sample(np.random.default_rng(0), 60_000)
    costs, excesses = problem.check(problem.space.decode(sample))
    return np.vstack([sample[np.argsort(np.where(excesses == 0, costs, np.inf))[:50]], sample[excesses > 0][:10]])


def test_a_design_has_one_value_whatever_was_asked_before(points, workers):
    replayed(points, workers)
    forward = dict(told)
    replayed(np.vstack([points[::-1], points]), workers, batch=20)
    assert len(told) == 120
    assert [value for _, value in told] == pytest.approx([forward[point] for point, _ in told], rel=1e-9)


def test_passing_designs_have_their_cost_and_rank_before_those_that_fail(points, workers):
    result, problem = replayed(points, workers), Problem(FRAME)
    values = np.array([value for _, value in told])
    costs, excesses = problem.check(problem.space.decode(points))
    passes = values < FAILING
    assert 0 < passes.sum() < 50
    assert values[passes] == pytest.approx(costs[passes])
    assert (values[:50] <= 2 * FAILING).all()
    assert values[50:] == pytest.approx(FAILING * (2 + excesses[50:]))
    assert result.feasible
    assert result.cost == pytest.approx(values.min())
    assert result.history_by_evaluations[-1] == pytest.approx((values.argmin() + 1, values.min()))


def test_points_beyond_the_evaluations_do_not_count(points, workers):
    result = replayed(np.vstack([np.repeat(points[-1:], 7, axis=0), points]), workers, batch=60, evaluations=7)
    assert (result.evaluated, result.feasible, result.compiled_pushovers) == (7, False, 0)


def test_an_algorithm_that_never_moves_finds_nothing(workers):
    assert not replayed(Problem(FRAME).space.box.lower[None], workers, evaluations=200).feasible
