"""The elastic analysis and the checks of whole buildings."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest

from frames.analysis.model import DEAD, QUAKE, WIND
from frames.codes.review import review_code
from frames.io.design_file import design_from_settings
from frames.io.frame_file import frame_from_settings, frame_settings
from frames.model.frame import Design
from sections.building_members import BuildingBeam, BuildingColumn
from tests.cases.whole_buildings import (
    EUROCODE,
    PUBLISHED,
    building_with,
    notched,
    random_building,
    stiff_side,
    uniform,
)
from tests.support.opensees_space_frame import GRAVITY, floor_masses, space_frame

pytestmark = pytest.mark.timeout(900)  # the first test of a building compiles its kernels

COLUMN, BEAM = BuildingColumn.in_plan(500.0, 500.0, 4, 4, 25.0), BuildingBeam(350.0, 600.0, 4, 3, 20.0)
UNGROUPED = {"stories_per_group": 20, "columns": None, "beams": None}


def flexibility_of(review):
    flexibility = review.model.workspace.flexibility
    return flexibility[:, : len(flexibility)]


def test_the_stiff_side_building_has_its_published_modes_and_torsion():
    seismic, published = review_code(*stiff_side()).seismic, PUBLISHED["no_torsion"]
    assert seismic["periods_s"] == pytest.approx(published["periods_s"], rel=3e-4)  # its g is 9.80665
    shares = [published[f"mass_ratio_{name}"] for name in ("x", "y", "rotation")]
    assert np.transpose(seismic["mass_shares"]) == pytest.approx(np.array(shares), abs=1e-5)
    # Those ratios are under forces of 100, 180 and 200 kN, which are nearly in the proportions of ASCE 7's.
    assert seismic["torsional_irregularity"] == pytest.approx(
        published["y_plus"]["drift_max_over_average"][0], rel=0.01
    )
    assert seismic["directions"]["y"]["torsion_factors"] == pytest.approx(published["y_plus"]["Ax"], rel=0.02)


@pytest.mark.parametrize("case", ["x_plus", "x_minus", "y_plus", "y_minus"])
def test_the_stiff_side_building_has_its_published_displacements(case):
    published, loads = PUBLISHED["no_torsion"][case], np.zeros((3, 3))
    loads[:, "xy".index(case[0])], loads[:, 2] = PUBLISHED["input"]["lateral_kN"], published["torque_kNm"]
    sways = 1e3 * (flexibility_of(review_code(*stiff_side())) @ loads.ravel()).reshape(3, 3).T
    expected = [published[name] for name in ("center_x_mm", "center_y_mm", "rotation_mrad")]
    assert sways == pytest.approx(np.array(expected), rel=2e-5)


@pytest.fixture(scope="module", params=range(4))
def twins(request, workers):
    """A random building's review, and its results in OpenSees."""
    building, design = random_building(request.param)
    (results,) = workers.map(space_frame, [(building, design)], 120)
    return building, review_code(building, design), *results


def test_periods_displacements_and_static_forces_agree_with_opensees(twins):
    building, review, periods, _, flexibility, dead, by_unit_load = twins
    assert np.sort(review.model.workspace.periods_s)[::-1] == pytest.approx(periods, rel=1e-5)
    assert flexibility_of(review) == pytest.approx(flexibility, rel=1e-4, abs=1e-11)
    assert review.end_forces[:, DEAD] == pytest.approx(dead, rel=1e-3, abs=0.02)
    for axis, plane in enumerate("xy"):
        in_plane = [member.plane == plane for member in building.topology.members]
        wind = np.tensordot(building.wind_forces_kn(plane), by_unit_load[axis::3], 1)
        assert review.end_forces[in_plane, WIND] == pytest.approx(wind[in_plane], rel=1e-4, abs=1e-3)


def test_seismic_forces_are_cqc_with_accidental_torsion_and_30_percent_across(twins):
    building, review, periods, shapes, _, _, by_unit_load = twins
    masses = floor_masses(building)[:, [0, 0, 3]].ravel()
    r = periods[:, None] / periods
    correlation = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    # SDS = 0.6 and SD1 = 0.3, so T0 = 0.1 s. R = 8.
    sa = np.minimum(0.6 * np.minimum(0.4 + 6 * periods, 1), 0.3 / periods) / 8
    weights, levels, by_axis = GRAVITY * masses[::3], np.cumsum(building.stories_m), []
    for axis, plane in enumerate("xy"):
        figures = review.seismic["directions"][plane]
        factors = (shapes * masses)[:, axis::3].sum(axis=1) / (shapes**2 @ masses)
        loads = (GRAVITY * sa * factors)[:, None] * shapes * masses
        shears, forces = loads[:, axis::3].sum(axis=1), np.tensordot(loads, by_unit_load, 1)
        period = figures["design_period_s"]
        static_kn = max(min(0.6, 0.3 / period) / 8, 0.044 * 0.6) * weights.sum()
        scale = max(static_kn / np.sqrt(shears @ correlation @ shears), 1)
        shares = weights * levels ** np.interp(period, (0.5, 2.5), (1, 2))
        arms = 0.05 * np.array([plan.width_across_m(plane) for plan in building.plans]) * figures["torsion_factors"]
        torsion = np.tensordot(static_kn * shares / shares.sum() * arms, by_unit_load[2::3], 1)
        by_axis.append(scale * np.sqrt(np.einsum("imf,ij,jmf->mf", forces, correlation, forces)) + np.abs(torsion))
    assert np.abs(review.end_forces[:, QUAKE]) == pytest.approx(by_axis[0] + 0.3 * by_axis[1], rel=2e-3, abs=0.01)


