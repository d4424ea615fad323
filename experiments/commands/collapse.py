"""`rcopt collapse`."""

from typing import Annotated

import typer

from experiments.commands.inputs import one_of, open_suite, with_model
from experiments.commands.options import DesignArgument, FrameArgument, LongRunFlags, Records, TimeHistoryFlags
from experiments.commands.record_results import write_and_print
from experiments.exit_status import exit_with_verdict
from experiments.history_files import HistoryFiles
from experiments.interrupts import resume_advice, stop_on_interrupt
from experiments.reports.collapse import CollapseOutcome
from experiments.reports.history import report_no_analysis
from experiments.studies.store import open_study_folder
from experiments.terminal import compilation_notice, progress
from frames.io.design_file import design_settings, read_design
from frames.io.frame_file import read_frame
from frames.io.reading.text import parse_number
from frames.io.storage.stamp import Stamp
from frames.nonlinear.history.p695 import CATEGORIES, QUALITIES
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.collapse import assess_collapse, normalization_factors
from opensees_models.workers import open_workers
from sections.errors import InputError
from surrogate.sets.provenance import analysis_settings


def collapse(
    *,
    frame_source: FrameArgument,
    design_file: DesignArgument,
    records: Records = None,
    archetype: Annotated[
        bool, typer.Option("--archetype", help="Allow a 20% chance of collapse, as for one frame of a group, not 10%.")
    ] = False,
    sdc: Annotated[
        str | None,
        typer.Option(
            metavar="CATEGORY",
            show_default="by the hazard",
            help="Seismic design category: Dmax, Dmin, Cmax, Cmin, Bmax or Bmin.",
        ),
    ] = None,
    quality: Annotated[
        str,
        typer.Option(
            metavar="RATINGS",
            help="Rates design rules, test data and model: superior, good, fair or poor. One, or three with commas.",
        ),
    ] = "good",
    analysis: TimeHistoryFlags,
    run: LongRunFlags,
) -> None:
    """Run the incremental dynamic analysis, write and print the collapse margin, and exit with the verdict."""
    category = None if sdc is None else _design_category(sdc)
    qualities = _quality_uncertainties(quality)
    frame = with_model(read_frame(frame_source), analysis.model)
    solver = choose_solver(frame, analysis.solver, OPENSEES)
    design = read_design(design_file, frame)
    suite = open_suite(frame, records, analysis.step_s, analysis.units, analysis.seed)
    normalization_factors(suite)  # refuses missing units before the folder is made
    study = {
        "command": "collapse",
        "frame": analysis_settings(frame),
        "design": design_settings(design),
        "records": {record.name: record.digest for record in suite.records},
    }

    options = run.options(frame_source, design_file, records or frame.records)
    with (
        stop_on_interrupt(resume_advice(run.out, run.force)),
        open_workers(run.jobs, run.scheduler) as workers,
        open_study_folder(study, CollapseOutcome.FILES, options) as folder,
    ):
        store = HistoryFiles(folder.path, Stamp.current(frame), resume=run.resume) if folder else None
        with compilation_notice(), progress("Time histories") as show:
            assessment = assess_collapse(
                frame,
                design,
                suite,
                workers,
                category=category,
                qualities=qualities,
                archetype=archetype,
                store=store,
                solver=solver,
                progress=lambda done, closed: show(done, None, f"({closed} of {len(suite)} records bracketed)"),
            )
        if isinstance(assessment, str):  # the status of a frame that could not be analyzed
            report_no_analysis(assessment, run.as_json, cmr=None, acmr=None, acceptable_acmr=None, unresolved=None)
            exit_with_verdict(False, workers.lost)
        write_and_print(CollapseOutcome(frame, design, assessment), run.as_json, folder)
    # Analyses that crashed matter only if the design would pass with none of them counted as a collapse.
    exit_with_verdict(assessment.margin.passes is not False, workers.lost if assessment.hopeful_margin.passes else 0)


def _design_category(given: str) -> str:
    """Return the category that --sdc names. A letter alone stands for the top of its range."""
    top_of_range = f"{given.strip().upper()}max"
    return top_of_range if top_of_range in CATEGORIES else one_of("--sdc", given, CATEGORIES)


def _quality_uncertainties(given: str) -> list[float]:
    """Return FEMA P695's three uncertainties for --quality. A rating is a word, or the number that it stands for."""
    ratings = given.split(",")
    if len(ratings) not in (1, 3):
        raise InputError(f"--quality lists {len(ratings)} ratings. Give one, or three such as good,good,fair.")
    uncertainties = []
    for rating in ratings:
        number = parse_number(rating)
        if number is None or number not in QUALITIES.values():
            number = QUALITIES[one_of("--quality", rating, QUALITIES)]
        uncertainties.append(number)
    return uncertainties if len(ratings) == 3 else 3 * uncertainties
