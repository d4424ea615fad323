"""The ASCII format of Japan's K-NET and KiK-net: 17 lines of header, then the digitizer's counts."""

import re

from frames.io.records.header import NUMBER, Stated, header_number
from frames.io.records.series import Series, TextFile
from frames.io.records.units import UNITS_G
from frames.io.records.values import first_values, read_values
from sections.errors import InputError

_KIK_NET_CHANNELS = {"1": "N-S", "2": "E-W", "3": "U-D", "4": "N-S", "5": "E-W", "6": "U-D"}  # borehole, then surface


def recognizes(file: TextFile) -> bool:
    """Return whether the header has this format's fields."""
    return bool(file.field("Sampling Freq(Hz)") and file.field("Scale Factor"))


def read(file: TextFile) -> list[Series]:
    """Return the file's one component, in gal, with its mean removed."""
    scale = re.match(rf"({NUMBER})\s*\(gal\)\s*/\s*([1-9]\d*)", file.field("Scale Factor"), re.IGNORECASE)
    if scale is None:
        raise InputError(f"{file.path}: its Scale Factor is not of the form 2000(gal)/8388608. Get the file again.")
    memo = next((row for row, line in enumerate(file.lines[:60]) if line.lstrip().startswith("Memo")), None)
    counts = read_values(file, first_values(file) if memo is None else memo + 1, field_width=9)
    rate_hz, direction = file.required("Sampling Freq(Hz)"), file.field("Dir.")
    stated = Stated(
        step_s=1 / rate_hz,
        units="cm/s2",
        points=max(len(counts), round(file.required("Duration Time(s)") * rate_hz)),
        peak_g=(file.number("Max. Acc. (gal)") or 0.0) * UNITS_G["cm/s2"],
        component=_KIK_NET_CHANNELS.get(direction, direction),
    )
    offset = counts.mean() if len(counts) else 0.0
    is_borehole = direction in ("1", "2", "3") or file.path.suffix.upper() in (".NS1", ".EW1")
    return [
        Series(
            "KiK-net" if direction in _KIK_NET_CHANNELS else "K-NET",
            (counts - offset) * header_number(scale[1]) / int(scale[2]),
            stated,
            pair=f"{file.field('Origin Time')} {file.field('Station Code')}",
            second_best="from a borehole, beside the record of the surface" if is_borehole else "",
            doubts=("Recorded down a borehole, not at the surface",) if is_borehole else (),
        )
    ]
