"""`rcopt optimize`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from experiments import frame_run
from experiments.algorithm_choice import algorithm_faults, choose_algorithm
from experiments.commands.inputs import recorded_suite, with_model
from experiments.commands.options import (
    Algorithm,
    Budget,
    Effort,
    Evaluations,
    FrameArgument,
    GuidingSolver,
    Model,
    Parameters,
    SearchRunFlags,
    Seed,
    StartFrom,
    TimeStep,
    Units,
)
from experiments.exit_status import exit_with_verdict
from experiments.frame_run import ProgressCallbacks
from experiments.interrupts import search_resume_advice, stop_on_interrupt
from experiments.outputs import json_text
from experiments.reports import frame as summary
from experiments.terminal import compilation_notice, messages, progress
from frames.io.frame_file import read_frame
from frames.model.frame import Frame
from optimize.objectives import OBJECTIVES
from optimize.search import SearchSettings


def optimize(
    *,
    frame_source: FrameArgument,
    algorithm: Algorithm = "anneal",
    evaluator: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            show_default="adaptive",
            help="adaptive (a network that learns as it goes), direct (no network) or surrogate (one trained once).",
        ),
    ] = None,
    objective: Annotated[
        str, typer.Option(metavar="NAME", help="cost, carbon, or lifetime: the cost with earthquake repairs.")
    ] = "cost",
    effort: Effort = "normal",
    budget: Budget = None,
    prove: Annotated[bool, typer.Option("--prove", help="Prove the optimum, or else give a lower bound.")] = False,
    surrogate: Annotated[
        Path | None, typer.Option(metavar="MODEL", help="A model from rcopt train, for the surrogate evaluator.")
    ] = None,
    start_from: StartFrom = None,
    records: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Confirm the design under these earthquake records as well.")
    ] = None,
    step_s: TimeStep = None,
    units: Units = None,
    model: Model = None,
    solver: GuidingSolver = None,
    parameters: Parameters = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    run: SearchRunFlags,
) -> None:
    """Search for the cheapest design, write and print the result, and exit with the verdict."""
    with stop_on_interrupt(search_resume_advice(run.out, run.resume, run.force)):
        frame = with_model(read_frame(frame_source), model)
        suite = recorded_suite(records, step_s, units)

        settings = SearchSettings(
            algorithm=choose_algorithm(algorithm, parameters),
            evaluator=frame_run.evaluator_for(evaluator, surrogate),
            budget=budget,
            evaluations=evaluations,
            objective=objective,
            seed=seed,
            prove=prove,
            effort=effort,
            solver=solver,
        )
        inputs = frame_run.read_search_inputs(frame, settings, suite, surrogate, start_from)
        out = run.out or frame_run.new_folder(frame)
        options = replace(run, out=out).options(frame_source, parameters, surrogate, start_from, records)
        display = _progress_display(
            f"Optimizing {frame.name}, into {out}", frame, settings.objective, suite is not None
        )
        with algorithm_faults():
            result, lost = frame_run.run_search(frame, settings, inputs, options, display)
        against_records = frame_run.records_outcome(result)
        if run.as_json:
            print(json_text(summary.search_content(result, against_records)), end="")
        elif against_records:
            summary.show_search(result, against_records=True)
            against_records.show()
        else:
            summary.show_search(result)
            if result.feasible:
                summary.show_unconfirmed(frame_source, out / frame_run.DESIGN)
    if result.advice:
        messages.print(f"The frame with that advice: {out / frame_run.ADVISED_FRAME}")
    messages.print(f"Report: {out / frame_run.REPORT}")
    exit_with_verdict(result.feasible, lost)


@contextmanager
def _progress_display(heading: str, frame: Frame, objective: str, with_records: bool) -> Iterator[ProgressCallbacks]:

    messages.print(heading)
    with compilation_notice(), progress("Analyses" if with_records else "Pushovers") as show:

        def show_best(done: int, best: float) -> None:
            text = f"best {OBJECTIVES[objective].text(frame, best, 0)}" if math.isfinite(best) else "none passes yet"
            show(done, None, text)

        def show_suite(number: int, level: str, done: int, total: int) -> None:
            show(done, total, f"records at {level}, design {number}")

        yield ProgressCallbacks(show_best, show_suite)
