"""Spectra, loads and the basic checks, against OpenSees and against the project's specification.

The specification's values come from a separate, unpublished program that shares no code with rcopt.
"""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.codes.review import review_code
from frames.hazard import AsceSpectrum, Hazard, Standard2800, TabulatedSpectrum
from frames.nonlinear.idealize import idealize
from sections.errors import InputError

NAMES = "beam_positive", "beam_negative", "column_interaction", "sway", "fit", "strong_column"


@pytest.mark.parametrize(
    ("name", "cost", "loads_kn", "ratios"),
    [
        ("3-story", 14_289.87, (1613.25, 207.03), (0.8691, 0.9854, 0.8158, 0.7458, 1.0, 0.9937)),
        ("6-story", 32_972.32, (3226.5, 406.96), (0.7610, 0.9859, 0.8654, 0.7700, 1.0, 0.9524)),
    ],
)
def test_reference_designs(reference, name, cost, loads_kn, ratios):
    frame, design = reference(name)
    review = review_code(frame, design)
    assert frame.prices.of(review.quantities) == approx(cost, abs=0.005)
    assert (review.weight_kn, review.base_shear_kn) == approx(loads_kn, abs=0.005)
    assert [review.ratios[check] for check in NAMES] == approx(ratios, abs=1e-4)
    assert max(review.ratios.values()) <= 1


def test_the_cost_of_the_2_story_optimum_is_unchanged(reference):
    frame, design = reference("2-story")
    assert frame.prices.of(review_code(frame, design).quantities) == approx(6372.17, abs=0.005)


@pytest.mark.parametrize("name", ["3-story", "6-story"])
def test_the_first_releases_special_optima_fail_under_vertical_shaking(reference, name):
    frame, design = reference(name, ".special")
    failed = [
        result for result in review_code(replace(frame, detailing="special"), design).findings if result.value > 1
    ]
    failed = [result for result in failed if result.check != "bar_fit"]
    assert failed
    assert all(result.combination.startswith(("1.41D", "0.69D", "capacity")) for result in failed)  # 0.6 A is 0.21


def test_hinge_of_the_reference_beam(reference):
    row = idealize(*reference("3-story")).beams[0].negative.row  # 350 x 550, 4 top and 2 bottom, on 5 m
    assert (row.a, row.b) == approx((0.0236, 0.0444), abs=5e-5)


@pytest.mark.parametrize(
    ("spectrum", "points"),
    [
        (Standard2800(0.35, "III"), {0.1: 0.77, 0.5: 0.9625, 1: 0.7166, 2: 0.4298}),
        (Standard2800(0.35, "I"), {0: 0.35, 0.4: 0.875, 5: 0.35 * 2.5 * 0.4 / 5 * 1.7}),
        (Standard2800(0.25, "II"), {0.05: 0.25 * 1.75, 2.25: 0.25 * 2.5 * 0.5 / 2.25 * 1.2}),
        (Standard2800(0.30, "IV"), {0: 0.33, 1: 0.825, 2.5: 0.825 / 2.5 * 1.35}),
        (Standard2800(0.20, "IV"), {0: 0.26, 1: 0.65, 2.5: 0.65 / 2.5 * 1.2}),
        (AsceSpectrum(1.0, 0.6, 4, "D"), {0: 0.4, 0.06: 0.7, 0.12: 1, 0.6: 1, 2: 0.3, 8: 0.6 * 4 / 64}),
        (TabulatedSpectrum((0.1, 1, 3), (1, 0.8, 0.2), "C"), {0.1: 1, 2: 0.5, 3: 0.2}),
    ],
)
def test_spectra(spectrum, points):
    assert {period_s: spectrum.sa_g(period_s) for period_s in points} == approx(points, abs=5e-5)


@pytest.mark.parametrize("period_s", [0.09, 3.01])
def test_a_table_is_not_extrapolated(period_s):
    with pytest.raises(InputError, match="Extend the table"):
        TabulatedSpectrum((0.1, 3), (1, 0.2), "C").sa_g(period_s)


def test_base_shear_and_its_floors():
    asce = AsceSpectrum(1.0, 0.6, 8, "D")
    assert Hazard(asce, (0.5, 0.8, 1.2), 8, 1.25).base_shear_coefficient(1) == approx(0.8 * 0.6 / 8 * 1.25)
    assert Hazard(asce, importance=1.5, s1_g=0.5).base_shear_coefficient(4) == approx(0.044 * 1.5)
    assert Hazard(Standard2800(0.35, "I")).base_shear_coefficient(3) == approx(0.12 * 0.35)
    assert Hazard(TabulatedSpectrum((0, 5), (0.075, 0.075), "C")).base_shear_coefficient(3) == approx(0.01)


def test_site_factors():
    assert [Hazard(Standard2800(0.3, soil)).site_factor for soil in ("I", "II", "III", "IV")] == [130, 90, 60, 60]
    assert [Hazard(AsceSpectrum(1, 1, 8, site)).site_factor for site in "ABCDE"] == [130, 130, 90, 60, 60]


def test_self_weight_and_the_spread_of_lateral_force(small_frame):
    frame, design = small_frame(stories=(10, 10), dead_kN_m=[30, 20], live_kN_m=[10, 4], self_weight=True)
    hazard = replace(frame.hazard, redundancy=None)
    review = review_code(replace(frame, lateral_kn=None, detailing="basic", hazard=hazard), design)
    own_kn = 24 * (0.3 * 0.5 * 6 + 2 * 0.4 * 0.4 * 10)
    weights_kn = np.array([32.5 * 6, 21 * 6]) + own_kn
    period_s = 0.05 * 20**0.9  # 0.741, just past Ts = 0.7
    sa_g = 0.3 * 2.75 * 0.7 / period_s * (1 + 0.7 * (period_s - 0.7) / 3.3)
    shares = weights_kn * np.array([10, 20]) ** (0.5 * period_s + 0.75)
    assert review.weight_kn == approx(weights_kn.sum())
    assert review.lateral_kn == approx(sa_g / 7.5 * weights_kn.sum() * shares / shares.sum())
    assert review_code(frame, design).lateral_kn == (80, 80)
