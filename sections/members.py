"""The geometry of beam and column sections. `h_mm` lies in the plane of the frame."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

from sections.arguments import as_positive, as_whole
from sections.bars import bar_label, hoop_sizes_mm
from sections.materials import COVER_MM, STEEL_DENSITY_KG_M3, bar_area_mm2

TIE_MM = 10.0
CLEAR_SPACING_MM = 40.0
CLEAR_BETWEEN_LAYERS_MM = 25.0


@dataclass(frozen=True)
class Quantities:
    concrete_m3: float = 0.0
    steel_kg: float = 0.0
    formwork_m2: float = 0.0

    def __add__(self, other: "Quantities") -> "Quantities":
        return Quantities(
            self.concrete_m3 + other.concrete_m3, self.steel_kg + other.steel_kg, self.formwork_m2 + other.formwork_m2
        )


@dataclass(frozen=True)
class Rates:
    """What a unit of each material costs, in money or in kg of CO2e."""

    concrete_per_m3: float
    steel_per_kg: float
    formwork_per_m2: float

    def of(self, quantities: Quantities) -> float:
        return (
            self.concrete_per_m3 * quantities.concrete_m3
            + self.steel_per_kg * quantities.steel_kg
            + self.formwork_per_m2 * quantities.formwork_m2
        )


@dataclass(frozen=True)
class Hoops:
    """Transverse steel: a closed hoop with crossties, spaced closely near the member's ends."""

    bar_mm: float
    legs: int
    """In the plane of the frame."""
    cross_legs: int
    end_spacing_mm: float
    middle_spacing_mm: float
    end_length_mm: float = 0.0
    """How far the close spacing reaches from each joint's face."""
    diamond_legs: float | None = None
    """Where a diamond stands in for the crossties: the legs in the plane of the frame that the set is worth."""

    @property
    def shear_area_mm2(self) -> float:
        return (self.diamond_legs or self.legs) * bar_area_mm2(self.bar_mm)

    def zones(self, clear_mm: float) -> list["HoopZone"]:
        """Lay them out along a clear length. Zones that meet, or that have one spacing, are one zone."""
        if 2 * self.end_length_mm >= clear_mm - 1e-6 or self.end_spacing_mm == self.middle_spacing_mm:
            return [HoopZone(0.0, clear_mm, self.end_spacing_mm)]
        far_mm = clear_mm - self.end_length_mm
        return [
            HoopZone(0.0, self.end_length_mm, self.end_spacing_mm),
            HoopZone(self.end_length_mm, far_mm, self.middle_spacing_mm),
            HoopZone(far_mm, clear_mm, self.end_spacing_mm),
        ]

    def __str__(self) -> str:
        ends = f", ends {self.end_length_mm:g}" if self.end_length_mm else ""
        spacings = f"{self.end_spacing_mm:g}/{self.middle_spacing_mm:g}"
        legs = "hoop and diamond" if self.diamond_legs else f"{self.legs} legs"
        return f"{legs} of {bar_label(self.bar_mm)} at {spacings}{ends}"


class HoopZone(NamedTuple):
    """Measured from the lower or left face."""

    start_mm: float
    end_mm: float
    spacing_mm: float


class GivenHoops(NamedTuple):
    """What a design fixes of its hoops. These values are checked, and those that are None are derived."""

    bar_mm: float | None = None
    legs: int | None = None
    spacing_mm: float | None = None
    middle_spacing_mm: float | None = None


NONE_GIVEN = GivenHoops()


class Flange(NamedTuple):
    """The part of a slab that works with a beam."""

    thickness_mm: float
    overhang_mm: float
    """Both sides together."""
    steel_mm2: float
    """At the slab's mid-depth."""

    def bars(self, beam_h_mm: float) -> list[tuple[float, float]]:
        """Give the depth and area of its layer of bars, if it has one."""
        return [(min(self.thickness_mm, beam_h_mm) / 2, self.steel_mm2)] if self.steel_mm2 else []


