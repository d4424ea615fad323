"""`rcopt collapse`."""

from typing import Annotated

import typer

from experiments.commands.options import DesignArgument, Force, FrameArgument, Jobs, Json, OutFolder, Resume, Scheduler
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
from experiments.interrupts import resume_advice, stop_on_interrupt
from experiments.terminal import compilation_notice, progress
from sections.errors import InputError


def collapse(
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
            help="Of the design rules, test data and model: superior, good, fair or poor. One, or three with commas.",
        ),
    ] = "good",
    step_s: TimeStep = None,
    units: Units = None,
    model: Model = None,
    seed: SyntheticSeed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
    out: OutFolder = None,
    resume: Resume = False,
    force: Force = False,
) -> None:
    """Find a design's collapse margin by incremental dynamic analysis, and judge it by FEMA P695."""
    from experiments.history_files import HistoryFiles
    from experiments.reports.collapse_summary import CollapseOutcome
    from experiments.reports.history_summary import report_no_analysis
    from experiments.studies.store import open_store
    from frames.io.design_file import design_settings, read_design
    from frames.io.frame_file import read_frame
    from frames.nonlinear.history.p695 import CATEGORIES
    from opensees_models.collapse import assess_collapse, normalization_factors
    from opensees_models.workers import open_workers
    from surrogate.sets.provenance import analysis_settings

    category, qualities = None if sdc is None else _category(sdc, list(CATEGORIES)), _qualities(quality)
    frame = with_model(read_frame(frame_source), model)
    design = read_design(design_file, frame)
    suite = open_suite(frame, records, step_s, units, seed)
    normalization_factors(suite)  # refuses missing units before the folder is made
    study = {
        "command": "collapse",
        "frame": analysis_settings(frame),
        "design": design_settings(design),
        "records": {record.name: record.digest for record in suite.records},
        "problems": {},  # what a resumed study may add to
        "algorithms": {},
    }

    with (
        stop_on_interrupt(resume_advice(out, force)),
        open_workers(jobs, scheduler) as workers,
        open_store(out, study, CollapseOutcome.FILES, resume, force, (frame_source, design_file, records)) as store,
    ):
        with compilation_notice(), progress("Time histories") as show:
            found = assess_collapse(
                frame,
                design,
                suite,
                workers,
                category=category,
                qualities=qualities,
                archetype=archetype,
                store=HistoryFiles(out, resume, frame) if out else None,
                progress=lambda done, closed: show(done, None, f"({closed} of {len(suite)} records bracketed)"),
            )
        if isinstance(found, str):
            report_no_analysis(found, as_json, **dict.fromkeys(("cmr", "acmr", "acceptable_acmr", "unresolved")))
            exit_with_verdict(False, workers.lost)

        deliver(CollapseOutcome(frame, design, found), as_json, store.folder)
    exit_with_verdict(found.margin.passes is not False, workers.lost if found.hopeful_margin.passes else 0)


def _category(given: str, categories: list[str]) -> str:
    """A letter alone stands for the top of its range."""
    letter = given.strip().upper()
    return f"{letter}max" if f"{letter}max" in categories else one_of("--sdc", given, categories)


def _qualities(given: str) -> list[float]:
    from frames.io.reading.text import parse_number
    from frames.nonlinear.history.p695 import QUALITIES

    ratings = given.split(",")
    if len(ratings) not in (1, 3):
        raise InputError(f"--quality lists {len(ratings)} ratings. Give one, or three such as good,good,fair.")
    terms = {term: name for name, term in QUALITIES.items()}
    names = [terms.get(parse_number(rating) or 0.0) or one_of("--quality", rating, QUALITIES) for rating in ratings]
    return [QUALITIES[name] for name in names] * (3 // len(names))
