"""Section strengths, costs and catalogs, against concreteproperties, published values and recorded figures."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from sections.catalog import SectionRules, beam_catalog, column_catalog
from sections.codes.aci318_08.general import strength_reduction_factor, stress_block_factor
from sections.codes.asce41_13 import hinges as asce41
from sections.flexure import (
    as_cross_section,
    hogging,
    interaction,
    interaction_curve,
    interaction_ratio,
    largest_moment_between,
    sagging,
)
from sections.materials import Materials
from sections.members import Beam, Column, Rates
from sections.sizes import CatalogSizes
from sections.strength import (
    layered_section,
    nominal_forces,
    nominal_moment_knm,
    squash_load_kn,
    tension_strain,
)

PAPER = Materials(24, 352)
PRICES = Rates(105, 0.9, 92)
BASIC, SPECIAL = SectionRules(PAPER), SectionRules(PAPER, special=True)


def test_the_catalogs_have_667_beams_of_18_sizes_and_55_columns():
    beams = beam_catalog(BASIC, CatalogSizes())
    assert (len(beams), len({beam.size for beam in beams})) == (667, 18)
    assert len(column_catalog(BASIC, CatalogSizes())) == 55


def test_bar_layout():
    for b_mm in range(300, 901, 50):
        assert Beam(b_mm, 600, 2, 2).bars_a_layer == (b_mm - 60) // 62
        assert Column(b_mm, b_mm, 4).max_bars_per_face == (b_mm - 60) // 65
    assert Beam(350, 600, 6, 2).layers() == [(61, 4), (108, 2), (539, 2)]
    assert Column(400, 400, 6).layers() == [(62.5, 3), (337.5, 3)]


@pytest.mark.parametrize(
    ("section", "cost"),
    [
        (Column(300, 300, 4), 133.72),
        (Column(300, 300, 6), 140.66),
        (Column(900, 900, 22), 492.55),
        (Column(900, 900, 24), 499.48),
        (Beam(350, 550, 4, 2), 169.73),
    ],
)
def test_cost_of_a_metre(section, cost):
    assert PRICES.of(section.quantities(1)) == approx(cost, abs=0.005)


def test_beam_strengths():
    beam = Beam(350, 550, 4, 2)
    moments = [bend(beam, used).nominal_knm for used in (PAPER, PAPER.expected) for bend in (sagging, hogging)]
    assert moments == approx([127.21, 242.32, 161.30, 306.16], abs=0.01)


def test_column_polygon():
    diagram = interaction(Column(400, 400, 6), PAPER)
    points = [(-933.1, 0), (0, 142.5), (699.0, 231.3), (939.5, 195.1), (1325.4, 171.6), (1839.0, 129.7), (2756.4, 0)]
    assert diagram.factored == approx(np.array(points), abs=0.06)
    assert diagram.axial_cap_kn == approx(2205.1, abs=0.06)


@pytest.mark.parametrize(
    ("axial_kn", "moment_knm", "ratio"),
    [(0, 0, 0), (0, 71.25, 0.5), (2205.1, 0, 1), (-1866.2, 0, 2), (1398, 462.6, 2), (349.5, 186.9, 1)],
)
def test_the_ratio_is_measured_along_a_ray(axial_kn, moment_knm, ratio):
    _, polygon, cap_kn = interaction(Column(400, 400, 6), PAPER)
    assert interaction_ratio(polygon, cap_kn, float(axial_kn), float(moment_knm)) == approx(ratio, abs=1e-3)


def test_the_polygon_follows_the_exact_curve_over_the_catalog():
    ratios = []
    for column in column_catalog(BASIC, CatalogSizes()):
        section, (_, polygon, cap_kn) = as_cross_section(column, PAPER), interaction(column, PAPER)
        for depth_mm in np.geomspace(0.01, 3, 300) * column.h_mm:
            phi = strength_reduction_factor(tension_strain(section, depth_mm), section.fy_mpa)
            axial_kn, moment_knm = phi * np.array(nominal_forces(section, depth_mm))
            ratios.append(interaction_ratio(polygon, cap_kn, min(axial_kn, cap_kn), moment_knm))
    assert (min(ratios), max(ratios)) == approx((0.992, 1.115), abs=0.005)


def test_the_sampled_curve_keeps_the_peak_that_sets_capacity_shear():
    for column in column_catalog(BASIC, CatalogSizes())[::5]:
        section = as_cross_section(column, PAPER.probable)
        peak_knm = max(nominal_forces(section, depth_mm)[1] for depth_mm in np.linspace(1, column.h_mm, 1000))
        assert largest_moment_between(interaction_curve(column, PAPER.probable), -1e9, 1e9) == approx(peak_knm, 2e-3)


def test_beta1_and_phi():
    assert [stress_block_factor(fc) for fc in (20.0, 28.0, 35.0, 56.0, 80.0)] == approx([0.85, 0.85, 0.8, 0.65, 0.65])
    strains = -0.001, 0.002, 0.0035, 0.005, 0.02
    assert [strength_reduction_factor(strain, 400.0) for strain in strains] == approx([0.65, 0.65, 0.775, 0.9, 0.9])


def test_structurepoint_tied_column():
    """16 x 16 in, 4 + 4 #9 at 2.5 in, 5 and 60 ksi. The SI beta1 moves its points by up to 0.6%."""
    inch, ksi, kip, kip_ft = 25.4, 6.894757, 4.448222, 1.355818
    layers = [(2.5 * inch, 4 * inch**2), (13.5 * inch, 4 * inch**2)]
    section = layered_section([(16 * inch, 16 * inch)], layers, Materials(5 * ksi, 60 * ksi))
    assert squash_load_kn(section) / kip == approx(1534, 1e-3)
    assert nominal_moment_knm(section, 0.0) / kip_ft == approx(237.73, 0.006)
    for yield_share, published in ((0, (957.4, 261.33)), (0.5, (649.1, 338.54)), (1, (416.8, 385.81))):
        axial_kn, moment_knm = nominal_forces(section, 13.5 * inch * 0.003 / (0.003 + yield_share * 60 / 29000))
        assert (axial_kn / kip, moment_knm / kip_ft) == approx(published, 0.006)


