"""Reading the state of an OpenSees model after a step."""

from typing import Any, NamedTuple

import numpy as np

from frames.nonlinear.errors import NotFiniteError
from frames.nonlinear.solver import State
from frames.nonlinear.structure import ColumnMember, Structure
from opensees_models.fiber_sections import fiber_length_m
from opensees_models.hinge_sections import RADAU_SECTIONS
from opensees_models.tags import Tags
from sections.first_yield import first_yield

_END_SECTIONS = (1, RADAU_SECTIONS)
_SAGGING_POSITIVE = (-1, 1)  # OpenSees counts counterclockwise, and sagging turns a member's start clockwise


class Reading(NamedTuple):
    """A state as OpenSees returns it."""

    sway_m: list[float]
    """[joint]"""
    deformations: list[list[float]]
    """[member]: the curvature at each end with fibers, and otherwise the plastic stretch and end rotations."""
    forces: list[list[float]]
    """The tension and the end moments: of every member if the checks need moments, and otherwise of the columns."""


class _FiberHinges:
    """OpenSees' own plastic deformation includes cracking, so rotations are taken from the curvature past yield."""

    def __init__(self, structure: Structure) -> None:
        def yield_curvatures(sagging: bool) -> np.ndarray:
            curvatures = []
            for member in structure.members:
                axial_kn = member.gravity_kn if isinstance(member, ColumnMember) else 0.0
                point = first_yield(member.section, member.materials.expected, axial_kn, sagging, member.flange)
                curvatures.append(point.curvature_per_m)
            return np.array(curvatures)[:, None]

        self._sagging, self._hogging = yield_curvatures(True), yield_curvatures(False)
        self._lengths_m = np.array(list(map(fiber_length_m, structure.members, structure.flexible_lengths_m)))[:, None]

    def rotations(self, curvatures: np.ndarray) -> np.ndarray:
        """Return the plastic rotations for curvatures by [member, end]."""
        return (curvatures - curvatures.clip(-self._hogging, self._sagging)) * self._lengths_m


class StateReader:
    """Reads states in two stages: `read` runs at every step, and `state` only for the few readings that are used."""

    def __init__(self, ops: Any, structure: Structure) -> None:
        model, tags = structure.frame.topology, Tags(structure.frame.topology)
        self._ops, self._sways, self._members = ops, tags.sways, tags.members
        bending = np.array(tags.bending)[:, None]
        self._ends = np.arange(len(bending))[:, None], (1, 2) + 2 * bending  # where a reading has the end values
        self._signs = _SAGGING_POSITIVE * (1 - 2 * bending)
        self._columns, self._beams = np.array(model.numbers("column")), np.array(model.numbers("beam"))
        self._reads_moments = structure.checks_need_moments
        self._members_with_forces = tags.members if self._reads_moments else tags.of_kind("column")
        self._fibers = _FiberHinges(structure) if structure.frame.model == "fiber" else None

    def read(self) -> Reading:
        """Copy the present state out of OpenSees."""
        ops = self._ops
        if self._fibers:
            deformations = [[ops.sectionDeformation(tag, end, 2) for end in _END_SECTIONS] for tag in self._members]
        else:
            deformations = [ops.eleResponse(tag, "plasticDeformation") for tag in self._members]
        sway_m = [ops.nodeDisp(*sway) for sway in self._sways]
        return Reading(sway_m, deformations, [ops.basicForce(tag) for tag in self._members_with_forces])

    def state(self, reading: Reading) -> State:
        """Convert a reading to the arrays and signs of the drivers."""
        sway_m, deformations, forces = map(np.array, reading)
        if not all(np.isfinite(values).all() for values in (sway_m, deformations, forces)):
            raise NotFiniteError
        rotations = self._fibers.rotations(deformations) if self._fibers else deformations[self._ends] * self._signs
        column_forces = forces[self._columns] if self._reads_moments else forces
        state = State(sway_m, rotations[self._columns], rotations[self._beams], -column_forces[:, 0])
        return state._replace(moments_knm=forces[self._ends] * self._signs) if self._reads_moments else state
