"""The periods and accelerations of a spectrum, from a table that may hold other columns too."""

import re
from pathlib import Path

from frames.io.reading.tables import Table, read_table
from frames.io.reading.text import fold
from frames.io.reading.usgs import is_json, read_usgs_spectrum
from frames.io.records.header import read_header
from frames.io.records.search_report import is_search_report, read_target_spectrum
from frames.io.records.units import UNITS_G, bracketed, column_unit, plain_words
from sections.errors import InputError

_PERIOD = re.compile(r"per[ií]od|periyot|^t(n|[ _]?s(ec)?)?\b")
_ACCELERATION = re.compile(r"^(p?s[ _]?ae?|se)(?![a-fh-z])|acc|acel|^spec|^value")
_OTHER_MOTION = re.compile(r"displ|\bdisp\b|desplaz|veloc|^(p?sv|sde)(?![a-z])")
_CURE = "Give the spectral acceleration, in g."


def read_spectrum_table(path: Path, site_class: str | None = None) -> tuple[list[float], list[float]]:
    """Return the periods in s, and Sa in g. A column that holds anything else is refused.

    A file that names its site class must name `site_class`, if that is given.
    """
    if is_json(path):
        return _read_usgs(path, site_class)
    table, target = read_target_spectrum(path) if is_search_report(path) else (read_table(path), None)
    period, acceleration = _choose_columns(table, target)
    if re.search(r"freq|hz", plain_words(period)):
        raise InputError(f"{path}: the column {period!r} holds frequencies. Give periods in s.")
    if re.search(r"[(\[_ ]ms(ec)?\b", plain_words(period)):
        raise InputError(f"{path}: the column {period!r} is in milliseconds. Give periods in s.")
    periods_s, sa_g = _without_padding(table.numbers(period).tolist(), table.numbers(acceleration).tolist())
    if not _is_in_g(acceleration):
        _refuse_other_units(table, acceleration)
        # At short periods Sa tends to the ground's acceleration, and displacement and velocity to nothing.
        starts_at_short_periods = len(sa_g) > 3 and periods_s[0] < periods_s[1] <= 0.2
        if starts_at_short_periods and 0 <= 5 * sa_g[0] < sa_g[-1] and sa_g[1] < sa_g[-1]:
            raise InputError(
                f"{path}: its values rise from almost nothing, as displacements do, so it is not an acceleration "
                f"spectrum. {_CURE} If it is one, name its column Sa (g)."
            )
    return periods_s, sa_g


def _read_usgs(path: Path, site_class: str | None) -> tuple[list[float], list[float]]:
    spectrum = read_usgs_spectrum(path)
    if site_class and spectrum.site_class and fold(spectrum.site_class) not in (fold(site_class), "default"):
        raise InputError(
            f"{path}: this spectrum is for site class {spectrum.site_class}, and hazard.site_class is {site_class}. "
            "Correct the key, or download the spectrum of that class."
        )
    return spectrum.periods_s, spectrum.sa_g


def _without_padding(periods_s: list[float], sa_g: list[float]) -> tuple[list[float], list[float]]:
    """Drop the zeros at either end, which a PEER report writes at the periods where it was given no target."""
    given = [row for row, value in enumerate(sa_g) if value != 0]
    if not given:
        return periods_s, sa_g
    starts_at_origin = given[0] == 1 and periods_s[0] == 0  # some tables start from the point (0, 0)
    rows = slice(0 if starts_at_origin else given[0], given[-1] + 1)
    return periods_s[rows], sa_g[rows]


def _is_in_g(column: str) -> bool:
    unit = column_unit(column)
    return unit is not None and unit.name == "g"


def _is_other_motion(column: str) -> bool:
    unit = column_unit(column)
    return unit.motion != "acceleration" if unit else bool(_OTHER_MOTION.search(plain_words(column)))


def _has_numbers(table: Table, column: str) -> bool:
    return any(re.match(r"[+-]?[.,]?\d", cell) for cell in table.texts(column))


def _choose_columns(table: Table, target: str | None) -> tuple[str, str]:
    """Return the names of the columns of period and of Sa. `target` is the latter, if the file's format fixes it."""
    periods = [name for name in table.columns if _PERIOD.search(plain_words(name))]
    columns = [
        name for name in table.columns if len(table.columns) == 2 or name in periods or _has_numbers(table, name)
    ]
    others = [name for name in columns if name not in periods and not _is_other_motion(name)]
    named = [name for name in others if _is_in_g(name) or _ACCELERATION.search(plain_words(name))]
    accelerations = [target] if target else named
    if len(accelerations) > 1 and all(map(column_unit, accelerations)):  # one spectrum in several units
        accelerations = list(filter(_is_in_g, accelerations))
    if len(periods) == len(accelerations) == 1:
        return periods[0], accelerations[0]
    if len(columns) == 2:
        period, acceleration = sorted(columns, key=lambda name: (name in named, name not in periods))
        return period, acceleration
    raise InputError(
        f"{table.path} has {len(table.columns)} columns. "
        "Give two, the period in s and Sa in g, or name just one of each."
    )


def _refuse_other_units(table: Table, column: str) -> None:
    """Refuse a column that its name, or the title above it, shows not to be an acceleration in g."""
    place, not_in_g = f"{table.path}: the column {column!r}", "Divide by 9.81 m/s2, and name the column Sa (g)."
    if _is_other_motion(column):
        raise InputError(f"{place} is a displacement or a velocity, not an acceleration. {_CURE}")
    if column_unit(column) or any("/" in words for words in bracketed(column)):
        raise InputError(f"{place} is not in g. {not_in_g}")
    title = read_header("\n".join(table.above.split("\n")[: -1 if table.has_header else None]))
    if title.motion != "acceleration" and not re.match(r"p?sa|acc", plain_words(column)):
        raise InputError(f"{table.path}: by its title this is a {title.motion}, not an acceleration. {_CURE}")
    if title.units != "g" and any(units in UNITS_G for units in (title.units or "").split(" or ")):
        raise InputError(f"{place} is not in g: the text above it says {title.units}. {not_in_g}")
