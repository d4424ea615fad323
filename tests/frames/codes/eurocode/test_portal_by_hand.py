"""A portal under the Eurocodes, from its loads to its hoops, in kN, m, mm and MPa.

The span is 6 and the height 4. G = 30 and Q = 10, and 150 of dead load leans on it. The site has agR = 0.25 on ground
C. The beam is 300 x 550 with 4 top and 3 bottom bars of 20 in hoops of 8, and the columns 400 x 400 with rows of 3, 2
and 3. Bending strengths are structuralcodes'. The textbook's portal has no axial strain, which costs up to 1%.
"""

from math import ceil, floor, pi, sqrt

import pytest
from pytest import approx  # noqa: PT013
from scipy.optimize import brentq

from frames.codes.review import review_code
from frames.nonlinear.backbones import HARDENING
from frames.nonlinear.idealize import idealize
from opensees_models.analyses import verify_pushover
from sections.members import Hoops
from tests.cases.eurocode import designed, finding, library_knm
from tests.cases.portal import hoop_count, hoop_mm

FCD, FYD, FCTM, ECM = 20, 500 / 1.15, 0.3 * 30 ** (2 / 3), 22_000 * 3.8**0.3
BAR_20, BAR_10, BAR_8 = 100 * pi, 25 * pi, 16 * pi
K = (300 * 550**3 / 6) / (400**4 / 4)
KNEE_A_UNIT_LOAD = 6**2 / (6 * (2 + K))
KNEE_A_UNIT_SHEAR, BASE_A_UNIT_SHEAR = 2 * 3 * K / (6 * K + 1), 2 * (3 * K + 1) / (6 * K + 1)
STIFFNESS = 24 * 0.5 * ECM * 1e3 * 0.4**4 / 12 / 4**3 * (6 * K + 1) / (6 * K + 4)
GRAVITY, FACTORED = 30 + 0.3 * 10, 1.35 * 30 + 1.5 * 10
WEIGHT = 6 * GRAVITY + 150
PERIOD = 2 * pi * sqrt(WEIGHT / 9.81 / STIFFNESS)
SHEAR = 0.25 * 1.15 * 2.5 / 3.3 * WEIGHT  # on the plateau
DUCTILITY = 1 + 2 * 2.3 * 0.6 / PERIOD
MAX_AXIAL, MIN_AXIAL = (3 * GRAVITY + sign * SHEAR * KNEE_A_UNIT_SHEAR / 3 for sign in (1, -1))
TOTAL = 6 * FACTORED + 1.35 * 150
TILT = sqrt(0.75) / 200 * TOTAL
AMPLIFIED_TILT = TILT / (1 - 1.5 * TOTAL / (4 * STIFFNESS))
MEAN = {"fc_mpa": 38, "fy_mpa": 575}


def beam_knm(pulled, pressed, **strengths):
    return library_knm(300, 550, [(48, pressed, 20), (502, pulled, 20)], **strengths)


def column_knm(axial_kn, **strengths):
    return library_knm(400, 400, [(50, 3, 20), (200, 2, 20), (350, 3, 20)], axial_kn, **strengths)


def portal():
    return designed(beam={"hoops": {"bar_mm": 8}}, loads={"leaning_dead_kN": 150}, model={"joints": "center-line"})


@pytest.fixture(scope="module")
def review():
    return review_code(*portal())


def test_forces_drift_and_stability(review):
    assert review.seismic["design_period_s"] == approx(PERIOD, 0.005)
    assert (review.weight_kn, review.base_shear_kn) == approx((WEIGHT, SHEAR))
    assert review.ratios["damage_limitation"] == approx(0.5 * 3.3 * SHEAR / STIFFNESS / 4 / 0.005, 0.01)
    assert review.ratios["stability"] == approx(WEIGHT * 3.3 / (STIFFNESS * 4) / 0.2, 0.01)


def test_the_beam(review):
    hogging = GRAVITY * KNEE_A_UNIT_LOAD + SHEAR * KNEE_A_UNIT_SHEAR
    assert hogging > FACTORED * KNEE_A_UNIT_LOAD + AMPLIFIED_TILT * KNEE_A_UNIT_SHEAR
    assert review.ratios["beam_negative"] == approx(hogging / beam_knm(4, 3), 0.01)
    used = FACTORED * (4.5 - KNEE_A_UNIT_LOAD) / beam_knm(3, 4)
    assert review.ratios["beam_positive"] == approx(used, 0.01)
    ratio = BAR_20 / (300 * 502)
    most = 3 * ratio + 0.0018 * FCD / (DUCTILITY * FYD / 200_000 * FYD)
    assert review.ratios["beam_ductility"] == approx(4 * ratio / most, 0.005)
    light = sqrt(30) / 1000 / (3 * ratio * used)
    limit = (11 + sqrt(30) * (1.5 * light + 3.2 * (light - 1) ** 1.5)) / used
    assert review.ratios["span_depth"] == approx(6000 / 502 / limit, 0.02)


