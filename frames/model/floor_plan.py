"""The plan of one floor of a building: its slab panels on the grid, and the columns and beams that bound them."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from frames.model.structural_model import Axis, GridPoint, Tributary, next_point, point_name

PLANES: tuple[Axis, Axis] = ("x", "y")
TWO_WAY = "two-way"


@dataclass(frozen=True)
class FloorPlan:
    """The grid of one floor, and its slab panels. A bay is identified by its corner nearest to A1."""

    bays_x_m: tuple[float, ...]
    bays_y_m: tuple[float, ...]
    bays: frozenset[GridPoint]
    """The bays that have a slab."""

    def position_m(self, point: GridPoint) -> tuple[float, float]:
        """Return x and y of a grid point."""
        return sum(self.bays_x_m[: point[0]], 0.0), sum(self.bays_y_m[: point[1]], 0.0)

    def span_m(self, point: GridPoint, axis: Axis) -> float:
        """Return the length of the bay that starts at a grid point, along an axis."""
        return self.bays_x_m[point[0]] if axis == "x" else self.bays_y_m[point[1]]

    def bays_at(self, point: GridPoint) -> int:
        """Return how many panels meet at a grid point."""
        return sum((point[0] - back_x, point[1] - back_y) in self.bays for back_x in (0, 1) for back_y in (0, 1))

    def bays_beside(self, point: GridPoint, axis: Axis) -> list[GridPoint]:
        """Return the one or two panels beside the beam that starts at a grid point. With none, there is no beam."""
        before = (point[0], point[1] - 1) if axis == "x" else (point[0] - 1, point[1])
        return [bay for bay in (before, point) if bay in self.bays]

    def points(self, plane: Axis = "x") -> list[GridPoint]:
        """Return the grid points that have a column, line by line along an axis."""
        corners = {(x + right, y + up) for x, y in self.bays for right in (0, 1) for up in (0, 1)}
        return sorted(corners, key=lambda point: point[::-1] if plane == "x" else point)

    def beams(self, axis: Axis) -> list[GridPoint]:
        """Return the grid points at which a beam starts along an axis, line by line."""
        return [point for point in self.points(axis) if self.bays_beside(point, axis)]

    def tributaries(self, point: GridPoint, axis: Axis, spans: str) -> Iterator[Tributary]:
        """Yield what a beam carries of each panel beside it. `spans` is "two-way", or the axis of the slab's span."""
        span_m = self.span_m(point, axis)
        for bay in self.bays_beside(point, axis):
            across_m = self.span_m(bay, other_plane(axis))
            if spans == TWO_WAY:
                peak_m = min(span_m, across_m) / 2
                yield Tributary(bay, peak_m * (1 - peak_m / span_m), peak_m / span_m)
            elif spans != axis:
                yield Tributary(bay, across_m / 2, 0.0)

    @cached_property
    def edges_m(self) -> np.ndarray:
        """[axis, least or greatest]: the coordinates of the outermost lines."""
        positions_m = np.array([self.position_m(point) for point in self.points()])
        return np.column_stack([positions_m.min(axis=0), positions_m.max(axis=0)])

    def width_across_m(self, axis: Axis) -> float:
        """Return the floor's width at right angles to an axis."""
        return float(np.ptp(self.edges_m[PLANES.index(other_plane(axis))]))

    @property
    def area_m2(self) -> float:
        """The area of the slab, between center lines."""
        return sum(self.span_m(bay, "x") * self.span_m(bay, "y") for bay in self.bays)

    @cached_property
    def _has_slab(self) -> np.ndarray:
        has_slab = np.zeros((len(self.bays_x_m), len(self.bays_y_m)), bool)
        has_slab[tuple(zip(*self.bays, strict=True))] = True
        return has_slab

    def pieces(self) -> list[str]:
        """Name one bay of each separate piece of the slab. Panels that touch only at a corner are not joined."""
        labels, count = scipy.ndimage.label(self._has_slab)
        return [bay_name(tuple(np.argwhere(labels == label)[0].tolist())) for label in range(1, count + 1)]

    def notches_m(self) -> list[tuple[float, float, float]]:
        """Return the area and the two sides of each notch or opening, within the rectangle that bounds the slab."""
        ((along_x, along_y),) = scipy.ndimage.find_objects(self._has_slab.astype(int))
        labels, count = scipy.ndimage.label(~self._has_slab[along_x, along_y])
        xs_m, ys_m = np.array(self.bays_x_m)[along_x], np.array(self.bays_y_m)[along_y]
        notches = (labels == label for label in range(1, count + 1))
        return [(xs_m @ notch @ ys_m, xs_m @ notch.any(axis=1), ys_m @ notch.any(axis=0)) for notch in notches]


def other_plane(plane: Axis) -> Axis:
    """Return the other horizontal axis."""
    return "y" if plane == "x" else "x"


def bay_name(bay: GridPoint) -> str:
    """Return a bay as a building file gives it, such as "A1:B2"."""
    return f"{point_name(bay)}:{point_name(next_point(next_point(bay, 'x'), 'y'))}"


def points_between(first: GridPoint, last: GridPoint) -> list[GridPoint]:
    """Return the grid points of a rectangle, with its edges."""
    return list(itertools.product(range(first[0], last[0] + 1), range(first[1], last[1] + 1)))
