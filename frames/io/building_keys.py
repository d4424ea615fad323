"""The keys that lay a building out: its removed bays, its seismic lines and its groups."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Any

from frames.io.building_schema import FRAME_ONLY_KEYS, rectangle_text
from frames.io.reading.settings import name_key
from frames.io.reading.text import fold
from frames.model.building import Building, Rectangle, Removal
from frames.model.floor_plan import PLANES, points_between
from frames.model.structural_model import grid_line_name, point_name
from sections.errors import InputError

_MAX_DEFAULT_TIERS = 3


def is_building_file(settings: Mapping[str, Any]) -> bool:
    """Return whether a file's geometry has bays along x or y, in any unit or spelling."""
    geometry = {fold(str(name)): table for name, table in settings.items()}.get("geometry")
    beginnings = fold("bays_x"), fold("bays_y")
    return isinstance(geometry, Mapping) and any(fold(str(key)).startswith(beginnings) for key in geometry)


def layout_fields(file: Any) -> dict[str, Any]:
    """Return the fields of a `Building` that are derived from a validated file, and not copied from one key."""
    for place, reason in FRAME_ONLY_KEYS.items():
        table, name = place.split(".")
        keys = getattr(file, table)
        if getattr(keys, name) != type(keys).model_fields[name].default:
            raise InputError(f"{place} is not used in a building, since {reason}. Remove it.")
    stories = len(file.geometry.stories_m)
    return {
        "removals": tuple(Removal(item.bays, item.from_story - 1) for item in file.geometry.remove),
        "stories_per_group": file.groups.stories_per_group or math.ceil(stories / _MAX_DEFAULT_TIERS),
        "named_columns": tuple((file.groups.columns or {}).items()),
        "named_beams": tuple((file.groups.beams or {}).items()),
    }


def layout_settings(building: Building) -> dict[str, Any]:
    """Return, by dotted name, the values of the keys that `layout_fields` reads."""
    removals = [{"bays": rectangle_text(bays), "from_story": story + 1} for bays, story in building.removals]
    return {
        "geometry.remove": removals or None,
        "groups.columns": {name: list(map(rectangle_text, parts)) for name, parts in building.named_columns} or None,
        "groups.beams": {name: list(lines) for name, lines in building.named_beams} or None,
    }


def refuse_bad_layout(building: Building) -> None:
    """Raise an InputError, which names the place on the grid, if the building cannot stand or be analyzed."""
    _check_removals(building)
    _check_lines(building, "frames.seismic", building.seismic_lines or ())
    _check_groups(building)
    for story, plan in enumerate(building.plans):
        if not plan.bays:
            raise InputError(
                f"geometry.remove leaves no slab on floor {story + 1}. Remove less, or take off the story."
            )
        if len(pieces := plan.pieces()) > 1:
            raise InputError(
                f"geometry.remove cuts floor {story + 1} into pieces: no panels join the bay {pieces[0]} to the bay "
                f"{pieces[1]}. Join them along a whole side of a bay, or design each piece as a building."
            )
        _check_seismic_lines(building, story)
        if not (building.panel_dead_kpa(story) or building.self_weight):
            raise InputError(
                f"loads.dead_kPa is 0 and self_weight is false, so floor {story + 1} has no mass. Give a dead load."
            )


def _check_on_grid(building: Building, key: str, rectangle: Rectangle) -> None:
    last = len(building.bays_x_m), len(building.bays_y_m)
    if rectangle.last[0] > last[0] or rectangle.last[1] > last[1]:
        raise InputError(f"{key}: {point_name(rectangle.last)} is not on the grid, which ends at {point_name(last)}.")


def _check_removals(building: Building) -> None:
    for number, (bays, from_story) in enumerate(building.removals):
        key, stories = f"geometry.remove[{number}]", len(building.stories_m)
        _check_on_grid(building, key, bays)
        if bays.first[0] == bays.last[0] or bays.first[1] == bays.last[1]:
            raise InputError(f'{key}: {rectangle_text(bays)} holds no bay. Give two opposite corners, such as "A1:B2".')
        if from_story >= stories:
            raise InputError(f"{key}.from_story is {from_story + 1}, and the building has {stories} stories.")


def _check_lines(building: Building, key: str, lines: Iterable[str]) -> None:
    for line in lines:
        if line not in building.line_names:
            raise InputError(f"{key}: there is no line {line}. Use some of: {', '.join(building.line_names)}.")


def _check_groups(building: Building) -> None:
    members = {}
    for name, parts in building.named_columns:
        for part in parts:
            _check_on_grid(building, f"groups.columns.{name}", part)
            if not set(points_between(*part)) & set(building.plans[0].points()):
                raise InputError(f"groups.columns.{name}: there is no column at {rectangle_text(part)}.")
        members[f"groups.columns.{name}"] = {point_name(point) for part in parts for point in points_between(*part)}
    for name, lines in building.named_beams:
        _check_lines(building, f"groups.beams.{name}", lines)
        members[f"groups.beams.{name}"] = set(lines)
    for (first, in_first), (second, in_second) in itertools.combinations(members.items(), 2):
        if shared := in_first & in_second:
            raise InputError(f"{min(shared)} is in both {first} and {second}. Keep it in one.")
        if name_key(first.split(".", 2)[2]) == name_key(second.split(".", 2)[2]):
            raise InputError(f"{first} and {second} have the same name. Rename one.")


def _check_seismic_lines(building: Building, story: int) -> None:
    plan, lines = building.plans[story], []
    for plane in PLANES:
        present = {grid_line_name(plane, point): building.is_seismic(plane, point) for point in plan.points(plane)}
        lines.append([line for line, is_seismic in present.items() if is_seismic])
        if not lines[-1]:
            raise InputError(
                f"frames.seismic leaves story {story + 1} with no seismic line along {plane}. "
                f"Add some of: {', '.join(present)}."
            )
    if len(lines[0]) == len(lines[1]) == 1:
        raise InputError(
            f"frames.seismic: story {story + 1} cannot resist twist, since its only two seismic lines cross at "
            f"{lines[1][0]}{lines[0][0]}. Add another line."
        )
