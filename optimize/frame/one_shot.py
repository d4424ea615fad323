"""The paper's evaluator: a network trained once stands in for OpenSees, which then checks its best designs."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from frames.model.frame import NO_DRIFT_LIMIT, Design
from optimize.algorithms.base import Algorithm
from optimize.frame.evaluation_cache import Ledger, Trial
from optimize.frame.problem import Problem
from optimize.frame.screen import PENALTY

CHECKED = 20


class DriftModel(Protocol):
    def predict_drifts(self, designs: Sequence[Design]) -> np.ndarray:
        """[design, level]: the largest story drift."""


def story_drifts(model: DriftModel, designs: Sequence[Design]) -> np.ndarray:
    """Give drifts by [design, level, story]. A model that knows only the largest gives that as one story's."""
    by_story = getattr(model, "predict_story_drifts", None)
    return by_story(designs) if by_story else model.predict_drifts(designs)[..., None]


class Candidate(NamedTuple):
    """A design that passes the code checks, and whose drifts the network passes."""

    cost: float
    choice: np.ndarray
    drifts: np.ndarray
    evaluations: int
    """How many evaluations the algorithm had spent when it found this design."""


def search_network(
    problem: Problem, algorithm: Algorithm, model: DriftModel, drift_limits: np.ndarray | None = None
) -> list[Candidate]:
    """Every design that looked good to the network, cheapest first. OpenSees has seen none of them."""
    space, limits = problem.space, np.array(problem.frame.drift_limits) if drift_limits is None else drift_limits
    predicted: dict[int, np.ndarray] = {}
    candidates: dict[int, Candidate] = {}
    while algorithm.told < algorithm.evaluations:
        points = algorithm.ask()
        choices = space.decode(points)
        keys, (costs, excesses) = problem.keys(choices).tolist(), problem.check(choices)
        if unseen := {key: choice for key, choice in zip(keys, choices, strict=True) if key not in predicted}:
            predicted |= zip(unseen, story_drifts(model, list(map(space.design, unseen.values()))), strict=True)
        drifts = np.array([predicted[key] for key in keys])
        costs += problem.repair_costs(drifts)
        excesses += np.maximum(drifts.max(axis=2) / limits - 1, 0).sum(axis=1)
        algorithm.tell(points, costs * (1 + PENALTY * excesses))
        for row in np.flatnonzero(excesses == 0):
            candidate = Candidate(float(costs[row]), choices[row], drifts[row].max(axis=1), algorithm.told)
            candidates.setdefault(keys[row], candidate)
    return sorted(candidates.values(), key=lambda candidate: candidate.cost)


def _drift_limits(ledger: Ledger, model: DriftModel, code_optimum: np.ndarray, reserved: int) -> np.ndarray:
    """The network knows only drifts. A level with no limit gets the drift that takes one design's hinges to theirs."""
    problem = ledger.problem
    limits = np.array(problem.frame.drift_limits)
    if (limits != NO_DRIFT_LIMIT).all():
        return limits
    ledger.push(code_optimum[None], "fine", reserved)
    for trial in ledger.pushed(code_optimum[None]):
        ratios = np.maximum(trial.outcome.column_rotations, trial.outcome.beam_rotations).max(axis=1)
        drifts = model.predict_drifts([problem.space.design(code_optimum)])[0]
        # A level that the pushover did not reach has NaN, which fmin passes over.
        limits = np.where(limits == NO_DRIFT_LIMIT, np.fmin(limits, drifts / ratios), limits)
    return limits


def one_shot_search(
    ledger: Ledger, algorithm: Algorithm, model: DriftModel, reserved: int, code_optimum: np.ndarray | None = None
) -> list[Trial]:
    """The cheapest designs that the network passes, in order of cost, as OpenSees found them."""
    limits = None if code_optimum is None else _drift_limits(ledger, model, code_optimum, reserved)
    best = search_network(ledger.problem, algorithm, model, limits)[:CHECKED]
    if not best:
        return []
    choices = np.array([candidate.choice for candidate in best])
    ledger.push(choices, "fine", reserved)
    checked = []
    for key, candidate in zip(ledger.problem.keys(choices).tolist(), best, strict=True):
        if trial := ledger.trials.get(key):
            trial.predicted_drifts = candidate.drifts[:, None]
            checked.append(trial)
    return checked
