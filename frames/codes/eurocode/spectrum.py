"""The horizontal spectra of EN 1998-1 3.2.2, at 5% damping."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from frames.hazard import Periods

_DESIGN_FLOOR = 0.2  # of ag


class Shape(NamedTuple):
    """The soil factor, and the corner periods in s. The fields are named as the keys of `[annex]` are."""

    S: float
    TB: float
    TC: float
    TD: float


# S, TB and TC of type 1, and of type 2.
_ROWS = {
    "A": ((1.0, 0.15, 0.4), (1.0, 0.05, 0.25)),
    "B": ((1.2, 0.15, 0.5), (1.35, 0.05, 0.25)),
    "C": ((1.15, 0.2, 0.6), (1.5, 0.1, 0.25)),
    "D": ((1.35, 0.2, 0.8), (1.8, 0.1, 0.3)),
    "E": ((1.4, 0.15, 0.5), (1.6, 0.05, 0.25)),
}
GROUND_TYPES = tuple(_ROWS)


def recommended_shape(kind: int, ground: str) -> Shape:
    """Return the shape of a spectrum of type 1 or 2 on this ground, by Tables 3.2 and 3.3."""
    return Shape(*_ROWS[ground][kind - 1], TD=2.0 if kind == 1 else 1.2)


@dataclass(frozen=True)
class EurocodeSpectrum:
    """The elastic and the design spectrum of one site."""

    reference_g: float
    """agR, the reference peak acceleration on rock."""
    ground: str
    kind: int
    """The type of the spectrum: 1 or 2."""
    importance: float
    shape: Shape

    @property
    def ground_g(self) -> float:
        """The design ground acceleration ag."""
        return self.importance * self.reference_g

    @property
    def corners_s(self) -> tuple[float, ...]:
        """The periods TB, TC and TD."""
        return self.shape[1:]

    @property
    def max_static_period_s(self) -> float:
        """The longest period for the lateral force method, by 4.3.3.2.1(2). Beyond it, higher modes matter."""
        return min(4 * self.shape.TC, 2.0)

    def _curve_g(self, period_s: Periods, start: float, plateau: float) -> Any:
        """Return a spectrum that is `start` times ag S at a period of 0, and `plateau` times ag S from TB to TC."""
        soil, rise_s, plateau_s, last_s = self.shape
        rise = start + (plateau - start) * np.minimum(period_s / rise_s, 1.0)
        fall = plateau_s / np.maximum(period_s, plateau_s) * (last_s / np.maximum(period_s, last_s))
        return self.ground_g * soil * rise * fall

    def sa_g(self, period_s: Periods) -> Any:
        """Return the elastic spectrum Se. Past 4 s its displacement is constant, which is safer than Annex A."""
        return self._curve_g(period_s, 1.0, 2.5)

    def design_g(self, period_s: float, behavior_factor: float) -> float:
        """Return the design spectrum Sd, by 3.2.2.5."""
        floor_g = _DESIGN_FLOOR * self.ground_g if period_s >= self.shape.TC else 0.0
        return max(float(self._curve_g(period_s, 2 / 3, 2.5 / behavior_factor)), floor_g)

    def __str__(self) -> str:
        shape = "S = {:g}, TB = {:g}, TC = {:g} and TD = {:g} s".format(*self.shape)
        return f"EN 1998-1 type {self.kind} on ground {self.ground}, with ag = {self.ground_g:.4g} g, {shape}"
