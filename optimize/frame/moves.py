"""Annealing moves that use knowledge of the frame.

A blind change of one variable usually breaks a code check. These moves change several variables together, so that a
section keeps about its strength and a column still carries the one above. The inner search mixes them with blind moves.
"""

from typing import NamedTuple

import numpy as np

from optimize.algorithms.chains import below, uniform
from optimize.frame.member_kinds import MEMBER_KINDS
from optimize.frame.space import BARS, SECOND_BARS, SIZE, VARIABLE_COUNTS, Decoder, DesignSpace
from sections.compiled import inlined

# The probability of each part of a move.
_COPY_STORIES = 0.25
_COPY_SECTION = 0.2
_RESIZE = 0.35
_CHANGE_DIAMETER = 0.35
_CHANGE_ANOTHER_GROUP = 0.62
_ENLARGE_SUPPORTS = 0.3

_MAX_SIZE_STEP = 3
_NEIGHBORHOOD = 3  # groups, up or down the frame
_SIZE_STEP_EXPONENTS = tuple(kind.size_step_exponent for kind in MEMBER_KINDS)
_DEPTH_LEVERAGES = tuple(kind.depth_leverage for kind in MEMBER_KINDS)


class Moves(NamedTuple):
    """The tables that the moves read."""

    depths_mm: np.ndarray
    """[kind, size]"""
    bars_mm: np.ndarray
    """[kind, size]: the bar diameter."""
    next_diameter: np.ndarray
    """[kind, size]: the size that has the same sides and the next bar diameter. The diameters form a cycle."""
    size_counts: np.ndarray
    """[kind]"""
    groups_upward: np.ndarray
    donors: np.ndarray
    """[design, variable]: good designs from which to copy sections. With none, the frame's moves are not used."""


_EMPTY = np.zeros((0, 0))
NO_MOVES = Moves(_EMPTY, _EMPTY, _EMPTY.astype(np.int64), np.zeros(0, np.int64), np.zeros(0, np.int64), _EMPTY)


def frame_moves(space: DesignSpace) -> Moves:
    """Return the tables of a design space, with no donors yet."""
    decoder = space.decoder
    depths_mm, bars_mm = np.ones((2, *decoder.nearest.shape[:2]))
    next_diameter = np.zeros(depths_mm.shape, np.int64)
    for kind, catalog in enumerate(space.catalogs):
        section_by_size = dict(zip(decoder.variables[kind, :, SIZE].tolist(), catalog, strict=False))
        sizes_by_sides: dict[str, list[int]] = {}
        for size, section in section_by_size.items():
            depths_mm[kind, size], bars_mm[kind, size] = section.h_mm, section.bar_mm
            sizes_by_sides.setdefault(section.size, []).append(size)
        for sizes in sizes_by_sides.values():
            next_diameter[kind, sizes] = np.roll(sizes, 1)
    size_counts = decoder.variables[:, :, SIZE].max(axis=1) + 1
    return Moves(depths_mm, bars_mm, next_diameter, size_counts, space.groups_upward, _EMPTY)


@inlined
def _copy_section(decoder: Decoder, donor: np.ndarray, point: np.ndarray, group: int) -> None:
    first = decoder.first_variables[group]
    for variable in range(first, first + VARIABLE_COUNTS[decoder.kinds[group]]):
        point[variable] = donor[variable]


