"""What the reader of a format takes, and what it gives."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from frames.io.reading.text import plain_digits
from frames.io.records.header import NUMBER, Stated, header_number
from sections.errors import InputError

HEAD_CHARACTERS = 20_000
UNCORRECTED = "Uncorrected, and used with no filter or baseline correction"


class NotARecord(InputError):
    """A sound file that holds something else. Alone it is refused, and in a folder it is left out."""

    def __init__(self, path: Path, what: str, cure: str) -> None:
        super().__init__(f"{path}: this is {what}. {cure}")
        self.reason, self.cure = what, cure


def other_motion(path: Path, motion: str) -> NotARecord:
    """The refusal of a file of velocities or displacements."""
    return NotARecord(path, f"a {motion} file", "Give the record's accelerations, such as its .AT2 or ACC file.")


@dataclass(frozen=True)
class TextFile:
    path: Path
    text: str

    @cached_property
    def head(self) -> str:
        """Enough of the start to tell the format by."""
        return plain_digits(self.text[:HEAD_CHARACTERS]).lstrip()

    @cached_property
    def lines(self) -> list[str]:
        """Less the delimiters that a spreadsheet adds at their ends."""
        return [line.rstrip(" \t,;") for line in plain_digits(self.text).split("\n")]

    def field(self, name: str) -> str:
        """The rest of the header line that starts with this name, or nothing."""
        spaced = r"[ \t]*".join(map(re.escape, name.replace(" ", "")))
        line = re.search(rf'(?im)^[ \t#"]*{spaced}(?!\w)[ \t:]*(.*)', self.head)
        return line[1].strip(' \t,;"') if line else ""

    def number(self, name: str) -> float | None:
        """The number with which that field starts."""
        number = re.match(NUMBER, self.field(name), re.IGNORECASE)
        return header_number(number[0]) if number else None

    def required(self, name: str) -> float:
        """The number of a field without which the file cannot be read."""
        number = self.number(name)
        if number is None or not 0 < number < 1e12:
            raise InputError(f"{self.path}: its header has no positive number for {name!r}. Get the file again.")
        return number

    def blocks(self) -> list[range]:
        """The rows of each channel, in formats that close one with a line of /&. The last may be unclosed."""
        ends = [row for row, line in enumerate(self.lines) if line.lstrip().startswith("/&")]
        return list(map(range, [0, *(end + 1 for end in ends)], [*ends, len(self.lines)]))


@dataclass(frozen=True, eq=False)
class Series:
    """One component as its file gives it, before any check."""

    format: str
    values: np.ndarray
    stated: Stated
    label: str = ""
    """Tells it from the others of its file."""
    pair: str | None = None
    """Names the recording: the earthquake and the station."""
    step_from: str = "its header"
    units_from: str = "its header"
    second_best: str = ""
    """Why to leave it out, if the same component of its recording is also there without this flaw."""
    doubts: tuple[str, ...] = ()
    doubt_if_assumed: str = ""
    """A doubt that holds only if nobody states the units."""
