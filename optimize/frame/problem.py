"""The cheap part of evaluating a design: its cost and its code checks, which need no pushover.

Every search runs these first, in compiled code. "Cost" means the objective, which may be carbon. A design's "excess"
is the sum of max(0, ratio - 1) over all stories and checks, so it is 0 exactly when the design passes. The
user's exact constraints count among the checks.
"""

import copy
from collections.abc import Container, Iterator, Sequence
from dataclasses import astuple
from typing import NamedTuple

import numpy as np

from frames.analysis.model import CodeModel
from frames.model.frame import Design, Frame
from optimize.frame.member_kinds import MEMBER_KINDS
from optimize.frame.space import DesignSpace
from optimize.frame.user_terms import UserTerms
from optimize.user_functions import UserFunction
from sections.compiled import inlined, kernel
from sections.indirect import address_of, call_at, call_back
from sections.members import Rates

_CACHE_SLOTS = 2**18
_CACHE_ENTRY = np.dtype([("key", np.uint64), ("excess", float), ("cost", float)])
# Under a user's objective, the prices are scaled by this. They still guide the starts and the splices, which compare
# costs only with each other. And they stay below any value of that objective, as a lower bound must.
_NEGLIGIBLE = 1e-60


class Checker(NamedTuple):
    """All that compiled code needs to price and check a design."""

    model: CodeModel
    run_checks: int
    """The address of the design code's compiled checks."""
    bare_costs: np.ndarray
    """[group, row]: the cost without hoops, laps, hooks and skin bars."""
    least_costs: np.ndarray
    """[group, row]: the cost with the least of those that the section can have, which is a lower bound."""
    steel_per_kg: float
    keys: np.ndarray
    """[group, row]: random integers. Their sum over a design's groups is its hash key."""
    cache: np.ndarray
    """A hash table of recent results, since a search often returns to a design."""
    add_user_terms: int
    """The `address` of the `UserTerms`, or 0. The next two fields are their `choice` and `results`."""
    user_choice: np.ndarray
    user_results: np.ndarray


class CodeResults(NamedTuple):
    costs: np.ndarray
    excesses: np.ndarray


def _empty_cache() -> np.ndarray:
    return np.zeros(_CACHE_SLOTS, _CACHE_ENTRY)


@inlined
def least_cost(checker: Checker, choice: np.ndarray) -> float:
    """Return a lower bound on a design's cost, without analyzing it."""
    cost = 0.0
    for group in range(len(choice)):
        cost += checker.least_costs[group, choice[group]]
    return cost


@inlined
def key_of(checker: Checker, choice: np.ndarray) -> np.uint64:
    """Return a design's hash key."""
    key = np.uint64(0)
    for group in range(len(choice)):
        key += checker.keys[group, choice[group]]
    return key


@inlined
def is_cached(checker: Checker, choice: np.ndarray) -> bool:
    """Return whether `check_choice` would answer from the cache, and so leave another design's ratios in the model."""
    key = key_of(checker, choice)
    return bool(checker.cache[key % np.uint64(_CACHE_SLOTS)].key == key)


@kernel
def check_choice(checker: Checker, choice: np.ndarray) -> tuple[float, float]:
    """Return one design's cost and its excess in the code checks."""
    key = key_of(checker, choice)
    entry = checker.cache[key % np.uint64(_CACHE_SLOTS)]
    if entry.key != key:
        entry.excess, added_kg = call_at(checker.run_checks, checker.model, choice)
        entry.key, entry.cost = key, checker.steel_per_kg * added_kg
        for group in range(len(choice)):
            entry.cost += checker.bare_costs[group, choice[group]]
        if checker.add_user_terms:
            for group in range(len(choice)):
                checker.user_choice[group] = choice[group]
            checker.user_results[0], checker.user_results[1] = entry.cost, entry.excess
            call_back(checker.add_user_terms)
            entry.cost, entry.excess = checker.user_results[0], checker.user_results[1]
    return entry.cost, entry.excess


@kernel
def _check_all(checker: Checker, choices: np.ndarray, costs: np.ndarray, excesses: np.ndarray) -> None:
    for row in range(len(choices)):
        costs[row], excesses[row] = check_choice(checker, choices[row])


@kernel
def _fill_ratios(checker: Checker, choices: np.ndarray, ratios: np.ndarray) -> None:
    for row in range(len(choices)):
        call_at(checker.run_checks, checker.model, choices[row])
        for story_ratios in checker.model.findings.ratios:
            for check in range(len(story_ratios)):
                ratios[row, check] = max(ratios[row, check], story_ratios[check])


