"""Splicing: new designs assembled from the stories of designs that passed the code checks.

Near the limits, a cheaper design often differs in many groups at once, and every single step towards it is worse.
Annealing seldom reaches it, but does meet each of its stories in some other design. A beam search, in the optimization
sense, joins such stories from the base up and keeps the best partial designs at each step.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.inner_search import Candidates, Surrogate
from optimize.frame.problem import Problem
from optimize.frame.story_memory import story_parts
from sections.compiled import vectorized

_PARTIAL_DESIGNS_PER_GROUP = 33  # the width of the beam search
_MAX_JOINS_PER_DESIGN = 200  # on average
_CHECKED_DESIGNS = 100
_POOL_SIZE = 3000  # for each part; the oldest entries are dropped
_NEAR = 0.25  # the distance from the base design, in the network's inputs, within which an option is likely to be used
_USABLE_VARIANCE = 0.3  # of the options' variance: sections come in steps, and cannot compensate for every change
_TOLERANCE = 0.04  # of a ratio at its limit, when the parts above compensate for a change
_COMPENSATION_PRICE = 1e-3  # as a share of the cost, for compensating by one standard deviation of the options
_COMPENSATION_MODES = 16
_FINITE_DIFFERENCE = 1e-4  # of an input


class StoryPool:
    """For each part of the frame (see `StoryParts`), the combinations of sections with which it passed the code."""

    def __init__(self, problem: Problem, choices: np.ndarray) -> None:
        self._problem = problem
        self.parts = story_parts(problem.frame).groups
        self.sections = [self._distinct(choices[:, groups], groups) for groups in self.parts]
        """For each part, [entry, group of the part]: catalog rows. The newest entry is first."""

    def add(self, pools: Sequence["StoryPool"]) -> None:
        """Add the entries of other pools, ahead of this one's."""
        for part, groups in enumerate(self.parts):
            self.sections[part] = self._distinct(np.vstack([pool.sections[part] for pool in (*pools, self)]), groups)

    def _distinct(self, sections: np.ndarray, groups: np.ndarray) -> np.ndarray:
        _, first_rows = np.unique(self._problem.keys(sections, groups), return_index=True)
        return sections[np.sort(first_rows)[:_POOL_SIZE]]


class _Options(NamedTuple):
    """The distinct sections that the pool offers for those groups of a part which no lower part has."""

    is_new: np.ndarray
    """[group of the part]: whether no lower part has it."""
    sections: np.ndarray
    """[option, new group]"""
    option_of_entry: np.ndarray
    """[entry of the pool]"""
    effects: np.ndarray
    """[option, effect]: first-order changes from the base design, in the relative cost and then in each output."""
    squared_distances: np.ndarray
    """[option]: the change in the squared distance from the center of the trust region."""
    moments: np.ndarray
    """[effect, effect]: the second moments of the effects."""


class _JoinTerms(NamedTuple):
    """What each partial design, or each option, contributes to a join. A join's terms are the sums of the two."""

    effects: np.ndarray
    """What remains of the effects once the parts above have compensated for them."""
    compensations: np.ndarray
    """The sum of their squares is the price of that compensation."""
    squared_distances: np.ndarray


class _Compensation(NamedTuple):
    """Two matrices that turn effects into the fields of `_JoinTerms`."""

    remaining: np.ndarray
    price: np.ndarray

    def terms(self, effects: np.ndarray, squared_distances: np.ndarray, offset: np.ndarray | float) -> _JoinTerms:
        remaining = effects @ self.remaining + offset
        return _JoinTerms(remaining.astype(np.float32), (effects @ self.price).astype(np.float32), squared_distances)


