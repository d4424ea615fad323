"""The elastic analysis of the code checks, with OpenSees elements, as a check on it. This runs in a worker."""

from typing import Any, NamedTuple

import numpy as np

from frames.model.frame import Design, Frame
from opensees_models.library import load_opensees
from opensees_models.model import line_load, node_commands, transformation
from opensees_models.tags import Tags
from sections.materials import CONCRETE_WEIGHT_KN_M3
from sections.members import Flange

_CRACKED_INERTIA = {"column": 0.70, "beam": 0.35}


class ElasticTask(NamedTuple):
    frame: Frame
    design: Design
    lateral_kn: tuple[float, ...]
    flanges: tuple[Flange | None, ...] = ()
    """The flange of each beam."""


def elastic_forces(task: ElasticTask) -> np.ndarray:
    """Return [member, load case, force]: under D, L and E, N and the moments at the ends of the flexible length.

    N is positive in compression. Moments act on the member, counterclockwise.
    """
    ops, tags = load_opensees(), Tags(task.frame.topology)
    offsets_m = build_elastic(ops, task, tags)
    ops.timeSeries("Constant", 1)
    members, cases = tags.members, []
    for members_kn_m, down_kn, sideways_kn in _load_cases(task):
        ops.pattern("Plain", 1, 1)
        for tag, ends, rigid_m, load_kn_m in zip(members, tags.ends, offsets_m, members_kn_m.tolist(), strict=True):
            for name, *arguments in line_load(tag, ends, rigid_m, load_kn_m) if load_kn_m else ():
                getattr(ops, name)(*arguments)
        for joint, x_kn, y_kn in zip(tags.joints, sideways_kn.tolist(), down_kn.tolist(), strict=True):
            if x_kn or y_kn:
                ops.load(joint, x_kn, -y_kn, 0.0)
        if ops.analyze(1) != 0:
            raise ArithmeticError("OpenSees could not solve the elastic frame.")
        cases.append([ops.eleResponse(member, "localForce") for member in members])
        ops.remove("loadPattern", 1)
    return np.array(cases)[..., [0, 2, 5]].transpose(1, 0, 2)


def build_elastic(ops: Any, task: ElasticTask, tags: Tags) -> list[tuple[float, float]]:
    """Build the frame and a linear analysis, and return each member's rigid lengths."""
    frame, topology, sections = task.frame, task.frame.topology, task.design.sections
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for name, *arguments in node_commands(frame, tags):
        getattr(ops, name)(*arguments)
    depths_m = [sections[member.group].h_mm / 1e3 * (frame.joints != "center-line") for member in topology.members]
    joint_depths_m = [
        max(depths_m[joint.members[way]] for way in {"-x", "+x"} & set(joint.members)) for joint in topology.joints
    ]
    flanges = (None,) * len(topology.columns) + (task.flanges or (None,) * len(topology.beams))
    offsets_m = []
    for tag, ends, member, flange in zip(tags.members, tags.ends, topology.members, flanges, strict=True):
        section, across_m = sections[member.group], joint_depths_m if member.kind == "column" else depths_m
        offsets_m.append(
            (0.0 if member.start in topology.supports else across_m[member.start] / 2, across_m[member.end] / 2)
        )
        inertia_m4 = _CRACKED_INERTIA[member.kind] * section.flanged_inertia_mm4(flange) / 1e12
        if member.kind == "beam" and frame.joints == "semi-rigid":
            inertia_m4 *= (1 - sum(offsets_m[-1]) / member.length_m) ** 3
        ops.geomTransf(*transformation("Linear", tag, member.axis, offsets_m[-1])[1:])
        modulus_kpa = 1e3 * member.materials.concrete_modulus_mpa
        ops.element("elasticBeamColumn", tag, *ends, section.area_mm2 / 1e6, modulus_kpa, inertia_m4, tag)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    return offsets_m


def _load_cases(task: ElasticTask) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
    """For D, L and E: the line load on each member, and the downward and sideways force at each joint."""
    frame, topology, sections = task.frame, task.frame.topology, task.design.sections
    joints, unit_kn_m3 = len(topology.joints), CONCRETE_WEIGHT_KN_M3 * frame.self_weight
    dead_kn_m, live_kn_m, lengths_m = np.array(
        [
            (m.dead_kn_m + unit_kn_m3 * sections[m.group].area_mm2 / 1e6, m.live_kn_m, m.length_m)
            for m in topology.members
        ]
    ).T
    loads_kn = (dead_kn_m + frame.live_share * live_kn_m) * lengths_m
    joint_dead_kn, joint_live_kn = np.array([(joint.dead_kn, joint.live_kn) for joint in topology.joints]).T
    columns_kn, none = loads_kn[:joints] + joint_dead_kn, np.zeros(joints)
    weights_kn = columns_kn + frame.live_share * joint_live_kn
    dead_kn_m[:joints] = 0.0
    np.add.at(weights_kn, np.array([[beam.start, beam.end] for beam in topology.beams]), loads_kn[joints:, None] / 2)
    stories = np.array([joint.story for joint in topology.joints])
    quake_kn = weights_kn * (task.lateral_kn / np.bincount(stories, weights_kn))[stories]
    return [(dead_kn_m, columns_kn, none), (live_kn_m, joint_live_kn, none), (0 * dead_kn_m, none, quake_kn)]
