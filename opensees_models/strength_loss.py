"""The pushover of FEMA P695, which goes on until the frame has lost 20% of its strength. It runs in a worker."""

from frames.nonlinear.history.p695 import KEPT_STRENGTH
from frames.nonlinear.pushover.target import Capacity
from frames.nonlinear.structure import Structure
from opensees_models.library import load_opensees
from opensees_models.pushover import FINE_STEP, Pusher, stand


def push_to_strength_loss(structure: Structure) -> Capacity | str:
    """The curve as far as it got, or the status of a frame that gave none."""
    ops = load_opensees()
    modes = stand(ops, structure)
    if modes is None:
        return "gravity"
    pusher = Pusher(ops, structure, modes, FINE_STEP)
    pusher.reads_gauges = False
    while pusher.status == "ok" and pusher.shear_kn[-1] >= KEPT_STRENGTH * pusher.peak_kn:
        pusher.step()
    if len(pusher.roof_m) == 1:
        return pusher.status
    return pusher.capacity_with_loss if pusher.status == "collapsed" else pusher.capacity
