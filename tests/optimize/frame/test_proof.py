import itertools
from dataclasses import replace

import numpy as np
import pytest

from frames.io.frame_file import read_frame
from optimize.frame import evaluation_cache
from optimize.frame.problem import Problem
from optimize.proof import proof
from optimize.proof.enumeration import Enumerator
from optimize.search import SearchSettings, find_design
from tests.paths import REFERENCE


@pytest.mark.parametrize("solver", ["compiled", "opensees"])
def test_48_designs_prove_the_small_optimum(workers, solver):
    result = find_design(read_frame("2-story"), SearchSettings(prove=True, solver=solver), workers)
    assert result.proof.exact
    assert result.cost == pytest.approx(6372.17, abs=0.01)
    cheaper_or_same = sum(kind == "fine" for _, kind, _ in result.evaluations) - (len(result.alternatives) - 1)
    assert cheaper_or_same >= 48
    assert result.proof.basis.startswith("47 cheaper designs")


def test_a_proof_finds_what_a_poor_search_missed(workers):
    result = find_design(
        read_frame("2-story"), SearchSettings(evaluator="direct", evaluations=300, prove=True), workers
    )
    assert result.proof.exact
    assert result.cost == pytest.approx(6372.17, abs=0.01)


def test_a_proof_does_not_trust_the_compiled_strength_ratio(workers, variant, monkeypatch):
    frame = variant("2-story", geometry={"bays_m": [6.0], "stories_m": [3.5]}, checks={"detailing": "special"})
    optimum, push_designs = (
        find_design(frame, SearchSettings(prove=True), workers).design,
        evaluation_cache.push_designs,
    )

    def failing_the_optimum(frame, designs, kind, workers, solver):
        for design, outcome in zip(designs, push_designs(frame, designs, kind, workers, solver), strict=True):
            yield replace(outcome, strength_ratio=2.0) if (design, solver) == (optimum, "compiled") else outcome

    monkeypatch.setattr(evaluation_cache, "push_designs", failing_the_optimum)
    result = find_design(frame, SearchSettings(prove=True), workers)
    assert (result.design, result.proof.exact) == (optimum, True)


def test_a_small_budget_gives_a_bound_and_no_claim(workers):
    result = find_design(read_frame("2-story"), SearchSettings(budget=40, prove=True, solver="opensees"), workers)
    assert not result.proof.exact
    assert result.pushovers <= 40
    assert result.proof.lower_bound < 6372.17
    assert result.proof.gap == pytest.approx(1 - result.proof.lower_bound / result.cost)


def test_a_budget_too_small_for_a_proof_still_raises_the_bound(workers):
    settings = SearchSettings(budget=40, evaluator="direct", evaluations=100, prove=True, solver="opensees")
    result = find_design(read_frame("2-story"), settings, workers)
    code_optimum = Enumerator(Problem(read_frame("2-story")), 10**9).under(1e9, 0).ceiling
    assert code_optimum < result.proof.lower_bound < result.cost
    assert 30 < result.pushovers <= 40


@pytest.mark.slow
def test_two_basins_is_proved(workers):
    result = find_design(
        read_frame(REFERENCE / "two-basins.toml").by_pushover_only(), SearchSettings(prove=True), workers
    )
    assert result.proof.exact
    assert result.confidence.reached >= 2


def test_the_bound_holds_when_the_work_runs_out(workers, monkeypatch):
    monkeypatch.setattr(proof, "_JOINT_ANALYSES", 100)
    result = find_design(read_frame("3-story"), SearchSettings(budget=20, prove=True), workers)
    assert not result.proof.exact
    assert 11_000 < result.proof.lower_bound <= 12_964  # a design of that cost passes the code checks


@pytest.mark.parametrize("detailing", ["basic", "special"])
def test_branch_and_bound_lists_what_trying_everything_does(variant, detailing):
    frame = variant(
        "2-story",
        geometry={"bays_m": [6.0], "stories_m": [3.6, 3.0]},
        loads={"self_weight": True, "dead_kN_m": 20},
        checks={"detailing": detailing},
        catalog={"beams_mm": [[300, 450], [350, 600]], "columns_mm": [[300, 400], [400, 400], [450, 500]]},
    )
    problem = Problem(frame)
    everything = np.array(list(itertools.product(*(range(len(problem.space.catalog(group))) for group in range(4)))))
    costs, excesses = problem.check(everything)
    ceiling = np.quantile(costs[excesses == 0], 0.3) + 1e-3
    expected = everything[(excesses == 0) & (costs < ceiling)]
    listing = Enumerator(problem, 10**9).under(ceiling, len(everything))
    assert len(expected) > 40
    assert sorted(listing.choices.tolist()) == sorted(expected.tolist())
    overflowing = Enumerator(problem, 10**9).under(ceiling, 3)
    assert overflowing.ceiling == np.sort(costs[excesses == 0])[3]
    assert sorted(overflowing.choices.tolist()) == everything[(excesses == 0) & (costs < overflowing.ceiling)].tolist()


def test_interior_columns_too_shallow_for_the_beam_bars_are_pruned_and_no_others(variant):
    catalog = {"beams_mm": [[300, 450], [350, 600]], "columns_mm": [[400, 400], [450, 450], [550, 550]]}
    geometry = {"bays_m": [5.0, 5.0], "stories_m": [3.5]}
    problem = Problem(variant("2-story", geometry=geometry, checks={"detailing": "special"}, catalog=catalog))
    everything = np.array(list(itertools.product(*(range(len(problem.space.catalog(group))) for group in range(3)))))
    passing = everything[problem.check(everything)[1] == 0]
    assert sorted(Enumerator(problem, 10**9).under(1e9, len(everything)).choices.tolist()) == sorted(passing.tolist())
    assert min(problem.space.columns[row].h_mm for row in passing[:, 1]) == 450  # 20 x 22 = 440
