"""New designs, spliced from the stories of designs that passed the code checks, by a beam search up the frame.

Near the limits, a better design differs in many groups at once, and every step towards it is worse. Annealing seldom
gets there, but it meets each of that design's stories in some other design.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.problem import Problem
from optimize.frame.screen import Candidates, Guide
from optimize.frame.story_memory import story_parts
from sections.compiled import vectorized

_WIDTH_PER_GROUP = 33  # designs that go on to the next part
_JOINS_PER_DESIGN = 200  # on average, at most
_CHECKED = 100
_STOCK = 3000  # for each part; the oldest give way
_NEAR = 0.25  # the distance of inputs within which stock is likely to be chosen
_FREEDOM = 0.3  # of the stock's variance: the parts above come in steps, and cannot make up for everything
_TOLERANCE = 0.04  # of a ratio at its limit, when the parts above make up for a change
_EFFORT_PRICE = 1e-3  # a share of the cost, for making up by one standard deviation of the stock
_EFFORT_MODES = 16
_DIFFERENCE = 1e-4  # of an input, for slopes


class _Options(NamedTuple):
    """The sections on offer for the groups that a part adds to those below it."""

    is_new: np.ndarray
    """[group of the part]"""
    sections: np.ndarray
    """[option, new group]"""
    of_stock: np.ndarray
    """[row of the stock]: its option."""
    effects: np.ndarray
    """[option, the cost as a share and then the outputs]: changes from the base design, to first order."""
    squares: np.ndarray
    """[option]: the change in the squared distance from the guide's center."""
    moments: np.ndarray
    """The second moments of the effects."""


class _Terms(NamedTuple):
    """What the designs of the beam, or the options, bring to a join. A join's are the sum of the two."""

    effects: np.ndarray
    efforts: np.ndarray
    squares: np.ndarray


@vectorized
def _rate(
    beam: _Terms,
    offered: _Terms,
    rows: np.ndarray,
    options: np.ndarray,
    radius: float,
    margin: float,
    penalty: float,
    values: np.ndarray,
) -> None:
    for join in range(len(rows)):
        row, option = rows[join], options[join]
        distance = np.sqrt(max(beam.squares[row] + offered.squares[option], 0.0))
        shift, excess, effort = np.float32(margin * distance), np.float32(0), np.float32(0)
        for output in range(1, beam.effects.shape[1]):
            excess += max(np.float32(0), beam.effects[row, output] + offered.effects[option, output] + shift)
        for mode in range(beam.efforts.shape[1]):
            effort += (beam.efforts[row, mode] + offered.efforts[option, mode]) ** 2
        cost = beam.effects[row, 0] + offered.effects[option, 0]
        values[join] = cost + penalty * (excess + max(0.0, distance / radius - 1)) + effort


class Stock:
    """For each part of the frame, the sections with which that part has passed."""

    def __init__(self, problem: Problem, choices: np.ndarray) -> None:
        self._problem, self.parts = problem, story_parts(problem.frame)[0]
        self.sections = [self._distinct(choices[:, groups], groups) for groups in self.parts]

    def add(self, stocks: Sequence["Stock"]) -> None:
        for part, groups in enumerate(self.parts):
            self.sections[part] = self._distinct(np.vstack([own.sections[part] for own in (*stocks, self)]), groups)

    def _distinct(self, sections: np.ndarray, groups: np.ndarray) -> np.ndarray:
        firsts = np.unique(self._problem.keys(sections, groups), return_index=True)[1]
        return sections[np.sort(firsts)[:_STOCK]]


