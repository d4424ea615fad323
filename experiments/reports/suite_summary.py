# TEMPORARY: the callers are to import experiments.reports.suite
from experiments.reports.suite import FILES, content, show

__all__ = ["FILES", "content", "show"]
