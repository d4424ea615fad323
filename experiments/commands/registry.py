"""The list of commands. It holds all that `rcopt --help` shows, so that no command has to be imported for that."""

import importlib
from collections.abc import Callable
from typing import NamedTuple


class CommandInfo(NamedTuple):
    """A command as the help lists it."""

    panel: str | None
    """The heading under which it is listed."""
    help: str
    takes_jobs: bool = False
    """Whether it has the option --jobs."""


_DESIGN, _RECORDS = "For engineers: design a frame or a building", "For engineers: study a design under ground motions"
_METHODS, _MORE = "For researchers: study the methods", "Walls, shear strength and the installation"

COMMANDS = {
    "init": CommandInfo(_DESIGN, "Write a commented file of a frame, a building or a wall, to edit."),
    "optimize": CommandInfo(
        _DESIGN,
        "Find the cheapest design that passes the code and the ground motions, and verify it in OpenSees.",
        takes_jobs=True,
    ),
    "check": CommandInfo(_DESIGN, "Check one design against the code, a pushover and ground motions.", takes_jobs=True),
    "front": CommandInfo(
        _DESIGN,
        "Find what more money buys: the verified designs that trade cost, carbon, loss and drift.",
        takes_jobs=True,
    ),
    "sections": CommandInfo(_DESIGN, "List the catalog of beams or columns that a search chooses from."),
    "export": CommandInfo(
        _DESIGN, "Write a design as an OpenSees script, a schedule of its sections or bars, or drawings."
    ),
    "records": CommandInfo(
        _RECORDS,
        "List the records that --records PATH would run, and what it leaves out. --out plots them and their spectra.",
    ),
    "history": CommandInfo(
        _RECORDS, "Shake a design with ground motions, and judge it by the rule of its code.", takes_jobs=True
    ),
    "collapse": CommandInfo(
        _RECORDS,
        "Find a design's collapse margin by incremental dynamic analysis, and judge it by FEMA P695.",
        takes_jobs=True,
    ),
    "compare": CommandInfo(
        _METHODS,
        "Compare algorithms on frames (by pushover only), walls or the benchmark suite, over many seeds.",
        takes_jobs=True,
    ),
    "tune": CommandInfo(
        _METHODS, "Study how an algorithm's parameters affect it, and write the best for --parameters.", takes_jobs=True
    ),
    "sweep": CommandInfo(
        _METHODS,
        "Vary keys of a frame file, and find the cheapest design, or check a given one, in each case.",
        takes_jobs=True,
    ),
    "dataset": CommandInfo(
        _METHODS,
        "Make a training set: sample designs that pass the code checks, and run a pushover on each.",
        takes_jobs=True,
    ),
    "train": CommandInfo(
        _METHODS, "Train a network that predicts a frame's drifts, and test it on designs that it has not seen."
    ),
    "wall": CommandInfo(_MORE, "Find the cheapest special shear wall with boundary elements, or check a given one."),
    "doctor": CommandInfo(_MORE, "Test the installation, and compile what the first search would."),
    "shear predict": CommandInfo(
        None,
        "Estimate one member from options, or many from a table, beside the code formulas.\n\n"
        "Example: rcopt shear predict beam --b 200 --d 250 --a-d 3.6 --ag 16 --fc 60 --rho 2",
    ),
    "shear score": CommandInfo(
        None, "Compare a model and the code formulas with tests. --out adds parity plots and sensitivity surfaces."
    ),
    "shear fit": CommandInfo(
        None,
        "Fit a model to any table of numbers, and give its cross-validated error beside two baselines'.\n\n"
        "Example: rcopt shear fit --method gep column-tests --target v --out columns.json",
    ),
}
GROUPS = {"shear": CommandInfo(_MORE, "Mean shear strength from data: published models, and your own.")}


def find_command(arguments: list[str]) -> str | None:
    """Return the name of the command that a command line asks for, if any."""
    words = [argument for argument in arguments if not argument.startswith("-")]
    return next((name for name in COMMANDS if name.split() == words[: len(name.split())]), None)


def load_command(name: str) -> Callable[..., None]:
    """Import a command. The function of `rcopt shear fit`, for example, is `shear_fit` in shear_fit.py."""
    identifier = name.replace(" ", "_")
    return getattr(importlib.import_module(f"{__package__}.{identifier}"), identifier)
