"""Laps, hooks, skin bars and the room for them, by hand and on seeded frames under every code."""

import itertools
from dataclasses import replace
from math import ceil, pi, sqrt

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.analysis.steel.placing import bars_that_pass
from frames.codes.bar_schedule import offcuts_mm
from frames.codes.registry import design_code
from frames.codes.review import review_code
from frames.io.design_file import design_from_settings
from frames.io.frame_file import frame_from_settings, frame_settings, read_frame
from sections.bent_bars import closed_hoop, crosstie
from sections.catalog import beam_catalog
from sections.codes.aci318_08.anchorage import development_length_mm
from sections.errors import InputError
from tests.cases import eurocode
from tests.cases.aci318_19 import INTERMEDIATE, reviewed, today
from tests.cases.buildings import BEAM, COLUMN, frame_with, random_setback
from tests.cases.whole_buildings import EUROCODE, building_with, notched

COLUMN_HOOPS = {"hoops": {"bar_mm": 12, "legs": 4, "spacing_mm": 75, "middle_spacing_mm": 150, "end_length_mm": 600}}
BEAM_HOOPS = {"hoops": {"bar_mm": 10, "legs": 3, "spacing_mm": 125, "middle_spacing_mm": 250, "end_length_mm": 1200}}
LIGHT = {"dead_kN_m": 10, "live_kN_m": 2}  # so that the hinges stay at the faces


def marks(review, use):
    return [(mark.count, mark.bar.shape, mark.bar.legs_mm) for mark in review.bar_schedule.marks if mark.use == use]


def worst(review, rule):
    return max((result for result in review.findings if result.rule_name == rule), key=lambda result: result.value)


def designed(frame, **sections):
    """Each group has the usual section, with any changes that are given under its name."""
    design = {
        "columns": {group: COLUMN | COLUMN_HOOPS | sections.get(group, {}) for group in frame.column_groups},
        "beams": {group: BEAM | BEAM_HOOPS | sections.get(group, {}) for group in frame.beam_groups},
    }
    return review_code(frame, design_from_settings(design, frame))


def test_development_length_agrees_with_the_simplified_formula_where_the_code_says_so():
    # 25.4.2.3 is 25.4.2.4 with (cb + Ktr) / db = 1.5. A #8 top bar of 60 ksi in 5,000 psi then needs 55.2 in.
    length_mm = development_length_mm(25.4, 34.47, 413.7, 1.5 * 25.4, is_top=True)
    assert length_mm / 25.4 == approx(60_000 * 1.3 / (20 * sqrt(5000)), 0.01)


def test_a_portal_has_the_bars_that_are_worked_out_here():
    review = designed(today(loads=LIGHT))
    # Beam bars reach the far hoop: 6000 + 2 (250 - 40 - 12). A hook is 12 db + 3 db + db = 352, rounded up.
    assert marks(review, "beam top") == [(4, "U", (360, approx(6396), 360))]
    saving_mm = 2 * (66 + 22) - pi / 2 * (66 + 11)
    assert review.bar_schedule.placed[-1].mark.bar.length_mm == approx(6396 + 720 - 2 * saving_mm)
    # (cb + Ktr) / db is over 2.5, so ld = 420 x 25 / (1.1 x 5.29 x 2.5) = 722, and the lap is 938.
    # The lap's middle is at 3700 / 2, and the bars end 52 below the roof, which is at 4300.
    assert marks(review, "column bars") == [(20, "L", (400, approx(730 + 1850 + 470))), (20, "L", (400, approx(2868)))]
    assert worst(review, "lap_place").value == approx((940 + 3700 / 2) / 3700)
    column_zones = [tuple(zone) for zone in review.bar_schedule.zones[0]]
    assert column_zones == [
        (0, 600, 75, ceil(550 / 75), False),
        (600, 1380, 150, 6, False),
        (1380, 2320, 125, 8, True),  # b / 4, by 18.7.5.3
        (2320, 3100, 150, 6, False),
        (3100, 4300, 75, ceil(1150 / 75), False),
    ]
    assert marks(review, "column hoops") == [
        (2 * 45, "hoop", (420, 420, 75)),
        (2 * 45 * 3, "crosstie", (420, 75)),
    ]


