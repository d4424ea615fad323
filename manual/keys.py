"""The keys of the input files: names, ranges and defaults from the schemas, and meanings from keys.toml."""

import json
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, get_args

from pydantic.fields import FieldInfo

from frames.codes.registry import CODES, foreign_keys
from frames.io.design_file import BeamKeys, ColumnKeys
from frames.io.frame_file import dialect
from frames.io.frame_schema import FORMAT
from frames.io.reading.settings import Settings
from frames.io.wall_file import WallFile
from manual.markdown import table

_HEADERS = "Key", "Meaning", "Allowed", "Default"
_OPENING = """\
# Keys

Every key of the input files. [Frame and design files](../frame-file.md) shows whole files, and
[Real buildings](../buildings.md#units) the twins of each key in other units.

Stories and floors run from the base up, and bays from left to right. "By floor" is one number, or a list with one a
floor. "By member" also takes a row a story, in which the place of a member that is left out holds `"-"` or 0. A code
may allow less than the range here: see [ACI 318-19](../aci318-19.md#keys) and [Eurocodes](../eurocodes.md#keys)."""


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)


def _fields(schema: type[Settings], prefix: str = "") -> Iterator[tuple[str, FieldInfo]]:
    for name, field in schema.model_fields.items():
        inner = [own for own in _parts(field.annotation) if type(own) is type(Settings) and issubclass(own, Settings)]
        yield from _fields(inner[0], f"{prefix}{name}.") if inner else [(prefix + name, field)]


def _allowed(field: FieldInfo) -> str:
    validators = [own.func for own in (*field.metadata, *_parts(field.annotation)) if hasattr(own, "func")]
    notes = dict.fromkeys(own.__doc__ for own in validators if own.__name__ == "validate")
    return "; ".join(notes) or ("`true`, `false`" if bool in _parts(field.annotation) else "text")


def _row(key: str, field: FieldInfo, words: dict[str, str]) -> tuple[str, ...]:
    """In keys.toml, a bar parts the meaning from a default that only words can give."""
    meaning, _, default = words[key].partition(" | ")
    if not default:
        default = (
            "required" if field.is_required() else "none" if field.default is None else f"`{json.dumps(field.default)}`"
        )
    return f"`{key}`", meaning, f"`{FORMAT}`" if key == "format" else _allowed(field), default


def _rows(schema: type[Settings], words: dict[str, str]) -> dict[str, tuple[str, ...]]:
    return {key: _row(key, field, words) for key, field in _fields(schema)}


def _frame_sections(words: dict[str, dict[str, str]]) -> Iterator[str]:
    """Give a table for the rows that all codes share, and one for each other set of codes that share some."""
    codes_by_row: dict[tuple[str, ...], list[str]] = {}
    for code in CODES:
        foreign = tuple(f"{key}." for key in foreign_keys(code))
        for key, row in _rows(dialect(code).schema, words["frame"] | words.get(code, {})).items():
            if not f"{key}.".startswith(foreign):
                codes_by_row.setdefault(row, []).append(f"`{code}`")
    for codes in dict.fromkeys(map(tuple, codes_by_row.values())):
        yield "### Under every code" if len(codes) == len(CODES) else f"### Under {' and '.join(codes)}"
        yield table(_HEADERS, (row for row, own in codes_by_row.items() if tuple(own) == codes))


def keys_page() -> str:
    words = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
    parts = [_OPENING, "## Frame file", *_frame_sections(words), "## Design file"]
    for kind, schema in (("columns", ColumnKeys), ("beams", BeamKeys)):
        parts += [f"### A group in `[{kind}]`", table(_HEADERS, _rows(schema, words["design"]).values())]
    return "\n\n".join([*parts, "## Wall file", table(_HEADERS, _rows(WallFile, words["wall"]).values())]) + "\n"
