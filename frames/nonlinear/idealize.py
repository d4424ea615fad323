"""The members of a design's nonlinear model, by the rules of the frame's code."""

from typing import TYPE_CHECKING

import numpy as np

from frames.analysis.model import stories_by_plane
from frames.codes.registry import design_code
from frames.model.frame import Design, Frame
from frames.nonlinear.building import as_building
from frames.nonlinear.deteriorating import deteriorating_beam, deteriorating_column
from frames.nonlinear.mechanism import axial_swings_kn, with_span_hinge
from frames.nonlinear.structure import Structure

if TYPE_CHECKING:
    from frames.codes.review import CodeReview

_WARN_BELOW_SHARE = 0.95


def idealize(frame: Frame, design: Design, review: "CodeReview | None" = None) -> Structure:
    """Return the design as the nonlinear models need it.

    Hinges depend on the results of the code checks, which are run here unless the design's `review` is given. Under
    basic detailing, hinges take no account of the beams' sway mechanism, as in the source paper.
    """
    return _idealize(frame, design, review, with_mechanism=not frame.basic)


def _as_dictionaries(records: np.ndarray) -> list[dict[str, float]]:
    return [dict(zip(records.dtype.names or (), values, strict=True)) for values in records.tolist()]


def _idealize(frame: Frame, design: Design, review: "CodeReview | None", with_mechanism: bool) -> Structure:
    code, model = design_code(frame), frame.topology
    checked = review.model if review else code.checked_model(design)
    groups = code.built_sections(design, checked)
    oriented = {(member.group, member.is_turned): member for member in model.columns}
    oriented_groups = {key: groups[member.group].in_member(member) for key, member in oriented.items()}
    built_columns = [oriented_groups[member.group, member.is_turned] for member in model.columns]
    beams = []
    for member, state in zip(model.beams, _as_dictionaries(checked.beams), strict=True):
        beam = code.hinges.beam(member, groups[member.group], checked, state)
        if frame.model == "imk":
            beam = deteriorating_beam(beam, member, frame.joints == "rigid")
        beams.append(with_span_hinge(beam, state["flexible_m"]) if with_mechanism else beam)
    states, swings_kn = _as_dictionaries(checked.columns), [0.0] * len(model.columns)
    if with_mechanism:
        yields_knm = [
            code.hinges.column_yield_knm(member, built, state["gravity_kn"])
            for member, built, state in zip(model.columns, built_columns, states, strict=True)
        ]
        swings_kn = axial_swings_kn(frame, beams, yields_knm, checked.columns["joint_weight_kn"])
    columns = tuple(
        code.hinges.column(member, built, checked, state, swing_kn)
        for member, built, state, swing_kn in zip(model.columns, built_columns, states, swings_kn, strict=True)
    )
    if frame.model == "imk":
        columns = tuple(map(deteriorating_column, columns, model.columns))
    base_shear_kn = float(stories_by_plane(checked)["lateral_kn"].sum(axis=1).max())
    structure = Structure(frame, columns, tuple(beams), base_shear_kn, code.hinges.procedure, design)
    return as_building(structure, checked) if model.is_building else structure


def mechanism_warnings(frame: Frame, design: Design, review: "CodeReview | None" = None) -> list[str]:
    """Warn where, under basic detailing, the model credits a member with strength that the mechanism takes away."""
    if not frame.basic:
        return []
    credited = _idealize(frame, design, review, with_mechanism=False)
    in_mechanism = _idealize(frame, design, review, with_mechanism=True)
    model, warnings = frame.topology, []
    shares = [beam.sagging_share for beam in in_mechanism.beams]
    if min(shares) < _WARN_BELOW_SHARE:
        warnings.append(
            f"The {model.beams[np.argmin(shares)].name} would yield within its span once its end reached "
            f"{min(shares):.0%} of its sagging strength. Basic detailing lets beams yield only at their ends."
        )
    shares = [
        min(column.positive.yield_knm, column.negative.yield_knm) / under_gravity.positive.yield_knm
        for column, under_gravity in zip(in_mechanism.columns, credited.columns, strict=True)
    ]
    if min(shares) < _WARN_BELOW_SHARE and frame.model != "fiber":
        warnings.append(
            f"At the axial force that yielding beams give it, on the windward side, the "
            f"{model.columns[np.argmin(shares)].name} has {min(shares):.0%} of the strength that it has under "
            "gravity. Basic detailing credits it with all."
        )
    return warnings
