"""OpenSees commands as lines of Python or Tcl. Users' text is only ever written as a quoted literal."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from opensees_models.hinge_sections import Command


class Label(NamedTuple):
    """What a script's comments say of a member."""

    group: str
    section: str


class Language(NamedTuple):
    """How to write a script in one language."""

    literal: Callable[[object], str]
    """Writes a number or a text as a literal."""
    lines: Callable[[list[Command], Mapping[int, Label]], Iterator[str]]
    """Writes commands as lines, with comments from the labels of the members' tags."""


def _split_by_member(commands: list[Command]) -> Iterator[tuple[int | None, list[Command]]]:
    """Yield the commands that define each beam integration, with its tag, and then any others, with None."""
    start = 0
    for end, command in enumerate(commands, 1):
        if command[0] == "beamIntegration":
            yield command[2], commands[start:end]
            start = end
    yield None, commands[start:]


def _python_literal(value: object) -> str:
    text = repr(value)
    return f'"{text[1:-1]}"' if isinstance(value, str) and not {"'", '"'} & set(value) else text


def _python_lines(commands: list[Command], labels: Mapping[int, Label]) -> Iterator[str]:
    for tag, part in _split_by_member(commands):
        if tag:
            yield f"# {_python_literal(labels[tag].group)}: {labels[tag].section}"
        for name, *words in part:
            call = f"ops.{name}({', '.join(map(_python_literal, words))})"
            is_member = name == "element" and words[1] in labels
            yield f"{call}  # {_python_literal(labels[words[1]].group)}" if is_member else call


def _tcl_literal(value: object) -> str:
    """Write a value in ASCII, because Tcl 8 reads a script in the system's encoding."""
    if not isinstance(value, str):
        return repr(value)
    if re.fullmatch(r"[A-Za-z0-9_-]+", value):
        return value
    return '"' + re.sub(r'["\\$\[\]{}]|[^ -~]', _tcl_escape, value) + '"'


def _tcl_escape(match: re.Match[str]) -> str:
    if " " <= match[0] <= "~":
        return "\\" + match[0]
    return "".join(f"\\u{unit}" for unit in match[0].encode("utf-16-be", "surrogatepass").hex(" ", 2).split())


def _tcl_words(command: Command) -> str:
    return " ".join(map(_tcl_literal, command))


def _tcl_lines(commands: list[Command], labels: Mapping[int, Label]) -> Iterator[str]:
    """Tcl nests fibers in their section and loads in their pattern, and gives an element its integration as a list."""
    for tag, part in _split_by_member(commands):
        if tag:
            yield f"# {_tcl_literal(labels[tag].group)}: {labels[tag].section}"
        for nested, run in itertools.groupby(part, lambda command: command[0] in ("patch", "fiber", "load", "eleLoad")):
            if nested:
                yield from (f"    {_tcl_words(command)}" for command in run)
                yield "}"
            else:
                yield from (_tcl_line(command, labels) for command in run)


def _tcl_line(command: Command, labels: Mapping[int, Label]) -> str:
    match command:
        case ("pattern", *_) | ("section", "Fiber", *_):
            return f"{_tcl_words(command)} {{"
        case ("beamIntegration", rule, tag, *words):
            return f'set hinges({tag}) "{_tcl_words((rule, *words))}"'
        case ("element", "forceBeamColumn", tag, _, _, _, integration, *options):
            element = f"{_tcl_words(command[:6])} $hinges({integration}) {_tcl_words(tuple(options))}"
            return f"{element}  ;# {_tcl_literal(labels[tag].group)}"
    return _tcl_words(command)


LANGUAGES = {"py": Language(_python_literal, _python_lines), "tcl": Language(_tcl_literal, _tcl_lines)}
