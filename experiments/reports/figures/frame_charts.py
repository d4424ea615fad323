"""The frame report's charts."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from experiments.reports.figures.style import COLORS, LEVEL_COLORS, LIMIT_COLOR, svg
from frames.nonlinear.pushover.response import Push
from frames.verdict import Verdict
from optimize.objectives import describe_objective
from optimize.search import SearchResult

_DIRECTION_STYLES = {"right": "-", "left": "--", "east": "-", "west": "--", "north": "-.", "south": ":"}
_PATTERN_COLORS = {"uniform": COLORS[6]}
_FAINT = COLORS[7]


@svg
def pushover_curves(pushes: list[Push], verdict: Verdict) -> Figure:
    """Plot base shear against roof displacement for these pushes, with each level's target."""
    figure = Figure(figsize=(9, 3.8))
    axes, both_ways = figure.subplots(), len(verdict.pushes) > 1
    size, force = verdict.frame.shown.size, verdict.frame.shown.force
    for push in pushes:
        label = f"Pushed {push.heading}" if both_ways else "Pushover"
        roof, shear = 1e3 * push.roof_m / size.si, push.shear_kn / force.si
        color = _PATTERN_COLORS.get(push.pattern, COLORS[0])
        axes.plot(roof, shear, _DIRECTION_STYLES[push.direction], color=color, label=label)
        for level, color, target in zip(verdict.frame.levels, LEVEL_COLORS, push.targets, strict=True):
            if target is not None:
                point = size.of(1e3 * target.roof_m), float(np.interp(target.roof_m, push.roof_m, shear))
                axes.vlines(point[0], 0, point[1], color=color, lw=0.8)
                axes.plot(*point, "o", color=color)
                offset = (0, 8) if push is pushes[0] else (10, -14)
                axes.annotate(level, point, offset, textcoords="offset points", ha="center", weight="bold")
        if push.outcome.status != "ok":
            axes.plot(roof[-1], shear[-1], "X", color=LIMIT_COLOR, ms=9, label=f"Ended early: {push.outcome.status}")
    axes.axhline(force.of(verdict.code.base_shear_kn), color=_FAINT, ls=":", label="Design base shear")
    axes.set(xlabel=f"Roof displacement, {size.label}", ylabel=f"Base shear, {force.label}", xlim=(0, None))
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    figure.legend(loc="outside upper center", ncols=5 if len(pushes) < 3 else 3)
    return figure


@svg
def drift_profiles(verdict: Verdict, levels: list[str]) -> Figure:
    """Plot each story's drift against its limit, with a panel for each of these levels."""
    stories = len(verdict.frame.stories_m)
    figure = Figure(figsize=(3 * len(levels), min(1.9 + 0.2 * stories, 6)))
    panels = figure.subplots(1, len(levels), sharey=True, squeeze=False)[0]
    for axes, level in zip(panels, levels, strict=True):
        number, is_limited = verdict.frame.levels.index(level), verdict.frame.drift_limit(level) is not None
        limit, worst = 100 * verdict.frame.drift_limits[number], 100 * verdict.outcome.drifts[number]
        colors = [LIMIT_COLOR if drift > limit else LEVEL_COLORS[number] for drift in worst]
        hatches = ["//" if drift > limit else "" for drift in worst]
        axes.barh(np.arange(stories) + 1, worst, 0.7, color=colors, hatch=hatches)
        title, widest = f"{level}: {worst.max():.3f}%", worst.max()
        if is_limited:
            axes.axvline(limit, color="#222222", ls="--", lw=1)
            title, widest = f"{title}, limit {limit:g}%", max(widest, limit)
        axes.set(xlabel="Story drift, %", xlim=(0, 1.1 * widest), ylim=(0.4, stories + 0.6))
        axes.set_title(title)
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.grid(False, axis="y")
    panels[0].set_ylabel("Story")
    panels[0].yaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return figure


@svg
def search_progress(search: SearchResult) -> Figure:
    """Plot the best design so far, and the drifts that the surrogate predicted against those of the pushovers."""
    parts = [draw for draw, rows in ((_convergence, search.history), (_parity, search.parity)) if len(rows)]
    figure = Figure(figsize=(4.5 * len(parts), 3.5))
    for draw, axes in zip(parts, figure.subplots(1, len(parts), squeeze=False)[0], strict=True):
        draw(axes, search)
    return figure


def _convergence(axes: Axes, search: SearchResult) -> None:
    pushovers, costs = zip(*search.history, strict=True)
    axes.step([*pushovers, search.all_pushovers], [*costs, costs[-1]], where="post")
    axes.plot(pushovers, costs, "o", color=COLORS[0], ms=3)
    unit = describe_objective(search.settings.objective).label(search.verdict.frame)
    axes.set(title="Best design so far", xlabel="Analyses", ylabel=unit, xlim=(0, None))
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.ticklabel_format(axis="y", style="plain", useOffset=False)


def _parity(axes: Axes, search: SearchResult) -> None:
    by_level = 100 * search.parity.transpose(1, 2, 0)
    for level, color, (predicted, found) in zip(search.verdict.frame.levels, LEVEL_COLORS, by_level, strict=True):
        label = f"{level}: median error {np.median(np.abs(predicted / found - 1)):.1%}"
        axes.plot(found, predicted, "o", color=color, ms=3, alpha=0.7, mew=0, label=label)
    most = 1.05 * by_level.max()
    axes.axline((0, 0), slope=1, color=_FAINT, lw=0.8, zorder=1)
    axes.set(title="Largest drift of each design", xlabel="Pushover, %", ylabel="Predicted beforehand, %")
    axes.set(xlim=(0, most), ylim=(0, most))
    axes.legend(markerscale=2)
