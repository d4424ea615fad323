"""The sections of a building, whose columns bend both ways and whose beams cross each other."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from sections.members import Beam, Column, GivenHoops


@dataclass(frozen=True)
class BuildingColumn(Column):
    """A column with bars on all four faces, each of which is held by a hoop or a crosstie.

    `b_mm` is its side along x, and `h_mm` that along y. So it is the section of the frames along y, and `turned` gives
    that of the frames along x. `in_plan` makes one from the counts of bars along its sides.
    """

    @classmethod
    def in_plan(cls, bx_mm: float, by_mm: float, bars_along_x: int, bars_along_y: int, bar_mm: float) -> Self:
        """Return the column with these sides. The bars along a side are counted with its corners."""
        return cls(bx_mm, by_mm, 2 * bars_along_x, bar_mm, side_bars=bars_along_y - 2)

    @classmethod
    def with_bars_per_face(cls, b_mm: float, h_mm: float, per_face: int, bar_mm: float) -> Self:
        """Return the column with `per_face` bars along x, and with bars about as far apart along y."""
        column = cls(b_mm, h_mm, 2 * per_face, bar_mm)
        return replace(column, side_bars=column.perimeter_side_bars)

    @property
    def bars_along_x(self) -> int:
        """The number of bars on a side along x, with its corners."""
        return self.bars_per_face

    @property
    def bars_along_y(self) -> int:
        """The number of bars on a side along y, with its corners."""
        return self.side_bars + 2

    @property
    def given_legs(self) -> int:
        return self.bars_per_face

    @property
    def main_steel_mm2(self) -> float:
        return self.steel_mm2

    @property
    def gives_side_bars(self) -> bool:
        return True

    def turned(self) -> Self:
        """Return the column turned by a right angle."""
        return replace(
            self, b_mm=self.h_mm, h_mm=self.b_mm, bars=2 * self.bars_along_y, side_bars=self.bars_along_x - 2
        )

    def describe_bars(self, label: Callable[[float], str]) -> str:
        total = self.bars + 2 * self.side_bars
        return f"{total} bars of {label(self.bar_mm)} ({self.bars_along_x} x {self.bars_along_y})"

    def with_detailing(self, detailed: Column, hoops: GivenHoops) -> Self:
        return replace(self, hoops=hoops._replace(legs=None))

    def without_detailing(self) -> Self:
        return replace(self, hoops=GivenHoops())


@dataclass(frozen=True)
class BuildingBeam(Beam):
    """A beam whose bars lie one diameter further in, so that those of the beams across it can pass outside them."""

    def face_layers(self, bars: int, bar_mm: float | None = None) -> list[tuple[float, int]]:
        crossing_mm = bar_mm or self.bar_mm
        return [(distance_mm + crossing_mm, count) for distance_mm, count in super().face_layers(bars, bar_mm)]
