"""Running a study in parallel, and storing each run as soon as it ends."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from experiments.studies.networks import Network
from experiments.studies.runs import Run, RunLimits, RunResult, Subject, Task, perform, problem_settings
from experiments.studies.store import RunStore
from frames.io.storage.files import notices
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import Failure
from optimize.algorithms import AlgorithmChoice


def describe_study(
    command: str,
    problems: Sequence[Subject],
    algorithms: Sequence[AlgorithmChoice],
    limits: RunLimits,
    networks: Mapping[str, Network],
) -> dict[str, Any]:
    """Return every setting that a study's runs depend on, apart from their seeds."""
    return {
        "command": command,
        **limits.content(),
        "problems": {problem.name: problem_settings(problem, networks.get(problem.name)) for problem in problems},
        "algorithms": {algorithm.name: algorithm.plain_parameters for algorithm in algorithms},
    }


@dataclass(frozen=True)
class Session:
    """A study in progress: its problems, workers and store."""

    problems: Sequence[Subject]
    limits: RunLimits
    networks: Mapping[str, Network]
    workers: Workers
    store: RunStore
    progress: Callable[[], AbstractContextManager[Callable[[int, int | None, str], None]]]
    """Opens a progress bar, as `experiments.terminal.progress` does."""

    def run(self, variants: dict[str, AlgorithmChoice], seeds: range) -> list[Run]:
        """Run every variant on every problem and seed, or take the result from the store.

        `variants` are algorithms by label. All runs of one seed come before the next seed, so that an interrupted study
        has about as many runs of each variant.
        """
        tasks = [
            Task(problem, label, algorithm, seed, self.limits, self.networks.get(problem.name))
            for seed in seeds
            for problem in self.problems
            for label, algorithm in variants.items()
        ]
        outcomes = {index: outcome for index, task in enumerate(tasks) if (outcome := self.store.load(task))}
        pending = [index for index in range(len(tasks)) if index not in outcomes]
        with self.progress() as show:
            show(len(outcomes), len(tasks), "runs")
            for position, result in self.workers.completed(perform, (tasks[index] for index in pending)):
                index = pending[position]
                outcomes[index] = RunResult(result.status) if isinstance(result, Failure) else result
                if not (isinstance(result, Failure) or result.is_lost):  # a crashed run is left for --resume
                    self.store.save(tasks[index], result)
                show(len(outcomes), len(tasks), "runs")
        runs = [Run(task, outcomes[index]) for index, task in enumerate(tasks)]
        revisions = {(run.task.problem.name, run.outcome.search_revision) for run in runs if run.outcome.seconds}
        if len(revisions) > len(self.problems):
            notices.warning(
                "This study mixes runs of an earlier search with new ones. Use --force to compare like with like."
            )
        return runs
