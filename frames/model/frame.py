"""The frame, and a design for it. Grids have a row a story, from the base, and run from left to right."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from frames.display import html_table
from frames.hazard import Hazard
from frames.model.plane_layout import LEFT_OUT, Grid, lay_out
from frames.model.structural_model import Member, SlabStrip, StructuralModel
from frames.risk import Risk, story_annual_losses
from frames.units import UNITS, Units, money
from sections.errors import InputError
from sections.materials import Materials
from sections.members import Beam, Column, Rates, Section
from sections.sizes import CatalogSizes

OBJECTIVES = ("cost", "carbon", "lifetime")
ANALYSES = ("lateral-force", "modal")
MODELS = ("hinge", "fiber", "imk")
JOINTS = ("center-line", "semi-rigid", "rigid")

NO_DRIFT_LIMIT = 0.15
"""Far beyond collapse, and finite, since a search learns drifts as shares of their limits."""

FLUSH = math.inf
"""The beam offset that puts a beam's side in line with the outer face of its columns."""

ByMember = tuple[float | tuple[float, ...], ...]
"""For each story, one value for all its members, or a row with a value for each place."""
_COLUMN_VALUES = ("column_grid", "column_fc_mpa", "column_stiffness", "joint_dead_kn", "joint_live_kn")
_BEAM_VALUES = ("beam_grid", "dead_kn_m", "live_kn_m", "beam_fc_mpa", "beam_stiffness")


class Slab(NamedTuple):
    """Tuples have a value for each floor. There is an overhang, or else a spacing."""

    thickness_mm: tuple[float, ...]
    steel_mm2_m: tuple[float, ...]
    overhang_mm: tuple[float, ...] | None = None
    spacing_m: float | None = None
    edge: bool = False

    def strip(self, story: int) -> SlabStrip:
        overhang_mm = self.overhang_mm[story] if self.overhang_mm else None
        return SlabStrip(self.thickness_mm[story], self.steel_mm2_m[story], overhang_mm, self.spacing_m, self.edge)


@dataclass(frozen=True)
class Frame:
    """All that a frame file says. Make one with `read_frame` or `frame_from_settings`."""

    name: str
    bays_m: tuple[float, ...]
    stories_m: tuple[float, ...]
    dead_kn_m: ByMember
    live_kn_m: ByMember
    self_weight: bool
    lateral_kn: tuple[float, ...] | None
    materials: Materials
    column_grid: Grid
    """The group of every column, or "-" where there is none."""
    beam_grid: Grid
    hazard: Hazard
    detailing: str
    drift_limits: tuple[float, ...]
    """At each level. It is NO_DRIFT_LIMIT where neither the code nor the file has one."""
    model: str
    prices: Rates
    carbon: Rates
    sizes: CatalogSizes
    code: str = "aci318-08"
    units: str = "SI"
    """The units in which results are shown."""
    currency: str = "$"
    base: str = "fixed"
    joints: str = "center-line"
    leaning_dead_kn: tuple[float, ...] | None = None
    leaning_live_kn: tuple[float, ...] | None = None
    seismic_weight_kn: tuple[float, ...] | None = None
    live_share: float = 0.25
    beam_fc_mpa: ByMember | None = None
    column_fc_mpa: ByMember | None = None
    slab: Slab | None = None
    beam_stiffness: ByMember | None = None
    column_stiffness: ByMember | None = None
    damping: float = 0.05
    wind_kn: tuple[float, ...] | None = None
    analysis: str | None = None
    """One of ANALYSES. By default, the code chooses."""
    code_drift: float | None = None
    """In place of the code's limit on the design drift."""
    risk: Risk | None = None
    code_options: Any = None
    """What only its own code reads."""
    joint_dead_kn: ByMember | None = None
    """Point loads on the joint at the top of each column."""
    joint_live_kn: ByMember | None = None
    beam_offset_mm: float | None = None
    """The distance from the beams' axis to the columns' axis, across the frame. See `beam_eccentricity_mm`."""
    nonstandard: bool = False
    """Whether values that are more lenient than the standard's are allowed."""

    def __post_init__(self) -> None:
        vars(self).update({name: _as_tuples(value) for name, value in vars(self).items()})

    @cached_property
    def topology(self) -> StructuralModel:
        """The structural model of the frame: its nodes, members, joints and floors."""
        bare = lay_out(self.bays_m, self.stories_m, self.column_grid, self.beam_grid, self.materials)

        def built(member: Member, fc_mpa: ByMember | None, shares: ByMember | None) -> Member:
            materials = replace(self.materials, fc_mpa=_value(fc_mpa, member)) if fc_mpa else self.materials
            return member._replace(materials=materials, stiffness_share=_value(shares, member) if shares else None)

        beams = tuple(
            built(beam, self.beam_fc_mpa, self.beam_stiffness)._replace(
                dead_kn_m=_value(self.dead_kn_m, beam),
                live_kn_m=_value(self.live_kn_m, beam),
                slab=self.slab.strip(beam.story) if self.slab else None,
            )
            for beam in bare.beams
        )
        columns = tuple(built(column, self.column_fc_mpa, self.column_stiffness) for column in bare.columns)
        no_loads = (0.0,) * len(self.stories_m)
        joints = tuple(
            joint._replace(
                dead_kn=_value(self.joint_dead_kn or no_loads, column),
                live_kn=_value(self.joint_live_kn or no_loads, column),
            )
            for joint, column in zip(bare.joints, bare.columns, strict=True)
        )
        return replace(bare, joints=joints, members=columns + beams)

    @property
    def levels(self) -> tuple[str, ...]:
        return self.hazard.levels

    def drift_limit(self, level: str) -> float | None:
        limit = self.drift_limits[self.levels.index(level)]
        return None if limit == NO_DRIFT_LIMIT else limit

    @property
    def shown(self) -> Units:
        return UNITS[self.units]

    def money(self, amount: float, decimals: int = 2) -> str:
        return money(amount, self.currency, decimals)

    @property
    def leaning_gravity_kn(self) -> np.ndarray:
        """[floor]: the dead load and the share of the live load that lean on the frame."""
        none = np.zeros(len(self.stories_m))
        return np.array(self.leaning_dead_kn or none) + self.live_share * np.array(self.leaning_live_kn or none)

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
    def height_m(self) -> float:
        return sum(self.stories_m)

    @property
    def special(self) -> bool:
        return self.detailing == "special"

    @property
    def basic(self) -> bool:
        """Whether only the source paper's rules apply."""
        return self.detailing == "basic"

    @property
    def code_period_s(self) -> float:
        return 0.05 * self.height_m**0.9

    @cached_property
    def column_groups(self) -> tuple[str, ...]:
        return _names(self.column_grid)

    @cached_property
    def beam_groups(self) -> tuple[str, ...]:
        return _names(self.beam_grid)

    @property
    def groups(self) -> tuple[str, ...]:
        """Columns, then beams: the order of every array that has an entry a group."""
        return self.column_groups + self.beam_groups

    @cached_property
    def group_lengths_m(self) -> tuple[float, ...]:
        lengths_m = dict.fromkeys(self.groups, 0.0)
        for member in self.topology.members:
            lengths_m[member.group] += member.length_m
        return tuple(lengths_m.values())

    def mirrored(self) -> Self:
        """The frame as seen from behind."""
        given: dict[str, Any] = {name: getattr(self, name) for name in _COLUMN_VALUES + _BEAM_VALUES}
        flipped: dict[str, Any] = {
            name: rows and tuple(row[::-1] if isinstance(row, tuple) else row for row in rows)
            for name, rows in given.items()
        }
        return replace(self, bays_m=self.bays_m[::-1], **flipped)

    @cached_property
    def symmetric(self) -> bool:
        return self.mirrored() == self

    def rates(self, objective: str) -> Rates:
        """Give the rates of the part of an objective that is known without a pushover."""
        return self.carbon if objective == "carbon" else self.prices

    def require_risk(self, purpose: str) -> Risk:
        if self.risk is None:
            raise InputError(
                f"{purpose} needs a [risk] table, and {self.name} has none. Add `[risk]` to the frame file, with "
                "`replacement_value =` the value of the part of the building that the frame carries."
            )
        return self.risk

    def story_losses(self, drifts: np.ndarray) -> np.ndarray:
        """Give each story's part of the annual loss, [..., story], from drifts by [..., level, story]."""
        losses = story_annual_losses(self.require_risk("The loss"), self.hazard.scales, self.detailing, drifts)
        return losses / drifts.shape[-1]

    def annual_loss(self, drifts: np.ndarray) -> np.ndarray:
        """Give the expected repair cost of a year, over the replacement value."""
        return self.story_losses(drifts).sum(axis=-1)


