"""The inner search: one run of a metaheuristic on the exact cost, the exact code checks and the surrogate.

It runs no pushover. It returns candidates, from which the outer search picks a few to push. A design's "value" is its
penalized cost, which the algorithm minimizes. With annealing, the whole loop is compiled.
"""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm
from optimize.algorithms.chains import Chains, cull, propose, take, threshold, uniform
from optimize.frame.moves import NO_MOVES, Moves, move
from optimize.frame.problem import Checker, Problem, check_choice, is_cached, key_of, least_cost
from optimize.frame.space import Decoder, decode, encode
from optimize.frame.story_memory import NO_MEMORY, StoryMemory, recall, remember
from sections.compiled import inlined, kernel
from surrogate.features import Features
from surrogate.predictor import Predictor
from surrogate.running import RunningNetwork, output_excess, running_network, show_design

PENALTY = 3.0
"""An excess of 1% adds this many percent of one group's mean cost. The excesses of all stories and checks add up."""
_CODE_WEIGHT = 2.0  # a design that fails the code is useless, while one predicted to just fail is worth a pushover
_FRAME_MOVES_SHARE = 0.8  # the other moves are annealing's blind ones
_IGNORE_MEMORY_EVERY = 32  # steps
_ARCHIVE_SLOTS = 2**14
_BEST_SLOT = _ARCHIVE_SLOTS  # one more slot holds the best design of all, whether or not it passes
_EVALUATIONS_BETWEEN_INTERRUPTS = 20_000  # compiled code does not notice Ctrl-C


class Surrogate(NamedTuple):
    """The network that stands in for the pushover, and the region in which it is trusted.

    Each output is a ratio less 1, so a positive output predicts a failure.
    """

    features: Features
    predictor: Predictor
    center: np.ndarray
    """The network's inputs at the center of the trust region."""
    radius: float
    margin: float
    """How far below its limit a prediction must be to go unpenalized, per unit of distance from the center."""
    cost_outputs: int = 0
    """This many of the last outputs are not constraints, but logarithms of repair costs that add to the objective."""

    def with_outputs(self, rows: np.ndarray) -> "Surrogate":
        """Return it with more rows in the network's output layer."""
        return self._replace(predictor=self.predictor._replace(output=np.vstack([self.predictor.output, rows])))

    def relaxed(self, factor: float) -> "Surrogate":
        """Return it with no margin, and with each predicted excess multiplied by `factor`."""
        output = self.predictor.output.copy()
        output[: len(output) - self.cost_outputs] *= factor
        return self._replace(predictor=self.predictor._replace(output=output), margin=0.0)


NO_SURROGATE = Surrogate(
    features=Features(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 0)), np.zeros(0)),
    predictor=Predictor(np.zeros((0, 1)), np.zeros((0, 1))),
    center=np.zeros(0),
    radius=np.inf,
    margin=0.0,
)


class IslandAids(NamedTuple):
    """What an island adds to a plain run of the algorithm."""

    moves: Moves
    memory: StoryMemory
    failure_excess: float
    """Added to the excess of a design that fails the code, so that no chain settles on one that barely fails."""
    stop: threading.Event
    """Set it to end the run in a thread that Ctrl-C does not reach."""


NO_AIDS = IslandAids(NO_MOVES, NO_MEMORY, 0.0, threading.Event())


class Candidates(NamedTuple):
    """Distinct designs that were given the full code checks, in order of value. Each field has a row a design."""

    choices: np.ndarray
    costs: np.ndarray
    code_excesses: np.ndarray
    predicted: np.ndarray
    """The surrogate's largest output. At 0 or less, the design is predicted to pass its pushover."""
    values: np.ndarray

    def where(self, rows: np.ndarray | slice) -> "Candidates":
        """Return the designs that a mask, an array of rows or a slice selects."""
        return Candidates(*(field[rows] for field in self))

    def passing_code(self) -> "Candidates":
        """Return the designs that pass the code checks."""
        return self.where(self.code_excesses == 0)


_RESULT_FIELDS = Candidates._fields[1:]
_VALUE = _RESULT_FIELDS.index("values")


def merge_candidates(problem: Problem, candidates: Sequence[Candidates]) -> Candidates:
    """Return the distinct designs of several sets of candidates, in order of value."""
    merged = Candidates(*map(np.concatenate, zip(*candidates, strict=True)))
    _, first_rows = np.unique(problem.keys(merged.choices), return_index=True)
    distinct = merged.where(first_rows)
    return distinct.where(np.argsort(distinct.values, kind="stable"))


class _Run(NamedTuple):
    """The inputs and the workspace of one inner search, for compiled code."""

    decoder: Decoder
    checker: Checker
    memory: StoryMemory
    network: RunningNetwork
    center: np.ndarray
    radius: float
    margin: float
    penalty: float
    ceiling: float
    failure_excess: float
    choice: np.ndarray
    """The design that is being evaluated."""
    archived_choices: np.ndarray
    """[slot, group]: a hash table of good designs."""
    archived_results: np.ndarray
    """[slot, one of `_RESULT_FIELDS`]"""


@inlined
def _archive(run: _Run, slot: int, results: tuple[float, float, float, float]) -> None:
    for group in range(len(run.choice)):
        run.archived_choices[slot, group] = run.choice[group]
    for field in range(len(results)):
        run.archived_results[slot, field] = results[field]


@inlined
def _weighted_code_excess(run: _Run, excess: float) -> float:
    return _CODE_WEIGHT * (excess + (run.failure_excess if excess > 0 else 0.0))


