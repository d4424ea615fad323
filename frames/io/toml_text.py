"""Values as they are typed in a TOML file."""

import json
import re
from collections.abc import Mapping
from typing import Any

from frames.io.reading.unit_keys import as_written


def toml_value(value: Any) -> str:
    """JSON spells plain values as TOML does, but leaves the delete character bare."""
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{key} = {toml_value(item)}' for key, item in value.items())} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f").removesuffix(".0")


def toml_key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else toml_value(name)


def in_units(table: Mapping[str, Any], units: str) -> dict[str, Any]:
    """Give a table of SI keys, and the tables in it, as a user of these units would write them."""
    return dict(
        (key, in_units(value, units)) if isinstance(value, Mapping) else as_written(key, value, units)
        for key, value in table.items()
    )
