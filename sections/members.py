"""Beam and column sections as a design describes them: their sides, and the number and size of their bars.

Each builds its `CrossSection`, which has the position of every bar. The types that their members take and return can
be imported from here too.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self, TypeVar

from sections.arguments import as_positive, as_whole
from sections.bars import bar_label, hoop_sizes_mm
from sections.cross_section import BarLayer, CrossSection, rectangular_cross_section
from sections.hoops import GivenHoops as GivenHoops
from sections.hoops import Hoops as Hoops
from sections.materials import COVER_MM, STEEL_DENSITY_KG_M3, bar_area_mm2
from sections.quantities import Quantities as Quantities
from sections.quantities import Rates as Rates

DEFAULT_HOOP_MM = 10.0
CLEAR_SPACING_MM = 40.0
CLEAR_BETWEEN_LAYERS_MM = 25.0
_NO_GIVEN_HOOPS = GivenHoops()
_MIN_BAR_COUNTS = {"top": 2, "bottom": 2, "bars": 4, "side_bars": 0}


class Flange(NamedTuple):
    """The part of a slab that acts together with a beam."""

    thickness_mm: float
    overhang_mm: float
    """The effective width beyond the web, both sides together."""
    steel_mm2: float
    """The area of the slab's bars within that width. They lie at the slab's mid-depth."""

    def bars(self, beam_h_mm: float) -> list[tuple[float, float]]:
        """Return the slab's bars as one layer of (depth in mm, area in mm2), or no layer if it has none."""
        return [(min(self.thickness_mm, beam_h_mm) / 2, self.steel_mm2)] if self.steel_mm2 else []


class Face(NamedTuple):
    """The bars at the top or at the bottom of a beam."""

    bars: int
    bar_mm: float

    @property
    def area_mm2(self) -> float:
        """The total area of the face's bars."""
        return self.bars * bar_area_mm2(self.bar_mm)


@dataclass(frozen=True)
class RectangularSection:
    """What beam and column sections have in common."""

    b_mm: float
    """The width, across the plane of the frame."""
    h_mm: float
    """The depth, in the plane of the frame."""

    def __post_init__(self) -> None:
        """Check the counts and lengths, and convert numpy's numbers to Python's. Values that are right cost little."""
        values, kind = vars(self), type(self).__name__
        for name, value in values.items():
            if name in _MIN_BAR_COUNTS:
                if not (type(value) is int and value >= _MIN_BAR_COUNTS[name]):
                    values[name] = as_whole(f"{kind}.{name}", value, _MIN_BAR_COUNTS[name])
            elif name.endswith("_mm") and not (type(value) is float and 0 < value < math.inf):
                is_omitted = value is None and name in ("top_bar_mm", "bottom_bar_mm")
                if not is_omitted:
                    values[name] = as_positive(f"{kind}.{name}", value)

    @property
    def area_mm2(self) -> float:
        """The gross area, b h."""
        return self.b_mm * self.h_mm

    @property
    def inertia_mm4(self) -> float:
        """The gross moment of inertia for bending in the plane of the frame, b h^3 / 12."""
        return self.b_mm * self.h_mm**3 / 12

    @property
    def size(self) -> str:
        """The width and depth in mm as text, such as "300 x 500"."""
        return f"{self.b_mm:g} x {self.h_mm:g}"

    def flanged_inertia_mm4(self, flange: Flange | None) -> float:
        """Return the gross moment of inertia with a slab's flange at the top, about their common centroid."""
        if flange is None:
            return self.inertia_mm4
        thickness_mm = min(flange.thickness_mm, self.h_mm)
        flange_mm2 = flange.overhang_mm * thickness_mm
        between_centroids_mm = (self.h_mm - thickness_mm) / 2
        reduced_area_mm2 = self.area_mm2 * flange_mm2 / (self.area_mm2 + flange_mm2)  # by the parallel-axis theorem
        return self.inertia_mm4 + flange_mm2 * thickness_mm**2 / 12 + reduced_area_mm2 * between_centroids_mm**2

    def without_detailing(self) -> Self:
        """Return the section as a catalog has it, without what the checks design."""
        return replace(self, hoops=_NO_GIVEN_HOOPS)  # type: ignore[call-arg]

    def _quantities(self, steel_mm2: float, formed_perimeter_mm: float, length_m: float) -> Quantities:
        return Quantities(
            concrete_m3=self.area_mm2 / 1e6 * length_m,
            steel_kg=steel_mm2 / 1e6 * STEEL_DENSITY_KG_M3 * length_m,
            formwork_m2=formed_perimeter_mm / 1e3 * length_m,
        )

    def _bars_that_fit_across(self, inset_mm: float, bar_mm: float, clear_mm: float) -> int:
        return math.floor((self.b_mm - 2 * inset_mm + clear_mm) / (bar_mm + clear_mm))


