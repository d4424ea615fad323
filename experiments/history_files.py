"""Finished time histories in a run's folder, for a search against records and for collapse curves."""

from pathlib import Path

from experiments.finished_work import FinishedWork, WorkKind
from frames.io.storage.stamp import Stamp
from frames.nonlinear.history.history_response import History
from sections.versions import package_versions  # TEMPORARY

TIME_HISTORIES = WorkKind("history", History.content, History.from_content)


class HistoryFiles(FinishedWork[History]):
    """The store of finished time histories under `out`."""

    def __init__(self, out: Path, stamp: Stamp | None = None, *, resume: bool) -> None:  # TEMPORARY: the default
        stamp = stamp or Stamp(1, package_versions()["openseespy"])  # TEMPORARY
        super().__init__(out, TIME_HISTORIES, stamp, resume)
