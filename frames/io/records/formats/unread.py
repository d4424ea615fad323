"""Unsupported formats, which are recognized only so that the error can name them."""

import re
from pathlib import Path

from frames.io.records.series import NotARecord, TextFile

_CONVERT = "Save each horizontal component as two columns, time and acceleration, with the unit in a header line."
_BY_CONTENT = {
    "COSMOS": r"\A.*\(Format v\d",
    "GeoNet": r"\A.*accelerogram.*(GNS Science|Geological and Nuclear)",
    "USGS SMC": r"\A\d (UNKNOWN|(UN)?CORRECTED ACCELEROGRAM|VELOCITY|DISPLACEMENT|RESPONSE SPECTRA|FOURIER.*)\s*$",
    "UNAM ASA": r"ARCHIVO ESTANDAR DE ACELERACION",
    "RENADIC": r"UNIVERSIDAD DE CHILE - RENADIC",
    "ObsPy ASCII": r"\ATIMESERIES \S+, \d+ samples",
}
_BY_SUFFIX = {
    "COSMOS": (".v0c", ".v1c", ".v2c", ".v3c"),
    "GeoNet": (".v1a", ".v2a"),
    "USGS SMC": (".smc",),
    "miniSEED": (".mseed", ".miniseed", ".seed"),
    "SAC": (".sac",),
    "HDF5": (".h5", ".asdf"),
    "MATLAB": (".mat",),
}
_ARCHIVES = (".zip", ".tar", ".gz", ".tgz", ".rar", ".7z")


def _refusal(path: Path, name: str) -> NotARecord:
    return NotARecord(path, f"in the {name} format, which rcopt does not read", _CONVERT)


def refuse_by_content(file: TextFile) -> None:
    """Raise NotARecord if the text is in one of these formats."""
    for name, mark in _BY_CONTENT.items():
        if re.search(mark, file.head, re.IGNORECASE | re.MULTILINE):
            raise _refusal(file.path, name)
    if re.match(r"(?i)response and fourier amplitude spectra", file.head):
        raise NotARecord(file.path, "a CSMIP V3 file of spectra", "Give the record's .V2 file.")


def refuse_other_volumes(file: TextFile) -> None:
    """Raise NotARecord for a file that no reader recognized, but that starts as CSMIP and BHRC volumes do."""
    if re.match(r"(?i).*VOL2DS", file.head):
        raise NotARecord(file.path, "in the BHRC V2 format, which rcopt does not read", "Give the record's .V1 file.")
    if re.match(r"(?i).*corrected accelerogram", file.head) and re.search(r"(?m)^[-\d ]{70,}$", file.head):
        what = "a CSMIP or USC volume that is truncated, or in a layout that rcopt does not read"
        raise NotARecord(file.path, what, "Give the record's whole .V2 file.")


def refuse_by_suffix(path: Path) -> None:
    """Raise NotARecord if the file is named as an archive, or as one of these formats."""
    if path.suffix.lower() in _ARCHIVES:
        raise NotARecord(path, "an archive", "Unpack it, and give the folder.")
    for name, suffixes in _BY_SUFFIX.items():
        if path.suffix.lower() in suffixes:
            raise _refusal(path, name)
