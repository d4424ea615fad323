"""Reading and writing the keys of real buildings."""

import math
import re
import tomllib

import numpy as np
import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

from frames.codes.review import review_code
from frames.io.design_file import design_from_settings, design_toml
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from frames.io.template import annotated_toml
from frames.model.frame import Design
from opensees_models.analyses import verify_pushover
from sections.errors import InputError
from sections.materials import bar_area_mm2
from sections.members import Beam, Column
from tests.cases.buildings import PORTAL, frame_with, random_setback, uniform

KIP, KSI = 4.4482216152605, 6.894757293168361
US = {
    "geometry": {"bays_ft": [20, 25], "stories_in": [168, 150]},
    "loads": {
        "dead_kip_ft": [2, [1.5, 1.8]],
        "live_kip_ft": 0.6,
        "leaning_dead_kip": 90,
        "seismic_weight_kip": [200, 170],
    },
    "materials": {"fc_psi": 4000, "column_fc_ksi": 5, "fy_ksi": 60, "hoop_fy_ksi": 50, "cover_in": 1.5},
    "slab": {"thickness_in": 6, "spacing_ft": 20, "steel_in2_ft": 0.3},
    "hazard": PORTAL["hazard"],
    "checks": PORTAL["checks"],
    "model": {"joints": "semi-rigid"},
    "costs": {"concrete_per_yd3": 150, "steel_per_lb": 0.7, "formwork_per_ft2": 9},
}
SI = US | {
    "geometry": {"bays_m": [6.096, 7.62], "stories_mm": [4267.2, 3810]},
    "loads": {
        "dead_kN_m": [2 * KIP / 0.3048, [1.5 * KIP / 0.3048, 1.8 * KIP / 0.3048]],
        "live_kN_m": 0.6 * KIP / 0.3048,
        "leaning_dead_kN": 90 * KIP,
        "seismic_weight_kN": [200 * KIP, 170 * KIP],
    },
    "materials": {
        "fc_MPa": 4 * KSI,
        "column_fc_MPa": 5 * KSI,
        "fy_MPa": 60 * KSI,
        "hoop_fy_MPa": 50 * KSI,
        "cover_mm": 38.1,
    },
    "slab": {"thickness_mm": 152.4, "spacing_m": 6.096, "steel_mm2_m": 635},
    "costs": {"concrete_per_m3": 150 / 0.9144**3, "steel_per_kg": 0.7 / 0.45359237, "formwork_per_m2": 9 / 0.3048**2},
}
US_COLUMN = {"b_in": 22, "h_in": 24, "bars": 8, "side_bars": 2, "bar": "#9", "hoops": {"bar": "#4", "spacing_in": 4}}
US_BEAM = {"b_in": 16, "h_ft": 2, "top": 4, "bottom": 3, "top_bar": "#8", "bottom_bar_in": 0.875}


def design_of(frame, column, beam):
    sections = dict.fromkeys(frame.column_groups, column), dict.fromkeys(frame.beam_groups, beam)
    return design_from_settings(dict(zip(("columns", "beams"), sections, strict=True)), frame)


def equal_area_mm(area_in2):
    return 25.4 * math.sqrt(4 * area_in2 / math.pi)


def test_a_frame_in_us_units_agrees_with_its_si_twin(workers):
    hoops = {"bar_mm": equal_area_mm(0.2), "spacing_mm": 101.6}
    column = {"b_mm": 558.8, "h_mm": 609.6, "bars": 8, "side_bars": 2, "bar_mm": equal_area_mm(1.0), "hoops": hoops}
    beam = {
        "b_mm": 406.4,
        "h_m": 0.6096,
        "top": 4,
        "bottom": 3,
        "top_bar_mm": equal_area_mm(0.79),
        "bottom_bar_mm": 22.225,
    }
    us, si = frame_with(US), frame_with(SI, bars={"stock_m": 18.288})
    assert (us.units, si.units) == ("US", "SI")
    ours = verify_pushover(us, design_of(us, US_COLUMN, US_BEAM), workers)
    theirs = verify_pushover(si, design_of(si, column, beam), workers)
    assert [ratio.value for ratio in ours.ratios] == approx([ratio.value for ratio in theirs.ratios], 1e-6)
    assert (ours.cost, ours.outcome.period_s) == approx((theirs.cost, theirs.outcome.period_s), 1e-6)


