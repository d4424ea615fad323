"""A building's modes, and its response to lateral loads: by CQC, with accidental torsion, and in both directions.

CQC is a sum over all pairs of modes. With a triangular factor of their correlations, it becomes a plain sum of squares
over as many cases, which are then solved like any others. Nothing depends on how modes of equal period are rotated.
"""

import math
from typing import Any

import numpy as np

from frames.analysis.building.band import add_multiple, clear
from frames.analysis.building.elastic import AXIAL, END, START, add_joint_moves, find_beam_forces, find_column_forces
from frames.analysis.building.workspace import ACROSS_SHARE, TURN, along
from frames.analysis.model import QUAKE, CodeModel
from frames.analysis.modes import diagonalize, modal_correlation, period_of_s, sa_g
from sections.compiled import inlined, vectorized

FORCES, TORQUES = range(2)
"""The rows of the workspace's `static_sways`."""
_SAME_MODE = 1e-10  # what is left of a mode's variance, below which it only repeats earlier modes


@inlined
def _set_correlations(work: Any) -> None:
    root = work.correlation_root
    for mode in range(len(root)):
        for other in range(mode + 1):
            left = modal_correlation(work.periods_s[mode], work.periods_s[other])
            work.correlation[mode, other] = work.correlation[other, mode] = left
            for earlier in range(other):
                left -= root[mode, earlier] * root[other, earlier]
            if other < mode:
                root[mode, other] = left / root[other, other] if root[other, other] else 0.0
            else:
                root[mode, mode] = math.sqrt(left) if left > _SAME_MODE else 0.0


@inlined
def set_modes(model: CodeModel) -> None:
    """Find all modes. A direction's period is that of the mode with the most mass in it, counting those close by."""
    work = model.workspace
    modes, total_kn = len(work.weights), 0.0
    for row in range(modes):
        total_kn += work.weights[row] if row % 3 == 0 else 0.0
        for other in range(row + 1):
            scaled = math.sqrt(work.weights[row] * work.weights[other]) * work.flexibility[row, other]
            work.matrix[row, other] = work.matrix[other, row] = scaled
            work.shapes[row, other] = work.shapes[other, row] = 1.0 if row == other else 0.0
    diagonalize(work.matrix, work.shapes)
    clear(work.participations)
    for mode in range(modes):
        work.periods_s[mode] = period_of_s(work.matrix[mode, mode])
        for floor in range(0, modes, 3):
            for axis in range(2):
                work.participations[axis, mode] += math.sqrt(work.weights[floor]) * work.shapes[mode, floor + axis]
    _set_correlations(work)
    for axis, direction in enumerate(work.directions):
        direction.mass_share = 0.0
        for mode in range(modes):
            near_kn = 0.0
            for other in range(modes):
                near_kn += work.correlation[mode, other] * work.participations[axis, other] ** 2
            if near_kn > direction.mass_share * total_kn:
                direction.mass_share, direction.period_s = near_kn / total_kn, work.periods_s[mode]


@inlined
def set_static_sways(model: CodeModel, flexibility: np.ndarray, axis: int, is_accidental: bool) -> None:
    """Fill in the workspace's `static_sways`, under the stories' lateral forces along an axis, and under torques.

    Each torque is the force times the accidental eccentricity, or else times 1 m.
    """
    sways = model.workspace.static_sways
    clear(sways)
    for story, floor in enumerate(model.stories[along(model, axis)]):
        add_multiple(sways[FORCES], floor.lateral_kn, flexibility[3 * story + axis])
        lever_m = floor.torsion_factor * floor.eccentricity_m if is_accidental else 1.0
        add_multiple(sways[TORQUES], floor.lateral_kn * lever_m, flexibility[3 * story + TURN])


@inlined
def movement_m(model: CodeModel, sways: np.ndarray, axis: int, story: int, lever_m: float) -> float:
    """Return how far a line of a floor moves along an axis. `sways` is by the floors' freedoms."""
    if story < 0:
        return 0.0
    return (
        sways[3 * story + axis]
        + (lever_m - model.stories[along(model, axis)][story].center_m) * sways[3 * story + TURN]
    )


@inlined
def drift_m(model: CodeModel, sways: np.ndarray, axis: int, story: int, lever_m: float) -> float:
    """Return a story's drift along an axis, on one vertical."""
    return movement_m(model, sways, axis, story, lever_m) - movement_m(model, sways, axis, story - 1, lever_m)


