"""The beams' sway mechanism: hinges within their spans, and the axial forces that it gives the columns."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from frames.model.structural_model import StructuralModel
from frames.nonlinear.structure import BeamMember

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


def axial_swings_kn(topology: StructuralModel, beams: Sequence[BeamMember]) -> list[float]:
    """Return the compression that each column gains when every beam yields in sway to the right."""
    on_joints_kn = np.zeros(len(topology.joints))
    for member, beam in zip(topology.beams, beams, strict=True):
        shear_kn = (beam.positive.yield_knm + beam.negative.yield_knm) / (member.length_m - sum(beam.offsets_m))
        on_joints_kn[member.start] -= shear_kn
        on_joints_kn[member.end] += shear_kn
    return topology.column_loads(on_joints_kn).round(6).tolist()  # equal beams then cancel exactly
