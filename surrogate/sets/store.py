"""Keeping pushovers in a file as they finish, so that a run that is killed loses a second of work at most."""

import contextlib
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np

from frames.io.storage.files import notices, storage_errors, unused_name
from frames.io.storage.locks import locked
from frames.io.storage.stamp import Stamp
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome
from frames.nonlinear.solver import OPENSEES
from opensees_models.workers.supervisor import LOST_STATUSES
from sections.errors import InputError, StorageError
from sections.versions import package_versions
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.provenance import describe_differences, require_same_frame
from surrogate.sets.set_format import (
    Pushovers,
    as_evaluations,
    as_rows,
    is_stored_whole,
    piece_path,
    pieces_folder,
    read_pushovers,
    write_pushovers,
)

SAVE_EVERY_S = 1.0
MAX_PIECES = 100
_START_ANEW = "Use the same settings to go on, choose another place, or add --force to start anew."


class EvaluationStore:
    """An HDF5 file of pushovers that grows as they finish. Create one with `open`.

    Once a second, a thread saves the new rows as a small file, called a piece. The pieces are joined to the main
    file when there are many of them, and when the store is closed.
    """

    def __init__(self, path: str | Path, stored: Pushovers, due_again: Sequence[Evaluation]) -> None:
        self.due_again = due_again
        """The pushovers of the file that must be run again, because they crashed, timed out or are outdated."""
        self.evaluations = as_evaluations(stored.frame, stored.rows)
        """Every pushover in the store, in the order of the file's rows."""
        self._path, self._stored = Path(path).resolve(), stored
        self._outcomes = {(design, kind, outcome.solver): outcome for design, kind, outcome in self.evaluations}
        self._pieces: list[np.ndarray] = []
        self._writing = threading.Lock()
        self._closing = threading.Event()
        self._error: StorageError | None = None

    @classmethod
    @contextlib.contextmanager
    def open(cls, path: str | Path, frame: Frame, origin: Mapping[str, Any], replace: bool = False) -> Iterator[Self]:
        """Lock the file and yield its store. An existing file is continued, unless `replace` is true.

        `origin` holds the seed and the other settings that choose the designs, as JSON values. A file that was made
        for another frame or origin is refused.
        """
        path = Path(path)
        with _locked_with_pieces(path):
            due_again: list[Evaluation] = []
            if replace or not path.exists():
                _remove_pieces(path)
                stored = _empty(frame, origin)
            else:
                stored, due_again = _resume(path, frame, origin)
            store = cls(path, stored, due_again)
            store._write_whole(stored.rows)
            saver = threading.Thread(target=store._save_periodically, name="rcopt-store", daemon=True)
            saver.start()
            try:
                yield store
            finally:
                store._closing.set()
                store._save(join_above=0)

    def find(self, design: Design, kind: str, solver: str = OPENSEES) -> Outcome | None:
        """Return the stored outcome of this kind of pushover of the design by this solver, if there is one."""
        return self._outcomes.get((design, kind, solver))

    def add(self, evaluation: Evaluation) -> None:
        """Store a pushover, unless the store already has one of this design, kind and solver."""
        if self._error is not None:
            raise self._error
        if not all(map(is_stored_whole, evaluation.design.sections.values())):
            raise InputError(f"{self._path} holds sizes and bars only. Leave out the design's side bars and hoops.")
        if (key := (evaluation.design, evaluation.kind, evaluation.outcome.solver)) not in self._outcomes:
            self.evaluations.append(evaluation)
            self._outcomes[key] = evaluation.outcome

    def sort(self, key: Callable[[Evaluation], float]) -> None:
        """Sort the rows by `key`, and rewrite the file. Rows are otherwise in the order in which they were added."""
        self._save(join_above=MAX_PIECES)
        order = np.argsort([key(evaluation) for evaluation in self.evaluations], kind="stable")
        with self._writing:
            self._write_whole(np.concatenate([self._stored.rows, *self._pieces])[order])
            self.evaluations = [self.evaluations[row] for row in order.tolist()]

    def _save_periodically(self) -> None:
        try:
            while not self._closing.wait(SAVE_EVERY_S):
                self._save(join_above=MAX_PIECES)
        except StorageError as error:
            self._error = error

    def _save(self, join_above: int) -> None:
        """Save the new rows as a piece. Join the pieces to the file if there are more than `join_above`."""
        with self._writing:
            saved = len(self._stored.rows) + sum(map(len, self._pieces))
            rows = as_rows(self._stored.frame, self.evaluations[saved:])
            if len(rows):
                self._write(piece_path(self._path, saved), rows)
                self._pieces.append(rows)
            if len(self._pieces) > join_above:
                self._write_whole(np.concatenate([self._stored.rows, *self._pieces]))

    def _write(self, path: Path, rows: np.ndarray) -> None:
        write_pushovers(path, self._stored._replace(rows=rows), pieces_folder(self._path) / "unfinished")

    def _write_whole(self, rows: np.ndarray) -> None:
        self._write(self._path, rows)
        self._stored, self._pieces = self._stored._replace(rows=rows), []
        _remove_pieces(self._path)


