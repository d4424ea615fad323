"""The keys that lay a frame out: its groups, and values by floor or by member."""

import itertools
import math
import string
from collections.abc import Sequence

from frames.io.frame_schema import Groups
from frames.io.reading.settings import name_key
from frames.model.frame import ByMember, tiered_groups
from frames.model.plane_layout import LEFT_OUT, Grid
from frames.model.structural_model import place_name
from sections.errors import InputError

_DASHES = {"-", "\u2013", "\u2014", "\u2212"}


def each_floor(key: str, values: tuple[float, ...], stories: int) -> tuple[float, ...]:
    """Return a value for each floor, given one number or one a floor. `key` is named in the error."""
    if len(values) not in (1, stories):
        raise InputError(f"{key} lists {len(values)} floors of {stories}. Give one number, or one a floor.")
    return values * (stories // len(values))


def by_member(key: str, values: ByMember, grid: Grid, kind: str) -> ByMember:
    """Return an entry for each story: one number where its members agree, and otherwise a row.

    `values` holds one number, one a story, or a row a story. `grid` holds the groups of the members of this `kind`,
    "beam" or "column". A value given for a member that is left out is replaced by the least of its story.
    """
    if len(values) != len(grid) and (len(values) > 1 or isinstance(values[0], tuple)):
        raise InputError(
            f"{key} lists {len(values)} floors of {len(grid)}. Give one number, one a floor, or a row a floor."
        )
    rows: list[float | tuple[float, ...]] = []
    for story, (row, groups) in enumerate(zip(values * (len(grid) // len(values)), grid, strict=True)):
        if not isinstance(row, tuple):
            rows.append(row)
            continue
        if len(row) != len(groups):
            raise InputError(
                f"{key}[{story}] has {len(row)} values for the story's {len(groups)} {kind}s. "
                f'Give one for each, with "{LEFT_OUT}" where there is none.'
            )
        present = {position: value for position, value in enumerate(row) if groups[position] != LEFT_OUT}
        for position, value in present.items():
            if math.isnan(value):
                member = place_name(kind, story, position, spans_a_bay=kind == "beam")
                raise InputError(f"{key}[{story}][{position}] is empty. Give a value for the {member}.")
        least = min(present.values(), default=0.0)
        alike = len(set(present.values())) <= 1
        rows.append(least if alike else tuple(present.get(position, least) for position in range(len(row))))
    return tuple(rows)


def default_groups(
    stories: int, bays_m: Sequence[float], stories_per_group: int, max_span_ratio: float
) -> tuple[Grid, Grid]:
    """Return the grids of column and beam groups, in tiers of `stories_per_group`.

    A tier's beams are split by span, so that no group's longest span exceeds `max_span_ratio` times its shortest.
    B1 then has the longest spans, followed by B1b and B1c.
    """
    columns, beams = tiered_groups(stories, len(bays_m), stories_per_group)
    letters = iter(string.ascii_lowercase[1:])
    endings = {}
    longest_m, ending = max(bays_m), ""
    for span_m in sorted(bays_m, reverse=True):
        if longest_m > max_span_ratio * span_m * (1 + 1e-9):
            longest_m, ending = span_m, next(letters)
        endings[span_m] = ending
    return columns, tuple(
        tuple(name + endings[span_m] for name, span_m in zip(row, bays_m, strict=True)) for row in beams
    )


def read_groups(groups: Groups, stories: int, bays_m: Sequence[float], max_span_ratio: float) -> tuple[Grid, Grid]:
    """Return the grids of column and beam groups. One that is not given is in tiers, with the other's outline."""
    if groups.columns and groups.beams and groups.stories_per_group is not None:
        raise InputError("groups.stories_per_group is given beside explicit groups. Keep one or the other.")
    bays = len(bays_m)
    columns, beams = default_groups(stories, bays_m, groups.stories_per_group or 1, max_span_ratio)
    if groups.columns:
        columns = _checked_grid("columns", groups.columns, stories, bays + 1)
    if groups.beams:
        beams = _checked_grid("beams", groups.beams, stories, bays)
    if not groups.beams:
        beams = tuple(map(_beams_between, beams, columns))
    elif not groups.columns:
        columns = tuple(map(_columns_under, columns, beams))
    column_names = {name_key(name) for row in columns for name in row if name != LEFT_OUT}
    for name in itertools.chain(*beams):
        if name_key(name) in column_names:
            raise InputError(f"groups.beams uses {name!r}, which is also a group of columns. Rename one.")
    return columns, beams


def _beams_between(tier: Sequence[str], columns: Sequence[str]) -> tuple[str, ...]:
    """Leave out the beams of a floor that lack a column at either end."""
    return tuple(LEFT_OUT if LEFT_OUT in columns[bay : bay + 2] else name for bay, name in enumerate(tier))


def _columns_under(tier: Sequence[str], beams: Sequence[str]) -> tuple[str, ...]:
    """Group a story's columns: one with two beams is interior, with one beam exterior, and with none left out."""
    exterior, interior = tier[:2]
    groups = []
    for line in range(len(tier)):
        carried = sum(name != LEFT_OUT for name in beams[max(line - 1, 0) : line + 1])
        groups.append((LEFT_OUT, exterior, interior)[carried])
    return tuple(groups)


def _checked_grid(key: str, rows: Grid, stories: int, members: int) -> Grid:
    if len(rows) != stories:
        raise InputError(f"groups.{key} has {len(rows)} rows for {stories} stories. Give one row a story.")
    for story, row in enumerate(rows):
        if len(row) != members:
            raise InputError(
                f"groups.{key}[{story}] names {len(row)} of the story's {members} {key}. "
                f'Name each, with "{LEFT_OUT}" where there is none.'
            )
    spellings = dict.fromkeys(map(name_key, _DASHES), LEFT_OUT)  # c1 and C1 are one group
    return tuple(tuple(spellings.setdefault(name_key(name), name) for name in row) for row in rows)
