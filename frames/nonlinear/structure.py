"""A design as the nonlinear models need it: members with their expected stiffness, strength and hinges."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol, Self

import numpy as np

from frames.model.floor_plan import PLANES
from frames.model.frame import Design, Frame
from frames.model.structural_model import Axis
from frames.nonlinear.pushover.procedure import Procedure
from sections.building_members import BuildingColumn
from sections.codes.asce41_13.hinges import HingeRow
from sections.materials import Materials
from sections.members import Flange, Hoops, Section

MIN_YIELD_KNM = 1.0  # a column crushed by gravity still needs a backbone; the code checks fail it


class Hinge(NamedTuple):
    """The backbone and the limits of a plastic hinge, for one sign of bending."""

    yield_knm: float
    row: HingeRow
    """Its rotations and limits. In the `imk` model, a is the capping rotation, and at b no strength would be left."""
    yield_rotation: float = 0.0
    """The chord rotation at My, which adds to the row's limits. It is 0 if limits are on plastic rotation."""


class HingeLaw(Protocol):
    """How a column's hinge and its limits follow the axial force."""

    def at(self, axial_ratio: float) -> HingeRow:
        """Return the rotations and limits at the axial ratio P / (Ag fc), where fc is the expected strength."""


class ShearLaw(Protocol):
    """How a member's shear strength follows its axial force and its ductility."""

    def strength_kn(self, axial_kn: float, plastic_ductility: float) -> float:
        """Return the shear strength. `plastic_ductility` is the plastic rotation over the yield rotation."""


@dataclass(frozen=True, kw_only=True)
class NonlinearMember:
    """A member that is elastic between a hinge at each end."""

    section: Section
    hoops: Hoops | None
    """None under basic detailing, which assumes conforming hoops."""
    materials: Materials
    """The specified strengths. The models use `materials.expected`."""
    stiffness_share: float
    """The effective stiffness over Ec Ig."""
    positive: Hinge
    """A beam's hinge in sagging, or a column's in sway to the right."""
    negative: Hinge
    offsets_m: tuple[float, float] = (0.0, 0.0)
    """The rigid lengths at its start and its end."""
    flange: Flange | None = None
    sagging_share: float = 1.0
    """The share of a beam's strength that its ends have reached when it yields within the span."""
    energy_factor: float = 0.0
    """In the `imk` model: the energy that a hinge can dissipate, over My a."""
    shear: ShearLaw | None = None
    """Its shear strength, if the pushover checks that."""

    @property
    def hinge_length_m(self) -> float:
        """The length of its plastic hinges: half its depth. A building's column has one for both planes."""
        section = self.section
        return (section.b_mm + section.h_mm) / 4e3 if isinstance(section, BuildingColumn) else section.h_mm / 2e3

    @property
    def elastic_section(self) -> tuple[float, float, float]:
        """E in kPa, A in m2, and the effective I in m4."""
        inertia_m4 = self.stiffness_share * self.section.flanged_inertia_mm4(self.flange) / 1e12
        return 1e3 * self.materials.expected.concrete_modulus_mpa, self.section.area_mm2 / 1e6, inertia_m4

    @property
    def energy_capacity_knm(self) -> float:
        """The energy that an imk hinge can dissipate. One capacity serves both signs of bending."""
        positive, negative = self.positive, self.negative
        return self.energy_factor * (positive.yield_knm * positive.row.a + negative.yield_knm * negative.row.a) / 2


@dataclass(frozen=True, kw_only=True)
class BeamMember(NonlinearMember):
    gravity_kn_m: float


@dataclass(frozen=True, kw_only=True)
class ColumnMember(NonlinearMember):
    law: HingeLaw
    own_weight_kn: float
    """Its self-weight, which is applied at its top."""
    joint_weight_kn: float
    """The seismic weight of the joint at its top."""
    gravity_kn: float
    """Its tributary axial load."""
    joint_load_kn: float = 0.0
    """The point load on the joint at its top."""


class FloorMass(NamedTuple):
    """The seismic weight of a building's rigid floor."""

    weight_kn: float
    x_m: float
    y_m: float
    inertia_kn_m2: float
    """The polar moment of the weight about its center."""
    eccentricities_m: tuple[float, float]
    """The accidental eccentricity for an earthquake along x, and along y. Each lies across the earthquake."""

    def shifted(self, signs: tuple[int, int]) -> "FloorMass":
        """Return it with its center moved by the accidental eccentricities, with these signs along x and y."""
        along_y_m, along_x_m = self.eccentricities_m
        return self._replace(x_m=self.x_m + signs[0] * along_x_m, y_m=self.y_m + signs[1] * along_y_m)