@inlined
def _resize(moves: Moves, decoder: Decoder, state: np.ndarray, point: np.ndarray, group: int) -> None:
    """Change a group's size or bar diameter, and adjust its bars to keep about the same strength."""
    kind, first = decoder.kinds[group], decoder.first_variables[group]
    size = int(point[first + SIZE])
    step = 1 + int(_MAX_SIZE_STEP * uniform(state) ** _SIZE_STEP_EXPONENTS[kind])
    new_size = min(max(size + (step if uniform(state) < 0.5 else -step), 0), moves.size_counts[kind] - 1)
    if moves.next_diameter[kind, size] != size and uniform(state) < _CHANGE_DIAMETER:
        new_size = moves.next_diameter[kind, size if uniform(state) < 0.7 else new_size]
        if uniform(state) < 0.5:
            new_size = moves.next_diameter[kind, new_size]
    point[first + SIZE] = new_size
    bar_area_ratio = (moves.bars_mm[kind, size] / moves.bars_mm[kind, new_size]) ** 2
    extra_steel = (moves.depths_mm[kind, size] / moves.depths_mm[kind, new_size] - 1) * _DEPTH_LEVERAGES[kind]
    for variable in range(first + BARS, first + VARIABLE_COUNTS[kind]):
        bars = point[variable] * bar_area_ratio * (1 + extra_steel * uniform(state))
        point[variable] = int(bars + uniform(state))  # rounded up or down at random


@inlined
def _change_bars(decoder: Decoder, state: np.ndarray, point: np.ndarray, group: int) -> None:
    """Add or remove a bar. With two counts of bars, change either or both: usually a bar moves between them."""
    first = decoder.first_variables[group]
    step = 1 if uniform(state) < 0.5 else -1
    variant = below(state, 3) if VARIABLE_COUNTS[decoder.kinds[group]] > SECOND_BARS else 0
    if variant == 0:
        point[first + BARS] += step
    elif variant == 1:
        point[first + SECOND_BARS] += step
    else:
        point[first + BARS] += step
        point[first + SECOND_BARS] += step if uniform(state) < 0.3 else -step


@inlined
def _enlarge_supports(moves: Moves, decoder: Decoder, point: np.ndarray) -> None:
    """From the roof down, enlarge each member that carries a larger one of its kind.

    Otherwise decoding would reduce the upper member to fit, and so undo the move.
    """
    for pair in range(len(decoder.supports) - 1, -1, -1):
        group, support = decoder.supports[pair, 0], decoder.supports[pair, 1]
        kind = decoder.kinds[group]
        if kind == decoder.kinds[support]:
            upper, lower = decoder.first_variables[group], decoder.first_variables[support]
            upper_size, lower_size = int(point[upper + SIZE]), int(point[lower + SIZE])
            if moves.bars_mm[kind, upper_size] == moves.bars_mm[kind, lower_size]:
                point[lower + SIZE] = max(lower_size, upper_size)
                point[lower + BARS] = max(point[lower + BARS], point[upper + BARS])
            elif moves.depths_mm[kind, upper_size] >= moves.depths_mm[kind, lower_size]:
                point[lower + SIZE], point[lower + BARS] = upper_size, point[upper + BARS]


@inlined
def move(moves: Moves, decoder: Decoder, state: np.ndarray, point: np.ndarray) -> None:
    """Change a few groups of `point`, mostly neighbors. `state` is that of the random numbers."""
    groups = len(moves.groups_upward)
    position = below(state, groups)
    if uniform(state) < _COPY_STORIES:
        donor = moves.donors[below(state, len(moves.donors))]
        length = 1 + int(groups * uniform(state) ** 2)
        for group in moves.groups_upward[max(0, position - length // 2) : position + length - length // 2]:
            _copy_section(decoder, donor, point, group)
        if uniform(state) < 0.5:
            return
    while True:
        group, draw = moves.groups_upward[position], uniform(state)
        if draw < _RESIZE:
            _resize(moves, decoder, state, point, group)
        elif draw < _RESIZE + _COPY_SECTION:
            _copy_section(decoder, moves.donors[below(state, len(moves.donors))], point, group)
        else:
            _change_bars(decoder, state, point, group)
        if uniform(state) > _CHANGE_ANOTHER_GROUP:
            break
        if uniform(state) < 0.7:
            position = (position + below(state, 2 * _NEIGHBORHOOD + 1) - _NEIGHBORHOOD) % groups
        else:
            position = below(state, groups)
    if uniform(state) < _ENLARGE_SUPPORTS:
        _enlarge_supports(moves, decoder, point)
