"""Response spectra at 5% damping, and the hazard at each performance level."""

from bisect import bisect
from dataclasses import dataclass
from typing import Any

import numpy as np

from sections.errors import InputError

LEVELS = ("IO", "LS", "CP")
"""Every code has three levels of hazard, and the middle one is that of design. These are ASCE 41's."""
DESIGN_LEVEL, TOP_LEVEL = 1, 2
GRAVITY_M_S2 = 9.81
SITE_CLASSES = ("A", "B", "BC", "C", "CD", "D", "DE", "E", "F")
RISK_CATEGORIES = ("I", "II", "III", "IV")
Periods = float | np.ndarray


@dataclass(frozen=True)
class Standard2800:
    """The spectrum of Iranian Standard 2800, 4th edition."""

    acceleration_g: float
    soil: str
    title = "Standard 2800, 4th edition"

    @property
    def site_class(self) -> str:
        """The ASCE 7 site class that corresponds to the soil type."""
        return {"I": "B", "II": "C", "III": "D", "IV": "E"}[self.soil]

    @property
    def least_base_shear(self) -> float:
        """The lower limit on V / W, before the importance factor."""
        return 0.12 * self.acceleration_g

    @property
    def corners_s(self) -> tuple[float, ...]:
        """Periods that include every corner of the spectrum, whatever the soil."""
        return 0.1, 0.15, 0.4, 0.5, 0.7, 1.0, 4.0

    def sa_g(self, period_s: Periods) -> Any:
        """Return the design spectral acceleration at a period, or at each of several."""
        high_hazard = self.acceleration_g >= 0.3
        t0_s, ts_s, s, s0 = {
            "I": (0.1, 0.4, 1.5, 1.0),
            "II": (0.1, 0.5, 1.5, 1.0),
            "III": (0.15, 0.7, 1.75, 1.1),
            "IV": (0.15, 1.0, 1.75, 1.1) if high_hazard else (0.15, 1.0, 2.25, 1.3),
        }[self.soil]
        rise = s0 + (s - s0 + 1) * np.minimum(1.0, period_s / t0_s)
        past_plateau_s = np.maximum(period_s, ts_s)
        modification = 1 + (0.7 if high_hazard else 0.4) * (np.minimum(past_plateau_s, 4.0) - ts_s) / (4 - ts_s)
        return self.acceleration_g * rise * (ts_s / past_plateau_s) * modification

    def __str__(self) -> str:
        return f"Standard 2800, A = {self.acceleration_g:g}, soil {self.soil}"


@dataclass(frozen=True)
class AsceSpectrum:
    """The two-period design spectrum of ASCE 7-10 to 7-22."""

    sds_g: float
    sd1_g: float
    long_period_s: float
    site_class: str

    @property
    def least_base_shear(self) -> float:
        """The lower limit on V / W, before the importance factor."""
        return 0.044 * self.sds_g

    @property
    def peak_s(self) -> float:
        """The period T0, at which the plateau starts."""
        return 0.2 * self.sd1_g / self.sds_g

    @property
    def corners_s(self) -> tuple[float, ...]:
        """The periods T0, Ts and TL."""
        return self.peak_s, self.sd1_g / self.sds_g, self.long_period_s

    def sa_g(self, period_s: Periods) -> Any:
        """Return the design spectral acceleration at a period, or at each of several."""
        corner_s = self.sd1_g / self.sds_g
        rise = np.minimum(1.0, 0.4 + 0.6 * period_s / (0.2 * corner_s))
        fall = (
            corner_s / np.maximum(period_s, corner_s) * (self.long_period_s / np.maximum(period_s, self.long_period_s))
        )
        return self.sds_g * rise * fall

    def __str__(self) -> str:
        return f"ASCE 7, SDS = {self.sds_g:g}, SD1 = {self.sd1_g:g}, site class {self.site_class}"


