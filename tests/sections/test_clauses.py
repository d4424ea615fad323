"""Each clause of ACI 318-08 and of the hoop design, against a calculation shown here."""

import math

import pytest
from pytest import approx  # noqa: PT013

from sections.catalog import SectionRules, column_catalog
from sections.codes.aci318_08 import general as aci318
from sections.codes.aci318_08 import seismic
from sections.codes.aci318_08.detailing import Detailer, allowed_hoops_mm
from sections.codes.asce41_13 import shear as asce41_shear
from sections.materials import Materials
from sections.members import Beam, Column
from sections.sizes import CatalogSizes

GRADE_420 = Materials(28, 420)

CALCULATIONS = {
    "10.5.1, 1.4 / fy": (aci318.minimum_beam_steel_ratio, (25, 400), 0.0035),
    "10.5.1, 0.25 sqrt(fc) / fy": (aci318.minimum_beam_steel_ratio, (64, 400), 0.005),
    "B.8.4.2": (aci318.balanced_steel_ratio, (28, 400), 0.85 * 0.85 * 0.07 * 0.6),
    "R10.10.1, psi below 2": (aci318.sway_length_factor, (1.25,), 0.9375 * 1.5),
    "R10.10.1, psi above 2": (aci318.sway_length_factor, (3,), 1.8),
    "10.10.1, 3.31 / 0.15 = 22.07": (aci318.is_slender, (3.31, 0.5), True),
    "10.10.1, 3.29 / 0.15 = 21.93": (aci318.is_slender, (3.29, 0.5), False),
    "10.10.6": (aci318.buckling_load_kn, (40_000, 4), 9869.6),
    "10.10.7.4": (aci318.sway_magnifier, (1500, 10_000), 1.25),
    "11.2.1.1": (aci318.concrete_shear_kn, (25, 200_000, 0), 170),
    "11.2.1.2, compression": (aci318.concrete_shear_kn, (25, 200_000, 7), 255),
    "11.2.2.3, tension": (aci318.concrete_shear_kn, (25, 200_000, -2), 170 * 0.42),
    "11.2.2.3, never below 0": (aci318.concrete_shear_kn, (25, 200_000, -5), 0),
    "11.1.2, sqrt(fc) up to 8.3": (aci318.concrete_shear_kn, (100, 100_000, 0), 141.1),
    "11.4.7.2": (aci318.steel_shear_kn, (200, 400, 500, 100), 400),
    "11.4.7.9": (aci318.max_steel_shear_kn, (25, 200_000), 660),
    "11.4.5.1, d / 2": (aci318.spacing_limit_mm, (-10, 200, 400, 500, 25, 400), 250),
    "11.4.7.2, 40 000 / 320": (aci318.strength_spacing_mm, (320, 200, 500, 400), 125),
    "11.4.5.3, d / 4 above 330 kN": (aci318.spacing_limit_mm, (340, 400, 400, 500, 25, 400), 125),
    "11.4.6.3, least area": (aci318.spacing_limit_mm, (0, 70, 400, 500, 25, 400), 70 * 400 / (0.35 * 400)),
    "11.4.6.3, strong concrete": (aci318.spacing_limit_mm, (0, 70, 400, 500, 64, 400), 70 / (0.062 * 8)),
    "21.5.1.3, 0.3 h": (seismic.min_beam_width_mm, (600,), 180),
    "21.5.1.3, 250": (seismic.min_beam_width_mm, (1000,), 250),
    "21.5.3.1(a), hinges at the faces": (seismic.beam_hinge_zone_m, (0.5, 640, 5, 50), 1),
    "21.5.3.1(a), no gravity": (seismic.beam_hinge_zone_m, (0.5, 640, 5, 0), 1),
    # From the hogging end to zero shear, 50 x^2 / 2 = 400 gives x = 4: the sagging hinge is 1 m from the far face.
    "21.5.3.1(b), a hinge in the span": (seismic.beam_hinge_zone_m, (0.5, 400, 5, 50), 2),
    "21.5.3.2(a)": (seismic.beam_hoop_spacing_mm, (540, 22, 10), 135),
    "21.5.3.2(b)": (seismic.beam_hoop_spacing_mm, (840, 22, 10), 176),
    "21.5.3.2(c)": (seismic.beam_hoop_spacing_mm, (1400, 32, 10), 240),
    "21.5.3.2(d)": (seismic.beam_hoop_spacing_mm, (1400, 40, 14), 300),
    "21.5.4.1": (seismic.capacity_shear_kn, (600, 5, 40), 120 + 100),
    "21.5.4.2, half is seismic": (seismic.concrete_shear_counts, (100, 200, 0, 30), False),
    "21.5.4.2, less is": (seismic.concrete_shear_counts, (99, 200, 0, 30), True),
    "21.6.5.2, P below Ag fc / 20": (seismic.concrete_shear_counts, (200, 200, 1.49, 30), False),
    "21.6.5.2, P above it": (seismic.concrete_shear_counts, (200, 200, 1.51, 30), True),
    "21.6.1.1": (seismic.min_column_side_mm, (400,), 300),
    "21.6.1.2": (seismic.min_column_side_mm, (1000,), 400),
    "21.6.4.1(a)": (seismic.confined_length_mm, (600, 3000), 600),
    "21.6.4.1(b)": (seismic.confined_length_mm, (400, 3000), 500),
    "21.6.4.1(c)": (seismic.confined_length_mm, (400, 2400), 450),
    "21.6.4.3(a)": (seismic.column_hoop_spacing_mm, (360, 25, 200), 90),
    "21.6.4.3(b)": (seismic.column_hoop_spacing_mm, (800, 20, 200), 120),
    "21.6.4.3(c)": (seismic.column_hoop_spacing_mm, (800, 28, 260), 130),
    "21.6.4.3(c), at most 150": (seismic.column_hoop_spacing_mm, (800, 28, 110), 150),
    "21.6.4.4, equation 21-4": (seismic.confinement_ratio, (160_000, 100_000, 28, 420), 0.18 / 15),
    "21.6.4.4, equation 21-5": (seismic.confinement_ratio, (810_000, 672_400, 28, 420), 0.09 / 15),
    "21.6.4.5, 6 db": (seismic.column_middle_spacing_mm, (20,), 120),
    "21.6.4.5, 150": (seismic.column_middle_spacing_mm, (28,), 150),
    "8.12.2, a quarter of the span": (aci318.flange_overhang_mm, (150, 300, 6000, 5000, False), 1200),
    "8.12.2(a), 8 hf a side": (aci318.flange_overhang_mm, (100, 300, 9000, 5000, False), 1600),
    "8.12.2(b), half the gap a side": (aci318.flange_overhang_mm, (150, 300, 9000, 1500, False), 1200),
    "8.12.3(a), a twelfth of the span": (aci318.flange_overhang_mm, (150, 300, 6000, 5000, True), 500),
    "8.12.3(b), 6 hf": (aci318.flange_overhang_mm, (100, 300, 9000, 5000, True), 600),
    "8.12.3(c), half the gap": (aci318.flange_overhang_mm, (150, 300, 9000, 1500, True), 600),
    "a hinged base": (aci318.pinned_length_factor, (2,), 2.6),
    "21.7.4.1, one beam": (seismic.joint_strength_kn, (25, 400, 500, 300, 0, False), 0.85 * 5 * 200),
    "21.7.4.1, two that confine": (seismic.joint_strength_kn, (25, 400, 500, 300, 0, True), 0.85 * 1.2 * 5 * 200),
    "21.7.4.1, two narrow ones": (seismic.joint_strength_kn, (25, 400, 500, 290, 0, True), 0.85 * 5 * 200),
    "21.7.4.1, width b + h": (seismic.joint_strength_kn, (25, 900, 400, 300, 0, True), 0.85 * 5 * 400 * 0.7),
    "21.7.4.1, off center": (seismic.joint_strength_kn, (25, 600, 500, 300, 150, False), 0.85 * 5 * 500 * 0.3),
    "10.6.4, Grade 420 under 50 mm": (aci318.max_bar_spacing_mm, (420, 50), 380 - 125),
    "10.6.4, the upper limit": (aci318.max_bar_spacing_mm, (420, 20), 300),
    "21.7.5.1": (seismic.hook_diameters, (25, 432), 16),
    "21.7.5.1, 8 db": (seismic.hook_diameters, (64, 300), 8),
    # 0.5 sqrt(fc) = 2.5, and sqrt(1 + 1200 / 400) = 2
    "ASCE 41 10-3": (asce41_shear.concrete_share_kn, (25, 160_000, 2.5, 1200), 2.5 / 2.5 * 2 * 128),
    "ASCE 41 10-3, slender, in tension": (asce41_shear.concrete_share_kn, (25, 160_000, 6, -100), 2.5 / 4 * 128),
    "ASCE 41 10-3, squat": (asce41_shear.concrete_share_kn, (25, 160_000, 1, 0), 2.5 / 2 * 128),
    "ASCE 41 10-3, s = d / 2": (asce41_shear.hoop_share_kn, (200, 400, 400, 200), 160),
    "ASCE 41 10-3, s = d": (asce41_shear.hoop_share_kn, (200, 400, 400, 400), 40),
    "ASCE 41 10-3, s above d": (asce41_shear.hoop_share_kn, (200, 400, 400, 401), 0),
}


