"""OpenSees' own response-spectrum analysis of an elastic frame. It runs in a worker."""

import numpy as np

from opensees_models.library import load_opensees
from opensees_models.tags import Tags
from tests.support.opensees_elastic import build_elastic


def modal_responses(arguments):
    """For every mode: its period, each joint's sway, and each member's axial force, end moments and shear."""
    task, weights_kn, factor = arguments
    ops, tags, hazard = load_opensees(), Tags(task.frame.topology), task.frame.hazard
    build_elastic(ops, task, tags)
    for joint, weight_kn in zip(tags.joints, weights_kn, strict=True):
        ops.mass(joint, weight_kn / 9.81, 0.0, 0.0)
    periods_s = 2 * np.pi / np.sqrt(ops.eigen("-fullGenLapack", len(tags.joints)))
    ops.modalProperties()
    times_s = np.unique([0.0, *periods_s, 100.0]).tolist()
    ops.timeSeries("Path", 1, "-time", *times_s, "-values", *(9.81 * factor * hazard.sa_g("LS", s) for s in times_s))
    sways_m, forces = [], []
    for mode in range(len(periods_s)):
        ops.responseSpectrumAnalysis(1, 1, "-mode", mode + 1)
        sways_m.append([ops.nodeDisp(joint, 1) for joint in tags.joints])
        forces.append([ops.eleResponse(member, "localForce") for member in tags.members])
    return periods_s, np.array(sways_m), np.array(forces)[..., [0, 2, 5, 1]]
