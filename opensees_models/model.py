"""The OpenSees model of a structure, as a list of commands, in kN and m. Analyses run it, and `export` prints it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from frames.hazard import GRAVITY_M_S2
from frames.model.frame import Frame
from frames.model.structural_model import StructuralModel
from frames.nonlinear.structure import ColumnMember, Member, Structure
from opensees_models.fiber_sections import fiber_sections
from opensees_models.hinge_sections import Command, hinge_sections

COLUMN_TRANSFORM, BEAM_TRANSFORM = 1, 2
GRAVITY_PATTERN = 1
_FIRST_BEAM, _LEANING = 50, 98  # places among a floor's hundred tags
_STRUT = (100.0, 3e7, 1.0)  # A in m2, E in kPa and I in m4: it does not shorten, and its releases undo I
_ITERATIONS = ("-iter", 50, 1e-7)  # within an element, and their tolerance in kN m; softening needs many


class Block(NamedTuple):
    title: str
    commands: list[Command]


def _tag(floor: int, number: int) -> int:
    return 100 * floor + number + 1


class Tags:
    """In the order of the topology. Numbers rise floor by floor, which keeps the stiffness matrix narrow."""

    def __init__(self, topology: StructuralModel) -> None:
        self.joints = [_tag(joint.story + 1, joint.line) for joint in topology.joints]
        self.columns = self.joints
        self.beams = [_tag(beam.story + 1, _FIRST_BEAM + beam.position) for beam in topology.beams]
        nodes = self.joints + [_tag(0, column.position) for column in topology.columns if column.story == 0]
        self.ends = [(nodes[member.start], nodes[member.end]) for member in topology.members]
        """Each member's nodes."""
        roof = topology.by_story("column")[-1]
        self.roof, self.roof_right = self.joints[roof[0]], self.joints[roof[-1]]
        """The roof's leftmost joint controls a push to the right."""


def model_blocks(structure: Structure, smooth: bool = False) -> list[Block]:
    """With `smooth`, hinges keep hardening past `a`. Fibers have no such corner, and stay as they are."""
    frame, tags = structure.frame, Tags(structure.frame.topology)
    sections, elements = _members(structure, tags, smooth)
    blocks = [
        Block("A plane model", [("wipe",), ("model", "basic", "-ndm", 2, "-ndf", 3)]),
        Block(f"Joints, with {frame.base} bases and horizontal masses in tonnes", list(_joints(structure, tags))),
        Block("Sections, and their hinges", sections),
        Block("Columns, with P-Delta, and beams", elements),
        Block("The leaning column, pinned at every floor", list(_leaning_column(structure, tags))),
        Block(f"Gravity: the dead load, and {frame.live_share:g} of the live load", list(_gravity(structure, tags))),
    ]
    return [Block(title, list(map(rounded, commands))) for title, commands in blocks if commands]


def rounded(command: Command) -> Command:
    """To eight digits: a script that prints these stays readable, and runs the very same model."""
    return tuple(float(f"{word:.8g}") if isinstance(word, float) else word for word in command)


def build(ops: Any, structure: Structure, smooth: bool = False) -> Tags:
    for block in model_blocks(structure, smooth):
        for name, *arguments in block.commands:
            getattr(ops, name)(*arguments)
    return Tags(structure.frame.topology)


def node_commands(frame: Frame, tags: Tags) -> Iterator[Command]:
    """The supports, then the joints."""
    topology = frame.topology
    for number in topology.by_story("column")[0]:
        yield "node", tags.ends[number][0], topology.nodes[number].x_m, 0.0
        yield "fix", tags.ends[number][0], 1, 1, int(frame.base == "fixed")
    for tag, joint in zip(tags.joints, topology.joints, strict=True):
        yield "node", tag, topology.nodes[joint.node].x_m, topology.nodes[joint.node].z_m


def transformation(kind: str, tag: int, is_column: bool, offsets_m: tuple[float, float]) -> Command:
    start_m, end_m = offsets_m
    offsets = (0.0, start_m, 0.0, -end_m) if is_column else (start_m, 0.0, -end_m, 0.0)
    return ("geomTransf", kind, tag, "-jntOffset", *offsets) if any(offsets_m) else ("geomTransf", kind, tag)


