import csv
import json
from pathlib import Path

import numpy as np
import pytest

from surrogate import read_model
from surrogate.shear.fitting import read_sample
from surrogate.shear.members import open_table
from surrogate.shear.published import BEAM
from surrogate.shear.scoring import surfaces
from tests.paths import STORED, TESTS

ONE_BEAM = "beam --b 200 --d 250 --a-d 3.6 --ag 16 --fc 60 --rho 2"
ONE_COLUMN = "column --b 250 --h 300 --d 250 --a 250 --fc 36 --axial 810 --rho-l 0.02 --rho-v 0.009 --fy 400"
BEAMS = "name,b_mm,d_mm,a_d,ag_mm,fc_MPa,rho_percent,V_kN\n=A1,200,250,3.6,16,60,2,90\nB,100,135,3,16,85,2.4,27\n"
QUICK = {"gep": "--generations 10 --runs 1", "anfis": "--rules 2 --evaluations 60"}


@pytest.fixture
def shear(rcopt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: rcopt("shear", *line.split())


@pytest.fixture
def series(shear):
    """Six series of y = 2 x sqrt(z), with 3% scatter."""
    rng = np.random.default_rng(0)
    x, z = rng.uniform(1, 9, (2, 30))
    y = 2 * x * np.sqrt(z) * rng.lognormal(0, 0.03, 30)
    rows = [f"{row},s{row % 6},{x[row]:.3f},{z[row]:.3f},{y[row]:.3f}\n" for row in range(30)]
    Path("series.csv").write_text("id,lab,x,<b>z,y\n" + "".join(rows))


@pytest.mark.parametrize(
    ("line", "quantity", "value"),
    [
        (ONE_COLUMN, "V_kN", 151.49),
        ("column --p 0.3 --w 0.6 --rho-l 0.02 --a-d 1", "v", 0.40397),
        ("connector --theta 90 --bc 40 --tc 4 --fc 30 --hc 56 --hcon 70", "Pu_kN", 65.20),
        (ONE_BEAM, "V_kN", 1.6536 * 200 * 250 / 1e3),
    ],
)
def test_one_member(shear, line, quantity, value):
    (member,) = json.loads(shear(f"predict {line} --json").stdout)["members"]
    assert next(iter(member["estimates"][quantity].values())) == pytest.approx(value, rel=1e-4)
    assert (member["in_range"], member["guarded"]) == (True, False)


def test_out_of_range_is_flagged(shear):
    printed = shear(f"predict {ONE_BEAM.replace('--fc 60', '--fc 30')}").stdout
    assert all(words in printed for words in ("fc_MPa 30 is outside 42.5 to 98.9", "Guarded.", "never replace a code"))


@pytest.mark.parametrize(
    "header", ["name,b_mm,d_mm,a_d,ag_mm,fc_MPa,rho_percent,V_kN", "name,B,d (mm),a/d,ag,f'c [MPa],ρ (%),V"]
)
def test_many_members(shear, header):
    Path("beams.csv").write_text(header + "\n" + BEAMS.partition("\n")[2], encoding="utf-8")
    assert shear("predict beam beams.csv --out estimates.csv").returncode == 0
    first, second = csv.DictReader(Path("estimates.csv").read_text(encoding="utf-8").splitlines())
    assert (first["name"], first["flags"], second["flags"]) == ("'=A1", "", "guarded")
    assert float(second["v_MPa: ANFIS, raw"]) == pytest.approx(-3.2315, abs=1e-4)
    assert "--force" in shear("predict beam beams.csv --out estimates.csv").stderr
    # The guarded strengths are 82.68 and 1.994 x 13.5 = 26.92 kN.
    expected = 50 * ((90 - 82.68) / 90 + (27 - 26.92) / 27)
    assert json.loads(shear("score beam beams.csv --json").stdout)["mape"] == pytest.approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("line", "old", "new", "message"),
    [
        ("predict beam t.csv", ",2.4,", ",0.024,", "line 3, column 'rho_percent': 0.024 is not plausible"),
        ("fit t.csv --target V_kN", ",2.4,", ",0.024,", "not a fraction: did you mean 2.4?"),
        ("predict beam t.csv", ",85,", ",,", "line 3, column 'fc_MPa': the cell is blank"),
        ("fit t.csv --target V_kN", ",85,", ",high,", "line 3, column 'fc_MPa': 'high' is not"),
        ("predict beam t.csv", "fc_MPa", "grade", "no column fc_MPa"),
        ("predict beam t.csv --fc 50", "", "", "both as an option and as the column"),
        ("score beam t.csv", ",27", ",0", "line 3, column 'V_kN'"),
        ("score beam t.csv --target b_mm", "", "", "times the model's v_MPa"),
        ("fit t.csv --target V_kNN", "", "", "Did you mean V_kN?"),
        ("fit t.csv --target V_kN --group name", "B,", ",", "line 3, column 'name': the cell is blank"),
        ("fit t.csv --target V_kN --group ag_mm", "", "", "one group"),
        ("fit t.csv --target V_kN --rules 3", "", "", "not a setting of --method gep"),
        (f"predict {ONE_BEAM.replace('--d 250', '--d 0.25')}", "", "", "Lengths are in mm: did you mean 250?"),
        (f"predict {ONE_BEAM.replace('--fc 60', '--fc nan')}", "", "", "--fc: nan is not plausible"),
        (f"predict {ONE_BEAM.replace('--ag 16', '')}", "", "", "Give --ag"),
        (f"predict {ONE_BEAM} --theta 45", "", "", "theta_deg is given, but is not used"),
        (f"predict {ONE_COLUMN.replace('0.02', '2')}", "", "", "a fraction, not percent: did you mean 0.02?"),
        ("predict beem", "", "", "Did you mean beam?"),
    ],
)
def test_bad_input(shear, line, old, new, message):
    Path("t.csv").write_text((BEAMS + BEAMS.partition("\n")[2] * 2).replace(old, new))
    result = shear(line)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr


