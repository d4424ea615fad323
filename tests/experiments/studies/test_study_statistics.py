import math

import numpy as np
import pytest
from scipy import stats

from experiments.reports.figures.comparison import incumbent_quartiles
from experiments.studies.comparison import compare_runs
from experiments.studies.rank_tests import holm, mann_whitney, runs_needed
from experiments.studies.runs import Run, RunLimits, RunResult, Task
from experiments.studies.tuning import tune_algorithm
from frames.io.frame_file import read_frame
from optimize.algorithms import AlgorithmChoice

FRAME, PSO = read_frame("2-story"), AlgorithmChoice("pso")


def run(label, seed, cost, algorithm=PSO):
    outcome = RunResult("passed", cost, 1.0, None, 50, history=[(10 + seed, cost)]) if cost else RunResult("none-found")
    return Run(Task(FRAME, label, algorithm, seed, RunLimits()), outcome)


def compared(**costs):
    runs = [run(label, seed, cost) for label, values in costs.items() for seed, cost in enumerate(values)]
    return compare_runs(runs)[0]


@pytest.mark.parametrize("seed", range(5))
def test_p_is_that_of_all_permutations(seed):
    first, second = np.random.default_rng(seed).integers([[4], [7]], size=(2, 5))
    expected = stats.mannwhitneyu(second, first, method=stats.PermutationMethod())
    assert mann_whitney(first, second) == pytest.approx((expected.pvalue, expected.statistic / 25))


def test_with_two_values_it_is_fishers_test():
    p, _ = mann_whitney(np.zeros(8), np.array([0] * 4 + [np.inf] * 4))
    assert p == pytest.approx(stats.fisher_exact([[8, 0], [4, 4]]).pvalue)


def test_random_permutations_repeat_and_come_close_to_fishers_test():
    first, second = np.array([0] * 16 + [1] * 4), np.array([0] * 10 + [1] * 10)
    p = mann_whitney(first, second).p
    assert p == mann_whitney(first, second).p
    assert p == pytest.approx(stats.fisher_exact([[16, 4], [10, 10]]).pvalue, abs=0.01)  # three standard errors


def test_without_ties_p_is_exact_however_small():
    assert mann_whitney(np.arange(20), np.arange(20, 40)).p == pytest.approx(2 / math.comb(40, 20))


def test_holm():
    # Sorted: 0.005 x 4, 0.01 x 3, 0.03 x 2, then 0.04 x 1, which may not fall below the one before.
    assert holm([0.01, 0.04, 0.03, 0.005]) == pytest.approx([0.03, 0.06, 0.06, 0.02])
    # 2 / C(8, 4) = 0.029; 21 x 2 / C(12, 6) = 0.045.
    assert (runs_needed(1), runs_needed(21)) == (4, 6)


def test_a_clear_difference_is_told_from_an_unclear_one():
    comparison = compared(c=[20, 21, 22, 23, 24], a=[1, 3, 5, 7, 9], b=[2, 4, 6, 8, 10])
    assert comparison.verdict == (
        "a ranks first. It is significantly better than c. Its difference from b is not significant."
    )
    assert comparison.tests[1].adjusted_p == pytest.approx(3 * 2 / 252)
    summary = comparison.summaries["a"]
    assert [summary[key] for key in ("best", "median", "worst", "deviation")] == pytest.approx([1, 5, 9, 10**0.5])


def test_a_lucky_run_does_not_hide_failures():
    comparison = compared(lucky=[1, None, None], steady=[5, 5, 5])
    assert [(label, row["passed"]) for label, row in comparison.summaries.items()] == [("steady", 3), ("lucky", 1)]
    assert "too few runs" in comparison.verdict
    medians = [incumbent_quartiles(entry, np.array([10, 11, 12]))[1] for entry in comparison.entries]
    np.testing.assert_array_equal(medians, [[np.nan, 5, 5], [np.nan] * 3])


@pytest.mark.parametrize(
    ("costs", "words"),
    [({"a": [3, 3], "b": [3, 3 + 1e-13]}, "same cost"), ({"a": [None], "b": [None]}, "No run"), ({"a": [1]}, "Only a")],
)
def test_nothing_to_tell_apart(costs, words):
    assert words in compared(**costs).verdict


def tuned(cost_of):
    def run_all(variants, seeds):
        return [
            run(label, seed, cost_of(choice.plain_parameters, seed), choice)
            for label, choice in variants.items()
            for seed in seeds
        ]

    return tune_algorithm(PSO, range(3), run_all)


def test_tuning_joins_the_best_value_of_each_parameter():
    tuning = tuned(lambda p, seed: 100 + abs(p["population"] - 60) + 10 * abs(p["own_pull"] - 1) + seed / 10)
    assert tuning.parameters == PSO.defaults | {"population": 60, "own_pull": 1}
    assert tuning.p == pytest.approx(2 / 924)  # six runs each, fully apart


def test_tuning_drops_a_gain_that_fresh_seeds_do_not_repeat():
    tuning = tuned(lambda p, seed: 100 + (p["population"] == 10) * (-1 if seed < 3 else 1))
    assert tuning.candidate.parameters == {"population": 10}
    assert tuning.parameters == PSO.defaults
