"""The charts of time histories: the drifts beside the pushover's, and the records' spectra."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from experiments.reports.figures.style import COLORS, FAINT_COLOR, LIMIT_COLOR, svg
from experiments.reports.history import HistoryOutcome
from frames.nonlinear.history.history_response import COLLAPSE_DRIFT, SuiteResponse
from frames.records.spectra import spectrum_g


def _profile(axes: Axes, drifts: np.ndarray, **style: Any) -> None:
    """Draw a value for each story, as a stepped line."""
    if np.isfinite(drifts).any():
        axes.plot(np.repeat(drifts, 2), np.repeat(np.arange(len(drifts) + 1), 2)[1:-1] + 0.5, **style)


def _runs(axes: Axes, response: SuiteResponse, name: str) -> None:
    """Draw the `History` array of this name for every run, on axes of stories and drifts."""
    for history in response.histories:
        _profile(axes, getattr(history, name), color=FAINT_COLOR, lw=0.7, ls="-" if history.status == "ok" else ":")
    axes.set_ylim(0.5, len(response.mean_drifts) + 0.5)
    axes.xaxis.set_major_formatter(PercentFormatter(1))


@svg
def drift_profiles(outcome: HistoryOutcome) -> Figure:
    """Plot the peak and the residual drift of each story, for each record and over the suite."""
    response = outcome.response
    figure = Figure(figsize=(9, 3.9))
    peak, residual = figure.subplots(1, 2, sharey=True, width_ratios=(3, 2))
    for axes, name, title in ((peak, "peak_drifts", "Peak"), (residual, "residual_drifts", "Residual")):
        _runs(axes, response, name)
        _profile(axes, response.medians(name), color=COLORS[0], lw=2.2, label="Median")
        axes.set(xlabel=f"{title} story drift")
    _profile(peak, response.mean_drifts, color=COLORS[0], lw=1.2, ls="--", label="Mean")
    _profile(peak, outcome.pushed("drifts"), color=COLORS[1], lw=2.2, label="Pushover")
    if response.limits_drift:
        peak.axvline(response.drift_limit, color=LIMIT_COLOR, lw=1.2, label=f"{response.level} limit")
    peak.set(ylabel="Story", xlim=(0, None))
    residual.set_xlim(0, max(residual.get_xlim()[1], 1e-3))
    peak.yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    figure.legend(*peak.get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


@svg
def level_profiles(pushover_drifts: np.ndarray, responses: Mapping[str, SuiteResponse]) -> Figure:
    """Plot each level's peak story drifts under the motions, beside the pushover's by [level, story]."""
    figure = Figure(figsize=(9, 3.6))
    panels = figure.subplots(1, len(responses), sharey=True)
    for axes, pushed, (level, response) in zip(panels, pushover_drifts, responses.items(), strict=True):
        _runs(axes, response, "peak_drifts")
        _profile(axes, response.demands("peak_drifts"), color=COLORS[0], lw=2.2, label=f"Motions, {response.statistic}")
        _profile(axes, pushed, color=COLORS[1], lw=2.2, label="Pushover")
        if response.limits_drift:
            axes.axvline(response.drift_limit, color=LIMIT_COLOR, lw=1.2, label="Limit")
        axes.set(title=level, xlabel="Story drift", xlim=(0, min(axes.get_xlim()[1], COLLAPSE_DRIFT)))
        axes.xaxis.set_major_locator(MaxNLocator(5))
    panels[0].set(ylabel="Story")
    panels[0].yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    legend = {label: handle for axes in panels for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)}
    figure.legend(legend.values(), legend, loc="outside upper center", ncols=3)
    return figure


@svg
def spectra(outcome: HistoryOutcome) -> Figure:
    """Plot the scaled records' spectra against that of the level."""
    response, hazard = outcome.response, outcome.pushover.frame.hazard
    periods_s = np.union1d(np.geomspace(0.04, max(4.0, 2 * response.period_s), 70), [response.period_s])
    spectra_g = np.array([spectrum_g(record, periods_s) for record in response.suite.records])
    spectra_g *= np.array(response.scales)[:, None]
    figure = Figure(figsize=(9, 3.6))
    axes = figure.subplots()
    axes.plot(periods_s, spectra_g.T, color=FAINT_COLOR, lw=0.6)
    axes.plot(periods_s, np.median(spectra_g, axis=0), color=COLORS[0], lw=2.2, label="Median")
    if response.applied_rule.period_range:
        axes.plot(periods_s, spectra_g.mean(axis=0), color=COLORS[0], lw=1.2, ls="--", label="Mean")
        range_s = (share * response.period_s for share in response.applied_rule.period_range)
        axes.axvspan(*range_s, color=COLORS[4], alpha=0.1, lw=0, label="0.2 T1 to 2 T1")
    covered_s = np.unique(periods_s.clip(*hazard.period_range_s))
    target_g = [hazard.sa_g(response.level, period_s) for period_s in covered_s]
    axes.plot(covered_s, target_g, color=LIMIT_COLOR, lw=1.6, label=f"{response.level} spectrum")
    axes.axvline(response.period_s, color=COLORS[6], lw=0.8, ls="--", label="T1")
    axes.set(xlabel="Period, s", ylabel="Sa, g", xlim=(0, periods_s[-1]), ylim=(0, None))
    axes.legend()
    return figure
