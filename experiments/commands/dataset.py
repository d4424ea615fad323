"""`rcopt dataset`."""

from collections import Counter
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.inputs import with_model
from experiments.commands.options import FrameArgument, Jobs, Model, Scheduler, Seed, Solver
from experiments.interrupts import stop_on_interrupt
from experiments.outputs import csv_text, write_text
from experiments.terminal import messages, progress, results
from experiments.training_set_file import fill_training_set
from frames.codes.registry import checks_title, standards
from frames.io.frame_file import read_frame
from frames.io.storage.files import storage_errors
from frames.io.storage.locks import hold_files, protect_inputs, require_absent
from frames.model.frame import Frame
from frames.nonlinear.pushover.response import STATUSES
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.workers import open_workers
from sections.errors import InputError
from surrogate.nearness import NEAR_LIMITS, is_near_limits
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.training_table import read_training_set

MAX_SAMPLES = 1_000_000


class Sampling(StrEnum):
    """Where the designs are sampled."""

    limits = "limits"
    whole = "whole"


def dataset(
    frame_source: FrameArgument,
    out: Annotated[Path, typer.Option(metavar="FILE.h5", help="If it exists, the run goes on from it, or extends it.")],
    samples: Annotated[
        int, typer.Option(min=1, max=MAX_SAMPLES, metavar="N", help="The total number of designs.")
    ] = 1000,
    sampling: Annotated[
        Sampling, typer.Option(case_sensitive=False, help="limits (designs near the limits) or whole (any design).")
    ] = Sampling.limits,
    model: Model = None,
    solver: Solver = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write the set as a table.")] = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    force: Annotated[bool, typer.Option("--force", help="Start anew, and overwrite the set and the table.")] = False,
) -> None:
    """Make, resume or extend a training set. Exit with status 1 if too few designs were found."""
    again = "Repeat the command without --force" if force else "Repeat the command"
    with stop_on_interrupt(f"{again} to go on from the pushovers in {out}."):
        frame = with_model(read_frame(frame_source), model)
        solver = choose_solver(frame, solver, OPENSEES)
        protect_inputs([out], [frame_source])
        if csv and csv.resolve() == out.resolve():
            raise InputError(f"--csv and --out are both {out}. Give the table another name.")
        with hold_files([csv], True, [frame_source]), open_workers(jobs, scheduler) as workers:
            if csv and not force:
                _require_replaceable_table(csv, out)
            elif csv:  # an interrupted run must not leave the earlier set's table beside the new set
                with storage_errors(csv):
                    csv.unlink(missing_ok=True)
            with progress("Pushovers") as show:
                evaluations, reused = fill_training_set(
                    out,
                    frame,
                    samples,
                    workers,
                    sampling.value,
                    seed,
                    force,
                    lambda done: show(done, samples, ""),
                    solver,
                )
            if csv:
                write_text(csv, _table_text(out))
        _print_summary(out, frame, evaluations, reused, solver)
        if csv:
            messages.print(f"Table: {csv}")
    if len(evaluations) < samples:
        messages.print(
            f"Only {len(evaluations):,} designs that pass the code checks were found, of the {samples:,} asked for. "
            "Give the frame's catalog more sizes, or ask for fewer."
        )
        raise typer.Exit(1)


def _table_text(path: Path) -> str:
    table = read_training_set(path)
    return csv_text(list(table.columns), table.itertuples(index=False))


def _require_replaceable_table(csv: Path, out: Path) -> None:
    """Refuse to overwrite the table, unless the set's table begins with all its rows, so that none is lost."""
    if csv.is_file() and out.is_file():
        existing = csv.read_bytes()
        if existing and _table_text(out).encode().startswith(existing):
            return
    require_absent([csv], "Remove it, or give the table another name: --force would discard the set as well.")


def _print_summary(out: Path, frame: Frame, evaluations: list[Evaluation], reused: int, solver: str) -> None:
    outcomes = [evaluation.outcome for evaluation in evaluations]
    new = f", {len(outcomes) - reused:,} of them new" if reused else ""
    results.print(
        f"{out}: {len(outcomes):,} designs of {frame.name}, {frame.model} model, {solver} solver{new}.", soft_wrap=True
    )
    passing = sum(outcome.passes(frame) for outcome in outcomes)
    near_limits = sum(is_near_limits(outcome, frame) for outcome in outcomes)
    least, most = NEAR_LIMITS
    counts = {
        f"Pass {checks_title(frame)} and the pushover.": passing,
        f"Lie near the limits: the worst ratio is {least:g} to {most:g}.": near_limits,
        **Counter(STATUSES[outcome.status] for outcome in outcomes if outcome.status != "ok"),
    }
    for meaning, count in counts.items():
        results.print(f"{count:>9,}  {meaning}")
    results.print(f"{standards(frame)} The set is by pushover only, and has no time histories.", soft_wrap=True)
