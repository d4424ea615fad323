# TEMPORARY: the callers are to import experiments.reports.history
from experiments.reports.history import HistoryOutcome, report_no_analysis

__all__ = ["HistoryOutcome", "report_no_analysis"]
