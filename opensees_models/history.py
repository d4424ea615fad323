"""The task for workers that runs time histories of `frames.nonlinear`."""

from collections.abc import Sequence

from frames.nonlinear.history.driver import HistoryTask, time_histories
from frames.nonlinear.history.history_response import History
from opensees_models.pushover import solver_named


def shake(tasks: Sequence[HistoryTask]) -> list[History]:
    """Run time histories of one frame, all with the same solver, and return their peaks."""
    return time_histories(solver_named(tasks[0].solver), tasks)
