"""One iteration of Newton's method on all lanes: `assemble`, solve, and `correct`.

The hinges' rotations are unknowns beside the displacements, and are condensed out of each member. With end moments M,
hinge rotations t, chord rotations v and the elastic part's flexibility F, a member is compatible when

    gap = v - F M(t) - t = 0.

With the hinges' slopes k, let J = I + F k. The member's tangent is then k / J, and an iteration turns its hinges by
gap / J. Everything but the hinges is linear, apart from P-Delta, which changes slowly. So an iteration leaves the frame
in equilibrium to within the amounts by which the hinges' moments miss their linear predictions: that is its `error`.

Lanes do not wait for each other. Each is at its own step and iteration, and only `active` lanes change.
"""

from typing import Any

import numpy as np

from frames.nonlinear.compiled.band_solver import clear
from frames.nonlinear.compiled.hinge_laws import Spring, commit_damage, commit_hinge, hysteretic_moment, imk_moment
from frames.nonlinear.compiled.model import Floors, Model
from sections.compiled import inlined, kernel
from sections.lanes import LaneRecord, Mask, Vector, broadcast, in_lanes, where

NEWTON_ITERATIONS = 3
"""After this many iterations of a step, the hinges' slopes are chosen for reliable rather than fast convergence."""
SMALLEST_PART = 16
"""A step that does not converge is cut into quarters, down to one in this many."""
_MAX_ITERATIONS = 100
LAST_ITERATIONS = 400
"""The iterations that are allowed to a step which cannot be cut."""
_SLOPE_MEMORY = 0.2
_TWIN_ERROR_PER_M = 10.0  # of the gap between twin joints, beside errors that are shares of a yield moment
_SUPPORT_STIFFNESS = 1e15  # kN/m, which holds a pinned support in place


@inlined
def _spring(model: Model, number: int, end: int) -> Spring:
    sides = in_lanes(model.sides[number, end, 0]), in_lanes(model.sides[number, end, 1])
    return Spring(in_lanes(model.members[number]), in_lanes(model.hinges[number, end]), *sides)


@inlined
def _deformations(
    link: Any, member: LaneRecord, along_x: Vector, along_z: Vector, start_r: Vector, end_r: Vector
) -> tuple[Vector, Vector, Vector, Vector]:
    """Return a member's stretch, its chord's tilt and its two end rotations, from the relative movement of its ends."""
    across = link.cosine * along_z - link.sine * along_x
    tilt = across * member.inverse_length - member.start_arm * start_r - member.end_arm * end_r
    return link.cosine * along_x + link.sine * along_z, tilt, tilt - start_r, end_r - tilt


@inlined
def _gaps(
    member: LaneRecord, first: LaneRecord, second: LaneRecord, at_start: Vector, at_end: Vector
) -> tuple[Vector, Vector]:
    near, far = member.near_flexibility, member.far_flexibility
    return (
        at_start - first.rotation - near * first.moment - far * second.moment,
        at_end - second.rotation - far * first.moment - near * second.moment,
    )


@inlined
def _inverse_jacobian(member: LaneRecord, first: Vector, second: Vector) -> tuple[Vector, Vector, Vector, Vector]:
    """Return the inverse of J, row by row, for hinges with these slopes."""
    a, b = 1.0 + member.near_flexibility * first, member.far_flexibility * second
    c, d = member.far_flexibility * first, 1.0 + member.near_flexibility * second
    scale = 1.0 / (a * d - b * c)
    return scale * d, -scale * b, -scale * c, scale * a


@inlined
def _add_forces(model: Model, link: Any, member: LaneRecord, forces: tuple[Vector, Vector, Vector, Vector]) -> None:
    """Take a member's tension, its P-Delta moment and its two end moments from the unbalance of its nodes."""
    tension, p_delta, start_moment, end_moment = forces
    couple = start_moment - end_moment + p_delta
    shear = couple * member.inverse_length
    along_x, along_z = link.cosine * tension - link.sine * shear, link.sine * tension + link.cosine * shear
    start, end = in_lanes(model.unbalance[link.start]), in_lanes(model.unbalance[link.end])
    start.x += along_x
    start.z += along_z
    start.r += start_moment + member.start_arm * couple
    end.x -= along_x
    end.z -= along_z
    end.r -= end_moment - member.end_arm * couple


