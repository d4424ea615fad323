"""Independent starts, islands, and effort."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from benchmarks.random_frames import european_frame, ordinary_frame
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers
from optimize.algorithms import Annealing
from optimize.frame.effort import Confidence
from optimize.frame.inner_search import NO_SURROGATE
from optimize.frame.islands import ISLANDS, Islands
from optimize.frame.problem import Problem
from optimize.frame.starts import STRENGTH_PATTERNS, island_code_optimum, strengthened
from optimize.proof.enumeration import Enumerator
from optimize.search import SearchSettings, find_design
from sections.errors import InputError
from surrogate.features import physical_features


@pytest.mark.slow
def test_threads_change_no_candidate_and_every_candidate_is_checked_in_full():
    problem = Problem(read_frame("setback"))

    def finds(threads):
        return Islands(problem, np.random.default_rng(0), threads).map(
            lambda island, _: island_code_optimum(island), range(ISLANDS)
        )

    for alone, together in zip(finds(1), finds(4), strict=True):
        assert np.array_equal(alone.choices, together.choices)
        costs, excesses = problem.check(together.choices)
        assert np.array_equal(costs, together.costs)
        assert not excesses.any()


def test_islands_reach_the_optimum_that_enumeration_finds(variant):
    problem = Problem(
        variant(
            "2-story", checks={"detailing": "special"}, catalog={"beam_bar_mm": [22, 16], "column_bar_mm": [25, 20]}
        )
    )
    found = Islands(problem, np.random.default_rng(0), 1).map(
        lambda island, _: island_code_optimum(island), range(ISLANDS)
    )
    best = min(candidates.costs.min() for candidates in found)
    listing = Enumerator(problem, 10**9).under(1.001 * best, 0)
    assert listing.finished
    assert listing.ceiling == pytest.approx(best)


def test_each_strength_pattern_strengthens_its_own_members():
    problem = Problem(read_frame("6-story"))
    space, islands = problem.space, Islands(problem, np.random.default_rng(0), 1)
    features = physical_features(problem.frame, space.columns, space.beams)
    (weakest,) = islands.map(lambda island, _: island_code_optimum(island).choices[0], [0])
    _, beams, exterior, interior = (
        space.design(choice[0]).sections
        for choice in islands.map(
            lambda island, kind: strengthened(island, features, weakest, kind, 1.8), STRENGTH_PATTERNS
        )
    )
    assert beams["B1"].inertia_mm4 > interior["B1"].inertia_mm4
    assert exterior["C1"].h_mm > interior["C1"].h_mm
    assert interior["C2"].h_mm > beams["C2"].h_mm


@pytest.mark.slow
def test_a_search_explores_a_basin_that_the_network_rejects(workers):
    result = find_design(
        replace(ordinary_frame(20002, 3, leaning=True), pushover_only=True),
        SearchSettings(seed=1),
        workers,
    )
    assert result.feasible
    assert result.cost < 19_870  # just above the cost that other seeds verify


@pytest.mark.slow
def test_restarts_reach_a_narrow_basin_that_other_seeds_verify(workers):
    result = find_design(
        replace(european_frame(5, 4, leaning=True), pushover_only=True),
        SearchSettings(seed=3),
        workers,
    )
    assert result.feasible
    assert result.cost < 31_586


def test_a_fault_in_one_island_stops_the_others():
    problem = Problem(read_frame("2-story"))

    def search(island, fails):
        if fails:
            raise KeyboardInterrupt
        endless = Annealing(problem.space.box, island.rng, evaluations=10**12)
        island.search(endless, np.zeros((1, 3), int), NO_SURROGATE, np.inf, 3.0)

    with pytest.raises(KeyboardInterrupt):
        Islands(problem, np.random.default_rng(0), 2).map(search, [True, False])


@pytest.mark.slow
def test_a_larger_frame_gives_one_result_whatever_the_workers(workers):
    settings = SearchSettings(budget=30, seed=4)
    with open_workers(3) as several:
        alone, together = (find_design(read_frame("3-story"), settings, pool) for pool in (workers, several))
    assert [run.design for run in alone.evaluations] == [run.design for run in together.evaluations]
    assert alone.confidence == together.confidence
    assert alone.confidence.budget_ended


@pytest.mark.parametrize(
    ("confidence", "words"),
    [
        (Confidence((0, 0)), "2 of 2 independent starts reached this design. The search ended within its budget."),
        (
            Confidence((0, 0.01, np.inf, 0.002), True),
            "1 of 4 independent starts reached this design; 2 ended 0.20% to 1.00% above it. The budget ended",
        ),
    ],
)
def test_confidence_in_words(confidence, words):
    assert str(confidence).startswith(words)


@pytest.mark.slow
def test_a_run_goes_on_with_more_effort_and_loses_nothing(rcopt, tmp_path):
    quick, thorough = (
        json.loads(rcopt("optimize", "2-story", "--json", "--jobs", 1, "--out", tmp_path, *more).stdout)
        for more in (("--effort", "quick"), ("--effort", "Thorough", "--resume"))
    )
    assert [result["confidence"]["starts"] for result in (quick, thorough)] == [1, 8]
    assert [result["settings"]["budget"] for result in (quick, thorough)] == [430 // 2, 430 * 3]
    assert thorough["cost"] <= quick["cost"]
    assert not thorough["confidence"]["budget_ended"]
    assert "of 8 independent starts" in Path(tmp_path, "report.html").read_text("utf-8")


def test_an_unknown_effort_is_refused():
    with pytest.raises(InputError, match="quick, normal, thorough"):
        SearchSettings(effort="hard")
