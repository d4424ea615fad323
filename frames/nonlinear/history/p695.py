"""The collapse margin of FEMA P695."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from frames.codes.registry import departures
from frames.hazard import GRAVITY_M_S2, TOP_LEVEL
from frames.model.frame import Frame
from frames.nonlinear.history.acceptance import why_too_few
from frames.nonlinear.history.verdict_basis import VerdictBasis
from frames.nonlinear.pushover.target import Capacity
from frames.records.record import Suite

CATEGORIES = {"Dmax": 1.5, "Dmin": 1.0, "Cmax": 1.0, "Cmin": 1.0, "Bmax": 1.0, "Bmin": 1.0}
"""The target epsilon of each seismic design category."""
QUALITIES = {"superior": 0.10, "good": 0.20, "fair": 0.35, "poor": 0.50}
"""The uncertainty of each quality rating."""
DEFAULT_QUALITY = (QUALITIES["good"],) * 3
KEPT_STRENGTH = 0.8
"""The ultimate displacement is where the base shear has fallen to this share of its peak."""
FAR_FIELD_RECORDS = 44
ARCHETYPE_PROBABILITY, GROUP_PROBABILITY = 0.20, 0.10
"""The acceptable probabilities of collapse at the MCE: of one archetype of a group, and of a building or a group."""
DEAD_FACTOR, LIVE_SHARE = 1.05, 0.25
_CATEGORY_SPECTRA_G = {"Dmax": (1.0, 0.6), "Dmin": (0.5, 0.2), "Cmin": (0.33, 0.133)}  # SDS and SD1, Table 5-1
_CATEGORY_REACH = 0.8  # the share of a category's MCE that a hazard must reach to belong to it


def archetype_period_s(frame: Frame) -> float:
    """Return the period Cu Ta of a concrete moment frame, and at least 0.25 s."""
    return max(0.25, 1.4 * 0.0466 * frame.height_m**0.9)


def hazard_category(frame: Frame) -> str:
    """Return the highest category for which the frame's hazard reaches 80% of the MCE, at the archetype's period."""
    period_s = archetype_period_s(frame)
    for name, (sds_g, sd1_g) in _CATEGORY_SPECTRA_G.items():
        if frame.hazard.sa_g(TOP_LEVEL, period_s) >= _CATEGORY_REACH * 1.5 * min(sds_g, sd1_g / period_s):
            return name
    return "Bmin"


def why_no_margin(frame: Frame, suite: Suite) -> list[str]:
    """Return the reasons why these motions, or this frame's model, cannot give a margin by FEMA P695."""
    found = list(why_too_few(suite, FAR_FIELD_RECORDS))
    if suite.synthetic:
        found = [f"the rule asks for {FAR_FIELD_RECORDS} recorded motions, and these are simulated"]
    if frame.model == "fiber":
        found.append("the beams of the fiber model never fail, so it cannot predict collapse")
    return found


def shortcomings(frame: Frame, suite: Suite, category: str) -> tuple[str, ...]:
    """Return the ways in which an analysis of this frame, with these motions and category, departs from FEMA P695."""
    found = why_no_margin(frame, suite)
    if CATEGORIES[category] > CATEGORIES[by_hazard := hazard_category(frame)]:
        found.append(f"category {category} has a larger spectral shape factor than the hazard's category, {by_hazard}")
    return (*found, *(departure.statement for departure in departures(frame)))


class Ductility(NamedTuple):
    """What FEMA P695 takes from a pushover."""

    overstrength: float
    """The peak base shear over the design base shear."""
    mu_t: float
    """The period-based ductility."""
    complete: bool
    """False if the pushover ended before it lost 20% of its strength: both are then lower bounds."""


def ductility(capacity: Capacity, design_shear_kn: float, period_s: float) -> Ductility:
    """Return the overstrength and ductility of a pushover curve. `period_s` is the archetype's, Cu Ta."""
    roof_m, shear_kn = capacity.roof_m, capacity.shear_kn
    peak = int(shear_kn.argmax())
    peak_kn = float(shear_kn[peak])
    lost = peak + np.flatnonzero(shear_kn[peak:] <= KEPT_STRENGTH * peak_kn)
    ultimate_m = roof_m[-1]
    if len(lost):
        pair = [lost[0], lost[0] - 1]
        ultimate_m = np.interp(KEPT_STRENGTH * peak_kn, shear_kn[pair], roof_m[pair])
    inverse_omega_squared_s2 = (max(period_s, capacity.period_s) / (2 * math.pi)) ** 2
    yield_m = capacity.c0 * peak_kn / capacity.weight_kn * GRAVITY_M_S2 * inverse_omega_squared_s2
    return Ductility(peak_kn / design_shear_kn, float(ultimate_m / yield_m), bool(len(lost)))


