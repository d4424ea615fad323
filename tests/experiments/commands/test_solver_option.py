"""`--solver` in every command that has it. Whatever is chosen, only OpenSees passes a design."""

import json

import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import rcopt as api
from surrogate import read_training_set
from tests.paths import REFERENCE, STORED

DESIGN = REFERENCE / "2-story.design.toml"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def result_of(rcopt):
    return lambda *arguments: json.loads(rcopt(*arguments, "--json").stdout)


@pytest.mark.parametrize("command", ["optimize", "front"])
@pytest.mark.parametrize(("option", "guide"), [((), "compiled"), (("--solver", "OpenSees"), "opensees")])
def test_a_search_is_guided_by_its_solver_and_verified_by_opensees(result_of, command, option, guide):
    result = result_of(command, "2-story", *option, "--budget", 40, "--effort", "quick", "--jobs", 1, "--out", "o")
    rows = read_training_set("o/evaluations.h5")
    verified = rows[rows.passes & (rows.kind == "fine") & (rows.solver == "opensees")]
    assert (result["feasible"], result["settings"]["solver"]) == (True, guide)
    assert set(rows.solver[rows.kind == "smooth"]) == {guide}
    assert result["compiled_pushovers"] == (rows.solver == "compiled").sum()
    for design in result.get("designs") or result["alternatives"]:
        assert (verified.cost - design["cost"]).abs().min() < 0.01


@pytest.mark.parametrize("solver", ["compiled", "opensees"])
def test_a_study_counts_each_solvers_runs(rcopt, solver):
    options = "--algorithms", "anneal", "--runs", 2, "--budget", 20, "--jobs", 1, "--out", "o"
    assert rcopt("compare", "2-story", "--solver", solver, *options).returncode == 0
    runs = pd.read_csv("o/runs.csv")
    assert (runs.pushovers > 0).all()
    assert (runs.compiled_pushovers > 0).tolist() == [solver == "compiled"] * 2


def test_check_compares_the_solvers_and_keeps_the_verdict_of_opensees(result_of):
    alone, compared = (result_of("check", "2-story", DESIGN, *option) for option in ((), ("--solver", "compiled")))
    assert compared.pop("compiled") == {
        "status": "ok",
        "passes_pushover": True,
        "ratio_difference": approx(0, abs=1e-3),
    }
    assert compared == alone


def test_compiled_time_histories_agree_but_give_no_verdict(result_of, portal):
    frame, design, motions = portal
    command = "history", frame, design, "--records", motions, "--level", "LS", "--jobs", 1
    expected, compiled = result_of(*command), result_of(*command, "--solver", "compiled")
    assert (expected["solver"], compiled["solver"]) == ("opensees", "compiled")
    assert (expected["passes"] is None, compiled["passes"] is None) == (False, True)
    assert compiled["median_peak_drift"] == approx(expected["median_peak_drift"], 0.01)


def test_compiled_collapse_curves_give_no_verdict_and_are_not_replayed_for_opensees(result_of, portal, tmp_path):
    frame, design, motions = portal
    command = "collapse", frame, design, "--records", motions, "--jobs", 1, "--out", "o"
    compiled = result_of(*command, "--solver", "compiled")
    count = len(list(tmp_path.glob("o/finished/*")))
    expected = result_of(*command, "--resume")
    assert (compiled["solver"], compiled["passes"], expected["solver"]) == ("compiled", None, "opensees")
    assert compiled["cmr"] == approx(expected["cmr"], 0.1)
    assert len(list(tmp_path.glob("o/finished/*"))) > 1.5 * count > 0


def test_a_training_set_is_of_one_solver(rcopt):
    command = "dataset", "2-story", "--samples", 10, "--sampling", "whole", "--jobs", 1, "--out"
    rcopt(*command, "usual.h5")
    rcopt(*command, "compiled.h5", "--solver", "compiled")
    usual, compiled = read_training_set("usual.h5"), read_training_set("compiled.h5")
    assert (set(usual.solver), set(compiled.solver)) == ({"opensees"}, {"compiled"})
    assert compiled.LS_drift.to_numpy() == approx(usual.LS_drift.to_numpy(), 0.01)
    mixed = rcopt(*command, "compiled.h5")
    assert (mixed.returncode, "solver" in mixed.stderr) == (2, True)


@pytest.mark.parametrize(("file", "solvers"), [("1", {"opensees"}), ("2", {"opensees", "compiled"})])
def test_stored_sets_name_their_solvers(file, solvers):
    rows = read_training_set(STORED / f"training-set-{file}.h5")
    assert set(rows.solver) == solvers
    assert rows.LS_drift.between(0.002, 0.1).all()


def test_a_problem_gives_the_same_constraints_with_either_solver():
    constraints = []
    for solver in ("compiled", "opensees"):
        with api.problem("2-story", solver=solver, jobs=1) as problem:
            point = problem.point(api.read_design(DESIGN, api.read_frame("2-story")))
            constraints.append(problem.evaluate(point).constraints)
    assert constraints[0] == approx(constraints[1], abs=1e-3)
    assert (constraints[0] != constraints[1]).any()


@pytest.mark.parametrize(
    "command",
    [
        ("optimize", "2-story"),
        ("front", "2-story"),
        ("dataset", "2-story", "--out", "set.h5"),
        *((name, "2-story", DESIGN) for name in ("check", "history", "collapse")),
    ],
    ids=lambda command: command[0],
)
@pytest.mark.parametrize(
    ("options", "words"),
    [(("--solver", "sap"), "opensees, compiled"), (("--solver", "compiled", "--model", "fiber"), "has no fibers")],
)
def test_a_wrong_solver_is_refused_before_anything_is_written(rcopt, tmp_path, command, options, words):
    run = rcopt(*command, *options)
    assert (run.returncode, words in " ".join(run.stderr.split())) == (2, True)
    assert not list(tmp_path.iterdir())
