"""The members of the hinge and imk models: elastic, with a hinge over half a depth at each end."""

import math
from typing import Any

from frames.nonlinear.backbones import SMOOTH_REACH, hinge_backbone, imk_backbone
from frames.nonlinear.structure import ColumnMember, Hinge, NonlinearMember

Command = tuple[Any, ...]
"""The name of an OpenSees command, and then its arguments."""

ITERATIONS = ("-iter", 50, 1e-7)
"""The limit on iterations within an element, and their tolerance in kN m. Softening needs many."""
RADAU_SECTIONS = 6
"""The number of sections in a HingeRadau integration, which every member of a plane frame's true model uses."""
_LAST_ROTATION = 0.4  # where an imk hinge drops its residual strength: beyond any run that has not collapsed
# The energy capacity that turns a mode of damage off. Zero does not: small reversals then wear the stiffness away.
_UNLIMITED_ENERGY = 1e12


def _hysteretic(member: NonlinearMember, hinges: tuple[Hinge, Hinge], smooth: bool) -> Command:
    """Return the arguments of Hysteretic. A section takes curvatures: rotations over the hinge's length."""
    (modulus_kpa, _, inertia_m4), length_m, words = member.elastic_section, member.hinge_length_m, []
    for sign, (yield_knm, row, _) in zip((1, -1), hinges, strict=True):
        moments_knm, rotations, _ = hinge_backbone(yield_knm, *row[:3], modulus_kpa * inertia_m4 / length_m, smooth)
        for moment_knm, rotation in zip(moments_knm, rotations, strict=True):
            words += [float(sign * moment_knm), float(sign * rotation / length_m)]
    no_pinching, no_damage = (1.0, 1.0), (0.0, 0.0)
    return *words, *no_pinching, *no_damage


def _deteriorating(member: NonlinearMember, hinges: tuple[Hinge, Hinge], smooth: bool) -> Command:
    """Return the arguments of IMKPeakOriented, likewise in curvatures."""
    (modulus_kpa, _, inertia_m4), length_m = member.elastic_section, member.hinge_length_m
    words, last_rotation = [modulus_kpa * inertia_m4], _LAST_ROTATION * (SMOOTH_REACH if smooth else 1.0)
    for yield_knm, row, _ in hinges:
        (_, peak_knm, _), (at_yield, at_peak, at_zero), _ = imk_backbone(
            yield_knm, *row[:3], words[0] / length_m, smooth
        )
        words += [rotation / length_m for rotation in (at_peak - at_yield, at_zero - at_peak, last_rotation)]
        words += [yield_knm, peak_knm / yield_knm, row.c]
    capacity = member.energy_capacity_knm / hinges[0].yield_knm / length_m  # OpenSees takes it over the positive My
    # The strength and the falling branch deteriorate; the reloading and unloading stiffnesses do not.
    exponents_and_rates = (1.0,) * 6
    return *words, capacity, capacity, _UNLIMITED_ENERGY, _UNLIMITED_ENERGY, *exponents_and_rates


def interior_section(tag: int, member: NonlinearMember) -> Command:
    """Return the elastic section between a member's hinges."""
    return "section", "Elastic", tag, *member.elastic_section


def _four_points(hinge_share: float) -> tuple[float, ...]:
    """Return the locations and weights of four points that, like HingeRadau's six, integrate cubics exactly."""
    inner_share = 1 / 2 - hinge_share
    apart = math.sqrt((1 / 6 - hinge_share) / inner_share) / 2
    return 0.0, 1 / 2 - apart, 1 / 2 + apart, 1.0, hinge_share, inner_share, inner_share, hinge_share


def hinge_material(tag: int, member: NonlinearMember, positive: Hinge, negative: Hinge, smooth: bool) -> Command:
    """Return the command for the moment-curvature law of one of a member's hinges."""
    name, arguments = ("IMKPeakOriented", _deteriorating) if member.energy_factor else ("Hysteretic", _hysteretic)
    return "uniaxialMaterial", name, tag, *arguments(member, (positive, negative), smooth)


def section_count(hinge_m: float, length_m: float) -> int:
    """Return the number of sections in a member's `integration`. Only a slender member can use the four-point rule."""
    return 4 if length_m > 6 * hinge_m else RADAU_SECTIONS


def integration(tag: int, sections: tuple[int, int, int], hinge_m: float, length_m: float) -> Command:
    """Return the beam integration over the `sections` at the start, in the interior and at the end."""
    start, interior, end = sections
    if section_count(hinge_m, length_m) == 4:
        points = _four_points(hinge_m / length_m)
        return "beamIntegration", "UserDefined", tag, 4, start, interior, interior, end, *points
    return "beamIntegration", "HingeRadau", tag, start, hinge_m, end, hinge_m, interior


def hinge_sections(tag: int, member: NonlinearMember, smooth: bool, length_m: float = 0.0) -> list[Command]:
    """Return the commands that define the beam integration `tag`. Materials and sections take tags from 10 x `tag`.

    If the flexible length `length_m` is given, a slender member gets a faster rule, which differs only by round-off.
    """
    bending, axial, hinge, interior, foot_bending, foot = range(10 * tag, 10 * tag + 6)
    elastic, hinge_m = interior_section(interior, member), member.hinge_length_m
    modulus_kpa, area_m2, _ = member.elastic_section

    commands = [
        hinge_material(bending, member, member.positive, member.negative, smooth),
        ("uniaxialMaterial", "Elastic", axial, modulus_kpa * area_m2),
        ("section", "Aggregator", hinge, axial, "P", bending, "Mz"),
    ]
    # Sway to the right bends a column's top one way, and its foot the other.
    if foot_differs := isinstance(member, ColumnMember) and member.positive != member.negative:
        commands += [
            hinge_material(foot_bending, member, member.negative, member.positive, smooth),
            ("section", "Aggregator", foot, axial, "P", foot_bending, "Mz"),
        ]
    return [*commands, elastic, integration(tag, (foot if foot_differs else hinge, interior, hinge), hinge_m, length_m)]