def test_petersons_periods(shared_data):
    """The sections are chosen to have his EA and EI, but for one factor. His masses then stand on the flexibility."""
    data, foot, kip = tomllib.loads((shared_data / "buildings/peterson-2-story.toml").read_text()), 0.3048, 4.448222
    columns, beams, floors = data["columns"], data["beams"], data["floors"]
    side = (12 * columns["I_ft4"] / columns["area_ft2"] / 0.7) ** 0.5
    modulus = columns["E_ksf"] * columns["area_ft2"] / side**2
    depth = (12 * beams["E_ksf"] * beams["I_ft4"] / (0.35 * modulus * side)) ** (1 / 3)
    geometry = {f"{key[:-2]}m": [foot * length for length in lengths] for key, lengths in data["geometry"].items()}
    building = building_with(geometry=geometry, loads={"dead_kPa": 5}, groups=UNGROUPED)
    side_mm, depth_mm = 1e3 * foot * side, 1e3 * foot * depth
    design = uniform(building, replace(COLUMN, b_mm=side_mm, h_mm=side_mm), replace(BEAM, b_mm=side_mm, h_mm=depth_mm))
    flexibility = flexibility_of(review_code(building, design)) * 25e6 / (modulus * kip / foot**2)
    x, y = foot * (np.array(floors["center_of_mass_ft"]) - (35, 25))
    to_masses = np.kron(np.eye(2), [[1, 0, -y], [0, 1, x]])
    eigenvalues = np.linalg.eigvalsh(to_masses @ flexibility @ to_masses.T * floors["mass_kip_s2_ft"] * kip / foot)
    assert 2 * np.pi * np.sqrt(eigenvalues[::-1]) == pytest.approx(data["results"]["periods_s"], abs=6e-5)


def test_a_symmetric_building_sways_as_its_own_plane_frames():
    """Its two frames along x are alike, and each has half of the mass. A plane frame's beams stretch a little."""
    geometry = {"bays_x_m": [6.0, 5.0, 6.0], "bays_y_m": [6.0]}
    building = building_with(geometry=geometry, groups=UNGROUPED)
    settings = {key: frame_settings(building)[key] for key in ("materials", "hazard", "model")}
    frame = frame_from_settings(
        settings
        | {
            "geometry": {"bays_m": geometry["bays_x_m"], "stories_m": building.stories_m},
            "loads": {"dead_kN_m": [27, 27, 21], "live_kN_m": 0, "self_weight": False},
            "checks": {"code": "aci318-19", "analysis": "modal"},
        }
    )
    sections = {
        "columns": {name: {"b_mm": 500, "h_mm": 500, "bars": 8} for name in frame.column_groups},
        "beams": {name: {"b_mm": 350, "h_mm": 600, "top": 4, "bottom": 3} for name in frame.beam_groups},
    }
    plane = review_code(frame, design_from_settings(sections, frame))
    whole = review_code(building, uniform(building, COLUMN, BEAM))
    along_x = whole.seismic["directions"]["x"]
    assert whole.weight_kn == pytest.approx(2 * plane.weight_kn)
    assert along_x["base_shear_kN"] == pytest.approx(2 * plane.base_shear_kn, rel=2e-3)
    assert along_x["design_drifts"] == pytest.approx(plane.seismic["design_drifts"], rel=5e-3)


def turned(design):
    return Design({name: column.turned() for name, column in design.columns.items()}, design.beams)


@pytest.mark.parametrize("tables", [{}, EUROCODE], ids=["aci318-19", "eurocode"])
def test_a_turned_building_has_the_same_ratios_and_cost(tables):
    """With stock this long, no beam has a lap, whose place would depend on the end from which its bars are cut."""
    building, design = notched(**tables, bars={"stock_m": 18})
    first = review_code(building, design)
    for _ in range(3):
        building, design = building.turned(), turned(design)
        review = review_code(building, design)
        assert review.ratios == pytest.approx(first.ratios, rel=1e-4)
        assert building.prices.of(review.quantities) == pytest.approx(building.prices.of(first.quantities))


def test_each_column_is_priced_once():
    """12 columns of 10.4 m; and on each of 3 floors, 3 lines of 16.5 m and 4 of 12 m."""
    building = building_with(groups=UNGROUPED)
    review = review_code(building, uniform(building, COLUMN, BEAM))
    assert review.quantities.concrete_m3 == pytest.approx(12 * 10.4 * 0.25 + 3 * (3 * 16.5 + 4 * 12) * 0.35 * 0.6)


def test_bending_both_ways_loads_a_column_more_than_either_alone():
    ratios = review_code(*stiff_side()).ratios
    assert 1.05 * ratios["column_interaction"] < ratios["column_biaxial"] < 2 * ratios["column_interaction"]


def test_a_gravity_line_takes_no_earthquake_in_the_design_but_a_seismic_one_takes_more():
    everywhere, building = review_code(*stiff_side()), building_with(frames={"seismic": ["A", "B", "C", "D", "1", "3"]})
    review = review_code(building, stiff_side()[1])
    on_line = {name: [member.line == name for member in building.topology.members] for name in "12"}
    assert not review.end_forces[on_line["2"], QUAKE, 1:].any()
    assert (
        np.abs(review.end_forces[on_line["1"], QUAKE, 1]).sum()
        > np.abs(everywhere.end_forces[on_line["1"], QUAKE, 1]).sum()
    )