def test_the_columns(review):
    knee = GRAVITY * KNEE_A_UNIT_LOAD + SHEAR * KNEE_A_UNIT_SHEAR
    base = GRAVITY * KNEE_A_UNIT_LOAD / 2 + SHEAR * BASE_A_UNIT_SHEAR
    assert review.column_demands[1, 0] == approx((MAX_AXIAL, max(knee, base)), 0.01)
    factor = brentq(lambda scale: column_knm(scale * MAX_AXIAL) - scale * max(knee, base), 0.5, 3)
    assert review.ratios["column_interaction"] == approx(1 / factor, 0.01)
    assert review.ratios["column_axial"] == approx(MAX_AXIAL / (160 * FCD) / 0.3, 0.01)  # not an inverted pendulum
    assert review.ratios["strong_column"] == 0
    bar = 400 * 7.5 * FCTM / FYD * (1 + 0.8 * MIN_AXIAL / (160 * FCD))
    assert review.ratios["joint_anchorage"] == approx(20 / bar, 0.002)


def test_a_slender_column_under_gravity_and_the_tilt(review):
    axial, flexibility = 3 * FACTORED + TILT * KNEE_A_UNIT_SHEAR / 3, 1 / (2 * K)
    length = 3.45 * sqrt(1 + 10 * 0.1 * flexibility / (0.1 + flexibility))
    slenderness = length * sqrt(12) / 0.4
    assert slenderness < 20 * 0.7 * 1.1 * 0.7 / sqrt(axial / (160 * FCD))  # so it is not slender
    moment = FACTORED * KNEE_A_UNIT_LOAD + AMPLIFIED_TILT * KNEE_A_UNIT_SHEAR
    assert review.column_demands[1, 4] == approx((axial, moment), 0.01)
    heavy = review_code(*designed(loads={"dead_kN_m": 90, "live_kN_m": 0}, model={"joints": "center-line"}))
    axial, depth = 3 * 1.35 * 90, 0.2 + 0.15 * sqrt(6 / 8)
    deflection = (1 + (0.5 - slenderness / 150) * 15 / 7) * FYD / 200_000 / (0.45 * depth) * length**2 / 10
    tilt = sqrt(0.75) / 200 * 2 * axial * KNEE_A_UNIT_SHEAR
    assert heavy.column_demands[1, 4, 1] == approx(axial / 3 * KNEE_A_UNIT_LOAD + tilt + axial * deflection, 0.01)


def rounded(spacing):
    return 5 * floor(spacing / 5)


def test_the_beams_hoops_and_their_mass(review):
    """Capacity design governs the shear only with less imposed load. Cyclic shear is taken at a ductility of 5."""
    hogging, sagging, column = beam_knm(4, 3), beam_knm(3, 4), column_knm(MAX_AXIAL)
    shear = 3 * FACTORED + AMPLIFIED_TILT * KNEE_A_UNIT_SHEAR / 3
    assert shear > (min(hogging, column) + min(sagging, column)) / 5.6 + GRAVITY * 2.8
    light = review_code(
        *designed(beam={"hoops": {"bar_mm": 8}}, loads={"live_kN_m": 0}, model={"joints": "center-line"})
    )
    column = column_knm(light.column_demands[1, 0, 0])
    by_capacity = (min(hogging, column) + min(sagging, column)) / 5.6 + 30 * 2.8
    assert finding(light, "beam_end_shear").demand == approx(by_capacity, 0.005)
    assert finding(review, "beam_end_shear").demand == approx(shear, 0.005)
    pushed = HARDENING * (beam_knm(4, 3, **MEAN) + beam_knm(3, 4, **MEAN)) / 5.6 + GRAVITY * 3
    concrete = 0.16 * 100 * 7 * BAR_20 * (1 - 0.16 * 5) * sqrt(38 / 1.5) / 1e3
    cyclic = 2 * BAR_8 * 454 * 500 / 1e3 / (pushed * 1.15 / 0.75 - concrete)
    by_truss = 2 * BAR_8 * 0.9 * 502 * FYD * 2.5 / 1e3 / shear
    end, middle = rounded(min(550 / 4, 24 * 8, 8 * 20, by_truss, cyclic)), 15 * 20
    zone = 50 * ceil((0.55 + 5.6 - sqrt(2 * (hogging + sagging) / GRAVITY)) / 0.05)
    assert middle < min(by_truss * shear / (shear - GRAVITY * 0.55), 2 * BAR_8 * 500 / (0.08 * sqrt(30) * 300))
    assert review.groups["B1"].hoops == Hoops(8, 2, 2, end, middle, zone)
    sets = hoop_count([zone, 5600 - 2 * zone, zone], [end, middle, end])
    assert review.groups["B1"].hoops_kg == approx(sets * hoop_mm(240, 490, 8, 80) * BAR_8 * 7.85e-6)