def test_us_bars_have_their_nominal_areas_and_diameters():
    frame = frame_with(US)
    assert bar_area_mm2(frame.sizes.beam_bar_mm) / 25.4**2 == approx(0.79)
    design = design_of(frame, {"b_in": 20, "h_in": 20, "bars": 8}, {"b_in": 16, "h_in": 24, "top": 3, "bottom": 3})
    assert review_code(frame, design).ratios["joint_anchorage"] == approx(1.0, 1e-12)  # 20 db of a #8 is 20 in


def test_default_us_catalogs_are_in_even_inches():
    sizes = frame_with(US).sizes
    beams, columns = (np.array(sides) / 25.4 for sides in (sizes.beams_mm, sizes.columns_mm))
    assert (*beams[0], *beams[-1], *columns[0], *columns[-1]) == approx((12, 18, 30, 42, 14, 14, 48, 48))
    assert np.vstack([beams, columns]) / 2 == approx((np.vstack([beams, columns]) / 2).round())
    assert frame_with(US, units="SI").sizes == frame_with().sizes


@pytest.mark.parametrize("seed", range(6))
def test_settings_and_the_template_give_the_frame_back(seed):
    for frame in (random_setback(seed)[0], frame_with(US), read_frame("office"), read_frame("setback")):
        assert frame_from_settings(frame_settings(frame)) == frame
        assert frame_from_settings(tomllib.loads(annotated_toml(frame))) == frame


def test_a_us_design_is_written_in_inches_and_read_back():
    frame = frame_with(US)
    design = design_of(frame, US_COLUMN | {"side_bars": 0}, US_BEAM)
    text = design_toml(design, frame)
    assert 'b_in = 22, h_in = 24, bars = 8, side_bars = 0, bar = "#9", hoops = { bar = "#4", spacing_in = 4 }' in text
    assert design_from_settings(tomllib.loads(text), frame) == design


@pytest.mark.parametrize("like", [(), ("--like", "office")])
def test_every_option_that_init_shows_can_be_switched_on(rcopt, tmp_path, like):
    assert rcopt("init", tmp_path / "f.toml", *like).returncode == 0
    text = (tmp_path / "f.toml").read_text()
    assert read_frame(tmp_path / "f.toml").joints == "semi-rigid"
    frame = frame_from_settings(tomllib.loads(re.sub(r"(?m)^# (\[\w+\]|\w+ = .*  # |\w+ = .* # )", r"\1", text)))
    assert (frame.base, bool(frame.slab), bool(frame.risk)) == ("pinned", True, True)


def test_new_keys_at_their_defaults_change_no_setting():
    explicit = frame_with(
        units="SI",
        geometry={"base": "fixed"},
        loads={"live_share": 0.25, "leaning_dead_kN": 0, "dead_kN_m": [[30]]},
        materials={"cover_mm": 40, "hoop_fy_MPa": 420, "expected": {"fc": 1.5, "fy": 1.25}},
        model={"joints": "center-line", "damping": 0.05},
        costs={"currency": "$"},
    )
    assert frame_settings(explicit) == frame_settings(frame_with())


def two_stories(**groups):
    return frame_with(geometry={"bays_m": [5, 5, 5], "stories_m": [3, 3]}, groups=groups)


def test_either_table_of_groups_may_be_given_alone():
    assert two_stories(columns=[list("abba"), list("-cc-")]).beam_grid == (("B1",) * 3, ("-", "B2", "-"))
    assert two_stories(beams=[list("aaa"), list("bb-")]).column_grid[1] == ("C3", "C4", "C3", "-")


