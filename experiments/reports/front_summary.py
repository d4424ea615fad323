# TEMPORARY: the callers are to import experiments.reports.front
from experiments.reports.front import content, show

__all__ = ["content", "show"]
