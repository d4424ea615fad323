"""The layout of `--help`: options are grouped under headings, and a flag is shown without its type."""

from typing import Any

from typer.core import TyperCommand, TyperGroup

_PANELS = {
    "Ground motions": "--records --dt --units --pushover-only",
    "Results and running": "--out --json --force --resume --jobs --scheduler",
    "For researchers": """--algorithm --parameters --evaluator --evaluations --budget --surrogate --start-from --prove
    --constraint --model --solver --seed""",
}
_PANEL_OF = {flag: panel for panel, flags in _PANELS.items() for flag in flags.split()}


def _with_bare_flags(parameters: list[Any]) -> list[Any]:
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""  # typer would print <bool>
    return parameters


class Command(TyperCommand):
    """A command whose own options and required ones come first in the help, and the others under their headings."""

    def get_params(self, ctx: Any) -> list[Any]:
        parameters, order = _with_bare_flags(super().get_params(ctx)), [None, *_PANELS]
        for parameter in parameters:
            parameter.rich_help_panel = None if parameter.required else _PANEL_OF.get(parameter.opts[0])
        return sorted(parameters, key=lambda parameter: order.index(parameter.rich_help_panel))


class Group(TyperGroup):
    """A group of commands."""

    def get_params(self, ctx: Any) -> list[Any]:
        return _with_bare_flags(super().get_params(ctx))
