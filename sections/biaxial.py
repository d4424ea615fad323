"""The strength of a rectangular column under axial force and bending about both axes, by strain compatibility.

A *surface* is a table of design strengths, by [level of axial force, direction of the moment]. Its levels are evenly
spaced from pure tension to pure compression. Its directions are evenly spaced over a right angle, in the plane whose
axes are M / h, for bending over the depth h, and M / b, for bending over the width b. They are not those of the
neutral axis. The values between its points are taken on chords, which is on the safe side.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sections.compiled import clause, compiled
from sections.materials import STEEL_MODULUS_MPA, bar_area_mm2
from sections.members import Column

LEVELS, DIRECTIONS = 33, 9
SURFACE = np.dtype(
    [
        ("tension_kn", float),  # the lowest level, which is negative
        ("level_kn", float),  # the step from one level to the next
        ("cap_kn", float),
        ("per_depth", float),  # 1 / h, in 1 / m
        ("per_width", float),
        ("flexibilities", float, (LEVELS, DIRECTIONS)),  # 1 over the strength, in 1 / kN
    ]
)
_STEP = math.pi / 2 / (DIRECTIONS - 1)
_COSINES, _SINES = (
    tuple(function(_STEP * number) for number in range(DIRECTIONS)) for function in (math.cos, math.sin)
)
_AXIS_ANGLES = np.linspace(0, math.pi / 2, 25)
_AXIS_DEPTHS = np.concatenate([np.linspace(0.001, 1.2, 90), np.geomspace(1.25, 100, 12)])  # of the section's own depth
_GAUSS_POINTS = (0.5 - math.sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + math.sqrt(0.15), 5 / 18)
_NO_STRENGTH_KN = 1e-3


class StressLaw(NamedTuple):
    """The stresses of a section at failure. Its concrete has either a uniform block, or a parabola and a plateau."""

    concrete_mpa: float
    fy_mpa: float
    crushing_strain: float
    block_share: float = 0.0
    """The depth of the block over that of the neutral axis. Bars displace the concrete of a block only."""
    peak_strain: float = 0.0
    """The strain at which the parabola ends. A section that is all in compression pivots about it."""


@compiled
def _chord(b_mm: float, h_mm: float, cosine: float, sine: float, distance_mm: float) -> tuple[float, float]:
    """Return the length and the middle of the line across the section at this distance from its center."""
    first_mm, last_mm = -math.inf, math.inf
    for half_mm, start_mm, slope in ((h_mm / 2, distance_mm * cosine, -sine), (b_mm / 2, distance_mm * sine, cosine)):
        if abs(slope) > 1e-12:
            one_mm, other_mm = (-half_mm - start_mm) / slope, (half_mm - start_mm) / slope
            first_mm, last_mm = max(first_mm, min(one_mm, other_mm)), min(last_mm, max(one_mm, other_mm))
    return max(last_mm - first_mm, 0.0), (first_mm + last_mm) / 2


@compiled
def forces_at(
    b_mm: float, h_mm: float, bars: np.ndarray, law: StressLaw, angle: float, axis_mm: float
) -> tuple[float, float, float, float]:
    """Return P in kN, the moments over h and over b in kN m, and the strain of the farthest bar in tension.

    Args:
        bars: Rows of the distances from the center along h and along b, and the area.
        angle: The angle between the neutral axis and the faces of width b.
        axis_mm: The depth of the neutral axis below the most compressed corner.
    """
    cosine, sine = math.cos(angle), math.sin(angle)
    top_mm, shoulder_mm = (h_mm * cosine + b_mm * sine) / 2, abs(h_mm * cosine - b_mm * sine) / 2
    plateau_mm = stressed_mm = law.block_share * axis_mm
    curvature = law.crushing_strain / axis_mm
    if law.peak_strain:
        plateau_mm, stressed_mm = (1 - law.peak_strain / law.crushing_strain) * min(axis_mm, 2 * top_mm), axis_mm
        curvature = law.peak_strain / (axis_mm - plateau_mm)
    depths_mm = np.array([0.0, top_mm - shoulder_mm, top_mm + shoulder_mm, plateau_mm, stressed_mm])
    depths_mm = np.sort(np.minimum(depths_mm, min(stressed_mm, 2 * top_mm)))
    axial_n = over_h_nmm = over_b_nmm = strain = 0.0
    for piece in range(len(depths_mm) - 1):
        thickness_mm = depths_mm[piece + 1] - depths_mm[piece]
        for share, weight in _GAUSS_POINTS:
            depth_mm = depths_mm[piece] + share * thickness_mm
            length_mm, middle_mm = _chord(b_mm, h_mm, cosine, sine, top_mm - depth_mm)
            beyond = (depth_mm - plateau_mm) / (axis_mm - plateau_mm) if depth_mm > plateau_mm else 0.0
            force_n = weight * thickness_mm * length_mm * law.concrete_mpa * (1 - beyond**2)
            axial_n += force_n
            over_h_nmm += force_n * ((top_mm - depth_mm) * cosine - middle_mm * sine)
            over_b_nmm += force_n * ((top_mm - depth_mm) * sine + middle_mm * cosine)
    for along_h_mm, along_b_mm, area_mm2 in bars:
        depth_mm = top_mm - along_h_mm * cosine - along_b_mm * sine
        stress_mpa = min(max(STEEL_MODULUS_MPA * curvature * (axis_mm - depth_mm), -law.fy_mpa), law.fy_mpa)
        if law.block_share and depth_mm < plateau_mm:
            stress_mpa -= law.concrete_mpa
        axial_n += stress_mpa * area_mm2
        over_h_nmm += stress_mpa * area_mm2 * along_h_mm
        over_b_nmm += stress_mpa * area_mm2 * along_b_mm
        strain = max(strain, curvature * (depth_mm - axis_mm))
    return axial_n / 1e3, over_h_nmm / 1e6, over_b_nmm / 1e6, strain


def bar_table(column: Column) -> np.ndarray:
    """Return a column's bars as `forces_at` takes them."""
    bars = column.cross_section().bars
    return np.array([(column.h_mm / 2 - bar.z_mm, bar.y_mm, bar_area_mm2(bar.bar_mm)) for bar in bars])


