import functools
import itertools
import os
import random
import resource
import shutil
import signal
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from frames.codes.review import review_code
from frames.io.frame_file import BUNDLED_FOLDER
from opensees_models.workers import open_workers
from optimize.frame.problem import Problem
from optimize.training import training_set
from optimize.training.metropolis import Sampler
from sections.members import Rates
from surrogate.nearness import is_near_limits
from surrogate.sets.set_format import as_rows, read_pushovers
from surrogate.sets.store import read_evaluations
from surrogate.sets.training_table import read_training_set
from tests.paths import STORED
from tests.support.faults import attempts, faulty_push
from tests.support.processes import descendants, eventually, is_gone, python


@pytest.fixture
def out(tmp_path):
    return tmp_path / "set.h5"


@pytest.fixture
def dataset(rcopt, out):
    def run(samples, *options, frame="2-story"):
        return rcopt("dataset", frame, "--samples", samples, "--out", out, "--jobs", 1, *options)

    return run


def in_background(out, samples):
    return python("-m", "rcopt", "dataset", "2-story", "--samples", samples, "--out", out, "--jobs", 2)


def stored(out):
    return len(read_pushovers(out).rows) if out.exists() else 0


def frame_file(folder, old="", new="", more=""):
    path = folder / "frame.toml"
    path.write_text((BUNDLED_FOLDER / "2-story.toml").read_text().replace(old, new) + more)
    return path


@pytest.mark.slow
def test_designs_are_distinct_and_pass_the_code_checks(frame, unbroken):
    assert len({evaluation.design for evaluation in unbroken}) == 200
    assert all(max(review_code(frame, evaluation.design).ratios.values()) <= 1 for evaluation in unbroken)


def test_sampling_finds_the_limits_wherever_they_are(frame):
    frame = replace(frame, drift_limits=(0.01, 0.011, 0.04))
    with open_workers(1) as workers:
        after_the_pilot = training_set.make_training_set(frame, 104, workers, seed=1)[64:]
    assert np.mean([is_near_limits(evaluation.outcome, frame) for evaluation in after_the_pilot]) > 0.7


def test_sampling_the_whole_space_agrees_with_drawing_and_rejecting(frame):
    problem, rng = Problem(frame), np.random.default_rng(0)
    drawn = rng.integers([len(problem.space.catalog(group)) for group in range(3)], size=(60_000, 3))
    kept = drawn[problem.check(drawn)[1] == 0]
    walked = np.array(list(map(problem.space.choice, itertools.islice(Sampler(problem, rng, False), 3000))))
    for share in (0.1, 0.5, 0.9):
        marks = np.quantile(kept, share, axis=0)
        assert (walked <= marks).mean(axis=0) == pytest.approx((kept <= marks).mean(axis=0), abs=0.04)


@pytest.mark.slow
def test_a_set_is_extended_at_other_prices_with_its_table(dataset, out, tmp_path, frame, unbroken):
    table = tmp_path / "set.csv"
    assert dataset(30, "--csv", table).returncode == 0
    run = dataset(70, "--csv", table, frame=frame_file(tmp_path, more="\n[costs]\nsteel_per_kg = 5\n"))
    assert "70 designs of 2-story, hinge model, opensees solver, 40 of them new" in run.stdout
    assert read_pushovers(out).rows.tobytes() == as_rows(frame, unbroken[:70]).tobytes()
    assert read_pushovers(out).frame.prices == Rates(105, 5, 92)
    written = pd.read_csv(table)
    pd.testing.assert_frame_equal(written, read_training_set(out), rtol=1e-12)
    assert written["passes"].tolist() == [evaluation.outcome.passes(frame) for evaluation in unbroken[:70]]

    before = out.read_bytes()
    table.write_text("my own notes")
    for options, named in [
        (("--model", "fiber"), 'checks.model is "hinge" there and "fiber" here'),
        (("--seed", 1), "seed is 0 there and 1 here"),
        (("--sampling", "whole"), 'sampling is "limits" there and "whole" here'),
        (("--csv", table), "set.csv exists"),
        (("--csv", out, "--force"), "--csv and --out are both"),
    ]:
        run = dataset(80, *options)
        assert (run.returncode, out.read_bytes()) == (2, before)
        assert named in run.stderr
    assert "70 designs" in dataset(10).stdout
    assert "2 designs of 2-story, fiber model, opensees solver." in dataset(2, "--model", "fiber", "--force").stdout


def test_designs_that_an_earlier_version_sampled_stay_and_count(dataset, out):
    shutil.copy(STORED / "training-set-1.h5", out)
    before = {evaluation.design for evaluation in read_evaluations(out)[1]}
    assert dataset(110).returncode == 0
    after = {evaluation.design for evaluation in read_evaluations(out)[1]}
    assert (len(after), stored(out)) == (110, 110)
    assert before < after


