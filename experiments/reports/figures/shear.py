"""The charts of a shear model: its predictions against tests, and its sensitivity to its inputs."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.reports.figures.style import COLORS, svg
from surrogate.shear.estimates import Columns
from surrogate.shear.scoring import Surface

_PANELS_PER_ROW = 3
_MAX_VECTOR_POINTS = 2000


def _panels(count: int, height_in: float) -> tuple[Figure, list[Axes]]:
    across, down = min(count, _PANELS_PER_ROW), math.ceil(count / _PANELS_PER_ROW)
    zoom = 1.5 if count == 1 else 1.0
    figure = Figure(figsize=(3.2 * across * zoom, height_in * down * zoom))
    return figure, [figure.add_subplot(down, across, index + 1) for index in range(count)]


@svg
def parity(measured: np.ndarray, predicted: Columns, quantity: str, outside: np.ndarray) -> Figure:
    """Plot each formula's predictions against the measured values. Points that are `outside` its range are hollow."""
    figure, panels = _panels(len(predicted), 3.2)
    for axes, (name, values) in zip(panels, predicted.items(), strict=True):
        both = np.concatenate([measured, values])
        ends = np.array([both.min(), both.max()])
        if ends[0] > 0 and ends[1] > 20 * ends[0]:
            axes.set(xscale="log", yscale="log")
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_formatter("{x:g}")
        axes.plot(ends, ends, color=COLORS[6], linewidth=0.8)
        for factor in (0.8, 1.2):
            axes.plot(ends, factor * ends, color=COLORS[7], linewidth=0.7, linestyle="--")
        dense = len(measured) > _MAX_VECTOR_POINTS
        axes.plot(measured[outside], values[outside], "o", ms=3.5, mfc="none", mec=COLORS[1], mew=0.7, rasterized=dense)
        axes.plot(measured[~outside], values[~outside], "o", ms=4, color=COLORS[0], mew=0, alpha=0.75, rasterized=dense)
        axes.set(title=name, xlabel=f"Measured {quantity}", ylabel=f"Predicted {quantity}", ylim=axes.get_xlim())
        axes.set_box_aspect(1)
    return figure


@svg
def sensitivity(surfaces: Sequence[Surface]) -> Figure:
    """Plot the contours of a prediction over each pair of inputs, hatched where the model's guard acts."""
    figure, panels = _panels(len(surfaces), 2.5)
    for axes, surface in zip(panels, surfaces, strict=True):
        figure.colorbar(axes.contourf(surface.x, surface.y, surface.values, levels=9), ax=axes)
        if surface.guarded.any():
            axes.contourf(surface.x, surface.y, surface.guarded * 1.0, levels=[0.5, 1.5], colors="none", hatches=["xx"])
        axes.set(xlabel=surface.inputs[0], ylabel=surface.inputs[1])
        axes.grid(False)
    return figure
