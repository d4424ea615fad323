"""Searches under ground motions."""

import json
from dataclasses import replace

import numpy as np
import pytest

import rcopt as api
from experiments.history_files import stored_motions
from frames.hazard import LEVELS
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.nonlinear.history.history_response import History
from frames.nonlinear.idealize import idealize
from opensees_models import assess_collapse, estimates, suites, verification, verify
from optimize import SearchSettings, find_confirmed_design, find_design
from optimize.frame.motion_check import Motions
from tests.cases.shaken_portal import write_motions
from tests.paths import STORED

DIRECT = SearchSettings(evaluator="direct", evaluations=300)
QUICK = SearchSettings(effort="quick", evaluations=2000)


@pytest.fixture(scope="module")
def frame(portal):
    """Its limits are tight enough for drift to govern."""
    return replace(read_frame(portal[0]), drift_limits=(0.004, 0.009, 0.02))


@pytest.fixture
def strong_records(portal, monkeypatch):
    """Scaled to the spectrum at T1, a suite is as strong as the pushover assumes. This one is a third stronger."""
    monkeypatch.setattr(suites, "sa_g", lambda record, period_s, sa_g=suites.sa_g: 0.75 * sa_g(record, period_s))
    return read_records(portal[2])


@pytest.mark.parametrize(
    "settings", [QUICK, DIRECT, replace(DIRECT, solver="opensees")], ids=["adaptive", "direct", "opensees"]
)
def test_the_design_passes_whole_records_and_a_rerun_replays_them(frame, strong_records, workers, tmp_path, settings):
    calls = []

    def search():
        motions = stored_motions(frame, strong_records, tmp_path, True, lambda *call: calls.append(call))
        return find_design(frame, settings, workers, motions=motions)

    found = search()
    assert found.feasible
    assert found.cost > found.by_pushover.cost
    assert not verify(frame, found.by_pushover.design, workers, records=strong_records).feasible
    responses = found.confirmation.responses.values()
    assert {run.solver for response in responses for run in response.histories} == {"opensees"}
    assert (found.compiled_pushovers == 0) == (settings.solver == "opensees")
    structure, period_s = idealize(frame, found.design), found.verdict.outcome.period_s
    assert all(suites.run_suite(structure, period_s, strong_records, level, workers).passes for level in LEVELS)
    assert calls
    calls.clear()
    again = search()
    assert (again.design, again.time_histories, calls) == (found.design, found.time_histories, [])


def test_a_proof_by_pushover_is_only_a_bound_once_the_motions_add_to_the_cost(frame, strong_records, workers):
    result, confirmed = find_confirmed_design(frame, replace(QUICK, prove=True), workers, strong_records)
    assert confirmed
    assert not result.proof.exact
    assert result.proof.lower_bound == pytest.approx(result.by_pushover.cost)
    assert result.proof.gap == pytest.approx(1 - result.by_pushover.cost / result.cost)


@pytest.mark.parametrize("failing", [[verification], [verification, estimates]], ids=["OpenSees", "both solvers"])
def test_nothing_passes_when_the_time_histories_always_fail(frame, portal, workers, monkeypatch, failing):
    lost = History("unresolved", np.full(1, np.nan), cause="crashed")
    for module in failing:
        monkeypatch.setattr(module, "run_histories", lambda tasks, *_: [lost] * len(tasks))
    result = find_design(frame, replace(DIRECT, budget=40), workers, motions=Motions(read_records(portal[2])))
    assert not result.feasible
    assert "3 of 3 runs are unresolved" in result.verdict.reasons[0]
    assert result.budget_spent <= 40


def test_the_chance_of_collapse_is_a_constraint_that_collapse_agrees_with(portal, workers, tmp_path):
    free, suite = read_frame(portal[0]), read_records(write_motions(tmp_path / "motions", 44))
    cheapest = find_design(free, QUICK, workers)
    margin = assess_collapse(free, cheapest.design, suite, workers, category=None, solver="compiled").margin
    limit = margin.probability(margin.mce_g) / 2
    result = find_design(replace(free, collapse_probability=limit), QUICK, workers, motions=Motions(suite))
    found = result.confirmation.margin
    assert result.feasible
    assert result.cost > cheapest.cost
    assert found.probability(found.mce_g) <= limit
    again = assess_collapse(free, result.design, suite, workers, category=None, solver="compiled").margin
    assert found.acmr == pytest.approx(again.acmr, rel=0.03)


def test_every_design_of_a_front_passes_the_motions(frame, strong_records, workers):
    front = api.front(frame, "cost,drift", records=strong_records, effort="quick", budget=150, jobs=1)
    by_pushover = find_design(frame, QUICK, workers)
    assert 1 < len(front) <= 8
    assert front.designs[0].cost > by_pushover.cost
    assert all(verify(frame, point.design, workers, records=strong_records).feasible for point in front)
    assert "verified in OpenSees under 3 records" in api.report(front)


def test_a_stored_estimate_opens(frame, portal):
    (path,) = (STORED / "estimate-1" / "finished").iterdir()
    store = stored_motions(frame, read_records(portal[2]), STORED / "estimate-1", True, None).estimate_store
    store._stamp = None  # the sample may be of an earlier model
    estimate = store.find(path.stem)
    assert {"demands": estimate.demands.tolist(), "runs": estimate.runs} == json.loads(path.read_text())["estimate"]
