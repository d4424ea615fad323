"""Real buildings in the nonlinear models, and in every command."""

import csv
import io
import json
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import tomlkit
from pytest import approx  # noqa: PT013

from experiments.studies.published_frames import peak_shear_kn, with_paper_hinges
from frames.io.design_file import design_toml, read_design
from frames.io.frame_file import frame_settings, read_frame
from frames.model.plane_layout import symmetric_members
from frames.nonlinear.idealize import idealize
from frames.records.synthetic import synthetic_suite
from opensees_models.analyses import push_designs, verify_pushover
from opensees_models.export import export_script
from opensees_models.suites import run_suite
from tests.cases.buildings import frame_with, random_setback, uniform
from tests.support.opensees_pushes import rotation_ratios

# From the specification's separate, unpublished program: W in kN, T1 in s, and the peak shear in kN.
REFERENCES = [
    ("frames/setback", "rigid", 3273.5, 0.816, 1155),
    ("frames/setback", "center-line", 3273.5, 0.965, 1038),
    ("data/archetypes/F4-REF", "semi-rigid", 11_490, 1.011, 1833),
    ("data/archetypes/F8-S150-D100", "semi-rigid", 23_660, 1.079, 3619),
    ("data/archetypes/F12-REF", "semi-rigid", 35_830, 1.961, 2594),
    ("data/archetypes/F20-S150-D100", "semi-rigid", 60_171, 1.759, 7241),
]


def published(shared_data, name, **changes):
    frame = replace(read_frame(shared_data.parent / f"{name}.toml"), code="aci318-08", **changes)
    return frame, read_design(shared_data.parent / f"{name}.design.toml", frame)


@pytest.mark.parametrize(("name", "joints", "weight_kn", "period_s", "peak_kn"), REFERENCES)
def test_reference_values(shared_data, workers, name, joints, weight_kn, period_s, peak_kn):
    """That implementation has hinges that take no account of the beams' mechanism, as the paper's model does."""
    frame, design = published(shared_data, name, joints=joints)
    verdict = verify_pushover(with_paper_hinges(frame), design, workers)
    assert verdict.code.weight_kn == approx(weight_kn, 0.001)
    assert verdict.outcome.period_s == approx(period_s, 0.03)
    assert peak_shear_kn(verdict) == approx(peak_kn, 0.04)
    corrected = verify_pushover(frame, design, workers)
    assert corrected.outcome.period_s == approx(period_s, 0.03)
    assert peak_shear_kn(corrected) < 1.04 * peak_kn


def test_a_runaway_iteration_is_not_taken_for_a_collapse(shared_data, workers):
    """Newton once turned this frame's lower stories inside out at 0.8% roof drift, with 95% of its strength left."""
    frame, design = published(shared_data, "data/archetypes/F12-REF", detailing="basic")
    coarse, fine = (next(push_designs(frame, [design], kind, workers)) for kind in ("coarse", "fine"))
    assert coarse.drifts[1].max() == approx(fine.drifts[1].max(), 0.05)


@pytest.mark.parametrize("joints", ["center-line", "rigid"])
@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_leaning_load_takes_p_delta_over_the_whole_story(workers, joints, model):
    """With equal mass, the stiffness W / g (2 pi / T)^2 falls by P / h."""
    periods_s, checks = [], {"model": model, "nonstandard": True}
    for leaning_kn in (0, 4000):
        loads = {"leaning_dead_kN": leaning_kn, "seismic_weight_kN": 2000}
        frame, design = uniform(frame_with(loads=loads, model={"joints": joints}, checks=checks))
        periods_s.append(verify_pushover(frame, design, workers).outcome.period_s)
    without, leaning = 2000 / 9.81 * (2 * np.pi / np.array(periods_s)) ** 2
    assert without - leaning == approx(4000 / 4, 0.01)


def test_a_pinned_mechanism_by_virtual_work(workers):
    """Two hinges at the beam's faces, and all of the gravity load over the whole height."""
    tables = {
        "geometry": {"base": "pinned"},
        "model": {"joints": "rigid"},
        "materials": {"expected": {"fc": 1, "fy": 1}},
    }
    frame, design = uniform(frame_with(**tables, loads={"dead_kN_m": 5, "live_kN_m": 0, "seismic_weight_kN": 1200}))
    beam, (push,) = idealize(frame, design).beams[0], verify_pushover(frame, design, workers).pushes
    yield_kn = (beam.positive.yield_knm + beam.negative.yield_knm) * 6 / 5.5 / 4
    hinges_kn = push.shear_kn + 30 * push.roof_m / 4
    assert yield_kn < hinges_kn.max() < 1.1 * yield_kn


def test_stiffness_shares_and_semi_rigid_joints():
    tables = {"beam_stiffness": 0.4, "column_stiffness": [[0.5, 0.6]], "joints": "semi-rigid"}
    structure = idealize(*uniform(frame_with(model=tables)))
    assert [member.stiffness_share for member in structure.members] == approx([0.5, 0.6, 0.4 * (5.5 / 6) ** 3])
    assert [member.offsets_m for member in structure.members] == [(0, 0.3), (0, 0.3), (0.25, 0.25)]


@pytest.mark.parametrize("seed", [1, 3, 4])
def test_a_setback_pushed_left_is_its_mirror_image_pushed_right(workers, seed):
    """Only nearly so: a floor with an even number of joints has the leaning column at the left of its middle."""
    frame, design = random_setback(seed)
    left, right = (
        verify_pushover(frame, design, workers).pushes[1],
        verify_pushover(frame.mirrored(), design, workers).pushes[0],
    )
    assert left.outcome.drifts[0] == approx(right.outcome.drifts[0], 1e-3)
    counterparts = symmetric_members(frame.topology)
    assert rotation_ratios(left)[0] == approx(rotation_ratios(right)[0, counterparts], 1e-2, 1e-3)


