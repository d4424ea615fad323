"""Finished work in a run's folder: one small JSON file for each time history or each run of a study."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from experiments.outputs import json_text, write_text
from frames.nonlinear.revision import FIRST_REVISION
from surrogate.sets.provenance import Stamp, notices
from surrogate.sets.safekeeping import spare_name, storage_errors

FORMAT = 1
FINISHED = "finished"
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError)

Value = TypeVar("Value")


class FinishedFiles:
    """A file's name is a key that stands for the whole input, so it can never answer for another one.

    `kind` is the field that holds the work. A stamp of None is for work that needs no OpenSees.
    """

    def __init__(self, out: Path, kind: str) -> None:
        self._folder, self._outdated, self._kind = out / FINISHED, out / "outdated", kind
        self._announced: set[Stamp] = set()

    def find(self, key: str, stamp: Stamp | None, build: Callable[[Any], Value]) -> Value | None:
        """None if it is absent, is damaged, or has another format or stamp: it is then done again."""
        content = self._read(self._folder / f"{key}.json")
        if content is None:
            return None
        if stamp and (stored := _stamp_of(content)) != stamp:
            if stored not in self._announced:
                self._announced.add(stored)
                notices.warning(
                    f"{self._folder} has analyses of {stored.against(stamp)}: they are run again. "
                    f"The old go to {self._outdated}."
                )
            return None
        try:
            return build(content[self._kind])
        except _DAMAGE:
            return None

    def add(self, key: str, stamp: Stamp | None, work: Mapping[str, Any], **about: object) -> None:
        path = self._folder / f"{key}.json"
        if stamp and (earlier := self._read(path)) and _stamp_of(earlier) != stamp:
            with storage_errors(self._outdated):
                self._outdated.mkdir(exist_ok=True)
                path.rename(spare_name(self._outdated / path.name, _stamp_of(earlier).label))
        write_text(path, json_text({"format": FORMAT, **(stamp._asdict() if stamp else {}), **about, self._kind: work}))

    def discard(self) -> None:
        """Removes the files that are of this kind by both their name and their content."""
        for path in self._folder.glob("[0-9a-f]" * 20 + ".json"):
            if self._read(path):
                with storage_errors(path):
                    path.unlink()

    def _read(self, path: Path) -> dict[str, Any] | None:
        try:
            content = json.loads(path.read_bytes())
            _stamp_of(content)  # raises if it has none
            return content if content["format"] == FORMAT and self._kind in content else None
        except _DAMAGE:
            return None


def _stamp_of(content: Mapping[str, Any]) -> Stamp:
    """The runs of a study have OpenSees' version among those of all the packages."""
    versions = content.get("versions", content)
    return Stamp(int(content.get("model_revision", FIRST_REVISION)), str(versions["openseespy"]))
