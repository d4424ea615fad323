"""Reading a frame file into a `Frame`, and writing a frame back as settings."""

import pkgutil
from collections.abc import Mapping
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

from frames.bundled import BUNDLED_FOLDER, BUNDLED_FRAMES
from frames.codes.edition import Defaults
from frames.codes.registry import CODES, DEFAULT_CODE, PAPER_CODE, foreign_keys, refuse_forbidden
from frames.hazard import DESIGN_LEVEL
from frames.io import frame_schema as schema
from frames.io.dialect import Dialect
from frames.io.layout_keys import by_member, each_floor, read_groups
from frames.io.reading.settings import read_toml, validate, with_typed_keys
from frames.io.reading.text import fold
from frames.io.reading.unit_keys import each_number, twins
from frames.model.frame import FLUSH, Frame, Slab
from frames.model.plane_layout import Grid
from frames.risk import Risk
from sections.errors import InputError
from sections.members import Rates
from sections.sizes import CatalogSizes


def locate_frame(source: str | Path) -> Path:
    """A file by its path, or a bundled frame by its name."""
    path = Path(source)
    bundled = {fold(name): name for name in BUNDLED_FRAMES}.get(fold(str(source)))
    if bundled and not path.is_file():
        return BUNDLED_FOLDER / f"{bundled}.toml"
    if not path.exists():
        raise InputError(f"{source}: there is no such file. Give a frame file, or one of {', '.join(BUNDLED_FRAMES)}.")
    return path


def read_frame(source: str | Path) -> Frame:
    """Read the frame in a file, or the bundled frame of this name."""
    path = locate_frame(source)
    return frame_from_settings(read_toml(path), path)


def frame_from_settings(settings: Mapping[str, Any], path: str | Path = Path("frame")) -> Frame:
    """Make a frame from a dictionary with a frame file's tables. Errors name `path`, and files are found beside it."""
    path = Path(path)
    code = _named_code(settings, path)
    _refuse_keys_of_other_codes(settings, code, path)
    file = validate(dialect(code).schema, settings, path)
    file = file.model_copy(update={"checks": file.checks.model_copy(update={"code": code})})
    in_feet = with_typed_keys("geometry.bays_m", settings).endswith(("_ft", "_in"))
    try:
        frame = _build(file, code, file.units or ("US" if in_feet else "SI"), path)
        _refuse_faulty_members(frame)
        refuse_forbidden(frame)
        frame.hazard.sa_g(DESIGN_LEVEL, frame.code_period_s)  # a table must cover it
    except InputError as error:
        raise InputError(f"{path}: {with_typed_keys(str(error), settings)}") from None
    return frame


def dialect(code: str) -> Dialect:
    """Give what reads and writes the keys of a code."""
    return pkgutil.resolve_name(CODES[code].dialect)()


def _folded(table: object) -> dict[str, Any]:
    return {fold(str(key)): value for key, value in table.items()} if isinstance(table, Mapping) else {}


def _named_code(settings: Mapping[str, Any], path: Path) -> str:
    """The code comes first, since it decides which keys there are."""
    checks = _folded(_folded(settings).get("checks"))
    named = validate(schema.CodeOnly, {"checks": {"code": checks.get("code")}}, path).checks.code
    return named or (PAPER_CODE if fold(str(checks.get("detailing"))) == "basic" else DEFAULT_CODE)


def _refuse_keys_of_other_codes(settings: Mapping[str, Any], code: str, path: Path) -> None:
    own, tables = CODES[code], _folded(settings)
    for name, other in sorted(CODES.items(), key=lambda item: item[0] != DEFAULT_CODE):
        for place in (place for place in other.keys if place not in own.keys):
            table, _, key = place.partition(".")
            is_typed = any(fold(typed) in _folded(tables.get(table)) for typed in (key, *twins(key)))
            if is_typed if key else table in tables:
                known = schema.table_keys(dialect(code).schema, table) if key else []
                taken = ", ".join(name for name in known if f"{table}.{name}" not in foreign_keys(code))
                raise InputError(
                    f"{path}: {with_typed_keys(place, settings)} is not used under {own.title}"
                    f'{f", whose [{table}] takes {taken}" * bool(taken)}. Remove it, or give checks.code = "{name}".'
                )


