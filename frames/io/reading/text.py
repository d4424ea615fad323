"""Bytes to text, and text to numbers, as people save and type them."""

import re
import unicodedata
import warnings
from pathlib import Path

import charset_normalizer

from sections.errors import InputError

MEGABYTE = 1_000_000

# cp1252 leaves five bytes undefined, and cp1256 none, so that every file can be decoded.
_ENCODINGS = ["utf_8", "utf_16", "utf_32", "cp1252", "cp1256"]
_NUMBER_SIGNS = {"\u066b": ".", "\u066c": ",", "\u2212": "-", "\u2013": "-", "\uff0e": ".", "\uff0d": "-"}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


class CodePageWarning(UserWarning):
    """A file is not in Unicode, so the names in it may be garbled. Its numbers and keys are read correctly."""


def read_bytes(path: Path, limit_bytes: int = MEGABYTE) -> bytes:
    """Return the content of a file, or raise an InputError if it is missing, unreadable or over the limit."""
    try:
        with path.open("rb") as file:
            content = file.read(limit_bytes + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give a readable file.") from None
    if len(content) > limit_bytes:
        raise InputError(f"{path}: the file is larger than the limit of {limit_bytes / MEGABYTE:g} MB.")
    return content


def read_text(path: Path, limit_bytes: int = MEGABYTE, warn: bool = True) -> str:
    """Return a file's text, with plain newlines. If `warn`, a file that is not in Unicode gives a CodePageWarning."""
    # By default the library scores samples of the text, and can then mistake valid UTF-8 with short foreign names for a
    # code page. With empty samples it follows a byte-order mark, or else takes the first encoding that fits the bytes.
    decoded = charset_normalizer.from_bytes(
        read_bytes(path, limit_bytes), steps=1, chunk_size=0, cp_isolation=_ENCODINGS, preemptive_behaviour=False
    ).best()
    if decoded is None or "\0" in str(decoded):
        raise InputError(f"{path}: this is not a text file, or it is damaged. Save it as UTF-8 text.")
    if warn and not decoded.encoding.startswith("utf"):
        notice = (
            f"{path} is not UTF-8, and was read in the Windows code page {decoded.encoding}. "
            "If its names look wrong, save the file as UTF-8."
        )
        warnings.warn(CodePageWarning(notice), stacklevel=2)
    return str(decoded).lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def plain_digits(text: str) -> str:
    """Return the text with ASCII digits, signs and spaces in place of other scripts', and no invisible marks."""
    return text if text.isascii() else "".join(map(_plain_character, text))


def _plain_character(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    return {"Zs": " ", "Cf": ""}.get(category, _NUMBER_SIGNS.get(character, character))


def parse_number(text: str) -> float | None:
    """Return the number that a text with a decimal point spells, or None. Words such as "nan" are not numbers."""
    plain = plain_digits(text).strip()
    return float(plain) if _NUMBER.fullmatch(plain) else None


def fold(name: str) -> str:
    """Return the form in which keys, choices and column names are compared: case, spaces, - and _ do not count."""
    return re.sub(r"[\s_-]+", "", plain_digits(name)).casefold()
