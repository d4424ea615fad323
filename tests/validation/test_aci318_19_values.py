"""Clauses against values from elsewhere: the packages mento, asce7-16 and concretedesignpy, and published designs."""

from dataclasses import replace

import numpy as np
import pytest
from asce7_16 import seismic as oracle
from pytest import approx  # noqa: PT013

from frames.analysis.modes import modal_correlation
from frames.codes.asce7 import basis as seismic_basis
from frames.hazard import AsceSpectrum, Hazard, TabulatedSpectrum
from sections.codes.aci318_08.anchorage import development_length_mm
from sections.codes.aci318_19 import general, seismic
from sections.codes.aci318_19.section_rules import SpecialRules
from sections.codes.asce7_22.seismic import height_exponent, p_delta_factor, stability_coefficient
from sections.codes.asce41_13.hinges import beam_hinge
from sections.codes.asce41_17.hinges import ColumnEquations
from sections.codes.asce41_17.shear import hoop_share_kn
from sections.flexure import Bending
from sections.materials import Materials
from sections.strength import layered_section, nominal_moment_knm
from tests.cases.aci318_19 import reviewed

KIP_KN, KSI_MPA = 4.448222, 6.894757


def test_phi_of_grade_550():
    assert SpecialRules(Materials(35, 550)).design_moment_knm(Bending(1.0, 0.0045)) == approx(0.7958, abs=1e-4)


def test_concrete_shear():
    assert general.size_effect(680) == approx(0.7332, abs=1e-4)
    assert general.concrete_shear_kn(28.0, 400 * 680.0, 0.0) == approx(244.7, abs=0.05)
    assert general.unhooped_shear_kn(28, 400, 680, 0.01, 0) == approx(150.1, abs=0.05)


@pytest.mark.parametrize(("axial_mpa", "stress_mpa"), [(3, 0.85 + 0.5), (20, 0.42 * 5), (-3, 0.85 - 0.5), (-9, 0)])
def test_concrete_shear_with_axial_force(axial_mpa, stress_mpa):
    assert general.concrete_shear_kn(25.0, 1000.0, float(axial_mpa)) == approx(stress_mpa)


def test_a_published_base_shear_and_its_distribution():
    """A three-story frame by M. Kenawy, with the forces of asce7-16. These members give T1 above Cu Ta, as there."""
    review = reviewed(
        geometry={"stories_m": None, "stories_ft": [18, 13, 13]},
        loads={"seismic_weight_kip": [437.18, 425.05, 393.52]},
        hazard={"SDS": 1.723, "SD1": 0.775, "S1": 0.83},
    )
    assert seismic_basis.approximate_period_s(44 * 0.3048) == approx(0.4822, 1e-3)
    assert review.seismic["design_period_s"] == approx(0.6751, 1e-3)
    assert review.seismic["Cs"] == approx(0.1435, 1e-3)
    assert np.array(review.lateral_kn) / KIP_KN == approx([35.09, 61.62, 83.49], 1e-3)


def test_a_published_stability_coefficient():
    assert stability_coefficient(1757.6, 0.3997, 180.2, 216.0) == approx(0.018, abs=5e-4)
    assert [seismic_basis.max_stability(cd, seismic_basis.ASCE7_22) for cd in (5.5, 4.5, 1.5)] == approx(
        [0.10, 0.1111, 0.25], abs=1e-4
    )
    assert seismic_basis.max_stability(5.5, seismic_basis.ASCE7_10) == approx(0.091, abs=1e-3)


def test_confinement_under_heavy_load():
    assert seismic.axial_confinement_ratio(5500, 520**2, 12, 35, 420) == approx(0.01162, abs=1e-5)
    assert seismic.axial_confinement_ratio(5500, 520**2, 12, 87.5, 420) == approx(1.1 * 0.01162, abs=1e-5)


def test_a_beam_hinge():
    row = beam_hinge(0.2, 1 / 3)
    assert (row.a, row.ls, row.b, row.cp, row.io) == approx((0.02133, 0.02133, 0.03867, 0.03867, 0.007), abs=1e-5)


