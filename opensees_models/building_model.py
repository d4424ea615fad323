"""The 3D OpenSees model of a building, as commands, in kN and m.

Each element's local z is normal to the plane of a frame, so that it bends as in the plane model. A column bends about
z in the frames along x, and about its local y, which points along -x, in those along y.
"""

from collections.abc import Iterator

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.structural_model import Axis
from frames.nonlinear.structure import NonlinearMember, Structure
from opensees_models.hinge_sections import ITERATIONS, Command, hinge_material, integration, section_count
from opensees_models.tags import GRAVITY_PATTERN, Tags

_LOCAL_Z = {"x": (0.0, -1.0, 0.0), "y": (1.0, 0.0, 0.0), "z": (0.0, -1.0, 0.0)}  # by the member's axis
_TORSION_KNM2 = 1.0  # GJ: negligible, as in the elastic analysis
_ON_FLOOR = 0, 0, 1, 1, 1, 0  # the freedoms that are held at a node which only moves with a floor


def blocks(structure: Structure, tags: Tags, smooth: bool) -> list[tuple[str, list[Command]]]:
    """Return the commands that define the model and its gravity load, under their titles."""
    frame, (sections, elements) = structure.frame, _members(structure, tags, smooth)
    return [
        ("A space model, with z up", [("wipe",), ("model", "basic", "-ndm", 3, "-ndf", 6)]),
        (f"Joints, with {frame.base} bases", list(_joints(structure, tags))),
        ("Sections, and their hinges", sections),
        ("Columns, with P-Delta, and beams", elements),
        (
            "P-Delta over the columns' rigid ends, as springs between the floors",
            list(_leaning_springs(structure, tags)),
        ),
        ("Rigid floors, with their masses in tonnes", list(_floors(structure, tags))),
        (f"Gravity: the dead load, and {frame.live_share:g} of the live load", list(_gravity(structure, tags))),
    ]


def section_counts(structure: Structure, tags: Tags) -> dict[int, int]:
    """Return the number of sections in each element, by its tag. A column's twin along x defines its element."""
    members = zip(tags.members, tags.bending, structure.members, structure.flexible_lengths_m, strict=True)
    return {
        tag: section_count(member.hinge_length_m, length_m) for tag, bending, member, length_m in members if not bending
    }


def _joints(structure: Structure, tags: Tags) -> Iterator[Command]:
    model, is_fixed = structure.frame.topology, int(structure.frame.base == "fixed")
    for tag, node in sorted(dict(zip(tags.nodes, model.nodes, strict=True)).items()):
        yield "node", tag, *node
        if not node.z_m:
            yield "fix", tag, 1, 1, 1, is_fixed, is_fixed, 1


def _floors(structure: Structure, tags: Tags) -> Iterator[Command]:
    floors, has_springs = structure.frame.topology.floors, structure.rigid_end_loads_kn.any()
    for level, (floor, mass, center) in enumerate(zip(floors, structure.floors, tags.masses, strict=True), 1):
        mass_t, springs = mass.weight_kn / GRAVITY_M_S2, [center - 1, center - 2][: 1 + (level < len(floors))]
        yield "node", center, mass.x_m, mass.y_m, floor.elevation_m
        yield "fix", center, *_ON_FLOOR
        yield "mass", center, mass_t, mass_t, 0.0, 0.0, 0.0, mass.inertia_kn_m2 / GRAVITY_M_S2
        joints = sorted({tags.joints[joint] for joint in floor.joints})
        yield "rigidDiaphragm", 3, center, *joints, *(springs if has_springs else ())


def _leaning_springs(structure: Structure, tags: Tags) -> Iterator[Command]:
    """Yield a spring for each story, at the center of its rigid-end loads, with negative sway and twist stiffness."""
    model = structure.frame.topology
    for level, floor in enumerate(model.floors if structure.rigid_end_loads_kn.any() else (), 1):
        loads_kn, plan_m = structure.rigid_end_loads_kn[floor.joints] / 2, np.array(model.nodes)[floor.joints, :2]
        center_m = np.average(plan_m, axis=0, weights=loads_kn)
        foot, top, link = tags.leaning(level - 1) - 2, tags.leaning(level) - 1, tags.leaning(level)
        for node, z_m in ((foot, model.floors[level - 2].elevation_m if level > 1 else 0.0), (top, floor.elevation_m)):
            yield "node", node, *center_m.tolist(), z_m
            yield "fix", node, *(_ON_FLOOR if z_m else (1,) * 6)
        in_sway, in_twist = 10 * link, 10 * link + 1
        yield "uniaxialMaterial", "Elastic", in_sway, -float(loads_kn.sum()) / floor.story_height_m
        yield (
            "uniaxialMaterial",
            "Elastic",
            in_twist,
            -float(loads_kn @ ((plan_m - center_m) ** 2).sum(axis=1)) / floor.story_height_m,
        )
        springs = "-mat", in_sway, in_sway, in_twist, "-dir", 2, 3, 4
        yield "element", "twoNodeLink", link, foot, top, *springs, "-orient", 1.0, 0.0, 0.0, "-doRayleigh"


