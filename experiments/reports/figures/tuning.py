"""The plot of a sensitivity study."""

import math

import numpy as np
from matplotlib.figure import Figure

from experiments.reports.figures.style import COLORS, svg
from experiments.studies.tuning import Tuning

_COLUMNS = 4


@svg
def sensitivity(tuning: Tuning) -> Figure:
    """Plot the runs' costs against each parameter's value, with a panel for each parameter."""
    count = len(tuning.sensitivity)
    rows, columns = math.ceil(count / _COLUMNS), min(count, _COLUMNS)
    figure = Figure(figsize=(1 + 2 * columns, 0.3 + 2.2 * rows))
    panels = figure.subplots(rows, columns, sharey=True, squeeze=False).ravel()
    for axes, (key, values) in zip(panels, tuning.sensitivity.items(), strict=False):
        for place, score in enumerate(values.values()):
            spread = np.linspace(-0.12, 0.12, len(score.excess))
            axes.plot(place + spread, score.excess, "o", color=COLORS[7], ms=2.5, alpha=0.7)
        medians = np.array([score.median_excess for score in values.values()], dtype=float)
        axes.plot(medians, "o-", color=COLORS[0], ms=4)
        axes.set_xticks(range(len(values)), map(str, values))
        axes.set(xlabel=key, xlim=(-0.5, len(values) - 0.5))
    for axes in panels[count:]:
        axes.set_axis_off()
    for axes in panels[::columns]:
        axes.set_ylabel("Cost above the best, %")
    return figure
