import ast
import csv
import importlib.util
import io
import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import tomlkit

from frames.io.design_file import design_toml, read_design
from frames.io.frame_file import frame_settings, read_frame
from frames.model.frame import Design
from opensees_models.analyses import verify_pushover
from opensees_models.export import export_script
from tests.cases.eurocode import designed
from tests.cases.softening import ordinary_frame
from tests.cases.whole_buildings import notched
from tests.paths import REFERENCE, ROOT, TESTS

pytestmark = pytest.mark.timeout(900)  # the first test of a building compiles its kernels

DESIGN = REFERENCE / "3-story.design.toml"
FRAME_NAME = '=<b>"""\'\n[exit 3] $x } coding: utf-7 \u0642\u0627\u0628 \\'
GROUPS = ('=SUM(A1)\nexit(3) # "{', "@[exit 3]\r}\\", "+<i>'$b\u2028")


@pytest.fixture(scope="module", params=["hinge", "fiber", "imk", "softening", "stall", "eurocode", "building"])
def verdict(request, reference_verdict, workers):
    """A design that softens, or an unsymmetric frame with awkward names."""
    if request.param == "softening":
        return reference_verdict("2-story.softening")
    if request.param == "building":
        return verify_pushover(*notched(), workers)
    if request.param == "stall":
        return verify_pushover(*ordinary_frame(), workers)
    if request.param == "eurocode":
        return verify_pushover(*designed(geometry={"bays_m": [6, 4], "stories_m": [4, 3]}), workers)
    return verify_pushover(*awkward(request.param), workers)


def awkward(model):
    frame = read_frame("2-story")
    outer, inner, beam = read_design(DESIGN.with_name("2-story.design.toml"), frame).sections.values()
    grids = {"column_grid": ((GROUPS[0], GROUPS[1], GROUPS[0]),) * 2, "beam_grid": ((GROUPS[2],) * 2,) * 2}
    frame = replace(frame, name=FRAME_NAME, bays_m=(4.0, 5.5), model=model, self_weight=True, **grids)
    return frame, Design({GROUPS[0]: outer, GROUPS[1]: inner}, {GROUPS[2]: beam})


def assert_same_curves(text, verdict):
    rows = list(csv.DictReader(io.StringIO(text)))
    assert {row["direction"] for row in rows} == {push.name for push in verdict.pushes}
    for push in verdict.pushes:
        curve = np.array([(r["roof_m"], r["base_shear_kN"]) for r in rows if r["direction"] == push.name], float)
        assert curve[:, 0] == pytest.approx(push.roof_m, abs=1e-7)
        assert curve[:, 1] == pytest.approx(push.shear_kn, abs=1e-4)


def only_openseespy(folder):
    """The environment of a Python that, without its site packages, finds nothing else."""
    folder.mkdir()
    for package in Path(importlib.util.find_spec("openseespy").origin).parents[1].glob("openseespy*"):
        (folder / package.name).symlink_to(package)
    return {"PYTHONPATH": str(folder), "PATH": os.environ["PATH"]}


def test_the_python_script_gives_the_same_curve_with_only_openseespy(verdict, workers, tmp_path):
    script = export_script(verdict, "py", workers)
    (tmp_path / "frame.py").write_text(script, encoding="utf-8")
    environment = only_openseespy(tmp_path / "packages")
    run = subprocess.run([sys.executable, "-S", "frame.py"], cwd=tmp_path, env=environment, capture_output=True)
    assert run.returncode == 0, run.stderr
    assert_same_curves(run.stdout.decode(), verdict)
    constants = {node.targets[0].id: node.value for node in ast.parse(script).body if isinstance(node, ast.Assign)}
    assert constants["NAME"].value == verdict.frame.name
    assert ("FAILS" in script) != verdict.feasible


