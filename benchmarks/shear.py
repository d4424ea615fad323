"""Held-out errors of GEP and ANFIS, and the speed of GEP beside geppy."""

import contextlib
import importlib.util
import operator
import random
import sys
import time
import warnings
from importlib import metadata
from types import ModuleType, SimpleNamespace

import numpy as np

from benchmarks.common import DATA
from experiments.shear.estimators import make_estimator
from sections.shear.beams import eurocode_2
from surrogate import GEPRegressor, error_measures
from surrogate.shear.fitting import Fit, Sample, fit_sample, read_sample
from surrogate.shear.members import open_table

BEAM_TESTS = DATA / "beams" / "no_stirrups.csv"
SEEDS = (0, 1)
POPULATION, GENERATIONS, GENES, HEAD = 100, 100, 3, 6
INTRODUCTION = f"""## Shear models

Errors are of held-out predictions by `rcopt shear fit` with its defaults, for seeds 0 and 1. The columns are left
out one at a time. The beams (Sarkhosh, 2014, largely from the ACI-DAfStb database) are held out in 10 folds of whole
test series. The defaults that limit overfitting were chosen with these two tables in view, so other tables may do
somewhat worse.

Speed is processor time for one run of {POPULATION} chromosomes of {GENES} genes over {GENERATIONS} generations, after
compilation. geppy evaluates whole numpy columns too, and is spared the least-squares weights.

| Measure | Measured |
|---|---|
"""


def _fits(sample: Sample, method: str) -> list[Fit]:
    return [fit_sample(sample, make_estimator(method, seed), None, seed) for seed in SEEDS]


def _mapes(fits: list[Fit], name: str) -> str:
    return ", ".join(f"{fit.errors[name].mape:.2f}" for fit in fits)


def _accuracy_rows(label: str, sample: Sample, methods: tuple[str, ...]) -> list[str]:
    rows = []
    for method in methods:
        fits = _fits(sample, method.lower())
        ratios = np.array([sample.target / fit.held_out[method] for fit in fits])
        measured = f"{_mapes(fits, method)}; test / predicted {ratios.min():.2f} to {ratios.max():.2f}"
        rows.append(f"| {label}: {method}, MAPE % | {measured} |")
    baselines = list(fits[0].errors)[1:]
    return rows + [f"| {label}: {name.lower()}, MAPE % | {_mapes(fits, name)} |" for name in baselines]


def _import_geppy() -> ModuleType:
    # geppy reads only its own version through pkg_resources, which setuptools has dropped.
    versions = SimpleNamespace(get_distribution=metadata.distribution, DistributionNotFound=ImportError)
    sys.modules.setdefault("pkg_resources", versions)
    with contextlib.redirect_stdout(None):  # it prints advice about graphviz
        return importlib.import_module("geppy")


def _run_geppy(inputs: np.ndarray, target: np.ndarray, seed: int) -> None:
    """The same chromosomes and rates, with each one evaluated on whole numpy columns."""
    from deap import base, creator, tools

    geppy = _import_geppy()

    random.seed(seed)
    symbols = geppy.PrimitiveSet("main", input_names=[f"x{index}" for index in range(inputs.shape[1])])
    for function in (operator.add, operator.sub, operator.mul, np.divide, np.sqrt, np.square):
        symbols.add_function(function, getattr(function, "nin", 2), name=function.__name__)
    symbols.add_ephemeral_terminal("constant", lambda: random.uniform(-10, 10))
    creator.create("Error", base.Fitness, weights=(-1,))
    creator.create("Member", geppy.Chromosome, fitness=creator.Error)

    def linker(*genes: np.ndarray) -> np.ndarray:
        return sum(genes, np.zeros(1))

    def error(member: geppy.Chromosome) -> tuple[float]:
        rmse = np.sqrt(np.mean((geppy.compile_(member, symbols)(*inputs.T) - target) ** 2))
        return (rmse if np.isfinite(rmse) else 1e30,)

    toolbox = geppy.Toolbox()
    toolbox.register("evaluate", error)
    toolbox.register("select", tools.selTournament, tournsize=3)
    toolbox.register("mut_uniform", geppy.mutate_uniform, pset=symbols, ind_pb=GEPRegressor().mutation_rate, pb=1)
    toolbox.register("mut_invert", geppy.invert, pb=0.1)
    toolbox.register("mut_gene_transpose", geppy.gene_transpose, pb=0.1)
    toolbox.register("cx_1p", geppy.crossover_one_point, pb=0.15)
    toolbox.register("cx_2p", geppy.crossover_two_point, pb=0.15)
    toolbox.register("cx_gene", geppy.crossover_gene, pb=0.1)
    population = [creator.Member(lambda: geppy.Gene(symbols, HEAD), GENES, linker) for _ in range(POPULATION)]
    geppy.gep_simple(population, toolbox, n_generations=GENERATIONS, n_elites=1, verbose=False)


def _speed_row(label: str, sample: Sample) -> str:
    start = f"| {label}: speed of GEP over geppy |"
    if importlib.util.find_spec("geppy") is None:
        return f"{start} not measured: geppy is not installed |"
    ours = GEPRegressor(
        population=POPULATION, generations=GENERATIONS, genes=GENES, head=HEAD, runs=1, linking="product"
    )
    ours.fit(sample.inputs, sample.target)
    _import_geppy()
    rcopt_s = geppy_s = 0.0
    for seed in SEEDS:
        began_s = time.process_time()
        ours.set_params(random_state=seed).fit(sample.inputs, sample.target)
        between_s = time.process_time()
        with warnings.catch_warnings(action="ignore"):
            _run_geppy(np.asfortranarray(sample.inputs), sample.target, seed)
        rcopt_s, geppy_s = rcopt_s + between_s - began_s, geppy_s + time.process_time() - between_s
    times = f"{rcopt_s / len(SEEDS):.3f} s against {geppy_s / len(SEEDS):.2f} s"
    return f"{start} {geppy_s / rcopt_s:.0f} times ({times}) |"


def run() -> str:
    columns = read_sample(open_table("column-tests"), "v", None, None)
    rows = [*_accuracy_rows("36 columns", columns, ("GEP",)), _speed_row("36 columns", columns)]
    if BEAM_TESTS.exists():
        table = open_table(BEAM_TESTS)
        beams, label = read_sample(table, "V_kN", "source", None), f"{len(table)} beams"
        b_mm, d_mm, fc_mpa, rho = map(table.numbers, ("b_mm", "d_mm", "fc_MPa", "rho_percent"))
        code_mape = error_measures(beams.target, eurocode_2(d_mm, fc_mpa, rho) * b_mm * d_mm / 1e3).mape
        rows += _accuracy_rows(label, beams, ("GEP", "ANFIS"))
        rows += [f"| {label}: Eurocode 2, MAPE % | {code_mape:.2f} |", _speed_row(label, beams)]
    else:
        rows.append("| Beams | not measured: the beam tests are absent |")
    return INTRODUCTION + "\n".join(rows) + "\n"
