"""The portal of portal.py under ACI 318-19, from its loads to its hoops, in kN, m, mm and MPa.

D = 30 and L = 10, and 400 of dead load leans on it. SDS = 1.0 and SD1 = 0.6, so S1 is taken as 0.9: category E.
"""

from math import ceil, floor, pi, sqrt

import pytest
from pytest import approx  # noqa: PT013

from frames.codes.review import review_code
from frames.nonlinear.idealize import idealize
from sections.members import Hoops
from tests.cases.aci318_19 import INTERMEDIATE, finding, today
from tests.cases.buildings import uniform
from tests.cases.portal import (
    BAR_10,
    BAR_16,
    BAR_22,
    BAR_25,
    KNEE_A_UNIT_LOAD,
    K,
    beam_knm,
    column_knm,
    hoop_count,
    hoop_mm,
    strength_knm,
)

COLUMN_EI = 4700e3 * sqrt(28) * 0.4**4 / 12
WEIGHT = (30 + 0.25 * 10) * 6 + 400
STIFFNESS = 24 * 0.7 * COLUMN_EI / 4**3 * (6 * K + 1) / (6 * K + 4)
SHEAR = 1.0 / 8 * WEIGHT  # on the plateau, both at Cu Ta = 0.23 s and at T1 = 0.55 s
KNEE_A_UNIT_SHEAR, BASE_A_UNIT_SHEAR = 2 * 3 * K / (6 * K + 1), 2 * (3 * K + 1) / (6 * K + 1)
GRAVITY = (1.2 + 0.2) * 30 + 10
QUAKE_AXIAL = 1.3 * SHEAR * KNEE_A_UNIT_SHEAR / 3
MAX_AXIAL, MIN_AXIAL = 3 * GRAVITY + QUAKE_AXIAL, 3 * (0.9 - 0.2) * 30 - QUAKE_AXIAL
PSI = (1 + 1 / K) / 2
BUCKLING = 2 * pi**2 * 0.4 * COLUMN_EI / ((1 - 0.05 * PSI) * sqrt(1 + PSI) * 3.5) ** 2
MAGNIFIER = 1 / (1 - (6 * GRAVITY + 1.4 * 400) / (0.75 * BUCKLING))
PROBABLE_HOGGING, PROBABLE_SAGGING = beam_knm(3, 2, 525), beam_knm(2, 3, 525)
BEAM_SHEAR = (PROBABLE_HOGGING + PROBABLE_SAGGING) / 5.6 + GRAVITY * 5.6 / 2
BEAM_CONCRETE = 0.17 * sqrt(28) * 300 * 439 / 1e3
BEAM_HOOPS = 2 * BAR_10 * 420 * 0.439 / 100  # Vs of the end hoops, as they are scheduled


def portal(**tables):
    frame = today(loads={"leaning_dead_kN": 400}, model={"joints": "center-line"}, **tables)
    return uniform(frame, {"b_mm": 400, "h_mm": 400, "bars": 6}, {"b_mm": 300, "h_mm": 500, "top": 3, "bottom": 2})


@pytest.fixture(scope="module")
def review():
    return review_code(*portal())


def test_forces_drift_and_stability(review):
    assert review.seismic["elastic_period_s"] == approx(2 * pi * sqrt(WEIGHT / 9.81 / STIFFNESS), 0.005)
    assert review.seismic["design_period_s"] == approx(1.4 * 0.0466 * 4**0.9)
    assert (review.weight_kn, review.base_shear_kn) == approx((WEIGHT, SHEAR))
    assert review.ratios["code_drift"] == approx(5.5 * SHEAR / STIFFNESS / 4 / (0.02 / 1.3), 0.01)
    assert review.ratios["stability"] == approx((180 + 0.4 * 60 + 400) / (STIFFNESS * 4) / 0.10, 0.01)


