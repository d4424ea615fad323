"""Designs that passed under defaults that their standard does not have, and the inputs that real frames need."""

import json
from dataclasses import replace
from math import hypot, pi, sqrt

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

import rcopt as api
from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.io.design_file import design_toml, read_design
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.io.template import annotated_toml
from frames.nonlinear.idealize import idealize
from opensees_models.analyses import verify_pushover
from opensees_models.model import model_blocks
from sections.errors import InputError
from tests.cases import eurocode
from tests.cases.aci318_19 import STANDARD_2800, reviewed, today
from tests.cases.buildings import frame_with, uniform
from tests.paths import FALSE_PASSES

ACI_CODES = "aci318-08", "aci318-19"
IRANIAN = STANDARD_2800 | {"R": None}


def case(name, **changes):
    frame = replace(read_frame(FALSE_PASSES / f"{name}.toml"), **changes)
    return frame, read_design(FALSE_PASSES / f"{name}.design.toml", frame)


def ratios_of(review, rule):
    return np.array([found.value for found in review.findings if found.rule_name == rule])


def test_a_frame_that_names_no_code_gets_aci_318_19_unless_it_is_basic():
    frame, design = case("no-code", beam_offset_mm=0.0)
    assert frame.code == "aci318-19"
    assert review_code(frame, design).ratios["joint_shear"] == approx(1.47, abs=0.01)
    assert frame_with(checks={"code": None, "detailing": "BASIC"}).code == "aci318-08"
    assert frame_settings(frame_with())["checks"]["code"] == "aci318-08"


def test_aci_318_08_checks_the_design_drift_and_has_a_redundancy_factor():
    frame, design = case("no-drift-check", code="aci318-08")
    review, later = review_code(frame, design), review_code(*case("no-drift-check"))
    assert (review.seismic["redundancy"], review.seismic["drift_limit"]) == approx((1.3, 0.01 / 1.3))
    assert review.ratios["code_drift"] == approx(1.2 * later.ratios["code_drift"])  # ASCE 7-10 adds torsion
    assert later.ratios["code_drift"] > 1.4
    assert design_code(frame).loads.combinations[0].name == "1.38D + L + 1.3E"


def test_aci_318_08_patterns_the_live_load():
    tables = {"geometry": {"bays_m": [6] * 3}, "loads": {"dead_kN_m": 10, "live_kN_m": 40}}
    review = review_code(*uniform(frame_with(**tables)))
    worst = max((found for found in review.findings if found.rule_name == "sagging"), key=lambda found: found.value)
    assert worst.combination == "1.2D + 1.6L on odd bays"


def test_an_edge_frame_under_the_eurocodes(rcopt):
    done = rcopt("check", FALSE_PASSES / "edge-frame.toml", FALSE_PASSES / "edge-frame.design.toml")
    assert done.returncode == 1
    assert "damage limitation 1.358" in done.stdout
    assert "Accidental torsion: a factor of 1.6" in done.stdout


@pytest.mark.parametrize("analysis", ["lateral-force", "modal"])
@pytest.mark.parametrize(
    ("code", "hazard", "default"), [("aci318-19", {}, 1.0), ("aci318-08", {}, 1.2), ("aci318-19", IRANIAN, 1.2)]
)
def test_torsion_multiplies_the_seismic_forces_and_drifts(code, hazard, default, analysis):
    def quake(torsion):
        tables = {"geometry": {"stories_m": [4, 4]}, "checks": {"code": code, "analysis": analysis}}
        review = review_code(*uniform(frame_with(hazard=hazard | {"torsion": torsion}, **tables)))
        return np.array([review.base_shear_kn, review.ratios["code_drift"], review.model.forces["end_knm"][0, 2]])

    assert quake(1.5) == approx(1.5 * quake(1))
    assert quake(None) == approx(default * quake(1))


def test_basic_has_torsion_only_where_it_is_given():
    frames = (frame_with(hazard={"torsion": torsion}, checks={"detailing": "basic"}) for torsion in (None, 1.5))
    plain, twisted = (review_code(*uniform(frame)) for frame in frames)
    assert (plain.seismic["torsion"], twisted.base_shear_kn) == approx((1, 1.5 * plain.base_shear_kn))


@pytest.mark.parametrize("code", ACI_CODES)
def test_beams_are_flush_at_a_slabs_edge_and_the_joint_is_then_as_wide_as_the_beam(code):
    """At the first floor's inner joints, a 24 in beam meets a 36 in column."""
    offsets_mm = {"default": None, "centered": 0.0, "3 in": 76.2}
    shear = {
        name: ratios_of(review_code(*case("office", code=code, beam_offset_mm=offset_mm)), "joint_shear")[1]
        for name, offset_mm in offsets_mm.items()
    }
    assert shear["default"] == approx(shear["centered"] * 36 / 24)
    assert shear["3 in"] == approx(shear["centered"] * 36 / 30)
    assert shear["default"] > 1.3