def _as_tuples(value: Any) -> Any:
    """Lists and arrays become tuples, so that a frame can be hashed."""
    value = value.tolist() if isinstance(value, np.ndarray | np.generic) else value
    return tuple(map(_as_tuples, value)) if type(value) in (list, tuple) else value


def _value(values: ByMember, member: Member) -> float:
    row = values[member.story]
    return row[member.position] if isinstance(row, tuple) else row


def _names(grid: Grid) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for row in grid for name in row if name != LEFT_OUT))


def tiered_groups(stories: int, bays: int, stories_per_group: int) -> tuple[Grid, Grid]:
    """Exterior columns, interior columns and beams each form one group a tier."""
    tiers = [story // stories_per_group for story in range(stories)]
    if bays == 1:
        columns: Grid = tuple((f"C{tier + 1}",) * 2 for tier in tiers)
    else:
        columns = tuple((f"C{2 * t + 1}", *[f"C{2 * t + 2}"] * (bays - 1), f"C{2 * t + 1}") for t in tiers)
    return columns, tuple((f"B{tier + 1}",) * bays for tier in tiers)


@dataclass(frozen=True)
class Design:
    """A section for each group, in the frame's order."""

    columns: Mapping[str, Column]
    beams: Mapping[str, Beam]

    def __post_init__(self) -> None:
        for name, kind in (("columns", Column), ("beams", Beam)):
            sections = getattr(self, name)
            if not isinstance(sections, Mapping) or not all(isinstance(own, kind) for own in sections.values()):
                raise InputError(f"A design's {name} must be a dictionary with a {kind.__name__} for each group.")

    @property
    def sections(self) -> dict[str, Section]:
        return {**self.columns, **self.beams}

    def __hash__(self) -> int:
        return hash(frozenset(self.sections.items()))

    def rows(self, units: Units = UNITS["SI"]) -> list[tuple[str, str, str]]:
        """List each group with its sides and its bars."""
        return [
            (group, f"{units.sides(section)} {units.size.label}", units.bars(section))
            for group, section in self.sections.items()
        ]

    def _repr_html_(self) -> str:
        return html_table("Design", self.rows())