def test_the_beam(review):
    hogging = GRAVITY * KNEE_A_UNIT_LOAD + MAGNIFIER * 1.3 * SHEAR * KNEE_A_UNIT_SHEAR
    assert review.ratios["beam_negative"] == approx(hogging / (0.9 * beam_knm(3, 2, 420)), 0.01)
    assert finding(review, "Mu / phi Mn-").combination in ("1.4D + L + 1.3E", "1.4D + L - 1.3E")
    sway = MAGNIFIER * 1.3 * SHEAR * KNEE_A_UNIT_SHEAR
    sagging = sway - GRAVITY * KNEE_A_UNIT_LOAD + (3 * GRAVITY - sway / 3) ** 2 / (2 * GRAVITY)
    assert review.ratios["beam_positive"] == approx(sagging / (0.9 * beam_knm(2, 3, 420)), 0.01)
    assert review.ratios["beam_depth"] == approx(6000 / 16 / 500)
    assert review.ratios["beam_shear"] == approx(BEAM_SHEAR / (0.75 * (BEAM_CONCRETE + BEAM_HOOPS)))


def test_the_columns(review):
    assert review.ratios["sway"] == approx(MAGNIFIER / 1.4)
    knee = GRAVITY * KNEE_A_UNIT_LOAD + MAGNIFIER * 1.3 * SHEAR * KNEE_A_UNIT_SHEAR
    base = GRAVITY * KNEE_A_UNIT_LOAD / 2 + MAGNIFIER * 1.3 * SHEAR * BASE_A_UNIT_SHEAR
    assert review.column_demands[1, 0] == approx((MAX_AXIAL, max(knee, base)), 0.01)
    assert review.column_demands[0, 2, 0] == approx(MIN_AXIAL, 0.01)
    assert MAX_AXIAL < 0.1 * 160 * 28  # so the roof joints are exempt
    assert review.ratios["strong_column"] == 0
    assert review.ratios["column_bar_length"] == approx(1.25 * 420 * 25 / (1.1 * sqrt(28) * 2.5) / 1750)
    shear = (column_knm(MAX_AXIAL, 525) + min(PROBABLE_HOGGING, column_knm(MAX_AXIAL, 525))) / 3.5
    assert finding(review, "Ve / phi (Vc + Vs)").demand == approx(max(shear, BEAM_SHEAR), 0.01)
    middle = (0.17 * sqrt(28) + MIN_AXIAL / 160 / 6) * 400 * 0.3315 + 2 * BAR_16 * 420 * 0.3315 / 150
    assert finding(review, "Ve / phi (Vc + Vs), beyond").value == approx(shear / (0.75 * middle), 0.01)


def test_the_columns_axial_force_is_force_controlled(review):
    """The beam's probable moments are at 1.25 fy, which is its expected strength. It hardens by a tenth."""
    squash = (0.85 * 28 * (160_000 - 6 * BAR_25) + 420 * 6 * BAR_25) / 1e3
    axial = 32.5 * 3 + 1.1 * (PROBABLE_HOGGING + PROBABLE_SAGGING) / 5.6
    assert review.ratios["column_axial"] == approx(axial / (0.8 * squash))


def test_the_roof_corners(review):
    assert review.ratios["joint_shear"] == approx(3 * BAR_22 * 525 / (0.85 * 0.66 * sqrt(28) * 400 * 400))
    assert review.ratios["joint_anchorage"] == approx(420 * 22 / (5.4 * sqrt(28)) / (400 - 40 - 16))


def test_the_hoops_and_their_mass(review):
    """Sway gives under half of the beam's Ve, so Vc counts, and gravity moves the sagging hinge into the span."""
    per_mm = 2 * BAR_10 * 420 * 439 / 1e3
    zone = 2 * 0.5 + 5.6 - sqrt(2 * (PROBABLE_HOGGING + PROBABLE_SAGGING) / GRAVITY)
    end = 25 * floor(
        min(439 / 4, 6 * 22, 150, per_mm / (BEAM_SHEAR / 0.75 - BEAM_CONCRETE), per_mm / (0.75 * BEAM_SHEAR)) / 25
    )
    assert (BEAM_SHEAR - GRAVITY * zone) / 0.75 - BEAM_CONCRETE < per_mm / 200
    assert review.groups["B1"].hoops == Hoops(10, 2, 2, end, 200, 50 * ceil(zone / 0.05))  # d / 2 is 219.5
    ends = 50 * ceil(zone / 0.05)
    sets = hoop_count([ends, 5600 - 2 * ends, ends], [end, 200, end])
    assert review.groups["B1"].hoops_kg == approx(sets * hoop_mm(220, 420, 10, 75) * BAR_10 * 7.85e-6)
    needed = 0.3 * (400**2 / 320**2 - 1) * 28 / 420
    assert 2 * (pi * 14**2 / 4) / 320 / needed < 100 < 2 * BAR_16 / 320 / needed
    assert review.groups["C1"].hoops == Hoops(16, 2, 2, 100, 150, 600)  # lo is a sixth of 3500


