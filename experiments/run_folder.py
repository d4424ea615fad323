"""The folder that --out names. One process holds it at a time, and it records which of its files rcopt wrote."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from experiments.outputs import Inputs, claim, json_text, protect_inputs, write_text
from sections.errors import StorageError
from surrogate.sets.provenance import notices
from surrogate.sets.safekeeping import locked, spare_name, storage_errors

FORMAT = 1
MANIFEST = ".rcopt-files.json"
_LOCK, _UNFINISHED = ".rcopt-lock", ".rcopt-unfinished"


@dataclass(frozen=True)
class RunOptions:
    """Where a run does its analyses and keeps its files."""

    jobs: int | None = None
    scheduler: str | None = None
    out: Path | None = None
    resume: bool = False
    force: bool = False
    inputs: Sequence[str | Path | None] = ()


class _Written(NamedTuple):
    name: str
    command: str
    sha256: str


class RunFolder:
    """Use `hold_folder`. A file is rcopt's own only while it has the content that the manifest records."""

    def __init__(self, path: Path, command: str, results: Sequence[str]) -> None:
        self.path, self._command, self._results = path, command, results
        self._written = _read_manifest(path / MANIFEST)

    def start(self, force: bool) -> None:
        """Refuses earlier results, or with `force` clears them, so that none is taken for this run's."""
        claim([self.path / name for name in self._results], force)
        if force:
            self.clear()

    def require_unedited(self) -> None:
        """A resumed run writes its results again. Designs and parameters are the ones that people edit."""
        for name in {entry.name for entry in self._written} & set(self._results):
            if name.endswith(".toml") and (self.path / name).is_file() and not self.writer_of(name):
                raise StorageError(
                    f"{self.path / name} was edited after rcopt wrote it, and --resume would write it again. "
                    "Rename or move it, and repeat the command."
                )

    def clear(self) -> None:
        """Remove this command's results. A file in the way that is another command's, or was edited, is renamed."""
        with storage_errors(self.path):
            for name in self._results:
                if self.writer_of(name) == self._command:
                    (self.path / name).unlink()
                else:
                    self.set_aside(name)
            self._keep_only([])

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Yields a folder to write the results in. They then replace the earlier ones, even if only some were made."""
        unfinished = self.path / _UNFINISHED
        shutil.rmtree(unfinished, ignore_errors=True)
        try:
            yield unfinished
        finally:
            with storage_errors(self.path):
                self._adopt(unfinished)
            shutil.rmtree(unfinished, ignore_errors=True)

    def writer_of(self, name: str) -> str | None:
        """The command that wrote this file as it now is."""
        entries = [entry for entry in self._written if entry.name == name]
        digest = _digest(self.path / name) if entries else None
        return next((entry.command for entry in reversed(entries) if entry.sha256 == digest), None)

    def set_aside(self, name: str) -> None:
        path = self.path / name
        if os.path.lexists(path):
            with storage_errors(path):
                spare = path.rename(spare_name(path, "kept"))
            notices.warning(f"{path} is not on record as this command's own. It is kept as {spare.name}.")

    def _adopt(self, unfinished: Path) -> None:
        names = [file.relative_to(unfinished).as_posix() for file in sorted(unfinished.rglob("*")) if file.is_file()]
        if not names:
            return
        for name in names:
            if self.writer_of(name) != self._command:
                self.set_aside(name)
        # The record comes first and has both versions, so that a kill at any moment leaves no file unrecorded.
        self._record([*self._written, *(_Written(name, self._command, _digest(unfinished / name)) for name in names)])
        for name in names:
            (self.path / name).parent.mkdir(exist_ok=True)
            shutil.move(unfinished / name, self.path / name)
        self._keep_only(names)

    def _keep_only(self, names: Sequence[str]) -> None:
        """Removes this command's other files, and forgets all that no longer have their recorded content."""
        current = [entry for entry in dict.fromkeys(self._written) if entry.sha256 == _digest(self.path / entry.name)]
        surplus = [entry for entry in current if entry.command == self._command and entry.name not in names]
        for entry in surplus:
            (self.path / entry.name).unlink()
        self._record([entry for entry in current if entry not in surplus])

    def _record(self, written: list[_Written]) -> None:
        if written != self._written:
            files = [entry._asdict() for entry in written]
            write_text(self.path / MANIFEST, json_text({"format": FORMAT, "files": files}))
        self._written = written


def _digest(path: Path) -> str:
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _read_manifest(path: Path) -> list[_Written]:
    """Without a sound one, no file counts as rcopt's own. Nor does one outside the folder."""
    try:
        files = json.loads(path.read_bytes())["files"]
        inside = (file for file in files if not Path(file["name"]).anchor and ".." not in Path(file["name"]).parts)
        return [_Written(file["name"], file["command"], file["sha256"]) for file in inside if file["sha256"]]
    except (OSError, ValueError, LookupError, TypeError):
        return []


@contextmanager
def hold_folder(path: Path, command: str, results: Sequence[str], inputs: Inputs) -> Iterator[RunFolder]:
    """`results` are the names of the files that the command always writes. Nothing is removed yet."""
    outputs = [path / name for name in results]
    claim([path / MANIFEST, *outputs], force=True)
    with locked(path, path / _LOCK, rival="process"):
        folder, sources = RunFolder(path, command, results), [Path(source) for source in inputs if source]
        if any(source.is_dir() and source.samefile(path) for source in sources):  # a folder of records
            sources += [path / name for name in results if not folder.writer_of(name)]
        protect_inputs(outputs, sources)
        yield folder


@contextmanager
def start_folder(command: str, results: Sequence[str], options: RunOptions) -> Iterator[RunFolder | None]:
    """For a command that cannot be resumed. It yields None if there is no --out."""
    if options.out is None:
        yield None
        return
    with hold_folder(options.out, command, results, options.inputs) as folder:
        folder.start(options.force)
        yield folder
