"""Choosing the reader of a record file by its content. Each format's module has `recognizes` and `read`."""

import re
from pathlib import Path

from frames.io.reading.cells import LIMIT_BYTES, estimate_size, require_size, split_cells
from frames.io.reading.tables import make_table, read_table
from frames.io.reading.text import read_text
from frames.io.records.checks import STEP_RANGE_S, require_duration
from frames.io.records.formats import afad, bhrc, columns, csmip, cwb, eqsig, esm, itaca, knet, peer, rows, unread
from frames.io.records.header import read_header
from frames.io.records.series import NotARecord, Series, TextFile, other_motion
from frames.io.records.values import is_values
from sections.errors import InputError

OTHER_MOTIONS = {".vt2": "velocity", ".dt2": "displacement"}
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")

_AGENCIES = (esm, knet, csmip, bhrc, cwb, afad, itaca)
_LAYOUTS = (peer, eqsig, rows)
_RECORD_SUFFIXES = re.compile(r"\.(at2|txt|csv|tsv|dat|acc|asc|th|prn|xlsx|v[12]|(ew|ns|ud)[12]?)")
_NOT_A_RECORD = re.compile(r"readme|licen[cs]e|_searchresults", re.IGNORECASE)
_MANY_CELLS = 200_000


def open_text(path: Path) -> TextFile:
    """Read a record file's text. Its code page needs no warning, since it affects only names that are not used."""
    return TextFile(path, read_text(path, LIMIT_BYTES, warn=False))


def read_series(path: Path, step_s: float | None = None) -> list[Series]:
    """Return the components in a file. `step_s` serves only to refuse a very long file early."""
    unread.refuse_by_suffix(path)
    if path.suffix.lower() in OTHER_MOTIONS:
        raise other_motion(path, OTHER_MOTIONS[path.suffix.lower()])
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        return columns.read(read_table(path))
    file = open_text(path)
    unread.refuse_by_content(file)
    _refuse_too_long(file, step_s)
    for reader in _AGENCIES:
        if reader.recognizes(file):
            return reader.read(file)
    unread.refuse_other_volumes(file)
    for reader in _LAYOUTS:
        if reader.recognizes(file):
            return reader.read(file)
    if _is_prose(file):
        raise NotARecord(path, "a text with no rows of numbers", "Give a ground motion.")
    return columns.read(make_table(path, split_cells(path, file.text)))


def may_be_record(path: Path) -> bool:
    """Return whether a file found in a folder is worth reading, by its suffix or else by its header."""
    if _NOT_A_RECORD.match(path.name):
        return False
    unread.refuse_by_suffix(path)
    if _RECORD_SUFFIXES.fullmatch(path.suffix.lower()):
        return True
    try:
        file = open_text(path)
    except InputError:
        return False
    unread.refuse_by_content(file)
    has_counts = re.search(r"(?im)^\s*(npts\s*=\s*\d+\W+dt\b|\d+\s+[\d.]+\s+npts\W+dt\b)", file.head)
    return bool(has_counts) or any(reader.recognizes(file) for reader in _AGENCIES)


def _is_prose(file: TextFile) -> bool:
    """Return whether the file is a note. An empty file, or a header with no values, is a damaged record instead."""
    has_numbers = any(map(is_values, file.lines[:1000])) or re.search(r"\d[,;\t|]\s*-?[\d.]", file.head)
    return bool(file.head) and not has_numbers and read_header(file.head).step_s is None


def _refuse_too_long(file: TextFile, step_s: float | None) -> None:
    """Refuse a very long file before it is split, which would take minutes or all the memory."""
    count, cells = estimate_size(file.text)
    if cells > _MANY_CELLS and not csmip.recognizes(file):  # only CSMIP stacks many channels in one file
        stated = read_header(file.head)
        step_s = stated.step_s or step_s
        if step_s and step_s <= STEP_RANGE_S[1]:
            require_duration(file.path, float(f"{(stated.points or count) * step_s:.2g}"), is_estimate=True)
    require_size(file.path, count, cells)
