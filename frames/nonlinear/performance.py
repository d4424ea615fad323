"""Drifts and hinge rotations against their limits."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frames.model.structural_model import StructuralModel
from frames.nonlinear.pushover.response import Deformation
from frames.nonlinear.structure import Structure
from sections.codes.asce41_13.hinges import HingeRow

MIN_ROTATION = 1e-5  # stands in for a limit of zero, so that ratios stay finite


class State(NamedTuple):
    """The frame at one instant, in the order of its topology."""

    sway_m: np.ndarray
    """[joint]"""
    column_rotations: np.ndarray
    """[column, end]: plastic."""
    beam_rotations: np.ndarray
    """[beam, end]: plastic, and positive in sagging."""
    axial_kn: np.ndarray
    """[column]: positive in compression."""
    moments_knm: np.ndarray = np.empty((0, 2))
    """[member, end]: with the signs of the rotations. They are read only where a check needs them."""


class DriftGauge:
    def __init__(self, topology: StructuralModel) -> None:
        self._feet = np.array([column.start for column in topology.columns])
        self._heads = np.array([column.end for column in topology.columns])
        self._heights_m = np.array([column.length_m for column in topology.columns])
        self._sway_m = np.zeros(len(topology.nodes))  # that of the supports stays 0

    def drifts(self, sway_m: Sequence[float] | np.ndarray) -> np.ndarray:
        """Give each column's drift, with its sign, from the joints' sway."""
        self._sway_m[: len(sway_m)] = sway_m
        return (self._sway_m[self._heads] - self._sway_m[self._feet]) / self._heights_m


class Limits:
    """The acceptance limits of one structure's hinges."""

    def __init__(self, structure: Structure) -> None:
        self._topology, self._columns = structure.frame.topology, structure.columns
        self._gauge = DriftGauge(self._topology)
        self._objective = dict(zip(structure.frame.levels, structure.procedure.objective, strict=True))
        frame = structure.frame
        self._stops_at_a = frame.model == "fiber" and not frame.basic and not structure.limits_moments
        rows = [(beam.positive.row, beam.negative.row) for beam in structure.beams]
        self._beam_a = np.array([[row.a for row in pair] for pair in rows])
        self._beam_b = np.array([[row.b for row in pair] for pair in rows])
        self._beam_limits = {
            level: np.array([[self._limit(row, place) for row in pair] for pair in rows])
            for level, place in self._objective.items()
        }
        self._column_a = np.array([column.positive.row.a for column in structure.columns])
        self._crushing_kn = np.array([c.section.area_mm2 * c.materials.expected.fc_mpa / 1e3 for c in self._columns])
        self._structure = structure

    @cached_property
    def _at_yield(self) -> np.ndarray:
        """[moment or rotation, member, end, sign]. Sway bends a column's foot the other way than its head."""
        hinges = [[(own.negative, own.positive), (own.positive, own.negative)] for own in self._columns]
        hinges += [[(own.positive, own.negative)] * 2 for own in self._structure.beams]
        pairs = [[[(own.yield_knm, own.yield_rotation) for own in end] for end in ends] for ends in hinges]
        return np.moveaxis(np.array(pairs), -1, 0)

    def drifts(self, state: State) -> np.ndarray:
        """[story]: the largest over its columns."""
        return self._topology.story_maxima("column", np.abs(self._gauge.drifts(state.sway_m)))

    def column_ratios(self, state: State, level: str) -> np.ndarray:
        """[column]. The limit follows the axial force."""
        if len(state.moments_knm):
            return self._chord_ratios(state, level)[: len(self._columns)]
        rotations = np.abs(state.column_rotations).max(axis=1)
        yielded = np.flatnonzero(rotations)
        rotations[yielded] /= self._column_limits(state, level, yielded)
        return rotations

    def _column_limits(self, state: State, level: str, numbers: Iterable[int]) -> np.ndarray:
        axial_ratios, place = (state.axial_kn / self._crushing_kn).tolist(), self._objective[level]
        rows = (self._columns[number].law.at(axial_ratios[number]) for number in numbers)
        return np.maximum([self._limit(row, place) for row in rows], MIN_ROTATION)

    def _limit(self, row: HingeRow, place: float) -> float:
        """Return a hinge's limit. Fibers do not lose strength at `a` as ASCE 41 expects, so they may not pass it."""
        return min(row.limit(place), row.a) if self._stops_at_a else row.limit(place)

    def _rotations(self, state: State, level: str) -> tuple[np.ndarray, np.ndarray]:
        """Give demands and limits, by [member, end]. The elastic part of a chord rotation is in proportion to M."""
        rotations = np.vstack([state.column_rotations, state.beam_rotations])
        yields_knm, yield_rotations = self._at_yield
        if len(state.moments_knm):
            rotations += state.moments_knm * _by_sign(state.moments_knm, yield_rotations / yields_knm)
        of_columns = self._column_limits(state, level, range(len(self._columns)))
        plastic = np.vstack([of_columns[:, None].repeat(2, axis=1), self._beam_limits[level]])
        return np.abs(rotations), _by_sign(rotations, plastic[:, None] + yield_rotations)

    def _chord_ratios(self, state: State, level: str) -> np.ndarray:
        return np.divide(*self._rotations(state, level)).max(axis=1)

    def shears_kn(self, state: State) -> np.ndarray | None:
        """[member, demand or strength]: the larger shear of its ends, with the larger ductility."""
        structure = self._structure
        if not len(state.moments_knm):
            return None
        plastic, lengths_m = np.vstack([state.column_rotations, state.beam_rotations]), structure.flexible_lengths_m
        ductilities = (np.abs(plastic) / _by_sign(plastic, self._at_yield[1])).max(axis=1).tolist()
        loads_kn_m = [0.0] * len(self._columns) + [beam.gravity_kn_m for beam in structure.beams]
        demands_kn = np.abs(np.diff(state.moments_knm)[:, 0]) / lengths_m + np.multiply(loads_kn_m, lengths_m) / 2
        loaded = zip(
            structure.members, state.axial_kn.tolist() + [0.0] * len(structure.beams), ductilities, strict=True
        )
        strengths_kn = [own.shear.strength_kn(*demands) if own.shear else np.inf for own, *demands in loaded]
        return np.column_stack([demands_kn, strengths_kn])

    def deformation(self, state: State, level: str) -> Deformation:
        """The demands and limits of which the other methods give the ratios."""
        drifts = np.abs(self._gauge.drifts(state.sway_m))
        return Deformation(state.sway_m, drifts, *self._rotations(state, level), self.shears_kn(state))

    def beam_ratios(self, state: State, level: str) -> np.ndarray:
        """[beam]."""
        if len(state.moments_knm):
            return self._chord_ratios(state, level)[len(self._columns) :]
        return _over_signed_limits(state.beam_rotations, self._beam_limits[level])

    def backbone_ratios(self, state: State) -> tuple[float, float]:
        """Give the largest rotation over `b`, of the columns and of the beams. A column's follows the axial force."""
        rotations, axial_ratios = np.abs(state.column_rotations).max(axis=1), state.axial_kn / self._crushing_kn
        columns = 0.0
        for number in np.flatnonzero(rotations > MIN_ROTATION):
            column = self._columns[number]
            row = column.positive.row if column.energy_factor else column.law.at(axial_ratios[number])
            columns = max(columns, float(rotations[number]) / max(row.b, MIN_ROTATION))
        return columns, float(_over_signed_limits(state.beam_rotations, self._beam_b).max())

    def softening(self, state: State) -> np.ndarray:
        """[story]: the largest rotation over `a`."""
        columns = np.abs(state.column_rotations).max(axis=1) / np.maximum(self._column_a, MIN_ROTATION)
        beams = _over_signed_limits(state.beam_rotations, self._beam_a)
        return np.maximum(self._topology.story_maxima("column", columns), self._topology.story_maxima("beam", beams))


def _by_sign(values: np.ndarray, options: np.ndarray) -> np.ndarray:
    """Pick from [..., positive or negative]."""
    return np.where(values > 0, options[..., 0], options[..., 1])


def _over_signed_limits(rotations: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Divide rotations by [beam, end] by their limits, which are by [beam, sagging or hogging]."""
    return np.abs(np.maximum(rotations.max(axis=1) / limits[:, 0], -rotations.min(axis=1) / limits[:, 1]))