@vectorized
def _score_joins(
    partial: _JoinTerms,
    offered: _JoinTerms,
    rows: np.ndarray,
    options: np.ndarray,
    radius: float,
    margin: float,
    penalty: float,
    values: np.ndarray,
) -> None:
    """Fill `values` with the penalized relative cost of joining partial design `rows[n]` to option `options[n]`."""
    for join in range(len(rows)):
        row, option = rows[join], options[join]
        distance = np.sqrt(max(partial.squared_distances[row] + offered.squared_distances[option], 0.0))
        shift, excess, price = np.float32(margin * distance), np.float32(0), np.float32(0)
        for output in range(1, partial.effects.shape[1]):
            excess += max(np.float32(0), partial.effects[row, output] + offered.effects[option, output] + shift)
        for mode in range(partial.compensations.shape[1]):
            price += (partial.compensations[row, mode] + offered.compensations[option, mode]) ** 2
        cost = partial.effects[row, 0] + offered.effects[option, 0]
        values[join] = cost + penalty * (excess + max(0.0, distance / radius - 1)) + price


def _predict(surrogate: Surrogate, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the outputs that have limits, and the cost of repairs."""
    outputs = surrogate.predictor.predict(inputs)
    limited, log_costs = np.split(outputs, [outputs.shape[1] - surrogate.cost_outputs], axis=1)
    return limited, np.exp(np.minimum(log_costs, 100)).sum(axis=1)


def _options_by_part(problem: Problem, pool: StoryPool, base: np.ndarray, surrogate: Surrogate) -> Iterator[_Options]:
    inputs, costs = surrogate.features.of(base[None])[0], problem.checker.least_costs
    outputs, repairs = _predict(surrogate, np.vstack([inputs, inputs + _FINITE_DIFFERENCE * np.eye(len(inputs))]))
    base_cost = costs[np.arange(len(base)), base].sum() + repairs[0]
    responses = np.column_stack([repairs / base_cost, outputs])
    slopes = (responses[1:] - responses[0]) / _FINITE_DIFFERENCE
    in_lower_part = np.zeros(len(base), bool)
    for groups, sections in zip(pool.parts, pool.sections, strict=True):
        is_new = ~in_lower_part[groups]
        in_lower_part[groups] = True
        new = groups[is_new]
        keys = problem.keys(sections[:, is_new], new)
        _, first_entries, option_of_entry = np.unique(keys, return_index=True, return_inverse=True)
        choices = base[None].repeat(len(first_entries), axis=0)
        choices[:, new] = sections[first_entries][:, is_new]
        changes = surrogate.features.of(choices) - inputs
        effects = changes @ slopes
        effects[:, 0] += (costs[new, choices[:, new]] - costs[new, base[new]]).sum(axis=1) / base_cost
        squared_changes = (changes**2).sum(axis=1)
        weights = np.exp((squared_changes.min() - squared_changes) / (2 * _NEAR**2))
        moments = _USABLE_VARIANCE * (effects.T * weights) @ effects / weights.sum()
        squared_distances = squared_changes + 2 * changes @ (inputs - surrogate.center)
        yield _Options(is_new, choices[:, new], option_of_entry, effects, squared_distances, moments)


def _compensation(moments: np.ndarray, tolerances: np.ndarray) -> _Compensation:
    """Estimate how far the parts above, which are not chosen yet, can undo a change in the outputs.

    Their effects are taken as Gaussian with these `moments`, and conditioned on undoing it within the `tolerances`.
    """
    gain = np.linalg.inv(moments[1:, 1:] + np.diag(tolerances**2))
    remaining = np.eye(len(moments))
    remaining[1:] -= gain @ moments[1:]
    eigenvalues, modes = np.linalg.eigh(gain @ moments[1:, 1:] @ gain)
    eigenvalues, modes = eigenvalues[-_COMPENSATION_MODES:], modes[:, -_COMPENSATION_MODES:]
    price = modes * np.sqrt(_COMPENSATION_PRICE * np.maximum(eigenvalues, 0))
    return _Compensation(remaining, np.vstack([np.zeros(len(eigenvalues)), price]))


def _matching_pairs(wanted: np.ndarray, offered: np.ndarray, limit: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the positions in `wanted` and in `offered` of up to `limit` pairs of equal keys."""
    order = np.argsort(offered, kind="stable")
    ends = np.searchsorted(offered[order], wanted, "right")
    counts = ends - np.searchsorted(offered[order], wanted, "left")
    rows = np.repeat(np.arange(len(wanted)), counts)[:limit]
    return rows, order[np.arange(len(rows)) + (ends - np.cumsum(counts))[rows]]


def _beam_search(
    problem: Problem, pool: StoryPool, base: np.ndarray, surrogate: Surrogate, penalty: float
) -> np.ndarray:
    """Return the choices of the best spliced designs, as judged by the surrogate's slopes at `base`."""
    width = _PARTIAL_DESIGNS_PER_GROUP * len(base)
    inputs = surrogate.features.of(base[None])
    limited_outputs, _ = _predict(surrogate, inputs)
    # An output within its limit may stay where it is. One beyond its limit counts as a change to be undone.
    targets = np.append(0, np.minimum(limited_outputs[0], 0))
    choices, effects = base[None], np.append(0, np.maximum(limited_outputs[0], 0))[None]
    squared_distances = ((inputs - surrogate.center) ** 2).sum(axis=1)

    options_by_part = list(_options_by_part(problem, pool, base, surrogate))
    from_the_roof = [options.moments for options in reversed(options_by_part[1:])]
    moments_above = np.cumsum([np.zeros_like(options_by_part[0].moments), *from_the_roof], axis=0)[::-1]

    for groups, sections, options, moments in zip(
        pool.parts, pool.sections, options_by_part, moments_above, strict=True
    ):
        # A partial design can join the entries that agree with it in the groups that they share.
        shared = groups[~options.is_new]
        wanted_keys = problem.keys(choices[:, shared], shared)
        offered_keys = problem.keys(sections[:, ~options.is_new], shared)
        rows, entries = _matching_pairs(wanted_keys, offered_keys, _MAX_JOINS_PER_DESIGN * width)
        joined = options.option_of_entry[entries]

        compensation = _compensation(moments, _TOLERANCE - targets[1:])
        partial = compensation.terms(effects, squared_distances, targets)
        offered = compensation.terms(options.effects, options.squared_distances, 0)
        values = np.empty(len(rows))
        _score_joins(partial, offered, rows, joined, float(surrogate.radius), float(surrogate.margin), penalty, values)

        best = np.argpartition(values, width)[:width] if len(values) > width else np.arange(len(values))
        best = best[np.argsort(values[best], kind="stable")]
        rows, joined = rows[best], joined[best]
        choices = choices[rows]
        choices[:, groups[options.is_new]] = options.sections[joined]
        effects = effects[rows] + options.effects[joined]
        squared_distances = squared_distances[rows] + options.squared_distances[joined]
    return choices


def splice(problem: Problem, pool: StoryPool, base: np.ndarray, surrogate: Surrogate, penalty: float) -> Candidates:
    """Return good designs spliced from the pool, in order of value. Some may fail the code checks.

    The beam search uses the surrogate's slopes at the choice `base`. The full surrogate then ranks its results.
    """
    penalty /= len(base)
    choices = _beam_search(problem, pool, base, surrogate, penalty)
    inputs = surrogate.features.of(choices)
    outputs, repairs = _predict(surrogate, inputs)
    distances = np.linalg.norm(inputs - surrogate.center, axis=1)
    excesses = np.maximum(outputs + surrogate.margin * distances[:, None], 0).sum(axis=1)
    penalty_factors = 1 + penalty * (excesses + np.maximum(distances / surrogate.radius - 1, 0))
    least_costs = problem.checker.least_costs[np.arange(len(base)), choices].sum(axis=1)
    best = np.argsort((least_costs + repairs) * penalty_factors, kind="stable")[:_CHECKED_DESIGNS]
    costs, code_excesses = problem.check(choices[best])
    costs += repairs[best]
    predicted = outputs[best].max(axis=1, initial=-1e9)
    found = Candidates(choices[best], costs, code_excesses, predicted, costs * penalty_factors[best])
    return found.where(np.argsort(found.values, kind="stable"))