@pytest.mark.parametrize(
    ("section", "materials", "loads_kn"),
    [
        (Beam(350, 550, 4, 2), PAPER, [0]),
        (Beam(400, 700, 3, 9), Materials(35, 420), [0]),
        (Column(400, 400, 6), PAPER, [-400, 1000, 2500]),
        (Column(450, 800, 8, side_bars=2, hoop_mm=14), Materials(42, 420), [0, 5000]),
    ],
)
def test_strength_agrees_with_concreteproperties(section, materials, loads_kn):
    from concreteproperties import material, stress_strain_profile
    from concreteproperties.concrete_section import ConcreteSection
    from concreteproperties.pre import add_bar
    from sectionproperties.pre.library import rectangular_section

    fc, fy = materials.fc_mpa, materials.fy_mpa
    block = stress_strain_profile.RectangularStressBlock(fc, 0.85, min(0.85, 0.85 - 0.05 * (fc - 28) / 7), 0.003)
    concrete = material.Concrete("concrete", 0, stress_strain_profile.ConcreteLinear(25e3), "gray", block, 0)
    steel = material.SteelBar("steel", 0, stress_strain_profile.SteelElasticPlastic(fy, 200e3, 0.3), "black")
    shape = rectangular_section(section.h_mm, section.b_mm, concrete)
    for y_mm, z_mm, bar_mm in section.cross_section().bars:
        shape = add_bar(shape, np.pi * bar_mm**2 / 4, steel, section.b_mm / 2 + y_mm, section.h_mm - z_mm)
    theirs = ConcreteSection(shape, moment_centroid=(section.b_mm / 2, section.h_mm / 2))
    for load_kn in loads_kn:
        expected_knm = theirs.ultimate_bending_capacity(n=1e3 * load_kn).m_x / 1e6
        assert nominal_moment_knm(as_cross_section(section, materials), float(load_kn)) == approx(expected_knm, 2e-3)


def test_special_catalogs_drop_what_chapter_21_forbids():
    beams, columns = beam_catalog(SPECIAL, CatalogSizes()), column_catalog(SPECIAL, CatalogSizes())
    assert Beam(350, 550, 4, 3) in beams
    assert Beam(350, 550, 4, 2) not in beams  # its third leg has no bar at the bottom
    assert Beam(350, 550, 6, 2) in set(beam_catalog(BASIC, CatalogSizes())) - set(beams)
    assert Column(400, 400, 4) in columns  # legs 400 - 80 - 14 = 306 apart
    assert Column(450, 450, 4) not in columns  # 450 - 80 - 16 = 354


def test_a_catalog_of_given_sizes_and_bars():
    # 350 wide holds (350 - 100 + 40) // 60 = 4 bars of 20 a face, and 1% of 350 x 600 needs 6.7 bars.
    sizes = CatalogSizes(columns_mm=((350, 600),), column_bars_mm=(20,))
    assert column_catalog(BASIC, sizes) == (Column(350, 600, 8, 20),)


def test_hinge_tables_interpolate():
    assert asce41.beam_hinge(-0.2, 0.1) == approx((0.025, 0.05, 0.2, 0.01, 0.025, 0.05))
    assert asce41.beam_hinge(0.25, 0.375).a == approx((0.025 + 0.02 + 0.02 + 0.015) / 4)
    assert asce41.beam_hinge(0.6, 0.6, conforming=False) == approx((0.005, 0.01, 0.2, 0.0015, 0.005, 0.01))
    assert asce41.column_hinges().at(0.35) == approx((0.0225, 0.035, 0.1, 0.004, 0.027, 0.035))
    assert asce41.column_hinges(0.6, 0.004)[0] == approx((0.031, 0.047, 0.2, 0.005, 0.036, 0.047))
    assert [row.a for row in asce41.column_hinges(0.61, 0.006, 0.5)] == approx((0.025, 0.008))
    assert [row.ls for row in asce41.column_hinges(0.9, 0.0005, 0.25)] == approx((0.010, 0.003))
    assert [asce41.column_stiffness(n) for n in (0, 0.3, 0.7)] == approx([0.3, 0.5, 0.7])