def test_hoops_are_cut_to_the_length_of_their_axis():
    radius_mm = 2 * 10 + 5  # to the axis of a bar of 10, on a mandrel of 4 db
    hooks_mm = 2 * (75 + 3 * pi / 4 * radius_mm)
    straights_mm = 2 * (300 - 60) + 2 * (500 - 60)
    assert closed_hoop(300, 500, 10, 6).length_mm == approx(straights_mm + 3 * pi / 2 * radius_mm + hooks_mm)
    assert crosstie(500, 10, 6).length_mm == approx(500 - 60 + hooks_mm)


@pytest.mark.parametrize(("stock_m", "laps"), [(12, 1), (9, 3), (19.5, 0)])
def test_beam_bars_are_lapped_only_where_the_stock_runs_out(stock_m, laps):
    review = designed(today(geometry={"bays_m": [6.0] * 3}, loads=LIGHT, bars={"stock_m": stock_m}))
    # Bars of 22 with cb = 38 and Ktr = 40 x 236 / (100 x 4): ld = 420 x 1.3 x 22 / (1.1 x 5.29 x 2.5) = 826.
    lap_mm, top = 1080, [bars for bars in review.bar_schedule.placed if bars.mark.use == "beam top"]
    assert len(top) == laps + 1
    assert sum(bars.end_mm - bars.start_mm for bars in top) == approx(18_396 + laps * lap_mm)
    at_laps = [zone for zones in review.bar_schedule.zones.values() for zone in zones if zone.is_lap][4:]
    assert [zone[:3] for zone in at_laps] == [approx((3000 - 540, 3000 + 540, 100))] * laps
    assert review.ratios["bar_fit"] <= 1


def test_a_span_longer_than_the_stock_is_lapped_more_than_once():
    frame = today(geometry={"bays_m": [14.0] * 2}, loads={"dead_kN_m": 2, "live_kN_m": 1})
    assert max(mark.bar.length_mm for mark in designed(frame).bar_schedule.marks) <= 12_000


def test_a_lap_with_no_place_fails_and_longer_stock_cures_it():
    short_bays = {"geometry": {"bays_m": [3.8] * 4}, "loads": LIGHT}
    failure = worst(designed(today(**short_bays)), "lap_place")
    assert (failure.demand, failure.capacity) == approx((1080 + 2 * 2 * 600, 3300))
    assert designed(today(**short_bays, bars={"stock_m": 18})).ratios["bar_fit"] <= 1
    assert designed(today(**short_bays, **INTERMEDIATE)).ratios["bar_fit"] <= 1  # its laps may lie anywhere


def test_no_lap_lies_near_a_hinge_within_the_span():
    heavy = today(geometry={"bays_m": [6.0] * 3}, loads={"dead_kN_m": 70, "live_kN_m": 20})
    review = designed(heavy)
    beam, load_kn_m = review.model.beam_sections[0], 1.4 * 70 + 20
    hinge_mm = 1e3 * (5.5 - sqrt(2 * (beam["probable_sagging_knm"] + beam["probable_hogging_knm"]) / load_kn_m))
    assert worst(review, "lap_place").demand == approx(1080 + 2 * (hinge_mm + 1200))
    assert review.ratios["bar_fit"] > 1


@pytest.mark.parametrize(("every", "stories"), [(1, [0, 1, 2, 3]), (2, [0, 2]), (9, [0, 2])])
def test_column_laps_come_as_often_as_the_file_asks_or_the_stock_needs(every, stories):
    frame = today(geometry={"stories_m": [4.0] * 4}, bars={"column_laps_every": every})
    zones = designed(frame).bar_schedule.zones
    members = frame.topology.members
    assert sorted({members[number].story for number in zones if any(zone.is_lap for zone in zones[number])}) == stories