class Problem:
    """A frame's design space with one objective. Its model is a workspace, so each thread needs its own copy."""

    def __init__(
        self, frame: Frame, objective: str | UserFunction = "cost", constraints: Sequence[UserFunction] = ()
    ) -> None:
        self.frame = frame
        self.loss_price = frame.require_risk("The objective lifetime").loss_price if objective == "lifetime" else 0.0
        """What one unit of annual loss adds to the objective."""
        self.space = DesignSpace(frame)
        code = self.space.code
        self.model = code.model(self.space.columns, self.space.beams)
        if isinstance(objective, UserFunction):
            rates = Rates(*(_NEGLIGIBLE * price for price in astuple(frame.prices)))
            self.user = UserTerms(self.space, self.model, objective, constraints)
        else:
            rates, self.user = frame.rates(objective), UserTerms(self.space, self.model, None, constraints)
        bare_costs = self._bare_costs(rates)
        added_kg = np.zeros(bare_costs.shape)
        for member, sections in self.members():
            added_kg[member["group"], : len(sections)] += code.checks.bounds.min_added_kg(self.model, member, sections)
        self.checker = Checker(
            model=self.model,
            run_checks=address_of(code.checks.kernel, self.model),
            bare_costs=bare_costs,
            least_costs=bare_costs + rates.steel_per_kg * added_kg,
            steel_per_kg=float(rates.steel_per_kg),
            keys=np.random.default_rng(0).integers(2**64, size=bare_costs.shape, dtype=np.uint64),
            cache=_empty_cache(),
            add_user_terms=self.user.address,
            user_choice=self.user.choice,
            user_results=self.user.results,
        )

    def _bare_costs(self, rates: Rates) -> np.ndarray:
        """Return the checker's `bare_costs`. They are infinite beyond the end of a group's catalog."""
        frame, space = self.frame, self.space
        costs = np.full((len(frame.groups), max(map(len, space.catalogs))), np.inf)
        costs_per_m: dict[tuple[str, object], np.ndarray] = {}
        for group, (name, length_m) in enumerate(zip(frame.groups, frame.group_lengths_m, strict=True)):
            kind, catalog, rules = space.kind(group), space.catalog(group), space.code.group_rules[name]
            if (kind.name, rules) not in costs_per_m:
                built = (kind.as_built(rules, section) for section in catalog)
                amounts = (frame.quantities(section, 1.0, rules.materials.fc_mpa) for section in built)
                costs_per_m[kind.name, rules] = np.array(list(map(rates.of, amounts)))
            costs[group, : len(catalog)] = length_m * costs_per_m[kind.name, rules]
        return costs

    def copy_for_thread(self) -> "Problem":
        """Return the same problem with a separate workspace and cache."""
        problem = copy.copy(self)
        problem.model = copy.deepcopy(self.model)._replace(basis=np.array([self.model.basis])[0])
        problem.user = user = UserTerms(self.space, problem.model, self.user.objective, self.user.constraints)
        problem.checker = self.checker._replace(
            model=problem.model,
            cache=_empty_cache(),
            add_user_terms=user.address,
            user_choice=user.choice,
            user_results=user.results,
        )
        return problem

    def blended(self, problems: Sequence["Problem"], weights: Sequence[float]) -> "Problem":
        """Return a problem in this one's workspace, whose cost is a weighted mean of the costs of `problems`.

        The weights must be positive.
        """

        def mean(values: Sequence[np.ndarray] | Sequence[float]) -> np.ndarray:
            return np.average(values, axis=0, weights=weights)

        checkers = [problem.checker for problem in problems]
        blend = copy.copy(self)
        blend.checker = self.checker._replace(
            bare_costs=mean([checker.bare_costs for checker in checkers]),
            least_costs=mean([checker.least_costs for checker in checkers]),
            steel_per_kg=float(mean([checker.steel_per_kg for checker in checkers])),
            cache=_empty_cache(),
        )
        return blend

    def repair_costs(self, drifts: np.ndarray) -> np.ndarray:
        """Return what the repairs for drifts by [..., level, story] add to the objective; 0 for unknown drifts."""
        if not self.loss_price:
            return np.zeros(drifts.shape[:-2])
        return np.nan_to_num(self.loss_price * self.frame.annual_loss(drifts))

    def members(self) -> Iterator[tuple[np.void, np.ndarray]]:
        """Yield each member's record in the model, with the records of its catalog's sections."""
        for kind, catalog in zip(MEMBER_KINDS, self.space.catalogs, strict=True):
            records = kind.records(self.model)
            for member in records.members:
                yield member, records.sections[member["table"] :][: len(catalog)]

    def check(self, choices: np.ndarray) -> CodeResults:
        """Return each design's cost and its excess in the code checks."""
        costs, excesses = np.empty((2, len(choices)))
        _check_all(self.checker, np.ascontiguousarray(choices, np.int64), costs, excesses)
        self.user.raise_error()
        return CodeResults(costs, excesses)

    def built_design(self, choice: np.ndarray) -> Design:
        """Return the design of one choice, with the hoops and side bars that the code checks give it."""
        self.space.code.checks.kernel(self.model, np.ascontiguousarray(choice, np.int64))
        return self.space.code.built_design(self.space.design(choice), self.model)

    def code_ratios(self, choices: np.ndarray) -> np.ndarray:
        """Return [design, check]: the worst ratio in each of the code's checks."""
        ratios = np.zeros((len(choices), len(self.space.code.checks.applicable)))
        _fill_ratios(self.checker, np.ascontiguousarray(choices, np.int64), ratios)
        return ratios

    def keys(self, choices: np.ndarray, groups: np.ndarray | None = None) -> np.ndarray:
        """Return each design's hash key. If `groups` is given, `choices` has columns for those groups only."""
        groups = np.arange(choices.shape[1]) if groups is None else groups
        return self.checker.keys[groups, choices].sum(axis=1, dtype=np.uint64)

    def unseen(self, choices: np.ndarray, seen_keys: Container[int]) -> dict[int, np.ndarray]:
        """Return, by key, the distinct choices whose keys are not in `seen_keys`."""
        keys = self.keys(choices).tolist()
        return {key: choice for key, choice in zip(keys, choices, strict=True) if key not in seen_keys}
