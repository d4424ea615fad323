"""The beams' sway mechanism: hinges within their spans, and the axial forces that it gives the columns."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from frames.analysis.model import floor_of
from frames.model.frame import Frame
from frames.nonlinear.structure import BeamMember
from sections.materials import Materials
from sections.members import Section

_MIN_SAGGING_SHARE = 0.05  # an end that would still be hogging keeps this much, so that it has a backbone


def hinge_distance_m(strengths_knm: float, gravity_kn_m: float, span_m: float) -> float:
    """Return the distance between a beam's hogging and sagging hinges. `strengths_knm` is the sum of their My."""
    return span_m if gravity_kn_m * span_m**2 <= 2 * strengths_knm else math.sqrt(2 * strengths_knm / gravity_kn_m)


def with_span_hinge(beam: BeamMember, span_m: float) -> BeamMember:
    """Return the beam with end hinges that represent a sagging hinge which gravity has moved into the span.

    The end yields at the moment that it carries when the hinge in the span forms. The true hinges are closer together
    than the ends, and so rotate further for the same sway. The rotations of both backbones are reduced in that ratio.
    """
    sagging, hogging = beam.positive, beam.negative
    apart_m = hinge_distance_m(sagging.yield_knm + hogging.yield_knm, beam.gravity_kn_m, span_m)
    if apart_m == span_m:
        return beam
    share = max(1 - beam.gravity_kn_m * (span_m - apart_m) ** 2 / (2 * sagging.yield_knm), _MIN_SAGGING_SHARE)
    return replace(
        beam,
        positive=sagging._replace(yield_knm=share * sagging.yield_knm, row=sagging.row.scaled(apart_m / span_m)),
        negative=hogging._replace(row=hogging.row.scaled(apart_m / span_m)),
        sagging_share=share,
    )


def yield_shares(frame: Frame, columns_knm: np.ndarray, beams_knm: np.ndarray, weights_kn: np.ndarray) -> np.ndarray:
    """Return, by floor, the share of its beams' strength that is reached when the frame becomes a mechanism.

    The arguments are by story: the sum of the columns' yield moments at one end, the sum of the beams' at both ends,
    and the floor's weight. Forces are in proportion to weight times height. Of the mechanisms in which a run of stories
    sways, the weakest governs. Its beams yield, and other floors take half the moments of the stories that they join.
    """
    forces = weights_kn * np.cumsum(frame.stories_m)
    story_moments = np.cumsum(forces[::-1])[::-1] * frame.stories_m  # for a load factor of 1
    feet_knm, tops_knm, foot_shares = columns_knm.copy(), columns_knm.copy(), np.full(len(forces), 0.5)
    tops_knm[-1] = min(columns_knm[-1], beams_knm[-1])
    if frame.base == "pinned":
        feet_knm[0] = foot_shares[0] = 0.0
    beams_below_knm, moments_up_to = np.cumsum(beams_knm) - beams_knm, np.cumsum(story_moments)
    lowest, highest = np.triu_indices(len(forces))
    resisted_knm = feet_knm[lowest] + beams_below_knm[highest] - beams_below_knm[lowest] + tops_knm[highest]
    load_factors = resisted_knm / (moments_up_to[highest] - moments_up_to[lowest] + story_moments[lowest])
    weakest = load_factors.argmin()

    floor_moments = (1 - foot_shares) * story_moments + np.append((foot_shares * story_moments)[1:], 0.0)
    shares = np.minimum(load_factors[weakest] * floor_moments / beams_knm, 1.0)
    shares[lowest[weakest] : highest[weakest]] = 1.0
    if highest[weakest] == len(forces) - 1:
        shares[-1] = tops_knm[-1] / beams_knm[-1]
    return shares


def axial_swings_kn(
    frame: Frame, beams: Sequence[BeamMember], column_yields_knm: Sequence[float], top_weights_kn: np.ndarray
) -> list[float]:
    """Return the compression that each column gains when its frame becomes a mechanism in sway to the right.

    The last arguments are by column: its yield moment under gravity, and the seismic weight at its top.
    """
    model = frame.topology
    count = len(model.planes)
    column_floors, beam_floors = (
        [floor_of(model, member) for member in members] for members in (model.columns, model.beams)
    )
    shears_kn = np.array(
        [
            (beam.positive.yield_knm + beam.negative.yield_knm) / (member.length_m - sum(beam.offsets_m))
            for member, beam in zip(model.beams, beams, strict=True)
        ]
    )
    by_plane = zip(
        np.bincount(column_floors, column_yields_knm).reshape(count, -1),
        np.bincount(beam_floors, shears_kn * [member.length_m for member in model.beams]).reshape(count, -1),
        np.bincount(column_floors, top_weights_kn).reshape(count, -1),
        strict=True,
    )
    shares = np.concatenate([yield_shares(frame, *sums) for sums in by_plane])
    on_joints_kn = np.zeros(len(model.joints))
    for member, shear_kn in zip(model.beams, (shares[beam_floors] * shears_kn).tolist(), strict=True):
        on_joints_kn[member.start] -= shear_kn
        on_joints_kn[member.end] += shear_kn
    return model.column_loads(on_joints_kn).round(6).tolist()  # equal beams then cancel exactly


def reached_axial_kn(column: Section, materials: Materials, axial_kn: float) -> float:
    """Return a column's compression. Its tension stops at the specified yield force of its bars, which then stretch."""
    return max(axial_kn, -column.steel_mm2 * materials.fy_mpa / 1e3)