class BarLayer(NamedTuple):
    depth_mm: float
    bars: int
    bar_mm: float

    @property
    def area_mm2(self) -> float:
        return self.bars * bar_area_mm2(self.bar_mm)


class Face(NamedTuple):
    """The bars at the top or the bottom of a beam."""

    bars: int
    bar_mm: float

    @property
    def area_mm2(self) -> float:
        return self.bars * bar_area_mm2(self.bar_mm)


_MIN_COUNTS = {"top": 2, "bottom": 2, "bars": 4, "side_bars": 0}


@dataclass(frozen=True)
class Rectangle:
    b_mm: float
    h_mm: float

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if name in _MIN_COUNTS and not (type(value) is int and value >= _MIN_COUNTS[name]):
                vars(self)[name] = as_whole(f"{type(self).__name__}.{name}", value, _MIN_COUNTS[name])
            elif name.endswith("_mm") and not (type(value) is float and 0 < value < math.inf):
                optional = value is None and name.endswith("_bar_mm")
                vars(self)[name] = None if optional else as_positive(f"{type(self).__name__}.{name}", value)

    @property
    def area_mm2(self) -> float:
        return self.b_mm * self.h_mm

    @property
    def inertia_mm4(self) -> float:
        return self.b_mm * self.h_mm**3 / 12

    @property
    def size(self) -> str:
        return f"{self.b_mm:g} x {self.h_mm:g}"

    def flanged_inertia_mm4(self, flange: Flange | None) -> float:
        """Give Ig with a flange at the top, about the centroid of the two."""
        if flange is None:
            return self.inertia_mm4
        thickness_mm = min(flange.thickness_mm, self.h_mm)
        flange_mm2, apart_mm = flange.overhang_mm * thickness_mm, (self.h_mm - thickness_mm) / 2
        shared_mm2 = self.area_mm2 * flange_mm2 / (self.area_mm2 + flange_mm2)
        return self.inertia_mm4 + flange_mm2 * thickness_mm**2 / 12 + shared_mm2 * apart_mm**2

    def under_cover(self, cover_mm: float) -> Self:
        """Give the section under this cover, inside its own hoop or else the thinnest that goes with its bars."""
        own: Any = self
        hoop_mm = own.hoops.bar_mm or (hoop_sizes_mm(own.bar_mm)[0] if own.hoop_mm == TIE_MM else own.hoop_mm)
        return (
            self
            if (own.cover_mm, own.hoop_mm) == (cover_mm, hoop_mm)
            else replace(own, cover_mm=cover_mm, hoop_mm=hoop_mm)
        )

    def _quantities(self, steel_mm2: float, formed_mm: float, length_m: float) -> Quantities:
        return Quantities(
            self.area_mm2 / 1e6 * length_m, steel_mm2 / 1e6 * STEEL_DENSITY_KG_M3 * length_m, formed_mm / 1e3 * length_m
        )

    def _bars_across(self, inset_mm: float, bar_mm: float, clear_mm: float) -> int:
        return math.floor((self.b_mm - 2 * inset_mm + clear_mm) / (bar_mm + clear_mm))


