"""The frame, and a design for it. Grids have a row a story, from the base, and run from left to right."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from frames.display import html_table
from frames.hazard import Hazard
from frames.model.plane_layout import Grid, lay_out, symmetric_members
from frames.model.structural_model import Member, SlabStrip, StructuralModel
from frames.risk import Risk, story_annual_losses
from frames.units import UNITS, Units, money
from sections.bars import us_bar_name
from sections.errors import InputError
from sections.materials import Materials
from sections.members import Beam, Column, Quantities, Rates, Section
from sections.sizes import CatalogSizes

OBJECTIVES = ("cost", "carbon", "lifetime")
ANALYSES = ("lateral-force", "modal")
MODELS = ("hinge", "fiber", "imk")
JOINTS = ("center-line", "semi-rigid", "rigid")
COLUMN_BARS = ("two-faces", "perimeter")
_USUAL_STOCK_M = {"SI": 12.0, "US": 18.288}  # 60 ft

NO_DRIFT_LIMIT = 0.15
"""Stands for no limit. It is far beyond collapse, but finite, since the search divides drifts by their limits."""

STRENGTH_PREMIUM = 0.15
"""The default share by which concrete's price and carbon rise for each 10 MPa. The source paper's do not."""

FLUSH = math.inf
"""The beam offset that puts a beam's side in line with the outer face of its columns."""

ByMember = tuple[float | tuple[float, ...], ...]
"""For each story, one value for all its members, or a row with a value for each place."""
_BY_MEMBER_FIELDS = (
    "column_grid",
    "column_fc_mpa",
    "column_stiffness",
    "joint_dead_kn",
    "joint_live_kn",
    "beam_grid",
    "dead_kn_m",
    "live_kn_m",
    "beam_fc_mpa",
    "beam_stiffness",
)


class Slab(NamedTuple):
    """The slabs beside the beams. Tuples have a value for each floor. Either the overhang or the spacing is set."""

    thickness_mm: tuple[float, ...]
    steel_mm2_m: tuple[float, ...]
    overhang_mm: tuple[float, ...] | None = None
    spacing_m: float | None = None
    edge: bool = False

    def strip(self, story: int) -> SlabStrip:
        """Return the slab beside a beam at the top of this story."""
        overhang_mm = self.overhang_mm[story] if self.overhang_mm else None
        return SlabStrip(self.thickness_mm[story], self.steel_mm2_m[story], overhang_mm, self.spacing_m, self.edge)


