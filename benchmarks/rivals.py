"""pymoo's GA and mealpy's best, on this project's own checks and pushovers, beside the default search."""

import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from benchmarks.common import best_known, markdown, over
from frames.io.frame_file import read_frame
from frames.nonlinear.solver import COMPILED
from opensees_models.workers import open_workers
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.problem import Problem
from optimize.search import SearchSettings, find_design

FRAME = "6-story"
EVALUATIONS = 12_000
POPULATION = 50
SEEDS = 3
MEALPY = ("BaseGA", "OriginalDE", "L_SHADE", "OriginalPSO", "OriginalGWO", "OriginalTLO")
_FAILS_PUSHOVER, _FAILS_CODE = 1e6, 1e8

Function = Callable[[np.ndarray], np.ndarray]


class Trial(NamedTuple):
    name: str
    seed: int
    physical: bool = False
    improving_only: bool = False


def _values(cache: EvaluationCache, choices: np.ndarray, improving_only: bool) -> np.ndarray:
    """Passing designs rank first, by cost, and the rest by their excess, as in pymoo's own constraint handling."""
    costs, excesses = cache.problem.check(choices)
    cache.push(choices[(excesses == 0) & (costs < (cache.incumbent_cost if improving_only else np.inf))])
    values = np.where(excesses > 0, _FAILS_CODE * (1 + excesses), costs)
    for row, key in enumerate(cache.problem.keys(choices).tolist()):
        if key in cache.trials and not cache.trials[key].passes:
            values[row] = _FAILS_PUSHOVER * min(cache.trials[key].worst, 10)
    return values


def _pymoo(function: Function, lower: np.ndarray, upper: np.ndarray, seed: int) -> None:
    """Set up as its manual does for integers."""
    from pymoo.algorithms.soo.nonconvex.ga import GA
    from pymoo.core.problem import Problem as PymooProblem
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling
    from pymoo.optimize import minimize

    class Frame(PymooProblem):
        def _evaluate(self, x: np.ndarray, out: dict, *_: object, **__: object) -> None:
            out["F"] = function(x)

    options = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = GA(POPULATION, IntegerRandomSampling(), crossover=SBX(**options), mutation=PM(**options))
    minimize(Frame(n_var=len(lower), xl=lower, xu=upper, vtype=int), algorithm, ("n_eval", EVALUATIONS), seed=seed)


def _mealpy(name: str, function: Function, lower: np.ndarray, upper: np.ndarray, seed: int) -> None:
    import mealpy

    kind = getattr(
        getattr(mealpy, "SHADE" if "SHADE" in name else name.removeprefix("Original").removeprefix("Base")), name
    )
    problem = {
        "obj_func": lambda point: float(function(point[None])[0]),
        "bounds": mealpy.FloatVar(lower - 0.499, upper + 0.499),
        "minmax": "min",
        "log_to": None,
    }
    np.random.seed(seed)  # noqa: NPY002  L_SHADE draws from the global generator too
    kind(epoch=EVALUATIONS // POPULATION, pop_size=POPULATION).solve(
        problem, seed=seed, termination={"max_fe": EVALUATIONS}
    )


def contest(trial: Trial) -> tuple[float, int, float]:
    """Verified cost, pushovers and seconds, from a cold start of the solvers and of each library. Runs in a worker."""
    frame, started_s = read_frame(FRAME), time.perf_counter()
    with open_workers(1) as workers:
        if trial.name == "rcopt":
            result = find_design(frame, SearchSettings(seed=trial.seed), workers)
            return result.cost if result.feasible else np.inf, result.all_pushovers, time.perf_counter() - started_s
        cache = EvaluationCache(Problem(frame), workers, np.inf, solver=COMPILED)
        space = cache.problem.space
        rows = np.array([len(space.catalog(group)) - 1.0 for group in range(len(frame.groups))])
        lower, upper = (space.box.lower, space.box.upper) if trial.physical else (0 * rows, rows)

        def function(points: np.ndarray) -> np.ndarray:
            choices = space.decode(points) if trial.physical else np.rint(points).astype(np.int64)
            return _values(cache, choices, trial.improving_only)

        if trial.name == "pymoo GA":
            _pymoo(function, lower, upper, trial.seed)
        else:
            _mealpy(trial.name, function, lower, upper, trial.seed)
        best = cache.best_verified(1)
    return best[0].cost if best else np.inf, sum(cache.pushovers.values()), time.perf_counter() - started_s


def _medians(names: list[str], seeds: range, **options: bool) -> dict[str, np.ndarray]:
    with open_workers() as workers:
        found = list(workers.map(contest, [Trial(name, seed, **options) for name in names for seed in seeds]))
    return dict(zip(names, np.median(np.reshape(found, (len(names), len(seeds), 3)), axis=1), strict=True))


def run() -> str:
    known = best_known(read_frame(FRAME))
    screened = _medians(list(MEALPY), range(SEEDS, SEEDS + 2), improving_only=True)
    rival = min(screened, key=lambda name: screened[name][0])
    plain = _medians(["rcopt", "pymoo GA", rival], range(SEEDS))
    helped = _medians(["pymoo GA", rival], range(SEEDS), physical=True, improving_only=True)
    ours = plain.pop("rcopt")
    rows = [["rcopt, default settings", over(ours[0], known), f"{ours[1]:,.0f}", f"{ours[2]:.1f}"]]
    for how, medians in (
        ("physical variables, pushing only would-be incumbents", helped),
        ("catalog rows, pushing all that pass the code", plain),
    ):
        for name, (cost, pushovers, seconds) in medians.items():
            label = f"{name.replace(rival, f'mealpy {rival}')}: {how}"
            work = f"{pushovers:,.0f} ({pushovers / ours[1]:.1f} times)"
            rows.append([label, over(cost, known), work, f"{seconds:.1f} ({seconds / ours[2]:.1f} times)"])
    screening = ", ".join(f"{name} {over(found[0], known)}" for name, found in screened.items())
    return f"""## Against pymoo and mealpy

The {FRAME} frame, one core a run, medians of {SEEDS} seeds. The others get {EVALUATIONS:,} evaluations of this
project's own cost, code checks and compiled pushover, a population of {POPULATION}, and never push a design
twice. The runs on physical variables are the like-for-like ones: they search as rcopt does, without its network.

{markdown(["Search", "Cost over the best known", "Pushovers", "Seconds"], rows)}

mealpy's entry is the best of six, on catalog rows and two other seeds: {screening}.
"""
