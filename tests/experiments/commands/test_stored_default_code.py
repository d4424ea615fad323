"""Work that was stored when a frame with no `checks.code` had ACI 318-08 keeps that code."""

import json
import shutil

import pytest

from frames.codes.registry import standards
from frames.io.frame_file import frame_settings
from frames.io.stored_frame import stored_frame
from surrogate import load_model, read_training_set
from tests.paths import STORED

SAMPLE = STORED / "default-code-1"
RESULT = json.loads((SAMPLE / "run" / "result.json").read_text())


@pytest.fixture
def folder(tmp_path):
    """A copy of the sample, with `named.toml`: its frame file after the upgrade step."""
    copy = shutil.copytree(SAMPLE, tmp_path / "sample")
    (copy / "named.toml").write_text((copy / "frame.toml").read_text() + '\n[checks]\ncode = "aci318-08"\n')
    return copy


def test_a_training_set_a_run_and_a_network_open_under_their_own_code():
    for file, rows in (("training-set.h5", 40), ("run/evaluations.h5", 14)):
        table = read_training_set(SAMPLE / file)
        assert (table.attrs["frame"]["checks"]["code"], len(table)) == ("aci318-08", rows)
    assert standards(load_model(SAMPLE / "drift-network.h5").frame)._asdict() == RESULT["standards"]


@pytest.mark.parametrize(
    "arguments", [("optimize", "--out", "run"), ("compare", "--out", "study", "--algorithms", "anneal", "--runs", 1)]
)
def test_it_resumes_only_under_its_own_code(rcopt, folder, monkeypatch, arguments):
    monkeypatch.chdir(folder)
    command, *options = *arguments, "--budget", 20, "--jobs", 1, "--resume"
    refused = rcopt(command, "frame.toml", *options)
    assert (refused.returncode, "aci318-08" in refused.stderr) == (2, True), refused.stderr
    resumed = rcopt(command, "named.toml", *options)
    assert resumed.returncode == 0, resumed.stderr
    assert "ACI 318-08" in (folder / arguments[2] / "result.json").read_text()
    assert list(folder.glob("run/*revision-3*")) or list(folder.glob("study/outdated/*"))  # the old analyses are kept


def test_values_that_are_now_refused_still_open_as_nonstandard():
    lenient = stored_frame(RESULT["frame"] | {"hazard": RESULT["frame"]["hazard"] | {"R": 12}})
    assert (lenient.hazard.response_factor, lenient.nonstandard) == (12, True)
    assert stored_frame(frame_settings(lenient)) == lenient
    assert not stored_frame(RESULT["frame"]).nonstandard


def test_a_stored_importance_does_not_change_the_risk_category():
    frame = stored_frame(RESULT["frame"] | {"hazard": RESULT["frame"]["hazard"] | {"importance": 1.5}})
    assert frame.hazard.risk_category == "II"
    assert frame_settings(frame)["hazard"]["risk_category"] == "II"
