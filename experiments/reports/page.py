# TEMPORARY: the callers are to import experiments.reports.figures.style
from experiments.reports.figures.style import svg

__all__ = ["svg"]