def test_under_the_eurocodes_a_beam_is_within_a_quarter_of_the_columns_width_of_its_axis():
    review = eurocode.reviewed(column={"b_mm": 700, "bars": 10}, geometry={"beam_offset_mm": "flush"})
    assert ratios_of(review, "beam_offset") == approx([(700 - 300) / 2 / (700 / 4)])


@pytest.mark.parametrize("offset", [{"beam_offset_mm": "Flush"}, {"beam_offset_in": "flush"}, {"beam_offset_in": 2}])
def test_the_offset_is_written_and_read_back(tmp_path, offset):
    frame = today(geometry=offset, units="US")
    (tmp_path / "frame.toml").write_text(annotated_toml(frame))
    assert (
        read_frame(tmp_path / "frame.toml")
        == frame
        == frame_from_settings(json.loads(json.dumps(frame_settings(frame))))
    )


def test_the_shear_ratios_are_those_of_the_scheduled_hoops():
    review = review_code(*case("office"))
    for found in (found for found in review.findings if found.rule_name == "beam_end_shear"):
        detail = review.groups[review.frame.topology.members[found.member_number].group]
        d_mm, hoops = detail.section.least_effective_depth_mm, detail.hoops
        steel_kn = hoops.shear_area_mm2 * 413.685 * d_mm / hoops.end_spacing_mm / 1e3
        concrete_kn = 0.17 * sqrt(34.474) * detail.section.b_mm * d_mm / 1e3
        assert found.capacity in (approx(0.75 * steel_kn, 1e-4), approx(0.75 * (steel_kn + concrete_kn), 1e-4))
    assert 0.95 < review.ratios["beam_shear"] <= 1


def test_basic_refuses_a_design_that_gives_hoops(rcopt):
    done = rcopt("check", FALSE_PASSES / "old-basic.toml", FALSE_PASSES / "old.design.toml")
    assert (done.returncode, 'columns.C1 gives hoops, which detailing = "basic" cannot judge' in done.stderr) == (
        2,
        True,
    )
    frame, design = uniform(frame_with(), beam={"hoops": {"spacing_mm": 400}})
    with pytest.raises(InputError, match="cannot judge"):
        api.check(replace(frame, detailing="basic"), design)


def test_a_passing_design_with_short_columns_has_no_remark_on_them(rcopt, tmp_path):
    frame, design = uniform(today(geometry={"stories_m": [2.4]}), {"b_mm": 600, "h_mm": 600, "bars": 8, "bar_mm": 22})
    (tmp_path / "frame.toml").write_text(annotated_toml(frame))
    (tmp_path / "design.toml").write_text(design_toml(design))
    done = rcopt("check", tmp_path / "frame.toml", tmp_path / "design.toml", "--out", tmp_path / "out")
    assert (done.returncode, "short" in done.stdout, "Warning" in done.stdout) == (0, False, False), done.stdout
    assert json.loads((tmp_path / "out" / "result.json").read_text())["short_columns"]


def iranian(height_m, period_s, **hazard):
    """Review a frame of this height whose mass gives it this period."""

    def with_weight(weight_kn):
        return reviewed(
            geometry={"stories_m": [height_m / 4] * 4},
            loads={"seismic_weight_kN": weight_kn, "dead_kN_m": 0.1, "live_kN_m": 0},
            hazard=STANDARD_2800 | {"torsion": 1} | hazard,
            checks={"detailing": "intermediate" if hazard["A"] < 0.35 else "special"},
        )

    return with_weight(100 * (period_s / with_weight(100).seismic["elastic_period_s"]) ** 2)


def test_standard_2800_example_1_of_civiltools():
    """An intermediate frame of 26.28 m: C = 0.0720 and k = 1.342, and for drift C = 0.0534 and k = 1.630."""
    review = iranian(26.28, 1.76, A=0.3, soil="II")
    assert (review.seismic["design_period_s"], review.seismic["Cs"]) == approx((1.185, 0.0720), 1e-3)
    assert review.lateral_kn[3] / review.lateral_kn[0] == approx(4**1.342, 1e-3)
    shears_kn = review.model.stories["shear_kn"]  # those that give the drifts
    assert shears_kn[0] / review.weight_kn == approx(0.0534, 1e-3)
    assert shears_kn[3] / (shears_kn[0] - shears_kn[1]) == approx(4**1.630, 1e-3)


