"""`rcopt front`."""

from dataclasses import replace
from typing import Annotated

import typer

from experiments.algorithm_choice import algorithm_faults, choose_algorithm
from experiments.commands.delivery import print_result
from experiments.commands.inputs import with_model, with_motions
from experiments.commands.options import (
    Algorithm,
    Budget,
    Effort,
    FrameArgument,
    GuidingSolver,
    Model,
    MotionFlags,
    Parameters,
    SearchRunFlags,
    Seed,
    StartFrom,
)
from experiments.commands.search_progress import search_progress
from experiments.exit_status import exit_with_verdict
from experiments.frame_run import REPORT, new_folder
from experiments.front_run import run_front
from experiments.interrupts import search_resume_advice, stop_on_interrupt
from experiments.reports import front as summary
from experiments.terminal import messages
from frames.io.frame_file import read_frame
from opensees_models.verification import motions_for
from optimize.front.search import front_settings
from optimize.search import SearchSettings
from surrogate.sets.store import evaluations_for


def front(
    *,
    frame_source: FrameArgument,
    objectives: Annotated[
        str | None,
        typer.Option(
            metavar="A,B",
            show_default="cost,loss if the frame has a risk table, or else cost,drift",
            help="Two or three of cost, carbon, loss and drift.",
        ),
    ] = None,
    max_cost_ratio: Annotated[
        float | None,
        typer.Option(metavar="RATIO", show_default="none", help="Stop at this multiple of the least cost."),
    ] = None,
    effort: Effort = "normal",
    budget: Budget = None,
    algorithm: Algorithm = "anneal",
    parameters: Parameters = None,
    start_from: StartFrom = None,
    motions: MotionFlags,
    model: Model = None,
    solver: GuidingSolver = None,
    seed: Seed = 0,
    run: SearchRunFlags,
) -> None:
    """Search for the front, write and print it, and exit with status 1 if it has no design."""
    with stop_on_interrupt(search_resume_advice(run.out, run.resume, run.force)):
        frame, records = with_motions(with_model(read_frame(frame_source), model), **vars(motions))
        search = SearchSettings(
            choose_algorithm(algorithm, parameters), budget=budget, seed=seed, effort=effort, solver=solver
        )
        settings = front_settings(frame, objectives, search, max_cost_ratio)
        known = evaluations_for(start_from, frame) if start_from else ()
        suite = motions_for(frame, records)
        out = run.out or new_folder(frame, "-front")
        options = replace(run, out=out).options(frame_source, parameters, start_from, motions.records or frame.records)
        display = search_progress(f"Front of {frame.name}, into {out}", frame.needs_motions, lambda _: "")
        with algorithm_faults():
            found, lost = run_front(frame, settings, known, suite, options, display)
        print_result(run.as_json, lambda: summary.content(found), lambda: summary.show(found))
    messages.print(f"Report: {out / REPORT}")
    exit_with_verdict(found.feasible, lost)
