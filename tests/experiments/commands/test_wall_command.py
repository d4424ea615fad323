import json

import pytest

from frames.io.frame_file import BUNDLED_FOLDER
from frames.io.wall_file import read_wall, wall_from_settings
from tests.paths import STORED

EXAMPLE = (BUNDLED_FOLDER / "wall.toml").read_text()


@pytest.fixture
def edited(tmp_path):
    def write(old, new):
        assert old in EXAMPLE
        (tmp_path / "mine.toml").write_text(EXAMPLE.replace(old, new, 1))
        return tmp_path / "mine.toml"

    return write


def test_the_example_as_json(rcopt):
    run = rcopt("wall", "wall", "--json")
    result = json.loads(run.stdout)
    assert run.returncode == 0
    assert [result[key] for key in ("feasible", "exact", "tw_mm", "tf_mm", "bf_mm", "bars")] == [
        1,
        1,
        200,
        900,
        1200,
        40,
    ]
    assert result["cost"] == pytest.approx(47859.15, abs=0.01)
    assert wall_from_settings(result["input"]) == read_wall("wall")


def test_a_stored_result_still_opens():
    stored = json.loads((STORED / "wall-result-1.json").read_text())
    assert wall_from_settings(stored["input"]).moment_knm == 63613


def test_the_report_keeps_a_name_as_text_and_is_not_overwritten(rcopt, edited, tmp_path):
    file = edited("[wall]", 'name = "<b>$x$ [red]"\n[wall]')
    run = rcopt("wall", file, "--algorithm", "PSO", "--evaluations", 3000, "--out", tmp_path)
    page = (tmp_path / "report.html").read_text()
    assert "<b>$x$ [red]" in run.stdout
    assert "&lt;b&gt;$x$" in page
    assert "bf_mm is at its upper bound" in page
    assert page.count("<svg") == 4
    again = rcopt("wall", file, "--out", tmp_path)
    assert (again.returncode, "--force" in again.stderr) == (2, True)


@pytest.mark.parametrize(
    ("design", "status", "words"), [("200,900,1200,12,8", 0, "passes under ACI"), ("200/660/1165, 13, 7", 1, "g2 (")]
)
def test_a_given_wall(rcopt, design, status, words):
    run = rcopt("wall", "wall", "--design", design)
    assert (run.returncode, words in run.stdout) == (status, True)


@pytest.mark.parametrize(
    ("old", "new", "constraint"),
    [("63613.0", "200000", "g1"), ("2170.0", "30000", "g3"), ("6500.0", "900000", "g2")],
)
def test_loads_that_no_wall_carries(rcopt, edited, tmp_path, old, new, constraint):
    run = rcopt("wall", edited(old, new), "--json", "--out", tmp_path)
    result = json.loads(run.stdout)
    assert (run.returncode, result["feasible"]) == (1, False)
    assert result["verdict"].startswith("No wall within the bounds")
    assert constraint in result["failures"]
    assert not {"g7", "g8", "g8min", "g10"} & set(result["failures"])


@pytest.mark.parametrize("options", [(), ("--design", "200,1200,1200,11,9"), ("--algorithm", "pso")])
@pytest.mark.parametrize("materials", ["fc_MPa = 20.0\nfy_MPa = 400.0", "fc_MPa = 25.0\nfy_MPa = 500.0"])
def test_materials_outside_the_standard_pass_only_as_nonstandard(rcopt, edited, materials, options):
    usual = "fc_MPa = 25.0\nfy_MPa = 400.0"
    run = rcopt("wall", edited(usual, materials), "--json", *options)
    assert (run.returncode, "materials" in json.loads(run.stdout)["failures"]) == (1, True)
    file = edited(usual, f"{materials}\n[checks]\nnonstandard = true")
    run = rcopt("wall", file, "--json", *options)
    result = json.loads(run.stdout)
    assert (run.returncode, "under nonstandard rules" in result["verdict"]) == (0, True)
    assert wall_from_settings(result["input"]) == read_wall(file)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("6500.0", "-6500", "loads.Pu_kN is -6500"),
        ("63613.0", "0", "loads.Mu_kNm is 0"),
        ("2170.0", "-1", "loads.Vu_kN is -1"),
        ("2170.0", "nan", "finite"),
        ("length_m = 5.5", "length_m = 5500", "did you mean 5.5"),
        ("length_m = 5.5", "length_m = 1.2", "leaves no web"),
        ("[200, 600]", "[600, 200]", "least size, then the most"),
        ("[200, 600]", "[200]", "least size, then the most"),
        ("grid_mm = 50", "grid_mm = 0", "search.grid_mm is 0"),
        ("steel_per_kg = 0.9", "steel_per_kg = 0", "costs.steel_per_kg is 0"),
        ('rules = "aci"', 'rules = "papr"', "Did you mean paper"),
        ("fc_MPa = 25.0", "", "materials.fc_MPa is missing"),
        ("[wall]", "[geometry]", "frame file"),
    ],
)
def test_a_bad_file(rcopt, edited, old, new, words):
    run = rcopt("wall", edited(old, new))
    assert (run.returncode, run.stdout) == (2, "")
    assert words in run.stderr


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--design", "200,900,1200"), "five numbers"),
        (("--design", ""), "five numbers"),
        (("--design", "200,900,1200,0,9"), "NB is 0"),
        (("--design", "0.2,0.9,1.2,11,9"), "did you mean 200"),
        (("--design", "200,900,5500,11,9"), "leaves no web"),
        (("--design", "200,900,1200,11,9", "--algorithm", "pso"), "one or the other"),
        (("--evaluations", "10"), "Add --algorithm"),
        (("--algorithm", "firefli"), "Did you mean firefly"),
    ],
)
def test_a_bad_option(rcopt, options, words):
    run = rcopt("wall", "wall", *options)
    assert (run.returncode, words in run.stderr) == (2, True)
