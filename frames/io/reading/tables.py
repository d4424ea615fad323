"""Tables of numbers and names, from CSV, TSV, space-separated text or Excel."""

import contextlib
import itertools
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from frames.io.reading.cells import MAX_ROWS, SAMPLE_ROWS, SPACES, Cells, Row, read_cells
from frames.io.reading.numerals import decimal_marks, is_numeral, read_numeral
from frames.io.reading.text import fold
from sections.errors import InputError

_PLAIN_NUMBERS = re.compile(r"[0-9.eE+\- ]*")
_FAILED_VALUE = re.compile(r"[+-]?(\.?\d\S*|nan|inf|infinity|n/?a|null|none|-+|\?|#\S+)", re.IGNORECASE)
_RULE = re.compile(r"[ :+|]*[-=_*]{4}[-=_* :+|]*")
_SUMMARIES = ("total", "totals", "grandtotal", "sum", "average", "mean")
_UNIT = re.compile(
    r"[(\[].*[)\]]|-|%|g|s|sec|deg|gal|[cm]?m(/s(ec)?(/s(ec)?)?)?\^?[2\u00b2]?|[kmg]?pa|k?n(/mm\^?[2\u00b2])?|[kp]si|in"
)


@dataclass(frozen=True)
class Table:
    """A table of named columns. Rows are counted from 0, but messages give the line number that the user sees."""

    path: Path
    columns: tuple[str, ...]
    has_header: bool
    lines: Sequence[int] = field(repr=False)
    """The line number of each row."""
    _cells: Sequence[Sequence[str]] = field(repr=False)
    _delimiter: str
    _sheet: str
    above: str = field(default="", repr=False)
    """The text above the first row of values: titles, comments and the header."""

    def __len__(self) -> int:
        return len(self.lines)

    def find(self, *names: str) -> str | None:
        """Return the column with the first of these names that the table has, in any case and spacing, or None."""
        for name in names:
            matches = [column for column in self.columns if column == name]
            matches = matches or [column for column in self.columns if fold(column) == fold(name)]
            if len(matches) > 1:
                raise InputError(
                    f"{self.path}: {len(matches)} columns are named {name!r}. Rename or remove all but one."
                )
            if matches:
                return matches[0]
        return None

    def place(self, row: int, column: str) -> str:
        """Return the file, line and column of a cell, for a message."""
        line = f"sheet {self._sheet!r}, row" if self._sheet else "line"
        name = f"column {column!r}" if self.has_header else column
        return f"{self.path}, {line} {self.lines[row]}, {name}"

    def texts(self, column: str) -> list[str]:
        """Return the cells of a column, without surrounding spaces."""
        return [cell.replace("\xa0", " ").strip() for cell in self._column(column)]

    def rows(self) -> list[list[str]]:
        """Return the cells of each row, without surrounding spaces."""
        return [[cell.strip() for cell in row] for row in zip(*self._cells, strict=True)]

    def numbers(self, column: str) -> np.ndarray:
        """Return the column as finite numbers, or raise an InputError at the first cell that is not one."""
        cells = self._column(column)
        if _PLAIN_NUMBERS.fullmatch("".join(cells)) and self._decimal_marks() != {","}:
            with contextlib.suppress(ValueError):
                values = np.array(cells, dtype=float)
                if np.isfinite(values).all():
                    return values
        marks = decimal_marks(cells[:SAMPLE_ROWS]) or self._decimal_marks() or decimal_marks(cells)
        return np.array([self._number(row, column, cell.strip(), marks) for row, cell in enumerate(cells)])

    def _column(self, column: str) -> Sequence[str]:
        found = self.find(column)
        if found is None:
            raise InputError(f"{self.path}: there is no column {column!r}. Its columns are: {', '.join(self.columns)}.")
        return self._cells[self.columns.index(found)]

    def _decimal_marks(self) -> set[str]:
        return decimal_marks(cell for cells in self._cells for cell in cells[: SAMPLE_ROWS // 4])

    def _number(self, row: int, column: str, cell: str, marks: set[str]) -> float:
        """Read one cell. If it is ambiguous, `marks`, the decimal marks that other cells use, decide."""
        readings = {mark: value for mark in ".," if (value := read_numeral(cell, mark)) is not None}
        if len(set(readings.values())) > 1:  # 1,500 or 1.500
            if "." in cell and marks != {","}:
                del readings[","]
            elif "," in cell and (marks == {","} or (not marks and self._delimiter == ";")):
                del readings["."]
            elif "," in cell and marks == {"."}:
                del readings[","]
        values = sorted(set(readings.values()))
        if len(values) == 1 and np.isfinite(values[0]):
            return values[0]
        if not cell:
            fault = "the cell is blank. Fill it in, or remove the row."
        elif len(values) > 1:
            fault = f"{cell!r} could be {values[0]:g} or {values[1]:g}. Use one decimal mark and no thousands mark."
        else:
            fault = f"{cell[:40]!r} is not a finite number. Write digits with no unit, or remove the row."
        raise InputError(f"{self.place(row, column)}: {fault}")


def read_table(path: Path, max_rows: int = MAX_ROWS) -> Table:
    """Read the table in a file. Titles above the header, comments and empty rows are skipped, and nothing else."""
    return make_table(path, read_cells(path, max_rows))


def make_table(path: Path, cells: Cells) -> Table:
    """Find the header among the cells, and return the table. Errors name `path`."""
    header, rows = _separate_header(_without_remarks(cells)) if cells.rows else (None, [])
    if not rows:
        raise InputError(f"{path}: the table has no rows of values. Give a header and one row for each entry.")
    _check_widths(path, header, rows, cells.delimiter)
    for number, row in rows[1:][-3:]:
        if fold(label := _filled(row)[0]).rstrip(":") in _SUMMARIES:
            raise InputError(f"{path}, line {number}: the row {label!r} sums up the others. Remove it.")
    by_column = list(itertools.zip_longest(header or [], *(row for _, row in rows), fillvalue=""))
    used = [column for column in by_column if any(map(str.strip, column))]
    names = tuple(" ".join(column[0].split()) or f"column {number}" for number, column in enumerate(used, 1))
    lines = [number for number, _ in rows]
    values = [column[1:] for column in used]
    return Table(
        path, names, header is not None, lines, values, cells.delimiter, cells.sheet, _text_above(cells, lines[0])
    )


def _text_above(table: Cells, line: int) -> str:
    texts = {number: " ".join(_filled(cells)) for number, cells in table.rows[:SAMPLE_ROWS]} | table.comments
    return "\n".join(texts[number] for number in sorted(texts) if number < line)


def _without_remarks(table: Cells) -> Cells:
    """Drop ruled lines, and any sentences above a space-separated table, which look like rows of the wrong width."""
    rows = [row for row in table.rows[:SAMPLE_ROWS] if not _RULE.fullmatch("".join(row[1]))] or table.rows[:1]
    last = rows[-1][1]
    if table.delimiter == SPACES and all(map(is_numeral, last)):
        width = statistics.mode(len(cells) for _, cells in rows[len(rows) // 2 :])
        start = next(index for index, (_, cells) in enumerate(rows) if all(map(_is_value, cells)))
        remarks = [
            index
            for index, (_, cells) in enumerate(rows[:start])
            if len(cells) != width and 2 * sum(map(is_numeral, cells)) <= len(cells)
        ]
        if remarks:
            return replace(table, rows=rows[remarks[-1] + 1 :] + table.rows[SAMPLE_ROWS:], last_comment=None)
    return replace(table, rows=rows + table.rows[SAMPLE_ROWS:])


def _filled(cells: Sequence[str]) -> list[str]:
    return [cell.strip() for cell in cells if cell.strip()]


def _is_value(cell: str) -> bool:
    """Return whether the cell is a number, or a placeholder for one, such as "n/a"."""
    return is_numeral(cell) or bool(_FAILED_VALUE.fullmatch(cell.strip()))


def _separate_header(table: Cells) -> tuple[list[str] | None, list[Row]]:
    """Return the header, or None if there is none, and the rows of values. A row of units joins the header."""
    sample = [cells for _, cells in table.rows[:SAMPLE_ROWS]]
    typical = max(sample[len(sample) // 2 :], key=lambda cells: sum(map(is_numeral, cells)))
    numeric_columns = [index for index, cell in enumerate(typical) if is_numeral(cell)]
    width = len(_filled(typical))

    def values_in(cells: list[str]) -> int:
        return sum(index < len(cells) and _is_value(cells[index]) for index in numeric_columns)

    def names_in(cells: list[str]) -> int:
        """Return how many columns the row names, or 0 if it cannot be the header."""
        count = sum(not _is_value(cell) for cell in _filled(cells))
        fits = len(cells) == width if table.delimiter == SPACES else 2 * count >= width
        is_title = width > 1 and count == 1 and bool(cells[0].strip())
        return count if fits and not is_title and 2 * values_in(cells) < max(len(numeric_columns), 1) else 0

    start = (
        next(i for i, cells in enumerate(sample) if values_in(cells) == len(numeric_columns))
        if numeric_columns
        else len(sample)
    )
    candidates = [index for index in range(start) if names_in(sample[index])]
    candidates = [
        index for index in candidates if index == candidates[0] or not _units_under(sample[index - 1], sample[index])
    ]
    if not candidates:
        first = next((i for i in range(start) if values_in(sample[i]) and len(sample[i]) <= len(typical)), start)
        comment = table.last_comment[1] if table.last_comment and first == 0 else []
        return (comment if len(comment) == width == names_in(comment) else None), table.rows[first:]

    def rank(index: int) -> tuple[int, bool, int]:
        # A title can fill a narrow table's columns by chance, and then the later row is the header.
        adjoins = index + 1 == len(table.rows) or table.rows[index + 1][0] == table.rows[index][0] + 1
        adjoins |= table.delimiter == SPACES and index + 1 == start
        later_wins = bool(numeric_columns) and (width <= 2 or table.delimiter == SPACES)
        return min(names_in(sample[index]), width), adjoins, index if later_wins else -index

    index = max(candidates, key=rank)
    header, rows = sample[index], table.rows[index + 1 :]
    if rows and numeric_columns and (units := _units_under(header, rows[0][1])):
        del rows[0]
        pairs = itertools.zip_longest(header, (unit.strip(" ()[]-") for unit in units), fillvalue="")
        header = [name if _ends_in_unit(name, unit) else f"{name} ({unit})" for name, unit in pairs]
    return header, rows


def _ends_in_unit(name: str, unit: str) -> bool:
    """Return whether the name already ends in the unit, or there is no unit."""
    return (
        not unit or re.split(r"[\s_(\[]", name.strip(" )]"))[-1].casefold() == unit.replace("%", "percent").casefold()
    )


def _units_under(names: list[str], cells: list[str]) -> list[str]:
    """Return the cells if they are a row of units, or else nothing. A name merged over both rows has no unit."""
    cells = ["" if cell == name else cell for cell, name in zip(cells, [*names, *[""] * len(cells)], strict=False)]
    units = {cell.casefold() for cell in _filled(cells)}
    return cells if units - {"-"} and all(map(_UNIT.fullmatch, units)) else []


def _check_widths(path: Path, header: list[str] | None, rows: list[Row], delimiter: str) -> None:
    """Refuse a row with a surplus cell, or one missing between spaces, which would shift values to the wrong column."""
    width = len(header) if header else statistics.mode(len(cells) for _, cells in rows[:SAMPLE_ROWS])
    for number, cells in rows:
        if len(cells) == width:
            continue
        is_short = delimiter == SPACES and len(cells) < width and (header or number != rows[-1][0])
        if is_short or _filled(cells[width:]):
            cure = "Give one value for each column"
            if delimiter == "," and not is_short:
                cure += ", with decimal points, and with quotes around text that holds a comma"
            raise InputError(f"{path}, line {number}: there are {len(cells)} cells for {width} columns. {cure}.")
