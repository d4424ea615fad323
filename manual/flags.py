"""The commands and their flags, from the command line itself."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import typer

from experiments.commands.app import build_app
from manual.markdown import table

_HEADERS = "Argument or flag", "Meaning", "Default"
_MIN_SHARED = 3
_OPENING = """\
# Flags

Every command, with its arguments and flags, as `--help` gives them. [Commands](../commands.md) has the exit statuses,
and [Result files](../results.md) what they write."""


def _row(parameter: Any) -> tuple[str, str, str]:
    name = parameter.metavar or parameter.name.upper()
    if parameter.param_type_name == "option":
        name = parameter.opts[0] if parameter.is_flag else f"{parameter.opts[0]} {name}"
    default = getattr(parameter.default, "value", parameter.default)
    shown = "required" if parameter.required else "" if default is None or default is False else f"`{default}`"
    return f"`{name.replace('|', '/')}`", (parameter.help or "").replace("\\[", "["), shown


def _commands(group: Any, name: str) -> Iterator[tuple[str, Any]]:
    for word, command in group.commands.items():
        yield f"{name} {word}", command
        if hasattr(command, "commands"):
            yield from _commands(command, f"{name} {word}")


def flags_page() -> str:
    """Return the text of docs/reference/flags.md. A flag that several commands have alike is described once."""
    commands = dict(_commands(typer.main.get_command(build_app()), "rcopt"))
    rows = {name: list(map(_row, command.params)) for name, command in commands.items()}
    counts = Counter(row for listed in rows.values() for row in listed if row[0].startswith("`--"))
    shared = {row[0]: row for row, count in reversed(counts.most_common()) if count >= _MIN_SHARED}
    parts = [_OPENING, "## Shared flags", table(_HEADERS, sorted(shared.values()))]
    for name, command in commands.items():
        parts += [f"## {name}", command.help.replace("\\[", "[")]
        if listed := [row for row in rows[name] if row not in shared.values()]:
            parts.append(table(_HEADERS, listed))
        if others := [f"`{row[0].strip('`').split()[0]}`" for row in rows[name] if row in shared.values()]:
            parts.append(f"[Shared flags](#shared-flags): {', '.join(others)}.")
    return "\n\n".join(parts) + "\n"
