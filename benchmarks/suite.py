"""The bundled algorithms, and one each of pymoo and mealpy, on the benchmark suite."""

from matplotlib.figure import Figure

import rcopt
from benchmarks.common import markdown, save_plot
from benchmarks.rivals import POPULATION, DifferentialEvolution, LShade
from experiments.reports.figures.style import COLORS
from experiments.studies.study import Study
from optimize.algorithms import ALGORITHMS

RUNS, EVALUATIONS = 1, 5000


def _row(study: Study, label: str) -> list[str]:
    summary = study.overall.summary(label)
    gap = "" if summary["median_gap"] is None else f"{summary['median_gap']:.1%}"
    return [label, f"{study.overall.mean_ranks[label]:.1f}", f"{summary['pass_rate']:.0%}", gap]


def _plot(study: Study, labels: list[str]) -> Figure:
    figure, runs = Figure((7.5, 3.0), layout="constrained"), study.table().dropna(subset="gap")
    axes = figure.subplots()
    axes.scatter(100 * runs.gap, runs.algorithm.map(labels.index), color=COLORS[0], alpha=0.5)
    axes.set_yticks(range(len(labels)), labels)
    axes.invert_yaxis()
    axes.set_xlabel("Cost over the best known design, %")
    return figure


def run() -> str:
    entries = {name: name for name in ALGORITHMS} | {"pymoo DE": DifferentialEvolution, "mealpy L-SHADE": LShade}
    study = rcopt.compare("suite", entries, runs=RUNS, evaluations=EVALUATIONS)
    labels = list(study.overall.mean_ranks)
    rows = [_row(study, label) for label in labels]
    return f"""## The benchmark suite

`rcopt compare suite --runs {RUNS} --evaluations {EVALUATIONS}`, by [the protocol](comparing.md#the-protocol), with
default parameters. The entries of pymoo and mealpy have a population of {POPULATION} (`benchmarks/rivals.py`). Gaps
leave out the runs that found no design. This is a short study: a paper needs more runs and evaluations.

{markdown(("Algorithm", "Mean rank", "Runs that find a design", "Median gap"), rows)}

![The gap of each algorithm on each of the twelve frames]({save_plot("benchmark-suite", _plot(study, labels))})

{study.verdict}
"""
