import json
import shutil

import numpy as np
import pytest

from frames.nonlinear.history.history_response import History
from frames.records.spectra import sa_g
from opensees_models import verification
from opensees_models.history import shake
from tests.support.lent_workers import lend_workers


@pytest.fixture(autouse=True)
def shaken(workers, monkeypatch):
    """Lends the commands one running worker, and lists the time histories that it gets."""
    tasks, submit = [], workers.submit

    def note(function, item, timeout_s=None):
        if function is shake:
            tasks.extend(item)
        return submit(function, item, timeout_s)

    monkeypatch.setattr(workers, "submit", note)
    lend_workers(monkeypatch, workers)
    return tasks


def test_history_gives_its_json_table_and_report(rcopt, portal, tmp_path):
    motions = shutil.copytree(portal[2], tmp_path / "motions")
    (motions / "motion0.txt").rename(motions / "=a&b.txt")
    command = "history", *portal[:2], "--records", motions, "--level", "ls", "--json", "--out", tmp_path / "out"
    run = rcopt(*command)
    result = json.loads(run.stdout)
    assert (run.returncode, result["level"], result["synthetic"]) == (0, "LS", False)
    assert [record["status"] for record in result["records"]] == ["ok"] * 3
    assert result["median_peak_drift"] == np.median([max(record["peak_drifts"]) for record in result["records"]])
    assert "'=a&b.txt" in (tmp_path / "out" / "records.csv").read_text()
    page = (tmp_path / "out" / "report.html").read_text()
    assert "=a&amp;b.txt" in page
    assert "not the procedure of ASCE 41" in page
    assert "--force" in rcopt(*command).stderr


def test_history_exits_1_when_the_frame_collapses(rcopt, portal, tmp_path):
    motions = shutil.copytree(portal[2], tmp_path / "motions")
    (motions / "index.csv").write_text("file,scale,units\n" + "".join(f"motion{n}.txt,60,g\n" for n in range(3)))
    run = rcopt("history", *portal[:2], "--records", motions, "--given-scales", "--out", tmp_path)
    assert run.returncode == 1
    assert "3 of 3 runs collapsed" in " ".join(run.stdout.split())
    assert json.loads((tmp_path / "result.json").read_text())["median_peak_drift"] is None


def test_history_without_records_is_labelled_synthetic(rcopt, portal):
    result = json.loads(rcopt("history", *portal[:2], "--scale", 50, "--json").stdout)
    assert result["synthetic"]
    assert "simulated" in result["verdict"]


@pytest.mark.parametrize("model", ["fiber", "imk"])
def test_history_takes_each_model(rcopt, portal, shaken, model):
    run = rcopt("history", *portal[:2], "--records", portal[2] / "motion0.txt", "--model", model, "--json")
    assert json.loads(run.stdout)["records"][0]["status"] == "ok"
    assert shaken[0].structure.frame.model == model


def test_a_stripe_brings_each_record_to_its_acceleration(rcopt, portal, shaken):
    result = json.loads(rcopt("history", *portal[:2], "--records", portal[2], "--sa", 0.4, "--json").stdout)
    assert [task.scale * sa_g(task.record, result["period_s"]) for task in shaken] == pytest.approx([0.4] * 3)


def test_the_scales_of_an_index_can_be_used_as_they_are(rcopt, portal, tmp_path):
    motions = shutil.copytree(portal[2], tmp_path / "motions")
    (motions / "index.csv").write_text("file,scale_factor,units\nmotion0.txt,0.5,g\nmotion2.txt,1.25,g\n")
    result = json.loads(rcopt("history", *portal[:2], "--records", motions, "--given-scales", "--json").stdout)
    assert [record["scale"] for record in result["records"]] == [0.5, 1.25]


