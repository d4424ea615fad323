"""Values that are more lenient than the standard's are refused, or else the verdict claims no standard."""

import json
from dataclasses import replace

import pytest
from pytest import approx  # noqa: PT013

import rcopt as api
from frames.codes.registry import standards
from frames.codes.review import review_code
from frames.io.frame_file import read_frame
from sections.errors import InputError
from tests.cases.aci318_19 import INTERMEDIATE, MILD, STANDARD_2800, today
from tests.cases.buildings import frame_with, uniform
from tests.cases.eurocode import european
from tests.paths import FALSE_PASSES

IRANIAN = STANDARD_2800 | {"R": None}
TALL = {"stories_m": [4] * 13}
LENIENT_UNDER_ACI = [
    ({"hazard": {"R": 12}}, "hazard.R is 12.*at most 8 "),
    ({"hazard": IRANIAN | {"R": 8}}, "hazard.R is 8.*at most 7.5"),
    ({"hazard": {"Cd": 3}}, "hazard.Cd is 3.*at least 5.5"),
    ({"hazard": {"importance": 0.8}}, "hazard.importance is 0.8.*at least 1 "),
    ({"hazard": {"importance": 1, "risk_category": "IV"}}, "hazard.importance is 1,.*at least 1.5"),
    ({"hazard": IRANIAN | {"importance": 0.6}}, "hazard.importance is 0.6.*at least 0.8"),
    ({"hazard": {"scale": {"LS": 0.8}}}, "hazard.scale.LS is 0.8"),
    ({"hazard": {"scale": {"CP": 1.2}}}, "hazard.scale.CP is 1.2.*at least 1.5"),
    ({"hazard": {"TL_s": 1}}, "hazard.TL_s is 1,"),
    ({"checks": {"code_drift": 0.02}}, r"checks.code_drift is 0.02.*at most 0.01923"),  # 0.025 / 1.3
    ({"loads": {"lateral_kN": [10]}}, "loads.lateral_kN gives story 1 a shear of 10 kN.*at least 24 kN"),  # 195 / 8
    ({"loads": {"lateral_kN": [60, 1]}, "geometry": {"stories_m": [4, 4]}}, "loads.lateral_kN gives story 2"),
    ({"loads": {"lateral_kN": [60] * 13}, "hazard": IRANIAN, "geometry": TALL}, "loads.lateral_kN rules out the modal"),
    ({"loads": {"seismic_weight_kN": 20}}, "loads.seismic_weight_kN is 20 kN.*dead load of 180 kN"),
    ({"loads": {"live_share": 0}}, "loads.live_share is 0,"),
    ({"materials": {"cover_mm": 20}}, "materials.cover_mm is 20 mm"),
    ({"materials": {"expected": {"fy": 1.5}}}, "materials.expected.fy is 1.5"),
    ({"model": {"beam_stiffness": 1}}, "model.beam_stiffness is 1,"),
    ({"model": {"column_stiffness": [[0.5, 1.2]]}}, "model.column_stiffness is 1.2"),
    ({"model": {"damping": 0.15}}, "model.damping is 0.15"),
]
LENIENT_UNDER_EUROCODE = [
    ({"hazard": {"q": 4.5}}, "hazard.q is 4.5.*at most 3.3"),
    ({"hazard": {"q": 3.6}, "geometry": {"stories_m": [5, 3]}}, "hazard.q is 3.6.*2.88.*differ in height"),
    ({"hazard": {"importance": 0.5}}, "hazard.importance is 0.5"),
    *(
        ({"hazard": {"scale": {level: low}}}, f"hazard.scale.{level}")
        for level, low in (("DL", 0.4), ("SD", 0.9), ("NC", 1.5))
    ),
    ({"loads": {"seismic_weight_kN": 20}}, "loads.seismic_weight_kN is 20 kN"),
    ({"loads": {"live_share": 0.1}, "geometry": {"stories_m": [3, 3]}}, "loads.live_share is 0.1"),
    ({"annex": {"gamma_c": 1}}, "annex.gamma_c is 1,"),
    ({"materials": {"cover_mm": 15}}, "materials.cover_mm is 15 mm"),
    ({"model": {"beam_stiffness": 1}}, "model.beam_stiffness is 1,"),
    ({"geometry": {"bays_m": [20]}, "hazard": {"agR": 0.3}}, "geometry has a span.*vertical shaking"),
]


def with_checks(tables, **checks):
    return tables | {"checks": tables.get("checks", {}) | checks}


def assert_refused_unless_nonstandard(build, tables, words):
    with pytest.raises(InputError, match=f"{words}.*checks.nonstandard = true"):
        build(**tables)
    claim = str(standards(build(**with_checks(tables, nonstandard=True))))
    assert "no standard" in claim
    assert words.split()[0].split(".*")[0] in claim
    assert not any(name in claim for name in ("ACI", "ASCE", "EN 199", "2800"))


