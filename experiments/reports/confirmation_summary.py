# TEMPORARY: the callers are to import experiments.reports.confirmation
from experiments.reports.confirmation import RecordsOutcome

__all__ = ["RecordsOutcome"]
