"""The compiled solver against OpenSees, on frames with every feature of the models, and against itself."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from frames.io.design_file import read_design
from frames.io.frame_file import read_frame
from frames.nonlinear.compiled.solver import CompiledSolver
from frames.nonlinear.history.driver import HistoryTask, time_histories
from frames.nonlinear.idealize import idealize
from frames.nonlinear.pushover.driver import PushTask, pushover_outcomes
from frames.records.record import Record
from opensees_models.analyses import push_designs
from opensees_models.history import shake
from opensees_models.pushover import find_modes, push_outcome
from tests.cases.buildings import PORTAL, frame_with, uniform
from tests.paths import REFERENCE

SETBACK = {"beams": [["B1", "B1", "B1"], ["B1", "B1", "-"], ["B2", "-", "-"]]}
GEOMETRY = {"bays_m": [6, 4.5, 5], "stories_m": [4, 3.2, 3.2]}
EUROCODE = {
    "hazard": dict.fromkeys(PORTAL["hazard"]) | {"spectrum": "eurocode", "agR": 0.3, "ground": "C"},
    "materials": {"fc_MPa": 30, "fy_MPa": 500},
}
FEATURES = {
    "plain": {"geometry": GEOMETRY, "checks": {"code": "aci318-19"}},
    "rigid joints and a slab": {
        "geometry": GEOMETRY,
        "model": {"joints": "rigid"},
        "slab": {"thickness_mm": 150, "overhang_mm": 800, "steel_mm2_m": 400},
    },
    "leaning loads on a pinned base": {"geometry": GEOMETRY | {"base": "pinned"}, "loads": {"leaning_dead_kN": 150}},
    "a setback": {"geometry": GEOMETRY, "model": {"joints": "semi-rigid"}, "groups": SETBACK},
    "one story": {"geometry": {"bays_m": [6], "stories_m": [4]}, "loads": {"leaning_dead_kN": 800}},
    "ACI 318-08": {"geometry": GEOMETRY, "checks": {"code": "aci318-08"}},
    "the Eurocodes": {"geometry": GEOMETRY, "checks": {"code": "eurocode"}, **EUROCODE},
}


def structure_with(features, model):
    tables = FEATURES[features]
    frame = frame_with(**tables)
    return idealize(*uniform(replace(frame, model=model), {"b_mm": 600, "h_mm": 600, "bars": 12}))


def motion(seed, seconds=6.0):
    """Smoothed noise with a peak of 1 g."""
    times_s = np.arange(0, seconds, 0.01)
    noise = np.convolve(np.random.default_rng(seed).normal(size=len(times_s)), np.hanning(25), "same")
    shaped = noise * np.sin(np.pi * times_s / seconds) ** 2
    return Record(f"noise {seed}", 0.01, shaped / np.abs(shaped).max())


def paper_design(name):
    frame = read_frame(name.split(".")[0])
    return frame, read_design(REFERENCE / f"{name}.design.toml", frame)


@pytest.mark.parametrize("model", ["hinge", "imk"])
@pytest.mark.parametrize("features", FEATURES)
def test_a_pushover(workers, features, model):
    task = PushTask(structure_with(features, model))
    (compiled,), (expected,) = pushover_outcomes(CompiledSolver, [task]), workers.map(push_outcome, [task])
    assert (compiled.status, compiled.solver, expected.solver) == (expected.status, "compiled", "opensees")
    assert expected.softening.max() > 0.05
    assert (compiled.period_s, compiled.peak_shear_kn) == approx((expected.period_s, expected.peak_shear_kn), 1e-4)
    assert compiled.targets_m == approx(expected.targets_m, 1e-4)
    assert compiled.all_ratios(task.structure.frame) == approx(expected.all_ratios(task.structure.frame), 1e-3, 1e-3)


@pytest.mark.parametrize("features", ["leaning loads on a pinned base", "a setback"])
def test_all_modes(workers, features):
    structure = structure_with(features, "hinge")
    (solver,), (expected,) = CompiledSolver.side_by_side([structure]), workers.map(find_modes, [structure])
    assert solver.modes().periods_s == approx(expected.periods_s, 1e-5)


@pytest.mark.parametrize("model", ["hinge", "imk"])
@pytest.mark.parametrize("features", FEATURES)
def test_a_time_history(workers, features, model):
    structure = structure_with(features, model)
    task = HistoryTask(structure, motion(1), 0.45 if "pinned" in features else 0.9, structure.frame.levels[1])
    (compiled,), ((expected,),) = time_histories(CompiledSolver, [task]), workers.map(shake, [[task]])
    assert (compiled.status, compiled.ended_s, compiled.solver) == ("ok", expected.ended_s, "compiled")
    assert expected.backbone_ratio > 0.02
    assert compiled.peak_drifts == approx(expected.peak_drifts, 0.02)
    assert compiled.residual_drifts == approx(expected.residual_drifts, abs=0.02 * expected.peak_drifts.max())
    for name in ("column_ratios", "beam_ratios", "backbone_ratio"):
        assert getattr(compiled, name) == approx(getattr(expected, name), 0.03, 0.015), name


def test_a_design_that_fails_once_it_softens(workers):
    frame, design = paper_design("2-story.softening")
    compiled, expected = (
        next(push_designs(frame, [design], "fine", workers, name)) for name in ("compiled", "opensees")
    )
    assert (compiled.passes(frame), expected.passes(frame), expected.softening.max() > 1) == (False, False, True)
    assert compiled.drifts == approx(expected.drifts, 0.02)


def test_a_collapse_is_found_by_both(workers):
    task = HistoryTask(idealize(*paper_design("3-story")), motion(2), 3.0)
    (compiled,), ((expected,),) = time_histories(CompiledSolver, [task]), workers.map(shake, [[task]])
    assert (compiled.status, expected.status, compiled.ended_s) == (
        "collapsed",
        "collapsed",
        approx(expected.ended_s, 0.05),
    )


def test_a_frame_that_buckles_under_gravity_has_no_results():
    structure = structure_with("plain", "hinge")
    heavy = replace(structure, frame=replace(structure.frame, leaning_dead_kn=(1e6,) * len(structure.frame.stories_m)))
    light, buckled = pushover_outcomes(CompiledSolver, [PushTask(structure), PushTask(heavy)])
    assert (light.status, buckled.status) == ("ok", "gravity")
    (history,) = time_histories(CompiledSolver, [HistoryTask(heavy, motion(0), 0.1)])
    assert (history.status, history.cause) == ("unresolved", "gravity")


def test_a_run_that_does_not_converge_is_unresolved():
    """No iteration can converge on a ground acceleration that is infinite."""
    task = HistoryTask(structure_with("plain", "hinge"), motion(0), 0.5, "LS")
    broken = task._replace(scale=np.inf)
    sound, lost = time_histories(CompiledSolver, [task, broken])
    assert (sound.status, lost.status, lost.cause) == ("ok", "unresolved", "stalled")


@pytest.mark.parametrize("model", ["hinge", "imk"])
def test_a_history_does_not_depend_on_its_lane_or_its_neighbors(model):
    frame, design = paper_design("3-story")
    structure = idealize(replace(frame, model=model), design)
    tasks = [HistoryTask(structure, motion(seed, 3 + seed % 4), 0.2 + 0.15 * seed, "CP") for seed in range(19)]
    together, backwards = time_histories(CompiledSolver, tasks), time_histories(CompiledSolver, tasks[:4:-1])[::-1]
    alone = [time_histories(CompiledSolver, [task])[0] for task in tasks[:5]]
    assert {history.status for history in together} == {"ok", "collapsed"}
    for one, other in zip(together, alone + backwards, strict=True):
        np.testing.assert_equal(one.content(), other.content())


def test_a_pushover_does_not_depend_on_its_lane_or_its_neighbors():
    frame = read_frame("3-story")
    sides_mm = np.linspace(300, 600, 11)
    tasks = [PushTask(idealize(*uniform(frame, {"b_mm": side_mm, "h_mm": side_mm, "bars": 6}))) for side_mm in sides_mm]
    together = pushover_outcomes(CompiledSolver, tasks)
    assert len({(outcome.status, outcome.softening.max() > 1) for outcome in together}) > 1
    for task, outcome in zip(tasks, together, strict=True):
        np.testing.assert_equal(vars(pushover_outcomes(CompiledSolver, [task])[0]), vars(outcome))
