"""Reading a wall file and a typed wall design, and writing a wall back as settings."""

import math
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator

from frames.bundled import BUNDLED_FOLDER
from frames.io.frame_schema import IN_METRES, IN_MM, Strengths, required_table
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
_ForceKn = Annotated[float, number(0, 1e6, (1e-3, "Forces are in kN, not N"), (-1, "Loads are positive"))]
_Price = Annotated[float, number(1e-6, 1e12)]


def _least_and_most(bounds: tuple[float, ...]) -> tuple[float, ...]:
    if len(bounds) != 2 or bounds[0] > bounds[1]:
        raise ValueError(f"is [{', '.join(f'{bound:g}' for bound in bounds)}]. Give the least size, then the most.")
    return bounds


_bounds = listed(2, "bounds"), AfterValidator(_least_and_most)


class WallKeys(Settings):
    height_m: Annotated[float, number(1, 400, *IN_METRES)]
    length_m: _LengthM | None = None
    overall_length_m: _LengthM | None = None
    stories: Annotated[int, whole(1, 150)] | None = None
    bar_mm: Annotated[float, number(10, 57, *IN_MM)] = 32.0


class WallLoads(Settings):
    Pu_kN: Annotated[float, number(0, 1e6, (1e-3, "Forces are in kN, not N"), (-1, "Compression is positive"))]
    Mu_kNm: Annotated[
        float,
        number(1e-3, 1e7, (1e-3, "Moments are in kN m"), (1e-6, "Moments are in kN m"), (-1, "Loads are positive")),
    ]
    Vu_kN: _ForceKn


class WallPrices(Settings):
    concrete_per_m3: _Price = 60.0
    steel_per_kg: _Price = 0.9
    formwork_per_m2: _Price = 18.0


class WallSearchKeys(Settings):
    rules: Annotated[str, choice("aci", "paper")] = "aci"
    grid_mm: Annotated[float, number(1, 1000, *IN_MM)] = 50.0
    tw_mm: Annotated[tuple[_WebMm, ...], *_bounds] = (200.0, 600.0)
    tf_mm: Annotated[tuple[_EndMm, ...], *_bounds] = (300.0, 1200.0)
    bf_mm: Annotated[tuple[_EndMm, ...], *_bounds] = (300.0, 1200.0)


class WallChecks(Settings):
    nonstandard: Flag = False


class WallFile(Settings):
    format: Annotated[int, whole(1, FORMAT)] = FORMAT
    name: Name | None = None
    wall: WallKeys = required_table()
    loads: WallLoads = required_table()
    materials: Strengths = required_table()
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
    is_bundled = fold(str(source)) == BUNDLED_WALL and not Path(source).is_file()
    return BUNDLED_FOLDER / f"{BUNDLED_WALL}.toml" if is_bundled else Path(source)


def is_wall(source: str | Path) -> bool:
    """Whether this is the bundled wall's name, or a file with a [wall] table."""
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
    wall = Wall(
        name=file.name or path.stem,
        height_m=file.wall.height_m,
        length_m=length_m,
        length_is_overall=file.wall.length_m is None,
        stories=file.wall.stories,
        bar_mm=file.wall.bar_mm,
        axial_kn=file.loads.Pu_kN,
        moment_knm=file.loads.Mu_kNm,
        shear_kn=file.loads.Vu_kN,
        materials=Materials(file.materials.fc_MPa, file.materials.fy_MPa),
        prices=Rates(**dict(file.costs)),
        rules=search.rules,
        nonstandard=file.checks.nonstandard,
        grid_mm=search.grid_mm,
        bounds_mm=tuple((least, most) for least, most in (search.tw_mm, search.tf_mm, search.bf_mm)),
    )
    _leave_a_web(wall, search.bf_mm[1], f"{path}: search.bf_mm reaches")
    points = math.prod(map(len, wall.sizes_mm()))
    if points > MAX_GRID_POINTS:
        raise InputError(
            f"{path}: search.grid_mm gives {points:,} sets of sizes, and the most is {MAX_GRID_POINTS:,.0f}. "
            "Use a coarser grid or closer bounds."
        )
    return wall


def _leave_a_web(wall: Wall, bf_mm: float, place: str) -> None:
    if 2 * bf_mm >= round(wall.overall_mm(bf_mm), 6):
        most = f"{'half of ' * wall.length_is_overall}the wall's {wall.length_m:g} m"
        raise InputError(f"{place} {bf_mm:g}, which leaves no web. Keep it below {most}.")


def parse_wall_design(text: str, wall: Wall, place: str = "--design") -> WallDesign:
    """Read a design typed as TW,TF,BF,NB,NT. The sizes need not lie on the wall's grid."""
    values = re.split(r"[\s,;/\u060c]+", plain_digits(text).strip(" []()"))
    if len(values) != len(_DesignKeys.model_fields):
        raise InputError(f"{place} is {text!r}. Give five numbers, TW,TF,BF,NB,NT, such as 200,900,1200,11,9.")
    keys = validate(_DesignKeys, dict(zip(_DesignKeys.model_fields, values, strict=True)), place)
    _leave_a_web(wall, keys.BF, f"{place}: BF is")
    return WallDesign(keys.TW, keys.TF, keys.BF, keys.NB, keys.NT)


def wall_settings(wall: Wall) -> dict[str, Any]:
    """Every setting of the wall, defaults included: `wall_from_settings` reads it."""
    stories = {"stories": wall.stories} if wall.stories else {}
    checks = {"checks": {"nonstandard": True}} if wall.nonstandard else {}  # stored studies know a wall by its settings
    length_key = "overall_length_m" if wall.length_is_overall else "length_m"
    bounds = {name: list(bounds_mm) for name, bounds_mm in zip(SIZE_NAMES, wall.bounds_mm, strict=True)}
    return {
        "format": FORMAT,
        "name": wall.name,
        "wall": {"height_m": wall.height_m, length_key: wall.length_m, **stories, "bar_mm": wall.bar_mm},
        "loads": {"Pu_kN": wall.axial_kn, "Mu_kNm": wall.moment_knm, "Vu_kN": wall.shear_kn},
        "materials": {"fc_MPa": wall.materials.fc_mpa, "fy_MPa": wall.materials.fy_mpa},
        "costs": dict(vars(wall.prices)),
        **checks,
        "search": {"rules": wall.rules, "grid_mm": wall.grid_mm, **bounds},
    }
