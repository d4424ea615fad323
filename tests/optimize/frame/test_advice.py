"""Advice is followed here as a user would, and must work."""

import json
import re
import tomllib
from xml.etree import ElementTree

import pytest

import rcopt as api
from frames.io.frame_file import frame_settings, read_frame
from optimize.frame_changes import cures, is_valid_frame
from tests.paths import REFERENCE


def followed(source, lines):
    """The frame, with the advised keys in place of its own."""
    settings = tomllib.loads(source.read_text("utf-8"))
    for table, keys in tomllib.loads(lines).items():
        settings[table] = keys if table == "groups" else settings.get(table, {}) | keys
    return api.frame_from_settings(settings)


@pytest.mark.slow
def test_the_school_is_cured_by_a_group_for_its_corridor(rcopt, tmp_path):
    run = rcopt("optimize", REFERENCE / "school.toml", "--out", tmp_path, "--jobs", 1)
    (advice,) = json.loads((tmp_path / "result.json").read_bytes())["advice"]
    assert run.returncode == 1
    assert "rcopt history" not in run.stdout
    assert re.search(r"\(beam of story \d, lines (.-.).*give the beams of lines .*\1.* groups of their own", run.stdout)
    assert followed(REFERENCE / "school.toml", advice["lines"]) == read_frame(tmp_path / "advised.toml")
    assert rcopt("check", tmp_path / "advised.toml", tmp_path / "advised.design.toml").returncode == 0
    assert "also the input" in rcopt("optimize", tmp_path / "advised.toml", "--out", tmp_path, "--force").stderr


@pytest.mark.slow
def test_the_house_is_told_to_widen_its_catalog(tmp_path):
    first = api.optimize(REFERENCE / "house.toml", effort="quick", jobs=1, out=tmp_path)
    second = api.optimize(followed(REFERENCE / "house.toml", first.advice[0].lines), effort="quick", jobs=1)
    assert second.feasible
    assert second.cost < 0.85 * first.cost
    assert min(beam.bar_mm for beam in second.design.beams.values()) < 22

    names = "elevation sections reinforcement moment shear axial modes pushover drifts hinges interaction search"
    for name in names.split():
        assert ElementTree.parse(tmp_path / "figures" / f"{name}.svg").getroot().tag.endswith("}svg")
        assert (tmp_path / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
    header, *rows = (tmp_path / "pushover.csv").read_text().split()
    assert header == "direction,roof_mm,base_shear_kN"
    assert len(rows) == sum(len(push.roof_m) for push in first.verdict.pushes)
    bars = first.verdict.code.groups["C2"].section.reinforcement
    assert "side" in bars
    assert all(bars in (tmp_path / name).read_text("utf-8") for name in ("report.html", "result.json"))
    assert "side_bars = " in (tmp_path / "design.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("table", "keys", "words"),
    [
        ("materials", {"fc_MPa": 18}, "a concrete of 25 MPa"),
        ("catalog", {"columns_mm": [[400, 400]]}, "add columns of 450 x 450"),
    ],
)
@pytest.mark.slow
def test_other_cures(table, keys, words):
    settings = frame_settings(read_frame(REFERENCE / "house.toml"))
    result = api.optimize(api.frame_from_settings(settings | {table: settings[table] | keys}), jobs=1)
    (advice,) = result.advice
    assert not result.feasible
    assert words in advice.sentence
    assert api.check(advice.frame, advice.design).feasible


@pytest.mark.slow
def test_what_cannot_be_cured_gets_no_advice():
    settings = frame_settings(read_frame(REFERENCE / "house.toml"))
    settings["materials"]["fy_MPa"] = 600
    result = api.optimize(api.frame_from_settings(settings), jobs=1)
    assert not result.advice
    assert "none cured it" in result.notes[-1]


@pytest.mark.parametrize("name", ["office", "setback"])
def test_cures_suit_real_buildings(name):
    assert all(is_valid_frame(change.frame) for change in cures(read_frame(name), None))


@pytest.mark.parametrize("command", [(), ("optimize",), ("shear",), ("shear", "fit")])
def test_flags_show_no_type(rcopt, command):
    text = rcopt(*command, "--help").stdout
    assert "--help" in text
    assert "bool" not in text
