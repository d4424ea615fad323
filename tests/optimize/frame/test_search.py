"""Whole searches. The known costs are those of the designs in tests/reference."""

from dataclasses import replace

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.pushover.response import Outcome
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from optimize.algorithms import ALGORITHMS, AlgorithmChoice
from optimize.frame import evaluation_cache
from optimize.search import SearchSettings, find_design
from sections.errors import InputError
from tests.paths import REFERENCE

OPTIMUM = 6372.17  # of the 2-story frame, and exact


@pytest.fixture(scope="module")
def small(workers):
    return find_design(read_frame("2-story"), SearchSettings(seed=1), workers)


def test_the_small_frame_reaches_its_exact_optimum(small):
    assert small.feasible
    assert small.cost == pytest.approx(OPTIMUM, abs=0.01)
    assert small.history[-1].cost == pytest.approx(OPTIMUM, abs=0.01)


@pytest.mark.parametrize(("name", "known"), [("3-story", 14_289.87), ("6-story", 32_972.32)])
@pytest.mark.parametrize("solver", ["compiled", "opensees"])
def test_the_papers_frames_reach_the_reference(workers, name, known, solver):
    result = find_design(read_frame(name), SearchSettings(solver=solver), workers)
    assert result.feasible
    assert result.cost <= 1.001 * known  # the benchmark's target for every seed
    assert {run.outcome.solver for run in result.evaluations} == {solver, "opensees"}


def test_a_design_is_found_that_passes_while_it_softens(workers):
    frame = replace(read_frame("2-story"), drift_limits=(0.02, 0.04, 0.06))
    found = find_design(frame, SearchSettings(), workers)
    proved = find_design(frame, SearchSettings(prove=True, solver="opensees", effort="quick"), workers)
    assert (found.feasible, proved.proof.exact, found.design) == (True, True, proved.design)
    assert found.verdict.outcome.softening.max() > 1


def test_one_seed_gives_one_result_whatever_the_workers(small):
    with open_workers(3) as three:
        again = find_design(read_frame("2-story"), SearchSettings(seed=1), three)
    assert [(found.design, found.kind) for found in again.evaluations] == [
        (e.design, e.kind) for e in small.evaluations
    ]
    assert again.history == small.history


def test_the_listed_designs_are_distinct_and_each_passes_its_own_check(small, workers):
    assert len({other.design for other in small.alternatives}) == 5
    assert [other.cost for other in small.alternatives] == sorted(other.cost for other in small.alternatives)
    assert all(verify_pushover(small.verdict.frame, other.design, workers).feasible for other in small.alternatives)


def test_every_run_is_counted(workers, monkeypatch):
    submit, functions = workers.submit, []
    monkeypatch.setattr(workers, "submit", lambda *task: functions.append(task[0].__name__) or submit(*task))
    result = find_design(read_frame("2-story"), SearchSettings(seed=2, solver="opensees"), workers)
    assert result.pushovers == len(functions) - functions.count("get_ready")


@pytest.mark.parametrize("evaluator", ["adaptive", "direct"])
@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.slow
def test_each_algorithm_works_with_each_evaluator(workers, algorithm, evaluator):
    settings = SearchSettings(AlgorithmChoice(algorithm), evaluator, budget=70, evaluations=2000)
    result = find_design(read_frame("2-story"), settings, workers)
    assert result.feasible
    assert OPTIMUM - 0.01 <= result.cost <= 1.15 * OPTIMUM
    assert result.budget_spent <= 70
    assert len({(run.design, run.kind, run.outcome.solver) for run in result.evaluations}) == len(result.evaluations)


def test_the_direct_evaluator_pushes_only_designs_that_pass_the_code(workers, monkeypatch):
    push, seen = evaluation_cache.EvaluationCache.push, []

    def watched(self, choices, *arguments):
        seen.append(self.problem.check(choices).excesses.max())
        return push(self, choices, *arguments)

    monkeypatch.setattr(evaluation_cache.EvaluationCache, "push", watched)
    find_design(read_frame("2-story"), SearchSettings(AlgorithmChoice("ecbo"), "direct", evaluations=2000), workers)
    assert set(seen) == {0}


