"""The response of a linear oscillator at 5% damping, exact for a motion that is linear between its values."""

import functools
import math
from collections.abc import Iterable

import numpy as np
import scipy  # it loads `signal` at the first use, which takes half a second

from frames.records.record import Record

DAMPING = 0.05
_STEPS_PER_PERIOD, _MAX_PARTS = 50, 10
_PERIOD_SHARES = (0.3, 1.0, 1.5, 2.0, 3.0, 4.0)  # from a higher mode to a badly damaged frame
_CALM_SHARE = 0.5  # of an oscillator's peak


@functools.lru_cache(maxsize=4096)
def _recurrence(period_s: float, step_s: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the numerator and denominator of the filter that advances the oscillator exactly by one step."""
    frequency = 2 * math.pi * step_s / period_s  # in radians a step
    oscillator = [-(frequency**2)], [1.0, 2 * DAMPING * frequency, frequency**2]
    numerator, denominator, _ = scipy.signal.cont2discrete(oscillator, 1.0, method="foh")
    return numerator[0], denominator


def oscillation_g(record: Record, period_s: float) -> np.ndarray:
    """Return the pseudo-acceleration at each value of the record, and then over one period of free vibration."""
    ground_g = np.pad(record.accelerations_g, (0, math.ceil(period_s / record.step_s)))
    return scipy.signal.lfilter(*_recurrence(period_s, record.step_s), ground_g)


def sa_g(record: Record, period_s: float) -> float:
    """Return the peak pseudo-acceleration at a period.

    At a short period the peak falls between the record's values, so each time step is divided into parts.
    """
    if len(record.components) > 1:
        return float(np.mean([sa_g(component, period_s) for component in record.components]))
    parts = min(math.ceil(_STEPS_PER_PERIOD * record.step_s / period_s), _MAX_PARTS)
    if parts > 1:
        ground_g = np.pad(record.accelerations_g, 1)
        divided_g = ground_g[:-1, None] + np.diff(ground_g)[:, None] * (np.arange(parts) / parts)
        record = Record(record.name, record.step_s / parts, divided_g.ravel())
    return float(np.abs(oscillation_g(record, period_s)).max())


def spectrum_g(record: Record, periods_s: Iterable[float]) -> np.ndarray:
    """Return the peak pseudo-acceleration at each period."""
    return np.array([sa_g(record, float(period_s)) for period_s in periods_s])


def calm_after_s(record: Record, period_s: float) -> float:
    """Return the time after which the record does little to a frame of this period.

    That is the last time at which any of several oscillators around this period exceeds half of its own peak.
    """
    swings = (np.abs(oscillation_g(part, share * period_s)) for part in record.components for share in _PERIOD_SHARES)
    return record.step_s * max(int(np.flatnonzero(swing > _CALM_SHARE * swing.max())[-1]) for swing in swings)