@dataclass(frozen=True)
class Structure:
    """A design as a solver takes it. Members are in the order of the frame's structural model."""

    frame: Frame
    columns: tuple[ColumnMember, ...]
    beams: tuple[BeamMember, ...]
    base_shear_kn: float
    """The design base shear."""
    procedure: Procedure = field(default_factory=Procedure)
    design: Design | None = field(default=None, repr=False, compare=False)
    """The design that it stands for. Its members' sections also have the bars that detailing added."""
    floors: tuple[FloorMass, ...] = field(default=(), repr=False)
    """The masses of a building. Those of a plane frame are at its joints."""

    @cached_property
    def members(self) -> tuple[NonlinearMember, ...]:
        by_kind: dict[str, tuple[NonlinearMember, ...]] = {"column": self.columns, "beam": self.beams}
        return tuple(member for kind in self.frame.topology.kinds for member in by_kind[kind])

    @property
    def checks_need_moments(self) -> bool:
        """Whether shears or chord rotations are checked. Both come from the members' end moments."""
        return bool(self.columns[0].shear or self.columns[0].positive.yield_rotation)

    @cached_property
    def flexible_lengths_m(self) -> list[float]:
        """Each member's length between its rigid ends."""
        pairs = zip(self.frame.topology.members, self.members, strict=True)
        return [geometry.length_m - sum(member.offsets_m) for geometry, member in pairs]

    @cached_property
    def weight_kn(self) -> float:
        """The seismic weight."""
        return float(self.masses[0].sum())

    @cached_property
    def masses(self) -> tuple[np.ndarray, np.ndarray]:
        """The weight in kN of each mass, and the story below it. They are at the joints, or at a building's floors."""
        if self.floors:
            return np.array([floor.weight_kn for floor in self.floors]), np.arange(len(self.floors))
        return self.joint_weights_kn, self.frame.topology.joint_stories

    def torques_m(self, axis: Axis) -> np.ndarray:
        """Return each floor's counterclockwise torque for a unit push, which acts to the left of its center."""
        return -np.array([floor.eccentricities_m[PLANES.index(axis)] for floor in self.floors])

    @cached_property
    def joint_weights_kn(self) -> np.ndarray:
        """[joint]: the seismic weight."""
        return self._at_column_tops([column.joint_weight_kn for column in self.columns])

    @property
    def joint_loads_kn(self) -> np.ndarray:
        """[joint]: the point load under gravity, with the self-weight of the column below."""
        return self._at_column_tops([column.own_weight_kn + column.joint_load_kn for column in self.columns])

    def _at_column_tops(self, values: list[float]) -> np.ndarray:
        model = self.frame.topology
        return np.bincount([column.end for column in model.columns], values, minlength=len(model.joints))

    @cached_property
    def rigid_end_loads_kn(self) -> np.ndarray:
        """[column]: its axial load, times the share of its height that is rigid."""
        pairs = zip(self.frame.topology.columns, self.columns, strict=True)
        return np.array([column.gravity_kn * sum(column.offsets_m) / geometry.length_m for geometry, column in pairs])

    @property
    def leaning_kn(self) -> list[float]:
        """The load on a plane frame's leaning column at each floor.

        The models have no P-Delta over a column's rigid ends, so that share of its load leans here too.
        """
        model = self.frame.topology
        stories_kn = np.bincount(model.joint_stories, self.rigid_end_loads_kn, model.stories + 1)
        return (self.frame.leaning_gravity_kn - np.diff(stories_kn)).tolist()

    def under_gravity(self, dead_factor: float, live_share: float) -> Self:
        """Return the structure under the gravity load `dead_factor` D + `live_share` L.

        Its masses, hoops and hinges do not change.
        """
        frame, model = self.frame, self.frame.topology
        added_kn = np.zeros(len(model.nodes))  # the increase in the load that comes down on each node
        beams = []
        for geometry, beam in zip(model.beams, self.beams, strict=True):
            dead_kn_m = beam.gravity_kn_m - frame.live_share * geometry.live_kn_m
            gravity_kn_m = dead_factor * dead_kn_m + live_share * geometry.live_kn_m
            added_kn[list(geometry.nodes)] += (gravity_kn_m - beam.gravity_kn_m) * geometry.length_m / 2
            beams.append(replace(beam, gravity_kn_m=gravity_kn_m))
        columns_from_top = []
        for geometry, column in zip(reversed(model.columns), reversed(self.columns), strict=True):
            joint = model.joints[geometry.end]
            joint_load_kn = dead_factor * joint.dead_kn + live_share * joint.live_kn
            added_kn[geometry.end] += (dead_factor - 1) * column.own_weight_kn
            added_kn[geometry.end] += joint_load_kn - column.joint_load_kn
            added_kn[geometry.start] += added_kn[geometry.end]
            columns_from_top.append(
                replace(
                    column,
                    own_weight_kn=dead_factor * column.own_weight_kn,
                    joint_load_kn=joint_load_kn,
                    gravity_kn=column.gravity_kn + float(added_kn[geometry.end]),
                )
            )
        leaning_kn = tuple(dead_factor * load_kn for load_kn in frame.leaning_dead_kn or ())
        frame = replace(frame, leaning_dead_kn=leaning_kn or None, live_share=live_share)
        return replace(self, frame=frame, columns=tuple(reversed(columns_from_top)), beams=tuple(beams))
