"""Running many time histories through the eight lanes. A lane whose run has ended takes the next one."""

from collections.abc import Sequence

import numpy as np

from frames.nonlinear.compiled import static
from frames.nonlinear.compiled.dynamic import IDLE, SHAKING, shake_on
from frames.nonlinear.compiled.model import Lanes, mass_levers, pack
from frames.nonlinear.compiled.newton import SMALLEST_PART
from frames.nonlinear.compiled.readings import as_state, reading_size
from frames.nonlinear.history.tracking import RUNNING, track
from frames.nonlinear.solver import Observer, Shaking
from frames.nonlinear.structure import Structure
from sections.lanes import LANES

_READINGS_AT_ONCE, _VALUES_AT_ONCE = 256, 300_000  # in each lane


def _under_gravity(structure: Structure) -> Lanes:
    """Return the structure in every lane. The driver has made sure that it carries its load."""
    lanes = pack([structure])
    static.apply_gravity(lanes.model, lanes.damage, lanes.floors, np.ones(LANES, bool))
    lanes.model.control["commits"] = 1  # so that damping starts from the tangent under gravity
    return lanes


def shake_in_lanes(runs: Sequence[Shaking], observer: Observer) -> None:
    """Run time histories of structures of one frame, the longest first, so that the lanes finish together."""
    tracker, topology = observer.tracker, runs[0].structure.frame.topology
    lengths = np.minimum(tracker.runs["steps"], tracker.runs["calm_after"])
    waiting = np.argsort(lengths, kind="stable").tolist()
    structures = {id(run.structure): run.structure for run in runs}
    at_rest = {key: _under_gravity(structure).memory[:, 0].copy() for key, structure in structures.items()}
    model, damage, floors, memory = pack([runs[0].structure])
    shakings = np.zeros(LANES, SHAKING)
    shakings["run"] = IDLE
    grounds_m_s2 = np.zeros((LANES, 2, max(len(run.ground.accelerations_m_s2) for run in runs) + 2))
    at_once = min(_READINGS_AT_ONCE, 1 + _VALUES_AT_ONCE // reading_size(topology))
    readings, sway_m = np.empty((LANES, at_once, reading_size(topology))), np.empty(len(topology.joints))

    def start(lane: int, number: int) -> None:
        structure, ground, damping, step_s, mass_shift = runs[number]
        memory[:, lane] = at_rest[id(structure)]
        model.control["mass_damping"][0, lane], model.control["stiffness_damping"][0, lane] = damping
        grounds_m_s2[lane] = 0.0
        grounds_m_s2[lane, 0, : len(ground.accelerations_m_s2)] = ground.accelerations_m_s2
        if floors:
            grounds_m_s2[lane, 1, : len(ground.accelerations_m_s2)] = ground.along_y_m_s2
            floors.levers["value"][:, lane] = mass_levers(structure, mass_shift)
        shakings[lane] = number, step_s, ground.step_s, 0, SMALLEST_PART, 0
        track(tracker, number, model.nodes["x"][model.layout.first_joint :, lane].copy())

    while waiting or (shakings["run"] != IDLE).any():
        for lane in np.flatnonzero(shakings["run"] == IDLE)[: len(waiting)]:
            start(lane, waiting.pop())
        shake_on(model, damage, floors, shakings, grounds_m_s2, tracker, readings, sway_m)
        for lane, (number, count) in enumerate(zip(shakings["run"].tolist(), shakings["count"].tolist(), strict=True)):
            has_ended = number != IDLE and tracker.runs["status"][number] != RUNNING
            if count and (has_ended or count == at_once):
                observer.read(number, as_state(topology, readings[lane, :count]))
                shakings["count"][lane] = 0
            if has_ended:
                shakings["run"][lane] = IDLE
