"""The third part of a design code: the members of the nonlinear models, and the procedure of the pushover."""

from abc import ABC, abstractmethod
from typing import Any, Generic, NamedTuple

from frames.analysis.model import DEAD, SEMI_RIGID, CodeModel
from frames.codes.checks import BuiltSection, Checks, RulesT
from frames.model.structural_model import Member
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import BeamMember, ColumnMember, Hinge, HingeLaw
from sections.members import Flange


class Hinges(ABC, Generic[RulesT]):
    """The nonlinear members of one frame.

    In its methods, `model` has checked the design, and `record` is the member's record in that model.
    """

    def __init__(self, checks: Checks[RulesT]) -> None:
        self.frame, self._checks = checks.frame, checks

    @property
    @abstractmethod
    def procedure(self) -> Procedure:
        """How the frame is pushed, and how its target displacements are found."""

    @abstractmethod
    def column(
        self, member: Member, built: BuiltSection, model: CodeModel, record: Any, swing_kn: float
    ) -> ColumnMember:
        """Return a column with its hinges.

        Sway to the right adds `swing_kn` to its compression, and sway to the left takes that much away.
        """

    @abstractmethod
    def column_yield_knm(self, member: Member, built: BuiltSection, axial_kn: float) -> float:
        """Return a column's yield moment under this compression."""

    @abstractmethod
    def beam(self, member: Member, built: BuiltSection, model: CodeModel, record: Any) -> BeamMember:
        """Return a beam with its hinges."""

    @abstractmethod
    def column_stiffness_share(self, axial_ratio: float) -> float:
        """Return a column's stiffness as a share of Ec Ig. `axial_ratio` is P / (Ag fc), with the expected fc."""


class ColumnHinges(NamedTuple):
    """What a code decides about a nonlinear column."""

    stiffness_share: float
    """Of Ec Ig. A share in the frame file replaces it."""
    to_right: Hinge
    """The hinge under sway to the right."""
    to_left: Hinge
    law: HingeLaw


class BeamHinges(NamedTuple):
    """What a code decides about a nonlinear beam."""

    stiffness_share: float
    """Of Ec Ig. A share in the frame file replaces it."""
    sagging: Hinge
    hogging: Hinge


def column_member(
    member: Member, built: BuiltSection, model: CodeModel, record: Any, hinges: ColumnHinges
) -> ColumnMember:
    """Return a nonlinear column with these hinges, and with the rigid ends and loads of the elastic model."""
    return ColumnMember(
        section=built.section,
        hoops=built.hoops,
        materials=member.materials,
        stiffness_share=member.stiffness_share or hinges.stiffness_share,
        positive=hinges.to_right,
        negative=hinges.to_left,
        offsets_m=(record["start_offset_m"], record["end_offset_m"]),
        law=hinges.law,
        own_weight_kn=float(model.basis["unit_weight_kn_m3"]) * member.length_m * built.section.area_mm2 / 1e6,
        joint_load_kn=record["joint_dead_kn"] + float(model.basis["live_share"]) * record["joint_live_kn"],
        joint_weight_kn=record["joint_weight_kn"],
        gravity_kn=record["gravity_kn"],
    )


def beam_gravity_kn_m(member: Member, model: CodeModel, record: Any) -> float:
    """Return a beam's line load during an earthquake: its dead load and self-weight, and a share of its live load.

    In a building, it is the uniform load that gives the fixed-end moments of the panels.
    """
    mean_kn_m = model.forces["load_kn_m"][record["number"], DEAD] + model.basis["live_share"] * member.live_kn_m
    return float(mean_kn_m + (peak_kn_m(model, record["number"]) if member.tributaries else 0.0))


def peak_kn_m(model: CodeModel, number: int) -> float:
    """Return by how much `beam_gravity_kn_m` exceeds the mean load, for the building's beam that has this number."""
    dead_kn_m, live_kn_m = model.workspace.peak_kn_m[number - len(model.columns), :2].tolist()
    return dead_kn_m + float(model.basis["live_share"]) * live_kn_m


def beam_member(
    member: Member, built: BuiltSection, model: CodeModel, record: Any, hinges: BeamHinges, flange: Flange | None
) -> BeamMember:
    """Return a nonlinear beam with these hinges, and with the rigid ends and load of the elastic model.

    With semi-rigid joints, its stiffness is reduced so that the rigid ends leave it as stiff as on center lines.
    """
    joint_factor = (record["flexible_m"] / member.length_m) ** 3 if model.basis["joints"] == SEMI_RIGID else 1.0
    return BeamMember(
        section=built.section,
        hoops=built.hoops,
        materials=member.materials,
        stiffness_share=joint_factor * (member.stiffness_share or hinges.stiffness_share),
        positive=hinges.sagging,
        negative=hinges.hogging,
        offsets_m=(record["start_offset_m"], record["end_offset_m"]),
        flange=flange,
        gravity_kn_m=beam_gravity_kn_m(member, model, record),
    )
