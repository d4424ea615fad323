"""The data of the compiled solver: the records that its kernels work on, and how structures are packed into them.

All lanes share one layout of nodes and members. Each lane has its own properties and state. Units are kN, m and s.

A member is an elastic beam between two rotational springs, its hinges. That is exactly OpenSees' `forceBeamColumn` with
`HingeRadau` integration. Moments and hinge rotations are positive in sagging, and node rotations counterclockwise.
A field named `last_...` holds the value at the last converged step.
"""

import functools
import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.frame import Frame
from frames.model.structural_model import StructuralModel
from frames.nonlinear.backbones import hinge_backbone, imk_backbone
from frames.nonlinear.compiled.floor_layout import SLOTS, FloorLayout, floor_layout
from frames.nonlinear.structure import BeamMember, NonlinearMember, Structure
from sections.lanes import LANES, aligned_vectors, lane_fields

GROUND = 0
"""The node that stands for every fixed support. Pinned supports follow it, and then the joints."""

FREEDOMS = lane_fields("x", "z", "r")
NODE = lane_fields(
    *("x", "z", "r", "last_x", "last_z", "last_r"),  # displacements
    *("vx", "vz", "vr", "last_vx", "last_vz", "last_vr"),  # velocities
    *("ax", "last_ax", "mass"),  # only the freedom along x has mass
    *("gravity_z", "gravity_r", "pattern"),  # loads: that of the push acts along x
)
MEMBER = lane_fields(
    *("length", "inverse_length", "start_arm", "end_arm"),  # between the rigid ends, whose arms are shares of it
    *("axial_stiffness", "near_flexibility", "far_flexibility"),  # of the elastic part
    "load_rotation",  # at each end, from the line load
    *("hinge_stiffness", "hinge_flexibility", "error_scale"),
    "tension",
    *("last_start", "last_cross", "last_end", "last_geometric"),  # the tangent to which damping is proportional
)
HINGE = lane_fields(
    *("rotation", "moment", "tangent", "last_rotation", "last_moment"),
    "slope",  # stands for the tangent in the next iteration
    "crossing",  # the rotation at which the moment last changed sign
)
SIDE = lane_fields("yield_moment", "hardening", "falling_intercept", "falling_slope", "residual", "peak")
"""A hinge's backbone for one sign of bending, and its largest rotation so far. All are mirrored to positive bending."""
DAMAGE = lane_fields(
    *("capacity", "energy", "energy_at_crossing"),
    *("positive_intact", "negative_intact", "unbroken"),  # the shares of its strength that are left
    *("positive_turn", "positive_turn_moment", "negative_turn", "negative_turn_moment"),  # where it last unloaded
    *("knee", "knee_moment", "knee_slope"),  # the corner of its present reloading path, and the slope up to it
    *("has_yielded", "is_loading"),  # 0 or 1
)
"""The additional state of a hinge of the imk model."""
LEANING = lane_fields("stiffness")
VALUE = lane_fields("value")
CONTROL = lane_fields(
    *("active", "commits"),  # 0 or 1
    *("iterations", "error", "largest_sway"),
    *("gravity", "shear", "last_shear", "shear_change", "ground", "ground_y"),  # the loads
    *("rate", "mass_damping", "stiffness_damping"),  # the rate is 2 over the time step
)
LINK = np.dtype(
    [("start", int), ("end", int), ("row", int), ("offset", int), ("cosine", float), ("sine", float)], align=True
)
"""The nodes of a member, the place of the block that couples them in the matrix, and its direction."""


class Layout(NamedTuple):
    """What all structures of one frame share."""

    links: np.ndarray
    """[member]"""
    leaning_links: np.ndarray
    """[story]: the leaning column acts as a spring of negative stiffness between the floors' middle joints.
    A building has one beside each column instead."""
    widths: np.ndarray
    """[node]: how many blocks its row of the matrix has to the left of the diagonal."""
    first_joint: int
    joints: int


class Model(NamedTuple):
    """Up to eight structures, and the state of their analyses."""

    layout: Layout
    control: np.ndarray
    """One record."""
    nodes: np.ndarray
    members: np.ndarray
    hinges: np.ndarray
    """[member, end]"""
    sides: np.ndarray
    """[member, end, positive or negative]"""
    leaning: np.ndarray
    """[story]"""
    matrix: np.ndarray
    """[node, distance to the left of the diagonal, freedom]: the rows of 3 x 3 blocks. Row `GROUND` is a workspace."""
    unbalance: np.ndarray
    """[node]: the unbalanced forces, which a solve turns into displacements."""


class Floors(NamedTuple):
    """The rigid floors of a building, as `floor_layout` describes them."""

    layout: FloorLayout
    levers: np.ndarray
    """[node of a mass]: how far it moves for a unit turn of its floor about A1."""
    blocks: np.ndarray
    """The model's `matrix`, term by term."""
    skyline: np.ndarray
    vector: np.ndarray
    """[equation]: a workspace."""


