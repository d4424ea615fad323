"""Designs that the first release passed, and that a reviewer would reject."""

import functools
import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.codes.aci318.hinges import column_yield_knm
from frames.codes.review import review_code
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.direction import LEFT, RIGHT
from frames.nonlinear.idealize import idealize, mechanism_warnings
from opensees_models.analyses import push_designs, verify_pushover
from opensees_models.library import load_opensees
from opensees_models.tags import Tags
from optimize.search import SearchSettings, find_design
from tests.cases.buildings import frame_with, uniform
from tests.paths import FALSE_PASSES, REFERENCE
from tests.support.opensees_pushes import started_push

CODES = "aci318-08", "aci318-19"


def case(name, **changes):
    frame = replace(read_frame(FALSE_PASSES / f"{name}.toml"), **changes)
    return frame, read_design(FALSE_PASSES / f"{name}.design.toml", frame)


@pytest.mark.parametrize("code", CODES)
def test_vertical_shaking_is_in_the_combinations_and_in_the_beams_shear(code):
    def beam_shear_kn(sds_g):
        frame, design = case("long", code=code)
        hazard = replace(frame.hazard, spectrum=replace(frame.hazard.spectrum, sds_g=sds_g))
        findings = review_code(replace(frame, hazard=hazard), design).findings
        shear = next(result for result in findings if result.rule.check == "beam_shear")
        return shear.demand, {result.combination[:4] for result in findings}

    (weaker_kn, _), (stronger_kn, combinations) = beam_shear_kn(0.5), beam_shear_kn(1.0)
    assert stronger_kn - weaker_kn == approx(0.2 * 0.5 * (45 + 24 * 0.4 * 0.6) * (8 - 0.675) / 2)
    assert {"1.4D", "0.7D"} <= combinations


@pytest.mark.parametrize("code", CODES)
def test_a_loaded_roof_joint_needs_a_strong_column(code):
    assert review_code(*case("roof", code=code)).ratios["strong_column"] == approx(1.35, abs=0.02)
    assert review_code(*case("roof", code=code, dead_kn_m=(100.0,))).ratios["strong_column"] == 0


@pytest.mark.parametrize(
    ("name", "ratio", "words"),
    [("fy700", 700 / 420, "No code of rcopt allows this steel. ACI 318-19"), ("fc14", 21 / 14, "fc of 21 MPa or more")],
)
def test_forbidden_materials_fail(name, ratio, words, rcopt):
    done = rcopt("check", FALSE_PASSES / f"{name}.toml", FALSE_PASSES / f"{name}.design.toml", "--json")
    result = json.loads(done.stdout)
    assert (done.returncode, result["ratios"]["materials"]) == (1, approx(ratio))
    assert words in " ".join(result["reasons"])


def test_the_message_names_the_code_that_allows_the_steel():
    advice = review_code(*uniform(frame_with(materials={"fy_MPa": 500}))).checks["materials"].advice
    assert advice.endswith('420 MPa or less. ACI 318-19 (checks.code = "aci318-19") allows 550 MPa')


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("hazard", "stories_m", "coefficient"),
    [
        ({"SDS": 0.6, "SD1": 0.64}, [3.5], 0.075),
        ({"SDS": 1.0, "SD1": 0.6, "S1": 0.9}, [4] * 16, 0.05625),
        ({"SDS": 0.17, "SD1": 0.07}, [4] * 16, 0.01),
    ],
)
def test_the_base_shear_of_asce_7(code, hazard, stories_m, coefficient):
    frame = frame_with(hazard=hazard, geometry={"stories_m": stories_m}, checks={"code": code})
    review = review_code(*uniform(frame))
    assert review.base_shear_kn / review.weight_kn == approx(review.seismic["torsion"] * coefficient)


def test_the_papers_rules_keep_their_base_shear_and_say_so():
    frame = frame_with(hazard={"SDS": 0.6, "SD1": 0.64}, geometry={"stories_m": [3.5]}, checks={"detailing": "basic"})
    assert "0.0626 W, where ASCE 7 asks for 0.0750 W" in review_code(*uniform(frame)).warnings[0]


def test_a_beam_whose_ends_have_yielded_just_reaches_its_strength_in_the_span():
    whole, cut = (idealize(*case("span", detailing=rules)).beams[0] for rules in ("basic", "special"))
    along = np.linspace(0, 1, 2001)

    def largest_knm(beam):
        ends_knm = beam.positive.yield_knm * (1 - along) - beam.negative.yield_knm * along
        return (ends_knm + beam.gravity_kn_m * 9**2 * along * (1 - along) / 2).max()

    assert largest_knm(whole) > 1.15 * whole.positive.yield_knm
    assert largest_knm(cut) == approx(whole.positive.yield_knm, 1e-5)
    assert cut.negative.row.cp < 0.85 * whole.negative.row.cp
    assert "would yield within its span" in mechanism_warnings(*case("span", detailing="basic"))[0]


