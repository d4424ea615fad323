import math
from dataclasses import replace

import numpy as np
import pytest

from experiments.history_files import HistoryFiles
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.records.files import read_records
from frames.io.storage.stamp import Stamp
from frames.nonlinear.history.driver import HistoryTask, rayleigh_factors
from frames.nonlinear.history.history_response import History, SuiteResponse
from frames.nonlinear.idealize import idealize
from frames.records.record import Record, Suite
from frames.records.spectra import sa_g
from opensees_models.analyses import verify_pushover
from opensees_models.suites import peaks_task, run_histories
from opensees_models.workers.supervisor import Failure
from tests.paths import REFERENCE, STORED

T1_S = 0.7781
STAMP = Stamp(1, "3.7.1.2")  # that of the stored history


@pytest.fixture(scope="module")
def three_story():
    frame = read_frame("3-story")
    return idealize(frame, read_design(REFERENCE / "3-story.design.toml", frame))


def far_field(shared_data, name):
    return read_records(shared_data / "records" / "far_field" / name).records[0]


def test_an_elastic_portal_follows_the_exact_oscillator(portal, workers):
    frame = read_frame(portal[0])
    design, record = read_design(portal[1], frame), read_records(portal[2]).records[0]
    period_s, structure = verify_pushover(frame, design, workers).outcome.period_s, idealize(frame, design)
    (history,) = run_histories([HistoryTask(structure, record, 0.2, "IO")], period_s, workers)
    exact_m = 0.2 * sa_g(record, period_s) * 9.81 * (period_s / (2 * math.pi)) ** 2
    assert history.peak_drifts == pytest.approx([exact_m / 3.2], rel=0.02)  # gravity alone leans the columns a little
    assert history.beam_rotations_rad == pytest.approx([0], abs=1e-9)
    assert history.residual_drifts < 0.1 * history.peak_drifts


def test_a_slow_push_gives_the_drifts_and_rotations_of_the_pushover(portal, workers):
    frame = read_frame(portal[0])
    design = read_design(portal[1], frame)
    pushed, structure = verify_pushover(frame, design, workers).outcome, idealize(frame, design)
    ramp = Record("ramp", 0.1, np.sin(np.linspace(0, np.pi, 100)))
    strength_g = pushed.peak_shear_kn / structure.weight_kn
    (history,) = run_histories([HistoryTask(structure, ramp, 0.97 * strength_g, "CP")], pushed.period_s, workers)
    rotations = pushed.column_rotations[1:, 0]  # at LS and CP, whose limits are 0.045 and 0.06 rad
    slope = (0.06 * rotations[1] - 0.045 * rotations[0]) / np.diff(pushed.drifts[1:, 0])
    expected_rad = 0.06 * rotations[1] + slope * (history.peak_drifts - pushed.drifts[2])
    assert history.column_rotations_rad == pytest.approx(expected_rad, rel=0.1)
    assert history.column_rotations_rad > 1e-3
    assert 0 < history.residual_drifts < history.peak_drifts


def test_rayleigh_damping_is_five_percent_in_modes_one_and_three():
    on_mass, on_stiffness = rayleigh_factors(np.array([1.0, 0.3, 0.2, 0.1]), stories=4, damping=0.05)
    for frequency in (2 * math.pi, 10 * math.pi):
        assert on_mass / (2 * frequency) + on_stiffness * frequency / 2 == pytest.approx(0.05)


def test_the_reference_record_whole_and_without_its_quiet_end(shared_data, three_story, workers):
    record = far_field(shared_data, "120111.txt")
    tasks = [HistoryTask(three_story, record, 1.0, "LS"), peaks_task(three_story, record, 1.0, T1_S)]
    whole, short = run_histories(tasks, T1_S, workers)
    assert whole.peak_drifts == pytest.approx([0.0184, 0.0210, 0.0213], rel=0.01)
    assert short.peak_drifts.tolist() == whole.peak_drifts.tolist()
    assert short.ended_s < whole.ended_s / 2


def test_a_run_far_into_softening_is_resolved(shared_data, three_story, workers):
    record = far_field(shared_data, "120522.txt")
    scale = three_story.frame.hazard.sa_g("CP", T1_S) / sa_g(record, T1_S)
    (history,) = run_histories([HistoryTask(three_story, record, scale, None, 15.0)], T1_S, workers)
    assert history.status != "unresolved"


def test_a_crash_is_unresolved_and_is_not_kept(three_story, tmp_path):
    class Crashing:
        count = 1

        def completed(self, function, items, timeout_s):
            return ((row, Failure("crashed")) for row, _ in enumerate(items))

    task = HistoryTask(three_story, Record("a", 0.01, np.ones(10)), 1.0)
    (history,) = run_histories([task], T1_S, Crashing(), HistoryFiles(tmp_path, STAMP, resume=True))
    assert (history.status, history.cause) == ("unresolved", "crashed")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("status", ["collapsed", "unresolved"])
def test_lost_runs_count_as_over_the_limit(status):
    small, large = History("ok", np.array([0.01, 0.005])), History("ok", np.array([0.01, 0.018]))
    lost = History(status, np.array([0.001, 0.001]))
    response = SuiteResponse(Suite((), ""), "LS", 0.02, 1.0, (), (small, large, lost))
    assert response.median_peak_drift == 0.018
    assert replace(response, histories=(small, lost)).median_peak_drift == np.inf


def test_a_stored_history_of_format_1_opens(tmp_path):
    history = HistoryFiles(STORED / "history-1", STAMP, resume=True).find("0123456789abcdef0123")
    assert (history.status, history.peak_drifts.tolist()) == ("collapsed", [0.021, 0.1004])
    (tmp_path / "finished").mkdir()
    (tmp_path / "finished" / "damaged.json").write_text('{"format": 1, "hist')
    assert HistoryFiles(tmp_path, STAMP, resume=True).find("damaged") is None


def test_with_fibers_a_column_past_its_rotation_b_has_collapsed(portal, workers):
    frame = replace(read_frame(portal[0]), model="fiber")
    structure = idealize(frame, read_design(portal[1], frame))
    pulse = Record("pulse", 0.01, np.sin(np.linspace(0, np.pi, 30)))
    histories = run_histories(
        [HistoryTask(structure, pulse, scale) for scale in np.arange(1.0, 2.6, 0.15)], 0.3, workers
    )
    assert max(history.peak_drifts.max() for history in histories if history.status == "ok") < 0.075  # b is 0.06 rad
    by_rotation = [
        history.peak_drifts.max()
        for history in histories
        if (history.status, history.cause) == ("collapsed", "column rotation")
    ]
    assert 0.055 < min(by_rotation) < 0.1
