"""ACI 318-19 in every command."""

import json
from pathlib import Path

from frames.io.frame_file import read_frame
from surrogate.sets.training_table import read_training_set
from tests.paths import STORED

EDITIONS = "ACI 318-19", "ASCE 7-22", "ASCE 41-17"
FRAME = """
[geometry]
bays_m = [5, 5]
stories_m = [3.5, 3.2]
[loads]
dead_kN_m = 25
live_kN_m = 8
wind_kN = 15
[materials]
fc_MPa = 28
fy_MPa = 420
[groups]
stories_per_group = 2
[hazard]
spectrum = "asce"
SDS = 0.4
SD1 = 0.16
TL_s = 8
site_class = "CD"
[checks]
code = "ACI 318-19"
detailing = "intermediate"
analysis = "modal"
"""


def names_the_editions(text):
    return all(edition in " ".join(text.split()) for edition in EDITIONS) and "318-08" not in text


def test_init_and_the_bundled_buildings_have_this_code(rcopt, tmp_path):
    assert rcopt("init", tmp_path / "new.toml").returncode == 0
    assert {read_frame(own).code for own in (tmp_path / "new.toml", "office", "setback")} == {"aci318-19"}
    edited = (tmp_path / "new.toml").read_text().replace('detailing = "special"', 'detailing = "intermediate"')
    (tmp_path / "new.toml").write_text(edited)
    assert read_frame(tmp_path / "new.toml").hazard.response_factor == 5


def test_every_output_names_the_editions(rcopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("frame.toml").write_text(FRAME)
    found = rcopt("optimize", "frame.toml", "--out", "run", "--jobs", 1, "--budget", 30, "--evaluations", 5000)
    assert found.returncode == 0, found.stdout + found.stderr
    assert json.loads(Path("run/result.json").read_text())["seismic"]["design_category"] == "C"
    pair = "frame.toml", "run/design.toml"
    Path("pulse.txt").write_text("\n".join(f"{0.02 * step:.2f} {0.1 * (-1) ** (step // 12)}" for step in range(120)))
    printed = [
        found,
        rcopt("check", *pair),
        rcopt("history", *pair, "--records", "pulse.txt", "--jobs", 1, "--out", "shaken"),
    ]
    for name in ("model.py", "model.tcl", "schedule.csv"):
        assert rcopt("export", *pair, "--out", name).returncode == 0
    written = (
        "run/result.json",
        "run/report.html",
        "model.py",
        "model.tcl",
        "schedule.csv",
        *Path("shaken").glob("[a-z]*.[jh]*"),
    )
    for text in [done.stdout for done in printed] + [
        Path(name).read_text("utf-8").replace("#", "") for name in written
    ]:
        assert names_the_editions(text), text[:300]


def test_a_stored_training_set_with_strength_ratios_opens():
    table = read_training_set(STORED / "training-set-1-strength-ratio.h5")
    assert table.attrs["frame"]["checks"]["code"] == "aci318-19"
    assert len(table) == 6
    assert 0 < table["strength_ratio"].max() < 2


def test_a_forbidden_frame_exits_with_2(rcopt, tmp_path):
    (tmp_path / "frame.toml").write_text(FRAME.replace("SDS = 0.4", "SDS = 0.8"))
    done = rcopt("optimize", tmp_path / "frame.toml")
    assert done.returncode == 2
    assert "category D" in " ".join(done.stderr.split())
