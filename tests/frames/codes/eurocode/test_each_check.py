"""Every check of the Eurocodes can fail, and what they forbid is refused."""

import pytest
from pytest import approx  # noqa: PT013

from frames.codes.eurocode.rules import CHECKS, GIVEN_LOADS_CHECKS, STATIC_CHECKS
from frames.io.frame_file import frame_from_settings, frame_settings
from opensees_models.analyses import verify_pushover
from sections.errors import InputError
from tests.cases.eurocode import designed, european, finding, library_knm, reviewed

SOUND = {
    "geometry": {"bays_m": [6, 6], "stories_m": [3.5, 3.5]},
    "checks": {"analysis": "lateral-force"},
    "column": {"b_mm": 550, "h_mm": 550, "bars": 10},
    "beam": {"top": 5, "bottom": 4},
}
LOOSE_HOOPS = {"spacing_mm": 135, "middle_spacing_mm": 290, "bar_mm": 6}
FAULTS = {
    "beam_positive": {"loads": {"live_kN_m": 120}},
    "beam_negative": {"beam": {"top": 2}},
    "column_interaction": {"loads": {"leaning_dead_kN": 2500}},
    "fit": {"beam": {"b_mm": 600}},
    "strong_column": {"beam": {"h_mm": 900, "top": 6, "bottom": 6}},
    "beam_steel": {"beam": {"top": 2, "bottom": 2, "bar_mm": 10}},
    "beam_ductility": {"beam": {"top": 8, "bottom": 4}},
    "beam_geometry": {"beam": {"hoops": {"spacing_mm": 150}}},
    "beam_shear": {"beam": {"hoops": LOOSE_HOOPS}, "loads": {"dead_kN_m": 45}},
    "span_depth": {"beam": {"h_mm": 240}},
    "column_steel": {"column": {"bars": 6, "bar_mm": 16}},
    "column_geometry": {"column": {"b_mm": 250, "h_mm": 1100, "bars": 6}},
    "column_axial": {"column": {"b_mm": 300, "h_mm": 300, "bars": 6}, "loads": {"dead_kN_m": 100}},
    "column_confinement": {"column": {"hoops": {"spacing_mm": 170}}},
    "column_shear": {"column": {"hoops": LOOSE_HOOPS}, "geometry": {"stories_m": [2.5, 2.5]}},
    "joint_anchorage": {"beam": {"bar_mm": 28, "top": 3, "bottom": 3}},
    "bar_fit": {"geometry": {"bays_m": [3.0] * 5}},
    "damage_limitation": {"loads": {"seismic_weight_kN": 3000}},
    "stability": {"loads": {"leaning_dead_kN": 5000}},
    "analysis_period": {"loads": {"seismic_weight_kN": 25_000}},
    "beam_axial": {"geometry": {"bays_m": [12], "stories_m": [1.5]}},
    "crack_control": {"beam": {"top": 2, "bar_mm": 25}, "loads": {"dead_kN_m": 55}},
    "soft_story": {"geometry": {"base": "pinned", "stories_m": [4.5, 3.3]}},
    "weak_story": {"geometry": {"base": "pinned"}},
    "given_loads": {"loads": {"self_weight": True, "seismic_weight_kN": 365}},
}


def changed(tables):
    return SOUND | {name: SOUND.get(name, {}) | keys for name, keys in tables.items()}


def test_the_frame_that_the_faults_start_from_passes(workers):
    assert verify_pushover(*designed(**SOUND), workers).feasible


@pytest.mark.parametrize("check", CHECKS | STATIC_CHECKS | GIVEN_LOADS_CHECKS)
def test_each_check_can_fail(check):
    assert reviewed(**changed(FAULTS[check])).ratios[check] > 1


@pytest.mark.parametrize(
    ("tables", "checks"),
    [
        ({"hazard": {"agR": 0.55}}, ["DL_column_rotation", "DL_beam_rotation"]),
        ({"hazard": {"agR": 0.5, "scale": {"SD": 1.4, "NC": 1.73}}}, ["SD_column_rotation", "SD_beam_rotation"]),
        ({"hazard": {"agR": 0.5, "scale": {"NC": 1.8}}}, ["NC_column_rotation", "NC_beam_rotation"]),
        ({"beam": {"hoops": LOOSE_HOOPS}}, ["cyclic_shear"]),
        ({"checks": {"drift": {"DL": 0.002}}}, ["DL_drift"]),
    ],
)
def test_each_check_of_the_pushover_can_fail(tables, checks, workers):
    verdict = verify_pushover(*designed(**changed(tables)), workers)
    assert set(checks) <= {ratio.check for ratio in verdict.failed}, verdict.reasons


def test_a_column_needs_a_middle_bar_on_every_side():
    assert finding(reviewed(column={"bars": 4, "bar_mm": 25}), "middle_bars").value == 1.5
    assert finding(reviewed(column={"side_bars": 0, "bar_mm": 25}), "middle_bars").value == 1.5
    assert reviewed().groups["C1"].section.side_bars == 1


