"""The one-shot evaluator of Danesh's study, which is `--evaluator surrogate`.

A network that was trained beforehand stands in for the pushover during the whole run of the algorithm. OpenSees then
checks the cheapest designs that the network passed.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from frames.model.frame import NO_DRIFT_LIMIT, Design
from frames.nonlinear.solver import OPENSEES
from optimize.algorithms.base import Algorithm
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.inner_search import PENALTY
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial

CHECKED = 20
"""How many of the network's best designs OpenSees checks."""


class DriftModel(Protocol):
    """A trained model of a frame's drifts."""

    def predict_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """Return [design, level]: the largest story drift."""


def story_drifts(model: DriftModel, designs: Sequence[Design]) -> np.ndarray:
    """Return drifts by [design, level, story]. If the model predicts only the largest, the last axis has length 1."""
    predict_story_drifts = getattr(model, "predict_story_drifts", None)
    return predict_story_drifts(designs) if predict_story_drifts else model.predict_drifts(designs)[..., None]


class Candidate(NamedTuple):
    """A design that passes the code checks, and whose predicted drifts are within the limits."""

    cost: float
    choice: np.ndarray
    drifts: np.ndarray
    """[level]: the largest predicted story drift."""
    evaluations: int
    """How many evaluations the algorithm had spent when it found this design."""


def search_network(
    problem: Problem, algorithm: Algorithm, model: DriftModel, drift_limits: np.ndarray | None = None
) -> list[Candidate]:
    """Run the algorithm on the model, and return every candidate that it met, cheapest first. None has been pushed.

    The `drift_limits` are by level, and are the frame's by default.
    """
    space = problem.space
    limits = np.array(problem.frame.drift_limits) if drift_limits is None else drift_limits
    predicted: dict[int, np.ndarray] = {}
    candidates: dict[int, Candidate] = {}
    while algorithm.told < algorithm.evaluations:
        points = algorithm.ask()
        choices = space.decode(points)
        if unseen := problem.unseen(choices, predicted):
            designs = [space.design(choice) for choice in unseen.values()]
            predicted |= zip(unseen, story_drifts(model, designs), strict=True)
        keys = problem.keys(choices).tolist()
        drifts = np.array([predicted[key] for key in keys])
        costs, excesses = problem.check(choices)
        costs += problem.repair_costs(drifts)
        excesses += np.maximum(drifts.max(axis=2) / limits - 1, 0).sum(axis=1)
        algorithm.tell(points, costs * (1 + PENALTY * excesses))
        for row in np.flatnonzero(excesses == 0):
            candidate = Candidate(float(costs[row]), choices[row], drifts[row].max(axis=1), algorithm.told)
            candidates.setdefault(keys[row], candidate)
    return sorted(candidates.values(), key=lambda candidate: candidate.cost)


def _drift_limits(cache: EvaluationCache, model: DriftModel, code_optimum: np.ndarray, reserved: int) -> np.ndarray:
    """Return a drift limit for each level, since the network predicts nothing but drifts.

    A level that limits only rotations gets the drift at which the hinges of `code_optimum` would reach their limits.
    """
    problem = cache.problem
    limits = np.array(problem.frame.drift_limits)
    if (limits != NO_DRIFT_LIMIT).all():
        return limits
    cache.push_in_full(code_optimum[None], cache.solver, reserved)
    (trial,) = cache.look_up(code_optimum[None])
    if trial is None:  # the budget is spent
        return limits
    rotation_ratios = np.maximum(trial.outcome.column_rotations, trial.outcome.beam_rotations).max(axis=1)
    drifts = model.predict_drifts([problem.space.design(code_optimum)])[0]
    # A level that the pushover did not reach has NaN, which fmin ignores.
    return np.where(limits == NO_DRIFT_LIMIT, np.fmin(limits, drifts / rotation_ratios), limits)


def one_shot_search(
    cache: EvaluationCache, algorithm: Algorithm, model: DriftModel, code_optimum: np.ndarray, reserved: int
) -> list[Trial]:
    """Search the model, push its cheapest candidates at the fine step, and return their trials in that order.

    `code_optimum` is the cheapest choice known to pass the code checks.
    """
    limits = _drift_limits(cache, model, code_optimum, reserved)
    best = search_network(cache.problem, algorithm, model, limits)[:CHECKED]
    if not best:
        return []
    choices = np.array([candidate.choice for candidate in best])
    cache.push_in_full(choices, OPENSEES, reserved)
    for trial, candidate in zip(cache.look_up(choices), best, strict=True):
        if trial:
            trial.predicted_drifts = candidate.drifts[:, None]
    return cache.trials_of(choices)
