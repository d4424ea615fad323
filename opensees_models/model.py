"""The OpenSees model of a structure, as a list of commands, in kN and m. Analyses run it, and `export` prints it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.frame import Frame
from frames.model.structural_model import Axis
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.structure import NonlinearMember, Structure
from opensees_models import building_model
from opensees_models.fiber_sections import fiber_sections
from opensees_models.hinge_sections import ITERATIONS, Command, hinge_sections
from opensees_models.tags import GRAVITY_PATTERN, Tags, freedom_along

_VERTICAL_TRANSFORM, _HORIZONTAL_TRANSFORM = 1, 2  # of members without rigid ends
_STRUT = (100.0, 3e7, 1.0)  # A in m2, E in kPa and I in m4: it does not shorten, and its releases undo I


class Block(NamedTuple):
    """Commands that an exported script shows under one comment."""

    title: str
    commands: list[Command]


def model_blocks(structure: Structure, smooth: bool = False) -> list[Block]:
    """Return the commands that define the model and its gravity load.

    With `smooth`, hinges keep hardening past `a`. Fibers have no such corner, and stay as they are.
    """
    tags = Tags(structure.frame.topology)
    blocks = (building_model.blocks if structure.floors else _plane_blocks)(structure, tags, smooth)
    return [Block(title, list(map(rounded, commands))) for title, commands in blocks if commands]


def _plane_blocks(structure: Structure, tags: Tags, smooth: bool) -> list[tuple[str, list[Command]]]:
    frame, (sections, elements) = structure.frame, _members(structure, tags, smooth)
    return [
        Block("A plane model", [("wipe",), ("model", "basic", "-ndm", 2, "-ndf", 3)]),
        Block(f"Joints, with {frame.base} bases and horizontal masses in tonnes", list(_joints(structure, tags))),
        Block("Sections, and their hinges", sections),
        Block("Columns, with P-Delta, and beams", elements),
        Block("The leaning column, pinned at every floor", list(_leaning_column(structure, tags))),
        Block(f"Gravity: the dead load, and {frame.live_share:g} of the live load", list(_gravity(structure, tags))),
    ]


def rounded(command: Command) -> Command:
    """Round a command's numbers to eight digits, so that a script can print them and still run the very same model."""
    return tuple(float(f"{word:.8g}") if isinstance(word, float) else word for word in command)


def build(ops: Any, structure: Structure, smooth: bool = False) -> None:
    """Replace the model that OpenSees holds by that of this structure."""
    for block in model_blocks(structure, smooth):
        for name, *arguments in block.commands:
            getattr(ops, name)(*arguments)


def lateral_loads(structure: Structure, direction: PushDirection, forces: np.ndarray) -> list[Command]:
    """Return the values of the `load` command on each mass, for a push with these shares of the base shear."""
    loads = np.zeros((len(forces), 6 if structure.floors else 3))
    loads[:, freedom_along(direction.axis) - 1] = direction.sign * forces
    if structure.floors:
        loads[:, -1] = structure.torques_m(direction.axis) * forces
    return [rounded(tuple(load)) for load in (loads + 0.0).tolist()]


def node_commands(frame: Frame, tags: Tags) -> Iterator[Command]:
    """Yield the commands for the supports, and then for the joints."""
    model = frame.topology
    for node in model.supports:
        yield "node", tags.nodes[node], model.nodes[node].x_m, model.nodes[node].z_m
        yield "fix", tags.nodes[node], 1, 1, int(frame.base == "fixed")
    for joint in model.joints:
        yield "node", tags.nodes[joint.node], model.nodes[joint.node].x_m, model.nodes[joint.node].z_m


def transformation(kind: str, tag: int, axis: Axis, offsets_m: tuple[float, float]) -> Command:
    """Return a "Linear" or "PDelta" transformation for members along an axis, with these rigid ends."""
    start_m, end_m = offsets_m
    offsets = (0.0, start_m, 0.0, -end_m) if axis == "z" else (start_m, 0.0, -end_m, 0.0)
    return ("geomTransf", kind, tag, "-jntOffset", *offsets) if any(offsets_m) else ("geomTransf", kind, tag)


