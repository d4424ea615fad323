# TEMPORARY: the callers are to import experiments.reports.paper
from experiments.reports.paper import algorithm_rows, content, findings

__all__ = ["algorithm_rows", "content", "findings"]
