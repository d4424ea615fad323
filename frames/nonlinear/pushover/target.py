"""The target displacement of a pushover curve: the coefficient method of ASCE 41-13 7.4.3."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from frames.hazard import GRAVITY_M_S2, Hazard

_TRIAL_GROWTH = 1.04  # the ratio of one trial displacement to the one before it


class Target(NamedTuple):
    """The target displacement of the roof at one hazard level, with the figures that it comes from."""

    roof_m: float
    effective_period_s: float
    sa_g: float
    strength_ratio: float
    yield_kn: float
    yield_m: float


class Demand(NamedTuple):
    """The fields of a Target by [level, trial displacement], or by trial alone where the level makes no difference."""

    roof_m: np.ndarray
    effective_period_s: np.ndarray
    sa_g: np.ndarray
    strength_ratio: np.ndarray
    yield_kn: np.ndarray
    yield_m: np.ndarray


@dataclass(frozen=True, eq=False)
class Capacity:
    """A pushover curve that starts at the origin, with the properties of the frame that its targets depend on."""

    roof_m: np.ndarray
    shear_kn: np.ndarray
    period_s: float
    c0: float
    """The roof's displacement over that of the equivalent oscillator."""
    weight_kn: float
    stories: int
    initial_kn_m: float | None = None
    """Ki, the slope that belongs to `period_s`. By default, that of the first step."""
    mass_factor_by_first_period: bool = False
    moving_weight_kn: float = 0.0
    """The sum of the weights times the shape of the forces, which is 1 at the roof."""

    @property
    def energies_knm(self) -> np.ndarray:
        """The area under the curve up to each of its points."""
        return np.concatenate([[0.0], (np.diff(self.roof_m) * (self.shear_kn[1:] + self.shear_kn[:-1])).cumsum() / 2])

    def bilinear(self, trials_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return Vy and Ke of the equal-area fit up to each displacement, or to the peak before it (7.4.3.2.4)."""
        roof_m, shear_kn = self.roof_m, self.shear_kn
        highest_kn = np.maximum.accumulate(shear_kn)
        peak_m = np.maximum.accumulate(np.where(shear_kn == highest_kn, roof_m, 0.0))
        before = np.searchsorted(roof_m, trials_m, side="right") - 1
        end_m = np.where(np.interp(trials_m, roof_m, shear_kn) >= highest_kn[before], trials_m, peak_m[before])
        end_kn = np.interp(end_m, roof_m, shear_kn)
        before = np.searchsorted(roof_m, end_m, side="right") - 1
        twice_above_chord_knm = (
            2 * self.energies_knm[before] + (end_m - roof_m[before]) * (shear_kn[before] + end_kn) - end_kn * end_m
        )
        yield_kn = end_kn
        for _ in range(30):
            stiffness_kn_m = 0.6 * yield_kn / np.interp(0.6 * yield_kn, highest_kn, roof_m)
            plastic_m = end_m - end_kn / stiffness_kn_m
            yielded = (plastic_m > 1e-3 * end_m) & (twice_above_chord_knm > 0)
            fitted_kn = np.minimum(
                np.divide(twice_above_chord_knm, plastic_m, out=end_kn.copy(), where=yielded), end_kn
            )
            if np.abs(fitted_kn / yield_kn - 1).max() < 1e-4:
                break
            yield_kn = fitted_kn
        return fitted_kn, stiffness_kn_m

    def demand(self, hazard: Hazard, fit: tuple[np.ndarray, np.ndarray]) -> Demand:
        """Return the displacement demand for each bilinear fit (Vy, Ke), by equations 7-27 to 7-31."""
        yield_kn, stiffness_kn_m = fit
        initial_kn_m = self.initial_kn_m or self.shear_kn[1] / self.roof_m[1]
        period_s = self.period_s * np.sqrt(initial_kn_m / stiffness_kn_m)
        # Only the period at the target has to lie within a tabulated spectrum, and `targets` checks that.
        sa_g = hazard.spectra_g(period_s.clip(*hazard.period_range_s))
        deciding_period_s = self.period_s if self.mass_factor_by_first_period else period_s
        mass_factor = np.where((deciding_period_s <= 1) & (self.stories >= 3), 0.9, 1.0)
        strength_ratio = np.maximum(1.0, sa_g * mass_factor * self.weight_kn / yield_kn)
        short_period_c1 = 1 + (strength_ratio - 1) / (hazard.site_factor * np.maximum(period_s, 0.2) ** 2)
        c1 = np.where(period_s <= 1, short_period_c1, 1.0)
        c2 = np.where(period_s <= 0.7, 1 + ((strength_ratio - 1) / period_s) ** 2 / 800, 1.0)
        roof_m = self.c0 * c1 * c2 * sa_g * GRAVITY_M_S2 * (period_s / (2 * math.pi)) ** 2
        return Demand(roof_m, period_s, sa_g, strength_ratio, yield_kn, yield_kn / stiffness_kn_m)

    def demand_at_end_m(self, hazard: Hazard) -> float:
        """Return the highest level's demand from a fit of the whole curve. A curve that reaches it is long enough."""
        return float(self.demand(hazard, self.bilinear(self.roof_m[-1:])).roof_m[-1, 0])

    def targets(self, hazard: Hazard) -> list[Target | None]:
        """Return, for each level, the first displacement that equals its own demand, or None if the curve has none."""
        # Trials do not depend on the step or the curve's length, so that neither moves a target.
        last = math.floor(math.log(self.roof_m[-1], _TRIAL_GROWTH))
        trials_m = _TRIAL_GROWTH ** np.arange(last - 120, last + 1)
        trials_m = np.append(trials_m[trials_m < self.roof_m[-1]], self.roof_m[-1])
        demand = self.demand(hazard, self.bilinear(trials_m))
        return [_first_crossing(trials_m, demand, hazard, level) for level in range(len(hazard.levels))]


def _first_crossing(trials_m: np.ndarray, demand: Demand, hazard: Hazard, level: int) -> Target | None:
    """Interpolate the demand between the two trials where the displacement first catches up with it."""
    shortfall_m = demand.roof_m[level] - trials_m
    if shortfall_m.min() > 0:
        return None
    past = int(np.argmax(shortfall_m <= 0))
    share = shortfall_m[past - 1] / (shortfall_m[past - 1] - shortfall_m[past]) if past else 1.0
    rows = (values[level] if values.ndim > 1 else values for values in demand)
    target = Target(*(float(row[past - 1] + share * (row[past] - row[past - 1])) for row in rows))
    hazard.sa_g(level, target.effective_period_s)  # refuses a period outside a tabulated spectrum
    return target
