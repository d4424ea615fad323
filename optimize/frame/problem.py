"""What is known of a design without OpenSees: its cost and its code checks."""

import copy
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frames.analysis.model import CodeModel
from frames.model.frame import Frame
from optimize.frame.space import DesignSpace
from sections.compiled import inlined, kernel
from sections.indirect import address_of, call_at
from sections.members import Column

_MEMORY_SLOTS = 2**18
_REMEMBERED = np.dtype([("key", np.uint64), ("excess", float), ("cost", float)])


class Checker(NamedTuple):
    """Cost stands for the objective, which may be carbon."""

    model: CodeModel
    run_checks: int
    """The address of the code's kernel."""
    bare_costs: np.ndarray
    """[group, row]: without hoops."""
    least_costs: np.ndarray
    """[group, row]: with the fewest hoops that the section can have."""
    steel_per_kg: float
    keys: np.ndarray
    """[group, row]: random numbers, whose sum tells designs apart."""
    memory: np.ndarray
    """Recent results: a search comes back to the same designs often."""


@inlined
def least_cost(checker: Checker, choice: np.ndarray) -> float:
    cost = 0.0
    for group in range(len(choice)):
        cost += checker.least_costs[group, choice[group]]
    return cost


@inlined
def key_of(checker: Checker, choice: np.ndarray) -> np.uint64:
    key = np.uint64(0)
    for group in range(len(choice)):
        key += checker.keys[group, choice[group]]
    return key


@inlined
def is_remembered(checker: Checker, choice: np.ndarray) -> bool:
    """If so, `check_choice` leaves the model as it was."""
    key = key_of(checker, choice)
    return bool(checker.memory[key % np.uint64(_MEMORY_SLOTS)].key == key)


@kernel
def check_choice(checker: Checker, choice: np.ndarray) -> tuple[float, float]:
    """The cost, and the sum of the code ratios' excesses over 1."""
    key = key_of(checker, choice)
    slot = checker.memory[key % np.uint64(_MEMORY_SLOTS)]
    if slot.key != key:
        slot.excess, hoops_kg = call_at(checker.run_checks, checker.model, choice)
        slot.key, slot.cost = key, checker.steel_per_kg * hoops_kg
        for group in range(len(choice)):
            slot.cost += checker.bare_costs[group, choice[group]]
    return slot.cost, slot.excess


@kernel
def _check_all(checker: Checker, choices: np.ndarray, costs: np.ndarray, excesses: np.ndarray) -> None:
    for row in range(len(choices)):
        costs[row], excesses[row] = check_choice(checker, choices[row])


@kernel
def _fill_ratios(checker: Checker, choices: np.ndarray, ratios: np.ndarray) -> None:
    for row in range(len(choices)):
        call_at(checker.run_checks, checker.model, choices[row])
        for by_check in checker.model.findings.ratios:
            for check in range(len(by_check)):
                ratios[row, check] = max(ratios[row, check], by_check[check])


class Problem:
    def __init__(self, frame: Frame, objective: str = "cost") -> None:
        self.frame = frame
        self.loss_price = frame.require_risk("The objective lifetime").loss_price if objective == "lifetime" else 0.0
        self.space = space = DesignSpace(frame)
        code, rates = space.code, frame.rates(objective)
        self.model = model = code.model(space.columns, space.beams)
        per_m: dict[tuple[type, object], np.ndarray] = {}
        bare_costs = np.full((len(frame.groups), max(len(space.columns), len(space.beams))), np.inf)
        for group, (name, length_m) in enumerate(zip(frame.groups, frame.group_lengths_m, strict=True)):
            rules, catalog = code.group_rules[name], space.catalog(group)
            if (key := (type(catalog[0]), rules)) not in per_m:
                built = (rules.detailed(own) if isinstance(own, Column) else own for own in catalog)
                per_m[key] = np.array([rates.of(section.quantities(1.0)) for section in built])
            bare_costs[group, : len(catalog)] = length_m * per_m[key]
        hoops_kg = np.zeros(bare_costs.shape)
        for member, sections in self.members():
            hoops_kg[member["group"], : len(sections)] += code.min_hoops_kg(model, member, sections)
        least_costs = bare_costs + rates.steel_per_kg * hoops_kg
        keys = np.random.default_rng(0).integers(2**64, size=bare_costs.shape, dtype=np.uint64)
        memory = np.zeros(_MEMORY_SLOTS, _REMEMBERED)
        address = address_of(type(code).run_checks, model)
        self.checker = Checker(model, address, bare_costs, least_costs, float(rates.steel_per_kg), keys, memory)

    def twin(self) -> "Problem":
        """The same problem with a workspace of its own, for another thread."""
        twin = copy.copy(self)
        twin.model = copy.deepcopy(self.model)._replace(basis=np.array([self.model.basis])[0])
        twin.checker = self.checker._replace(model=twin.model, memory=np.zeros(_MEMORY_SLOTS, _REMEMBERED))
        return twin

    def blended(self, problems: Sequence["Problem"], weights: Sequence[float]) -> "Problem":
        """Give this problem, in the same workspace, with a weighted mean of those problems' costs. No weight is 0."""
        blend = copy.copy(self)
        bare_costs, least_costs, steel_per_kg = (
            np.average([getattr(own.checker, field) for own in problems], axis=0, weights=weights)
            for field in ("bare_costs", "least_costs", "steel_per_kg")
        )
        memory = np.zeros(_MEMORY_SLOTS, _REMEMBERED)
        blend.checker = self.checker._replace(
            bare_costs=bare_costs, least_costs=least_costs, steel_per_kg=float(steel_per_kg), memory=memory
        )
        return blend

    def repair_costs(self, drifts: np.ndarray) -> np.ndarray:
        """Give what drifts, [..., level, story], add to the objective. Where they are not known, it is 0."""
        if not self.loss_price:
            return np.zeros(drifts.shape[:-2])
        return np.nan_to_num(self.loss_price * self.frame.annual_loss(drifts))

    def members(self) -> Iterator[tuple[np.void, np.ndarray]]:
        """Give each member's record in the model, with the records of the catalog's sections in that member."""
        model = self.model
        for members, sections, count in (
            (model.columns, model.column_sections, len(self.space.columns)),
            (model.beams, model.beam_sections, len(self.space.beams)),
        ):
            yield from ((member, sections[member["table"] :][:count]) for member in members)

    def check(self, choices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each design's cost, and the sum of its code ratios' excesses over 1, which is 0 if it passes."""
        costs, excesses = np.empty((2, len(choices)))
        _check_all(self.checker, np.ascontiguousarray(choices, np.int64), costs, excesses)
        return costs, excesses

    def code_ratios(self, choices: np.ndarray) -> np.ndarray:
        """Give each design's worst ratio in each of the code's checks."""
        ratios = np.zeros((len(choices), len(self.space.code.checks)))
        _fill_ratios(self.checker, np.ascontiguousarray(choices, np.int64), ratios)
        return ratios

    def keys(self, choices: np.ndarray, groups: np.ndarray | None = None) -> np.ndarray:
        """One number for each design, by which to tell them apart. The choices may be of some `groups` only."""
        groups = np.arange(choices.shape[1]) if groups is None else groups
        return self.checker.keys[groups, choices].sum(axis=1, dtype=np.uint64)
