"""The paper's study of one frame: train networks, search them with five algorithms, and check in OpenSees."""

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from experiments.terminal import progress
from experiments.training_set_file import fill_training_set
from frames.model.frame import Design, Frame
from frames.nonlinear.pushover.response import Outcome
from frames.nonlinear.solver import OPENSEES
from frames.verdict import Verdict
from opensees_models.analyses import push_designs, verify_pushover
from opensees_models.workers import Workers, open_workers
from opensees_models.workers.supervisor import Failure
from optimize.algorithms import AlgorithmChoice
from optimize.frame.one_shot import CHECKED, search_network
from optimize.frame.problem import Problem
from optimize.search import SearchResult, SearchSettings, find_design
from sections.errors import RcoptError
from surrogate.one_shot.drift_network import DriftNetwork, save_model
from surrogate.one_shot.training_result import Training
from surrogate.sets.evaluation import Evaluation

Item = TypeVar("Item")
Value = TypeVar("Value")

ALGORITHMS = ("pso", "ecbo", "firefly", "aco", "bat")
MAX_ADAPTIVE_RUNS = 3


class Recipe(NamedTuple):
    """How one network is made: its training set's sampling, and its inputs."""

    label: str
    sampling: str
    inputs: str
    swept: bool
    """Whether the number of neurons is chosen by trying each."""
    searched: bool
    """Whether the algorithms search this network."""


PAPER = Recipe("The paper's network", "whole", "sections", swept=True, searched=True)
PHYSICAL = Recipe("Physical inputs", "whole", "physical", swept=False, searched=False)
NEAR = Recipe("Physical inputs, sampled near the limits", "limits", "physical", swept=False, searched=True)
RECIPES = (PAPER, PHYSICAL, NEAR)


class Plan(NamedTuple):
    """The sizes of the study, as its flags give them."""

    samples: int
    runs: int
    evaluations: int
    most_neurons: int
    seed: int


class Find(NamedTuple):
    """A design that passes according to a network."""

    cost: float
    design: Design
    drifts: np.ndarray
    """The predicted largest drift at each performance level."""


class NetworkRun(NamedTuple):
    """One algorithm's search of a network, with one seed."""

    best: Sequence[Find]
    """The best designs, cheapest first. It is empty if the network passed none."""
    history: Sequence[tuple[int, float]]
    """The number of evaluations and the cost, each time that the best design improved."""


@dataclass(frozen=True, eq=False)
class NetworkStudy:
    """All the searches of one network, and the OpenSees results of their designs."""

    runs: Mapping[str, Sequence[NetworkRun]]
    """By algorithm."""
    leaders: Sequence[Find]
    """The cheapest candidates of all runs together."""
    checked: Mapping[Design, Outcome]
    """The fine pushovers of the leaders, and of each run's best design."""
    verdict: Verdict | None
    """The verdict on the cheapest of the leaders."""


@dataclass(frozen=True, eq=False)
class FrameStudy:
    """The whole study of one frame."""

    frame: Frame
    sets: Mapping[str, Sequence[Evaluation]]
    """By sampling."""
    trainings: Mapping[Recipe, Training]
    searches: Mapping[Recipe, NetworkStudy]
    adaptive: Sequence[SearchResult]

    @property
    def best_adaptive(self) -> SearchResult:
        """The adaptive search that found the cheapest passing design."""
        return min(self.adaptive, key=lambda result: (not result.feasible, result.cost))


def study_frame(frame: Frame, plan: Plan, workers: Workers, folder: Path, anew: bool) -> FrameStudy:
    """Run the study of one frame. Training sets and models are kept in `folder`, and `anew` replaces the sets."""
    samplings = dict.fromkeys(recipe.sampling for recipe in RECIPES)
    sets = {name: _training_set(frame, plan, workers, folder / f"{name}.h5", name, anew) for name in samplings}
    jobs = [(frame, sets[recipe.sampling], recipe, plan) for recipe in RECIPES]
    trainings = dict(zip(RECIPES, _map_with_progress(f"{frame.name}: networks", _train, jobs, workers), strict=True))
    for recipe, training in trainings.items():
        save_model(folder / f"{recipe.sampling}-{recipe.inputs}.model.h5", training.model)
    searches = {recipe: _study_network(trainings[recipe].model, plan, workers) for recipe in RECIPES if recipe.searched}
    seeds = range(plan.seed, plan.seed + min(plan.runs, MAX_ADAPTIVE_RUNS))
    adaptive = _map_with_progress(
        f"{frame.name}: adaptive searches", _adaptive_run, [(frame, seed) for seed in seeds], workers
    )
    return FrameStudy(frame, sets, trainings, searches, adaptive)


def _training_set(
    frame: Frame, plan: Plan, workers: Workers, path: Path, sampling: str, anew: bool
) -> list[Evaluation]:
    with progress(f"{frame.name}: {path.name}") as show:
        evaluations, _ = fill_training_set(
            path, frame, plan.samples, workers, sampling, plan.seed, anew, lambda done: show(done, plan.samples, "")
        )
    return evaluations[: plan.samples]


def _map_with_progress(
    title: str, function: Callable[[Item], Value], items: Sequence[Item], workers: Workers
) -> list[Value]:
    values: list[Value] = []
    with progress(title) as show:
        show(0, len(items), "")
        for value in workers.map(function, items):
            if isinstance(value, Failure):
                raise RcoptError(f"{title}: a worker died twice. Check the memory, and try fewer --jobs.")
            values.append(value)
            show(len(values), len(items), "")
    return values


def _study_network(model: DriftNetwork, plan: Plan, workers: Workers) -> NetworkStudy:
    frame, seeds = model.frame, range(plan.seed, plan.seed + plan.runs)
    jobs = [(model, algorithm, seed, plan.evaluations) for algorithm in ALGORITHMS for seed in seeds]
    runs = _map_with_progress(f"{frame.name}: searches of a network", _network_run, jobs, workers)
    candidates = {find.design: find for run in runs for find in run.best}
    leaders = sorted(candidates.values(), key=lambda find: find.cost)[:CHECKED]
    best_of_each_run = [run.best[0] for run in runs if run.best]
    designs = list(dict.fromkeys(find.design for find in (*leaders, *best_of_each_run)))
    return NetworkStudy(
        {name: runs[index * plan.runs : (index + 1) * plan.runs] for index, name in enumerate(ALGORITHMS)},
        leaders,
        dict(zip(designs, push_designs(frame, designs, "fine", workers), strict=True)),
        verify_pushover(frame, leaders[0].design, workers) if leaders else None,
    )


def _train(job: tuple[Frame, Sequence[Evaluation], Recipe, Plan]) -> Training:
    from surrogate.one_shot.training import NEURONS, train_network  # loads torch

    frame, evaluations, recipe, plan = job
    neurons = range(1, plan.most_neurons + 1) if recipe.swept else NEURONS
    return train_network(frame, evaluations, recipe.inputs, neurons, plan.seed)


_cached_problem = functools.lru_cache(maxsize=1)(Problem)


def _network_run(job: tuple[DriftNetwork, str, int, int]) -> NetworkRun:
    model, name, seed, evaluations = job
    problem = _cached_problem(model.frame)
    algorithm = AlgorithmChoice(name).create(problem.space.box, np.random.default_rng(seed), evaluations)
    candidates = search_network(problem, algorithm, model)
    history: list[tuple[int, float]] = []
    for candidate in sorted(candidates, key=lambda candidate: candidate.evaluations):
        if not history or candidate.cost < history[-1][1]:
            history.append((candidate.evaluations, candidate.cost))
    best = [
        Find(candidate.cost, problem.space.design(candidate.choice), candidate.drifts)
        for candidate in candidates[:CHECKED]
    ]
    return NetworkRun(best, history)


def _adaptive_run(job: tuple[Frame, int]) -> SearchResult:
    frame, seed = job
    with open_workers(1) as workers:
        return find_design(frame, SearchSettings(seed=seed, solver=OPENSEES), workers)
