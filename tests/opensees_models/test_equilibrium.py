"""A push keeps only states in equilibrium, and its report shows the real peak."""

import json
from dataclasses import replace

import numpy as np
import pytest

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.backbones import HARDENING
from frames.nonlinear.direction import RIGHT
from frames.nonlinear.history.driver import HistoryTask, TimeHistoryAnalysis
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.analysis import FINE_STEP
from frames.nonlinear.pushover.response import peak_shear
from frames.nonlinear.solver import modes_under_gravity
from frames.records.record import Record
from opensees_models.algorithms import ON_INITIAL_STIFFNESS
from opensees_models.analyses import push_designs, verify_pushover
from opensees_models.library import load_opensees
from opensees_models.solver import OpenSeesSolver
from opensees_models.tags import Tags
from tests.cases.softening import ordinary_frame
from tests.paths import REFERENCE, TESTS
from tests.support.opensees_pushes import started_push

SNAPPING = [TESTS / f"frames/codes/false_passes/span{end}.toml" for end in ("", ".design")]
PORTAL = """
[geometry]
bays_m = [6.0]
stories_m = [3.0]
[loads]
dead_kN_m = 15
live_kN_m = 5
[materials]
fc_MPa = 35
fy_MPa = 420
[checks]
code = "aci318-19"
model = "{model}"
[hazard]
spectrum = "asce"
SDS = {sds}
SD1 = {sd1}
TL_s = 8
site_class = "C"
"""
PORTAL_DESIGN = """
[columns]
C1 = { b_mm = 500, h_mm = 500, bars = 8, bar_mm = 22 }
[beams]
B1 = { b_mm = 350, h_mm = 550, top = 4, bottom = 3, bar_mm = 20 }
"""


def largest_moment_ratios(structure):
    """In a worker: at each point down to 60% of the peak, the largest end moment over its hinge's peak strength."""
    ops, tags = load_opensees(), Tags(structure.frame.topology)
    analysis, ratios = started_push(structure, FINE_STEP), []
    peaks_knm = [HARDENING * max(member.positive.yield_knm, member.negative.yield_knm) for member in structure.members]
    while analysis.status == "ok" and analysis.shear_kn[-1] >= 0.6 * analysis.peak_kn:
        analysis.step()
        moments_knm = np.abs([ops.basicForce(member)[1:] for member in tags.members]).max(axis=1)
        ratios.append((moments_knm / peaks_knm).max())
    return analysis.status, ratios


def curve_by_initial_stiffness(structure):
    """In a worker: plain OpenSees steps, ten times shorter, with the one algorithm that never uses a falling slope."""
    ops = load_opensees()
    started_push(structure, FINE_STEP / 10)
    ON_INITIAL_STIFFNESS[-1].use(ops)
    roof, points = Tags(structure.frame.topology).joints[RIGHT.control_joint(structure.frame.topology)], []
    while ops.nodeDisp(roof, 1) < 0.15 and ops.analyze(1) == 0:
        points.append((ops.nodeDisp(roof, 1), ops.getTime()))
    return np.array(points).T


def stored_case(frame_file, design_file):
    frame = read_frame(frame_file)
    return frame, read_design(design_file, frame)


@pytest.mark.parametrize(
    "case",
    [
        ordinary_frame,
        lambda: stored_case("2-story", REFERENCE / "2-story.softening.design.toml"),
        lambda: stored_case(*SNAPPING),
    ],
    ids=["a false root of Newton's method", "the paper's frame", "a hinge that snaps"],
)
def test_no_member_carries_more_than_its_hinges_can(workers, case):
    ((status, ratios),) = workers.map(largest_moment_ratios, [idealize(*case())], 60)
    assert status == "ok"
    assert max(ratios) == pytest.approx(1, abs=2e-3)


