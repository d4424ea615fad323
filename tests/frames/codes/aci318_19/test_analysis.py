"""Modes, patterns, wind and magnifiers, against OpenSees or by hand."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.analysis.model import QUAKE
from frames.analysis.patterns import live_load_patterns
from frames.codes.registry import design_code
from frames.codes.review import review_code
from tests.cases.aci318_19 import INTERMEDIATE, STANDARD_2800, finding, reviewed, today
from tests.cases.buildings import random_setback, uniform
from tests.support.opensees_elastic import ElasticTask, elastic_forces
from tests.support.opensees_modes import modal_responses

TOWER = {"bays_m": [6, 6], "stories_m": [3.5] * 8}


def cqc(periods_s, responses):
    r = periods_s[:, None] / periods_s
    correlation = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    return np.sqrt(np.einsum("i...,ij,j...->...", responses, correlation, responses))


@pytest.mark.parametrize("seed", range(13))
def test_modal_forces_and_drifts_agree_with_opensees(seed, workers):
    tables = {"checks": {"code": "aci318-19", "analysis": "modal"}, "hazard": {"S1": 0.5}}
    frame, design = random_setback(seed, **tables) if seed else uniform(today(geometry=TOWER, **tables))
    code, topology = design_code(frame), frame.topology
    model = code.checked_model(design)
    beams = zip(topology.beams, model.beams["clear_m"].tolist(), strict=True)
    flanges = tuple(code.checks.flange(beam, design.beams[beam.group], clear_m) for beam, clear_m in beams)
    weights_kn, floors = model.columns["joint_weight_kn"], topology.by_story("column")
    task = ElasticTask(frame, design, (), flanges), weights_kn.tolist(), 1 / 8
    ((periods_s, sways_m, forces),) = workers.map(modal_responses, [task], 60)
    assert model.basis["period_s"] == approx(periods_s[0], 0.002)
    centers_m = np.column_stack([np.average(sways_m[:, joints], 1, weights_kn[joints]) for joints in floors])
    assert model.stories["drift_m"] == approx(cqc(periods_s, np.diff(centers_m, prepend=0)), 0.005)
    shears_kn = cqc(periods_s, np.column_stack([forces[:, columns, 3].sum(axis=1) for columns in floors]))
    scale = max(model.basis["base_shear_coefficient"] * weights_kn.sum() / shears_kn[0], 1)
    assert model.stories["lateral_kn"][::-1].cumsum()[::-1] == approx(scale * shears_kn, 0.005)
    expected, ours, columns = scale * cqc(periods_s, forces), model.forces[:, QUAKE], len(topology.columns)
    member_shears_kn = np.concatenate([model.columns["quake_shear_kn"], model.beams["quake_shear_kn"]])
    for found, wanted in (
        (ours["axial_kn"][:columns], expected[:columns, 0]),
        (ours["start_knm"], expected[:, 1]),
        (ours["end_knm"], expected[:, 2]),
        (member_shears_kn, expected[:, 3]),
    ):
        assert np.abs(found) == approx(wanted, 0.005, 0.001 * wanted.max())


def test_modal_drifts_are_scaled_only_to_the_floor_of_s1():
    """The tower's period is so long that its modal shear lies below 0.5 S1 / R."""
    low, high = (reviewed(geometry=TOWER, checks={"analysis": "modal"}, hazard={"S1": s1}).seismic for s1 in (0.5, 1.2))
    modal_coefficient = low["Cs"] / low["modal_scale"]
    assert high["design_drifts"] == approx(np.array(low["design_drifts"]) * 0.5 * 1.2 / 8 / modal_coefficient)


def test_each_modal_moment_meets_both_signs_of_the_axial_force():
    demands = reviewed(geometry=TOWER, checks={"analysis": "modal"}).column_demands[0]
    assert demands[4] == approx((demands[1, 0], demands[0, 1]))


def test_the_design_drift_takes_the_frames_own_period_and_no_floor_but_that_of_s1():
    review = reviewed(loads={"seismic_weight_kN": 20_000}, hazard={"S1": 0.5, "risk_category": "III"})
    period_s = review.seismic["elastic_period_s"]
    assert 0.6 / period_s / 8 < 0.044
    elastic_m = 0.6 / period_s * 1.25 / 8 * 9.81 * (period_s / (2 * pi)) ** 2
    assert review.ratios["code_drift"] == approx(5.5 * elastic_m / 1.25 / 4 / (0.015 / 1.3), 1e-5)


@pytest.mark.parametrize(
    ("tables", "limit"),
    [
        ({"hazard": {"risk_category": "IV", "redundancy": 1}}, 0.01),
        ({"hazard": {"SDS": 0.4, "SD1": 0.16, "redundancy": 1.3}}, 0.02),
        ({"checks": {"code_drift": 0.025}, "hazard": {"redundancy": 1}}, 0.025),
        ({"hazard": STANDARD_2800}, 0.025),
        ({"hazard": STANDARD_2800, "geometry": {"stories_m": [3] * 6}}, 0.02),
    ],
)
def test_drift_limits(tables, limit):
    assert reviewed(**tables).seismic["drift_limit"] == approx(limit)