@kernel
def _evaluate(run: _Run, point: np.ndarray, cutoff: float, uses_memory: bool | np.bool_) -> float:
    """Return a point's value, and archive its design if it is good.

    The cheap tests come first. As soon as one shows that the value exceeds `cutoff`, that estimate is returned.
    """
    choice, checker = run.choice, run.checker
    decode(run.decoder, point, choice)
    cost = least_cost(checker, choice)
    if cost > cutoff:
        return cost

    recalled_excess = recall(run.memory, checker, choice)  # `remember` needs this call, even if its result is unused
    recalled_excess = _weighted_code_excess(run, recalled_excess) if uses_memory else 0.0
    estimate = cost * (1 + run.penalty * recalled_excess)
    if estimate > cutoff:
        return estimate

    distance = show_design(run.network, choice, run.center)
    predicted_excess, predicted, repair_cost = output_excess(run.network, run.margin * distance)
    predicted_excess += max(0.0, distance / run.radius - 1)
    estimate = (cost + repair_cost) * (1 + run.penalty * (predicted_excess + recalled_excess))
    if estimate > cutoff:
        return estimate

    is_new = not is_cached(checker, choice)
    cost, code_excess = check_choice(checker, choice)
    cost += repair_cost
    if is_new:
        remember(run.memory, checker.model.findings.ratios)
    value = cost * (1 + run.penalty * (predicted_excess + _weighted_code_excess(run, code_excess)))

    if value < run.archived_results[_BEST_SLOT, _VALUE]:
        _archive(run, _BEST_SLOT, (cost, code_excess, predicted, value))
    if code_excess == 0 and cost < run.ceiling:
        slot = int(key_of(checker, choice) % np.uint64(_ARCHIVE_SLOTS))
        if value < run.archived_results[slot, _VALUE]:
            _archive(run, slot, (cost, code_excess, predicted, value))
    return value


@kernel
def _evaluate_all(run: _Run, points: np.ndarray, cutoffs: np.ndarray, values: np.ndarray) -> None:
    for row in range(len(points)):
        values[row] = _evaluate(run, points[row], cutoffs[row], np.bool_(True))  # a literal would compile it twice


@kernel
def _anneal(run: _Run, chains: Chains, moves: Moves, first: int, end: int, steps: int, trial: np.ndarray) -> None:
    """Take annealing's steps from `first` up to `end`, out of `steps` in all. `trial` is a workspace for one point."""
    for step in range(first, end):
        cull(chains, step / steps)
        for chain in range(len(chains.values)):
            if len(moves.donors) and uniform(chains.state) < _FRAME_MOVES_SHARE:
                for variable in range(len(trial)):
                    trial[variable] = chains.points[chain, variable]
                move(moves, run.decoder, chains.state, trial)
                cutoff = threshold(chains, chain, step / steps)
            else:
                cutoff = propose(chains, chain, step / steps, trial)
            value = _evaluate(run, trial, cutoff, step % _IGNORE_MEMORY_EVERY > 0)
            if value <= cutoff:
                encode(run.decoder, run.choice, trial)
                take(chains, chain, trial, value)


def _ask_and_tell(run: _Run, algorithm: Algorithm) -> None:
    points = np.ascontiguousarray(algorithm.ask(), float)
    cutoffs = algorithm.cutoffs()
    cutoffs = np.full(len(points), np.inf) if cutoffs is None else np.array(cutoffs, float)
    values = np.empty(len(points))
    _evaluate_all(run, points, cutoffs, values)
    algorithm.tell(points, values)


def _run_annealing(run: _Run, annealing: Annealing, aids: IslandAids) -> None:
    """Evaluate the starting points, and then take all other steps in compiled code."""
    _ask_and_tell(run, annealing)
    chain_count, dimension = annealing.chains.points.shape
    steps, steps_at_once = annealing.evaluations // chain_count, 1 + _EVALUATIONS_BETWEEN_INTERRUPTS // chain_count
    for first in range(1, steps, steps_at_once):
        if aids.stop.is_set():
            raise KeyboardInterrupt
        _anneal(run, annealing.chains, aids.moves, first, min(first + steps_at_once, steps), steps, np.empty(dimension))


def inner_search(
    problem: Problem,
    algorithm: Algorithm,
    surrogate: Surrogate = NO_SURROGATE,
    ceiling: float = np.inf,
    penalty: float = PENALTY,
    aids: IslandAids = NO_AIDS,
) -> Candidates:
    """Run an algorithm. Return its best design, with other good ones that pass the code and cost under `ceiling`."""
    groups = len(problem.frame.groups)
    run = _Run(
        decoder=problem.space.decoder,
        checker=problem.checker,
        memory=aids.memory,
        network=running_network(surrogate.features, surrogate.predictor, groups, surrogate.cost_outputs),
        center=surrogate.center,
        radius=float(surrogate.radius),
        margin=float(surrogate.margin),
        penalty=penalty / groups,
        ceiling=float(ceiling),
        failure_excess=aids.failure_excess,
        choice=np.empty(groups, np.int64),
        archived_choices=np.zeros((_ARCHIVE_SLOTS + 1, groups), np.int16),
        archived_results=np.full((_ARCHIVE_SLOTS + 1, len(_RESULT_FIELDS)), np.inf),
    )
    if isinstance(algorithm, Annealing):
        _run_annealing(run, algorithm, aids)
    else:
        while algorithm.told < algorithm.evaluations:
            _ask_and_tell(run, algorithm)
    problem.user.raise_error()
    is_filled = np.isfinite(run.archived_results[:, _VALUE])
    archived = Candidates(run.archived_choices[is_filled].astype(np.int64), *run.archived_results[is_filled].T)
    return merge_candidates(problem, [archived])
