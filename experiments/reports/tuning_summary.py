# TEMPORARY: the callers are to import experiments.reports.tuning
from experiments.reports.tuning import RESULTS, content, show, write

__all__ = ["RESULTS", "content", "show", "write"]
