"""Writing a file atomically, and renaming a file that must not be overwritten."""

import contextlib
import itertools
import logging
import os
from collections.abc import Iterator
from pathlib import Path

from sections.errors import StorageError

notices = logging.getLogger("rcopt")
"""The logger for one-line messages about stored work. They go to standard error unless a script sets up logging."""


@contextlib.contextmanager
def storage_errors(path: Path) -> Iterator[None]:
    """Turn an OSError in the block into a StorageError that names `path`."""
    try:
        yield
    except OSError as error:
        raise StorageError(
            f"{path}: cannot be written ({error.strerror}). What was stored before is unharmed. "
            "Make room, or choose another place."
        ) from None


def atomic_write(path: Path, content: bytes, temporary: Path | None = None) -> None:
    """Write a file so that a kill, a power cut or a full disk leaves either its old or its new content.

    The content is flushed to the file `temporary`, by default a hidden one beside `path`, which is then renamed.
    """
    temporary = temporary or path.with_name(f".{path.name}.{os.getpid()}.tmp")
    with storage_errors(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    _flush_folder(path.parent)


def _flush_folder(folder: Path) -> None:
    """Make a rename survive a power cut. Windows and some network drives cannot do this."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def unused_name(path: Path, label: str) -> Path:
    """Return NAME.LABEL.ENDING beside `path`, or NAME.LABEL-2.ENDING and so on if that exists."""
    labels = itertools.chain([label], (f"{label}-{number}" for number in itertools.count(2)))
    candidates = (path.with_name(f"{path.stem}.{numbered}{path.suffix}") for numbered in labels)
    return next(candidate for candidate in candidates if not os.path.lexists(candidate))


def set_aside(path: Path, label: str, folder: Path | None = None) -> Path:
    """Rename a file or folder to an unused name with `label` in it, and return the new path.

    It moves into `folder` if one is given, and otherwise stays where it is.
    """
    folder = folder or path.parent
    with storage_errors(path):
        folder.mkdir(exist_ok=True)
        return path.rename(unused_name(folder / path.name, label))