@dataclass(frozen=True)
class Beam(Rectangle):
    """Methods that take `bars` also take their size, which is `bar_mm` by default."""

    top: int
    bottom: int
    bar_mm: float = 22.0
    top_bar_mm: float | None = None
    """In place of `bar_mm`."""
    bottom_bar_mm: float | None = None
    hoops: GivenHoops = NONE_GIVEN
    hoop_mm: float = TIE_MM
    """A frame's rules set this and `cover_mm`."""
    cover_mm: float = COVER_MM

    @property
    def faces(self) -> tuple[Face, Face]:
        """The top, then the bottom."""
        return Face(self.top, self.top_bar_mm or self.bar_mm), Face(self.bottom, self.bottom_bar_mm or self.bar_mm)

    def bars_per_layer(self, bar_mm: float) -> int:
        return self._bars_across(self.cover_mm + self.hoop_mm, bar_mm, max(CLEAR_SPACING_MM, bar_mm))

    @property
    def bars_a_layer(self) -> int:
        return self.bars_per_layer(self.bar_mm)

    @property
    def edge_mm(self) -> float:
        """The distance from a face to the centers of the nearest bars: the thicker ones, if the faces differ."""
        return self.cover_mm + self.hoop_mm + max(face.bar_mm for face in self.faces) / 2

    @property
    def steel_mm2(self) -> float:
        return sum(face.area_mm2 for face in self.faces)

    @property
    def least_effective_depth_mm(self) -> float:
        return min(self.effective_depth_mm(*face) for face in self.faces)

    @property
    def reinforcement(self) -> str:
        return self.describe_bars(bar_label)

    def describe_bars(self, label: Callable[[float], str]) -> str:
        top, bottom = (label(face.bar_mm) for face in self.faces)
        return f"{self.top} top{f' bars of {top}' * (top != bottom)} + {self.bottom} bottom bars of {bottom}"

    def face_layers(self, bars: int, bar_mm: float | None = None) -> list[tuple[float, int]]:
        """Distance from the face, and bar count, of each layer that holds this many bars."""
        bar_mm = bar_mm or self.bar_mm
        outer, edge_mm = min(bars, self.bars_per_layer(bar_mm)), self.cover_mm + self.hoop_mm + bar_mm / 2
        layers = [(edge_mm, outer), (edge_mm + bar_mm + CLEAR_BETWEEN_LAYERS_MM, bars - outer)]
        return [(distance_mm, bars) for distance_mm, bars in layers if bars]

    def bar_layers(self) -> list[BarLayer]:
        """Depths are from the top."""
        top, bottom = self.faces
        upper = [BarLayer(depth_mm, bars, top.bar_mm) for depth_mm, bars in self.face_layers(*top)]
        return upper + [BarLayer(self.h_mm - up_mm, bars, bottom.bar_mm) for up_mm, bars in self.face_layers(*bottom)]

    def layers(self) -> list[tuple[float, int]]:
        """Depth below the top, and bar count, of each layer."""
        return [(layer.depth_mm, layer.bars) for layer in self.bar_layers()]

    def effective_depth_mm(self, bars: int, bar_mm: float | None = None) -> float:
        """d, to the centroid of a face that has this many bars."""
        return self.h_mm - sum(distance_mm * held for distance_mm, held in self.face_layers(bars, bar_mm)) / bars

    def steel_ratio(self, bars: int, bar_mm: float | None = None) -> float:
        return bars * bar_area_mm2(bar_mm or self.bar_mm) / (self.b_mm * self.effective_depth_mm(bars, bar_mm))

    def flipped(self) -> "Beam":
        """Upside down: its sagging is this beam's hogging."""
        return replace(
            self, top=self.bottom, bottom=self.top, top_bar_mm=self.bottom_bar_mm, bottom_bar_mm=self.top_bar_mm
        )

    def quantities(self, length_m: float) -> Quantities:
        return self._quantities(self.steel_mm2, self.b_mm + 2 * self.h_mm, length_m)

    def why_unbuildable(self) -> str | None:
        for face in self.faces:
            layer = self.bars_per_layer(face.bar_mm)
            if face.bars > 2 * layer or layer < 2:
                return f"has too many bars for its width: two layers hold {2 * max(layer, 0)}. Widen it, or use fewer."
        taken_mm = sum(self.face_layers(*face)[-1][0] + face.bar_mm / 2 for face in self.faces)
        if self.h_mm - taken_mm < CLEAR_BETWEEN_LAYERS_MM:
            return "is too shallow for its layers of bars. Deepen it."
        held = max(min(face.bars, self.bars_per_layer(face.bar_mm)) for face in self.faces)
        return _why_too_many_legs(self.hoops, held)


