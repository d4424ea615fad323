import csv
import json
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import rcopt as api
from frames.io.frame_file import BUNDLED_FRAMES, frame_from_settings, read_frame
from frames.io.template import annotated_toml
from surrogate.sets.store import read_evaluations
from tests.paths import REFERENCE, STORED
from tests.support.processes import descendants, eventually, is_gone, python


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def result_in(folder):
    return json.loads(Path(folder, "result.json").read_bytes())


@pytest.mark.slow
def test_from_init_to_a_checked_design(rcopt):
    assert rcopt("init", "shed.toml", "--like", "2-story").returncode == 0
    run = rcopt("optimize", "shed.toml", "--jobs", 1)
    assert run.returncode == 0
    assert "$6,372 at default prices" in run.stdout
    assert "by pushover only" in run.stdout
    result = result_in("runs/shed")
    assert {"format", "feasible", "cost", "pushovers", "seconds", "seed", "versions"} <= set(result)
    assert frame_from_settings(result["frame"]) == read_frame("shed.toml")
    assert (
        len(read_evaluations("runs/shed/evaluations.h5")[1]) == result["compiled_pushovers"] + result["pushovers"] - 1
    )
    assert "$6,372" in Path("runs/shed/report.html").read_text("utf-8")
    assert rcopt("check", "shed.toml", "runs/shed/design.toml").returncode == 0

    again = rcopt("optimize", "shed.toml", "--out", "runs/shed")
    assert (again.returncode, result_in("runs/shed")) == (2, result)
    assert "--force" in again.stderr
    other_seed = rcopt("optimize", "shed.toml", "--out", "runs/shed", "--resume", "--seed", 5)
    assert (other_seed.returncode, result_in("runs/shed")) == (2, result)
    assert "seed" in other_seed.stderr


def test_check_prints_json_and_nothing_else(rcopt):
    run = rcopt("check", "3-story", REFERENCE / "3-story.design.toml", "--json")
    found = json.loads(run.stdout)
    assert (run.returncode, found["feasible"], found["cost"]) == (0, True, 14_289.87)
    assert found["period_s"] == pytest.approx(0.7781, rel=0.005)
    assert found["ratios"]["strong_column"] == pytest.approx(0.9937, rel=0.005)
    assert found["levels"]["IO"]["drifts"] == pytest.approx([0.00583, 0.00823, 0.00981], rel=0.02)
    assert found["levels"]["LS"]["beam_rotation"] == pytest.approx(0.520, abs=0.03)
    assert any("basic" in warning for warning in found["warnings"])


def test_the_softening_design_fails(rcopt):
    run = rcopt("check", "2-story", REFERENCE / "2-story.softening.design.toml", "--out", "checked")
    assert run.returncode == 1
    assert "FAILS: CP beam rotation 1.07" in run.stdout
    assert not result_in("checked")["feasible"]


def test_short_columns_are_listed_in_the_json_only(rcopt, variant):
    frame = variant("2-story", geometry={"bays_m": [5.0], "stories_m": [2.0]})
    Path("low.toml").write_text(annotated_toml(frame))
    Path("design.toml").write_text(
        "columns.C1 = { b_mm = 500, h_mm = 500, bars = 6 }\nbeams.B1 = { b_mm = 300, h_mm = 500, top = 3, bottom = 3 }"
    )
    (short,) = json.loads(rcopt("check", "low.toml", "design.toml", "--json").stdout)["short_columns"]
    assert short["a_d"] == pytest.approx(750 / 437.5)
    # P = (32.6 + 13 / 4) x 2.5 = 89.6 kN, and Vc = 0.17 (1 + 0.3585 / 14) sqrt(24) x 500 x 437.5
    assert short["code_kN"] == pytest.approx(186.85, abs=0.05)
    assert not short["in_range"]
    assert "short column" not in rcopt("check", "low.toml", "design.toml").stdout


@pytest.mark.slow
def test_an_impossible_limit_ends_with_the_checks_that_fail(rcopt, variant):
    Path("stiff.toml").write_text(annotated_toml(variant("3-story", checks={"drift": {"LS": 0.001}})))
    run = rcopt("optimize", "stiff.toml", "--jobs", 1, "--out", "run")
    assert run.returncode == 1
    assert "no design was found that passes" in run.stdout
    assert "LS drift" in run.stdout
    assert "FAILS" in Path("run/design.toml").read_text()
    assert not result_in("run")["feasible"]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
