"""A stream of distinct designs that pass the code checks, from Metropolis chains that never leave such designs.

Moves are symmetric, so with no pull the chains tend to the uniform distribution that drawing designs at random and
rejecting the failures would give, on frames where almost every draw would fail.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frames.model.frame import Design
from frames.nonlinear.pushover.response import DRIFT_CHECKS
from optimize.frame.code_only import code_optimum
from optimize.frame.problem import Checker, Problem, check_choice, least_cost
from sections.compiled import inlined, kernel
from surrogate.features import Features, fill_features, physical_features
from surrogate.predictor import Predictor, predict_excess
from surrogate.sets.evaluation import Evaluation

CHAINS = 64
REFIT_POINTS = (CHAINS, 2 * CHAINS, 4 * CHAINS)
"""After this many designs, sampling near the limits learns from their pushovers where the limits are."""
_STEPS_PER_GROUP = 30
_BURN_IN_ROUNDS = 4
_MAX_EMPTY_ROUNDS = 20
_RUN_SHARE = 0.2  # of moves. They shift a run of groups together, which columns that must fit each other need
_PILOT_TEMPERATURES = (0.04, 0.5)  # in mean costs of a group
_TEMPERATURE = 0.1
_BAND = 0.04  # the spread that is sought in the logarithm of the worst ratio
_MARGIN = 0.04  # the pull to cheapness drags designs past the limits, so the aim is this far inside them
_RIDGE = 0.01
_ROTATION_OFFSET = 0.5  # a rotation can be zero, which has no logarithm


def _log_ratios(ratios: np.ndarray) -> np.ndarray:
    """Flatten [check, story] into logarithms, scaled to equal ratio - 1 near the limit."""
    offsets = np.full((len(ratios), 1), _ROTATION_OFFSET)
    offsets[DRIFT_CHECKS] = 0.0
    return ((1 + offsets) * np.log((np.maximum(ratios, 1e-3) + offsets) / (1 + offsets))).ravel()


class _Pull(NamedTuple):
    features: Features
    ratios: Predictor
    """Linear; each output is 0 where the chains aim."""
    to_limits: float
    to_cheapness: np.ndarray
    """[chain]"""


@inlined
def _energy(checker: Checker, pull: _Pull, chain: int, choice: np.ndarray, signals: np.ndarray) -> float:
    energy = pull.to_cheapness[chain] * least_cost(checker, choice)
    if pull.to_limits:
        fill_features(pull.features, choice, signals)
        energy += pull.to_limits * predict_excess(pull.ratios, signals, 0.0)[1] ** 2
    return energy


@kernel
def _walk(
    checker: Checker,
    pull: _Pull,
    sizes: np.ndarray,
    moves: np.ndarray,
    acceptance_draws: np.ndarray,
    choices: np.ndarray,
    signals: np.ndarray,
    tried: np.ndarray,
) -> None:
    """`moves` is [chain, step, (first group, end of the groups, shift of their rows)]."""
    for chain in range(len(choices)):
        energy = _energy(checker, pull, chain, choices[chain], signals)
        for step in range(moves.shape[1]):
            first, end, shift = moves[chain, step, 0], moves[chain, step, 1], moves[chain, step, 2]
            inside = True
            for group in range(len(sizes)):
                tried[group] = choices[chain, group] + shift * (first <= group < end)
                inside = inside and 0 <= tried[group] < sizes[group]
            if inside:
                new_energy = _energy(checker, pull, chain, tried, signals)
                if new_energy <= energy + acceptance_draws[chain, step] and check_choice(checker, tried)[1] == 0:
                    energy = new_energy
                    for group in range(first, end):
                        choices[chain, group] = tried[group]


class Sampler:
    """Iterate over it. It ends when the chains find nothing new, and is empty if no design passes the code checks."""

    def __init__(self, problem: Problem, rng: np.random.Generator, near_limits: bool) -> None:
        self._problem, self._rng = problem, rng
        space, groups = problem.space, len(problem.frame.groups)
        self._sizes = np.array([len(space.catalog(group)) for group in range(groups)])
        self._start = code_optimum(problem, rng.spawn(1)[0])
        self._group_cost = self._start.costs[0] / groups
        features = physical_features(problem.frame, space.columns, space.beams)
        no_units = np.zeros((0, len(features.ends) + 1))
        to_cheapness = near_limits / (self._group_cost * rng.permutation(np.geomspace(*_PILOT_TEMPERATURES, CHAINS)))
        self._pull = _Pull(features, Predictor(no_units, no_units), 0.0, to_cheapness)

    def __iter__(self) -> Iterator[Design]:
        if self._start.code_excesses[0] > 0:
            return
        choices = self._start.choices[:1].repeat(CHAINS, axis=0)
        for _ in range(_BURN_IN_ROUNDS):
            self._advance(choices)
        seen: set[int] = set()
        empty_rounds = 0
        while empty_rounds < _MAX_EMPTY_ROUNDS:
            self._advance(choices)
            empty_rounds, pull = empty_rounds + 1, self._pull
            for key, choice in zip(self._problem.keys(choices).tolist(), choices, strict=True):
                if key not in seen:
                    seen.add(key)
                    empty_rounds = 0
                    yield self._problem.space.design(choice)
                    if self._pull is not pull:  # it has just learned, and the rest of this round has not
                        break
            if empty_rounds:  # all that lies near the limits may be used up, so the chains are let go farther
                self._pull = pull._replace(to_limits=pull.to_limits / 2, to_cheapness=pull.to_cheapness / 2)

    def _advance(self, choices: np.ndarray) -> None:
        rng, groups = self._rng, len(self._sizes)
        shape = (CHAINS, _STEPS_PER_GROUP * groups)
        first = rng.integers(groups, size=shape)
        columns = len(self._problem.frame.column_groups)
        same_kind = rng.integers(np.where(first < columns, 0, columns), np.where(first < columns, columns, groups))
        last = np.where(rng.random(shape) < _RUN_SHARE, same_kind, first)
        shifts = (self._sizes[first] ** rng.random(shape)).astype(np.int64) * (2 * rng.integers(2, size=shape) - 1)
        moves = np.stack([np.minimum(first, last), np.maximum(first, last) + 1, shifts], axis=2)
        scratch = np.empty(len(self._pull.features.ends)), np.empty(groups, np.int64)
        _walk(self._problem.checker, self._pull, self._sizes, moves, rng.standard_exponential(shape), choices, *scratch)

    def learn(self, evaluations: Sequence[Evaluation]) -> None:
        """From now on, pull toward designs whose worst ratio is near 1, by a ridge regression on these pushovers."""
        frame, space = self._problem.frame, self._problem.space
        finished = [evaluation for evaluation in evaluations if evaluation.outcome.status == "ok"]
        if len(finished) < CHAINS // 4:  # most fall down, so heavier designs are wanted
            self._pull = self._pull._replace(to_cheapness=self._pull.to_cheapness / 4)
            return
        inputs = self._pull.features.of(np.array([space.choice(evaluation.design) for evaluation in finished]))
        outputs = np.array([_log_ratios(evaluation.outcome.ratios(frame)) for evaluation in finished])
        centered = inputs - inputs.mean(axis=0)
        slopes = np.linalg.solve(centered.T @ centered + _RIDGE * np.eye(inputs.shape[1]), centered.T @ outputs)
        weights = np.vstack([slopes, _MARGIN + outputs.mean(axis=0) - inputs.mean(axis=0) @ slopes]).T.copy()
        self._pull = self._pull._replace(
            ratios=self._pull.ratios._replace(output=weights),
            to_limits=0.5 / _BAND**2,
            to_cheapness=np.full(CHAINS, 1 / (_TEMPERATURE * self._group_cost)),
        )
