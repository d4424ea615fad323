"""The design space of a frame: the integer variables that an algorithm sees, and the designs that they stand for.

A design has three forms. A *point* holds each group's variables: its size, and its counts of bars. A *choice* holds
the catalog row of each group's section, in the order of `frame.groups`. A `Design` holds the sections themselves.
"""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist

from frames.analysis.section_tables import footprint
from frames.codes.registry import design_code
from frames.model.frame import Design, Frame
from optimize.algorithms.base import Space
from optimize.frame.member_kinds import MEMBER_KINDS, MemberKind
from sections.compiled import inlined, kernel
from sections.errors import InputError
from sections.members import Section

SIZE, BARS, SECOND_BARS = range(3)
"""The positions of a group's variables. Some kinds of member have no second count of bars."""
_MAX_VARIABLES = 3
VARIABLE_COUNTS = tuple(len(kind.variables) for kind in MEMBER_KINDS)
"""[kind]: the number of variables in a group."""
_STIFFNESS_WEIGHT = 8  # in finding a similar section, a change of 1 in log(I) counts as this many bars
_DISTANCE_CHUNK = 256  # sections compared with the catalog at once, to limit memory


class Decoder(NamedTuple):
    """The tables with which compiled code converts between points and choices."""

    kinds: np.ndarray
    """[group]: the position of its kind in `MEMBER_KINDS`."""
    first_variables: np.ndarray
    """[group]: the position of its first variable in a point."""
    nearest: np.ndarray
    """[kind, size, bars, second bars]: the row of the catalog section nearest to these variables."""
    variables: np.ndarray
    """[kind, row, variable]: the variables of each catalog section."""
    supports: np.ndarray
    """[pair, 3], from the base up: a group, a group that it stands on, and where that one's catalog starts in the last
    axis of `fitted`."""
    fitted: np.ndarray
    """[kind, row, supporting section]: the row of the most similar section that fits on that support."""


@kernel
def decode(decoder: Decoder, point: np.ndarray, choice: np.ndarray) -> None:
    """Fill `choice` with the sections nearest to `point`, each reduced if necessary to fit on its support."""
    for group in range(len(choice)):
        kind, first = decoder.kinds[group], decoder.first_variables[group]
        _, size_count, bars_count, second_bars_count = decoder.nearest.shape
        size = _rounded_index(point[first + SIZE], size_count)
        bars = _rounded_index(point[first + BARS], bars_count)
        second_bars = 0
        if VARIABLE_COUNTS[kind] > SECOND_BARS:
            second_bars = _rounded_index(point[first + SECOND_BARS], second_bars_count)
        choice[group] = decoder.nearest[kind, size, bars, second_bars]
    for pair in range(len(decoder.supports)):
        group, support = decoder.supports[pair, 0], decoder.supports[pair, 1]
        supporting_section = decoder.supports[pair, 2] + choice[support]
        choice[group] = decoder.fitted[decoder.kinds[group], choice[group], supporting_section]


@inlined
def _rounded_index(value: float, count: int) -> int:
    return min(max(int(value + 0.5), 0), count - 1)


@kernel
def _decode_all(decoder: Decoder, points: np.ndarray, choices: np.ndarray) -> None:
    for row in range(len(points)):
        decode(decoder, points[row], choices[row])


@kernel
def encode(decoder: Decoder, choice: np.ndarray, point: np.ndarray) -> None:
    """Fill `point` with the variables of the sections in `choice`."""
    for group in range(len(choice)):
        kind, first = decoder.kinds[group], decoder.first_variables[group]
        for variable in range(VARIABLE_COUNTS[kind]):
            point[first + variable] = decoder.variables[kind, choice[group], variable]


@kernel
def _encode_all(decoder: Decoder, choices: np.ndarray, points: np.ndarray) -> None:
    for row in range(len(points)):
        encode(decoder, choices[row], points[row])


