"""The tables in which a building file differs from a frame file."""

import functools
import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, create_model

from frames.io.declarations import key, required_table
from frames.io.frame_schema import IN_KN_M, FrameFile, Geometry, Loads, SlabKeys, SpanM, StoryM
from frames.io.key_types import Keys
from frames.io.reading.settings import Name, choice, listed, numbers, whole
from frames.io.reading.text import plain_digits
from frames.model.building import Rectangle
from frames.model.floor_plan import TWO_WAY
from frames.model.structural_model import point_name

MAX_BUILDING_STORIES, MAX_BUILDING_BAYS = 20, 8
FRAME_ONLY_KEYS = {
    "hazard.torsion": "its torsion is analyzed",
    "checks.analysis": "it always gets a modal analysis",
    "checks.collapse_probability": "`rcopt collapse` takes plane frames only",
    "bars.column_bars": "its columns always have bars on all four faces",
}
"""The keys of the shared tables that a building does not take, and why."""
_IN_KPA = (
    (1e-3, "Loads are in kPa, not Pa"),
    (0.009807, "Loads are in kPa, not kg/m2"),
    (0.04788, "Loads are in kPa, not psf"),
)
_POINT = r"([A-Z])\s*-?\s*([1-9]\d?)"


def _as_rectangle(value: object) -> Rectangle:
    if not (found := re.fullmatch(rf"\s*{_POINT}\s*(?::\s*{_POINT}\s*)?", plain_digits(str(value)).upper())):
        raise ValueError(f'is {value!r}. Give a grid point such as "B2", or two opposite corners such as "D3:F4".')
    xs = [ord(letter) - ord("A") for letter in (found[1], found[3] or found[1])]
    ys = [int(number) - 1 for number in (found[2], found[4] or found[2])]
    return Rectangle((min(xs), min(ys)), (max(xs), max(ys)))


def rectangle_text(rectangle: Rectangle) -> str:
    """Return a part of the grid as a building file gives it."""
    return ":".join(dict.fromkeys(map(point_name, rectangle)))


def _as_line(value: object) -> str:
    if not re.fullmatch(r"[A-Z]|[1-9]\d?", name := plain_digits(str(value)).strip().upper()):
        raise ValueError(f'is {value!r}. Give the letter or the number of a grid line, such as "A" or "1".')
    return name


def _as_list(value: object) -> object:
    """Wrap a single item in a list."""
    return value if isinstance(value, list | tuple) else [value]


def _as_groups(value: object) -> object:
    if not isinstance(value, Mapping):
        raise ValueError('must be a table with a list for each group, such as { stair = ["B2", "B3"] }.')
    return value


def _as_removal(value: object) -> object:
    return {"bays": value} if isinstance(value, str) else value


_Rectangle = Annotated[Any, PlainValidator(_as_rectangle)]
_Lines = Annotated[
    tuple[Annotated[str, BeforeValidator(_as_line)], ...], listed(40, "lines"), BeforeValidator(_as_list)
]
_Points = Annotated[tuple[_Rectangle, ...], listed(100, "grid points"), BeforeValidator(_as_list)]
_Bays = Annotated[tuple[SpanM, ...], listed(MAX_BUILDING_BAYS, "bays")]


class _Removal(Keys):
    bays: _Rectangle
    from_story: Annotated[int, whole(1, MAX_BUILDING_STORIES)] = 1


def _keys_of(table: type[Keys], *names: str) -> Any:
    """Return a base class with some keys of a frame file's table."""
    fields: dict[str, Any] = {name: (table.model_fields[name].annotation, table.model_fields[name]) for name in names}
    return create_model(table.__name__, __base__=Keys, **fields)


class _Geometry(_keys_of(Geometry, "base")):  # type: ignore[misc]
    bays_x_m: _Bays = key("Spans between the lines A, B, C, ...", attribute="bays_x_m", before="base")
    bays_y_m: _Bays = key("Spans between the lines 1, 2, 3, ...", attribute="bays_y_m", before="base")
    stories_m: Annotated[tuple[StoryM, ...], listed(MAX_BUILDING_STORIES, "stories")] = key(
        "Heights between center lines, from the base", attribute="stories_m", before="base"
    )
    remove: Annotated[tuple[Annotated[_Removal, BeforeValidator(_as_removal)], ...], BeforeValidator(_as_list)] = key(
        "Bays with no slab, each between two grid points, and from a story up",
        (),
        default_text="none",
        example=[{"bays": "A1:B2", "from_story": 2}],
    )


class _Loads(_keys_of(Loads, "self_weight", "live_share")):  # type: ignore[misc]
    dead_kPa: Annotated[tuple[float, ...], numbers(0, 30, *_IN_KPA)] = key(
        "Unfactored dead load, besides the weight of the slab and the members",
        attribute="dead_kpa",
        given_by="floor",
        before="self_weight",
    )
    live_kPa: Annotated[tuple[float, ...], numbers(0, 25, *_IN_KPA)] = key(
        "Unfactored live load", attribute="live_kpa", given_by="floor", before="self_weight"
    )
    facade_kN_m: Annotated[tuple[float, ...], numbers(0, 100, *IN_KN_M)] | None = key(
        "Dead load along the floor's edges, and under those of the floor above",
        None,
        attribute="facade_kn_m",
        given_by="floor load",
        example=5,
        example_us=("facade_kip_ft", 0.35),
    )
    wind_kPa: Annotated[tuple[float, ...], numbers(0, 10, *_IN_KPA)] | None = key(
        "Net wind pressure at strength level, or characteristic under the Eurocodes",
        None,
        attribute="wind_kpa",
        given_by="floor load",
        example=1.2,
        example_us=("wind_psf", 25),
    )


class _Slab(_keys_of(SlabKeys, "thickness_mm", "steel_mm2_m")):  # type: ignore[misc]
    spans: Annotated[str, choice(TWO_WAY, "x", "y")] = key(
        "Direction in which the slab carries its load", TWO_WAY, attribute="slab_spans", example="x"
    )


class _Frames(Keys):
    seismic: _Lines | None = key(
        "Lines that resist the earthquake. The others are gravity lines",
        None,
        default_text="all",
        attribute="seismic_lines",
        example=["A", "B", "1", "2"],
    )


class _Groups(Keys):
    stories_per_group: Annotated[int, whole(1, MAX_BUILDING_STORIES)] | None = key(
        "Stories in a tier of [groups](../whole-buildings.md#groups)",
        None,
        default_text="the fewest that make at most three tiers",
        attribute="stories_per_group",
    )
    columns: Annotated[dict[Name, _Points], BeforeValidator(_as_groups)] | None = key(
        "Your own groups of columns, by grid points or ranges of them",
        None,
        default_text="corner, edge and interior",
        example={"stair": ["A1", "B1:B2"]},
    )
    beams: Annotated[dict[Name, _Lines], BeforeValidator(_as_groups)] | None = key(
        "Your own groups of beams, by whole lines",
        None,
        default_text="beam_x, beam_y and gravity",
        example={"facade": ["A", "1"]},
    )


@functools.cache
def building_schema(frame_schema: type[FrameFile]) -> type[FrameFile]:
    """Return the schema of a building file, from that of a frame file under the same design code."""
    tables: dict[str, Any] = {
        "geometry": (_Geometry, required_table()),
        "loads": (_Loads, required_table()),
        "slab": (_Slab | None, None),
        "groups": (_Groups, _Groups()),
        "frames": (_Frames, _Frames()),
    }
    return create_model("BuildingFile", __base__=frame_schema, **tables)