@dataclass(frozen=True)
class Beam(RectangularSection):
    """A beam's section. Its top and bottom bars run the whole span, each in one or two layers."""

    top: int
    """The number of top bars."""
    bottom: int
    """The number of bottom bars."""
    bar_mm: float = 22.0
    """The diameter of the bars."""
    top_bar_mm: float | None = None
    """The diameter of the top bars, if it is not `bar_mm`."""
    bottom_bar_mm: float | None = None
    """The diameter of the bottom bars, if it is not `bar_mm`."""
    hoops: GivenHoops = _NO_GIVEN_HOOPS
    """The hoops' diameter, legs and spacings, where the design specifies them. The rest are designed."""
    hoop_mm: float = DEFAULT_HOOP_MM
    """The diameter of the hoop around the bars. The frame's design code sets it when it checks the beam."""
    cover_mm: float = COVER_MM
    """The clear cover to the hoop. The frame's cover replaces it when the beam is checked."""

    @property
    def faces(self) -> tuple[Face, Face]:
        """The number and diameter of the top bars, and of the bottom bars."""
        return Face(self.top, self.top_bar_mm or self.bar_mm), Face(self.bottom, self.bottom_bar_mm or self.bar_mm)

    def bars_per_layer(self, bar_mm: float) -> int:
        """Return how many bars of this diameter fit in one layer, 40 mm or one diameter clear of each other."""
        return self._bars_that_fit_across(self.cover_mm + self.hoop_mm, bar_mm, max(CLEAR_SPACING_MM, bar_mm))

    @property
    def bars_a_layer(self) -> int:
        """How many bars of diameter `bar_mm` fit in one layer."""
        return self.bars_per_layer(self.bar_mm)

    @property
    def outer_layers(self) -> list[Face]:
        """The number and diameter of the bars that touch the hoop, at the top and at the bottom."""
        return [Face(min(bars, self.bars_per_layer(bar_mm)), bar_mm) for bars, bar_mm in self.faces]

    @property
    def edge_mm(self) -> float:
        """The distance from a face to the centers of the nearest bars, taking the thicker bars if the sizes differ."""
        thicker_mm = max(self.top_bar_mm or self.bar_mm, self.bottom_bar_mm or self.bar_mm)
        return self.cover_mm + self.hoop_mm + thicker_mm / 2

    @property
    def steel_mm2(self) -> float:
        """The total area of the top and bottom bars."""
        return sum(face.area_mm2 for face in self.faces)

    @property
    def least_effective_depth_mm(self) -> float:
        """The smaller of the effective depths d of the top bars and of the bottom bars."""
        return min(self.effective_depth_mm(*face) for face in self.faces)

    @property
    def reinforcement(self) -> str:
        """The bars as text, such as "4 top + 2 bottom bars of 22"."""
        return self.describe_bars(bar_label)

    def describe_bars(self, label: Callable[[float], str]) -> str:
        """Return the bars as text. `label` turns a diameter in mm into the name to show."""
        top_size, bottom_size = (label(face.bar_mm) for face in self.faces)
        top = f"{self.top} top" if top_size == bottom_size else f"{self.top} top bars of {top_size}"
        return f"{top} + {self.bottom} bottom bars of {bottom_size}"

    def face_layers(self, bars: int, bar_mm: float | None = None) -> list[tuple[float, int]]:
        """Return (distance from the face in mm, number of bars) for each layer of a face that has this many bars.

        The outer layer is filled first. The diameter is the beam's `bar_mm` by default.
        """
        bar_mm = bar_mm or self.bar_mm
        outer_bars = min(bars, self.bars_per_layer(bar_mm))
        outer_mm = self.cover_mm + self.hoop_mm + bar_mm / 2
        layers = [(outer_mm, outer_bars), (outer_mm + bar_mm + CLEAR_BETWEEN_LAYERS_MM, bars - outer_bars)]
        return [(distance_mm, count) for distance_mm, count in layers if count]

    @functools.lru_cache(maxsize=8192)  # noqa: B019  # sections are small values, and equal ones share the cache
    def cross_section(self, legs: int = 2) -> CrossSection:
        """Return the outline and the position of every bar. A partly filled layer has bars at the hoop's `legs`."""
        top, bottom = self.faces
        rows = [BarLayer(depth_mm, bars, top.bar_mm) for depth_mm, bars in self.face_layers(*top)]
        rows += [BarLayer(self.h_mm - height_mm, bars, bottom.bar_mm) for height_mm, bars in self.face_layers(*bottom)]
        return rectangular_cross_section(self.b_mm, self.h_mm, self.edge_mm, rows, legs)

    def bar_layers(self) -> list[BarLayer]:
        """Return each layer's depth below the top, number of bars and diameter. The top bars come first."""
        return list(self.cross_section().layers)

    def layers(self) -> list[tuple[float, int]]:
        """Return (depth below the top in mm, number of bars) for each layer."""
        return [(layer.depth_mm, layer.bars) for layer in self.bar_layers()]

    def effective_depth_mm(self, bars: int, bar_mm: float | None = None) -> float:
        """Return d, to the centroid of a face with this many bars. The diameter is the beam's `bar_mm` by default."""
        return self.h_mm - sum(distance_mm * count for distance_mm, count in self.face_layers(bars, bar_mm)) / bars

    def steel_ratio(self, bars: int, bar_mm: float | None = None) -> float:
        """Return As / (b d) of a face with this many bars. The diameter is the beam's `bar_mm` by default."""
        return bars * bar_area_mm2(bar_mm or self.bar_mm) / (self.b_mm * self.effective_depth_mm(bars, bar_mm))

    def flipped(self) -> "Beam":
        """Return the beam upside down. Its sagging strength is this beam's hogging strength."""
        return replace(
            self, top=self.bottom, bottom=self.top, top_bar_mm=self.bottom_bar_mm, bottom_bar_mm=self.top_bar_mm
        )

    def with_detailing(self, detailed: "Beam", hoops: GivenHoops) -> Self:
        """Return the beam with these hoops specified. Detailing adds no bars to it."""
        return replace(self, hoops=hoops)

    def under_cover(self, cover_mm: float) -> "Beam":
        """Return the beam with this cover, and with the hoop that it specifies or else the thinnest for its bars."""
        return _with_cover(self, cover_mm)

    def quantities(self, length_m: float) -> Quantities:
        """Return the concrete, longitudinal steel and formwork in this length. The soffit and sides are formed."""
        return self._quantities(self.steel_mm2, self.b_mm + 2 * self.h_mm, length_m)

    def why_unbuildable(self) -> str | None:
        """Return why the bars or hoop legs do not fit, as words to follow the section's name, or None if they fit."""
        for face in self.faces:
            per_layer = self.bars_per_layer(face.bar_mm)
            if face.bars > 2 * per_layer or per_layer < 2:
                most_bars = 2 * max(per_layer, 0)
                return f"has too many bars for its width: two layers hold {most_bars}. Widen it, or use fewer."
        if self.h_mm - sum(map(self._depth_taken_mm, self.faces)) < CLEAR_BETWEEN_LAYERS_MM:
            return "is too shallow for its layers of bars. Deepen it."
        return _why_too_many_legs(self.hoops, max(layer.bars for layer in self.outer_layers))

    def _depth_taken_mm(self, face: Face) -> float:
        """Return the distance from a face to the far side of its innermost bars."""
        innermost_mm, _ = self.face_layers(*face)[-1]
        return innermost_mm + face.bar_mm / 2


