"""Reading a wall file and a typed wall design, and writing a wall back as settings."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator

from frames.bundled import BUNDLED_FOLDER
from frames.io.declarations import key, read_attributes, required_table, write_tables
from frames.io.key_types import IN_KN, IN_METRES, IN_MM, ConcreteMpa, SteelMpa
from frames.io.reading.settings import Flag, Name, Settings, choice, listed, number, read_toml, validate, whole
from frames.io.reading.text import fold, plain_digits
from sections.errors import InputError
from sections.materials import Materials
from sections.members import Rates
from sections.walls.wall import SIZE_NAMES, Wall, WallDesign

FORMAT = 1
BUNDLED_WALL = "wall"
MAX_GRID_POINTS = 1e9

_LengthM = Annotated[float, number(0.5, 40, *IN_METRES)]
_WebMm = Annotated[float, number(100, 3000, *IN_MM)]
_EndMm = Annotated[float, number(200, 6000, *IN_MM)]
_POSITIVE = (-1, "Loads are positive")
_IN_KNM = ((1e-3, "Moments are in kN m"), (1e-6, "Moments are in kN m"))
_Price = Annotated[float, number(1e-6, 1e12)]


def _require_least_then_most(bounds: tuple[float, ...]) -> tuple[float, ...]:
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise ValueError(f"is [{', '.join(f'{bound:g}' for bound in bounds)}]. Give the least size, then the most.")
    return bounds


_BOUNDS = listed(2, "bounds"), AfterValidator(_require_least_then_most)


class WallKeys(Settings):
    height_m: Annotated[float, number(1, 400, *IN_METRES)] = key("Height of the whole wall", attribute="height_m")
    length_m: _LengthM | None = key(
        "Length between the centers of the boundary elements", None, default_text="give this or `overall_length_m`"
    )
    overall_length_m: _LengthM | None = key("Length from end to end", None)
    stories: Annotated[int, whole(1, 150)] | None = key(
        "Number of stories, which sets the story height for the slenderness check", None, attribute="stories"
    )
    bar_mm: Annotated[float, number(10, 57, *IN_MM)] = key(
        "Diameter of the boundary bars", 32.0, attribute="bar_mm", always_stored=True
    )


class WallLoads(Settings):
    Pu_kN: Annotated[float, number(0, 1e6, IN_KN, (-1, "Compression is positive"))] = key(
        "Factored compression at the base", attribute="axial_kn"
    )
    Mu_kNm: Annotated[float, number(1e-3, 1e7, *_IN_KNM, _POSITIVE)] = key(
        "Factored moment at the base", attribute="moment_knm"
    )
    Vu_kN: Annotated[float, number(0, 1e6, IN_KN, _POSITIVE)] = key("Factored shear at the base", attribute="shear_kn")


class WallMaterials(Settings):
    fc_MPa: ConcreteMpa = key("Specified cylinder strength of the concrete", attribute="materials.fc_mpa")
    fy_MPa: SteelMpa = key("Specified yield strength of the bars", attribute="materials.fy_mpa")


class WallPrices(Settings):
    concrete_per_m3: _Price = key(
        "Price of concrete, in any one currency", 60.0, attribute="prices.concrete_per_m3", always_stored=True
    )
    steel_per_kg: _Price = key("Price of reinforcement", 0.9, attribute="prices.steel_per_kg", always_stored=True)
    formwork_per_m2: _Price = key("Price of formwork", 18.0, attribute="prices.formwork_per_m2", always_stored=True)


class WallSearchKeys(Settings):
    rules: Annotated[str, choice("aci", "paper")] = key(
        "One of [the two rule sets](../walls.md#the-two-rule-sets)", "aci", attribute="rules", always_stored=True
    )
    grid_mm: Annotated[float, number(1, 1000, *IN_MM)] = key(
        "Step of the sizes", 50.0, attribute="grid_mm", always_stored=True
    )
    tw_mm: Annotated[tuple[_WebMm, ...], *_BOUNDS] = key(
        "Least and greatest thickness of the web", (200.0, 600.0), always_stored=True
    )
    tf_mm: Annotated[tuple[_EndMm, ...], *_BOUNDS] = key(
        "Least and greatest `tf` of [the boundary elements](../walls.md#what-is-chosen)",
        (300.0, 1200.0),
        always_stored=True,
    )
    bf_mm: Annotated[tuple[_EndMm, ...], *_BOUNDS] = key(
        "Least and greatest `bf` of the boundary elements", (300.0, 1200.0), always_stored=True
    )


class WallChecks(Settings):
    nonstandard: Flag = key(
        "Whether to allow materials outside the limits of ACI 318-11", False, attribute="nonstandard"
    )


class WallFile(Settings):
    format: Annotated[int, whole(1, FORMAT)] = key("Version of this layout", FORMAT)
    name: Name | None = key("Name shown in reports", None, default_text="the file's stem")
    wall: WallKeys = required_table()
    loads: WallLoads = required_table()
    materials: WallMaterials = required_table()
    costs: WallPrices = WallPrices()
    checks: WallChecks = WallChecks()
    search: WallSearchKeys = WallSearchKeys()


class _DesignKeys(Settings):
    TW: _WebMm
    TF: _EndMm
    BF: _EndMm
    NB: Annotated[int, whole(1, 150)]
    NT: Annotated[int, whole(1, 150)]


def locate_wall(source: str | Path) -> Path:
    """Return the path of a wall file, given that path or the name of the bundled wall."""
    is_bundled = fold(str(source)) == BUNDLED_WALL and not Path(source).is_file()
    return BUNDLED_FOLDER / f"{BUNDLED_WALL}.toml" if is_bundled else Path(source)


def is_wall(source: str | Path) -> bool:
    """Return whether this is the bundled wall's name, or a file with a [wall] table."""
    path = locate_wall(source)
    return path.is_file() and "wall" in map(fold, read_toml(path))


