"""Scaling a suite to a level's spectrum over a range of periods."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from frames.hazard import Hazard
from frames.nonlinear.history.acceptance import RecordsRule
from frames.nonlinear.modes import Modes
from frames.records.record import Record
from frames.records.spectra import spectrum_g

_PERIODS = 40
_PERIODS_PER_OCTAVE = 32


class SpectralFit(NamedTuple):
    """The records' spectra divided by the target spectrum, over the range of periods."""

    periods_s: np.ndarray
    ratios: np.ndarray
    """[record, period]: before scaling."""
    ground_ratios: np.ndarray
    """[record]: the same ratio at a period of 0, or infinity if the rule does not check that."""

    def shortfall(self, scales: Sequence[float] | np.ndarray, rule: RecordsRule) -> float:
        """Return the factor by which these scales must be multiplied to just meet the rule."""
        mean = np.asarray(scales) @ self.ratios / len(scales)
        ground = np.asarray(scales) @ self.ground_ratios / len(scales)
        return float(max(rule.spectrum_floor / mean.min(), rule.average_floor / mean.mean(), 1 / ground))

    def scales(self, rule: RecordsRule) -> tuple[float, ...]:
        """Return each record's scale. Each is fitted by its geometric mean, and then all by one factor to the rule."""
        fitted = np.exp(-np.log(self.ratios).mean(axis=1))
        return tuple((fitted * self.shortfall(fitted, rule)).tolist())


@functools.lru_cache(maxsize=64)
def _log_spectra(records: tuple[Record, ...], octave: int) -> np.ndarray:
    """Return ln Sa by [record, period], at periods from 2 ** `octave` s up to the next octave."""
    periods_s = 2.0 ** (octave + np.arange(_PERIODS_PER_OCTAVE) / _PERIODS_PER_OCTAVE)
    return np.log([spectrum_g(record, periods_s) for record in records])


def _spectra_g(records: tuple[Record, ...], periods_s: np.ndarray) -> np.ndarray:
    """Return Sa by [record, period]. It is interpolated on a fixed grid, which the designs of a search then share."""
    places = np.log2(periods_s) * _PERIODS_PER_OCTAVE
    first, last = (int(place // _PERIODS_PER_OCTAVE) for place in (places.min(), places.max() + 1))
    logs = np.hstack([_log_spectra(records, octave) for octave in range(first, last + 1)])
    grid = first * _PERIODS_PER_OCTAVE + np.arange(logs.shape[1])
    return np.exp([np.interp(places, grid, row) for row in logs])


def spectral_fit(records: Sequence[Record], hazard: Hazard, level: str, rule: RecordsRule, modes: Modes) -> SpectralFit:
    """Compare the records with a level's spectrum, over the range of periods that the rule sets for these modes."""
    assert rule.period_range is not None
    first_s = min(
        min(rule.period_range[0] * along.periods_s[0], along.periods_s[along.count_holding(rule.mass_share) - 1])
        for along in (modes, modes.across or modes)
    )
    periods_s = np.geomspace(first_s, rule.period_range[1] * modes.periods_s[0], _PERIODS)
    ground_g = np.array([record.pga_g for record in records])
    return SpectralFit(
        periods_s,
        _spectra_g(tuple(records), periods_s) / hazard.extended_sa_g(level, periods_s),
        ground_g / hazard.sa_g(level, 0.0) if rule.holds_ground_acceleration else np.full(len(records), np.inf),
    )
