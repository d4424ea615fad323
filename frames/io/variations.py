"""Variations of a frame file: the same file with other values for some of its keys."""

import copy
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from frames.io.frame_file import frame_from_settings, keys_under, locate_frame
from frames.io.reading.settings import read_toml
from frames.io.reading.text import fold
from frames.io.reading.unit_keys import alternate_keys
from frames.io.template import editable_settings
from frames.io.toml_text import toml_value
from frames.model.frame import Frame
from sections.errors import InputError

_STRING_OR_PUNCTUATION = re.compile(r"""("[^"]*"|'[^']*'|[\[\]{},])""")


def parse_variation(text: str) -> tuple[str, list[Any]]:
    """Return the key and the values of "KEY=A,B,C". A value is TOML, such as 30 or [5, 6], or else a bare word."""
    key, equals, listed = text.partition("=")
    items, depth = [""], 0
    for piece in _STRING_OR_PUNCTUATION.split(listed):
        depth += (piece in ("[", "{")) - (piece in ("]", "}"))
        if piece == "," and not depth:
            items.append("")
        else:
            items[-1] += piece
    if not (key.strip() and equals and all(map(str.strip, items))) or depth:
        raise InputError(f"--vary is {text!r}. Give a key and its values, as in materials.fc_MPa=25,30,35.")
    return key.strip(), list(map(_parse_value, items))


def _parse_value(text: str) -> Any:
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text.strip()  # the frame file's reader takes a number as text too, or says what is wrong with it


def value_text(value: Any) -> str:
    """Return a value as it is typed after --vary."""
    return value if isinstance(value, str) else toml_value(value)


class FrameVariations:
    """Makes variations of a frame. Keys are dotted, and may be in any unit that a frame file takes."""

    def __init__(self, source: Frame | str | Path) -> None:
        if isinstance(source, Frame):
            self._path, self._settings = Path(source.name), editable_settings(source)
        else:
            self._path = locate_frame(source)
            self._settings = read_toml(self._path)
        self.frame = frame_from_settings(self._settings, self._path)
        self._tables = keys_under(self.frame.code, self.frame.topology.is_building)

    def varied(self, values: Mapping[str, Any]) -> Frame:
        """Return the frame with these values. A wrong key or value raises an InputError that names it."""
        settings, places = copy.deepcopy(self._settings), set()
        if self.frame.price_follows_strength:  # keep the price tied to the original concrete's strength
            self._set(settings, "costs.concrete_fc_MPa", self.frame.priced_fc_mpa)
        for key, value in values.items():
            if (place := self._set(settings, key, value)) in places:
                raise InputError(f"{key} is varied twice. Give each key once.")
            places.add(place)
        try:
            return frame_from_settings(settings, self._path)
        except InputError as error:
            raise InputError(f"With {describe(values)}: {error}") from None

    def _set(self, settings: dict[str, Any], key: str, value: Any) -> tuple[str, ...]:
        """Set a key, replacing any other spelling of it, and return its path in a normalized spelling."""
        *path, name = key.split(".")
        if not path and (tables := [table for table in self._tables if self._spellings(table, name)[1:]]):
            raise InputError(f"{key} needs its table. Did you mean {tables[0]}.{key}?")
        table = settings
        for step in path:
            table = table.setdefault(next((typed for typed in table if fold(typed) == fold(step)), step), {})
            if not isinstance(table, dict):
                raise InputError(f"{key} cannot be varied, since {step} is not a table in the frame file.")
        spellings = self._spellings(".".join(path), name)
        for typed in [typed for typed in table if fold(typed) in spellings]:
            del table[typed]
        table[name] = value
        return (*map(fold, path), spellings[0])

    def _spellings(self, table: str, name: str) -> list[str]:
        """Return a key's folded spellings in every unit, followed by the typed one. An unknown key has only that."""
        for known in {fold(each): keys for each, keys in self._tables.items()}.get(fold(table), []):
            if fold(name) in (spellings := [fold(each) for each in (known, *alternate_keys(known))]):
                return [*spellings, fold(name)]
        return [fold(name)]


def describe(values: Mapping[str, Any]) -> str:
    """Return keys and their values in a line of text."""
    return ", ".join(f"{key} = {value_text(value)}" for key, value in values.items())
