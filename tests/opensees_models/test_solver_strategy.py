"""What a push makes of steps that fail, with a stand-in for OpenSees."""

from unittest.mock import patch

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.idealize import idealize
from frames.nonlinear.modes import Modes
from frames.nonlinear.pushover.analysis import PushoverAnalysis
from opensees_models import solver
from tests.paths import REFERENCE


class Spring:
    """Its step converges where `converges(roof, step)` says so, and then moves the roof by `lands(step)`."""

    def __init__(self, converges, lands=lambda step_m: step_m):
        self.converges, self.lands, self.roof_m = converges, lands, 0.0

    def integrator(self, kind, *words):
        self.step_m = words[-1] if kind == "DisplacementControl" else 0.0

    def analyze(self, _):
        if not self.converges(self.roof_m, self.step_m):
            return -3
        self.roof_m += self.lands(self.step_m)
        return 0

    def nodeDisp(self, *_):
        return self.roof_m

    def getTime(self):
        return 1000 * self.roof_m

    def wipe(self):
        self.roof_m = 0.0

    def sectionForce(self, *_):
        return 0.0

    def __getattr__(self, name):
        return lambda *_: [0.0, 0.0, 0.0]


def pushed(spring):
    """To 0.1 m, in steps of 0.01 m."""
    frame = read_frame("2-story")
    structure = idealize(frame, read_design(REFERENCE / "2-story.design.toml", frame))
    modes = Modes(np.ones(1), np.ones((1, 6)), np.ones(6), np.repeat([0, 1], 3))
    with patch.object(solver, "load_opensees", lambda: spring):
        analysis = PushoverAnalysis(solver.OpenSeesSolver(structure), structure, modes, 0.01 / frame.height_m)
    analysis.push_to(0.0999)
    return analysis


def test_a_step_that_no_size_gets_past_is_a_stall():
    analysis = pushed(Spring(lambda roof_m, _: roof_m < 0.045))
    assert (analysis.status, analysis.roof_m[-1]) == ("stalled", pytest.approx(0.05))


def test_a_corner_is_rounded_in_short_steps_and_the_usual_step_returns():
    analysis = pushed(Spring(lambda roof_m, step_m: step_m < 0.005 or not 0.045 < roof_m < 0.054))
    assert analysis.status == "ok"
    assert np.diff(analysis.roof_m) == pytest.approx([0.01] * 5 + [0.0025] * 2 + [0.01] * 5)


def test_a_gap_is_cleared_by_a_long_step():
    analysis = pushed(Spring(lambda roof_m, step_m: not 0.0501 < roof_m + step_m < 0.065))
    assert analysis.status == "ok"
    assert np.diff(analysis.roof_m) == pytest.approx([0.01] * 5 + [0.02] + [0.01] * 3)


def test_iterations_that_settle_far_from_the_step_are_a_stall():
    analysis = pushed(Spring(lambda *_: True, lands=lambda step_m: 30 * step_m))
    assert (analysis.status, analysis.roof_m) == ("stalled", [0.0])
