"""A whole building: a rectangular grid of frames in two directions, with rigid floors and loads by area."""

import itertools
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple

import numpy as np

from frames.model.floor_plan import PLANES, TWO_WAY, FloorPlan, other_plane, points_between
from frames.model.frame import ByMember, Frame
from frames.model.plane_layout import Grid
from frames.model.structural_model import (
    Axis,
    Floor,
    GridPoint,
    Joint,
    Member,
    Node,
    SlabStrip,
    StructuralModel,
    grid_line_name,
    members_by_direction,
    next_point,
)
from sections.building_members import BuildingBeam, BuildingColumn
from sections.errors import InputError
from sections.materials import CONCRETE_WEIGHT_KN_M3

ACCIDENTAL_ECCENTRICITY = 0.05
"""As a share of a floor's width across the earthquake, in ASCE 7, ASCE 41 and EN 1998-1 alike."""
_COLUMN_GROUPS = {1: "corner", 2: "edge", 3: "edge", 4: "interior"}  # by the number of panels that meet at its top


class Rectangle(NamedTuple):
    """A part of the grid, from its corner nearest to A1 to the opposite one. It can be one point."""

    first: GridPoint
    last: GridPoint


class Removal(NamedTuple):
    """Bays that have no slab, from one story up."""

    bays: Rectangle
    from_story: int = 0