@pytest.mark.parametrize(("dead_kn_m", "any_pass"), [("32.6", True), ("300", False)])
def test_sampling_stops_when_no_more_designs_exist(dataset, out, tmp_path, dead_kn_m, any_pass):
    catalog = "\n[catalog]\nbeams_mm = [[300, 450]]\ncolumns_mm = [[350, 350]]\n"
    run = dataset(5000, frame=frame_file(tmp_path, "32.6", dead_kn_m, catalog))
    problem = Problem(read_pushovers(out).frame)
    every = np.array(list(itertools.product(*(range(len(problem.space.catalog(group))) for group in range(3)))))
    passing = int((problem.check(every)[1] == 0).sum())
    assert (run.returncode, stored(out), passing > 0) == (1, passing, any_pass)
    assert f"Only {passing} designs" in run.stderr


def test_faults_cost_a_retry_and_failures_are_stored(dataset, out, tmp_path, monkeypatch, frame, unbroken):
    plan = [("segfault", 1), ("nan", 9)]
    faults = {
        tuple(evaluation.design.sections.values()): (fault, times, tmp_path / fault)
        for evaluation, (fault, times) in zip(unbroken, plan, strict=False)
    }
    monkeypatch.setattr("opensees_models.analyses.push_outcome", functools.partial(faulty_push, faults))
    run = dataset(5)
    assert run.returncode == 0
    assert "1  The solver gave NaN, twice." in run.stdout
    assert [len(attempts(tmp_path / fault)) for fault, _ in plan] == [2, 2]
    rows, expected = read_pushovers(out).rows, as_rows(frame, unbroken[:5])
    assert rows[[0, 2, 3, 4]].tobytes() == expected[[0, 2, 3, 4]].tobytes()
    assert not read_evaluations(out)[1][1].outcome.passes(frame)


@pytest.mark.slow
def test_a_run_that_is_killed_again_and_again_ends_like_an_unbroken_one(dataset, out, frame, unbroken):
    moments, count = random.Random(4), 0
    for _ in range(2):
        with in_background(out, 200) as process:
            least = min(count + 1, 200)
            eventually(lambda least=least: out.exists() and stored(out) >= least)
            time.sleep(moments.uniform(0, 0.3))
            children = descendants(process)
            process.kill()
            eventually(lambda children=children: all(map(is_gone, children)), within_s=10)
        assert stored(out) >= count
        count = stored(out)
    assert dataset(200).returncode == 0
    assert read_pushovers(out).rows.tobytes() == as_rows(frame, unbroken).tobytes()
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.parametrize("moment", ["while workers start", "while they push"])
@pytest.mark.slow
def test_ctrl_c_stops_within_two_seconds_and_says_how_to_go_on(dataset, out, moment):
    with in_background(out, 100_000) as process:
        eventually(lambda: len(descendants(process)) > 1 if moment == "while workers start" else stored(out))
        if moment == "while they push":
            second = dataset(10)
            assert second.returncode == 2
            assert "in use by another run" in second.stderr
        children, count = descendants(process), stored(out)
        os.killpg(process.pid, signal.SIGINT)
        _, errors = process.communicate(timeout=2 * max(1, os.getloadavg()[0]))  # a busy machine shares its cores
        eventually(lambda: all(map(is_gone, children)), within_s=10)
    assert process.returncode in (130, -signal.SIGINT)  # a shell shows both as 130
    assert [line for line in errors.splitlines() if line and not line.startswith("Pushovers:")] == [
        f"Stopped. Repeat the command to go on from the pushovers in {out}."
    ]
    assert stored(out) >= count
    assert list(out.parent.iterdir()) == [out]


@pytest.mark.slow
def test_a_disk_that_fills_gives_an_error_and_the_run_goes_on_later(dataset, out, frame, unbroken):
    dataset(5)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (out.stat().st_size + 1000, limits[1]))
    try:
        run = dataset(40)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert run.returncode == 2
    assert "cannot be written (File too large)" in run.stderr
    assert 5 <= stored(out) <= 40
    assert dataset(40).returncode == 0
    assert read_pushovers(out).rows.tobytes() == as_rows(frame, unbroken[:40]).tobytes()


def test_an_unwritable_folder_is_refused_and_its_set_still_reads(dataset, out, monkeypatch):
    def denied(*_, **__):
        raise PermissionError(13, "Permission denied")

    dataset(2)
    out.parent.chmod(0o555)
    if os.access(out.parent, os.W_OK):  # root writes anywhere
        monkeypatch.setattr(Path, "mkdir", denied)
    run = dataset(4)
    count = stored(out)
    out.parent.chmod(0o755)
    assert (run.returncode, count) == (2, 2)
    assert "cannot be written (Permission denied)" in run.stderr