@pytest.mark.parametrize(("clause", "arguments", "expected"), CALCULATIONS.values(), ids=CALCULATIONS)
def test_clause(clause, arguments, expected):
    assert clause(*(value if isinstance(value, bool) else float(value) for value in arguments)) == approx(
        expected, 1e-4
    )


def test_an_unstable_story_has_a_finite_magnifier_that_fails():
    assert all(100 <= aci318.sway_magnifier(load_kn, 1000.0) < math.inf for load_kn in (745.0, 750.0, 5000.0))


def ratio_of(rule, limits):
    return {limit.rule: limit.ratio for limit in limits}[rule]


def test_most_steel_of_chapter_21():
    rules = SectionRules(Materials(60, 420), special=True)
    # 6 bars of 28 in two layers: d = 450 - (64 + 117) / 2
    beam_limits = rules.beam_limits(Beam(300, 450, 6, 6, 28))
    assert ratio_of("max_beam_steel", beam_limits) == approx(6 * 615.75 / (300 * 359.5) / 0.025, 1e-4)
    column_limits = rules.column_limits(Column(300, 300, 6, 36))
    assert ratio_of("max_column_steel", column_limits) == approx(6 * 1017.88 / 90_000 / 0.06, 1e-4)


def test_confinement_of_a_600_column():
    """The core is 520 wide, so one side bar keeps legs within 350. Ash / (s bc) = 0.3 (600^2 / 520^2 - 1) / 15.

    Three legs of 10 allow 3 x 78.54 / (520 x 0.006627) = 68 mm, and of 12 they allow 98, which is still too close.
    Those of 14 allow 134, and so = 100 + (350 - 253) / 3 governs.
    """
    column = Detailer(GRADE_420).detailed(Column(600, 600, 10))
    cage = Detailer(GRADE_420).column_cage(column)
    assert (column.side_bars, column.hoop_mm, cage.legs, cage.cross_legs) == (1, 14, 3, 3)
    assert (cage.end_spacing_mm, cage.leg_spacing_mm) == approx((132.33, 253), 1e-3)
    assert cage.mass_kg == approx((6 * 0.520 - 3 * 0.029 + 6 * 0.1245) * 1.208, 1e-3)  # three bends, and six hooks
    assert column.layers() == [(66.5, 5), (300, 2), (533.5, 5)]


