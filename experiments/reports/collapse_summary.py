# TEMPORARY: the callers are to import experiments.reports.collapse
from experiments.reports.collapse import CollapseOutcome

__all__ = ["CollapseOutcome"]
