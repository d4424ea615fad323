"""How the compiled solver ties a building's plane frames to its rigid floors.

The equations are those of each grid line in turn, and then those of the floors. A line has the vertical movement and
the turn of each of its joints, and then its sway at each floor. It is condensed to those sways, which follow from the
floors' freedoms: their movements at A1 along x and y, and their turn. So lines keep their narrow bands.

Twin joints move up and down together. Each takes the forces of the other's beams from the iteration before, which
converges quickly, since a column is far stiffer along its axis than beams are across theirs.

A floor's mass is on three nodes, whose movements `x` are those of its center along x and y, and its turn.
"""

import itertools
from typing import NamedTuple

import numpy as np

from frames.model.floor_plan import PLANES
from frames.model.structural_model import StructuralModel

NO_EQUATION = -1
_X, _Z, _R = range(3)
_DIAGONAL_TERMS = (_X, _X), (_X, _R), (_Z, _Z), (_Z, _R), (_R, _R)
_COLUMN_TERMS = (_X, _X), (_X, _R), (_R, _X), (_Z, _Z), (_R, _R)
_BEAM_TERMS = (_Z, _Z), (_Z, _R), (_R, _Z), (_R, _R)
SLOTS = 3
"""A node has so many blocks in the matrix: its own, that of the beam before it, and that of the column below it."""

# A row of the skyline has its term of the column j at `start + j`. The columns before `limit` are eliminated from it.
ROW = np.dtype([("start", int), ("first", int), ("limit", int)])
SWAY = np.dtype([("equation", int), ("along", int), ("turn", int), ("lever", float)], align=True)
"""A line's sway at one floor, with the equations of that floor's movement along the line and of its turn."""
TERM = np.dtype([("source", int), ("target", int), ("factor", float)], align=True)


class FloorLayout(NamedTuple):
    """What all structures of one building share."""

    equations: np.ndarray
    """[node; x, z or r], with `NO_EQUATION` for a freedom that is held, and for the nodes of the masses."""
    rows: np.ndarray
    """[equation]"""
    sways: np.ndarray
    line_terms: np.ndarray
    """They take the terms of the nodes' blocks to the skyline."""
    floor_terms: np.ndarray
    """They take the condensed terms of the lines to those of the floors."""
    twins: np.ndarray
    """[joint]: the node of its twin."""
    first_floor_row: int
    first_mass: int
    """The first node of the masses, which follow the joints."""

    @property
    def size(self) -> int:
        """The number of terms in the skyline."""
        return int(self.rows["start"][-1] + len(self.rows))


def _number_equations(topology: StructuralModel, nodes: list[int]) -> tuple[np.ndarray, list[int], list[tuple]]:
    """Return the `equations`, the `limit` of each, and each sway's equation, story, axis and lever."""
    equations, limits, sways = np.full((max(nodes) + 1 + 3 * topology.stories, 3), NO_EQUATION), list[int](), []
    for line in dict.fromkeys(column.line for column in topology.columns):
        columns = [column for column in topology.columns if column.line == line]
        supports = [nodes[column.start] for column in columns if not column.story and nodes[column.start]]
        free = [*supports, *(nodes[column.end] for column in columns)]
        equations[free, _Z:] = len(limits) + np.arange(2 * len(free)).reshape(-1, 2)
        limit, axis, node = len(limits) + 2 * len(free), PLANES.index(columns[0].plane), topology.nodes[columns[0].end]
        for column in columns:
            equations[nodes[column.end], _X] = limit + column.story
        stories = range(columns[-1].story + 1)
        sways += [(limit + story, story, axis, node.x_m if axis else -node.y_m) for story in stories]
        limits += [limit] * (2 * len(free) + len(stories))
    return equations, limits, sways


def floor_layout(topology: StructuralModel, nodes: list[int], links: np.ndarray) -> FloorLayout:
    """Lay a building out. `nodes` has the solver's number of each node of the structural model."""
    equations, limits, sway_places = _number_equations(topology, nodes)
    blocks: list[tuple[int, int, int, tuple]] = [(node, 0, node, _DIAGONAL_TERMS) for node in sorted(set(nodes) - {0})]
    blocks += [
        (row, offset, start, _COLUMN_TERMS if sine else _BEAM_TERMS)
        for start, _, row, offset, _, sine in links.tolist()
        if row
    ]
    terms = np.array(
        [
            (
                ((node * SLOTS + slot) * 3 + freedom) * 3 + other,
                *sorted((equations[node, freedom], equations[start, other])),
            )
            for node, slot, start, pairs in blocks
            for freedom, other in pairs
        ]
    )
    sources, columns, rows_of_terms = terms[terms[:, 1] != NO_EQUATION].T
    first_floor_row, count = len(limits), len(limits) + 3 * topology.stories
    rows = np.zeros(count, ROW)
    rows["first"], rows["limit"] = (
        np.minimum(np.arange(count), first_floor_row),
        limits + [count] * (count - len(limits)),
    )
    np.minimum.at(rows["first"], rows_of_terms, columns)
    rows["start"] = np.cumsum(np.arange(count) - rows["first"] + 1) - 1 - np.arange(count)
    line_terms = np.ones(len(sources), TERM)
    line_terms["source"], line_terms["target"] = sources, rows["start"][rows_of_terms] + columns

    floors = first_floor_row + 3 * np.arange(topology.stories)
    sways = [(equation, floors[story] + axis, floors[story] + 2, lever) for equation, story, axis, lever in sway_places]
    floor_terms = [
        (rows["start"][max(one[0], other[0])] + min(one[0], other[0]), rows["start"][row] + column, by_row * by_column)
        for _, line in itertools.groupby(sways, lambda sway: limits[sway[0]])
        for one, other in itertools.product(list(line), repeat=2)
        for row, by_row in ((one[1], 1.0), (one[2], one[3]))
        for column, by_column in ((other[1], 1.0), (other[2], other[3]))
        if column <= row
    ]
    twins = np.array(nodes)[topology.twins]
    return FloorLayout(
        equations,
        rows,
        np.array(sways, SWAY),
        line_terms,
        np.array(floor_terms, TERM),
        twins,
        first_floor_row,
        max(nodes) + 1,
    )