def _empty(frame: Frame, origin: Mapping[str, Any]) -> Pushovers:
    return Pushovers(frame, origin, [package_versions()], as_rows(frame, []), Stamp.current(frame).model_revision)


def _resume(path: Path, frame: Frame, origin: Mapping[str, Any]) -> tuple[Pushovers, list[Evaluation]]:
    """Return the stored pushovers that still hold, and those that must be run again."""
    stored, fresh, current = read_pushovers(path), _empty(frame, origin), Stamp.current(frame)
    require_same_frame(path, stored.frame, frame, _START_ANEW)
    if differences := describe_differences(stored.origin, origin):
        raise InputError(f"{path} was made with other settings: {differences}. {_START_ANEW}")
    if not len(stored.rows):
        return fresh, []
    if stamp := stored.outdated_stamp(current):
        archive = unused_name(path, stamp.label)
        write_pushovers(archive, stored)  # a copy, and not a rename, so that it has the rows of the pieces too
        notices.warning(
            f"{stamp.outdated_notice(path, current)} They are run again, and the old ones are kept in {archive.name}."
        )
        return fresh, as_evaluations(frame, stored.rows)
    lost = np.isin(stored.rows["status"].astype(str), LOST_STATUSES)
    if lost.any():
        notices.warning(f"{path}: {lost.sum():,} of its pushovers crashed or ran out of time, and are tried again.")
    versions = stored.versions + [new for new in fresh.versions if new not in stored.versions]
    return fresh._replace(versions=versions, rows=stored.rows[~lost]), as_evaluations(frame, stored.rows[lost])


def _remove_pieces(path: Path) -> None:
    with storage_errors(path):
        for piece in pieces_folder(path).glob("[0-9]" * 9 + ".h5"):
            piece.unlink()


@contextlib.contextmanager
def _locked_with_pieces(path: Path) -> Iterator[None]:
    if path.is_dir():
        raise StorageError(f"{path} is a folder. Give the name of a file.")
    try:
        with locked(path, pieces_folder(path) / "lock"):
            yield
    finally:
        with contextlib.suppress(OSError):
            pieces_folder(path).rmdir()


def read_evaluations(path: str | Path) -> tuple[Frame, list[Evaluation]]:
    """Return the frame and the pushovers of a training set or an evaluations.h5, even that of a killed run."""
    stored = read_pushovers(Path(path))
    return stored.frame, as_evaluations(stored.frame, stored.rows)


def evaluations_for(path: str | Path, frame: Frame) -> list[Evaluation]:
    """Return the stored pushovers that a search of this frame can start from. A file of another frame is refused.

    Pushovers of another model revision or version of OpenSeesPy are left out with a message, since a search would
    trust their failures.
    """
    stored, current = read_pushovers(Path(path)), Stamp.current(frame)
    require_same_frame(path, stored.frame, frame, "Make a training set for this frame with `rcopt dataset`.")
    if stamp := stored.outdated_stamp(current):
        notices.warning(f"{stamp.outdated_notice(path, current)} The search starts without them.")
        return []
    return as_evaluations(stored.frame, stored.rows)
