"""A table: columns of accelerations, with or without a column of times."""

import re

import numpy as np

from frames.io.reading.cells import SAMPLE_ROWS
from frames.io.reading.numerals import is_numeral
from frames.io.reading.tables import Table
from frames.io.records.checks import require_both_signs
from frames.io.records.components import is_direction, is_vertical
from frames.io.records.formats.rows import is_like_times
from frames.io.records.header import Stated, read_header
from frames.io.records.series import NotARecord, Series, other_motion
from frames.io.records.units import bracketed, column_unit
from sections.errors import InputError

_TIME = re.compile(r"(?i)(t|times?|sec(onds)?|tiempo|temp[os]|zeit|zaman|زمان|время|时间|時間)(?![a-z])")
_ACCELERATION = re.compile(r"(?i)(.*[ _])?(acc|acel|ivme|شتاب)|ag?(?![a-z])")
_OTHER_MOTIONS = {"velocity": r"(?i)(.*[ _])?vel(oc|[^a-z]|$)", "displacement": r"(?i)(.*[ _])?(disp|desp|dis\b)"}
_RAW_UNITS = re.compile(r"(?i)[ _](counts?|cnts?|volts?|mv|[mu]gal|ug|\S+/\S+)$")
_UNREAD = "From a table whose other columns are not named as accelerations, and are not read"
_NO_DIRECTION = "Taken as horizontal, being in one of several columns that name no direction"
_LENGTH_FACTORS = (1.0, 9.81, 32.2, 100.0, 386.1, 981.0, 9810.0)  # from a unit of acceleration to one of velocity


def read(table: Table) -> list[Series]:
    """Return a component for each column of accelerations."""
    numeric = _numeric_columns(table)
    time = _time_column(table, numeric)
    others = [name for name in numeric if name != time and not _counts_rows(numeric[name])] or list(numeric)
    columns = _acceleration_columns(table, others)
    has_unread = any(_motion(name) is None for name in others if name not in columns)
    require_both_signs(table.path, np.concatenate([numeric[name] for name in columns]))
    stated, step_from = _stated_above(table), "its header"
    if time is not None:
        stated, step_from = stated._replace(step_s=_step_s(table, time, stated)), "its times"
    columns = _without_integrals(columns, numeric, stated.step_s)
    names = _component_names(table, columns)
    if len(columns) > 1:
        stated = stated._replace(component="", peak_g=None)
        if not names:
            _require_two_components(table, [numeric[column] for column in columns])
    found = []
    for number, column in enumerate(columns):
        label = names[number] if names else str(number + 1)
        of_column, units_from = _stated_of_column(stated, column if table.has_header else "")
        if names and _has_direction(label):
            of_column = of_column._replace(component=label)
        doubts = [_UNREAD] if has_unread else []
        if len(columns) > 1 and not of_column.component:
            doubts.append(_NO_DIRECTION)
        found.append(
            Series(
                "columns",
                numeric[column],
                of_column,
                label=label if len(columns) > 1 else "",
                step_from=step_from,
                units_from=units_from,
                doubts=tuple(doubts),
            )
        )
    return found


def _numeric_columns(table: Table) -> dict[str, np.ndarray]:
    """Return the columns of numbers, by name. Columns of words are skipped, unless named as times or motions."""
    words = [name for name in table.columns if _holds_words(table, name)]
    rest = [name for name in table.columns if name not in words]
    if not rest or (words and not any(_TIME.match(name) or _ACCELERATION.match(name) for name in rest)):
        raise NotARecord(table.path, "a table of names, with no times or accelerations", "Give a ground motion.")
    return {name: _untruncated_values(table, name) for name in rest}


def _stated_above(table: Table) -> Stated:
    """Read the text above the values, but take no unit from the columns' names: each column may have its own."""
    lines = table.above.split("\n")
    is_named = table.has_header and any(map(column_unit, table.columns))
    whole = read_header(table.above)
    title = read_header("\n".join(lines[:-1])) if is_named and len(table.columns) > 1 else whole
    return whole._replace(units=title.units, motion=title.motion)


def _stated_of_column(stated: Stated, name: str) -> tuple[Stated, str]:
    """Return what is stated of one column, and what gives its units, in words."""
    if unit := column_unit(name):
        return stated._replace(units=unit.name, motion=unit.motion), "its column's name"
    unknown = [words for words in bracketed(name) if not is_direction(words) and words not in ("t", "-", "+")]
    unknown += _RAW_UNITS.findall(name)
    if unknown and (stated.units is None or "/" in unknown[-1]):
        return stated._replace(units=unknown[-1]), "its column's name"
    return stated, "its header"


def _holds_words(table: Table, column: str) -> bool:
    cells = table.texts(column)[:SAMPLE_ROWS]
    if 2 * sum(map(is_numeral, cells)) > len(cells):
        return False
    is_needed = _TIME.match(column) or _is_acceleration(column) or is_direction(column)
    return not is_needed and not all(re.match(r"[+-]?\d*[.,]\d", cell) for cell in cells)


