"""Reading a frame file into a `Frame`, and writing a frame back as settings."""

from collections.abc import Mapping
from dataclasses import astuple, replace
from pathlib import Path
from typing import Annotated, Any

from frames.bundled import BUNDLED_FOLDER, BUNDLED_FRAMES, SUITE_FOLDER, SUITE_FRAMES
from frames.codes.edition import Defaults
from frames.codes.registry import CODES, DEFAULT_CODE, PAPER_CODE, refuse_forbidden
from frames.hazard import DESIGN_LEVEL
from frames.io.building_keys import is_building_file, layout_fields, layout_settings, refuse_bad_layout
from frames.io.declarations import Key, declared_tables, read_attributes, write_tables
from frames.io.dialect import dialect, file_schema
from frames.io.frame_schema import Catalog, FrameFile
from frames.io.key_types import FORMAT, Keys
from frames.io.layout_keys import by_member, each_floor, read_groups
from frames.io.reading.settings import choice, read_toml, validate, with_typed_keys
from frames.io.reading.text import fold
from frames.io.reading.unit_keys import alternate_keys
from frames.model.building import Building
from frames.model.frame import FLUSH, Frame, Slab
from frames.model.structural_model import Member
from frames.risk import Risk
from sections.errors import InputError
from sections.members import Rates
from sections.sizes import CatalogSizes


def locate_frame(source: str | Path) -> Path:
    """Return the path of a frame file, given that path or the name of a bundled frame."""
    path = Path(source)
    bundled = {fold(name): name for name in (*BUNDLED_FRAMES, *SUITE_FRAMES)}.get(fold(str(source)))
    if bundled and not path.is_file():
        return (BUNDLED_FOLDER if bundled in BUNDLED_FRAMES else SUITE_FOLDER) / f"{bundled}.toml"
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
    code = _read_code(settings, path)
    _refuse_keys_of_other_codes(settings, code, path)
    is_building = is_building_file(settings)
    if is_building and not CODES[code].building:
        building_codes = " or ".join(f'"{name}"' for name, edition in CODES.items() if edition.building)
        raise InputError(f"{path}: {CODES[code].title} is for plane frames only. Give checks.code = {building_codes}.")
    file = validate(file_schema(code, is_building), settings, path)
    bays_key = "geometry.bays_x_m" if is_building else "geometry.bays_m"
    has_us_bays = with_typed_keys(bays_key, settings).endswith(("_ft", "_in"))
    units = file.units or ("US" if has_us_bays else "SI")
    try:
        frame = _build_frame(file, code, units, path, is_building)
        if isinstance(frame, Building):
            refuse_bad_layout(frame)
        else:
            _require_mass_at_every_joint(frame)
        _require_one_concrete_per_group(frame)
        refuse_forbidden(frame)
        frame.hazard.sa_g(DESIGN_LEVEL, frame.code_period_s)  # raises if a spectrum table does not reach this period
    except InputError as error:
        raise InputError(f"{path}: {with_typed_keys(str(error), settings)}") from None
    return frame


def code_defaults(frame: Frame) -> Defaults:
    """Return the values that a file of this frame would get from its code, if it left them out."""
    return CODES[frame.code].defaults(frame.detailing, frame.hazard.spectrum, frame.hazard.risk_category)


def frame_settings(frame: Frame) -> dict[str, Any]:
    """Return the frame as the tables of a file in SI units that needs no other file. `frame_from_settings` reads them.

    Stored work is matched to its frame by these settings. Optional keys are therefore left out at their defaults, so
    that adding a key to the schema does not change the settings of the frames that do not use it.
    """
    defaults = code_defaults(frame)

    def is_default(key: Key, value: object) -> bool:
        if key.attribute in defaults._fields:  # a code's default is stored, unless it is also that of `Frame`
            return value == getattr(defaults, key.attribute) == getattr(Frame, key.attribute)
        return key.is_default(value)

    sizes, code_dialect = frame.sizes, dialect(frame.code)
    by_hand = {
        "geometry.beam_offset_mm": "flush" if frame.beam_offset_mm == FLUSH else frame.beam_offset_mm,
        "checks.code": None if frame.basic else frame.code,
        "checks.drift": {level: limit for level in frame.levels if (limit := frame.drift_limit(level))},
        "costs.concrete_fc_MPa": frame.priced_fc_mpa if frame.price_follows_strength else None,
        "catalog.beams_mm": sizes.beams_mm,
        "catalog.columns_mm": sizes.columns_mm,
        "catalog.beam_bar_mm": _one_or_several(sizes.beam_bars_mm),
        "catalog.column_bar_mm": _one_or_several(sizes.column_bars_mm),
        **code_dialect.settings_by_hand(frame),
        **(layout_settings(frame) if isinstance(frame, Building) else {}),
    }
    settings: dict[str, Any] = {"format": FORMAT, "name": frame.name}
    if frame.units != Frame.units:
        settings["units"] = frame.units
    return settings | write_tables(schema_of(frame), frame, by_hand, is_default)