@dataclass(frozen=True, kw_only=True)
class Building(Frame):
    """Everything that a building file says. It is taken wherever a `Frame` is, and has its other fields.

    Lines A, B, ... stand at rising x and run along y. Lines 1, 2, ... stand at rising y. Loads are by floor.
    """

    bays_x_m: tuple[float, ...]
    """The spans from line A on."""
    bays_y_m: tuple[float, ...]
    """The spans from line 1 on."""
    dead_kpa: tuple[float, ...]
    """The unfactored dead load, besides the weight of the slab and the members."""
    live_kpa: tuple[float, ...]
    """The unfactored live load."""
    stories_per_group: int
    """The number of stories in a tier of groups."""
    facade_kn_m: tuple[float, ...] | None = None
    """The dead load along the edges of each floor, and under the edges of the floor above."""
    wind_kpa: tuple[float, ...] | None = None
    """The net wind pressure at each floor's level, which acts along each axis in turn."""
    removals: tuple[Removal, ...] = ()
    """The bays that have no slab."""
    slab_spans: str = TWO_WAY
    """How the slab carries its load: "two-way", or along "x" or "y"."""
    seismic_lines: tuple[str, ...] | None = None
    """The names of the lines that resist the earthquake, or None for all."""
    named_columns: tuple[tuple[str, tuple[Rectangle, ...]], ...] = ()
    """The user's groups of columns, each with its grid points."""
    named_beams: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """The user's groups of beams, each with its lines."""

    # What only a plane frame has.
    bays_m: tuple[float, ...] = ()
    dead_kn_m: ByMember = ()
    live_kn_m: ByMember = ()
    lateral_kn: tuple[float, ...] | None = None
    column_grid: Grid = ()
    beam_grid: Grid = ()

    noun: ClassVar[str] = "building"
    column_type: ClassVar[Any] = BuildingColumn
    beam_type: ClassVar[Any] = BuildingBeam

    @cached_property
    def plans(self) -> tuple[FloorPlan, ...]:
        """The plan of each floor. A story has the columns of the floor at its top."""
        bays, plans = set(points_between((0, 0), (len(self.bays_x_m) - 1, len(self.bays_y_m) - 1))), []
        for story in range(len(self.stories_m)):
            for (first, last), from_story in self.removals:
                if from_story == story:
                    bays -= set(points_between(first, (last[0] - 1, last[1] - 1)))
            plans.append(FloorPlan(self.bays_x_m, self.bays_y_m, frozenset(bays)))
        return tuple(plans)

    @property
    def line_names(self) -> list[str]:
        """The names of the grid lines: the numbered ones, along x, and then the lettered ones."""
        numbered = [grid_line_name("x", (0, line)) for line in range(len(self.bays_y_m) + 1)]
        return numbered + [grid_line_name("y", (line, 0)) for line in range(len(self.bays_x_m) + 1)]

    def is_seismic(self, plane: Axis, point: GridPoint) -> bool:
        """Return whether the frame through a grid point along an axis resists the earthquake."""
        return self.seismic_lines is None or grid_line_name(plane, point) in self.seismic_lines

    def slab_weight_kpa(self, story: int) -> float:
        """Return the own weight of a floor's slab."""
        return CONCRETE_WEIGHT_KN_M3 * self.slab.thickness_mm[story] / 1e3 if self.slab and self.self_weight else 0.0

    def panel_dead_kpa(self, story: int) -> float:
        """Return the dead load on a floor's panels, with the slab's own weight."""
        return self.dead_kpa[story] + self.slab_weight_kpa(story)

    def facade_on_kn_m(self, story: int, point: GridPoint, axis: Axis) -> float:
        """Return the facade's load on a beam. It has one if it is at an edge of its floor, or of the floor above."""
        is_edge = any(len(plan.bays_beside(point, axis)) == 1 for plan in self.plans[story : story + 2])
        return self.facade_kn_m[story] if self.facade_kn_m and is_edge else 0.0

    def wind_forces_kn(self, axis: Axis) -> np.ndarray:
        """Return the wind force on each floor, from half of the stories below and above it."""
        faces_m2 = np.array([plan.width_across_m(axis) for plan in self.plans]) * self.stories_m
        return np.array(self.wind_kpa or 0.0) * (faces_m2 + np.append(faces_m2[1:], 0.0)) / 2

    @property
    def has_wind(self) -> bool:
        return bool(self.wind_kpa)

    @cached_property
    def topology(self) -> StructuralModel:
        """The structural model. A story has its members along x and then those along y, each line by line."""
        levels_m = list(itertools.accumulate(self.stories_m, initial=0.0))
        places = [
            (story, plane, point)
            for story, plan in enumerate(self.plans)
            for plane in PLANES
            for point in plan.points(plane)
        ]
        supports = [(-1, plane, point) for story, plane, point in places if story == 0]
        node_at = {place: number for number, place in enumerate(places + supports)}
        members = [self._column(*place, (node_at[place[0] - 1, *place[1:]], node_at[place])) for place in places]
        members += [
            self._beam(story, axis, point, (node_at[story, axis, point], node_at[story, axis, next_point(point, axis)]))
            for story, plan in enumerate(self.plans)
            for axis in PLANES
            for point in plan.beams(axis)
        ]
        columns, beams = members[: len(places)], members[len(places) :]
        if shared := {column.group for column in columns} & {beam.group for beam in beams}:
            raise InputError(f"groups: {min(shared)!r} names both columns and beams. Rename one.")
        meeting = members_by_direction(members, len(node_at))
        firsts = np.searchsorted([story for story, _, _ in places], range(len(self.plans) + 1)).tolist()
        return StructuralModel(
            nodes=tuple(Node(*self.plans[0].position_m(point), levels_m[story + 1]) for story, _, point in node_at),
            members=tuple(map(self._with_properties, members)),
            joints=tuple(
                Joint(node, place[0], members[node].position, meeting[node]) for node, place in enumerate(places)
            ),
            floors=tuple(map(Floor, levels_m[1:], self.stories_m, map(range, firsts, firsts[1:]))),
        )

    def _in_tier(self, name: str, story: int) -> str:
        has_tiers = self.stories_per_group < len(self.stories_m)
        return f"{name}{story // self.stories_per_group + 1}" if has_tiers else name

    def _member(
        self, kind: str, name: str, story: int, plane: Axis, point: GridPoint, nodes: tuple[int, int]
    ) -> Member:
        is_column, position = kind == "column", point[PLANES.index(plane)]
        length_m = self.stories_m[story] if is_column else self.plans[story].span_m(point, plane)
        axis, group = "z" if is_column else plane, self._in_tier(name, story)
        member = Member(kind, nodes, axis, group, story, position, length_m, self.materials)  # type: ignore[arg-type]
        return member._replace(plane=plane, point=point, is_seismic=self.is_seismic(plane, point))

    def _column(self, story: int, plane: Axis, point: GridPoint, nodes: tuple[int, int]) -> Member:
        named = (name for name, parts in self.named_columns if any(point in points_between(*part) for part in parts))
        name = next(named, _COLUMN_GROUPS[self.plans[story].bays_at(point)])
        return self._member("column", name, story, plane, point, nodes)

    def _beam(self, story: int, axis: Axis, point: GridPoint, nodes: tuple[int, int]) -> Member:
        plan, slab = self.plans[story], None
        named = (name for name, lines in self.named_beams if grid_line_name(axis, point) in lines)
        name = next(named, f"beam_{axis}" if self.is_seismic(axis, point) else "gravity")
        tributaries = tuple(plan.tributaries(point, axis, self.slab_spans))
        width_m = sum(tributary.width_m for tributary in tributaries)
        if self.slab:
            spacings_m = [plan.span_m(bay, other_plane(axis)) for bay in plan.bays_beside(point, axis)]
            thickness_mm, steel_mm2_m = self.slab.thickness_mm[story], self.slab.steel_mm2_m[story]
            slab = SlabStrip(thickness_mm, steel_mm2_m, None, float(np.mean(spacings_m)), len(spacings_m) == 1)
        return self._member("beam", name, story, axis, point, nodes)._replace(
            dead_kn_m=self.panel_dead_kpa(story) * width_m + self.facade_on_kn_m(story, point, axis),
            live_kn_m=self.live_kpa[story] * width_m,
            slab=slab,
            tributaries=tributaries,
        )

    @cached_property
    def counterparts(self) -> list[int] | None:
        """For each member, the number of the one that takes its place after a half turn, if that changes nothing."""
        bays_x, bays_y, members = len(self.bays_x_m), len(self.bays_y_m), self.topology.members
        if (self.bays_x_m, self.bays_y_m) != (self.bays_x_m[::-1], self.bays_y_m[::-1]):
            return None
        keys = [(member.story, member.axis, member.plane, member.group, member.is_seismic) for member in members]
        numbers = {(key, member.point): number for number, (key, member) in enumerate(zip(keys, members, strict=True))}
        found = []
        for key, point in numbers:
            assert point is not None
            x, y = point if key[1] == "z" else next_point(point, key[1])
            found.append(numbers.get((key, (bays_x - x, bays_y - y)), -1))
        is_alike = all({(bays_x - 1 - x, bays_y - 1 - y) for x, y in plan.bays} == plan.bays for plan in self.plans)
        return found if is_alike and min(found) >= 0 else None

    @property
    def symmetric(self) -> bool:  # type: ignore[override]
        """Whether the building, with its groups and loads, is the same after a half turn."""
        return self.counterparts is not None

    @cached_property
    def quarter_turns(self) -> int:
        """By how many right angles it is turned from a standard position, which depends on its layout alone.

        Ground motions are turned with it, so that a verdict does not depend on which axis is called x.
        """

        def layout(building: Building) -> tuple:
            members = ((member.point, member.plane, member.is_seismic) for member in building.topology.members)
            return building.bays_x_m, building.bays_y_m, building.slab_spans, tuple(members)

        layouts = [
            layout(building) for building in itertools.accumulate(range(3), lambda last, _: last.turned(), initial=self)
        ]
        return -layouts.index(min(layouts)) % 4

    def turned(self) -> "Building":
        """Return the building turned counterclockwise by a right angle. Its groups keep their names and members."""
        last_y = len(self.bays_y_m)

        def rectangle(part: Rectangle) -> Rectangle:
            return Rectangle((last_y - part.last[1], part.first[0]), (last_y - part.first[1], part.last[0]))

        lines = {grid_line_name("x", (0, y)): grid_line_name("y", (last_y - y, 0)) for y in range(last_y + 1)}
        lines |= {grid_line_name("y", (x, 0)): grid_line_name("x", (0, x)) for x in range(len(self.bays_x_m) + 1)}
        named_beams = list(self.named_beams)
        for axis in PLANES:
            along = (grid_line_name(axis, point) for point in self.plans[0].beams(axis) if self.is_seismic(axis, point))
            unnamed = tuple(line for line in dict.fromkeys(along) if all(line not in group for _, group in named_beams))
            named_beams += [(f"beam_{axis}", unnamed)] if unnamed else []
        return replace(
            self,
            bays_x_m=self.bays_y_m[::-1],
            bays_y_m=self.bays_x_m,
            removals=tuple(removal._replace(bays=rectangle(removal.bays)) for removal in self.removals),
            slab_spans={"x": "y", "y": "x"}.get(self.slab_spans, TWO_WAY),
            seismic_lines=self.seismic_lines and tuple(map(lines.__getitem__, self.seismic_lines)),
            named_columns=tuple((name, tuple(map(rectangle, parts))) for name, parts in self.named_columns),
            named_beams=tuple((name, tuple(map(lines.__getitem__, group))) for name, group in named_beams),
        )