@pytest.mark.slow
def test_a_stopped_search_resumes_to_the_unbroken_result(rcopt, stop):
    command = "optimize", "3-story", "--budget", 50, "--evaluations", 5000, "--jobs", 1, "--out"
    with python("-m", "rcopt", *command, "broken") as process:
        eventually(lambda: Path("broken/evaluations.h5").exists() and read_evaluations("broken/evaluations.h5")[1])
        workers = descendants(process)
        process.send_signal(stop)
        errors = process.communicate()[1]
        eventually(lambda: all(map(is_gone, workers)))
    assert "Traceback" not in errors
    assert stop == signal.SIGKILL or "--resume" in errors
    assert rcopt(*command, "broken", "--resume").returncode == rcopt(*command, "whole").returncode == 0
    assert result_in("broken") | {"seconds": 0} == result_in("whole") | {"seconds": 0}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("bays_m", "bay_m", ["geometry.bay_m", "Did you mean bays_m?"]),
        ("[5, 5, 5]", "[5, -5, 5]", ["geometry.bays_m[1]", "the least is 1"]),
        ("[5, 5, 5]", "[6000]", ["did you mean 6.0?"]),
        ("fy_MPa = 352", "", ["materials.fy_MPa", "missing"]),
    ],
)
def test_a_wrong_file_gets_one_message(rcopt, old, new, words):
    Path("office.toml").write_text(annotated_toml(read_frame("3-story")).replace(old, new))
    run = rcopt("optimize", "office.toml")
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert all(word in run.stderr for word in ["office.toml", *words])
    assert not Path("runs").exists()


def test_a_design_without_a_group_is_refused(rcopt):
    run = rcopt("check", "3-story", REFERENCE / "2-story.design.toml")
    assert run.returncode == 2
    assert "is missing" in run.stderr


@pytest.mark.parametrize("source", [*BUNDLED_FRAMES, STORED / "frame-1.toml"])
def test_init_keeps_every_setting(rcopt, source):
    assert rcopt("init", "copy.toml", "--like", source).returncode == 0
    assert read_frame("copy.toml") == replace(read_frame(source), name="copy")
    assert rcopt("init", "copy.toml").returncode == 2


def test_init_starts_with_special_detailing_or_a_wall(rcopt):
    rcopt("init", "frame.toml")
    assert read_frame("frame.toml").special
    rcopt("init", "core.toml", "--like", "wall")
    assert rcopt("wall", "core.toml").returncode == 0


def test_sections_lists_the_catalogs(rcopt):
    beams, columns = (
        list(csv.DictReader(rcopt("sections", kind, "--csv").stdout.splitlines())) for kind in ("beams", "Columns")
    )
    assert (len(beams), len(columns)) == (667, 55)
    assert (columns[0]["cost_per_m"], columns[-1]["cost_per_m"]) == ("133.72", "499.48")
    assert "499.48" in rcopt("sections", "columns").stdout
    assert rcopt("sections", "slabs").returncode == 2


def test_doctor(rcopt, monkeypatch):
    assert rcopt("doctor").returncode == 0
    Path("openseespy.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.syspath_prepend(Path.cwd())
    run = rcopt("doctor")
    assert run.returncode == 2
    assert "DLL load failed" in run.stdout
    assert "Python 3.11" in run.stdout


def test_a_missing_library_is_a_broken_installation(rcopt, monkeypatch):
    monkeypatch.setitem(sys.modules, "surrogate.adaptive.local_network", None)
    run = rcopt("optimize", "2-story", "--jobs", 1)
    assert run.returncode == 2
    assert "rcopt doctor" in run.stderr


def test_help_loads_nothing_heavy():
    code = "import sys, experiments.commands.app, rcopt; print({'torch', 'openseespy', 'numba'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.slow
def test_a_folder_with_packages_of_the_same_names_does_no_harm():
    for name in ("frames", "experiments"):
        Path(name).mkdir()
        Path(name, "__init__.py").write_text("raise SystemExit('the wrong package')")
    script = Path(sys.executable).with_name("rcopt")
    for command in ([script], [sys.executable, "-m", "rcopt"]):
        run = subprocess.run(
            [*command, "check", "2-story", REFERENCE / "2-story.design.toml"], capture_output=True, check=False
        )
        assert run.returncode == 0, run.stderr


@pytest.mark.slow
def test_the_python_api_from_a_script_with_no_main_guard():
    Path("study.py").write_text("import rcopt\nprint(round(rcopt.optimize('2-story', jobs=1).cost, 2))")
    assert subprocess.check_output([sys.executable, "study.py"], text=True) == "6372.17\n"


def test_the_python_api_checks_a_design_made_in_code():
    frame = api.read_frame("2-story")
    design = api.read_design(REFERENCE / "2-story.design.toml", frame)
    assert "$6,372" in api.report(api.check(frame, design))
    weak = api.Design(design.columns, dict.fromkeys(design.beams, api.Beam(300, 300, 2, 2)))
    assert "beam_negative" in {ratio.check for ratio in api.check(frame, weak).failed}
    with pytest.raises(api.InputError, match="groups"):
        api.check("3-story", design)


def test_a_run_of_format_1_still_opens(rcopt):
    shutil.copytree(STORED / "run-1", "run")
    stored = result_in("run")
    frame, evaluations = read_evaluations("run/evaluations.h5")
    assert frame_from_settings(stored["frame"]) == frame
    assert len(evaluations) == stored["pushovers"] - 1
    assert api.check(frame, "run/design.toml").cost == pytest.approx(6372.17, abs=0.01)
    assert rcopt("optimize", "2-story", "--start-from", "run/evaluations.h5", "--jobs", 1).returncode == 0