def line_load(tag: int, ends: tuple[int, int], offsets_m: tuple[float, float], load_kn_m: float) -> Iterator[Command]:
    """Yield a beam's uniform load. `eleLoad` covers only the clear span, so the joints take that on the rigid ends."""
    yield "eleLoad", "-ele", tag, "-type", "-beamUniform", -load_kn_m
    for node, offset_m, moment_sign in zip(ends, offsets_m, (-1, 1), strict=True):
        if offset_m:
            yield "load", node, 0.0, -load_kn_m * offset_m, moment_sign * load_kn_m * offset_m**2 / 2


def _joints(structure: Structure, tags: Tags) -> Iterator[Command]:
    yield from node_commands(structure.frame, tags)
    for tag, weight_kn in zip(tags.joints, structure.joint_weights_kn.tolist(), strict=True):
        yield "mass", tag, weight_kn / GRAVITY_M_S2, 0.0, 0.0


def _members(structure: Structure, tags: Tags, smooth: bool) -> tuple[list[Command], list[Command]]:
    """Return the commands for the sections, and those for the elements. Equal members share their sections."""
    model, members, lengths_m = structure.frame.topology, structure.members, structure.flexible_lengths_m
    sections: list[Command] = []
    elements: list[Command] = []
    integrations: dict[tuple[NonlinearMember, float], int] = {}
    transforms: dict[tuple[Axis, tuple[float, float]], int] = {
        ("z", (0.0, 0.0)): _VERTICAL_TRANSFORM,
        ("x", (0.0, 0.0)): _HORIZONTAL_TRANSFORM,
    }
    for tag, number in sorted(zip(tags.members, range(len(members)), strict=True)):
        member, length_m = members[number], lengths_m[number]
        integration = integrations.setdefault((member, length_m), tag)
        is_new = integration == tag
        if is_new and structure.frame.model == "fiber":
            sections += fiber_sections(tag, member, length_m)
        elif is_new:
            sections += hinge_sections(tag, member, smooth, length_m if smooth else 0.0)
        transform = transforms.setdefault((model.members[number].axis, member.offsets_m), len(transforms) + 1)
        elements.append(("element", "forceBeamColumn", tag, *tags.ends[number], transform, integration, *ITERATIONS))
    definitions = [
        transformation("PDelta" if axis == "z" else "Linear", tag, axis, offsets_m)
        for (axis, offsets_m), tag in transforms.items()
    ]
    return sections, definitions + elements


def _leaning_column(structure: Structure, tags: Tags) -> Iterator[Command]:
    """Yield the leaning column, which is tied to each floor's middle joint. All of the mass is on the joints."""
    if not any(structure.leaning_kn):
        return
    model, x_m = structure.frame.topology, sum(structure.frame.bays_m) + 2.0
    yield "node", tags.leaning(0), x_m, 0.0
    yield "fix", tags.leaning(0), 1, 1, 1
    for level, floor in enumerate(model.floors, 1):
        middle, foot, top = floor.joints[(len(floor.joints) - 1) // 2], tags.leaning(level - 1), tags.leaning(level)
        yield "node", top, x_m, floor.elevation_m
        yield "fix", top, 0, 0, 1
        yield "equalDOF", tags.joints[middle], top, 1
        yield "element", "elasticBeamColumn", top, foot, top, *_STRUT, _VERTICAL_TRANSFORM, "-release", 3


def _gravity(structure: Structure, tags: Tags) -> Iterator[Command]:
    yield "timeSeries", "Linear", GRAVITY_PATTERN
    yield "pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN
    for number, beam in zip(structure.frame.topology.numbers("beam"), structure.beams, strict=True):
        yield from line_load(tags.members[number], tags.ends[number], beam.offsets_m, beam.gravity_kn_m)
    loads_kn = list(zip(tags.joints, structure.joint_loads_kn.tolist(), strict=True))
    loads_kn += [(tags.leaning(level), load_kn) for level, load_kn in enumerate(structure.leaning_kn, 1)]
    yield from (("load", node, 0.0, -load_kn, 0.0) for node, load_kn in loads_kn if load_kn)
