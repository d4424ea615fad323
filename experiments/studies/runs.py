"""One run of a study on a frame or a wall: its task, its result, and how it is performed."""

import functools
import hashlib
import itertools
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import cloudpickle

from experiments.finished_work import KEY_LENGTH
from experiments.studies.networks import Network, estimator_identity
from experiments.studies.suite import SUITE, suite_frames
from frames.codes.registry import PAPER_CODE, standards
from frames.io.design_file import design_toml
from frames.io.frame_file import frame_settings, read_frame
from frames.io.reading.text import fold
from frames.io.wall_file import is_wall, parse_wall_design, read_wall, wall_settings
from frames.model.frame import Frame
from frames.records.record import Suite
from frames.verdict import Verdict
from opensees_models.pushover import get_ready
from opensees_models.workers import Workers, open_workers
from opensees_models.workers.supervisor import LOST_STATUSES
from optimize.algorithms import AlgorithmChoice
from optimize.algorithms.fa_pso import PUBLISHED_EVALUATIONS
from optimize.frame.effort import DEFAULT_EFFORT, SEARCH_REVISION
from optimize.frame.motion_check import Motions
from optimize.search import SearchSettings, find_design
from optimize.search_settings import default_solver
from optimize.user_functions import UserFunction
from optimize.wall.search import search_wall
from sections.errors import InputError
from sections.walls.check import check_wall
from sections.walls.wall import Wall
from surrogate.estimator import Estimator
from surrogate.sets.provenance import analysis_settings

Subject = Frame | Wall


@dataclass(frozen=True)
class RunLimits:
    """The settings that every run of a study shares, as in `SearchSettings`. Walls use only `evaluations`."""

    evaluator: str = "adaptive"
    budget: int | None = None
    evaluations: int | None = None
    effort: str = DEFAULT_EFFORT
    solver: str | None = None
    objective: str | UserFunction = "cost"
    constraints: tuple[UserFunction, ...] = ()
    estimator: Estimator | None = None

    def __post_init__(self) -> None:
        settings = SearchSettings(**vars(self))  # refuses an invalid setting before any run starts
        vars(self).update({name: getattr(settings, name) for name in vars(self)})

    @property
    def is_usual_problem(self) -> bool:
        """Whether the runs minimize the cost under the usual checks, so that a best known design applies."""
        return self.objective == "cost" and not self.constraints

    def plain(self) -> dict[str, Any]:
        """Return the settings as JSON data. A user's function or estimator is given by what identifies it."""
        return vars(self) | {
            "objective": getattr(self.objective, "identity", self.objective),
            "constraints": [constraint.identity for constraint in self.constraints],
            "estimator": None if self.estimator is None else estimator_identity(self.estimator),
        }

    def content(self) -> dict[str, Any]:
        """Return the settings to store. Those that older studies lack are left out if they have their defaults."""
        defaults: list[tuple[str, object]] = [("solver", None), ("solver", default_solver(self.evaluator))]
        defaults += [("effort", DEFAULT_EFFORT), ("objective", "cost"), ("constraints", []), ("estimator", None)]
        return {key: value for key, value in self.plain().items() if (key, value) not in defaults}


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
    def settings(self) -> dict[str, Any]:
        """The settings by which stored work identifies its problem."""
        settings = problem_settings(self.problem, self.network)
        if isinstance(self.problem, Frame) and self.problem.risk and not self.limits.is_usual_problem:
            settings["risk"] = frame_settings(self.problem)["risk"]
        return settings

    @property
    def key(self) -> str:
        """A hash of everything that decides the result, under which that is stored."""
        settings = self.settings
        if settings.get("checks", {}).get("code") == PAPER_CODE:
            del settings["checks"]["code"]  # the keys of stored runs were made without it
        parts = [settings, self.algorithm.name, self.algorithm.plain_parameters]
        text = json.dumps([*parts, self.seed, self.limits.content()], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:KEY_LENGTH]

    def perform(self) -> "RunResult":
        """Perform the run. This is called in a worker process."""
        if isinstance(self.problem, Wall):
            return _wall_run(self.problem, self)
        return frame_run(self, self.problem.by_pushover_only())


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
    """How many designs the algorithm tried."""
    pushovers: int | None = None
    design: dict[str, str] = field(default_factory=dict)
    design_file: str | None = None
    history: Sequence[Sequence[float]] = ()
    """The effort so far and the objective, each time that the best design improved."""
    search_revision: int = 1
    """The revision of the search. Runs of different revisions are not comparable."""
    compiled_pushovers: int = 0
    """The compiled solver's runs. `pushovers` are those of OpenSees."""
    objective: float | None = None
    """The value that was minimized, if that is not the cost."""
    counts_evaluations: bool = False
    """Whether the effort on a frame is its evaluations, and not its pushovers."""
    figures: dict[str, Any] = field(default_factory=dict)
    """The main results of a frame's design, by their names in sweep.csv. If it fails, they are the closest design's."""

    @property
    def value(self) -> float | None:
        """The value that was minimized, or None if no design passes."""
        return self.cost if self.objective is None else self.objective

    @property
    def is_lost(self) -> bool:
        """Whether the run crashed or ran out of time."""
        return self.status in LOST_STATUSES

    @property
    def effort(self) -> int | None:
        """The number of evaluations or of pushovers. `effort_name` says which."""
        if self.pushovers is None or self.counts_evaluations:
            return self.evaluations
        return self.pushovers + self.compiled_pushovers

    @property
    def effort_name(self) -> str:
        """What its effort counts: the algorithm's "evaluations", or the "pushovers" of both solvers."""
        return "evaluations" if self.pushovers is None or self.counts_evaluations else "pushovers"

    @property
    def effort_to_best(self) -> float | None:
        """The effort at which the run found its best design, if it found one."""
        return self.history[-1][0] if self.cost is not None and self.history else None


