"""Catalogs, groups and hoops that can be built."""

from dataclasses import replace

import numpy as np
import pytest

import rcopt
from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.io.frame_file import frame_settings
from frames.io.template import annotated_toml
from frames.io.wall_file import read_wall, wall_from_settings, wall_settings
from optimize.frame.problem import Problem
from optimize.wall.exact import cheapest_designs
from sections.errors import InputError
from sections.members import Beam, Column
from sections.walls.check import check_wall
from surrogate.sets.provenance import require_same_frame


def frame(code="aci318-19", bays_m=(6, 6), units="SI", **catalog):
    return rcopt.frame_from_settings(
        {
            "units": units,
            "geometry": {"bays_m": list(bays_m), "stories_m": [3.5, 3.5]},
            "loads": {"dead_kN_m": 20, "live_kN_m": 8},
            "materials": {"fc_MPa": 30, "fy_MPa": 420},
            "hazard": {"spectrum": "asce", "SDS": 0.6, "SD1": 0.3, "TL_s": 8, "site_class": "D"},
            "checks": {"code": code},
            "catalog": catalog,
        }
    )


def design(building, beam=Beam(300, 550, 3, 2)):  # noqa: B008
    columns = Column(400, 400, 4), Column(550, 550, 8)
    return rcopt.Design(
        dict(zip(building.column_groups, columns * 2, strict=True)), dict.fromkeys(building.beam_groups, beam)
    )


@pytest.mark.parametrize("keys", [{"beam_bar_mm": [20, 16]}, {"beam_bar": ["#8", "#6"], "spacing_step_in": 1}])
def test_lists_of_bars_fill_the_catalog_and_survive_a_file(keys, tmp_path):
    building = frame("aci318-08", units="US", **keys)
    assert len({beam.bar_mm for beam in design_code(building).catalogs[1]}) == 2
    (tmp_path / "frame.toml").write_text(annotated_toml(building), "utf-8")
    assert rcopt.read_frame(tmp_path / "frame.toml") == building
    (tmp_path / "design.toml").write_text(rcopt.design_toml(design(building), building), "utf-8")
    assert rcopt.read_design(tmp_path / "design.toml", building) == design(building)


@pytest.mark.parametrize(
    ("bars", "words"), [([], "empty"), ([16, 2], r"beam_bar_mm\[1\]"), ([*range(10, 30)], "at most 8")]
)
def test_a_wrong_list_of_bars_is_refused(bars, words):
    with pytest.raises(InputError, match=words):
        frame(beam_bar_mm=bars)


@pytest.mark.parametrize(
    ("code", "given", "step_mm"),
    [("aci318-08", None, 5), ("aci318-08", 20, 20), ("aci318-19", None, 25), ("aci318-19", 10, 10)],
)
def test_spacings_are_whole_steps(code, given, step_mm):
    building = frame(code, spacing_step_mm=given)
    hoops = [group.hoops for group in review_code(building, design(building)).groups.values()]
    spacings_mm = [int(mm) for each in hoops for mm in (each.end_spacing_mm, each.middle_spacing_mm)]
    assert not any(mm % step_mm for mm in spacings_mm)
    assert step_mm == 25 or any(mm % 25 for mm in spacings_mm)


def test_pushovers_of_another_spacing_step_are_not_reused():
    require_same_frame("stored", frame(), frame(beam_bar_mm=[20, 25]), "")
    with pytest.raises(InputError, match="spacing_step_mm"):
        require_same_frame("stored", frame(), frame(spacing_step_mm=10), "")


@pytest.mark.parametrize(("code", "sizes_mm"), [("aci318-08", {14, 16}), ("aci318-19", {16})])
def test_a_storys_columns_share_a_hoop_under_the_newer_code(code, sizes_mm):
    groups = review_code(frame(code), design(frame(code))).groups
    assert {groups[name].hoops.bar_mm for name in ("C1", "C2")} == sizes_mm


def test_shared_hoops_keep_the_least_cost_a_bound():
    problem = Problem(frame())
    choices = problem.space.decode(problem.space.box.sample(np.random.default_rng(0), 3000))
    least = problem.checker.least_costs[np.arange(choices.shape[1]), choices].sum(axis=1)
    assert (least <= problem.check(choices)[0] + 1e-6).all()


@pytest.mark.parametrize("code", ["aci318-08", "aci318-19"])
def test_a_crosstie_with_no_bar_at_its_foot_fails(code):
    """Four bars in a row need three legs, and the bottom has two bars."""
    loose = Beam(350, 600, 4, 2)
    assert review_code(frame(code), design(frame(code), loose)).ratios["beam_geometry"] == 3 / 2
    assert loose not in design_code(frame(code)).catalogs[1]


@pytest.mark.parametrize(
    ("code", "bays_m", "names"),
    [
        ("aci318-19", (7.5, 2.7, 7.5), ("B1", "B1b", "B1")),
        ("aci318-19", (4, 6), ("B1", "B1")),
        ("aci318-19", (2, 8, 5), ("B1c", "B1", "B1b")),
        ("aci318-08", (7.5, 2.7, 7.5), ("B1",) * 3),
    ],
)
def test_unlike_spans_get_their_own_groups(code, bays_m, names):
    assert frame(code, bays_m).beam_grid[0] == names


def test_only_the_newer_codes_catalog_reaches_down():
    old, new = (frame_settings(frame(code))["catalog"] for code in ("aci318-08", "aci318-19"))
    assert (old["beam_bar_mm"], min(old["beams_mm"])) == (22, [300, 450])
    assert (new["beam_bar_mm"], min(new["beams_mm"])) == ([22, 16], [250, 300])


def test_a_wall_of_fixed_overall_length_is_the_wall_with_nearer_centres():
    usual = read_wall("wall")
    settings = wall_settings(usual)
    settings["wall"]["overall_length_m"] = 6.5
    with pytest.raises(InputError, match="both given"):
        wall_from_settings(settings)
    del settings["wall"]["length_m"]
    wall = wall_from_settings(settings)
    assert wall_from_settings(wall_settings(wall)) == wall
    (best,) = cheapest_designs(wall, 1)
    fixed, twin = check_wall(wall, best), check_wall(replace(usual, length_m=6.5 - best.bf_mm / 1e3), best)
    assert fixed.cost == pytest.approx(twin.cost)
    assert fixed.constraints == pytest.approx(twin.constraints)
    assert fixed.strength.ratios == pytest.approx(twin.strength.ratios)
