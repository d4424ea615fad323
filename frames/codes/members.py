"""The members of the nonlinear models, from a code's hinges and a model that has checked the design."""

from typing import Any

from frames.analysis.model import DEAD, SEMI_RIGID, CodeModel
from frames.codes.base import Detailed
from frames.model.structural_model import Member
from frames.nonlinear.structure import BeamMember, ColumnMember, Hinge, HingeLaw
from sections.members import Flange


def column_member(
    member: Member,
    detailed: Detailed,
    model: CodeModel,
    state: Any,
    stiffness_share: float,
    hinges: tuple[Hinge, Hinge],
    law: HingeLaw,
) -> ColumnMember:
    """The hinges are those of sway to the right and to the left. The frame's own stiffness replaces the code's."""
    return ColumnMember(
        section=detailed.section,
        hoops=detailed.hoops,
        materials=member.materials,
        stiffness_share=member.stiffness_share or stiffness_share,
        positive=hinges[0],
        negative=hinges[1],
        offsets_m=(state["start_offset_m"], state["end_offset_m"]),
        law=law,
        own_weight_kn=float(model.basis["unit_weight_kn_m3"]) * member.length_m * detailed.section.area_mm2 / 1e6,
        joint_load_kn=state["joint_dead_kn"] + float(model.basis["live_share"]) * state["joint_live_kn"],
        joint_weight_kn=state["joint_weight_kn"],
        gravity_kn=state["gravity_kn"],
    )


def beam_gravity_kn_m(member: Member, model: CodeModel, state: Any) -> float:
    return float(model.forces["load_kn_m"][state["number"], DEAD] + model.basis["live_share"] * member.live_kn_m)


def beam_member(
    member: Member,
    detailed: Detailed,
    model: CodeModel,
    state: Any,
    stiffness_share: float,
    hinges: tuple[Hinge, Hinge],
    flange: Flange | None,
) -> BeamMember:
    """The hinges are the sagging and the hogging one. A semi-rigid joint leaves a beam its center-line stiffness."""
    kept = (state["flexible_m"] / member.length_m) ** 3 if model.basis["joints"] == SEMI_RIGID else 1.0
    return BeamMember(
        section=detailed.section,
        hoops=detailed.hoops,
        materials=member.materials,
        stiffness_share=kept * (member.stiffness_share or stiffness_share),
        positive=hinges[0],
        negative=hinges[1],
        offsets_m=(state["start_offset_m"], state["end_offset_m"]),
        flange=flange,
        gravity_kn_m=beam_gravity_kn_m(member, model, state),
    )
