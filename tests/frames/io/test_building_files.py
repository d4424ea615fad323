"""Reading and writing building files and their designs."""

import re
import tomllib

import pytest

from frames.io.design_file import design_from_settings, design_toml, read_design
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.io.variations import FrameVariations
from sections.errors import InputError
from tests.cases.whole_buildings import EUROCODE, building_with, notched, stiff_side
from tests.paths import STORED


@pytest.mark.parametrize("tables", [{}, EUROCODE], ids=["aci318-19", "eurocode"])
def test_a_building_and_its_design_are_read_back(tables):
    building, design = notched(**tables)
    assert frame_from_settings(frame_settings(building)) == building
    assert design_from_settings(tomllib.loads(design_toml(design)), building) == design


def test_the_stored_building_opens():
    building = read_frame(STORED / "building-1.toml")
    design = read_design(STORED / "building-design-1.toml", building)
    assert [len(plan.bays) for plan in building.plans] == [6, 5]
    assert building.seismic_lines == ("A", "C", "D", "1", "2", "3")
    assert (design.columns["stiff"].h_mm, design.columns["stiff"].bars_along_y) == (750, 5)


def test_us_units():
    geometry = {"bays_x_m": None, "bays_x_ft": [20, 20, 15]}
    building = building_with(geometry=geometry, loads={"dead_kPa": None, "dead_psf": 100})
    assert building.bays_x_m == pytest.approx((6.096, 6.096, 4.572))
    assert building.dead_kpa == pytest.approx([4.788] * 3, rel=1e-4)


def test_a_floors_weight_is_that_of_its_panels_and_facade():
    """A 150 mm slab weighs 3.6 kPa. The floor is 16.5 m by 12 m."""
    building = building_with(loads={"dead_kPa": 2, "facade_kN_m": 5, "self_weight": True}, slab={"thickness_mm": 150})
    on_beams_kn = sum(beam.dead_kn_m * beam.length_m for beam in building.topology.beams if beam.story == 0)
    assert on_beams_kn == pytest.approx(5.6 * 16.5 * 12 + 5 * 2 * (16.5 + 12), rel=0.015)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"geometry": {"remove": ["B1:C3"]}}, "floor 1 into pieces: no panels join the bay A1:B2 to the bay C1:D2"),
        ({"geometry": {"remove": ["A1:F2"]}}, "F2 is not on the grid, which ends at D3"),
        ({"geometry": {"remove": ["A1:A3"]}}, "A1:A3 holds no bay"),
        ({"geometry": {"remove": [{"bays": "A1:D3", "from_story": 3}]}}, "no slab on floor 3"),
        ({"geometry": {"bays_x_m": [5] * 9}}, "geometry.bays_x_m"),
        ({"geometry": {"stories_m": [3] * 21}}, "geometry.stories_m"),
        ({"frames": {"seismic": ["B", "2"]}}, "cannot resist twist, since its only two seismic lines cross at B2"),
        ({"frames": {"seismic": ["A", "D"]}}, "no seismic line along x"),
        ({"frames": {"seismic": ["A", "9"]}}, "there is no line 9"),
        ({"groups": {"columns": {"a": ["A1:B2"], "b": ["B2"]}}}, "B2 is in both"),
        ({"checks": {"code": "aci318-08"}}, "ACI 318-08"),
        ({"checks": {"collapse_probability": 0.1}}, "not used in a building"),
        ({"checks": {"model": "fiber"}}, "fiber"),
    ],
)
def test_bad_input_is_named(tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        building_with(**tables)


def test_a_buildings_keys_can_be_varied_in_any_unit():
    varied = FrameVariations(stiff_side()[0]).varied({"loads.live_psf": 50})
    assert varied.live_kpa == pytest.approx([2.394] * 3, rel=1e-3)
