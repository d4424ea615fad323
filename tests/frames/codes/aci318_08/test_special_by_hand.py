"""The portal of portal.py under ACI 318-08, with D = 30, L = 10 and E = 80, in kN, m, mm and MPa."""

from dataclasses import replace
from math import pi, sqrt

import pytest
from pytest import approx  # noqa: PT013

from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.nonlinear.idealize import idealize
from sections.members import Beam, Column, Hoops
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
)

QUAKE_KNEE, QUAKE_BASE = 160 * 3 * K / (6 * K + 1), 160 * (3 * K + 1) / (6 * K + 1)
PROBABLE_HOGGING, PROBABLE_SAGGING = beam_knm(3, 2, 525), beam_knm(2, 3, 525)


@pytest.fixture(scope="module")
def review(small_frame):
    return review_code(*small_frame())


def test_beam_bending(review):
    assert review.ratios["beam_negative"] == approx(
        (46 * KNEE_A_UNIT_LOAD + QUAKE_KNEE) / 0.9 / beam_knm(3, 2, 420), 0.01
    )
    assert review.ratios["beam_positive"] == approx(52 * (4.5 - KNEE_A_UNIT_LOAD) / 0.9 / beam_knm(2, 3, 420), 0.01)
    assert review.ratios["beam_moment_balance"] == approx(beam_knm(3, 2, 420) / 2 / beam_knm(2, 3, 420))
    assert review.ratios["beam_steel"] == approx((300 - 2 * 61) / (380 - 2.5 * 50))  # the spacing of two bars
    assert review.ratios["beam_geometry"] == approx(215 / 219.5)  # that of the middle hoops, over d / 2
    assert review.ratios["beam_depth"] == approx(6000 / 16 / 500)
    assert review.ratios["fit"] == 0.75


def test_column_demands(review):
    psi = (1 + 1 / K) / 2
    length_m = (1 - 0.05 * psi) * sqrt(1 + psi) * 3.5
    buckling_kn = 2 * pi**2 * 0.4 * 4700e3 * sqrt(28) * 0.4**4 / 12 / length_m**2
    magnifier = 1 / (1 - 46 * 6 / (0.75 * buckling_kn))
    assert review.ratios["sway"] == approx(magnifier / 1.4)
    knee_knm, base_knm = 46 * KNEE_A_UNIT_LOAD + magnifier * QUAKE_KNEE, 23 * KNEE_A_UNIT_LOAD + magnifier * QUAKE_BASE
    leeward = review.column_demands[1]
    assert leeward[0] == approx((138 + QUAKE_KNEE / 3, max(knee_knm, base_knm)), 0.01)
    assert leeward[5] == approx((1.4 * 90, 42 * KNEE_A_UNIT_LOAD), 0.01)  # 1.4 D
    assert review.ratios["column_steel"] == approx(0.01 / (6 * BAR_25 / 160_000))


def test_beam_shear_and_hoops(review):
    sway_kn = (PROBABLE_HOGGING + PROBABLE_SAGGING) / 5.6
    design_kn = sway_kn + 46 * 5.6 / 2
    assert sway_kn < design_kn / 2  # so Vc counts
    concrete_kn, steel_kn = 0.17 * sqrt(28) * 300 * 0.439, 2 * BAR_10 * 420 * 0.439 / 105
    assert review.ratios["beam_shear"] == approx(design_kn / (0.75 * (concrete_kn + steel_kn)))
    # At the ends, strength allows 190 and d / 4 is 109.75. The sagging hinge forms where the shear is zero.
    assert 2 * BAR_10 * 420 * 0.439 / (design_kn / 0.75 - concrete_kn) > 109.75
    hinge_m = 5.6 - sqrt(2 * (PROBABLE_HOGGING + PROBABLE_SAGGING) / 46)
    assert 2.4 < hinge_m + 2 * 0.5 <= 2.45
    assert review.groups["B1"].hoops == Hoops(10, 2, 2, 105, 215, 2450)  # d / 2 is 219.5


def test_column_shear_and_hoops(review):
    # Ash = 0.3 (400^2 / 320^2 - 1) 28 / 420 s bc. Two legs of 14 allow 85.5 mm, and two of 16 allow 111.7.
    assert approx(111.7, abs=0.05) == 2 * BAR_16 / (320 * 0.3 * 0.5625 / 15)
    # The base reaches its Mpr at the highest axial load. So does the top, unless the beam is weaker.
    probable_knm = column_knm(138 + QUAKE_KNEE / 3, 525)
    design_kn = (probable_knm + min(probable_knm, PROBABLE_HOGGING)) / 3.5
    assert review.column_demands[0, :4, 0].min() < 400 * 400 * 28 / 20e3  # so Vc is 0
    at_ends = max(found.value for found in review.findings if found.rule_name == "column_end_shear")
    assert at_ends == approx(design_kn / (0.75 * 0.66 * sqrt(28) * 400 * 0.3315), 0.005)
    # In the middle, Vc counts at the least axial load, and the hoops are 150 apart.
    concrete_kn = 0.17 * (1 + (81 - QUAKE_KNEE / 3) / 160 / 14) * sqrt(28) * 400 * 0.3315
    steel_kn = 2 * BAR_16 * 420 * 0.3315 / 150
    in_middle = max(found.value for found in review.findings if found.rule_name == "column_middle_shear")
    assert in_middle == approx(design_kn / (0.75 * (concrete_kn + steel_kn)), 0.005)
    # lo is 3500 / 6 = 583. Beyond it, 6 db is 150.
    assert review.groups["C1"].hoops == Hoops(16, 2, 2, 100, 150, 600)
    assert review.ratios["column_confinement"] == approx(150 / 150)
    assert review.ratios["column_geometry"] == 0.75


