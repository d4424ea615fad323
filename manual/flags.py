"""The commands and their flags, from the command line itself."""

from collections.abc import Iterator
from typing import Any

import typer

from experiments.commands.app import build_app
from manual.markdown import table

_OPENING = """\
# Flags

Every command, with its arguments and flags, as `--help` gives them. [Commands and results](../commands.md) has the exit
statuses and the files that they write."""


def _row(parameter: Any) -> tuple[str, str, str]:
    name = parameter.metavar or parameter.name.upper()
    if parameter.param_type_name == "option":
        name = parameter.opts[0] if parameter.is_flag else f"{parameter.opts[0]} {name}"
    default = getattr(parameter.default, "value", parameter.default)
    shown = "required" if parameter.required else "" if default is None or default is False else f"`{default}`"
    return f"`{name.replace('|', '/')}`", (parameter.help or "").replace("\\[", "["), shown


def _sections(command: Any, name: str) -> Iterator[str]:
    for word, subcommand in command.commands.items():
        yield f"## {name} {word}"
        yield subcommand.help.replace("\\[", "[")
        if hasattr(subcommand, "commands"):
            yield from _sections(subcommand, f"{name} {word}")
        elif subcommand.params:
            yield table(("Argument or flag", "Meaning", "Default"), map(_row, subcommand.params))


def flags_page() -> str:
    return "\n\n".join([_OPENING, *_sections(typer.main.get_command(build_app()), "rcopt")]) + "\n"
