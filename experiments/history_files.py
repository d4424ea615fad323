"""Finished time histories in a run's folder."""

from pathlib import Path

from experiments.finished_files import FinishedFiles
from frames.model.frame import Frame
from frames.nonlinear.history.history_response import History
from surrogate.sets.provenance import Stamp

KIND = "history"


class HistoryFiles:
    """Without `resume`, only those that this object added are found. Without a frame, the model is the first."""

    def __init__(self, out: Path, resume: bool, frame: Frame | None = None) -> None:
        self._files, self._stamp = FinishedFiles(out, KIND), Stamp.current(frame)
        self._resume, self._added = resume, set[str]()

    def find(self, key: str) -> History | None:
        return self._files.find(key, self._stamp, History.from_content) if self._resume or key in self._added else None

    def add(self, key: str, history: History) -> None:
        self._files.add(key, self._stamp, history.content())
        self._added.add(key)
