"""`rcopt train`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.options import Force, Json, Seed
from experiments.interrupts import stop_on_interrupt
from experiments.outputs import write_text
from experiments.reports import training as summary
from experiments.reports.training import training_page
from experiments.terminal import messages, progress
from frames.io.storage.locks import hold_files
from sections.errors import InputError
from surrogate.one_shot.drift_network import save_model
from surrogate.sets.training_table import TrainingSet


class NetworkInputs(StrEnum):
    """What the network is told about a design."""

    physical = "physical"
    sections = "sections"


def train(
    file: Annotated[Path, typer.Argument(metavar="FILE.h5", help="A training set, made by rcopt dataset.")],
    out: Annotated[Path, typer.Option(metavar="MODEL", help="The model's file. Its report is written beside it.")],
    neurons: Annotated[
        int | None, typer.Option(min=1, max=200, show_default="13", help="The size of the hidden layer.")
    ] = None,
    sweep: Annotated[bool, typer.Option("--sweep", help="Choose among 1 to 20 neurons, on validation data.")] = False,
    inputs: Annotated[
        NetworkInputs,
        typer.Option(case_sensitive=False, help="physical (stiffnesses and strengths) or sections (catalog rows)."),
    ] = NetworkInputs.physical,
    seed: Seed = 0,
    as_json: Json = False,
    force: Force = False,
) -> None:
    """Train a network on a training set, write it and its report, and print its errors."""
    with stop_on_interrupt("Repeat the command to train again."):
        if sweep and neurons is not None:
            raise InputError("--sweep chooses the number of neurons and --neurons sets it. Give one or the other.")
        if out.resolve() == file.resolve():
            raise InputError(f"--out is {out}, the training set itself. Give the model another name.")
        training_set = TrainingSet(file)
        frame, evaluations = training_set.frame, training_set.evaluations
        if training_set.outdated_notice:
            messages.print(f"{training_set.outdated_notice} The network learns them as they are.", style="yellow")

        report = out.parent / f"{out.stem}.report.html"
        with hold_files([out, report], force, [file]):
            from surrogate.one_shot.training import NEURONS, SWEEP, train_network  # loads torch

            with progress("Networks") as show:
                sizes = SWEEP if sweep else neurons or NEURONS
                training = train_network(
                    frame, evaluations, inputs.value, sizes, seed, progress=lambda done, total: show(done, total, "")
                )
            with printed_afterwards(as_json, lambda: summary.content(training), lambda: summary.show(training)):
                save_model(out, training.model)
                write_text(report, training_page(training))
        messages.print(f"Model: {out}\nReport: {report}")
