"""Incremental dynamic analysis: what is known of each record's collapse intensity, and which to try next."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from frames.nonlinear.history.history_response import COLLAPSE_DRIFT

MAX_ANALYSES = 8
"""The most runs that one record gets."""
WIDTH, WIDTH_AT_MEDIAN = 1.12, 1.03
"""Bisection ends at this ratio of a bracket's ends. The second applies to a bracket that may hold the median."""
_MIN_GROWTH, _USUAL_MAX_GROWTH = 1.25, 2.0  # from one intensity to the next, until there is a bracket


class Point(NamedTuple):
    """One run of a record."""

    intensity_g: float
    status: str
    drift: float
    """The largest story drift up to the run's end."""


class Bracket(NamedTuple):
    """Two intensities between which a record's collapse intensity lies."""

    survived_g: float
    """0 if no run survived."""
    collapsed_g: float
    """Infinite if none collapsed."""

    @property
    def closed(self) -> bool:
        """Whether both ends are known."""
        return self.survived_g > 0 and math.isfinite(self.collapsed_g)

    @property
    def intensity_g(self) -> float:
        """The estimate of the collapse intensity: the geometric mean of the ends, or the lower end if it is open."""
        return math.sqrt(self.survived_g * self.collapsed_g) if self.closed else self.survived_g


@dataclass
class Curve:
    """One record's runs, in order of intensity."""

    name: str
    points: list[Point] = field(default_factory=list)

    def add(self, point: Point) -> None:
        """Add a run."""
        self.points = sorted([*self.points, point])

    def bracket(self, unresolved_as: str) -> Bracket:
        """Return the bracket around the lowest collapse, with unresolved runs taken as "collapsed" or as "ok"."""
        survived_g = 0.0
        for intensity_g, status, _ in self.points:
            if (unresolved_as if status == "unresolved" else status) == "collapsed":
                return Bracket(survived_g, intensity_g)
            survived_g = intensity_g
        return Bracket(survived_g, math.inf)

    @property
    def span(self) -> Bracket:
        """The bracket that holds the collapse intensity whichever way unresolved runs are counted."""
        return Bracket(self.bracket("collapsed").survived_g, self.bracket("ok").collapsed_g)

    def widen_g(self, first_g: float) -> float | None:
        """Return the next intensity to try in search of a closed bracket, or None once there is one."""
        if self.span.closed:
            return None
        if not self.points:
            return first_g
        if not self.span.survived_g:
            return self.points[0].intensity_g / _USUAL_MAX_GROWTH
        last = self.points[-1]
        # Drift grows faster than intensity near collapse. Far from it, long steps save runs.
        growth = (COLLAPSE_DRIFT / max(last.drift, 1e-6)) ** 0.6
        return last.intensity_g * float(np.clip(growth, _MIN_GROWTH, max(_USUAL_MAX_GROWTH, growth / 2)))

    def bisect_g(self, width: float) -> float | None:
        """Return the middle of the widest gap between runs in the span, or None if none has a ratio above `width`."""
        low_g, high_g = self.span
        inside = [point.intensity_g for point in self.points if low_g <= point.intensity_g <= high_g]
        low_g, high_g = max(itertools.pairwise(inside), key=lambda gap: gap[1] / gap[0])
        return math.sqrt(low_g * high_g) if high_g > width * low_g else None


def next_intensities(curves: Sequence[Curve], first_g: float) -> dict[int, float]:
    """Return the next intensity for each curve that needs another run, by its position. None do at the end.

    Every bracket is first narrowed to `WIDTH`. Those that may hold the median are then narrowed to `WIDTH_AT_MEDIAN`.
    """
    due = {
        row: intensity_g
        for row, curve in enumerate(curves)
        if len(curve.points) < MAX_ANALYSES
        and (intensity_g := curve.bisect_g(WIDTH) if curve.span.closed else curve.widen_g(first_g))
    }
    if due:
        return due
    lows_g, highs_g = np.sort([curve.span for curve in curves], axis=0).T
    least_median_g, most_median_g = lows_g[(len(curves) - 1) // 2], highs_g[len(curves) // 2]
    return {
        row: intensity_g
        for row, curve in enumerate(curves)
        if len(curve.points) < MAX_ANALYSES
        and curve.span.closed
        and curve.span.survived_g < most_median_g
        and curve.span.collapsed_g > least_median_g
        and (intensity_g := curve.bisect_g(WIDTH_AT_MEDIAN))
    }


def collapse_intensities_g(curves: Sequence[Curve], unresolved_as: str) -> np.ndarray:
    """Return each record's collapse intensity, with unresolved runs taken as "collapsed" or as "ok"."""
    return np.array([curve.bracket(unresolved_as).intensity_g for curve in curves])
