"""Units of motion, as people spell them in headers and in the names of columns."""

import re
import unicodedata
from typing import NamedTuple

from frames.hazard import GRAVITY_M_S2
from frames.io.reading.text import plain_digits
from frames.units import LENGTHS_M
from sections.errors import InputError

UNITS_G = {
    "g": 1.0,
    **{f"{length}/s2": metres / GRAVITY_M_S2 for length, metres in LENGTHS_M.items()},
    "g/10": 0.1,
    "%g": 0.01,
    "mg": 0.001,
}
"""The size of each unit of acceleration, in g."""

_SPELLINGS = {
    r"centimet(?:er|re)s?|cms(?=/)|\u0441\u043c": "cm",
    r"millimet(?:er|re)s?|\u043c\u043c": "mm",
    r"met(?:er|re)s?|\u043c": "m",
    r"inch(?:es)?": "in",
    r"feet|foot": "ft",
    r"seconds?|se[cgk]s?|sn|\u0441(?:\u0435\u043a)?": "s",
    r"gals?": "cm/s2",
    r"g's": "g",
    r"g/100|% g|percent(?: of)?[ _]g|pct[ _]?g": "%g",
    r"g/1000|milli-?g": "mg",
}
_NOT_IN_A_WORD = r"(?<![^\W\d_])(?:{})(?![^\W\d_])"
_UNIT = re.compile(
    r"(?<![^\W\d_])(?<![%/])(?:"
    r"(?P<length>[cm]?m|in|ft)(?:"
    r"(?P<squared>(?: ?/ ?|_per_| per |[_p.*\u00b7 ])?s"
    r"(?:[ _]?(?:\^|\*\*)?[({]?-?2| ?[/_*] ?s|s| per s| squared))"
    r"|(?P<rate> ?/ ?s|_s|ps|_per_s| per s|[ .\u00b7]?s\^?-1))?"
    r"|(?P<gravity>g/10|%g|mg|g)"
    r")(?![^\W_]|/| ?[*x\u00d7^] ?\d)"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


class Unit(NamedTuple):
    """A unit found in a text."""

    name: str
    """Its usual spelling. For an acceleration, this is a key of `UNITS_G`."""
    motion: str
    """What it measures: "acceleration", "velocity" or "displacement"."""


def plain_words(text: str) -> str:
    """Return the text in lower case, with plain digits in place of superscripts and of other scripts' digits."""
    return plain_digits(unicodedata.normalize("NFKC", text)).lower()


def _respell(text: str) -> str:
    text = plain_words(text)
    for spelling, usual in _SPELLINGS.items():
        text = re.sub(_NOT_IN_A_WORD.format(spelling), usual, text)
    return text


def _unit(match: re.Match[str]) -> Unit:
    if match["gravity"] or match["squared"]:
        return Unit(match["gravity"] or f"{match['length']}/s2", "acceleration")
    return Unit(f"{match['length']}/s", "velocity") if match["rate"] else Unit(match["length"], "displacement")


def units_in(text: str) -> list[Unit]:
    """Return the units that the text names, except those that follow a number, and so belong to it."""
    text = _respell(text)
    return [
        _unit(match)
        for match in _UNIT.finditer(text)
        if not re.search(r"(?<![a-z\d])[\d.]*\d[ *x\u00d7]*$", text[max(0, match.start() - 20) : match.start()])
        and not (match[0] == "in" and text[match.end() :].strip(" )]."))
    ]


def column_unit(name: str) -> Unit | None:
    """Return the unit in a column's brackets, or else at the end of its name: `acc (m/s2)`, `acc_g`, `a/g`."""
    in_brackets = [unit for words in _BRACKETS.findall(name) for unit in units_in(words)]
    if in_brackets:
        return in_brackets[-1]
    bare = _respell(_BRACKETS.sub("", name)).strip()
    if re.search(r"[^\W\d_] ?/ ?g$", bare):
        return Unit("g", "acceleration")
    units = [_unit(match) for match in _UNIT.finditer(bare) if match.end() == len(bare) or match["squared"]]
    return units[-1] if units else next((unit for unit in units_in(bare) if unit.name == "g"), None)


def bracketed(name: str) -> list[str]:
    """Return the parts of a name that stand in round or square brackets."""
    return [words.strip() for words in _BRACKETS.findall(name) if words.strip()]


def known_units(text: str, place: object) -> str:
    """Return the key of `UNITS_G` that the text spells, or raise an InputError that names `place`."""
    match = _UNIT.fullmatch(_respell(text).strip(" ()[]"))
    if match is None or _unit(match).name not in UNITS_G:
        raise InputError(f"{place}: {text!r} is not a unit of acceleration. Use one of: {', '.join(UNITS_G)}.")
    return _unit(match).name
