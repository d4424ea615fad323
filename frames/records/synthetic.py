"""Seeded synthetic motions that match a frame's spectrum, for use without a download."""

import numpy as np

from frames.hazard import DESIGN_LEVEL, Hazard
from frames.records.record import SYNTHETIC_NOTICE, Record, Suite
from frames.records.spectra import spectrum_g

COUNT = 11
STEP_S = 0.01
RISE_S, HOLD_S, DURATION_S = 2.0, 12.0, 25.0
MATCHED_PERIODS_S = np.geomspace(0.04, 6.0, 70)
_ROUNDS = 15
_FOURIER_POINTS = 8192


def synthetic_suite(hazard: Hazard, seed: int = 0, count: int = COUNT) -> Suite:
    """Make `count` motions from a seed, each of which matches the spectrum of the hazard's design level."""
    shortest_s, longest_s = hazard.period_range_s
    target_g = np.array(
        [hazard.sa_g(DESIGN_LEVEL, period_s) for period_s in MATCHED_PERIODS_S.clip(shortest_s, longest_s)]
    )
    target_g *= np.minimum(1.0, longest_s / MATCHED_PERIODS_S)  # constant velocity beyond the end of a table
    generators = np.random.default_rng(seed).spawn(count)
    records = [_matched_motion(f"synthetic-{number:02}", target_g, rng) for number, rng in enumerate(generators, 1)]
    return Suite(tuple(records), f"seed {seed}", synthetic=True, notes=(SYNTHETIC_NOTICE,))


def _matched_motion(name: str, target_g: np.ndarray, rng: np.random.Generator) -> Record:
    """Make noise under an envelope, and correct its Fourier amplitudes repeatedly by the misfit of its spectrum."""
    times_s = STEP_S * np.arange(1, round(DURATION_S / STEP_S))
    envelope = np.minimum(times_s / RISE_S, 1) ** 2 * np.minimum((DURATION_S - times_s) / (DURATION_S - HOLD_S), 1) ** 2
    hertz, matched_hertz = np.fft.rfftfreq(_FOURIER_POINTS, STEP_S), 1 / MATCHED_PERIODS_S[::-1]
    band = np.interp(hertz, [0.5 * matched_hertz[0], matched_hertz[0], matched_hertz[-1], hertz[-1]], [0, 1, 1, 0])
    fourier = band / np.sqrt(1 + hertz) * np.exp(2j * np.pi * rng.random(len(hertz)))
    # Baseline correction: subtracting multiples of these two shapes makes the final velocity and displacement zero.
    shapes = np.array([envelope, envelope * times_s])
    moments = np.array([np.ones_like(times_s), times_s])
    trials = []
    for _ in range(_ROUNDS):
        values_g = envelope * np.fft.irfft(fourier)[: len(times_s)]
        values_g -= np.linalg.solve(moments @ shapes.T, moments @ values_g) @ shapes
        record = Record(name, STEP_S, values_g, normalization=1.0)
        shortfall = np.maximum(target_g, 1e-6) / spectrum_g(record, MATCHED_PERIODS_S)
        trials.append((float(np.square(np.log(shortfall)).sum()), record))
        fourier *= np.interp(hertz, matched_hertz, shortfall[::-1])
    return min(trials, key=lambda trial: trial[0])[1]