class DesignSpace:
    """A frame's catalogs and variables, and the conversions between points, choices and designs."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.code = design_code(frame)
        self.columns, self.beams = self.code.catalogs
        self.catalogs: tuple[Sequence[Section], ...] = tuple(kind.catalog(self.code) for kind in MEMBER_KINDS)
        """[kind]: the sections that the design code allows."""
        for kind, catalog in zip(MEMBER_KINDS, self.catalogs, strict=True):
            if not catalog:
                raise InputError(
                    f"{frame.name}: no {kind.name} of catalog.{kind.name}s_mm meets {self.code.title} with these "
                    f"materials and bars. Give other sizes, or another catalog.{kind.name}_bar_mm."
                )
        self._rows = {section: row for catalog in self.catalogs for row, section in enumerate(catalog)}
        self.decoder = _decoder(frame, self.catalogs)
        self.groups_upward = np.argsort(self.decoder.first_variables)
        """The groups in the order of their variables, which is from the base up."""
        self.box = self._box()
        """The bounds of the variables, as an algorithm sees them."""

    def _box(self) -> Space:
        lower: list[int] = []
        upper: list[int] = []
        blocks = []
        for group in self.groups_upward:
            kind = self.decoder.kinds[group]
            variables = self.decoder.variables[kind, : len(self.catalogs[kind]), : VARIABLE_COUNTS[kind]]
            blocks.append(tuple(range(len(lower), len(lower) + VARIABLE_COUNTS[kind])))
            lower.extend(variables.min(axis=0))
            upper.extend(variables.max(axis=0))
        return Space(np.array(lower, float), np.array(upper, float), integer=True, blocks=tuple(blocks), snap=self.snap)

    @property
    def variable_names(self) -> tuple[str, ...]:
        """The name of each variable of a point, such as "B1_top_bars"."""
        groups = self.frame.groups
        return tuple(f"{groups[group]}_{name}" for group in self.groups_upward for name in self.kind(group).variables)

    def kind(self, group: int) -> MemberKind:
        """Return the kind of a group's members."""
        return MEMBER_KINDS[self.decoder.kinds[group]]

    def catalog(self, group: int) -> Sequence[Section]:
        """Return the sections among which a group chooses."""
        return self.catalogs[self.decoder.kinds[group]]

    def decode(self, points: np.ndarray) -> np.ndarray:
        """Return the choice that each point stands for."""
        choices = np.empty((len(points), len(self.frame.groups)), np.int64)
        _decode_all(self.decoder, np.ascontiguousarray(points, float), choices)
        return choices

    def encode(self, choices: np.ndarray) -> np.ndarray:
        """Return the point of each choice."""
        points = np.empty((len(choices), self.box.dimension))
        _encode_all(self.decoder, np.ascontiguousarray(choices, np.int64), points)
        return points

    def snap(self, points: np.ndarray) -> np.ndarray:
        """Move each point to that of the design which it stands for."""
        return self.encode(self.decode(points))

    def design(self, choice: np.ndarray) -> Design:
        """Return the design of one choice."""
        sections: list[dict] = [{} for _ in MEMBER_KINDS]
        for name, kind, row in zip(self.frame.groups, self.decoder.kinds.tolist(), choice.tolist(), strict=True):
            sections[kind][name] = self.catalogs[kind][row]
        return Design(**{kind.design_field: by_group for kind, by_group in zip(MEMBER_KINDS, sections, strict=True)})

    def choice(self, design: Design) -> np.ndarray | None:
        """Return the choice of a design, or None if the catalogs lack one of its sections."""
        rows = [self._rows.get(design.sections[group]) for group in self.frame.groups]
        return None if None in rows else np.array(rows)


def _catalog_variables(kind: MemberKind, catalog: Sequence[Section]) -> np.ndarray:
    """Return [row, variable], with 0 for a variable that this kind lacks.

    Sizes are numbered in order of stiffness. With several bar diameters, each diameter has its own run of sizes.
    """
    sizes = [(section.bar_mm, section.inertia_mm4, section.b_mm) for section in catalog]
    size_numbers = {size: number for number, size in enumerate(sorted(set(sizes)))}
    variables = np.zeros((len(catalog), _MAX_VARIABLES), np.int64)
    variables[:, SIZE] = [size_numbers[size] for size in sizes]
    variables[:, BARS : len(kind.variables)] = [kind.bar_counts(section) for section in catalog]
    return variables


