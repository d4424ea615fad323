"""A name, a line of count and step, then the values, as eqsig writes them, or DEEPSOIL with times."""

import re
from typing import NamedTuple

from frames.io.reading.cells import split_cells
from frames.io.reading.tables import make_table
from frames.io.records.checks import MIN_POINTS, STEP_RANGE_S
from frames.io.records.formats import columns, rows
from frames.io.records.header import header_number, read_header
from frames.io.records.series import Series, TextFile
from frames.io.records.values import first_values, read_values, split_values

_COUNT_AND_STEP = re.compile(r"\s*(\d+)[\s,;]+(0?[.,]\d+|\d[.\d]*[eE]-\d+)")


class _Counts(NamedTuple):
    first_row: int
    """The index of the first row of values."""
    points: int
    step_s: float


def _counts(file: TextFile) -> _Counts | None:
    """Return the count and the time step that precede the values, or None if the file has none."""
    start = first_values(file)
    for end in (start + 1, start + 2):  # some programs give each a line
        line = _COUNT_AND_STEP.fullmatch(" ".join(file.lines[start:end]))
        widths = {len(split_values(line)) for line in file.lines[end : end + 3]}
        if (
            line
            and (2 not in widths or rows.has_times(file))
            and int(line[1]) >= MIN_POINTS
            and 0 < header_number(line[2]) <= STEP_RANGE_S[1]
        ):
            return _Counts(end, int(line[1]), header_number(line[2]))
    return None


def recognizes(file: TextFile) -> bool:
    """Return whether the first numbers of the file are a count and a time step."""
    return _counts(file) is not None


def read(file: TextFile) -> list[Series]:
    """Return the file's motion. Values that stand beside their times are read as a table."""
    counts = _counts(file)
    assert counts is not None
    start, points, step_s = counts
    if rows.has_times(file):
        lines = [*file.lines[: start - 1], f"# NPTS= {points}, DT= {step_s}", *file.lines[start:]]
        return columns.read(make_table(file.path, split_cells(file.path, "\n".join(lines))))
    stated = read_header("\n".join(file.lines[: first_values(file)]))._replace(step_s=step_s, points=points)
    doubt = "Taken as g for want of stated units, though eqsig writes this layout in m/s2 (if so, add --units m/s2)"
    return [Series("count and step", read_values(file, start), stated, doubt_if_assumed=doubt)]
