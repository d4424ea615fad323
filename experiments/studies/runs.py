"""One run of a study on a frame or a wall: its task, its result, and how it is performed."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from experiments.finished_work import KEY_LENGTH
from experiments.studies.networks import Network
from frames.codes.registry import PAPER_CODE, standards
from frames.io.design_file import design_toml
from frames.io.frame_file import read_frame
from frames.io.wall_file import is_wall, parse_wall_design, read_wall, wall_settings
from frames.model.frame import Frame
from opensees_models.pushover import get_ready
from opensees_models.workers import open_workers
from opensees_models.workers.supervisor import LOST_STATUSES
from optimize.algorithms import AlgorithmChoice
from optimize.algorithms.fa_pso import PUBLISHED_EVALUATIONS
from optimize.frame.effort import DEFAULT_EFFORT, SEARCH_REVISION
from optimize.search import SearchSettings, find_design
from optimize.search_settings import default_solver
from optimize.wall.search import search_wall
from sections.walls.check import check_wall
from sections.walls.wall import Wall
from surrogate.sets.provenance import analysis_settings

Subject = Frame | Wall


@dataclass(frozen=True)
class RunLimits:
    """The limits that every run of a study shares. None means the default. Walls use only `evaluations`."""

    evaluator: str = "adaptive"
    budget: int | None = None
    evaluations: int | None = None
    effort: str = DEFAULT_EFFORT
    solver: str | None = None

    def __post_init__(self) -> None:
        settings = SearchSettings(**asdict(self))  # refuses a wrong limit before any run starts
        vars(self).update(evaluator=settings.evaluator, effort=settings.effort, solver=settings.solver)

    def content(self) -> dict[str, Any]:
        """Return the limits as stored: without the default effort and solver, which some stored studies lack."""
        defaults = ("effort", DEFAULT_EFFORT), ("solver", None), ("solver", default_solver(self.evaluator))
        return {key: value for key, value in asdict(self).items() if (key, value) not in defaults}


@dataclass(frozen=True)
class Task:
    """One run to perform: an algorithm on a problem, with a seed."""

    problem: Subject
    label: str
    """Names the algorithm, or the variant of it, in tables."""
    algorithm: AlgorithmChoice
    seed: int
    limits: RunLimits
    network: Network | None = None

    @property
    def key(self) -> str:
        """A hash of everything that decides the result, under which that is stored."""
        settings = problem_settings(self.problem, self.network)
        if settings.get("checks", {}).get("code") == PAPER_CODE:
            del settings["checks"]["code"]  # the keys of stored runs were made without it
        parts = [settings, self.algorithm.name, self.algorithm.plain_parameters]
        text = json.dumps([*parts, self.seed, self.limits.content()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:KEY_LENGTH]


@dataclass(frozen=True)
class RunResult:
    """What one run found, and the work that it took."""

    status: str
    """Either "passed", "none-found", or how its process failed twice, such as "crashed" or "nan".

    A run that lost pushovers and found no design is also "crashed".
    """
    cost: float | None = None
    """The cost of the verified design."""
    seconds: float | None = None
    evaluations: int | None = None
    pushovers: int | None = None
    design: dict[str, str] = field(default_factory=dict)
    design_file: str | None = None
    history: Sequence[Sequence[float]] = ()
    """The effort so far and the cost, each time that the best design improved."""
    search_revision: int = 1
    """The revision of the adaptive search. Runs of different revisions are not comparable."""
    compiled_pushovers: int = 0
    """The compiled solver's runs. `pushovers` are those of OpenSees."""

    @property
    def is_lost(self) -> bool:
        """Whether the run crashed or ran out of time."""
        return self.status in LOST_STATUSES

    @property
    def effort(self) -> int | None:
        """The number of pushovers of both solvers for a frame, or of evaluations for a wall."""
        return self.evaluations if self.pushovers is None else self.pushovers + self.compiled_pushovers

    @property
    def effort_to_best(self) -> float | None:
        """The effort at which the run found its best design, if it found one."""
        return self.history[-1][0] if self.cost is not None and self.history else None


