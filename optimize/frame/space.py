"""The designs of a frame as a space of physical variables.

A *point* gives each column group a size and bars a face, and each beam group a size and top and bottom bars.
A *choice* gives each group, in the frame's order, the row of its section in the catalog.
"""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from frames.analysis.section_tables import footprint
from frames.codes.registry import design_code
from frames.model.frame import Design, Frame
from optimize.algorithms.base import Space
from sections.compiled import inlined, kernel
from sections.errors import InputError
from sections.members import Beam, Column, Section

COLUMN, BEAM = range(2)
SIZE, BARS, BOTTOM_BARS = range(3)
VARIABLES = (2, 3)
"""How many of them a group of each kind has."""


class Decoder(NamedTuple):
    kinds: np.ndarray
    """[group]: COLUMN or BEAM."""
    first_variables: np.ndarray
    """[group]"""
    nearest: np.ndarray
    """[kind, size, bars, bottom bars]: the row of the nearest section."""
    variables: np.ndarray
    """[kind, row, variable]"""
    supports: np.ndarray
    """Pairs of a group, and a column group that it stands on; from the base up."""
    fitted: np.ndarray
    """[kind, row, the row of the column below]: the nearest section that fits on that column."""


@kernel
def decode(decoder: Decoder, point: np.ndarray, choice: np.ndarray) -> None:
    """The nearest sections, each then cut down, if it must be, to fit the column below it."""
    for group in range(len(choice)):
        kind, first = decoder.kinds[group], decoder.first_variables[group]
        _, sizes, most_bars, most_bottom = decoder.nearest.shape
        bottom = _index(point[first + BOTTOM_BARS], most_bottom) if kind == BEAM else 0
        size, bars = _index(point[first + SIZE], sizes), _index(point[first + BARS], most_bars)
        choice[group] = decoder.nearest[kind, size, bars, bottom]
    for pair in range(len(decoder.supports)):
        group, below = decoder.supports[pair, 0], decoder.supports[pair, 1]
        choice[group] = decoder.fitted[decoder.kinds[group], choice[group], choice[below]]


@inlined
def _index(value: float, count: int) -> int:
    return min(max(int(value + 0.5), 0), count - 1)


@kernel
def _decode_all(decoder: Decoder, points: np.ndarray, choices: np.ndarray) -> None:
    for row in range(len(points)):
        decode(decoder, points[row], choices[row])


@kernel
def encode(decoder: Decoder, choice: np.ndarray, point: np.ndarray) -> None:
    for group in range(len(choice)):
        kind, first = decoder.kinds[group], decoder.first_variables[group]
        for variable in range(VARIABLES[kind]):
            point[first + variable] = decoder.variables[kind, choice[group], variable]


@kernel
def _encode_all(decoder: Decoder, choices: np.ndarray, points: np.ndarray) -> None:
    for row in range(len(points)):
        encode(decoder, choices[row], points[row])


class DesignSpace:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.code = design_code(frame)
        self.columns, self.beams = self.code.catalogs
        for kind, catalog in (("column", self.columns), ("beam", self.beams)):
            if not catalog:
                raise InputError(
                    f"{frame.name}: no {kind} of catalog.{kind}s_mm meets {self.code.title} with these materials "
                    f"and bars. Give other sizes, or another catalog.{kind}_bar_mm."
                )
        self.decoder = _decoder(frame, self.columns, self.beams)
        self._rows = {section: row for catalog in (self.columns, self.beams) for row, section in enumerate(catalog)}
        ranges = [_variables(self.columns)[:, : VARIABLES[COLUMN]], _variables(self.beams)]
        upward = sorted(zip(self.decoder.first_variables.tolist(), self.decoder.kinds.tolist(), strict=True))
        blocks = tuple(tuple(range(first, first + VARIABLES[kind])) for first, kind in upward)
        lower = np.concatenate([ranges[kind].min(axis=0) for _, kind in upward]).astype(float)
        upper = np.concatenate([ranges[kind].max(axis=0) for _, kind in upward]).astype(float)
        self.box = Space(lower, upper, integer=True, blocks=blocks, snap=self.snap)

    def catalog(self, group: int) -> Sequence[Section]:
        return self.beams if self.decoder.kinds[group] else self.columns

    def decode(self, points: np.ndarray) -> np.ndarray:
        choices = np.empty((len(points), len(self.frame.groups)), np.int64)
        _decode_all(self.decoder, np.ascontiguousarray(points, float), choices)
        return choices

    def encode(self, choices: np.ndarray) -> np.ndarray:
        points = np.empty((len(choices), self.box.dimension))
        _encode_all(self.decoder, np.ascontiguousarray(choices, np.int64), points)
        return points

    def snap(self, points: np.ndarray) -> np.ndarray:
        return self.encode(self.decode(points))

    def design(self, choice: np.ndarray) -> Design:
        rows, frame = choice.tolist(), self.frame
        return Design(
            {group: self.columns[row] for group, row in zip(frame.column_groups, rows, strict=False)},
            {
                group: self.beams[row]
                for group, row in zip(frame.beam_groups, rows[len(frame.column_groups) :], strict=True)
            },
        )

    def choice(self, design: Design) -> np.ndarray | None:
        """None if the catalogs lack one of its sections."""
        rows = [self._rows.get(design.sections[group]) for group in self.frame.groups]
        return None if None in rows else np.array(rows)


