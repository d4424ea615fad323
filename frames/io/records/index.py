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
    """A file to read, with what an index, a search report or the command line says of it."""

    path: Path
    name: str
    given: Stated
    normalization: float | None = None
    scale_factor: float | None = None
    pair: str | None = None


def as_index(path: Path) -> Table | None:
    """Return the file's table if it is an index, which has a column of file names, and otherwise None."""
    if path.suffix.lower() not in WORKBOOK_SUFFIXES:
        file_heading = r'(?im)(^|[\s,;|"#])(file[ _-]?(name)?|path)"?[ \t]*($|[,;|\t]| [a-z_]+( |$))'
        head = open_text(path).head
        is_mostly_numbers = 2 * len(re.findall(r"(?m)^[-+\d\s.,;eE]+$", head)) > head.count("\n") + 1
        if not re.search(file_heading, head) or is_mostly_numbers:
            return None
    try:
        table = read_table(path)
    except InputError:
        if path.suffix.lower() in (".csv", ".tsv", *WORKBOOK_SUFFIXES) or path.stem.lower() == "index":
            raise
        return None  # a record's header may speak of a file too
    return table if table.find(*_FILE_COLUMNS) else None


def read_index(index: Table, given: Stated, only: Path | None = None) -> list[Entry]:
    """Return the files that the index lists, or just the file `only`. `given` fills in what the rows leave out."""
    column = index.find(*_FILE_COLUMNS)
    if column is None:
        if only:
            return []
        raise InputError(f"{index.path}: an index needs a column 'file'. Its columns are: {', '.join(index.columns)}.")
    steps_s = _positive_numbers(
        index, "dt_s", "dt", "dt (s)", "dt (sec)", "step_s", "time_step", "time_step_s", "time step (s)"
    )
    counts, peaks_g = _positive_numbers(index, "points", "npts"), _positive_numbers(index, "pga_g")
    normalizations = _positive_numbers(index, "normalization_factor_p695", "normalization_factor")
    scales = _positive_numbers(index, "scale_factor", "scale", "sf")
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
        count = counts[row]
        listed = Stated(
            steps_s[row] or given.step_s,
            known_units(units[row], f"{index.path}, line {index.lines[row]}") if units[row] else given.units,
            None if count is None else round(count),
            peak_g=peaks_g[row],
            component=components[row],
            by=f"line {index.lines[row]} of {index.path.name}" if steps_s[row] or units[row] or count else given.by,
            binding=bool(steps_s[row] or units[row]),
        )
        entries[path] = Entry(path, name, listed, normalizations[row], scales[row], pairs[row] or None)
    if None in normalizations and any(normalizations):
        row = normalizations.index(None)
        raise InputError(
            f"{index.place(row, column)}: this row has no normalization factor. Give all rows one, or none."
        )
    return list(entries.values())


def _texts(index: Table, *names: str) -> list[str]:
    column = index.find(*names)
    return index.texts(column) if column else [""] * len(index)


def _positive_numbers(index: Table, *names: str) -> list[float | None]:
    """Return the positive numbers of a column, with None for a blank cell, or for all if there is no such column."""
    column = index.find(*names)
    if column is None:
        return [None] * len(index)
    texts = index.texts(column)
    values = index.numbers(column).tolist() if all(texts) else [read_value(text) for text in texts]
    for row, (text, value) in enumerate(zip(texts, values, strict=True)):
        if text and not (value and value > 0):
            raise InputError(f"{index.place(row, column)}: it is {text[:40]!r}. Give a number above 0.")
    return values
