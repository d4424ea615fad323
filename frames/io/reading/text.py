"""Bytes to text, and text to numbers, as people save and type them."""

import codecs
import re
import unicodedata
import warnings
from pathlib import Path

from frames.io.reading.code_pages import Guess, guess_code_page, is_utf_8_by_chance
from sections.errors import InputError

MEGABYTE = 1_000_000

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NUMBER_SIGNS = {"\u066b": ".", "\u066c": ",", "\u2212": "-", "\u2013": "-", "\uff0e": ".", "\uff0d": "-"}
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")


class CodePageWarning(UserWarning):
    """A file is not in Unicode, so the names in it may be garbled. Its numbers and keys cannot be."""


def read_bytes(path: Path, limit_bytes: int = MEGABYTE) -> bytes:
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
    """A file's text in whichever encoding it was saved, with plain newlines. A guessed code page gives a warning."""
    content = read_bytes(path, limit_bytes)
    try:
        text = _decode_unicode(content)
    except UnicodeDecodeError:
        text = "\0"
    if b"\0" in content if text is None else "\0" in text:
        raise InputError(f"{path}: this is not a text file, or it is damaged. Save it as UTF-8 text.")
    if text is None:
        guess = guess_code_page(content)
        text = content.decode(guess.code_page, "replace")
        if warn:
            warnings.warn(CodePageWarning(_guess_notice(path, guess, text)), stacklevel=2)
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode_unicode(content: bytes) -> str | None:
    """None if the bytes are in a code page."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding)
    if content.count(0) > len(content) / 4:  # UTF-16 without a mark: ASCII characters leave every other byte zero
        return content.decode("utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be")
    if content.isascii():
        return content.decode()
    text = content.decode("utf-8", "surrogateescape")
    start = text[:MEGABYTE]
    if not content.startswith(codecs.BOM_UTF8) and is_utf_8_by_chance(start):
        return None
    strays = len(_STRAY_BYTE.findall(start))
    if strays and len(re.findall("[\x80-\ud7ff]", start)) <= 2 * strays:
        return None
    # A few strays are left where UTF-8 was edited in an old program.
    return _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), text)


def _guess_notice(path: Path, guess: Guess, text: str) -> str:
    word = re.search(r"[A-Za-z]{0,20}[^\0-\x7f][^\n\"',;\t]{0,30}", text[:MEGABYTE])
    example = f", in which it reads {word[0].strip()!r}" if word else ""
    return (
        f"{path} is not UTF-8. Its code page is a guess: {guess.script} ({guess.code_page}){example}. "
        "If that is wrong, save the file as UTF-8."
    )


def plain_digits(text: str) -> str:
    """The text with ASCII digits, signs and spaces in place of other scripts', and no invisible marks."""
    return text if text.isascii() else "".join(map(_plain_character, text))


def _plain_character(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Nd":
        return str(unicodedata.decimal(character))
    return {"Zs": " ", "Cf": ""}.get(category, _NUMBER_SIGNS.get(character, character))


def parse_number(text: str) -> float | None:
    """The number that a text with a decimal point spells, or None. Words such as "nan" are not numbers."""
    plain = plain_digits(text).strip()
    return float(plain) if _NUMBER.fullmatch(plain) else None


def fold(name: str) -> str:
    """The form in which keys, choices and column names are compared: case, spaces, - and _ do not count."""
    return re.sub(r"[\s_-]+", "", plain_digits(name)).casefold()
