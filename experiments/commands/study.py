"""What `rcopt compare` and `rcopt tune` share."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

import typer

from experiments.algorithm_choice import algorithm_faults
from experiments.commands.options import Effort, Evaluations, GuidingSolver
from experiments.interrupts import resume_advice, stop_on_interrupt
from experiments.run_folder import RunOptions
from experiments.studies.networks import read_networks
from experiments.studies.runs import RunLimits, read_problems
from experiments.studies.session import Session, describe_study
from experiments.studies.store import RunStore, open_study_folder
from experiments.terminal import messages, progress
from frames.model.frame import Frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.workers import open_workers
from optimize.algorithms import AlgorithmChoice

Problems = Annotated[
    list[str], typer.Argument(metavar="FRAME...", help="Frame or wall files, or bundled ones such as 3-story and wall.")
]
Runs = Annotated[int, typer.Option(min=1, max=10_000, help="Runs of each algorithm, each with its own seed.")]
FirstSeed = Annotated[int, typer.Option("--seed", min=0, help="The first run's seed.")]


@dataclass(frozen=True)
class StudyFlags:
    """The options that apply to every run of a study."""

    evaluator: Annotated[str, typer.Option(metavar="NAME", help="For frames: adaptive, direct or surrogate.")] = (
        "adaptive"
    )
    surrogate: Annotated[
        list[Path] | None,
        typer.Option(metavar="MODEL", help="For the surrogate evaluator: one for each frame, in order."),
    ] = None
    effort: Effort = "normal"
    budget: Annotated[
        int | None,
        typer.Option(
            min=1,
            metavar="PUSHOVERS",
            help="For frames: the most pushovers in a run. Eight compiled ones count as one.",
        ),
    ] = None
    evaluations: Evaluations = None
    solver: GuidingSolver = None


@contextmanager
def open_study(
    command: str,
    sources: Sequence[str],
    algorithms: Sequence[AlgorithmChoice],
    flags: StudyFlags,
    results: Sequence[str],
    options: RunOptions,
) -> Iterator[Session]:
    """Read the problems, start the workers and lock the folder. `results` names the files that the study writes."""

    limits = RunLimits(flags.evaluator, flags.budget, flags.evaluations, flags.effort, flags.solver)
    surrogates = flags.surrogate or []
    problems = read_problems(sources)
    frames = [problem for problem in problems if isinstance(problem, Frame)]
    for frame in frames:  # refuses fibers for the compiled solver before any run starts
        choose_solver(frame, limits.solver, OPENSEES)
    networks = read_networks(frames, surrogates, limits.evaluator)
    study = describe_study(command, problems, algorithms, limits, networks)
    options = replace(options, inputs=[*sources, *surrogates, *options.inputs])
    if options.out is None and not options.resume:
        messages.print("Add --out DIR to keep the runs, and to get the CSV and the report.")
    # A stopped worker cannot release its own workers' semaphores. Python's tracker does so, but with a warning.
    sys.warnoptions.append("ignore:resource_tracker:UserWarning")
    with (
        stop_on_interrupt(resume_advice(options.out, options.force)),
        open_workers(options.jobs, options.scheduler) as workers,
        open_study_folder(study, results, options) as folder,
        algorithm_faults(),
    ):
        yield Session(problems, limits, networks, workers, RunStore(folder), lambda: progress(command))
