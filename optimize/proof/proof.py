"""Proof by exhaustion: the exact optimum where few designs are cheaper than the incumbent, and else a lower bound."""

from typing import NamedTuple

import numpy as np

from frames.nonlinear.pushover.response import SOLVER_FAILURES
from optimize.frame.evaluation_cache import Ledger, Trial
from optimize.proof.enumeration import Enumeration, Enumerator

# The listing's work for each design of the budget: some 40 ms. Work, not time, so that the result repeats.
_JOINT_ANALYSES = 70_000
_MIN_DESIGNS = 1000
_MAX_LISTED = 20_000
_BATCH = 16
_WIDENING = 1.25


class Proof(NamedTuple):
    exact: bool
    """Every cheaper design of the catalogs fails. Without an incumbent: every design does."""
    lower_bound: float
    """No design of the catalogs that passes has a lower objective."""
    gap: float
    """(incumbent - bound) / incumbent; NaN without an incumbent."""
    basis: str


def prove(ledger: Ledger, reserved: int) -> Proof:
    """Lists the cheapest designs that pass the code checks, as many as the budget covers, and pushes them."""
    listing = _cheapest_designs(ledger, ledger.room(reserved))
    trials = _push_all(ledger, listing.choices, reserved)
    cheaper = [trial for trial in trials if trial.cost < ledger.incumbent_cost]
    if unknown := [trial.cost for trial in cheaper if trial.verified and trial.verified.status in SOLVER_FAILURES]:
        basis = f"cheaper designs all fail, but on {len(unknown)} the solver gave no verdict"
        return _bounded(ledger, min(unknown), basis)
    basis = f"{len(cheaper):,} cheaper designs pass the code checks, and each fails its pushover"
    basis = basis if cheaper else "every cheaper design fails the code checks"
    if listing.ceiling < _goal(ledger):
        return _bounded(ledger, listing.ceiling, basis)
    return Proof(True, ledger.incumbent_cost, 0.0 if np.isfinite(ledger.incumbent_cost) else np.nan, basis)


def _goal(ledger: Ledger) -> float:
    """Just under the incumbent; without one, above every design."""
    costs = ledger.problem.checker.bare_costs
    return min(ledger.incumbent_cost * (1 - 1e-12), 10 * np.where(np.isfinite(costs), costs, 0).max(axis=1).sum())


def _cheapest_designs(ledger: Ledger, room: int) -> Enumeration:
    """Three quarters of the work go to listing them at one go. If that fails, the rest climbs as high as it can."""
    quarter, most, goal = _JOINT_ANALYSES * max(room, _MIN_DESIGNS) // 4, min(room, _MAX_LISTED), _goal(ledger)
    if (listing := Enumerator(ledger.problem, 3 * quarter).under(goal, most)).finished:
        return listing
    enumerator = Enumerator(ledger.problem, quarter)
    listing, slack = Enumeration(True, enumerator.floor, listing.choices[:0]), 0.002 * enumerator.floor
    while (higher := enumerator.under(min(enumerator.floor + slack, goal), most)).finished:
        if higher.ceiling <= listing.ceiling:
            break
        listing, slack = higher, _WIDENING * slack
    return listing


def _bounded(ledger: Ledger, bound: float, basis: str) -> Proof:
    return Proof(
        False, bound, 1 - bound / ledger.incumbent_cost if np.isfinite(ledger.incumbent_cost) else np.nan, basis
    )


def _push_all(ledger: Ledger, choices: np.ndarray, reserved: int) -> list[Trial]:
    """Cheapest first, on the true model at the fine step."""
    costs = ledger.problem.check(choices)[0]
    order = np.argsort(costs, kind="stable")
    trials: list[Trial] = []
    for start in range(0, len(order), _BATCH):
        batch = choices[[row for row in order[start : start + _BATCH] if costs[row] < ledger.incumbent_cost]]
        ledger.push(batch, "fine", reserved)
        trials += ledger.pushed(batch)
        ledger.verify(trials)
    return trials
