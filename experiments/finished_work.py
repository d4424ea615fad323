"""The store of finished work in a run's folder: one small JSON file for each time history or each run of a study."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

from experiments.outputs import json_text, write_text
from frames.io.storage.files import notices, set_aside, storage_errors
from frames.io.storage.stamp import Stamp
from frames.nonlinear.revision import FIRST_REVISION

FORMAT = 1
FINISHED, OUTDATED = "finished", "outdated"
KEY_LENGTH = 20
"""The number of hexadecimal digits in a key."""
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError)

Work = TypeVar("Work")


@dataclass(frozen=True)
class WorkKind(Generic[Work]):
    """How one kind of work is stored."""

    field: str
    """The key of the JSON file that holds the work."""
    to_json: Callable[[Work], Mapping[str, Any]]
    from_json: Callable[[Any], Work]


class _StoredFile(NamedTuple):
    stamp: Stamp
    content: Any


class FinishedWork(Generic[Work]):
    """Finished work of one kind, under `out`/finished. Each item has a key, which is a hash of its whole input.

    `stamp` is the current stamp, or None for work that does not use OpenSees and so is never outdated.
    Without `resume`, the store finds only the work that was added through this object.
    """

    def __init__(self, out: Path, kind: WorkKind[Work], stamp: Stamp | None, resume: bool) -> None:
        self._folder, self._outdated_folder = out / FINISHED, out / OUTDATED
        self._kind, self._stamp, self._resume = kind, stamp, resume
        self._added_keys: set[str] = set()
        self._reported_stamps: set[Stamp] = set()

    def find(self, key: str) -> Work | None:
        """Return the stored work, or None if it must be done again because it is absent, damaged or outdated."""
        if not self._resume and key not in self._added_keys:
            return None
        stored = _read(self._folder / f"{key}.json", self._kind.field)
        if stored is None:
            return None
        if self._stamp and stored.stamp != self._stamp:
            self._report_outdated(stored.stamp, self._stamp)
            return None
        try:
            return self._kind.from_json(stored.content)
        except _DAMAGE:
            return None

    def add(self, key: str, work: Work, details: Mapping[str, object] | None = None) -> None:
        """Store the work, with any further `details` in its file. An outdated file of this key is set aside."""
        path = self._folder / f"{key}.json"
        earlier = _read(path, self._kind.field)
        if earlier and self._stamp and earlier.stamp != self._stamp:
            set_aside(path, earlier.stamp.label, self._outdated_folder)
        stamp = self._stamp._asdict() if self._stamp else {}
        header = {"format": FORMAT, **stamp, **(details or {})}
        write_text(path, json_text(header | {self._kind.field: self._kind.to_json(work)}))
        self._added_keys.add(key)

    def _report_outdated(self, stored: Stamp, current: Stamp) -> None:
        if stored not in self._reported_stamps:
            self._reported_stamps.add(stored)
            notices.warning(
                f"{stored.outdated_notice(self._folder, current)} They are run again, "
                f"and the old files move to {self._outdated_folder}."
            )


def discard_finished_work(out: Path, kind: WorkKind[Work]) -> None:
    """Delete the stored work of this kind. A file is deleted only if both its name and its content fit."""
    for path in (out / FINISHED).glob("[0-9a-f]" * KEY_LENGTH + ".json"):
        if _read(path, kind.field):
            with storage_errors(path):
                path.unlink()


def _read(path: Path, field: str) -> _StoredFile | None:
    """Return None if the file is absent, is damaged, or holds another format or kind of work."""
    try:
        content = json.loads(path.read_bytes())
        versions = content.get("versions", content)  # a study's runs list OpenSeesPy among all the packages
        stamp = Stamp(int(content.get("model_revision", FIRST_REVISION)), str(versions["openseespy"]))
        return _StoredFile(stamp, content[field]) if content["format"] == FORMAT else None
    except _DAMAGE:
        return None
