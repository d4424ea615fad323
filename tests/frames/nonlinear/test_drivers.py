"""The pushover and time-history drivers on a solver that is not OpenSees, against values worked by hand."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.nonlinear.direction import LEFT, RIGHT
from frames.nonlinear.history.driver import HistoryTask, time_histories
from frames.nonlinear.idealize import idealize
from frames.nonlinear.modes import modes_from_flexibility
from frames.nonlinear.pushover.driver import PushTask, curve_to_strength_loss, pushover_outcomes, reported_pushes
from frames.nonlinear.solver import CurvePoint, State
from frames.records.record import Record
from tests.cases.buildings import frame_with, uniform
from tests.paths import ROOT

G, HEIGHT_M, WEIGHT_KN = 9.81, 4.0, 1000.0


class ShearStory:
    """A one-story shear building with a rigid roof. It is elastic, and then plastic, and may lose strength in a push.

    Its columns turn as rigid bodies by the plastic part of the drift.
    """

    newton_until_m = None

    def __init__(self, structure, *, period_s, yields_kn, falling_kn_m=0.0, converges=lambda _: True):
        """`yields_kn` are to the right and the left. `converges` is asked of each roof displacement or time step."""
        self.model, self.weights_kn = structure.frame.topology, structure.joint_weights_kn
        self.mass_t = WEIGHT_KN / G
        self.stiffness_kn_m = self.mass_t * (2 * math.pi / period_s) ** 2
        self.yields_kn, self.falling_kn_m, self.converges = yields_kn, falling_kn_m, converges
        self.sway_m = self.force_kn = 0.0

    def move(self, change_m):
        self.sway_m += change_m
        self.force_kn = np.clip(self.force_kn + self.stiffness_kn_m * change_m, -self.yields_kn[1], self.yields_kn[0])

    def apply_gravity(self):
        return min(self.yields_kn) > 0

    def modes(self, only_first=False, axis="x"):
        joints = len(self.weights_kn)
        flexibility = (np.ones((joints, joints)) + 1e-9 * np.eye(joints)) / self.stiffness_kn_m
        return modes_from_flexibility(flexibility, self.weights_kn, np.zeros(joints, int))

    def start_push(self, direction, forces, step_m):
        assert forces.sum() == approx(1)
        self.sign = direction.sign

    def push_step(self, length_m):
        if not self.converges(abs(self.sway_m) + length_m):
            return None
        self.move(self.sign * length_m)
        return CurvePoint(self.sign * self.sway_m, self.sign * (self.force_kn - self.falling_kn_m * self.plastic_m))

    def start_time_history(self, ground, damping, step_s):
        self.ground, self.step_s, self.time_s, self.velocity_m_s = ground, step_s, 0.0, 0.0
        self.damping_kn_s_m = damping.on_mass * self.mass_t + damping.on_stiffness * self.stiffness_kn_m

    def time_step(self, parts=4):
        times_s = self.ground.step_s * np.arange(len(self.ground.accelerations_m_s2))
        for _ in range(parts):
            self.time_s += self.step_s / parts
            ground_m_s2 = np.interp(self.time_s, times_s, self.ground.accelerations_m_s2, right=0.0)
            resisting_kn = self.force_kn + self.damping_kn_s_m * self.velocity_m_s
            self.velocity_m_s -= (ground_m_s2 + resisting_kn / self.mass_t) * self.step_s / parts
            self.move(self.velocity_m_s * self.step_s / parts)
        return self.converges(self.step_s)

    @property
    def plastic_m(self):
        return self.sway_m - self.force_kn / self.stiffness_kn_m

    def sways_m(self):
        return np.full(len(self.model.joints), self.sway_m)

    def snapshot(self):
        columns, beams = len(self.model.columns), len(self.model.beams)
        rotations = np.tile([-1.0, 1.0], (columns, 1)) * self.plastic_m / HEIGHT_M
        state = State(self.sways_m(), rotations, np.zeros((beams, 2)), np.zeros(columns))
        return lambda: state


class Stories:
    """The solver type of shear stories that are all alike."""

    name, lanes = "by hand", 1

    def __init__(self, period_s, yield_kn, left_yield_kn=None, **options):
        self.options = {"period_s": period_s, "yields_kn": (yield_kn, left_yield_kn or yield_kn), **options}

    def side_by_side(self, structures, smooth=False):
        return [ShearStory(structure, **self.options) for structure in structures]

    def shake(self, runs, observer):
        for number, (structure, *motion, _) in enumerate(runs):
            (model,) = self.side_by_side([structure])
            model.start_time_history(*motion)
            observer.follow(number, model)


def pushover_outcome(solver_type, task):
    return pushover_outcomes(solver_type, [task])[0]


def time_history(solver_type, task):
    return time_histories(solver_type, [task])[0]


def structure_with(bays_m):
    """Under basic detailing, columns that carry little have the limits 0.005, 0.045 and 0.06 rad, and a = 0.035."""
    frame = frame_with(
        geometry={"bays_m": bays_m, "stories_m": [HEIGHT_M]},
        loads={"seismic_weight_kN": WEIGHT_KN},
        checks={"code": "aci318-08", "detailing": "basic"},
    )
    return idealize(*uniform(frame))


@pytest.fixture(scope="module")
def portal():
    return structure_with([6])


def target_by_hand_m(hazard, level, period_s, yield_kn):
    """ASCE 41-13 equations 7-28 to 7-31, with C0 = Cm = 1."""
    sa_g = hazard.sa_g(level, period_s)
    mu = max(1, sa_g * WEIGHT_KN / yield_kn)
    c1 = 1 + (mu - 1) / (hazard.site_factor * period_s**2) if period_s <= 1 else 1
    c2 = 1 + ((mu - 1) / period_s) ** 2 / 800 if period_s <= 0.7 else 1
    return c1 * c2 * sa_g * G * (period_s / (2 * math.pi)) ** 2


def yield_displacement_m(period_s, yield_kn):
    return yield_kn / WEIGHT_KN * G * (period_s / (2 * math.pi)) ** 2


@pytest.mark.parametrize(("period_s", "options"), [(0.5, {}), (1.2, {}), (1.2, {"fine": False, "smooth": True})])
def test_targets_drifts_and_rotations(portal, period_s, options):
    outcome, frame = pushover_outcome(Stories(period_s, 150), PushTask(portal, **options)), portal.frame
    targets_m = np.array([target_by_hand_m(frame.hazard, level, period_s, 150) for level in frame.levels])
    plastic = (targets_m - yield_displacement_m(period_s, 150)) / HEIGHT_M
    assert (outcome.status, outcome.period_s, outcome.peak_shear_kn) == ("ok", approx(period_s), approx(150))
    assert outcome.targets_m == approx(targets_m, 1e-3)
    assert outcome.drifts[:, 0] == approx(targets_m / HEIGHT_M, 1e-3)
    assert outcome.column_rotations[:, 0] == approx(plastic / [0.005, 0.045, 0.06], 3e-3)
    assert outcome.softening == approx([plastic[-1] / 0.035], 0.01)


def test_only_an_unsymmetric_frame_is_pushed_both_ways(portal):
    solver, structure = Stories(0.5, 300, left_yield_kn=150), structure_with([6, 4])
    assert [push.direction for push in reported_pushes(solver, PushTask(portal))] == ["right"]
    right, left = reported_pushes(solver, PushTask(structure))
    assert (right.direction, right.shear_kn.max(), left.direction, left.shear_kn.max()) == ("right", 300, "left", 150)
    assert left.targets[-1].roof_m == approx(target_by_hand_m(structure.frame.hazard, "CP", 0.5, 150), 1e-3)
    assert left.deformations[-1].sway_m == approx([-left.targets[-1].roof_m] * 3)
    assert pushover_outcome(solver, PushTask(structure)).targets_m == approx(left.outcome.targets_m)
    assert [direction.control_joint(structure.frame.topology) for direction in (RIGHT, LEFT)] == [0, 2]


@pytest.mark.parametrize(
    ("solver", "status"),
    [
        (Stories(0.5, 0), "gravity"),
        (Stories(0.5, 150, falling_kn_m=5000), "collapsed"),
        (Stories(0.5, 150, converges=lambda roof_m: roof_m < 0.02), "stalled"),
    ],
)
def test_a_push_that_ends_before_its_last_target_says_why_and_does_not_pass(portal, solver, status):
    outcome = pushover_outcome(solver, PushTask(portal))
    assert (outcome.status, outcome.passes(portal.frame)) == (status, False)


def test_the_push_of_p695_ends_where_a_fifth_of_the_strength_is_lost(portal):
    """30 kN are lost after 0.06 m of plastic sway. A step is 0.8 mm."""
    capacity = curve_to_strength_loss(Stories(0.5, 150, falling_kn_m=500), portal, LEFT)
    assert capacity.roof_m[-1] == approx(yield_displacement_m(0.5, 150) + 0.06, abs=1.6e-3)


def sudden(structure, acceleration_g, damping=0.0):
    """A constant acceleration of the ground for 2 s."""
    structure = replace(structure, frame=replace(structure.frame, damping=damping))
    return HistoryTask(structure, Record("step", 0.001, np.ones(2000)), acceleration_g, "CP")


def test_a_sudden_load_on_a_damped_elastic_story(portal):
    """The peak is the static displacement times 1 + exp(-pi z / sqrt(1 - z^2)) = 1.8545, and nothing remains."""
    history = time_history(Stories(0.5, 1000), sudden(portal, 0.1, damping=0.05))
    assert history.peak_drifts == approx([1.8545 * yield_displacement_m(0.5, 100) / HEIGHT_M], 0.005)
    assert history.residual_drifts < 0.01 * history.peak_drifts
    assert (history.status, history.ended_s) == ("ok", approx(2 + 10 * 0.5, abs=0.02))


def test_a_sudden_load_of_three_quarters_of_the_strength(portal):
    """By energy, P u = Fy (u - uy / 2), so u = 2 uy. The load is removed as it rebounds, and uy remains."""
    task, yield_drift = sudden(portal, 0.15), yield_displacement_m(0.5, 200) / HEIGHT_M
    history = time_history(Stories(0.5, 200), task)
    assert history.peak_drifts == approx([2 * yield_drift], 0.005)
    assert history.column_rotations_rad == approx([yield_drift], 0.01)
    assert history.column_ratios == approx([yield_drift / 0.06], 0.01)
    assert history.residual_drifts == approx([yield_drift], 0.02)


def test_a_load_above_the_strength_is_a_collapse_at_ten_percent_drift(portal):
    history = time_history(Stories(0.5, 200), sudden(portal, 0.4))
    assert (history.status, history.peak_drifts[0]) == ("collapsed", approx(0.1, abs=0.004))


@pytest.mark.parametrize(("longest_step_s", "status"), [(0.004, "ok"), (0.003, "unresolved")])
def test_a_stalled_history_starts_again_at_a_half_and_a_third_of_the_step(portal, longest_step_s, status):
    solver = Stories(0.6, 1000, converges=lambda step_s: step_s < longest_step_s)
    assert time_history(solver, sudden(portal, 0.1)).status == status


def test_the_drivers_load_no_solver():
    program = (
        "import sys, frames.nonlinear.pushover.driver, frames.nonlinear.history.driver\n"
        "sys.exit(any(name in sys.modules for name in ('opensees_models', 'openseespy', 'frames.nonlinear.compiled')))"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0
