"""Branch and bound, for the proof: it lists every design under a given cost that passes the code checks.

An outer loop runs over the groups' sizes, and an inner one over their bars. If the design code's forces depend on the
sizes alone, one analysis for each set of sizes tells which bars could carry them, and only those combinations get the
full checks. Nothing is pruned that could pass.
"""

from typing import NamedTuple

import numpy as np

from frames.analysis.bounds import carries, fits
from optimize.frame.member_kinds import MEMBER_KINDS
from optimize.frame.problem import Checker, Problem, check_choice
from optimize.frame.space import SIZE, Decoder
from sections.compiled import inlined, kernel
from sections.indirect import call_at

_STEPS_PER_JOINT = 20  # this many steps of an odometer take as long as the analysis of one joint


class _Odometer(NamedTuple):
    """The state of a depth-first loop over every combination of the groups' options."""

    with_bars: bool
    """If False, an option stands for every section of its size."""
    options: np.ndarray
    """[group, option]: catalog rows, in order of cost."""
    option_counts: np.ndarray
    positions: np.ndarray
    """[group]: its current option, or -1 before the first."""
    choice: np.ndarray
    least_remaining_costs: np.ndarray
    """[group]: the least cost of this group and all later ones."""
    earlier_costs: np.ndarray
    """[group]: the cost of the current options of all earlier groups."""


class _Tables(NamedTuple):
    """What the compiled loop reads, and its counter of work."""

    decoder: Decoder
    checker: Checker
    footprints: np.ndarray
    """[kind, row]: records with a section's `footprint`."""
    next_dearer: np.ndarray
    """[group, row]: the row of the next dearer section of the same size, or -1."""
    forces_follow_sizes: bool
    steps_per_analysis: int
    steps_left: np.ndarray
    """[1]"""


class Enumeration(NamedTuple):
    finished: bool
    """False if the allowed work ran out, in which case the other fields mean nothing."""
    ceiling: float
    """Every passing design under this cost is listed. It is lower than was asked for if there were too many."""
    choices: np.ndarray


@inlined
def _restart(odometer: _Odometer, costs: np.ndarray) -> None:
    for group in range(len(odometer.choice) - 1, -1, -1):
        least = costs[group, odometer.options[group, 0]] if odometer.option_counts[group] else np.inf
        odometer.least_remaining_costs[group] = odometer.least_remaining_costs[group + 1] + least
        odometer.positions[group] = -1


@inlined
def _fits_on_supports(tables: _Tables, odometer: _Odometer, last: int) -> bool:
    """Return whether the groups up to `last` pass the fit check, given that those before it do."""
    decoder, choice = tables.decoder, odometer.choice
    for pair in range(len(decoder.supports)):
        group, support = decoder.supports[pair, 0], decoder.supports[pair, 1]
        if max(group, support) == last:
            section = tables.footprints[decoder.kinds[group], choice[group]]
            supporting_section = tables.footprints[decoder.kinds[support], choice[support]]
            if not fits(section, supporting_section, odometer.with_bars):
                return False
    return True


@inlined
def _advance(tables: _Tables, odometer: _Odometer, ceiling: float) -> bool:
    """Move to the next design that fits and may cost less than the ceiling. Return False if there is none."""
    last = len(odometer.choice) - 1
    group = last if odometer.positions[0] >= 0 else 0
    while group >= 0 and tables.steps_left[0] > 0:
        tables.steps_left[0] -= 1
        odometer.positions[group] += 1
        cost = np.inf
        if odometer.positions[group] < odometer.option_counts[group]:
            odometer.choice[group] = odometer.options[group, odometer.positions[group]]
            cost = odometer.earlier_costs[group] + tables.checker.least_costs[group, odometer.choice[group]]
        if not cost + odometer.least_remaining_costs[group + 1] < ceiling:  # its later options cost even more
            odometer.positions[group] = -1
            group -= 1
        elif _fits_on_supports(tables, odometer, group):
            if group == last:
                tables.steps_left[0] -= tables.steps_per_analysis
                return True
            group += 1
            odometer.earlier_costs[group] = cost
    return False


@inlined
def _list_bar_options(tables: _Tables, sizes: _Odometer, bars: _Odometer) -> None:
    """Give `bars` as its options the sections of the current sizes that could carry their forces."""
    model = tables.checker.model
    call_at(tables.checker.run_checks, model, sizes.choice)
    for group in range(len(sizes.choice)):
        row = sizes.choice[group]
        bars.option_counts[group] = 0
        while row >= 0:
            if not tables.forces_follow_sizes or carries(model, group, row):
                bars.options[group, bars.option_counts[group]] = row
                bars.option_counts[group] += 1
            row = tables.next_dearer[group, row]
        if not bars.option_counts[group]:
            return


