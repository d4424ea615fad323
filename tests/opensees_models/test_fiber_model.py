from dataclasses import replace

import numpy as np
import pytest

from frames.model.frame import Design
from frames.nonlinear.idealize import idealize
from opensees_models.analyses import push_designs, verify_pushover
from opensees_models.fiber_sections import fiber_sections
from opensees_models.readings import StateReader
from sections import confinement
from sections.confinement import conforming_hoops
from sections.first_yield import first_yield
from sections.materials import Materials
from sections.members import Beam, Column, Hoops
from tests.cases.buildings import frame_with, uniform

EXPECTED = Materials(36.0, 440.0)
COLUMN, HOOPS = Column(400, 400, 6, side_bars=1), Hoops(10, 3, 3, 100, 150)


def test_mander_strength_by_hand():
    """2.254 sqrt(1.794) - 0.2 - 1.254"""
    assert confinement.confined_strength_ratio(0.0, 30.0) == pytest.approx(1.0)
    assert confinement.confined_strength_ratio(3.0, 30.0) == pytest.approx(1.565, abs=1e-3)


def test_confined_core_by_hand():
    """The core is 310 square. Eight gaps of 112.5 lose 0.1756 of it, hoops 90 apart keep 0.8548^2, bars take 0.0409.

    So ke = 0.6281; rho = 235.6 / 31,000 = 0.0076 each way; fl = 2.100 MPa; fcc / fc = 1.3559.
    The energy is 72 / 200 + 110 x 0.0152 = 2.032 MPa, over a mean stress of 0.6 fcc.
    """
    assert confinement.confined_share(COLUMN, HOOPS) == pytest.approx(0.6281, abs=2e-4)
    core = confinement.core_concrete(COLUMN, HOOPS, EXPECTED, 200.0)
    assert core == pytest.approx((48.81, 0.005559, 0.005559 + 2.032 / (0.6 * 48.81)), rel=1e-3)


@pytest.mark.parametrize("hinge_mm", [100.0, 450.0])
def test_cover_takes_the_same_energy_whatever_the_hinge_length(hinge_mm):
    cover = confinement.cover_concrete(EXPECTED, hinge_mm)
    assert 0.6 * 36 * (cover.crushing_strain - cover.peak_strain) * hinge_mm == pytest.approx(72.0)


def test_hoops_too_far_apart_confine_nothing():
    assert confinement.core_concrete(COLUMN, Hoops(10, 3, 3, 700, 700), EXPECTED, 200.0).strength_mpa == pytest.approx(
        36
    )


def test_yield_curvature_by_hand():
    """n = 7.092, d = 489, bars of 380.1: 175 c^2 + 16,176 c = 2696 (pulled x 489 + pressed x 61)."""
    beam = Beam(350, 550, top=4, bottom=2)
    assert first_yield(beam, EXPECTED, 0.0).curvature_per_m == pytest.approx(2.2 / (489 - 98.57), rel=1e-3)
    assert first_yield(beam, EXPECTED, 0.0, False).curvature_per_m == pytest.approx(2.2 / (489 - 138.58), rel=1e-3)


def test_under_a_heavy_load_the_concrete_yields_first():
    """With the face at 1.8 fc / Ec = 0.002298 and c = 300: 3888 kN in the concrete, 535.8 and -84.6 in the bars."""
    assert first_yield(Column(400, 400, 6), EXPECTED, 4339.2).curvature_per_m == pytest.approx(2.298 / 300, rel=1e-3)


def test_fibers_fill_the_section_and_bars_lie_on_their_faces(reference_verdict):
    verdict = reference_verdict("3-story")
    commands = fiber_sections(1, idealize(verdict.frame, verdict.design).beams[0], 5.0)
    areas_m2 = {10: 0.0, 11: 0.0}
    for _, _, material, _, _, y1, z1, y2, z2 in (command for command in commands if command[0] == "patch"):
        areas_m2[material] += (y2 - y1) * (z2 - z1)
    assert areas_m2 == pytest.approx({10: 0.35 * 0.55 - 0.26 * 0.46, 11: 0.26 * 0.46})
    bars = np.array([(command[1], command[3]) for command in commands if command[0] == "fiber"])
    assert bars == pytest.approx(np.array([(0.214, 4 * 380.13e-6), (-0.214, 2 * 380.13e-6)]), rel=1e-4)


