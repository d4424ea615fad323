from dataclasses import replace

import numpy as np
import pytest

from opensees_models.analyses import push_designs
from optimize.frame import ledger as ledger_module
from optimize.frame.ledger import Ledger
from optimize.frame.problem import Problem


@pytest.mark.parametrize(
    ("coarse_ratios", "fine_pushovers"), [((0.9999, 0.99991, 0.9999), 1), ((0.9999, 0.9998, 0.9999), 2)]
)
def test_close_calls_with_one_response_are_refuted_once(reference, workers, monkeypatch, coarse_ratios, fine_pushovers):
    frame, design = reference("2-story")
    (outcome,) = push_designs(frame, [design], "smooth", workers)
    limits = np.array(frame.drift_limits)[:, None]
    ratios = iter(coarse_ratios)

    def push(_frame, designs, kind, _workers, aimed):
        for _ in designs:
            ratio = 1.2 if kind == "fine" else next(ratios)
            yield replace(outcome, drifts=ratio * limits * np.ones_like(outcome.drifts))

    monkeypatch.setattr(ledger_module, "push_designs", push)
    problem = Problem(frame)
    choices = problem.space.choice(design) + np.outer(range(3), [0, 0, 1])
    ledger = Ledger(problem, workers, np.inf)
    trials = ledger.push(choices, "smooth")
    assert [own.kind for own in ledger.evaluations] == ["smooth"] * 3 + ["fine"] * fine_pushovers
    assert not any(trial.passes for trial in trials)
    assert ledger.incumbent_cost == np.inf
