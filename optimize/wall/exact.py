"""The cheapest walls on a grid, by an exhaustive search that skips only walls that provably cost more."""

import heapq

import numpy as np

from sections.compiled import compiled, inlined
from sections.walls.rules import (
    TOLERANCE,
    WallTerms,
    boundary_constraints,
    cost,
    general_constraints,
    shear_constraints,
    spacing_constraints,
    steel_constraints,
    wall_terms,
)
from sections.walls.wall import Wall, WallDesign

_Heap = list[tuple[float, int, int, float, float, float]]
"""Walls as (-cost, -nb, nt, tw, tf, bf), so that the most expensive is first. Empty places have an infinite cost."""


def cheapest_designs(wall: Wall, count: int) -> list[WallDesign]:
    """Return up to `count` designs that meet the constraints, cheapest first."""
    tw_grid, tf_grid, bf_grid = wall.sizes_mm()
    heap = _search_grid(wall_terms(wall), tw_grid, tf_grid, bf_grid, *wall.most_spaces(), count)
    return [
        WallDesign(tw, tf, bf, -minus_nb, nt)
        for minus_cost, minus_nb, nt, tw, tf, bf in sorted(heap, reverse=True)
        if minus_cost > -np.inf
    ]


@inlined
def _spaces_that_fit(wall: WallTerms, side_mm: float, most: int) -> tuple[int, int]:
    """Return the fewest and the most bar spaces that a face can have. If none fit, the first exceeds the second."""
    fewest, largest = most + 1, 0
    for spaces in range(1, most + 1):
        if max(spacing_constraints(wall, side_mm, float(spaces))) <= TOLERANCE:
            fewest, largest = min(fewest, spaces), spaces
    return fewest, largest


@inlined
def _cheapest_web(wall: WallTerms, tw_grid: np.ndarray, bf: float) -> float:
    """Return the cheapest tw that carries the shear, or 0 if none does. It does not depend on tf or on the bars."""
    cheapest_tw, lowest_cost = 0.0, np.inf
    for tw in tw_grid:
        wall_cost = cost(wall, tw, bf, bf, 0.0)
        if wall_cost < lowest_cost and max(shear_constraints(wall, tw, bf)) <= TOLERANCE:
            cheapest_tw, lowest_cost = tw, wall_cost
    return cheapest_tw


@compiled
def _search_grid(
    wall: WallTerms,
    tw_grid: np.ndarray,
    tf_grid: np.ndarray,
    bf_grid: np.ndarray,
    max_nb: int,
    max_nt: int,
    count: int,
) -> _Heap:
    """Return the `count` cheapest walls that meet the constraints.

    Three facts allow most walls to be skipped. The cost is a term in (tw, bf) plus a term in (tf, bf, bars), so the
    cheapest web depends only on bf. The cost rises with the number of bars. More bars never cure g4, g6 or g7.
    """
    heap = [(-np.inf, 0, 0, 0.0, 0.0, 0.0)] * count
    nt_ranges = [_spaces_that_fit(wall, tf, max_nt) for tf in tf_grid]
    for bf in bf_grid:
        cheapest_tw = _cheapest_web(wall, tw_grid, bf)
        fewest_nb, largest_nb = _spaces_that_fit(wall, bf, max_nb)
        for index, tf in enumerate(tf_grid):
            fewest_nt, largest_nt = nt_ranges[index]
            if cheapest_tw == 0 or fewest_nb > largest_nb or fewest_nt > largest_nt:
                continue
            if max(general_constraints(wall, tf)) > TOLERANCE:
                continue
            for spaces in range(fewest_nb + fewest_nt, largest_nb + largest_nt + 1):  # nb + nt
                bars, any_kept = 2.0 * spaces, False
                cost_to_beat = -heap[0][0]
                if cost(wall, cheapest_tw, tf, bf, bars) > cost_to_beat:
                    break
                if max(steel_constraints(wall, tf, bf, bars)) > TOLERANCE:
                    continue
                for tw in tw_grid:
                    wall_cost, cost_to_beat = cost(wall, tw, tf, bf, bars), -heap[0][0]
                    if wall_cost > cost_to_beat or max(shear_constraints(wall, tw, bf)) > TOLERANCE:
                        continue
                    if max(boundary_constraints(wall, tw, tf, bf, bars)) <= TOLERANCE:
                        any_kept = True
                        for nb in range(max(fewest_nb, spaces - largest_nt), min(largest_nb, spaces - fewest_nt) + 1):
                            heapq.heappushpop(heap, (-wall_cost, -nb, spaces - nb, tw, tf, bf))
                if not any_kept:
                    break
    return heap