@dataclass(frozen=True)
class Column(Rectangle):
    """A column's section. Half of its `bars` lie on each of the two faces that bending stresses."""

    bars: int
    """Half on each of the two faces that bending stresses."""
    bar_mm: float = 25.0
    side_bars: int = 0
    """On each of the other two faces, between the corners. Where there are none, special detailing derives them."""
    hoop_mm: float = TIE_MM
    """A frame's rules set this and `cover_mm`."""
    hoops: GivenHoops = NONE_GIVEN
    bare_sides: bool = False
    """Whether the design has no side bars on purpose, so that none are derived."""
    cover_mm: float = COVER_MM

    @property
    def bars_per_face(self) -> int:
        return self.bars // 2

    @property
    def max_bars_per_face(self) -> int:
        return self._bars_across(self.cover_mm + self.hoop_mm, self.bar_mm, self._clear_mm)

    @property
    def _clear_mm(self) -> float:
        return max(CLEAR_SPACING_MM, 1.5 * self.bar_mm)

    @property
    def has_diamond(self) -> bool:
        """Whether a diamond tie holds the middle bars, which is the only way to give four legs to eight bars."""
        return self.hoops.legs == 4 and self.bars_per_face == 3 and self.side_bars == 1

    @property
    def gives_side_bars(self) -> bool:
        return self.bare_sides or self.side_bars > 0

    @property
    def edge_mm(self) -> float:
        return self.cover_mm + self.hoop_mm + self.bar_mm / 2

    @property
    def steel_mm2(self) -> float:
        return (self.bars + 2 * self.side_bars) * bar_area_mm2(self.bar_mm)

    @property
    def reinforcement(self) -> str:
        return self.describe_bars(bar_label)

    def describe_bars(self, label: Callable[[float], str]) -> str:
        sides = f" + {2 * self.side_bars} side" if self.side_bars else ""
        return f"{self.bars}{sides} bars of {label(self.bar_mm)}"

    def layers(self) -> list[tuple[float, int]]:
        """Depth, and bar count, of each layer."""
        pitch_mm = (self.h_mm - 2 * self.edge_mm) / (self.side_bars + 1)
        counts = [self.bars_per_face, *[2] * self.side_bars, self.bars_per_face]
        return [(self.edge_mm + layer * pitch_mm, bars) for layer, bars in enumerate(counts)]

    def bar_layers(self) -> list[BarLayer]:
        return [BarLayer(depth_mm, bars, self.bar_mm) for depth_mm, bars in self.layers()]

    def quantities(self, length_m: float) -> Quantities:
        return self._quantities(self.steel_mm2, 2 * (self.b_mm + self.h_mm), length_m)

    def why_unbuildable(self) -> str | None:
        if self.bars % 2:
            return "has an odd number of bars, and they go on two equal faces. Give an even number."
        if self.bars_per_face > self.max_bars_per_face:
            return f"has too many bars for its width: {2 * max(self.max_bars_per_face, 0)} fit. Widen it, or use fewer."
        depth_mm = self.h_mm - 2 * self.edge_mm
        if depth_mm < self.bar_mm + CLEAR_SPACING_MM:
            return "is too shallow for two faces of bars. Deepen it."
        if self.side_bars > (most := max(math.floor(depth_mm / (self.bar_mm + self._clear_mm)) - 1, 0)):
            return f"has too many side bars for its depth: {2 * most} fit. Deepen it, or use fewer."
        return None if self.has_diamond else _why_too_many_legs(self.hoops, self.bars_per_face)


def _why_too_many_legs(hoops: GivenHoops, bars: int) -> str | None:
    if (hoops.legs or 0) > bars:
        return f"has {hoops.legs} hoop legs, and only {bars} bars in a row for them to hold. Use fewer legs."
    return None


Section = Beam | Column


def effective_legs(section: Section, legs: int, cross_legs: int) -> tuple[float, float]:
    """Return the legs that count for shear and confinement, in the plane of the frame and across it.

    A cut crosses two sides of a diamond, and each counts by its component across the cut.
    """
    if not (isinstance(section, Column) and section.has_diamond):
        return legs, cross_legs
    angle = math.atan2(section.b_mm - 2 * section.edge_mm, section.h_mm - 2 * section.edge_mm)
    return 2 + 2 * math.cos(angle), 2 + 2 * math.sin(angle)
