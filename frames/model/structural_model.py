"""A frame as flat lists of joints and members.

Lists run floor by floor from the base, and from left to right. Every joint tops one column, and has its number.
"""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sections.errors import InputError
from sections.materials import Materials

NONE = -1
"""In place of a number: no member, or the base."""
LEFT_OUT = "-"

Grid = tuple[tuple[str, ...], ...]


class SlabStrip(NamedTuple):
    """The slab along one beam. Without an overhang, the design code finds one from the spacing."""

    thickness_mm: float
    steel_mm2_m: float
    overhang_mm: float | None
    spacing_m: float | None
    edge: bool


class Joint(NamedTuple):
    x_m: float
    y_m: float
    story: int
    """The one below it, from 0."""
    line: int
    above: int
    """A column."""
    left: int
    """A beam."""
    right: int
    dead_kn: float = 0.0
    """The downward point loads that the frame file puts on the joint."""
    live_kn: float = 0.0


class Member(NamedTuple):
    kind: str
    """column or beam."""
    story: int
    position: int
    """A column's line, or a beam's bay, from 0."""
    group: str
    start: int
    """The lower or left joint."""
    end: int
    length_m: float
    materials: Materials
    dead_kn_m: float = 0.0
    live_kn_m: float = 0.0
    stiffness_share: float | None = None
    """The share of Ec Ig in the nonlinear models, if the frame gives it."""
    slab: SlabStrip | None = None

    @property
    def name(self) -> str:
        return member_name(self.kind, self.story, self.position)


def line_name(line: int) -> str:
    return chr(ord("A") + line) if line < 26 else str(line + 1)


def member_name(kind: str, story: int, position: int) -> str:
    """Name a member or a joint by its story, from 1, and its grid lines, from A."""
    lines = (
        f"lines {line_name(position)}-{line_name(position + 1)}" if kind == "beam" else f"line {line_name(position)}"
    )
    return f"{kind} of story {story + 1}, {lines}"


@dataclass(frozen=True, eq=False)
class Topology:
    joints: tuple[Joint, ...]
    columns: tuple[Member, ...]
    beams: tuple[Member, ...]
    lines: int

    @property
    def members(self) -> tuple[Member, ...]:
        """Columns, then beams."""
        return self.columns + self.beams

    @property
    def stories(self) -> int:
        return self.joints[-1].story + 1

    @property
    def is_set_back(self) -> bool:
        return len({len(columns) for columns in self.by_story("column")}) > 1

    def of_kind(self, kind: str) -> tuple[Member, ...]:
        return self.columns if kind == "column" else self.beams

    @cached_property
    def _by_story(self) -> dict[str, list[range]]:
        def runs(members: Sequence[Member]) -> list[range]:
            firsts = np.searchsorted([member.story for member in members], range(self.stories + 1)).tolist()
            return list(itertools.starmap(range, itertools.pairwise(firsts)))

        return {"column": runs(self.columns), "beam": runs(self.beams)}

    def by_story(self, kind: str) -> list[range]:
        """Give the numbers of each story's members. Those of its columns are also those of the joints above it."""
        return self._by_story[kind]

    def continuous_ends(self, beam: Member) -> int:
        """Count the ends at which the next bay has a beam."""
        return (self.joints[beam.start].left != NONE) + (self.joints[beam.end].right != NONE)

    def story_maxima(self, kind: str, values: np.ndarray) -> np.ndarray:
        """Turn [..., member] into [..., story]."""
        return np.maximum.reduceat(values, [numbers.start for numbers in self.by_story(kind)], axis=-1)

    def mirror_order(self, kind: str) -> list[int]:
        """List the members in the order of the mirrored frame. The same list leads back."""
        return [number for numbers in self.by_story(kind) for number in reversed(numbers)]

    def places(self, kind: str) -> tuple[list[int], list[int]]:
        """Give the index that picks the members from an array of [story, position]."""
        members = self.of_kind(kind)
        return [member.story for member in members], [member.position for member in members]

    def on_grid(self, kind: str, values: np.ndarray, fill: float = np.nan) -> np.ndarray:
        """Turn [..., member] into [..., story, position], with `fill` where there is no member."""
        grid = np.full((*values.shape[:-1], self.stories, self.lines - (kind == "beam")), fill)
        grid[(..., *self.places(kind))] = values
        return grid


def _places(grid: Grid) -> dict[tuple[int, int], int]:
    present = ((story, at) for story, row in enumerate(grid) for at, group in enumerate(row) if group != LEFT_OUT)
    return {place: number for number, place in enumerate(present)}


def _refuse_other_shapes(column_grid: Grid, beam_grid: Grid) -> None:
    columns, beams = _places(column_grid), _places(beam_grid)

    def fault(kind: str, story: int, position: int, text: str) -> InputError:
        return InputError(f"groups.{kind}s[{story}][{position}]: the {member_name(kind, story, position)} {text}")

    for story, line in (place for place in columns if place[0] and (place[0] - 1, place[1]) not in columns):
        raise fault("column", story, line, "stands on nothing. Add a column under it, or leave it out.")
    for story, bay in (place for place in beams if not {place, (place[0], place[1] + 1)} <= set(columns)):
        raise fault("beam", story, bay, "needs a column under each end. Add the column, or leave the beam out.")
    for story, line in (place for place in columns if not {place, (place[0], place[1] - 1)} & set(beams)):
        raise fault("column", story, line, "has no beam at its top. Add one, or leave the column out.")
    for story in range(len(beam_grid)):
        bays = [bay for floor, bay in beams if floor == story]
        if not bays:
            raise InputError(f"groups.beams[{story}]: story {story + 1} has no members. Add some, or remove the story.")
        for bay in sorted(set(range(bays[0], bays[-1])) - set(bays)):
            raise fault("beam", story, bay, "is left out between two others. A floor's beams must form one run.")


def lay_out(
    bays_m: Sequence[float], stories_m: Sequence[float], column_grid: Grid, beam_grid: Grid, materials: Materials
) -> Topology:
    """Turn the grids of groups into unloaded members of one material. A shape that is not allowed is refused."""
    _refuse_other_shapes(column_grid, beam_grid)
    columns, beams = _places(column_grid), _places(beam_grid)
    xs_m, ys_m = list(itertools.accumulate(bays_m, initial=0.0)), list(itertools.accumulate(stories_m))

    def joint(story: int, line: int) -> Joint:
        left, right = (beams.get((story, bay), NONE) for bay in (line - 1, line))
        return Joint(xs_m[line], ys_m[story], story, line, columns.get((story + 1, line), NONE), left, right)

    def column(story: int, line: int) -> Member:
        ends = columns.get((story - 1, line), NONE), columns[story, line]
        return Member("column", story, line, column_grid[story][line], *ends, stories_m[story], materials)

    def beam(story: int, bay: int) -> Member:
        ends = columns[story, bay], columns[story, bay + 1]
        return Member("beam", story, bay, beam_grid[story][bay], *ends, bays_m[bay], materials)

    return Topology(
        tuple(itertools.starmap(joint, columns)),
        tuple(itertools.starmap(column, columns)),
        tuple(itertools.starmap(beam, beams)),
        len(xs_m),
    )