@inlined
def _add_block(
    matrix: np.ndarray, row: int, offset: int, link: Any, terms: tuple[Vector, Vector, Vector, Vector, Vector]
) -> None:
    """Add the stiffness along a member, across it, across by rotation, rotation by across, and of rotation."""
    along, across, across_r, r_across, rotation = terms
    x, z, r = in_lanes(matrix[row, offset, 0]), in_lanes(matrix[row, offset, 1]), in_lanes(matrix[row, offset, 2])
    if link.sine:
        x.x += across
        x.r -= across_r
        z.z += along
        r.x -= r_across
    else:
        x.x += along
        z.z += across
        z.r += across_r
        r.z += r_across
    r.r += rotation


@inlined
def _add_stiffness(
    matrix: np.ndarray, link: Any, member: LaneRecord, tangent: tuple[Vector, Vector, Vector, Vector, Vector]
) -> None:
    """Add a member's tangent: axial, geometric, and that of its end moments (start, cross and end)."""
    axial, geometric, at_start, cross, at_end = tangent
    start_arm, end_arm = member.start_arm, member.end_arm
    tilt = at_start - 2.0 * cross + at_end + geometric
    tilt_start, tilt_end = cross - at_start - start_arm * tilt, cross - at_end - end_arm * tilt
    start_start = at_start - start_arm * (cross - at_start + tilt_start)
    end_end = at_end - end_arm * (cross - at_end + tilt_end)
    start_end = -cross - start_arm * tilt_end - end_arm * (cross - at_start)
    across = tilt * member.inverse_length * member.inverse_length
    by_start, by_end = tilt_start * member.inverse_length, tilt_end * member.inverse_length
    _add_block(matrix, link.start, 0, link, (axial, across, -by_start, -by_start, start_start))
    _add_block(matrix, link.end, 0, link, (axial, across, by_end, by_end, end_end))
    _add_block(matrix, link.row, link.offset, link, (-axial, -across, by_start, -by_end, start_end))


@inlined
def _assemble_node(
    model: Model, number: int, control: LaneRecord, ground: Vector, commits: Mask, is_dynamic: np.bool_
) -> None:
    """Start a node's unbalance with its loads. Velocities and accelerations follow Newmark's average acceleration."""
    node, unbalance = in_lanes(model.nodes[number]), in_lanes(model.unbalance[number])
    node.last_x = where(commits, node.x, node.last_x)
    node.last_z = where(commits, node.z, node.last_z)
    node.last_r = where(commits, node.r, node.last_r)
    unbalance.x = control.shear * node.pattern
    unbalance.z, unbalance.r = control.gravity * node.gravity_z, control.gravity * node.gravity_r
    along_x = in_lanes(model.matrix[number, 0, 0])
    if number < model.layout.first_joint:
        along_x.x = in_lanes(model.matrix[number, 0, 1]).z = _SUPPORT_STIFFNESS
        unbalance.x -= _SUPPORT_STIFFNESS * node.x
        unbalance.z -= _SUPPORT_STIFFNESS * node.z
    if is_dynamic:
        node.last_vx = where(commits, node.vx, node.last_vx)
        node.last_vz = where(commits, node.vz, node.last_vz)
        node.last_vr = where(commits, node.vr, node.last_vr)
        node.last_ax = where(commits, node.ax, node.last_ax)
        _update_motion(node, control.rate)
        unbalance.x -= node.mass * (ground + node.ax + control.mass_damping * node.vx)
        along_x.x += node.mass * control.rate * (control.rate + control.mass_damping)


@inlined
def _update_motion(node: LaneRecord, rate: Vector) -> None:
    node.vx = rate * (node.x - node.last_x) - node.last_vx
    node.vz = rate * (node.z - node.last_z) - node.last_vz
    node.vr = rate * (node.r - node.last_r) - node.last_vr
    node.ax = rate * (node.vx - node.last_vx) - node.last_ax