def test_only_the_bars_that_both_sections_have_go_on():
    frame = today(geometry={"bays_m": [5.0, 5.0]}, groups={"beams": [["B1", "B2"]]}, loads=LIGHT)
    whole, one_span = approx(10_396), approx(5396)
    assert marks(designed(frame, B2={"top": 3}), "beam top") == [
        (3, "U", (360, whole, 360)),
        (1, "U", (360, one_span, 360)),
    ]
    assert marks(designed(frame, B2={"h_mm": 500}), "beam bottom") == [(6, "U", (360, one_span, 360))]


def test_column_bars_are_offset_into_a_narrower_column_or_else_replaced_by_dowels():
    frame = today(geometry={"stories_m": [4.0, 4.0]})
    offset = designed(frame, C2={"b_mm": 450, "h_mm": 450}).bar_schedule
    assert {mark.offsets_mm for mark in offset.marks} == {(), (25,)}
    assert not any(bars.is_dowel for bars in offset.placed)
    for upper in ({"bar_mm": 20}, {"b_mm": 350, "h_mm": 350}):
        dowel = next(bars for bars in designed(frame, C2=upper).bar_schedule.placed if bars.is_dowel)
        assert 3700 / 4 < dowel.start_mm < 3700 / 2
        assert (dowel.bars, dowel.mark.bar.bar_mm) == (8, upper.get("bar_mm", 25))


def test_hooks_must_fit_their_joint():
    shallow = designed(today(loads=LIGHT), B1={"h_mm": 400})
    column_bars = worst(shallow, "hooked_bars")
    assert (column_bars.demand, column_bars.capacity) == approx((420 * 25 / (5.4 * sqrt(28)), 400 - 52))
    tails = worst(shallow, "hook_tail")
    assert (tails.demand, tails.capacity) == approx((360, 400 - 50 - 40))


def test_beam_bars_must_pass_between_the_columns():
    # Six column bars leave gaps of 49: one beam bar in each of the three that lie within the beam's hoop.
    crowded = worst(designed(today(), C1={"bars": 12}), "passing_bars")
    assert (crowded.demand, crowded.capacity) == (4, 3)
    assert worst(designed(today()), "passing_bars").capacity == 4  # two in the middle gap, and one on each side


@pytest.mark.parametrize("seed", range(20))
def test_the_count_of_passing_bars_is_that_of_a_search_over_every_millimeter(seed):
    rng = np.random.default_rng(seed)
    bar, column_bar, pitch, bars = (
        int(rng.choice(values)) for values in ([16, 20, 28], [20, 26], range(70, 200), range(2, 7))
    )
    first, last = sorted(rng.integers(-30, pitch * (bars - 1) + 30, 2).tolist())
    most = {}  # by the place of the last bar
    for at in range(max(first, 0), min(last, pitch * (bars - 1)) + 1):
        if all(abs(at - number * pitch) >= (bar + column_bar) / 2 + 3 for number in range(bars)):
            most[at] = 1 + max(
                (count for before, count in most.items() if at - before >= bar + max(bar, 25)), default=0
            )
    found = bars_that_pass(float(first), float(last), float(bar), float(pitch), bars, float(column_bar))
    assert found == max(most.values(), default=0)


def test_column_bars_need_room_for_their_laps_and_the_catalog_has_it():
    room = worst(designed(today(), C1={"bars": 12}), "lap_room")
    assert (room.demand, room.capacity) == approx((2 * 25 + 40, 371 / 5))
    code = design_code(read_frame("office"))
    assert all(
        code.concretes("column")[0].detailed(column).face_pitch_mm > 2 * column.bar_mm + 39
        for column in code.catalogs[0]
    )


