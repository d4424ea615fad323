"""The checks that every format shares, which turn a series into a record."""

import math
from pathlib import Path

import numpy as np

from frames.io.records.header import Stated
from frames.io.records.series import NotARecord, Series
from frames.io.records.units import UNITS_G
from frames.records.record import ASSUMED, Reading, Record
from sections.errors import InputError

MAX_PEAK_G = 5.0
RARE_PEAK_G = 1.5
STEP_RANGE_S = (1e-4, 0.1)
MIN_POINTS = 10
MAX_DURATION_S = 1200.0
_PEAK_TOLERANCE = 0.03
_MAX_OFFSET = 0.02  # of the peak
_OFFSET_AFTER_S = 10.0  # a shorter motion can have a large mean with no fault in its baseline
_ENDING_SHARE, _ENDING_RANGE_S = 0.1, (0.2, 0.5)  # a record's ending is this share of its duration, within this range


def make_record(path: Path, name: str, series: Series, given: Stated) -> Record:
    """Check a series, and return it as a record in g. `given` is what an index or the user says of the file."""
    values, in_file = series.values, series.stated
    place = f"{path}, component {series.label}" if series.label else str(path)
    require_count(place, values, in_file, given)
    require_both_signs(path, values)
    if len(values) < MIN_POINTS:
        raise InputError(f"{place}: it holds {len(values)} values, too few for a record. Is it truncated?")
    step_s = _step_s(place, in_file, given)
    units, units_from = _units(place, series, given)
    step_from = given.by if in_file.step_s is None else series.step_from
    reading = Reading(series.format, in_file.component or given.component, step_from, units, units_from)
    record = Record(name, step_s, values * UNITS_G[units], pair=series.pair, reading=reading)
    if record.pga_g > MAX_PEAK_G:
        cure = (
            "Correct its header" if in_file.units else "State them with --units m/s2 or --units cm/s2, or in an index"
        )
        raise InputError(
            f"{place}: its peak is {record.pga_g:.4g} g, and the most is {MAX_PEAK_G:g} g. "
            f"Are its units really {units}? {cure}."
        )
    if not np.ptp(record.accelerations_g) > 1e-9:
        raise InputError(f"{place}: all its values are the same, so it holds no shaking. Give another record.")
    require_duration(place, record.duration_s)
    return record


def require_count(place: object, values: np.ndarray, *statements: Stated) -> None:
    """Refuse the values if any of the statements gives another number of points."""
    for stated in statements:
        if stated.points is not None and stated.points != len(values):
            fault = "is truncated, or the count is wrong" if len(values) < stated.points else "has too many values"
            raise InputError(
                f"{place}: {stated.by} gives {stated.points} points, and the file holds {len(values)}. "
                f"It {fault}. Get the file again, or correct the count."
            )


def require_both_signs(path: Path, values: np.ndarray) -> None:
    """Refuse values that never change sign, as those of a spectrum: the ground shakes both ways."""
    if len(values) > 2 and np.ptp(values) > 0 and not values.min() < 0 < values.max():
        what = "a table whose values never change sign, such as a spectrum"
        raise NotARecord(path, what, "Give a ground motion, with any offset removed.")


def require_duration(place: object, duration_s: float, is_estimate: bool = False) -> None:
    """Refuse a record that is too long to analyze."""
    if duration_s > MAX_DURATION_S:
        duration = f"about {duration_s:.0f} s" if is_estimate else f"{duration_s:.0f} s"
        raise InputError(
            f"{place}: it lasts {duration}, and the most is {MAX_DURATION_S:g} s. "
            "Check its time step, or cut it to the shaking."
        )


def doubts(record: Record, series: Series) -> list[str]:
    """Return the warnings about a record that has passed the checks."""
    found = list(series.doubts)
    if record.reading and record.reading.units_from == ASSUMED:
        if record.pga_g > RARE_PEAK_G:
            found.append(
                f"Taken as g for want of stated units, yet above {RARE_PEAK_G:g} g "
                "(if they are in m/s2, add --units m/s2)"
            )
        if series.doubt_if_assumed:
            found.append(series.doubt_if_assumed)
    quoted_g = series.stated.peak_g
    if quoted_g and not math.isclose(record.pga_g, quoted_g, rel_tol=_PEAK_TOLERANCE, abs_tol=5e-4):
        found.append("With a peak other than the one that the header quotes")
    if record.duration_s > _OFFSET_AFTER_S and abs(record.accelerations_g.mean()) > _MAX_OFFSET * record.pga_g:
        found.append("With a mean far from zero, and so in need of a baseline correction")
    ending_s = np.clip(_ENDING_SHARE * record.duration_s, *_ENDING_RANGE_S)
    ending_g = record.accelerations_g[-round(ending_s / record.step_s) :]
    if np.abs(ending_g).max() > record.pga_g / 3:
        found.append("Ending in strong shaking, and so perhaps truncated")
    return found


def _units(place: str, series: Series, given: Stated) -> tuple[str, str]:
    """Return the units of the values, and what stated them, in words."""
    in_file = series.stated
    if in_file.units in UNITS_G:
        if given.binding and given.units not in (None, in_file.units):
            raise InputError(
                f"{place}: its units are {in_file.units} by {series.units_from}, and {given.units} by {given.by}. "
                "Correct one."
            )
        return str(in_file.units), series.units_from
    if in_file.units and not (given.units and given.binding):
        raise InputError(
            f"{place}: {series.units_from} gives {in_file.units!r}, which is not a unit of acceleration. Write one of "
            f"{', '.join(UNITS_G)} there, or state it in an index, or give this file alone with --units."
        )
    if given.units:
        return given.units, given.by
    if peak_g := in_file.peak_g or given.peak_g:
        for units in ("g", "m/s2", "cm/s2", "mm/s2"):
            if math.isclose(np.abs(series.values).max() * UNITS_G[units], peak_g, rel_tol=_PEAK_TOLERANCE):
                return units, "its quoted peak"
    return "g", ASSUMED


def _step_s(place: str, in_file: Stated, given: Stated) -> float:
    step_s = given.step_s if in_file.step_s is None else in_file.step_s
    if step_s is None:
        raise InputError(
            f"{place}: the time step is missing. Give it with --dt SECONDS, in a header line such as DT= 0.01, "
            "as a column of times, or in an index with the columns file and dt_s."
        )
    if not STEP_RANGE_S[0] <= step_s <= STEP_RANGE_S[1] * (1 + 1e-9):
        raise InputError(
            f"{place}: the time step is {step_s:g} s. Give one from {STEP_RANGE_S[0]:g} to {STEP_RANGE_S[1]:g}, "
            "in seconds."
        )
    if given.binding and given.step_s is not None and not abs(given.step_s / step_s - 1) <= 1e-3:
        raise InputError(
            f"{place}: the time step is {step_s:g} s by the file, and {given.step_s:g} s by {given.by}. Correct one."
        )
    return step_s
