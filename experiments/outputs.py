"""Writing results as text: strict JSON, and CSV that is safe to open in a spreadsheet."""

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from frames.io.storage.files import atomic_write


def write_text(path: Path, text: str) -> None:
    """Write a file atomically, in UTF-8."""
    atomic_write(path, text.encode("utf-8", "backslashreplace"))


def json_text(content: Any) -> str:
    """Return strict JSON, in which numpy values are plain numbers and NaN and infinity are null."""
    return json.dumps(json_value(content), indent=2, allow_nan=False) + "\n"


def json_value(value: Any) -> Any:
    """Return a value in Python's plain types, with None for NaN and infinity."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: json_value(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_value(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def csv_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return CSV in which NaN and infinity are blank, and no text is run as a formula by a spreadsheet."""
    text = io.StringIO()
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in (header, *rows))
    return text.getvalue()


def _csv_cell(cell: object) -> object:
    if isinstance(cell, Real) and not isinstance(cell, int) and not math.isfinite(cell):
        return ""
    looks_like_formula = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if looks_like_formula else cell
