"""The positions of bars, against calculations shown here."""

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from sections.cross_section import Bar, BarLayer, CrossSection, Strip, spread_evenly
from sections.layout import lay_out_steel
from sections.materials import bar_area_mm2
from sections.members import Beam, Column, Hoops


def positions_mm(cross_section):
    return np.array([(bar.y_mm, bar.z_mm) for bar in cross_section.bars])


def test_a_column_has_bars_on_all_four_faces():
    # The centers are 40 + 10 + 20 / 2 = 60 from each face.
    cross_section = Column(400, 600, 6, 20, side_bars=1).cross_section()
    assert cross_section.strips == (Strip(400, 600),)
    assert positions_mm(cross_section).tolist() == [
        *([-140, 60], [0, 60], [140, 60]),
        *([-140, 300], [140, 300]),
        *([-140, 540], [0, 540], [140, 540]),
    ]


def test_a_second_layer_lies_under_the_first():
    # Four bars of 22 fit across 350, at (350 - 2 x 61) / 3 = 76. The next layer is 22 + 25 deeper.
    assert positions_mm(Beam(350, 600, 6, 2).cross_section()).tolist() == [
        *([-114, 61], [-38, 61], [38, 61], [114, 61]),
        *([-114, 108], [114, 108]),
        *([-114, 539], [114, 539]),
    ]


def test_a_partly_filled_layer_has_a_bar_at_each_leg():
    # Seven top bars are 80 apart. Three legs hold the outer bars and the middle one.
    beam = Beam(600, 700, 7, 4, 20)
    assert [bar.y_mm for bar in beam.cross_section(legs=3).bars[7:]] == [-240, -80, 0, 240]
    assert [bar.y_mm for bar in beam.cross_section(legs=4).bars[7:]] == [-240, -80, 80, 240]
    assert beam.cross_section(legs=3).layers == beam.cross_section(legs=4).layers


def test_layers_gather_the_bars_of_one_depth_and_diameter():
    bars = Bar(-100, 50, 20), Bar(-100, 450, 20), Bar(0, 50, 16), Bar(100, 50, 20)
    layers = CrossSection((Strip(300, 500),), bars).layers
    assert layers == (BarLayer(50, 2, 20), BarLayer(450, 1, 20), BarLayer(50, 1, 16))


@pytest.mark.parametrize(
    "section",
    [Beam(400, 700, 9, 3, top_bar_mm=25, bottom_bar_mm=16), Beam(300, 450, 2, 2), Column(450, 800, 8, side_bars=2)],
)
def test_the_bars_add_up_to_the_steel_and_lie_inside_the_hoop(section):
    bars = section.cross_section().bars
    assert sum(bar_area_mm2(bar.bar_mm) for bar in bars) == approx(section.steel_mm2)
    inset_mm = section.cover_mm + section.hoop_mm - 1e-9
    for y_mm, z_mm, bar_mm in bars:
        assert abs(y_mm) + bar_mm / 2 <= section.b_mm / 2 - inset_mm
        assert inset_mm <= z_mm - bar_mm / 2 <= section.h_mm - inset_mm - bar_mm


def test_the_drawing_shows_the_same_bars_and_ties_the_middle_ones():
    column = Column(400, 600, 6, 20, side_bars=1)
    layout = lay_out_steel(column, Hoops(10, 3, 3, 100, 150))
    assert [(bar.x_mm - 200, bar.depth_mm, bar.bar_mm) for bar in layout.bars] == list(column.cross_section().bars)
    assert (layout.upright_ties_mm, layout.level_ties_mm) == ([200], [300])


@pytest.mark.parametrize(("count", "expected"), [(0, []), (1, [3]), (2, [0, 6]), (3, [0, 3, 6]), (4, [0, 2, 4, 6])])
def test_spreading_over_seven_positions(count, expected):
    assert spread_evenly(count, 7) == expected