def test_bars_that_are_too_thick_to_lap_fail():
    review = designed(today(geometry={"stories_m": [8.0]}), C1={"b_mm": 800, "h_mm": 800, "bar_mm": 43})
    assert worst(review, "lapped_bar_size").value == approx(43 / 36)


def test_columns_can_carry_their_bars_all_around():
    frame = today(bars={"column_bars": "perimeter"})
    assert frame_from_settings(frame_settings(frame)) == frame
    assert review_code(*_one(frame, bars=10)).groups["C1"].section.side_bars == 3
    assert eurocode.reviewed(column={"bars": 10}, bars={"column_bars": "perimeter"}).groups["C1"].section.side_bars == 3
    with pytest.raises(InputError, match="always have bars on all four faces"):
        building_with(bars={"column_bars": "perimeter"})


def _one(frame, **column):
    return frame, design_from_settings({"columns": {"C1": COLUMN | column}, "beams": {"B1": BEAM}}, frame)


def test_deep_beams_have_skin_bars():
    assert not marks(reviewed(beam={"h_mm": 900}), "beam skin")
    # They may be 380 - 2.5 x 50 = 255 apart, and the outer layers are 1000 - 2 x 61 = 878 apart: three on each side.
    assert marks(reviewed(beam={"h_mm": 1000} | BEAM_HOOPS), "beam skin") == [(6, "straight", (approx(5700),))]
    # 0.4 x 0.5 x 2.9 x 600 x 1000 / 500 = 695 mm2, which is 6.1 bars of 12.
    assert marks(eurocode.reviewed(beam={"b_mm": 600, "h_mm": 1000}), "beam skin")[0][0] == 8


def test_eurocode_laps_and_hooks():
    review = eurocode.reviewed(loads=LIGHT)
    # fbd = 2.25 x 1.352 = 3.04, so a bar of 20 needs lb = 715 and a lap of 1,072; at the top, over 0.7.
    assert [bars.lap_mm for bars in review.groups["B1"].bar_details.sets] == [1540, 1080]
    assert review.groups["C1"].lap_spacing_mm == 100
    # 320 of the 715 lie between the column's hoops, and the bend of 7 db saves 54.
    assert marks(review, "beam bottom") == [(3, "U", (450, approx(6320), 450))]
    assert worst(review, "lap_place").demand == approx(1080 + 2 * 3725 / 6)


def test_eurocode_anchorage_grows_by_half_in_a_column_under_tension():
    pulled = eurocode.reviewed(loads={"dead_kN_m": 2, "live_kN_m": 0, "seismic_weight_kN": 900})
    assert (pulled.bar_schedule.placed[0].start_mm, eurocode.reviewed().bar_schedule.placed[0].start_mm) == (
        -1080,
        -720,
    )


def test_a_heavy_shear_gets_a_thicker_hoop_and_not_a_closer_one():
    beam, short = {"b_mm": 300, "top": 6}, {"bays_m": [3.5]}
    chosen = reviewed(beam=beam, geometry=short).groups["B1"].hoops
    thin = reviewed(beam=beam | {"hoops": {"bar_mm": 10}}, geometry=short).groups["B1"].hoops
    assert thin.end_spacing_mm < 75 <= chosen.end_spacing_mm
    assert reviewed(loads=LIGHT, geometry={"bays_m": [9.0]}).groups["B1"].hoops.bar_mm == 10


def test_the_axial_load_on_a_column_gets_it_a_thicker_hoop():
    column, load = {"b_mm": 600, "h_mm": 600}, {"joint_dead_kN": 4500}
    light, heavy = (reviewed(column, loads=loads).groups["C1"].hoops for loads in ({"joint_dead_kN": 2200}, load))
    assert (heavy.bar_mm > light.bar_mm, heavy.end_spacing_mm >= 75) == (True, True)
    light, heavy = (eurocode.reviewed(loads={"joint_dead_kN": kn}).groups["C1"].hoops for kn in (0, 1600))
    assert (light.bar_mm, heavy.bar_mm > 10, heavy.end_spacing_mm >= 75) == (10, True, True)


