"""The report of any result, as text."""

from experiments.reports import to_html
from experiments.reports.comparison import comparison_document
from experiments.reports.frame import frame_report
from experiments.reports.front import front_report
from experiments.reports.sweep import sweep_document
from experiments.reports.training import training_page
from experiments.studies.study import Study
from experiments.studies.sweep import Sweep
from frames.verdict import Verdict
from optimize.front.search import Front
from optimize.search_result import SearchResult
from sections.arguments import wrong_argument
from surrogate.one_shot.training_result import Training


def report(result: SearchResult | Verdict | Front | Study | Sweep | Training) -> str:
    """Return the text of report.html for what `optimize`, `check`, `front`, `compare`, `sweep` or `train` returned."""
    if isinstance(result, Study):
        return to_html.page(comparison_document(result))
    if isinstance(result, Sweep):
        return to_html.page(sweep_document(result))
    if isinstance(result, Training):
        return training_page(result)
    if isinstance(result, Front):
        return front_report(result)
    if isinstance(result, Verdict):
        return frame_report(result)
    if not isinstance(result, SearchResult):
        raise wrong_argument(
            "The result", result, "what `optimize`, `check`, `front`, `compare`, `sweep` or `train` returned"
        )
    return frame_report(result.verdict, result)
