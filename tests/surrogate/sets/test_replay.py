"""Which stored analyses are replayed, and which are run again."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from experiments.history_files import HistoryFiles
from experiments.run_folder import hold_folder
from experiments.studies.runs import RunLimits, RunResult, Task
from experiments.studies.store import RunStore
from frames.io.frame_file import frame_settings
from frames.io.storage import stamp
from frames.io.storage.stamp import Stamp
from frames.io.wall_file import read_wall
from frames.nonlinear.history.history_response import History
from frames.nonlinear.revision import model_revision
from opensees_models.pushover import push_outcome
from opensees_models.workers.supervisor import Failure, Supervisor
from optimize import exact_wall
from optimize.algorithms import AlgorithmChoice
from sections.versions import package_versions
from surrogate.sets import provenance
from surrogate.sets.set_format import as_rows, read_pushovers
from surrogate.sets.store import evaluations_for, read_evaluations
from tests.paths import STORED

SEARCH = [
    "optimize",
    "2-story",
    "--evaluator",
    "direct",
    "--solver",
    "opensees",
    "--evaluations",
    "60",
    "--budget",
    "12",
    "--jobs",
    "1",
    "--out",
    "o",
]
DATASET = "dataset", "2-story", "--jobs", 1, "--out", "set.h5", "--samples"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def pushed(monkeypatch, workers):
    """Lists the pushovers that are run, on one lent process. A fault in `pushed.faults` replaces that one's result."""

    class Pushed(list):
        faults = None

    tasks, run = Pushed(), Supervisor.run

    def note(_, function, item, timeout_s):
        if function is push_outcome:
            tasks.append(item)
        if function is push_outcome and (status := (tasks.faults or {}).pop(len(tasks), None)):
            return Failure(status)
        return run(workers._supervisors[0], function, item, timeout_s)

    monkeypatch.setattr(Supervisor, "run", note)
    return tasks


def revise(monkeypatch):
    monkeypatch.setattr(stamp, "model_revision", lambda frame: model_revision(frame) + 1)


def upgrade_opensees(monkeypatch):
    for module in ("frames.io.storage.stamp", "surrogate.sets.store", "experiments.studies.store"):
        monkeypatch.setattr(f"{module}.package_versions", lambda: package_versions() | {"openseespy": "9.0"})


changes = pytest.mark.parametrize("change", [revise, upgrade_opensees])


def statuses(path):
    return [evaluation.outcome.status for evaluation in read_evaluations(path)[1]]


def test_a_training_set_tries_its_lost_pushovers_again(rcopt, pushed, frame, unbroken):
    pushed.faults = {2: "crashed", 5: "timeout"}
    rcopt(*DATASET, 6)
    assert statuses("set.h5") == ["ok", "crashed", "ok", "ok", "timeout", "ok"]
    assert "tried again" in rcopt(*DATASET, 6).stderr
    assert len(pushed) == 6 + 2
    assert read_pushovers(Path("set.h5")).rows.tobytes() == as_rows(frame, unbroken[:6]).tobytes()


def test_a_resumed_search_tries_its_lost_pushovers_again(rcopt, pushed):
    pushed.faults = {1: "timeout"}
    rcopt(*SEARCH)
    lost = read_evaluations("o/evaluations.h5")[1][0]
    assert lost.outcome.status == "timeout"
    assert rcopt(*SEARCH, "--resume").returncode == 0
    assert [found.outcome.status for found in read_evaluations("o/evaluations.h5")[1] if found[:2] == lost[:2]] == [
        "ok"
    ]


@changes
def test_an_outdated_set_is_kept_whole_and_pushed_again(rcopt, pushed, monkeypatch, frame, change):
    rcopt(*DATASET, 4)
    before = read_pushovers(Path("set.h5"))
    change(monkeypatch)
    assert (len(read_evaluations("set.h5")[1]), evaluations_for("set.h5", frame)) == (4, [])
    run = rcopt(*DATASET, 5)
    assert (run.returncode, run.stderr.count("run again"), len(pushed)) == (0, 1, 4 + 5)
    (archive,) = Path().glob(f"set.revision-{model_revision(frame)}-*.h5")
    assert read_pushovers(archive).rows.tobytes() == before.rows.tobytes()
    assert (rcopt(*DATASET, 5).returncode, len(pushed), len(evaluations_for("set.h5", frame))) == (0, 4 + 5, 5)


