"""The members that meet at the top of a column."""

from typing import Any, NamedTuple

import numpy as np

from frames.analysis.model import NONE, CodeModel
from sections.compiled import inlined


class JointBeams(NamedTuple):
    """The rows of the beam sections on each side of a joint. An exterior joint has its one beam on both sides."""

    left_row: int
    right_row: int
    is_interior: bool


@inlined
def beams_at(model: CodeModel, column: Any) -> JointBeams:
    """Return the beams that frame into the joint at the top of a column."""
    left = column.right if column.left == NONE else column.left
    right = column.left if column.right == NONE else column.right
    return JointBeams(model.beams[left].section, model.beams[right].section, left != right)


@inlined
def sum_across(beams: JointBeams, of_left: float, of_right: float) -> float:
    """Add a force or moment of the left beam to one of the right beam. An exterior joint has only the first."""
    return of_left + of_right if beams.is_interior else of_left


@inlined
def beam_offset_mm(model: CodeModel, column_b_mm: float, beam_b_mm: float) -> float:
    """Return the distance from a beam's axis to its column's. The beam goes no further than the column's face."""
    return min(model.basis.beam_offset_mm, max(column_b_mm - beam_b_mm, 0.0) / 2)


@inlined
def _stiffness_knm(members: np.ndarray, sections: np.ndarray, number: int) -> float:
    """Return Ec Ig / l, or 0 for a member that is not there."""
    return 0.0 if number == NONE else sections[members[number].section].gross_stiffness_knm2 / members[number].length_m


@inlined
def joint_stiffnesses_knm(model: CodeModel, column: Any) -> tuple[float, float]:
    """Return the sums of Ec Ig / l over the columns, and over the beams, that meet at the top of a column."""
    columns_knm = beams_knm = 0.0
    for number in (column.number, column.above):
        columns_knm += _stiffness_knm(model.columns, model.column_sections, number)
    for number in (column.left, column.right):
        beams_knm += _stiffness_knm(model.beams, model.beam_sections, number)
    return columns_knm, beams_knm
