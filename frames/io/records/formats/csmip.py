"""Volumes 1 and 2 of California's CSMIP: a block for each channel, with a header and its accelerations."""

import re

import numpy as np

from frames.io.records.formats import csmip_pairs
from frames.io.records.header import NUMBER, Stated, header_number, read_header
from frames.io.records.series import HAS_CORRECTED_VERSION, UNCORRECTED, NotARecord, Series, TextFile
from frames.io.records.values import read_values
from sections.errors import InputError

_OPENING = re.compile(
    rf"(?im)^\s*(?P<points>\d+) +(?:points of acc\w* data equally spaced at +(?P<step>{NUMBER}) *sec"
    r"|accelerogram points at +(?P<rate>[1-9][\d.]*) *pts/sec)(?P<rest>.*)"
)
_OTHER_MOTION = re.compile(r"(?i)points of (veloc|displ)\w* data")
_CHANNEL = re.compile(r"(?i)\bchan\w* *(\d+) *: *(\w+)|\bcomp +()(\w+)")
_LOCATION = re.compile(r"(?i)\blocation *:(.*)")
_ON_THE_GROUND = re.compile(r"(?i)\b(ground|base|basement|foundation|free.?field|(1st|first) (floor|level))\b")
_ON_A_STRUCTURE = re.compile(r"(?i)\b(roof|penthouse|deck|crest|tower|\d+(nd|rd|th) (floor|level))\b")
_CHANNELS_OF_A_STATION = 3


def recognizes(file: TextFile) -> bool:
    """Return whether the file starts with a CSMIP channel."""
    return _is_channel(file.head)


def _is_channel(text: str) -> bool:
    return bool(_OPENING.search(text) or csmip_pairs.UNITS.search(text))


def read(file: TextFile) -> list[Series]:
    """Return a component for each channel that was recorded on the ground."""
    texts = {rows: "\n".join(file.lines[rows.start : rows.stop]) for rows in file.blocks()}
    unclosed = list(texts.values())[-1]
    if _OTHER_MOTION.search(unclosed) or (re.search(r"(?i)corrected", unclosed) and not _is_channel(unclosed)):
        raise InputError(f"{file.path}: its last channel has no closing line, so it is truncated. Get the file again.")
    blocks = [rows for rows, text in texts.items() if _is_channel(text)]
    on_the_ground = [rows for rows in blocks if _is_ground_motion(texts[rows], len(blocks))]
    if not on_the_ground:
        raise NotARecord(
            file.path,
            "the record of a structure, with no channel whose location is given as the ground",
            "Give a free-field record, or copy up to three ground channels, each down to its /& line, to a new file.",
        )
    doubts = ("From the ground channels of a structure, whose other channels are not read",)
    return [
        _read_channel(file, rows, blocks.index(rows) + 1, doubts if on_the_ground != blocks else ())
        for rows in on_the_ground
    ]


def _is_ground_motion(block: str, channels: int) -> bool:
    """Return whether a channel is on the ground. With more channels than a free-field station has, it must say so."""
    location = found[1] if (found := _LOCATION.search(block)) else ""
    if _ON_A_STRUCTURE.search(location):
        return False
    return channels <= _CHANNELS_OF_A_STATION or bool(_ON_THE_GROUND.search(location))


def _read_channel(file: TextFile, rows: range, number: int, doubts: tuple[str, ...]) -> Series:
    start = next((row for row in rows if _OPENING.match(file.lines[row])), None)
    header = "\n".join(file.lines[rows.start : rows.stop if start is None else start]).strip()
    is_raw = start is None or header.lower().startswith("uncorrected")
    if start is None:
        values, stated = csmip_pairs.read_pairs(file, rows)
    else:
        values, stated = _read_even_steps(file, range(start, rows.stop), header, is_raw)
    channel = _CHANNEL.search(header)
    component = (channel[2] or channel[4]) if channel else ""
    return Series(
        f"CSMIP V{1 if is_raw else 2}",
        values,
        stated._replace(component="Up" if component == "500" else component),  # 500 is CSMIP's azimuth for up
        label=(channel and channel[1]) or str(number),
        pair=file.path.stem,
        step_from="its times" if start is None else "its header",
        second_best=HAS_CORRECTED_VERSION if is_raw else "",
        doubts=(*doubts, UNCORRECTED) if is_raw else doubts,
    )


def _read_even_steps(file: TextFile, rows: range, header: str, is_raw: bool) -> tuple[np.ndarray, Stated]:
    """Read the accelerations under the first of these rows, which gives their count and time step."""
    opening = _OPENING.match(file.lines[rows.start])
    assert opening is not None
    end = next((row for row in rows[1:] if _OTHER_MOTION.search(file.lines[row])), rows.stop)
    described = read_header(header)
    stated = described._replace(
        step_s=header_number(opening["step"]) if opening["step"] else 1 / header_number(opening["rate"]),
        units=read_header(opening["rest"]).units or (described.units if is_raw else None),
        points=int(opening["points"]),
        motion="acceleration",
    )
    fortran_format = re.search(r"(?i)\(\d+[fe](\d+)\.", opening["rest"])
    usual_width = 9 if is_raw else 10
    field_width = int(fortran_format[1]) if fortran_format else usual_width
    return read_values(file, rows.start + 1, end, field_width), stated