@inlined
def edge_over_mean(model: CodeModel, axis: int, story: int, below: int) -> float:
    """Return the larger movement of a floor's two edges over their mean, under `static_sways` with the worse torque.

    The movements are relative to the floor `below`, or to the ground if that is -1.
    """
    floor, sways = model.stories[along(model, axis)][story], model.workspace.static_sways

    def relative_m(row: int, lever_m: float) -> float:
        return movement_m(model, sways[row], axis, story, lever_m) - movement_m(model, sways[row], axis, below, lever_m)

    largest = 1.0
    for sign in (1.0, -1.0):
        low_m = relative_m(FORCES, floor.low_edge_m) + sign * relative_m(TORQUES, floor.low_edge_m)
        high_m = relative_m(FORCES, floor.high_edge_m) + sign * relative_m(TORQUES, floor.high_edge_m)
        largest = max(largest, max(abs(low_m), abs(high_m)) / max(abs(low_m + high_m) / 2, 1e-12))
    return largest


@inlined
def torsion_ratio(model: CodeModel, axis: int) -> float:
    """Return the torsional irregularity ratio of ASCE 7-22 12.3.2.1.1 along an axis, under `static_sways`."""
    largest = 1.0
    for story in range(len(model.stories) // 2):
        largest = max(largest, edge_over_mean(model, axis, story, story - 1))
    return largest


@inlined
def set_static_drifts(model: CodeModel, axis: int) -> None:
    """Set each story's shear, and its drift under the center of the floor above, from `static_sways`."""
    stories, shear_kn = model.stories[along(model, axis)], 0.0
    for story in range(len(stories) - 1, -1, -1):
        floor = stories[story]
        floor.shear_kn = shear_kn = shear_kn + floor.lateral_kn
        floor.drift_m = abs(drift_m(model, model.workspace.static_sways[FORCES], axis, story, floor.center_m))


@inlined
def set_modal_cases(model: CodeModel, axis: int, spectrum: np.ndarray, factor: float) -> float:
    """Fill in the lateral cases of the earthquake along an axis, and return their base shear.

    Those of accidental torsion are taken from the workspace's `static_sways`.
    """
    work = model.workspace
    modes, base_kn2 = len(work.weights), 0.0
    cases = slice(axis * modes, (axis + 1) * modes)
    sways, forces_kn = work.sways[:, cases], work.floor_forces_kn[:, cases]
    clear(sways)
    clear(forces_kn)
    for mode in range(modes):
        amplitude = work.participations[axis, mode] * factor * sa_g(spectrum, work.periods_s[mode])
        for freedom in range(modes):
            force = math.sqrt(work.weights[freedom]) * work.shapes[mode, freedom] * amplitude
            sway = work.matrix[mode, mode] * force / work.weights[freedom]
            add_multiple(work.sways[freedom, cases], sway, work.correlation_root[mode])
            if freedom % 3 == axis:
                add_multiple(work.floor_forces_kn[freedom // 3, cases], force, work.correlation_root[mode])
    for case in range(modes):
        work.sways[case, 2 * modes + axis] = work.static_sways[TORQUES, case]
        base_kn = 0.0
        for story in range(len(forces_kn)):
            base_kn += forces_kn[story, case]
        base_kn2 += base_kn**2
    return math.sqrt(base_kn2)


@inlined
def _quake_drift_m(model: CodeModel, quake: int, axis: int, story: int, lever_m: float, with_torsion: bool) -> float:
    """Return a story's drift along `axis` under the earthquake along the axis `quake`."""
    work = model.workspace
    modes, squares = len(work.weights), 0.0
    for case in range(quake * modes, (quake + 1) * modes):
        squares += drift_m(model, work.sways[:, case], axis, story, lever_m) ** 2
    torsion_m = abs(drift_m(model, work.sways[:, 2 * modes + quake], axis, story, lever_m)) if with_torsion else 0.0
    direction = work.directions[quake]
    return direction.drift_share * (direction.modal_scale * math.sqrt(squares) + torsion_m)


@inlined
def set_story_responses(model: CodeModel, at_edges: bool) -> None:
    """Set each story's drift and the shear that causes it, and each floor's force: the step between the design shears.

    The drift at the edges includes accidental torsion and the earthquake across it.
    """
    work = model.workspace
    modes = len(work.weights)
    for axis, direction in enumerate(work.directions):
        stories, above_kn = model.stories[along(model, axis)], 0.0
        for story in range(len(stories) - 1, -1, -1):
            floor, squares = stories[story], 0.0
            for case in range(axis * modes, (axis + 1) * modes):
                shear_kn = 0.0
                for loaded in range(story, len(stories)):
                    shear_kn += work.floor_forces_kn[loaded, case]
                squares += shear_kn**2
            design_kn = direction.modal_scale * math.sqrt(squares)
            floor.lateral_kn, floor.shear_kn, above_kn = (
                design_kn - above_kn,
                direction.drift_share * design_kn,
                design_kn,
            )
            floor.drift_m, floor.edge_drift_m = _quake_drift_m(model, axis, axis, story, floor.center_m, False), 0.0
            for lever_m in (floor.low_edge_m, floor.high_edge_m):
                if at_edges:
                    across_m = ACROSS_SHARE * _quake_drift_m(model, 1 - axis, axis, story, lever_m, True)
                    along_m = _quake_drift_m(model, axis, axis, story, lever_m, True)
                    floor.edge_drift_m = max(floor.edge_drift_m, along_m + across_m)


@vectorized
def _sums_of_products(forces: np.ndarray, first: int, count: int) -> tuple[float, float, float, float]:
    """Return, over these cases, the sums of the squares of the three end forces, and of the moments' products."""
    cases = slice(first, first + count)
    axial_kn, start_knm, end_knm = forces[AXIAL, cases], forces[START, cases], forces[END, cases]
    axial = start = end = both = 0.0
    for case in range(count):
        axial += axial_kn[case] ** 2
        start += start_knm[case] ** 2
        end += end_knm[case] ** 2
        both += start_knm[case] * end_knm[case]
    return axial, start, end, both


@inlined
def _quake_forces(work: Any, axis: int) -> tuple[float, float, float, float, float]:
    """Return the magnitudes of the axial force, each end moment and their sum, and the CQC product of the moments."""
    modes, scale, forces = len(work.weights), work.directions[axis].modal_scale, work.end_forces
    axial, start, end, both = _sums_of_products(forces, axis * modes, modes)
    torsion = 2 * modes + axis
    return (
        scale * math.sqrt(axial) + abs(forces[AXIAL, torsion]),
        scale * math.sqrt(start) + abs(forces[START, torsion]),
        scale * math.sqrt(end) + abs(forces[END, torsion]),
        scale * math.sqrt(max(start + 2 * both + end, 0.0)) + abs(forces[START, torsion] + forces[END, torsion]),
        scale**2 * both,
    )


@inlined
def _store_lateral_forces(model: CodeModel, member: Any) -> None:
    """Store the workspace's `end_forces` as the member's load cases. A gravity line gets no moments.

    CQC gives no signs, so each direction has a second case with the axial force reversed.
    """
    work, bends, reversed_case = model.workspace, 1.0 if member.is_seismic else 0.0, model.basis.reversed_case
    by_axis, member.quake_shear_kn = (_quake_forces(work, 0), _quake_forces(work, 1)), 0.0
    for axis, (case, with_reversed) in enumerate(((QUAKE, reversed_case), (reversed_case + 1, reversed_case + 2))):
        leading, across = by_axis[axis], by_axis[1 - axis]
        shear_kn = bends * (leading[3] + ACROSS_SHARE * across[3]) / member.flexible_m
        member.quake_shear_kn = max(member.quake_shear_kn, shear_kn)
        for number, sign in ((case, 1.0), (with_reversed, -1.0)):
            stored = model.forces[member.number, number]
            stored.axial_kn = sign * (leading[0] + ACROSS_SHARE * across[0])
            stored.start_knm = bends * (leading[1] + ACROSS_SHARE * across[1])
            stored.end_knm = bends * math.copysign(
                leading[2] + ACROSS_SHARE * across[2], leading[4] + ACROSS_SHARE**2 * across[4]
            )
    for position, number in enumerate(work.static_cases):
        stored, case = model.forces[member.number, number], 2 * (len(work.weights) + 1 + position) + member.axis
        stored.axial_kn = work.end_forces[AXIAL, case]
        stored.start_knm, stored.end_knm = bends * work.end_forces[START, case], bends * work.end_forces[END, case]


@inlined
def set_member_forces(model: CodeModel) -> None:
    """Fill in the members' forces under the earthquake, by 100% and 30%, and under the workspace's `static_kn`."""
    work = model.workspace
    modes, stories = len(work.weights), len(work.weights) // 3
    for position in range(len(work.static_cases)):
        for axis in range(2):
            sways = work.sways[:, 2 * (modes + 1 + position) + axis]
            for freedom in range(modes):
                sways[freedom] = 0.0
            for story in range(stories):
                add_multiple(
                    sways, work.static_kn[position, axis * stories + story], work.flexibility[3 * story + axis]
                )
    clear(work.moves)
    add_joint_moves(work.held, work.sways, work.moves)
    for column in model.columns:
        find_column_forces(model, column, work.sways, work.moves)
        _store_lateral_forces(model, column)
    for beam in model.beams:
        find_beam_forces(model, beam, work.moves)
        _store_lateral_forces(model, beam)