def test_score_of_the_bundled_tests(shear):
    assert "13.12" in shear("score column --out scored").stdout
    assert Path("scored/report.html").read_text(encoding="utf-8").count("<svg") == 2
    assert json.loads(shear("score connector --json").stdout)["mape"] == pytest.approx(18.11, abs=0.005)


def test_the_beam_surfaces():
    expected = [(-1.016, 7.251), (0.493, 7.453), (1.023, 4.997), (-2.328, 4.520), (1.093, 1.782)]
    expected += [(1.450, 1.881), (1.011, 2.997), (1.099, 1.779), (-0.791, 2.609), (0.992, 2.623)]
    found = [(surface.values.min(), surface.values.max()) for surface in surfaces(BEAM)]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-3)


@pytest.mark.usefixtures("series")
@pytest.mark.parametrize("method", ["gep", "anfis"])
@pytest.mark.slow
def test_fit_then_predict_and_score(shear, method):
    line = f"fit series.csv --method {method} --target y --group lab {QUICK[method]} --json"
    fit = json.loads(shear(f"{line} --out model.json --report fit.html").stdout)
    assert (fit["inputs"], fit["left_out"], fit["folds"]) == (["x", "<b>z"], {"id": "labels"}, 6)
    assert list(fit["cross_validated"]) == [method.upper(), "Power law", "Gradient boosting"]
    assert 1 < fit["cv_mape"] < 5
    assert "<b>" not in Path("fit.html").read_text(encoding="utf-8")

    (member,) = json.loads(shear("predict model.json --set x=5 --set <b>z=4 --json").stdout)["members"]
    assert member["estimates"]["y"][method.upper()] == pytest.approx(20, rel=0.03)
    with Path("series.csv").open("a") as file:
        file.write("30,s7,5,4,20\n")
    score = json.loads(shear("score model.json series.csv --json").stdout)
    assert "30 of these 31 rows were used to fit" in score["warnings"][0]
    assert score["errors"]["Rows that the model has not seen"][method.upper()]["count"] == 1


def test_an_input_that_the_formula_drops_may_be_left_out(shear):
    Path("t.csv").write_text("x,z,y\n" + "".join(f"{x},{x % 3 + 1},{3 * x}\n" for x in range(1, 9)))
    shear(f"fit t.csv --target y {QUICK['gep']} --folds 2 --out model.json")
    assert "16.50" in shear("predict model.json --set x=5.5").stdout
    assert "z 9 is outside 1 to 3" in shear("predict model.json --set x=5.5 --set z=9").stdout


def test_a_target_with_zeros_has_no_mape(shear):
    Path("t.csv").write_text("x,y\n" + "".join(f"{x},{3 * x - 6}\n" for x in range(8)))
    fit = json.loads(shear(f"fit t.csv --target y {QUICK['gep']} --folds 2 --json").stdout)
    assert (fit["cv_mape"], fit["formula"]["text"]) == (None, "y = 3 * x - 6")


