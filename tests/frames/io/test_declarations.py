"""A key is declared once, and the reader, the writer and the template follow from its declaration."""

import tomllib
from dataclasses import fields, replace
from types import SimpleNamespace

import pytest

from frames.codes.registry import CODES
from frames.hazard import TabulatedSpectrum
from frames.io.declarations import declared_tables, key, read_attributes, write_tables
from frames.io.dialect import dialect
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.io.reading.settings import Settings
from frames.io.template import annotated_toml, starter_frame
from frames.io.wall_file import WallFile
from frames.model.frame import Frame

SCHEMAS = {**{code: dialect(code).schema for code in CODES}, "wall": WallFile}


class Roof(Settings):
    span_m: float = key("Span", attribute="span_m")
    slope: float = key("Slope", 0.1, attribute="slope", always_stored=True)
    snow_kPa: float = key("Snow load", 0.5, attribute="loads.snow_kpa")


class GreenRoof(Roof):
    soil_mm: float | None = key("Depth of soil", None, attribute="soil_mm", before="slope")


class RoofFile(Settings):
    roof: GreenRoof


def test_a_declared_key_is_read_into_its_attribute():
    file = RoofFile.model_validate({"roof": {"span_m": 6, "SNOW_KPA": 2}})
    assert read_attributes(file) == {"": {"span_m": 6, "slope": 0.1, "soil_mm": None}, "loads": {"snow_kpa": 2}}


def test_a_declared_key_is_written_in_its_place_unless_it_is_at_its_default():
    roof = SimpleNamespace(span_m=6, slope=0.1, soil_mm=None, loads=SimpleNamespace(snow_kpa=0.5))
    assert write_tables(RoofFile, roof, {}) == {"roof": {"span_m": 6, "slope": 0.1}}
    roof.soil_mm, roof.loads.snow_kpa = 80, 2
    assert list(write_tables(RoofFile, roof, {})["roof"]) == ["span_m", "soil_mm", "slope", "snow_kPa"]


@pytest.mark.parametrize("schema", SCHEMAS.values(), ids=SCHEMAS)
def test_every_key_is_described(schema):
    assert all(declared.field.description for keys in declared_tables(schema).values() for declared in keys)


def test_mirroring_reverses_every_value_that_is_given_by_member():
    keys = [declared for table in declared_tables(SCHEMAS["aci318-19"]).values() for declared in table]
    names = [declared.attribute for declared in keys if declared.given_by in ("beam", "column")]
    assert set(names) < {field.name for field in fields(Frame)}
    mirrored = replace(read_frame("2-story"), **dict.fromkeys(names, ((1, 2), 3))).mirrored()
    assert {getattr(mirrored, name) for name in names} == {((2, 1), 3)}


def with_every_example(code):
    settings = frame_settings(starter_frame(code))
    for table, keys in declared_tables(SCHEMAS[code]).items():
        examples = {one.name: one.example for one in keys if one.example is not None and one.applies_to(code)}
        settings[table] = examples | settings.get(table, {})
    settings["checks"]["nonstandard"] = True
    settings["materials"] |= {"cover_mm": 45, "hoop_fy_MPa": 450}
    return frame_from_settings(settings)


@pytest.mark.parametrize("code", CODES)
def test_the_examples_of_every_code_are_valid_and_read_back(code):
    frame = with_every_example(code)
    assert frame_from_settings(frame_settings(frame)) == frame
    assert frame_from_settings(tomllib.loads(annotated_toml(frame))) == frame


@pytest.mark.parametrize(
    ("code", "table", "order"),
    [
        ("aci318-19", "loads", "dead_kN_m live_kN_m self_weight joint_dead_kN joint_live_kN wind_kN leaning_dead_kN"),
        ("aci318-19", "hazard", "spectrum A soil scale R importance Cd redundancy torsion"),
        ("aci318-19", "checks", "detailing drift model code nonstandard analysis code_drift"),
        ("aci318-19", "slab", "thickness_mm steel_mm2_m spacing_m"),
        ("eurocode", "materials", "fc_MPa fy_MPa hoop_fy_MPa cover_mm steel_class beam_fc_MPa column_fc_MPa"),
        ("eurocode", "hazard", "spectrum agR ground type importance scale q torsion"),
        ("eurocode", "checks", "detailing drift model code damage_limit nonstandard analysis"),
    ],
)
def test_the_order_of_stored_keys_is_unchanged(code, table, order):
    assert " ".join(frame_settings(with_every_example(code))[table]).startswith(order)


def test_the_longest_spectrum_table_is_written_and_read_back():
    periods_s = tuple(step / 1000 for step in range(20_000))
    frame = read_frame("3-story")
    spectrum = TabulatedSpectrum(periods_s, (0.5,) * len(periods_s), "D")
    frame = replace(frame, hazard=replace(frame.hazard, spectrum=spectrum))
    assert frame_from_settings(tomllib.loads(annotated_toml(frame))) == frame
