"""Which pushovers decide a design, and what they cost of the budget. Their results are scripted."""

from dataclasses import replace

import numpy as np
import pytest

from opensees_models.analyses import push_designs
from optimize.frame import evaluation_cache
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.problem import Problem


@pytest.fixture
def scripted(reference, workers, monkeypatch):
    """Gives a cache, and three choices, cheapest first. The pushovers of each kind give these drift ratios in turn."""
    frame, design = reference("2-story")
    (real,) = push_designs(frame, [design], "smooth", workers)
    limits = np.array(frame.drift_limits)[:, None] * np.ones_like(real.drifts)

    def make(smooth, compiled=(), opensees=(), budget=np.inf, **fields):
        ratios = {"smooth": iter(smooth), "compiled": iter(compiled), "opensees": iter(opensees)}

        def push(_frame, designs, kind, _workers, solver):
            for _ in designs:
                yield replace(real, drifts=next(ratios[solver if kind == "fine" else kind]) * limits, **fields)

        monkeypatch.setattr(evaluation_cache, "push_designs", push)
        cache = EvaluationCache(Problem(frame), workers, budget, solver="compiled")
        return cache, cache.problem.space.choice(design) + np.outer(range(3), [0, 0, 1])

    return make


def test_only_a_close_call_gets_a_fine_pushover_at_once(scripted):
    cache, choices = scripted((1.0001, 0.9999, 0.9), compiled=(0.9999, 1.0001))
    trials = cache.push(choices)
    assert [list(trial.fine) for trial in trials] == [["compiled"], ["compiled"], []]
    assert sorted(trial.passes for trial in trials) == [False, True, True]


@pytest.mark.parametrize(("fine", "passes"), [(0.95, True), (1.5, False)])
def test_a_design_that_softens_passes_only_on_the_true_model(scripted, fine, passes):
    cache, choices = scripted([0.9], compiled=[fine], softening=np.array([1.2, 0.5]))
    assert cache.push(choices[:1])[0].passes == passes


@pytest.mark.parametrize(("verdicts", "rank"), [((0.9,), 0), ((1.2, 0.9), 1), ((1.2, 1.2, 1.2), None)])
def test_opensees_overrules_the_compiled_solver(scripted, verdicts, rank):
    cache, choices = scripted([0.9999] * 3, compiled=[0.9999] * 3, opensees=verdicts)
    by_cost = sorted(cache.push(choices), key=lambda trial: trial.cost)
    assert cache.incumbent_cost == by_cost[0].cost
    assert cache.best_verified(1) == ([] if rank is None else [by_cost[rank]])
    assert cache.incumbent_cost == (np.inf if rank is None else by_cost[rank].cost)
    assert cache.pushovers == {"opensees": len(verdicts), "compiled": 6}


def test_a_design_that_the_budget_leaves_unverified_is_not_reported(scripted):
    cache, choices = scripted([0.9] * 3, opensees=[0.9], budget=2)
    cache.push(choices)
    assert (cache.designs_left(), cache.designs_left(solver="opensees")) == (16 - 3, 1)
    assert len(cache.best_verified(5)) == 1
