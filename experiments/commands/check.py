"""`rcopt check`."""

from typing import Annotated

import typer

from experiments.commands.delivery import printed_afterwards
from experiments.commands.inputs import with_model, with_motions
from experiments.commands.options import (
    Constraints,
    DesignArgument,
    FrameArgument,
    Jobs,
    Model,
    MotionFlags,
    OutputFlags,
    Scheduler,
)
from experiments.exit_status import exit_with_verdict
from experiments.outputs import json_text, write_text
from experiments.reports import frame as summary
from experiments.reports.frame_content import verdict_content
from experiments.run_folder import start_folder
from experiments.terminal import compilation_notice, messages, progress
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.pushover import get_ready
from opensees_models.verification import motions_for, verify
from opensees_models.workers import open_workers
from optimize.user_functions import as_constraints, with_constraints

_RESULT, _REPORT = "result.json", "report.html"


def check(
    *,
    frame_source: FrameArgument,
    design_file: DesignArgument,
    motions: MotionFlags,
    constraints: Constraints = None,
    model: Model = None,
    solver: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            show_default=False,
            help="opensees runs every analysis in OpenSees. compiled adds that solver's pushover, for comparison.",
        ),
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    output: OutputFlags,
) -> None:
    """Verify one design, write and print the result, and exit with the verdict."""
    frame, records = with_motions(with_model(read_frame(frame_source), model), **vars(motions))
    choose_solver(frame, solver, OPENSEES)  # refuses an unsuitable solver before the folder is made
    design, user_constraints = read_design(design_file, frame), as_constraints(constraints)
    suite, inputs = motions_for(frame, records), (frame_source, design_file, motions.records or frame.records)
    with (
        open_workers(jobs, scheduler) as workers,
        start_folder(output.out, "check", (_RESULT, _REPORT), output.force, inputs) as folder,
    ):
        workers.submit(get_ready, None)  # a worker starts while the compiled checks load
        with compilation_notice(), progress("Time histories") as show:

            def show_levels(levels: str, done: int, total: int | None) -> None:
                show(done, total, f"({levels})")

            verdict = verify(frame, design, workers, solver, records=suite, progress=show_levels)
        verdict = with_constraints(verdict, user_constraints)
        content = verdict_content(verdict)
        with printed_afterwards(output.as_json, lambda: content, lambda: summary.show_verdict(verdict)):
            if folder:
                from experiments.reports.frame import write_report  # matplotlib is slow to import

                with folder.writing() as staging:
                    write_text(staging / _RESULT, json_text(content))
                    write_report(staging, verdict)
    if output.out:
        messages.print(f"Report: {output.out / _REPORT}")
    # If a check failed before the time histories, the design fails even if some analyses crashed.
    exit_with_verdict(verdict.feasible, lost=0 if verdict.failed and not verdict.confirmation else workers.lost)
