"""Reading the state of a model after a step."""

from typing import Any

import numpy as np

from frames.nonlinear.performance import State
from frames.nonlinear.structure import Structure
from opensees_models.fiber_sections import fiber_length_m
from opensees_models.model import Tags
from opensees_models.workers.supervisor import NotFiniteError
from sections.first_yield import first_yield

Reading = tuple[list[float], list[list[float]], list[list[float]]]
END_SECTIONS = (1, 6)  # of HingeRadau


class _FiberHinges:
    """OpenSees' own plastic deformation counts cracking, so rotations come from the curvature past yield."""

    def __init__(self, structure: Structure) -> None:
        axial_kn = [column.gravity_kn for column in structure.columns] + [0.0] * len(structure.beams)
        loaded = list(zip(structure.members, axial_kn, strict=True))
        self._sagging, self._hogging = (
            np.array([first_yield(m.section, m.materials.expected, kn, sagging, m.flange)[:1] for m, kn in loaded])
            for sagging in (True, False)
        )
        self._lengths_m = np.array(list(map(fiber_length_m, structure.members, structure.flexible_lengths_m)))[:, None]

    def rotations(self, curvatures: np.ndarray) -> np.ndarray:
        """[member, end]"""
        return (curvatures - curvatures.clip(-self._hogging, self._sagging)) * self._lengths_m


class Gauges:
    """`read` is called at every step and does the least it can; `state` makes sense of the few readings that matter."""

    def __init__(self, ops: Any, structure: Structure) -> None:
        tags = Tags(structure.frame.topology)
        self._ops = ops
        self._joints, self._columns, self._members = tags.joints, tags.columns, tags.columns + tags.beams
        self._reads_moments = structure.limits_moments
        self._fibers = _FiberHinges(structure) if structure.frame.model == "fiber" else None

    def read(self) -> Reading:
        ops = self._ops
        if self._fibers:
            bending = [[ops.sectionDeformation(member, end, 2) for end in END_SECTIONS] for member in self._members]
        else:
            bending = [ops.eleResponse(member, "plasticDeformation") for member in self._members]
        return (
            [ops.nodeDisp(joint, 1) for joint in self._joints],
            bending,
            [ops.basicForce(member) for member in (self._members if self._reads_moments else self._columns)],
        )

    def state(self, reading: Reading) -> State:
        sway_m, deformations, forces = map(np.array, reading)
        if not all(np.isfinite(values).all() for values in (sway_m, deformations, forces)):
            raise NotFiniteError
        # Sagging turns the first end clockwise.
        rotations = self._fibers.rotations(deformations) if self._fibers else deformations[:, 1:] * (-1, 1)
        columns, beams = np.split(rotations, [len(self._columns)])
        moments_knm = forces[: len(forces) * self._reads_moments, 1:] * (-1, 1)
        return State(sway_m, columns, beams, -forces[: len(columns), 0], moments_knm)
