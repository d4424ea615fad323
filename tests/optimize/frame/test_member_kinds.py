"""The design space follows the table of member kinds, and assumes nothing about which kinds there are."""

import numpy as np
import pytest

from frames.io.frame_file import read_frame
from optimize.frame import space as space_module
from optimize.frame.member_kinds import BEAM, COLUMN, MEMBER_KINDS
from optimize.frame.space import DesignSpace


@pytest.fixture(scope="module")
def space():
    return DesignSpace(read_frame("3-story"))


def test_each_group_has_the_kind_of_its_members(space):
    for member in space.frame.topology.members:
        assert space.kind(space.frame.groups.index(member.group)).name == member.kind


def test_named_variables_hold_the_bars_of_the_design(space):
    (point,) = space.snap(space.box.sample(np.random.default_rng(0), 1))
    design = space.design(space.decode(point[None])[0])
    values = dict(zip(space.variable_names, point, strict=True))
    for group, column in design.columns.items():
        assert values[f"{group}_bars_per_face"] == column.bars_per_face
    for group, beam in design.beams.items():
        assert (values[f"{group}_top_bars"], values[f"{group}_bottom_bars"]) == (beam.top, beam.bottom)


def test_another_kind_of_support_changes_no_table_of_the_others(space, monkeypatch):
    """The new kind comes first, so that the columns and beams get other numbers."""
    names = space.variable_names
    pier = COLUMN._replace(name="pier", catalog=lambda code: COLUMN.catalog(code)[:5])
    monkeypatch.setattr(space_module, "MEMBER_KINDS", (pier, *MEMBER_KINDS))
    monkeypatch.setattr(space_module, "VARIABLE_COUNTS", (len(pier.variables), *space_module.VARIABLE_COUNTS))
    wider = DesignSpace(space.frame)
    assert [wider.kind(group) for group in (0, -1)] == [COLUMN, BEAM]
    assert wider.variable_names == names
    assert np.array_equal(wider.box.upper, space.box.upper)
    assert np.array_equal(wider.decoder.supports, space.decoder.supports + np.array([0, 0, 5]))
    assert np.array_equal(wider.decoder.fitted[1:, :, 5:], space.decoder.fitted)
