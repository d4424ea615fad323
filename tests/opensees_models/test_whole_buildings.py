"""Pushovers and time histories of whole buildings, on both solvers."""

import numpy as np
import pytest

from frames.codes.review import review_code
from frames.model.frame import Design
from frames.nonlinear.compiled.solver import CompiledSolver
from frames.nonlinear.history.driver import HistoryTask, time_histories
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, reported_pushes
from frames.records.pairs import suite_for
from frames.records.synthetic import synthetic_suite
from opensees_models.analyses import verify_pushover
from opensees_models.solver import OpenSeesSolver
from tests.cases.whole_buildings import EUROCODE, notched

pytestmark = pytest.mark.timeout(900)  # the first test of a building compiles its kernels


def shake_in_opensees(task):
    return time_histories(OpenSeesSolver, [task])[0]


@pytest.fixture(scope="module", params=[{}, EUROCODE], ids=["aci318-19", "eurocode"])
def verdict(request, workers):
    return verify_pushover(*notched(**request.param), workers)


def test_the_compiled_pushes_are_those_of_opensees(verdict):
    pushes = reported_pushes(CompiledSolver, PushTask(idealize(verdict.frame, verdict.design)))
    assert {push.direction for push in pushes} == {"east", "west", "north", "south"}
    for compiled, expected in zip(pushes, verdict.pushes, strict=True):
        assert compiled.outcome.status == expected.outcome.status == "ok"
        assert compiled.outcome.period_s == pytest.approx(expected.outcome.period_s, rel=1e-3)
        ratios = expected.outcome.all_ratios(verdict.frame)
        assert compiled.outcome.all_ratios(verdict.frame) == pytest.approx(ratios, rel=5e-3, abs=2e-3)


def test_a_turned_building_has_the_same_verdict_and_cost(verdict, workers):
    design = Design({name: column.turned() for name, column in verdict.design.columns.items()}, verdict.design.beams)
    turned = verify_pushover(verdict.frame.turned(), design, workers)
    assert (turned.feasible, turned.governing.check) == (verdict.feasible, verdict.governing.check)
    assert turned.cost == pytest.approx(verdict.cost, 0.002)  # its laps may lie in other beams
    assert turned.outcome.all_ratios(turned.frame) == pytest.approx(verdict.outcome.all_ratios(verdict.frame), abs=2e-3)


def test_the_model_carries_the_weight_of_the_design_analysis():
    building, design = notched()
    structure = idealize(building, design)
    assert sum(floor.weight_kn for floor in structure.floors) == pytest.approx(review_code(building, design).weight_kn)


def test_a_compiled_time_history_is_that_of_opensees(workers):
    building, design = notched()
    pair = suite_for(building, synthetic_suite(building.hazard)).records[0]
    task = HistoryTask(idealize(building, design), pair, 2.0, "CP", 10.0)
    (expected,), (compiled,) = workers.map(shake_in_opensees, [task], 300), time_histories(CompiledSolver, [task])
    assert compiled.status == expected.status == "ok"
    assert np.max(expected.beam_ratios) > 0.05  # it yields
    for name in ("peak_drifts", "column_ratios", "beam_ratios"):
        assert getattr(compiled, name) == pytest.approx(getattr(expected, name), rel=0.02, abs=1e-4)
