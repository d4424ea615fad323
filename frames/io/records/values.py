"""The numbers in the lines of a record file."""

import contextlib
import re

import numpy as np

from frames.io.reading.numerals import read_numeral
from frames.io.records.series import TextFile
from sections.errors import InputError

_TOUCHING = re.compile(r"(?<=[\d.])(?=-)")  # full fields leave no space
_PLAIN_NUMBERS = re.compile(r"[0-9.eE+\-]*")
_LIKE_A_VALUE = re.compile(r'[\s"]*([+-]?[.,]?\d|[+-.]$|[+-]?(nan|inf)\b|\*{4,}(\s+[+-]?[.\d]|\s*$))', re.IGNORECASE)


def split_values(line: str, field_width: int | None = None) -> list[str]:
    """Split a line into cells. Positive values with no space between them are split by `field_width`."""
    if line.lstrip().startswith("#"):
        return []
    has_decimal_commas = "." not in line and not re.search(r",\d+,|, ", line)
    cells = re.findall(r'[^\s;"]+' if has_decimal_commas else r'[^\s;",]+', _TOUCHING.sub(" ", line))
    if field_width and any(cell.count(".") > 1 for cell in cells):
        ends = range(len(line), 0, -field_width)[::-1]
        return [cell for end in ends if (cell := line[max(0, end - field_width) : end].strip())]
    return cells


def read_value(cell: str) -> float | None:
    """Return the cell's finite number, with either decimal mark, or None."""
    value = read_numeral(cell, "," if "," in cell else ".")
    return value if value is not None and np.isfinite(value) else None


def is_values(line: str) -> bool:
    """Return whether most of the line's cells are numbers."""
    values = [read_value(cell) for cell in split_values(line)[:50]]
    return 2 * values.count(None) < len(values)


def first_values(file: TextFile, start: int = 0) -> int:
    """Return the index of the first row of numbers from `start` on, or the number of rows if there is none."""
    return next((row for row in range(start, len(file.lines)) if is_values(file.lines[row])), len(file.lines))


def header_end(file: TextFile) -> int:
    """Return the index of the first row of numbers below any line with NPTS or DT, so as to skip a date above it."""
    counted = (row for row, line in enumerate(file.lines[:200]) if re.search(r"(?i)\b(npts|dt)\b", line))
    return first_values(file, next(counted, -1) + 1)


def read_values(file: TextFile, start: int, end: int | None = None, field_width: int | None = None) -> np.ndarray:
    """Return the numbers of the rows from `start` up to `end`, in order. A truncated last value is refused."""
    end = len(file.lines) if end is None else end
    while end > start and not _LIKE_A_VALUE.match(file.lines[end - 1]):  # a closing remark
        end -= 1
    cells = [cell for line in file.lines[start:end] for cell in split_values(line, field_width)]
    is_narrow = field_width and end == len(file.lines) and _ends_within_a_field(file.lines[start:], field_width)
    if cells and (read_value(cells[-1]) is None or _has_lost_exponent(cells[-20:]) or is_narrow):
        raise InputError(
            f"{file.path}, line {end}: the record is truncated within a value, {cells[-1][:40]!r}. Get it again."
        )
    if _PLAIN_NUMBERS.fullmatch("".join(cells)):
        with contextlib.suppress(ValueError):
            if np.isfinite(values := np.array(cells, dtype=float)).all():
                return values
    rows = ((row, split_values(file.lines[row], field_width)) for row in range(start, end))
    return np.array([_finite(file, row, cell) for row, line in rows for cell in line])


def read_columns(file: TextFile, start: int, count: int, field_width: int) -> np.ndarray:
    """Return the `count` columns from row `start` to the end of the file, as an array of [column, row]."""
    for row in range(start, len(file.lines)):
        found = len(split_values(file.lines[row], field_width))
        if found not in (0, count) and _LIKE_A_VALUE.match(file.lines[row]):
            raise InputError(
                f"{file.path}, line {row + 1}: there are {found} values for {count} columns. "
                "The file is truncated or damaged. Get it again."
            )
    return read_values(file, start, field_width=field_width).reshape(-1, count).T


def _finite(file: TextFile, row: int, cell: str) -> float:
    value = read_value(cell)
    if value is None:
        raise InputError(f"{file.path}, line {row + 1}: {cell[:40]!r} is not a finite number. Get the file again.")
    return value


def _ends_within_a_field(lines: list[str], field_width: int) -> bool:
    """Return whether the last line, unlike those above it, ends in the middle of a field."""
    overhangs = [len(line) % field_width for line in lines[-4:]]
    return len(set(overhangs[:-1])) == 1 and overhangs[-1] != overhangs[0]


def _has_lost_exponent(last_cells: list[str]) -> bool:
    """Return whether the last value has lost digits of its exponent. It is then still a number, but far too large."""
    if len(last_cells) < 2:
        return False
    exponent_lengths = [len(cell.lower().replace("d", "e").partition("e")[2]) for cell in last_cells]
    sizes = [abs(read_value(cell) or 0.0) for cell in last_cells]
    return exponent_lengths[-1] < min(exponent_lengths[:-1]) and sizes[-1] > 2 * max(sizes[:-1])
