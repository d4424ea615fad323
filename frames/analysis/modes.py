"""Lateral modes, and their response to a spectrum.

Each floor has one freedom: the mean sway of its joints, by weight. So there is a mode for each story, and all count.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from frames.analysis.block_solver import BLOCK, CASES, ZERO, substitute, write
from frames.analysis.elastic import U, recover_forces
from frames.analysis.model import FORCES, QUAKE, CodeModel, fields
from frames.hazard import GRAVITY_M_S2, Hazard
from frames.model.structural_model import StructuralModel
from sections.compiled import clause, inlined, kernel

STORY = fields("drift_m edge_drift_m shear_kn")
"""The fields that a code's stories need. The first drift is that of the floors' centers of mass. The second is 0 unless
the drift of a building counts at its edges."""
MEMBER = fields("quake_shear_kn")
"""The field that a code's members need: the shear under the earthquake alone."""
MODAL_DAMPING = 0.05
_SPECTRUM_POINTS = 8192  # a straight line between them is then within 1e-6 of any code's curve


class ModalWorkspace(NamedTuple):
    """The arrays of the modal analysis. They belong to one model, as its `workspace`."""

    spectra: np.ndarray  # [design spectrum, point]: the period in s, and Sa in g
    flexibility: np.ndarray  # [floor, floor], in m / kN
    matrix: np.ndarray  # [floor, floor]: the flexibility scaled by the roots of the weights, then its eigenvalues
    floor_forces_kn: np.ndarray  # [mode, floor]: it holds the eigenvectors first
    periods_s: np.ndarray  # [mode]
    correlation: np.ndarray  # [mode, mode]
    scratch: np.ndarray  # [2, mode or floor]
    displacements: np.ndarray  # [joint]: the loads of three cases, and then their displacements
    forces: np.ndarray  # [member, mode]


def tabulated_spectrum(hazard: Hazard, design_g: Callable[[float], float]) -> np.ndarray:
    """Return rows of the period in s and Sa in g, for the kernels. `design_g` gives Sa at a period."""
    periods_s = [0.0, *np.geomspace(0.005, 40, _SPECTRUM_POINTS), *hazard.spectrum.corners_s]
    return np.array([(s, design_g(s)) for s in np.unique(np.clip(periods_s, *hazard.period_range_s)).tolist()])


def modal_workspace(topology: StructuralModel, *spectra: np.ndarray) -> ModalWorkspace:
    """Allocate the arrays of a modal analysis under any of these tabulated spectra."""
    floors = topology.stories
    return ModalWorkspace(
        spectra=np.array(spectra),
        flexibility=np.zeros((floors, floors)),
        matrix=np.zeros((floors, floors)),
        floor_forces_kn=np.zeros((floors, floors)),
        periods_s=np.zeros(floors),
        correlation=np.zeros((floors, floors)),
        scratch=np.zeros((2, floors)),
        displacements=np.zeros(len(topology.joints), BLOCK),
        forces=np.zeros((len(topology.members), CASES * math.ceil(floors / CASES)), FORCES),
    )


@kernel
def sa_g(spectrum: np.ndarray, period_s: float) -> float:
    """Interpolate a tabulated spectrum. Beyond its ends, it keeps their values."""
    low, high = 0, len(spectrum) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if spectrum[middle, 0] <= period_s else (low, middle)
    share = min(max((period_s - spectrum[low, 0]) / (spectrum[high, 0] - spectrum[low, 0]), 0.0), 1.0)
    return spectrum[low, 1] + share * (spectrum[high, 1] - spectrum[low, 1])


@inlined
def set_flexibility(
    stories: np.ndarray, columns: np.ndarray, factors: np.ndarray, displacements: np.ndarray, flexibility: np.ndarray
) -> None:
    """Fill in the floors' flexibility matrix, from the `factors` of the stiffness matrix.

    Each floor is pushed in turn with a unit force, which its joints share by weight.
    """
    for first in range(0, len(stories), CASES):
        cases = min(CASES, len(stories) - first)
        for column in columns:
            write(displacements[column.end], ZERO)
            if first <= column.story < first + CASES:
                share = column.joint_weight_kn / stories[column.story].weight_kn
                displacements[column.end].at[U, column.story - first] = share
        substitute(factors, displacements)
        for story in range(len(stories)):
            floor = stories[story]
            for case in range(cases):
                weighted = 0.0
                for joint in range(floor.first_column, floor.end_column):
                    weighted += columns[joint].joint_weight_kn * displacements[joint].at[U, case]
                flexibility[story, first + case] = weighted / floor.weight_kn


@inlined
def period_of_s(eigenvalue_m: float) -> float:
    """Return the period of a mode, from its eigenvalue of the flexibility times the weights."""
    return 2 * math.pi * math.sqrt(max(eigenvalue_m, 1e-18) / GRAVITY_M_S2)