@dataclass(frozen=True)
class Column(RectangularSection):
    """A column's section. Its main bars lie on the two faces of width b, and its side bars on the other two."""

    bars: int
    """The number of main bars, corners included. Half lie on each face of width b, which bending stresses most."""
    bar_mm: float = 25.0
    """The diameter of all the bars."""
    side_bars: int = 0
    """The number of bars between the corners on each of the other two faces. If 0, seismic detailing may add some."""
    hoop_mm: float = DEFAULT_HOOP_MM
    """The diameter of the hoop around the bars. The frame's design code sets it when it checks the column."""
    hoops: GivenHoops = _NO_GIVEN_HOOPS
    """The hoops' diameter, legs and spacings, where the design specifies them. The rest are designed."""
    bare_sides: bool = False
    """Whether the design has no side bars on purpose, so that detailing adds none."""
    cover_mm: float = COVER_MM
    """The clear cover to the hoop. The frame's cover replaces it when the column is checked."""

    @classmethod
    def with_bars_per_face(cls, b_mm: float, h_mm: float, per_face: int, bar_mm: float) -> Self:
        """Return the column of a catalog that has so many bars on each face of width b."""
        return cls(b_mm, h_mm, 2 * per_face, bar_mm)

    @property
    def given_legs(self) -> int | None:
        """The number of hoop legs in the plane of the frame, if it is settled."""
        return self.hoops.legs

    @property
    def bars_per_face(self) -> int:
        """The number of main bars on each of the two faces."""
        return self.bars // 2

    @property
    def max_bars_per_face(self) -> int:
        """How many bars fit on a face of width b, 40 mm or 1.5 diameters clear of each other."""
        return self._bars_that_fit_across(self.cover_mm + self.hoop_mm, self.bar_mm, self.min_clear_spacing_mm)

    @property
    def min_clear_spacing_mm(self) -> float:
        """The least clear distance between bars, by ACI 318-19 25.2.3."""
        return max(CLEAR_SPACING_MM, 1.5 * self.bar_mm)

    @property
    def has_diamond(self) -> bool:
        """Whether a diamond tie holds the middle bars. That is how a design's four legs are built with eight bars."""
        return self.hoops.legs == 4 and self.bars_per_face == 3 and self.side_bars == 1

    @property
    def gives_side_bars(self) -> bool:
        """Whether the number of side bars is settled, so that detailing must not change it."""
        return self.bare_sides or self.side_bars > 0

    @property
    def edge_mm(self) -> float:
        """The distance from a face to the centers of the nearest bars."""
        return self.cover_mm + self.hoop_mm + self.bar_mm / 2

    @property
    def face_pitch_mm(self) -> float:
        """The distance between the centers of adjacent main bars."""
        return (self.b_mm - 2 * self.edge_mm) / (self.bars_per_face - 1)

    @property
    def side_pitch_mm(self) -> float:
        """The distance between the centers of adjacent bars along a side of depth h."""
        return (self.h_mm - 2 * self.edge_mm) / (self.side_bars + 1)

    @property
    def perimeter_side_bars(self) -> int:
        """The number of side bars that would be about as far apart as the main bars."""
        return max(round((self.bars_per_face - 1) * self.h_mm / self.b_mm), 1) - 1

    @property
    def main_steel_mm2(self) -> float:
        """The area of the bars that may not exceed those of the column below. Side bars only hold the crossties."""
        return self.bars * bar_area_mm2(self.bar_mm)

    @property
    def steel_mm2(self) -> float:
        """The total area of the main bars and side bars."""
        return (self.bars + 2 * self.side_bars) * bar_area_mm2(self.bar_mm)

    @property
    def reinforcement(self) -> str:
        """The bars as text, such as "8 + 2 side bars of 25"."""
        return self.describe_bars(bar_label)

    def describe_bars(self, label: Callable[[float], str]) -> str:
        """Return the bars as text. `label` turns a diameter in mm into the name to show."""
        sides = f" + {2 * self.side_bars} side" if self.side_bars else ""
        return f"{self.bars}{sides} bars of {label(self.bar_mm)}"

    @functools.lru_cache(maxsize=8192)  # noqa: B019  # sections are small values, and equal ones share the cache
    def cross_section(self, legs: int = 2) -> CrossSection:
        """Return the outline and the position of every bar. In a column, these do not depend on the hoop's `legs`."""
        edge_mm, pitch_mm = self.edge_mm, self.side_pitch_mm
        counts = [self.bars_per_face, *(2 for _ in range(self.side_bars)), self.bars_per_face]
        rows = [BarLayer(edge_mm + row * pitch_mm, bars, self.bar_mm) for row, bars in enumerate(counts)]
        return rectangular_cross_section(self.b_mm, self.h_mm, edge_mm, rows, legs)

    def bar_layers(self) -> list[BarLayer]:
        """Return each layer's depth, number of bars and diameter, from one face of main bars to the other."""
        return list(self.cross_section().layers)

    def layers(self) -> list[tuple[float, int]]:
        """Return (depth in mm, number of bars) for each layer."""
        return [(layer.depth_mm, layer.bars) for layer in self.bar_layers()]

    def with_detailing(self, detailed: "Column", hoops: GivenHoops) -> Self:
        """Return the column with these hoops specified, and with the side bars of the `detailed` column."""
        return replace(self, hoops=hoops, side_bars=detailed.side_bars, bare_sides=not detailed.side_bars)

    def without_detailing(self) -> Self:
        """Return the column as a catalog has it, without its hoops and side bars."""
        return replace(self, hoops=_NO_GIVEN_HOOPS, side_bars=0, bare_sides=False)

    def under_cover(self, cover_mm: float) -> "Column":
        """Return the column with this cover, and with the hoop that it specifies or else the thinnest for its bars."""
        return _with_cover(self, cover_mm)

    def quantities(self, length_m: float) -> Quantities:
        """Return the concrete, longitudinal steel and formwork in this length. All four faces are formed."""
        return self._quantities(self.steel_mm2, 2 * (self.b_mm + self.h_mm), length_m)

    def why_unbuildable(self) -> str | None:
        """Return why the bars or hoop legs do not fit, as words to follow the section's name, or None if they fit."""
        if self.bars % 2:
            return "has an odd number of bars, and they go on two equal faces. Give an even number."
        if self.bars_per_face > self.max_bars_per_face:
            return f"has too many bars for its width: {2 * max(self.max_bars_per_face, 0)} fit. Widen it, or use fewer."
        between_faces_mm = self.h_mm - 2 * self.edge_mm
        if between_faces_mm < self.bar_mm + CLEAR_SPACING_MM:
            return "is too shallow for two faces of bars. Deepen it."
        max_side_bars = max(math.floor(between_faces_mm / (self.bar_mm + self.min_clear_spacing_mm)) - 1, 0)
        if self.side_bars > max_side_bars:
            return f"has too many side bars for its depth: {2 * max_side_bars} fit. Deepen it, or use fewer."
        return None if self.has_diamond else _why_too_many_legs(self.hoops, self.bars_per_face)


