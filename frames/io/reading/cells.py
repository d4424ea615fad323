"""A text table or a workbook, split into rows of cells."""

import bisect
import csv
import io
import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO
from xml.etree import ElementTree

from frames.io.reading.numerals import is_numeral
from frames.io.reading.text import MEGABYTE, plain_digits, read_bytes, read_text
from sections.errors import InputError

LIMIT_BYTES = 100 * MEGABYTE
MAX_ROWS, MAX_CELLS = 1_200_000, 4_000_000  # within about 1 GB of memory
SAMPLE_ROWS = 200
SPACES = " "

Row = tuple[int, list[str]]
"""The line number that the user sees, and the cells of that line."""

_SAMPLE_CHARACTERS = 100_000
_DELIMITERS = ("\t", ";", "\u061b", "|", ",", "\u060c")
_COMMENT_MARKS = ("#", "%", "//", "!", "```")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?]|#{2,}[,;\t])")
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+(?:\s[(\[][^)\]]*[)\]])?)')  # a unit in brackets belongs to the word before it


@dataclass(frozen=True)
class Cells:
    """The rows of a file that are not empty, before its header is identified."""

    rows: list[Row]
    delimiter: str = ""
    last_comment: Row | None = None
    """The comment just above the rows, where programs often write the header."""
    sheet: str = ""
    comments: dict[int, str] = field(default_factory=dict)
    """The text of the comment lines, by line number."""


def read_cells(path: Path, max_rows: int = MAX_ROWS) -> Cells:
    """Read a text table or an Excel workbook. A file far longer than `max_rows` is refused before it is split."""
    content = read_bytes(path, LIMIT_BYTES)
    if content.startswith(b"PK\x03\x04"):
        return _read_workbook(path, content, max_rows)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: this is an old or password-protected Excel file. Save it as .xlsx or CSV.")
    return split_cells(path, read_text(path, LIMIT_BYTES), max_rows)


def estimate_size(text: str) -> tuple[int, int]:
    """Return the approximate numbers of rows and of cells in a text, from a sample of its middle."""
    start = max(0, len(text) - _SAMPLE_CHARACTERS) // 2
    piece = text[start : start + _SAMPLE_CHARACTERS]
    delimiters = next((marks for marks in (";", "\t", ",|") if marks[0] in piece), r"|\s")
    rows = len(re.findall(r"[^\s,;].*", piece))
    cells = len(re.findall(rf"[^\n{delimiters}]+", piece))
    pieces = len(text) / max(len(piece), 1)
    return round(rows * pieces), round(cells * pieces)


def require_size(path: Path, rows: int, cells: int, max_rows: int = MAX_ROWS) -> None:
    """Refuse a table that would take too long, or too much memory, to read."""
    if rows > 1.1 * max_rows + SAMPLE_ROWS:  # the count is an estimate, and includes titles
        raise InputError(f"{path} has about {_roughly(rows)} rows, and the most is {max_rows:,}. Give a part of it.")
    if cells > MAX_CELLS:
        raise InputError(
            f"{path} has about {_roughly(cells)} values, and the most is {MAX_CELLS:,} values. "
            "Give fewer rows or columns."
        )


def _roughly(count: int) -> str:
    return f"{float(f'{count:.2g}'):,.0f}"


