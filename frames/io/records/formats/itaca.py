"""The older format of ITACA: lines of `Name : value`, a line that gives the unit, then fields of 14 characters."""

import re

from frames.io.records.formats import rows
from frames.io.records.header import read_header
from frames.io.records.series import Series, TextFile
from frames.io.records.values import first_values, read_values

_OPENING = re.compile(r"(?im)^\s*\w+ time series in")


def recognizes(file: TextFile) -> bool:
    """Return whether the file has this format's header, and no column of times."""
    return bool(file.field("Time Increment (s)") and _OPENING.search(file.head)) and not rows.has_times(file)


def read(file: TextFile) -> list[Series]:
    """Return the file's one component."""
    opening = next(row for row, line in enumerate(file.lines) if _OPENING.match(line))
    stated = read_header(file.lines[opening])._replace(
        step_s=file.required("Time Increment (s)"),
        points=round(file.required("Number of Data")),
        component=file.field("Orientation"),
    )
    pair = f"{file.field('Event Date & Time')} {file.field('Station Code / Name')}".strip()
    values = read_values(file, first_values(file, opening + 1), field_width=14)
    return [Series("ITACA (older)", values, stated, pair=pair or None)]
