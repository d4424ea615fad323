"""The `rcopt` command. Exit status: 0 passes; 1 fails, or nothing found; 2 bad input or a broken installation."""

import atexit
import gc
import inspect
import sys
import warnings
from collections.abc import Callable
from importlib import metadata
from typing import Annotated, Any

import typer

from experiments.commands.check import check
from experiments.commands.collapse import collapse
from experiments.commands.compare import compare
from experiments.commands.dataset import dataset
from experiments.commands.doctor import doctor
from experiments.commands.export import export
from experiments.commands.front import front
from experiments.commands.help_pages import Command, Group
from experiments.commands.history import history
from experiments.commands.init import init
from experiments.commands.optimize import optimize
from experiments.commands.records import records
from experiments.commands.sections import sections
from experiments.commands.shear import shear
from experiments.commands.train import train
from experiments.commands.tune import tune
from experiments.commands.wall import wall
from experiments.exit_status import run_with_exit_status
from experiments.terminal import messages
from frames.io.reading.text import CodePageWarning

# The libraries make a great many objects that live to the end, so sweeping them often, or at exit, is wasted.
GC_THRESHOLD = 50_000

app = typer.Typer(cls=Group, no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"rcopt {metadata.version('rcopt')}")
        raise typer.Exit


@app.callback()
def rcopt(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Find the cheapest reinforced-concrete frame that passes a design code and an OpenSees pushover."""


_PANELS: dict[str, list[Callable[..., None]]] = {
    "Design a frame": [init, optimize, check, front, sections, export],
    "Confirm it with earthquake records": [records, history, collapse],
    "Study the methods": [compare, tune, dataset, train],
    "More": [wall, doctor],
}
for panel, commands in _PANELS.items():
    for command in commands:
        app.command(cls=Command, rich_help_panel=panel)(command)
app.add_typer(shear, name="shear", rich_help_panel="More")


def _run() -> None:
    """Runs the command, and shows each guessed code page once, as a plain message."""
    shown, show_others = set(), warnings.showwarning

    def show(message: Warning | str, *details: Any, **more: Any) -> None:
        if not isinstance(message, CodePageWarning):
            show_others(message, *details, **more)
        elif str(message) not in shown:
            shown.add(str(message))
            messages.print(f"Warning: {message}", style="yellow")

    with warnings.catch_warnings(action="always", category=CodePageWarning):
        warnings.showwarning = show
        app(prog_name="rcopt")


def _takes_jobs(arguments: list[str]) -> bool:
    """Return whether the command that the arguments name has the option --jobs."""
    named = (command for commands in _PANELS.values() for command in commands if command.__name__ in arguments[:1])
    return any("jobs" in inspect.signature(command).parameters for command in named)


def main() -> None:
    gc.set_threshold(GC_THRESHOLD)
    atexit.register(gc.freeze)
    run_with_exit_status(_run, _takes_jobs(sys.argv[1:]))
