"""Proof by exhaustion, which runs after a search if `--prove` is given.

It lists the designs that are cheaper than the incumbent and pass the code checks, and pushes each. If there are few,
that gives the exact optimum. If there are too many, it gives a lower bound.
"""

from typing import NamedTuple

import numpy as np

from frames.nonlinear.pushover.response import SOLVER_FAILURES
from frames.nonlinear.solver import OPENSEES
from optimize.frame.evaluation_cache import PUSHOVERS_PER_UNIT, EvaluationCache
from optimize.frame.trial import Trial
from optimize.proof.enumeration import Enumeration, Enumerator

# The work of listing, for each design of the budget: about 40 ms. It is not limited by time, so that results repeat.
_JOINT_ANALYSES = 70_000
_MIN_DESIGNS = 1000  # a smaller budget still gets the work of this many
_MAX_LISTED = 20_000
_BATCH = 16  # in units of the budget
# The worst ratio above which OpenSees would not pass what the compiled solver fails: before a hinge softens, and after.
_SURE_FAILURE, _SURE_FAILURE_AFTER_SOFTENING = 1.002, 1.25
_FIRST_CEILING_STEP = 0.002  # as a share of the least possible cost
_CEILING_STEP_GROWTH = 1.25


class Proof(NamedTuple):
    """What is proved about the designs that the catalogs allow."""

    exact: bool
    """Whether every cheaper design fails. Without an incumbent: whether every design fails."""
    lower_bound: float
    """No design that passes has a lower objective."""
    gap: float
    """(incumbent - bound) / incumbent, or NaN without an incumbent."""
    basis: str
    """The evidence, in words."""


def prove(cache: EvaluationCache, reserved: int) -> Proof:
    """Push the cheapest designs that pass the code checks, as far as the budget goes, and return what is proved."""
    listing = _cheapest_designs(cache, reserved)
    trials = _push_cheapest_first(cache, listing.choices, reserved)
    cheaper = [trial for trial in trials if trial.cost < cache.incumbent_cost]
    undecided = [trial.cost for trial in cheaper if not _surely_fails(trial, cache)]
    unpushed = cache.problem.check(listing.choices[cache.is_new(listing.choices)]).costs
    undecided += unpushed[unpushed < cache.incumbent_cost].tolist()
    if undecided:
        basis = f"all designs below the bound fail, and {len(undecided):,} from there up have no verdict from OpenSees"
        return _lower_bound(cache, min(undecided), basis)
    is_bound = listing.ceiling < _ceiling_for_proof(cache)
    if cheaper:
        designs = "designs below the bound" if is_bound else "cheaper designs"
        basis = f"{len(cheaper):,} {designs} pass the code checks, and each fails its pushover"
    else:
        basis = f"every {'design below the bound' if is_bound else 'cheaper design'} fails the code checks"
    if is_bound:
        return _lower_bound(cache, listing.ceiling, basis)
    return Proof(True, cache.incumbent_cost, 0.0 if np.isfinite(cache.incumbent_cost) else np.nan, basis)


def _ceiling_for_proof(cache: EvaluationCache) -> float:
    """Return a cost just under the incumbent's. Without an incumbent, return one above that of every design."""
    costs = cache.problem.checker.bare_costs
    dearest_without_hoops = np.where(np.isfinite(costs), costs, 0).max(axis=1).sum()
    return min(cache.incumbent_cost * (1 - 1e-12), 10 * dearest_without_hoops)


def _cheapest_designs(cache: EvaluationCache, reserved: int) -> Enumeration:
    """List the designs that pass the code checks and are cheaper than the incumbent, or else the cheapest of them.

    Three quarters of the work go to a full listing. If that does not finish, the rest raises a low ceiling in steps.
    """
    quarter_of_work = _JOINT_ANALYSES * max(cache.designs_left(reserved, OPENSEES), _MIN_DESIGNS) // 4
    limit, goal = min(cache.designs_left(reserved), _MAX_LISTED), _ceiling_for_proof(cache)
    listing = Enumerator(cache.problem, 3 * quarter_of_work).under(goal, limit)
    if listing.finished:
        return listing
    enumerator = Enumerator(cache.problem, quarter_of_work)
    listing = Enumeration(finished=True, ceiling=enumerator.floor, choices=listing.choices[:0])
    step = _FIRST_CEILING_STEP * enumerator.floor
    while True:
        higher = enumerator.under(min(enumerator.floor + step, goal), limit)
        if not higher.finished or higher.ceiling <= listing.ceiling:
            return listing
        listing, step = higher, _CEILING_STEP_GROWTH * step


def _lower_bound(cache: EvaluationCache, bound: float, basis: str) -> Proof:
    gap = 1 - bound / cache.incumbent_cost if np.isfinite(cache.incumbent_cost) else np.nan
    return Proof(False, bound, gap, basis)


def _surely_fails(trial: Trial, cache: EvaluationCache) -> bool:
    """Return whether OpenSees has failed the design, or the compiled solver by more than the two ever differ.

    The strength ratio is ignored: it depends on the collapse of the frame, where the solvers can differ widely.
    """
    if trial.verified:
        return not trial.passes and trial.verified.status not in SOLVER_FAILURES
    ratios = trial.latest.ratios(cache.problem.frame)
    worst = ratios[~np.isnan(ratios)].max(initial=0.0)  # levels that the push did not reach hold NaN
    return bool(trial.fine) and worst > (
        _SURE_FAILURE if trial.latest.softening.max() <= 1 else _SURE_FAILURE_AFTER_SOFTENING
    )


def _push_cheapest_first(cache: EvaluationCache, choices: np.ndarray, reserved: int) -> list[Trial]:
    """Give each design a fine pushover, unless by its turn a cheaper one has passed. OpenSees settles any doubt."""
    costs, size = cache.problem.check(choices).costs, _BATCH * PUSHOVERS_PER_UNIT[cache.solver]
    order = np.argsort(costs, kind="stable")
    trials: list[Trial] = []
    for start in range(0, len(order), size):
        batch = choices[[row for row in order[start : start + size] if costs[row] < cache.incumbent_cost]]
        cache.push_in_full(batch, cache.solver, reserved)
        pushed = cache.trials_of(batch)
        cache.best_verified(1, reserved)
        cache.verify(
            [trial for trial in pushed if trial.cost < cache.incumbent_cost and not _surely_fails(trial, cache)],
            reserved,
        )
        trials += pushed
    return trials