@kernel
def _enumerate(
    tables: _Tables, sizes: _Odometer, bars: _Odometer, ceiling: float, found: np.ndarray, costs: np.ndarray
) -> tuple[int, float]:
    """Fill `found` and `costs` with passing designs, and return their number and the final ceiling.

    Once `found` is full, the ceiling falls to the cost of its dearest design, which the next one replaces.
    """
    count, slot = 0, 0
    _restart(sizes, tables.checker.least_costs)
    while _advance(tables, sizes, ceiling):
        _list_bar_options(tables, sizes, bars)
        _restart(bars, tables.checker.least_costs)
        while _advance(tables, bars, ceiling):
            cost, excess = check_choice(tables.checker, bars.choice)
            if excess == 0 and cost < ceiling:
                for group in range(len(bars.choice)):
                    found[slot, group] = bars.choice[group]
                costs[slot] = cost
                count = min(count + 1, len(found))
                slot = count
                if count == len(found):
                    slot = 0
                    for other in range(count):
                        if costs[other] > costs[slot]:
                            slot = other
                    ceiling = costs[slot]
    return count, ceiling


class Enumerator:
    """Lists the cheapest designs of a problem that pass the code checks."""

    def __init__(self, problem: Problem, joint_analyses: int) -> None:
        """The work allowed, over all calls, is that of analyzing this many joints."""
        costs, decoder = problem.checker.least_costs, problem.space.decoder
        groups, rows_per_group = costs.shape
        self._sizes = _new_odometer(groups, rows_per_group, with_bars=False)
        self._bars = _new_odometer(groups, rows_per_group, with_bars=True)
        next_dearer = np.full(costs.shape, -1)
        is_possible = _possible_sections(problem)
        for group, kind in enumerate(decoder.kinds):
            rows = np.flatnonzero(is_possible[group])
            dearest_by_size: dict[int, int] = {}
            for row in rows[np.argsort(costs[group, rows], kind="stable")]:
                size = decoder.variables[kind, row, SIZE]
                if size in dearest_by_size:
                    next_dearer[group, dearest_by_size[size]] = row
                else:  # the cheapest section of a size stands for that size
                    self._sizes.options[group, len(dearest_by_size)] = row
                dearest_by_size[size] = row
            self._sizes.option_counts[group] = len(dearest_by_size)
        self.floor = float(costs[np.arange(len(costs)), self._sizes.options[:, 0]].sum())
        """No design that passes costs less."""
        self._tables = _Tables(
            decoder=decoder,
            checker=problem.checker,
            footprints=_footprints(problem),
            next_dearer=next_dearer,
            forces_follow_sizes=problem.space.code.checks.bounds.forces_follow_sizes,
            steps_per_analysis=_STEPS_PER_JOINT * len(problem.frame.topology.joints),
            steps_left=np.array([_STEPS_PER_JOINT * joint_analyses]),
        )

    def under(self, ceiling: float, limit: int) -> Enumeration:
        """Return the cheapest passing designs that cost less than `ceiling`, up to `limit` of them."""
        found, costs = np.zeros((limit + 1, len(self._sizes.choice)), np.int64), np.zeros(limit + 1)
        count, ceiling = _enumerate(self._tables, self._sizes, self._bars, ceiling, found, costs)
        finished = bool(self._tables.steps_left[0] > 0)
        return Enumeration(finished, ceiling, found[:count][costs[:count] < ceiling])


def _possible_sections(problem: Problem) -> np.ndarray:
    """Return [group, row]: False where a section fails in some member of the group, whatever the other groups have."""
    is_possible = np.isfinite(problem.checker.least_costs)
    for member, sections in problem.members():
        is_possible[member["group"], : len(sections)] &= problem.space.code.checks.bounds.could_serve(
            problem.model, member, sections
        )
    return is_possible


def _footprints(problem: Problem) -> np.ndarray:
    by_kind = [
        kind.records(problem.model).sections["footprint"][: len(catalog)]
        for kind, catalog in zip(MEMBER_KINDS, problem.space.catalogs, strict=True)
    ]
    footprints = np.zeros((len(by_kind), max(map(len, by_kind))), [("footprint", float, by_kind[0].shape[1:])])
    for number, of_kind in enumerate(by_kind):
        footprints["footprint"][number, : len(of_kind)] = of_kind
    return footprints


def _new_odometer(groups: int, rows: int, with_bars: bool) -> _Odometer:
    option_counts, positions, choice = np.zeros((3, groups), np.int64)
    options = np.zeros((groups, rows), np.int64)
    return _Odometer(with_bars, options, option_counts, positions, choice, np.zeros(groups + 1), np.zeros(groups))
