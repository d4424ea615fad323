import json
import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import rcopt as api
from frames.io.frame_file import frame_from_settings, frame_settings
from frames.io.template import annotated_toml
from frames.risk import Risk, loss_ratios, story_annual_losses
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.problem import Problem
from optimize.proof.enumeration import Enumerator
from surrogate import read_training_set
from tests.cases.at_risk import frame as frame
from tests.cases.at_risk import in_an_empty_folder as in_an_empty_folder
from tests.paths import REFERENCE

SCALES = 0.44, 1.0, 1.5
DRIFTS = np.array([[0.008], [0.02], [0.032]])
DESIGN = REFERENCE / "2-story.design.toml"


def annual_loss(drifts, *edges, risk=None, scales=SCALES):
    return story_annual_losses(risk or Risk(1), scales, "special", drifts, *edges)[0]


def test_the_specified_annual_loss_and_lifetime_cost():
    assert annual_loss(DRIFTS) == pytest.approx(0.22397e-2, abs=5e-8)
    assert annual_loss(DRIFTS, np.geomspace(10, 1e5, 4001)) == pytest.approx(0.22349e-2, abs=5e-8)
    assert Risk(1).loss_price == pytest.approx(25.896, abs=5e-4)
    assert Risk(1).loss_price * annual_loss(DRIFTS) == pytest.approx(0.0580, abs=5e-5)


@pytest.mark.parametrize(("first_year", "percent"), [(1, 0.35), (25, 0.16)])
def test_the_range_of_the_sum_matters_as_the_manual_says(first_year, percent):
    assert 100 * annual_loss(DRIFTS, np.geomspace(first_year, 1e5, 41)) == pytest.approx(percent, abs=0.005)


def test_a_story_whose_drift_barely_grows_has_a_small_loss():
    assert annual_loss(np.array([[0.006], [0.008], [0.0096]])) == pytest.approx(0.0010, abs=5e-5)


def test_the_loss_at_two_percent_drift_is_pelicuns():
    percents = 100 * loss_ratios(np.array(0.02), "office", "special")
    assert percents == pytest.approx([3.623, 9.120], abs=5e-4)
    assert percents == pytest.approx([3.632, 9.122], abs=0.01)  # pelicun 3.10, with 200,000 samples


def test_one_power_law_gives_the_closed_form_of_sac_fema():
    k = 2.29804
    rates = [(median / 0.018) ** -k * math.exp(k**2 * 0.32 / 2) / 475 for median in (0.005, 0.01, 0.03, 0.08)]
    assert rates == pytest.approx([0.09304, 0.01892, 0.001515, 0.000159], rel=3e-3)
    risk = Risk(1, return_periods=tuple(475 * scale**k for scale in SCALES))
    found = annual_loss(0.018 * np.array(SCALES)[:, None], np.geomspace(1e-5, 1e9, 20_001), risk=risk)
    assert found == pytest.approx(0.36898e-2, abs=1e-7)


def test_apartments_with_intermediate_detailing_by_hand():
    def chance(median, dispersion):
        return (1 + math.erf(math.log(0.01 / median) / math.hypot(dispersion, 0.4) / math.sqrt(2))) / 2

    structure = np.dot([0.3, 1.1, 5.5, 6.9], [chance(median, 0.4) for median in (0.005, 0.0087, 0.0233, 0.06)])
    rest = np.dot([0.9, 3.4, 17.0, 21.2], [chance(median, 0.5) for median in (0.004, 0.008, 0.025, 0.05)])
    assert 100 * loss_ratios(np.array(0.01), "apartment", "intermediate") == pytest.approx([structure, rest])


def test_a_frames_loss_is_the_mean_of_its_stories(frame):
    assert frame.annual_loss(np.hstack([DRIFTS, 0 * DRIFTS])) == pytest.approx(0.22397e-2 / 2, abs=5e-8)


def test_no_discount_and_equal_scales_are_finite():
    assert Risk(2, discount_rate=0, years=30).loss_price == 60
    assert 0 < annual_loss(np.array([[0.008], [0.02], [0.02]]), scales=(0.44, 1, 1)) < 0.22397e-2


