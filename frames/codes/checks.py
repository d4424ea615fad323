"""The second part of a design code: its checks. A compiled kernel runs them on tables of section properties."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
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
from sections.cage import BeamLoading
from sections.materials import CONCRETE_WEIGHT_KN_M3, Materials
from sections.members import Beam, Column, Flange, Hoops, Section
from sections.rules import Rules

RulesT = TypeVar("RulesT", bound=Rules)
Kernel = Callable[[CodeModel, np.ndarray], tuple[float, float]]
_TYPICAL_BEAM = Beam(300.0, 500.0, 2, 2)


class BuiltSection(NamedTuple):
    """A group's section as it is built: with the side bars and the hoops that the checks ask for."""

    section: Section
    hoops: Hoops | None
    hoops_kg: float
    """The mass of the hoops in all members of the group."""
    added_bars_kg: float
    """The mass of its laps, hooks and skin bars."""

    def in_member(self, member: Member) -> "BuiltSection":
        """Return it as it stands in one member's plane."""
        return self._replace(section=member.oriented(self.section), hoops=member.oriented(self.hoops))


def concatenated(tables: Sequence[np.ndarray]) -> np.ndarray:
    """Return tables of one type end to end, as a writable array. It copies their bytes, and not field by field."""
    return np.frombuffer(bytearray().join(table.tobytes() for table in tables), tables[0].dtype)


@lru_cache(maxsize=2**13)
def _surface_record(detailed: Column, rules: Rules) -> bytes:
    return rules.surface(detailed).tobytes()


class Checks(ABC, Generic[RulesT]):
    """The checks of one frame."""

    record_fields: ClassVar[RecordFields]
    kernel: Kernel
    """It takes a model and each group's row in its catalog, and fills in the model. It returns the sum of the ratios'
    excesses over 1, and the mass in kg of the steel that it adds. Wrap it in `staticmethod`."""
    bounds_type: ClassVar[type[SearchBounds]] = SearchBounds

    def __init__(self, loads: Loads, edition: Edition) -> None:
        self.frame, self.edition, self._loads = loads.frame, edition, loads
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
        unused, plain_rules = bytes(SURFACE.itemsize), self.section_rules(member.materials)
        records = (
            record(member.oriented(column), rules)
            + (unused if member.is_turned else _surface_record(rules.detailed(column), plain_rules))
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
        rules = {member.group: self.section_rules(member.materials) for member in self.frame.topology.members}
        for group, loading in () if self.frame.basic else self._beam_loadings().items():
            rules[group] = replace(rules[group], loading=loading)  # type: ignore[type-var]
        return rules

    def _beam_loadings(self) -> dict[str, BeamLoading]:
        """Return each beam group's shortest span, with the largest load and slab steel of any beam of that span.

        Groups of one span thus share their rules, and so their table of sections.
        """
        by_span: dict[float, BeamLoading] = {}
        spans_m: dict[str, float] = {}
        seismic = self._loads.combinations[0]
        weight_kn_m = CONCRETE_WEIGHT_KN_M3 * _TYPICAL_BEAM.area_mm2 / 1e6 if self.frame.self_weight else 0.0
        for beam in self.frame.topology.beams:
            flange, span_m = self.flange(beam, _TYPICAL_BEAM), beam.length_m
            gravity_kn_m = seismic.dead * (beam.dead_kn_m + weight_kn_m) + seismic.live * beam.live_kn_m
            loads = gravity_kn_m, flange.steel_mm2 if flange else 0.0
            by_span[span_m] = BeamLoading(span_m, *map(max, loads, by_span.get(span_m, (0.0, 0.0, 0.0))[1:]))
            spans_m[beam.group] = min(span_m, spans_m.get(beam.group, span_m))
        return {group: by_span[span_m] for group, span_m in spans_m.items()}

    @property
    def has_perimeter_bars(self) -> bool:
        """Whether the frame file asks for bars around the whole perimeter of the columns."""
        return self.frame.column_bars == "perimeter"

    def joined_tables(
        self, members: Sequence[Member], member_records: np.ndarray, table_of: Callable[[Member], np.ndarray]
    ) -> np.ndarray:
        """Return the members' different tables of sections, end to end. Each record's `table` gets its first row."""
        keys = list(map(self.table_key, members))
        distinct_members = dict(zip(keys, members, strict=True))
        tables = {key: table_of(member) for key, member in distinct_members.items()}
        first_rows = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]).tolist(), strict=False))
        member_records["table"] = [first_rows[key] for key in keys]
        return concatenated(list(tables.values()))

    def table_key(self, member: Member) -> Hashable:
        """Return a key that is equal for members in which every section has the same properties."""
        flange_span_m = member.length_m if member.slab and member.slab.spacing_m else None
        return self.group_rules[member.group], member.slab, flange_span_m, member.is_turned

    def flange(self, member: Member, beam: Beam, clear_m: float | None = None) -> Flange | None:
        """Return the slab that works with a beam, if any. `clear_m` is the clear span, where it is known."""
        if (slab := member.slab) is None:
            return None
        overhang_mm = slab.overhang_mm or 0.0
        if slab.spacing_m:
            overhang_mm = self.overhang_mm(member, slab, beam.b_mm, clear_m or member.length_m)
        return Flange(slab.thickness_mm, overhang_mm, slab.steel_mm2_m * overhang_mm / 1e3)
