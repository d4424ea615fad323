"""The manual's tables of the keys of the input files, which follow from the keys' declarations."""

import json
from collections.abc import Iterator

from frames.codes.registry import CODES, DEFAULT_CODE
from frames.io.building_schema import FRAME_ONLY_KEYS, building_schema
from frames.io.declarations import Key, declared_keys
from frames.io.design_file import BeamKeys, BuildingColumnKeys, ColumnKeys
from frames.io.dialect import dialect
from frames.io.key_types import FORMAT
from frames.io.reading.settings import Settings
from frames.io.wall_file import WallFile
from manual.markdown import table

_HEADERS = "Key", "Meaning", "Allowed", "Default"
_OPENING = """\
# Keys

Every key of the input files. [Describe a frame](../frame-file.md) shows whole files, and
[What input files may hold](../inputs.md#units) how to give each key in other units.

Stories and floors run from the base up, and bays from left to right. "By floor" is one number, or a list with one a
floor. "By beam" and "by column" also take a row a story, in which the place of a member that is left out holds `"-"`
or 0. A code may allow less than the range here: see [ACI 318-19](../aci318-19.md#keys) and
[Eurocodes](../eurocodes.md#keys)."""


def _default(key: Key) -> str:
    if key.default_text:
        return key.default_text
    if key.field.is_required():
        return "required"
    return "none" if key.field.default is None else f"`{json.dumps(key.field.default)}`"


def _rows(schema: type[Settings], code: str = "", prefix: str = "") -> Iterator[tuple[str, ...]]:
    """Yield a row for each key of a file or a table, and of the tables in it, that applies under the code."""
    for key in declared_keys(schema):
        if not key.applies_to(code):
            continue
        if key.table:
            yield from _rows(key.table, code, f"{prefix}{key.name}.")
        else:
            allowed = f"`{FORMAT}`" if key.name == "format" else key.allowed
            yield f"`{prefix}{key.name}`", key.full_description, allowed, _default(key)


def _frame_sections() -> Iterator[str]:
    """Yield a heading and a table for the keys that all codes share, and for each other set of codes with some."""
    codes_by_row: dict[tuple[str, ...], list[str]] = {}
    for code in CODES:
        for row in _rows(dialect(code).schema, code):
            codes_by_row.setdefault(row, []).append(f"`{code}`")
    for codes in dict.fromkeys(map(tuple, codes_by_row.values())):
        yield "### Under every code" if len(codes) == len(CODES) else f"### Under {' and '.join(codes)}"
        yield table(_HEADERS, (row for row, row_codes in codes_by_row.items() if tuple(row_codes) == codes))


def _building_section() -> Iterator[str]:
    replaced = "geometry", "loads", "slab", "groups", "frames"
    rows = _rows(building_schema(dialect(DEFAULT_CODE).schema), DEFAULT_CODE)
    yield "## Building file"
    left_out = ", ".join(f"`{name}`" for name in FRAME_ONLY_KEYS)
    yield f"These tables replace those of a frame file. The others are the same, but without {left_out}."
    yield table(_HEADERS, (row for row in rows if row[0].strip("`").split(".")[0] in replaced))


def keys_page() -> str:
    """Return the text of docs/reference/keys.md."""
    parts = [_OPENING, "## Frame file", *_frame_sections(), *_building_section(), "## Design file"]
    for kind, schema in (
        ("`[columns]`", ColumnKeys),
        ("a building's `[columns]`", BuildingColumnKeys),
        ("`[beams]`", BeamKeys),
    ):
        parts += [f"### A group in {kind}", table(_HEADERS, _rows(schema))]
    return "\n\n".join([*parts, "## Wall file", table(_HEADERS, _rows(WallFile))]) + "\n"