@pytest.mark.parametrize(
    ("columns", "beams", "message"),
    [
        ("aaa- aaaa", "bb- bbb", "column of story 2, line D stands on nothing"),
        ("aaaa aaa-", "bbb bbb", "beam of story 2, lines C-D needs a column under each end"),
        ("aaaa aaaa", "bbb bb-", "column of story 2, line D has no beam"),
        ("aaaa aaaa", "bbb b-b", "beam of story 2, lines B-C is left out between two others"),
        ("aaaa ----", "bbb ---", "story 2 has no members"),
    ],
)
def test_other_shapes_are_refused_by_member(columns, beams, message):
    with pytest.raises(InputError, match=message):
        two_stories(columns=list(map(list, columns.split())), beams=list(map(list, beams.split())))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"geometry": {"bays_m": [6, 6]}}, "geometry.bays_m is given in two units, here and as bays_ft"),
        ({"materials": {"fc_ksi": 4}}, "materials.fc_ksi is given in two units"),
        ({"catalog": {"beam_bar": "#8", "beam_bar_mm": 25}}, "catalog.beam_bar_mm is given in two units"),
        ({"catalog": {"beam_bar": "#12"}}, "catalog.beam_bar is '#12'. Give one of the US bars"),
        ({"geometry": {"bays_ft": [240, 20]}}, r"bays_ft\[0\] is 240, and the most is 65.62.*did you mean 20.0\?"),
        ({"geometry": {"stories_in": [14, 12]}}, r"stories_in\[0\] is 14.*not feet: did you mean 168"),
        ({"materials": {"fy_ksi": 60000}}, r"fy_ksi is 60000.*not psi: did you mean 60.0\?"),
        ({"materials": {"fc_psi": 4}}, r"fc_psi is 4,.*not ksi: did you mean 4000"),
        ({"materials": {"column_fc_ksi": [5, 35]}}, r"column_fc_ksi\[1\] is 35.*not MPa: did you mean 5.08"),
        ({"loads": {"live_kip_ft": 600}}, r"live_kip_ft is 600.*not lb/ft: did you mean 0.6\?"),
        ({"loads": {"dead_kip_ft": [2, [1, 1, 1]]}}, r"loads.dead_kip_ft\[1\] has 3 values for the story's 2 beams"),
        ({"loads": {"dead_kip_ft": [[1, 1]]}}, "loads.dead_kip_ft lists 1 floors of 2"),
        ({"loads": {"leaning_dead_kip": [1, 2, 3]}}, "loads.leaning_dead_kip lists 3 floors of 2"),
        ({"materials": {"column_fc_ksi": [5, [5, 0, 5]]}}, "value for the column of story 2, line B"),
        ({"materials": {"column_fc_ksi": [5, [5, 5, 6]]}}, "column_fc_ksi differs.*line C.*group C3"),
        ({"slab": {"overhang_in": 30}}, "slab.spacing_ft is for finding the overhang"),
        ({"slab": {"spacing_ft": None}}, "slab.overhang_mm is missing"),
        ({"model": {"damping": 5}}, r"did you mean 0.05\?"),
    ],
)
def test_faults_name_the_key_as_it_was_typed(tables, message):
    with pytest.raises(InputError, match=message):
        frame_with(US, **tables)


@pytest.mark.parametrize(
    ("column", "message"),
    [
        ({"side_bars": 3}, "columns.C1.side_bars is 3"),
        ({"side_bars": 12}, "columns.C1 has too many side bars"),
        ({"hoops": {"legs": 5}}, "columns.C1 has 5 hoop legs, and only 4 bars"),
        ({"hoops": {"spacing_in": 100}}, r"columns.C1.hoops.spacing_in is 100.*not mm: did you mean 3.94"),
    ],
)
def test_faults_in_a_design(column, message):
    with pytest.raises(InputError, match=message):
        uniform(frame_with(), column)


def test_bars_must_fit_under_the_frames_cover():
    assert uniform(frame_with(), {"bars": 12})[1].columns["C1"].bars == 12
    with pytest.raises(InputError, match="too many bars for its width"):
        uniform(frame_with(materials={"cover_mm": 75}), {"bars": 12})


def test_sections_take_the_numbers_of_scientific_python():
    row = pd.Series({"b": 550, "h": 550.0, "bars": 10})
    column = Column(*row)
    assert (column, type(column.bars), type(column.b_mm)) == (Column(550, 550, 10), int, float)
    assert Beam(*np.array([300, 500, 3, 2])).layers() == Beam(300, 500, 3, 2).layers()


@pytest.mark.parametrize("bad", [(550, 550, 10.5), ("550", 550, 10), (550, None, 10), (550, np.nan, 10), (0, 550, 4)])
def test_anything_else_is_an_input_error(bad):
    with pytest.raises(InputError, match=r"Column\."):
        Column(*bad)
    with pytest.raises(InputError, match="a Column for each group"):
        Design({"C1": bad}, {})