@pytest.mark.parametrize("sample", ["run-1", "run-folder-1"])
def test_a_stored_run_resumes_under_a_later_revision(rcopt, pushed, monkeypatch, sample):
    shutil.copytree(STORED / sample, "o")
    result, rows = json.loads(Path("o/result.json").read_bytes()), len(statuses("o/evaluations.h5"))
    options = [word for key in ("evaluator", "evaluations") for word in (f"--{key}", result["settings"][key])]
    revise(monkeypatch)
    run = rcopt(
        "optimize", "2-story", *options, "--solver", "opensees", "--budget", 12, "--jobs", 1, "--out", "o", "--resume"
    )
    assert (run.returncode, run.stderr.count("run again")) == (0, 1)
    assert len(pushed) == len(statuses("o/evaluations.h5")) > 0
    assert [len(statuses(archive)) for archive in Path("o").glob("evaluations.revision-1-*.h5")] == [rows]


@changes
def test_an_outdated_time_history_is_run_again_and_kept(monkeypatch, caplog, frame, change):
    out, history = Path("o"), History("ok", np.array([0.01]))
    for key in "ab":
        HistoryFiles(out, Stamp.current(frame), resume=False).add(key, history)
    assert HistoryFiles(out, Stamp.current(frame), resume=True).find("a").status == "ok"
    change(monkeypatch)
    files = HistoryFiles(out, Stamp.current(frame), resume=True)
    assert (files.find("a"), files.find("b"), len(caplog.records)) == (None, None, 1)
    files.add("a", History("collapsed", np.array([0.1])))
    assert HistoryFiles(out, Stamp.current(frame), resume=True).find("a").status == "collapsed"
    assert [json.loads(file.read_bytes())["history"]["status"] for file in Path("o/outdated").iterdir()] == ["ok"]


def test_without_resume_only_time_histories_of_this_run_are_found(frame):
    earlier, later = (HistoryFiles(Path("o"), Stamp.current(frame), resume=False) for _ in range(2))
    earlier.add("a", History("ok", np.array([0.01])))
    assert (earlier.find("a").status, later.find("a")) == ("ok", None)


@changes
def test_a_study_runs_its_frames_again_but_not_its_walls(monkeypatch, frame, change):
    tasks = [Task(problem, "pso", AlgorithmChoice("pso"), 0, RunLimits()) for problem in (frame, read_wall("wall"))]
    with hold_folder(Path("o"), "compare", [], []) as folder:
        for task in tasks:
            RunStore(folder).save(task, RunResult("none-found"))
        assert [bool(RunStore(folder).load(task)) for task in tasks] == [True, True]
        change(monkeypatch)
        assert [bool(RunStore(folder).load(task)) for task in tasks] == [False, True]


def test_units_change_no_analysis(monkeypatch, frame):
    task = Task(frame, "pso", AlgorithmChoice("pso"), 0, RunLimits())
    key, units = task.key, iter([{"units": "US"}, {"units": "US"}, {}])
    monkeypatch.setattr(provenance, "frame_settings", lambda frame: frame_settings(frame) | next(units))
    assert task.key == key
    provenance.require_same_frame("set.h5", frame, frame, "")


def test_a_stored_wall_that_the_checks_now_fail_is_searched_again():
    wall = read_wall("wall")
    task, best = Task(wall, "pso", AlgorithmChoice("pso"), 0, RunLimits()), exact_wall(wall).check.design
    with hold_folder(Path("o"), "compare", [], []) as folder:
        for design, is_kept in ((best, True), (best._replace(**{best._fields[3]: 4}), False)):
            stored = RunResult("passed", 1.0, design={name: f"{value:g}" for name, value in design._asdict().items()})
            RunStore(folder).save(task, stored)
            assert bool(RunStore(folder).load(task)) == is_kept
