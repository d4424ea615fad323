"""The second part of a design code: its checks. A compiled kernel runs them on tables of section properties."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar, Generic, NamedTuple, TypeVar

import numpy as np

from frames.analysis.model import CodeModel, RecordFields
from frames.check_result import Rule
from frames.codes.bounds import SearchBounds
from frames.codes.edition import Edition
from frames.codes.loads import Loads
from frames.codes.rulebook import Check
from frames.model.structural_model import Member, SlabStrip
from sections.biaxial import SURFACE
from sections.materials import Materials
from sections.members import Beam, Column, Flange, Hoops, Section
from sections.rules import Rules

RulesT = TypeVar("RulesT", bound=Rules)
Kernel = Callable[[CodeModel, np.ndarray], tuple[float, float]]


class BuiltSection(NamedTuple):
    """A group's section as it is built: with the side bars and the hoops that the checks ask for."""

    section: Section
    hoops: Hoops | None
    hoops_kg: float
    """The mass of the hoops in all members of the group."""

    def in_member(self, member: Member) -> "BuiltSection":
        """Return it as it stands in one member's plane."""
        return BuiltSection(member.oriented(self.section), member.oriented(self.hoops), self.hoops_kg)


@lru_cache(maxsize=2**13)
def _surface_record(column: Column, rules: Rules) -> bytes:
    return rules.surface(rules.detailed(column)).tobytes()


class Checks(ABC, Generic[RulesT]):
    """The checks of one frame."""

    record_fields: ClassVar[RecordFields]
    kernel: Kernel
    """It takes a model and each group's row in its catalog, and fills in the model. It returns the sum of the ratios'
    excesses over 1, and the mass in kg of the steel that it adds. Wrap it in `staticmethod`."""
    bounds_type: ClassVar[type[SearchBounds]] = SearchBounds

    def __init__(self, loads: Loads, edition: Edition) -> None:
        self.frame, self.edition = loads.frame, edition
        self.bounds = self.bounds_type(loads)

    @property
    @abstractmethod
    def code_rules(self) -> Mapping[str, Rule]:
        """The `rules`, in whose formulas {ratio} stands for `strong_column`."""

    @property
    @abstractmethod
    def code_checks(self) -> Mapping[str, Check]:
        """The checks that are `applicable`, in whose meanings {ratio} stands for `strong_column`."""

    @property
    def strong_column(self) -> float | None:
        """The required ratio of the columns' to the beams' strength, or None if there is none."""
        return self.frame.strong_column or self.edition.strong_column_of(self.frame)

    @cached_property
    def rules(self) -> Mapping[str, Rule]:
        """Every rule by name, in the order in which the kernel numbers them."""
        return {name: rule._replace(formula=self._with_ratio(rule.formula)) for name, rule in self.code_rules.items()}

    @cached_property
    def applicable(self) -> Mapping[str, Check]:
        """The checks that apply to this frame, by name."""
        checks = self.code_checks.items()
        return {name: check._replace(meaning=self._with_ratio(check.meaning)) for name, check in checks}

    def _with_ratio(self, text: str) -> str:
        return text.replace("{ratio}", f"{self.strong_column or 1:g}")

    @abstractmethod
    def section_rules(self, materials: Materials) -> RulesT:
        """Return the code's rules for a section of these materials, apart from any frame."""

    @abstractmethod
    def overhang_mm(self, member: Member, slab: SlabStrip, b_mm: float, clear_m: float) -> float:
        """Return the sum of a beam's effective overhangs on both sides, from the spacing of the frames."""

    @abstractmethod
    def column_table(self, columns: Sequence[Column], member: Member) -> np.ndarray:
        """Return a record of each column section's properties, as they would be in this member."""

    @abstractmethod
    def beam_table(self, beams: Sequence[Beam], member: Member) -> np.ndarray:
        """Return a record of each beam section's properties, as they would be in this member."""

    def _column_records(
        self, columns: Sequence[Column], member: Member, rules: RulesT, record: Callable[..., bytes], layout: np.dtype
    ) -> np.ndarray:
        """Return the table of a code's `record` of each column. In a building, each also has its biaxial `surface`."""
        if not self.frame.topology.is_building:
            return np.frombuffer(b"".join(record(column, rules) for column in columns), layout)
        unused = bytes(SURFACE.itemsize)
        records = (
            record(member.oriented(column), rules) + (unused if member.is_turned else _surface_record(column, rules))
            for column in columns
        )
        return np.frombuffer(b"".join(records), np.dtype([*layout.descr, ("surface", SURFACE)]))

    def prepare(self, model: CodeModel, columns: Sequence[Column]) -> CodeModel:
        """Return the model with the limits that the kernel reads. `columns` are the sections of its column table."""
        return model

    def built_rules(self, group: str, model: CodeModel) -> RulesT:
        """Return the rules that detail a group, in the design that this model has checked."""
        return self.group_rules[group]

    @cached_property
    def group_rules(self) -> dict[str, RulesT]:
        """The rules for each group's sections, by the group's name."""
        return {member.group: self.section_rules(member.materials) for member in self.frame.topology.members}

    def flange(self, member: Member, beam: Beam, clear_m: float | None = None) -> Flange | None:
        """Return the slab that works with a beam, if any. `clear_m` is the clear span, where it is known."""
        if (slab := member.slab) is None:
            return None
        overhang_mm = slab.overhang_mm or 0.0
        if slab.spacing_m:
            overhang_mm = self.overhang_mm(member, slab, beam.b_mm, clear_m or member.length_m)
        return Flange(slab.thickness_mm, overhang_mm, slab.steel_mm2_m * overhang_mm / 1e3)
