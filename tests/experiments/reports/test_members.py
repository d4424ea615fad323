"""members.csv, the working and the drawn steel, on seeded frames under every code."""

import csv
import io
import itertools
import re

import ezdxf
import numpy as np
from pytest import approx  # noqa: PT013

from experiments.bending_schedule import bars_csv
from experiments.drawing.dxf import as_dxf
from experiments.drawing.steel import building_sheet, reinforcement
from experiments.reports import calculations
from experiments.reports.figures import frame_diagrams
from experiments.reports.frame_content import verdict_content
from frames.analysis.envelopes import envelopes
from sections.layout import lay_out_steel
from tests.cases.random_verdicts import verdict as verdict


def test_the_worst_row_of_each_check_is_the_verdicts_ratio(verdict):
    rows, content = list(csv.DictReader(io.StringIO(calculations.members_csv(verdict)))), verdict_content(verdict)
    assert list(rows[0]) == ["member", "check", "combination", "demand", "capacity", "unit", "ratio", "clause"]
    assert len({(row["member"], row["check"]) for row in rows}) == len(rows)
    assert [float(row["ratio"]) for row in rows] == approx(
        [float(row["demand"]) / float(row["capacity"] or "inf") for row in rows]
    )
    ratios = content["ratios"] | content["pushover_ratios"]
    assert {row["check"] for row in rows} <= set(ratios)
    for check, ratio in ratios.items():
        assert max((float(row["ratio"]) for row in rows if row["check"] == check), default=0) == approx(ratio, 1e-12), (
            check
        )
    governing = content["governing"]
    (row,) = (row for row in rows if (row["member"], row["check"]) == (governing["member"], governing["check"]))
    assert (row["combination"], float(row["ratio"])) == (governing["combination"], approx(governing["value"]))


def test_the_drawn_hinges_give_each_storys_ratio_in_both_directions(verdict):
    topology = verdict.frame.topology
    for push in verdict.pushes:
        ratios = (push.deformations[1].rotations / push.deformations[1].limits).max(axis=1)
        for kind, by_story in (("column", push.outcome.column_rotations), ("beam", push.outcome.beam_rotations)):
            assert topology.story_maxima(kind, ratios[topology.numbers(kind)]) == approx(by_story[1])
        assert (push.deformations[1].sway_m > 0).all() == (push.direction == "right")


def test_envelopes_peak_at_the_demands_of_the_checks(verdict):
    model = verdict.code.model
    found, first = envelopes(model, 401), len(model.columns)
    assert found.moment_knm[first:].max(axis=(1, 2)) == approx(model.beams["sagging_knm"], 1e-4)
    assert -found.moment_knm[first:].min(axis=(1, 2)) == approx(model.beams["hogging_knm"])
    assert found.axial_kn[:first].max(axis=(1, 2)) == approx(model.demands["axial_kn"].max(axis=1))
    labels = {label.text for label in dict(frame_diagrams.force_envelopes(verdict))["moment"].labels}
    assert f"{verdict.frame.shown.moment.of(model.beams['hogging_knm'].max()):,.0f}" in labels


def test_zones_do_not_overlap_and_every_leg_reaches_bars(verdict):
    review, zones = verdict.code, verdict_content(verdict)["hoop_zones"]
    assert len(zones) == len(verdict.frame.topology.members) * (not verdict.frame.basic)
    for member_zones, member, clear_m in zip(
        zones.values(), verdict.frame.topology.members, review.clear_m, strict=False
    ):
        # The analysis centers a floor's beams on their nodes. As built, their tops are level.
        assert member_zones[0]["start_mm"] == 0
        assert member_zones[-1]["end_mm"] == approx(1e3 * clear_m, abs=1e-6 if member.kind == "beam" else 400)
        assert all(zone["start_mm"] < zone["end_mm"] for zone in member_zones)
        assert all(one["end_mm"] == other["start_mm"] for one, other in itertools.pairwise(member_zones))
    for group in review.groups.values():
        bars, upright_mm, level_mm, _ = lay_out_steel(group.section, group.hoops)
        depths_mm = [bar.depth_mm for bar in bars]
        places = {(bar.x_mm, bar.depth_mm) for bar in bars}
        assert len(places) == sum(count for _, count in group.section.layers())
        assert places >= set(itertools.product(upright_mm, (min(depths_mm), max(depths_mm))))
        assert all(depths_mm.count(depth_mm) == 2 for depth_mm in level_mm)
        if group.hoops:
            assert (len(upright_mm), len(level_mm)) == (group.hoops.legs - 2, group.hoops.cross_legs - 2)


def test_the_bar_schedule_weighs_the_priced_steel_and_the_drawings_have_its_marks(verdict):
    rows = list(csv.DictReader(io.StringIO(bars_csv(verdict.code).lstrip("\ufeff"))))
    for row in rows:
        kg_m = np.pi * float(row["bar_mm"]) ** 2 / 4 * 7850e-6
        assert float(row["mass_kg"]) == approx(int(row["count"]) * float(row["length_m"]) * kg_m, 1e-3)
    assert sum(float(row["mass_kg"]) for row in rows) == approx(verdict_content(verdict)["steel_kg"], 1e-5)
    elevation = reinforcement(verdict.frame, verdict.code)
    drawn = {mark for label in elevation.labels for mark in re.findall(r"\b[MH]\d+\b", label.text)}
    assert drawn == {row["mark"] for row in rows}
    hoops = sum(len(stroke.points) for stroke in elevation.strokes if stroke.pen.layer == "HOOPS")
    assert hoops == sum(int(row["count"]) for row in rows if row["shape"] == "hoop")


def test_the_dxf_is_at_full_size_and_on_layers(verdict):
    frame, groups = verdict.frame, verdict.code.groups.values()
    document = ezdxf.read(io.StringIO(as_dxf(building_sheet(frame, verdict.code), frame.shown.size)))
    space, size = document.modelspace(), frame.shown.size
    assert not document.audit().has_errors
    assert document.units == (ezdxf.units.IN if frame.units == "US" else ezdxf.units.MM)
    assert {entity.dxf.layer for entity in space} == {"GRID", "CONCRETE", "BARS", "HOOPS", "TEXT", "DIMENSIONS"}
    assert len(space.query("CIRCLE")) == sum(count for group in groups for _, count in group.section.layers())
    measured = {round(float(np.linalg.norm(dimension.get_measurement())), 2) for dimension in space.query("DIMENSION")}
    sizes_mm = [1e3 * span_m for span_m in frame.bays_m] + [group.section.h_mm for group in groups]
    assert measured >= {round(size.of(size_mm), 2) for size_mm in sizes_mm}
