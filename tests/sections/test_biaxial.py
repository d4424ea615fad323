"""The strength of a column that bends both ways, against concreteproperties."""

import math
from dataclasses import replace

import numpy as np
import pytest

from sections.biaxial import StressLaw, bar_table, biaxial_ratio, forces_at, strength_surface
from sections.building_members import BuildingColumn
from tests.cases.whole_buildings import PUBLISHED


@pytest.fixture(params=PUBLISHED["biaxial"].values(), ids=list(PUBLISHED["biaxial"]))
def case(request):
    given = request.param
    column = BuildingColumn.in_plan(
        *(given[key] for key in ("bx_mm", "by_mm", "bars_along_x", "bars_along_y", "bar_mm"))
    )
    column = replace(column, cover_mm=given["face_to_bar_center_mm"] - column.hoop_mm - column.bar_mm / 2)
    # A bar at the edge of the block displaces all or none of its area here, and a part in the reference.
    if given["law"].startswith("block"):
        return given, column, StressLaw(0.85 * given["fc_MPa"], given["fy_MPa"], 0.003, 0.85), 5e-3
    # Bars displace no concrete under the Eurocodes' law, and they do in the reference.
    return given, column, StressLaw(given["fc_MPa"], given["fy_MPa"], 0.0035, 0.0, 0.002), 0.04


def test_the_forces_at_a_skew_neutral_axis(case):
    given, column, law, tolerance = case
    axis = math.radians(given["neutral_axis_deg"]), given["neutral_axis_depth_mm"]
    forces = forces_at(float(column.b_mm), float(column.h_mm), bar_table(column), law, *axis)[:3]
    assert forces == pytest.approx([given[key] for key in ("N_kN", "Mx_kNm", "My_kNm")], rel=tolerance)


@pytest.mark.parametrize("moments", [("Mx_kNm", "My_kNm"), ("Mx0_kNm", ""), ("", "My0_kNm")])
@pytest.mark.parametrize("share", [0.5, 1.0, 1.5])
def test_the_ratio_is_measured_along_the_ray_to_the_surface(case, moments, share):
    given, column, law, tolerance = case
    demand = share * np.array([given["N_kN"], *(given.get(key, 0.0) for key in moments)])
    ratio = biaxial_ratio(strength_surface(column, law)[()], *demand, 0.0)
    assert ratio == pytest.approx(share, rel=max(tolerance, 0.01))
