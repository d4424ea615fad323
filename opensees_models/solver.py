"""Static analysis steps: gravity, the modes under it, and one step of a push."""

import math
from typing import Any

import numpy as np

from frames.hazard import GRAVITY_M_S2
from frames.model.plane_layout import on_grid
from frames.nonlinear.pushover.applicability import Modes
from frames.nonlinear.structure import Structure
from opensees_models.model import Tags

Algorithms = tuple[tuple[tuple[Any, ...], tuple[Any, ...]], ...]

TOLERANCE_M = 1e-7
TOLERANCE_KN = 0.01
SYSTEM = "BandGeneral"
GRAVITY_STEPS = 2
# Each algorithm with its test. Once a hinge softens, Newton cycles, and only the initial stiffness gets past.
# Newton is tested on forces, which spares the last iteration: one that only shows the displacements to have settled.
ALGORITHMS: Algorithms = (
    (("Newton",), ("NormUnbalance", TOLERANCE_KN, 20)),
    (
        ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20),
        ("NormDispIncr", TOLERANCE_M, 200),
    ),
    (("ModifiedNewton", "-initial"), ("NormDispIncr", TOLERANCE_M, 2000)),
)
_TEST_DEFAULTS = (0, 2, 20)  # print nothing; the 2-norm; the unbalance may rise in any iteration
_RUNAWAY_WEIGHTS = 3
_STRIDE_TOLERANCE = 2e-5  # of the weight
_STRIDE_ITERATIONS = 4, 30, 300  # of Newton, and of each blend
OTHER_STEPS = (0.25, 0.0625, 2.0, 4.0)
"""Times the usual step, for when it fails: shorter ones round a corner, and longer ones clear a snap-back."""


def push_algorithms(structure: Structure) -> Algorithms:
    """Give the algorithms of a push. The paper's frames keep those that their published results come from.

    Where P-Delta makes the stiffness negative, Newton can run away, and settle with its stories turned inside out. That
    would read as a collapse, so it is stopped once the unbalance is several times the frame's weight.
    """
    if structure.frame.basic and not any(structure.leaning_kn):
        return ALGORITHMS
    (newton, test), *others = ALGORITHMS
    return (newton, (*test, *_TEST_DEFAULTS, float(f"{_RUNAWAY_WEIGHTS * structure.weight_kn:.3g}"))), *others


def smooth_algorithms(structure: Structure) -> Algorithms:
    """Give those of a push whose hinges never soften.

    Newton still cycles where drift gathers in a few stories. A little of the initial stiffness in the tangent ends that
    in a tenth of the time that the initial stiffness alone takes.
    """
    newton, *others = push_algorithms(structure)
    blends = (
        (("Newton", "-hall", share, 1 - share), ("NormUnbalance", TOLERANCE_KN, iterations))
        for share, iterations in ((0.01, 40), (0.1, 300))
    )
    return newton, *blends, *others


def stride_algorithms(structure: Structure) -> Algorithms:
    """Give those of a smooth push in long steps. It only guides a search, and a shorter step beats a long struggle."""
    tolerance_kn = _STRIDE_TOLERANCE * structure.weight_kn
    return tuple(
        (algorithm, (test, tolerance_kn, iterations, *rest))
        for (algorithm, (test, _, _, *rest)), iterations in zip(
            smooth_algorithms(structure), _STRIDE_ITERATIONS, strict=False
        )
    )


def use_algorithm(ops: Any, number: int, algorithms: Algorithms = ALGORITHMS) -> None:
    algorithm, test = algorithms[number]
    ops.test(*test)
    ops.algorithm(*algorithm)


def start_analysis(ops: Any, system: str, integrator: tuple[Any, ...], algorithms: Algorithms = ALGORITHMS) -> None:
    ops.wipeAnalysis()
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(system)
    use_algorithm(ops, 0, algorithms)
    ops.integrator(*integrator)
    ops.analysis("Static")


def take_step(ops: Any, algorithms: Algorithms = ALGORITHMS) -> bool:
    """One step, by whichever algorithm converges."""
    if ops.analyze(1) == 0:
        return True
    try:
        for number in range(1, len(algorithms)):
            use_algorithm(ops, number, algorithms)
            if ops.analyze(1) == 0:
                return True
        return False
    finally:
        use_algorithm(ops, 0, algorithms)


def apply_gravity(ops: Any) -> bool:
    """Applies gravity and holds it. False if the frame does not carry it."""
    start_analysis(ops, SYSTEM, ("LoadControl", 1 / GRAVITY_STEPS))
    carried = all(take_step(ops) for _ in range(GRAVITY_STEPS))
    ops.loadConst("-time", 0.0)
    return carried


def lateral_modes(ops: Any, structure: Structure, tags: Tags) -> Modes | None:
    """Find the modes of the tangent stiffness, condensed to the masses. Give None if the frame is unstable.

    OpenSees' default eigen solver does not repeat to the last digit, and a softening pushover magnifies that.
    """
    start_analysis(ops, "FullGeneral", ("LoadControl", 0.0))
    ops.initialize()
    size = ops.systemSize()
    tangent = np.fromiter(ops.printA("-ret"), float, size**2).reshape(size, size)
    swaying = [ops.nodeDOFs(joint)[0] for joint in tags.joints]
    flexibility = np.linalg.solve(tangent, np.eye(size)[:, swaying])[swaying]
    topology, weights_kn = structure.frame.topology, np.array([column.joint_weight_kn for column in structure.columns])
    root_mass = np.sqrt(weights_kn / GRAVITY_M_S2)
    values, vectors = np.linalg.eigh((flexibility + flexibility.T) / 2 * np.outer(root_mass, root_mass))
    if not values[0] > 0:
        return None
    shapes = vectors[:, ::-1].T / root_mass
    shapes[0] /= shapes[0, tags.joints.index(tags.roof)]
    by_place = (on_grid(topology, "column", by_joint, fill=0.0) for by_joint in (shapes, weights_kn))
    return Modes(2 * math.pi * np.sqrt(values[::-1]), *by_place)
