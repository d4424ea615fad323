"""The members that meet at the top of a column."""

from typing import Any

import numpy as np

from frames.analysis.model import NONE, CodeModel
from sections.compiled import inlined


@inlined
def beams_at(model: CodeModel, column: Any) -> tuple[int, int, float]:
    """The rows of the sections left and right of a joint, and 1. An exterior joint has its one beam twice, and 0."""
    left = column.right if column.left == NONE else column.left
    right = column.left if column.right == NONE else column.right
    return model.beams[left].section, model.beams[right].section, 1.0 if left != right else 0.0


@inlined
def beam_offset_mm(model: CodeModel, column_b_mm: float, beam_b_mm: float) -> float:
    """Return the distance from a beam's axis to its column's. The beam goes no further than the column's face."""
    return min(model.basis.beam_offset_mm, max(column_b_mm - beam_b_mm, 0.0) / 2)


@inlined
def _stiffness_knm(members: np.ndarray, sections: np.ndarray, number: int) -> float:
    """Ec Ig / l, or 0 for a member that is not there."""
    return 0.0 if number == NONE else sections[members[number].section].gross_stiffness_knm2 / members[number].length_m


@inlined
def joint_stiffnesses_knm(model: CodeModel, column: Any) -> tuple[float, float]:
    """Sum Ec Ig / l over its columns, and over its beams."""
    columns_knm = beams_knm = 0.0
    for number in (column.number, column.above):
        columns_knm += _stiffness_knm(model.columns, model.column_sections, number)
    for number in (column.left, column.right):
        beams_knm += _stiffness_knm(model.beams, model.beam_sections, number)
    return columns_knm, beams_knm
