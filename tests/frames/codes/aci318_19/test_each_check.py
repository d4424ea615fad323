"""Every check of ACI 318-19 can fail, and what the standards forbid is refused."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.codes.aci318_19.rules import SPECIAL_CHECKS
from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.nonlinear.idealize import idealize
from frames.nonlinear.performance import Limits, State
from frames.nonlinear.pushover.target import Capacity
from optimize.frame.problem import Problem
from sections.errors import InputError
from tests.cases.aci318_19 import INTERMEDIATE, MILD, STANDARD_2800, finding, reviewed, today
from tests.cases.buildings import uniform

TWO_STORIES = {"geometry": {"bays_m": [6, 6], "stories_m": [4, 4]}}
SOUND = {"column": {"b_mm": 600, "h_mm": 600}, "beam": {"top": 5}} | TWO_STORIES
HEAVY = {"geometry": {"bays_m": [6, 6], "stories_m": [3.5] * 6}, "loads": {"dead_kN_m": 52}}
FAULTS = {
    "beam_positive": {"loads": {"live_kN_m": 90}},
    "beam_negative": {"beam": {"top": 2}},
    "column_interaction": {"loads": {"leaning_dead_kN": 4000}},
    "sway": {"column": {"b_mm": 300, "h_mm": 300, "bars": 4}, "loads": {"leaning_dead_kN": 1500}},
    "fit": {"beam": {"b_mm": 650}},
    "strong_column": {"beam": {"h_mm": 1000, "top": 8, "bottom": 8}},
    "beam_steel": {"beam": {"top": 2, "bottom": 2, "bar_mm": 12}},
    "column_steel": {"column": {"bars": 4, "bar_mm": 16}},
    "beam_geometry": {"geometry": {"bays_m": [2.5, 6]}},
    "beam_moment_balance": {"beam": {"top": 8, "bottom": 2}},
    "beam_shear": {
        "beam": {"hoops": {"spacing_mm": 125, "middle_spacing_mm": 250, "legs": 2}},
        "loads": {"dead_kN_m": 90},
    },
    "column_geometry": {"column": {"b_mm": 280, "bars": 4}},
    "column_confinement": {"column": {"hoops": {"spacing_mm": 200}}},
    "column_shear": {
        "column": {"bars": 14, "hoops": {"bar_mm": 10, "legs": 2, "spacing_mm": 150}},
        "geometry": {"stories_m": [2, 2]},
    },
    "column_shear_mode": {
        "column": {"bars": 14, "hoops": {"bar_mm": 10, "legs": 2, "spacing_mm": 150}},
        "geometry": {"stories_m": [2, 2]},
    },
    "joint_shear": {"beam": {"top": 8, "bottom": 8}},
    "joint_anchorage": {"beam": {"bar_mm": 32, "top": 3}},
    "bar_fit": {"column": {"bars": 16}},
    "materials": {"materials": {"fy_MPa": 600}},
    "beam_depth": {"beam": {"h_mm": 300}},
    "column_bar_length": {"column": {"bar_mm": 36}, "geometry": {"stories_m": [2.8, 2.8]}},
    "code_drift": {"loads": {"seismic_weight_kN": 6000}},
    "stability": {"loads": {"leaning_dead_kN": 9000}},
    "beam_axial": {"geometry": {"bays_m": [14], "stories_m": [1.5]}, "loads": {"dead_kN_m": 60}},
    "column_axial": {"geometry": {"stories_m": [4] * 12}, "beam": {"h_mm": 1000, "top": 8, "bottom": 8}},
    "soft_story": {"geometry": {"stories_m": [9, 3]}},
    "weak_story": {"geometry": {"base": "pinned"}},
    "given_loads": {"loads": {"self_weight": True, "seismic_weight_kN": 365}},
}


def test_the_frame_that_the_faults_start_from_passes():
    assert max(reviewed(**SOUND).ratios.values()) <= 1


@pytest.mark.parametrize("check", SPECIAL_CHECKS)
def test_each_check_can_fail(check):
    changed = {name: SOUND.get(name, {}) | keys for name, keys in FAULTS[check].items()}
    assert reviewed(**SOUND | changed).ratios[check] > 1


def test_grade_550_has_its_own_limits():
    review = reviewed(**SOUND, materials={"fy_MPa": 550})
    assert review.ratios["materials"] == 1
    assert finding(review, "depth for the bars").demand == 26 * 22
    assert review.groups["C1"].hoops.middle_spacing_mm == 5 * 25
    crowded = reviewed(beam={"top": 8, "bottom": 8, "bar_mm": 25, "hoops": {"bar_mm": 10}}, materials={"fy_MPa": 550})
    assert finding(crowded, "rho / rho_max").value == approx(8 * pi * 25**2 / 4 / (350 * 512.5) / 0.02)


def test_the_inch_pound_limits_on_materials_hold():
    materials = {"fc_MPa": None, "fy_MPa": None, "fc_ksi": 3, "fy_ksi": 80}
    assert reviewed(materials=materials).ratios["materials"] == 1


def test_a_joint_is_at_least_half_as_deep_as_its_beam():
    assert finding(reviewed(beam={"h_mm": 1100}), "half the beam").value == approx(1.1)


def test_a_heavily_loaded_column_has_every_bar_held_and_more_hoops():
    review = reviewed({"bars": 10}, **HEAVY)
    light, heavy = review.groups["C1"], review.groups["C2"]
    axial_kn = review.column_demands[1, :4, 0].max()
    assert review.column_demands[0, :4, 0].max() < 0.3 * 250 * 28 < axial_kn
    assert (light.section.side_bars, light.hoops.legs) == (1, 3)
    assert (heavy.section.side_bars, heavy.hoops.legs, heavy.hoops.cross_legs) == (2, 5, 4)  # 410 / 3 is below 200
    needed = max(0.2 * 14 / 12 * 1e3 * axial_kn / (420 * 420**2), 0.3 * (500**2 / 420**2 - 1) * 28 / 420)
    widest_mm = min(4 * pi * heavy.hoops.bar_mm**2 / 4 / 420 / needed, 125)
    assert heavy.hoops.end_spacing_mm == 25 * (widest_mm // 25)
    assert reviewed({"bars": 4, "bar_mm": 32}, **HEAVY).ratios["column_confinement"] > 1  # its bars are too far apart


def test_strong_concrete_makes_any_column_heavy():
    assert reviewed(materials={"fc_MPa": 75}).groups["C1"].hoops.legs == 4


def test_a_search_prices_and_checks_as_the_review_does():
    frame = today(slab={"thickness_mm": 150, "spacing_m": 6, "steel_mm2_m": 400}, **HEAVY)
    problem = Problem(frame)
    sizes = [len(problem.space.catalog(group)) for group in range(len(frame.groups))]
    choices = np.random.default_rng(0).integers(sizes, size=(30, len(sizes)))
    for choice, cost, excess in zip(choices, *problem.check(choices), strict=True):
        review = review_code(frame, problem.space.design(choice))
        assert cost == approx(frame.prices.of(review.quantities))
        assert excess == approx(sum(np.maximum(row - 1, 0).sum() for row in review.story_ratios.values()))
        assert problem.checker.least_costs[np.arange(len(choice)), choice].sum() <= cost


@pytest.mark.parametrize(
    ("risk", "limits"), [("II", (0.01, 0.025, 0.05)), ("III", (0.01, 0.0175, 0.0375)), ("IV", (0.01, 0.01, 0.025))]
)
def test_the_objective_follows_the_risk_category(risk, limits):
    structure = idealize(*uniform(today(hazard={"risk_category": risk}, loads={"dead_kN_m": 10}), beam={"top": 3}))
    state = State(np.zeros(2), np.zeros((2, 2)), np.array([[0.01, 0.0]]), np.zeros(2))
    assert [0.01 / Limits(structure).beam_ratios(state, level)[0] for level in ("IO", "LS", "CP")] == approx(limits)


def test_the_mass_factor_turns_on_the_first_period():
    """T1 is 0.9 s, and Te 1.27 s."""
    curve = np.array([0, 0.05, 0.1, 1.0]), np.array([0, 500, 1000, 1000.0])
    by_te, by_t1 = (
        Capacity(*curve, 0.9, 1.3, 8000, 4, 20_000, by_first_period).targets(today().hazard)[-1]
        for by_first_period in (False, True)
    )
    assert by_t1.strength_ratio == approx(0.9 * by_te.strength_ratio, 1e-3)
    assert idealize(*uniform(today())).procedure.mass_factor_by_first_period


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"checks": {"detailing": "intermediate"}, "hazard": {"S1": 0.5}}, "intermediate.*category D.*special"),
        (INTERMEDIATE | {"hazard": MILD | {"risk_category": "IV"}}, "intermediate.*category D"),
        ({"checks": {"detailing": "basic"}}, 'basic.*ACI 318-19.*"aci318-08"'),
        ({"checks": {"detailing": "intermediate", "code": "aci318-08"}}, 'intermediate.*ACI 318-08.*"aci318-19"'),
        ({"checks": {"code": None, "detailing": "basic"}, "hazard": {"Cd": 5}}, 'hazard.Cd is not used by.*"basic"'),
        ({"checks": {"code": None, "detailing": "basic", "analysis": "modal"}}, 'checks.analysis.*"basic"'),
        ({"checks": {"analysis": "modal"}, "loads": {"lateral_kN": [50]}}, "modal.*lateral_kN"),
        ({"hazard": STANDARD_2800 | {"S1": 0.6}}, "hazard.S1"),
        (
            INTERMEDIATE | {"hazard": STANDARD_2800, "geometry": {"stories_m": [4] * 9}},
            "intermediate.*forbids above 35 m",
        ),
        (
            {"checks": {"analysis": "lateral-force"}, "hazard": STANDARD_2800, "geometry": {"stories_m": [4] * 13}},
            "lateral-force.*52 m tall",
        ),
        (
            {
                "hazard": dict.fromkeys(("SDS", "SD1", "TL_s"))
                | {"spectrum": "table", "periods_s": [0, 0.8], "Sa_g": [1, 1]}
            },
            "Extend",
        ),
        ({"checks": {"code": "aci318-14"}}, "checks.code"),
    ],
)
def test_what_is_forbidden_is_refused_by_name(tables, words):
    with pytest.raises(InputError, match=words):
        today(**tables)


def test_a_frame_made_in_python_is_refused_too():
    with pytest.raises(InputError, match="category E"):
        design_code(replace(today(), detailing="intermediate"))


def test_defaults():
    frame = today(hazard={"risk_category": 4})
    assert (frame.hazard.response_factor, frame.hazard.importance, frame.joints, frame.damping) == (
        8,
        1.5,
        "semi-rigid",
        0.025,
    )
    assert (today(**INTERMEDIATE).hazard.response_factor, today(hazard=STANDARD_2800).hazard.response_factor) == (
        5,
        7.5,
    )
    frames = today(), read_frame("setback"), today(geometry={"stories_m": [4] * 13})
    assert [design_code(frame).loads.seismic.always_modal for frame in frames] == [False, True, True]


def test_settings_lead_back_to_the_frame():
    hazard = {"Cd": 6, "torsion": 1.1, "S1": 0.7, "redundancy": 1, "risk_category": "III", "site_class": "CD"}
    model, checks = {"joints": "center-line", "damping": 0.05}, {"analysis": "modal", "code_drift": 0.01}
    frame = today(hazard=hazard, model=model, checks=checks, loads={"wind_kN": 20})
    assert frame_from_settings(frame_settings(frame)) == frame


def test_hoop_legs_may_not_be_too_far_apart_across_a_beam():
    """Table 9.7.6.2.2: two legs are 350 - 2 x 61 apart. The limit is d, or d / 2 where Vs is high."""
    beam = {"h_mm": 450, "top": 2, "bottom": 2, "hoops": {"bar_mm": 10}}
    assert finding(reviewed(beam=beam), "spacing of the legs").value == approx(228 / 389)
    heavy = reviewed(beam=beam, loads={"dead_kN_m": 90})
    assert finding(heavy, "spacing of the legs").value == approx(228 / (389 / 2))


def test_thick_beam_bars_get_thicker_hoops_and_may_not_be_hooked():
    review = reviewed({"b_mm": 800, "h_mm": 800}, {"b_mm": 450, "bar_mm": 40, "top": 3})
    assert review.groups["B1"].hoops.bar_mm == 14  # the thinnest of at least 12.7 mm, 25.7.2.2
    assert finding(review, "db / the largest bar").value == approx(40 / 36)