def test_slab_bars_strengthen_both_models(workers):
    for model in ("hinge", "fiber"):
        peaks_kn = []
        for steel in (0, 800):
            slab = {"thickness_mm": 150, "overhang_mm": 1000, "steel_mm2_m": steel}
            tables = {"geometry": {"base": "pinned"}, "loads": {"seismic_weight_kN": 1200}, "checks": {"model": model}}
            frame, design = uniform(frame_with(**tables, slab=slab), {"b_mm": 700, "h_mm": 700, "bars": 16})
            peaks_kn.append(verify_pushover(frame, design, workers).pushes[0].shear_kn.max())
        # The hogging hinge gains 800 mm2 at 525 MPa on an arm of 0.45 m. Fibers also use the bars in sagging.
        assert 1 < (peaks_kn[1] - peaks_kn[0]) / (0.8 * 525 * 0.45 / 4) < 1.5, model


def test_less_damping_gives_more_drift(workers):
    frame, design = random_setback(1)
    suite = synthetic_suite(frame.hazard, 0)
    suite = replace(suite, records=suite.records[:1])
    drifts = [
        run_suite(
            idealize(replace(frame, damping=damping), design), 0.6, suite, "IO", workers, scale=0.1
        ).peak_drifts.max()
        for damping in (0.01, 0.1)
    ]
    assert np.inf > drifts[0] > 1.3 * drifts[1]


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_the_exported_script_gives_the_same_curves(workers, tmp_path, model):
    verdict = verify_pushover(*random_setback(1, checks={"model": model}), workers)
    (tmp_path / "push.py").write_text(export_script(verdict, "py", workers))
    printed = subprocess.run([sys.executable, tmp_path / "push.py"], capture_output=True, text=True, check=True).stdout
    rows = list(csv.reader(io.StringIO(printed)))
    for push in verdict.pushes:
        shears_kn = [float(row[2]) for row in rows if row[0] == push.direction]
        assert max(shears_kn) == approx(push.shear_kn.max(), 0.005)


@pytest.fixture
def small_setback(tmp_path):
    frame = frame_with(
        units="US",
        geometry={"bays_m": [6.096, 6.096], "stories_m": [3.81, 3.81]},
        groups={"stories_per_group": 2, "beams": [["B", "B"], ["B", "-"]]},
        loads={"leaning_dead_kN": 300},
        slab={"thickness_in": 6, "spacing_ft": 20, "steel_in2_ft": 0.2},
        model={"joints": "semi-rigid"},
        catalog={"beams_in": [[14, 22], [16, 26]], "columns_in": [[20, 20], [24, 24]]},
        costs={"currency": "<CHF>"},
    )
    (tmp_path / "frame.toml").write_text(tomlkit.dumps(frame_settings(frame)))
    return tmp_path / "frame.toml"


@pytest.mark.slow
def test_a_us_setback_is_optimized_proved_checked_and_reported(rcopt, small_setback, tmp_path):
    run = tmp_path / "run"
    found = rcopt("optimize", small_setback, "--prove", "--out", run, "--jobs", 1)
    result = json.loads((run / "result.json").read_text())
    assert (found.returncode, result["proof"]["exact"]) == (0, True), found.stdout
    assert result["design"]["beams"]["B"]["b_mm"] in (355.6, 406.4)
    checked = rcopt("check", small_setback, run / "design.toml")
    assert f"Cost <CHF>{float(format(result['cost'], '.4g')):,.0f}" in checked.stdout
    assert (
        f"Period {result['period_s']:.3f} s   Peak shear {result['peak_shear_kN'] / 4.448222:,.0f} kip"
        in checked.stdout
    )
    page = (run / "report.html").read_text()
    assert ("Base shear, kip" in page, "&lt;CHF&gt;" in page, " kN" in page, "nan" in page.split()) == (
        True,
        True,
        False,
        False,
    )
    assert rcopt("export", small_setback, run / "design.toml", "--out", tmp_path / "s.csv").returncode == 0
    *groups, total = csv.DictReader(io.StringIO((tmp_path / "s.csv").read_text("utf-8-sig")))
    assert (float(total["length_ft"]), groups[-1]["bar"]) == (5 * 12.5 + 3 * 20, "#8")


@pytest.mark.slow
def test_a_setback_has_training_sets_and_a_collapse_margin(rcopt, small_setback, tmp_path):
    assert rcopt("dataset", small_setback, "--samples", 12, "--out", tmp_path / "set.h5", "--jobs", 1).returncode == 0
    again = rcopt(
        "optimize", small_setback, "--start-from", tmp_path / "set.h5", "--out", tmp_path / "run", "--jobs", 1
    )
    assert again.returncode == 0
    frame = read_frame(small_setback)
    (tmp_path / "d.toml").write_text(design_toml(read_design(tmp_path / "run" / "design.toml", frame), frame))
    record = synthetic_suite(frame.hazard, 0).records[0]
    np.savetxt(tmp_path / "motion.txt", record.accelerations_g[: int(6 / record.step_s)])
    options = "--records", tmp_path / "motion.txt", "--dt", record.step_s, "--units", "g", "--json", "--jobs", 1
    margin = rcopt("collapse", small_setback, tmp_path / "d.toml", *options)
    assert margin.returncode in (0, 1), margin.stderr
    assert json.loads(margin.stdout)["input"]["frame"]["loads"]["leaning_dead_kN"] == [300, 300]
