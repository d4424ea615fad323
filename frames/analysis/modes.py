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

STORY = fields("drift_m shear_kn")
"""The fields that a code's stories need. The drift is that of the floors' centers of mass."""
MEMBER = fields("quake_shear_kn")
MODAL_DAMPING = 0.05
_SPECTRUM_POINTS = 8192  # a straight line between them is then within 1e-6 of any code's curve


class Vibration(NamedTuple):
    """The workspace of one model."""

    spectra: np.ndarray  # [design spectrum, point]: the period in s, and Sa in g
    flexibility: np.ndarray  # [floor, floor], in m / kN
    matrix: np.ndarray  # [floor, floor]: the flexibility scaled by the roots of the weights, then its eigenvalues
    floor_forces_kn: np.ndarray  # [mode, floor]: it holds the eigenvectors first
    periods_s: np.ndarray  # [mode]
    correlation: np.ndarray  # [mode, mode]
    scratch: np.ndarray  # [2, mode or floor]
    moved: np.ndarray  # [joint]
    forces: np.ndarray  # [member, mode]


def tabulated_spectrum(hazard: Hazard, design_g: Callable[[float], float]) -> np.ndarray:
    """Give the design spectrum as the kernels read it."""
    periods_s = [0.0, *np.geomspace(0.005, 40, _SPECTRUM_POINTS), *hazard.spectrum.corners_s]
    return np.array([(s, design_g(s)) for s in np.unique(np.clip(periods_s, *hazard.period_range_s)).tolist()])


def vibration(topology: StructuralModel, *spectra: np.ndarray) -> Vibration:
    floors = topology.stories
    flexibility, matrix, floor_forces_kn, correlation = (np.zeros((floors, floors)) for _ in range(4))
    forces = np.zeros((len(topology.members), CASES * math.ceil(floors / CASES)), FORCES)
    scratch, moved = np.zeros((2, floors)), np.zeros(len(topology.joints), BLOCK)
    return Vibration(
        np.array(spectra), flexibility, matrix, floor_forces_kn, np.zeros(floors), correlation, scratch, moved, forces
    )


@kernel
def sa_g(spectrum: np.ndarray, period_s: float) -> float:
    """Beyond the table's ends, it keeps their values."""
    low, high = 0, len(spectrum) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if spectrum[middle, 0] <= period_s else (low, middle)
    share = min(max((period_s - spectrum[low, 0]) / (spectrum[high, 0] - spectrum[low, 0]), 0.0), 1.0)
    return spectrum[low, 1] + share * (spectrum[high, 1] - spectrum[low, 1])


@inlined
def set_flexibility(
    stories: np.ndarray, columns: np.ndarray, factors: np.ndarray, moved: np.ndarray, flexibility: np.ndarray
) -> None:
    """Push each floor with a unit force, shared between its joints by weight."""
    for first in range(0, len(stories), CASES):
        cases = min(CASES, len(stories) - first)
        for column in columns:
            write(moved[column.end], ZERO)
            if first <= column.story < first + CASES:
                moved[column.end].at[U, column.story - first] = column.joint_weight_kn / stories[column.story].weight_kn
        substitute(factors, moved)
        for story in range(len(stories)):
            floor = stories[story]
            for case in range(cases):
                weighted = 0.0
                for joint in range(floor.first_column, floor.end_column):
                    weighted += columns[joint].joint_weight_kn * moved[joint].at[U, case]
                flexibility[story, first + case] = weighted / floor.weight_kn


@inlined
def _period_s(eigenvalue_m: float) -> float:
    return 2 * math.pi * math.sqrt(max(eigenvalue_m, 1e-18) / GRAVITY_M_S2)


@inlined
def first_period_s(stories: np.ndarray, flexibility: np.ndarray, scratch: np.ndarray) -> float:
    """By Stodola's iteration, with Rayleigh's quotient."""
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
    return _period_s(eigenvalue_m)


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
def _diagonalize(matrix: np.ndarray, vectors: np.ndarray) -> None:
    """Jacobi's method. The diagonal becomes the eigenvalues, and the rows of `vectors`, an identity, their vectors."""
    for _ in range(30):
        turned = False
        for p in range(len(matrix)):
            for q in range(p + 1, len(matrix)):
                own, other, coupling = matrix[p, p], matrix[q, q], matrix[p, q]
                if coupling**2 > 1e-14 * abs(own * other):
                    turned, cotangent = True, (other - own) / (2 * coupling)
                    tangent = math.copysign(1.0, cotangent) / (abs(cotangent) + math.sqrt(1 + cotangent**2))
                    cosine = 1 / math.sqrt(1 + tangent**2)
                    _rotate(matrix, p, q, cosine, tangent * cosine)
                    _rotate(vectors, p, q, cosine, tangent * cosine)
                    matrix[p, p], matrix[q, q] = own - tangent * coupling, other + tangent * coupling
                    matrix[p, q] = matrix[q, p] = 0.0
                    for row in range(len(matrix)):
                        matrix[row, p], matrix[row, q] = matrix[p, row], matrix[q, row]
        if not turned:
            break


@clause
def modal_correlation(period_s: float, other_s: float) -> float:
    """Give the correlation of two equally damped modes, in the complete quadratic combination."""
    r = period_s / other_s
    return (
        8 * MODAL_DAMPING**2 * (1 + r) * r * math.sqrt(r) / ((1 - r**2) ** 2 + 4 * MODAL_DAMPING**2 * r * (1 + r) ** 2)
    )