@pytest.mark.skipif(not shutil.which("tclsh"), reason="tclsh is absent")
def test_the_tcl_script_gives_the_same_curve_through_stand_ins(verdict, workers, tmp_path):
    (tmp_path / "frame.tcl").write_text(export_script(verdict, "tcl", workers), encoding="ascii")
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, TESTS / "support/tcl_bridge.py", "frame.tcl"]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, timeout=60)
    assert run.returncode == 0, run.stderr
    assert_same_curves((tmp_path / "frame.curve.csv").read_text(), verdict)
    assert (tmp_path / "name.txt").read_bytes().decode() == verdict.frame.name


def schedule(rcopt, frame, design, out):
    assert rcopt("export", frame, design, "--format", "csv", "--out", out).returncode == 0
    with out.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_schedule_by_hand(rcopt, tmp_path):
    """B1 is 15 m of 350 x 550 with six bars of 22, at 169.73 $/m."""
    rows = schedule(rcopt, "3-story", DESIGN, tmp_path / "schedule.csv")
    beam, total = rows[6], rows[-1]
    assert [beam[key] for key in ("group", "members", "top_bars", "bottom_bars", "hoop_mm")] == [
        "B1",
        "3",
        "4",
        "2",
        "",
    ]
    expected = {"length_m": 15, "concrete_m3": 2.8875, "bars_kg": 268.56, "formwork_m2": 21.75, "cost": 15 * 169.73}
    expected["carbon_kg"] = 288 * 2.8875 + 1.99 * 268.56
    assert {key: float(beam[key]) for key in expected} == pytest.approx(expected, rel=5e-4)
    assert (total["kind"], total["members"], total["cost"]) == ("total", "21", "14289.87")


def test_the_schedule_lists_hoops_and_keeps_names_as_text(rcopt, tmp_path):
    frame, design = awkward("hinge")
    (tmp_path / "frame.toml").write_text(tomlkit.dumps(frame_settings(replace(frame, detailing="special"))), "utf-8")
    (tmp_path / "design.toml").write_text(design_toml(design), "utf-8")
    *rows, total = schedule(rcopt, tmp_path / "frame.toml", tmp_path / "design.toml", tmp_path / "schedule.csv")
    assert [row["group"] for row in rows] == [f"'{group.strip()}" for group in GROUPS]
    assert {row["frame"] for row in rows} == {f"'{FRAME_NAME}"}
    assert all(None not in row and 50 <= float(row["end_spacing_mm"]) <= 150 for row in rows)
    for key in ("hoops_kg", "cost"):
        assert 0 < float(total[key]) == pytest.approx(sum(float(row[key]) for row in rows), abs=0.2)


def test_the_schedule_of_a_design_that_fails_its_code_says_so(rcopt, tmp_path):
    (tmp_path / "weak.toml").write_text(DESIGN.read_text().replace("top = 4", "top = 2"))
    for design, fails in ((DESIGN, False), (tmp_path / "weak.toml", True)):
        run = rcopt("export", "3-story", design, "--out", tmp_path / f"{fails}.csv")
        assert ("The design fails" in run.stderr) == fails


def test_the_format_follows_the_name_and_nothing_is_overwritten_unasked(rcopt, tmp_path):
    out = tmp_path / "frame.TCL"
    out.write_text("mine")
    refused = rcopt("export", "3-story", DESIGN, "--out", out)
    assert (refused.returncode, out.read_text(), "--force" in refused.stderr) == (2, "mine", True)
    assert rcopt("export", "3-story", DESIGN, "--out", out, "--force").returncode == 0
    assert "LS 0.1790 m" in out.read_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--out", "frame.txt"), "does not tell the format"),
        (("--out", "frame.py", "--format", "xlsx"), "--format is 'xlsx'"),
        (("--out", "design.toml", "--format", "csv", "--force"), "also the input"),
    ],
)
def test_bad_options(rcopt, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    shutil.copy(DESIGN, "design.toml")
    run = rcopt("export", "3-story", "design.toml", *options)
    assert (run.returncode, message in run.stderr) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == [DESIGN.read_text()]
