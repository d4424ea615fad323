"""Table cells to numbers, whichever decimal and thousands marks the table uses."""

import re
from collections.abc import Iterable

from frames.io.reading.text import parse_number, plain_digits

_PERSIAN_SLASH = re.compile(r"(?<=[\u06f0-\u06f9])/(?=[\u06f0-\u06f9])")  # the everyday decimal mark in Persian
_SPACED_THOUSANDS = re.compile(r"[+-]?\d{1,3}([ '\u2019]\d{3})+([.,]\d*)?")
_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_OTHER_MARK = {".": ",", ",": "."}


def read_numeral(cell: str, decimal_mark: str) -> float | None:
    """Return the number in a cell, read with this decimal mark, or None if it cannot be read so."""
    plain = cell if cell.isascii() else plain_digits(_PERSIAN_SLASH.sub(decimal_mark, cell).replace("\u066c", " "))
    plain = plain.strip().lstrip("'")
    if "\u066b" in cell:
        decimal_mark = "."
    if _SPACED_THOUSANDS.fullmatch(plain):
        plain = re.sub(r"[ '\u2019]", "", plain)
    thousands_mark = _OTHER_MARK[decimal_mark]
    if thousands_mark in plain and not _GROUPED[decimal_mark].fullmatch(plain):
        return None
    plain = plain.replace(thousands_mark, "").replace(",", ".")
    return parse_number(plain.replace("D", "e"))  # Fortran writes 1.0D-03


def is_numeral(cell: str) -> bool:
    """Return whether the cell holds a number, with either decimal mark."""
    return read_numeral(cell, ".") is not None or read_numeral(cell, ",") is not None


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks of the cells that can be read only one way: 1,5 gives the comma, and 1,500 none."""
    proven = set()
    for cell in cells:
        marks = [mark for mark in ".," if read_numeral(cell, mark) is not None]
        if len(marks) == 1:
            proven.add(marks[0])
    return proven
