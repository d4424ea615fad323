"""The paper's study in one command: python -m experiments.studies.paper --out runs/paper"""

import time
from pathlib import Path
from typing import Annotated

import typer

from experiments.commands.options import Force, Jobs, Scheduler, Seed
from experiments.exit_status import run_with_exit_status
from experiments.interrupts import stop_on_interrupt
from experiments.outputs import json_text, write_text
from experiments.reports.paper import content, findings, paper_page
from experiments.run_folder import hold_folder
from experiments.studies.paper_study import Plan, study_frame
from experiments.terminal import messages, results
from frames.io.frame_file import read_frame
from opensees_models.workers import open_workers

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False)


@app.command()
def paper(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Folder for the report, training sets and models.")],
    sources: Annotated[list[str] | None, typer.Argument(metavar="[FRAME]...", show_default="3-story 6-story")] = None,
    samples: Annotated[int, typer.Option(min=40, help="Designs in each training set.")] = 1000,
    runs: Annotated[int, typer.Option(min=1, help="Runs of each algorithm.")] = 5,
    evaluations: Annotated[int, typer.Option(min=100, help="Designs that an algorithm tries in a run.")] = 20_000,
    most_neurons: Annotated[int, typer.Option(min=1, max=200, help="The largest network to try.")] = 20,
    seed: Seed = 0,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    force: Force = False,
) -> None:
    """Repeat the paper's study: train its network, search it with five algorithms, and add the adaptive search."""
    started_s = time.perf_counter()
    with stop_on_interrupt(f"Repeat the command, without --force, to go on from the training sets in {out}."):
        frames = list(dict.fromkeys(read_frame(source) for source in sources or ("3-story", "6-story")))
        plan = Plan(samples, runs, evaluations, most_neurons, seed)
        with (
            open_workers(jobs, scheduler) as workers,
            hold_folder(out, "paper", ("report.html", "result.json"), sources or ()) as folder,
        ):
            folder.start(force)
            studies = [
                study_frame(frame, plan, workers, out / f"frame-{number}", anew=force)
                for number, frame in enumerate(frames, 1)
            ]
            with folder.writing() as staging:
                seconds = time.perf_counter() - started_s
                write_text(staging / "result.json", json_text(content(studies, plan, seconds)))
                write_text(staging / "report.html", paper_page(studies, plan))
    for study in studies:
        results.print(study.frame.name, *(f"- {finding}" for finding in findings(study)), sep="\n", soft_wrap=True)
    messages.print(f"Report: {out / 'report.html'}")


if __name__ == "__main__":
    run_with_exit_status(app)
