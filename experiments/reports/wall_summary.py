# TEMPORARY: the callers are to import experiments.reports.wall
from experiments.reports.wall import WallOutcome

__all__ = ["WallOutcome"]
