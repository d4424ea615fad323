"""`rcopt front`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.commands.options import Force, FrameArgument, Jobs, Json, Resume, RunFolder, Scheduler, Seed
from experiments.commands.record_options import Model, with_model
from experiments.commands.search_options import Algorithm, Budget, Effort, Parameters, StartFrom
from experiments.exit_status import exit_with_verdict
from experiments.interrupts import stop_on_interrupt, stop_search_advice
from experiments.terminal import compilation_notice, messages, progress

if TYPE_CHECKING:
    from optimize.frame.evaluation_cache import Progress


def front(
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
    model: Model = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: RunFolder = None,
    resume: Resume = False,
    force: Force = False,
) -> None:
    """Find what more money buys: the verified designs that trade cost, carbon, loss and drift."""
    with stop_on_interrupt(stop_search_advice(out, resume, force)):
        from frames.io.frame_file import read_frame

        frame = with_model(read_frame(frame_source), model)

        from experiments.algorithm_choice import algorithm_faults, choose_algorithm
        from experiments.frame_run import REPORT, new_folder
        from experiments.front_run import run_front
        from experiments.outputs import json_text
        from experiments.reports import front_summary as summary
        from experiments.run_folder import RunOptions
        from optimize.front.search import front_settings
        from optimize.search import SearchSettings
        from surrogate.sets.store import evaluations_for

        search = SearchSettings(choose_algorithm(algorithm, parameters), budget=budget, seed=seed, effort=effort)
        settings = front_settings(frame, objectives, search, max_cost_ratio)
        known = evaluations_for(start_from, frame) if start_from else ()
        out = out or new_folder(frame, "-front")
        options = RunOptions(jobs, scheduler, out, resume, force, (frame_source, parameters, start_from))
        with algorithm_faults():
            found, lost = run_front(frame, settings, known, options, _watching(f"Front of {frame.name}, into {out}"))
        if as_json:
            print(json_text(summary.content(found)), end="")
        else:
            summary.show(found)
    messages.print(f"Report: {out / REPORT}")
    exit_with_verdict(found.feasible, lost)


@contextmanager
def _watching(opening: str) -> Iterator["Progress"]:
    messages.print(opening)
    with compilation_notice(), progress("Pushovers") as show:
        yield lambda done, best: show(done, None, "" if math.isfinite(best) else "none passes yet")