def with_risk(**keys):
    return frame_from_settings(frame_settings(api.read_frame("2-story")) | {"risk": keys})


def test_the_table_is_read_and_written(tmp_path):
    frame = with_risk(replacement_value="5e5", Occupancy="Apartments", years=30, return_periods=[43, 475, 2475])
    assert frame.risk == Risk(5e5, "apartment", 0.03, 30, (43, 475, 2475))
    (tmp_path / "frame.toml").write_text(annotated_toml(frame))
    assert api.read_frame(tmp_path / "frame.toml") == frame


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "risk.replacement_value is missing"),
        ({"replacement_value": 1e6, "discount_rate": 3}, "not a percentage"),
        ({"replacement_value": 1e6, "occupancy": "school"}, "office"),
        ({"replacement_value": 1e6, "return_periods": {"IO": 475}}, "Give years that rise"),
    ],
)
def test_a_faulty_table_is_refused(keys, words):
    with pytest.raises(api.InputError, match=words):
        with_risk(**keys)


@pytest.mark.usefixtures("in_an_empty_folder")
def test_check_reports_the_loss_with_its_limits(rcopt, frame):
    Path("frame.toml").write_text(annotated_toml(frame))
    run = rcopt("check", "frame.toml", DESIGN, "--out", "out")
    result = json.loads(Path("out/result.json").read_bytes())
    drifts = np.array([level["drifts"] for level in result["levels"].values()])
    assert result["annual_loss"] == pytest.approx(np.mean([annual_loss(story[:, None]) for story in drifts.T]))
    assert result["lifetime_cost"] == pytest.approx(6372.17 + 25.896e5 * result["annual_loss"], rel=1e-4)
    for text in (run.stdout, Path("out/report.html").read_text("utf-8")):
        assert f"{float(format(result['lifetime_cost'], '.4g')):,.0f}" in text
        assert "does not price risk" in text


@pytest.mark.usefixtures("in_an_empty_folder")
def test_the_lifetime_objective_needs_the_table(rcopt):
    run = rcopt("optimize", "2-story", "--objective", "lifetime")
    assert run.returncode == 2
    assert "replacement_value" in run.stderr
    assert not Path("runs").exists()


@pytest.fixture(scope="module")
def small(frame):
    """Few enough designs to push all that could be the best."""
    sizes = replace(frame.sizes, beams_mm=((300, 450), (300, 600)), columns_mm=((300, 300), (400, 400)))
    return replace(frame, sizes=sizes, risk=Risk(40_000), beam_grid=(("B1",) * len(frame.bays_m),) * 2)


def test_the_least_lifetime_cost_is_that_of_an_enumeration(small, workers, tmp_path):
    result = api.optimize(small, objective="lifetime", jobs=1, out=tmp_path)
    problem = Problem(small)
    choices = Enumerator(problem, 10**9).under(1.2 * problem.checker.least_costs.min(axis=1).sum() + 1500, 300).choices
    cache = EvaluationCache(problem, workers, np.inf)
    cache.push_in_full(choices, "opensees")
    passing = [trial for trial in cache.trials.values() if trial.passes]
    lifetimes = [trial.cost + 25.896 * 40_000 * small.annual_loss(trial.outcome.drifts) for trial in passing]
    assert result.feasible
    assert result.lifetime_cost <= 1.0001 * min(lifetimes)
    assert result.cost > min(trial.cost for trial in passing)
    assert result.history[-1].cost == pytest.approx(result.lifetime_cost)
    assert sorted(result.alternatives, key=lambda other: other.lifetime_cost) == list(result.alternatives)

    table = read_training_set(tmp_path / "evaluations.h5")
    best = table[table.passes & (table.kind == "fine")].sort_values("lifetime_cost").iloc[0]
    assert (best.cost, best.carbon_kg) == pytest.approx((result.cost, result.carbon_kg))


def test_the_direct_evaluator_minimizes_the_lifetime_cost_too(frame):
    cheapest = api.check(frame, DESIGN)
    result = api.optimize(frame, objective="lifetime", evaluator="direct", budget=120, jobs=1)
    assert result.feasible
    assert result.lifetime_cost < 0.95 * cheapest.lifetime_cost