def _build(file: schema.FrameFile, code: str, units: str, path: Path) -> Frame:
    stories, loads, costs = len(file.geometry.stories_m), file.loads, file.costs
    if loads.lateral_kN and len(loads.lateral_kN) != stories:
        raise InputError(f"loads.lateral_kN lists {len(loads.lateral_kN)} floors of {stories}. Give one a floor.")
    edition, own = CODES[code], dialect(code)
    detailing = file.checks.detailing or edition.detailings[0]
    hazard = own.hazard(file, detailing, path.parent)
    if list(hazard.scales) != sorted(hazard.scales):
        raise InputError(
            f"hazard.scale is {hazard.scales} at {', '.join(hazard.levels)}. Give scales that do not fall."
        )
    defaults = edition.defaults(detailing, hazard.spectrum, hazard.risk_category)
    prices = Rates(costs.concrete_per_m3, costs.steel_per_kg, costs.formwork_per_m2)
    carbon = Rates(costs.concrete_carbon_per_m3, costs.steel_carbon_per_kg, costs.formwork_carbon_per_m2)
    if not any(astuple(prices)) or not any(astuple(carbon)):
        raise InputError("costs: all three prices, or all three carbon factors, are 0. Give at least one of each.")
    column_grid, beam_grid = read_groups(file.groups, stories, file.geometry.bays_m, edition.max_span_ratio)
    return Frame(
        name=file.name or path.stem,
        bays_m=file.geometry.bays_m,
        stories_m=file.geometry.stories_m,
        self_weight=loads.self_weight,
        lateral_kn=loads.lateral_kN,
        materials=own.materials(file),
        column_grid=column_grid,
        beam_grid=beam_grid,
        hazard=hazard,
        detailing=detailing,
        drift_limits=tuple(vars(file.checks.drift).values()),
        model=file.checks.model,
        prices=prices,
        carbon=carbon,
        sizes=_sizes(file.catalog, edition.sizes(units, stories)),
        code=code,
        units=units,
        slab=_slab(file.slab, stories) if file.slab else None,
        risk=_risk(file.risk) if file.risk else None,
        code_options=own.options(file),
        **_plain_fields(file, {"column": column_grid, "beam": beam_grid}, defaults),
    )


def code_defaults(frame: Frame) -> Defaults:
    """Give the values that a file of this frame would get from its code, if it left them out."""
    return CODES[frame.code].defaults(frame.detailing, frame.hazard.spectrum, frame.hazard.risk_category)


# Keys that are the frame's field of the same name, and whether they are given by floor, column or beam.
_PLAIN_KEYS = {
    "geometry.base": None,
    "geometry.beam_offset_mm": None,
    "loads.dead_kN_m": "beam",
    "loads.live_kN_m": "beam",
    "loads.joint_dead_kN": "column",
    "loads.joint_live_kN": "column",
    "loads.wind_kN": "floor",
    "loads.leaning_dead_kN": "floor",
    "loads.leaning_live_kN": "floor",
    "loads.seismic_weight_kN": "floor",
    "loads.live_share": None,
    "materials.beam_fc_MPa": "beam",
    "materials.column_fc_MPa": "column",
    "checks.nonstandard": None,
    "checks.analysis": None,
    "checks.code_drift": None,
    "model.joints": None,
    "model.beam_stiffness": "beam",
    "model.column_stiffness": "column",
    "model.damping": None,
    "costs.currency": None,
}


def _plain_fields(file: schema.FrameFile, grids: Mapping[str, Grid], defaults: Defaults) -> dict[str, Any]:
    fields = {}
    for place, given_by in _PLAIN_KEYS.items():
        table, key = place.split(".")
        value = getattr(getattr(file, table), key)
        if value is not None and given_by == "floor":
            value = each_floor(place, value, len(file.geometry.stories_m))
            value = value if any(value) else None
        elif value is not None and given_by:
            value = by_member(place, value, grids[given_by], given_by)
        fields[key.lower()] = getattr(defaults, key, None) if value is None else value
    return fields


def _sizes(keys: schema.Catalog, usual: CatalogSizes) -> CatalogSizes:
    sides_mm = (
        tuple(sorted(set(own))) for own in (keys.beams_mm or usual.beams_mm, keys.columns_mm or usual.columns_mm)
    )
    sizes = replace(usual, beams_mm=next(sides_mm), columns_mm=next(sides_mm), spacing_step_mm=keys.spacing_step_mm)
    sizes = sizes.with_bars("beam", keys.beam_bar_mm or usual.beam_bars_mm)
    return sizes.with_bars("column", keys.column_bar_mm or usual.column_bars_mm)


def _catalog_settings(sizes: CatalogSizes) -> dict[str, Any]:
    return {
        "beams_mm": sizes.beams_mm,
        "columns_mm": sizes.columns_mm,
        "beam_bar_mm": sizes.beam_bars_mm if sizes.other_beam_bars_mm else sizes.beam_bar_mm,
        "column_bar_mm": sizes.column_bars_mm if sizes.other_column_bars_mm else sizes.column_bar_mm,
        **({"spacing_step_mm": sizes.spacing_step_mm} if sizes.spacing_step_mm else {}),
    }