class Lanes(NamedTuple):
    """A model, with what its kernels take beside it."""

    model: Model
    damage: np.ndarray | None
    """[member, end] in the imk model. With None, numba compiles no imk hinges."""
    floors: Floors | None
    """A building's rigid floors. With None, numba compiles no code for floors."""
    memory: np.ndarray
    """[value, lane]: all of the above that differs between lanes, so that a lane can be copied."""


def _links(ends: Sequence[tuple[int, int]], vertical: Sequence[bool]) -> np.ndarray:
    rows = [
        (start, end, *((GROUND, 0) if start == GROUND else (end, end - start)), not is_vertical, is_vertical)
        for (start, end), is_vertical in zip(ends, vertical, strict=True)
    ]
    return np.array(rows, LINK)


@functools.lru_cache(maxsize=16)
def _layouts(topology: StructuralModel, base: str) -> tuple[Layout, FloorLayout | None]:
    """Number the nodes from the ground up, which keeps a plane frame's matrix narrow."""
    supports, joints = len(topology.supports), len(topology.joints)
    first_joint = 1 + (supports if base == "pinned" else 0)
    numbers = [*range(first_joint, first_joint + joints)]
    numbers += range(1, first_joint) if base == "pinned" else [GROUND] * supports
    members = topology.members
    links = _links([(numbers[m.start], numbers[m.end]) for m in members], [m.axis == "z" for m in members])
    if topology.is_building:
        links["offset"] = np.where(links["row"] == GROUND, 0, 1 + links["sine"])
        widths = np.full(first_joint + joints + 3 * topology.stories, SLOTS - 1)
        return Layout(links, links[:joints], widths, first_joint, joints), floor_layout(topology, numbers, links)
    middles = [GROUND, *(numbers[floor.joints[(len(floor.joints) - 1) // 2]] for floor in topology.floors)]
    leaning_links = _links(list(itertools.pairwise(middles)), [True] * topology.stories)
    widths = np.zeros(first_joint + joints, int)
    for connected in (links, leaning_links):
        np.maximum.at(widths, connected["row"], connected["offset"])
    return Layout(links, leaning_links, widths, first_joint, joints), None


def empty_lanes(frame: Frame) -> Lanes:
    """Return lanes for structures of this frame, which hold only zeros."""
    (layout, of_floors), deteriorates = _layouts(frame.topology, frame.base), frame.model == "imk"
    nodes, members = len(layout.widths), len(layout.links)
    parts = [
        (CONTROL, (1,)),
        (NODE, (nodes,)),
        (MEMBER, (members,)),
        (HINGE, (members, 2)),
        (SIDE, (members, 2, 2)),
        (LEANING, (len(layout.leaning_links),)),
        (FREEDOMS, (nodes, int(layout.widths.max()) + 1, 3)),
        (FREEDOMS, (nodes,)),
        (DAMAGE, (members if deteriorates else 0, 2)),
        (VALUE, (nodes - layout.first_joint - layout.joints,)),
    ]
    ends = np.cumsum([fields.itemsize // fields[0].itemsize * np.prod(shape) for fields, shape in parts])
    memory = aligned_vectors(ends[-1])
    *arrays, damage, levers = (
        vectors.ravel().view(fields).reshape(shape)
        for vectors, (fields, shape) in zip(np.split(memory, ends[:-1]), parts, strict=True)
    )
    model, floors = Model(layout, *arrays), None
    if of_floors:
        skyline, vector = (aligned_vectors(size).ravel().view(VALUE) for size in (of_floors.size, len(of_floors.rows)))
        floors = Floors(of_floors, levers, model.matrix.ravel().view(VALUE), skyline, vector)
    return Lanes(model, damage if deteriorates else None, floors, memory)


def mass_levers(structure: Structure, shift: tuple[int, int] = (0, 0)) -> np.ndarray:
    """Return a building's `Floors.levers`, with its masses moved by the accidental eccentricities with these signs."""
    return np.ravel([(-moved.y_m, moved.x_m, 0.0) for moved in (floor.shifted(shift) for floor in structure.floors)])


def _member_values(member: NonlinearMember) -> tuple[float, ...]:
    positive, negative = member.positive, member.negative
    return (
        *member.elastic_section,
        member.hinge_length_m,
        *member.offsets_m,
        member.gravity_kn_m if isinstance(member, BeamMember) else 0.0,
        member.energy_capacity_knm,
        *(positive.yield_knm, *positive.row[:3], negative.yield_knm, *negative.row[:3]),
    )


def _structure_values(structure: Structure) -> tuple[np.ndarray, ...]:
    members = np.array([_member_values(member) for member in structure.members])
    if not structure.floors:
        leaning_kn_m = np.cumsum(structure.leaning_kn[::-1])[::-1] / structure.frame.stories_m
        return members, structure.joint_weights_kn, structure.joint_loads_kn, leaning_kn_m, np.empty(0)
    weights = np.ravel([(floor.weight_kn, floor.weight_kn, floor.inertia_kn_m2) for floor in structure.floors])
    leaning_kn_m = structure.rigid_end_loads_kn / [column.length_m for column in structure.frame.topology.columns]
    return members, weights, structure.joint_loads_kn, leaning_kn_m, mass_levers(structure)


def pack(structures: Sequence[Structure], smooth: bool = False) -> Lanes:
    """Return up to eight structures of one frame, unloaded. Lanes that are left over repeat the last structure."""
    frame = structures[0].frame
    lanes = empty_lanes(frame)
    model, layout = lanes.model, lanes.model.layout
    distinct = {id(structure): structure for structure in structures}
    values = {key: _structure_values(structure) for key, structure in distinct.items()}
    by_lane = [values[id(structures[min(lane, len(structures) - 1)])] for lane in range(LANES)]
    properties, weights_kn, joint_loads_kn, leaning_kn_m, levers_m = (
        np.stack(part, axis=-1) for part in zip(*by_lane, strict=True)
    )
    modulus_kpa, area_m2, inertia_m4, hinge_m, start_m, end_m, load_kn_m, energy_knm = properties[:, :8].swapaxes(0, 1)
    bending_knm2 = modulus_kpa * inertia_m4

    members, nodes = model.members, model.nodes
    length_m = np.array([[member.length_m] for member in frame.topology.members]) - start_m - end_m
    members["length"], members["inverse_length"] = length_m, 1 / length_m
    members["start_arm"], members["end_arm"] = start_m / length_m, end_m / length_m
    members["axial_stiffness"] = modulus_kpa * area_m2 / length_m
    members["hinge_stiffness"], members["hinge_flexibility"] = bending_knm2 / hinge_m, hinge_m / bending_knm2
    members["far_flexibility"] = length_m / (6 * bending_knm2)
    members["near_flexibility"] = 2 * members["far_flexibility"] - members["hinge_flexibility"]
    members["load_rotation"] = load_kn_m * length_m**3 / (24 * bending_knm2)
    _pack_hinges(lanes, properties[:, 8:].reshape(-1, 2, 4, LANES), energy_knm, smooth)

    nodes["mass"][-len(weights_kn) :] = weights_kn / GRAVITY_M_S2
    for end, offset_m, moment_sign in (("start", start_m, -1), ("end", end_m, 1)):
        np.subtract.at(nodes["gravity_z"], layout.links[end], load_kn_m * (length_m / 2 + offset_m))
        np.add.at(nodes["gravity_r"], layout.links[end], moment_sign * load_kn_m * offset_m * (length_m + offset_m) / 2)
    on_joints_kn = nodes["gravity_z"][layout.first_joint :][: layout.joints]
    if lanes.floors:
        lanes.floors.levers["value"] = levers_m
        on_joints_kn += on_joints_kn[frame.topology.twins]
        members["axial_stiffness"][layout.joints :] = 0.0  # the floors hold the beams
    on_joints_kn -= joint_loads_kn
    model.leaning["stiffness"] = -leaning_kn_m
    return lanes


def _pack_hinges(lanes: Lanes, parameters: np.ndarray, energy_knm: np.ndarray, smooth: bool) -> None:
    """`parameters` are My, a, b and c, by [member, positive or negative, parameter, lane]."""
    model, damage = lanes.model, lanes.damage
    # Sway bends a column's foot the opposite way to its top.
    at_start = np.where(model.layout.links["sine"][:, None, None, None] > 0, parameters[:, ::-1], parameters)
    yield_knm, a, b, c = np.moveaxis(np.stack([at_start, parameters], axis=1), 3, 0)
    stiffness_knm = model.members["hinge_stiffness"][:, None]
    backbone = hinge_backbone if damage is None else imk_backbone
    moments_knm, rotations, residual_knm = backbone(yield_knm, a, b, c, stiffness_knm[:, None], smooth)

    sides = model.sides
    sides["yield_moment"], sides["peak"], sides["residual"] = yield_knm, rotations[0], residual_knm
    sides["hardening"] = (moments_knm[1] - yield_knm) / (rotations[1] - rotations[0])
    sides["falling_slope"] = (moments_knm[2] - moments_knm[1]) / (rotations[2] - rotations[1])
    sides["falling_intercept"] = moments_knm[1] - sides["falling_slope"] * rotations[1]
    model.members["error_scale"] = 1 / parameters[:, :, 0].max(axis=1)
    for name in ("tangent", "slope"):
        model.hinges[name] = stiffness_knm
    if damage is not None:
        damage["capacity"] = energy_knm[:, None]
        damage["positive_intact"] = damage["negative_intact"] = damage["unbroken"] = 1.0
        for side, name in enumerate(("positive_turn", "negative_turn")):
            damage[name], damage[f"{name}_moment"] = rotations[0][:, :, side], yield_knm[:, :, side]
