"""The cheapest walls on a grid, by a complete search that skips only what provably cannot win."""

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


def cheapest_designs(wall: Wall, count: int) -> list[WallDesign]:
    """Up to `count` designs that meet the constraints, cheapest first."""
    tws, tfs, bfs = wall.sizes_mm()
    found = _cheapest(wall_terms(wall), tws, tfs, bfs, *wall.most_spaces(), count)
    return [WallDesign(tw, tf, bf, -nb, nt) for saving, nb, nt, tw, tf, bf in sorted(found)[::-1] if saving > -np.inf]


@inlined
def _spaces_that_fit(wall: WallTerms, side_mm: float, most: int) -> tuple[int, int]:
    """The fewest and most bar spaces on a face. If none fit, the first exceeds the second."""
    fewest, largest = most + 1, 0
    for spaces in range(1, most + 1):
        if max(spacing_constraints(wall, side_mm, float(spaces))) <= TOLERANCE:
            fewest, largest = min(fewest, spaces), spaces
    return fewest, largest


@inlined
def _cheapest_web(wall: WallTerms, tws: np.ndarray, bf: float) -> float:
    """The cheapest tw that carries the shear, or 0. It is the same for any tf and bars."""
    cheapest_tw, lowest = 0.0, np.inf
    for tw in tws:
        price = cost(wall, tw, bf, bf, 0.0)
        if price < lowest and max(shear_constraints(wall, tw, bf)) <= TOLERANCE:
            cheapest_tw, lowest = tw, price
    return cheapest_tw


@compiled
def _cheapest(
    wall: WallTerms, tws: np.ndarray, tfs: np.ndarray, bfs: np.ndarray, most_nb: int, most_nt: int, count: int
) -> list[tuple[float, int, int, float, float, float]]:
    """A heap of (-cost, -nb, nt, tw, tf, bf), padded with infinite costs. The dearest one kept is on top.

    Three facts make it quick. Cost is a part in (tw, bf) plus a part in (tf, bf, bars), so one web is the cheapest
    for every end of its length. Cost rises with the bars. More bars never cure g4, g6 or g7.
    """
    kept = [(-np.inf, 0, 0, 0.0, 0.0, 0.0)] * count
    across = [_spaces_that_fit(wall, tf, most_nt) for tf in tfs]
    for bf in bfs:
        cheapest_tw = _cheapest_web(wall, tws, bf)
        fewest_nb, largest_nb = _spaces_that_fit(wall, bf, most_nb)
        for index, tf in enumerate(tfs):
            fewest_nt, largest_nt = across[index]
            if cheapest_tw == 0 or fewest_nb > largest_nb or fewest_nt > largest_nt:
                continue
            if max(general_constraints(wall, tf)) > TOLERANCE:
                continue
            for spaces in range(fewest_nb + fewest_nt, largest_nb + largest_nt + 1):
                bars, gained = 2.0 * spaces, False
                if -cost(wall, cheapest_tw, tf, bf, bars) < kept[0][0]:
                    break
                if max(steel_constraints(wall, tf, bf, bars)) > TOLERANCE:
                    continue
                for tw in tws:
                    saving = -cost(wall, tw, tf, bf, bars)
                    if saving < kept[0][0] or max(shear_constraints(wall, tw, bf)) > TOLERANCE:
                        continue
                    if max(boundary_constraints(wall, tw, tf, bf, bars)) <= TOLERANCE:
                        gained = True
                        for nb in range(max(fewest_nb, spaces - largest_nt), min(largest_nb, spaces - fewest_nt) + 1):
                            heapq.heappushpop(kept, (saving, -nb, spaces - nb, tw, tf, bf))
                if not gained:
                    break
    return kept
