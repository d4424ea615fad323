"""A push by one jack at the roof, as in a laboratory. It runs in a worker."""

from typing import NamedTuple

import numpy as np

from frames.nonlinear.structure import Structure
from opensees_models.library import load_opensees
from opensees_models.model import Tags
from opensees_models.pushover import FINE_STEP, Pusher, stand


class RoofPush(NamedTuple):
    status: str
    roof_m: np.ndarray
    shear_kn: np.ndarray


def push_at_roof(task: tuple[Structure, float]) -> RoofPush:
    """At the left joint, up to the given displacement."""
    ops, (structure, end_m) = load_opensees(), task
    modes = stand(ops, structure)
    if modes is None:
        return RoofPush("gravity", np.zeros(1), np.zeros(1))
    tags = Tags(structure.frame.topology)
    pusher = Pusher(ops, structure, modes, FINE_STEP, [float(joint == tags.roof) for joint in tags.joints])
    pusher.reads_gauges = False
    pusher.push_to(end_m)
    return RoofPush(pusher.status, np.array(pusher.roof_m), np.array(pusher.shear_kn))
