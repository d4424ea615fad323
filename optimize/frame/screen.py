"""The inner search: a metaheuristic over exact cost, exact code checks and the network, in one compiled loop."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm
from optimize.algorithms.chains import Chains, cull, propose, take, threshold, uniform
from optimize.frame.moves import NO_MOVES, Moves, move
from optimize.frame.problem import Checker, Problem, check_choice, is_remembered, key_of, least_cost
from optimize.frame.space import Decoder, decode, encode
from optimize.frame.story_memory import NO_MEMORY, StoryMemory, recall, remember
from sections.compiled import inlined, kernel
from surrogate.features import Features
from surrogate.predictor import Predictor
from surrogate.running import RunningNetwork, output_excess, running_network, show_design

PENALTY = 3.0
"""An excess of 1% adds this many percent of one group's mean cost. Excesses of all stories and checks add up."""
_CODE_WEIGHT = 2.0  # a design that fails the code is of no use, while a predicted miss is worth a pushover
_FRAME_MOVES = 0.8  # the rest are annealing's own
_RECHECKED = 32  # one step in so many distrusts the memory of stories
_KEPT = 2**14
_BETWEEN_INTERRUPTS = 20_000  # evaluations; compiled code does not notice Ctrl-C


class Guide(NamedTuple):
    """The network, and the region in which it is trusted. Its outputs are 0 at a limit."""

    features: Features
    predictor: Predictor
    center: np.ndarray
    radius: float
    margin: float
    """How far below its limit a prediction must be to go unpenalized, for each unit of distance from the center."""
    costs: int = 0
    """So many of the last outputs are no limits, but logarithms of costs that the objective includes."""

    def with_outputs(self, rows: np.ndarray) -> "Guide":
        return self._replace(predictor=self.predictor._replace(output=np.vstack([self.predictor.output, rows])))


NO_GUIDE = Guide(
    Features(np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 0)), np.zeros(0)),
    Predictor(np.zeros((0, 1)), np.zeros((0, 1))),
    np.zeros(0),
    np.inf,
    0.0,
)


class Shortcuts(NamedTuple):
    """What speeds annealing up."""

    moves: Moves
    memory: StoryMemory
    least_excess: float
    """Is added where a code check fails, or a chain would settle on a cheap design that fails by a hair."""
    stop: threading.Event
    """Ends it, in a thread that Ctrl-C does not reach."""


NO_SHORTCUTS = Shortcuts(NO_MOVES, NO_MEMORY, 0.0, threading.Event())


class Candidates(NamedTuple):
    """Distinct designs that were checked in full, best value first."""

    choices: np.ndarray
    costs: np.ndarray
    code_excesses: np.ndarray
    predicted: np.ndarray
    """The network's largest output."""
    values: np.ndarray

    def where(self, rows: np.ndarray | slice) -> "Candidates":
        return Candidates(*(field[rows] for field in self))


_VALUE = Candidates._fields[1:].index("values")  # its place among the kept results


def pooled(problem: Problem, candidates: Sequence[Candidates]) -> Candidates:
    """Each design once, best value first."""
    joined = Candidates(*map(np.concatenate, zip(*candidates, strict=True)))
    joined = joined.where(np.unique(problem.keys(joined.choices), return_index=True)[1])
    return joined.where(np.argsort(joined.values, kind="stable"))


class _Screen(NamedTuple):
    decoder: Decoder
    checker: Checker
    memory: StoryMemory
    network: RunningNetwork
    center: np.ndarray
    radius: float
    margin: float
    penalty: float
    ceiling: float
    least_excess: float
    choice: np.ndarray
    kept_choices: np.ndarray
    """A design's key gives its row. The last row is for the best of all."""
    kept_results: np.ndarray


@inlined
def _keep(screen: _Screen, row: int, results: tuple[float, float, float, float]) -> None:
    for group in range(len(screen.choice)):
        screen.kept_choices[row, group] = screen.choice[group]
    for field in range(len(results)):
        screen.kept_results[row, field] = results[field]


@inlined
def forecast_excess(
    network: RunningNetwork, choice: np.ndarray, center: np.ndarray, radius: float, margin: float
) -> tuple[float, float, float]:
    """The excess over the limits and the trust region, the largest output, and the cost of repairs."""
    distance = show_design(network, choice, center)
    excess, predicted, repairs = output_excess(network, margin * distance)
    return excess + max(0.0, distance / radius - 1), predicted, repairs