@inlined
def _assemble_member(model: Model, number: int, control: LaneRecord, commits: Mask, is_dynamic: np.bool_) -> None:
    link, member = model.layout.links[number], in_lanes(model.members[number])
    start, end = in_lanes(model.nodes[link.start]), in_lanes(model.nodes[link.end])
    first, second = in_lanes(model.hinges[number, 0]), in_lanes(model.hinges[number, 1])
    stretch, tilt, at_start, at_end = _deformations(link, member, end.x - start.x, end.z - start.z, start.r, end.r)
    from_load = control.gravity * member.load_rotation
    start_gap, end_gap = _gaps(member, first, second, at_start - from_load, at_end - from_load)
    a, b, _, d = _inverse_jacobian(member, first.slope, second.slope)
    k_start, k_cross, k_end = first.slope * a, first.slope * b, second.slope * d
    axial = member.axial_stiffness
    tension = axial * stretch
    geometric = link.sine * tension * member.length  # only columns have P-Delta
    p_delta = geometric * tilt
    start_moment = first.moment + k_start * start_gap + k_cross * end_gap
    end_moment = second.moment + k_cross * start_gap + k_end * end_gap

    if is_dynamic:
        member.last_start = where(commits, k_start, member.last_start)
        member.last_cross = where(commits, k_cross, member.last_cross)
        member.last_end = where(commits, k_end, member.last_end)
        member.last_geometric = where(commits, geometric, member.last_geometric)
        rates = _deformations(link, member, end.vx - start.vx, end.vz - start.vz, start.vr, end.vr)
        damping = control.stiffness_damping
        tension += damping * axial * rates[0]
        p_delta += damping * member.last_geometric * rates[1]
        start_moment += damping * (member.last_start * rates[2] + member.last_cross * rates[3])
        end_moment += damping * (member.last_cross * rates[2] + member.last_end * rates[3])
        share = damping * control.rate
        axial += share * axial
        geometric += share * member.last_geometric
        k_start += share * member.last_start
        k_cross += share * member.last_cross
        k_end += share * member.last_end

    _add_forces(model, link, member, (tension, p_delta, start_moment, end_moment))
    _add_stiffness(model.matrix, link, member, (axial, geometric, k_start, k_cross, k_end))


@inlined
def _assemble_leaning_column(model: Model, story: int, control: LaneRecord) -> None:
    link, stiffness = model.layout.leaning_links[story], in_lanes(model.leaning[story]).stiffness
    start, end = in_lanes(model.nodes[link.start]), in_lanes(model.nodes[link.end])
    shear = stiffness * (end.x - start.x + control.stiffness_damping * (end.vx - start.vx))
    in_lanes(model.unbalance[link.start]).x += shear
    in_lanes(model.unbalance[link.end]).x -= shear
    stiffness *= 1.0 + control.stiffness_damping * control.rate
    in_lanes(model.matrix[link.start, 0, 0]).x += stiffness
    in_lanes(model.matrix[link.end, 0, 0]).x += stiffness
    in_lanes(model.matrix[link.row, link.offset, 0]).x -= stiffness


@inlined
def _exchange_beam_forces(model: Model, floors: Floors) -> None:
    """Give each joint the vertical forces of its twin's beams. `floors.vector` holds the unbalance before any beam."""
    first_joint, before = model.layout.first_joint, floors.vector
    for joint, twin in enumerate(floors.layout.twins):
        if first_joint + joint < twin:
            one, other = in_lanes(model.unbalance[first_joint + joint]), in_lanes(model.unbalance[twin])
            of_one, of_other = (
                one.z - in_lanes(before[joint]).value,
                other.z - in_lanes(before[twin - first_joint]).value,
            )
            one.z += of_other
            other.z += of_one


@kernel
def assemble(model: Model, damage: np.ndarray | None, floors: Floors | None, is_dynamic: np.bool_) -> None:
    """Form the tangent matrix and the unbalanced forces. Lanes marked `commits` first take their state as converged."""
    control = in_lanes(model.control[0])
    commits = control.commits > 0.0
    control.last_shear = where(commits, control.shear, control.last_shear)
    control.iterations = where(commits, 0.0, control.iterations)
    control.commits = 0.0
    clear(model.matrix, model.layout.widths)
    for number in range(len(model.nodes)):
        ground = control.ground
        if floors is not None:
            ground = (control.ground, control.ground_y, broadcast(0.0))[(number - floors.layout.first_mass) % 3]
        _assemble_node(model, number, control, ground, commits, is_dynamic)
    for number in range(len(model.members)):
        if floors is not None:
            for joint in range(number if number == model.layout.joints else 0):  # once the columns are done
                in_lanes(floors.vector[joint]).value = in_lanes(model.unbalance[model.layout.first_joint + joint]).z
        for end in range(2):
            spring = _spring(model, number, end)
            if damage is not None:
                commit_damage(spring, in_lanes(damage[number, end]), commits)
            commit_hinge(spring, commits)
        _assemble_member(model, number, control, commits, is_dynamic)
    if floors is not None:
        _exchange_beam_forces(model, floors)
    for story in range(len(model.leaning)):
        _assemble_leaning_column(model, story, control)