def test_a_frame_whose_hinges_pass_their_peak_reaches_its_target_on_the_falling_branch(workers):
    frame, design = ordinary_frame()
    (push,) = verify_pushover(frame, design, workers).pushes
    ((roof_m, shear_kn),) = workers.map(curve_by_initial_stiffness, [idealize(frame, design)], 120)
    compared = (push.roof_m > 0.01) & (push.roof_m < 0.15)
    assert push.outcome.status == "ok"
    assert roof_m[-1] >= 0.15
    assert push.shear_kn[compared] == pytest.approx(np.interp(push.roof_m[compared], roof_m, shear_kn), 0.01)
    assert peak_shear([push]) == (pytest.approx(shear_kn.max(), 0.002), True)


def drifts_after_a_pulse(task):
    """In a worker: the largest drift with the usual time step, and with one that is 16 times shorter."""
    runs = [(task, modes_under_gravity(OpenSeesSolver(task.structure)))]
    return [TimeHistoryAnalysis(runs, division).run(OpenSeesSolver)[0].peak_drifts.max() for division in (1, 16)]


@pytest.mark.parametrize("peak_g", [0.6, 1.0])
def test_a_time_history_through_a_hinges_peak_does_not_depend_on_the_step(workers, peak_g):
    """A false end moment fades with every step, so short steps hardly suffer from it."""
    structure = idealize(*stored_case(*SNAPPING))
    pulse = Record("pulse", 0.01, peak_g * np.sin(2 * np.pi * np.arange(1, 80) / 80))
    ((usual, converged),) = workers.map(drifts_after_a_pulse, [HistoryTask(structure, pulse, 1.0)], 120)
    assert usual == pytest.approx(converged, 0.02)


def portal_files(folder, model="hinge", sds=0.3, sd1=0.12):
    (folder / "portal.toml").write_text(PORTAL.format(model=model, sds=sds, sd1=sd1))
    (folder / "design.toml").write_text(PORTAL_DESIGN)
    return folder / "portal.toml", folder / "design.toml"


@pytest.mark.parametrize(("sds", "sd1"), [(0.3, 0.12), (2.5, 1.5)])
def test_the_printed_peak_is_the_strength_of_the_mechanism_whatever_the_hazard(rcopt, tmp_path, sds, sd1):
    """By virtual work, with hinges at both column feet and both beam ends. Each carries from My to 1.1 My."""
    files = portal_files(tmp_path, sds=sds, sd1=sd1)
    structure = idealize(*stored_case(*files))
    (beam,) = structure.beams
    turn = 6.0 / structure.flexible_lengths_m[-1]  # of a beam hinge, over that of the columns
    feet_knm = sum(column.positive.yield_knm for column in structure.columns)
    mechanism_kn = (feet_knm + turn * (beam.positive.yield_knm + beam.negative.yield_knm)) / 3.0
    result = json.loads(rcopt("check", *files, "--json").stdout)
    assert result["peak_shear_reached"]
    assert 1.05 * mechanism_kn < result["peak_shear_kN"] < HARDENING * mechanism_kn
    assert f"Peak shear {result['peak_shear_kN']:.0f} kN   Design" in rcopt("check", *files).stdout


def test_a_curve_that_still_rises_says_so(rcopt, tmp_path):
    """Fibers of steel harden without end, and this frame has little gravity load to overcome that."""
    run = rcopt("check", *portal_files(tmp_path, model="fiber"), "--pushover-only")
    assert "kN or more (the curve still rises)" in run.stdout


def test_a_search_stops_short_of_the_peak_and_finds_the_same_outcome(workers, tmp_path):
    frame, design = stored_case(*portal_files(tmp_path))
    verdict, (searched,) = verify_pushover(frame, design, workers), push_designs(frame, [design], "fine", workers)
    assert searched.peak_shear_kn < 0.2 * peak_shear(verdict.pushes).shear_kn
    assert searched.all_ratios(frame) == pytest.approx(verdict.outcome.all_ratios(frame))


def test_the_weakest_direction_gives_the_peak(workers):
    (push,) = verify_pushover(*ordinary_frame(), workers).pushes
    weaker = replace(push, shear_kn=push.shear_kn / 2, passed_peak=False)
    assert peak_shear([push, weaker]) == (push.shear_kn.max() / 2, False)
