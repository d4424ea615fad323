"""The checks of a wall under ACI 318-11 that the published problem does not have."""

from dataclasses import replace

import pytest

from frames.io.wall_file import read_wall
from optimize.wall.search import exact_wall
from sections.materials import Materials
from sections.walls.check import check_wall
from sections.walls.wall import WallDesign

WALL, DESIGN = read_wall("wall"), WallDesign(200, 900, 1200, 11, 9)


def test_a_slender_boundary_element_fails():
    wall = replace(WALL, height_m=16, stories=2, bar_mm=25, axial_kn=500, moment_knm=3000, shear_kn=300)
    check = check_wall(wall, WallDesign(200, 300, 300, 2, 2))
    assert list(check.failures) == ["slenderness"]
    assert check.constraints["slenderness"] == pytest.approx(8000 / 16 / 300 - 1)
    assert exact_wall(wall).check.design.tf_mm == 500


def test_a_squat_wall_slides_on_its_base():
    wall = replace(WALL, height_m=3, length_m=12, stories=1, bar_mm=20, axial_kn=0, moment_knm=4000, shear_kn=3000)
    check = check_wall(wall, WallDesign(200, 300, 300, 2, 2))
    # The web needs (3,000,000 / 0.6 / (200 x 12,300) - 0.25 x 5) / 400 = 0.0020, and so has the least ratio, 0.0025.
    steel_mm2 = 0.0025 * 200 * 11_700 + 16 * 314.159
    assert check.strength.ratios["sliding"] == pytest.approx(3000 / (0.75 * steel_mm2 * 0.4), rel=1e-5)
    slides = check_wall(replace(wall, moment_knm=2000), WallDesign(200, 300, 300, 1, 1))
    assert list(slides.failures) == ["sliding"]


def test_horizontal_bars_must_be_anchored_in_the_core():
    wall = replace(WALL, height_m=6, length_m=3, stories=2, axial_kn=0, moment_knm=4500, shear_kn=2200)
    check = check_wall(wall, WallDesign(350, 500, 300, 1, 3))
    # The web needs (2,200,000 / 0.6 / (350 x 3300) - 0.199 x 5) / 400 = 0.00545: 143 mm2 a face in 150 mm.
    assert check.horizontal_bars.bar_mm == 14
    assert check.strength.ratios["anchorage"] == pytest.approx(0.24 * 400 * 14 / 5 / (300 - 80))
    assert "anchorage" in check.failures


@pytest.mark.parametrize(("fc_mpa", "hoop_mm"), [(25, 12), (50, 12), (60, 14), (80, 16)])
def test_the_hoops_keep_their_cover_and_confine_the_core(fc_mpa, hoop_mm):
    wall = replace(WALL, materials=Materials(fc_mpa, 400))
    hoops = check_wall(wall, DESIGN).hoops
    assert (hoops.bar_mm, wall.bar_edge_mm) == (hoop_mm, 40 + hoop_mm + 32 / 2)
    assert hoops.spacing_mm >= 50
    for legs, core_mm in zip(hoops.legs, (1200 - 80, 900 - 80), strict=True):
        assert legs * 0.7854 * hoop_mm**2 >= 0.09 * fc_mpa / 400 * hoops.spacing_mm * core_mm