@dataclass(frozen=True)
class Frame:
    """A plane frame with its loads, materials, hazard, design code and prices: everything that a frame file says.

    Make one with `read_frame` or `frame_from_settings`. All values are in SI units. A value "by member" has an entry
    for each story, from the base: one number for all its members, or a tuple with one for each, from the left.
    """

    name: str
    """The name shown in reports."""
    bays_m: tuple[float, ...]
    """The spans between center lines, from the left."""
    stories_m: tuple[float, ...]
    """The story heights between center lines, from the base."""
    dead_kn_m: ByMember
    """The unfactored dead load on the beams, by member."""
    live_kn_m: ByMember
    """The unfactored live load on the beams, by member."""
    self_weight: bool
    """Whether the members' own weight is added to the dead load."""
    lateral_kn: tuple[float, ...] | None
    """The seismic design force on each floor, or None to take it from the hazard."""
    materials: Materials
    """The strengths of concrete and steel, and the cover."""
    column_grid: Grid
    """The group of each column, with a row for each story, and "-" where there is no column."""
    beam_grid: Grid
    """The group of each beam, with a row for each floor, and "-" where there is no beam."""
    hazard: Hazard
    """The spectrum, its scale at each performance level, and the factors of the design force."""
    detailing: str
    """The detailing rules: "special", "intermediate", "basic" or "DCM"."""
    drift_limits: tuple[float, ...]
    """The pushover's limit on story drift at each of `levels`, as a fraction. See `drift_limit`."""
    model: str
    """The nonlinear model of the members: "hinge", "fiber" or "imk"."""
    prices: Rates
    """The unit prices of concrete, steel and formwork."""
    carbon: Rates
    """The embodied carbon of a unit of concrete, steel and formwork, in kg of CO2e."""
    sizes: CatalogSizes
    """The section sizes and bar diameters from which the search chooses."""
    code: str = "aci318-08"
    """The design code: "aci318-08", "aci318-19" or "eurocode"."""
    units: str = "SI"
    """The units in which results are shown: "SI" or "US"."""
    currency: str = "$"
    """The sign printed before costs."""
    base: str = "fixed"
    """The support of the columns: "fixed" or "pinned"."""
    joints: str = "center-line"
    """The model of the beam-column joints: "center-line", "semi-rigid" or "rigid"."""
    leaning_dead_kn: tuple[float, ...] | None = None
    """The dead load, on each floor, of the gravity framing that this frame braces."""
    leaning_live_kn: tuple[float, ...] | None = None
    """The live load, on each floor, of that gravity framing."""
    seismic_weight_kn: tuple[float, ...] | None = None
    """The seismic weight of each floor, or None to compute it from the loads."""
    live_share: float = 0.25
    """The share of the live load that counts in the seismic weight and in the nonlinear models."""
    beam_fc_mpa: ByMember | None = None
    """The concrete strength of the beams, by member, or None for that of `materials`."""
    column_fc_mpa: ByMember | None = None
    """The concrete strength of the columns, by member, or None for that of `materials`."""
    slab: Slab | None = None
    """The slabs that act with the beams, if any."""
    beam_stiffness: ByMember | None = None
    """The beams' share of Ec Ig in the nonlinear models, by member, or None for the standard's."""
    column_stiffness: ByMember | None = None
    """The columns' share of Ec Ig in the nonlinear models, by member, or None for the standard's."""
    damping: float = 0.05
    """The damping ratio under earthquake records."""
    wind_kn: tuple[float, ...] | None = None
    """The wind force on each floor, if any."""
    analysis: str | None = None
    """The analysis for the seismic design forces, "lateral-force" or "modal", or None to let the code choose."""
    code_drift: float | None = None
    """A limit on the design drift, in place of the code's."""
    risk: Risk | None = None
    """The values that the lifetime cost needs, if the file gives them."""
    code_options: Any = None
    """Settings that only the frame's design code reads, such as the Eurocodes' behavior factor."""
    joint_dead_kn: ByMember | None = None
    """The dead point load on the joint at the top of each column, by member."""
    joint_live_kn: ByMember | None = None
    """The live point load on the joint at the top of each column, by member."""
    beam_offset_mm: float | None = None
    """The distance from the beams' axis to the columns' axis, across the frame. See `beam_eccentricity_mm`."""
    nonstandard: bool = False
    """Whether values that are more lenient than the standard's are allowed."""
    pushover_only: bool | None = None
    """Whether a verdict needs no time histories, or None for the default. See `needs_motions`."""
    records: str | None = None
    """The path of the earthquake records that judge a design, or None for simulated motions."""
    collapse_probability: float | None = None
    """The largest chance of collapse at the MCE, by FEMA P695, or None for no such check."""
    strong_column: float | None = None
    """The required ratio of the columns' to the beams' strength at a joint, or None for the code's."""
    priced_fc_mpa: float = 28.0
    """The strength of the concrete that `prices` and `carbon` are for."""
    strength_premium: float | None = None
    """The share by which those rise for each 10 MPa more, or None for the default. See `concrete_factor`."""
    stock_m: float | None = None
    """The longest bar that can be had, or None for the usual one. See `stock_length_m`."""
    column_laps_every: int = 1
    """The number of stories from one lap of the column bars to the next."""
    column_bars: str = COLUMN_BARS[0]
    """Where a plane frame's columns carry their bars: on "two-faces", or around the "perimeter"."""

    noun: ClassVar[str] = "frame"
    """What messages and reports call it."""
    column_type: ClassVar[Any] = Column
    beam_type: ClassVar[Any] = Beam

    def __post_init__(self) -> None:
        vars(self).update({name: _as_tuples(value) for name, value in vars(self).items()})

    @cached_property
    def topology(self) -> StructuralModel:
        """The structural model of the frame: its nodes, members, joints and floors."""
        bare = lay_out(self.bays_m, self.stories_m, self.column_grid, self.beam_grid, self.materials)
        beams = tuple(
            self._with_properties(beam)._replace(
                dead_kn_m=_value_of(self.dead_kn_m, beam),
                live_kn_m=_value_of(self.live_kn_m, beam),
                slab=self.slab.strip(beam.story) if self.slab else None,
            )
            for beam in bare.beams
        )
        columns = tuple(map(self._with_properties, bare.columns))
        no_loads = (0.0,) * len(self.stories_m)
        joints = tuple(
            joint._replace(
                dead_kn=_value_of(self.joint_dead_kn or no_loads, column),
                live_kn=_value_of(self.joint_live_kn or no_loads, column),
            )
            for joint, column in zip(bare.joints, bare.columns, strict=True)
        )
        return replace(bare, joints=joints, members=columns + beams)

    def _with_properties(self, member: Member) -> Member:
        """Return a member with the concrete and the stiffness that the file gives it."""
        fc_mpa, shares = getattr(self, f"{member.kind}_fc_mpa"), getattr(self, f"{member.kind}_stiffness")
        materials = replace(self.materials, fc_mpa=_value_of(fc_mpa, member)) if fc_mpa else self.materials
        return member._replace(materials=materials, stiffness_share=_value_of(shares, member) if shares else None)

    @property
    def levels(self) -> tuple[str, ...]:
        """The names of the three performance levels, such as IO, LS and CP."""
        return self.hazard.levels

    def drift_limit(self, level: str) -> float | None:
        """Return the pushover's limit on story drift at one of `levels`, or None if there is none."""
        limit = self.drift_limits[self.levels.index(level)]
        return None if limit == NO_DRIFT_LIMIT else limit

    @property
    def shown(self) -> Units:
        """The units in which results are shown, with their labels and conversions."""
        return UNITS[self.units]

    def money(self, amount: float, decimals: int = 2) -> str:
        """Return an amount as text, in the frame's currency."""
        return money(amount, self.currency, decimals)

    @property
    def leaning_gravity_kn(self) -> np.ndarray:
        """The leaning load on each floor in the nonlinear models: all the dead load, and `live_share` of the live."""
        zeros = np.zeros(len(self.stories_m))
        return np.array(self.leaning_dead_kn or zeros) + self.live_share * np.array(self.leaning_live_kn or zeros)

    @property
    def floor_dead_kn(self) -> np.ndarray:
        """The dead load of each floor, with the leaning load, and without the members' own weight."""
        on_beams = [beam.dead_kn_m for beam in self.topology.beams]
        return self._floor_totals_kn(on_beams, [joint.dead_kn for joint in self.topology.joints], self.leaning_dead_kn)

    @property
    def floor_live_kn(self) -> np.ndarray:
        """The live load of each floor, with the leaning load."""
        on_beams = [beam.live_kn_m for beam in self.topology.beams]
        return self._floor_totals_kn(on_beams, [joint.live_kn for joint in self.topology.joints], self.leaning_live_kn)

    def _floor_totals_kn(
        self, on_beams_kn_m: list[float], on_joints_kn: list[float], leaning_kn: tuple[float, ...] | None
    ) -> np.ndarray:
        beams, joints = self.topology.beams, self.topology.joints
        on_beams_kn = np.multiply(on_beams_kn_m, [beam.length_m for beam in beams])
        stories = [place.story for place in beams + joints]
        return np.bincount(stories, [*on_beams_kn, *on_joints_kn]) + np.array(leaning_kn or 0.0)

    @property
    def floor_weights_kn(self) -> np.ndarray:
        """The seismic weight of each floor, as far as it is known before the members are sized."""
        if self.seismic_weight_kn:
            return np.array(self.seismic_weight_kn)
        return self.floor_dead_kn + self.live_share * self.floor_live_kn

    @property
    def beam_eccentricity_mm(self) -> float:
        """The beam offset that applies. By default, beams are flush at a slab's edge, and centered elsewhere."""
        if self.beam_offset_mm is not None:
            return self.beam_offset_mm
        return FLUSH if self.slab and self.slab.edge else 0.0

    @property
    def stock_length_m(self) -> float:
        """The longest bar that can be had. By default it is 12 m, or 60 ft where the bars have US sizes."""
        return self.stock_m or _USUAL_STOCK_M["US" if us_bar_name(self.sizes.beam_bar_mm) else "SI"]

    @property
    def has_wind(self) -> bool:
        """Whether it is designed for wind."""
        return bool(self.wind_kn)

    @property
    def height_m(self) -> float:
        """The height from the base to the roof."""
        return sum(self.stories_m)

    @property
    def special(self) -> bool:
        """Whether the frame is detailed as a special moment frame."""
        return self.detailing == "special"

    @property
    def basic(self) -> bool:
        """Whether the detailing is "basic": only the source paper's rules, with no shear, hoops or joints."""
        return self.detailing == "basic"

    def require_plane(self, subject: str) -> None:
        """Raise an InputError if this is a building, which `subject` cannot take."""
        if self.topology.is_building:
            raise InputError(f"{subject} is for plane frames only, and {self.name} is a building.")

    @property
    def needs_motions(self) -> bool:
        """Whether a verdict needs time histories. It does, unless the frame is basic and names no records."""
        if self.pushover_only is None:
            return not self.basic or bool(self.records or self.collapse_probability)
        return not self.pushover_only

    def by_pushover_only(self) -> Self:
        """Return the frame with no time histories in its verdict."""
        return replace(self, pushover_only=True, collapse_probability=None) if self.needs_motions else self

    @property
    def code_period_s(self) -> float:
        """The empirical period of a concrete moment frame, 0.05 H^0.9, with H in metres."""
        return 0.05 * self.height_m**0.9

    @cached_property
    def column_groups(self) -> tuple[str, ...]:
        """The names of the column groups, in the order in which they first appear from the base."""
        return tuple(dict.fromkeys(column.group for column in self.topology.columns))

    @cached_property
    def beam_groups(self) -> tuple[str, ...]:
        """The names of the beam groups, in the order in which they first appear from the base."""
        return tuple(dict.fromkeys(beam.group for beam in self.topology.beams))

    @property
    def groups(self) -> tuple[str, ...]:
        """The names of all groups, columns first. Every array with an entry for each group has this order."""
        return self.column_groups + self.beam_groups

    @cached_property
    def group_lengths_m(self) -> tuple[float, ...]:
        """The total center-line length of the members of each of `groups`."""
        lengths_m = dict.fromkeys(self.groups, 0.0)
        for member in self.topology.members:
            lengths_m[member.group] += 0.0 if member.is_turned else member.length_m
        return tuple(lengths_m.values())

    def mirrored(self) -> Self:
        """Return the frame as seen from behind, with left and right exchanged."""
        flipped: dict[str, Any] = {}
        for name in _BY_MEMBER_FIELDS:
            if rows := getattr(self, name):
                flipped[name] = tuple(row[::-1] if isinstance(row, tuple) else row for row in rows)
        return replace(self, bays_m=self.bays_m[::-1], **flipped)

    @cached_property
    def symmetric(self) -> bool:
        """Whether the frame, with its groups and loads, is its own mirror image."""
        return self.mirrored() == self

    @cached_property
    def counterparts(self) -> list[int] | None:
        """For each member of a `symmetric` frame, the number of its counterpart across the center line."""
        return symmetric_members(self.topology) if self.symmetric else None

    def rates(self, objective: str) -> Rates:
        """Return the unit rates of an objective: the carbon factors for "carbon", and otherwise the prices."""
        return self.carbon if objective == "carbon" else self.prices

    def concrete_factor(self, fc_mpa: float) -> float:
        """Return the factor on the price and the carbon of concrete that has this strength."""
        default = 0.0 if self.basic else STRENGTH_PREMIUM
        premium = default if self.strength_premium is None else self.strength_premium
        return (1 + premium) ** ((fc_mpa - self.priced_fc_mpa) / 10)

    @property
    def price_follows_strength(self) -> bool:
        """Whether a stronger concrete would cost more."""
        return self.concrete_factor(self.priced_fc_mpa + 1) != 1

    @property
    def has_premium_concrete(self) -> bool:
        """Whether any member's concrete differs in price from the one that the rates are for."""
        return any(self.concrete_factor(member.materials.fc_mpa) != 1 for member in self.topology.members)

    def quantities(self, section: Section, length_m: float, fc_mpa: float) -> Quantities:
        """Return the materials in a length of a section, without hoops, as the frame's rates price them."""
        plain = section.quantities(length_m)
        premium_m3 = (self.concrete_factor(fc_mpa) - 1) * plain.concrete_m3
        return Quantities(plain.concrete_m3, plain.steel_kg, plain.formwork_m2, premium_m3)

    def require_risk(self, purpose: str) -> Risk:
        """Return `risk`, or raise an InputError that says that `purpose` needs a [risk] table."""
        if self.risk is None:
            raise InputError(
                f"{purpose} needs a [risk] table, and {self.name} has none. Add `[risk]` to the frame file, with "
                "`replacement_value =` the value of the part of the building that the frame carries."
            )
        return self.risk

    def story_losses(self, drifts: np.ndarray) -> np.ndarray:
        """Return each story's part of `annual_loss`, as [..., story], from drifts given as [..., level, story]."""
        losses = story_annual_losses(self.require_risk("The loss"), self.hazard.scales, self.detailing, drifts)
        return losses / drifts.shape[-1]

    def annual_loss(self, drifts: np.ndarray) -> np.ndarray:
        """Return the expected yearly repair cost over the replacement value, from drifts as [..., level, story]."""
        return self.story_losses(drifts).sum(axis=-1)


