"""The rules that judge a suite, on made-up responses, and the scaling of a suite over a range of periods."""

from dataclasses import replace

import numpy as np
import pytest

from frames.codes.registry import records_rule
from frames.hazard import AsceSpectrum, Hazard
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.nonlinear.history.acceptance import simulated_margin, why_too_few
from frames.nonlinear.history.demands import story_demands
from frames.nonlinear.history.history_response import History, SuiteResponse
from frames.nonlinear.history.scaling import spectral_fit
from frames.nonlinear.modes import Modes
from frames.records.record import Record, Suite
from frames.records.spectra import spectrum_g

OFFICE, PAPER = read_frame("office"), read_frame("3-story")
SPECIAL_08 = replace(PAPER, code="aci318-08", detailing="special")


def run(drift, status="ok", rotation=0.1, backbone=0.1):
    ratios = np.array([rotation])
    return History(status, np.array([drift]), column_ratios=ratios, beam_ratios=ratios, backbone_ratio=backbone)


def passes(frame, runs, level="CP"):
    rule = records_rule(frame, level)
    return SuiteResponse(Suite((), ""), level, rule.drift_limit, 1.0, (), tuple(runs), rule).passes


@pytest.mark.parametrize("status", ["collapsed", "unresolved"])
@pytest.mark.parametrize("frame", [PAPER, OFFICE], ids=["basic", "ACI 318-19"])
@pytest.mark.parametrize(
    ("lost", "total", "expected"), [(3, 7, False), (1, 10, False), (1, 11, True), (4, 44, True), (5, 44, False)]
)
def test_one_run_in_eleven_may_be_lost(frame, status, lost, total, expected):
    assert passes(frame, [run(0.1, status)] * lost + [run(0.01)] * (total - lost)) == expected


def test_aci_318_19_takes_the_mean_where_the_papers_problem_takes_the_median():
    runs = [run(0.03)] * 6 + [run(0.055)] * 5  # the mean is 4.14%, and the limit 4%
    assert passes(PAPER, runs)
    assert not passes(OFFICE, runs)
    assert passes(OFFICE, [run(0.03)] * 7 + [run(0.055)] * 4)  # 3.91%


@pytest.mark.parametrize("frame", [PAPER, SPECIAL_08, OFFICE], ids=["basic", "ACI 318-08", "ACI 318-19"])
def test_rotations_over_their_limits_fail(frame):
    assert passes(frame, [run(0.01, rotation=0.98)] * 11) is True
    assert passes(frame, [run(0.01, rotation=1.02)] * 11) is False


def test_the_papers_problem_takes_the_median_of_each_records_largest_rotation():
    """Each story's own median is 0.5, but two records of three are over the limit somewhere."""
    by_story = [1.1, 0.5], [0.5, 1.1], [0.5, 0.5]
    runs = [replace(run(0.01), peak_drifts=np.full(2, 0.01), column_ratios=np.zeros(2)) for _ in by_story]
    runs = [replace(each, beam_ratios=np.array(ratios)) for each, ratios in zip(runs, by_story, strict=True)]
    assert passes(PAPER, runs) is False


def test_aci_318_08_special_follows_chapter_16():
    """Twice the limits of ASCE 7 Table 12.12-1: 2% in risk category II, and 1% in IV."""
    ordinary = records_rule(SPECIAL_08, "CP")
    essential = records_rule(replace(SPECIAL_08, hazard=replace(SPECIAL_08.hazard, risk_category="IV")), "CP")
    assert (ordinary.min_records, ordinary.max_damping, ordinary.drift_limit) == (11, 0.025, 0.04)
    assert (essential.drift_limit, essential.lost_share) == (0.02, 0)


