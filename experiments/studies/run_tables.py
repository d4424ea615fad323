"""The runs of a study as plain tables, which become its CSV files and its DataFrames."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from experiments.outputs import csv_text
from experiments.studies.comparison import gap, references
from experiments.studies.runs import Run
from frames.model.frame import Frame

if TYPE_CHECKING:
    import pandas as pd


class PlainTable(NamedTuple):
    """A header and rows, in which None is a missing value."""

    header: Sequence[str]
    rows: Sequence[Sequence[object]]

    def csv(self) -> str:
        """Return the text of its CSV file."""
        return csv_text(self.header, self.rows)

    def data_frame(self) -> "pd.DataFrame":
        """Return it as a pandas table."""
        import pandas as pd  # it is slow to import

        rows = [[np.nan if cell is None else cell for cell in row] for row in self.rows]
        return pd.DataFrame(rows, columns=list(self.header))


def runs_table(runs: Sequence[Run]) -> PlainTable:
    """Return a row for each run."""
    measures, best = ("status", "cost", "pushovers", "evaluations", "effort_to_best", "seconds"), references(runs)
    rows = [
        (
            *_identity(run),
            run.task.limits.evaluator if isinstance(run.task.problem, Frame) else None,
            run.outcome.cost is not None,
            *(getattr(run.outcome, measure) for measure in measures),
            design_cell(run),
            run.outcome.compiled_pushovers if isinstance(run.task.problem, Frame) else None,
            None if run.outcome.value is None else gap(run.outcome, best[run.task.problem.name]),
            run.outcome.value,
        )
        for run in runs
    ]
    identity = "problem", "algorithm", "seed", "evaluator"
    return PlainTable((*identity, "feasible", *measures, "design", "compiled_pushovers", "gap", "objective"), rows)


def runs_csv(runs: Sequence[Run]) -> str:
    """Return runs.csv."""
    return runs_table(runs).csv()


def convergence_table(runs: Sequence[Run]) -> PlainTable:
    """Return a row for each time that a run improved on its best design."""
    rows = [(*_identity(run), run.outcome.effort_name, *step) for run in runs for step in run.outcome.history]
    return PlainTable(("problem", "algorithm", "seed", "effort_unit", "effort", "cost"), rows)


def design_cell(run: Run) -> str:
    """Return a run's design in one line."""
    return "; ".join(f"{name}: {value}" for name, value in run.outcome.design.items())


def _identity(run: Run) -> tuple[str, str, int]:
    return run.task.problem.name, run.task.label, run.task.seed
