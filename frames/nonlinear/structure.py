"""A design as the nonlinear models need it: members with their expected stiffness, strength and hinges."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple, Protocol, Self

import numpy as np

from frames.model.frame import Frame
from frames.model.plane_layout import mirror_order
from frames.nonlinear.pushover.procedure import Procedure
from sections.codes.asce41_13.hinges import HingeRow
from sections.materials import Materials
from sections.members import Flange, Hoops, Section

HARDENING = 1.1  # M / My at the rotation `a`
MIN_YIELD_KNM = 1.0  # a column crushed by gravity still needs a backbone; the code checks fail it


class Hinge(NamedTuple):
    yield_knm: float
    row: HingeRow
    """In the `imk` model, a is the capping rotation, and b that at which no strength would be left."""
    yield_rotation: float = 0.0
    """Where limits are on chord rotation: its elastic part at My, which adds to the row's limits."""


class HingeLaw(Protocol):
    """How a column's hinge and its limits follow the axial force."""

    def at(self, axial_ratio: float) -> HingeRow:
        """Give the row at P / (Ag fc), with the expected strength."""


class ShearLaw(Protocol):
    def strength_kn(self, axial_kn: float, plastic_ductility: float) -> float:
        """Give a member's shear strength, at its plastic rotation over its yield rotation."""


@dataclass(frozen=True, kw_only=True)
class Member:
    section: Section
    hoops: Hoops | None
    """None under basic detailing, which assumes that they conform."""
    materials: Materials
    """As specified."""
    stiffness_share: float
    """The effective stiffness over Ec Ig."""
    positive: Hinge
    """Sagging, for a beam. For a column, sway to the right."""
    negative: Hinge
    offsets_m: tuple[float, float] = (0.0, 0.0)
    """The rigid lengths at its start and its end."""
    flange: Flange | None = None
    sagging_share: float = 1.0
    """The share of a beam's strength that its ends have reached when it yields within the span."""
    energy_factor: float = 0.0
    """In the `imk` model: the energy that a hinge can dissipate, over My a."""
    shear: ShearLaw | None = None
    """Where the pushover checks it."""


@dataclass(frozen=True, kw_only=True)
class BeamMember(Member):
    gravity_kn_m: float


@dataclass(frozen=True, kw_only=True)
class ColumnMember(Member):
    law: HingeLaw
    own_weight_kn: float
    joint_weight_kn: float
    """The seismic weight of the joint at its top."""
    gravity_kn: float
    """Its tributary axial load."""
    joint_load_kn: float = 0.0
    """The point load on the joint at its top."""


@dataclass(frozen=True)
class Structure:
    frame: Frame
    columns: tuple[ColumnMember, ...]
    """In the order of the frame's topology."""
    beams: tuple[BeamMember, ...]
    base_shear_kn: float
    """The design base shear."""
    procedure: Procedure = field(default_factory=Procedure)

    @property
    def members(self) -> tuple[Member, ...]:
        return self.columns + self.beams

    @property
    def limits_moments(self) -> bool:
        """Whether its checks read the members' moments."""
        return bool(self.columns[0].shear or self.columns[0].positive.yield_rotation)

    @property
    def flexible_lengths_m(self) -> list[float]:
        """Give each member's length between its rigid ends."""
        pairs = zip(self.frame.topology.members, self.members, strict=True)
        return [place.length_m - sum(member.offsets_m) for place, member in pairs]

    @property
    def weight_kn(self) -> float:
        return sum(column.joint_weight_kn for column in self.columns)

    @property
    def leaning_kn(self) -> list[float]:
        """The load on the leaning column at each floor.

        OpenSees counts no P-Delta over a column's rigid ends, so that share of its load leans here too.
        """
        stories_kn = np.zeros(len(self.frame.stories_m) + 1)
        for place, column in zip(self.frame.topology.columns, self.columns, strict=True):
            stories_kn[place.story] += column.gravity_kn * sum(column.offsets_m) / place.length_m
        return (self.frame.leaning_gravity_kn - np.diff(stories_kn)).tolist()

    def under_gravity(self, dead_factor: float, live_share: float) -> Self:
        """Give it with other gravity loads. Its masses, hoops and hinges stay."""
        frame, topology = self.frame, self.frame.topology
        added_kn = np.zeros(len(topology.nodes))
        beams = []
        for place, beam in zip(topology.beams, self.beams, strict=True):
            dead_kn_m = beam.gravity_kn_m - frame.live_share * place.live_kn_m
            beams.append(replace(beam, gravity_kn_m=dead_factor * dead_kn_m + live_share * place.live_kn_m))
            added_kn[[place.start, place.end]] += (beams[-1].gravity_kn_m - beam.gravity_kn_m) * place.length_m / 2
        joint_loads_kn = [dead_factor * joint.dead_kn + live_share * joint.live_kn for joint in topology.joints]
        for place, column in reversed(list(zip(topology.columns, self.columns, strict=True))):
            added_kn[place.end] += (dead_factor - 1) * column.own_weight_kn
            added_kn[place.end] += joint_loads_kn[place.end] - column.joint_load_kn
            added_kn[place.start] += added_kn[place.end]
        columns = (
            replace(
                column,
                own_weight_kn=dead_factor * column.own_weight_kn,
                joint_load_kn=load_kn,
                gravity_kn=column.gravity_kn + more_kn,
            )
            for column, load_kn, more_kn in zip(self.columns, joint_loads_kn, added_kn.tolist(), strict=False)
        )
        leaning_kn = frame.leaning_dead_kn and tuple(dead_factor * load_kn for load_kn in frame.leaning_dead_kn)
        frame = replace(frame, leaning_dead_kn=leaning_kn or None, live_share=live_share)
        return replace(self, frame=frame, columns=tuple(columns), beams=tuple(beams))

    def mirrored(self) -> Self:
        """Seen from behind: pushing it to the right pushes this one to the left."""
        topology = self.frame.topology
        columns = (self.columns[number] for number in mirror_order(topology, "column"))
        beams = (self.beams[number] for number in mirror_order(topology, "beam"))
        return replace(
            self,
            frame=self.frame.mirrored(),
            columns=tuple(replace(column, positive=column.negative, negative=column.positive) for column in columns),
            beams=tuple(replace(beam, offsets_m=(beam.offsets_m[1], beam.offsets_m[0])) for beam in beams),
        )
