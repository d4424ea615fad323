"""Soft and weak stories: how they are found, and what each standard then forbids or asks."""

from dataclasses import replace

import pytest
from pytest import approx  # noqa: PT013

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from sections.errors import InputError
from sections.flexure import moment_at
from tests.cases import eurocode
from tests.cases.aci318_19 import MILD, STANDARD_2800
from tests.cases.buildings import frame_with, uniform
from tests.paths import FALSE_PASSES

ACI_CODES = "aci318-08", "aci318-19"
CATEGORY_D, CATEGORY_E = {"S1": 0.6}, {"S1": 0.8}
IRANIAN = STANDARD_2800 | {"R": None}
RIGID_BEAM = {"b_mm": 2000, "h_mm": 2000, "top": 8, "bottom": 8}


def reviewed(stories_m, hazard, code="aci318-19", base="fixed", beam=None, **tables):
    geometry = {"bays_m": [6, 6], "stories_m": stories_m, "base": base}
    tables["checks"] = {"code": code} | tables.get("checks", {})
    return review_code(*uniform(frame_with(geometry=geometry, hazard=hazard, **tables), beam=beam))


@pytest.mark.parametrize("code", ACI_CODES)
def test_an_extreme_soft_story_fails_in_category_e(code):
    frame = replace(read_frame(FALSE_PASSES / "soft-story.toml"), code=code, analysis="modal")
    design = read_design(FALSE_PASSES / "soft-story.design.toml", frame)
    assert review_code(frame, design).ratios["soft_story"] == approx(0.6 / 0.51, 0.02)  # it has about half
    in_category_d = replace(frame, hazard=replace(frame.hazard, s1_g=0.6))
    assert "soft_story" not in review_code(in_category_d, design).ratios


def test_under_rigid_beams_a_storys_stiffness_goes_with_the_cube_of_its_height():
    review = reviewed([8, 6], CATEGORY_E, beam=RIGID_BEAM, model={"joints": "center-line"})
    assert review.ratios["soft_story"] == approx(0.6 * (8 / 6) ** 3, 0.05)


def test_the_mean_of_three_stories_counts_too():
    """The first story has (6 / 6.9)^3 = 0.66 of those above: over 60%, and under 70%."""
    tables = {"beam": RIGID_BEAM, "model": {"joints": "center-line"}, "checks": {"code": "aci318-19"}}
    assert reviewed([6.9, 6, 6], CATEGORY_E, **tables).story_ratios["soft_story"][0] < 1
    assert reviewed([7.1, 6, 6, 6], CATEGORY_E, **tables).story_ratios["soft_story"][0] > 1


def test_even_drifts_show_that_no_story_is_soft():
    """Only the story under the roof is soft, and exception 1 of 12.3.2.2 does not compare the top two."""
    review = reviewed([4, 4, 4, 2], CATEGORY_E)
    assert "even_drifts" in {found.rule_name for found in review.findings}
    assert review.ratios["soft_story"] <= 1


def test_a_pinned_story_has_half_the_strength_of_the_story_above():
    """With beams this strong, every column yields at both ends, but for its pinned foot."""
    frame, design = uniform(frame_with(geometry={"stories_m": [6, 6], "base": "pinned"}), beam=RIGID_BEAM)
    model = design_code(frame).checked_model(design)
    below, above = (moment_at(model.column_sections[0]["nominal"], load_kn) for load_kn in (195.0, 97.5))
    assert review_code(frame, design).ratios["weak_story"] == approx(0.8 * 2 * above / below, 0.01)


@pytest.mark.parametrize("code", ACI_CODES)
@pytest.mark.parametrize(
    ("hazard", "stories", "share"),
    [
        (CATEGORY_E, 3, 0.8),
        (CATEGORY_D, 3, 0.65),
        (MILD, 2, None),
        ({"SDS": 0.1, "SD1": 0.04}, 3, None),
        (IRANIAN, 2, 0.65),
        (IRANIAN | {"A": 0.2}, 2, None),
        (IRANIAN | {"A": 0.2}, 4, 0.65),
    ],
)
def test_which_weak_stories_each_standard_forbids(code, hazard, stories, share):
    ratio = reviewed([4] * stories, hazard, code, "pinned").ratios.get("weak_story")
    in_category_e = reviewed([4] * stories, CATEGORY_E, code, "pinned").ratios["weak_story"]
    assert ratio == (share and approx(in_category_e * share / 0.8))


def test_in_category_c_a_weak_story_may_resist_three_times_its_design_shear():
    review = reviewed([4] * 3, MILD, base="pinned")
    weak = next(found for found in review.findings if found.rule_name == "weak_story")
    assert weak.demand == approx(3 * review.base_shear_kn)


def test_an_ordinary_frame_has_no_weak_story_below_its_roof_or_in_a_tall_ground_story():
    assert reviewed([4.5, 3.2, 3.2, 3.2], CATEGORY_E).ratios["weak_story"] < 1


def test_standard_2800_forbids_an_extreme_soft_story_on_its_softest_soil():
    assert reviewed([7, 3], IRANIAN | {"soil": "IV"}).ratios["soft_story"] > 1
    assert "soft_story" not in reviewed([7, 3], IRANIAN).ratios


@pytest.mark.parametrize(
    ("code", "hazard", "is_modal"),
    [
        ("aci318-08", CATEGORY_D, True),
        ("aci318-08", MILD, False),
        ("aci318-19", CATEGORY_D, False),
        ("aci318-19", IRANIAN, True),
    ],
)
def test_a_soft_story_or_a_heavy_floor_needs_a_modal_analysis(code, hazard, is_modal):
    heavy = {"dead_kN_m": [30, 60, 30, 30]}
    analyses = [
        reviewed([3.5] * 4, hazard, code).seismic["analysis"],
        reviewed([6, 3, 3, 3], hazard, code).seismic["analysis"],
        reviewed([3.5] * 4, hazard, code, loads=heavy).seismic["analysis"],
    ]
    assert analyses == ["lateral-force", *["modal" if is_modal else "lateral-force"] * 2]
    if is_modal:
        static = {"analysis": "lateral-force"}
        assert reviewed([6, 3, 3, 3], hazard, code, checks=static).ratios["soft_story"] > 1
        with pytest.raises(InputError, match="floors 1 and 2 differ in weight"):
            reviewed([3.5] * 4, hazard, code, loads=heavy, checks=static)


@pytest.mark.parametrize(("given", "regular", "irregular"), [(None, 3.9, 3.12), (3.5, 3.5, 3.12), (2, 2, 2)])
def test_under_the_eurocodes_a_soft_story_lowers_q_and_needs_modes(given, regular, irregular):
    fixed, pinned = (
        eurocode.reviewed(geometry={"bays_m": [6, 6], "stories_m": [3.5] * 3, "base": base}, hazard={"q": given})
        for base in ("fixed", "pinned")
    )
    for review, expected in ((fixed, (regular, "lateral-force", True)), (pinned, (irregular, "modal", False))):
        assert tuple(review.seismic[key] for key in ("behavior_factor", "analysis", "regular_in_elevation")) == expected
    ag_s, period_s = 0.25 * 1.15, pinned.seismic["design_period_s"]
    assert pinned.seismic["Sd_g"] == approx(ag_s * 2.5 / irregular * 0.6 / period_s)
    assert 0.9 < pinned.seismic["Cs"] / pinned.seismic["Sd_g"] <= 1  # nearly all the mass is in the first mode