def test_column_hinges():
    law = ColumnEquations(0.01, 0.3, 50 / 525)
    assert law.at(0.3) == approx((0.0285, 0.04833, 0.12, 0.15 * 0.0285, 0.5 * 0.04833, 0.7 * 0.04833), abs=1e-5)
    at_a_tenth, at_half = (0.5 / (5 + n * 50 / (0.8 * 0.01 * 525)) - 0.01 for n in (0.1, 0.5))
    assert (law.at(0.0).b, law.at(0.0).io, law.at(0.0).cp) == approx((0.09, 0.005, 0.7 * at_a_tenth))
    assert law.at(0.55).b == approx(0.75 * at_half)
    assert law.at(0.7).b == law.at(0.7).a == approx(0.042 - 0.0301 + 0.0063 - 0.0069)
    assert law._replace(min_axial_ratio=0.3).at(0.1) == law.at(0.3)
    assert ColumnEquations(0.03, 0.1, 0.1).at(0.2) == ColumnEquations(0.0175, 0.2, 0.1).at(0.2)


def test_hoops_count_less_from_three_quarters_of_d():
    assert [hoop_share_kn(100.0, 500.0, 400.0, s) * s for s in (300.0, 350.0, 400.0)] == approx([20_000, 10_000, 0])


def test_mccormac_and_brown():
    """Design of Reinforced Concrete, 9th edition, Appendix D."""
    hazard = Hazard(AsceSpectrum(1.33, 0.78, 8, "D"), response_factor=8, importance=1.5)
    assert hazard.base_shear_coefficient(0.6) == approx(0.244, abs=5e-4)
    for steel_in2, moment_kip_in in ((4.0, 3595), (1.57, 1555)):
        bars, materials = [(17.5 * 25.4, steel_in2 * 25.4**2)], Materials(4 * KSI_MPA, 60 * KSI_MPA)
        moment_knm = nominal_moment_knm(layered_section([(14 * 25.4, 20 * 25.4)], bars, materials), 0.0)
        assert moment_knm / (KIP_KN * 0.0254) == approx(moment_kip_in, 1e-3)


@pytest.mark.parametrize("seed", range(25))
def test_cs_and_the_distribution_agree_with_asce7_16(seed):
    rng = np.random.default_rng(seed)
    sds, stories, risk = rng.uniform(0.1, 2), int(rng.integers(1, 25)), int(rng.integers(4))
    sd1, long_s, weights_kn = sds * rng.uniform(0.2, 1), rng.uniform(1.1, 5), rng.uniform(50, 900, stories)
    s1, heights_m = sd1 * rng.uniform(0.8, 1.6), rng.uniform(3, 4.5, stories)
    review = reviewed(
        geometry={"stories_m": heights_m},
        loads={"seismic_weight_kN": weights_kn},
        hazard={"SDS": sds, "SD1": sd1, "S1": s1, "TL_s": long_s, "risk_category": risk + 1},
        checks={"analysis": "lateral-force", "nonstandard": True},
    )
    limit_s = oracle.period_upper_limit_coeff(sd1) * oracle.approximate_period(heights_m.sum(), 0.0466, 0.9)
    period_s = min(review.seismic["elastic_period_s"], limit_s)
    coefficient = oracle.seismic_response_coeff(8, (1, 1, 1.25, 1.5)[risk], sds, sd1, s1, period_s, long_s)
    shares = oracle.vertical_force_dist(weights_kn, heights_m.cumsum(), period_s)
    assert review.lateral_kn == approx(coefficient * weights_kn.sum() * shares, 1e-5)


def test_the_values_of_a_multi_period_spectrum():
    spectrum = TabulatedSpectrum((0, 0.1, 0.3, 1, 2, 3, 5, 10), (0.5, 1.4, 1.2, 0.6, 0.4, 0.3, 0.1, 0.04), "C")
    assert (spectrum.sds_g, spectrum.sd1_g) == approx((0.9 * 1.3, 0.9 * 2 * 0.4))
    assert replace(spectrum, site_class="CD").sd1_g == approx(0.9 * 3 * 0.3)
    assert TabulatedSpectrum((0, 1, 2), (1, 0.6, 0.2), "B").sd1_g == approx(0.6)