def split_cells(path: Path, text: str, max_rows: int = MAX_ROWS) -> Cells:
    """Split a text into cells, at the delimiter that it declares or appears to use. Errors name `path`."""
    require_size(path, *estimate_size(text), max_rows)
    lines = text.split("\n")
    declared = re.fullmatch(r'"?sep=(.)"?[,; ]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    comments = _take_comments(lines)
    delimiter = declared[1] if declared else _find_delimiter([line for line in lines if line.strip()][:SAMPLE_ROWS])
    try:
        rows = _split(lines, delimiter)
        above = [number for number in comments if rows and number < rows[0][0]]
        words = _split([comments[above[-1]]], delimiter) if above else []
    except csv.Error:
        raise InputError(f"{path}: a cell is too long, or a quotation mark is never closed.") from None
    return Cells(rows, delimiter, (above[-1], words[0][1]) if words else None, comments=comments)


def _take_comments(lines: list[str]) -> dict[int, str]:
    """Blank the comment lines in place, and return their text by line number."""
    marked = [index for index, line in enumerate(lines) if line.lstrip().startswith(_COMMENT_MARKS)]
    has_number_rows = any(re.match(r"\s*[+-]?[\d.]+[,;\s]", line) for line in lines[:SAMPLE_ROWS])
    comments = {}
    for index in marked:
        line = lines[index].lstrip()
        is_header = re.match(r"[#%][,;\t]", line)
        is_numbered_row = not has_number_rows and re.match(r"#\d+\w*[,;\t]", line)  # such as a test specimen, #12
        if not (is_header or is_numbered_row or _SPREADSHEET_ERROR.match(line)):
            comments[index + 1], lines[index] = line.lstrip("#%/! "), ""
    return comments


def _split(lines: list[str], delimiter: str) -> list[Row]:
    if delimiter == SPACES:
        return [(number, cells) for number, line in enumerate(lines, 1) if (cells := _words(line))]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    for cells in reader:
        if "".join(cells).strip():
            if "\n" in cells[-1] and cells[-1].endswith("\n") and reader.line_num == len(lines):
                raise csv.Error  # an open quote has swallowed the rest of the file
            rows.append((number, cells))
        number = reader.line_num + 1
    return rows


def _words(line: str) -> list[str]:
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    return line.split()


def _find_delimiter(lines: list[str]) -> str:
    """Among the delimiters that split most lines, find the one that leaves the most text readable as numbers."""
    lines = [line for line in lines if re.search(r"\d", line)][-SAMPLE_ROWS // 4 :] or lines
    scores = {}
    for delimiter in (*_DELIMITERS, SPACES):
        if delimiter != SPACES and 2 * sum(delimiter in line for line in lines) < len(lines):
            continue
        try:
            rows = [cells for _, cells in _split(lines, delimiter)]
        except csv.Error:
            rows = [line.split(delimiter) for line in lines]
        if delimiter == SPACES:
            rows = [cells for cells in rows if all(is_numeral(cell) and cell[-1] != "," for cell in cells)]
        if 2 * sum(len(cells) > 1 for cells in rows) >= len(rows) > 0:
            scores[delimiter] = sum(len(cell.strip()) for cells in rows for cell in cells if is_numeral(cell))
    best = max(scores, key=scores.__getitem__, default=SPACES)
    if best == "\t" and _aligned_with_tabs(lines):
        return SPACES
    return ";" if best == "," and _one_column_of_decimal_commas(lines) else best


def _aligned_with_tabs(lines: list[str]) -> bool:
    return len({len(line.split()) for line in lines}) == 1 and len({line.count("\t") for line in lines}) > 1


def _one_column_of_decimal_commas(lines: Iterable[str]) -> bool:
    """Return whether each line is one number with a decimal comma. A line such as 0,05 cannot be two integers."""
    values = [plain for line in lines if re.match(r"[+-]?\d", plain := plain_digits(line).strip())]
    proven = any(re.match(r"-0,|[+-]?\d+,0\d|.*[eE]", value) for value in values)
    return proven and all(map(is_numeral, values))


def _read_workbook(path: Path, content: bytes, max_rows: int) -> Cells:
    """Return the cells of the first visible sheet that holds numbers."""
    import openpyxl

    sheets = []
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which hold no values
            for sheet in openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets:
                if sheet.sheet_state != "visible":
                    continue
                sheet.reset_dimensions()  # some programs record a wrong extent
                texts = (["" if value is None else str(value) for value in row] for row in sheet.values)
                rows: list[Row] = []
                for number, cells in enumerate(texts, 1):
                    if "".join(cells).strip():
                        rows.append((number, cells))
                        if len(rows) > max_rows + SAMPLE_ROWS or len(rows) * len(cells) > MAX_CELLS:
                            raise InputError(f"{path} has more than {len(rows) - 1:,} rows. Give a part of it.")
                width = max((len(cells) for _, cells in rows), default=0)
                padded = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
                if any("" in cells for _, cells in padded):
                    with sheet._get_source() as xml:  # a read-only sheet does not list its merged cells
                        _fill_merged_cells(padded, xml)
                sheets.append(Cells(padded, sheet=sheet.title))
                if any(is_numeral(cell) for _, cells in rows for cell in cells):
                    return sheets[-1]
    except InputError:
        raise
    except Exception:  # a damaged workbook raises zip, XML, key and value errors alike
        raise InputError(f"{path}: this is not an Excel workbook, or it is damaged. Save it as .xlsx or CSV.") from None
    return sheets[0] if sheets else Cells([])


def _fill_merged_cells(rows: list[Row], sheet_xml: IO[bytes]) -> None:
    """Copy a merged cell's value into each of its rows. Only numbers are copied sideways: text may be a title."""
    from openpyxl.utils import range_boundaries

    numbers = [number for number, _ in rows]
    for _, element in ElementTree.iterparse(sheet_xml):
        if element.tag.endswith("}mergeCell"):
            left, top, right, bottom = range_boundaries(element.attrib["ref"])
            covered = rows[bisect.bisect_left(numbers, top) : bisect.bisect_right(numbers, bottom)]
            if covered and covered[0][0] == top and left <= len(first := covered[0][1]):
                value = first[left - 1]
                is_among_values = is_numeral(value) and sum(map(bool, first)) > 1
                for _, cells in covered:
                    for column in range(left - 1, min(right, len(cells)) if is_among_values else left):
                        cells[column] = value
        element.clear()
