"""Volume 1 of Iran's Building and Housing Research Center: a block for each component, in tenths of g."""

import math
import re

from frames.io.records.header import NUMBER, Stated, header_number, read_header
from frames.io.records.series import UNCORRECTED, Series, TextFile
from frames.io.records.values import read_value, read_values, split_values
from sections.errors import InputError

_COUNT = re.compile(rf"NO\. OF POINTS\s*=\s*([1-9]\d*)\s+DURATION\s*=\s*({NUMBER})", re.IGNORECASE)
_COMPONENT = re.compile(r"(?im)^\s*COMP\s+(\w+)")
_INTEGER_LINES = _REAL_LINES = 7


def recognizes(file: TextFile) -> bool:
    """Return whether the file starts as a BHRC volume 1 does."""
    return "VOL1DS" in file.head[:200].upper() or bool(_COUNT.search(file.head) and _COMPONENT.search(file.head))


def read(file: TextFile) -> list[Series]:
    """Return a component for each block of the file."""
    blocks = [rows for rows in file.blocks() if any(re.search(r"\w", file.lines[row]) for row in rows)]
    doubts = [UNCORRECTED]
    if len(blocks) < 3:
        doubts.append("From a file of fewer than three components, and so perhaps truncated")
    return [_read_block(file, rows, tuple(doubts)) for rows in blocks]


def _read_block(file: TextFile, block: range, doubts: tuple[str, ...]) -> Series:
    """Read a block: lines of text, then a header of integers and one of real numbers, and then the values."""
    rows = [row for row in block if file.lines[row].strip()]
    text_lines = next((at for at, row in enumerate(rows) if re.fullmatch(r"[-\d\s]{25,}", file.lines[row])), len(rows))
    header = "\n".join(file.lines[row] for row in rows[:text_lines])
    count, component = _COUNT.search(header), _COMPONENT.search(header)
    real_rows = rows[text_lines + _INTEGER_LINES :]
    if not (count and component and len(real_rows) > _REAL_LINES):
        raise InputError(
            f"{file.path}, line {rows[0] + 1}: this component's header is truncated or damaged. Get the file again."
        )
    points = int(count[1])
    step_s = header_number(count[2]) / points
    rate_hz = read_value(next(iter(split_values(file.lines[real_rows[1]])), ""))
    if rate_hz and math.isclose(rate_hz * step_s, 1, rel_tol=0.03):  # the duration is rounded, and the rate is not
        step_s = 1 / rate_hz
    stated = Stated(step_s, read_header(header).units or "g/10", points, component=component[1])
    values = read_values(file, real_rows[_REAL_LINES], block.stop, field_width=13)
    return Series("BHRC", values, stated, label=component[1], doubts=doubts)
