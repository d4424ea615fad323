"""What `rcopt compare` and `rcopt tune` share."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from experiments.interrupts import resume_advice, stop_on_interrupt
from experiments.terminal import messages, progress

if TYPE_CHECKING:
    from experiments.run_folder import RunOptions
    from experiments.studies.runs import RunLimits
    from experiments.studies.session import Session
    from optimize.algorithms import AlgorithmChoice

Problems = Annotated[
    list[str], typer.Argument(metavar="FRAME...", help="Frame or wall files, or bundled ones such as 3-story and wall.")
]
Runs = Annotated[int, typer.Option(min=1, max=10_000, help="Runs of each algorithm, each with its own seed.")]
FirstSeed = Annotated[int, typer.Option("--seed", min=0, help="The first run's seed.")]
Evaluator = Annotated[str, typer.Option(metavar="NAME", help="For frames: adaptive, direct or surrogate.")]
Budget = Annotated[int | None, typer.Option(min=1, metavar="PUSHOVERS", help="For frames: the most pushovers a run.")]
Surrogates = Annotated[
    list[Path] | None, typer.Option(metavar="MODEL", help="For the surrogate evaluator: one for each frame, in order.")
]


@contextmanager
def open_study(
    command: str,
    sources: Sequence[str],
    algorithms: Sequence["AlgorithmChoice"],
    limits: "RunLimits",
    surrogates: Sequence[Path],
    results: Sequence[str],
    options: "RunOptions",
) -> Iterator["Session"]:
    """Reads the problems, takes the folder and starts the workers."""
    from experiments.algorithm_choice import algorithm_faults
    from experiments.studies.networks import read_networks
    from experiments.studies.runs import read_problems
    from experiments.studies.session import Session, describe
    from experiments.studies.store import open_store
    from frames.model.frame import Frame
    from opensees_models.workers import open_workers

    problems = read_problems(sources)
    frames = [problem for problem in problems if isinstance(problem, Frame)]
    networks = read_networks(frames, surrogates, limits.evaluator)
    study = describe(command, problems, algorithms, limits, networks)
    out, resume, force = options.out, options.resume, options.force
    if out is None and not resume:
        messages.print("Add --out DIR to keep the runs, and to get the CSV and the report.")
    # A stopped worker cannot release its own workers' semaphores. Python's tracker does so, but with a warning.
    sys.warnoptions.append("ignore:resource_tracker:UserWarning")
    with (
        stop_on_interrupt(resume_advice(out, force)),
        open_workers(options.jobs, options.scheduler) as workers,
        open_store(out, study, results, resume, force, [*sources, *surrogates, *options.inputs]) as store,
        algorithm_faults(),
    ):
        yield Session(problems, limits, networks, workers, store, lambda: progress(command))
