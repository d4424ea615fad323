"""One motion written several values to a line, under any header or none."""

import functools
import itertools
import re

import numpy as np

from frames.io.records.components import is_direction
from frames.io.records.header import read_header
from frames.io.records.series import Series, TextFile
from frames.io.records.values import header_end, read_value, read_values, split_values

_SAMPLE_ROWS = 3000
_MAX_COMPONENTS = 3


@functools.lru_cache(maxsize=1)
def _sample(file: TextFile) -> np.ndarray:
    """Return the first rows of numbers that have the usual number of values, as an array of [row, value]."""
    lines = itertools.islice(filter(None, map(split_values, file.lines)), _SAMPLE_ROWS)
    rows = [values for cells in lines if None not in (values := [read_value(cell) for cell in cells[:200]])]
    width = len(rows[(len(rows) - 1) // 2]) if rows else 0
    return np.array([row for row in rows if len(row) == width], dtype=float).reshape(-1 if rows else 0, width)


def is_like_times(values: np.ndarray) -> bool:
    """Return whether the values nearly always rise, or nearly always fall. Times with a fault in them still do."""
    return len(values) > 2 and max((np.diff(values) > 0).mean(), (np.diff(values) < 0).mean()) >= 0.9


def has_times(file: TextFile) -> bool:
    """Return whether the values stand beside a column of times."""
    sample = _sample(file)
    return sample.shape[1] > 1 and len(sample) > 8 and any(map(is_like_times, sample.T[:2]))


def has_one_row_per_point(file: TextFile) -> bool:
    """Return whether the header's count is that of the rows, and each row has several values."""
    start = header_end(file)
    rows = sum(bool(line.strip()) for line in file.lines[start:])
    return read_header("\n".join(file.lines[:start])).points == rows and _sample(file).shape[1] > 1


def _has_names(file: TextFile, width: int) -> bool:
    """Return whether the line above the values names each of their `width` columns."""
    above = next((line for line in reversed(file.lines[: header_end(file)]) if line.strip()), "")
    words = re.findall(r"[^\s,;#%]+", re.sub(r"\(.*?\)|\[.*?\]", "", above))
    return len(words) == width and (sum(map(is_direction, words)) > 1 or bool(re.search(r"\S[,;\t]\S", above)))


def recognizes(file: TextFile) -> bool:
    """Return whether the rows continue one motion, and are not columns of several components."""
    sample = _sample(file)
    count, width = sample.shape
    if width < 2 or has_times(file) or has_one_row_per_point(file) or _has_names(file, width):
        return False
    if count == 1:
        return width > _MAX_COMPONENTS
    # A motion changes less from one value to the next than across several, so the right order is the smoother.
    across, down = (np.abs(np.diff(sample, axis=axis)).mean() for axis in (1, 0))
    return bool(across < (1.6 if width > _MAX_COMPONENTS else 0.7) * down)


def read(file: TextFile) -> list[Series]:
    """Return the one motion, read row by row."""
    start = header_end(file)
    stated = read_header("\n".join(file.lines[:start]))
    doubts = (
        ("Read row by row as one motion, having several values a line and no count",) if stated.points is None else ()
    )
    return [Series("rows", read_values(file, start), stated, doubts=doubts)]
