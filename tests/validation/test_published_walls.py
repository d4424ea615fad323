"""Hoseini Vaez and Shahmoradi (2018): published values, and those of an independent implementation."""

from dataclasses import replace

import pytest

from frames.io.wall_file import read_wall
from optimize.wall.search import exact_wall
from sections.materials import Materials
from sections.walls.check import check_wall
from sections.walls.wall import WallDesign

ACI = read_wall("wall")
PAPER = replace(ACI, rules="paper")


@pytest.mark.parametrize(
    ("rules", "grid_mm", "design", "cost", "parts", "g2", "moment_knm", "depth_mm"),
    [
        (
            "paper",
            50,
            (200, 700, 1150, 13, 7),
            39163.46,
            (6249.60, 11869.20, 19091.55, 1953.10, 0),
            -0.0511,
            86814,
            1056,
        ),
        (
            "paper",
            5,
            (200, 660, 1140, 13, 7),
            38770.06,
            (5989.54, 11733.12, 19091.55, 1955.85, 0),
            -0.0135,
            86410,
            1089,
        ),
        (
            "aci",
            50,
            (200, 900, 1200, 11, 9),
            47859.15,
            (7610.4, 12549.6, 19091.55, 2475.96, 6131.63),
            -0.0112,
            88847,
            934,
        ),
        (
            "aci",
            5,
            (200, 885, 1200, 11, 9),
            47610.90,
            (7519.68, 12504.24, 19091.55, 2475.96, 6019.46),
            -0.0003,
            88737,
            943,
        ),
    ],
)
def test_exact_optima(rules, grid_mm, design, cost, parts, g2, moment_knm, depth_mm):
    result = exact_wall(replace(ACI, rules=rules, grid_mm=grid_mm))
    check = result.check
    assert (result.exact, check.feasible, check.design, check.design.bars) == (True, True, design, 40)
    assert (check.cost, *check.costs.values()) == pytest.approx((cost, *parts), abs=0.006)
    assert check.constraints["g2"] == pytest.approx(g2, abs=5e-5)
    assert check.strength.design_moment_knm == pytest.approx(moment_knm, abs=0.5)
    assert check.strength.neutral_axis_mm == pytest.approx(depth_mm, abs=0.5)


def test_derived_values_of_the_aci_optimum():
    check = check_wall(ACI, WallDesign(200, 900, 1200, 11, 9))
    hoops = check.hoops
    assert check.horizontal_bars.ratio == pytest.approx(0.004623, abs=5e-7)
    assert check.edge_stress_mpa == pytest.approx(14.04, abs=0.005)
    assert (check.compression_depth_mm, hoops.hx_mm, hoops.most_spacing_mm, *hoops.needed_mm2) == pytest.approx(
        (1191.4, 193.5, 150, 945.0, 691.9), abs=0.05
    )
    assert check.strength.squash_kn == pytest.approx(89358, abs=0.5)
    # 7 legs of 113.1 mm2 give 945 mm2 in 150 mm if they are 125.7 mm apart.
    assert (hoops.legs, hoops.bar_mm, hoops.spacing_mm) == ((7, 6), 12, 125)
    # 2 x 78.5 / (0.004623 x 200) = 169.9, and 2 x 78.5 / (0.0025 x 200) = 314.2.
    assert (check.horizontal_bars[1:], check.vertical_bars[1:]) == ((10, 165), (10, 310))
    assert check.on_bounds == {"tw_mm": "lower", "bf_mm": "upper"}


@pytest.mark.parametrize("spaces", [(12, 8), (13, 7)])
def test_other_layouts_tie(spaces):
    check = check_wall(ACI, WallDesign(200, 900, 1200, *spaces))
    assert (check.feasible, round(check.cost, 2)) == (True, 47859.15)


@pytest.mark.parametrize(
    ("wall", "sizes", "cost"), [(PAPER, (200, 400, 1850), 38442.12), (ACI, (200, 450, 2400), 46977.99)]
)
def test_a_longer_boundary_element_is_cheaper(wall, sizes, cost):
    check = exact_wall(replace(wall, bounds_mm=(*wall.bounds_mm[:2], (300, 2500)))).check
    assert (check.design[:3], round(check.cost, 2)) == (sizes, cost)


@pytest.mark.parametrize(
    ("sizes", "cost", "failures"),
    [
        ((300, 800, 1200), 41724.78, {}),
        ((200, 700, 1200), 39376.53, {}),
        ((200, 660, 1165), 38871.55, {}),
        ((200, 659, 1163), 38854.55, {"g8min": 0.0018}),
    ],
)
def test_the_papers_designs(sizes, cost, failures):
    check = check_wall(PAPER, WallDesign(*sizes, 13, 7))
    assert check.cost == pytest.approx(cost, abs=0.006)
    assert {name: round(check.constraints[name], 4) for name in check.failures} == failures


def test_the_papers_constraint_values():
    design = WallDesign(200, 660, 1165, 13, 7)
    found = [round(check_wall(PAPER, design).constraints[f"g{number}"], 4) for number in range(1, 10)]
    assert found == [-0.0013, -0.0256, -0.3423, -0.8955, 0, -0.4962, -0.6970, -0.5904, -0.0013]
    assert round(check_wall(ACI, design).constraints["g2"], 4) == 0.2180
    assert "g2" in check_wall(ACI, design).failures


def test_textbook_wall():
    loads = {"axial_kn": 5000, "moment_knm": 60000, "shear_kn": 4500}
    wall = replace(PAPER, height_m=38, length_m=6, bar_mm=36, materials=Materials(30, 400), **loads)
    design = WallDesign(400, 700, 700, 7, 7)
    check, under_aci = check_wall(wall, design), check_wall(replace(wall, rules="aci"), design)
    needed_ratio = (check.constraints["g9"] + 1) * 28 * wall.bar_area_mm2 / 700**2
    assert check.feasible
    assert (check.horizontal_bars.ratio, check.vertical_bars.ratio, needed_ratio) == pytest.approx(
        (0.003269, 0.0025, 0.057666), abs=5e-7
    )
    assert [round(under_aci.constraints[name], 4) for name in ("g2", "g8min")] == [0.2451, 0.1111]
