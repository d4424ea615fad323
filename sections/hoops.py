"""The transverse steel along a member: what a design specifies of it, and the result of designing it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from sections.bars import bar_label
from sections.materials import bar_area_mm2


class GivenHoops(NamedTuple):
    """The hoop values that a design specifies. A given value is checked, and one that is None is designed."""

    bar_mm: float | None = None
    legs: int | None = None
    """The number of legs in the plane of the frame."""
    spacing_mm: float | None = None
    """The spacing near the member's ends."""
    middle_spacing_mm: float | None = None
    end_length_mm: float | None = None
    """How far the end spacing extends from the face of each joint."""


@dataclass(frozen=True)
class Hoops:
    """A member's transverse steel: closed hoops with crossties, spaced more closely near its ends."""

    bar_mm: float
    legs: int
    """The number of legs in the plane of the frame."""
    cross_legs: int
    """The number of legs across the plane of the frame."""
    end_spacing_mm: float
    middle_spacing_mm: float
    end_length_mm: float = 0.0
    """How far the end spacing extends from the face of each joint."""
    diamond_legs: float | None = None
    """If a diamond tie replaces the crossties, the equivalent number of legs in the plane of the frame."""

    @property
    def shear_area_mm2(self) -> float:
        """Av, the area of the legs of one set that resist shear in the plane of the frame."""
        return (self.diamond_legs or self.legs) * bar_area_mm2(self.bar_mm)

    def turned(self) -> "Hoops":
        """Return a column's hoops as seen from the frame across it."""
        return replace(self, legs=self.cross_legs, cross_legs=self.legs)

    def __str__(self) -> str:
        ends = f", ends {self.end_length_mm:g}" if self.end_length_mm else ""
        spacings = f"{self.end_spacing_mm:g}/{self.middle_spacing_mm:g}"
        legs = "hoop and diamond" if self.diamond_legs else f"{self.legs} legs"
        return f"{legs} of {bar_label(self.bar_mm)} at {spacings}{ends}"