def test_the_columns_hoops(review):
    column = column_knm(MAX_AXIAL)
    shear = 1.1 * (column + min(column, beam_knm(4, 3))) / 3.45
    assert finding(review, "column_end_shear").demand == approx(shear, 0.005)
    needed = 30 * DUCTILITY * MAX_AXIAL / (160 * FCD) * FYD / 200_000 * 400 / 330 - 0.035
    omega_s, alpha_n = 6 * BAR_10 / 330 * FYD / FCD, 1 - 8 * 150**2 / (6 * 330**2)
    assert alpha_n * (1 - 160 / 660) ** 2 * omega_s / 160 > needed
    pushed = HARDENING * 2 * column_knm(MAX_AXIAL, **MEAN) / 3.45
    concrete = 0.16 * 100 * 8 * BAR_20 * (1 - 0.16 * 1725 / 400) * sqrt(38 / 1.5) / 1e3
    cyclic = 3 * BAR_10 * 300 * 500 / 1e3 / ((1.15 * pushed - 200 / 3450 * MIN_AXIAL) / 0.75 - concrete)
    end = rounded(min(330 / 2, 8 * 20, omega_s / 0.08, cyclic))
    assert 3 * BAR_10 * 0.9 * 350 * FYD * 2.5 / 1e3 / shear > 400
    assert review.groups["C1"].hoops == Hoops(10, 3, 3, end, 400, 600)  # a sixth of 3450 is 575


def test_the_columns_hinges(review):
    left, spacing, axial = idealize(*portal()).columns[0], review.groups["C1"].hoops.end_spacing_mm, 3 * GRAVITY
    rows, yield_strain = [(50, 3), (200, 2), (350, 3)], 575 / 200_000

    def pressure_kn(depth):
        steel = sum(200_000 * bars * BAR_20 * (depth - at) for at, bars in rows)
        return yield_strain / (350 - depth) * (ECM * 400 * depth**2 / 2 + steel) / 1e3

    curvature = yield_strain / (350 - brentq(lambda depth: pressure_kn(depth) - axial, 10, 300))
    at_yield = curvature * ((1725 + 300) / 3 + 20 * 575 / (8 * sqrt(38))) + 0.0014 * (1 + 1.5 * 400 / 1725)
    assert left.positive.yield_rotation == approx(at_yield, 0.002)
    alpha = (1 - spacing / 660) ** 2 * (1 - 8 * 150**2 / (6 * 330**2))
    confined = 25 ** (alpha * 3 * BAR_10 / (400 * spacing) * 575 / 38)
    ultimate = 0.016 * 0.3**0.2 * (3 / 5 * 38) ** 0.225 * (1725 / 400) ** 0.35 * confined / 1.5
    row = left.law.at(0.2)
    assert (row.io, row.ls + at_yield, row.cp + at_yield) == approx((0, 0.75 * ultimate, ultimate), 0.002)


def test_the_pushover_of_an_elastic_frame_meets_its_spectral_displacement(workers):
    """One story has Gamma = 1, and a weak site leaves the chord rotation at theta_y M / My."""
    frame, design = designed(hazard={"agR": 0.05})
    verdict = verify_pushover(frame, design, workers)
    period_s = verdict.outcome.period_s
    sa_g = 0.05 * 1.15 * 2.5 * min(1, 0.6 / period_s)
    expected_m = [scale * sa_g * 9.81 * (period_s / (2 * pi)) ** 2 for scale in (0.78, 1, 1.73)]
    assert verdict.outcome.targets_m == approx(expected_m, 0.02)
    assert {(push.pattern, push.direction) for push in verdict.pushes} >= {("modal", "right"), ("uniform", "right")}
    assert 0 < verdict.outcome.column_rotations[0, 0] < 1