def _counts_rows(values: np.ndarray) -> bool:
    return values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def _time_column(table: Table, numeric: dict[str, np.ndarray]) -> str | None:
    if len(numeric) == 1 or len(table) < 2:
        return None
    rising = [name for name, values in numeric.items() if is_like_times(values) and not _counts_rows(values)]
    # T is also the transverse component, which changes sign.
    named = [name for name in numeric if _TIME.match(name) and (len(name) > 1 or numeric[name].min() >= 0)]
    if len(rising) > 1 and len(numeric) == 2 * len(rising) and list(numeric)[::2] == rising:
        raise InputError(f"{table.path}: it has {len(rising)} columns of times. Keep one, with one time on each line.")
    candidates = [name for name in named if name in rising] or named or rising
    return candidates[0] if candidates else None


def _motion(name: str) -> str | None:
    if unit := column_unit(name):
        return unit.motion
    motions = (motion for motion, word in _OTHER_MOTIONS.items() if re.match(word, name))
    return next(motions, "acceleration" if _ACCELERATION.match(name) else None)


def _is_acceleration(name: str) -> bool:
    return _motion(name) == "acceleration"


def _acceleration_columns(table: Table, names: list[str]) -> list[str]:
    possible = [name for name in names if _motion(name) in (None, "acceleration")]
    if not possible:
        raise other_motion(table.path, str(_motion(names[0])))
    return [name for name in possible if _is_acceleration(name) or _has_direction(name)] or possible


def _has_direction(name: str) -> bool:
    """Return whether a column's name gives a direction. The 12 of the placeholder "column 12" is no azimuth."""
    return is_vertical(name) is not None and not re.fullmatch(r"column \d+", name)


def _without_integrals(columns: list[str], numeric: dict[str, np.ndarray], step_s: float | None) -> list[str]:
    """Keep only the first column if the second is its integral: programs often add velocity and displacement."""
    if len(columns) not in (2, 3) or not step_s or _is_acceleration(columns[1]):
        return columns
    first, derivative = numeric[columns[0]], np.diff(numeric[columns[1]]) / step_s
    misfits = (np.linalg.norm(derivative - factor * (first[1:] + first[:-1]) / 2) for factor in _LENGTH_FACTORS)
    return columns[:1] if min(misfits) < 0.1 * np.linalg.norm(derivative) else columns


def _component_names(table: Table, columns: list[str]) -> list[str]:
    """Return the columns' names, or without a header the directions that a title lists, or else an empty list."""
    if table.has_header:
        return columns
    for line in reversed(table.above.split("\n") if len(columns) > 1 else []):
        words = re.findall(r"[A-Za-z][\w-]*", re.sub(r"\(.*?\)|\S*/\S*", "", line))
        directions = [word for word in words if is_direction(word)]
        if len(set(directions)) == len(directions) == len(columns):
            return directions
    return []


def _require_two_components(table: Table, motions: list[np.ndarray]) -> None:
    """Refuse three columns with no names, since any may be the vertical."""
    if len(motions) > 2 or not all(values.min() < 0 < values.max() for values in motions):
        raise InputError(
            f"{table.path}: it has {len(table.columns)} columns, and does not say what each holds. Name them in a "
            "line above, such as time, NS, EW, UD; for rows of one motion, add a line such as NPTS= 4000, DT= 0.01; "
            "for an index, name a column 'file'."
        )


def _step_s(table: Table, time: str, stated: Stated) -> float:
    step_s = _even_step(table, time) / (1e3 if re.search(r"[(\[_ ]ms(ec)?\b", time) else 1)
    if stated.step_s is not None and abs(stated.step_s / step_s - 1) > 1e-3:
        raise InputError(
            f"{table.path}: the time step is {stated.step_s:g} s by its header, and {step_s:g} s by its times. "
            "Correct one."
        )
    return step_s


def _untruncated_values(table: Table, column: str) -> np.ndarray:
    """Return a column's numbers. Refuse the column if its last cell is blank, or is cut off in its exponent."""
    if not re.fullmatch(r"[+-]?|.*\d[eE][+-]?", table.texts(column)[-1]):
        values = table.numbers(column)
        has_lost_exponent = 0 < 100 * np.abs(values[-20:-1]).max(initial=0.0) < abs(values[-1])
        if not has_lost_exponent:
            return values
    raise InputError(f"{table.place(len(table) - 1, column)}: the record is truncated here. Get the file again.")


def _even_step(table: Table, column: str) -> float:
    """Return the step of a column of times, or raise an InputError at the most uneven gap."""
    times = table.numbers(column)
    step = (times[-1] - times[0]) / (len(times) - 1)
    # Times may be rounded, to a number of decimals or to six digits.
    last_digit = next((10.0**-digits for digits in range(9) if np.array_equal(times.round(digits), times)), 0.0)
    slack = max(0.01 * step, 1.01 * last_digit if last_digit < step / 2 else 0.0) + 5e-6 * np.abs(times)
    gaps = np.diff(times)
    if gaps.min() > 0 and (np.abs(times - np.linspace(times[0], times[-1], len(times))) <= slack).all():
        return float(f"{step:.9g}")
    usual = np.median(gaps)
    unevenness = np.abs(gaps - usual) if usual > 0 else -gaps
    row = int(np.argmax(unevenness >= unevenness.max() - 1e-9)) + 1
    raise InputError(
        f"{table.place(row, column)}: the times are uneven. {times[row]:g} follows {times[row - 1]:g}, where the "
        f"usual step is {usual:g}. Resample the record at one time step."
    )
