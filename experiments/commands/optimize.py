"""`rcopt optimize`."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.commands.options import Force, FrameArgument, Jobs, Json, Resume, RunFolder, Scheduler, Seed
from experiments.commands.record_options import Model, TimeStep, Units, recorded_suite, with_model
from experiments.commands.search_options import Algorithm, Budget, Effort, Evaluations, Parameters, StartFrom
from experiments.exit_status import exit_with_verdict
from experiments.interrupts import stop_on_interrupt, stop_search_advice
from experiments.terminal import compilation_notice, messages, progress

if TYPE_CHECKING:
    from experiments.frame_run import Watchers
    from frames.model.frame import Frame


def optimize(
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
    parameters: Parameters = None,
    evaluations: Evaluations = None,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: RunFolder = None,
    resume: Resume = False,
    force: Force = False,
) -> None:
    """Find the cheapest design of a frame, and verify it in OpenSees."""
    with stop_on_interrupt(stop_search_advice(out, resume, force)):
        from frames.io.frame_file import read_frame

        frame = with_model(read_frame(frame_source), model)  # a wrong file is refused before the slow imports
        suite = recorded_suite(records, step_s, units)

        from experiments import frame_run
        from experiments.algorithm_choice import algorithm_faults, choose_algorithm
        from experiments.outputs import json_text
        from experiments.reports import frame_summary as summary
        from experiments.run_folder import RunOptions
        from optimize.search import SearchSettings

        choice, evaluator = choose_algorithm(algorithm, parameters), frame_run.evaluator_for(evaluator, surrogate)
        settings = SearchSettings(choice, evaluator, budget, evaluations, objective, seed, prove, effort)
        aids = frame_run.read_aids(frame, settings, suite, surrogate, start_from)
        out = out or frame_run.new_folder(frame)
        inputs = frame_source, parameters, surrogate, start_from, records
        watching = _watching(f"Optimizing {frame.name}, into {out}", frame, settings.objective, suite is not None)
        with algorithm_faults():
            options = RunOptions(jobs, scheduler, out, resume, force, inputs)
            result, lost = frame_run.run_search(frame, settings, aids, options, watching)
        shaken = frame_run.records_outcome(result)
        if as_json:
            print(json_text(summary.search_content(result, shaken)), end="")
        elif shaken:
            summary.show_search(result, against_records=True)
            shaken.show()
        else:
            summary.show_search(result)
            if result.feasible:
                summary.show_unconfirmed(frame_source, out / frame_run.DESIGN)
    if result.advice:
        messages.print(f"The frame with that advice: {out / frame_run.ADVISED_FRAME}")
    messages.print(f"Report: {out / frame_run.REPORT}")
    exit_with_verdict(result.feasible, lost)


@contextmanager
def _watching(opening: str, frame: "Frame", objective: str, with_records: bool) -> Iterator["Watchers"]:
    from experiments.frame_run import Watchers
    from optimize.objectives import OBJECTIVES

    messages.print(opening)
    with compilation_notice(), progress("Analyses" if with_records else "Pushovers") as show:

        def show_best(done: int, best: float) -> None:
            text = f"best {OBJECTIVES[objective].text(frame, best, 0)}" if math.isfinite(best) else "none passes yet"
            show(done, None, text)

        def show_suite(number: int, level: str, done: int, total: int) -> None:
            show(done, total, f"records at {level}, design {number}")

        yield Watchers(show_best, show_suite)
