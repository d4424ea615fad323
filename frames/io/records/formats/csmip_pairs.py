"""The older layout of CSMIP volume 1, digitized from film: pairs of time and acceleration, five pairs to a line."""

import re

import numpy as np

from frames.io.records.checks import require_duration
from frames.io.records.header import NUMBER, Stated, header_number, read_header
from frames.io.records.series import TextFile
from frames.io.records.values import read_values
from sections.errors import InputError

UNITS = re.compile(r"(?im)^\s*units of uncor\w* accel\w* are +sec\w* +and +(\S+?)\.?(?=\s|$)")

_COUNT = re.compile(r"(?i)no\. of points *= *(\d+)")
_PEAK = re.compile(rf"(?i)\bmax *= *({NUMBER}) *g\b(?!/)")
_FIELD_WIDTH, _VALUES_PER_LINE = 7, 10  # the header's own real numbers stand eight to a line
_LONGEST_GAP_S = 0.5
_FINE_STEP_S = 0.005


def read_pairs(file: TextFile, rows: range) -> tuple[np.ndarray, Stated]:
    """Return the accelerations of the channel in these rows at an even time step, and what its header states."""
    start = next((row for row in rows if _is_pairs(file.lines[row])), rows.stop)
    header = "\n".join(file.lines[rows.start : start])
    count, units, peak = _COUNT.search(header), UNITS.search(header), _PEAK.search(header)
    place = f"{file.path}, the channel from line {rows.start + 1}"
    if not (count and units) or start == rows.stop:
        raise InputError(f"{place}: it has no count, or no pairs of time and value. Is it truncated? Get it again.")
    values = read_values(file, start, rows.stop, _FIELD_WIDTH)
    if len(values) != 2 * int(count[1]):
        raise InputError(
            f"{place}: its header gives {count[1]} points, and it holds {len(values) / 2:g} pairs of time and value. "
            "It is truncated or damaged. Get the file again."
        )
    accelerations, step_s = _resample(place, values[::2], values[1::2])
    peak_g = abs(header_number(peak[1])) if peak else None
    return accelerations, Stated(step_s, read_header(f"units: {units[1]}").units, peak_g=peak_g)


def _is_pairs(line: str) -> bool:
    return line.count(".") == _VALUES_PER_LINE and bool(re.fullmatch(r"[-\d.\s]+", line))


def _resample(place: str, times_s: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, float]:
    """Interpolate linearly at an even step, and return the values and the step.

    If the steps vary only a little, their mean is used. A trace that was digitized at its turning points needs a finer
    step, to keep its peaks.
    """
    gaps_s, duration_s = np.diff(times_s), float(times_s[-1] - times_s[0])
    faults = np.flatnonzero((gaps_s < 0) | (gaps_s > _LONGEST_GAP_S))
    if len(faults) or duration_s <= 0:
        index = faults[0] if len(faults) else 0
        raise InputError(
            f"{place}: the time {times_s[index + 1]:g} s follows {times_s[index]:g} s. "
            "The file is damaged. Get it again."
        )
    require_duration(place, duration_s)
    step_s = duration_s / len(gaps_s)
    if np.abs(gaps_s - step_s).max() > step_s / 2:
        step_s = min(step_s, _FINE_STEP_S)
    step_s = float(f"{step_s:.6g}")
    even_s = times_s[0] + step_s * np.arange(round(duration_s / step_s) + 1)
    return np.interp(even_s, times_s, values), step_s
