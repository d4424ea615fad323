"""A frame as a file to edit, with a comment on every key, and an example of each option that it does not use."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import tomlkit
from tomlkit.items import Item, Table

from frames.codes.registry import CODES
from frames.io.building_schema import FRAME_ONLY_KEYS
from frames.io.declarations import Key, declared_keys, declared_tables
from frames.io.frame_file import code_defaults, frame_settings, read_frame, schema_of
from frames.io.layout_keys import default_groups
from frames.io.reading.unit_keys import as_written
from frames.io.toml_text import toml_item, toml_lines, toml_value
from frames.model.frame import Frame

_OPENING = (
    "A frame for rcopt. Units are in the key names, and any key also takes US units:",
    'bays_ft, dead_kip_ft, fc_ksi, cover_in, beam_bar = "#8". A line that starts with # is an option.',
    '"By floor" is one number, or a list with one a floor. "By beam" and "by column" also take a row a story.',
)
_BUILDING_OPENING = (
    "A building for rcopt. Units are in the key names, and any key also takes US units:",
    'bays_x_ft, dead_psf, fc_ksi, cover_in, beam_bar = "#8". A line that starts with # is an option.',
    '"By floor", "by beam" and "by column" are one number, or a list with one a floor.',
)
_COMMENT_COLUMN = 32
_MAX_LIST_WIDTH = 72
_MAX_ITEMS_PER_LINE = 6


def starter_frame(code: str) -> Frame:
    """Return the frame that `rcopt init` starts from under a code, with its usual detailing and with self-weight."""
    edition = CODES[code]
    frame = replace(read_frame(edition.starter), code=code, detailing=edition.detailings[0], self_weight=True)
    defaults, sizes = code_defaults(frame), edition.sizes(frame.units, len(frame.stories_m))
    return replace(frame, joints=defaults.joints, damping=defaults.damping, sizes=sizes)


def annotated_toml(frame: Frame) -> str:
    """Return the text of a commented file of the frame, in the frame's units."""
    schema, settings = schema_of(frame), editable_settings(frame)
    document = tomlkit.document()
    for line in _BUILDING_OPENING if frame.topology.is_building else _OPENING:
        document.add(tomlkit.comment(line))
    top_level = {key.name: key for key in declared_keys(schema)}
    document.add("name", toml_item(frame.name))
    document.add("units", _commented("units", frame.units, _comment(top_level["units"])))
    sections, left_out = [document.as_string()], FRAME_ONLY_KEYS if frame.topology.is_building else {}
    for name, all_keys in declared_tables(schema).items():
        keys = [key for key in all_keys if key.applies_to(frame.code) and f"{name}.{key.name}" not in left_out]
        given = settings.get(name, {})
        table = _given_keys(all_keys, given, frame.units)
        # The options of a plane frame's slab could contradict the keys that it has.
        if name != "slab" or not given or frame.topology.is_building:
            _add_options(table, [key for key in keys if key.name not in given], frame.units)
        for key in keys:
            for line in key.note.splitlines():
                table.add(tomlkit.comment(line))
        text = tomlkit.dumps({name: table})
        sections.append(text if given else f"# {text}")  # an unused table has its heading commented out too
    return "\n".join(sections)


def editable_settings(frame: Frame) -> dict[str, Any]:
    """Return the frame's settings in their shortest form, which stays valid when stories or bays are added."""
    settings, stories = frame_settings(frame), len(frame.stories_m)
    for table, keys in declared_tables(schema_of(frame)).items():
        for key in keys:
            values = settings.get(table, {}).get(key.name)
            if key.given_by and values and not isinstance(values[0], list) and values.count(values[0]) == stories:
                settings[table][key.name] = values[0]
    grids, max_span_ratio = (frame.column_grid, frame.beam_grid), CODES[frame.code].max_span_ratio
    for stories_per_group in () if frame.topology.is_building else range(1, stories + 1):
        if default_groups(stories, frame.bays_m, stories_per_group, max_span_ratio) == grids:
            settings["groups"] = {"stories_per_group": stories_per_group}
            break
    defaults, hazard = code_defaults(frame), settings["hazard"]
    for name, default in {"R": defaults.response_factor, "importance": defaults.importance}.items():
        if not frame.basic and hazard.get(name) == default:
            del hazard[name]  # so that it follows an edit of the detailing or the risk category
    checks = settings["checks"]
    settings["checks"] = {name: checks[name] for name in ["code", *checks] if name in checks}  # the code leads
    return settings


def _given_keys(keys: Sequence[Key], given: dict[str, Any], units: str) -> Table:
    comments = {key.name: _comment(key) for key in keys}
    table = tomlkit.table()
    for name, si_value in given.items():
        spelling, value = as_written(name, si_value, units)
        if isinstance(value, list) and len(toml_value(value)) > _MAX_LIST_WIDTH:
            table.add(tomlkit.comment(comments[name]))
            table.add(spelling, _wrapped_list(value))
        else:
            table.add(spelling, _commented(spelling, value, comments[name]))
    return table


def _add_options(table: Table, keys: Sequence[Key], units: str) -> None:
    """Add a commented-out line for each of the keys that has an example."""
    for key in keys:
        if key.example is None:
            continue
        spelling, value = key.example_us if key.example_us and units == "US" else (key.name, key.example)
        comment = _comment(key)
        if key.default_text and not key.field.is_required():
            comment += f". Default: {_plain_text(key.default_text)}"
        elif isinstance(key.field.default, str | float) and key.field.default != key.example:
            comment += f". Default: {toml_value(key.field.default)}"
        table.add(tomlkit.comment(f"{f'{spelling} = {toml_value(value)}':<{_COMMENT_COLUMN - 2}} # {comment}"))


def _comment(key: Key) -> str:
    """Return the key's description, with its choices unless the description quotes some itself."""
    comment = key.full_description
    if key.allowed.startswith('`"') and "," in key.allowed and '"' not in comment:
        comment += f": {key.allowed}"
    return _plain_text(comment)


def _plain_text(markdown: str) -> str:
    return re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", markdown).replace("`", "")


def _commented(spelling: str, value: Any, comment: str) -> Item:
    item = toml_item(value)
    item.comment(comment)
    item.trivia.comment_ws = " " * max(1, _COMMENT_COLUMN + 1 - len(f"{spelling} = {item.as_string()}"))
    return item


def _wrapped_list(values: list[Any]) -> Item:
    widest = max(len(toml_value(value)) for value in values)
    return toml_lines(values, per_line=max(1, min(_MAX_ITEMS_PER_LINE, 80 // widest)))