@kernel
def _value(screen: _Screen, point: np.ndarray, cutoff: float, trusting: bool | np.bool_) -> float:
    """The cheapest questions first, and each only if the design can still get under the cutoff."""
    choice, checker = screen.choice, screen.checker
    decode(screen.decoder, point, choice)
    cost = least_cost(checker, choice)
    if cost > cutoff:
        return cost
    recalled = recall(screen.memory, checker, choice) * trusting
    recalled = _CODE_WEIGHT * (recalled + screen.least_excess * (recalled > 0))
    if cost * (1 + screen.penalty * recalled) > cutoff:
        return cost * (1 + screen.penalty * recalled)
    excess, predicted, repairs = forecast_excess(screen.network, choice, screen.center, screen.radius, screen.margin)
    cost += repairs
    if cost * (1 + screen.penalty * (excess + recalled)) > cutoff:
        return cost * (1 + screen.penalty * (excess + recalled))
    is_new = not is_remembered(checker, choice)
    cost, code_excess = check_choice(checker, choice)
    cost += repairs
    if is_new:
        remember(screen.memory, checker.model.findings.ratios)
    value = cost * (
        1 + screen.penalty * (excess + _CODE_WEIGHT * (code_excess + screen.least_excess * (code_excess > 0)))
    )
    if value < screen.kept_results[_KEPT, _VALUE]:
        _keep(screen, _KEPT, (cost, code_excess, predicted, value))
    if code_excess == 0 and cost < screen.ceiling:
        row = int(key_of(screen.checker, choice) % np.uint64(_KEPT))
        if value < screen.kept_results[row, _VALUE]:
            _keep(screen, row, (cost, code_excess, predicted, value))
    return value


@kernel
def _values(screen: _Screen, points: np.ndarray, cutoffs: np.ndarray, values: np.ndarray) -> None:
    for row in range(len(points)):
        values[row] = _value(screen, points[row], cutoffs[row], np.bool_(True))  # a literal would compile it twice


@kernel
def _anneal(
    screen: _Screen, chains: Chains, moves: Moves, first: int, last: int, steps: int, trial: np.ndarray
) -> None:
    """Annealing's ask and tell, with no Python between them."""
    for step in range(first, last):
        cull(chains, step / steps)
        for chain in range(len(chains.values)):
            if len(moves.donors) and uniform(chains.state) < _FRAME_MOVES:
                for variable in range(len(trial)):
                    trial[variable] = chains.points[chain, variable]
                move(moves, screen.decoder, chains.state, trial)
                highest = threshold(chains, chain, step / steps)
            else:
                highest = propose(chains, chain, step / steps, trial)
            value = _value(screen, trial, highest, step % _RECHECKED > 0)
            if value <= highest:
                encode(screen.decoder, screen.choice, trial)
                take(chains, chain, trial, value)


def inner_search(
    problem: Problem,
    algorithm: Algorithm,
    guide: Guide = NO_GUIDE,
    ceiling: float = np.inf,
    penalty: float = PENALTY,
    shortcuts: Shortcuts = NO_SHORTCUTS,
) -> Candidates:
    """Candidates are the algorithm's best design, and good ones under `ceiling` that pass the code."""
    groups, (moves, memory, least_excess, stop) = len(problem.frame.groups), shortcuts
    kept = np.zeros((_KEPT + 1, groups), np.int16), np.full((_KEPT + 1, len(Candidates._fields) - 1), np.inf)
    network = running_network(guide.features, guide.predictor, groups, guide.costs)
    screen = _Screen(
        problem.space.decoder,
        problem.checker,
        memory,
        network,
        guide.center,
        float(guide.radius),
        float(guide.margin),
        penalty / groups,
        float(ceiling),
        least_excess,
        np.empty(groups, np.int64),
        *kept,
    )
    while algorithm.told < algorithm.evaluations:
        points, cutoffs = np.ascontiguousarray(algorithm.ask(), float), algorithm.cutoffs()
        values = np.empty(len(points))
        _values(screen, points, np.full(len(points), np.inf) if cutoffs is None else np.array(cutoffs, float), values)
        algorithm.tell(points, values)
        if isinstance(algorithm, Annealing):
            steps, at_once = algorithm.evaluations // len(points), 1 + _BETWEEN_INTERRUPTS // len(points)
            for first in range(1, steps, at_once):
                if stop.is_set():
                    raise KeyboardInterrupt
                _anneal(screen, algorithm.chains, moves, first, min(first + at_once, steps), steps, points[0])
            break
    choices, results = (array[np.isfinite(screen.kept_results[:, _VALUE])] for array in kept)
    return pooled(problem, [Candidates(choices.astype(np.int64), *results.T)])
