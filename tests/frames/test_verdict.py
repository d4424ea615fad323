"""What passes, on made-up outcomes of a pushover."""

from dataclasses import replace

import numpy as np
import pytest

from frames.codes.review import review_code
from frames.nonlinear.pushover.response import STATUSES, Outcome, Push, worst_of
from frames.verdict import Verdict
from sections.members import Beam

LIMITS = np.array([[0.01], [0.02], [0.04]])
# Of two stories, with every check exactly at its limit.
AT_THE_LIMITS = Outcome("ok", 0.5, 300.0, np.ones(3), LIMITS * (1, 1), *np.ones((2, 3, 2)), np.zeros(2), 1.0)


def verdict_on(frame, design, outcome):
    push = Push("right", outcome, np.zeros(1), np.zeros(1), 1.0, ())
    return Verdict(frame, design, review_code(frame, design), (push,))


def test_a_design_at_its_limits_passes(reference):
    assert verdict_on(*reference("2-story"), AT_THE_LIMITS).feasible


@pytest.mark.parametrize("level", range(3))
@pytest.mark.parametrize("field", ["drifts", "column_rotations", "beam_rotations"])
def test_a_hair_over_any_limit_fails_and_is_named(reference, field, level):
    values = getattr(AT_THE_LIMITS, field).copy()
    values[level, 1] *= 1.0001
    verdict = verdict_on(*reference("2-story"), replace(AT_THE_LIMITS, **{field: values}))
    assert not verdict.feasible
    assert not verdict.outcome.passes(verdict.frame)
    assert [(result.check, result.story) for result in verdict.failed] == [
        (f"{('IO', 'LS', 'CP')[level]}_{field[:-1]}", 2)
    ]


@pytest.mark.parametrize("status", [status for status in STATUSES if status != "ok"])
def test_an_unfinished_pushover_never_passes(reference, status):
    verdict = verdict_on(*reference("2-story"), replace(AT_THE_LIMITS, status=status))
    assert (verdict.feasible, verdict.reasons) == (False, (STATUSES[status],))


def test_a_failed_code_check_fails_whatever_the_pushover(reference):
    frame, design = reference("2-story")
    weak = replace(design, beams={"B1": Beam(300, 450, 2, 2)})
    assert not verdict_on(frame, weak, AT_THE_LIMITS).feasible


def test_the_strength_ratio_counts_except_in_the_papers_problem(frame):
    over = replace(AT_THE_LIMITS, strength_ratio=1.0001)
    assert (over.passes(frame), over.passes(replace(frame, detailing="special"))) == (True, False)


def test_two_directions_give_the_worse_of_each():
    right = replace(AT_THE_LIMITS, drifts=LIMITS * (0.5, 0.9), strength_ratio=0.4)
    left = replace(AT_THE_LIMITS, drifts=LIMITS * (0.8, 0.6), strength_ratio=0.7, status="stalled", peak_shear_kn=200.0)
    worst = worst_of([right, left])
    assert worst.drifts == pytest.approx(LIMITS * (0.8, 0.9))
    assert (worst.status, worst.strength_ratio, worst.peak_shear_kn) == ("stalled", 0.7, 200)
