"""The charts of the paper's study."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from experiments.reports.figures.style import COLORS, LIMIT_COLOR, svg
from experiments.studies.paper_study import NEAR, PAPER, FrameStudy
from frames.hazard import LEVELS
from frames.verdict import Verdict

_COST_RANGE = 1.35  # times the least cost: the early incumbents would flatten the rest
_OPTIMUM_STYLES = {PAPER.label: (COLORS[1], "s"), NEAR.label: (COLORS[3], "^")}
_ADAPTIVE_STYLE = COLORS[0], "o"


def _median_incumbents(histories: Sequence[Sequence[tuple[int, float]]], efforts: np.ndarray) -> np.ndarray:
    """Return the median of the runs' best costs at each effort. A run's is infinite until it has a design."""
    incumbents = []
    for history in histories:
        costs = np.array([np.inf, *(cost for _, cost in history)])
        incumbents.append(costs[np.searchsorted([effort for effort, _ in history], efforts, "right")])
    return np.median(incumbents, axis=0)


@svg
def convergence(study: FrameStudy, evaluations: int, least_cost: float, adaptive_title: str) -> Figure:
    """Plot the best cost so far: of each algorithm on each network, and of each adaptive run."""
    figure = Figure(figsize=(9.5, 3.4))
    *panels, last = figure.subplots(1, len(study.searches) + 1, sharey=True)
    efforts, best = np.linspace(0, evaluations, 201), study.best_adaptive
    for axes, (recipe, search) in zip(panels, study.searches.items(), strict=True):
        for name, runs in search.runs.items():
            axes.plot(efforts, _median_incumbents([run.history for run in runs], efforts), label=name)
        axes.set(title=recipe.label, xlabel="Designs tried on the network", xlim=(0, evaluations))
        axes.xaxis.set_major_locator(MaxNLocator(4))
    for result in study.adaptive:
        if not result.history:
            continue
        pushovers, costs = zip(*result.history, strict=True)
        last.step([*pushovers, result.pushovers], [*costs, costs[-1]], where="post", color=COLORS[6], linewidth=1)
    last.set(title=adaptive_title, xlabel="Pushovers", xlim=(0, None))
    if best.feasible:
        for axes in figure.axes:
            axes.axhline(best.cost, color=COLORS[7], linestyle=":", label="best adaptive design")
    panels[0].set(ylabel="Cost, $", ylim=(0.98 * least_cost, _COST_RANGE * least_cost))
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=6)
    return figure


def _profiles(axes: Axes, values: Mapping[str, np.ndarray], limit: float) -> None:
    for label, by_story in values.items():
        color, marker = _OPTIMUM_STYLES.get(label, _ADAPTIVE_STYLE)
        axes.plot(by_story, np.arange(len(by_story)) + 1, marker=marker, markersize=4, color=color, label=label)
    axes.axvline(limit, color=LIMIT_COLOR, linestyle="--", linewidth=0.8)
    axes.set_xlim(left=0)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))


@svg
def responses(study: FrameStudy, optima: Mapping[str, Verdict]) -> Figure:
    """Plot the optima's drifts and hinge rotations by story, at each level."""
    figure = Figure(figsize=(9, 7.2))
    grid = figure.subplots(3, len(LEVELS), sharey=True)
    outcomes = {label: verdict.outcome for label, verdict in optima.items()}
    for number, (drift, column, beam) in enumerate(grid.T):
        limit = 100 * study.frame.drift_limits[number]
        _profiles(drift, {label: 100 * outcome.drifts[number] for label, outcome in outcomes.items()}, limit)
        _profiles(column, {label: outcome.column_rotations[number] for label, outcome in outcomes.items()}, 1)
        _profiles(beam, {label: outcome.beam_rotations[number] for label, outcome in outcomes.items()}, 1)
        drift.set(title=LEVELS[number], xlabel="Story drift, %")
        column.set_xlabel("Column rotation ratio")
        beam.set_xlabel("Beam rotation ratio")
    for axes in grid[:, 0]:
        axes.set_ylabel("Story")
    figure.legend(*grid[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure
