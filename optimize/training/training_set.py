"""Making a training set: designs from `metropolis` are pushed on the workers, and stored as they finish.

`rcopt dataset` uses it, and so does the one-shot evaluator when it is given no trained network.
"""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from frames.io.frame_schema import Costs
from frames.model.frame import Design, Frame
from frames.nonlinear.solver import OPENSEES, choose_solver
from opensees_models.analyses import completed_pushes, runs_per_design, start_workers
from opensees_models.workers import Workers
from optimize.frame.problem import Problem
from optimize.training.metropolis import REFIT_POINTS, Sampler
from sections.errors import InputError
from sections.members import Rates
from surrogate.estimator import Estimator
from surrogate.sets.evaluation import Evaluation, Store

if TYPE_CHECKING:
    from surrogate.one_shot.drift_network import DriftNetwork

SAMPLINGS = ("limits", "whole")
PAPER_SAMPLES = 1000
KIND = "coarse"
"""The kind of pushover that a training set holds."""


def require_sampling(sampling: str) -> None:
    """Raise an InputError unless it is one of `SAMPLINGS`."""
    if sampling not in SAMPLINGS:
        raise InputError(f"The sampling is {sampling!r}. Use one of: {', '.join(SAMPLINGS)}.")


def make_training_set(
    frame: Frame,
    samples: int,
    workers: Workers,
    sampling: str = "limits",
    seed: int = 0,
    store: Store | None = None,
    progress: Callable[[int], None] = lambda done: None,
    most_new: int | None = None,
    solver: str = OPENSEES,
) -> list[Evaluation]:
    """Return the pushovers of distinct designs that pass the code checks; fewer than `samples` if no more are found.

    `sampling` is "limits" for cheap designs near the pushover's limits, or "whole" for all that pass the code checks.
    A seed gives one sequence, whatever the workers, and a smaller set is the start of a larger one. `store` gets each
    pushover as it ends, and those that it has are not run again. `progress` is called with the number of designs done.
    Once `most_new` designs have been pushed, those that are not in the store are left out. `solver` is "opensees" or
    "compiled".
    """
    require_sampling(sampling)
    solver = choose_solver(frame, solver, OPENSEES)
    start_workers(frame, workers, samples, solver)
    default = Costs()  # with fixed prices, a set can be extended after the frame's prices have changed
    prices = Rates(default.concrete_per_m3, default.steel_per_kg, default.formwork_per_m2)
    near_limits = sampling == "limits"
    priced = replace(frame, prices=prices, strength_premium=0.0)
    sampler = Sampler(Problem(priced), np.random.default_rng(seed), near_limits)
    designs, new_count = enumerate(sampler), itertools.count()

    def is_wanted(design: Design) -> bool:
        if most_new is None or (store and store.find(design, KIND, solver)):
            return True
        return next(new_count) < most_new

    done: dict[int, Evaluation] = {}
    refits = [refit for refit in REFIT_POINTS if refit < samples and near_limits]
    for start, end in itertools.pairwise([0, *refits, samples]):
        if start:
            sampler.learn([done[position] for position in sorted(done)])
        stage = itertools.islice(designs, end - start)
        wanted = ((position, design) for position, design in stage if is_wanted(design))
        for position, evaluation in push_as_they_end(frame, wanted, workers, store, solver):
            done[position] = evaluation
            progress(len(done))
    return [done[position] for position in sorted(done)]


def push_as_they_end(
    frame: Frame, designs: Iterable[tuple[int, Design]], workers: Workers, store: Store | None, solver: str = OPENSEES
) -> Iterator[tuple[int, Evaluation]]:
    """Push numbered designs, or find them in the store, and yield each number with its evaluation.

    They come in the order in which they finish, so that one that hangs does not keep later ones from being stored.
    """
    replayed: list[tuple[int, Evaluation]] = []
    sent: list[tuple[int, Design]] = []

    def unstored() -> Iterator[Design]:
        for position, design in designs:
            if store and (outcome := store.find(design, KIND, solver)):
                replayed.append((position, Evaluation(design, KIND, outcome)))
            else:
                sent.append((position, design))
                yield design

    for number, found in completed_pushes(frame, unstored(), KIND, workers, solver):
        position, design = sent[number]
        evaluation = Evaluation(design, KIND, found)
        if store:
            store.add(evaluation)
        yield from (*replayed, (position, evaluation))
        replayed.clear()
    yield from replayed


class TrainedModel(NamedTuple):
    """The result of `train_from_seed`."""

    model: "DriftNetwork"
    pushovers: int
    """How many pushovers its training set took."""


def train_from_seed(
    frame: Frame,
    workers: Workers,
    seed: int = 0,
    samples: int = PAPER_SAMPLES,
    sampling: str = "whole",
    inputs: str = "sections",
    store: Store | None = None,
    progress: Callable[[int], None] = lambda done: None,
    solver: str = OPENSEES,
    estimator: Estimator | None = None,
) -> TrainedModel:
    """Make a training set for a frame, and train a network or the `estimator` on it. The defaults are Danesh's."""
    evaluations = make_training_set(frame, samples, workers, sampling, seed, store, progress, solver=solver)
    from surrogate.one_shot.training import train_network  # loads torch

    training = train_network(frame, evaluations, inputs, seed=seed, baselines=False, estimator=estimator)
    return TrainedModel(training.model, len(evaluations) * runs_per_design(frame))
