"""Drifts, hinge rotations and shears at one state of a structure, against their limits."""

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from frames.model.structural_model import StructuralModel
from frames.nonlinear.direction import PushDirection
from frames.nonlinear.pushover.response import Deformation
from frames.nonlinear.solver import State
from frames.nonlinear.structure import ColumnMember, Structure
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
        self._supports_m = np.zeros(len(model.supports))

    def drifts(self, joint_sway_m: np.ndarray) -> np.ndarray:
        """Return each column's drift ratio, with its sign."""
        sway_m = np.concatenate([joint_sway_m, self._supports_m])
        return (sway_m[self._tops] - sway_m[self._feet]) / self._heights_m


_gauge_of = lru_cache(maxsize=16)(DriftGauge)


class Limits:
    """The acceptance limits of one structure's hinges."""

    def __init__(self, structure: Structure) -> None:
        frame = structure.frame
        self._structure, self._model, self._columns = structure, frame.topology, structure.columns
        self._gauge = _gauge_of(self._model)
        self._objectives = dict(zip(frame.levels, structure.procedure.objective, strict=True))
        self._has_moments = structure.checks_need_moments
        self._stops_at_a = frame.model == "fiber" and not frame.basic and not self._has_moments
        # [beam, sagging or hogging] for each field
        beam_rows = HingeRow(
            *np.array([(*beam.positive.row, *beam.negative.row) for beam in structure.beams])
            .reshape(-1, 2, 6)
            .transpose(2, 0, 1)
        )
        self._beam_a, self._beam_b = np.asarray(beam_rows.a), np.asarray(beam_rows.b)
        self._beam_limits = {
            level: np.minimum(beam_rows.limit(objective), self._beam_a if self._stops_at_a else np.inf)
            for level, objective in self._objectives.items()
        }
        self._ag_fc_kn = np.array(
            [column.section.area_mm2 * column.materials.expected.fc_mpa / 1e3 for column in self._columns]
        )

    def drifts(self, state: State) -> np.ndarray:
        """Return each story's drift ratio: the largest of its columns'."""
        return self._model.story_maxima("column", np.abs(self._gauge.drifts(state.sway_m)))

    def column_ratios(self, states: State, level: str) -> np.ndarray:
        """Return each column's largest rotation over its limit at its axial force, in one or more states."""
        objective = self._objectives[level]

        def limit(column: ColumnMember, axial_ratio: float) -> float:
            return (
                max(self._limit(column.law.at(axial_ratio), objective), MIN_ROTATION) + column.positive.yield_rotation
            )

        return self._over_column_limits(self._checked_rotations(states, "column"), states.axial_kn, limit)

    def beam_ratios(self, states: State, level: str) -> np.ndarray:
        """Return each beam's largest rotation over the limit for its sign of bending, in one or more states."""
        limits = self._beam_limits[level]
        if self._has_moments:
            limits = limits + self._yield_points.rotations[self._model.numbers("beam"), 0]
        return _over_signed_limits(self._checked_rotations(states, "beam"), limits)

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

    def backbone_ratios(self, states: State) -> BackboneRatios:
        """Return the largest rotations over `b`. Except in the `imk` model, a column's `b` follows its axial force."""

        def limit(column: ColumnMember, axial_ratio: float) -> float:
            return max((column.positive.row if column.energy_factor else column.law.at(axial_ratio)).b, MIN_ROTATION)

        rotations = self._resultants(states.column_rotations)
        rotations = np.where(np.abs(rotations) > MIN_ROTATION, rotations, 0.0)
        of_columns = self._over_column_limits(rotations, states.axial_kn, limit)
        return BackboneRatios(of_columns.max(), _over_signed_limits(states.beam_rotations, self._beam_b).max())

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

    def _checked_rotations(self, states: State, kind: str) -> np.ndarray:
        """Return [..., member, end]. A chord rotation includes an elastic part, in proportion to the moment."""
        rotations = states.column_rotations if kind == "column" else states.beam_rotations
        if self._has_moments:
            members, at_yield = self._model.numbers(kind), self._yield_points
            moments_knm = states.moments_knm[..., members.start : members.stop, :]
            flexibilities = (at_yield.rotations / at_yield.moments_knm)[members.start : members.stop]
            rotations = rotations + moments_knm * _by_sign(moments_knm, flexibilities)
        return self._resultants(rotations) if kind == "column" else rotations

    def _resultants(self, rotations: np.ndarray) -> np.ndarray:
        """Return columns' rotations by [..., column, end]. In a building, each is the resultant of both planes'."""
        return np.hypot(rotations, rotations[..., self._model.twins, :]) if self._model.is_building else rotations

    def _over_column_limits(
        self, rotations: np.ndarray, axial_kn: np.ndarray, limit: Callable[[ColumnMember, float], float]
    ) -> np.ndarray:
        """Return each column's largest ratio of its rotations to a limit that falls as its compression rises.

        A state cannot govern if another has both more compression and more rotation, so few limits are worked out.
        """
        sizes = np.atleast_2d(np.maximum(np.abs(rotations[..., 0]), np.abs(rotations[..., 1])))
        axial_ratios, ratios = np.atleast_2d(axial_kn / self._ag_fc_kn), [0.0] * len(self._columns)
        if len(sizes) > 1:
            order = np.argsort(-axial_ratios, axis=0), np.arange(len(ratios))
            sizes, axial_ratios = sizes[order], axial_ratios[order]
            sizes[1:][sizes[1:] <= np.maximum.accumulate(sizes)[:-1]] = 0.0
        places = np.nonzero(sizes)
        candidates = zip(places[1].tolist(), sizes[places].tolist(), axial_ratios[places].tolist(), strict=True)
        for number, size, axial_ratio in candidates:
            ratios[number] = max(ratios[number], size / limit(self._columns[number], axial_ratio))
        return np.array(ratios)

    def _rotations_and_limits(self, state: State, level: str) -> tuple[np.ndarray, np.ndarray]:
        """Return the checked rotations, without their signs, and their limits, both by [member, end]."""
        rotations = self._by_member((2,), **{kind: self._checked_rotations(state, kind) for kind in self._model.kinds})
        axial_ratios = (state.axial_kn / self._ag_fc_kn).tolist()
        rows = (column.law.at(axial_ratio) for column, axial_ratio in zip(self._columns, axial_ratios, strict=True))
        column_limits = np.maximum([self._limit(row, self._objectives[level]) for row in rows], MIN_ROTATION)
        plastic_limits = self._by_member((2,), column=column_limits[:, None], beam=self._beam_limits[level])
        return np.abs(rotations), _by_sign(rotations, plastic_limits[:, None] + self._yield_points.rotations)


def largest_sizes(rotations: np.ndarray) -> np.ndarray:
    """Return each member's largest rotation, without its sign, from rotations by [..., member, end]."""
    return np.abs(rotations).reshape(-1, *rotations.shape[-2:]).max(axis=0).max(axis=1)


def _by_sign(values: np.ndarray, options: np.ndarray) -> np.ndarray:
    """For each value, pick from `options` by [..., positive or negative] the one for its sign."""
    return np.where(values > 0, options[..., 0], options[..., 1])


def _over_signed_limits(rotations: np.ndarray, limits: np.ndarray) -> np.ndarray:
    """Return each beam's largest ratio of rotations by [..., beam, end] to limits by [beam, sagging or hogging]."""
    return largest_sizes(np.maximum(rotations / limits[:, :1], -rotations / limits[:, 1:]))
