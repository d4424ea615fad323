"""The time histories of a verdict: which motions they take, and which solver has the last word."""

from dataclasses import replace

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.history.history_response import History
from opensees_models import verification, verify
from sections.errors import InputError


@pytest.fixture(scope="module")
def case(portal):
    frame = replace(read_frame(portal[0]), pushover_only=False)
    return frame, read_design(portal[1], frame)


@pytest.fixture(scope="module")
def sound(case, workers):
    return verify(*case, workers)


def with_compiled_runs_changed(monkeypatch, change):
    run_histories = verification.run_histories

    def changed(tasks, *arguments):
        histories = run_histories(tasks, *arguments)
        return [change(history) if history.solver == "compiled" else history for history in histories]

    monkeypatch.setattr(verification, "run_histories", changed)


def solvers(verdict, level):
    return {history.solver for history in verdict.confirmation.responses[level].histories}


def with_limit_at(frame, verdict, share):
    """The frame with its LS limit at this share of the design's median drift there."""
    median = verdict.confirmation.responses["LS"].median_peak_drift
    assert share * median > verdict.outcome.drifts[1].max()  # the pushover still passes
    return replace(frame, drift_limits=(frame.drift_limits[0], share * median, frame.drift_limits[2]))


def test_opensees_repeats_only_the_simulated_motions_that_decide(sound):
    assert sound.feasible
    assert sound.confirmation.runs["compiled"] == 3 * 48
    assert 0 < sound.confirmation.runs["opensees"] < 20


def test_with_opensees_alone_the_ratios_are_the_same(case, sound, workers):
    alone = verify(*case, workers, "opensees")
    assert alone.confirmation.runs == {"opensees": 3 * 48, "compiled": 0}
    ratios = [[ratio.value for ratio in verdict.motion_ratios] for verdict in (alone, sound)]
    assert ratios[0] == pytest.approx(ratios[1], rel=0.01, abs=1e-3)


def test_a_compiled_solver_that_understates_drifts_cannot_pass_a_design(case, sound, workers, monkeypatch):
    with_compiled_runs_changed(monkeypatch, lambda run: replace(run, peak_drifts=0.9 * run.peak_drifts))
    verdict = verify(with_limit_at(case[0], sound, 0.97), case[1], workers)
    assert not verdict.feasible
    assert verdict.confirmation.runs["opensees"] == 3 * 48
    assert verdict.governing.check == "LS_median_peak_story_drift"
    assert verdict.governing.value == pytest.approx(1 / 0.97, rel=0.005)


def test_a_close_call_is_left_to_opensees(case, sound, workers):
    verdict = verify(with_limit_at(case[0], sound, 1.001), case[1], workers)
    assert solvers(verdict, "LS") == {"opensees"}
    assert "compiled" in solvers(verdict, "IO")


def test_runs_that_only_the_compiled_solver_leaves_unresolved_do_not_fail_a_design(case, workers, monkeypatch):
    stalled = History("unresolved", np.full(1, np.nan), cause="stalled", solver="compiled")
    with_compiled_runs_changed(monkeypatch, lambda run: stalled if run.peak_drifts.max() > 0.012 else run)
    verdict = verify(*case, workers)
    assert verdict.feasible
    assert solvers(verdict, "CP") == {"opensees"}


def test_a_design_that_fails_its_pushover_meets_no_motions(case, workers):
    verdict = verify(replace(case[0], drift_limits=(1e-4, 0.02, 0.04)), case[1], workers)
    assert (verdict.feasible, verdict.confirmation) == (False, None)


@pytest.mark.parametrize(("has_records", "cause"), [(False, "these are simulated"), (True, "the suite has 3")])
def test_a_chance_of_collapse_needs_the_analysis_of_fema_p695(case, portal, has_records, cause):
    records = str(portal[2]) if has_records else None
    with pytest.raises(InputError, match=f"collapse_probability cannot be checked: .*{cause}"):
        verification.motions_for(replace(case[0], collapse_probability=0.1, records=records))
