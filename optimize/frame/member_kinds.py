"""What the search knows about each kind of member: its variables, its catalog, and how annealing resizes it.

The design space, the moves, the costs and the proof all read `MEMBER_KINDS`. A new kind of member is one more entry.
"""

from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from frames.analysis.model import CodeModel
from frames.codes.base import DesignCode
from sections.members import Beam, Column, Section
from sections.rules import Rules

SectionType = TypeVar("SectionType", bound=Section)


class ModelRecords(NamedTuple):
    """The records of one kind of member in the model that the code checks read."""

    members: np.ndarray
    sections: np.ndarray
    """One copy of the catalog for each distinct member. A member's `table` is the row at which its copy starts."""


class MemberKind(NamedTuple, Generic[SectionType]):
    name: str
    """The `kind` of its members in the structural model."""
    design_field: str
    """The field of `Design` that holds its sections."""
    variables: tuple[str, ...]
    """The names of a group's variables: the size, and then one or two counts of bars."""
    bar_counts: Callable[[SectionType], tuple[int, ...]]
    """Returns the values of a section's variables after the size."""
    catalog: Callable[[DesignCode], Sequence[SectionType]]
    """Returns the sections that a design code allows."""
    as_built: Callable[[Rules, SectionType], SectionType]
    """Returns a catalog section with any longitudinal bars that detailing adds, for its cost."""
    records: Callable[[CodeModel], ModelRecords]
    is_support: bool
    """Whether other members stand on it, and must fit on its section."""
    size_step_exponent: int
    """The larger it is, the more rarely a move skips over the next size."""
    depth_leverage: int
    """When a move changes the depth by 1%, it changes the bars by up to this many percent the other way."""


COLUMN = MemberKind[Column](
    name="column",
    design_field="columns",
    variables=("size", "bars_per_face"),
    bar_counts=lambda column: (column.bars_per_face,),
    catalog=lambda code: code.catalogs[0],
    as_built=lambda rules, column: rules.detailed(column),
    records=lambda model: ModelRecords(model.columns, model.column_sections),
    is_support=True,
    size_step_exponent=6,
    depth_leverage=3,  # more than a beam's: a deeper column also gains strength from its axial load
)

BEAM = MemberKind[Beam](
    name="beam",
    design_field="beams",
    variables=("size", "top_bars", "bottom_bars"),
    bar_counts=lambda beam: (beam.top, beam.bottom),
    catalog=lambda code: code.catalogs[1],
    as_built=lambda _, beam: beam,
    records=lambda model: ModelRecords(model.beams, model.beam_sections),
    is_support=False,
    size_step_exponent=2,
    depth_leverage=2,
)

MEMBER_KINDS: tuple[MemberKind, ...] = (COLUMN, BEAM)
"""Compiled code knows a kind by its position here."""