@inlined
def _turn_hinge(
    hinge: LaneRecord, turn: Vector, moment: Vector, tangent: Vector, active: Mask, cautious: Mask
) -> Vector:
    """Give a hinge its new trial state, and return how far its moment is from the linear prediction.

    Newton's method can cycle between loading and unloading, and can settle on a falling branch that the frame would
    snap through. A `cautious` lane so lets a slope fall only gradually, and never below zero.
    """
    error = abs(moment - hinge.moment - hinge.slope * turn)
    secant = (moment - hinge.moment) / turn
    slope = where(cautious, max(secant, max(tangent, _SLOPE_MEMORY * abs(hinge.slope))), tangent)
    hinge.rotation += where(active, turn, 0.0)
    hinge.moment = where(active, moment, hinge.moment)
    hinge.tangent = where(active, tangent, hinge.tangent)
    hinge.slope = where(active, slope, hinge.slope)
    return error


@kernel
def correct(model: Model, damage: np.ndarray | None, floors: Floors | None) -> None:
    """Move the active lanes by the displacements in `unbalance`, update their hinges, and set their `error`."""
    control = in_lanes(model.control[0])
    active = control.active > 0.0
    control.iterations += control.active
    cautious = control.iterations >= NEWTON_ITERATIONS
    for number in range(len(model.nodes)):
        node, move = in_lanes(model.nodes[number]), in_lanes(model.unbalance[number])
        node.x += where(active, move.x, 0.0)
        node.z += where(active, move.z, 0.0)
        node.r += where(active, move.r, 0.0)
        _update_motion(node, control.rate)

    error = broadcast(0.0)
    for number in range(len(model.members)):
        link, member = model.layout.links[number], in_lanes(model.members[number])
        start, end = in_lanes(model.nodes[link.start]), in_lanes(model.nodes[link.end])
        first, second = in_lanes(model.hinges[number, 0]), in_lanes(model.hinges[number, 1])
        stretch, _, at_start, at_end = _deformations(link, member, end.x - start.x, end.z - start.z, start.r, end.r)
        member.tension = member.axial_stiffness * stretch
        from_load = control.gravity * member.load_rotation
        start_gap, end_gap = _gaps(member, first, second, at_start - from_load, at_end - from_load)
        a, b, c, d = _inverse_jacobian(member, first.slope, second.slope)
        turns = a * start_gap + b * end_gap, c * start_gap + d * end_gap
        for side in range(2):
            spring, turn = _spring(model, number, side), turns[side]
            if damage is None:
                moment, tangent = hysteretic_moment(spring, spring.hinge.rotation + turn)
            else:
                moment, tangent = imk_moment(spring, in_lanes(damage[number, side]), spring.hinge.rotation + turn)
            error = max(error, member.error_scale * _turn_hinge(spring.hinge, turn, moment, tangent, active, cautious))
    if floors is not None:
        for joint, twin in enumerate(floors.layout.twins):
            gap_m = in_lanes(model.nodes[model.layout.first_joint + joint]).z - in_lanes(model.nodes[twin]).z
            error = max(error, _TWIN_ERROR_PER_M * gap_m)
    control.error = error + 0.0 * in_lanes(model.nodes[-1]).x  # NaN if the solve gave NaN


@kernel
def cut_step(model: Model, lane: int, part: int) -> int:
    """Return the step length, in smallest parts, with which an unconverged lane continues.

    If it has used up its iterations, it goes back to its last converged state, and gets a shorter step, or 0 for none.
    """
    control = model.control[0]
    if control.iterations[lane] < (_MAX_ITERATIONS if part > 1 else LAST_ITERATIONS):
        return part
    control.shear[lane], control.iterations[lane] = control.last_shear[lane], NEWTON_ITERATIONS
    for node in model.nodes:
        node.x[lane], node.z[lane], node.r[lane] = node.last_x[lane], node.last_z[lane], node.last_r[lane]
    for number in range(len(model.members)):
        for hinge in model.hinges[number]:
            hinge.rotation[lane], hinge.moment[lane] = hinge.last_rotation[lane], hinge.last_moment[lane]
            hinge.slope[lane] = model.members[number].hinge_stiffness[lane]
    return part // 4
