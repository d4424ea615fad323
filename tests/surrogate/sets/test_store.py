import errno
import os
import shutil
from dataclasses import astuple, replace
from pathlib import Path

import h5py
import numpy as np
import pytest

from frames.model.frame import Design
from frames.nonlinear.pushover.response import Outcome
from sections.errors import InputError, StorageError
from sections.members import Beam, Column, Rates
from surrogate.sets import store as store_module
from surrogate.sets.evaluation import Evaluation
from surrogate.sets.store import EvaluationStore, evaluations_for, read_evaluations
from surrogate.sets.training_table import read_training_set
from tests.support.processes import eventually, python

ORIGIN = {"seed": 3, "sizes": (1, 2)}


def made_up(row, kind="coarse"):
    rng = np.random.default_rng(row)
    design = Design({"C1": Column(400, 400.5 + row, 8), "C2": Column(450, 450, 6, 28.6)}, {"B1": Beam(300, 500, 4, 3)})
    outcome = Outcome("ok", rng.random(), rng.random(), rng.random(3), *rng.random((3, 3, 2)), rng.random(2))
    return Evaluation(design, kind, outcome)


def bits(evaluations):
    return [(design, kind, [np.array(v).tobytes() for v in astuple(outcome)]) for design, kind, outcome in evaluations]


def add(path, frame, evaluations, **options):
    with EvaluationStore.open(path, frame, ORIGIN, **options) as store:
        for evaluation in evaluations:
            store.add(evaluation)


@pytest.fixture
def path(tmp_path, frame):
    add(tmp_path / "set.h5", frame, map(made_up, range(3)))
    return tmp_path / "set.h5"


@pytest.fixture
def killed(path, frame, monkeypatch, tmp_path):
    """A copy of the files of a run with three rows in its file and two more in pieces."""
    monkeypatch.setattr(store_module, "SAVE_EVERY_S", 0.01)
    with EvaluationStore.open(path, frame, ORIGIN) as store:
        for row in (3, 4):
            store.add(made_up(row))
            eventually(lambda row=row: len(read_evaluations(path)[1]) > row)
        shutil.copytree(f"{path}.pieces", tmp_path / "killed.h5.pieces")
        return Path(shutil.copy(path, tmp_path / "killed.h5"))


def test_outcomes_come_back_bit_for_bit(path, frame):
    more = [made_up(0, "fine"), made_up(7)._replace(outcome=Outcome.failed("collapsed", 2))]
    add(path, frame, [*more, made_up(1)])
    with EvaluationStore.open(path, frame, ORIGIN) as store:
        assert bits(store.evaluations) == bits([*map(made_up, range(3)), *more])
        assert store.find(made_up(0).design, "fine") is store.evaluations[3].outcome
        assert store.find(made_up(1).design, "fine") is None
    assert read_evaluations(path)[0] == frame
    assert list(path.parent.iterdir()) == [path]


def test_an_empty_store_is_true_and_readable(path, frame):
    with EvaluationStore.open(path, frame, {"seed": 4}, replace=True) as store:
        assert store
    assert read_evaluations(path)[1] == []
    assert read_training_set(path).empty


def test_finished_work_is_saved_within_seconds_though_no_more_arrives(path, frame):
    with EvaluationStore.open(path, frame, ORIGIN) as store:
        store.add(made_up(3))
        eventually(lambda: len(read_evaluations(path)[1]) == 4, within_s=5)


def test_pieces_of_a_killed_run_are_read_and_then_joined(killed, frame):
    assert bits(read_evaluations(killed)[1]) == bits(map(made_up, range(5)))
    add(killed, frame, [])
    with h5py.File(killed) as file:
        assert len(file["status"]) == 5
    assert not Path(f"{killed}.pieces").exists()


def test_pieces_are_not_taken_for_those_of_another_file(killed, frame, tmp_path):
    add(tmp_path / "other.h5", replace(frame, model="fiber"), map(made_up, range(10, 13)))
    (tmp_path / "other.h5").replace(killed)
    assert len(read_evaluations(killed)[1]) == 3
    killed.unlink()
    add(killed, frame, map(made_up, range(3)))
    assert len(read_evaluations(killed)[1]) == 3


@pytest.mark.slow
def test_kills_at_random_moments_leave_a_readable_store_that_never_shrinks(tmp_path):
    with python("-m", "tests.support.killed_writer", tmp_path / "set.h5") as process:
        output, errors = process.communicate(timeout=120)
    counts = list(map(int, output.split()))
    assert len(counts) == 25, errors
    assert counts == sorted(counts)
    assert counts[-1] > counts[0]