def test_the_columns_hinges(review):
    hogging, sagging = (strength_knm(300, 500, 61, n * BAR_22, (5 - n) * BAR_22, 525, fc=42) for n in (3, 2))
    apart = sqrt(2 * (hogging + sagging) / 32.5)
    swing = (hogging + sagging - 32.5 * (6 - apart) ** 2 / 2) / 6
    n, hoop_ratio = (97.5 + swing) / (160 * 42), 2 * BAR_16 / (400 * 100)
    cracking = 0.5 * sqrt(42)
    strength = 2 * BAR_16 * 525 * 331.5 / 100e3 + cracking / 4 * sqrt(1 + 97.5 / (cracking * 160)) * 0.8 * 160
    shear_ratio = 2 * column_knm(MAX_AXIAL, 525, 42) / 3.5 / strength
    assert review.ratios["column_shear_mode"] == approx(shear_ratio / 0.7, 0.01)
    left = idealize(*portal()).columns[0]
    assert left.positive.row.a == approx(0.042 - 0.043 * n + 0.63 * hoop_ratio - 0.023 * max(shear_ratio, 0.2), 0.005)
    assert left.positive.row.cp == approx(0.7 * (0.5 / (5 + 0.1 * 42 / (0.8 * hoop_ratio * 525)) - 0.01))
    assert left.positive.yield_knm == approx(column_knm(97.5 - swing, 525, 42), 0.005)
    assert left.negative.yield_knm == approx(column_knm(97.5 + swing, 525, 42), 0.005)


def test_the_same_portal_as_an_intermediate_frame():
    """SDS = 0.4 and R = 5. Doubling E gives the beam less shear than its strengths do; tripling it, the columns."""
    review, shear, gravity = review_code(*portal(**INTERMEDIATE)), 0.4 / 5 * WEIGHT, 1.28 * 30 + 10
    assert review.base_shear_kn == approx(shear)
    assert not {"strong_column", "column_geometry"} & set(review.ratios)
    by_strength = (beam_knm(3, 2, 420) + beam_knm(2, 3, 420)) / 5.6 + gravity * 2.8
    doubled = (gravity + 0.08 * 30) * 3 + 2 * shear * KNEE_A_UNIT_SHEAR / 3
    at_ends = next(found for found in review.findings if found.rule_name == "beam_end_shear")
    assert at_ends.value == approx(min(by_strength, doubled) / (0.75 * (BEAM_CONCRETE + BEAM_HOOPS)), 0.01)
    tripled = 1.5 * gravity * KNEE_A_UNIT_LOAD / 4 + 3 * shear / 2
    column_shear = next(result for result in review.findings if result.rule.check == "column_shear")
    assert column_shear.demand == approx(
        min(tripled, 2 * strength_knm(400, 400, 62.5, 3 * BAR_25, 3 * BAR_25, 420, axial_kn=160) / 3.5), 0.02
    )
    assert review.ratios["joint_shear"] == approx(3 * BAR_22 * 420 / (0.75 * 0.66 * sqrt(28) * 400 * 400))
    assert review.ratios["beam_moment_balance"] == approx(beam_knm(3, 2, 420) / 3 / beam_knm(2, 3, 420))
    assert review.groups["B1"].hoops == Hoops(10, 2, 2, 100, 200, 1000)
    assert review.groups["C1"].hoops == Hoops(10, 2, 2, 150, 150, 600)  # d / 2 is 169
