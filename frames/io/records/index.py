"""An index: a table that lists record files, and what is known of each."""

import re
from pathlib import Path
from typing import NamedTuple

from frames.io.reading.tables import Table, read_table
from frames.io.records.formats.registry import WORKBOOK_SUFFIXES, open_text
from frames.io.records.header import Stated
from frames.io.records.units import known_units
from frames.io.records.values import read_value
from sections.errors import InputError

INDEX_NAMES = ("index.csv", "index.xlsx")
_FILE_COLUMNS = ("file", "filename", "path")


class Entry(NamedTuple):
    """A file to read, and what is said of it from outside."""

    path: Path
    name: str
    given: Stated
    normalization: float | None = None
    scale_factor: float | None = None
    pair: str | None = None


def as_index(path: Path) -> Table | None:
    """The file's table, if it has a column of file names."""
    if path.suffix.lower() not in WORKBOOK_SUFFIXES:
        cell = r'(?im)(^|[\s,;|"#])(file[ _-]?(name)?|path)"?[ \t]*($|[,;|\t]| [a-z_]+( |$))'
        head = open_text(path).head
        if not re.search(cell, head) or 2 * len(re.findall(r"(?m)^[-+\d\s.,;eE]+$", head)) > head.count("\n") + 1:
            return None
    try:
        table = read_table(path)
    except InputError:
        if path.suffix.lower() in (".csv", ".tsv", *WORKBOOK_SUFFIXES) or path.stem.lower() == "index":
            raise
        return None  # a record's header may speak of a file too
    return table if table.find(*_FILE_COLUMNS) else None


def read_index(index: Table, given: Stated, only: Path | None = None) -> list[Entry]:
    """The files that the index lists, or its row for `only`. `given` fills in what the rows leave out."""
    column = index.find(*_FILE_COLUMNS)
    if column is None:
        if only:
            return []
        raise InputError(f"{index.path}: an index needs a column 'file'. Its columns are: {', '.join(index.columns)}.")
    steps_s = _positive(
        index, "dt_s", "dt", "dt (s)", "dt (sec)", "step_s", "time_step", "time_step_s", "time step (s)"
    )
    counts, peaks_g = _positive(index, "points", "npts"), _positive(index, "pga_g")
    factors = _positive(index, "normalization_factor_p695", "normalization_factor")
    scales = _positive(index, "scale_factor", "scale", "sf")
    pairs, components, units = _texts(index, "pair"), _texts(index, "component"), _texts(index, "units", "unit")
    entries: dict[Path, Entry] = {}
    for row, name in enumerate(index.texts(column)):
        place, path = index.place(row, column), index.path.parent / name.replace("\\", "/")
        if only and path != only:
            continue
        if not path.is_file():
            raise InputError(f"{place}: there is no file {name!r}. Give its path from the index's folder.")
        if path in entries:
            raise InputError(f"{place}: {name} is listed twice. Remove one row.")
        listed = Stated(
            steps_s[row] or given.step_s,
            known_units(units[row], f"{index.path}, line {index.lines[row]}") if units[row] else given.units,
            None if (count := counts[row]) is None else round(count),
            peak_g=peaks_g[row],
            component=components[row],
            by=f"line {index.lines[row]} of {index.path.name}" if steps_s[row] or units[row] or count else given.by,
            binding=bool(steps_s[row] or units[row]),
        )
        entries[path] = Entry(path, name, listed, factors[row], scales[row], pairs[row] or None)
    if None in factors and any(factors):
        row = factors.index(None)
        raise InputError(
            f"{index.place(row, column)}: this row has no normalization factor. Give all rows one, or none."
        )
    return list(entries.values())


def _texts(index: Table, *names: str) -> list[str]:
    column = index.find(*names)
    return index.texts(column) if column else [""] * len(index)


def _positive(index: Table, *names: str) -> list[float | None]:
    """None for a blank cell, or for all if there is no such column."""
    column = index.find(*names)
    if column is None:
        return [None] * len(index)
    texts = index.texts(column)
    values = index.numbers(column).tolist() if all(texts) else [read_value(text) for text in texts]
    for row, (text, value) in enumerate(zip(texts, values, strict=True)):
        if text and not (value and value > 0):
            raise InputError(f"{index.place(row, column)}: it is {text[:40]!r}. Give a number above 0.")
    return values
