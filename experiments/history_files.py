"""Finished time histories in a run's folder, for a search against records and for collapse curves."""

from pathlib import Path

from experiments.finished_work import FinishedWork, WorkKind
from frames.io.storage.stamp import Stamp
from frames.nonlinear.history.history_response import History

TIME_HISTORIES = WorkKind("history", History.content, History.from_content)


class HistoryFiles(FinishedWork[History]):
    """The store of finished time histories under `out`."""

    def __init__(self, out: Path, stamp: Stamp, *, resume: bool) -> None:
        super().__init__(out, TIME_HISTORIES, stamp, resume)
