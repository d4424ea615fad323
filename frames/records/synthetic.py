"""Simulated ground motions for a frame's spectrum, which scatter in spectrum and duration as recorded ones do.

Each is noise under the gamma envelope of Rezaeian and Der Kiureghian (2010), matched to a random spectrum of its own.
Some also hold a velocity pulse of Mavroeidis and Papageorgiou (2003).
"""

import functools
import math

import numpy as np
import scipy

from frames.hazard import DESIGN_LEVEL, Hazard
from frames.records.record import Record, Suite
from frames.records.spectra import oscillation_g

COUNT = 48
STEP_S = 0.01
MATCHED_PERIODS_S = np.geomspace(0.04, 8.0, 48)
_SCATTER = (0.1, 3.0), (0.5, 0.55)  # periods in s, and the standard deviation of ln Sa at them
_MEDIAN_DURATION_S, _DURATION_SCATTER = 12.0, 0.5  # from 5% to 95% of the Arias intensity, as in FEMA P695's set
_DURATION_IN_SCALES = 5.48  # that span of a gamma distribution of shape 3, in units of its scale
_LENGTH_IN_DURATIONS, _MIN_LENGTH_S = 1.8, 14.0
_PULSE_EVERY = 4
_PULSE_PERIODS_S, _PULSE_CYCLES = (0.8, 4.0), (1.5, 2.5)
_PULSE_SHARE = 0.9  # of the motion's spectrum, where the pulse comes nearest to it
_ROUNDS = 8
_FOURIER_POINTS = 8192


@functools.lru_cache(maxsize=8)
def synthetic_suite(hazard: Hazard, seed: int = 0, count: int = COUNT) -> Suite:
    """Simulate `count` motions whose mean spectrum is that of the hazard's design level.

    The defaults give the motions by which `optimize`, `check` and `front` judge a design.
    """
    rng = np.random.default_rng(seed)
    spectra_g = hazard.extended_sa_g(DESIGN_LEVEL, MATCHED_PERIODS_S) * _spectral_factors(rng, count)
    deviates = scipy.special.ndtri((rng.permutation(count) + 0.5) / count)
    durations_s = _MEDIAN_DURATION_S * np.exp(_DURATION_SCATTER * deviates)
    records = [
        _matched_motion(f"simulated-{number:02}", spectrum_g, duration_s, number % _PULSE_EVERY == 0, generator)
        for number, spectrum_g, duration_s, generator in zip(
            range(1, count + 1), spectra_g, durations_s.tolist(), rng.spawn(count), strict=True
        )
    ]
    return Suite(tuple(records), f"seed {seed}", synthetic=True)


def _spectral_factors(rng: np.random.Generator, count: int) -> np.ndarray:
    """Return lognormal factors by [motion, period], in opposite pairs, with a mean of 1 at each period.

    Periods are correlated by the model of Baker and Jayaram (2008), in its form for periods above 0.1 s.
    """
    log_periods = np.log(MATCHED_PERIODS_S)
    correlations = 1 - np.sin(np.minimum(0.366 * np.abs(log_periods[:, None] - log_periods), math.pi / 2))
    # A suite is scaled motion by motion, so only the shape of a spectrum matters, and its mean is taken out.
    centering = np.eye(len(log_periods)) - 1 / len(log_periods)
    variances, shapes = np.linalg.eigh(centering @ correlations @ centering)
    shapes *= np.sign(shapes[0]) * np.sqrt(variances.clip(0))  # the sign of an eigenvector is arbitrary
    pairs = math.ceil(count / 2)
    weights = rng.normal(size=(pairs, len(log_periods)))
    # The main shapes get exactly the model's variances and no correlation, which so small a sample would miss.
    main = slice(-min(math.ceil(pairs / 2), len(log_periods)), None)
    weights[:, main] = math.sqrt(pairs) * np.linalg.qr(weights[:, main])[0]
    deviates = weights @ shapes.T * np.interp(log_periods, np.log(_SCATTER[0]), _SCATTER[1])
    factors = np.exp(np.vstack([deviates, -deviates])[:count])
    return factors / factors.mean(axis=0)


def _spectrum_g(values_g: np.ndarray) -> np.ndarray:
    record = Record("", STEP_S, values_g)
    return np.array([np.abs(oscillation_g(record, period_s)).max() for period_s in MATCHED_PERIODS_S.tolist()])


def _pulse_g(times_s: np.ndarray, center_s: float, target_g: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Return the accelerations of a velocity pulse, as strong as fits under the spectrum."""
    period_s, cycles = math.exp(rng.uniform(*np.log(_PULSE_PERIODS_S))), rng.uniform(*_PULSE_CYCLES)
    angles = 2 * math.pi * (times_s - max(center_s, cycles * period_s / 2 + STEP_S)) / period_s
    window = 1 + np.cos(np.clip(angles / cycles, -math.pi, math.pi))
    values_g = np.gradient(window * np.cos(angles + rng.uniform(0, 2 * math.pi)))
    return _PULSE_SHARE * (target_g / _spectrum_g(values_g)).min() * values_g


def _matched_motion(
    name: str, target_g: np.ndarray, duration_s: float, has_pulse: bool, rng: np.random.Generator
) -> Record:
    """Make noise under an envelope, and correct its Fourier amplitudes repeatedly by the misfit of the spectrum."""
    length_s, scale_s = max(_LENGTH_IN_DURATIONS * duration_s, _MIN_LENGTH_S), duration_s / _DURATION_IN_SCALES
    times_s = STEP_S * np.arange(1, min(round(length_s / STEP_S), _FOURIER_POINTS))
    envelope = times_s * np.exp(-times_s / (2 * scale_s)) * np.minimum(times_s[::-1], 1.0)
    pulse_g = _pulse_g(times_s, 2 * scale_s, target_g, rng) if has_pulse else 0.0
    hertz, matched_hertz = np.fft.rfftfreq(_FOURIER_POINTS, STEP_S), 1 / MATCHED_PERIODS_S[::-1]
    band = np.interp(hertz, [0.5 * matched_hertz[0], matched_hertz[0], matched_hertz[-1], hertz[-1]], [0, 1, 1, 0])
    fourier = band * np.exp(2j * np.pi * rng.random(len(hertz)))
    # Baseline correction: subtracting multiples of these two shapes makes the final velocity and displacement zero.
    shapes = np.array([envelope, envelope * times_s])
    moments = np.array([np.ones_like(times_s), times_s])
    trials = []
    for number in range(_ROUNDS):
        values_g = envelope * np.fft.irfft(fourier)[: len(times_s)] + (pulse_g if number else 0.0)
        values_g -= np.linalg.solve(moments @ shapes.T, moments @ values_g) @ shapes
        shortfall = target_g / _spectrum_g(values_g)
        trials.append((float(np.square(np.log(shortfall)).sum()), values_g))
        fourier *= np.interp(hertz, matched_hertz, shortfall[::-1])
    return Record(name, STEP_S, min(trials[1:], key=lambda trial: trial[0])[1], normalization=1.0)
