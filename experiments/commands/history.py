"""`rcopt history`."""

from typing import Annotated

import typer

from experiments.commands.inputs import one_of, open_suite, with_model
from experiments.commands.options import (
    DesignArgument,
    FrameArgument,
    Jobs,
    OutputFlags,
    Records,
    Scheduler,
    TimeHistoryFlags,
)
from experiments.commands.record_results import write_and_print
from experiments.exit_status import exit_with_verdict
from experiments.reports.history import HistoryOutcome, report_no_analysis
from experiments.run_folder import start_folder
from experiments.terminal import compilation_notice, progress
from frames.codes.registry import CODES
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.history.design_faults import unsimulated_failures
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import OPENSEES, choose_solver
from frames.records.record import Suite
from opensees_models.analyses import verify_pushover
from opensees_models.suites import plan_suite, run_plan, scales_to
from opensees_models.workers import open_workers
from sections.errors import InputError

MAX_SCALE, MAX_SA_G = 1000, 20


def history(
    *,
    frame_source: FrameArgument,
    design_file: DesignArgument,
    records: Records = None,
    level: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", show_default="the code's", help="Scale the records to this level, such as LS, CP or SD."
        ),
    ] = None,
    given_scales: Annotated[
        bool, typer.Option("--given-scales", help="Use the scale factors of the index or the PEER search report.")
    ] = False,
    sa_g: Annotated[
        float | None,
        typer.Option("--sa", metavar="G", help="Scale each record to this Sa at T1. It gives no verdict."),
    ] = None,
    scale: Annotated[
        float | None, typer.Option(metavar="X", help="Multiply each record by this. It gives no verdict.")
    ] = None,
    analysis: TimeHistoryFlags,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    output: OutputFlags,
) -> None:
    """Run a time history for each record, write and print the result, and exit with the verdict."""
    _check_scaling(level, given_scales, sa_g, scale)
    frame = with_model(read_frame(frame_source), analysis.model)
    solver = choose_solver(frame, analysis.solver, OPENSEES)
    level = None if level is None else one_of("--level", level, frame.levels)
    design = read_design(design_file, frame)
    suite = open_suite(frame, records, analysis.step_s, analysis.units, analysis.seed)
    scales = None
    if given_scales:
        scales = _given_scales(suite)
        suite.require_units("--given-scales")
    elif scale:
        scales = [scale] * len(suite)
        suite.require_units("--scale")
    is_stripe = bool(scale or sa_g)  # records at an intensity of the user's choice, which give no verdict
    if is_stripe:
        level = frame.levels[-1]
    elif level is None:
        level = CODES[frame.code].usual_level

    inputs = frame_source, design_file, records or frame.records
    with (
        open_workers(jobs, scheduler) as workers,
        start_folder(output.out, "history", HistoryOutcome.FILES, output.force, inputs) as folder,
    ):
        with compilation_notice(), progress("Time histories") as show:
            verdict = verify_pushover(frame, design, workers)
            if not verdict.outcome.period_s > 0:
                report_no_analysis(verdict.outcome.status, output.as_json, median_peak_drift=None, records=[])
                exit_with_verdict(False, workers.lost)
            period_s = verdict.outcome.period_s
            if sa_g:
                scales = scales_to(suite, period_s, sa_g)
            faults = unsimulated_failures(verdict)
            plan = plan_suite(
                idealize(frame, design), period_s, suite, level, workers, scales, not is_stripe, faults, solver
            )
            response = run_plan(plan, workers, progress=lambda done, total: show(done, total, ""))
        write_and_print(HistoryOutcome(verdict, response, scale, sa_g, given_scales), output.as_json, folder)
    exit_with_verdict(response.passes is not False, 0 if faults else workers.lost)


def _check_scaling(level: str | None, given_scales: bool, sa_g: float | None, scale: float | None) -> None:
    """Refuse two ways of scaling at once. --level may go with --given-scales, since it also sets the limits."""
    ways = {"--level": level, "--given-scales": given_scales or None, "--sa": sa_g, "--scale": scale}
    flags = [flag for flag, value in ways.items() if value is not None]
    if len(flags) > 1 and flags != ["--level", "--given-scales"]:
        raise InputError(f"{flags[0]} and {flags[-1]} each say how to scale the records. Give one or the other.")
    if scale is not None and not 0 < scale <= MAX_SCALE:
        raise InputError(f"--scale is {scale:g}. Give a factor above 0, and of {MAX_SCALE} at most.")
    if sa_g is not None and not 0 < sa_g <= MAX_SA_G:
        raise InputError(f"--sa is {sa_g:g}. Give an acceleration in g, above 0 and of {MAX_SA_G} at most.")


def _given_scales(suite: Suite) -> list[float]:
    scales = []
    for record in suite.records:
        if not record.scale_factor:
            raise InputError(
                f"--given-scales needs a factor for every record, and {record.name} has none. Give --records a PEER "
                "search report, or an index with a column scale_factor."
            )
        scales.append(record.scale_factor)
    return scales
