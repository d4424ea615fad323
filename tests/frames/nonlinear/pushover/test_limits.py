import numpy as np
import pytest

from frames.nonlinear.idealize import idealize
from frames.nonlinear.performance import Limits
from frames.nonlinear.solver import State


@pytest.mark.parametrize(("rotation", "hinge"), [(0.01, "positive"), (-0.01, "negative")])
def test_a_beams_rotation_is_held_to_the_limit_of_its_own_sign(reference, rotation, hinge):
    structure = idealize(*reference("3-story"))
    beam, columns = structure.beams[0], len(structure.columns)
    limits_rad = {name: getattr(beam, name).row.ls for name in ("positive", "negative")}
    assert limits_rad["positive"] > 1.02 * limits_rad["negative"]  # it has more steel at the top
    rotations = np.full((len(structure.beams), 2), rotation)
    state = State(np.zeros(columns), np.zeros((columns, 2)), rotations, np.zeros(columns))
    assert Limits(structure).beam_ratios(state, "LS")[0] == pytest.approx(0.01 / limits_rad[hinge])
    assert Limits(structure).deformation(state, "LS").limits[columns] == pytest.approx(limits_rad[hinge])