def test_the_strong_column_rule_and_the_bars_through_an_inner_joint():
    review = reviewed(**SOUND | {"beam": {"top": 4, "bottom": 3, "hoops": {"bar_mm": 8}}})
    beams_knm = sum(library_knm(300, 550, [(48, 7 - bars, 20), (502, bars, 20)]) for bars in (3, 4))
    below_kn, above_kn = review.column_demands[1::3, :4, 0].min(axis=1)
    layers = [(50, 5, 20), (200, 2, 20), (350, 2, 20), (500, 5, 20)]
    columns_knm = sum(library_knm(550, 550, layers, axial_kn) for axial_kn in (below_kn, above_kn))
    assert review.ratios["strong_column"] == approx(1.3 * beams_knm / columns_knm, 0.005)
    pushed = 3 / 4 * review.ratios["beam_ductility"]
    bar_mm = 550 * 7.5 * 2.8965 * 1.15 / 500 * (1 + 0.8 * above_kn / (302.5 * 20)) / (1 + 0.5 * pushed)
    assert review.ratios["joint_anchorage"] == approx(20 / bar_mm, 0.001)


def test_the_base_is_confined_by_equation_5_15():
    review = reviewed(column={"hoops": {"bar_mm": 10}}, geometry=SOUND["geometry"], loads={"dead_kN_m": 110})
    widest_mm = (found.capacity for found in review.findings if found.rule_name == "base_confinement")
    spacing_mm, ductility = min(widest_mm), review.seismic["curvature_ductility"]
    needed = 30 * ductility * 0.65 * review.ratios["column_axial"] * 500 / 1.15 / 200_000 * 400 / 330 - 0.035
    omega = 6 * 78.54 / (330 * spacing_mm) * 500 / 1.15 / 20
    assert (1 - 8 * 150**2 / (6 * 330**2)) * (1 - spacing_mm / 660) ** 2 * omega == approx(needed, 0.001)
    assert review.groups["C2"].hoops.end_spacing_mm <= spacing_mm < 160


def test_second_order_effects_raise_the_drift_above_a_theta_of_0_1():
    review = reviewed(loads={"leaning_dead_kN": 1500})
    theta, weight_kn = 0.2 * review.ratios["stability"], 6 * 33 + 1500
    assert 0.1 < theta < 0.2
    assert review.seismic["design_drifts"][0] == approx(theta * review.base_shear_kn / weight_kn / (1 - theta))


def test_national_values_torsion_and_the_class_of_steel():
    annex = {"alpha_cc": 0.85, "gamma_c": 1.4, "gamma_s": 1.1}
    plain, national = reviewed(), reviewed(beam={"hoops": {"bar_mm": 8}}, annex=annex)
    expected_knm = library_knm(300, 550, [(48, 3, 20), (502, 4, 20)], fc_mpa=0.85 * 30 / 1.4, fy_mpa=500 / 1.1)
    assert finding(national, "hogging").capacity == approx(expected_knm, 0.002)
    assert reviewed(hazard={"torsion": 1.3}).base_shear_kn == approx(1.3 * plain.base_shear_kn)
    brittle = reviewed(materials={"steel_class": "B"})
    assert brittle.seismic["curvature_ductility"] == approx(1.5 * plain.seismic["curvature_ductility"])


def test_wind_and_patterns_of_imposed_load_can_govern():
    windy = reviewed(loads={"wind_kN": 200})
    assert finding(windy, "hogging").combination.endswith("1.5W")
    uneven = reviewed(geometry={"bays_m": [6, 6, 6]}, hazard={"agR": 0.02}, loads={"live_kN_m": 25})
    assert " on " in finding(uneven, "sagging").combination


def test_an_irregular_or_a_long_period_takes_modes():
    assert reviewed(geometry={"stories_m": [5, 3]}).seismic["analysis"] == "modal"
    assert reviewed(loads={"seismic_weight_kN": 20_000}).seismic["analysis"] == "modal"
    one_mode = reviewed(checks={"analysis": "modal"})
    assert one_mode.base_shear_kn == approx(reviewed().base_shear_kn, 0.001)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"checks": {"detailing": "DCH"}}, "DCM"),
        ({"checks": {"detailing": "special"}}, "DCM"),
        ({"hazard": {"SDS": 1.0}}, "agR"),
        ({"hazard": {"R": 8}}, "agR"),
        ({"hazard": {"spectrum": "asce"}}, "eurocode"),
        ({"checks": {"drift": {"LS": 0.02}}}, "SD"),
        ({"checks": {"code": "aci318-19", "detailing": "special"}}, "eurocode"),
        ({"materials": {"concrete": None, "fc_MPa": 60}}, "16 to 50"),
        ({"materials": {"fc_MPa": 30}}, "Remove one"),
        ({"annex": {"TB": 0.7}}, "periods that rise"),
        ({"geometry": {"stories_m": [5, 3]}, "checks": {"analysis": "lateral-force"}}, "differ in height"),
    ],
)
def test_what_is_refused(tables, message):
    with pytest.raises(InputError, match=message):
        european(**tables)


def test_a_frame_comes_back_from_its_settings():
    frame = european(
        hazard={"q": 3, "torsion": 1.2, "importance": "III"},
        annex={"alpha_cc": 0.85, "TC": 0.7},
        checks={"drift": {"SD": 0.02}, "damage_limit": 0.0075},
        materials={"steel_class": "B"},
        risk={"replacement_value": 1e6},
    )
    assert frame_from_settings(frame_settings(frame)) == frame