def test_column_hinges_earn_the_best_row(review, small_frame):
    plastic_kn = 2 * column_knm(97.5, 525, fc=42) / 3.5
    cracking_mpa = 0.5 * sqrt(28)
    concrete_kn = cracking_mpa / 4 * sqrt(1 + 97.5 / (cracking_mpa * 160)) * 0.8 * 160
    ratio = plastic_kn / (concrete_kn + 2 * BAR_16 * 420 * 0.3315 / 100)
    assert review.ratios["column_shear_mode"] == approx(ratio, 0.005)
    assert idealize(*small_frame()).columns[0].positive.row == approx((0.035, 0.06, 0.2, 0.005, 0.045, 0.06))


def test_knee_joint(review):
    assert review.ratios["joint_shear"] == approx(3 * BAR_22 * 525 / (0.85 * sqrt(28) * 400 * 400))
    assert review.ratios["joint_anchorage"] == approx(420 * 22 / (5.4 * sqrt(28)) / (400 - 40 - 16))


def test_price_and_carbon(review, small_frame):
    # A column's lap of 940 lies in the middle of the 3750 below the beam, and its hoops go on through the joint.
    beam_sets = hoop_count([2450, 700, 2450], [105, 215, 105])
    column_sets = hoop_count([600, 805, 940, 805, 1100], [100, 150, 100, 150, 100])
    hoops_mm3 = beam_sets * hoop_mm(220, 420, 10, 75) * BAR_10 + 2 * column_sets * hoop_mm(320, 320, 16, 96) * BAR_16
    # Bars end 56 from the far side of their joint. Starters reach 730 into the base. Each bend saves 2.5 db.
    beam_bar_mm = 6400 - 2 * 56 + 2 * (360 - 2.502 * 22)
    column_bar_mm = 730 + 940 + 4250 - 56 + 2 * (400 - 2.502 * 25)
    steel_kg = 7850e-9 * (hoops_mm3 + 5 * BAR_22 * beam_bar_mm + 12 * BAR_25 * column_bar_mm)
    concrete_m3, formwork_m2 = 0.15 * 6 + 0.16 * 8, 1.3 * 6 + 1.6 * 8
    frame, _ = small_frame()
    assert frame.prices.of(review.quantities) == approx(105 * concrete_m3 + 0.9 * steel_kg + 92 * formwork_m2)
    assert frame.carbon.of(review.quantities) == approx(0.120 * 2400 * concrete_m3 + 1.99 * steel_kg)
    assert max(review.ratios.values()) <= 1


def test_concrete_is_not_counted_where_sway_gives_half_the_shear(small_frame):
    review = review_code(*small_frame(bays=(3,)))
    design_kn = (PROBABLE_HOGGING + PROBABLE_SAGGING) / 2.6 + 46 * 1.3
    assert review.ratios["beam_shear"] == approx(design_kn / (0.75 * 2 * BAR_10 * 420 * 0.439 / 100))
    assert 100 < 2 * BAR_10 * 420 * 0.439 / (design_kn / 0.75) < 105
    assert review.groups["B1"].hoops.end_spacing_mm == 100
    assert review.groups["B1"].hoops.end_length_mm == 1000


def test_interior_joint(small_frame):
    frame, design = small_frame(bays=(6, 6), stories=(4, 3))
    review = review_code(frame, design)
    column_kn, joint_kn = (PROBABLE_HOGGING + PROBABLE_SAGGING) / 3.5, 0.85 * sqrt(28) * 160
    ratios = [(5 * BAR_22 * 0.525 - shear_kn) / (1.2 * joint_kn) for shear_kn in (column_kn, 0)]  # none above a roof
    assert review.story_ratios["joint_shear"] == approx(ratios)
    assert review.ratios["joint_anchorage"] == approx(20 * 22 / 400)
    # The beams' moments are shared between the columns above and below.
    model = design_code(frame).checked_model(design)
    interior, quake = model.columns[[1, 4]], model.forces[[1, 4], 2]
    below_knm, above_knm = abs(quake["end_knm"][0]), abs(quake["start_knm"][1])
    foot_knm = (PROBABLE_HOGGING + PROBABLE_SAGGING) * max(0.5, above_knm / (above_knm + below_knm))
    head_knm = column_knm(interior["most_axial_kn"][1], 525)
    assert interior["shear_kn"][1] == approx((foot_knm + head_knm) / 2.5, 0.005)


def test_a_much_shallower_beam_does_not_confine_its_joint(small_frame):
    frame, design = small_frame(bays=(6, 6))
    beams = {"deep": Beam(300, 700, 3, 2), "shallow": Beam(300, 500, 3, 2)}
    review = review_code(replace(frame, beam_grid=(tuple(beams),)), replace(design, beams=beams))
    assert review.ratios["joint_shear"] == approx(5 * BAR_22 * 0.525 / (0.85 * sqrt(28) * 160))


def test_a_short_column_takes_the_hinge_that_its_hoops_earn(small_frame):
    frame, design = small_frame(column=Column(400, 400, 8, 28), stories=(1.5,), beam=Beam(300, 900, 3, 2))
    assert 0.6 < review_code(frame, design).ratios["column_shear_mode"] <= 1
    assert idealize(frame, design).columns[0].positive.row.a == approx(0.025)  # condition ii, at a high shear