@pytest.mark.parametrize(
    ("sds", "sd1", "s1", "categories"),
    [
        (0.16, 0.06, 0.1, "AA"),
        (0.2, 0.06, 0.1, "BC"),
        (0.2, 0.14, 0.1, "CD"),
        (0.5, 0.1, 0.1, "DD"),
        (1, 0.6, 0.75, "EF"),
    ],
)
def test_design_categories(sds, sd1, s1, categories):
    hazards = (Hazard(AsceSpectrum(sds, sd1, 8, "C"), s1_g=s1, risk_category=risk) for risk in ("III", "IV"))
    assert "".join(hazard.design_category for hazard in hazards) == categories


def test_modal_correlation():
    """At r = 0.9: 0.02 x 1.9 x 0.8538 / (0.0361 + 0.01 x 0.9 x 3.61)."""
    assert [modal_correlation(ratio, 1.0) for ratio in (1.0, 0.9, 1 / 0.9, 0.5)] == approx(
        [1, 0.473, 0.473, 0.0185], 3e-3
    )


def test_flanges_depths_and_development_lengths():
    assert general.flange_overhang_mm(150, 300, 5600, 6000, edge=False) == 2 * 5600 / 8
    assert general.flange_overhang_mm(80, 300, 5600, 6000, edge=False) == 2 * 8 * 80
    assert general.flange_overhang_mm(150, 300, 5600, 1000, edge=True) == 700 / 2
    assert general.flange_overhang_mm(150, 300, 6000, 6000, edge=True) == 6000 / 12
    assert [general.min_beam_depth_mm(8400, ends, 420) for ends in range(3)] == approx([525, 454.05, 400], 1e-4)
    assert general.min_beam_depth_mm(8400, 2, 560) == approx(480)
    assert development_length_mm(25, 25, 420, 50) == approx(420 * 25 / (1.1 * 5 * 2))
    assert development_length_mm(25, 25, 550, 90) == approx(550 * 25 * 1.15 / (1.1 * 5 * 2.5))


def test_joint_strengths():
    """A roof corner has two thirds of the strength of a joint with one member through it."""
    strengths_kn = [seismic.joint_strength_kn(25.0, 500.0, 400.0, 300.0, 0.0, continuous) for continuous in range(3)]
    assert strengths_kn == approx([660, 1000, 1250])


CALCULATIONS = {
    "22.5.5.1.2, Nu / 6 Ag up to 0.05 fc": (general.concrete_shear_kn, (16.0, 1e5, 12.0), 100 * (0.17 * 4 + 0.8)),
    "22.5.5.1.1, Vc up to 0.42 sqrt(fc)": (general.concrete_shear_kn, (36.0, 1e5, 12.0), 100 * 0.42 * 6),
    "6.6.4.5.3, double curvature": (general.moment_gradient_factor, (50.0, 100.0), 0.4),
    "6.6.4.5.3, single curvature": (general.moment_gradient_factor, (-100.0, 100.0), 1.0),
    "18.4.3.3, half the side": (seismic.intermediate_column_spacing_mm, (300.0, 25.0, 420.0), 150),
    "18.4.3.3, 8 db": (seismic.intermediate_column_spacing_mm, (500.0, 20.0, 420.0), 160),
    "12.8.3, k halfway from 0.5 to 2.5 s": (height_exponent, (1.5,), 1.5),
    "12.8.7, theta of 0.2": (p_delta_factor, (0.2,), 1.25),
    "12.8.7, theta of 0.1": (p_delta_factor, (0.1,), 1.0),
}


@pytest.mark.parametrize("name", CALCULATIONS)
def test_clause(name):
    clause, arguments, expected = CALCULATIONS[name]
    assert clause(*arguments) == approx(expected)