@inlined
def first_period_s(stories: np.ndarray, flexibility: np.ndarray, scratch: np.ndarray) -> float:
    """Return the fundamental period, by Stodola's iteration with Rayleigh's quotient."""
    floors, eigenvalue_m = len(stories), 0.0
    for floor in range(floors):
        scratch[0, floor] = floor + 1.0
    for _ in range(100):
        last_m, work, inertia = eigenvalue_m, 0.0, 0.0
        for floor in range(floors):
            scratch[1, floor] = stories[floor].weight_kn * scratch[0, floor]
        for floor in range(floors):
            sway = 0.0
            for loaded in range(floors):
                sway += flexibility[floor, loaded] * scratch[1, loaded]
            work, inertia = work + sway * scratch[1, floor], inertia + scratch[0, floor] * scratch[1, floor]
            scratch[0, floor] = sway / (last_m or 1.0)
        eigenvalue_m = work / inertia
        if abs(eigenvalue_m - last_m) < 1e-9 * eigenvalue_m:
            break
    return period_of_s(eigenvalue_m)


@inlined
def set_static_drifts(stories: np.ndarray, flexibility: np.ndarray) -> None:
    """Set each story's drift and shear under the floors' lateral forces."""
    shear_kn = 0.0
    for story in range(len(stories) - 1, -1, -1):
        drift_m = 0.0
        for loaded in range(len(stories)):
            below = flexibility[story - 1, loaded] if story else 0.0
            drift_m += (flexibility[story, loaded] - below) * stories[loaded].lateral_kn
        shear_kn += stories[story].lateral_kn
        stories[story].drift_m, stories[story].shear_kn = abs(drift_m), shear_kn


@inlined
def _rotate(matrix: np.ndarray, first: int, second: int, cosine: float, sine: float) -> None:
    for column in range(matrix.shape[1]):
        one, other = matrix[first, column], matrix[second, column]
        matrix[first, column], matrix[second, column] = cosine * one - sine * other, sine * one + cosine * other


@inlined
def diagonalize(matrix: np.ndarray, vectors: np.ndarray) -> None:
    """Solve a symmetric eigenproblem in place, by Jacobi's method.

    The diagonal of `matrix` becomes the eigenvalues. `vectors` starts as the identity, and its rows become the
    eigenvectors.
    """
    for _ in range(30):
        rotated = False
        for p in range(len(matrix)):
            for q in range(p + 1, len(matrix)):
                at_p, at_q, coupling = matrix[p, p], matrix[q, q], matrix[p, q]
                if coupling**2 > 1e-14 * abs(at_p * at_q):
                    rotated, cotangent = True, (at_q - at_p) / (2 * coupling)
                    tangent = math.copysign(1.0, cotangent) / (abs(cotangent) + math.sqrt(1 + cotangent**2))
                    cosine = 1 / math.sqrt(1 + tangent**2)
                    _rotate(matrix, p, q, cosine, tangent * cosine)
                    _rotate(vectors, p, q, cosine, tangent * cosine)
                    matrix[p, p], matrix[q, q] = at_p - tangent * coupling, at_q + tangent * coupling
                    matrix[p, q] = matrix[q, p] = 0.0
                    for row in range(len(matrix)):
                        matrix[row, p], matrix[row, q] = matrix[p, row], matrix[q, row]
        if not rotated:
            break


@clause
def modal_correlation(period_s: float, other_s: float) -> float:
    """Return the correlation of two equally damped modes, for the complete quadratic combination (CQC)."""
    r = period_s / other_s
    return (
        8 * MODAL_DAMPING**2 * (1 + r) * r * math.sqrt(r) / ((1 - r**2) ** 2 + 4 * MODAL_DAMPING**2 * r * (1 + r) ** 2)
    )


@inlined
def _set_modes(stories: np.ndarray, work: ModalWorkspace, spectrum: np.ndarray, spectrum_factor: float) -> None:
    """Fill in each mode's period and floor forces under the spectrum, and the correlations between modes."""
    floors, roots, shapes = len(stories), work.scratch[0], work.floor_forces_kn
    for floor in range(floors):
        roots[floor] = math.sqrt(stories[floor].weight_kn)
        for other in range(floor + 1):
            scaled = roots[floor] * work.flexibility[floor, other] * roots[other]
            work.matrix[floor, other] = work.matrix[other, floor] = scaled
            shapes[floor, other] = shapes[other, floor] = 1.0 if floor == other else 0.0
    diagonalize(work.matrix, shapes)
    for mode in range(floors):
        work.periods_s[mode], participation = period_of_s(work.matrix[mode, mode]), 0.0
        for floor in range(floors):
            participation += roots[floor] * shapes[mode, floor]
        acceleration_g = participation * spectrum_factor * sa_g(spectrum, work.periods_s[mode])
        for floor in range(floors):
            shapes[mode, floor] *= roots[floor] * acceleration_g
        for other in range(mode + 1):
            correlation = modal_correlation(work.periods_s[mode], work.periods_s[other])
            work.correlation[mode, other] = work.correlation[other, mode] = correlation