@pytest.mark.parametrize("command", ["history", "collapse"])
def test_one_bad_record_stops_all_before_any_analysis(rcopt, portal, tmp_path, shaken, command):
    motions = shutil.copytree(portal[2], tmp_path / "motions")
    (motions / "z.txt").write_text("0.1\n-0.1\n" * 20)
    run = rcopt(command, *portal[:2], "--records", motions, "--out", tmp_path / "out")
    assert (run.returncode, shaken) == (2, [])
    assert "z.txt: the time step is missing" in run.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("options", "cure"),
    [
        (("history", "--level", "LS", "--scale", 1), "one or the other"),
        (("history", "--scale", "nan"), "above 0"),
        (("history", "--sa", 0), "above 0"),
        (("history", "--sa", 1, "--scale", 1), "one or the other"),
        (("history", "--given-scales"), "a column scale_factor"),
        (("history", "--level", "XX"), "IO, LS, CP"),
        (("history", "--dt", 0.01), "Add --records"),
        (("collapse", "--sdc", "Z"), "Dmax"),
        (("collapse", "--quality", "good,fair"), "one, or three"),
        (("collapse", "--model", "beam"), "hinge"),
    ],
)
def test_bad_options_get_their_cure(rcopt, portal, options, cure):
    run = rcopt(options[0], *portal[:2], *options[1:])
    assert run.returncode == 2
    assert cure in run.stderr


def test_collapse_resumes_with_only_the_missing_analyses(rcopt, portal, tmp_path, shaken):
    command = "collapse", *portal[:2], "--records", portal[2], "--json", "--out", tmp_path
    run = rcopt(*command)
    whole = json.loads(run.stdout)
    assert (run.returncode, whole["passes"]) == (0, None)
    assert len(shaken) == whole["analyses"] <= 3 * 8
    low_g, high_g = sorted((record["survived_g"], record["collapsed_g"]) for record in whole["records"])[1]
    assert low_g < whole["cmr"] * whole["s_mt_g"] < high_g < 1.12 * low_g
    assert "Fragility" in (tmp_path / "report.html").read_text()

    assert "--resume" in rcopt(*command).stderr
    for lost in sorted((tmp_path / "finished").iterdir())[:2]:
        lost.unlink()
    shaken.clear()
    assert json.loads(rcopt(*command, "--resume").stdout) == whole
    assert len(shaken) == 2
    assert any("--model imk" in warning for warning in whole["warnings"])
    one_of_a_group = json.loads(rcopt(*command, "--resume", "--archetype").stdout)
    assert (whole["acceptable_probability"], one_of_a_group["acceptable_probability"]) == (0.1, 0.2)
    assert one_of_a_group["acceptable_acmr"] == whole["acceptable_acmr_archetype"] < whole["acceptable_acmr"]
    dead_kn_m = 60 + 24 * 0.35 * 0.6  # with the beam's own weight
    assert shaken[0].structure.beams[0].gravity_kn_m == pytest.approx(1.05 * dead_kn_m + 0.25 * 13)
    assert "model was hinge" in rcopt(*command, "--resume", "--model", "fiber").stderr


def test_optimize_confirms_reports_and_resumes(rcopt, portal, tmp_path, shaken):
    command = "optimize", portal[0], "--evaluator", "direct", "--evaluations", 200, "--out", tmp_path
    run = rcopt(*command, "--records", portal[2])
    result = json.loads((tmp_path / "result.json").read_text())
    assert (run.returncode, result["feasible"], result["records"]["confirmed"]) == (0, True, True)
    assert list(result["records"]["levels"]) == ["IO", "LS", "CP"]
    assert result["records"]["time_histories"] == len(shaken)
    for text in (run.stdout, (tmp_path / "report.html").read_text()):
        assert "under 3 records" in " ".join(text.split())
        assert "by pushover only" not in text
    shaken.clear()
    again = json.loads(rcopt(*command, "--records", portal[2], "--resume", "--json").stdout)
    assert (again["records"], shaken) == (result["records"], [])


def test_optimize_exits_1_when_the_records_confirm_nothing(rcopt, portal, tmp_path, monkeypatch):
    lost = History("unresolved", np.full(1, np.nan), cause="crashed")
    monkeypatch.setattr(verification, "run_histories", lambda tasks, *_: [lost] * len(tasks))
    options = "--evaluator", "direct", "--evaluations", 200, "--budget", 30, "--out", tmp_path
    run = rcopt("optimize", portal[0], "--records", portal[2], *options)
    result = json.loads((tmp_path / "result.json").read_text())
    assert (run.returncode, result["feasible"], result["records"]["confirmed"]) == (1, False, False)
    assert "at IO under 3 records, 3 of 3 runs are unresolved" in " ".join(run.stdout.split())
    assert 'class="verdict pass"' not in (tmp_path / "report.html").read_text()
