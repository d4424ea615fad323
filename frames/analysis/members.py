"""Giving each member its section, its clear length and its stiffness."""

from typing import Any

import numpy as np

from frames.analysis.model import CENTER_LINE, NONE, SEMI_RIGID, CodeModel
from sections.compiled import inlined

_MIN_CLEAR_M = 0.05  # keeps ratios finite where members are deeper than the gap between them


@inlined
def _set_lengths(member: Any, start_m: float, end_m: float, joints: int) -> None:
    """Set a member's lengths from the distances between its joints' centers and faces."""
    member.clear_m = max(member.length_m - (start_m + end_m), _MIN_CLEAR_M)
    rigid = 0.0 if joints == CENTER_LINE else min(1.0, (member.length_m - _MIN_CLEAR_M) / (start_m + end_m))
    member.start_offset_m, member.end_offset_m = rigid * start_m, rigid * end_m
    member.flexible_m = member.length_m if joints == CENTER_LINE else member.clear_m


@inlined
def assign_sections(model: CodeModel, choice: np.ndarray) -> None:
    """Fill in each member's section, clear length and rigid ends. `choice` has each group's row in its catalog.

    A joint is as deep as the deepest beam that frames into it, in either plane.
    """
    joints = model.basis.joints
    for column in model.columns:
        column.section, column.joint_depth_m = column.table + choice[column.group], 0.0
    for beam in model.beams:
        beam.section = beam.table + choice[beam.group]
        left, right = model.columns[beam.start], model.columns[beam.end]
        depth_m = model.beam_sections[beam.section].h_mm / 1e3
        left.joint_depth_m = max(left.joint_depth_m, depth_m)
        right.joint_depth_m = max(right.joint_depth_m, depth_m)
        left_mm, right_mm = model.column_sections[left.section].h_mm, model.column_sections[right.section].h_mm
        _set_lengths(beam, left_mm / 2e3, right_mm / 2e3, joints)
    for column in model.columns:
        if column.twin != NONE:
            column.joint_depth_m = max(column.joint_depth_m, model.columns[column.twin].joint_depth_m)
        below_m = 0.0 if column.start == NONE else model.columns[column.start].joint_depth_m
        if joints == CENTER_LINE:  # a story is then taken from the top of one floor to the top of the next
            below_m = column.joint_depth_m
        _set_lengths(column, below_m / 2, column.joint_depth_m / 2, joints)


@inlined
def _set_stiffness(member: Any, section: Any, inertia_share: float) -> None:
    per_m = 1 / member.flexible_m
    member.axial_kn_m = section.axial_stiffness_kn * per_m
    member.bending_knm = inertia_share * section.gross_stiffness_knm2 * per_m


@inlined
def set_stiffness(model: CodeModel, column_share: float, beam_share: float) -> None:
    """Set EA / l and EI / l from the shares of Ec Ig. A semi-rigid joint leaves a beam its center-line stiffness."""
    for column in model.columns:
        _set_stiffness(column, model.column_sections[column.section], column_share)
    for beam in model.beams:
        joint_factor = (beam.flexible_m / beam.length_m) ** 3 if model.basis.joints == SEMI_RIGID else 1.0
        _set_stiffness(beam, model.beam_sections[beam.section], joint_factor * beam_share)
