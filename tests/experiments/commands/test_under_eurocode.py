"""The Eurocodes in every command."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import rcopt as api
from experiments.commands.inputs import recorded_suite
from frames.io.design_file import design_toml
from frames.io.frame_file import read_frame
from frames.records.spectra import spectrum_g
from surrogate.sets.training_table import read_training_set
from tests.cases.eurocode import designed

FRAME = """
[geometry]
bays_m = [5, 4]
stories_m = [3.5, 3.2]
[loads]
dead_kN_m = 25
live_kN_m = 8
wind_kN = 15
[materials]
concrete = "C25/30"
fy_MPa = 500
[groups]
stories_per_group = 2
[hazard]
spectrum = "eurocode"
agR = 0.25
ground = "C"
[checks]
code = "eurocode"
detailing = "DCM"
[risk]
replacement_value = 400000
"""
QUICK = "--jobs", 1, "--budget", 120, "--evaluations", 4000, "--effort", "quick"
AMERICAN = re.compile(r"ACI|ASCE|\b(IO|LS|CP|Mu|Pu|Mpr|phi Mn)\b|\b(IO|LS|CP)_")


def words(text):
    """Without a page's fonts, pictures and paths, whose letters may spell anything."""
    return " ".join(re.sub(r'base64,[^")]*| d="[^"]*"', "", text).replace("#", "").split())


def speaks_its_terms(text):
    assert not AMERICAN.search(words(text)), words(text)[AMERICAN.search(words(text)).start() - 80 :][:200]
    return all(edition in words(text) for edition in ("EN 1992-1-1:2004", "EN 1998-1:2004", "EN 1998-3:2005"))


@pytest.fixture(autouse=True)
def frame_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("frame.toml").write_text(FRAME)


def test_init_writes_this_code_and_its_options_can_be_taken(rcopt):
    assert rcopt("init", "new.toml", "--code", "eurocode").returncode == 0
    text = Path("new.toml").read_text()
    assert {read_frame(own).code for own in ("new.toml", "apartments")} == {"eurocode"}
    assert not AMERICAN.search(text)
    Path("national.toml").write_text(re.sub(r"(?m)^# ?(\[annex\]|alpha_cc =|TC =|torsion =)", r"\1", text))
    assert read_frame("national.toml").materials.alpha_cc == 0.85


def test_every_output_speaks_its_terms(rcopt):
    found = rcopt("optimize", "frame.toml", "--out", "run", *QUICK)
    assert found.returncode == 0, found.stdout + found.stderr
    members = pd.read_csv("run/members.csv", comment="#")
    assert {"cyclic_shear", "NC_column_rotation", "joint_anchorage"} <= set(members["check"])
    assert members["ratio"].max() <= 1
    pair = "frame.toml", "run/design.toml"
    for name in ("model.py", "model.tcl", "schedule.csv", "frame.dxf"):
        assert rcopt("export", *pair, "--out", name).returncode == 0
    written = "run/result.json", "run/report.html", "model.py", "model.tcl", "schedule.csv"
    for text in [found.stdout, rcopt("check", *pair).stdout, *(Path(name).read_text("utf-8") for name in written)]:
        assert speaks_its_terms(text), text[:300]
    assert not AMERICAN.search(Path("run/members.csv").read_text("utf-8"))


@pytest.mark.parametrize("edit", [('"DCM"', '"DCH"'), ("agR", "SDS"), ("wind_kN", "lateral_kN")])
def test_dch_or_a_foreign_key_exits_with_2(rcopt, edit):
    Path("frame.toml").write_text(FRAME.replace(*edit))
    done = rcopt("optimize", "frame.toml")
    assert done.returncode == 2
    assert re.search("DCM|agR|takes dead_kN_m", done.stderr)


def test_records_are_scaled_by_the_rule_of_en_1998(rcopt, portal):
    """From 0.2 T1 to 2 T1 the mean spectrum touches 90% of the target, unless the peak acceleration asks more."""
    Path("design.toml").write_text(design_toml(designed(geometry={"bays_m": [5, 4], "stories_m": [3.5, 3.2]})[1]))
    Path("frame.toml").write_text(FRAME.replace("stories_per_group = 2", "stories_per_group = 1"))
    options = "frame.toml", "design.toml", "--records", portal[2], "--jobs", 1
    shaken = rcopt("history", *options, "--out", "shaken", "--json")
    result = json.loads(shaken.stdout)
    assert (result["level"], result["drift_limit"]) == ("SD", None)
    scaled = list(
        zip((own["scale"] for own in result["records"]), recorded_suite(portal[2], None, None).records, strict=True)
    )
    periods_s, hazard = np.linspace(0.2, 2, 200) * result["period_s"], read_frame("frame.toml").hazard
    mean_g = np.mean([scale * spectrum_g(record, periods_s) for scale, record in scaled], axis=0)
    least = (mean_g / [0.9 * hazard.sa_g("SD", own) for own in periods_s]).min()
    peak = np.mean([scale * record.pga_g for scale, record in scaled]) / (0.25 * 1.15)
    assert min(least, peak) == pytest.approx(1, abs=0.02)
    largest = max(max(own["column_ratios"]) for own in result["records"])
    assert result["criteria"][0]["demand"] == largest  # with fewer than seven records
    assert speaks_its_terms(Path("shaken/report.html").read_text("utf-8"))
    assert "margin" in rcopt("collapse", *options).stdout


@pytest.mark.slow
def test_a_search_is_confirmed_by_records_at_each_limit_state(rcopt, portal):
    Path("frame.toml").write_text(FRAME.replace("[checks]", "torsion = 1.0\n[checks]"))
    assert rcopt("optimize", "frame.toml", "--records", portal[2], *QUICK, "--out", "confirmed").returncode == 0
    assert speaks_its_terms(Path("confirmed/report.html").read_text("utf-8"))
    for level in ("DL", "NC"):
        arguments = "frame.toml", "confirmed/design.toml", "--records", portal[2], "--level", level, "--jobs", 1
        assert rcopt("history", *arguments).returncode == 0


@pytest.mark.slow
def test_a_training_set_its_network_and_a_search_by_it(rcopt):
    assert rcopt("dataset", "frame.toml", "--out", "set.h5", "--samples", 60, "--jobs", 1).returncode == 0
    table = read_training_set("set.h5")
    assert len(table) == 60
    assert not AMERICAN.search(" ".join(table.columns).replace("_", " "))
    trained = rcopt("train", "set.h5", "--out", "model.json", "--neurons", 3)
    assert trained.returncode == 0
    assert not AMERICAN.search(trained.stdout + words(Path("model.report.html").read_text("utf-8")))
    found = api.optimize("frame.toml", evaluator="surrogate", surrogate="model.json", evaluations=1500, jobs=1)
    assert found.feasible


@pytest.mark.slow
def test_a_front_and_a_problem(rcopt):
    done = rcopt("front", "frame.toml", "--out", "front", "--jobs", 1, "--budget", 160, "--effort", "quick")
    assert done.returncode == 0, done.stderr
    front = pd.read_csv("front/front.csv")
    assert len(front) > 2
    assert speaks_its_terms(Path("front/report.html").read_text("utf-8"))
    assert not AMERICAN.search(" ".join(front.columns).replace("_", " "))
    with api.problem("frame.toml", jobs=1) as problem:
        assert {"SD_beam_rotation", "cyclic_shear"} <= set(problem.constraint_names)
