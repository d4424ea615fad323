"""The format of Taiwan's Central Weather Bureau: lines of `#Key: value`, then times and three components."""

import re

import numpy as np

from frames.io.records.header import Stated, read_header
from frames.io.records.series import Series, TextFile
from frames.io.records.values import first_values, read_columns
from sections.errors import InputError


def recognizes(file: TextFile) -> bool:
    """Return whether the header has this format's fields."""
    return bool(file.field("DataSequence") and file.field("SampleRate(Hz)"))


def read(file: TextFile) -> list[Series]:
    """Return the components that the header's DataSequence names, after checking the length and the times."""
    names = re.findall(r"[A-Za-z]+", file.field("DataSequence"))
    columns = dict(zip(names, read_columns(file, first_values(file), len(names), field_width=10), strict=True))
    step_s = 1 / file.required("SampleRate(Hz)")
    points = len(next(iter(columns.values()), ()))
    length_s = file.number("RecordLength(sec)") or 0.0
    if (points + 0.1) * step_s < max(length_s - 1, 0.98 * length_s):  # the length may be rounded to seconds
        raise InputError(
            f"{file.path}: its header gives {length_s:g} s, and the file holds {points * step_s:g} s. "
            "It is truncated. Get the file again."
        )
    times_s = columns.pop(next((name for name in names if name.lower() == "time"), ""), None)
    if times_s is not None and points and abs(np.ptp(times_s) / step_s - (points - 1)) > 0.5:
        raise InputError(
            f"{file.path}: its times do not follow its sample rate of {1 / step_s:g} Hz. "
            "Rows are missing, or the rate is wrong. Get the file again."
        )
    stated = Stated(step_s, read_header(f"units: {file.field('AmplitudeUnit') or 'gal'}").units, points)
    return [Series("CWB", values, stated._replace(component=name), label=name) for name, values in columns.items()]
