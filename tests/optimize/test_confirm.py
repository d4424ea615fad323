from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from experiments.history_files import HistoryFiles
from frames.hazard import LEVELS
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.io.storage.stamp import Stamp
from frames.nonlinear.history.history_response import History
from frames.nonlinear.idealize import idealize
from opensees_models import suites
from opensees_models.history import HistoryTask
from optimize.confirmation import record_check
from optimize.confirmation import search as confirm
from optimize.search import SearchSettings

SETTINGS = SearchSettings(evaluator="direct", evaluations=300)


@pytest.fixture(scope="module")
def frame(portal):
    """Its limits are tight enough for drift to govern."""
    return replace(read_frame(portal[0]), drift_limits=(0.004, 0.009, 0.02))


@pytest.mark.parametrize("solver", ["compiled", "opensees"])
def test_the_confirmed_design_passes_whole_records_and_a_rerun_replays_them(frame, portal, workers, tmp_path, solver):
    suite, calls = read_records(portal[2]), []
    # Scaled to the spectrum at T1, a suite is as strong as the pushover assumes. This one is a third stronger.
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(suites, "sa_g", lambda record, period_s, sa_g=suites.sa_g: 0.75 * sa_g(record, period_s))

        def search():
            files, progress = (
                HistoryFiles(tmp_path, Stamp.current(frame), resume=True),
                lambda *call: calls.append(call),
            )
            return confirm.find_confirmed_design(
                frame, replace(SETTINGS, solver=solver), workers, suite, history_store=files, suite_progress=progress
            )

        found = search()
        assert found.confirmed
        assert not found.attempts[0].confirmed
        assert found.result.cost > found.attempts[0].result.cost
        assert found.time_histories == len(list(tmp_path.glob("finished/*"))) >= 3 * found.suite_runs
        assert found.result.pushovers > 3 * found.suite_runs + found.attempts[0].result.pushovers
        assert {run.solver for response in found.responses.values() for run in response.histories} == {"opensees"}
        calls.clear()
        structure, period_s = idealize(frame, found.result.design), found.result.verdict.outcome.period_s
        assert all(suites.run_suite(structure, period_s, suite, level, workers).passes for level in LEVELS)
        assert search().result.design == found.result.design
        assert not calls


def test_nothing_is_confirmed_when_the_solver_always_fails(frame, portal, workers, monkeypatch):
    lost = History("unresolved", np.full(1, np.nan), cause="crashed")
    monkeypatch.setattr(record_check, "run_histories", lambda tasks, *_: [lost] * len(tasks))
    found = confirm.find_confirmed_design(frame, replace(SETTINGS, budget=150), workers, read_records(portal[2]))
    designs = [attempt.result.design for attempt in found.attempts]
    assert not found.confirmed
    assert not found.result.feasible
    assert 1 < len(designs) == len(set(designs))
    assert found.result.pushovers - found.time_histories <= 150


def test_a_suite_stops_once_its_failure_is_certain(frame, portal, workers):
    structure = idealize(frame, read_design(portal[1], frame))
    tasks = [HistoryTask(structure, record, 60.0) for record in read_records(portal[2]).records]
    first = suites.run_histories(tasks, 0.3, workers, suffice=lambda done: done[-1].status == "collapsed")
    assert [history.status for history in first] == ["collapsed"]


def made_up_attempt(pushed, demands, failed=()):
    """With the same drift ratios by story, from its pushover, at each level."""
    outcome = SimpleNamespace(ratios=lambda _: np.tile(pushed, (3, 1)))
    verdict = SimpleNamespace(frame=SimpleNamespace(levels=LEVELS), outcome=outcome)
    demands = {level: np.array(ratios) for level, ratios in demands.items()}
    return record_check.Attempt(SimpleNamespace(verdict=verdict), 0, failed_early=set(failed), demands=demands)


def test_drift_factors_come_from_the_latest_design_at_each_level_and_never_loosen():
    first = made_up_attempt([1.0, 0.5], {"IO": [0.8, 0.6], "LS": [1.2, 0.7], "CP": [0.9, 0.4]})
    latest = made_up_attempt([0.8, 0.4], {"LS": [0.88, 0.6]})
    assert confirm.drift_factors([first, latest], latest) == pytest.approx(np.array([[1, 1.2], [1.1, 1.5], [1, 1]]))


def test_drift_factors_shut_out_a_design_that_failed():
    failed = made_up_attempt([0.9, 0.5], dict.fromkeys(LEVELS, (0.5, 0.4)) | {"CP": [0.9, 1.3]}, failed=["CP"])
    latest = made_up_attempt([0.8, 0.8], {"CP": [0.8, 0.8]})
    assert confirm.drift_factors([failed, latest], latest)[2] == pytest.approx([1, 1.01 / 0.5])
