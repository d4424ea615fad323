import json

import pandas as pd
import pytest

import rcopt as api
from experiments.studies import session
from experiments.studies.runs import read_problems
from experiments.studies.suite import best_known_cost, best_known_design, suite_frames
from opensees_models.analyses import verify_pushover
from sections.errors import InputError


@pytest.mark.parametrize("frame", suite_frames(), ids=lambda frame: frame.name)
def test_the_best_known_design_passes_in_opensees(frame, workers):
    """If this fails after a change to a check or a model, run `python -m benchmarks.best_known`."""
    verdict = verify_pushover(frame, best_known_design(frame), workers)
    assert verdict.feasible, verdict.reasons
    assert verdict.cost == pytest.approx(best_known_cost(frame))


def test_the_suite_has_every_code_and_only_its_own_frames_have_a_best_known_design():
    from dataclasses import replace

    frames = read_problems(["Suite", "3-story"])
    assert len(frames) == 12
    assert {frame.detailing for frame in frames} == {"basic", "special", "intermediate", "DCM"}
    assert {frame.code for frame in frames} == {"aci318-08", "aci318-19", "eurocode"}
    assert best_known_cost(replace(frames[0], name="mine")) == pytest.approx(14_289.87, abs=0.005)
    assert best_known_cost(replace(frames[0], drift_limits=(0.01, 0.015, 0.04))) is None


def test_one_algorithm_enters_twice_and_every_run_has_the_same_evaluations(rcopt, tmp_path):
    (tmp_path / "small.toml").write_text("[Small]\npopulation = 7\n")
    flags = "--algorithms=pso,small=pso", f"--parameters={tmp_path}/small.toml", "--runs=2", "--evaluations=1000"
    run = rcopt("compare", "2-story", "3-story", *flags, "--out", tmp_path / "study")
    assert run.returncode == 0, run.stderr
    runs, content = pd.read_csv(tmp_path / "study/runs.csv"), json.loads((tmp_path / "study/result.json").read_text())
    assert set(zip(runs.algorithm, runs.evaluator, runs.evaluations, strict=True)) == {
        ("pso", "direct", 1000),
        ("small", "direct", 1000),
    }
    assert [values["population"] for values in content["parameters"].values()] == [30, 7]
    known = runs[runs.problem == "3-story"]
    assert known.gap.tolist() == pytest.approx((known.cost / 14_289.87 - 1).tolist(), abs=1e-6, nan_ok=True)
    assert runs[runs.problem == "2-story"].gap.min() == 0
    assert "Friedman" in run.stdout
    assert {"critical-difference.pdf", "targets.svg"} <= {file.name for file in (tmp_path / "study/figures").iterdir()}
    assert rcopt("compare", "2-story", "--algorithms=a=pso,a=ecbo").returncode == 2


def test_a_class_and_a_function_of_the_calling_script_reach_the_workers(tmp_path):
    class Largest:
        def __init__(self, space, rng):
            self.space = space

        def ask(self):
            return self.space.upper[None]

        def tell(self, points, values):
            pass

    def deep(limit_mm):
        return lambda design, verdict: limit_mm / design.beams["B1"].h_mm

    entries = {"largest": Largest, "small": ("pso", {"population": 10})}
    options = {"runs": 1, "evaluations": 600, "objective": "carbon", "out": tmp_path, "jobs": 1}
    study = api.compare("2-story", entries, constraints=deep(600), **options)
    (_, found), table = study.runs, study.table()
    assert table.drop(columns="seconds").equals(
        api.compare("2-story", entries, constraints=deep(600), resume=True, **options).table().drop(columns="seconds")
    )
    assert int(found.outcome.design["B1"].split(",")[0].split("x")[1]) >= 600
    assert table.objective[1] == pytest.approx(found.outcome.figures["carbon_kg"])
    assert "kg CO2e" in api.report(study)
    with pytest.raises(InputError, match="holds another study: constraints"):
        api.compare("2-story", entries, constraints=deep(500), resume=True, **options)


def test_an_interrupted_study_leaves_the_table_of_its_finished_runs(tmp_path, monkeypatch):
    save, saved = session.RunStore.save, []

    def interrupt_at_the_third(store, task, outcome):
        save(store, task, outcome)
        saved.append(task.seed)
        if len(saved) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr(session.RunStore, "save", interrupt_at_the_third)
    options = {"runs": 5, "evaluations": 200, "out": tmp_path, "jobs": 1}
    with pytest.raises(KeyboardInterrupt):
        api.compare("wall", "pso", **options)
    assert pd.read_csv(tmp_path / "runs.csv").seed.tolist() == [0, 1, 2]
    assert api.compare("wall", "pso", resume=True, **options).table().evaluations.tolist() == [200] * 5
    assert saved == [0, 1, 2, 3, 4]
    assert len(pd.read_csv(tmp_path / "runs.csv")) == 5
