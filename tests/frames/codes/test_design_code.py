"""The structure that all codes share: their calculations, the plane records, and a review's arrays."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.analysis.model import by_member, member_record, records_of
from frames.codes.aci318.calculation import Aci318Calculation
from frames.codes.aci318.rules import RULES
from frames.codes.calculation import CalculationTable
from frames.codes.registry import design_code
from frames.codes.review import review_code
from tests.cases import aci318_19, eurocode
from tests.cases.buildings import frame_with, random_setback, uniform


def test_a_calculation_for_a_rule_that_does_not_exist_is_refused():
    with pytest.raises(ValueError, match="Aci318Calculation explains rules that do not exist: saging"):
        CalculationTable(RULES, Aci318Calculation, {"saging": Aci318Calculation.sagging})


@pytest.mark.parametrize("reviewed", [aci318_19.reviewed, eurocode.reviewed])
def test_rules_in_the_table_have_steps_and_others_have_none(reviewed):
    review = reviewed()
    steps = {result.rule_name: review.working(result) for result in review.findings}
    assert all(steps[name] for name in ("sagging", "hogging", "interaction", "beam_end_shear", "stability"))
    assert steps["fit_width"] == []


def test_each_member_finds_its_record_by_its_kind():
    frame, design = random_setback(1)
    model, members = design_code(frame).checked_model(design), frame.topology.members
    for number, member in enumerate(members):
        record = member_record(model, frame.topology, number)
        section = records_of(model, member.kind).sections[record["section"]]
        assert (record["number"], section["h_mm"]) == (number, design.sections[member.group].h_mm)
    assert by_member(model, "length_m").tolist() == [member.length_m for member in members]


def test_a_joint_is_as_deep_as_its_deepest_beam_in_any_order_of_beams():
    frame, design = uniform(frame_with(geometry={"bays_m": [6.0, 6.0]}, groups={"beams": [["B1", "B2"]]}))
    code, shallow = design_code(frame), design.beams["B1"]
    columns = [design.columns[group] for group in frame.column_groups]
    for order in ([0, 1], [1, 0]):
        model = code.model(columns, [shallow, replace(shallow, h_mm=800)])
        model.beams[:] = model.beams[order]
        code.checks.kernel(model, np.array([*range(len(columns)), 0, 1]))
        assert model.columns["joint_depth_m"] == approx([0.6, 0.8, 0.8])


def test_a_review_gives_the_elastic_results_by_member():
    """A pinned portal, 6 m by 4 m, by statics: each column takes half of 30 kN/m, and half of 100 kN."""
    loads = {"lateral_kN": [100], "seismic_weight_kN": 800}
    review = review_code(*uniform(frame_with(geometry={"base": "pinned"}, hazard={"torsion": 1}, loads=loads)))
    dead, quake = review.end_forces[:, 0], review.end_forces[:, 2]
    assert dead[:2, 0] == approx([90, 90])
    assert quake[0] == approx([-400 / 6, 0, 200])
    shears_kn = {result.member_number: result.demand for result in review.findings if "end_shear" in result.rule_name}
    assert review.design_shears_kn == approx([shears_kn[number] for number in range(3)])
    assert review.floor_loads_kn.dead_kn == approx([180])
