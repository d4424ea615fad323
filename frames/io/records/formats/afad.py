"""The older format of Turkey's national network: lines of `NAME : value`, then three columns in gal."""

import re

from frames.io.records.header import Stated
from frames.io.records.series import UNCORRECTED, Series, TextFile
from frames.io.records.values import read_columns

_NAMES = re.compile(r"(?im)^\s*(?:(?:N-S|E-W|U-D)[ \t,;]*){3}$")


def recognizes(file: TextFile) -> bool:
    """Return whether the file has this format's header, and its line of three directions."""
    return bool(_NAMES.search(file.head) and file.field("SAMPLING INTERVAL (sec)") and file.field("NUMBER OF DATA"))


def read(file: TextFile) -> list[Series]:
    """Return the three components."""
    row = next(row for row, line in enumerate(file.lines) if _NAMES.match(line))
    names = re.findall(r"\w-\w", file.lines[row])
    stated = Stated(file.required("SAMPLING INTERVAL (sec)"), "cm/s2", round(file.required("NUMBER OF DATA")))
    return [
        Series(
            "AFAD (older)",
            values,
            stated._replace(component=name),
            label=name,
            units_from="its format",
            doubts=(UNCORRECTED,),
        )
        for name, values in zip(names, read_columns(file, row + 1, 3, field_width=12), strict=True)
    ]
