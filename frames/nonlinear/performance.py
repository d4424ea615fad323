"""Drifts, hinge rotations and shears at one state of a structure, against their limits."""

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frames.model.structural_model import StructuralModel
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.pushover.response import Deformation
from frames.nonlinear.solver import State
from frames.nonlinear.structure import Structure
from sections.codes.asce41_13.hinges import HingeRow

MIN_ROTATION = 1e-5  # stands in for a limit of zero, so that ratios stay finite


class BackboneRatios(NamedTuple):
    """The largest plastic rotation over `b`, where a hinge's backbone ends."""

    columns: float
    beams: float


class _YieldPoints(NamedTuple):
    """Each array is by [member, end, positive or negative bending]."""

    moments_knm: np.ndarray
    rotations: np.ndarray


class DriftGauge:
    """Turns the sway of the joints into the drifts of the columns."""

    def __init__(self, model: StructuralModel) -> None:
        self._feet = np.array([column.start for column in model.columns])
        self._tops = np.array([column.end for column in model.columns])
        self._heights_m = np.array([column.length_m for column in model.columns])
        self._node_sway_m = np.zeros(len(model.nodes))  # that of the supports stays 0

    def drifts(self, joint_sway_m: np.ndarray) -> np.ndarray:
        """Return each column's drift ratio, with its sign."""
        self._node_sway_m[: len(joint_sway_m)] = joint_sway_m
        return (self._node_sway_m[self._tops] - self._node_sway_m[self._feet]) / self._heights_m