def line_load(tag: int, ends: tuple[int, int], offsets_m: tuple[float, float], load_kn_m: float) -> Iterator[Command]:
    """`eleLoad` covers only the clear span, so the joints take what lies on the rigid ends."""
    yield "eleLoad", "-ele", tag, "-type", "-beamUniform", -load_kn_m
    for node, offset_m, turn in zip(ends, offsets_m, (-1, 1), strict=True):
        if offset_m:
            yield "load", node, 0.0, -load_kn_m * offset_m, turn * load_kn_m * offset_m**2 / 2


def _joints(structure: Structure, tags: Tags) -> Iterator[Command]:
    yield from node_commands(structure.frame, tags)
    for tag, column in zip(tags.joints, structure.columns, strict=True):
        yield "mass", tag, column.joint_weight_kn / GRAVITY_M_S2, 0.0, 0.0


def _members(structure: Structure, tags: Tags, smooth: bool) -> tuple[list[Command], list[Command]]:
    sections: list[Command] = []
    elements: list[Command] = []
    integrations: dict[tuple[Member, float], int] = {}
    transforms = {(True, (0.0, 0.0)): COLUMN_TRANSFORM, (False, (0.0, 0.0)): BEAM_TRANSFORM}
    members = zip(tags.columns + tags.beams, tags.ends, structure.members, structure.flexible_lengths_m, strict=True)
    for tag, ends, member, length_m in sorted(members, key=lambda row: row[0]):
        integration = integrations.setdefault((member, length_m), tag)
        if integration == tag and structure.frame.model == "fiber":
            sections += fiber_sections(tag, member, length_m)
        elif integration == tag:
            sections += hinge_sections(tag, member, smooth, length_m if smooth else 0.0)
        transform = transforms.setdefault((isinstance(member, ColumnMember), member.offsets_m), len(transforms) + 1)
        elements.append(("element", "forceBeamColumn", tag, *ends, transform, integration, *_ITERATIONS))
    definitions = [
        transformation("PDelta" if is_column else "Linear", tag, is_column, offsets_m)
        for (is_column, offsets_m), tag in transforms.items()
    ]
    return sections, definitions + elements


def _leaning_column(structure: Structure, tags: Tags) -> Iterator[Command]:
    """Each floor's middle joint moves it. It has no mass, since the joints have the floor's."""
    if not any(structure.leaning_kn):
        return
    topology, x_m = structure.frame.topology, sum(structure.frame.bays_m) + 2.0
    yield "node", _tag(0, _LEANING), x_m, 0.0
    yield "fix", _tag(0, _LEANING), 1, 1, 1
    for story, joints in enumerate(topology.by_story("column")):
        middle, foot, head = joints[(len(joints) - 1) // 2], _tag(story, _LEANING), _tag(story + 1, _LEANING)
        yield "node", head, x_m, topology.nodes[middle].z_m
        yield "fix", head, 0, 0, 1
        yield "equalDOF", tags.joints[middle], head, 1
        yield "element", "elasticBeamColumn", head, foot, head, *_STRUT, COLUMN_TRANSFORM, "-release", 3


def _gravity(structure: Structure, tags: Tags) -> Iterator[Command]:
    yield "timeSeries", "Linear", GRAVITY_PATTERN
    yield "pattern", "Plain", GRAVITY_PATTERN, GRAVITY_PATTERN
    for tag, ends, beam in zip(tags.beams, tags.ends[len(tags.columns) :], structure.beams, strict=True):
        yield from line_load(tag, ends, beam.offsets_m, beam.gravity_kn_m)
    joints = zip(tags.joints, structure.columns, strict=True)
    loads_kn = [(tag, column.own_weight_kn + column.joint_load_kn) for tag, column in joints]
    loads_kn += [(_tag(story + 1, _LEANING), load_kn) for story, load_kn in enumerate(structure.leaning_kn)]
    yield from (("load", node, 0.0, -load_kn, 0.0) for node, load_kn in loads_kn if load_kn)