@compiled
def _meridians(b_mm: float, h_mm: float, bars: np.ndarray, law: StressLaw) -> np.ndarray:
    """Return the results of `forces_at`, by [angle, depth of the neutral axis]."""
    points = np.empty((len(_AXIS_ANGLES), len(_AXIS_DEPTHS), 4))
    for row, angle in enumerate(_AXIS_ANGLES):
        for place, share in enumerate(_AXIS_DEPTHS):
            axis_mm = share * (h_mm * math.cos(angle) + b_mm * math.sin(angle))
            points[row, place] = forces_at(b_mm, h_mm, bars, law, angle, axis_mm)
    return points


@compiled
def _contours(meridians: np.ndarray, levels_kn: np.ndarray) -> np.ndarray:
    """Turn points by [angle, depth], each with P and the two scaled moments, into strengths by [level, direction]."""
    contours = np.zeros((2, len(meridians), LEVELS))
    for row, meridian in enumerate(meridians):
        for place in range(1, len(meridian)):  # phi can make the design P fall while the neutral axis deepens
            meridian[place, 0] = max(meridian[place, 0], meridian[place - 1, 0] + 1e-9)
        for moment in range(2):
            contours[moment, row] = np.interp(levels_kn, meridian[:, 0], meridian[:, 1 + moment])
    strengths_kn = np.full((LEVELS, DIRECTIONS), _NO_STRENGTH_KN)
    for level in range(1, LEVELS - 1):
        over_h, over_b = contours[0, :, level], contours[1, :, level]
        strengths_kn[level, 0], strengths_kn[level, -1] = over_h[0], over_b[-1]
        for direction in range(1, DIRECTIONS - 1):
            sides = over_b * _COSINES[direction] - over_h * _SINES[direction]
            past = np.argmax(sides > 0)
            reach = over_h[past - 1] * over_b[past] - over_h[past] * over_b[past - 1]
            strengths_kn[level, direction] = reach / (sides[past] - sides[past - 1])
    return strengths_kn