@dataclass(frozen=True)
class TabulatedSpectrum:
    """A spectrum given by points. It is linear between them, and undefined outside them."""

    periods_s: tuple[float, ...]
    accelerations_g: tuple[float, ...]
    site_class: str
    least_base_shear = 0.0

    @property
    def peak_s(self) -> float:
        """The period of the largest acceleration."""
        return self.periods_s[int(np.argmax(self.accelerations_g))]

    @property
    def corners_s(self) -> tuple[float, ...]:
        """The periods of all the points."""
        return self.periods_s

    @property
    def sds_g(self) -> float:
        """SDS of a site-specific spectrum, by ASCE 7-22 21.4."""
        return 0.9 * float(self._between(0.2, 5.0)[1].max())

    @property
    def sd1_g(self) -> float:
        """SD1 of a site-specific spectrum, by ASCE 7-22 21.4."""
        periods_s, sa_g = self._between(1.0, 2.0 if self.site_class in ("A", "B", "BC", "C") else 5.0)
        return float(max(0.9 * (periods_s * sa_g).max(), sa_g[0]))

    def _between(self, first_s: float, last_s: float) -> tuple[np.ndarray, np.ndarray]:
        """Return the periods and Sa of the points in this range and at its ends, as far as the table reaches."""
        periods_s = np.clip([first_s, *self.periods_s], first_s, last_s).clip(self.periods_s[0], self.periods_s[-1])
        return periods_s, np.interp(periods_s, self.periods_s, self.accelerations_g)

    def sa_g(self, period_s: Periods) -> Any:
        """Return the spectral acceleration at a period, or raise an InputError if the table does not cover it."""
        shortest_s, longest_s = np.min(period_s), np.max(period_s)
        if not self.periods_s[0] <= shortest_s <= longest_s <= self.periods_s[-1]:
            needed_s = shortest_s if shortest_s < self.periods_s[0] else longest_s
            raise InputError(
                f"The spectrum table (hazard.file) covers periods from {self.periods_s[0]:g} to "
                f"{self.periods_s[-1]:g} s, and the frame needs {needed_s:.3g} s. Extend the table."
            )
        return np.interp(period_s, self.periods_s, self.accelerations_g)

    def __str__(self) -> str:
        return f"a table from {self.periods_s[0]:g} to {self.periods_s[-1]:g} s, site class {self.site_class}"


Spectrum = Standard2800 | AsceSpectrum | TabulatedSpectrum


def importance_factors(spectrum: Spectrum) -> dict[str, float]:
    """Return the importance factor of each risk category, by ASCE 7 Table 1.5-2 or by Standard 2800.

    Standard 2800 numbers its groups the other way round: its group 1 is risk category IV.
    """
    factors = (0.8, 1.0, 1.2, 1.4) if isinstance(spectrum, Standard2800) else (1.0, 1.0, 1.25, 1.5)
    return dict(zip(RISK_CATEGORIES, factors, strict=True))


def implied_risk_category(spectrum: Spectrum, importance: float) -> str:
    """Return the highest risk category whose importance factor this one reaches, or else the lowest category."""
    reached = [category for category, factor in importance_factors(spectrum).items() if factor <= importance]
    return reached[-1] if reached else RISK_CATEGORIES[0]