def schema_of(frame: Frame) -> type[FrameFile]:
    """Return the schema of the frame's or the building's file."""
    return file_schema(frame.code, isinstance(frame, Building))


def _one_or_several(values: tuple[float, ...]) -> float | tuple[float, ...]:
    return values[0] if len(values) == 1 else values


class _CodeKey(Keys):
    code: Annotated[str, choice(*CODES)] | None = None


class _CodeOnlyFile(Keys):
    checks: _CodeKey


def _with_folded_keys(table: object) -> dict[str, Any]:
    return {fold(str(key)): value for key, value in table.items()} if isinstance(table, Mapping) else {}


def _read_code(settings: Mapping[str, Any], path: Path) -> str:
    """Read the design code before anything else, since it decides which keys the file may have."""
    checks = _with_folded_keys(_with_folded_keys(settings).get("checks"))
    named = validate(_CodeOnlyFile, {"checks": {"code": checks.get("code")}}, path).checks.code
    return named or (PAPER_CODE if fold(str(checks.get("detailing"))) == "basic" else DEFAULT_CODE)


def keys_under(code: str, is_building: bool = False) -> dict[str, list[str]]:
    """Return the names of the keys that a frame file or a building file takes under a design code, by table."""
    tables = declared_tables(file_schema(code, is_building))
    return {table: [key.name for key in keys if key.applies_to(code)] for table, keys in tables.items()}


def _refuse_keys_of_other_codes(settings: Mapping[str, Any], code: str, path: Path) -> None:
    allowed, typed_tables = keys_under(code), _with_folded_keys(settings)

    def refusal(place: str, other_code: str, hint: str = "") -> InputError:
        return InputError(
            f"{path}: {with_typed_keys(place, settings)} is not used under {CODES[code].title}{hint}. "
            f'Remove it, or give checks.code = "{other_code}".'
        )

    for other_code in dict.fromkeys([DEFAULT_CODE, *CODES]):
        for table, names in keys_under(other_code).items():
            if table not in typed_tables:
                continue
            if table not in allowed:
                raise refusal(table, other_code)
            typed_keys = _with_folded_keys(typed_tables[table])
            for name in names:
                spellings = map(fold, [name, *alternate_keys(name)])
                if name not in allowed[table] and any(spelling in typed_keys for spelling in spellings):
                    raise refusal(f"{table}.{name}", other_code, f", whose [{table}] takes {', '.join(allowed[table])}")


