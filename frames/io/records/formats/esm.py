"""The ASCII format of ESM, ITACA and AFAD: lines of `KEY: value`, then one value a line."""

import re

from frames.io.records.header import Stated
from frames.io.records.series import HAS_CORRECTED_VERSION, UNCORRECTED, NotARecord, Series, TextFile
from frames.io.records.units import UNITS_G, Unit, units_in
from frames.io.records.values import read_values


def recognizes(file: TextFile) -> bool:
    """Return whether the header has this format's fields."""
    return bool(re.search(r'(?im)^[ \t"]*SAMPLING_INTERVAL_S\s*:', file.head)) and "NDATA" in file.head.upper()


def read(file: TextFile) -> list[Series]:
    """Return the file's one component."""
    kind = file.field("DATA_TYPE").lower()
    if "spectr" in kind or kind in ("sa", "sd", "psa", "psv"):
        raise NotARecord(file.path, "a response spectrum", "Give the record's ACC file.")
    unit = next(iter(units_in(file.field("UNITS"))), Unit(file.field("UNITS"), "acceleration"))
    motion = next((word for word in ("velocity", "displacement") if kind.startswith(word[:3])), unit.motion)
    peak_gal = file.number("PGA_CM/S^2")
    stated = Stated(
        step_s=file.number("SAMPLING_INTERVAL_S"),
        units=unit.name or None,
        points=round(file.required("NDATA")),
        peak_g=abs(peak_gal) * UNITS_G["cm/s2"] if peak_gal else None,
        component=file.field("STREAM"),
        motion=motion,
    )
    start = 1 + max(row for row, line in enumerate(file.lines[:500]) if re.match(r'[\s"]*[A-Za-z][\w/^]*\s*:', line))
    event = file.field("EVENT_ID") or file.field("EVENT_DATE_YYYYMMDD") + file.field("EVENT_TIME_HHMMSS")
    recording = event or file.field("EVENT_NAME"), file.field("STATION_CODE"), file.field("LOCATION")
    pair = " ".join(part for part in recording if part)
    is_raw = re.match(r"(?i)none|unprocessed|not processed|raw", file.field("PROCESSING"))
    return [
        Series(
            "ESM",
            read_values(file, start),
            stated,
            pair=pair or None,
            second_best=HAS_CORRECTED_VERSION if is_raw else "",
            doubts=(UNCORRECTED,) if is_raw else (),
        )
    ]
