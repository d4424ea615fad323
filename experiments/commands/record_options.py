"""What the commands that run ground motions share."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.terminal import messages
from sections.errors import InputError

if TYPE_CHECKING:
    from experiments.reports.collapse_summary import CollapseOutcome
    from experiments.reports.history_summary import HistoryOutcome
    from experiments.run_folder import RunFolder
    from frames.model.frame import Frame
    from frames.records.record import Suite

Records = Annotated[
    Path | None,
    typer.Option(
        metavar="PATH", show_default="synthetic motions", help="A record (.AT2 or columns), a folder, or an index."
    ),
]
TimeStep = Annotated[
    float | None, typer.Option("--dt", metavar="SECONDS", help="The time step of records that state none.")
]
Units = Annotated[str | None, typer.Option(metavar="UNIT", help="Of records that state none: g, m/s2 or cm/s2.")]
Model = Annotated[str | None, typer.Option(metavar="NAME", show_default="the frame's", help="hinge, fiber or imk.")]
SyntheticSeed = Annotated[int, typer.Option("--seed", min=0, help="Of the synthetic motions.")]


def one_of(option: str, given: str, names: Iterable[str]) -> str:
    """The name that was meant, in any letter case."""
    from frames.io.reading.settings import suggestion
    from frames.io.reading.text import fold

    known = {fold(name): name for name in names}
    if fold(given) not in known:
        raise InputError(f"{option} is {given!r}. {suggestion(given, known.values())}")
    return known[fold(given)]


def with_model(frame: "Frame", model: str | None) -> "Frame":
    from frames.model.frame import MODELS

    return frame if model is None else replace(frame, model=one_of("--model", model, MODELS))


def recorded_suite(records: Path | None, step_s: float | None, units: str | None) -> "Suite | None":
    if records is None:
        if step_s is not None or units is not None:
            raise InputError("--dt and --units describe the files of --records. Add --records PATH.")
        return None
    from frames.io.records.files import read_records

    return read_records(records, step_s, units)


def open_suite(frame: "Frame", records: Path | None, step_s: float | None, units: str | None, seed: int) -> "Suite":
    from frames.records.synthetic import synthetic_suite

    return recorded_suite(records, step_s, units) or synthetic_suite(frame.hazard, seed)


def deliver(outcome: "HistoryOutcome | CollapseOutcome", as_json: bool, folder: "RunFolder | None") -> None:
    """Writes the outcome's files, and prints it."""
    from experiments.outputs import json_text, write_text

    result, table, report = outcome.FILES
    with printed_afterwards(as_json, outcome.content, outcome.show):
        if folder:
            with folder.writing() as unfinished:
                write_text(unfinished / result, json_text(outcome.content()))
                write_text(unfinished / table, outcome.csv())
                from experiments.reports.records import records_page  # matplotlib is slow to import

                write_text(unfinished / report, records_page(outcome))
    if folder:
        messages.print(f"Report: {folder.path / report}")
