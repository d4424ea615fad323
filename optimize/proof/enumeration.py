"""Every design under a cost that passes the code checks, by branch and bound.

Where the code declares that forces depend on the sizes alone, one analysis for each set of sizes tells which bars each
group can have, and only those combinations are checked in full. Nothing is pruned that could pass.
"""

from typing import NamedTuple

import numpy as np

from frames.analysis.bounds import carries, fits
from frames.analysis.model import CodeModel
from optimize.frame.problem import Checker, Problem, check_choice
from optimize.frame.space import BEAM, SIZE, Decoder
from sections.compiled import inlined, kernel
from sections.indirect import call_at

_STEPS_PER_JOINT = 20  # steps of a walk that take as long as the analysis of one joint


class _Walk(NamedTuple):
    """An odometer over each group's options, which are in order of cost."""

    with_bars: bool
    """If not, an option stands for every section of its size."""
    options: np.ndarray
    counts: np.ndarray
    positions: np.ndarray
    choice: np.ndarray
    least_rest: np.ndarray
    """[group]: the least cost of this group and those after it."""
    spent: np.ndarray
    """[group]: the cost of the groups before it."""


class Enumeration(NamedTuple):
    finished: bool
    """If not, the work ran out and the rest means nothing."""
    ceiling: float
    """Every design under this cost that passes is listed. It is lower than was asked if there are too many."""
    choices: np.ndarray


@inlined
def _restart(walk: _Walk, costs: np.ndarray) -> None:
    for group in range(len(walk.choice) - 1, -1, -1):
        least = costs[group, walk.options[group, 0]] if walk.counts[group] else np.inf
        walk.least_rest[group] = walk.least_rest[group + 1] + least
        walk.positions[group] = -1


@inlined
def _fits(decoder: Decoder, model: CodeModel, walk: _Walk, last: int) -> bool:
    """Whether the groups up to `last` pass the fit check, if those before it did."""
    choice = walk.choice
    for pair in range(len(decoder.supports)):
        group, below = decoder.supports[pair, 0], decoder.supports[pair, 1]
        if max(group, below) == last:
            column = model.column_sections[choice[below]]
            if decoder.kinds[group] == BEAM:
                fitting = fits(model.beam_sections[choice[group]], column, walk.with_bars)
            else:
                fitting = fits(model.column_sections[choice[group]], column, walk.with_bars)
            if not fitting:
                return False
    return True


@inlined
def _advance(walk: _Walk, decoder: Decoder, checker: Checker, ceiling: float, work: np.ndarray) -> bool:
    """To the next design that fits and may cost less than the ceiling; False at the end."""
    last = len(walk.choice) - 1
    group = last if walk.positions[0] >= 0 else 0
    while group >= 0 and work[0] > 0:
        work[0] -= 1
        walk.positions[group] += 1
        cost = np.inf
        if walk.positions[group] < walk.counts[group]:
            walk.choice[group] = walk.options[group, walk.positions[group]]
            cost = walk.spent[group] + checker.least_costs[group, walk.choice[group]]
        if not cost + walk.least_rest[group + 1] < ceiling:
            walk.positions[group] = -1
            group -= 1
        elif _fits(decoder, checker.model, walk, group):
            if group == last:
                work[0] -= _STEPS_PER_JOINT * checker.model.columns.size
                return True
            group += 1
            walk.spent[group] = cost
    return False


@inlined
def _list_bars(bars: _Walk, sizes: _Walk, following: np.ndarray, checker: Checker, by_forces: bool) -> None:
    call_at(checker.run_checks, checker.model, sizes.choice)
    for group in range(len(sizes.choice)):
        row, bars.counts[group] = sizes.choice[group], 0
        while row >= 0:
            if not by_forces or carries(checker.model, group, row):
                bars.options[group, bars.counts[group]] = row
                bars.counts[group] += 1
            row = following[group, row]
        if not bars.counts[group]:
            return


@kernel
def _enumerate(
    decoder: Decoder,
    checker: Checker,
    sizes: _Walk,
    bars: _Walk,
    following: np.ndarray,
    by_forces: bool,
    ceiling: float,
    work: np.ndarray,
    found: np.ndarray,
    costs: np.ndarray,
) -> tuple[int, float]:
    """Once `found` is full, the ceiling falls to its dearest design, whose place the next one takes."""
    count, place = 0, 0
    _restart(sizes, checker.least_costs)
    while _advance(sizes, decoder, checker, ceiling, work):
        _list_bars(bars, sizes, following, checker, by_forces)
        _restart(bars, checker.least_costs)
        while _advance(bars, decoder, checker, ceiling, work):
            cost, excess = check_choice(checker, bars.choice)
            if excess == 0 and cost < ceiling:
                for group in range(len(bars.choice)):
                    found[place, group] = bars.choice[group]
                costs[place], count = cost, min(count + 1, len(found))
                place = count
                if count == len(found):
                    place = 0
                    for other in range(count):
                        place = other if costs[other] > costs[place] else place
                    ceiling = costs[place]
    return count, ceiling


class Enumerator:
    def __init__(self, problem: Problem, joint_analyses: int) -> None:
        """The work allowed, over all calls, is that of analyzing this many joints."""
        self._problem, self._work = problem, np.array([_STEPS_PER_JOINT * joint_analyses])
        costs, decoder = problem.checker.least_costs, problem.space.decoder
        self._sizes, self._bars = _new_walk(False, *costs.shape), _new_walk(True, *costs.shape)
        self._following = np.full(costs.shape, -1)  # the next dearer section of the same size
        possible = np.isfinite(costs)
        for member, sections in problem.members():
            possible[member["group"], : len(sections)] &= problem.space.code.could_serve(
                problem.model, member, sections
            )
        for group, kind in enumerate(decoder.kinds):
            rows = np.flatnonzero(possible[group])
            latest: dict[int, int] = {}
            for row in rows[np.argsort(costs[group, rows], kind="stable")]:
                size = decoder.variables[kind, row, SIZE]
                if size in latest:
                    self._following[group, latest[size]] = row
                else:
                    self._sizes.options[group, len(latest)] = row
                latest[size] = row
            self._sizes.counts[group] = len(latest)
        self.floor = float(costs[np.arange(len(costs)), self._sizes.options[:, 0]].sum())
        """No design that passes costs less."""

    def under(self, ceiling: float, most: int) -> Enumeration:
        """The cheapest designs under the ceiling, up to `most` of them."""
        problem = self._problem
        found = np.zeros((most + 1, len(self._following)), np.int64), np.zeros(most + 1)
        walks = self._sizes, self._bars, self._following, problem.space.code.forces_follow_sizes
        count, ceiling = _enumerate(problem.space.decoder, problem.checker, *walks, ceiling, self._work, *found)
        return Enumeration(bool(self._work[0] > 0), ceiling, found[0][:count][found[1][:count] < ceiling])


def _new_walk(with_bars: bool, groups: int, rows: int) -> _Walk:
    counts, positions, choice = np.zeros((3, groups), np.int64)
    return _Walk(
        with_bars, np.zeros((groups, rows), np.int64), counts, positions, choice, np.zeros(groups + 1), np.zeros(groups)
    )
