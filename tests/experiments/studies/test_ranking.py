from dataclasses import replace

import numpy as np
import pytest

from experiments.studies.rank_tests import critical_difference, friedman
from experiments.studies.runs import Run, RunLimits, RunResult, Task
from experiments.studies.study import Study
from frames.io.frame_file import read_frame
from optimize.algorithms import AlgorithmChoice

FRAME = read_frame("2-story")


def study(**costs_by_problem):
    """Each algorithm has one run on each problem. It finds a design of twice its final cost first."""
    runs = []
    for label, costs in costs_by_problem.items():
        for number, cost in enumerate(costs):
            task = Task(replace(FRAME, name=f"frame {number}"), label, AlgorithmChoice("pso"), 0, RunLimits("direct"))
            found = RunResult("passed", cost, 1.0, 100, history=[(10, 2 * (cost or 0)), (50, cost)])
            runs.append(Run(task, found if cost else RunResult("none-found", seconds=1.0, evaluations=100)))
    return Study(runs)


def test_the_critical_difference_is_that_of_demsars_example():
    """Demsar (2006), section 3.2.2: four classifiers on 14 data sets, with q = 2.569."""
    assert critical_difference(4, 14) == pytest.approx(1.25, abs=0.005)


def test_friedmans_p_is_that_of_its_statistic():
    """With one order on 4 problems, chi2 = N (k - 1) = 8, and with 2 degrees of freedom p = exp(-8 / 2)."""
    assert friedman(np.tile([1, 2, 3], (4, 1))) == pytest.approx(np.exp(-4))
    assert friedman(np.tile([1, 2], (6, 1))) == pytest.approx(2 / 2**6)
    assert friedman(np.full((4, 3), 2)) == 1


def test_only_algorithms_more_than_the_critical_difference_apart_are_told_apart():
    """The mean ranks are 1, 2 and 3, and CD = 2.343 sqrt(3 x 4 / (6 x 4)) = 1.66."""
    ranking = study(c=[None] * 4, a=[100] * 4, b=[110] * 4).overall
    assert ranking.mean_ranks == {"a": 1, "b": 2, "c": 3}
    assert ranking.cliques == [["a", "b"], ["b", "c"]]
    assert ranking.verdict.endswith("a is significantly better than c.")


def test_an_exact_tie_is_called_one():
    tied = study(a=[100, 120], b=[120, 100], c=[130, 130])
    assert tied.verdict.startswith("a and b tie for the best mean rank.")
    assert study(a=[100], b=[100], c=[130]).verdict.startswith("a and b tie for the best mean rank.")


def test_gaps_and_success_rates_count_a_run_without_a_design_as_no_success():
    result = study(a=[100, 200, 50], b=[100.5, 220, None])
    assert result.table().gap.tolist() == pytest.approx([0, 0, 0, 0.005, 0.1, np.nan], nan_ok=True)
    second = result.ranking().set_index("algorithm").loc["b"]
    assert second[["mean_gap", "success_rate", "pass_rate"]].tolist() == pytest.approx([0.0525, 1 / 3, 2 / 3])


def test_each_target_is_reached_when_a_design_first_meets_it():
    """The targets are 10^(-k/5). A gap of 5% meets the seven down to 6.3%, and one of 110% meets none."""
    ranking = study(a=[100], b=[105]).overall
    assert ranking.efforts_to_targets("a").tolist() == [10] + [50] * 20
    assert ranking.efforts_to_targets("b").tolist() == [50] * 7 + [np.inf] * 14
