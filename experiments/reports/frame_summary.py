# TEMPORARY: the callers are to import experiments.reports.frame
from experiments.reports.frame import search_content, show_search, show_unconfirmed, show_verdict, verdict_content

__all__ = ["search_content", "show_search", "show_unconfirmed", "show_verdict", "verdict_content"]
