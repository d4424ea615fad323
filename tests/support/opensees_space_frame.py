"""A building of elastic OpenSees elements on center lines, as a check on the code's analysis. This runs in a worker.

It takes only the grid, the floors' bays and the groups from rcopt, and works out its own loads and masses.
"""

import numpy as np

from opensees_models.library import load_opensees

GRAVITY = 9.81
_PIECES = 200  # point loads, which stand for a slab's load on a beam


def floor_masses(building):
    """Return [floor; mass in t, x, y, polar moment] of the panels' dead load."""
    rows = []
    for plan, pressure in zip(building.plans, building.dead_kpa, strict=True):
        sides = np.array([(building.bays_x_m[x], building.bays_y_m[y]) for x, y in sorted(plan.bays)])
        centers = np.array([plan.position_m(bay) for bay in sorted(plan.bays)]) + sides / 2
        masses = pressure * sides.prod(axis=1) / GRAVITY
        center = masses @ centers / masses.sum()
        rows.append([masses.sum(), *center, masses @ ((centers - center) ** 2 + sides**2 / 12).sum(axis=1)])
    return np.array(rows)


def _build(ops, building, design):
    """Return each member's element, with the positions of its axial force and end moments among the local forces."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    model, nodes, elements, found = building.topology, {}, {}, []
    for point in dict.fromkeys(model.nodes):
        ops.node(nodes.setdefault(point, 100 + len(nodes)), *point)
        if not point.z_m:
            ops.fix(nodes[point], 1, 1, 1, *[int(building.base == "fixed")] * 2, 1)
    for number, (floor, (mass, x, y, inertia)) in enumerate(zip(model.floors, floor_masses(building), strict=True), 1):
        ops.node(number, x, y, floor.elevation_m)
        ops.fix(number, 0, 0, 1, 1, 1, 0)
        ops.mass(number, mass, mass, 0.0, 0.0, 0.0, inertia)
        ops.rigidDiaphragm(3, number, *(tag for point, tag in nodes.items() if point.z_m == floor.elevation_m))
    ops.geomTransf("Linear", 1, 0.0, -1.0, 0.0)
    ops.geomTransf("Linear", 2, 1.0, 0.0, 0.0)
    modulus = 4700e3 * building.materials.fc_mpa**0.5
    for member in model.members:
        ends = tuple(nodes[model.nodes[node]] for node in member.nodes)
        b, h = design.sections[member.group].b_mm / 1e3, design.sections[member.group].h_mm / 1e3
        inertias = (0.7 * b * h**3 / 12, 0.7 * h * b**3 / 12) if member.axis == "z" else (1e-3, 0.35 * b * h**3 / 12)
        if ends not in elements:
            elements[ends] = len(elements) + 1
            transformation = 1 + (member.axis == "y")
            ops.element(
                "elasticBeamColumn", elements[ends], *ends, b * h, modulus, 1.0, 1e-6, *inertias, transformation
            )
        about_y = member.axis == "z" and member.plane == "y"  # that local axis points along -x
        found.append((elements[ends], [0, 4, 10] if about_y else [0, 5, 11], [1, -1, -1] if about_y else [1, 1, 1]))
    ops.constraints("Transformation")
    ops.system("FullGeneral")
    return found


def _add_dead_load(ops, building, members):
    along = (np.arange(_PIECES) + 0.5) / _PIECES
    for member, (element, _, _) in zip(building.topology.members, members, strict=True):
        for x, y in building.plans[member.story].bays_beside(member.point, member.axis) if member.axis != "z" else ():
            across = building.bays_y_m[y] if member.axis == "x" else building.bays_x_m[x]
            widths = np.minimum(member.length_m * np.minimum(along, 1 - along), across / 2)
            for place, load in zip(
                along, building.dead_kpa[member.story] * widths * member.length_m / _PIECES, strict=True
            ):
                ops.eleLoad("-ele", element, "-type", "-beamPoint", -load, 0.0, place)


def _solve(ops, building, design, floor_loads):
    """Return the floors' movements and the members' forces. With no `floor_loads`, they are the dead load's."""
    members = _build(ops, building, design)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    if floor_loads is None:
        _add_dead_load(ops, building, members)
    else:
        for floor, (x, y, torque) in enumerate(floor_loads.reshape(-1, 3), 1):
            ops.load(floor, x, y, 0.0, 0.0, 0.0, torque)
    ops.numberer("Plain")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    assert ops.analyze(1) == 0
    sways = [ops.nodeDisp(floor + 1, freedom) for floor in range(len(building.plans)) for freedom in (1, 2, 6)]
    return sways, [np.array(ops.eleResponse(tag, "localForce"))[places] * signs for tag, places, signs in members]


def space_frame(task):
    """Return the periods, the modes, the flexibility, and the member forces under the dead load and under unit loads.

    A floor's freedoms are x, y and its turn. Forces are [..., member; compression, start moment, end moment].
    """
    ops, (building, design) = load_opensees(), task
    count = 3 * len(building.plans)
    flexibility, by_unit_load = zip(*(_solve(ops, building, design, unit) for unit in np.eye(count)), strict=True)
    dead = _solve(ops, building, design, None)[1]
    _build(ops, building, design)
    periods = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", count))
    floors = range(1, len(building.plans) + 1)
    shapes = [
        [ops.nodeEigenvector(floor, mode + 1, dof) for floor in floors for dof in (1, 2, 6)] for mode in range(count)
    ]
    return periods, np.array(shapes), np.array(flexibility), np.array(dead), np.array(by_unit_load)
