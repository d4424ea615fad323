"""Clauses of the Eurocodes, against published values, other libraries and calculations shown here."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx  # noqa: PT013
from structuralcodes.codes import ec2_2004

from frames.codes.eurocode.n2 import N2Capacity
from frames.codes.eurocode.seismic_basis import behavior_factor
from sections.codes.eurocode import assessment, confinement, general, seismic
from sections.codes.eurocode.bending import beam_resistances_knm, interaction_curve, resistance_knm
from sections.codes.eurocode.materials import EurocodeMaterials
from sections.flexure import as_cross_section, moment_at
from sections.members import Beam, Column
from tests.cases.eurocode import european, library_knm, reviewed

C30 = EurocodeMaterials(30, 500)
FYD, FCTM, BAR_20 = 500 / 1.15, 0.3 * 30 ** (2 / 3), 100 * pi


def test_the_spectra_as_streng_gives_them():
    spectrum, periods_s = european(hazard={"agR": 0.3}).hazard.spectrum, (0.1, 0.5, 1, 3)
    assert [spectrum.sa_g(period_s) for period_s in periods_s] == approx([0.60375, 0.8625, 0.5175, 0.115])
    assert [spectrum.design_g(t_s, 3.9) for t_s in periods_s] == approx([0.22558, 0.22115, 0.13269, 0.06], 1e-4)


def test_type_2_with_an_importance_class_and_national_values():
    hazard = {"type": 2, "ground": "D", "importance": "III"}
    assert european(hazard=hazard).hazard.sa_g("SD", 2) == approx(1.2 * 0.25 * 1.8 * 2.5 * 0.3 * 1.2 / 4)
    national = european(hazard=hazard, annex={"S": 1.5, "TC": 0.4, "TD": 2.5}).hazard
    assert national.sa_g("NC", 2) == approx(1.73 * 1.2 * 0.25 * 1.5 * 2.5 * 0.4 / 2)


def test_the_lateral_forces_of_the_jrc_example():
    """EUR 25204. Its frame is not this one, so the forces are brought to its period of 0.92 s."""
    weights_kn = [9.81 * mass_t for mass_t in (408, 396, 396, 396, 396, 372)]
    review = reviewed(
        geometry={"bays_m": [6] * 8, "stories_m": [4, 3, 3, 3, 3, 3]},
        loads={"seismic_weight_kN": weights_kn},
        hazard={"ground": "B", "q": 3},
        column={"b_mm": 800, "h_mm": 800, "bars": 20},
        beam={"b_mm": 500, "h_mm": 800},
    )
    period_s = review.seismic["design_period_s"]
    assert 0.5 < period_s < 1
    assert np.multiply(review.lateral_kn, period_s / 0.92) == approx([162, 276, 394, 512, 630, 703], 0.004)


@pytest.mark.parametrize(
    ("bays_m", "stories_m", "q"),
    [([6, 6], [4], 3.3), ([6], [3, 3], 3.6), ([6, 6], [3, 3], 3.9), ([6, 6], [5, 3], 0.8 * 3.9)],
)
def test_the_behavior_factor(bays_m, stories_m, q):
    assert behavior_factor(european(geometry={"bays_m": bays_m, "stories_m": stories_m})) == approx(q)


def test_bending_as_structuralcodes_gives_it():
    beam, column = Beam(300, 550, 2, 4, 20, cover_mm=30), Column(400, 400, 8, 20, cover_mm=30)
    assert beam_resistances_knm(beam, C30.design)[0] == approx(252.4, 0.002)
    curve = interaction_curve(column, C30.design)
    assert [moment_at(curve, axial_kn) for axial_kn in (1000, 2000)] == approx([299.7, 276.9], 0.003)
    assert curve[-1, 0] == approx(160 * 20 + 8 * BAR_20 * 0.4)  # at a strain of 0.002


def random_section(seed):
    rng = np.random.default_rng(seed)
    materials = EurocodeMaterials(float(rng.choice([20, 25, 30, 40, 50])), float(rng.choice([400, 450, 500, 600])))
    return rng, materials, *(50.0 * rng.integers([6, 7], [13, 17]))


@pytest.mark.parametrize("seed", range(12))
def test_random_sections_agree_with_structuralcodes(seed):
    rng, materials, b_mm, h_mm = random_section(seed)
    design = materials.design
    strengths = {"fc_mpa": materials.fc_mpa / 1.5, "fy_mpa": materials.fy_mpa / 1.15}
    beam = Beam(b_mm, h_mm, *rng.integers(2, 8, 2), float(rng.choice([14, 16, 20])))
    expected = [library_knm(b_mm, h_mm, bent.bar_layers(), **strengths) for bent in (beam, beam.flipped())]
    assert beam_resistances_knm(beam, design) == approx(expected, 0.003)
    column = Column(b_mm, h_mm, 2 * rng.integers(3, 6), float(rng.choice([16, 20, 25])), int(rng.integers(1, 4)))
    axial_kn = rng.uniform(-0.03, 0.75) * column.area_mm2 * design.fc_mpa / 1e3
    expected = library_knm(b_mm, h_mm, column.bar_layers(), axial_kn, **strengths)
    assert resistance_knm(as_cross_section(column, design), axial_kn) == approx(expected, 0.003)
    assert moment_at(interaction_curve(column, design), axial_kn) == approx(expected, 0.015)


def test_shear_as_structuralcodes_gives_it():
    assert general.concrete_shear_kn(30, 300, 500, 4 * BAR_20 / 150_000) == approx(86.07, 1e-4)
    strut_kn, hoops_kn = general.strut_kn(30, 20, 300, 500), general.hoop_pull_kn_mm(32 * pi, FYD, 500) / 150
    assert (strut_kn / 2.9, strut_kn / 2, hoops_kn) == approx((491.6, 712.8, 131.1), 3e-4)
    assert general.shear_strength_kn(strut_kn, hoops_kn) == approx(327.8, 3e-4)
    assert general.shear_spacing_mm(strut_kn, 150 * hoops_kn, 327.8) == approx(150, 3e-4)


@pytest.mark.parametrize("seed", range(20))
def test_random_shear_strengths_agree_with_structuralcodes(seed):
    rng, materials, b_mm, d_mm = random_section(seed)
    fck, fcd, area = materials.fc_mpa, materials.fc_mpa / 1.5, b_mm * (d_mm + 50)
    ratio, axial_mpa, legs_mm2, spacing_mm = rng.uniform([0.001, 0, 100, 50], [0.03, 8, 450, 200])
    expected_n = ec2_2004.VRdc(fck, d_mm, ratio * b_mm * d_mm, b_mm, axial_mpa * area, area, fcd)
    assert general.concrete_shear_kn(fck, b_mm, d_mm, ratio, axial_mpa) == approx(expected_n / 1e3)
    best_n = max(
        min(
            ec2_2004.VRds(legs_mm2, spacing_mm, 0.9 * d_mm, angle, materials.fy_mpa),
            ec2_2004.VRdmax(b_mm, 0.9 * d_mm, fck, angle, 0, area, fcd),
        )
        for angle in np.linspace(21.802, 45, 400)
    )
    strut_kn = general.strut_kn(fck, fcd, b_mm, d_mm)
    pull_kn_mm = general.hoop_pull_kn_mm(legs_mm2, materials.design.fyt_mpa, d_mm)
    assert general.shear_strength_kn(strut_kn, pull_kn_mm / spacing_mm) == approx(best_n / 1e3, 0.002)
    if best_n < 499 * strut_kn:  # where the struts govern, any closer spacing gives the same
        assert general.shear_spacing_mm(strut_kn, pull_kn_mm, best_n / 1e3) == approx(spacing_mm, 0.01)


CALCULATIONS = {
    "7.16b, Blueprints": (general.span_depth_limit, (1.3, 30, 0.015), 18.20),
    "7.16a, Blueprints": (general.span_depth_limit, (1.3, 30, 0.005), 26.67),
    "5.11, streng": (seismic.max_beam_steel_ratio, (0.005, 6.8, 20, FYD), 0.010601),
    "5.50a, over a depth of 500": (seismic.joint_bar_share, (FCTM, FYD, 0.2, 0.005 / 0.010601), 23.45 / 500),
    "5.4, T1 above TC": (seismic.curvature_ductility, (3.9, 0.8, 0.5), 6.8),
    "5.5, T1 below TC": (seismic.curvature_ductility, (3.9, 0.25, 0.5), 12.6),
    "5.15": (seismic.needed_confinement, (6.8, 0.4, 400, 1.25), 0.204 - 0.035),
    "4.4.2.2, theta up to 0.1": (seismic.second_order_factor, (0.1,), 1),
    "4.4.2.2, above it": (seismic.second_order_factor, (0.2,), 1.25),
    "5.12": (seismic.min_beam_steel_ratio, (3, 500), 0.003),
    "5.13, h / 4": (seismic.beam_spacing_mm, (400, 20, 8), 100),
    "5.13, 8 db": (seismic.beam_spacing_mm, (800, 16, 8), 128),
    "5.13, 24 dbw": (seismic.beam_spacing_mm, (800, 20, 6), 144),
    "5.13, 225": (seismic.beam_spacing_mm, (1000, 32, 10), 225),
    "5.18, b0 / 2": (seismic.column_spacing_mm, (230, 20), 115),
    "5.18, 8 db": (seismic.column_spacing_mm, (400, 16), 128),
    "5.18, 175": (seismic.column_spacing_mm, (400, 25), 175),
    "5.14, 450": (seismic.column_critical_length_mm, (400, 2400), 450),
    "5.14, hc": (seismic.column_critical_length_mm, (600, 2400), 600),
    "5.14, lcl / 6": (seismic.column_critical_length_mm, (400, 3600), 600),
    "5.14, all of a short column": (seismic.column_critical_length_mm, (900, 2400), 1200),
    "5.1, a low frame": (general.tilt, (3, 1), 1 / 200),
    "5.1, a tall one": (general.tilt, (30, 4), 2 / 3 * sqrt(0.625) / 200),
    "5.16": (general.unbraced_length_factor, (0.2, 0.2), sqrt(2)),
    "5.13N, 10.78 / sqrt(0.25) = 21.56": (general.is_slender, (21.6, 0.25), True),
    "5.13N, below it": (general.is_slender, (21.5, 0.25), False),
    "5.37": (general.creep_factor, (30, 45), 1 + 0.2 * 15 / 7),
    "5.34 and 5.36": (general.nominal_curvature_per_m, (450, 500, 0.9, 0.4), 0.5 * 0.00225 / 0.225),
    "6.1(4), 20 mm": (general.min_eccentricity_m, (300,), 0.02),
    "6.1(4), h / 30": (general.min_eccentricity_m, (900,), 0.03),
    "9.5N": (general.beam_spacing_mm, (500, 800, 100, 25, 25, 500), 250),
    "9.6N": (general.beam_spacing_mm, (250, 300, 100, 25, 25, 500), 225),
    "9.5.3(3)": (general.column_spacing_mm, (500, 16), 320),
    # At Lv = h / 2 the diagonal is at 45 degrees.
    "A.16": (assessment.web_crushing_mpa, (25, 0.2, 0.02, 0.5, 2), 0.96 * 4 / 7 * 1.27 * 1.9 * 5 / 1.15),
    "5.7a": (general.flange_overhang_mm, (2000, 5000), 200 + 350),
}


@pytest.mark.parametrize("name", CALCULATIONS)
def test_clause(name):
    clause, arguments, expected = CALCULATIONS[name]
    assert clause(*arguments) == approx(expected, 3e-4)


def n2_target(strength_kn, yield_m, hazard, masses_t=(87, 86, 86, 83), shape=(0.28, 0.52, 0.76, 1)):
    """Of an elastic and perfectly plastic curve, which is given for the equivalent oscillator."""
    moving_t = np.dot(masses_t, shape)
    gamma = moving_t / np.dot(masses_t, np.square(shape))
    curve = gamma * np.array([0, yield_m, 1]), gamma * np.array([0, strength_kn, strength_kn])
    capacity = N2Capacity(*curve, 1.0, gamma, 9.81 * sum(masses_t), 4, moving_weight_kn=9.81 * moving_t)
    return capacity.targets(hazard)[1]


def test_the_n2_example_of_fajfar():
    hazard = european(hazard={"agR": 0.6}, annex={"S": 1}).hazard
    target = n2_target(830, 0.061, hazard)
    assert (target.effective_period_s, target.roof_m) == approx((0.794, 0.237), 0.003)


def test_n2_below_the_corner_period():
    period_s, sa_g = 2 * pi * sqrt(100 * 0.01 / 400), 2.5 * 1.15 * 0.25
    elastic_m, reduction = sa_g * 9.81 * 100 * 0.01 / 400, sa_g * 981 / 400
    target = n2_target(400, 0.01, european().hazard, [100], [1])
    assert target.roof_m == approx(elastic_m / reduction * (1 + (reduction - 1) * 0.6 / period_s), 0.002)


def test_member_capacities_as_streng_gives_them():
    alpha = confinement.plan_effectiveness([150] * 4, 330, 330) * confinement.height_effectiveness(100, 330, 330)
    assert alpha == approx(0.5216, 2e-4)
    assert assessment.yield_rotation(0.0115, 1500, 300, 400, 20, 30, 500) == approx(0.011485, 1e-4)
    index, legs_mm2 = BAR_20 * 500 / (400 * 350 * 30), 75 * pi
    ultimate = assessment.ultimate_rotation(5 * index, 3 * index, 30, 3.75, alpha * legs_mm2 / 40_000 * 500 / 30)
    assert ultimate * assessment.axial_factor(800 / (160 * 30)) == approx(0.031320, 1e-4)
    web_kn = assessment.web_shear_kn(140_000, 8 * BAR_20, 20)
    strength_kn = assessment.cyclic_shear_kn(265 / 3000 * 800, web_kn, 3.75, legs_mm2 * 300 * FYD / 1e5, 2)
    assert strength_kn == approx(358.3, 2e-4)
