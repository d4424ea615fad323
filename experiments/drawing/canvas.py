"""A drawing as plain shapes. Coordinates are in its own units, with y upward; pens and lettering are in pixels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

TEXT_PX = 10
LETTER_PX = 5.9
_MARGIN_PX = 5
Point = tuple[float, float]


class Pen(NamedTuple):
    """How a shape is drawn. Its layer is the DXF layer, and in lower case the SVG class."""

    layer: str
    color: str = "#333333"
    width_px: float = 0.7
    fill: str | None = None
    dashed: bool = False


DIMENSION_PEN = Pen("DIMENSIONS", "#666666", 0.6)


class Stroke(NamedTuple):
    points: np.ndarray
    """[point, 2]; or [line, point, 2] for several."""
    pen: Pen
    closed: bool


class Circle(NamedTuple):
    center: Point
    radius: float
    pen: Pen


class Label(NamedTuple):
    at: Point
    """On the line through the middle of its letters."""
    text: str
    anchor: str = "middle"
    """start, middle or end."""
    color: str = "#333333"
    bold: bool = False
    upright: bool = False
    """Whether it reads from the bottom up."""


class Dimension(NamedTuple):
    """A dimension line between two points that are level, or one above the other."""

    start: Point
    end: Point
    offset: float
    """From the points to the dimension line, upward or to the right."""
    text: str

    @property
    def upright(self) -> bool:
        return bool(self.start[0] == self.end[0])


@dataclass
class Drawing:
    """Shapes, labels and dimensions. `px_per_unit` is its scale."""

    title: str
    px_per_unit: float = 1.0
    strokes: list[Stroke] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    dimensions: list[Dimension] = field(default_factory=list)

    def px(self, pixels: float) -> float:
        """Convert a length on the paper into the drawing's units."""
        return pixels / self.px_per_unit

    def line(self, points: Sequence[Point] | np.ndarray, pen: Pen, closed: bool = False) -> None:
        """Add a line through these points."""
        self.strokes.append(Stroke(np.asarray(points, float), pen, closed))

    def box(self, corner: Point, opposite: Point, pen: Pen) -> None:
        """Add a rectangle between two opposite corners."""
        self.line([corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])], pen, closed=True)

    def fitting(self, room: float, *texts: str) -> str:
        """Return the first of these texts that fits in this length, or an empty string."""
        return next((text for text in texts if self.px(LETTER_PX * len(text)) <= room), "")

    def include(self, other: "Drawing", by: Point) -> None:
        """Add all of another drawing, moved by this offset."""

        def moved(point: Point) -> Point:
            return point[0] + by[0], point[1] + by[1]

        self.strokes += [stroke._replace(points=stroke.points + by) for stroke in other.strokes]
        self.circles += [circle._replace(center=moved(circle.center)) for circle in other.circles]
        self.labels += [label._replace(at=moved(label.at)) for label in other.labels]
        self.dimensions += [
            dimension._replace(start=moved(dimension.start), end=moved(dimension.end)) for dimension in other.dimensions
        ]

    def with_dimensions_drawn(self) -> "Drawing":
        """Return a copy whose dimensions are ordinary lines and labels, for formats that have no dimensions."""
        plain = Drawing(self.title, self.px_per_unit, [*self.strokes], self.circles, [*self.labels])
        for dimension in self.dimensions:
            across = np.array((1.0, 0.0) if dimension.upright else (0.0, 1.0))
            ends = np.array(dimension[:2]) + dimension.offset * across
            tick = np.outer((-1, 1), self.px(3) * across)
            plain.line(np.array([ends, ends[0] + tick, ends[1] + tick]), DIMENSION_PEN)
            x, y = (ends[0] + ends[1]) / 2 + self.px(8 if dimension.offset > 0 else -8) * across
            plain.labels.append(Label((x, y), dimension.text, color=DIMENSION_PEN.color, upright=dimension.upright))
        return plain

    def bounds(self) -> np.ndarray:
        """Return the lower left corner and the upper right one, with a margin."""
        plain = self.with_dimensions_drawn()
        points = [stroke.points.reshape(-1, 2) for stroke in plain.strokes]
        corners = [(x + side * radius, y + side * radius) for (x, y), radius, _ in self.circles for side in (-1, 1)]
        for label in plain.labels:
            (x, y), length = label.at, self.px((1.1 if label.bold else 1.0) * LETTER_PX * len(label.text))
            before, half = {"start": 0, "middle": length / 2, "end": length}[label.anchor], self.px(TEXT_PX / 2)
            reach = (-before, -half), (length - before, half)
            corners += [
                (x + across, y + along) if label.upright else (x + along, y + across) for along, across in reach
            ]
        everything = np.vstack([*points, np.reshape(corners, (-1, 2))])
        return np.array([everything.min(axis=0) - self.px(_MARGIN_PX), everything.max(axis=0) + self.px(_MARGIN_PX)])


def sheet(title: str, parts: Iterable[Drawing], across: int) -> Drawing:
    """Arrange drawings of one scale in rows of `across`, from the top down."""
    placed = [(part, part.bounds()) for part in parts]
    whole = Drawing(title, placed[0][0].px_per_unit)
    width, height = np.max([high - low for _, (low, high) in placed], axis=0) + whole.px(10)
    for number, (part, (low, _)) in enumerate(placed):
        whole.include(part, (number % across * width - low[0], -(number // across) * height - low[1]))
    return whole