def test_basic_detailing_has_plain_bars_and_refuses_their_keys(reference):
    frame, design = reference("3-story")
    review = review_code(frame, design)
    assert {mark.bar.shape for mark in review.bar_schedule.marks} == {"straight"}
    assert sum(mark.mass_kg for mark in review.bar_schedule.marks) == approx(review.quantities.steel_kg)
    with pytest.raises(InputError, match=r"bars\.stock_m is not used"):
        frame_with(frame_settings(frame), bars={"stock_m": 9})


def test_offcuts_are_those_of_cutting_the_longest_first():
    # 7 + 5, twice; 7 + 3; and 3 + 3 + 3. The 13 cannot be cut from this stock.
    assert offcuts_mm({7000: 3, 5000: 2, 3000: 4, 13_000: 1}, 12_000) == approx(2000 + 3000)


def _random_review(seed):
    bars = {"stock_m": (12, 7, 18)[seed % 3], "column_laps_every": 1 + seed // 3 % 3}
    if seed >= 24:
        return review_code(*notched(bars=bars, **EUROCODE if seed % 2 else {}))
    tables = {"checks": {"code": ("aci318-08", "aci318-19")[seed % 2]}}
    if seed >= 16:
        others = dict.fromkeys(("SDS", "SD1", "TL_s", "site_class", "R"))
        tables = EUROCODE | {"hazard": others | EUROCODE["hazard"], "materials": {"fy_MPa": 500}}
    return review_code(*random_setback(seed, bars=bars, **tables))


@pytest.mark.parametrize("seed", range(28))
def test_the_schedule_weighs_what_is_priced_and_fills_every_member(seed):
    review = _random_review(seed)
    schedule, topology = review.bar_schedule, review.frame.topology
    assert sum(mark.mass_kg for mark in schedule.marks) == approx(review.quantities.steel_kg, 1e-6)
    if review.ratios["bar_fit"] <= 1:
        assert max(mark.bar.length_mm for mark in schedule.marks) <= 1e3 * review.frame.stock_length_m + 1e-3
    for number, zones in schedule.zones.items():
        assert all(one.end_mm == approx(other.start_mm) for one, other in itertools.pairwise(zones))
        member, spans_mm = topology.members[number], []
        for bars in (bars for bars in schedule.placed if number in bars.members and bars.mark.use != "beam skin"):
            origin_mm = sum(
                1e3 * topology.members[before].length_m for before in bars.members[: bars.members.index(number)]
            )
            if not (bars.is_dowel and number == bars.members[0]):
                spans_mm.append((bars.start_mm - origin_mm, bars.end_mm - origin_mm, bars.bars))
        needed = len(review.groups[member.group].section.cross_section().bars)
        for zone in (zone for zone in zones if not zone.is_lap):
            at_mm = zone.start_mm + 1e-3
            assert sum(count for start_mm, end_mm, count in spans_mm if start_mm <= at_mm <= end_mm) == needed


@pytest.mark.parametrize("frame", [frame_with, today, eurocode.european])
def test_a_catalog_leaves_out_beams_too_small_for_two_bars_a_layer(frame):
    """Two bars of 16 need 40 mm between them, in hoops of 8 under 25 mm of cover: 138 mm at least."""
    checks = design_code(frame()).checks
    rules = checks.group_rules[checks.frame.beam_groups[0]]
    sizes = [(float(b_mm), h_mm) for b_mm in range(100, 310, 10) for h_mm in (100.0, 200.0, 500.0)]
    for each in (rules, replace(rules, loading=None)):
        beams = beam_catalog(each, replace(checks.frame.sizes, beams_mm=tuple(sizes)))
        assert 138 <= min(beam.b_mm for beam in beams) <= 300
