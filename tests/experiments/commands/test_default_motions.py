"""`optimize`, `check` and `front` judge a design under ground motions unless they are told not to."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from experiments.studies.suite import best_known_design
from frames.io.frame_file import read_frame
from frames.nonlinear.idealize import idealize
from frames.nonlinear.solver import COMPILED
from frames.records.spectra import spectrum_g
from frames.records.synthetic import synthetic_suite
from opensees_models.pushover import find_modes
from opensees_models.suites import plan_suite, run_suite
from tests.paths import REFERENCE
from tests.support.lent_workers import lend_workers

FRAME = """
[geometry]
bays_m = [6.0, 6.0]
stories_m = [4.0, 3.5]
[loads]
dead_kN_m = 24
live_kN_m = 7
leaning_dead_kN = 500
[materials]
fc_MPa = 30
fy_MPa = 420
[groups]
stories_per_group = 2
[hazard]
spectrum = "asce"
SDS = 1.1
SD1 = 0.65
TL_s = 8
site_class = "D"
"""
QUICK = "--effort", "quick", "--evaluations", 3000


@pytest.fixture(autouse=True)
def in_a_folder(workers, monkeypatch, tmp_path):
    lend_workers(monkeypatch, workers)
    monkeypatch.chdir(tmp_path)
    Path("frame.toml").write_text(FRAME)


def words(run):
    return " ".join(run.stdout.split())


def test_the_best_design_by_pushover_fails_the_default_check_and_the_default_design_passes_it(rcopt):
    by_pushover = rcopt("optimize", "frame.toml", "--pushover-only", "--out", "static", *QUICK)
    static = json.loads(Path("static/result.json").read_text())
    assert (by_pushover.returncode, static["pushover_only"], static["records"]) == (0, True, None)
    assert "verified in OpenSees by pushover only" in words(by_pushover)
    assert "by pushover only" in words(rcopt("check", "frame.toml", "static/design.toml", "--pushover-only"))
    refuted = rcopt("check", "frame.toml", "static/design.toml")
    assert refuted.returncode == 1
    assert "FAILS: at LS under 48 simulated motions, the mean story drift is" in words(refuted)
    assert "where the rule allows at most 4 (worst in story" in words(refuted)

    found = rcopt("optimize", "frame.toml", "--out", "run", "--seed", 3, *QUICK)
    result = json.loads(Path("run/result.json").read_text())
    motions = result["records"]
    assert (found.returncode, result["pushover_only"], motions["confirmed"], motions["synthetic"]) == (
        0,
        False,
        True,
        True,
    )
    assert motions["added"] == pytest.approx(result["cost"] / motions["pushover_only_cost"] - 1, abs=1e-5)
    for text in (words(found), Path("run/report.html").read_text("utf-8")):
        assert f"The motions add {motions['added']:.1%} to the cost" in text
        assert f"{motions['governing']['level']} governs" in text
    checked = json.loads(rcopt("check", "frame.toml", "run/design.toml", "--json").stdout)
    assert checked["feasible"]
    assert checked["records"]["levels"] == motions["levels"]  # the search's seed does not change the motions
    assert Path("run/figures/motions.svg").is_file()


def test_a_frame_file_names_its_records_from_its_own_folder(rcopt, portal):
    Path("site").mkdir()
    shutil.copytree(portal[2], "site/motions")
    text = portal[0].read_text().replace("[checks]", 'records = "motions"\n[checks]')
    Path("site/portal.toml").write_text(text)
    pair = "site/portal.toml", portal[1]
    motions = json.loads(rcopt("check", *pair, "--json").stdout)["records"]
    assert (motions["names"], motions["verification_runs"]) == (
        ["motion0.txt", "motion1.txt", "motion2.txt"],
        {"opensees": 9, "compiled": 0},
    )
    assert not json.loads(rcopt("history", *pair, "--json").stdout)["synthetic"]
    shutil.rmtree("site/motions")
    assert rcopt("check", *pair, "--pushover-only").returncode == 0
    assert "motions" in rcopt("check", *pair).stderr


def test_a_basic_frame_is_by_pushover_only_unless_it_asks_for_more(rcopt, portal):
    assert "by pushover only" in words(rcopt("check", *portal[:2]))
    assert "under 3 records" in words(rcopt("check", *portal[:2], "--records", portal[2]))
    Path("asks.toml").write_text(portal[0].read_text() + "pushover_only = false\n")
    assert "under 48 simulated motions" in words(rcopt("check", "asks.toml", portal[1]))


def test_a_pushover_that_its_standard_does_not_accept_alone_claims_no_standard(rcopt):
    run = rcopt("check", "12-story", REFERENCE / "12-story.design.toml", "--json")
    result = json.loads(run.stdout)
    assert any("Higher modes matter" in warning for warning in result["warnings"])
    assert result["standards"]["pushover"] == "no standard"


@pytest.mark.parametrize("command", ["optimize", "front"])
@pytest.mark.parametrize(
    ("keys", "options", "cause"),
    [
        ("", ("--pushover-only", "--records", "."), "Give one or the other"),
        ("", ("--dt", 0.01), "Add --records"),
        ("collapse_probability = 0.1", (), "44 recorded motions"),
        ("collapse_probability = 10", (), "a fraction"),
        ("collapse_probability = 0.1\npushover_only = true", (), "Remove one"),
    ],
)
def test_contradictions_are_refused_before_any_work(rcopt, command, keys, options, cause):
    Path("frame.toml").write_text(f"{FRAME}[checks]\n{keys}\n")
    run = rcopt(command, "frame.toml", "--out", "out", *options)
    assert (run.returncode, Path("out").exists()) == (2, False)
    assert cause in run.stderr


@pytest.mark.parametrize("name", ["office", "apartments"])
def test_simulated_motions_reach_the_spectrum_on_average_under_every_code(name, workers):
    """EN 1998-1 alone would let them lie 10% below it at every period."""
    frame = read_frame(name)
    structure, level = idealize(frame, best_known_design(frame)), frame.levels[1]
    suite, period_s = synthetic_suite(frame.hazard), float(find_modes(structure, COMPILED).periods_s[0])
    scales = plan_suite(structure, period_s, suite, level, workers, solver=COMPILED).empty.scales
    periods_s = np.geomspace(0.2 * period_s, 2 * period_s)
    mean_g = np.average([spectrum_g(record, periods_s) for record in suite.records], 0, scales) * np.mean(scales)
    assert np.mean(mean_g / frame.hazard.extended_sa_g(level, periods_s)) > 1.04


def test_a_suite_finds_no_fault_in_a_design_whose_detailing_the_checks_chose(workers):
    frame = read_frame("office")
    structure = idealize(frame, best_known_design(frame).without_detailing())
    response = run_suite(structure, 1.0, synthetic_suite(frame.hazard, count=2), "IO", workers, solver=COMPILED)
    assert response.basis.design_faults == ()
