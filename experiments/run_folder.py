"""The folder that --out names. One process holds it at a time, and a manifest records which files rcopt wrote."""

import hashlib
import json
import os
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from experiments.outputs import json_text, write_text
from frames.io.storage.files import notices, set_aside, storage_errors
from frames.io.storage.locks import Inputs, locked, protect_inputs, require_absent, require_writable
from sections.errors import StorageError

FORMAT = 1
MANIFEST = ".rcopt-files.json"
_LOCK, _STAGING = ".rcopt-lock", ".rcopt-unfinished"


@dataclass(frozen=True)
class RunOptions:
    """Where a run does its analyses and keeps its files. The fields are the flags of the same names."""

    jobs: int | None = None
    scheduler: str | None = None
    out: Path | None = None
    resume: bool = False
    force: bool = False
    inputs: Sequence[str | Path | None] = ()
    """The files that the run reads, which it must never overwrite."""


class _ManifestEntry(NamedTuple):
    name: str
    command: str
    sha256: str


class RunFolder:
    """A locked output folder, as `hold_folder` yields it.

    A file counts as written by rcopt only while it has the content that the manifest records. No other file is
    deleted or overwritten: one that is in the way is renamed.
    """

    def __init__(self, path: Path, command: str, results: Sequence[str]) -> None:
        self.path, self._command, self._results = path, command, results
        self._manifest = _read_manifest(path / MANIFEST)

    def start(self, force: bool) -> None:
        """Begin a new run. Raise an error if the folder has earlier results, or with `force` clear them."""
        if force:
            self.clear()
        else:
            require_absent(self.path / name for name in self._results)

    def require_unedited(self) -> None:
        """Refuse to resume if the user has edited a design or parameter file that the run would write again."""
        for name in {entry.name for entry in self._manifest} & set(self._results):
            if name.endswith(".toml") and (self.path / name).is_file() and not self.writer_of(name):
                raise StorageError(
                    f"{self.path / name} was edited after rcopt wrote it, and --resume would write it again. "
                    "Rename or move it, and repeat the command."
                )

    def clear(self) -> None:
        """Delete this command's results. A file in the way that was edited, or is another command's, is renamed."""
        with storage_errors(self.path):
            for name in self._results:
                if self.writer_of(name) == self._command:
                    (self.path / name).unlink()
                else:
                    self.set_aside(name)
            self._delete_results_except([])

    @contextmanager
    def writing(self) -> Iterator[Path]:
        """Yield a staging folder for the results. Its files then replace the earlier ones, even after an error."""
        staging = self.path / _STAGING
        shutil.rmtree(staging, ignore_errors=True)
        try:
            yield staging
        finally:
            with storage_errors(self.path):
                self._move_in(staging)
            shutil.rmtree(staging, ignore_errors=True)

    def writer_of(self, name: str) -> str | None:
        """Return the command that wrote this file, or None if rcopt did not write it or it has changed since."""
        entries = [entry for entry in self._manifest if entry.name == name]
        digest = _sha256(self.path / name) if entries else None
        return next((entry.command for entry in reversed(entries) if entry.sha256 == digest), None)

    def set_aside(self, name: str) -> None:
        """Rename a file or folder to NAME.kept.ENDING, if it exists, and tell the user."""
        path = self.path / name
        if os.path.lexists(path):
            kept = set_aside(path, "kept")
            notices.warning(f"{path} was edited, or was not written by this command. It is kept as {kept.name}.")

    def _move_in(self, staging: Path) -> None:
        names = [file.relative_to(staging).as_posix() for file in sorted(staging.rglob("*")) if file.is_file()]
        if not names:
            return
        for name in names:
            if self.writer_of(name) != self._command:
                self.set_aside(name)
        # The manifest first lists both the old and the new files, so that a kill at any moment leaves none unlisted.
        new_entries = [_ManifestEntry(name, self._command, _sha256(staging / name)) for name in names]
        self._write_manifest([*self._manifest, *new_entries])
        for name in names:
            (self.path / name).parent.mkdir(exist_ok=True)
            shutil.move(staging / name, self.path / name)
        self._delete_results_except(names)

    def _delete_results_except(self, names: Sequence[str]) -> None:
        """Delete this command's other files, and drop every changed or missing file from the manifest."""
        intact = [entry for entry in dict.fromkeys(self._manifest) if entry.sha256 == _sha256(self.path / entry.name)]
        surplus = [entry for entry in intact if entry.command == self._command and entry.name not in names]
        for entry in surplus:
            (self.path / entry.name).unlink()
        self._write_manifest([entry for entry in intact if entry not in surplus])

    def _write_manifest(self, entries: list[_ManifestEntry]) -> None:
        if entries != self._manifest:
            files = [entry._asdict() for entry in entries]
            write_text(self.path / MANIFEST, json_text({"format": FORMAT, "files": files}))
        self._manifest = entries


def _sha256(path: Path) -> str:
    """Return the hash of a file, or "" if it cannot be read."""
    try:
        if not path.is_file():
            return ""
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return ""


def _read_manifest(path: Path) -> list[_ManifestEntry]:
    """Return the entries that lie inside the folder. A missing or damaged manifest has none."""
    try:
        files = json.loads(path.read_bytes())["files"]
        inside = (file for file in files if not Path(file["name"]).anchor and ".." not in Path(file["name"]).parts)
        return [_ManifestEntry(file["name"], file["command"], file["sha256"]) for file in inside if file["sha256"]]
    except (OSError, ValueError, LookupError, TypeError):
        return []


@contextmanager
def hold_folder(path: Path, command: str, results: Sequence[str], inputs: Inputs) -> Iterator[RunFolder]:
    """Lock a folder for a command, and delete nothing yet. `results` names the files that the command always writes."""
    outputs = [path / name for name in results]
    require_writable([path / MANIFEST, *outputs])
    with locked(path, path / _LOCK):
        folder = RunFolder(path, command, results)
        sources = [Path(source) for source in inputs if source]
        if any(source.is_dir() and source.samefile(path) for source in sources):
            # The output folder is also the folder of records, so any file that rcopt did not write may be an input.
            sources += [path / name for name in results if not folder.writer_of(name)]
        protect_inputs(outputs, sources)
        yield folder


@contextmanager
def start_folder(
    out: Path | None, command: str, results: Sequence[str], force: bool, inputs: Inputs
) -> Iterator[RunFolder | None]:
    """Lock and start the folder of a command that cannot be resumed. Yield None if there is no `out`."""
    if out is None:
        yield None
        return
    with hold_folder(out, command, results, inputs) as folder:
        folder.start(force)
        yield folder
