"""The charts of a suite of records: each motion, and their spectra."""

import math

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter

from experiments.reports.figures.style import COLORS, svg
from frames.records.record import Record, Suite

_MAX_NAMED = 6
_DRAWN_BANDS = 900


def _shortened(name: str) -> str:
    return name if len(name) <= 52 else f"{name[:22]}\u2026{name[-29:]}"


@svg
def spectra(suite: Suite, periods_s: np.ndarray, spectra_g: np.ndarray) -> Figure:
    """Plot the records' spectra, given as [record, period], and their median."""
    figure = Figure(figsize=(9, 4.2))
    axes = figure.subplots()
    if len(suite) <= _MAX_NAMED:
        lines, labels = axes.plot(periods_s, spectra_g.T, lw=1.1), [_shortened(record.name) for record in suite.records]
    else:
        lines, labels = axes.plot(periods_s, spectra_g.T, color=COLORS[7], lw=0.5, alpha=0.6)[:1], ["Each record"]
    if len(suite) > 2:
        lines += axes.plot(periods_s, np.median(spectra_g, axis=0), color="black", lw=2.2)
        labels.append("Median")
    axes.set(xlabel="Period, s", ylabel="Sa, g", xscale="log", xlim=periods_s[[0, -1]], ylim=(0, None))
    axes.set_xticks([0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10])
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    figure.legend(lines, labels, loc="outside lower center", ncols=2)
    return figure


def _outline(record: Record) -> np.ndarray:
    """Return the indices of the least and the greatest value in each short stretch, which are all that a plot shows."""
    values_g = record.accelerations_g
    size = math.ceil(len(values_g) / _DRAWN_BANDS)
    bands_g = np.pad(values_g, (0, -len(values_g) % size), mode="edge").reshape(-1, size)
    starts = size * np.arange(len(bands_g))
    return np.union1d(starts + bands_g.argmin(axis=1), starts + bands_g.argmax(axis=1))


@svg
def motions(records: tuple[Record, ...], periods_s: np.ndarray, spectra_g: np.ndarray, median_g: np.ndarray) -> Figure:
    """Plot each record's acceleration, and beside it its spectrum against the suite's median."""
    figure = Figure(figsize=(9, 0.3 + 1.35 * len(records)))
    grid = figure.subplots(len(records), 2, squeeze=False, width_ratios=(3, 1))
    for (motion, spectrum), record, sa_g in zip(grid, records, spectra_g, strict=True):
        drawn, limit_g = _outline(record), 1.15 * record.pga_g
        motion.plot(record.step_s * (drawn + 1), record.accelerations_g[drawn], color=COLORS[0], lw=0.6)
        motion.set(xlim=(0, record.duration_s), ylim=(-limit_g, limit_g), ylabel="Acceleration, g")
        motion.set_title(_shortened(record.name), loc="left")
        motion.set_title(f"Peak {record.pga_g:.3g} g", loc="right")
        spectrum.plot(periods_s, median_g, color=COLORS[7], lw=0.9)
        spectrum.plot(periods_s, sa_g, color=COLORS[0], lw=1.2)
        spectrum.set(xlim=(0, 4), ylim=(0, None), ylabel="Sa, g")
    grid[-1, 0].set_xlabel("Time, s")
    grid[-1, 1].set_xlabel("Period, s")
    return figure
