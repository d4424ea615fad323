"""Running a study in parallel, and storing each run as soon as it ends."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from experiments.algorithm_choice import algorithm_faults
from experiments.outputs import write_text
from experiments.run_folder import RunOptions
from experiments.studies.networks import read_networks
from experiments.studies.runs import Run, RunLimits, RunResult, Subject, Task, perform, read_problems, serialize_task
from experiments.studies.store import RunStore, open_study_folder
from frames.io.storage.files import notices
from frames.model.frame import Frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.workers import Workers, open_workers
from opensees_models.workers.supervisor import Failure
from optimize.algorithms import AlgorithmChoice
from optimize.objectives import as_objectives
from sections.errors import InputError
from surrogate.one_shot.drift_network import DriftNetwork

ProgressBar = Callable[[], contextlib.AbstractContextManager[Callable[[int, int | None, str], None]]]
"""Opens a progress bar, as `experiments.terminal.progress` does."""
_TABLE_EVERY_S = 3.0


class StudyKind(NamedTuple):
    """What a command's studies write."""

    command: str
    results: Sequence[str]
    """The names of its files. The first is the table of its runs."""
    runs_csv: Callable[[Sequence[Run]], str]


def no_progress_bar() -> contextlib.AbstractContextManager[Callable[[int, int | None, str], None]]:
    """Open a progress bar that shows nothing."""
    return contextlib.nullcontext(lambda done, total, note: None)


@dataclass
class Session:
    """A study in progress: its workers and its store."""

    kind: StudyKind
    workers: Workers
    store: RunStore
    progress: ProgressBar
    _earlier: list[Run] = field(default_factory=list)

    def run(self, tasks: Sequence[Task]) -> list[Run]:
        """Perform the tasks, or take their results from the store. The table of runs is kept up to date meanwhile."""
        outcomes = {index: outcome for index, task in enumerate(tasks) if (outcome := self.store.load(task))}
        pending = [index for index in range(len(tasks)) if index not in outcomes]
        written_s = -_TABLE_EVERY_S

        def runs_so_far() -> list[Run]:
            return [Run(tasks[index], outcomes[index]) for index in sorted(outcomes)]

        with self.progress() as show:
            show(len(outcomes), len(tasks), "runs")
            serialized = (serialize_task(tasks[index]) for index in pending)
            try:
                for position, result in self.workers.completed(perform, serialized):
                    index = pending[position]
                    outcomes[index] = RunResult(result.status) if isinstance(result, Failure) else result
                    if not outcomes[index].is_lost and not isinstance(result, Failure):  # --resume tries those again
                        self.store.save(tasks[index], result)
                    show(len(outcomes), len(tasks), "runs")
                    if time.monotonic() - written_s > _TABLE_EVERY_S:
                        self._write_table(runs_so_far())
                        written_s = time.monotonic()
            except BaseException:
                self._write_table(runs_so_far())
                raise
        runs = runs_so_far()
        self._earlier += runs
        _warn_of_mixed_revisions(runs)
        return runs

    def _write_table(self, runs: Sequence[Run]) -> None:
        if self.store.folder and runs:
            with self.store.folder.writing() as staging:
                write_text(staging / self.kind.results[0], self.kind.runs_csv([*self._earlier, *runs]))

    def write(self, write_results: Callable[[Path], None]) -> None:
        """Call `write_results` to write the results into the study's folder, if it has one."""
        if self.store.folder:
            with self.store.folder.writing() as staging:
                write_results(staging)


def _warn_of_mixed_revisions(runs: Sequence[Run]) -> None:
    revisions = {(run.task.problem.name, run.outcome.search_revision) for run in runs if run.outcome.seconds}
    if len(revisions) > len({name for name, _ in revisions}):
        notices.warning(
            "This study mixes runs of an earlier search with new ones. Use --force to compare like with like."
        )


@contextlib.contextmanager
def open_session(
    kind: StudyKind, tasks: Sequence[Task], options: RunOptions, progress: ProgressBar = no_progress_bar
) -> Iterator[Session]:
    """Start the workers, and lock the folder. `tasks` have all the study's problems and algorithms."""
    description: dict[str, Any] = {
        "command": kind.command,
        **tasks[0].limits.content(),
        "problems": {name: task.settings for name, task in {task.problem.name: task for task in tasks}.items()},
        "algorithms": {task.label: _algorithm_content(task) for task in tasks},
    }
    for task in {task.label: task for task in tasks}.values():
        serialize_task(task)  # refuses what cannot be sent, before --force discards anything
    # A stopped worker cannot release its own workers' semaphores. Python's tracker does so, but with a warning.
    sys.warnoptions.append("ignore:resource_tracker:UserWarning")
    with (
        open_workers(options.jobs, options.scheduler) as workers,
        open_study_folder(description, kind.results, options) as folder,
        algorithm_faults(),
    ):
        yield Session(kind, workers, RunStore(folder), progress)


def _algorithm_content(task: Task) -> dict[str, Any]:
    named = {} if task.label == task.algorithm.name else {"(algorithm)": task.algorithm.name}
    return named | task.algorithm.plain_parameters


class Contest:
    """The problems and the limits under which `compare` and `tune` run algorithms. They are checked on creation."""

    def __init__(
        self, sources: Sequence[str | Path | Subject], limits: RunLimits, surrogates: Sequence[Path | DriftNetwork] = ()
    ) -> None:
        self.problems, self._limits = read_problems(sources), limits
        self._inputs = [source for source in (*sources, *surrogates) if isinstance(source, str | Path)]
        frames = [problem for problem in self.problems if isinstance(problem, Frame)]
        if len(frames) < len(self.problems) and not limits.is_usual_problem:
            raise InputError("A wall takes no other objective or constraints. Leave it out, or drop them.")
        for frame in frames:
            require_suitable(frame, limits)
        trains_estimator = limits.estimator is not None and not surrogates
        self._networks = {} if trains_estimator else read_networks(frames, surrogates, limits.evaluator)

    def tasks(self, variants: Mapping[str, AlgorithmChoice], seeds: range) -> list[Task]:
        """Return a task for each labeled algorithm, problem and seed.

        All of one seed come before the next seed, so that an interrupted study has about as many runs of each.
        """
        return [
            Task(problem, label, algorithm, seed, self._limits, self._networks.get(problem.name))
            for seed in seeds
            for problem in self.problems
            for label, algorithm in variants.items()
        ]

    def protecting_inputs(self, options: RunOptions) -> RunOptions:
        """Return the options, with the files of the problems and the networks among the inputs."""
        return replace(options, inputs=[*self._inputs, *options.inputs])


def require_suitable(frame: Frame, limits: RunLimits) -> None:
    """Raise an InputError if the frame cannot have this solver or this objective."""
    choose_solver(frame, limits.solver, OPENSEES)
    if isinstance(limits.objective, str):
        as_objectives(frame, limits.objective)