@pytest.mark.parametrize("code", ["aci318-08", "aci318-19"])
@pytest.mark.parametrize(("tables", "words"), LENIENT_UNDER_ACI)
def test_a_lenient_value_under_aci(code, tables, words):
    assert_refused_unless_nonstandard(frame_with, with_checks(tables, code=code), words)


@pytest.mark.parametrize(("tables", "words"), LENIENT_UNDER_EUROCODE)
def test_a_lenient_value_under_the_eurocodes(tables, words):
    assert_refused_unless_nonstandard(european, tables, words)


def test_a_system_that_the_standard_forbids():
    assert_refused_unless_nonstandard(today, INTERMEDIATE | {"hazard": MILD | {"R": 8}}, "hazard.R is 8.*at most 5")
    essential = INTERMEDIATE | {"hazard": STANDARD_2800 | {"importance": 1.4}}
    assert_refused_unless_nonstandard(today, essential, "checks.detailing is .*highest importance")


@pytest.mark.parametrize(
    ("name", "key"),
    [("lenient-r", "hazard.R"), ("lenient-force", "loads.lateral_kN"), ("light", "loads.seismic_weight_kN")],
)
@pytest.mark.parametrize("command", ["optimize", "front", "dataset", "compare"])
def test_every_command_refuses_by_name(rcopt, tmp_path, command, name, key):
    done = rcopt(command, FALSE_PASSES / f"{name}.toml", "--out", tmp_path / "out")
    assert (done.returncode, key in done.stderr) == (2, True), done.stderr


def test_a_frame_changed_in_python_is_refused_too():
    frame, design = uniform(today())
    with pytest.raises(InputError, match=r"hazard\.R is 12"):
        api.check(replace(frame, hazard=replace(frame.hazard, response_factor=12)), design)


def test_stricter_values_keep_the_standards_name_and_basic_is_free():
    strict = {"hazard": {"R": 6, "Cd": 6, "importance": 1.1, "scale": {"LS": 1.2}}, "checks": {"code_drift": 0.01}}
    for tables in (strict, with_checks(strict, nonstandard=True)):
        assert standards(today(**tables)).concrete == "ACI 318-19, special"
    assert frame_with(hazard={"R": 12}, loads={"seismic_weight_kN": 20}, checks={"detailing": "basic"}).basic


def test_a_nonstandard_verdict_says_what_was_changed(rcopt, tmp_path):
    frame, design = tmp_path / "light.toml", tmp_path / "design.toml"
    design.write_text(
        (FALSE_PASSES / "light.design.toml").read_text().replace("b_mm = 250, h_mm = 450", "b_mm = 350, h_mm = 500")
    )
    frame.write_text((FALSE_PASSES / "light.toml").read_text() + "nonstandard = true\n[bars]\nstock_m = 18\n")
    done = rcopt("check", frame, design, "--out", tmp_path / "out")
    headline, *others = done.stdout.splitlines()
    claim = next(line for line in others if "no standard" in line)
    assert (done.returncode, "passes the nonstandard checks" in headline) == (0, True)
    assert "no standard, since loads.seismic_weight_kN is 50 kN on floor 1" in claim
    content = json.loads((tmp_path / "out" / "result.json").read_text())
    assert content["departures"] == [claim.partition("since ")[2].removesuffix(".")]
    assert content["standards"]["loads"] == "no standard"
    assert "no standard, since" in (tmp_path / "out" / "report.html").read_text()


@pytest.mark.parametrize("code", ["aci318-08", "aci318-19"])
def test_given_forces_are_checked_against_the_weight_of_each_design(code):
    """25 kN is enough for the loads alone, 195 / 8, but not with the members' own weight."""
    frame = frame_with(loads={"lateral_kN": [25], "self_weight": True}, checks={"code": code})
    weight_kn = 195 + 24 * (0.35 * 0.6 * 6 + 2 * 0.25 * 4)
    assert review_code(*uniform(frame)).ratios["given_loads"] == approx(weight_kn / 8 / 25)


def test_an_importance_factor_implies_its_risk_category():
    """Without that, a hospital entered by its importance alone would be held to the drift limit of an office."""
    assert [today(hazard={"importance": factor}).hazard.risk_category for factor in (1, 1.25, 1.5)] == [
        "II",
        "III",
        "IV",
    ]
    iranian = [today(hazard=STANDARD_2800 | {"importance": factor}) for factor in (0.8, 1, 1.2, 1.4)]
    assert [frame.hazard.risk_category for frame in iranian] == ["I", "II", "III", "IV"]
    assert today(hazard=STANDARD_2800 | {"risk_category": "IV"}).hazard.importance == 1.4
    assert read_frame(FALSE_PASSES / "no-drift-check.toml").hazard.risk_category == "IV"


def test_the_default_s1_is_on_the_safe_side_on_rock():
    """SD1 = 2/3 Fv S1, and Fv is 0.8 on rock: SD1 = 0.42 means S1 = 0.79, which is category E."""
    categories = [today(hazard={"SD1": 0.42, "site_class": site}).hazard.design_category for site in "BC"]
    assert categories == ["E", "D"]
