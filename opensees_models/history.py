"""The task for workers that runs a time history of `frames.nonlinear`, solved by OpenSees."""

from frames.nonlinear.history.driver import HistoryTask, time_history
from frames.nonlinear.history.history_response import History
from opensees_models.solver import OpenSeesSolver


def shake(task: HistoryTask) -> History:
    """Run one time history, and return its peaks."""
    return time_history(OpenSeesSolver, task)
