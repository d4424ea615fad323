"""The fiber model's members: elastic, with fibers of cover, core and bars over half a depth at each end."""

from frames.nonlinear.structure import NonlinearMember
from opensees_models.hinge_sections import Command, interior_section
from sections.confinement import RESIDUAL_SHARE, Concrete, conforming_hoops, core_concrete, cover_concrete, cover_mm
from sections.first_yield import steel_layers
from sections.materials import STEEL_MODULUS_MPA, Materials
from sections.members import Flange, Section

STEEL_HARDENING = 0.01  # of Es
_BAUSCHINGER = (18.0, 0.925, 0.15)  # R0, cR1 and cR2 of Steel02
_UNLOADING_SHARE = 0.1  # of Ec, at the crushing strain
# Strips are thin near the faces, where a yielded section has all its compression.
_COVER_STRIPS, _FLANGE_STRIPS = 3, 8
_CORE_BANDS = ((-0.5, -0.3, 3), (-0.3, 0.3, 4), (0.3, 0.5, 3))  # from and to, in core depths; strips


def fiber_length_m(member: NonlinearMember, length_m: float) -> float:
    """Return the hinge length. Beyond a sixth of the member, the elastic part would have a negative flexibility."""
    return min(member.hinge_length_m, length_m / 6)


def fiber_sections(tag: int, member: NonlinearMember, length_m: float) -> list[Command]:
    """Return the commands that define the beam integration `tag`. Materials and sections take tags from 10 x `tag`."""
    section, expected, hinge_m = member.section, member.materials.expected, fiber_length_m(member, length_m)
    hoops = member.hoops or conforming_hoops(section, member.materials)
    cover, core, steel, hinge, interior = range(10 * tag, 10 * tag + 5)
    steel_kpa = 1e3 * expected.fy_mpa, 1e3 * STEEL_MODULUS_MPA
    return [
        _concrete(cover, cover_concrete(expected, 1e3 * hinge_m), expected),
        _concrete(core, core_concrete(section, hoops, expected, 1e3 * hinge_m), expected),
        ("uniaxialMaterial", "Steel02", steel, *steel_kpa, STEEL_HARDENING, *_BAUSCHINGER),
        ("section", "Fiber", hinge, "-noCentroid"),
        *_patches(section, cover_mm(section, hoops) / 1e3, cover, core),
        *_flange_patches(section, member.flange, cover),
        *(
            ("fiber", (section.h_mm / 2 - depth_mm) / 1e3, 0.0, area_mm2 / 1e6, steel)
            for depth_mm, area_mm2 in steel_layers(section, member.flange, member.sagging_share)
        ),
        interior_section(interior, member),
        ("beamIntegration", "HingeRadau", tag, hinge, hinge_m, hinge, hinge_m, interior),
    ]


def _concrete(tag: int, concrete: Concrete, expected: Materials) -> Command:
    """Return a Concrete02IS material, which rises on Mander's curve, with no tensile strength."""
    modulus_kpa, peak_kpa = 1e3 * expected.concrete_modulus_mpa, -1e3 * concrete.strength_mpa
    envelope = peak_kpa, -concrete.peak_strain, RESIDUAL_SHARE * peak_kpa, -concrete.crushing_strain
    return "uniaxialMaterial", "Concrete02IS", tag, modulus_kpa, *envelope, _UNLOADING_SHARE, 0.0, modulus_kpa


def _patches(section: Section, cover_m: float, cover: int, core: int) -> list[Command]:
    """Return the fibers of cover and core. Only depth matters in a plane model, so both side covers are one patch."""
    half_b_m, half_h_m = section.b_mm / 2e3, section.h_mm / 2e3
    core_h_m, side_m = 2 * (half_h_m - cover_m), half_b_m - 2 * cover_m
    patches: list[Command] = [
        ("patch", "rect", cover, _COVER_STRIPS, 1, -half_h_m, -half_b_m, -core_h_m / 2, half_b_m),
        ("patch", "rect", cover, _COVER_STRIPS, 1, core_h_m / 2, -half_b_m, half_h_m, half_b_m),
    ]
    for start, end, strips in _CORE_BANDS:
        patches += [
            ("patch", "rect", core, strips, 1, start * core_h_m, -half_b_m, end * core_h_m, side_m),
            ("patch", "rect", cover, (strips + 1) // 2, 1, start * core_h_m, side_m, end * core_h_m, half_b_m),
        ]
    return patches


def _flange_patches(section: Section, flange: Flange | None, cover: int) -> list[Command]:
    if flange is None or not flange.overhang_mm:
        return []
    top_m, side_m, thickness_m = section.h_mm / 2e3, section.b_mm / 2e3, min(flange.thickness_mm, section.h_mm) / 1e3
    corners_m = top_m - thickness_m, side_m, top_m, side_m + flange.overhang_mm / 1e3
    return [("patch", "rect", cover, _FLANGE_STRIPS, 1, *corners_m)]
