"""The page for either outcome of a run of ground motions."""

from experiments.reports import to_html
from experiments.reports.collapse import CollapseOutcome
from experiments.reports.history import HistoryOutcome


def records_page(outcome: HistoryOutcome | CollapseOutcome) -> str:
    """Return the text of the outcome's report."""
    return to_html.page(outcome.document())