def test_every_catalog_column_is_confined():
    rules = SectionRules(GRADE_420, special=True)
    sizes = CatalogSizes(columns_mm=tuple((b, h) for b in range(300, 901, 50) for h in range(300, 901, 100)))
    columns = [rules.detailed(column) for column in column_catalog(rules, sizes)]
    assert len(columns) > 100
    for column in columns:
        cage, cores_mm = Detailer(GRADE_420).column_cage(column), (column.b_mm - 80, column.h_mm - 80)
        needed = max(0.3 * (column.area_mm2 / math.prod(cores_mm) - 1), 0.09) * 28 / 420
        for legs, core_mm in zip((cage.legs, cage.cross_legs), cores_mm, strict=True):
            assert legs * math.pi * column.hoop_mm**2 / 4 >= 0.9999 * needed * cage.end_spacing_mm * core_mm
            assert (core_mm - column.hoop_mm) / (legs - 1) <= 350
        assert column.bars_per_face / 2 < cage.legs <= column.bars_per_face


def test_a_crosstie_is_added_to_keep_legs_within_350_even_where_it_widens_no_spacing():
    cage = Detailer(GRADE_420).column_cage(
        Column(450, 300, 6, hoop_mm=14)
    )  # 300 / 4 governs, and two legs are 356 apart
    assert (cage.legs, cage.end_spacing_mm) == (3, 75)


def test_bars_above_32_get_thicker_ties():
    assert [allowed_hoops_mm(bar_mm)[0] for bar_mm in (32, 36)] == [10, 14]


@pytest.mark.parametrize(
    ("beam", "legs", "shear_legs"),
    [
        (Beam(300, 500, 3, 2), 2, 2),  # the middle bar is 67 clear of a held one
        (Beam(350, 550, 4, 2), 3, 2),  # two neighbors cannot both be free, and the crosstie has no bottom bar
        (Beam(350, 550, 4, 3), 3, 3),
        (Beam(600, 700, 3, 3), 3, 3),  # the middle bar is 217 clear
    ],
)
def test_beam_crossties(beam, legs, shear_legs):
    assert (Detailer(GRADE_420).beam_cage(beam).legs, Detailer(GRADE_420).beam_cage(beam).shear_legs) == (
        legs,
        shear_legs,
    )


def test_a_beam_too_shallow_for_buildable_hoops_fails():
    limits = SectionRules(GRADE_420, special=True).beam_limits(Beam(300, 250, 2, 2))
    assert ratio_of("beam_hoop_room", limits) == approx(50 / (189 / 4))


def test_shear_counts_hoop_steel_up_to_420_mpa():
    assert [SectionRules(Materials(28, 500, hoop_fy)).shear_fy_mpa for hoop_fy in (None, 300)] == [420, 300]
