"""The text that the results of `rcopt compare`, `rcopt tune` and `rcopt sweep` share."""

from collections.abc import Iterable, Sequence

from experiments.reports.document import Remark, Span, Text
from experiments.studies.runs import Run
from frames.codes.registry import standards
from frames.model.frame import Frame
from frames.shown_costs import prices_note


def crash_warnings(runs: Sequence[Run]) -> list[Remark]:
    """Return a warning if any run crashed, and otherwise nothing."""
    if crashed := sum(run.outcome.seconds is None for run in runs):
        return [Remark(f"{crashed} of the runs crashed twice, and count as failures. --resume tries them again.")]
    return []


def standards_footnotes(runs: Iterable[Run]) -> list[Text]:
    """Return a line for each frame of a study, which names its standards."""
    frames = {run.task.problem.name: run.task.problem for run in runs if isinstance(run.task.problem, Frame)}
    return [
        [Span(name, "name"), f": {standards(frame)} The designs are judged by pushover only.{prices_note(frame)}"]
        for name, frame in frames.items()
    ]


def number_or_dash(value: float | None, decimals: int = 0) -> str:
    """Format a number that may be missing."""
    return "-" if value is None else f"{value:,.{decimals}f}"


def percent_or_dash(share: float | None, decimals: int = 0) -> str:
    """Format a share that may be missing."""
    return "-" if share is None else f"{share:.{decimals}%}"
