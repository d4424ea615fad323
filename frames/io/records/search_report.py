"""PEER's `_SearchResults.csv`: several tables in one file, of the records found and of their spectra."""

import itertools
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from frames.io.reading.cells import Cells, read_cells
from frames.io.reading.numerals import is_numeral
from frames.io.reading.tables import Table, make_table
from frames.io.reading.text import fold
from frames.io.records.formats.registry import WORKBOOK_SUFFIXES, open_text
from frames.io.records.values import read_value
from sections.errors import InputError

_FILE_COLUMNS = {"Horizontal-1 Acc. Filename": "H1", "Horizontal-2 Acc. Filename": "H2", "Vertical Acc. Filename": "UP"}
_FIRST_FILE_COLUMN = fold(next(iter(_FILE_COLUMNS)))


class Listed(NamedTuple):
    """A file that the report names."""

    name: str
    component: str
    scale_factor: float | None
    pair: str


def is_search_report(path: Path) -> bool:
    """Return whether the file's content is that of a PEER search report."""
    try:
        if path.suffix.lower() in WORKBOOK_SUFFIXES:
            return "search" in path.name.lower() and _header_row(read_cells(path), _FIRST_FILE_COLUMN) is not None
        return path.suffix.lower() in (".csv", ".txt", ".tsv") and _FIRST_FILE_COLUMN in fold(open_text(path).head)
    except InputError:
        return False


def _header_row(cells: Cells, name: str) -> int | None:
    return next((index for index, (_, row) in enumerate(cells.rows) if name in map(fold, row)), None)


def _section(path: Path, column: str) -> Cells:
    """Return the report's table that has this column. It ends at the first row that holds no number."""
    cells = read_cells(path)
    start = _header_row(cells, fold(column))
    below = [] if start is None else cells.rows[start + 1 :]
    rows = list(itertools.takewhile(lambda row: any(map(is_numeral, row[1])), below))
    if start is None or not rows:
        raise InputError(f"{path}: this PEER search report has no rows under {column!r}. Download it again.")
    return replace(cells, rows=[cells.rows[start], *rows], last_comment=None, comments={})


def read_search_report(path: Path) -> list[Listed]:
    """Return the files that the report lists, station by station."""
    (_, header), *rows = _section(path, next(iter(_FILE_COLUMNS))).rows
    listed = []
    for line, cells in rows:
        row = {fold(name): cell.strip(' "') for name, cell in zip(header, cells, strict=False)}
        if not re.search(r"(?i)\.at2$", row.get(_FIRST_FILE_COLUMN, "")):
            raise InputError(f"{path}, line {line}: the row is cut short, or its cells are shifted. Download it again.")
        factor, number = read_value(row.get("scalefactor", "")), row.get("recordsequencenumber")
        for column, component in _FILE_COLUMNS.items():
            name = re.split(r"[\\/]", row.get(fold(column), ""))[-1]
            if name.strip("- "):  # dashes stand for a component that was not recorded
                listed.append(Listed(name, component, factor, f"RSN{number}" if number else row[_FIRST_FILE_COLUMN]))
    return listed


def read_target_spectrum(path: Path) -> tuple[Table, str]:
    """Return the report's table of spectra, and the name of the column that holds the target."""
    column = "Target pSa (g)"
    return make_table(path, _section(path, column)), column