@dataclass(frozen=True)
class Run:
    """A task with its result."""

    task: Task
    outcome: RunResult


def read_problems(sources: Sequence[str | Path | Subject]) -> list[Subject]:
    """Read frames, walls and the suite. One that is given twice is read once, and equal names are numbered."""
    given: list[Subject] = []
    problems: dict[str, Subject] = {}
    for problem in itertools.chain.from_iterable(map(_read_source, sources)):
        if problem_settings(problem) in map(problem_settings, given):
            continue
        given.append(problem)
        name, number = problem.name, 1
        while name in problems:
            number += 1
            name = f"{problem.name} ({number})"
        problems[name] = replace(problem, name=name)
    return list(problems.values())


def _read_source(source: str | Path | Subject) -> Sequence[Subject]:
    if isinstance(source, Frame | Wall):
        return [source]
    if fold(str(source)) == SUITE and not Path(source).is_file():
        return suite_frames()
    return [read_wall(source) if is_wall(source) else read_frame(source)]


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


def serialize_task(task: Task) -> bytes:
    """Serialize a task for a worker, with any function or class that was defined in a script or a notebook."""
    try:
        return cloudpickle.dumps(task)
    except Exception as error:
        raise InputError(
            f"Your own algorithm, function or estimator cannot be sent to a worker process: {error}. "
            "Put it in a file, and name it as file.py:name."
        ) from error


def perform(message: bytes) -> RunResult:
    """Perform a task from `serialize_task`. This is called in a worker process."""
    return cloudpickle.loads(message).perform()


@functools.cache
def nested_worker() -> Workers:
    """Return the process that runs OpenSees for this worker, so that a crash of OpenSees does not end the run."""
    workers = open_workers(1)
    workers.is_nested = True
    list(workers.map(get_ready, [None]))  # starts it before any run is timed
    return workers


def _wall_run(wall: Wall, task: Task) -> RunResult:
    search_wall(wall, task.algorithm, evaluations=1)  # loads the compiled code before the timed run
    result = search_wall(wall, task.algorithm, task.seed, task.limits.evaluations or PUBLISHED_EVALUATIONS)
    none_found = RunResult("none-found", seconds=result.seconds, evaluations=result.evaluations)
    if not result.check.feasible:
        return none_found
    design = {name: f"{value:g}" for name, value in result.check.design._asdict().items()}
    return replace(none_found, status="passed", cost=result.check.cost, design=design, history=result.history)


def frame_run(task: Task, frame: Frame, suite: Suite | None = None) -> RunResult:
    """Search the frame as the task says, under these motions or else the frame's own."""
    settings, workers = SearchSettings(task.algorithm, seed=task.seed, **vars(task.limits)), nested_worker()
    lost_before = workers.lost
    network = task.network.model if task.network else None
    is_direct = settings.evaluator == "direct"
    result = find_design(
        frame, settings, workers, surrogate=network, motions=Motions(suite) if suite else None, listed=1
    )
    if workers.lost > lost_before and not result.feasible:
        return RunResult("crashed")
    return replace(
        verdict_result(result.verdict, result.feasible, result.seconds),
        evaluations=result.evaluated,
        pushovers=result.pushovers,
        compiled_pushovers=result.compiled_pushovers,
        history=result.history_by_evaluations if is_direct else result.history,
        search_revision=1 if settings.evaluator == "surrogate" else SEARCH_REVISION,
        objective=None if settings.objective == "cost" else result.objective,
        counts_evaluations=is_direct,
    )


def verdict_result(verdict: Verdict, passes: bool, seconds: float) -> RunResult:
    """Return the result of a run that ended at this verdict."""
    frame, outcome, units = verdict.frame, verdict.outcome, verdict.frame.shown
    figures = {
        "carbon_kg": verdict.carbon_kg,
        "period_s": outcome.period_s,
        "peak_shear_kN": outcome.peak_shear_kn,
        **{f"{level}_drift": float(drifts.max()) for level, drifts in zip(frame.levels, outcome.drifts, strict=True)},
        **({"annual_loss": verdict.annual_loss, "lifetime_cost": verdict.lifetime_cost} if frame.risk else {}),
        "governing": verdict.governing.check if outcome.status == "ok" else f"pushover {outcome.status}",
        "ratio": verdict.governing.value if outcome.status == "ok" else None,
    }
    if not passes:
        return RunResult("none-found", seconds=seconds, figures=figures)
    groups = verdict.code.groups.items()
    design = {name: f"{units.sides(group.section, 'x')}, {units.bars(group.section)}" for name, group in groups}
    file = design_toml(verdict.design, frame)
    return RunResult("passed", verdict.cost, seconds, design=design, design_file=file, figures=figures)
