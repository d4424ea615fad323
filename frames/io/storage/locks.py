"""Guarding outputs against other runs and against unwanted overwriting."""

import tempfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import filelock

from frames.io.storage.files import storage_errors
from sections.errors import InputError, StorageError

Inputs = Iterable[str | Path | None]
"""The files that a command reads. Names of bundled frames, and None for an option that was not given, are ignored."""


@contextmanager
def locked(output: Path, lock_file: Path) -> Iterator[None]:
    """Hold `lock_file` during the block, or raise a StorageError that names `output` if another run holds it.

    The operating system frees the lock when its process dies, so a killed run leaves none to clear.
    """
    lock = filelock.FileLock(lock_file, blocking=False)
    with storage_errors(output):
        lock_file.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except filelock.Timeout:
            raise StorageError(f"{output} is in use by another run. Wait for it, or write elsewhere.") from None
    try:
        yield
    finally:
        with suppress(OSError):
            lock_file.unlink()  # before the release, when it cannot yet be another run's lock
        lock.release()


def require_writable(paths: Iterable[Path]) -> None:
    """Create the folders of these files, and make sure before any work starts that the files can be written."""
    for path in paths:
        if path.is_dir():
            raise StorageError(f"{path} is a folder. Give the name of a file.")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            raise StorageError(f"{path.parent}: cannot write here ({error.strerror}). Choose another folder.") from None


def require_absent(paths: Iterable[Path], cure: str = "Choose another place, or add --force to overwrite it.") -> None:
    """Raise a StorageError, which ends with `cure`, if any of these files exists."""
    for path in paths:
        if path.exists():
            raise StorageError(f"{path} exists. {cure}")


def protect_inputs(outputs: Iterable[Path], inputs: Inputs) -> None:
    """Raise an InputError if an output is also an input. Not even --force overwrites what a command reads."""
    sources = [Path(source) for source in inputs if source and Path(source).is_file()]
    for path in outputs:
        if path.is_file() and any(map(path.samefile, sources)):
            raise InputError(f"{path} would be overwritten, and is also the input. Choose another place to write.")


@contextmanager
def hold_files(paths: Iterable[Path | None], force: bool, inputs: Inputs) -> Iterator[None]:
    """Lock output files that the user has named. Existing ones are refused without `force`, and None is ignored."""
    files = [path for path in paths if path]
    protect_inputs(files, inputs)
    require_writable(files)
    with ExitStack() as stack:
        for path in files:
            stack.enter_context(locked(path, path.with_name(f".{path.name}.lock")))
        if not force:
            require_absent(files)
        yield
