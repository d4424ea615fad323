"""The compiled solver's static analyses: gravity, the first mode, and the push under displacement control."""

import numpy as np

from frames.nonlinear.compiled.model import Floors, Model
from frames.nonlinear.compiled.newton import LAST_ITERATIONS, SMALLEST_PART, assemble, correct, cut_step
from frames.nonlinear.compiled.readings import read_lane
from frames.nonlinear.compiled.tangent import factorize, is_stable, solve
from sections.compiled import inlined, kernel
from sections.lanes import LANES, broadcast, in_lanes, lane_fields, where

TOLERANCE = 1e-4  # of a member's yield moment
_GRAVITY_FACTORS = 0.5, 1.0, 1.0  # the last step only balances P-Delta
_INVERSE_ITERATIONS = 50

PUSH = np.dtype(
    [
        ("node", int),
        ("sign", float),
        ("origin_m", float),
        ("step_m", float),
        ("sway_bound_m", float),  # no joint may move this much further than twice the roof
        ("done", int),  # in the smallest parts of a step
        ("part", int),  # likewise, the length of the present step
        ("stalled", bool),
        ("count", int),  # of the points that the latest call gave
    ],
    align=True,
)
"""The progress of one lane's push."""
MODE = lane_fields("shape", "eigenvalue")


@kernel
def apply_gravity(model: Model, damage: np.ndarray | None, floors: Floors | None, carried: np.ndarray) -> None:
    """Apply the gravity load, and leave the factorized tangent. Set `carried`, by lane, to False where that fails."""
    control, is_dynamic = model.control[0], np.bool_(False)
    for factor in _GRAVITY_FACTORS:
        for lane in range(LANES):
            control.gravity[lane], control.active[lane] = factor, carried[lane]
        while _is_any_active(model):
            assemble(model, damage, floors, is_dynamic)
            factorize(model, floors)
            solve(model, floors, model.unbalance)
            correct(model, damage, floors)
            for lane in range(LANES):
                if control.active[lane] and control.error[lane] <= TOLERANCE:
                    control.active[lane], control.commits[lane] = 0, 1
                elif control.active[lane] and control.iterations[lane] >= LAST_ITERATIONS:
                    control.active[lane], carried[lane] = 0, False
    assemble(model, damage, floors, is_dynamic)
    factorize(model, floors)
    for lane in range(LANES):
        carried[lane] &= is_stable(model, floors, lane)


@inlined
def _is_any_active(model: Model) -> bool:
    total = 0.0
    for lane in range(LANES):
        total += model.control[0].active[lane]
    return total > 0


@kernel
def find_first_mode(model: Model, mode: np.ndarray) -> None:
    """Fill a plane frame's `mode` by inverse iteration on the factorized tangent. Its eigenvalue is 1 / omega^2."""
    for number in range(len(mode)):
        in_lanes(mode[number]).shape = 1.0
    for _ in range(_INVERSE_ITERATIONS):
        for number in range(len(mode)):
            force = in_lanes(model.unbalance[number])
            force.x, force.z, force.r = in_lanes(model.nodes[number]).mass * in_lanes(mode[number]).shape, 0.0, 0.0
        solve(model, None, model.unbalance)
        eigenvalue = in_lanes(model.unbalance[len(mode) - 1]).x
        scale = 1.0 / eigenvalue
        for number in range(len(mode)):
            in_lanes(mode[number]).shape = scale * in_lanes(model.unbalance[number]).x
        in_lanes(mode[0]).eigenvalue = eigenvalue


@inlined
def _iterate(
    model: Model, damage: np.ndarray | None, floors: Floors | None, pushes: np.ndarray, reference: np.ndarray
) -> None:
    """Take one iteration, with the change of base shear that brings each control joint to the end of its step."""
    control = model.control[0]
    assemble(model, damage, floors, np.bool_(False))
    factorize(model, floors)
    for number in range(len(reference)):
        force = in_lanes(reference[number])
        force.x, force.z, force.r = in_lanes(model.nodes[number]).pattern, 0.0, 0.0
    solve(model, floors, reference)
    solve(model, floors, model.unbalance)
    for lane in range(LANES):
        push = pushes[lane]
        goal_m = push.origin_m + push.sign * push.step_m * (push.done + push.part) / SMALLEST_PART
        missing_m = goal_m - model.nodes[push.node].x[lane] - model.unbalance[push.node].x[lane]
        control.shear_change[lane] = missing_m / reference[push.node].x[lane]
    lanes, largest_m = in_lanes(control), broadcast(0.0)
    change = where(lanes.active > 0.0, lanes.shear_change, 0.0)
    lanes.shear += change
    for number in range(len(reference)):
        move, per_shear = in_lanes(model.unbalance[number]), in_lanes(reference[number])
        move.x += change * per_shear.x
        move.z += change * per_shear.z
        move.r += change * per_shear.r
        largest_m = max(largest_m, abs(in_lanes(model.nodes[number]).x + move.x))
    lanes.largest_sway = largest_m
    correct(model, damage, floors)


@kernel
def push_on(
    model: Model,
    damage: np.ndarray | None,
    floors: Floors | None,
    pushes: np.ndarray,
    reference: np.ndarray,
    wanted_lane: int,
    wanted_points: int,
    shears_kn: np.ndarray,
    readings: np.ndarray,
) -> None:
    """Push all lanes until one of them has given so many more points of its curve, or has stalled.

    Each point goes into `shears_kn` and `readings`, by [lane, point]. A lane waits once those are full.
    `reference` is a workspace like `model.unbalance`.
    """
    control = model.control[0]
    for lane in range(LANES):
        pushes[lane].count = 0
        control.active[lane] = not pushes[lane].stalled
    while control.active[wanted_lane] and pushes[wanted_lane].count < wanted_points:
        _iterate(model, damage, floors, pushes, reference)
        for lane in range(LANES):
            if not control.active[lane]:
                continue
            push = pushes[lane]
            roof_m = push.step_m * (push.done + push.part) / SMALLEST_PART
            # P-Delta can balance stories that lean far in opposite ways, which is no state of the frame.
            is_sane = control.largest_sway[lane] <= 2 * roof_m + push.sway_bound_m
            if is_sane and control.error[lane] <= TOLERANCE:
                control.commits[lane] = 1
                push.done += push.part
                if push.done % SMALLEST_PART == 0:
                    shears_kn[lane, push.count] = control.shear[lane]
                    read_lane(model, lane, readings[lane, push.count])
                    push.count, push.part = push.count + 1, SMALLEST_PART
                    control.active[lane] = push.count < shears_kn.shape[1]
            else:
                push.part = cut_step(model, lane, push.part)
                push.stalled = push.part == 0
                control.active[lane] = not push.stalled
