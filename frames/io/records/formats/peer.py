"""The PEER format: a header that gives NPTS and DT, then values in rows of any length."""

import re

from frames.io.records.components import is_vertical
from frames.io.records.formats import rows
from frames.io.records.header import read_header
from frames.io.records.series import Series, TextFile
from frames.io.records.values import header_end, read_values


def recognizes(file: TextFile) -> bool:
    """Return whether the file is an .AT2, or gives NPTS and DT, and its rows hold the values of one motion."""
    is_peer = file.path.suffix.lower() == ".at2" or re.search(r"(?i)\bnpts\b.*\bdt\b", file.head)
    return bool(is_peer) and not rows.has_times(file) and not rows.has_one_row_per_point(file)


def read(file: TextFile) -> list[Series]:
    """Return the file's one component."""
    start = header_end(file)
    header = [line for line in file.lines[:start] if line.strip()]
    stated, pair = read_header("\n".join(header)), None
    # The second line reads "earthquake, date, station, component", and in older files then "(agency)".
    for line in reversed(header[:2]):
        recording, _, component = re.sub(r"\([^()]*\)?[\s\"]*$", "", line).rpartition(",")
        component = component.strip(' "')
        if recording and len(component.split()) == 1 and is_vertical(component) is not None:
            stated, pair = stated._replace(component=component), " ".join(recording.split())
            break
    return [Series("PEER", read_values(file, start), stated, pair=pair)]
