"""OpenSees' solution algorithms, in the order in which a step tries them. Exported scripts use the same."""

from typing import Any, NamedTuple

from frames.nonlinear.structure import Structure

TOLERANCE_M = 1e-7
TOLERANCE_KN = 0.01
GRAVITY_STEPS = 2
OTHER_STEPS = (0.25, 0.0625, 2.0, 4.0)
"""Multiples of the usual step, tried when it fails. Shorter steps pass a corner, and longer ones a snap-back."""

_TEST_DEFAULTS = (0, 2, 20)  # print nothing; the 2-norm; the unbalance may rise in any iteration
_RUNAWAY_WEIGHTS = 3


class Equations(NamedTuple):
    """How OpenSees forms and solves a model's equations."""

    constraints: str
    numberer: str
    static_system: str
    dynamic_system: str


def equations_of(structure: Structure) -> Equations:
    """Return the settings for a plane frame, or for a building, whose rigid floors are constraints."""
    if structure.floors:
        return Equations("Transformation", "RCM", "UmfPack", "UmfPack")
    return Equations("Plain", "Plain", "BandGeneral", "ProfileSPD")


class Algorithm(NamedTuple):
    """The arguments of OpenSees' `algorithm` command, and those of the `test` command that goes with it."""

    method: tuple[Any, ...]
    test: tuple[Any, ...]

    def use(self, ops: Any) -> None:
        """Make this the algorithm of the next steps."""
        ops.test(*self.test)
        ops.algorithm(*self.method)


Algorithms = tuple[Algorithm, ...]

NEWTON = Algorithm(("Newton",), ("NormUnbalance", TOLERANCE_KN, 20))
"""A test on forces saves an iteration, since one on displacements needs a last one to show that they have settled."""
ON_INITIAL_STIFFNESS = (
    Algorithm(
        ("KrylovNewton", "-iterate", "initial", "-increment", "initial", "-maxDim", 20),
        ("NormDispIncr", TOLERANCE_M, 200),
    ),
    Algorithm(("ModifiedNewton", "-initial"), ("NormDispIncr", TOLERANCE_M, 2000)),
)
"""Once a hinge softens, Newton's method cycles, and only these get past."""
GRAVITY_ALGORITHMS = (NEWTON, *ON_INITIAL_STIFFNESS)


def push_algorithms(structure: Structure) -> Algorithms:
    """Return the algorithms of a push of the true model.

    Where P-Delta makes the stiffness negative, Newton's method can run away, and converge with stories that lean far in
    opposite ways. That would read as a collapse, so it is stopped once the unbalance is several times the weight.
    """
    max_unbalance_kn = float(f"{_RUNAWAY_WEIGHTS * structure.weight_kn:.3g}")
    return NEWTON._replace(test=(*NEWTON.test, *_TEST_DEFAULTS, max_unbalance_kn)), *ON_INITIAL_STIFFNESS


def smooth_algorithms(structure: Structure) -> Algorithms:
    """Return the algorithms of a push whose hinges never soften.

    Newton's method still cycles where drift gathers in a few stories. Blending a little of the initial stiffness into
    the tangent ends that in a tenth of the time that the initial stiffness alone takes.
    """
    newton, *others = push_algorithms(structure)
    blends = (
        Algorithm(("Newton", "-hall", share, 1 - share), ("NormUnbalance", TOLERANCE_KN, iterations))
        for share, iterations in ((0.01, 40), (0.1, 300))
    )
    return newton, *blends, *others
