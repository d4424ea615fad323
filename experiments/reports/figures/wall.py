"""The figures of a wall: its section, its P-M diagram and the progress of its search."""

import numpy as np
from matplotlib.figure import Figure

from experiments.drawing import wall as wall_drawings
from experiments.reports.document import Picture
from experiments.reports.figures.style import COLORS, LIMIT_COLOR, picture, svg
from optimize.wall.search import WallResult
from sections.codes.aci318_08.general import AXIAL_CAP_SHARE
from sections.walls.check import WallCheck
from sections.walls.strength import wall_cross_section, wall_diagram


def plan(check: WallCheck) -> Picture:
    """Draw the whole section."""
    return picture(wall_drawings.plan(check))


def boundary_element(check: WallCheck) -> Picture:
    """Draw one end of the section, enlarged."""
    return picture(wall_drawings.boundary_element(check))


@svg
def interaction_diagram(check: WallCheck) -> Figure:
    """Plot the nominal and the design P-M diagram, with the demand."""
    figure, wall = Figure(figsize=(6.5, 4.4)), check.wall
    axes = figure.subplots()
    _, axial_mn, moment_mnm, design_axial_mn, design_moment_mnm = (
        wall_diagram(wall_cross_section(wall, check.design)).T / 1e3
    )
    capped_mn = np.minimum(design_axial_mn, AXIAL_CAP_SHARE * check.strength.squash_kn / 1e3)
    axes.plot(moment_mnm, axial_mn, color=COLORS[7], ls="--", label="Nominal strength")
    axes.fill(design_moment_mnm, capped_mn, color=COLORS[0], alpha=0.08)
    axes.plot(design_moment_mnm, capped_mn, color=COLORS[0], label="Design strength")
    axes.plot(wall.moment_knm / 1e3, wall.axial_kn / 1e3, "o", color=LIMIT_COLOR, label="Demand (Mu, Pu)")
    axes.axhline(0, color="#222222", lw=0.6)
    axes.set(xlabel="Moment, MN m", ylabel="Axial compression, MN", xlim=(0, None))
    axes.legend()
    return figure


@svg
def convergence(search: WallResult) -> Figure:
    """Plot the cheapest passing wall so far against the number of evaluations."""
    figure = Figure(figsize=(6.5, 2.8))
    axes = figure.subplots()
    axes.step(*zip(*search.history, (search.evaluations, search.check.cost), strict=True), where="post")
    axes.set(xscale="log", xlabel="Evaluations", ylabel="Cheapest passing wall, $")
    return figure