def _slab(keys: schema.SlabKeys, stories: int) -> Slab:
    if keys.overhang_mm is None and keys.spacing_m is None:
        raise InputError("slab.overhang_mm is missing. Add it, or slab.spacing_m, the distance to the next frame.")
    if keys.overhang_mm and (keys.spacing_m or keys.edge):
        other = "slab.spacing_m" if keys.spacing_m else "slab.edge"
        raise InputError(f"{other} is for finding the overhang, and slab.overhang_mm gives it. Remove one.")
    return Slab(
        each_floor("slab.thickness_mm", keys.thickness_mm, stories),
        each_floor("slab.steel_mm2_m", keys.steel_mm2_m, stories),
        keys.overhang_mm and each_floor("slab.overhang_mm", keys.overhang_mm, stories),
        keys.spacing_m,
        bool(keys.edge),
    )


def _risk(keys: schema.RiskKeys) -> Risk:
    levels, periods = zip(*vars(keys.return_periods).items(), strict=True)
    if list(periods) != sorted(set(periods)):
        raise InputError(f"risk.return_periods is {periods} at {', '.join(levels)}. Give years that rise.")
    return Risk(keys.replacement_value, keys.occupancy, keys.discount_rate, keys.years, periods)


def _risk_settings(risk: Risk, levels: tuple[str, ...]) -> dict[str, Any]:
    return vars(risk) | {"return_periods": dict(zip(levels, risk.return_periods, strict=True))}


def _refuse_faulty_members(frame: Frame) -> None:
    topology = frame.topology
    loaded = {
        joint for beam in topology.beams if beam.dead_kn_m or frame.self_weight for joint in (beam.start, beam.end)
    }
    loaded |= {number for number, joint in enumerate(topology.joints) if joint.dead_kn}
    for column in (column for column in topology.columns if column.end not in loaded):
        raise InputError(
            f"loads.dead_kN_m is 0 and self_weight is false, so the top of the {column.name} has no mass. "
            "Give a dead load."
        )
    firsts = {member.group: member for member in reversed(topology.members)}
    for member in (member for member in topology.members if member.materials != firsts[member.group].materials):
        raise InputError(
            f"materials.{member.kind}_fc_MPa differs between the {firsts[member.group].name} and the {member.name}, "
            f"which are both in the group {member.group}. Give them one concrete, or groups of their own."
        )


def frame_settings(frame: Frame) -> dict[str, Any]:
    """The frame's settings in SI, with no other file needed: `frame_from_settings` reads them.

    Stored work knows its frame by these, so an optional key is left out at its default. The exception is the code,
    which every frame but a basic one names.
    """
    materials, lateral = frame.materials, {"lateral_kN": frame.lateral_kn} if frame.lateral_kn else {}
    rates = astuple(frame.prices) + astuple(frame.carbon)
    settings: dict[str, Any] = {
        "format": schema.FORMAT,
        "name": frame.name,
        **({"units": frame.units} if frame.units != Frame.units else {}),
        "geometry": {"bays_m": frame.bays_m, "stories_m": frame.stories_m},
        "loads": {"dead_kN_m": None, "live_kN_m": None, "self_weight": frame.self_weight, **lateral},
        "materials": {"fc_MPa": materials.fc_mpa, "fy_MPa": materials.fy_mpa},
        **({"slab": {key: value for key, value in frame.slab._asdict().items() if value}} if frame.slab else {}),
        "groups": {"columns": frame.column_grid, "beams": frame.beam_grid},
        "hazard": {},
        "checks": {
            "detailing": frame.detailing,
            "drift": {level: limit for level in frame.levels if (limit := frame.drift_limit(level))},
            "model": frame.model,
            **({} if frame.basic else {"code": frame.code}),
        },
        "model": {},
        "costs": dict(zip(schema.Costs.model_fields, rates, strict=False)),
        "catalog": _catalog_settings(frame.sizes),
        "risk": _risk_settings(frame.risk, frame.levels) if frame.risk else {},
    }
    for table, keys in dialect(frame.code).settings(frame).items():
        settings[table] = settings.get(table, {}) | keys
    for table, key in (place.split(".") for place in _PLAIN_KEYS):
        value = getattr(frame, key.lower())
        if value != getattr(Frame, key.lower(), None) or value != getattr(code_defaults(frame), key, value):
            settings[table][key] = "flush" if value == FLUSH else value
    return {
        table: {key: each_number(lambda item: item, value) for key, value in keys.items()}
        if isinstance(keys, dict)
        else keys
        for table, keys in settings.items()
        if keys != {}
    }