Section = Beam | Column
AnySection = TypeVar("AnySection", Beam, Column)


def _with_cover(section: AnySection, cover_mm: float) -> AnySection:
    if section.hoops.bar_mm:
        hoop_mm = section.hoops.bar_mm
    elif section.hoop_mm == DEFAULT_HOOP_MM:
        hoop_mm = hoop_sizes_mm(section.bar_mm)[0]
    else:
        hoop_mm = section.hoop_mm
    if (section.cover_mm, section.hoop_mm) == (cover_mm, hoop_mm):
        return section
    return replace(section, cover_mm=cover_mm, hoop_mm=hoop_mm)


def _why_too_many_legs(hoops: GivenHoops, bars: int) -> str | None:
    if hoops.legs and hoops.legs > bars:
        return f"has {hoops.legs} hoop legs, and only {bars} bars in a row for them to hold. Use fewer legs."
    return None


class EffectiveLegs(NamedTuple):
    """The numbers of hoop legs that count for shear and confinement."""

    in_plane: float
    across: float


def effective_legs(section: Section, legs: int, cross_legs: int) -> EffectiveLegs:
    """Return the legs that count in the plane of the frame and across it. Only a diamond tie changes the numbers.

    A cut crosses two sides of a diamond, and each counts by its component across the cut.
    """
    if not (isinstance(section, Column) and section.has_diamond):
        return EffectiveLegs(legs, cross_legs)
    angle = math.atan2(section.b_mm - 2 * section.edge_mm, section.h_mm - 2 * section.edge_mm)
    return EffectiveLegs(2 + 2 * math.cos(angle), 2 + 2 * math.sin(angle))