def test_ctrl_c_leaves_one_whole_file(path, frame):
    def interrupted():
        yield made_up(3)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        add(path, frame, interrupted())
    assert list(path.parent.iterdir()) == [path]
    assert len(read_evaluations(path)[1]) == 4


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"model": "fiber"}, 'checks.model is "hinge" there and "fiber" here'),
        ({"bays_m": (5.0, 6.0)}, r"geometry.bays_m\[1\] is 5.0 there and 6.0 here"),
        ({"lateral_kn": (9.0, 9.0)}, "loads.lateral_kN is not set there"),
    ],
)
def test_another_frame_is_refused_with_the_difference(path, frame, change, named):
    before = path.read_bytes()
    with pytest.raises(InputError, match=named):
        add(path, replace(frame, **change), [])
    with pytest.raises(InputError, match=named):
        evaluations_for(path, replace(frame, **change))
    assert path.read_bytes() == before


def test_another_origin_is_refused(path, frame):
    with pytest.raises(InputError, match="seed is 3 there and 4 here"), EvaluationStore.open(path, frame, {"seed": 4}):
        pass


def test_name_prices_and_drift_limits_change_no_pushover(path, frame):
    other = replace(frame, name="annex", prices=Rates(1.0, 2.0, 3.0), drift_limits=(0.01, 0.015, 0.03))
    assert len(evaluations_for(path, other)) == 3
    add(path, other, [])
    assert read_evaluations(path)[0] == other


def test_a_second_writer_is_refused_under_any_name(path, frame):
    link = path.with_name("link.h5")
    link.symlink_to(path)
    with EvaluationStore.open(path, frame, ORIGIN):
        for name in (path, link):
            with pytest.raises(StorageError, match="in use by another run"):
                add(name, frame, [], replace=True)
    assert len(read_evaluations(path)[1]) == 3


def test_a_full_disk_stops_the_run_and_harms_nothing(path, frame, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def until_it_fails():
        monkeypatch.setattr(os, "fsync", full)
        yield from map(made_up, range(3, 100_000))
        pytest.fail("the run went on")

    monkeypatch.setattr(store_module, "SAVE_EVERY_S", 0.01)
    with pytest.raises(StorageError, match=r"No space left on device.*unharmed"):
        add(path, frame, until_it_fails())
    assert bits(read_evaluations(path)[1]) == bits(map(made_up, range(3)))
    assert list(path.parent.iterdir()) == [path]


def edited(change):
    def edit(path):
        with h5py.File(path, "r+") as file:
            change(file)

    return edit


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (Path.unlink, "cannot be read"),
        (lambda path: path.write_text("a,b\n"), "is not an HDF5 file"),
        (lambda path: path.write_bytes(path.read_bytes()[:3000]), "is damaged"),
        (lambda path: h5py.File(path, "w").close(), "holds other data"),
        (edited(lambda file: file.attrs.modify("format", 3)), "format 3, from a later rcopt"),
        (edited(lambda file: file.pop("drifts")), "is damaged"),
        (edited(lambda file: file["beams"].write_direct(np.full((3, 1, 5), np.nan))), "is damaged"),
    ],
)
def test_a_file_that_is_not_a_sound_set_is_a_clear_error(path, spoil, message):
    spoil(path)
    with pytest.raises(InputError, match=message):
        read_evaluations(path)


def test_the_table_has_sections_status_and_ratios(path, frame):
    add(path, frame, [made_up(3)._replace(outcome=Outcome.failed("timeout", 2))])
    table, outcome = read_training_set(path), made_up(1).outcome
    assert table["status"].tolist() == ["ok", "ok", "ok", "timeout"]
    assert table.loc[1, ["C1_h_mm", "C2_bar_mm", "B1_top", "B1_bottom"]].tolist() == [401.5, 28.6, 4, 3]
    assert table.loc[1, ["LS_drift", "LS_drift_1"]].tolist() == [outcome.drifts[1].max(), outcome.drifts[1, 0]]
    assert table.loc[1, "CP_beam_rotation_2"] == outcome.beam_rotations[2, 1]
    assert np.isnan(table.loc[3, "CP_drift"])
    assert not table.loc[3, "passes"]
    assert table.attrs["origin"]["seed"] == 3
    assert "openseespy" in table.attrs["versions"][0]
