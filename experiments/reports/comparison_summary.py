# TEMPORARY: the callers are to import experiments.reports.comparison
from experiments.reports.comparison import RESULTS, content, show, write

__all__ = ["RESULTS", "content", "show", "write"]
