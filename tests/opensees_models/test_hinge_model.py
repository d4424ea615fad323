"""The hinge model of docs/pushover.md, against the values of the project's specification.

Those come from a separate, unpublished program that shares no code with rcopt.
"""

from dataclasses import replace

import numpy as np
import pytest

from frames.io.frame_file import frame_from_settings
from frames.model.frame import Design
from frames.nonlinear.idealize import idealize
from opensees_models.analyses import push_designs, verify_pushover
from sections.members import Beam, Column
from tests.support.opensees_pushes import started_push

EXPECTED = {
    "3-story": {
        "period_s": 0.7781,
        "c0": 1.3022,
        "peak_kn": 581.2,
        "targets_m": [0.0763, 0.1790, 0.2765],
        "drifts": [[0.583, 0.823, 0.981], [1.644, 1.965, 1.987], [2.744, 3.011, 2.890]],
        "columns": [0.315, 0.265, 0.350],
        "beams": [0.047, 0.520, 0.482],
    },
    "6-story": {
        "period_s": 1.2131,
        "c0": 1.3857,
        "peak_kn": 944.9,
        "targets_m": [0.1373, 0.3121, 0.4681],
        "drifts": [
            [0.479, 0.703, 0.744, 0.721, 0.960, 0.687],
            [1.127, 1.654, 1.987, 1.982, 1.903, 1.103],
            [1.751, 2.678, 3.047, 3.001, 2.742, 1.417],
        ],
        "columns": [0.0, 0.109, 0.181],
        "beams": [0.0, 0.532, 0.513],
    },
}


def portal(dead_kn_m=20.0, model="hinge", story_m=3.0):
    return frame_from_settings(
        {
            "geometry": {"bays_m": [5.0], "stories_m": [story_m]},
            "loads": {"dead_kN_m": dead_kn_m, "live_kN_m": 0, "self_weight": False},
            "materials": {"fc_MPa": 24, "fy_MPa": 352},
            "hazard": {"spectrum": "standard-2800", "A": 0.35, "soil": "III"},
            "checks": {"detailing": "basic", "model": model},
        }
    )


PORTAL_DESIGN = Design({"C1": Column(300, 300, 4)}, {"B1": Beam(300, 600, 4, 4)})


@pytest.mark.parametrize("name", EXPECTED)
def test_reference_values(reference_verdict, name):
    verdict, expected = reference_verdict(name), EXPECTED[name]
    outcome, (push,) = verdict.outcome, verdict.pushes
    assert verdict.feasible
    assert outcome.period_s == pytest.approx(expected["period_s"], rel=0.005)
    assert push.c0 == pytest.approx(expected["c0"], rel=0.005)
    assert outcome.peak_shear_kn == pytest.approx(expected["peak_kn"], rel=0.005)
    assert outcome.targets_m == pytest.approx(expected["targets_m"], rel=0.005)
    assert 100 * outcome.drifts == pytest.approx(np.array(expected["drifts"]), rel=0.005)
    assert outcome.column_rotations.max(axis=1) == pytest.approx(expected["columns"], abs=0.01)
    assert outcome.beam_rotations.max(axis=1) == pytest.approx(expected["beams"], abs=0.01)
    assert push.roof_m[-1] == pytest.approx(1.5 * expected["targets_m"][-1], rel=0.01)


def test_hinges_of_the_reference_beam(reference_verdict):
    verdict = reference_verdict("3-story")
    beam = idealize(verdict.frame, verdict.design).beams[0]
    assert beam.section == Beam(350, 550, top=4, bottom=2)
    assert (beam.positive.yield_knm, beam.negative.yield_knm) == pytest.approx((161.30, 306.16), abs=0.01)
    assert beam.negative.row[:2] == pytest.approx((0.0236, 0.0444), abs=1e-4)


def test_the_softening_design_fails_and_repeats_to_the_last_digit(reference_verdict, workers):
    verdict = reference_verdict("2-story.softening")
    assert [ratio.check for ratio in verdict.failed] == ["CP_beam_rotation"]
    assert verdict.failed[0].value == pytest.approx(1.07, abs=0.03)
    assert any("can lose strength" in warning for warning in verdict.warnings)
    for _ in range(3):
        again = verify_pushover(verdict.frame, verdict.design, workers)
        assert again.ratios == verdict.ratios
        assert again.pushes[0].shear_kn.tolist() == verdict.pushes[0].shear_kn.tolist()


