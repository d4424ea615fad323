"""Each hinge law against OpenSees' own material, on seeded histories of rotation."""

import numba
import numpy as np
import pytest

from frames.nonlinear.compiled.hinge_laws import Spring, commit_damage, commit_hinge, hysteretic_moment, imk_moment
from frames.nonlinear.compiled.model import pack
from frames.nonlinear.idealize import idealize
from opensees_models.hinge_sections import hinge_sections
from opensees_models.library import load_opensees
from sections.lanes import LANES, broadcast, in_lanes
from tests.cases.buildings import frame_with, uniform


@numba.njit
def follow(members, hinges, sides, damage, number, rotations, moments):
    """Take the hinge at a member's end through rotations by [step, lane]."""
    ends = in_lanes(sides[number, 1, 0]), in_lanes(sides[number, 1, 1])
    spring, commits = Spring(in_lanes(members[number]), in_lanes(hinges[number, 1]), *ends), broadcast(1) > 0
    for step in range(len(rotations)):
        hinges[number, 1].rotation[:] = rotations[step]
        if damage is None:
            spring.hinge.moment, _ = hysteretic_moment(spring, spring.hinge.rotation)
        else:
            spring.hinge.moment, _ = imk_moment(spring, in_lanes(damage[number, 1]), spring.hinge.rotation)
            commit_damage(spring, in_lanes(damage[number, 1]), commits)
        commit_hinge(spring, commits)
        moments[step] = hinges[number, 1].moment


def moments_in_opensees(task):
    (_, *material), curvatures = task
    ops, moments = load_opensees(), []
    ops.wipe()
    ops.uniaxialMaterial(*material)
    ops.testUniaxialMaterial(material[1])
    for curvature in curvatures:
        ops.setStrain(curvature)
        moments.append(ops.getStress())
    return moments


def rotation_history(seed, reach):
    """Swings of growing and of random size, with small reversals on the way."""
    rng = np.random.default_rng(seed)
    turns = np.linspace(0.01, 1, 60) * reach * rng.uniform(-1, 1, 60) * rng.choice([0.1, 1, 1], 60)
    return np.interp(np.arange(1, 2400) / 40, np.arange(61), [0, *turns]) + 2e-4 * np.sin(np.arange(1, 2400) / 2)


@pytest.mark.parametrize("smooth", [False, True])
@pytest.mark.parametrize("model", ["hinge", "imk"])
@pytest.mark.parametrize("number", [0, -1], ids=["column", "beam"])
def test_the_moments_are_those_of_opensees(workers, model, number, smooth):
    structure = idealize(*uniform(frame_with(checks={"model": model})))
    member, (packed, damage, *_) = structure.members[number], pack([structure], smooth)
    reaches = np.geomspace(0.01, 0.25, LANES)  # from barely yielding to a total loss of strength
    rotations = np.column_stack([rotation_history(seed, reach) for seed, reach in enumerate(reaches)])
    moments_knm = np.empty_like(rotations)
    follow(packed.members, packed.hinges, packed.sides, damage, number, rotations, moments_knm)
    material = hinge_sections(1, member, smooth)[0]
    tasks = [(material, (history / member.hinge_length_m).tolist()) for history in rotations.T]
    expected_knm = np.column_stack(list(workers.map(moments_in_opensees, tasks)))
    np.testing.assert_allclose(moments_knm, expected_knm, atol=1e-6 * member.positive.yield_knm)
    assert smooth or np.abs(expected_knm[-200:, -1]).max() < 0.3 * member.negative.yield_knm
