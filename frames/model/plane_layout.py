"""Laying out a plane frame: from its grids of group names to a structural model."""

import itertools
from collections.abc import Sequence

from frames.model.structural_model import Floor, Joint, Member, Node, StructuralModel, members_by_direction, place_name
from sections.errors import InputError
from sections.materials import Materials

Grid = tuple[tuple[str, ...], ...]
"""The group of each column or beam, with a row for each story from the base."""
LEFT_OUT = "-"
"""In a grid, marks a place that has no member."""

Place = tuple[int, int]
"""A story, and a grid line or a bay."""


def lay_out(
    bays_m: Sequence[float], stories_m: Sequence[float], column_grid: Grid, beam_grid: Grid, materials: Materials
) -> StructuralModel:
    """Build the model of a plane frame, with no loads and one material. Column n has joint n at its top."""
    columns, beams = _occupied(column_grid), _occupied(beam_grid)
    _refuse_unsupported_members(columns, beams)
    _refuse_broken_floors(beams, len(stories_m))
    xs_m, zs_m = (list(itertools.accumulate(lengths_m, initial=0.0)) for lengths_m in (bays_m, stories_m))
    supports = [(-1, line) for story, line in columns if story == 0]
    node_at = {place: number for number, place in enumerate(columns + supports)}

    def column(story: int, line: int) -> Member:
        ends = node_at[story - 1, line], node_at[story, line]
        return Member("column", ends, "z", column_grid[story][line], story, line, stories_m[story], materials)

    def beam(story: int, bay: int) -> Member:
        ends = node_at[story, bay], node_at[story, bay + 1]
        return Member("beam", ends, "x", beam_grid[story][bay], story, bay, bays_m[bay], materials)

    def floor(story: int) -> Floor:
        joints = [node_at[place] for place in columns if place[0] == story]
        return Floor(zs_m[story + 1], stories_m[story], range(joints[0], joints[-1] + 1))

    members = (*itertools.starmap(column, columns), *itertools.starmap(beam, beams))
    meeting = members_by_direction(members, len(node_at))
    return StructuralModel(
        nodes=tuple(Node(xs_m[line], 0.0, zs_m[story + 1]) for story, line in node_at),
        members=members,
        joints=tuple(Joint(node, story, line, meeting[node]) for node, (story, line) in enumerate(columns)),
        floors=tuple(map(floor, range(len(stories_m)))),
    )


def symmetric_members(model: StructuralModel) -> list[int]:
    """For each member of a symmetric plane frame, return the number of its counterpart across the center line."""
    return [
        model.numbers(kind)[position]
        for kind in model.kinds
        for positions in model.by_story(kind)
        for position in reversed(positions)
    ]


def _occupied(grid: Grid) -> list[Place]:
    return [
        (story, position) for story, row in enumerate(grid) for position, group in enumerate(row) if group != LEFT_OUT
    ]


def _layout_error(kind: str, story: int, position: int, fault: str) -> InputError:
    name = place_name(kind, story, position, spans_a_bay=kind == "beam")
    return InputError(f"groups.{kind}s[{story}][{position}]: the {name} {fault}")


def _refuse_unsupported_members(columns: list[Place], beams: list[Place]) -> None:
    has_column, has_beam = set(columns), set(beams)
    for story, line in columns:
        if story > 0 and (story - 1, line) not in has_column:
            raise _layout_error("column", story, line, "stands on nothing. Add a column under it, or leave it out.")
    for story, bay in beams:
        if not {(story, bay), (story, bay + 1)} <= has_column:
            cure = "Add the column, or leave the beam out."
            raise _layout_error("beam", story, bay, f"needs a column under each end. {cure}")
    for story, line in columns:
        if not {(story, line - 1), (story, line)} & has_beam:
            raise _layout_error("column", story, line, "has no beam at its top. Add one, or leave the column out.")


def _refuse_broken_floors(beams: list[Place], stories: int) -> None:
    for story in range(stories):
        bays = [bay for floor, bay in beams if floor == story]
        if not bays:
            raise InputError(f"groups.beams[{story}]: story {story + 1} has no members. Add some, or remove the story.")
        if gaps := set(range(bays[0], bays[-1])) - set(bays):
            fault = "is left out between two others. A floor's beams must form one run."
            raise _layout_error("beam", story, min(gaps), fault)
