"""The front of cost and loss, against the exact one and against pymoo's NSGA-II."""

from dataclasses import replace
from typing import NamedTuple

import moocore
import numpy as np

import rcopt
from benchmarks.common import markdown, over
from frames.nonlinear.solver import COMPILED
from frames.risk import Risk
from opensees_models.workers import open_workers
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.problem import Problem
from optimize.proof.enumeration import Enumerator

SEEDS = 2
EXACT_REACH = 1.3
RIVAL_SHARE = 5
POPULATION = 100


def _frame(name: str) -> rcopt.Frame:
    """The loss is a share of the replacement value, so the front does not depend on that."""
    return replace(rcopt.read_frame(name), risk=Risk(1e6))


def _share(points: np.ndarray, others: np.ndarray, reach: float | None = None) -> float:
    """Give the ratio of hypervolumes, up to a multiple of the least cost, or else up to the worst of both fronts."""
    both = np.vstack([points, others])
    corner = both.max(axis=0) if reach is None else (reach * both[:, 0].min(), both[:, 1].max())
    return moocore.hypervolume(points, ref=corner) / moocore.hypervolume(others, ref=corner)


def exact_front(frame: rcopt.Frame, ceiling: float) -> tuple[np.ndarray, int]:
    """Give a fine pushover to every design under the ceiling that passes the code checks."""
    problem = Problem(frame)
    listing = Enumerator(problem, 10**10).under(ceiling, 200_000)
    assert listing.finished
    assert listing.ceiling == ceiling
    with open_workers() as workers:
        cache = EvaluationCache(problem, workers, np.inf)
        cache.push_in_full(listing.choices, COMPILED)
    points = [(trial.cost, frame.annual_loss(trial.outcome.drifts)) for trial in cache.trials.values() if trial.passes]
    return moocore.filter_dominated(np.array(points)), len(listing.choices)


def nsga2_front(frame: rcopt.Frame, pushovers: int, seed: int) -> np.ndarray:
    """Set up as pymoo's manual does for integers. The front is that of all that it ever evaluated."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM
    from pymoo.operators.repair.rounding import RoundingRepair
    from pymoo.operators.sampling.rnd import IntegerRandomSampling

    options = {"prob": 1.0, "eta": 3.0, "vtype": float, "repair": RoundingRepair()}
    algorithm = NSGA2(POPULATION, IntegerRandomSampling(), crossover=SBX(**options), mutation=PM(**options))
    passing = []
    with rcopt.problem(frame, "cost,loss", pushover="smooth", jobs=1) as problem:
        for_pymoo = problem.to_pymoo()
        algorithm.setup(for_pymoo, termination=("n_gen", 10**6), seed=seed)
        while problem.pushovers < pushovers:
            offspring = algorithm.evaluator.eval(for_pymoo, algorithm.ask())
            algorithm.tell(offspring)
            passing.append(offspring.get("F")[(offspring.get("G") <= 0).all(axis=1)])
    return moocore.filter_dominated(np.vstack(passing))


class _Contest(NamedTuple):
    whole: float
    near: float
    designs: int
    cheapest: float
    pushovers: int
    time: float


def contest(case: tuple[str, int]) -> _Contest:
    """Runs in a worker, on one core."""
    frame, seed = _frame(case[0]).by_pushover_only(), case[1]
    rcopt.optimize(frame, budget=30, effort="quick", jobs=1)  # so that neither pays for loading
    single, front = rcopt.optimize(frame, seed=seed, jobs=1), rcopt.front(frame, "cost,loss", seed=seed, jobs=1)
    pushovers = front.pushovers + front.compiled_pushovers
    rival = nsga2_front(frame, RIVAL_SHARE * pushovers, seed)
    shares = _share(front.values, rival), _share(front.values, rival, EXACT_REACH)
    cheapest = front.designs[0].cost / single.cost
    return _Contest(*shares, len(front), cheapest, pushovers, front.seconds / single.seconds)


def _span(values: list[float], spec: str) -> str:
    return " to ".join(dict.fromkeys(f"{value:{spec}}" for value in (min(values), max(values))))


def _row(name: str) -> list[object]:
    with open_workers() as workers:
        found = list(workers.map(contest, [(name, seed) for seed in range(SEEDS)]))
    print(name, found, flush=True)
    whole, near, designs, cheapest, pushovers, time = map(list, zip(*found, strict=True))
    return [
        name,
        _span(whole, ".3f"),
        _span(near, ".3f"),
        _span(designs, "d"),
        over(max(cheapest), 1),
        _span(pushovers, "d"),
        _span(time, ".1f"),
    ]


def run() -> str:
    small = _frame("2-story")
    fronts = [rcopt.front(small, "cost,loss", seed=seed) for seed in range(SEEDS)]
    exact, pushed = exact_front(small, EXACT_REACH * min(front.designs[0].cost for front in fronts))
    shares = [_share(front.values, exact, EXACT_REACH) for front in fronts]
    header = ["Frame", "Hypervolume", f"Up to {EXACT_REACH} times", "Designs", "Cheapest", "Pushovers"]
    return f"""## Fronts

`rcopt front --objectives cost,loss` with default settings, and the range over {SEEDS} seeds.

On the 2-story frame, {pushed:,} designs pass the code checks at up to {EXACT_REACH} times the least cost. All
were given the fine pushover in the compiled solver. That exact front has
{len(exact)} designs, and the search's has {_span(shares, ".2%")} of its hypervolume.

{markdown([*header, "Time"], map(_row, ["6-story"]))}

Hypervolumes are over that of pymoo's NSGA-II on `rcopt.problem`, with a population of {POPULATION} and
{RIVAL_SHARE} times the pushovers. It is credited with every design that it ever found, by the search's own smooth model
and with no verification. The first figure is up to the worst cost and loss on either front, and the second up to
{EXACT_REACH} times the least cost. The cheapest design and the time are over those of `optimize` with the same seed,
one core a run.
"""
