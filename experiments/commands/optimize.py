"""`rcopt optimize`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from experiments import frame_run
from experiments.algorithm_choice import algorithm_faults, choose_algorithm
from experiments.commands.delivery import print_result
from experiments.commands.inputs import with_model, with_motions
from experiments.commands.options import (
    Algorithm,
    Budget,
    Constraints,
    Effort,
    Evaluations,
    FrameArgument,
    GuidingSolver,
    Model,
    MotionFlags,
    Objective,
    Parameters,
    SearchRunFlags,
    Seed,
    StartFrom,
)
from experiments.commands.search_progress import search_progress
from experiments.exit_status import exit_with_verdict
from experiments.interrupts import search_resume_advice, stop_on_interrupt
from experiments.reports import frame as summary
from experiments.reports.frame_content import search_content
from experiments.terminal import messages
from frames.io.frame_file import read_frame
from optimize.objectives import describe_objective
from optimize.search import SearchSettings
from optimize.user_functions import as_constraints


def optimize(
    *,
    frame_source: FrameArgument,
    algorithm: Algorithm = "anneal",
    evaluator: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            show_default="adaptive",
            help="How the search predicts a pushover: adaptive (a network that learns as it goes), "
            "surrogate (a network trained once) or direct (no network).",
        ),
    ] = None,
    objective: Objective = "cost",
    constraints: Constraints = None,
    effort: Effort = "normal",
    budget: Budget = None,
    prove: Annotated[
        bool, typer.Option("--prove", help="Prove that no cheaper design passes, or else bound the saving.")
    ] = False,
    surrogate: Annotated[
        Path | None, typer.Option(metavar="MODEL", help="Search with this network, which rcopt train wrote.")
    ] = None,
    start_from: StartFrom = None,
    motions: MotionFlags,
    model: Model = None,
    solver: GuidingSolver = None,
    parameters: Parameters = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    run: SearchRunFlags,
) -> None:
    """Search for the cheapest design, write and print the result, and exit with the verdict."""
    with stop_on_interrupt(search_resume_advice(run.out, run.resume, run.force)):
        frame, suite = with_motions(with_model(read_frame(frame_source), model), **vars(motions))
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
            constraints=as_constraints(constraints),
        )
        inputs = frame_run.read_search_inputs(frame, settings, suite, surrogate, start_from)
        out = run.out or frame_run.new_folder(frame)
        options = replace(run, out=out).options(
            frame_source, parameters, surrogate, start_from, motions.records or frame.records
        )
        display = search_progress(
            f"Optimizing {frame.name}, into {out}",
            frame.needs_motions,
            lambda best: f"best {describe_objective(settings.objective).text(frame, best)}",
        )
        with algorithm_faults():
            result, lost = frame_run.run_search(frame, settings, inputs, options, display)
        print_result(run.as_json, lambda: search_content(result), lambda: summary.show_verdict(result.verdict, result))
    if result.advice:
        subject = "More sizes to choose from may cost less. To try" if result.feasible else "The frame with that advice"
        messages.print(f"{subject}: {out / frame_run.ADVISED_FRAME}")
    messages.print(f"Report: {out / frame_run.REPORT}")
    exit_with_verdict(result.feasible, lost)
