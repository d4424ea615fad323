import json

import pytest

from experiments.reports.paper import algorithm_rows
from experiments.studies.paper import app
from experiments.studies.paper_study import Find, NetworkRun, NetworkStudy
from frames.io.design_file import design_from_settings
from frames.nonlinear.pushover.response import Outcome
from opensees_models.analyses import verify_pushover
from opensees_models.workers import open_workers
from surrogate.one_shot.drift_network import load_model

OPTIMUM = 6372.17  # of the 2-story frame: every cheaper design was tried


@pytest.mark.slow
def test_a_small_study_reports_only_what_opensees_found(frame, tmp_path, capsys):
    sizes = ("--samples", 40, "--runs", 1, "--evaluations", 600, "--most-neurons", 2, "--jobs", 1)
    app(["2-story", "--out", str(tmp_path), *map(str, sizes)], standalone_mode=False)
    output = capsys.readouterr().out
    (study,) = json.loads((tmp_path / "result.json").read_text())["frames"]
    assert all(finding in output for finding in study["findings"])
    assert [step["neurons"] for step in study["networks"]["The paper's network"]["sweep"]] == [1, 2]
    rows = study["searches"]["The paper's network"]["algorithms"]
    assert {row["algorithm"] for row in rows} == {"pso", "ecbo", "firefly", "aco", "bat"}
    assert OPTIMUM - 0.01 < study["optima"]["Adaptive surrogate"]["cost"] < 1.05 * OPTIMUM
    with open_workers(1) as workers:
        for optimum in study["optima"].values():
            verdict = verify_pushover(frame, design_from_settings(optimum["design"], frame), workers)
            assert (verdict.feasible, verdict.cost) == (optimum["feasible"], pytest.approx(optimum["cost"]))
    assert (tmp_path / "report.html").read_text().count("<svg") == 5
    assert load_model(tmp_path / "frame-1" / "limits-physical.model.h5", frame).neurons == 13


def test_algorithms_are_ranked_by_median_with_an_exact_test(frame):
    costs = {"worse": [6, 7, 8, 9, 10], "better": [1, 2, 3, 4, 5]}
    runs = {name: [NetworkRun([Find(cost, "design", None)], []) for cost in own] for name, own in costs.items()}
    rows = algorithm_rows(frame, NetworkStudy(runs, [], {"design": Outcome.failed("stalled", 2)}, None))
    # Of the 252 ways to rank five against five, two part them wholly.
    assert rows == [("better", 1, 3, 5, 0, None), ("worse", 6, 8, 10, 0, pytest.approx(2 / 252))]