@inlined
def _set_modes(stories: np.ndarray, work: Vibration, spectrum: np.ndarray, on_spectrum: float) -> None:
    floors, roots, shapes = len(stories), work.scratch[0], work.floor_forces_kn
    for floor in range(floors):
        roots[floor] = math.sqrt(stories[floor].weight_kn)
        for other in range(floor + 1):
            scaled = roots[floor] * work.flexibility[floor, other] * roots[other]
            work.matrix[floor, other] = work.matrix[other, floor] = scaled
            shapes[floor, other] = shapes[other, floor] = 1.0 if floor == other else 0.0
    _diagonalize(work.matrix, shapes)
    for mode in range(floors):
        work.periods_s[mode], participation = _period_s(work.matrix[mode, mode]), 0.0
        for floor in range(floors):
            participation += roots[floor] * shapes[mode, floor]
        acceleration_g = participation * on_spectrum * sa_g(spectrum, work.periods_s[mode])
        for floor in range(floors):
            shapes[mode, floor] *= roots[floor] * acceleration_g
        for other in range(mode + 1):
            correlation = modal_correlation(work.periods_s[mode], work.periods_s[other])
            work.correlation[mode, other] = work.correlation[other, mode] = correlation


@inlined
def set_modal_drifts(stories: np.ndarray, work: Vibration, spectrum: np.ndarray, on_spectrum: float) -> None:
    """Find the modes under the spectrum times a factor, and set each story's combined drift and shear."""
    _set_modes(stories, work, spectrum, on_spectrum)
    floors, drifts_m, shears_kn = len(stories), work.scratch[0], work.scratch[1]
    for story in range(floors - 1, -1, -1):
        drift_m2 = shear_kn2 = 0.0
        for mode in range(floors):
            force_kn = work.floor_forces_kn[mode, story]
            below = work.floor_forces_kn[mode, story - 1] / stories[story - 1].weight_kn if story else 0.0
            drifts_m[mode] = work.matrix[mode, mode] * (force_kn / stories[story].weight_kn - below)
            shears_kn[mode] = force_kn + (shears_kn[mode] if story < floors - 1 else 0.0)
            for other in range(mode + 1):
                weight = work.correlation[mode, other] * (1 + (other < mode))
                drift_m2 += weight * drifts_m[mode] * drifts_m[other]
                shear_kn2 += weight * shears_kn[mode] * shears_kn[other]
        stories[story].drift_m, stories[story].shear_kn = math.sqrt(drift_m2), math.sqrt(shear_kn2)


@inlined
def _combine(members: np.ndarray, work: Vibration, forces: np.ndarray, cases: tuple[int, int], scale: float) -> None:
    first = 0
    for mode in range(len(work.periods_s)):
        first = mode if work.periods_s[mode] > work.periods_s[first] else first
    for member in members:
        modal, axial, start, end, both = work.forces[member.number], 0.0, 0.0, 0.0, 0.0
        for mode in range(len(work.periods_s)):
            on_axial = on_start = on_end = 0.0
            for other in range(len(work.periods_s)):
                weight, own = work.correlation[mode, other], modal[other]
                on_axial += weight * own.axial_kn
                on_start += weight * own.start_knm
                on_end += weight * own.end_knm
            own = modal[mode]
            axial, both = axial + own.axial_kn * on_axial, both + own.start_knm * on_end
            start, end = start + own.start_knm * on_start, end + own.end_knm * on_end
        member.quake_shear_kn = scale * math.sqrt(max(start + 2 * both + end, 0.0)) / member.flexible_m
        for case, sign in ((cases[0], 1.0), (cases[1], -1.0)):
            combined = forces[member.number, case]
            combined.axial_kn = sign * math.copysign(scale * math.sqrt(max(axial, 0.0)), modal[first].axial_kn)
            combined.start_knm = math.copysign(scale * math.sqrt(max(start, 0.0)), modal[first].start_knm)
            combined.end_knm = math.copysign(scale * math.sqrt(max(end, 0.0)), modal[first].end_knm)


@inlined
def set_modal_forces(model: CodeModel, cases: tuple[int, int], scale: float) -> None:
    """Fill in two load cases with the combined forces, which have no signs of their own.

    The first case takes those of the first mode, and the second has the axial forces reversed.
    """
    work, floors = model.workspace, len(model.stories)
    for first in range(0, floors, CASES):
        for column in model.columns:
            write(work.moved[column.end], ZERO)
            share = column.joint_weight_kn / model.stories[column.story].weight_kn
            for case in range(min(CASES, floors - first)):
                work.moved[column.end].at[U, case] = share * work.floor_forces_kn[first + case, column.story]
        substitute(model.stiffness, work.moved)
        recover_forces(model, work.moved, work.forces, first)
    _combine(model.columns, work, model.forces, cases, scale)
    _combine(model.beams, work, model.forces, cases, scale)


@inlined
def repeat_static_forces(forces: np.ndarray, reversed_case: int) -> None:
    """Fill in the second seismic case of a design that needs no modes. Static forces have signs, so it is the first."""
    for member in range(len(forces)):
        forces[member, reversed_case] = forces[member, QUAKE]
