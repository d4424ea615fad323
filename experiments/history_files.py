"""Finished time histories in a run's folder, for a search under ground motions and for collapse curves."""

from pathlib import Path
from typing import Any

import numpy as np

from experiments.finished_work import FinishedWork, WorkKind
from frames.io.storage.stamp import Stamp
from frames.model.frame import Frame
from frames.nonlinear.history.history_response import History
from frames.records.record import Suite
from opensees_models.estimates import Estimate
from optimize.frame.motion_check import Motions, SuiteProgress


def _read_estimate(content: dict[str, Any]) -> Estimate:
    return Estimate(np.array(content["demands"], float), int(content["runs"]))


TIME_HISTORIES = WorkKind("history", History.content, History.from_content)
ESTIMATES = WorkKind("estimate", Estimate._asdict, _read_estimate)


class HistoryFiles(FinishedWork[History]):
    """The store of finished time histories under `out`."""

    def __init__(self, out: Path, stamp: Stamp, *, resume: bool) -> None:
        super().__init__(out, TIME_HISTORIES, stamp, resume)


def stored_motions(
    frame: Frame, suite: Suite | None, out: Path | None, resume: bool, progress: SuiteProgress | None
) -> Motions | None:
    """Return the motions of a search, whose results are kept under `out` if that is given."""
    if suite is None:
        return None
    if out is None:
        return Motions(suite, progress=progress)
    stamp = Stamp.current(frame)
    return Motions(
        suite, HistoryFiles(out, stamp, resume=resume), FinishedWork(out, ESTIMATES, stamp, resume), progress
    )
