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
    """The cells of a line. Positive values that touch are parted by `field_width`."""
    if line.lstrip().startswith("#"):
        return []
    has_decimal_commas = "." not in line and not re.search(r",\d+,|, ", line)
    cells = re.findall(r'[^\s;"]+' if has_decimal_commas else r'[^\s;",]+', _TOUCHING.sub(" ", line))
    if field_width and any(cell.count(".") > 1 for cell in cells):
        ends = range(len(line), 0, -field_width)[::-1]
        return [cell for end in ends if (cell := line[max(0, end - field_width) : end].strip())]
    return cells


def read_value(cell: str) -> float | None:
    """The cell's finite number, with either decimal mark, or None."""
    value = read_numeral(cell, "," if "," in cell else ".")
    return value if value is not None and np.isfinite(value) else None


def is_values(line: str) -> bool:
    """Whether most of the line's cells are numbers."""
    values = [read_value(cell) for cell in split_values(line)[:50]]
    return 2 * values.count(None) < len(values)


def first_values(file: TextFile, start: int = 0) -> int:
    """The first row of numbers from `start` on, or the number of rows if there is none."""
    return next((row for row in range(start, len(file.lines)) if is_values(file.lines[row])), len(file.lines))


def header_end(file: TextFile) -> int:
    """The first row of numbers below the line that gives NPTS or DT. A date above that is no row of values."""
    counted = (row for row, line in enumerate(file.lines[:200]) if re.search(r"(?i)\b(npts|dt)\b", line))
    return first_values(file, next(counted, -1) + 1)


def read_values(file: TextFile, start: int, end: int | None = None, field_width: int | None = None) -> np.ndarray:
    """The numbers of these rows, in order."""
    end = len(file.lines) if end is None else end
    while end > start and not _LIKE_A_VALUE.match(file.lines[end - 1]):  # a closing remark
        end -= 1
    cells = [cell for line in file.lines[start:end] for cell in split_values(line, field_width)]
    is_narrow = field_width and end == len(file.lines) and _ends_within_a_field(file.lines[start:], field_width)
    if cells and (read_value(cells[-1]) is None or _is_cut(cells[-20:]) or is_narrow):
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
    """The columns from this row to the end, each as a row of the array."""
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
    """Whether the last line alone does not end where a field does."""
    overhangs = [len(line) % field_width for line in lines[-4:]]
    return len(set(overhangs[:-1])) == 1 and overhangs[-1] != overhangs[0]


def _is_cut(last_cells: list[str]) -> bool:
    """A value that has lost its exponent, or a digit of it, is still a number, and far too large."""
    exponents = [len(cell.lower().replace("d", "e").partition("e")[2]) for cell in last_cells]
    others = [abs(read_value(cell) or 0.0) for cell in last_cells[:-1]]
    return (
        bool(others)
        and exponents[-1] < min(exponents[:-1])
        and abs(read_value(last_cells[-1]) or 0.0) > 2 * max(others)
    )
