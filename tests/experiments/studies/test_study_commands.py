import csv
import json
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from experiments.algorithm_choice import choose_algorithm
from experiments.reports.comparison import COMPARE
from experiments.run_folder import RunOptions
from experiments.studies.runs import RunLimits, Task
from experiments.studies.session import open_session
from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.io.wall_file import read_wall
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from optimize.algorithms import AlgorithmChoice
from tests.paths import ROOT, STORED

QUICK = ("--evaluations", "2000", "--jobs", "1")
PLUGINS = """
import os, time, multiprocessing

class Random:
    tuning = {"size": (5, 50)}
    def __init__(self, space, rng, size=50):
        self.space, self.rng, self.size = space, rng, size
    def ask(self):
        return self.space.sample(self.rng, self.size)
    def tell(self, points, values):
        pass

class Slow(Random):
    def tell(self, points, values):
        while multiprocessing.parent_process() and os.path.exists("hold"):
            time.sleep(0.05)

class Crashing(Random):
    def tell(self, points, values):
        if multiprocessing.parent_process():
            os._exit(3)

class Bare(Random):
    tuning = {}
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    Path("mine.py").write_text(PLUGINS)


def rows(folder):
    with Path(folder, "runs.csv").open(encoding="utf-8-sig") as file:
        return [{key: value for key, value in row.items() if key != "seconds"} for row in csv.DictReader(file)]


STUDY = ("compare", "wall", "--algorithms", "pso,mine:Slow", "--runs", "2", *QUICK)


@pytest.fixture
def held_study():
    """A study in another process, which has stored its first run and hangs in its second."""
    if sys.platform == "win32":
        pytest.skip("needs signals")
    Path("hold").touch()
    with subprocess.Popen(
        [sys.executable, "-m", "rcopt", *STUDY, "--out", "held"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # a background job ignores it
    ) as process:
        try:
            deadline = time.monotonic() + 300
            while not any(Path().glob("held/finished/*.json")):
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.05)
            yield process
        finally:
            process.kill()


@pytest.mark.slow
def test_a_second_process_is_refused_and_ctrl_c_says_how_to_go_on(rcopt, held_study):
    assert "in use by another run" in rcopt(*STUDY, "--out", "held", "--force").stderr
    held_study.send_signal(signal.SIGINT)
    assert "--resume" in held_study.communicate(timeout=60)[1]
    assert held_study.returncode == 130


@pytest.mark.slow
def test_a_killed_study_resumes_to_the_same_result(rcopt, held_study):
    held_study.kill()
    held_study.communicate(timeout=60)
    Path("hold").unlink()
    (kept,) = Path().glob("held/finished/*.json")
    first_run = kept.read_bytes()
    assert "Add --resume" in rcopt(*STUDY, "--out", "held").stderr
    changed = rcopt(*STUDY, "--out", "held", "--resume", "--evaluations", 10)
    assert (changed.returncode, "evaluations was 2000, and is now 10" in changed.stderr) == (2, True)

    assert rcopt(*STUDY, "--out", "held", "--resume").returncode == 0
    assert kept.read_bytes() == first_run  # its seconds would differ had it run again
    rcopt(*STUDY, "--out", "whole")
    assert len(rows("held")) == 4
    assert rows("held") == rows("whole")


@pytest.mark.slow
def test_a_crash_costs_only_its_run_and_names_stay_text(rcopt):
    Path("w.toml").write_text('name = "=<i>$a$"\n' + (ROOT / "frames/bundled/wall.toml").read_text())
    run = rcopt(
        "compare", "w.toml", "--algorithms", "mine:Crashing,FA-PSO", "--runs", 1, "--json", "--out", "o", *QUICK
    )
    (problem,) = json.loads(run.stdout)["problems"]
    assert problem["optimum"] == pytest.approx(47859.15, abs=0.01)
    assert [(row["problem"], row["status"]) for row in rows("o")] == [("'=<i>$a$", "crashed"), ("'=<i>$a$", "passed")]
    assert len(list(Path().glob("o/finished/*"))) == 1
    page = Path("o/report.html").read_text()
    assert ("<i>" in page, "not significant" in page, page.count("<svg")) == (False, True, 2)


def test_tune_writes_what_parameters_reads(rcopt):
    run = rcopt("tune", "wall", "--algorithm", "mine:Random", "--runs", 3, "--json", "--out", "o", *QUICK)
    result = json.loads(run.stdout)
    assert [(row["value"], row["runs"]) for row in result["sensitivity"]] == [(5, 3), (50, 3)]
    assert choose_algorithm("mine:Random", Path("o/parameters.toml")).parameters == result["parameters"]
    assert result["verdict"] in Path("o/report.html").read_text()


@pytest.mark.slow
def test_a_frames_best_design_passes_its_check(rcopt):
    options = ("--algorithms", "anneal", "--evaluator", "Direct", "--budget", 40, "--runs", 1, "--out", "o")
    assert rcopt("compare", "2-story", *options, *QUICK).returncode == 0
    (row,) = rows("o")
    frame = read_frame("2-story")
    with open_workers(1) as workers:
        verdict = verify_pushover(frame, read_design("o/designs/1-2-story-anneal.design.toml", frame), workers)
    assert (verdict.feasible, verdict.cost) == (True, pytest.approx(float(row["cost"])))
    assert 0 < int(row["pushovers"]) <= 40


def test_a_stored_study_still_opens():
    shutil.copytree(STORED / "study-1", "old")
    wall, limits = read_wall("wall"), RunLimits(evaluations=2000)
    pso = choose_algorithm("pso", STORED / "parameters-1.toml")
    task = Task(wall, "pso", pso, 0, limits)
    with open_session(COMPARE, [task], RunOptions(out=Path("old"), resume=True, jobs=1)) as session:
        store = session.store
        assert store.load(task).status == "passed"
        assert store.load(Task(wall, "pso", AlgorithmChoice("pso", {"population": 7}), 0, limits)) is None


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("compare", "wall", "--resume"), "Add --out"),
        (("compare", "wall", "--resume", "--force", "--out", "o"), "one or the other"),
        (("compare", "wall", "--algorithms", ","), "names none"),
        (("compare", "wall", "--algorithms", "pso,bats"), "Did you mean bat"),
        (("compare", "2-story", "--evaluator", "magic"), "adaptive, direct"),
        (("compare", "2-story", "--evaluator", "surrogate"), "one --surrogate MODEL for each frame"),
        (("compare", "2-story", "--evaluator", "direct", "--surrogate", "m.h5"), "Add --evaluator surrogate"),
        (("compare", "absent.toml"), "no such file"),
        (("compare", "wall", "--out", "mine.py"), "cannot write here"),
        (("tune", "wall", "--algorithm", "mine:Bare"), "nothing to tune"),
    ],
)
def test_bad_input(rcopt, arguments, words):
    run = rcopt(*arguments)
    assert (run.returncode, words in run.stderr) == (2, True)


@pytest.mark.parametrize(
    "arguments",
    [("compare", "wall", "--algorithms", "pso,ecbo", "--runs", 2), ("tune", "wall", "--algorithm", "pso", "--runs", 1)],
    ids=["compare", "tune"],
)
@pytest.mark.slow
def test_a_study_writes_figures_and_tables_for_a_paper(rcopt, arguments):
    assert rcopt(*arguments, "--evaluations", 200, "--jobs", 1, "--out", "paper").returncode == 0
    figures, tables = list(Path("paper/figures").glob("*.pdf")), list(Path("paper/tables").glob("*.tex"))
    assert figures
    assert all(
        file.read_bytes().startswith(b"%PDF") and "<svg" in file.with_suffix(".svg").read_text() for file in figures
    )
    assert tables
    assert all("\\begin{tabular}" in file.read_text() for file in tables)
