"""When ground motions pass a design, when they fail it, and when they give no verdict."""

import json
from dataclasses import replace

import numpy as np
import pytest

from frames.hazard import GRAVITY_M_S2
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.nonlinear.history import p695
from frames.nonlinear.history.design_faults import unsimulated_failures
from frames.nonlinear.idealize import idealize
from frames.records.synthetic import synthetic_suite
from opensees_models.analyses import verify_pushover
from opensees_models.collapse import assess_collapse, normalization_factors
from opensees_models.suites import run_suite
from sections.errors import InputError
from tests.cases.shaken_portal import write_motions
from tests.support.lent_workers import lend_workers

FRAME = """
[geometry]
bays_m = [6.0]
stories_m = [3.0]
[loads]
dead_kN_m = {dead}
live_kN_m = 5
[materials]
fc_MPa = 35
fy_MPa = 420
[hazard]
spectrum = "asce"
SDS = 0.5
SD1 = 0.2
TL_s = 8
site_class = "C"
[checks]
code = "{code}"
"""
DESIGN = """
[columns]
C1 = {{ b_mm = 500, h_mm = 500, bars = 8, bar_mm = 22{hoops} }}
[beams]
B1 = {{ b_mm = 350, h_mm = 550, top = 4, bottom = 3, bar_mm = 20 }}
"""
OLD_TIES = ", hoops = { bar_mm = 6, legs = 2, spacing_mm = 400, middle_spacing_mm = 400 }"
CODES = pytest.mark.parametrize("code", ["aci318-08", "aci318-19"])


@pytest.fixture(autouse=True)
def one_worker(workers, monkeypatch):
    lend_workers(monkeypatch, workers)


@pytest.fixture(scope="module")
def motions(tmp_path_factory):
    """Folders of motions, by their number."""
    folder = tmp_path_factory.mktemp("motions")
    return {count: write_motions(folder / str(count), count) for count in (1, 10, 11, 44)}


@pytest.fixture
def case(tmp_path):
    """Writes a portal frame and a design, which passes every check unless it has old ties or more load."""

    def write(code="aci318-19", hoops="", dead=15):
        (tmp_path / "frame.toml").write_text(FRAME.format(code=code, dead=dead))
        (tmp_path / "design.toml").write_text(DESIGN.format(hoops=hoops))
        return tmp_path / "frame.toml", tmp_path / "design.toml"

    return write


def read(files):
    frame = read_frame(files[0])
    return frame, read_design(files[1], frame)


def outcome(run):
    result = json.loads(run.stdout)
    return run.returncode, result["passes"], result["within_limits"]


@CODES
def test_a_verdict_by_chapter_16_needs_eleven_records(rcopt, case, motions, tmp_path, code):
    files = case(code)
    assert outcome(rcopt("history", *files, "--records", motions[11], "--json")) == (0, True, True)
    run = rcopt("history", *files, "--records", motions[10], "--json", "--out", tmp_path / "few")
    assert outcome(run) == (0, None, True)
    assert json.loads(run.stdout)["verdict"].startswith("No verdict: the rule asks for 11 records at least")
    assert 'class="verdict warning"' in (tmp_path / "few" / "report.html").read_text()
    assert "Give more records" in rcopt("optimize", files[0], "--records", motions[10], "--out", tmp_path / "o").stderr


def test_one_record_gives_no_verdict_on_the_papers_problem(rcopt, portal, motions):
    assert outcome(rcopt("history", *portal[:2], "--records", motions[1], "--json")) == (0, None, True)


@CODES
def test_a_design_that_would_fail_in_shear_fails_however_little_it_drifts(rcopt, case, motions, code):
    files = case(code, OLD_TIES)
    run = rcopt("history", *files, "--records", motions[11], "--level", "LS", "--json")
    result = json.loads(run.stdout)
    assert outcome(run) == (1, False, True)
    assert any(fault.startswith("column shear") for fault in result["design_faults"])
    assert 0 < result["mean_peak_drift"] < result["drift_limit"]
    run = rcopt("collapse", *files, "--records", motions[1], "--json")
    assert outcome(run) == (1, False, True)
    assert json.loads(run.stdout)["verdict"].startswith("Fails checks that the model cannot simulate")


def test_the_python_functions_give_the_same_verdicts(case, motions, workers):
    suite = read_records(motions[11], units="g")

    def passes(files, **options):
        frame, design = read(files)
        return run_suite(idealize(frame, design), 0.15, suite, "CP", workers, peaks_only=True, **options).passes

    assert (passes(case()), passes(case(), scale=0.01), passes(case(hoops=OLD_TIES))) == (True, None, False)
    assert assess_collapse(*read(case()), read_records(motions[1]), workers, category=None).margin.passes is None


def test_a_beam_too_weak_for_gravity_is_a_fault_that_shaking_cannot_show(case, workers):
    """1.4 D is over 150 kN/m, so the ends need about w l2 / 12 = 450 kN m, and four bars of 20 give about 220."""
    faults = unsimulated_failures(verify_pushover(*read(case(dead=110)), workers))
    assert any(fault.startswith("beam") and "1.4D" in fault for fault in faults)


def test_a_drift_over_its_limit_is_left_to_the_records(case, workers):
    frame, design = read(case())
    verdict = verify_pushover(replace(frame, drift_limits=(1e-5, 2e-5, 3e-5), code_drift=1e-5), design, workers)
    assert {"code_drift", "CP_drift"} <= {ratio.check for ratio in verdict.failed}
    assert unsimulated_failures(verdict) == ()