def _as_tuples(value: Any) -> Any:
    """Turn lists and arrays into tuples, so that a frame can be hashed."""
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return tuple(map(_as_tuples, value)) if type(value) in (list, tuple) else value


def _value_of(values: ByMember, member: Member) -> float:
    row = values[member.story]
    return row[member.position] if isinstance(row, tuple) else row


def tiered_groups(stories: int, bays: int, stories_per_group: int) -> tuple[Grid, Grid]:
    """Return grids of column and beam groups, with one group a tier for exterior columns, interior ones and beams."""
    columns, beams = [], []
    for story in range(stories):
        tier = story // stories_per_group
        exterior = f"C{tier + 1}" if bays == 1 else f"C{2 * tier + 1}"
        interior = [f"C{2 * tier + 2}"] * (bays - 1)
        columns.append((exterior, *interior, exterior))
        beams.append((f"B{tier + 1}",) * bays)
    return tuple(columns), tuple(beams)


@dataclass(frozen=True)
class Design:
    """A cross-section for each group of a frame, in the order of the frame's groups."""

    columns: Mapping[str, Column]
    """The section of each column group, by the group's name."""
    beams: Mapping[str, Beam]
    """The section of each beam group, by the group's name."""

    def __post_init__(self) -> None:
        for name, kind in (("columns", Column), ("beams", Beam)):
            sections = getattr(self, name)
            if not isinstance(sections, Mapping) or not all(isinstance(item, kind) for item in sections.values()):
                raise InputError(f"A design's {name} must be a dictionary with a {kind.__name__} for each group.")

    @property
    def sections(self) -> dict[str, Section]:
        """The section of every group, by name, with the columns first."""
        return {**self.columns, **self.beams}

    def without_detailing(self) -> "Design":
        """Return the design without its hoops and side bars, as a catalog has it. The checks then design those anew."""
        return Design(
            {group: column.without_detailing() for group, column in self.columns.items()},
            {group: beam.without_detailing() for group, beam in self.beams.items()},
        )

    def __hash__(self) -> int:
        return hash(frozenset(self.sections.items()))

    def rows(self, units: Units = UNITS["SI"]) -> list[tuple[str, str, str]]:
        """Return the name, the size and the bars of each group, as text in these units."""
        return [
            (group, f"{units.sides(section)} {units.size.label}", units.bars(section))
            for group, section in self.sections.items()
        ]

    def _repr_html_(self) -> str:
        return html_table("Design", self.rows())
