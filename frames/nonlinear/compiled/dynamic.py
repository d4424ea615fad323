"""The compiled solver's time histories. Each lane runs its own record, with its own time step and damping."""

from typing import Any

import numpy as np

from frames.nonlinear.compiled.model import Floors, Model
from frames.nonlinear.compiled.newton import SMALLEST_PART, assemble, correct, cut_step
from frames.nonlinear.compiled.readings import read_lane
from frames.nonlinear.compiled.tangent import factorize, solve
from frames.nonlinear.history.tracking import RUNNING, STALLED, Tracker, track
from sections.compiled import inlined, kernel
from sections.lanes import LANES

TOLERANCE = 1e-3  # of a member's yield moment. The next step makes up for what is left
IDLE = -1

SHAKING = np.dtype(
    [
        ("run", int),  # its number in the tracker, or IDLE
        ("step_s", float),
        ("ground_step_s", float),
        ("done", int),  # in the smallest parts of a step
        ("part", int),  # likewise, the length of the present step
        ("count", int),  # of the readings that are waiting
    ],
    align=True,
)
"""The progress of one lane's time history."""


@inlined
def _aim_at_next_step(model: Model, lane: int, shaking: Any, grounds_m_s2: np.ndarray) -> None:
    control = model.control[0]
    control.rate[lane] = 2 * SMALLEST_PART / (shaking.step_s * shaking.part)
    position = shaking.step_s * (shaking.done + shaking.part) / SMALLEST_PART / shaking.ground_step_s
    before = min(int(position), grounds_m_s2.shape[2] - 2)
    for axis, ground in enumerate((control.ground, control.ground_y)):
        first, second = grounds_m_s2[lane, axis, before], grounds_m_s2[lane, axis, before + 1]
        ground[lane] = first + (position - before) * (second - first)


@kernel
def shake_on(
    model: Model,
    damage: np.ndarray | None,
    floors: Floors | None,
    shakings: np.ndarray,
    grounds_m_s2: np.ndarray,
    tracker: Tracker,
    readings: np.ndarray,
    sway_m: np.ndarray,
) -> None:
    """Step all lanes until a run has ended, or its `readings`, by [lane, reading], are full.

    Each row of `grounds_m_s2`, by [lane, axis], must end with two zeros. `sway_m` is a workspace, by joint.
    """
    control, pauses = model.control[0], False
    for lane in range(LANES):
        control.active[lane] = shakings[lane].run != IDLE
    while not pauses:
        for lane in range(LANES):
            if control.active[lane]:
                _aim_at_next_step(model, lane, shakings[lane], grounds_m_s2)
        assemble(model, damage, floors, np.bool_(True))
        factorize(model, floors)
        solve(model, floors, model.unbalance)
        correct(model, damage, floors)
        for lane in range(LANES):
            if not control.active[lane]:
                continue
            shaking = shakings[lane]
            run = tracker.runs[shaking.run]
            if control.error[lane] <= TOLERANCE:
                control.commits[lane] = 1
                shaking.done += shaking.part
                if shaking.done % SMALLEST_PART == 0:
                    shaking.part = SMALLEST_PART
                    for joint in range(len(sway_m)):
                        sway_m[joint] = model.nodes[model.layout.first_joint + joint].x[lane]
                    if track(tracker, shaking.run, sway_m):
                        read_lane(model, lane, readings[lane, shaking.count])
                        shaking.count += 1
            else:
                shaking.part = cut_step(model, lane, shaking.part)
                if not shaking.part:
                    run.status = STALLED
            pauses |= run.status != RUNNING or shaking.count == readings.shape[1]
