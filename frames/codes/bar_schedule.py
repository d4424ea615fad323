"""The steel of a checked design, bar by bar: its marks, where each lies, and the zones of its hoops."""

import itertools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from frames.analysis.hoops import ROUNDING
from frames.analysis.model import CodeModel
from frames.analysis.steel.tables import SKIN
from frames.codes.base import DesignCode
from frames.model.structural_model import DIRECTIONS, Member, StructuralModel
from sections.anchorage import bar_sets
from sections.bent_bars import BentBar, bar_kg_mm
from sections.members import Section

_USES = {"beam": ("top", "bottom", "skin"), "column": ("bars", "bars")}
_SHAPES = "straight", "L", "U"  # by the number of hooks


@dataclass
class Mark:
    """All the bars of one size, shape and use."""

    name: str
    use: str
    """Such as "beam top" or "column hoops"."""
    bar: BentBar
    offsets_mm: tuple[float, ...]
    """How far a column bar is bent inward within each joint at which the column narrows."""
    count: int = 0
    members: dict[int, None] = field(default_factory=dict)
    """The numbers of the members in which it lies, in order."""

    @property
    def mass_kg(self) -> float:
        """The mass of all its bars."""
        return self.count * self.bar.mass_kg


class PlacedBars(NamedTuple):
    """Some longitudinal bars of one mark, side by side. Distances are from the start node of their first member."""

    mark: Mark
    bars: int
    members: tuple[int, ...]
    bar_set: int
    is_inner: bool
    start_mm: float
    end_mm: float
    start_leg_mm: float = 0.0
    end_leg_mm: float = 0.0
    is_dowel: bool = False
    """Whether they are a column's new bars, which start straight in the column below."""


class HoopZone(NamedTuple):
    """A length of a member with one hoop spacing. Distances are from the member's start node."""

    start_mm: float
    end_mm: float
    spacing_mm: float
    sets: int
    """The number of its hoops. The member's first hoop is not counted in any zone."""
    is_lap: bool