def _outputs(guide: Guide, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Those that have limits, and the cost of repairs."""
    outputs = guide.predictor.predict(inputs)
    limited, logs = np.split(outputs, [outputs.shape[1] - guide.costs], axis=1)
    return limited, np.exp(np.minimum(logs, 100)).sum(axis=1)


def _options(problem: Problem, stock: Stock, base: np.ndarray, guide: Guide) -> Iterator[_Options]:
    inputs, costs = guide.features.of(base[None])[0], problem.checker.least_costs
    outputs, repairs = _outputs(guide, np.vstack([inputs, inputs + _DIFFERENCE * np.eye(len(inputs))]))
    whole_cost = costs[np.arange(len(base)), base].sum() + repairs[0]
    levels = np.column_stack([repairs / whole_cost, outputs])
    slopes, is_chosen = (levels[1:] - levels[0]) / _DIFFERENCE, np.zeros(len(base), bool)
    for groups, sections in zip(stock.parts, stock.sections, strict=True):
        is_new = ~is_chosen[groups]
        new, is_chosen[groups] = groups[is_new], True
        _, firsts, of_stock = np.unique(problem.keys(sections[:, is_new], new), return_index=True, return_inverse=True)
        choices = base[None].repeat(len(firsts), axis=0)
        choices[:, new] = sections[firsts][:, is_new]
        changes = guide.features.of(choices) - inputs
        effects = changes @ slopes
        effects[:, 0] += (costs[new, choices[:, new]] - costs[new, base[new]]).sum(axis=1) / whole_cost
        squares = (changes**2).sum(axis=1)
        weights = np.exp((squares.min() - squares) / (2 * _NEAR**2))
        moments = _FREEDOM * (effects.T * weights) @ effects / weights.sum()
        squares += 2 * changes @ (inputs - guide.center)
        yield _Options(is_new, choices[:, new], of_stock, effects, squares, moments)


def _making_up(moments: np.ndarray, tolerances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give two matrices on effects: for what is left once the parts above have made up for them, and for the effort.

    Those parts are taken as Gaussian, with these moments, and conditioned on undoing the change in the outputs.
    """
    gain = np.linalg.inv(moments[1:, 1:] + np.diag(tolerances**2))
    left = np.eye(len(moments))
    left[1:] -= gain @ moments[1:]
    sizes, modes = (own[..., -_EFFORT_MODES:] for own in np.linalg.eigh(gain @ moments[1:, 1:] @ gain))
    return left, np.vstack([np.zeros(len(sizes)), modes * np.sqrt(_EFFORT_PRICE * np.maximum(sizes, 0))])


def _joins(offered: np.ndarray, wanted: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """Give the pairs of rows of `wanted` and of `offered` whose keys agree."""
    order = np.argsort(offered, kind="stable")
    ends = np.searchsorted(offered[order], wanted, "right")
    counts = ends - np.searchsorted(offered[order], wanted, "left")
    rows = np.repeat(np.arange(len(wanted)), counts)[:most]
    return rows, order[np.arange(len(rows)) + (ends - np.cumsum(counts))[rows]]


def _beam_search(problem: Problem, stock: Stock, base: np.ndarray, guide: Guide, penalty: float) -> np.ndarray:
    inputs, choices, width = guide.features.of(base[None]), base[None], _WIDTH_PER_GROUP * len(base)
    outputs = _outputs(guide, inputs)[0][0]
    aims = np.append(0, np.minimum(outputs, 0))
    effects, squares = np.append(0, np.maximum(outputs, 0))[None], ((inputs - guide.center) ** 2).sum(axis=1)
    by_part = list(_options(problem, stock, base, guide))
    above = np.cumsum([0 * by_part[0].moments, *(own.moments for own in by_part[:0:-1])], axis=0)[::-1]
    for groups, sections, own, moments in zip(stock.parts, stock.sections, by_part, above, strict=True):
        shared, (left, effort) = groups[~own.is_new], _making_up(moments, _TOLERANCE - aims[1:])
        keys = problem.keys(sections[:, ~own.is_new], shared), problem.keys(choices[:, shared], shared)
        rows, stocked = _joins(*keys, _JOINS_PER_DESIGN * width)
        options, values = own.of_stock[stocked], np.empty(len(rows))
        beam, offered = (
            _Terms((changes @ left + offset).astype(np.float32), (changes @ effort).astype(np.float32), own_squares)
            for changes, offset, own_squares in ((effects, aims, squares), (own.effects, 0, own.squares))
        )
        _rate(beam, offered, rows, options, float(guide.radius), float(guide.margin), penalty, values)
        best = np.argpartition(values, width)[:width] if len(values) > width else np.arange(len(values))
        best = best[np.argsort(values[best], kind="stable")]
        rows, options = rows[best], options[best]
        choices, effects, squares = (
            choices[rows],
            effects[rows] + own.effects[options],
            squares[rows] + own.squares[options],
        )
        choices[:, groups[own.is_new]] = own.sections[options]
    return choices


def splice(problem: Problem, stock: Stock, base: np.ndarray, guide: Guide, penalty: float) -> Candidates:
    """Give good designs, best value first, which may fail the code. The network's slopes are taken at `base`."""
    penalty /= len(base)
    choices = _beam_search(problem, stock, base, guide, penalty)
    inputs = guide.features.of(choices)
    (outputs, repairs), distances = _outputs(guide, inputs), np.linalg.norm(inputs - guide.center, axis=1)
    excesses = np.maximum(outputs + guide.margin * distances[:, None], 0).sum(axis=1)
    factors = 1 + penalty * (excesses + np.maximum(distances / guide.radius - 1, 0))
    least_costs = problem.checker.least_costs[np.arange(len(base)), choices].sum(axis=1)
    best = np.argsort((least_costs + repairs) * factors, kind="stable")[:_CHECKED]
    costs, code_excesses = problem.check(choices[best])
    costs += repairs[best]
    found = Candidates(
        choices[best], costs, code_excesses, outputs[best].max(axis=1, initial=-1e9), costs * factors[best]
    )
    return found.where(np.argsort(found.values, kind="stable"))
