"""A finished comparison of algorithms."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from experiments.studies.comparison import SUCCESS_GAP, PairTest, compare_runs
from experiments.studies.ranking import Ranking
from experiments.studies.run_tables import PlainTable, convergence_table, runs_table
from experiments.studies.runs import Run
from frames.display import Rows, Summarized

if TYPE_CHECKING:
    import pandas as pd


class Study(Summarized):
    """The runs of `compare`, with their statistics. Each method returns a pandas table."""

    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        self.comparisons = compare_runs(runs)
        self.overall = Ranking(self.comparisons)

    @property
    def feasible(self) -> bool:
        """Whether a passing design was found for every problem."""
        return all(comparison.any_passed for comparison in self.comparisons)

    @property
    def verdict(self) -> str:
        """Which algorithm ranks first, and whether that is significant."""
        return self.overall.verdict if len(self.comparisons) > 1 else self.comparisons[0].verdict

    def table(self) -> "pd.DataFrame":
        """Return a row for each run, as in runs.csv."""
        return runs_table(self.runs).data_frame()

    def convergence(self) -> "pd.DataFrame":
        """Return a row for each improvement in each run, as in convergence.csv."""
        return convergence_table(self.runs).data_frame()

    def statistics(self) -> "pd.DataFrame":
        """Return a row for each algorithm on each problem, with its best, mean, gap, success rate and more."""
        rows = [
            {"problem": comparison.problem.name, "algorithm": label} | summary
            for comparison in self.comparisons
            for label, summary in comparison.summaries.items()
        ]
        return PlainTable(list(rows[0]), [list(row.values()) for row in rows]).data_frame()

    def ranking(self) -> "pd.DataFrame":
        """Return a row for each algorithm over all the problems, the best first."""
        rows = [{"algorithm": label} | self.overall.summary(label) for label in self.overall.labels]
        return PlainTable(list(rows[0]), [list(row.values()) for row in rows]).data_frame()

    def tests(self) -> "pd.DataFrame":
        """Return a row for the rank test of each pair of algorithms on each problem."""
        rows = [(each.problem.name, *test, test.significant) for each in self.comparisons for test in each.tests]
        return PlainTable(("problem", *PairTest._fields, "significant"), rows).data_frame()

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the study is printed."""
        rows = []
        for label in self.overall.labels:
            found = self.overall.summary(label)
            mean_gap = "no design" if found["mean_gap"] is None else f"mean gap {found['mean_gap']:.2%}"
            rows.append((label, f"{mean_gap}, {found['success_rate']:.0%} of runs within {SUCCESS_GAP:.0%}"))
        return self.verdict, rows