def test_the_smooth_model_is_the_true_one_until_a_hinge_softens(reference_verdict, workers):
    def both(name):
        verdict = reference_verdict(name)
        return [next(push_designs(verdict.frame, [verdict.design], kind, workers)) for kind in ("smooth", "coarse")]

    smooth, true = both("3-story")
    assert smooth.drifts == pytest.approx(true.drifts, rel=1e-6)
    smooth, true = both("2-story.softening")
    assert 1 < smooth.softening.max() < true.softening.max()


@pytest.mark.parametrize("changes", [{"model": "imk"}, {"joints": "rigid"}, {"detailing": "special"}])
def test_four_sections_an_element_give_what_six_do(reference, workers, changes):
    frame, design = reference("3-story", ".special")
    frame = replace(frame, **changes)
    curves = workers.map(curve_of, [(idealize(frame, design), smooth) for smooth in (True, False)])
    for four, six in zip(*curves, strict=True):
        assert four == pytest.approx(six, rel=1e-5, abs=1e-7)


def curve_of(task):
    """The periods, shears and last rotations of a push that yields hinges, and softens none. In a worker."""
    structure, smooth = task
    analysis = started_push(structure, 1e-3, smooth=smooth)
    analysis.push_to(0.0195 * structure.frame.height_m)
    rotations = analysis.state_at(analysis.roof_m[-1]).beam_rotations
    assert np.abs(rotations).max() > 0.005
    return analysis.modes.periods_s, analysis.shear_kn, rotations


def test_one_bay_and_one_story(workers):
    """A fixed portal: k = 24 E Ic / h^3 x (1 + 6 r) / (4 + 6 r) - W / h, with r = (Ib / L) / (Ic / h)."""
    weight_kn, share = 20.0 * 5, (8 / 5) / (1 / 3)
    stiffness_kn_m = 24 * 28.2e6 * 0.3 * 0.3**4 / 12 / 3**3 * (1 + 6 * share) / (4 + 6 * share) - weight_kn / 3
    verdict = verify_pushover(portal(), PORTAL_DESIGN, workers)
    assert verdict.outcome.status == "ok"
    assert verdict.outcome.period_s == pytest.approx(2 * np.pi * (weight_kn / 9.81 / stiffness_kn_m) ** 0.5, rel=0.005)
    assert verdict.pushes[0].c0 == pytest.approx(1.0)
    assert verdict.outcome.drifts[:, 0] == pytest.approx(verdict.outcome.targets_m / 3, rel=0.01)


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_a_sway_mechanism_has_the_strength_of_its_four_column_hinges(workers, model):
    """V = (4 M - W d) / h, where hardening brings M from My to at most 1.1 My, or 1.2 My with fibers."""
    frame = portal(60.0, model)
    yield_knm = idealize(frame, PORTAL_DESIGN).columns[0].positive.yield_knm
    (push,) = verify_pushover(frame, PORTAL_DESIGN, workers).pushes
    moment_knm = (np.interp(0.09, push.roof_m, push.shear_kn) * 3 + 300 * 0.09) / 4
    assert 1.0 < moment_knm / yield_knm < {"hinge": 1.1, "fiber": 1.2}[model]


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_a_frame_that_buckles_under_gravity_fails_by_name(workers, model):
    """Each column carries 750 kN, and buckles in sway at less than pi^2 0.7 Ec Ig / h^2 = 260 kN."""
    design = replace(PORTAL_DESIGN, columns={"C1": Column(200, 200, 4, 12)})
    verdict = verify_pushover(portal(300.0, model, story_m=10.0), design, workers)
    assert (verdict.outcome.status, verdict.feasible) == ("gravity", False)
    assert "gravity" in verdict.reasons[0]


def test_a_frame_that_loses_its_strength_fails_by_name(workers):
    """At 4 My / W, about 0.4 m, gravity alone overturns it, and the CP target lies past that."""
    verdict = verify_pushover(portal(200.0, story_m=6.0), PORTAL_DESIGN, workers)
    assert (verdict.outcome.status, verdict.feasible) == ("collapsed", False)
    assert np.isnan(verdict.outcome.drifts[-1]).all()


def test_higher_modes_are_reported_for_a_tall_frame_and_not_for_a_low_one(reference_verdict):
    assert any("Higher modes" in warning for warning in reference_verdict("12-story").warnings)
    assert any("strength ratio at CP" in warning for warning in reference_verdict("12-story").warnings)
    assert reference_verdict("3-story").pushes[0].warnings == ()