@pytest.mark.parametrize(
    ("scaling", "within_limits"), [(("--scale", 0.01), True), (("--sa", 0.01), True), (("--scale", 100), False)]
)
def test_a_scale_of_the_users_own_gives_results_and_no_verdict(rcopt, case, motions, scaling, within_limits):
    command = "history", *case(), "--records", motions[11], "--units", "g", *scaling
    assert outcome(rcopt(*command, "--json")) == (0, None, within_limits)
    printed = rcopt(*command).stdout
    assert "No verdict" in printed
    assert "passes" not in printed.lower()


def test_given_scales_below_the_level_do_not_pass_the_papers_problem(rcopt, portal, tmp_path):
    folder = write_motions(tmp_path / "motions", 3)
    (folder / "index.csv").write_text("file,scale,units\n" + "".join(f"motion{n}.txt,0.01,g\n" for n in range(3)))
    run = rcopt("history", *portal[:2], "--records", folder, "--given-scales", "--json")
    assert outcome(run) == (1, False, True)
    assert "times larger" in json.loads(run.stdout)["verdict"]


def test_fema_p695_judges_44_recorded_motions(rcopt, case, motions, tmp_path):
    command = "collapse", *case(), "--records", motions[44], "--json", "--out", tmp_path / "out"
    run = rcopt(*command)
    assert outcome(run) == (0, True, True)
    assert json.loads(run.stdout)["verdict"].startswith("Passes FEMA P695")
    lenient = rcopt(*command, "--resume", "--sdc", "Dmax")  # the site's SDS of 0.5 is that of Dmin
    assert outcome(lenient) == (0, None, True)


def test_fema_p695_accepts_no_fewer_motions_no_synthetic_ones_and_no_fibers(case, motions):
    frame, suite = read(case())[0], read_records(motions[44])
    assert p695.shortcomings(frame, suite, "Dmin") == ()
    assert "suite has 43" in p695.shortcomings(frame, replace(suite, records=suite.records[1:]), "Dmin")[0]
    assert "simulated" in p695.shortcomings(frame, replace(suite, synthetic=True), "Dmin")[0]
    assert "simulated" in p695.shortcomings(frame, synthetic_suite(frame.hazard, count=1), "Dmin")[0]
    assert "fiber" in p695.shortcomings(replace(frame, model="fiber"), suite, "Dmin")[0]


def test_a_nonstandard_frame_is_passed_under_no_standards_name(rcopt, case, motions):
    frame_file, design_file = case()
    frame_file.write_text(frame_file.read_text().replace("[checks]", "R = 12\n[checks]\nnonstandard = true"))
    result = json.loads(rcopt("history", frame_file, design_file, "--records", motions[11], "--json").stdout)
    assert result["verdict"].startswith("Passes at CP with nonstandard values")
    assert "ASCE 7" not in " ".join(result["assumptions"])
    assert "hazard.R" in p695.shortcomings(read_frame(frame_file), read_records(motions[44]), "Dmin")[0]


def test_a_pushover_that_ends_early_does_not_lower_the_uncertainty():
    """With three terms of 0.2, and a record-to-record term of 0.1 + 0.1 mu_T, or its largest value of 0.4."""
    margin = p695.Margin(period_s=0.5, mce_g=1.0, collapse_g=1.8, mu_t=1.0)
    unknown = replace(margin, mu_t_is_known=False)
    assert (margin.beta, unknown.beta) == pytest.approx((0.4, 0.28**0.5))
    assert (margin.passes, unknown.passes) == (True, False)  # they need 1.67 and 1.97


@pytest.fixture
def in_m_s2(motions, tmp_path):
    """The one motion, in m/s2, in a file that does not say so."""
    (tmp_path / "metric").mkdir()
    np.savetxt(tmp_path / "metric" / "no-unit.txt", np.loadtxt(motions[1] / "motion0.txt") * (1, GRAVITY_M_S2))
    return tmp_path / "metric" / "no-unit.txt"


def test_missing_units_are_refused_only_where_the_amplitude_counts(rcopt, portal, motions, in_m_s2, workers):
    def drift(*options):
        return json.loads(rcopt("history", *portal[:2], "--json", "--records", *options).stdout)["median_peak_drift"]

    assert drift(in_m_s2, "--scale", 1, "--units", "m/s2") == pytest.approx(
        drift(motions[1], "--scale", 1, "--units", "g")
    )
    assert drift(in_m_s2, "--sa", 0.5) == pytest.approx(drift(motions[1], "--sa", 0.5))
    in_m_s2.with_name("index.csv").write_text("file,scale_factor\nno-unit.txt,1\n")
    for scaling in (("--scale", 1), ("--given-scales",)):
        run = rcopt("history", *portal[:2], "--records", in_m_s2, *scaling)
        assert (run.returncode, "--units" in run.stderr) == (2, True)
    with pytest.raises(InputError, match="--units"):
        run_suite(idealize(*read(portal)), 0.3, read_records(in_m_s2), "CP", workers, scale=1.0)


def test_the_peak_in_an_index_gives_the_units(motions, in_m_s2):
    peak_g = read_records(motions[1]).records[0].pga_g
    in_m_s2.with_name("index.csv").write_text(f"file,pga_g\nno-unit.txt,{peak_g:.3f}\n")
    suite = read_records(in_m_s2)
    assert (suite.records[0].pga_g, suite.without_units) == (pytest.approx(peak_g), [])


def test_normalization_factors_need_the_units_of_all_the_records_or_of_none(tmp_path):
    index = write_motions(tmp_path / "motions", 2) / "index.csv"
    index.write_text("file,normalization_factor\nmotion0.txt,0.8\nmotion1.txt,1.2\n")
    assert normalization_factors(read_records(index)) == (0.8, 1.2)
    index.write_text("file,normalization_factor,units\nmotion0.txt,0.8,g\nmotion1.txt,1.2,\n")
    with pytest.raises(InputError, match=r"motion1\.txt.*--units"):
        normalization_factors(read_records(index))
