"""The charts of a trained network."""

from collections.abc import Mapping

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from experiments.reports.figures.style import COLORS, LIMIT_COLOR, svg
from surrogate.one_shot.training_result import Training


@svg
def parity(training: Training, method: str, max_points: int) -> Figure:
    """Plot one method's predicted drifts against those of the pushovers, with a panel for each level."""
    figure = Figure(figsize=(9, 3.4))
    measured, predicted = (100 * drifts[:max_points] for drifts in (training.measured, training.predicted[method]))
    near, frame = training.near_limits[:max_points], training.model.frame
    for axes, level, x, y in zip(figure.subplots(1, 3), frame.levels, measured.T, predicted.T, strict=True):
        ends = 0.95 * min(x.min(), y.min()), 1.05 * max(x.max(), y.max())
        axes.plot(ends, ends, color=COLORS[6], linewidth=0.8)
        axes.plot(x[~near], y[~near], ".", color=COLORS[7], markersize=4, label="other designs")
        axes.plot(x[near], y[near], ".", color=COLORS[0], markersize=4, label="near the limits")
        if limit := frame.drift_limit(level):
            for draw_line in (axes.axvline, axes.axhline):
                draw_line(100 * limit, color=LIMIT_COLOR, linewidth=0.8, linestyle="--")
        axes.set(title=level, xlim=ends, ylim=ends, xlabel="Largest drift in the pushover, %")
    figure.axes[0].set_ylabel("Predicted, %")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2, markerscale=2)
    return figure


@svg
def sweep(trainings: Mapping[str, Training]) -> Figure:
    """Plot each labeled training's validation error against its neurons, and ring the chosen number."""
    figure = Figure(figsize=(6.5, 2.8))
    axes = figure.subplots()
    for (label, training), color in zip(trainings.items(), COLORS, strict=False):
        axes.plot(list(training.sweep), list(training.sweep.values()), ".-", color=color, label=label)
        chosen = training.model.neurons
        axes.plot(chosen, training.sweep[chosen], "o", color=color, markersize=10, fillstyle="none")
    axes.set(xlabel="Neurons", ylabel="Validation MAPE, %", ylim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend()
    return figure
