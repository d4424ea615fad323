"""Writing results: whole or not at all, never over an earlier one unasked, and with text kept as text."""

import csv
import io
import json
import math
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from numbers import Real
from pathlib import Path
from typing import Any

from sections.errors import InputError, StorageError

Inputs = Iterable[str | Path | None]
"""What a command reads. Names of bundled frames, and None for an option that was not given, may be among them."""


def claim(
    paths: Iterable[Path], force: bool, cure: str = "Choose another place, or add --force to overwrite it."
) -> None:
    """Before any work starts: refuse to overwrite these files, and make sure that their folders take new ones."""
    for path in paths:
        if path.is_dir():
            raise StorageError(f"{path} is a folder. Give the name of a file.")
        if path.exists() and not force:
            raise StorageError(f"{path} exists. {cure}")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            raise StorageError(f"{path.parent}: cannot write here ({error.strerror}). Choose another folder.") from None


def protect_inputs(outputs: Iterable[Path], inputs: Inputs) -> None:
    """Not even --force overwrites what the command reads."""
    sources = [Path(source) for source in inputs if source and Path(source).is_file()]
    for path in outputs:
        if path.is_file() and any(map(path.samefile, sources)):
            raise InputError(f"{path} would be overwritten, and is also the input. Choose another place to write.")


@contextmanager
def hold_files(paths: Iterable[Path | None], force: bool, inputs: Inputs) -> Iterator[None]:
    """Claims files that the user has named, and holds them against other runs."""
    from surrogate.sets.safekeeping import locked

    files = [path for path in paths if path]
    protect_inputs(files, inputs)
    claim(files, force=True)
    with ExitStack() as stack:
        for path in files:
            stack.enter_context(locked(path, path.with_name(f".{path.name}.lock")))
        claim(files, force)
        yield


def write_text(path: Path, text: str) -> None:
    write_bytes(path, text.encode("utf-8", "backslashreplace"))


def write_bytes(path: Path, content: bytes) -> None:
    """Write beside the file and rename, so that a failure leaves what was there."""
    unfinished = path.with_name(f".{path.name}.{os.getpid()}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            unfinished.write_bytes(content)
            unfinished.replace(path)
        finally:
            unfinished.unlink(missing_ok=True)
    except OSError as error:
        raise StorageError(
            f"{path}: cannot be written ({error.strerror}). Make room, or choose another place."
        ) from None


def json_text(content: Any) -> str:
    """Strict JSON: numpy values become plain ones, and NaN and infinity become null."""
    return json.dumps(_plain(content), indent=2, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return CSV in which NaN and infinity are blank, and no text is run as a formula by a spreadsheet."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in (header, *rows))
    return text.getvalue()


def _inert(cell: object) -> object:
    if isinstance(cell, Real) and not isinstance(cell, int) and not math.isfinite(cell):
        return ""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
