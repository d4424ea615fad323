"""Checking that a step which OpenSees reports as converged is in equilibrium. This runs in a worker.

When the iterations inside a `forceBeamColumn` fail, the element repeats them with its initial flexibility. That
fallback tests only the compatibility of the linearized sections, so it stops at once on any straight branch of a
backbone, even on the branch's extension beyond its end. The element then returns end moments that its hinges cannot
carry, and the joints are balanced against those moments. This happens as a hinge passes its peak.
"""

from typing import Any, NamedTuple

from frames.nonlinear.structure import Structure
from opensees_models import building_model
from opensees_models.algorithms import TOLERANCE_KN
from opensees_models.hinge_sections import RADAU_SECTIONS
from opensees_models.tags import Tags

TOLERANCE = 1e-3  # of a member's yield moment, and of the frame's weight
SETTLING_STEP = 1e-6  # of the usual step; an element without loads is not updated unless it moves
MAX_SETTLING_STEPS = 1000
_MIN_TOLERANCE = 10 * TOLERANCE_KN  # in kN or kN m, so that whatever Newton's method accepts is within it


class MomentCheck(NamedTuple):
    """Where to compare a member's end moments with those of its hinges, in one plane of bending."""

    element: int
    bending: int
    """0 about the element's local z, and 1 about its local y."""
    last_section: int
    tolerance_knm: float


def moment_checks(structure: Structure) -> list[MomentCheck]:
    """Return the check of each member of the true model. The smooth model needs no checks."""
    tags = Tags(structure.frame.topology)
    last = (
        building_model.section_counts(structure, tags)
        if structure.floors
        else dict.fromkeys(tags.members, RADAU_SECTIONS)
    )
    return [
        MomentCheck(tag, bending, last[tag], _tolerance(max(member.positive.yield_knm, member.negative.yield_knm)))
        for tag, bending, member in zip(tags.members, tags.bending, structure.members, strict=True)
    ]


def force_tolerance_kn(structure: Structure) -> float:
    """Return the largest unbalanced force, or moment in kN m, that a joint may have."""
    return _tolerance(structure.weight_kn)


def _tolerance(size: float) -> float:
    return float(f"{max(TOLERANCE * size, _MIN_TOLERANCE):.2g}")  # rounded, since exported scripts list it


class EquilibriumCheck:
    """Tells whether the joints are balanced, and each member's end moments are those that its hinges carry."""

    def __init__(self, ops: Any, structure: Structure) -> None:
        self._ops = ops
        self._tolerance_kn = force_tolerance_kn(structure)
        self._members = moment_checks(structure)

    def holds(self) -> bool:
        """Return whether the present state of a static analysis is in equilibrium."""
        return self.hinges_hold() and max(map(abs, self._ops.printB("-ret"))) <= self._tolerance_kn

    def hinges_hold(self) -> bool:
        """Return whether every member's end moments are those that its hinges carry."""
        end_forces, section_force = self._ops.basicForce, self._ops.sectionForce
        for member, bending, last, tolerance_knm in self._members:
            forces = end_forces(member)
            if abs(forces[1 + 2 * bending] + section_force(member, 1, 2 + bending)) > tolerance_knm:
                return False
            if abs(forces[2 + 2 * bending] - section_force(member, last, 2 + bending)) > tolerance_knm:
                return False
        return True