def _variables(catalog: Sequence[Section]) -> np.ndarray:
    """Sizes are numbered in order of stiffness. With several bar diameters, each has a run of sizes of its own."""
    sizes = [(section.bar_mm, section.inertia_mm4, section.b_mm) for section in catalog]
    bars = [(s.top, s.bottom) if isinstance(s, Beam) else (s.bars_per_face, 0) for s in catalog]
    numbers = {size: number for number, size in enumerate(sorted(set(sizes)))}
    return np.column_stack([list(map(numbers.get, sizes)), bars])


def _nearest(variables: np.ndarray, shape: Sequence[int]) -> np.ndarray:
    """The size is kept, and the bars move as little as they must."""
    bars = np.indices(shape[1:]).reshape(2, -1, 1)
    nearest = np.empty(shape, np.int32)
    for size in range(shape[0]):
        rows = np.flatnonzero(variables[:, 0] == min(size, variables[:, 0].max()))
        distances = ((bars - variables[rows, 1:].T[:, None]) ** 2).sum(axis=0)
        nearest[size] = rows[distances.argmin(axis=1)].reshape(shape[1:])
    return nearest


def _fitted(catalog: Sequence[Section], variables: np.ndarray, columns: Sequence[Column]) -> np.ndarray:
    """[row, column below]. A section stays as it is where nothing fits."""
    footprints = np.array(list(map(footprint, catalog)))
    bars_mm = np.array([[section.bar_mm] for section in catalog])
    steel = variables[:, BARS:] * (bars_mm / bars_mm.max()) ** 2
    places = np.column_stack([8 * np.log([section.inertia_mm4 for section in catalog]), steel])

    @functools.cache
    def nearest_fitting(which: bytes) -> np.ndarray:
        fits, rows = np.frombuffer(which, bool), np.arange(len(catalog))
        fitting, misfits = rows[fits], rows[~fits]
        for start in range(0, len(misfits) if len(fitting) else 0, 256):
            some = misfits[start : start + 256]
            rows[some] = fitting[cdist(places[some], places[fitting], "cityblock").argmin(axis=1)]
        return rows

    return np.column_stack([nearest_fitting((footprints <= footprint(own)).all(axis=1).tobytes()) for own in columns])


def _supports(frame: Frame) -> list[tuple[str, str]]:
    topology = frame.topology
    pairs = [
        (member.group, column.group)
        for member in topology.members
        for node in (member.nodes[:1] if member.axis == "z" else member.nodes)
        for column in topology.members_at(node, "-z")
    ]
    return [pair for pair in dict.fromkeys(pairs) if pair[0] != pair[1]]


def _decoder(frame: Frame, columns: Sequence[Column], beams: Sequence[Beam]) -> Decoder:
    kinds = {group: BEAM if group in frame.beam_groups else COLUMN for group in frame.groups}
    # Variables run up the frame, so that neighbors in a point are neighbors in the structure.
    upward = list(dict.fromkeys(member.group for member in sorted(frame.topology.members, key=lambda m: m.story)))
    counts = (VARIABLES[kinds[group]] for group in upward)
    firsts = dict(zip(upward, itertools.accumulate(counts, initial=0), strict=False))
    by_kind = _variables(columns), _variables(beams)
    shape = (np.vstack(by_kind).max(axis=0) + 1).tolist()
    variables = np.zeros((2, max(len(columns), len(beams)), 3), np.int64)
    fitted = np.zeros((*variables.shape[:2], len(columns)), np.int32)
    catalogs: tuple[Sequence[Section], ...] = columns, beams
    for kind, catalog in enumerate(catalogs):
        variables[kind, : len(catalog)] = by_kind[kind]
        fitted[kind, : len(catalog)] = _fitted(catalog, by_kind[kind], columns)
    return Decoder(
        kinds=np.array(list(kinds.values())),
        first_variables=np.array([firsts[group] for group in frame.groups]),
        nearest=np.array([_nearest(own, shape) for own in by_kind]),
        variables=variables,
        supports=np.array([[frame.groups.index(group) for group in pair] for pair in _supports(frame)]),
        fitted=fitted,
    )