def spectral_shape_factor(period_s: float, mu_t: float, category: str) -> float:
    """Return the factor SSF, which allows for the spectral shape of rare ground motions."""
    sensitivity = 0.14 * (min(max(mu_t, 1.0), 8.0) - 1) ** 0.42
    records_epsilon = 0.6 * (1.5 - min(max(period_s, 0.5), 1.5))
    return math.exp(sensitivity * (CATEGORIES[category] - records_epsilon))


def total_uncertainty(mu_t: float, qualities: Sequence[float]) -> float:
    """Combine record-to-record scatter with the quality of the design rules, the test data and the model."""
    return math.hypot(min(0.1 + 0.1 * max(mu_t, 1.0), 0.4), *qualities)


def acceptable_acmr(beta: float, probability: float) -> float:
    """Return the adjusted margin at which the chance of collapse at the MCE is `probability`."""
    return math.exp(-NormalDist().inv_cdf(probability) * beta)


@dataclass(frozen=True)
class Margin:
    """A design's margin against collapse, and what FEMA P695 requires of it."""

    period_s: float
    """The archetype's period, at which intensities are measured."""
    mce_g: float
    """S_MT, the spectral acceleration of the MCE."""
    collapse_g: float
    """S_CT, the median collapse intensity."""
    mu_t: float
    category: str = "Dmax"
    qualities: tuple[float, ...] = DEFAULT_QUALITY
    """The uncertainties of the design rules, the test data and the model."""
    archetype: bool = False
    """Whether it is one frame of a group, and not a building."""
    mu_t_is_known: bool = True
    """False if `mu_t` is only a lower bound. The record-to-record scatter then takes its largest value."""
    basis: VerdictBasis = field(default_factory=VerdictBasis)
    required_probability: float | None = None
    """The frame's own limit on the chance of collapse at the MCE, in place of that of FEMA P695."""

    @property
    def cmr(self) -> float:
        """The collapse margin ratio."""
        return self.collapse_g / self.mce_g

    @property
    def ssf(self) -> float:
        """The spectral shape factor."""
        return spectral_shape_factor(self.period_s, self.mu_t, self.category)

    @property
    def acmr(self) -> float:
        """The adjusted collapse margin ratio."""
        return self.ssf * self.cmr

    @property
    def beta(self) -> float:
        """The total uncertainty."""
        return total_uncertainty(self.mu_t if self.mu_t_is_known else math.inf, self.qualities)

    @property
    def acceptable_probability(self) -> float:
        """The chance of collapse at the MCE that this design is allowed."""
        return ARCHETYPE_PROBABILITY if self.archetype else self.required_probability or GROUP_PROBABILITY

    @property
    def acceptable(self) -> float:
        """The adjusted margin that this design needs."""
        return acceptable_acmr(self.beta, self.acceptable_probability)

    @property
    def acceptable_for_archetype(self) -> float:
        """The adjusted margin that one archetype of a group needs."""
        return acceptable_acmr(self.beta, ARCHETYPE_PROBABILITY)

    @property
    def acceptable_for_group(self) -> float:
        """The adjusted margin that a building or a group needs."""
        return acceptable_acmr(self.beta, GROUP_PROBABILITY)

    @property
    def is_sufficient(self) -> bool:
        """Whether the adjusted margin reaches the acceptable one. That alone is not a verdict."""
        return self.acmr >= self.acceptable

    @property
    def passes(self) -> bool | None:
        """The verdict of FEMA P695, or None if the analysis cannot give one."""
        return self.basis.verdict(self.is_sufficient)

    def probability(self, intensity_g: float) -> float:
        """Return the chance of collapse at an intensity, allowing for spectral shape and the total uncertainty."""
        if not self.collapse_g:
            return 1.0
        return NormalDist().cdf(math.log(intensity_g / (self.ssf * self.collapse_g)) / self.beta)
