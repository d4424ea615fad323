"""`rcopt history`."""

from typing import TYPE_CHECKING, Annotated

import typer

from experiments.commands.options import DesignArgument, Force, FrameArgument, Jobs, Json, OutFolder, Scheduler
from experiments.commands.record_options import (
    Model,
    Records,
    SyntheticSeed,
    TimeStep,
    Units,
    deliver,
    one_of,
    open_suite,
    with_model,
)
from experiments.exit_status import exit_with_verdict
from experiments.interrupts import stop_on_interrupt
from experiments.terminal import compilation_notice, progress
from sections.errors import InputError

if TYPE_CHECKING:
    from frames.records.record import Suite

MAX_SCALE, MAX_SA_G = 1000, 20


def history(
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
    step_s: TimeStep = None,
    units: Units = None,
    model: Model = None,
    seed: SyntheticSeed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: OutFolder = None,
    force: Force = False,
) -> None:
    """Shake a design with ground motions, and judge it by the rule of its code."""
    from experiments.reports.history_summary import HistoryOutcome, report_no_analysis
    from experiments.run_folder import RunOptions, start_folder
    from frames.codes.registry import CODES
    from frames.io.design_file import read_design
    from frames.io.frame_file import read_frame
    from frames.nonlinear.history.design_faults import unsimulated_failures
    from frames.nonlinear.idealize import idealize
    from opensees_models.analyses import verify
    from opensees_models.suites import plan_suite, run_plan, scales_to
    from opensees_models.workers import open_workers

    ways = {"--level": level, "--given-scales": given_scales or None, "--sa": sa_g, "--scale": scale}
    if len(given := [flag for flag, value in ways.items() if value is not None]) > 1 and given[-1] != "--given-scales":
        raise InputError(f"{given[0]} and {given[-1]} each say how to scale the records. Give one or the other.")
    if scale is not None and not 0 < scale <= MAX_SCALE:
        raise InputError(f"--scale is {scale:g}. Give a factor above 0, and of {MAX_SCALE} at most.")
    if sa_g is not None and not 0 < sa_g <= MAX_SA_G:
        raise InputError(f"--sa is {sa_g:g}. Give an acceleration in g, above 0 and of {MAX_SA_G} at most.")
    frame = with_model(read_frame(frame_source), model)
    level = None if level is None else one_of("--level", level, frame.levels)
    design = read_design(design_file, frame)
    suite = open_suite(frame, records, step_s, units, seed)
    scales = _given_scales(suite) if given_scales else [scale] * len(suite) if scale else None
    if scales:
        suite.require_units("--given-scales" if given_scales else "--scale")
    is_stripe = bool(scale or sa_g)
    level = frame.levels[-1] if is_stripe else level or CODES[frame.code].usual_level
    options = RunOptions(out=out, force=force, inputs=(frame_source, design_file, records))

    with (
        stop_on_interrupt(""),
        open_workers(jobs, scheduler) as workers,
        start_folder("history", HistoryOutcome.FILES, options) as folder,
    ):
        with compilation_notice(), progress("Time histories") as show:
            verdict = verify(frame, design, workers)
            if not verdict.outcome.period_s > 0:
                report_no_analysis(verdict.outcome.status, as_json, median_peak_drift=None, records=[])
                exit_with_verdict(False, workers.lost)
            period_s = verdict.outcome.period_s
            scales = scales_to(suite, period_s, sa_g) if sa_g else scales
            faults = unsimulated_failures(verdict)
            plan = plan_suite(idealize(frame, design), period_s, suite, level, workers, scales, not is_stripe, faults)
            response = run_plan(plan, workers, progress=lambda done, total: show(done, total, ""))
        deliver(HistoryOutcome(verdict, response, scale, sa_g, given_scales), as_json, folder)
    exit_with_verdict(response.passes is not False, 0 if faults else workers.lost)


def _given_scales(suite: "Suite") -> list[float]:
    for record in (record for record in suite.records if not record.scale_factor):
        raise InputError(
            f"--given-scales needs a factor for every record, and {record.name} has none. Give --records a PEER search "
            "report, or an index with a column scale_factor."
        )
    return [record.scale_factor or 0.0 for record in suite.records]
