"""The charts of a comparison of algorithms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator

from experiments.reports.figures.style import COLORS, svg
from experiments.studies.comparison import Comparison, Entry

_CURVE_POINTS = 200
_NO_INCUMBENT = 1e300  # infinity cannot be interpolated
_MEDIAN = {"color": "black", "linewidth": 2}


def _colors(labels: Sequence[str]) -> dict[str, str]:
    return {label: COLORS[number % len(COLORS)] for number, label in enumerate(labels)}


def line_style(labels: Sequence[str], label: str) -> dict[str, Any]:
    """Return the color and the dashes of one of these lines, so that they differ even once the colors are used up."""
    return {"color": _colors(labels)[label], "linestyle": ("-", "--", ":")[labels.index(label) // len(COLORS) % 3]}


def incumbent_quartiles(entry: Entry, efforts: np.ndarray) -> np.ndarray:
    """Return the three quartiles of the runs' best costs so far, as [quartile, effort].

    A run that has no design yet ranks last, and a quartile that falls on such a run is NaN.
    """
    incumbents = []
    for run in entry.runs:
        spent, costs = np.array([(0, _NO_INCUMBENT), *run.outcome.history]).T
        incumbents.append(costs[spent.searchsorted(efforts, side="right") - 1])
    quartiles = np.quantile(incumbents, (0.25, 0.5, 0.75), axis=0)
    return np.where(quartiles < _NO_INCUMBENT / 10, quartiles, np.nan)


@svg
def convergence(comparison: Comparison, labels: Sequence[str]) -> Figure:
    """Plot each algorithm's best cost against its effort. `labels` give the algorithms their colors, in order."""
    figure = Figure(figsize=(9, 4))
    axes, colors = figure.subplots(), _colors(labels)
    outcomes = [run.outcome for entry in comparison.entries for run in entry.runs]
    first = min((outcome.history[0][0] for outcome in outcomes if outcome.history), default=1)
    efforts = np.geomspace(max(first, 1), max(outcome.effort or 1 for outcome in outcomes) * 1.001, _CURVE_POINTS)
    for entry in comparison.entries:
        quartiles = 100 * (incumbent_quartiles(entry, efforts) / comparison.reference - 1)
        low, middle, high = np.ma.masked_invalid(quartiles)
        axes.fill_between(efforts, low, high, step="post", color=colors[entry.label], alpha=0.09, lw=0)
        axes.step(efforts, middle, where="post", label=entry.label, **line_style(labels, entry.label))
    axes.set_yscale("symlog", linthresh=0.1, linscale=0.5)
    axes.set(xscale="log", xlabel=comparison.effort_name.capitalize(), ylabel=_excess_label(comparison))
    axes.set_ylim(bottom=_least_gap_percent(comparison) - 0.01)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:,.10g}")
        axis.set_minor_formatter("")
    if efforts[-1] < 100 * efforts[0]:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


@svg
def final_costs(comparison: Comparison, labels: Sequence[str]) -> Figure:
    """Plot each algorithm's final costs as a box. `labels` give the algorithms their colors, in order."""
    figure = Figure(figsize=(9, 0.9 + 0.35 * len(comparison.entries)))
    axes, colors = figure.subplots(), _colors(labels)
    for row, entry in enumerate(comparison.entries):
        excess = 100 * (entry.costs[np.isfinite(entry.costs)] / comparison.reference - 1).round(9)
        axes.boxplot(excess, positions=[row], widths=0.6, whis=(0, 100), orientation="horizontal", medianprops=_MEDIAN)
        axes.plot(excess, row + np.linspace(-0.2, 0.2, len(excess)), "o", color=colors[entry.label], ms=3.5, alpha=0.8)
    axes.set_yticks(range(len(comparison.entries)), [entry.label for entry in comparison.entries])
    widest = max(axes.get_xlim()[1], 0.1)
    axes.set(xlabel=_excess_label(comparison), xlim=(_least_gap_percent(comparison) - widest / 50, widest))
    axes.invert_yaxis()
    return figure


def _least_gap_percent(comparison: Comparison) -> float:
    """Return 0, or the most negative gap if a run has beaten the best known cost."""
    return 100 * min(0.0, *(entry.gaps(comparison.reference).min() for entry in comparison.entries))


def _excess_label(comparison: Comparison) -> str:
    return f"{comparison.objective.title} above the {comparison.reference_name}, %"