def read_wall(source: str | Path) -> Wall:
    """Read the wall in a file, or the bundled one for the name `wall`."""
    path = locate_wall(source)
    if not path.exists():
        raise InputError(f"{source}: there is no such file. Give a wall file, or {BUNDLED_WALL} for the example.")
    return wall_from_settings(read_toml(path), path)


def wall_from_settings(settings: Mapping[str, Any], path: str | Path = Path("wall")) -> Wall:
    """Make a wall from a dictionary with a wall file's tables. Errors name `path`."""
    path = Path(path)
    if "geometry" in map(fold, settings):
        raise InputError(f"{path}: this is a frame file. Use rcopt optimize, or start from rcopt init --like wall.")
    file = validate(WallFile, settings, path)
    search, length_m = file.search, file.wall.length_m or file.wall.overall_length_m
    if length_m is None:
        raise InputError(f"{path}: wall.length_m is missing. Add it, or wall.overall_length_m, from end to end.")
    if file.wall.length_m and file.wall.overall_length_m:
        raise InputError(f"{path}: wall.length_m and wall.overall_length_m are both given. Remove one.")
    parts = read_attributes(file)
    wall = Wall(
        name=file.name or path.stem,
        length_m=length_m,
        length_is_overall=file.wall.length_m is None,
        materials=Materials(**parts["materials"]),
        prices=Rates(**parts["prices"]),
        bounds_mm=tuple((least, most) for least, most in (search.tw_mm, search.tf_mm, search.bf_mm)),
        **parts[""],
    )
    _require_web(wall, search.bf_mm[1], f"{path}: search.bf_mm reaches")
    points = math.prod(map(len, wall.sizes_mm()))
    if points > MAX_GRID_POINTS:
        raise InputError(
            f"{path}: search.grid_mm gives {points:,} sets of sizes, and the most is {MAX_GRID_POINTS:,.0f}. "
            "Use a coarser grid or closer bounds."
        )
    return wall


def _require_web(wall: Wall, bf_mm: float, place: str) -> None:
    if 2 * bf_mm >= round(wall.overall_mm(bf_mm), 6):
        length = f"the wall's {wall.length_m:g} m"
        limit = f"half of {length}" if wall.length_is_overall else length
        raise InputError(f"{place} {bf_mm:g}, which leaves no web. Keep it below {limit}.")


def parse_wall_design(text: str, wall: Wall, place: str = "--design") -> WallDesign:
    """Read a design typed as TW,TF,BF,NB,NT. The sizes need not lie on the wall's grid."""
    values = re.split(r"[\s,;/\u060c]+", plain_digits(text).strip(" []()"))
    if len(values) != len(_DesignKeys.model_fields):
        raise InputError(f"{place} is {text!r}. Give five numbers, TW,TF,BF,NB,NT, such as 200,900,1200,11,9.")
    keys = validate(_DesignKeys, dict(zip(_DesignKeys.model_fields, values, strict=True)), place)
    _require_web(wall, keys.BF, f"{place}: BF is")
    return WallDesign(keys.TW, keys.TF, keys.BF, keys.NB, keys.NT)


def wall_settings(wall: Wall) -> dict[str, Any]:
    """Return the wall as the tables of a file, which `wall_from_settings` reads. Stored studies know it by these."""
    by_hand = {
        "wall.overall_length_m" if wall.length_is_overall else "wall.length_m": wall.length_m,
        **{f"search.{name}": bounds_mm for name, bounds_mm in zip(SIZE_NAMES, wall.bounds_mm, strict=True)},
    }
    return {"format": FORMAT, "name": wall.name, **write_tables(WallFile, wall, by_hand)}