@inlined
def set_modal_drifts(stories: np.ndarray, work: ModalWorkspace, spectrum: np.ndarray, spectrum_factor: float) -> None:
    """Find the modes under the spectrum times a factor, and fill in each story's drift and shear by CQC."""
    _set_modes(stories, work, spectrum, spectrum_factor)
    floors, drifts_m, shears_kn = len(stories), work.scratch[0], work.scratch[1]
    for story in range(floors - 1, -1, -1):
        drift_m2 = shear_kn2 = 0.0
        for mode in range(floors):
            force_kn = work.floor_forces_kn[mode, story]
            below = work.floor_forces_kn[mode, story - 1] / stories[story - 1].weight_kn if story else 0.0
            drifts_m[mode] = work.matrix[mode, mode] * (force_kn / stories[story].weight_kn - below)
            shears_kn[mode] = force_kn + (shears_kn[mode] if story < floors - 1 else 0.0)
            for other in range(mode + 1):
                weight = work.correlation[mode, other] * (2.0 if other < mode else 1.0)  # the matrix is symmetric
                drift_m2 += weight * drifts_m[mode] * drifts_m[other]
                shear_kn2 += weight * shears_kn[mode] * shears_kn[other]
        stories[story].drift_m, stories[story].shear_kn = math.sqrt(drift_m2), math.sqrt(shear_kn2)


@inlined
def _combine(
    members: np.ndarray, work: ModalWorkspace, forces: np.ndarray, cases: tuple[int, int], scale: float
) -> None:
    """Combine the members' modal forces by CQC, and write them to two load cases with opposite axial forces."""
    fundamental = 0
    for mode in range(len(work.periods_s)):
        fundamental = mode if work.periods_s[mode] > work.periods_s[fundamental] else fundamental
    for member in members:
        modal = work.forces[member.number]
        axial_squared = start_squared = end_squared = start_times_end = 0.0
        for mode in range(len(work.periods_s)):
            axial_sum = start_sum = end_sum = 0.0
            for other in range(len(work.periods_s)):
                correlation, other_forces = work.correlation[mode, other], modal[other]
                axial_sum += correlation * other_forces.axial_kn
                start_sum += correlation * other_forces.start_knm
                end_sum += correlation * other_forces.end_knm
            mode_forces = modal[mode]
            axial_squared += mode_forces.axial_kn * axial_sum
            start_squared += mode_forces.start_knm * start_sum
            end_squared += mode_forces.end_knm * end_sum
            start_times_end += mode_forces.start_knm * end_sum
        moment_sum_knm = math.sqrt(max(start_squared + 2 * start_times_end + end_squared, 0.0))
        member.quake_shear_kn = scale * moment_sum_knm / member.flexible_m
        signs = modal[fundamental]
        for case, sign in ((cases[0], 1.0), (cases[1], -1.0)):
            combined = forces[member.number, case]
            combined.axial_kn = sign * math.copysign(scale * math.sqrt(max(axial_squared, 0.0)), signs.axial_kn)
            combined.start_knm = math.copysign(scale * math.sqrt(max(start_squared, 0.0)), signs.start_knm)
            combined.end_knm = math.copysign(scale * math.sqrt(max(end_squared, 0.0)), signs.end_knm)


@inlined
def set_modal_forces(model: CodeModel, cases: tuple[int, int], scale: float) -> None:
    """Fill in two load cases with the members' forces by CQC, times `scale`, and each member's `quake_shear_kn`.

    CQC gives no signs. The first case takes the signs of the fundamental mode, and the second has the axial forces
    reversed.
    """
    work, floors = model.workspace, len(model.stories)
    for first in range(0, floors, CASES):
        for column in model.columns:
            write(work.displacements[column.end], ZERO)
            share = column.joint_weight_kn / model.stories[column.story].weight_kn
            for case in range(min(CASES, floors - first)):
                work.displacements[column.end].at[U, case] = share * work.floor_forces_kn[first + case, column.story]
        substitute(model.stiffness, work.displacements)
        recover_forces(model, work.displacements, work.forces, first)
    _combine(model.columns, work, model.forces, cases, scale)
    _combine(model.beams, work, model.forces, cases, scale)


@inlined
def repeat_static_forces(forces: np.ndarray, reversed_case: int) -> None:
    """Copy the seismic load case to the second one. Static forces have signs, so none need be reversed."""
    for member in range(len(forces)):
        forces[member, reversed_case] = forces[member, QUAKE]
