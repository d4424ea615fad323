"""The charts of a collapse margin: the IDA curves and the fragility."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from experiments.reports.figures.style import COLORS, FAINT_COLOR, LIMIT_COLOR, svg
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT
from frames.nonlinear.history.ida import collapse_intensities_g
from opensees_models.collapse import Collapse

_INTENSITY = "Intensity of the set, Sa(T), g"


@svg
def ida_curves(found: Collapse) -> Figure:
    """Plot each record's largest drift against its intensity, up to its collapse."""
    figure = Figure(figsize=(9, 4.2))
    axes = figure.subplots()
    for curve in found.curves:
        shown = [point for point in curve.points if point.intensity_g <= curve.span.collapsed_g]
        drifts = [min(point.drift, COLLAPSE_DRIFT) for point in shown if point.status != "unresolved"]
        intensities_g = [point.intensity_g for point in shown if point.status != "unresolved"]
        axes.plot([0, *drifts], [0, *intensities_g], color=FAINT_COLOR, lw=0.7, marker=".", ms=4, mec=COLORS[7])
    if unresolved := [point for curve in found.curves for point in curve.points if point.status == "unresolved"]:
        places = [point.drift for point in unresolved], [point.intensity_g for point in unresolved]
        axes.plot(*places, "x", color=COLORS[5], label="Unresolved")
    axes.axhline(found.margin.collapse_g, color=COLORS[0], lw=1.8, label="S_CT, median collapse")
    axes.axhline(found.margin.mce_g, color=LIMIT_COLOR, lw=1.4, label="S_MT")
    axes.set(xlabel="Largest story drift", ylabel=_INTENSITY, xlim=(0, 1.02 * COLLAPSE_DRIFT), ylim=(0, None))
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.legend(loc="upper left")
    return figure


@svg
def fragility(found: Collapse) -> Figure:
    """Plot the probability of collapse against intensity, as the records give it and as FEMA P695 adjusts it."""
    margin, figure = found.margin, Figure(figsize=(9, 3.8))
    axes = figure.subplots()
    end_g = max(2.5 * margin.ssf * margin.collapse_g, 1.5 * margin.mce_g)
    labels = {"collapsed": "Share of records"}
    if found.unresolved:
        labels = {"collapsed": "Share of records, unresolved as collapses", "ok": "Unresolved as survivals"}
    for (unresolved_as, label), line_style in zip(labels.items(), ("-", ":"), strict=False):
        intensities_g = np.sort(collapse_intensities_g(found.curves, unresolved_as))
        shares = np.arange(len(intensities_g) + 1) / len(intensities_g)
        axes.step(
            [0, *intensities_g, 10 * end_g], [*shares, 1], where="post", color=COLORS[6], ls=line_style, label=label
        )
    grid_g = np.linspace(end_g / 200, end_g, 200)
    adjusted = [margin.probability(intensity_g) for intensity_g in grid_g]
    axes.plot(grid_g, adjusted, color=COLORS[0], lw=2.2, label="With spectral shape and total uncertainty")
    axes.axvline(margin.mce_g, color=LIMIT_COLOR, lw=1.0, ls="--")
    allowed = margin.acceptable_probability
    axes.plot(margin.mce_g, allowed, "v", color=LIMIT_COLOR, label=f"The most allowed: {allowed:.0%} at S_MT")
    axes.set(xlabel=_INTENSITY, ylabel="Probability of collapse", xlim=(0, end_g), ylim=(0, 1.02))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.legend(loc="lower right")
    return figure