def forces_at_drift(structure, direction=RIGHT):
    """Each member's tension and end moments, pushed to a roof drift of 2%. It runs in a worker."""
    ops, tags = load_opensees(), Tags(structure.frame.topology)
    started_push(structure, 1e-3, direction).push_to(0.02 * structure.frame.height_m)
    return [ops.basicForce(member) for member in tags.members]


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_in_a_pushover_the_span_stays_within_its_strength(model, workers):
    paper, corrected = (idealize(*case("span", detailing=rules, model=model)) for rules in ("basic", "special"))
    along, beam = np.linspace(0, 1, 201), paper.beams[0]
    largest_knm = [
        (forces[6][2] * along - forces[6][1] * (1 - along) + beam.gravity_kn_m * 81 * along * (1 - along) / 2).max()
        for forces in workers.map(forces_at_drift, [paper, corrected], 60)
    ]
    assert largest_knm[1] < 1.05 * beam.positive.yield_knm < largest_knm[0]


def test_columns_yield_at_the_strength_of_their_true_axial_force(workers):
    frame, design = uniform(frame_with(geometry={"bays_m": [5], "stories_m": [3.2] * 5}), {"b_mm": 600, "h_mm": 600})
    structure = idealize(frame, design)
    for direction, (windward, leeward) in ((RIGHT, (0, 1)), (LEFT, (1, 0))):
        (found,) = workers.map(functools.partial(forces_at_drift, direction=direction), [structure], 60)
        assert found[windward][0] > 0 > found[leeward][0]
        for tension_kn, moment_knm, _ in found[:2]:
            strength_knm = column_yield_knm(structure.columns[0].section, frame.materials.expected, -tension_kn)
            assert 0.9 < direction.sign * moment_knm / strength_knm < 1.1  # hinges harden by up to a tenth
    assert "windward" in mechanism_warnings(replace(frame, detailing="basic"), design)[-1]


def test_a_strength_ratio_above_its_maximum_fails_but_in_the_papers_problem(workers):
    frame = read_frame("12-story")
    design = read_design(REFERENCE / "12-story.design.toml", frame)
    paper = verify_pushover(frame, design, workers)
    assert paper.feasible
    assert any("above its maximum" in warning for warning in paper.warnings)
    special = replace(frame, detailing="special")
    verdict = verify_pushover(special, design, workers)
    assert "strength_ratio" in [ratio.check for ratio in verdict.failed]
    assert not verdict.outcome.passes(special)
    (searched,) = push_designs(special, [design], "smooth", workers)
    assert searched.strength_ratio == approx(verdict.outcome.strength_ratio, 0.05)


@pytest.mark.parametrize("kind", ["fine", "coarse", "smooth"])
def test_stories_turned_inside_out_do_not_hide_a_falling_curve(workers, kind):
    """The solver once jumped to floors that had swayed 60 times as far as the roof, and tripled the shear."""
    frame, design = case("inside-out")
    (outcome,) = push_designs(frame, [design], kind, workers)
    assert outcome.strength_ratio > 1


def test_a_reported_curve_stays_below_the_strength_that_hardening_allows(workers):
    """Hinges gain 10% after they yield, and the frame is a mechanism well before its target."""
    verdict = verify_pushover(*case("inside-out"), workers)
    (push,) = verdict.pushes
    assert push.shear_kn.max() <= 1.1 * push.outcome.peak_shear_kn
    assert [ratio.check for ratio in verdict.failed if ratio.check not in verdict.code.checks] == ["strength_ratio"]


def test_a_search_steers_by_the_strength_ratio(workers):
    """The limits on drift are out of reach, so that the cheapest design by the code fails only this."""
    loads = {"leaning_dead_kN": 2000, "seismic_weight_kN": 900}
    checks = {"drift": {"IO": 0.1, "LS": 0.1, "CP": 0.1}, "code_drift": 0.1, "nonstandard": True}
    hazard = {"redundancy": 1, "torsion": 1, "R": 10, "Cd": 2}
    frame = frame_with(geometry={"bays_m": [6, 6], "stories_m": [4.5, 4]}, loads=loads, checks=checks, hazard=hazard)
    found = find_design(frame, SearchSettings(budget=80, evaluations=8000), workers)
    first = found.evaluations[0].outcome
    assert first.strength_ratio > 1
    assert found.feasible
    assert found.verdict.outcome.strength_ratio <= 1 < len(found.history)


def test_no_output_says_that_the_basic_checks_are_the_code(rcopt, tmp_path):
    inputs = "2-story", REFERENCE / "2-story.design.toml"
    checked = rcopt("check", *inputs, "--out", tmp_path)
    assert rcopt("export", *inputs, "--out", tmp_path / "model.py").returncode == checked.returncode == 0
    for text in (checked.stdout, (tmp_path / "report.html").read_text("utf-8"), (tmp_path / "model.py").read_text()):
        text = " ".join(text.replace("&#39;", "'").replace("#", "").split())
        assert "passes the basic checks" in text
        assert "leaves out shear" in text
        assert not any(claim in text for claim in ("passes every", "passes ACI"))