def test_standard_2800_keeps_the_period_within_its_limits():
    empirical_s = 0.05 * 26.28**0.9
    assert iranian(26.28, 0.5, A=0.3, soil="II").seismic["design_period_s"] == approx(empirical_s)
    essential = iranian(26.28, 1.76, A=0.35, soil="II", importance=1.4)
    assert essential.model.stories["shear_kn"][0] == approx(essential.base_shear_kn)  # drifts have the same limit


@pytest.mark.parametrize("code", ACI_CODES)
def test_standard_2800_has_a_redundancy_of_1_2_and_1_6_on_wind(code):
    frame = frame_with(hazard=IRANIAN | {"A": 0.3}, loads={"wind_kN": 10}, checks={"code": code})
    assert {"1.2D + L + 1.2E", "0.9D - 1.6W"} <= {
        combination.name for combination in design_code(frame).loads.combinations
    }


def test_basic_keeps_the_papers_period_under_standard_2800():
    frame = frame_with(hazard=IRANIAN, geometry={"stories_m": [4] * 6}, checks={"detailing": "basic"})
    assert review_code(*uniform(frame)).seismic["design_period_s"] == approx(0.05 * 24**0.9)


@pytest.mark.parametrize("build", [frame_with, today, eurocode.european])
def test_loads_on_the_joints_reach_the_checks_the_mass_and_opensees(build, workers):
    loads = {"dead_kN_m": 0, "live_kN_m": 0, "joint_dead_kN": [[200, 100]], "joint_live_kN": 100, "live_share": 0.3}
    frame, design = uniform(build(loads=loads))
    review = review_code(frame, design)
    assert review.weight_kn == approx(300 + 0.3 * 200)
    assert review.model.forces["axial_kn"][:2, :2] == approx(np.array([[200, 100], [100, 100]]), 1e-3)
    structure = idealize(frame, design)
    applied = [command[3] for command in model_blocks(structure)[-1].commands if command[0] == "load"]
    assert [load_kn for load_kn in applied if load_kn][:2] == approx([-230, -130])
    assert [column.gravity_kn for column in structure.under_gravity(1.05, 0.5).columns] == approx([260, 155])
    assert not frame.symmetric
    assert frame.mirrored().topology.joints[0].dead_kn == 100
    assert verify_pushover(frame, design, workers).outcome.status == "ok"
    assert frame_from_settings(frame_settings(frame)) == frame


def test_a_joints_live_load_acts_in_every_pattern():
    frame, design = uniform(today(geometry={"bays_m": [6, 6]}, loads={"joint_live_kN": 50}))
    patterns = {combination.live_case for combination in design_code(frame).loads.combinations} - {1}
    totals_kn = review_code(frame, design).model.forces["axial_kn"][:3, sorted(patterns)].sum(axis=0)
    assert totals_kn == approx([3 * 50 + 6 * 10] * 2)


DIAMOND = {"bars": 6, "side_bars": 2, "bar_mm": 22, "hoops": {"bar_mm": 10, "legs": 4, "spacing_mm": 100}}


def test_a_hoop_with_a_diamond_counts_for_3_41_legs():
    review = reviewed(DIAMOND)
    detail, legs_mm2 = review.groups["C1"], (2 + sqrt(2)) * pi * 25
    assert detail.hoops.shear_area_mm2 == approx(legs_mm2)
    needed = 0.3 * (500**2 / 420**2 - 1) * 28 / 420
    assert ratios_of(review, "column_end_spacing") == approx(100 / (legs_mm2 / 420 / needed))
    set_mm = 4 * 420 + 4 * hypot(210, 210) - 6 * 20.73 + 4 * 103.9  # six bends, and four hooks
    assert review.model.column_sections[0]["hoop_set_kg"] == approx(set_mm * pi * 25 * 7.85e-6, 1e-4)
    with pytest.raises(InputError, match="Use fewer legs"):
        reviewed(DIAMOND | {"side_bars": 0})


@pytest.mark.parametrize("build", [frame_with, today, eurocode.european])
def test_a_diamond_is_scheduled_and_drawn_under_every_code(build, rcopt, tmp_path):
    frame, design = uniform(build(), DIAMOND)
    (tmp_path / "frame.toml").write_text(annotated_toml(frame))
    (tmp_path / "design.toml").write_text(design_toml(design))
    done = rcopt(
        "check", tmp_path / "frame.toml", tmp_path / "design.toml", "--out", tmp_path / "out", "--model", "fiber"
    )
    assert "hoop and diamond" in done.stdout
    assert "hoop and diamond" in (tmp_path / "out" / "figures" / "sections.svg").read_text()
