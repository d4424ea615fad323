"""Values as a person would type them in a TOML file, written by tomlkit."""

from collections.abc import Mapping, Sequence
from typing import Any

import tomlkit
from tomlkit.items import Array, Item, Trivia

from frames.io.reading.unit_keys import as_written


def toml_item(value: Any) -> Item:
    """Return a value as a TOML item on one line, with whole numbers that have no decimal point."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        items = [toml_item(item) for item in value.values()]
        for name, item in zip(value, items, strict=True):
            table.append(name, item)
        if items:  # a space inside each brace
            items[0].trivia.indent = items[-1].trivia.trail = " "
        return table
    if isinstance(value, list | tuple):
        return Array(_separated(value), Trivia())
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e16:
        return tomlkit.integer(int(value))
    return tomlkit.item(value)


def toml_lines(values: Sequence[Any], per_line: int) -> Item:
    """Return a list as a TOML array that is wrapped over indented lines."""
    parts: list[Item] = []
    for start in range(0, len(values), per_line):
        parts += [tomlkit.ws("\n    "), *_separated(values[start : start + per_line]), tomlkit.ws(",")]
    return Array([*parts, tomlkit.ws("\n")], Trivia())


def _separated(values: Sequence[Any]) -> list[Item]:
    """Return the parts of an array. Appending them one by one would take minutes for a long spectrum table."""
    parts: list[Item] = []
    for value in values:
        parts += [tomlkit.ws(","), tomlkit.ws(" "), toml_item(value)]
    return parts[2:]


def toml_value(value: Any) -> str:
    """Return the text of a value in a TOML file."""
    return toml_item(value).as_string()


def in_units(table: Mapping[str, Any], units: str) -> dict[str, Any]:
    """Return a table of SI keys, and the tables in it, as a user of these units, "SI" or "US", would write them."""
    return dict(
        (key, in_units(value, units)) if isinstance(value, Mapping) else as_written(key, value, units)
        for key, value in table.items()
    )
