"""The charts of algorithms across several problems."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from experiments.reports.figures.comparison import line_style
from experiments.reports.figures.style import LIMIT_COLOR, svg
from experiments.studies.ranking import Ranking

_CLIQUE_PITCH = 0.3  # in rows of labels


@svg
def critical_difference(ranking: Ranking) -> Figure:
    """Draw Demsar's diagram: the mean ranks on an axis, and a bar under each set that does not differ significantly."""
    assert ranking.critical_difference
    count, cliques = len(ranking.labels), [clique for clique in ranking.cliques if len(clique) > 1]
    left_count, first_row = math.ceil(count / 2), 1 + _CLIQUE_PITCH * len(cliques)
    figure = Figure(figsize=(8, 1.0 + 0.25 * (first_row + left_count)))
    axes, margin = figure.subplots(), 0.04 * count
    axes.plot([1, count], [0, 0], color="black", lw=1)
    for rank in range(1, count + 1):
        axes.plot([rank, rank], [0, -0.2], color="black", lw=1)
        axes.text(rank, -0.3, str(rank), ha="center", va="bottom")
    axes.plot([1, 1 + ranking.critical_difference], [-1.5, -1.5], "|-", color=LIMIT_COLOR)
    axes.text(1 + ranking.critical_difference / 2, -1.6, "CD", ha="center", va="bottom", color=LIMIT_COLOR)
    for place, (label, rank) in enumerate(ranking.mean_ranks.items()):
        is_left = place < left_count
        row, end = first_row + (place if is_left else count - 1 - place), 1 - margin if is_left else count + margin
        axes.plot([rank, rank, end], [0, row, row], color="#444444", lw=0.8)
        axes.text(end, row, f" {label} ({rank:.2f}) ", ha="right" if is_left else "left", va="center")
    for number, clique in enumerate(cliques):
        ends = ranking.mean_ranks[clique[0]], ranking.mean_ranks[clique[-1]]
        axes.plot(ends, [0.5 + _CLIQUE_PITCH * number] * 2, color="black", lw=3, solid_capstyle="round")
    axes.set_ylim(first_row + left_count - 0.5, -2.4)
    axes.set_axis_off()
    return figure


@svg
def targets(ranking: Ranking, labels: Sequence[str], effort_name: str, most_effort: int) -> Figure:
    """Plot the share of all targets that each algorithm has reached, against the effort."""
    figure = Figure(figsize=(9, 4))
    axes, efforts = figure.subplots(), np.geomspace(1, 1.001 * most_effort, 300)
    for label in ranking.labels:
        needed = ranking.efforts_to_targets(label)
        reached = 100 * needed.searchsorted(efforts, side="right") / len(needed)
        axes.step(efforts, reached, where="post", label=label, **line_style(labels, label))
    axes.set(xscale="log", xlabel=effort_name.capitalize(), ylabel="Targets reached, %", ylim=(0, 100))
    axes.xaxis.set_major_formatter("{x:,.10g}")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
