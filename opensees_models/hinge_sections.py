"""The members of the hinge and imk models: elastic, with a hinge over half a depth at each end."""

import math
from typing import Any

from frames.nonlinear.structure import HARDENING, ColumnMember, Hinge, NonlinearMember
from sections.codes.haselton_2016.hinges import CAPPING_STRENGTH

Command = tuple[Any, ...]
"""The name of an OpenSees command, and then its arguments."""

_LAST_ROTATION = 0.4  # where an imk hinge drops its residual strength: beyond any run that has not collapsed
# The energy capacity that turns a mode of damage off. Zero does not: small reversals then wear the stiffness away.
_UNLIMITED_ENERGY = 1e12
_SMOOTH_REACH = 10.0  # times the capping rotation
_MIN_A = 1e-4  # Hysteretic ends the process unless its points are strictly in order


def hinge_length_m(member: NonlinearMember) -> float:
    """Return the length of a member's plastic hinges: half its depth."""
    return member.section.h_mm / 2e3


def _backbone(hinge: Hinge, stiffness_knm2: float, length_m: float, smooth: bool) -> list[float]:
    """Return three pairs of moment and curvature, where plastic rotation = (curvature - M / EI) x the hinge length."""
    a = max(hinge.row.a, _MIN_A)
    last = (2 * HARDENING - 1, 2 * a) if smooth else (max(hinge.row.c, 0.01), max(hinge.row.b, a + 0.005))
    points: list[float] = []
    for share_of_my, rotation in ((1.0, 0.0), (HARDENING, a), last):
        moment_knm = share_of_my * hinge.yield_knm
        curvature = moment_knm / stiffness_knm2 + rotation / length_m
        if points:
            curvature = max(curvature, 1.01 * points[-1])
        points += [moment_knm, curvature]
    return points


def _deteriorating(
    positive: Hinge, negative: Hinge, energy_factor: float, stiffness_knm2: float, length_m: float, smooth: bool
) -> Command:
    """Return the arguments of IMKPeakOriented. A section takes curvatures, so rotations are divided by `length_m`."""
    reach = _SMOOTH_REACH if smooth else 1.0
    words = [stiffness_knm2]
    for yield_knm, row, _ in (positive, negative):
        rotations = reach * row.a, row.b - row.a, reach * _LAST_ROTATION
        words += [
            *(rotation / length_m for rotation in rotations),
            yield_knm,
            1 + reach * (CAPPING_STRENGTH - 1),
            row.c,
        ]
    # One reference energy serves both signs, and OpenSees takes it over the positive My.
    energy_knm = energy_factor * (positive.yield_knm * positive.row.a + negative.yield_knm * negative.row.a) / 2
    capacity = energy_knm / positive.yield_knm / length_m
    # The strength and the falling branch deteriorate; the reloading and unloading stiffnesses do not.
    exponents_and_rates = (1.0,) * 6
    return *words, capacity, capacity, _UNLIMITED_ENERGY, _UNLIMITED_ENERGY, *exponents_and_rates


def interior_section(tag: int, member: NonlinearMember) -> Command:
    """Return the elastic section between a member's hinges. Its last three words are E, A and I."""
    inertia_m4 = member.stiffness_share * member.section.flanged_inertia_mm4(member.flange) / 1e12
    modulus_kpa = 1e3 * member.materials.expected.concrete_modulus_mpa
    return "section", "Elastic", tag, modulus_kpa, member.section.area_mm2 / 1e6, inertia_m4


def _four_points(hinge_share: float) -> tuple[float, ...]:
    """Return the locations and weights of four points that, like HingeRadau's six, integrate cubics exactly."""
    inner_share = 1 / 2 - hinge_share
    apart = math.sqrt((1 / 6 - hinge_share) / inner_share) / 2
    return 0.0, 1 / 2 - apart, 1 / 2 + apart, 1.0, hinge_share, inner_share, inner_share, hinge_share


def hinge_sections(tag: int, member: NonlinearMember, smooth: bool, length_m: float = 0.0) -> list[Command]:
    """Return the commands that define the beam integration `tag`. Materials and sections take tags from 10 x `tag`.

    If the flexible length `length_m` is given, a slender member gets a faster rule, which differs only by round-off.
    """
    bending, axial, hinge, interior, foot_bending, foot = range(10 * tag, 10 * tag + 6)
    elastic, hinge_m = interior_section(interior, member), hinge_length_m(member)
    modulus_kpa, area_m2, inertia_m4 = elastic[-3:]

    def material(number: int, positive: Hinge, negative: Hinge) -> Command:
        if member.energy_factor:
            words = _deteriorating(positive, negative, member.energy_factor, modulus_kpa * inertia_m4, hinge_m, smooth)
            return "uniaxialMaterial", "IMKPeakOriented", number, *words
        rising, falling = (_backbone(side, modulus_kpa * inertia_m4, hinge_m, smooth) for side in (positive, negative))
        return "uniaxialMaterial", "Hysteretic", number, *rising, *(-value for value in falling), 1.0, 1.0, 0.0, 0.0

    commands = [
        material(bending, member.positive, member.negative),
        ("uniaxialMaterial", "Elastic", axial, modulus_kpa * area_m2),
        ("section", "Aggregator", hinge, axial, "P", bending, "Mz"),
    ]
    # Sway to the right bends a column's top one way, and its foot the other.
    if foot_differs := isinstance(member, ColumnMember) and member.positive != member.negative:
        commands += [
            material(foot_bending, member.negative, member.positive),
            ("section", "Aggregator", foot, axial, "P", foot_bending, "Mz"),
        ]
    first = foot if foot_differs else hinge
    rule: Command = "HingeRadau", tag, first, hinge_m, hinge, hinge_m, interior
    if length_m > 6 * hinge_m:
        rule = "UserDefined", tag, 4, first, interior, interior, hinge, *_four_points(hinge_m / length_m)
    return [*commands, elastic, ("beamIntegration", *rule)]
