"""What the benchmarks of the search share."""

import functools
from collections.abc import Iterable, Sequence
from pathlib import Path

from experiments.studies.runs import Run, RunLimits, RunResult, Task, packed, perform
from frames.codes.review import review_code
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.model.frame import Design, Frame
from opensees_models.workers import open_workers
from optimize.algorithms import AlgorithmChoice

REFERENCE = Path(__file__).parents[1] / "tests" / "reference"


def _cost(frame: Frame, design: Design) -> float:
    return frame.prices.of(review_code(frame, design).quantities)


def best_design(frame: Frame) -> Design:
    """From the project's specification, or found by rcopt and verified. No search reads these designs."""
    files = (REFERENCE / f"{frame.name}{source}.design.toml" for source in ("", ".found"))
    return min((read_design(file, frame) for file in files if file.exists()), key=functools.partial(_cost, frame))


def best_known(frame: Frame) -> float:
    """The cost of the `best_design`."""
    return _cost(frame, best_design(frame))


def searches(
    frames: Iterable[Frame | str], algorithms: Sequence[str], seeds: range, limits: RunLimits | None = None
) -> list[Run]:
    """One core a run, with default settings unless there are `limits`."""
    problems = [frame if isinstance(frame, Frame) else read_frame(frame) for frame in frames]
    tasks = [
        Task(problem, name, AlgorithmChoice(name), seed, limits or RunLimits())
        for problem in problems
        for name in algorithms
        for seed in seeds
    ]
    with open_workers() as workers:
        warm_up = Task(read_frame("2-story"), "", tasks[0].algorithm, 0, RunLimits(budget=20))
        list(workers.map(perform, [packed(warm_up)] * workers.count))
        outcomes = []
        for task, found in zip(tasks, workers.map(perform, map(packed, tasks)), strict=True):
            outcomes.append(found if isinstance(found, RunResult) else RunResult(found.status))
            print(task.problem.name, task.label, task.seed, outcomes[-1].cost, flush=True)
    return list(map(Run, tasks, outcomes))


def over(cost: float, reference: float) -> str:
    """A cost as a share over the reference."""
    return (
        "none found"
        if cost == float("inf")
        else f"{round(100 * (cost / reference - 1), 2) + 0:+.2f}%".replace("+0.00", "0")
    )


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