def test_the_compiled_solver_never_has_the_last_word(workers, monkeypatch):
    push_designs = evaluation_cache.push_designs

    def flattering(frame, designs, kind, workers, solver):
        for outcome in push_designs(frame, designs, kind, workers, solver):
            yield (
                outcome
                if solver == "opensees"
                else replace(outcome, drifts=0.8 * outcome.drifts, softening=0 * outcome.softening)
            )

    monkeypatch.setattr(evaluation_cache, "push_designs", flattering)
    result = find_design(read_frame("2-story"), SearchSettings(), workers)
    assert any(kind == "fine" and not outcome.passes(result.verdict.frame) for _, kind, outcome in result.evaluations)
    assert result.feasible
    assert result.cost >= OPTIMUM - 0.01


def test_a_solver_failure_is_never_a_pass(workers, monkeypatch):
    monkeypatch.setattr(
        evaluation_cache,
        "push_designs",
        lambda frame, designs, *_, **__: (Outcome.failed("stalled", 2) for _ in designs),
    )
    result = find_design(read_frame("2-story"), SearchSettings(), workers)
    assert not result.feasible
    assert not result.alternatives


def test_loads_that_no_section_carries_are_named(workers, variant):
    frame = variant("2-story", geometry={"bays_m": [18.0], "stories_m": [3.2]}, loads={"dead_kN_m": 250})
    result = find_design(frame, SearchSettings(), workers)
    assert not result.feasible
    assert {"beam_positive", "beam_negative"} & {ratio.check for ratio in result.verdict.failed}


def test_one_bay_and_one_story(workers, variant):
    frame = variant("2-story", geometry={"bays_m": [6.0], "stories_m": [3.5]}, checks={"detailing": "special"})
    result = find_design(frame, SearchSettings(prove=True), workers)
    assert result.feasible
    assert result.proof.exact


def test_an_unsymmetric_frame_is_pushed_both_ways_within_the_budget(workers, variant):
    frame = variant("2-story", geometry={"bays_m": [4.0, 6.5], "stories_m": [4.0, 3.0]})
    result = find_design(frame, SearchSettings(budget=41), workers)
    assert result.feasible
    assert result.pushovers + result.compiled_pushovers == 2 * (len(result.evaluations) + 1)
    assert result.budget_spent <= 41
    assert [push.direction for push in result.verdict.pushes] == ["right", "left"]


def test_each_objective_wins_by_its_own_measure(workers, variant):
    # Steel is nearly free of cost and concrete of carbon, so the two must pull apart.
    frame = variant("2-story", costs={"steel_per_kg": 0.01, "concrete_carbon_per_m3": 1})
    cheap, clean = (find_design(frame, SearchSettings(objective=name), workers) for name in ("cost", "carbon"))
    assert cheap.cost < clean.cost
    assert clean.carbon_kg < cheap.carbon_kg


def test_earlier_pushovers_save_new_ones(small, workers):
    result = find_design(small.verdict.frame, SearchSettings(seed=2), workers, known=small.evaluations)
    assert result.cost == pytest.approx(OPTIMUM, abs=0.01)
    assert result.compiled_pushovers < small.compiled_pushovers
    assert any(found.kind == "fine" and found.design == result.design for found in result.evaluations)


def test_drift_factors_tighten_the_limits(workers):
    result = find_design(read_frame("2-story"), SearchSettings(), workers, drift_factors=np.full((3, 2), 1.25))
    assert result.verdict.outcome.drifts[1].max() <= 0.02 / 1.25


@pytest.mark.parametrize(
    "wrong", [{"evaluator": "guess"}, {"objective": "weight"}, {"budget": 3}, {"seed": -1}, {"solver": "sap"}]
)
def test_wrong_settings_are_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        SearchSettings(**wrong)


@pytest.mark.parametrize(("source", "known"), [("12-story", 105_864), (REFERENCE / "20-story.toml", 242_483)])
def test_the_designs_found_below_the_best_known_pass(workers, source, known):
    frame = read_frame(source)
    verdict = verify_pushover(frame, read_design(REFERENCE / f"{frame.name}.found.design.toml", frame), workers)
    assert verdict.feasible
    assert verdict.cost < known
