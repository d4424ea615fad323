"""What `rcopt compare`, `rcopt tune` and `rcopt sweep` share."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from experiments.commands.options import Constraints, Effort, Evaluations, GuidingSolver, Objective
from experiments.interrupts import resume_advice, stop_on_interrupt
from experiments.run_folder import RunOptions
from experiments.studies.runs import RunLimits, Task
from experiments.studies.session import Contest, Session, StudyKind, open_session
from experiments.studies.store import evaluator_to_use
from experiments.terminal import messages, progress

Problems = Annotated[
    list[str], typer.Argument(metavar="FRAME...", help="Frame or wall files, bundled ones such as 3-story, or suite.")
]
Runs = Annotated[int, typer.Option(min=1, max=10_000, help="Runs of each algorithm, each with its own seed.")]
FirstSeed = Annotated[int, typer.Option("--seed", min=0, help="The first run's seed.")]


@dataclass(frozen=True)
class StudyFlags:
    """The options that apply to every run of a study."""

    evaluator: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            show_default="direct for compare, adaptive for tune",
            help="For frames: direct (a fixed function of the design), adaptive or surrogate.",
        ),
    ] = None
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
    objective: Objective = "cost"
    constraints: Constraints = None

    def contest(self, sources: Sequence[str], options: RunOptions, default_evaluator: str) -> Contest:
        """Read the problems, and check these options."""
        given: dict[str, Any] = {name: value for name, value in vars(self).items() if name != "surrogate"}
        default = "surrogate" if self.surrogate else default_evaluator
        given["evaluator"] = evaluator_to_use(self.evaluator, options, default)
        return Contest(sources, RunLimits(**given), self.surrogate or [])


@contextmanager
def open_study(kind: StudyKind, tasks: Sequence[Task], options: RunOptions) -> Iterator[Session]:
    """Open a session that shows its progress, and that Ctrl-C ends with advice."""
    if options.out is None and not options.resume:
        messages.print("Add --out DIR to keep the runs, and to get the CSV and the report.")
    with (
        stop_on_interrupt(resume_advice(options.out, options.force)),
        open_session(kind, tasks, options, lambda: progress(kind.command)) as session,
    ):
        yield session
