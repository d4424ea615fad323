"""members.csv, the working and the drawn steel, on seeded frames under every code."""

import csv
import io
import itertools

import ezdxf
import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from experiments.drawing.dxf import as_dxf
from experiments.drawing.steel import building_sheet
from experiments.reports import calculations
from experiments.reports.figures import frame_diagrams
from experiments.reports.frame_content import verdict_content
from frames.analysis.envelopes import envelopes
from sections.layout import lay_out_steel
from sections.members import Hoops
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
    for member_zones, clear_m in zip(zones.values(), review.clear_m, strict=False):
        assert (member_zones[0]["start_mm"], member_zones[-1]["end_mm"]) == (0, approx(1e3 * clear_m))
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


@pytest.mark.parametrize(("clear_mm", "ends_mm"), [(7000, [3150, 3850, 7000]), (6300, [6300]), (3500, [3500])])
def test_end_zones_that_meet_are_one(clear_mm, ends_mm):
    zones = Hoops(10, 2, 2, 65, 130, 3150).zones(clear_mm)
    assert [zone.end_mm for zone in zones] == ends_mm
    assert zones[0].spacing_mm == zones[-1].spacing_mm == 65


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