def _sections(
    tag: int, member: NonlinearMember, across: NonlinearMember | None, length_m: float, smooth: bool
) -> Iterator[Command]:
    """Yield the commands for the beam integration `tag`. `across` is a column's twin along y, and None for a beam."""
    axial, twist, about_z, about_y, foot_z, foot_y, end, foot, interior = range(10 * tag, 10 * tag + 9)
    modulus_kpa, area_m2, inertia_m4 = member.elastic_section
    across_m4 = across.elastic_section[2] if across else inertia_m4
    yield "uniaxialMaterial", "Elastic", axial, modulus_kpa * area_m2
    yield "uniaxialMaterial", "Elastic", twist, _TORSION_KNM2
    yield hinge_material(about_z, member, member.positive, member.negative, smooth)
    if across:  # sway bends a column's foot the opposite way to its top
        yield hinge_material(about_y, across, across.negative, across.positive, smooth)
        yield hinge_material(foot_z, member, member.negative, member.positive, smooth)
        yield hinge_material(foot_y, across, across.positive, across.negative, smooth)
        yield "section", "Aggregator", foot, axial, "P", foot_z, "Mz", foot_y, "My", twist, "T"
    else:
        yield "uniaxialMaterial", "Elastic", about_y, modulus_kpa * across_m4
    yield "section", "Aggregator", end, axial, "P", about_z, "Mz", about_y, "My", twist, "T"
    yield "section", "Elastic", interior, modulus_kpa, area_m2, inertia_m4, across_m4, _TORSION_KNM2, 1.0
    yield integration(tag, (foot if across else end, interior, end), member.hinge_length_m, length_m)


def _transformation(tag: int, axis: Axis, offsets_m: tuple[float, float]) -> Command:
    command = "geomTransf", "PDelta" if axis == "z" else "Linear", tag, *_LOCAL_Z[axis]
    ends_m = (offset_m if along == axis else 0.0 for offset_m in (offsets_m[0], -offsets_m[1]) for along in "xyz")
    return (*command, "-jntOffset", *ends_m) if any(offsets_m) else command


def _members(structure: Structure, tags: Tags, smooth: bool) -> tuple[list[Command], list[Command]]:
    """Return the commands for the sections, and those for the elements. Equal members share their sections."""
    model, members = structure.frame.topology, structure.members
    sections: list[Command] = []
    elements: list[Command] = []
    integrations: dict[tuple, int] = {}
    transforms: dict[tuple[Axis, tuple[float, float]], int] = {}
    for tag, number in sorted((tag, number) for number, tag in enumerate(tags.members) if not tags.bending[number]):
        axis, member = model.members[number].axis, members[number]
        parts = member, members[model.twins[number]] if axis == "z" else None, structure.flexible_lengths_m[number]
        if (rule := integrations.setdefault(parts, tag)) == tag:
            sections += _sections(tag, *parts, smooth)
        transform = transforms.setdefault((axis, member.offsets_m), len(transforms) + 1)
        elements.append(("element", "forceBeamColumn", tag, *tags.ends[number], transform, rule, *ITERATIONS))
    return sections, [_transformation(tag, *key) for key, tag in transforms.items()] + elements


def _gravity(structure: Structure, tags: Tags) -> Iterator[Command]:
    """`eleLoad` covers only a beam's clear span, so the joints take the load on its rigid ends."""
    model = structure.frame.topology
    loads = {
        tag: np.array([0, 0, -load_kn, 0, 0, 0])
        for tag, load_kn in zip(tags.joints, structure.joint_loads_kn, strict=True)
    }
    yield "timeSeries", "Linear", GRAVITY_PATTERN
    yield "pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN
    for number, beam in zip(model.numbers("beam"), structure.beams, strict=True):
        yield "eleLoad", "-ele", tags.members[number], "-type", "-beamUniform", -beam.gravity_kn_m, 0.0
        for node, offset_m, sign in zip(tags.ends[number], beam.offsets_m, (-1, 1), strict=True):
            moments_m = sign * offset_m / 2 * np.array(_LOCAL_Z[model.members[number].axis])
            loads[node] += beam.gravity_kn_m * offset_m * np.array([0, 0, -1, *moments_m])
    yield from (("load", node, *load.tolist()) for node, load in sorted(loads.items()))