class BarSchedule:
    """The marks of a design. Their masses add up to the steel that is priced."""

    def __init__(self, code: DesignCode, model: CodeModel, sections: Mapping[str, Section]) -> None:
        """`model` has checked the design with details, and `sections` are those of its groups as built."""
        self._topology, self._sections, self._stock_mm = code.frame.topology, sections, 1e3 * code.frame.stock_length_m
        self._marks: dict[tuple, Mark] = {}
        self._named: Counter[str] = Counter()
        rules = {group: code.checks.built_rules(group, model) for group in sections}
        self.zones: dict[int, list[HoopZone]] = {}
        """The hoop zones of each member, by its number. Basic detailing has none."""
        for member, *zone in model.steel.zones[["member", *HoopZone._fields]].tolist():
            self.zones.setdefault(member, []).append(HoopZone(*zone))
        self._skins = {} if code.frame.basic else {name: rules[name].bar_details(sections[name]).skin for name in rules}
        self.placed = list(self._uncut_bars() if code.frame.basic else map(self._placed, model.steel.pieces))
        """The longitudinal bars. The pieces of one run follow each other."""
        self.hoop_marks: dict[int, list[Mark]] = {}
        """The marks of each member's hoops and crossties, by its number."""
        for number, zones in self.zones.items():
            member, sets = self._topology.members[number], 1 + sum(zone.sets for zone in zones)
            cage = rules[member.group].cage(sections[member.group])
            assert cage is not None
            self.hoop_marks[number] = [
                self._add("H", f"{member.kind} hoops", bar, sets * count, (number,)) for count, bar in cage.pieces
            ]

    @property
    def marks(self) -> list[Mark]:
        """The longitudinal bars M1, M2, ..., and then the hoops and crossties H1, H2, ..."""
        return list(self._marks.values())

    @property
    def offcuts_kg(self) -> float:
        """The mass that is left over when all bars are cut from stock, longest first. It is not priced."""
        by_size: dict[float, Counter[float]] = {}
        for mark in self.marks:
            by_size.setdefault(mark.bar.bar_mm, Counter())[mark.bar.length_mm] += mark.count
        return sum(bar_kg_mm(bar_mm) * offcuts_mm(cuts, self._stock_mm) for bar_mm, cuts in by_size.items())

    def _add(
        self,
        prefix: str,
        use: str,
        bar: BentBar,
        count: int,
        members: Iterable[int],
        offsets_mm: tuple[float, ...] = (),
    ) -> Mark:
        key = use, bar.shape, bar.bar_mm, tuple(round(leg_mm, 2) for leg_mm in bar.legs_mm), offsets_mm
        if key not in self._marks:
            self._named[prefix] += 1
            self._marks[key] = Mark(f"{prefix}{self._named[prefix]}", use, bar, offsets_mm)
        mark = self._marks[key]
        mark.count += count
        mark.members |= dict.fromkeys(members)
        return mark

    def _placed(self, piece: Any) -> PlacedBars:
        numbers = _members_in_line(self._topology, int(piece["first"]), int(piece["last"]))
        members, bar_set = [self._topology.members[number] for number in numbers], int(piece["bar_set"])
        group = members[-1].group  # a dowel starts in a column that has other bars
        bar_mm = (self._skins[group] if bar_set == SKIN else bar_sets(self._sections[group])[bar_set]).bar_mm
        start_mm, end_mm, first_mm, last_mm = piece[["start_mm", "end_mm", "start_leg_mm", "end_leg_mm"]].tolist()
        shorter_mm, longer_mm = sorted((first_mm, last_mm))
        legs_mm = tuple(filter(None, (longer_mm, end_mm - start_mm, shorter_mm)))
        bar = BentBar(_SHAPES[len(legs_mm) - 1], bar_mm, legs_mm, float(piece["length_mm"]))
        is_dowel = bool(piece["is_dowel"])
        offsets_mm = self._offsets_mm(members[is_dowel:]) if members[0].kind == "column" else ()
        use, count = f"{members[0].kind} {_USES[members[0].kind][bar_set]}", int(piece["count"])
        mark = self._add("M", use, bar, count, numbers, offsets_mm)
        is_inner = bool(piece["is_inner"])
        return PlacedBars(mark, count, numbers, bar_set, is_inner, start_mm, end_mm, first_mm, last_mm, is_dowel)

    def _offsets_mm(self, columns: list[Member]) -> tuple[float, ...]:
        sections = [self._sections[column.group] for column in columns]
        steps_mm = (max(low.b_mm - up.b_mm, low.h_mm - up.h_mm) / 2 for low, up in itertools.pairwise(sections))
        return tuple(round(step_mm, 2) for step_mm in steps_mm if step_mm)

    def _uncut_bars(self) -> Iterator[PlacedBars]:
        """Under basic detailing, bars are straight and as long as their member's center line."""
        for number, member in enumerate(self._topology.members):
            length_mm = 1e3 * member.length_m
            for bar_set, (count, bar_mm) in enumerate(bar_sets(self._sections[member.group])):
                if count:
                    bar, use = BentBar("straight", bar_mm, (length_mm,), length_mm), _USES[member.kind][bar_set]
                    mark = self._add("M", f"{member.kind} {use}", bar, count, (number,))
                    yield PlacedBars(mark, count, (number,), bar_set, False, 0.0, length_mm)


def _members_in_line(topology: StructuralModel, first: int, last: int) -> tuple[int, ...]:
    numbers = [first]
    while numbers[-1] != last:
        member = topology.members[numbers[-1]]
        numbers.append(topology.joints[member.end].members[DIRECTIONS[member.axis][1]])
    return tuple(numbers)


def offcuts_mm(cuts: Mapping[float, int], stock_mm: float) -> float:
    """Return the length that is left over when each stock bar gives the longest of the remaining cuts that fit.

    `cuts` has the number of each length. Any that are longer than the stock are left out.
    """
    left = {length_mm: cuts[length_mm] for length_mm in sorted(cuts, reverse=True) if length_mm <= ROUNDING * stock_mm}
    waste_mm = 0.0
    while left:
        rest_mm, pattern = stock_mm, {}
        for length_mm, count in left.items():
            if taken := min(count, int(ROUNDING * rest_mm / length_mm + 1e-9)):
                pattern[length_mm], rest_mm = taken, rest_mm - taken * length_mm
        repeats = min(left[length_mm] // taken for length_mm, taken in pattern.items())
        waste_mm += repeats * rest_mm
        left = {mm: rest for mm, count in left.items() if (rest := count - repeats * pattern.get(mm, 0))}
    return waste_mm
