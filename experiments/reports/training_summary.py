# TEMPORARY: the callers are to import experiments.reports.training
from experiments.reports.training import content, show

__all__ = ["content", "show"]