def strength_surface(
    column: Column, law: StressLaw, phi: Callable[[np.ndarray], Any] = np.ones_like, cap_kn: float = math.inf
) -> np.ndarray:
    """Return a column's record of the type `SURFACE`. `phi` gives the reduction from the farthest bar's strain."""
    points = _meridians(column.b_mm, column.h_mm, bar_table(column), law)
    meridians = points[..., :3] * phi(points[..., 3:]) * (1.0, 1e3 / column.h_mm, 1e3 / column.b_mm)
    levels_kn = np.linspace(meridians[:, 0, 0].max(), meridians[:, -1, 0].min(), LEVELS)
    flexibilities = 1 / np.fmax(_contours(meridians, levels_kn), _NO_STRENGTH_KN)
    scales = 1e3 / column.h_mm, 1e3 / column.b_mm
    return np.array(
        (levels_kn[0], levels_kn[1] - levels_kn[0], min(cap_kn, levels_kn[-1]), *scales, flexibilities), SURFACE
    )


@clause
def _moment_ratio(surface: Any, level: int, direction: int, first_kn: float, second_kn: float) -> float:
    flexibilities = surface.flexibilities
    return first_kn * flexibilities[level, direction] + second_kn * flexibilities[level, direction + 1]


@clause
def biaxial_ratio(surface: Any, axial_kn: float, over_h_knm: float, over_b_knm: float, at_least: float) -> float:
    """Return the demand over the strength at the same two eccentricities, or `at_least` if that is more.

    The moments must not be negative. A demand that is clearly below `at_least` costs little time.
    """
    over_h_kn, over_b_kn = over_h_knm * surface.per_depth, over_b_knm * surface.per_width
    direction = 0
    while direction < DIRECTIONS - 2 and over_b_kn * _COSINES[direction + 1] > over_h_kn * _SINES[direction + 1]:
        direction += 1
    # The moment is the sum of two, along the directions on each side of it.
    first_kn = (over_h_kn * _SINES[direction + 1] - over_b_kn * _COSINES[direction + 1]) / _SINES[1]
    second_kn = (over_b_kn * _COSINES[direction] - over_h_kn * _SINES[direction]) / _SINES[1]
    ratio = max(at_least, axial_kn / surface.cap_kn, axial_kn / surface.tension_kn, 1e-9)
    level = min(max(int((axial_kn / ratio - surface.tension_kn) / surface.level_kn), 0), LEVELS - 2)
    while True:  # from that ratio's level towards P = 0, until the ray meets the chord between two levels
        below = 1 / max(_moment_ratio(surface, level, direction, first_kn, second_kn), 1e-12)
        above = 1 / max(_moment_ratio(surface, level + 1, direction, first_kn, second_kn), 1e-12)
        below_kn, slope = surface.tension_kn + level * surface.level_kn, (above - below) / surface.level_kn
        at_zero, outer_kn = below - slope * below_kn, axial_kn / ratio
        if ratio * (at_zero + slope * outer_kn) >= 1:
            return ratio
        inner_kn = max(below_kn, 0.0) if axial_kn > 0 else min(below_kn + surface.level_kn, 0.0)
        if inner_kn == 0 or axial_kn / inner_kn * (at_zero + slope * inner_kn) >= 1:
            return (1 - slope * axial_kn) / at_zero
        ratio, level = axial_kn / inner_kn, level + (-1 if axial_kn > 0 else 1)