def test_the_core_follows_the_real_hoops_and_basic_detailing_assumes_conforming_ones(reference_verdict):
    verdict = reference_verdict("3-story")
    column, materials = idealize(verdict.frame, verdict.design).columns[0], verdict.frame.materials

    def core_kpa(hoops):
        return -fiber_sections(1, replace(column, hoops=hoops), 3.2)[1][4]

    assumed = conforming_hoops(column.section, materials)
    assert assumed.end_spacing_mm <= 100  # a quarter of the side, ACI 318-08 21.6.4.3
    assert core_kpa(None) == core_kpa(assumed) > core_kpa(replace(assumed, end_spacing_mm=200)) > 36e3


def test_plastic_rotation_is_curvature_past_yield_times_half_the_depth(reference_verdict):
    verdict = reference_verdict("3-story", model="fiber")
    reader = StateReader(None, idealize(verdict.frame, verdict.design))
    curvatures = np.zeros((21, 2))
    curvatures[12], curvatures[13] = (0.05, -0.05), (0.005, -0.006)  # the first two beams, as in the test above
    state = reader.state(([0.0] * 12, curvatures.tolist(), np.zeros((12, 3)).tolist()))
    expected = [[0.275 * (0.05 - 0.005635), -0.275 * (0.05 - 0.006278)], [0.0, 0.0]]
    assert state.beam_rotations[:2] == pytest.approx(np.array(expected), rel=1e-3)


def test_members_too_short_for_their_hinges_stay_stable(reference_verdict, workers):
    """Over 2 m, hinges of 0.5 m would leave the part between them a flexibility of (2 / 6 - 0.5) / EI in sway."""
    frame = replace(reference_verdict("2-story").frame, model="fiber", bays_m=(2.0, 2.0), stories_m=(2.0, 2.0))
    design = Design(dict.fromkeys(("C1", "C2"), Column(400, 1000, 8)), {"B1": Beam(400, 1000, 4, 4)})
    assert fiber_sections(1, idealize(frame, design).beams[0], 2.0)[-1][4] == pytest.approx(2 / 6)
    assert next(push_designs(frame, [design], "fine", workers)).status == "ok"


@pytest.mark.parametrize("name", ["3-story", "6-story"])
def test_the_two_models_agree_where_axial_loads_are_low(reference_verdict, name):
    hinge, fiber = reference_verdict(name).outcome, reference_verdict(name, model="fiber").outcome
    assert 1e-3 < abs(fiber.peak_shear_kn / hinge.peak_shear_kn - 1) < 0.1
    assert fiber.drifts.max(axis=1) == pytest.approx(hinge.drifts.max(axis=1), rel=0.15)
    assert fiber.beam_rotations[1:].max(axis=1) == pytest.approx(hinge.beam_rotations[1:].max(axis=1), abs=0.1)


def test_the_step_does_not_move_the_targets(reference_verdict, workers):
    verdict = reference_verdict("3-story", model="fiber")
    (coarse,) = push_designs(verdict.frame, [verdict.design], "coarse", workers)
    assert coarse.targets_m == pytest.approx(verdict.outcome.targets_m, rel=0.002)


def test_a_search_learns_from_the_true_fiber_model_and_is_not_held_below_a(reference_verdict, workers):
    verdict = reference_verdict("2-story.softening", model="fiber")
    smooth, true = (next(push_designs(verdict.frame, [verdict.design], kind, workers)) for kind in ("smooth", "coarse"))
    assert smooth.drifts.tolist() == true.drifts.tolist()
    assert smooth.softening.max() < 1 < true.softening.max()


def test_fibers_may_not_pass_the_rotation_at_which_asce_41_expects_a_loss_of_strength(workers):
    """ASCE 41's CP limit of a beam is b, which is larger than a."""
    frame, design = uniform(frame_with(checks={"model": "fiber"}))
    beam = idealize(frame, design).beams[-1]
    limits = verify_pushover(frame, design, workers).pushes[0].deformations[-1].limits[-1]
    assert set(limits) <= {beam.positive.row.a, beam.negative.row.a}
    assert beam.negative.row.a < beam.negative.row.cp
