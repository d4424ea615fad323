"""What the rest of the project asks of a design code."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from frames.analysis import model as layouts
from frames.analysis.block_solver import BLOCK, CASES
from frames.analysis.bounds import SLACK
from frames.analysis.findings import DETAIL
from frames.analysis.model import CENTER_LINE, LIVE, CodeModel, Combination, Fields, Findings
from frames.check_result import CheckResult, Rule
from frames.codes.edition import Edition
from frames.codes.rulebook import Check, Step
from frames.model.frame import Design, Frame
from frames.model.structural_model import Member, SlabStrip
from frames.nonlinear.pushover.procedure import Procedure
from frames.nonlinear.structure import BeamMember, ColumnMember
from sections.catalog import beam_catalog, column_catalog
from sections.materials import Materials
from sections.members import Beam, Column, Flange, Hoops, Section
from sections.rules import Rules

OwnRules = TypeVar("OwnRules", bound=Rules)


class Layout(NamedTuple):
    """The fields of a code's records."""

    basis: Fields
    story: Fields
    column: Fields
    beam: Fields
    hoops: Fields


class Detailed(NamedTuple):
    """A group's section as it is built."""

    section: Section
    hoops: Hoops | None
    hoops_kg: float


class DesignCode(ABC, Generic[OwnRules]):
    """One code, applied to one frame."""

    layout: ClassVar[Layout]
    run_checks: ClassVar[Callable[[CodeModel, np.ndarray], tuple[float, float]]]
    """The kernel. From each group's row, it fills in the model, and returns the sum of the ratios' excesses over 1
    and the mass in kg of the steel that it adds."""
    forces_follow_sizes: ClassVar[bool]
    """Whether no bar changes the bending and axial demands."""

    def __init__(self, frame: Frame, edition: Edition) -> None:
        self.frame = frame
        self.title, self.pushover_title = edition.title, edition.pushover_title

    @property
    @abstractmethod
    def rules(self) -> Mapping[str, Rule]:
        """In the order in which the kernel numbers them."""

    @property
    @abstractmethod
    def checks(self) -> Mapping[str, Check]:
        """The checks that apply to the frame."""

    @property
    @abstractmethod
    def combinations(self) -> tuple[Combination, ...]: ...

    @abstractmethod
    def section_rules(self, materials: Materials) -> OwnRules: ...

    def flange(self, member: Member, beam: Beam, clear_m: float | None = None) -> Flange | None:
        """Give the slab that works with a beam. `clear_m` is the clear span, where it is known."""
        if (slab := member.slab) is None:
            return None
        overhang_mm = slab.overhang_mm or 0.0
        if slab.spacing_m:
            overhang_mm = self.overhang_mm(member, slab, beam.b_mm, clear_m or member.length_m)
        return Flange(slab.thickness_mm, overhang_mm, slab.steel_mm2_m * overhang_mm / 1e3)

    @abstractmethod
    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        """Give both sides of the flange together, from the slab's spacing."""

    @abstractmethod
    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        """A record for each section, as it would be in this member."""

    @abstractmethod
    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray: ...

    @abstractmethod
    def prepare(self, model: CodeModel) -> None:
        """Fill in what the kernel reads and no design changes."""

    def built_rules(self, group: str, model: CodeModel) -> OwnRules:
        """Give the rules that detail a group of the design that this model has checked."""
        return self.group_rules[group]

    def detailed(self, design: Design, model: CodeModel) -> dict[str, Detailed]:
        """Read each group's side bars and hoops from a model that has checked this design."""
        layouts = model.hoops[["end_spacing_mm", "middle_spacing_mm", "end_length_mm", "mass_kg"]].tolist()
        groups, sections = {}, design.sections
        for group, (end_mm, middle_mm, length_mm, hoops_kg) in zip(self.frame.groups, layouts, strict=True):
            rules, section = self.built_rules(group, model), sections[group]
            section = rules.detailed(section) if isinstance(section, Column) else rules.placed(section)
            cage = rules.cage(section)
            hoops = None
            if cage:
                diamond_legs = cage.shear_legs if isinstance(section, Column) and section.has_diamond else None
                hoops = Hoops(section.hoop_mm, cage.legs, cage.cross_legs, end_mm, middle_mm, length_mm, diamond_legs)
            groups[group] = Detailed(section, hoops, hoops_kg)
        return groups

    @abstractmethod
    def nonlinear_column(
        self, member: Member, detailed: Detailed, model: CodeModel, state: Any, swing_kn: float
    ) -> ColumnMember:
        """`state` is the member's record in a model that has checked the design.

        Sway to the right adds `swing_kn` to the column's compression, and sway to the left takes it away.
        """

    @property
    def procedure(self) -> Procedure:
        return Procedure()

    def figures(self, model: CodeModel) -> dict[str, Any]:
        """Give the figures behind the seismic forces of a design that this model has checked, fit for JSON."""
        return {}

    def seismic_summary(self, model: CodeModel) -> str:
        """Give the chief of those figures in a line."""
        return ""

    @abstractmethod
    def nonlinear_beam(self, member: Member, detailed: Detailed, model: CodeModel, state: Any) -> BeamMember: ...

    @abstractmethod
    def column_stiffness_share(self, axial_ratio: float) -> float:
        """Give the share of Ec Ig in the nonlinear models, at P / (Ag fc) with the expected strength."""

    @abstractmethod
    def min_hoops_kg(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Give a lower bound on the hoops of one member, for each of the sections that it may have."""

    def could_serve(self, model: CodeModel, member: Any, sections: np.ndarray) -> np.ndarray:
        """Give False for each section that fails in this member whatever the rest of the design is.

        By statics, a beam's two strengths add up to w l^2 / 8.
        """
        if member["number"] < len(model.columns):
            return np.ones(len(sections), bool)
        live_kn_m = model.forces["load_kn_m"][member["number"], LIVE]
        load_kn_m = max(c.dead * member["dead_kn_m"] + c.live * live_kn_m for c in self.combinations)
        rigid_m = (model.basis["joints"] != CENTER_LINE) * model.column_sections["h_mm"].max() / 1e3
        static_knm = load_kn_m * max(member["length_m"] - rigid_m, 0) ** 2 / 8
        return SLACK * (sections["factored_sagging_knm"] + sections["factored_hogging_knm"]) >= static_knm

    def warnings(self, model: CodeModel) -> list[str]:
        """Return what the user should know of a design that this model has checked."""
        return []

    @abstractmethod
    def assumptions(self, model: CodeModel) -> list[str]:
        """Give sentences for the report, on the loads and the analysis."""

    @abstractmethod
    def base_shear_steps(self, model: CodeModel) -> list[Step]:
        """Work out the design base shear of a design that this model has checked."""

    @abstractmethod
    def working(self, model: CodeModel, found: CheckResult, member: Member, built: Detailed) -> list[Step]:
        """Give the steps to a finding's demand and capacity; none where its formula says all."""

    @property
    @abstractmethod
    def pushover_basis(self) -> str:
        """Sentences for the report, on the pushover's strengths, forces and targets."""

    @property
    @abstractmethod
    def not_covered(self) -> str: ...

    @cached_property
    def group_rules(self) -> dict[str, OwnRules]:
        return {member.group: self.section_rules(member.materials) for member in self.frame.topology.members}

    def concretes(self, kind: str) -> list[OwnRules]:
        """List the rules of each concrete that members of this kind have."""
        return list(dict.fromkeys(self.group_rules[member.group] for member in self.frame.topology.of_kind(kind)))

    @cached_property
    def catalogs(self) -> tuple[tuple[Column, ...], tuple[Beam, ...]]:
        """The columns and the beams that suit any of the frame's concretes."""
        columns = (column for rules in self.concretes("column") for column in column_catalog(rules, self.frame.sizes))
        beams = (beam for rules in self.concretes("beam") for beam in beam_catalog(rules, self.frame.sizes))
        return tuple(dict.fromkeys(columns)), tuple(dict.fromkeys(beams))

    @cached_property
    def _records(self) -> tuple[np.ndarray, ...]:
        frame, layout = self.frame, self.layout
        return (
            layouts.basis_record(frame, layout.basis),
            layouts.story_records(frame, layout.story),
            layouts.column_records(frame, layout.column),
            layouts.beam_records(frame, layout.beam),
        )

    def model(self, columns: Sequence[Column], beams: Sequence[Beam], details: bool = False) -> CodeModel:
        """Make a model whose designs choose among these sections. With `details`, it serves one design only."""
        topology, names = self.frame.topology, list(self.checks)
        basis, stories, column_records, beam_records = (records.copy() for records in self._records)
        blocks = math.ceil((max(max(c.live_case, c.lateral_case) for c in self.combinations) + 1) / CASES)
        reach = max(member.end - member.start for member in topology.members if member.start not in topology.supports)
        model = CodeModel(
            basis=basis[0],
            stories=stories,
            columns=column_records,
            beams=beam_records,
            hoops=np.zeros(len(self.frame.groups), self.layout.hoops),
            column_sections=joined_tables(
                topology.columns, column_records, lambda own: self.column_table(columns, own)
            ),
            beam_sections=joined_tables(topology.beams, beam_records, lambda own: self.beam_table(beams, own)),
            combinations=layouts.combination_records(self.combinations),
            forces=np.zeros((len(topology.members), CASES * blocks), layouts.FORCES),
            demands=np.zeros((len(topology.columns), len(self.combinations)), layouts.DEMAND),
            stiffness=np.zeros((len(topology.joints), reach + 1), BLOCK),
            displacements=np.zeros((blocks, len(topology.joints)), BLOCK),
            findings=Findings(
                np.zeros((len(stories), len(names))),
                np.array([names.index(rule.check) if rule.check in names else 0 for rule in self.rules.values()]),
                np.zeros((len(topology.members) * details, len(self.rules)), DETAIL),
            ),
            magnifiers=np.ones((len(stories), len(self.combinations))),
        )
        model.forces["load_kn_m"][len(topology.columns) :, LIVE] = [beam.live_kn_m for beam in topology.beams]
        self.prepare(model)
        return model

    def checked_model(self, design: Design, details: bool = False) -> CodeModel:
        """Make a model of the design's own sections, and run every check."""
        columns = [design.columns[group] for group in self.frame.column_groups]
        beams = [design.beams[group] for group in self.frame.beam_groups]
        model = self.model(columns, beams, details)
        type(self).run_checks(model, np.array([*range(len(columns)), *range(len(beams))]))
        return model


def least_hoops_kg(sections: np.ndarray, length_mm: float, ends_mm: np.ndarray, middle_mm: np.ndarray) -> np.ndarray:
    """Weigh each section's hoops at its widest spacings. `ends_mm` is the length of both end zones."""
    ends_mm, end_mm = np.minimum(ends_mm, length_mm), np.minimum(sections["hoop_spacing_mm"], middle_mm)
    closest_mm = sections["min_spacing_mm"]
    sets = ends_mm / end_mm.clip(closest_mm) + (length_mm - ends_mm) / middle_mm.clip(closest_mm)
    return sets * sections["hoop_set_kg"]


def table_key(member: Member) -> Hashable:
    """Members with equal keys give any section the same properties."""
    return member.materials, member.slab, member.length_m if member.slab and member.slab.spacing_m else None


def joined_tables(members: Sequence[Member], records: np.ndarray, table: Callable[[Member], np.ndarray]) -> np.ndarray:
    """Join the members' distinct tables, and tell each record where its own starts."""
    keys = list(map(table_key, members))
    tables = {key: table(member) for key, member in dict(zip(keys, members, strict=True)).items()}
    starts = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]).tolist(), strict=False))
    records["table"] = [starts[key] for key in keys]
    return np.frombuffer(bytearray().join(own.tobytes() for own in tables.values()), tables[keys[0]].dtype)