def test_copies_and_components_do_not_make_up_the_number_of_records():
    records = [Record(str(number), 0.01, np.array([0.1, -0.1 * number]), pair=str(number // 2)) for number in range(22)]
    assert why_too_few(Suite(tuple(records), ""), 11, counts_recordings=True) == ()
    assert "components of 6" in why_too_few(Suite(tuple(records[:12]), ""), 11, counts_recordings=True)[0]
    assert why_too_few(Suite(tuple(records[:3]), ""), 3) == ()
    assert "has 2 without its copies" in why_too_few(Suite((*records[:2], records[0]), ""), 3)[0]


@pytest.mark.parametrize("bad", [run(0.061), run(0.02, backbone=1.01)], ids=["drift", "backbone"])
def test_a_run_that_survives_can_be_unacceptable(bad):
    assert passes(OFFICE, [bad] + [run(0.01)] * 10)
    assert not passes(OFFICE, [bad] * 2 + [run(0.01)] * 9)


def test_with_an_unacceptable_run_the_demand_is_120_percent_of_the_median():
    assert passes(OFFICE, [run(0.1, "collapsed")] + [run(0.033)] * 10)
    assert not passes(OFFICE, [run(0.1, "collapsed")] + [run(0.034)] * 10)


def test_essential_buildings_may_lose_no_run():
    runs = [run(0.1, "collapsed")] + [run(0.005)] * 10
    assert not passes(replace(OFFICE, hazard=replace(OFFICE.hazard, risk_category="IV")), runs)


def test_the_scaled_mean_matches_the_target_and_stays_above_90_percent_of_it(portal):
    records = read_records(portal[2]).records
    modes = Modes(np.array([0.5]), np.ones((1, 1)), np.ones(1), np.arange(1))
    rule = records_rule(OFFICE, "CP")
    scales = spectral_fit(records, OFFICE.hazard, "CP", rule, modes).scales(rule)
    periods_s = np.geomspace(0.1, 1.0, 40)
    mean_g = np.mean([scale * spectrum_g(own, periods_s) for scale, own in zip(scales, records, strict=True)], axis=0)
    shares = mean_g / [OFFICE.hazard.sa_g("CP", period_s) for period_s in periods_s]
    assert min(shares.min() / 0.9, shares.mean()) == pytest.approx(1, abs=0.005)  # spectra are interpolated


def test_a_suite_that_the_standard_does_not_accept_fails_however_small_its_drifts():
    response = SuiteResponse(Suite((), ""), "CP", 0.04, 1.0, (), (run(0.001),) * 11, records_rule(OFFICE, "CP"))
    assert response.passes
    assert not replace(response, objections=("Its scale factors are too small.",)).passes


@pytest.mark.parametrize(("period_s", "margin"), [(0.3, 1.05), (0.8, 1.05), (1.2, 1.05 * 1.5**0.5), (3.0, 1.45)])
def test_the_margin_on_simulated_motions_follows_a_spectrum_of_constant_velocity(period_s, margin):
    """Sa T^1.5 grows as T^0.5, from 1.6 s to 2 T1."""
    assert simulated_margin(Hazard(AsceSpectrum(1.0, 0.6, 8, "D")), period_s) == pytest.approx(margin)


@pytest.mark.parametrize("frame", [PAPER, OFFICE], ids=["basic", "ACI 318-19"])
@pytest.mark.parametrize("level", ["IO", "CP"])
def test_the_demands_that_guide_a_search_exceed_1_exactly_when_the_suite_fails(frame, level):
    rng, rule, verdicts = np.random.default_rng(0), records_rule(frame, level), set()
    for median in rule.drift_limit * np.geomspace(0.2, 3, 60):
        drifts = median * rng.lognormal(0, 0.4, 22)
        runs = [run(drift, "ok" if drift < 0.1 else "collapsed", drift / 0.05, drift / 0.055) for drift in drifts]
        response = SuiteResponse(Suite((), ""), level, rule.drift_limit, 1.0, (), tuple(runs), rule)
        demands = story_demands(response)
        assert np.isfinite(demands).all()
        assert (demands.max() <= 1) == response.passes
        verdicts.add(response.passes)
    assert verdicts == {True, False}
