"""The members of a design's nonlinear model, by the rules of the frame's code."""

import numpy as np

from frames.codes.registry import design_code
from frames.model.frame import Design, Frame
from frames.nonlinear.deteriorating import deteriorating_beam, deteriorating_column
from frames.nonlinear.mechanism import axial_swings_kn, with_span_hinge
from frames.nonlinear.structure import Structure

_NOTABLE_SHARE = 0.95


def _states(records: np.ndarray) -> list[dict[str, float]]:
    return [dict(zip(records.dtype.names or (), values, strict=True)) for values in records.tolist()]


def _idealize(frame: Frame, design: Design, with_mechanism: bool) -> Structure:
    code, topology = design_code(frame), frame.topology
    model = code.checked_model(design)
    groups = code.detailed(design, model)
    beams = []
    for member, state in zip(topology.beams, _states(model.beams), strict=True):
        beam = code.nonlinear_beam(member, groups[member.group], model, state)
        if frame.model == "imk":
            beam = deteriorating_beam(beam, member, frame.joints == "rigid")
        beams.append(with_span_hinge(beam, state["flexible_m"]) if with_mechanism else beam)
    swings_kn = axial_swings_kn(topology, beams) if with_mechanism else [0.0] * len(topology.columns)
    columns = tuple(
        code.nonlinear_column(member, groups[member.group], model, state, swing_kn)
        for member, state, swing_kn in zip(topology.columns, _states(model.columns), swings_kn, strict=True)
    )
    if frame.model == "imk":
        columns = tuple(map(deteriorating_column, columns, topology.columns))
    return Structure(frame, columns, tuple(beams), float(model.stories["lateral_kn"].sum()), code.procedure)


def idealize(frame: Frame, design: Design) -> Structure:
    """The paper's model has hinges that take no account of the beams' mechanism."""
    return _idealize(frame, design, with_mechanism=not frame.basic)


def mechanism_warnings(frame: Frame, design: Design) -> list[str]:
    """Say where the paper's model credits a member with strength that it does not have in the mechanism."""
    if not frame.basic:
        return []
    paper, full = idealize(frame, design), _idealize(frame, design, with_mechanism=True)
    topology, warnings = frame.topology, []
    shares = [beam.sagging_share for beam in full.beams]
    if min(shares) < _NOTABLE_SHARE:
        warnings.append(
            f"The {topology.beams[np.argmin(shares)].name} would yield within its span once its end reached "
            f"{min(shares):.0%} of its sagging strength. The paper's model lets beams yield only at their ends."
        )
    shares = [
        min(own.positive.yield_knm, own.negative.yield_knm) / credited.positive.yield_knm
        for own, credited in zip(full.columns, paper.columns, strict=True)
    ]
    if min(shares) < _NOTABLE_SHARE and frame.model != "fiber":
        warnings.append(
            f"At the axial force that yielding beams give it, on the windward side, the "
            f"{topology.columns[np.argmin(shares)].name} has {min(shares):.0%} of the strength that it has under "
            "gravity. The paper's model credits it with all."
        )
    return warnings