def _nearest_rows(variables: np.ndarray, shape: Sequence[int]) -> np.ndarray:
    """Return [size, bars, second bars]: the row of the section of that size whose bars are nearest."""
    bars = np.indices(shape[1:]).reshape(2, -1, 1)
    nearest = np.empty(shape, np.int32)
    for size in range(shape[0]):
        rows = np.flatnonzero(variables[:, SIZE] == min(size, variables[:, SIZE].max()))
        distances = ((bars - variables[rows, BARS:].T[:, None]) ** 2).sum(axis=0)
        nearest[size] = rows[distances.argmin(axis=1)].reshape(shape[1:])
    return nearest


def _fitted_rows(catalog: Sequence[Section], variables: np.ndarray, supports: Sequence[Section]) -> np.ndarray:
    """Return [row, support]: the row of the most similar section that fits on it, or the same row if none does."""
    footprints = np.array(list(map(footprint, catalog)))
    bars_mm = np.array([[section.bar_mm] for section in catalog])
    steel = variables[:, BARS:] * (bars_mm / bars_mm.max()) ** 2
    properties = np.column_stack([_STIFFNESS_WEIGHT * np.log([section.inertia_mm4 for section in catalog]), steel])

    @functools.cache  # many supports admit the same sections
    def nearest_fitting(fits_as_bytes: bytes) -> np.ndarray:
        fits, rows = np.frombuffer(fits_as_bytes, bool), np.arange(len(catalog))
        fitting, too_large = rows[fits], rows[~fits]
        if len(fitting):
            for start in range(0, len(too_large), _DISTANCE_CHUNK):
                chunk = too_large[start : start + _DISTANCE_CHUNK]
                rows[chunk] = fitting[cdist(properties[chunk], properties[fitting], "cityblock").argmin(axis=1)]
        return rows

    fits_by_support = ((footprints <= footprint(support)).all(axis=1) for support in supports)
    return np.column_stack([nearest_fitting(fits.tobytes()) for fits in fits_by_support])


def _supported_groups(frame: Frame) -> list[tuple[str, str]]:
    """Return each pair of a group and another group on which one of its members stands."""
    topology = frame.topology
    pairs = [
        (member.group, support.group)
        for member in topology.members
        for node in (member.nodes[:1] if member.axis == "z" else member.nodes)
        for support in topology.members_at(node, "-z")
    ]
    return [(group, support) for group, support in dict.fromkeys(pairs) if group != support]


def _decoder(frame: Frame, catalogs: Sequence[Sequence[Section]]) -> Decoder:
    members = frame.topology.members
    kind_numbers = {kind.name: number for number, kind in enumerate(MEMBER_KINDS)}
    kind_of = {member.group: kind_numbers[member.kind] for member in members}

    # Variables run up the frame, so that neighbors in a point are neighbors in the structure.
    first_variables, variable_count = {}, 0
    for group in dict.fromkeys(member.group for member in sorted(members, key=lambda member: member.story)):
        first_variables[group] = variable_count
        variable_count += VARIABLE_COUNTS[kind_of[group]]

    supporting_sections: list[Section] = []
    catalog_starts = {}
    for number, kind in enumerate(MEMBER_KINDS):
        if kind.is_support:
            catalog_starts[number] = len(supporting_sections)
            supporting_sections += catalogs[number]
    supports = [
        (frame.groups.index(group), frame.groups.index(support), catalog_starts[kind_of[support]])
        for group, support in _supported_groups(frame)
    ]

    variables_by_kind = list(map(_catalog_variables, MEMBER_KINDS, catalogs))
    variables = np.zeros((len(catalogs), max(map(len, catalogs)), _MAX_VARIABLES), np.int64)
    fitted = np.zeros((*variables.shape[:2], len(supporting_sections)), np.int32)
    for number, catalog in enumerate(catalogs):
        variables[number, : len(catalog)] = variables_by_kind[number]
        fitted[number, : len(catalog)] = _fitted_rows(catalog, variables_by_kind[number], supporting_sections)
    shape = (variables.max(axis=(0, 1)) + 1).tolist()
    return Decoder(
        kinds=np.array([kind_of[group] for group in frame.groups]),
        first_variables=np.array([first_variables[group] for group in frame.groups]),
        nearest=np.array([_nearest_rows(of_kind, shape) for of_kind in variables_by_kind]),
        variables=variables,
        supports=np.array(supports),
        fitted=fitted,
    )