class Limits:
    """The acceptance limits of one structure's hinges."""

    def __init__(self, structure: Structure) -> None:
        frame = structure.frame
        self._structure, self._model, self._columns = structure, frame.topology, structure.columns
        self._gauge = DriftGauge(self._model)
        self._objectives = dict(zip(frame.levels, structure.procedure.objective, strict=True))
        self._has_moments = structure.checks_need_moments
        self._stops_at_a = frame.model == "fiber" and not frame.basic and not self._has_moments
        beam_rows = [(beam.positive.row, beam.negative.row) for beam in structure.beams]
        self._beam_a = np.array([[row.a for row in rows] for rows in beam_rows])
        self._beam_b = np.array([[row.b for row in rows] for rows in beam_rows])
        self._beam_limits = {
            level: np.array([[self._limit(row, objective) for row in rows] for rows in beam_rows])
            for level, objective in self._objectives.items()
        }
        self._ag_fc_kn = np.array(
            [column.section.area_mm2 * column.materials.expected.fc_mpa / 1e3 for column in self._columns]
        )

    def drifts(self, state: State) -> np.ndarray:
        """Return each story's drift ratio: the largest of its columns'."""
        return self._model.story_maxima("column", np.abs(self._gauge.drifts(state.sway_m)))

    def column_ratios(self, state: State, level: str) -> np.ndarray:
        """Return each column's largest rotation over its limit, which follows its present axial force."""
        if self._has_moments:
            return self._chord_ratios(state, level, "column")
        ratios = np.abs(state.column_rotations).max(axis=1)
        yielded = np.flatnonzero(ratios)
        ratios[yielded] /= self._column_limits(state, level, yielded)
        return ratios

    def beam_ratios(self, state: State, level: str) -> np.ndarray:
        """Return each beam's largest rotation over the limit for its sign of bending."""
        if self._has_moments:
            return self._chord_ratios(state, level, "beam")
        return _over_signed_limits(state.beam_rotations, self._beam_limits[level])

    def shears_kn(self, state: State) -> np.ndarray | None:
        """Return [member, demand or strength], or None if shear is not checked.

        The demand is the larger shear of the two ends, and the strength is taken at the larger ductility.
        """
        if not self._has_moments:
            return None
        structure, plastic = self._structure, self._plastic_rotations(state)
        ductilities = (np.abs(plastic) / _by_sign(plastic, self._yield_points.rotations)).max(axis=1)
        lengths_m = np.array(structure.flexible_lengths_m)
        loads_kn_m = self._by_member(column=0.0, beam=np.array([beam.gravity_kn_m for beam in structure.beams]))
        axial_kn = self._by_member(column=state.axial_kn, beam=0.0)
        demands_kn = np.abs(np.diff(state.moments_knm)[:, 0]) / lengths_m + loads_kn_m * lengths_m / 2
        strengths_kn = [
            member.shear.strength_kn(force_kn, ductility) if member.shear else np.inf
            for member, force_kn, ductility in zip(
                structure.members, axial_kn.tolist(), ductilities.tolist(), strict=True
            )
        ]
        return np.column_stack([demands_kn, strengths_kn])

    def deformation(self, state: State, level: str) -> Deformation:
        """Return every member's demands and limits, of which the other methods give only the ratios."""
        drifts = np.abs(self._gauge.drifts(state.sway_m))
        return Deformation(state.sway_m, drifts, *self._rotations_and_limits(state, level), self.shears_kn(state))

    def backbone_ratios(self, state: State) -> BackboneRatios:
        """Return the largest rotations over `b`. Except in the `imk` model, a column's `b` follows its axial force."""
        rotations, axial_ratios = np.abs(state.column_rotations).max(axis=1), state.axial_kn / self._ag_fc_kn
        of_columns = 0.0
        for number in np.flatnonzero(rotations > MIN_ROTATION):
            column = self._columns[number]
            row = column.positive.row if column.energy_factor else column.law.at(axial_ratios[number])
            of_columns = max(of_columns, float(rotations[number]) / max(row.b, MIN_ROTATION))
        return BackboneRatios(of_columns, float(_over_signed_limits(state.beam_rotations, self._beam_b).max()))

    def softening(self, state: State, direction: PushDirection) -> np.ndarray:
        """Return each story's largest plastic rotation over `a`, in a push in this direction."""
        column_a = [(column.positive if direction.sign > 0 else column.negative).row.a for column in self._columns]
        columns = np.abs(state.column_rotations).max(axis=1) / np.maximum(column_a, MIN_ROTATION)
        beams = _over_signed_limits(state.beam_rotations, self._beam_a)
        return np.maximum(self._model.story_maxima("column", columns), self._model.story_maxima("beam", beams))

    def _by_member(self, shape: tuple[int, ...] = (), **by_kind: np.ndarray | float) -> np.ndarray:
        """Join the values of each kind of member into one array by [member, *shape]."""
        values = np.empty((len(self._model.members), *shape))
        for kind in self._model.kinds:
            values[self._model.numbers(kind)] = by_kind[kind]
        return values

    def _plastic_rotations(self, state: State) -> np.ndarray:
        return self._by_member((2,), column=state.column_rotations, beam=state.beam_rotations)

    @cached_property
    def _yield_points(self) -> _YieldPoints:
        points = []
        for geometry, member in zip(self._model.members, self._structure.members, strict=True):
            at_end = [(hinge.yield_knm, hinge.yield_rotation) for hinge in (member.positive, member.negative)]
            # Sway bends a column's foot the opposite way to its top.
            at_start = at_end[::-1] if geometry.kind == "column" else at_end
            points.append((at_start, at_end))
        return _YieldPoints(*np.moveaxis(np.array(points), -1, 0))

    def _limit(self, row: HingeRow, objective: float) -> float:
        """Return a hinge's limit. Fibers do not lose strength at `a` as ASCE 41 expects, so they may not pass it."""
        return min(row.limit(objective), row.a) if self._stops_at_a else row.limit(objective)

    def _column_limits(self, state: State, level: str, numbers: Iterable[int]) -> np.ndarray:
        axial_ratios, objective = (state.axial_kn / self._ag_fc_kn).tolist(), self._objectives[level]
        rows = (self._columns[number].law.at(axial_ratios[number]) for number in numbers)
        return np.maximum([self._limit(row, objective) for row in rows], MIN_ROTATION)

    def _rotations_and_limits(self, state: State, level: str) -> tuple[np.ndarray, np.ndarray]:
        """Return both by [member, end]. A chord rotation includes an elastic part, in proportion to the moment."""
        rotations, at_yield = self._plastic_rotations(state), self._yield_points
        if self._has_moments:
            rotations += state.moments_knm * _by_sign(state.moments_knm, at_yield.rotations / at_yield.moments_knm)
        column_limits = self._column_limits(state, level, range(len(self._columns)))
        plastic_limits = self._by_member((2,), column=column_limits[:, None], beam=self._beam_limits[level])
        return np.abs(rotations), _by_sign(rotations, plastic_limits[:, None] + at_yield.rotations)

    def _chord_ratios(self, state: State, level: str, kind: str) -> np.ndarray:
        rotations, limits = self._rotations_and_limits(state, level)
        return (rotations / limits).max(axis=1)[self._model.numbers(kind)]


def _by_sign(values: np.ndarray, options: np.ndarray) -> np.ndarray:
    """For each value, pick from `options` by [..., positive or negative] the one for its sign."""
    return np.where(values > 0, options[..., 0], options[..., 1])


def _over_signed_limits(rotations: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Return each beam's largest ratio of rotations by [beam, end] to limits by [beam, sagging or hogging]."""
    return np.abs(np.maximum(rotations.max(axis=1) / limits[:, 0], -rotations.min(axis=1) / limits[:, 1]))