@dataclass(frozen=True)
class Run:
    """A task with its result."""

    task: Task
    outcome: RunResult


def read_problems(sources: Sequence[str]) -> list[Subject]:
    """Read frames and walls. One that is given twice is read once, and equal names are numbered."""
    given: list[Subject] = []
    problems: dict[str, Subject] = {}
    for source in sources:
        problem: Subject = read_wall(source) if is_wall(source) else read_frame(source)
        if problem_settings(problem) in map(problem_settings, given):
            continue
        given.append(problem)
        name, number = problem.name, 1
        while name in problems:
            number += 1
            name = f"{problem.name} ({number})"
        problems[name] = replace(problem, name=name)
    return list(problems.values())


def problem_standards(problem: Subject) -> dict[str, str] | None:
    """Return the editions of a frame's standards, or None for a wall, whose rules are among its settings."""
    return standards(problem)._asdict() if isinstance(problem, Frame) else None


def problem_settings(problem: Subject, network: Network | None = None) -> dict[str, Any]:
    """Return the settings by which stored work identifies a problem, with the hash of its network if it has one."""
    settings = wall_settings(problem) if isinstance(problem, Wall) else analysis_settings(problem)
    return settings | {"surrogate": network.digest} if network else settings


def still_passes(task: Task, stored: RunResult) -> bool:
    """Return False for a stored wall that the present checks fail. Runs on frames are judged by their stamp."""
    if not isinstance(task.problem, Wall) or stored.status != "passed":
        return True
    return check_wall(task.problem, parse_wall_design(",".join(stored.design.values()), task.problem)).feasible


def effort_name(problem: Subject) -> str:
    """Return what the effort of a run on this problem counts."""
    return "evaluations" if isinstance(problem, Wall) else "pushovers"


def perform(task: Task) -> RunResult:
    """Perform one run. This is called in a worker process."""
    if isinstance(task.problem, Wall):
        return _wall_run(task.problem, task)
    outcome = _frame_run(task.problem, task)
    return replace(outcome, search_revision=SEARCH_REVISION) if task.limits.evaluator == "adaptive" else outcome


def _wall_run(wall: Wall, task: Task) -> RunResult:
    search_wall(wall, task.algorithm, evaluations=1)  # loads the compiled code before the timed run
    result = search_wall(wall, task.algorithm, task.seed, task.limits.evaluations or PUBLISHED_EVALUATIONS)
    none_found = RunResult("none-found", seconds=result.seconds, evaluations=result.evaluations)
    if not result.check.feasible:
        return none_found
    design = {name: f"{value:g}" for name, value in result.check.design._asdict().items()}
    return replace(none_found, status="passed", cost=result.check.cost, design=design, history=result.history)


def _frame_run(frame: Frame, task: Task) -> RunResult:
    settings = SearchSettings(task.algorithm, seed=task.seed, **asdict(task.limits))
    with open_workers(1) as workers:  # OpenSees gets a process of its own, so that its crash is not the run's
        list(workers.map(get_ready, [None]))  # starts the worker before the timed run
        result = find_design(
            frame.by_pushover_only(), settings, workers, surrogate=task.network.model if task.network else None
        )
    none_found = RunResult(
        "none-found", seconds=result.seconds, pushovers=result.pushovers, compiled_pushovers=result.compiled_pushovers
    )
    if not result.feasible:
        return RunResult("crashed") if workers.lost else none_found
    units, groups = frame.shown, result.verdict.code.groups
    design = {name: f"{units.sides(group.section, 'x')}, {units.bars(group.section)}" for name, group in groups.items()}
    file = design_toml(result.design, frame)
    return replace(
        none_found, status="passed", cost=result.cost, design=design, design_file=file, history=result.history
    )