@pytest.mark.parametrize("method", ["gep", "anfis"])
def test_stored_models_still_open(method):
    """Both were fitted to exact values of y = 2 x sqrt(z)."""
    assert read_model(STORED / f"shear-{method}-1.json").predict([[5, 4]]) == pytest.approx([20], rel=1e-3)


@pytest.mark.parametrize(
    ("method", "old", "new", "message"),
    [
        ("gep", '"x0"', '"__import__(1)"', "neither a function nor an input"),
        ("gep", '"x0"', '"x2"', "neither a function nor an input"),
        ("gep", '"x0"', '"+"', "ends before its tree"),
        ("gep", '"constant": 2.0', '"constant": NaN', "finite"),
        ("gep", '"format": 1', '"format": 2', "Upgrade"),
        ("gep", '"x",', "", "disagree"),
        ("anfis", '"centers": [', '"centers": [[1],', "do not match"),
        ("anfis", "}", "", "not JSON"),
    ],
)
def test_damaged_models(shear, method, old, new, message):
    Path("model.json").write_text((STORED / f"shear-{method}-1.json").read_text().replace(old, new))
    result = shear("predict model.json --set x=5 --set z=4")
    assert result.returncode == 2
    assert message in result.stderr


def test_inputs_takes_a_quoted_name_with_a_comma(rcopt, tmp_path):
    rows = "".join(f"{150 + 23 * row},{25 + row * 7 % 20},{50 + 9 * row}\n" for row in range(10))
    (tmp_path / "t.csv").write_text(f'd,"fcm,cyl",V\n{rows}')
    settings = "--population", 6, "--generations", 1, "--runs", 1, "--folds", 2
    run = rcopt("shear", "fit", tmp_path / "t.csv", "--target", "V", "--inputs", 'd,"fcm,cyl"', *settings, "--json")
    assert (run.returncode, '"fcm,cyl"' in run.stdout) == (0, True)


def test_merged_cells_name_the_groups():
    sample = read_sample(open_table(TESTS / "cases/files/merged_groups.xlsx"), "V_kN", "Series", None)
    assert sample.groups == [f"lab{letter}" for letter in "abcdef" for _ in range(3)]


def test_a_running_number_is_no_input(shear):
    fit = json.loads(shear(f"fit {TESTS / 'cases/files/row_numbers.csv'} --target V_kN {QUICK['gep']} --json").stdout)
    assert (fit["inputs"], fit["left_out"]) == (["b (mm)", "d (mm)", "fc (MPa)"], {"Num.": "row numbers"})


@pytest.mark.parametrize(
    ("values", "is_input"),
    [
        ([101, 102, 103, 104, 105, 106, 107], False),
        ([1, 2, 3, 5, 6, 7, 8], False),
        ([4, 1, 7, 3, 2, 6, 5], False),
        ([34, 31, 37, 33, 32, 36, 35], True),
        ([1, 2, 3, 1, 2, 3, 4], True),
        ([10, 20, 30, 40, 50, 60, 70], True),
    ],
)
def test_row_numbers_are_told_from_other_whole_numbers(tmp_path, values, is_input):
    rows = (f"{value},{row + 0.5},{row**2}\n" for row, value in enumerate(values))
    (tmp_path / "t.csv").write_text("k,x,y\n" + "".join(rows))
    table = open_table(tmp_path / "t.csv")
    assert ("k" in read_sample(table, "y", None, None).names) == is_input
    assert read_sample(table, "y", None, ["k"]).names == ("k",)


def test_aci_limits_the_share_of_the_ties(shear):
    run = shear("predict column --p 0.28 --w 1 --rho-l 0.02 --a-d 1 --b 250 --d 250 --fc 25 --json")
    (member,) = json.loads(run.stdout)["members"]
    assert member["estimates"]["v"]["ACI 318-05"] == pytest.approx((1 + 7 / 14) / 6 + 2 / 3)


def test_an_input_typed_with_its_unit_is_refused_and_not_dropped(shear):
    Path("t.csv").write_text("b,d,y\n" + "".join(f"{100 + 50 * row} mm,{row + 0.5},{row**2}\n" for row in range(8)))
    run = shear("fit t.csv --target y")
    assert (run.returncode, "'100 mm' is not a finite number" in run.stderr) == (2, True)
