from dataclasses import replace

import numpy as np
import pytest

from opensees_models.analyses import push_designs
from optimize.frame import evaluation_cache
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.problem import Problem


def scripted(frame, design, workers, monkeypatch, coarse_ratios, fine_ratios):
    """Three choices, and a cache whose pushovers give these drift ratios in turn."""
    (outcome,) = push_designs(frame, [design], "smooth", workers)
    limits = np.array(frame.drift_limits)[:, None]
    ratios = {"smooth": iter(coarse_ratios), "fine": iter(fine_ratios)}

    def push(_frame, designs, kind, _workers, aimed):
        for _ in designs:
            yield replace(outcome, drifts=next(ratios[kind]) * limits * np.ones_like(outcome.drifts))

    monkeypatch.setattr(evaluation_cache, "push_designs", push)
    problem = Problem(frame)
    return EvaluationCache(problem, workers, np.inf), problem.space.choice(design) + np.outer(range(3), [0, 0, 1])


@pytest.mark.parametrize(
    ("coarse_ratios", "fine_pushovers"), [((0.9999, 0.99991, 0.9999), 1), ((0.9999, 0.9998, 0.9999), 2)]
)
def test_close_calls_with_one_response_are_refuted_once(reference, workers, monkeypatch, coarse_ratios, fine_pushovers):
    frame, design = reference("2-story")
    cache, choices = scripted(frame, design, workers, monkeypatch, coarse_ratios, (1.2, 1.2, 1.2))
    trials = cache.push(choices, "smooth")
    assert [run.kind for run in cache.evaluations] == ["smooth"] * 3 + ["fine"] * fine_pushovers
    assert not any(trial.passes for trial in trials)
    assert cache.incumbent_cost == np.inf


@pytest.mark.parametrize(("fine_ratios", "refuted"), [((0.9,), False), ((1.2, 0.9), True), ((1.2, 1.2, 1.2), True)])
def test_designs_are_verified_until_the_incumbent_is_true(reference, workers, monkeypatch, fine_ratios, refuted):
    frame, design = reference("2-story")
    cache, choices = scripted(frame, design, workers, monkeypatch, (0.9, 0.9, 0.9), fine_ratios)
    by_cost = sorted(cache.push(choices, "smooth"), key=lambda trial: trial.cost)
    assert cache.incumbent_fails_verification(reserved=0) == refuted
    assert cache.incumbent_cost == (by_cost[len(fine_ratios) - 1].cost if fine_ratios[-1] < 1 else np.inf)
    assert not cache.incumbent_fails_verification(reserved=0)
    assert [run.kind for run in cache.evaluations] == ["smooth"] * 3 + ["fine"] * len(fine_ratios)


def test_the_search_learns_the_verified_strength_ratio(reference, workers, monkeypatch):
    frame, design = reference("3-story")
    (outcome,) = push_designs(frame, [design], "smooth", workers)
    ratios = {"smooth": 0.96, "fine": 1.2}

    def push(_frame, designs, kind, _workers, aimed):
        return (replace(outcome, drifts=outcome.drifts / 2, strength_ratio=ratios[kind]) for _ in designs)

    monkeypatch.setattr(evaluation_cache, "push_designs", push)
    problem = Problem(replace(frame, detailing="special"))
    (trial,) = EvaluationCache(problem, workers, np.inf).push(np.zeros((1, len(frame.groups)), np.int64), "smooth")
    assert (trial.passes, trial.worst) == (False, 1.2)