def test_standard_2800_keeps_its_own_loads():
    review = reviewed(hazard=STANDARD_2800 | {"importance": 1.2})
    coefficient = 0.35 * 2.75 * 1.2 / 7.5  # 0.05 x 4^0.9 = 0.17 s is on the plateau
    assert review.seismic["Cs"] == approx(coefficient)
    elastic_m = coefficient * 9.81 * (review.seismic["elastic_period_s"] / (2 * pi)) ** 2
    assert review.seismic["design_drifts"] == approx([1.2 * 5.5 * elastic_m / 4])  # with the default torsion
    assert finding(review, "Mu / phi Mn-").combination.startswith(f"{1.2 + 0.6 * 0.35 * 1.2:.4g}D + L")


def test_a_table_gives_sa_at_the_design_period_or_its_peak_before_that():
    table = dict.fromkeys(("SDS", "SD1", "TL_s")) | {"spectrum": "table", "periods_s": [0, 0.5, 1, 5]}
    table["Sa_g"] = [0.4, 1.2, 0.7, 0.1]
    assert reviewed(hazard=table).seismic["Cs"] == approx(1.2 / 8)
    found = reviewed(hazard=table, geometry={"stories_m": [4] * 4}, loads={"leaning_dead_kN": 900}).seismic
    assert found["Cs"] == approx((1.2 - (1.4 * 0.0466 * 16**0.9 - 0.5)) / 8)


def test_above_a_tenth_the_stability_coefficient_raises_the_drift():
    checks = {"detailing": "intermediate", "nonstandard": True}  # so that the leaning load adds no mass
    tables = INTERMEDIATE | {"loads": {"seismic_weight_kN": 500}, "checks": checks}
    bare, leaning = (reviewed(**tables | {"loads": tables["loads"] | {"leaning_dead_kN": kn}}) for kn in (0, 12_000))
    (theta,) = leaning.seismic["stability"]
    assert bare.seismic["stability"][0] < 0.1 < theta == approx(bare.seismic["stability"][0] * (204 + 12_000) / 204)
    assert leaning.ratios["code_drift"] == approx(bare.ratios["code_drift"] / (1 - theta))
    assert leaning.ratios["stability"] == approx(theta / (0.5 / 4.5))


def test_the_patterns_of_four_bays():
    patterns = live_load_patterns(today(geometry={"bays_m": [6] * 4}))
    assert {"".join("L" if load else "-" for load in loads) for loads in patterns.values()} == {
        "L-L-",
        "-L-L",
        "LL--",
        "-LL-",
        "--LL",
    }


def test_pattern_moments_agree_with_opensees(workers):
    tables = INTERMEDIATE | {"geometry": {"bays_m": [7, 7, 7]}, "model": {"joints": "center-line"}}
    frame, design = uniform(today(loads={"live_kN_m": 40}, **tables), {"b_mm": 400, "h_mm": 400})
    tasks = [ElasticTask(replace(frame, live_kn_m=(row,)), design, (0.0,)) for row in ((40, 0, 40), (40, 40, 0))]
    alternate, adjacent = (1.2 * forces[4, 0] + 1.6 * forces[4, 1] for forces in workers.map(elastic_forces, tasks, 60))
    review, load = review_code(frame, design), 1.2 * 30 + 1.6 * 40
    sagging, hogging = finding(review, "Mu / phi Mn+"), finding(review, "Mu / phi Mn-")
    assert sagging.demand == approx((load * 3.5 + (alternate[1] + alternate[2]) / 7) ** 2 / (2 * load) - alternate[1])
    assert (sagging.combination, hogging.demand) == ("1.2D + 1.6L on odd bays", approx(-adjacent[2]))


@pytest.mark.parametrize(("code", "factor"), [("aci318-19", 1.0), ("aci318-08", 1.6)])
def test_wind(code, factor, workers):
    loads, mild = {"wind_kN": 300, "dead_kN_m": 5, "live_kN_m": 0}, {"SDS": 0.1, "SD1": 0.05}
    frame, design = uniform(today(loads=loads, hazard=mild, checks={"code": code}), {"b_mm": 900, "h_mm": 900})
    (forces,) = workers.map(elastic_forces, [ElasticTask(frame, design, (300.0,))], 60)
    hogging = finding(review_code(frame, design), "Mu / phi Mn-")
    assert hogging.demand == approx(1.2 * forces[2, 0, 1] + factor * abs(forces[2, 2, 1]), 0.02)
    assert hogging.combination.endswith("W")


def test_the_non_sway_magnifier_acts_on_the_least_moment():
    """An interior column under 1.4 D has no moment of its own."""
    tables = {"geometry": {"bays_m": [6, 6], "stories_m": [5]}, "model": {"joints": "center-line"}}
    frame, design = uniform(today(loads={"dead_kN_m": 100}, **tables), {"b_mm": 400, "h_mm": 400})
    number = [combination.name for combination in design_code(frame).loads.combinations].index("1.4D")
    axial_kn, moment_knm = review_code(frame, design).column_demands[1, number]
    buckling_kn = pi**2 * 0.4 * 4700e3 * sqrt(28) * 0.4**4 / 12 / (1 + 1) / 4.4**2
    assert moment_knm == approx(axial_kn * (15 + 0.03 * 400) / 1e3 / (1 - axial_kn / (0.75 * buckling_kn)))


def test_a_flange_follows_the_clear_span():
    slab = {"thickness_mm": 150, "steel_mm2_m": 600}
    by_rule, given = (
        reviewed(slab=slab | width, geometry={"stories_m": [4, 4]})
        for width in ({"spacing_m": 6}, {"overhang_mm": 2 * (6000 - 500) / 8})
    )
    for check in ("beam_positive", "strong_column", "joint_shear", "beam_shear", "code_drift"):
        assert by_rule.ratios[check] == approx(given.ratios[check], 1e-3), check