@dataclass(frozen=True)
class Hazard:
    """The seismic hazard of a frame: a design spectrum, its scale at each level, and the design force's factors."""

    spectrum: Spectrum
    scales: tuple[float, ...] = (0.44, 1.0, 1.5)
    """The factor on the spectrum at each of `levels`."""
    response_factor: float = 7.5
    importance: float = 1.0
    s1_g: float | None = None
    """The mapped MCE acceleration at 1 s. See `mapped_s1_g` for its default."""
    risk_category: str = "II"
    deflection_factor: float | None = None
    """Cd, or None for the code's value for the detailing."""
    redundancy: float | None = None
    """The redundancy factor, or None for the code's value for the design category."""
    levels: tuple[str, ...] = LEVELS
    torsion: float | None = None
    """The factor on the seismic design forces for accidental torsion. By default, the code's for an edge frame."""

    def sa_g(self, level: str | int, period_s: float) -> float:
        """Return the elastic spectral acceleration at a period, at the level with this name or index."""
        scale = self.scales[level if isinstance(level, int) else self.levels.index(level)]
        return scale * float(self.spectrum.sa_g(period_s))

    def extended_sa_g(self, level: str | int, periods_s: np.ndarray) -> np.ndarray:
        """Return Sa at any periods. A table keeps its first value before it starts, and its velocity after it ends."""
        shortest_s, longest_s = self.period_range_s
        number = level if isinstance(level, int) else self.levels.index(level)
        return self.spectra_g(periods_s.clip(shortest_s, longest_s))[number] / np.maximum(periods_s / longest_s, 1.0)

    def spectra_g(self, periods_s: np.ndarray) -> np.ndarray:
        """Return the elastic spectral accelerations by [level, period]."""
        return np.multiply.outer(self.scales, self.spectrum.sa_g(periods_s))

    @property
    def site_factor(self) -> float:
        """The site class factor a in C1, ASCE 41-13 equation 7-29."""
        # A class between two takes the factor of the softer.
        return {"A": 130.0, "B": 130.0, "BC": 90.0, "C": 90.0}.get(self.spectrum.site_class, 60.0)

    @property
    def period_range_s(self) -> tuple[float, float]:
        """The periods at which the spectrum is defined."""
        if isinstance(self.spectrum, TabulatedSpectrum):
            return self.spectrum.periods_s[0], self.spectrum.periods_s[-1]
        return 0.0, np.inf

    @property
    def mapped_s1_g(self) -> float:
        """S1 as given, or else the largest that SD1 = 2/3 Fv S1 allows: Fv is 0.8 on rock, and at least 1 on soil."""
        if isinstance(self.spectrum, Standard2800):
            return 0.0
        site_factor = 0.8 if self.spectrum.site_class in ("A", "B") else 1.0
        return self.s1_g or round(1.5 * self.spectrum.sd1_g / site_factor, 12)

    @property
    def design_category(self) -> str | None:
        """The seismic design category of ASCE 7 11.6. Standard 2800 has none."""
        if isinstance(self.spectrum, Standard2800):
            return None
        essential = self.risk_category == "IV"
        if self.mapped_s1_g >= 0.75:
            return "F" if essential else "E"
        row_by_sds = bisect((0.167, 0.33, 0.5), self.spectrum.sds_g)  # Table 11.6-1
        row_by_sd1 = bisect((0.067, 0.133, 0.2), self.spectrum.sd1_g)  # Table 11.6-2
        category_by_row = "ACDD" if essential else "ABCD"
        return category_by_row[max(row_by_sds, row_by_sd1)]

    @property
    def high_seismic(self) -> bool:
        """Whether the seismic design category is D, E or F."""
        return self.design_category in ("D", "E", "F")

    @property
    def vertical_share(self) -> float:
        """Ev over the dead load: ASCE 7 12.4.2.2, or that of Standard 2800 in its highest zone."""
        if isinstance(self.spectrum, Standard2800):
            acceleration_g = self.spectrum.acceleration_g
            return 0.6 * acceleration_g * self.importance if acceleration_g >= 0.35 else 0.0
        return 0.0 if self.design_category in ("A", "B") else 0.2 * self.spectrum.sds_g

    @property
    def near_fault_base_shear(self) -> float:
        """The least V / W where S1 is 0.6 g or more, ASCE 7 12.8.1.1."""
        return 0.5 * self.mapped_s1_g * self.importance / self.response_factor if self.mapped_s1_g >= 0.6 else 0.0

    @property
    def min_base_shear(self) -> float:
        """The least V / W of the spectrum's standard, which for a table is ASCE 7-22."""
        if isinstance(self.spectrum, Standard2800):
            return self.spectrum.least_base_shear * self.importance
        return max(0.044 * self.spectrum.sds_g * self.importance, 0.01, self.near_fault_base_shear)

    def spectral_base_shear(self, period_s: float) -> float:
        """Return V / W by the paper's rule: Sa I / R, with no lower limit but the spectrum's `least_base_shear`."""
        return max(self.sa_g("LS", period_s) / self.response_factor, self.spectrum.least_base_shear) * self.importance

    def base_shear_coefficient(self, period_s: float) -> float:
        """Return V / W of the equivalent lateral force. Under ASCE 7 it keeps the plateau's value below T0."""
        if isinstance(self.spectrum, AsceSpectrum):
            return max(self.spectral_base_shear(max(period_s, self.spectrum.peak_s)), self.min_base_shear)
        return self.spectral_base_shear(period_s)