def _build_frame(file: FrameFile, code: str, units: str, path: Path, is_building: bool) -> Frame:
    edition, code_dialect = CODES[code], dialect(code)
    stories = len(file.geometry.stories_m)
    layout = layout_fields(file) if is_building else _plane_layout_fields(file, edition.max_span_ratio)

    def spread(place: str, key: Key, value: Any) -> Any:
        """Spread one number, or a list, over the floors or the members."""
        if value is None or key.given_by is None:
            return value
        if key.given_by in ("column", "beam") and not is_building:
            return by_member(place, value, layout[f"{key.given_by}_grid"], key.given_by)
        if any(isinstance(row, tuple) for row in value):
            raise InputError(f"{place} has rows, which a building does not take. Give one number, or one a floor.")
        floors = each_floor(place, value, stories)
        return None if key.given_by == "floor load" and not any(floors) else floors

    parts = read_attributes(file, spread)
    detailing = file.checks.detailing or edition.detailings[0]
    hazard = code_dialect.hazard(file, parts, code, detailing, path.parent)
    if list(hazard.scales) != sorted(hazard.scales):
        raise InputError(
            f"hazard.scale is {hazard.scales} at {', '.join(hazard.levels)}. Give scales that do not fall."
        )
    prices, carbon = Rates(**parts["prices"]), Rates(**parts["carbon"])
    if not any(astuple(prices)) or not any(astuple(carbon)):
        raise InputError("costs: all three prices, or all three carbon factors, are 0. Give at least one of each.")
    defaults = edition.defaults(detailing, hazard.spectrum, hazard.risk_category)
    fields: dict[str, Any] = {
        name: getattr(defaults, name, None) if value is None else value for name, value in parts[""].items()
    }
    fields.update(code=code, detailing=detailing, **layout)
    if fields["records"]:
        fields["records"] = str((path.parent / fields["records"]).absolute())
    if fields["pushover_only"] and fields["collapse_probability"]:
        raise InputError(
            "checks.collapse_probability needs time histories, and checks.pushover_only is true. Remove one."
        )
    materials = code_dialect.materials(file, parts)
    if fields["priced_fc_mpa"] is None:
        gives_price = "concrete_per_m3" in file.costs.model_fields_set
        fields["priced_fc_mpa"] = materials.fc_mpa if gives_price else Frame.priced_fc_mpa
    slab = Slab(**parts["slab"]) if file.slab else None
    frame = (Building if is_building else Frame)(
        name=file.name or path.stem,
        units=units,
        materials=materials,
        hazard=hazard,
        prices=prices,
        carbon=carbon,
        sizes=_catalog_sizes(file.catalog, replace(edition.sizes(units, stories), **parts["sizes"])),
        slab=_checked_slab(slab) if slab and not is_building else slab,
        risk=_checked_risk(Risk(**parts["risk"]), hazard.levels) if file.risk else None,
        code_options=code_dialect.code_options(parts),
        **fields,
    )
    return frame if frame.price_follows_strength else replace(frame, priced_fc_mpa=Frame.priced_fc_mpa)


def _plane_layout_fields(file: FrameFile, max_span_ratio: float) -> dict[str, Any]:
    stories, lateral_kn = len(file.geometry.stories_m), file.loads.lateral_kN
    if lateral_kn and len(lateral_kn) != stories:
        raise InputError(f"loads.lateral_kN lists {len(lateral_kn)} floors of {stories}. Give one a floor.")
    column_grid, beam_grid = read_groups(file.groups, stories, file.geometry.bays_m, max_span_ratio)
    return {"column_grid": column_grid, "beam_grid": beam_grid}


def _catalog_sizes(keys: Catalog, default: CatalogSizes) -> CatalogSizes:
    sizes = replace(
        default,
        beams_mm=tuple(sorted(set(keys.beams_mm or default.beams_mm))),
        columns_mm=tuple(sorted(set(keys.columns_mm or default.columns_mm))),
    )
    sizes = sizes.with_bars("beam", keys.beam_bar_mm or default.beam_bars_mm)
    return sizes.with_bars("column", keys.column_bar_mm or default.column_bars_mm)


def _checked_slab(slab: Slab) -> Slab:
    if slab.overhang_mm is None and slab.spacing_m is None:
        raise InputError("slab.overhang_mm is missing. Add it, or slab.spacing_m, the distance to the next frame.")
    if slab.overhang_mm and (slab.spacing_m or slab.edge):
        other = "slab.spacing_m" if slab.spacing_m else "slab.edge"
        raise InputError(f"{other} is for finding the overhang, and slab.overhang_mm gives it. Remove one.")
    return slab


def _checked_risk(risk: Risk, levels: tuple[str, ...]) -> Risk:
    periods = risk.return_periods
    if list(periods) != sorted(set(periods)):
        raise InputError(f"risk.return_periods is {periods} at {', '.join(levels)}. Give years that rise.")
    return risk


def _require_mass_at_every_joint(frame: Frame) -> None:
    model = frame.topology
    loaded = {number for number, joint in enumerate(model.joints) if joint.dead_kn}
    for beam in model.beams:
        if beam.dead_kn_m or frame.self_weight:
            loaded |= {beam.start, beam.end}
    for column in model.columns:
        if column.end not in loaded:
            raise InputError(
                f"loads.dead_kN_m is 0 and self_weight is false, so the top of the {column.name} has no mass. "
                "Give a dead load."
            )


def _require_one_concrete_per_group(frame: Frame) -> None:
    first_in_group: dict[str, Member] = {}
    for member in frame.topology.members:
        first = first_in_group.setdefault(member.group, member)
        if member.materials != first.materials:
            raise InputError(
                f"materials.{member.kind}_fc_MPa differs between the {first.name} and the {member.name}, "
                f"which are both in the group {member.group}. Give them one concrete, or groups of their own."
            )
