"""The Python API takes what numpy and pandas hand it, and refuses the rest with an InputError."""

import json

import numpy as np
import pandas as pd
import pytest

import rcopt
from optimize.algorithms import AlgorithmChoice, ParticleSwarm
from optimize.search import SearchSettings
from surrogate import load_model, read_evaluations
from tests.paths import STORED


class Random:
    def __init__(self, space, rng, size=5):
        self.space, self.rng, self.size = space, rng, size

    def ask(self):
        return self.space.sample(self.rng, self.size)

    def tell(self, points, values):
        pass


def test_settings_from_numpy_equal_plain_ones():
    choice = AlgorithmChoice(ParticleSwarm, {"population": np.int64(12), "inertia": np.float32(0.5)})
    given = SearchSettings(choice, np.str_("direct"), np.float64(40), np.array(500), "cost", np.uint8(3), np.True_)
    plain = SearchSettings(
        AlgorithmChoice("pso", {"population": 12, "inertia": 0.5}), "direct", 40, 500, "cost", 3, True
    )
    frame = rcopt.read_frame("2-story")
    assert json.dumps(given.content(frame)) == json.dumps(plain.content(frame))
    assert SearchSettings(ParticleSwarm) == SearchSettings("PSO") == SearchSettings(AlgorithmChoice("pso"))


def test_a_class_and_a_pandas_row_run_and_resume(tmp_path):
    row = pd.Series({"budget": 12, "evaluations": 400, "seed": 1, "jobs": 1, "size": 20.0})
    options = {"algorithm": Random, "parameters": row[["size"]], "evaluator": "direct", **row.drop("size")}
    result = rcopt.optimize("2-story", out=tmp_path, **options)
    stored = json.loads((tmp_path / "result.json").read_bytes())["settings"]
    assert (stored["budget"], stored["evaluations"], stored["parameters"]) == (12, 400, {"size": 20})
    assert 0 < result.pushovers <= 12
    assert rcopt.optimize("2-story", out=tmp_path, resume=np.True_, **options).design == result.design


def test_a_surrogate_and_a_set_to_start_from_are_used():
    frame, network = read_evaluations(STORED / "training-set-1.h5")[0], load_model(STORED / "drift-network-1.h5")
    result = rcopt.optimize(frame, surrogate=network, evaluations=300, budget=10, jobs=1)
    assert result.settings.evaluator == "surrogate"
    for option in ({"surrogate": network}, {"start_from": STORED / "training-set-1.h5"}):
        with pytest.raises(rcopt.InputError, match='"hinge" there and "fiber" here'):
            rcopt.optimize(frame, model="fiber", **option)


def test_records_confirm_the_result_and_its_report(portal):
    result = rcopt.optimize(portal[0], records=portal[2], evaluator="direct", evaluations=200, jobs=1)
    assert result.feasible == result.confirmation.confirmed
    assert list(result.confirmation.responses) == ["IO", "LS", "CP"]
    assert "time histories under 3 records" in rcopt.report(result)


WRONG_NUMBERS = "12", 12.5, -1, np.nan, np.inf, True, [12], np.array([12, 13]), pd.NA, 1j
WRONG = {
    **dict.fromkeys(("budget", "evaluations", "seed", "jobs"), WRONG_NUMBERS),
    **dict.fromkeys(("prove", "resume", "force"), ("no", 2, np.array([True, False]), pd.NA)),
    **dict.fromkeys(("evaluator", "objective", "model", "scheduler"), (3, ["cost"], np.array(["a", "b"]))),
    **dict.fromkeys(("out", "surrogate", "start_from", "records", "frame"), (3, ["a"], "a\0", np.ones(3), {})),
    "algorithm": (None, 3, dict, len, ["pso"], Random(None, None)),
    "parameters": (3, "ab", [1, 2], {1: 2}, {"population": np.array([2, 3])}, {"population": None}, np.ones(2)),
    "step_s": ("fast", 0.01),
}


@pytest.mark.parametrize("name", WRONG)
def test_anything_else_is_an_input_error(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for value in WRONG[name]:
        with pytest.raises(rcopt.InputError):
            rcopt.optimize(**{"frame": "2-story", "out": "o", name: value})
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("wrong", [None, 3, {"C1": 1}, np.ones(2)])
def test_the_other_functions_refuse_wrong_types(wrong):
    for call in (
        lambda: rcopt.check("2-story", wrong),
        lambda: rcopt.check(wrong, STORED / "run-1/design.toml"),
        lambda: rcopt.read_design(STORED / "run-1/design.toml", wrong),
        lambda: rcopt.read_frame(wrong),
        lambda: rcopt.design_toml(wrong),
        lambda: rcopt.report(wrong),
    ):
        with pytest.raises(rcopt.InputError):
            call()
