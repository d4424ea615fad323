"""The `rcopt` command. Exit status: 0 passes; 1 fails, or nothing found; 2 bad input or a broken installation."""

import atexit
import gc
import sys
import warnings
from collections.abc import Container, Iterator
from contextlib import contextmanager
from importlib import metadata
from typing import Annotated, Any

import typer

from experiments.commands.help_pages import Command, Group
from experiments.commands.option_groups import expand_option_groups
from experiments.commands.registry import COMMANDS, GROUPS, find_command, load_command
from experiments.exit_status import run_with_exit_status
from experiments.terminal import messages
from frames.io.reading.text import CodePageWarning

# The libraries create many objects that live until exit, so frequent garbage collection only wastes time.
GC_THRESHOLD = 50_000


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rcopt {metadata.version('rcopt')}")
        raise typer.Exit


def _rcopt(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Find the cheapest reinforced-concrete frame or building that passes its design code and its earthquakes."""


def _not_loaded() -> None:
    raise RuntimeError("This command was listed, but not loaded.")


def build_app(loaded: Container[str | None] = COMMANDS) -> typer.Typer:
    """Return the command line. Only the commands in `loaded` are imported; the others are just listed in the help."""
    app = typer.Typer(cls=Group, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
    app.callback()(_rcopt)
    parents = {"": app}
    for name, info in GROUPS.items():
        parents[name] = typer.Typer(cls=Group, no_args_is_help=True, help=info.help)
        app.add_typer(parents[name], name=name, rich_help_panel=info.panel)
    for name, info in COMMANDS.items():
        parent, _, last_word = name.rpartition(" ")
        function = expand_option_groups(load_command(name)) if name in loaded else _not_loaded
        parents[parent].command(last_word, cls=Command, help=info.help, rich_help_panel=info.panel)(function)
    return app


@contextmanager
def _code_page_warnings_as_messages() -> Iterator[None]:
    """Show each warning about a guessed text encoding once, and without Python's file name and line number."""
    shown, show_other_warning = set(), warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if not isinstance(message, CodePageWarning):
            show_other_warning(message, *details, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            messages.print(f"Warning: {message}", style="yellow")

    with warnings.catch_warnings(action="always", category=CodePageWarning):
        warnings.showwarning = show
        yield


def main() -> None:
    """Run the command in `sys.argv`, and exit with its status."""
    gc.set_threshold(GC_THRESHOLD)
    atexit.register(gc.freeze)
    name = find_command(sys.argv[1:])

    def run() -> None:
        app = build_app(loaded=[name])
        with _code_page_warnings_as_messages():
            app(prog_name="rcopt")

    run_with_exit_status(run, takes_jobs=name is not None and COMMANDS[name].takes_jobs)
