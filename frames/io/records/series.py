"""The input and the output of the reader of each format: a `TextFile`, and a `Series` for each component."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from frames.io.reading.text import plain_digits
from frames.io.records.header import NUMBER, Stated, header_number
from sections.errors import InputError

HEAD_CHARACTERS = 20_000
HAS_CORRECTED_VERSION = "uncorrected, beside its corrected version"
UNCORRECTED = "Uncorrected, and used with no filter or baseline correction"


class NotARecord(InputError):
    """Raised for an undamaged file that is not a ground motion. In a folder, such a file is just left out."""

    def __init__(self, path: Path, what: str, cure: str) -> None:
        super().__init__(f"{path}: this is {what}. {cure}")
        self.reason, self.cure = what, cure


def other_motion(path: Path, motion: str) -> NotARecord:
    """Return the error that refuses a file of velocities or displacements."""
    return NotARecord(path, f"a {motion} file", "Give the record's accelerations, such as its .AT2 or ACC file.")


@dataclass(frozen=True)
class TextFile:
    """The text of a record file, with ways to look up the fields of its header."""

    path: Path
    text: str

    @cached_property
    def head(self) -> str:
        """The start of the text, long enough to recognize the format by."""
        return plain_digits(self.text[:HEAD_CHARACTERS]).lstrip()

    @cached_property
    def lines(self) -> list[str]:
        """The lines, without the delimiters that a spreadsheet adds at their ends."""
        return [line.rstrip(" \t,;") for line in plain_digits(self.text).split("\n")]

    def field(self, name: str) -> str:
        """Return the rest of the header line that starts with this name, or "" if there is none."""
        spaced = r"[ \t]*".join(map(re.escape, name.replace(" ", "")))
        line = re.search(rf'(?im)^[ \t#"]*{spaced}(?!\w)[ \t:]*(.*)', self.head)
        return line[1].strip(' \t,;"') if line else ""

    def number(self, name: str) -> float | None:
        """Return the number with which a header field starts, or None."""
        number = re.match(NUMBER, self.field(name), re.IGNORECASE)
        return header_number(number[0]) if number else None

    def required(self, name: str) -> float:
        """Return the positive number of a header field, or raise an InputError if there is none."""
        number = self.number(name)
        if number is None or not 0 < number < 1e12:
            raise InputError(f"{self.path}: its header has no positive number for {name!r}. Get the file again.")
        return number

    def blocks(self) -> list[range]:
        """Return the rows of each channel, in formats that close one with a line of /&. The last may be unclosed."""
        closings = [row for row, line in enumerate(self.lines) if line.lstrip().startswith("/&")]
        starts = [0, *(row + 1 for row in closings)]
        stops = [*closings, len(self.lines)]
        return [range(start, stop) for start, stop in zip(starts, stops, strict=True)]


@dataclass(frozen=True, eq=False)
class Series:
    """One component as its file gives it, before any check."""

    format: str
    values: np.ndarray
    stated: Stated
    label: str = ""
    """Distinguishes it from the other components in its file."""
    pair: str | None = None
    """The name of the recording: the earthquake and the station."""
    step_from: str = "its header"
    units_from: str = "its header"
    second_best: str = ""
    """A flaw, such as being uncorrected, for which it is left out if a version without the flaw is there too."""
    doubts: tuple[str, ...] = ()
    """Warnings for the user."""
    doubt_if_assumed: str = ""
    """A warning that applies only if nothing states the units."""
