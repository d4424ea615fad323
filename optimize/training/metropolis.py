"""The sampler of training sets: Metropolis chains that stay among designs which pass the code checks.

On a large frame almost every random design fails those checks, so rejection sampling is too slow. The chains' moves are
symmetric, so without a bias they tend to the same uniform distribution. A bias draws them to cheap designs near the
pushover's limits.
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
"""After these numbers of designs, sampling near the limits refits its estimate of where the limits are."""
_STEPS_PER_GROUP = 30
_BURN_IN_ROUNDS = 4
_MAX_EMPTY_ROUNDS = 20
_RUN_SHARE = 0.2  # of moves. These shift several groups together, since stacked columns must fit each other
_PILOT_TEMPERATURES = (0.04, 0.5)  # before the first fit, as shares of a group's mean cost
_TEMPERATURE = 0.1
_BAND = 0.04  # the desired standard deviation of the logarithm of the worst ratio
_MARGIN = 0.04  # the bias to low cost drags designs past the limits, so the chains aim this far inside them
_RIDGE = 0.01
_ROTATION_OFFSET = 0.5  # a rotation can be zero, which has no logarithm


def _log_ratios(ratios: np.ndarray) -> np.ndarray:
    """Return the flattened logarithms of ratios by [check, story], scaled to equal ratio - 1 near the limit."""
    offsets = np.full((len(ratios), 1), _ROTATION_OFFSET)
    offsets[DRIFT_CHECKS] = 0.0
    return ((1 + offsets) * np.log((np.maximum(ratios, 1e-3) + offsets) / (1 + offsets))).ravel()


class _Bias(NamedTuple):
    """The terms of the chains' energy, which they tend to lower."""

    features: Features
    ratios: Predictor
    """A linear model of the pushover's ratios. Its largest output is 0 where the chains aim."""
    limits_weight: float
    cost_weights: np.ndarray
    """[chain]"""


@inlined
def _energy(checker: Checker, bias: _Bias, chain: int, choice: np.ndarray, inputs: np.ndarray) -> float:
    energy = bias.cost_weights[chain] * least_cost(checker, choice)
    if bias.limits_weight:
        fill_features(bias.features, choice, inputs)
        energy += bias.limits_weight * predict_excess(bias.ratios, inputs, 0.0)[1] ** 2
    return energy


@kernel
def _walk(
    checker: Checker,
    bias: _Bias,
    catalog_lengths: np.ndarray,
    moves: np.ndarray,
    acceptance_draws: np.ndarray,
    choices: np.ndarray,
    inputs: np.ndarray,
    proposed: np.ndarray,
) -> None:
    """Try each chain's moves in turn, and update its row of `choices`. `inputs` and `proposed` are workspaces.

    `moves` is [chain, step, 3]: the first group to change, the end of those groups, and the shift of their rows.
    """
    for chain in range(len(choices)):
        energy = _energy(checker, bias, chain, choices[chain], inputs)
        for step in range(moves.shape[1]):
            first, end, shift = moves[chain, step, 0], moves[chain, step, 1], moves[chain, step, 2]
            in_catalog = True
            for group in range(len(catalog_lengths)):
                proposed[group] = choices[chain, group] + (shift if first <= group < end else 0)
                in_catalog = in_catalog and 0 <= proposed[group] < catalog_lengths[group]
            if in_catalog:
                new_energy = _energy(checker, bias, chain, proposed, inputs)
                if new_energy <= energy + acceptance_draws[chain, step] and check_choice(checker, proposed)[1] == 0:
                    energy = new_energy
                    for group in range(first, end):
                        choices[chain, group] = proposed[group]


class Sampler:
    """An iterable of distinct designs that pass the code checks. It ends when the chains find no new ones."""

    def __init__(self, problem: Problem, rng: np.random.Generator, near_limits: bool) -> None:
        self._problem, self._rng = problem, rng
        space, groups = problem.space, len(problem.frame.groups)
        self._catalog_lengths = np.array([len(space.catalog(group)) for group in range(groups)])
        self._start = code_optimum(problem, rng.spawn(1)[0])
        self._group_cost = self._start.costs[0] / groups
        features = physical_features(problem.frame, space.columns, space.beams)
        no_weights = np.zeros((0, len(features.ends) + 1))
        temperatures = rng.permutation(np.geomspace(*_PILOT_TEMPERATURES, CHAINS))
        cost_weights = 1 / (self._group_cost * temperatures) if near_limits else np.zeros(CHAINS)
        self._bias = _Bias(features, Predictor(no_weights, no_weights), 0.0, cost_weights)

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
            empty_rounds, bias = empty_rounds + 1, self._bias
            for key, choice in zip(self._problem.keys(choices).tolist(), choices, strict=True):
                if key not in seen:
                    seen.add(key)
                    empty_rounds = 0
                    yield self._problem.space.design(choice)
                    if self._bias is not bias:  # the bias was refitted, and the rest of this round is out of date
                        break
            if empty_rounds:  # the designs near the limits may be used up, so the bias is weakened
                self._bias = bias._replace(limits_weight=bias.limits_weight / 2, cost_weights=bias.cost_weights / 2)

    def _advance(self, choices: np.ndarray) -> None:
        rng, groups = self._rng, len(self._catalog_lengths)
        shape = (CHAINS, _STEPS_PER_GROUP * groups)
        first = rng.integers(groups, size=shape)
        kinds = self._problem.space.decoder.kinds  # the groups are sorted by kind
        same_kind = rng.integers(np.searchsorted(kinds, kinds[first]), np.searchsorted(kinds, kinds[first], "right"))
        last = np.where(rng.random(shape) < _RUN_SHARE, same_kind, first)
        distances = (self._catalog_lengths[first] ** rng.random(shape)).astype(
            np.int64
        )  # log-uniform, up to the whole catalog
        shifts = distances * (2 * rng.integers(2, size=shape) - 1)
        moves = np.stack([np.minimum(first, last), np.maximum(first, last) + 1, shifts], axis=2)
        scratch = np.empty(len(self._bias.features.ends)), np.empty(groups, np.int64)
        _walk(
            self._problem.checker,
            self._bias,
            self._catalog_lengths,
            moves,
            rng.standard_exponential(shape),
            choices,
            *scratch,
        )

    def learn(self, evaluations: Sequence[Evaluation]) -> None:
        """Fit a ridge regression to these pushovers, and from now on favor designs whose worst ratio is near 1."""
        frame, space = self._problem.frame, self._problem.space
        finished = [evaluation for evaluation in evaluations if evaluation.outcome.status == "ok"]
        if len(finished) < CHAINS // 4:  # most designs collapse, so stronger ones are needed
            self._bias = self._bias._replace(cost_weights=self._bias.cost_weights / 4)
            return
        inputs = self._bias.features.of(np.array([space.choice(evaluation.design) for evaluation in finished]))
        outputs = np.array([_log_ratios(evaluation.outcome.ratios(frame)) for evaluation in finished])
        centered = inputs - inputs.mean(axis=0)
        slopes = np.linalg.solve(centered.T @ centered + _RIDGE * np.eye(inputs.shape[1]), centered.T @ outputs)
        weights = np.vstack([slopes, _MARGIN + outputs.mean(axis=0) - inputs.mean(axis=0) @ slopes]).T.copy()
        self._bias = self._bias._replace(
            ratios=self._bias.ratios._replace(output=weights),
            limits_weight=0.5 / _BAND**2,
            cost_weights=np.full(CHAINS, 1 / (_TEMPERATURE * self._group_cost)),
        )
