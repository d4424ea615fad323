"""The plot of a sweep."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.reports.figures.style import COLORS, LIMIT_COLOR, svg
from experiments.studies.runs import Run
from experiments.studies.sweep import Sweep, values_of
from frames.io.variations import describe, value_text
from optimize.objectives import describe_objective

_COLUMNS = 2


@svg
def by_key(sweep: Sweep) -> Figure:
    """Plot the objective, or a given design's governing ratio, against each key in a panel of its own."""
    rows, columns = math.ceil(len(sweep.keys) / _COLUMNS), min(len(sweep.keys), _COLUMNS)
    figure = Figure(figsize=(9, 0.4 + 3.4 * rows))
    panels = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel()
    objective = describe_objective(sweep.runs[0].task.limits.objective)
    for axes, key in zip(panels, sweep.keys, strict=False):
        _panel(axes, sweep, key)
    for axes in panels[::columns]:
        axes.set_ylabel("Governing ratio" if sweep.is_of_one_design else objective.label(sweep.frame))
        axes.yaxis.set_major_formatter("{x:,.6g}")
    for axes in panels[len(sweep.keys) :]:
        axes.set_axis_off()
    return figure


def _panel(axes: Axes, sweep: Sweep, key: str) -> None:
    """Plot one key, with a line for each combination of the other keys' values unless there are too many."""
    given = {value_text(values_of(run)[key]): values_of(run)[key] for run in sweep.runs}
    places = given
    if not all(type(value) in (int, float) for value in given.values()):
        places = {text: place for place, text in enumerate(given)}
        axes.set_xticks(list(places.values()), list(places))
    series: dict[str, list[Run]] = {}
    for run in sweep.runs:
        other_values = {name: value for name, value in values_of(run).items() if name != key}
        series.setdefault(describe(other_values), []).append(run)
    has_lines = len(series) <= len(COLORS) and len(series) < len(sweep.cases)
    for color, (label, runs) in zip(COLORS, (series if has_lines else {"": sweep.runs}).items(), strict=False):
        points = [(places[value_text(values_of(run)[key])], _height(sweep, run)) for run in runs]
        axes.plot(*zip(*points, strict=True), "o", color=color, ms=3.5, alpha=0.7, label=label)
        best = _least_at_each_place(points)
        if has_lines:
            axes.plot(list(best), list(best.values()), color=color)
        missing = [place for place, height in best.items() if math.isnan(height)]
        axes.plot(missing, [0.97] * len(missing), "x", color=color, transform=axes.get_xaxis_transform())
    if sweep.is_of_one_design:
        axes.axhline(1, color=LIMIT_COLOR, lw=0.8, ls="--")
    if has_lines and len(series) > 1:
        axes.legend(fontsize=8)
    axes.set_xlabel(key)


def _height(sweep: Sweep, run: Run) -> float:
    value = run.outcome.figures.get("ratio") if sweep.is_of_one_design else run.outcome.value
    return math.nan if value is None else value


def _least_at_each_place(points: Sequence[tuple[float, float]]) -> dict[float, float]:
    heights = {place: [y for x, y in points if x == place and not math.isnan(y)] for place, _ in sorted(points)}
    return {place: min(found, default=math.nan) for place, found in heights.items()}
