"""Keeping pushovers in a file as they finish, so that a run that is killed loses a second of work at most."""

import contextlib
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

import numpy as np

from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome
from opensees_models.workers.supervisor import LOST_STATUSES
from sections.errors import InputError, StorageError
from sections.versions import package_versions
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.provenance import Stamp, describe_differences, notices, require_same_frame
from surrogate.sets.safekeeping import locked, spare_name, storage_errors
from surrogate.sets.set_format import (
    Pushovers,
    as_evaluations,
    as_rows,
    piece_path,
    pieces_folder,
    read_pushovers,
    write_pushovers,
)

SAVE_EVERY_S = 1.0
MAX_PIECES = 100
_START_ANEW = "Use the same settings to go on, choose another place, or add --force to start anew."


class EvaluationStore:
    """Use `open`. A thread saves new rows as closed pieces, and joins them to the file now and then."""

    def __init__(self, path: str | Path, stored: Pushovers, due_again: Sequence[Evaluation] = ()) -> None:
        self.due_again = due_again
        """Pushovers that the file held and that are not replayed: lost ones, or those of another stamp."""
        self.evaluations = as_evaluations(stored.frame, stored.rows)
        self._path, self._stored = Path(path).resolve(), stored
        self._outcomes = {(design, kind): outcome for design, kind, outcome in self.evaluations}
        self._pieces: list[np.ndarray] = []
        self._writing = threading.Lock()
        self._closing = threading.Event()
        self._error: StorageError | None = None

    @classmethod
    @contextlib.contextmanager
    def open(cls, path: str | Path, frame: Frame, origin: Mapping[str, Any], replace: bool = False) -> Iterator[Self]:
        """Goes on from the file if there is one, unless `replace`. `origin` is the seed and settings, fit for JSON."""
        path = Path(path)
        with _locked(path):
            due_again: list[Evaluation] = []
            if replace or not path.exists():
                _remove_pieces(path)
                stored = _empty(frame, origin)
            else:
                stored, due_again = _continued(path, frame, origin)
            store = cls(path, stored, due_again)
            store._write_whole(stored.rows)
            saver = threading.Thread(target=store._keep_saving, name="rcopt-store", daemon=True)
            saver.start()
            try:
                yield store
            finally:
                store._closing.set()
                store._save(join_above=0)

    def find(self, design: Design, kind: str) -> Outcome | None:
        return self._outcomes.get((design, kind))

    def add(self, evaluation: Evaluation) -> None:
        """A design that is already stored with this kind of pushover stays as it is."""
        if self._error is not None:
            raise self._error
        if as_evaluations(self._stored.frame, as_rows(self._stored.frame, [evaluation]))[0].design != evaluation.design:
            raise InputError(f"{self._path} holds sizes and bars only. Leave out the design's side bars and hoops.")
        if (evaluation.design, evaluation.kind) not in self._outcomes:
            self.evaluations.append(evaluation)
            self._outcomes[evaluation.design, evaluation.kind] = evaluation.outcome

    def sort(self, key: Callable[[Evaluation], float]) -> None:
        """Rows are otherwise in the order in which they were added."""
        self._save(join_above=MAX_PIECES)
        order = np.argsort([key(evaluation) for evaluation in self.evaluations], kind="stable")
        with self._writing:
            self._write_whole(np.concatenate([self._stored.rows, *self._pieces])[order])
            self.evaluations = [self.evaluations[row] for row in order.tolist()]

    def _keep_saving(self) -> None:
        try:
            while not self._closing.wait(SAVE_EVERY_S):
                self._save(join_above=MAX_PIECES)
        except StorageError as error:
            self._error = error

    def _save(self, join_above: int) -> None:
        with self._writing:
            saved = len(self._stored.rows) + sum(map(len, self._pieces))
            if len(rows := as_rows(self._stored.frame, self.evaluations[saved:])):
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


def _continued(path: Path, frame: Frame, origin: Mapping[str, Any]) -> tuple[Pushovers, list[Evaluation]]:
    """The pushovers to go on from, and those that must be run again."""
    stored, fresh, current = read_pushovers(path), _empty(frame, origin), Stamp.current(frame)
    require_same_frame(path, stored.frame, frame, _START_ANEW)
    if differences := describe_differences(stored.origin, origin):
        raise InputError(f"{path} was made with other settings: {differences}. {_START_ANEW}")
    if not len(stored.rows):
        return fresh, []
    if stamp := stored.other_stamp(current):
        archive = spare_name(path, stamp.label)
        write_pushovers(archive, stored, archive.with_name(f".{archive.name}.tmp"))
        notices.warning(
            f"{path} is of {stamp.against(current)}: its pushovers are run again. The old are kept in {archive.name}."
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
def _locked(path: Path) -> Iterator[None]:
    if path.is_dir():
        raise StorageError(f"{path} is a folder. Give the name of a file.")
    try:
        with locked(path, pieces_folder(path) / "lock"):
            yield
    finally:
        with contextlib.suppress(OSError):
            pieces_folder(path).rmdir()


def read_evaluations(path: str | Path) -> tuple[Frame, list[Evaluation]]:
    """Give the header and pushovers of a training set or an evaluations.h5, with what a killed run left."""
    stored = read_pushovers(Path(path))
    return stored.frame, as_evaluations(stored.frame, stored.rows)


def evaluations_for(path: str | Path, frame: Frame) -> list[Evaluation]:
    """Read the stored pushovers that a search of this frame can start from. Those of another frame are refused.

    Those of another stamp are left out with a message, since a search would take their failures for verdicts.
    """
    stored, current = read_pushovers(Path(path)), Stamp.current(frame)
    require_same_frame(path, stored.frame, frame, "Make a training set for this frame with `rcopt dataset`.")
    if stamp := stored.other_stamp(current):
        notices.warning(f"{path} is of {stamp.against(current)}: the search starts without its pushovers.")
        return []
    return as_evaluations(stored.frame, stored.rows)
