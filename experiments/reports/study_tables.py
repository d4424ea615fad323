"""What the results of `rcopt compare` and `rcopt tune` share: their runs as CSV, and some of their text."""

from collections.abc import Iterable, Sequence

from experiments.outputs import csv_text
from experiments.reports.document import Remark, Span, Text
from experiments.studies.runs import Run, effort_name
from frames.codes.registry import standards
from frames.model.frame import Frame
from sections.walls.wall import Wall


def runs_csv(runs: Sequence[Run]) -> str:
    """Return runs.csv: a row for each run."""
    measures = ("status", "cost", "pushovers", "evaluations", "effort_to_best", "seconds")
    rows = [
        (
            *_identity(run),
            None if isinstance(run.task.problem, Wall) else run.task.limits.evaluator,
            run.outcome.cost is not None,
            *(getattr(run.outcome, measure) for measure in measures),
            "; ".join(f"{name}: {value}" for name, value in run.outcome.design.items()),
            run.outcome.compiled_pushovers if isinstance(run.task.problem, Frame) else None,
        )
        for run in runs
    ]
    return csv_text(
        ("problem", "algorithm", "seed", "evaluator", "feasible", *measures, "design", "compiled_pushovers"), rows
    )


def convergence_csv(runs: Sequence[Run]) -> str:
    """Return convergence.csv: a row for each time that a run improved on its best design."""
    rows = [(*_identity(run), effort_name(run.task.problem), *step) for run in runs for step in run.outcome.history]
    return csv_text(("problem", "algorithm", "seed", "effort_unit", "effort", "cost"), rows)


def _identity(run: Run) -> tuple[str, str, int]:
    return run.task.problem.name, run.task.label, run.task.seed


def crash_warnings(runs: Sequence[Run]) -> list[Remark]:
    """Return a warning if any run crashed, and otherwise nothing."""
    if crashed := sum(run.outcome.seconds is None for run in runs):
        return [Remark(f"{crashed} of the runs crashed twice, and count as failures. --resume tries them again.")]
    return []


def standards_footnotes(runs: Iterable[Run]) -> list[Text]:
    """Return a line for each frame of a study, which names its standards."""
    frames = {run.task.problem.name: run.task.problem for run in runs if isinstance(run.task.problem, Frame)}
    return [
        [Span(name, "name"), f": {standards(frame)} The designs are judged by pushover only."]
        for name, frame in frames.items()
    ]


def number_or_dash(value: float | None, decimals: int = 0) -> str:
    """Format a number that may be missing."""
    return "-" if value is None else f"{value:,.{decimals}f}"
