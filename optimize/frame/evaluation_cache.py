"""Every pushover of one search, the incumbent among them, and their verification."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from frames.nonlinear.pushover.response import DRIFT_CHECKS, Outcome
from opensees_models.analyses import push_designs, runs_per_design
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import LOST_STATUSES
from optimize.frame.problem import Problem
from surrogate.sets.evaluation import Evaluation, Store

LISTED_DESIGNS = 5
CLOSE_CALL = 0.0005
"""Within this of a limit, the coarse and the fine step can disagree."""
_SAME_RATIO = 2e-5
_CLOSE_STRENGTH_RATIO = 0.05  # it rests on the falling branch, where they differ more
_SAFE_STRENGTH_RATIO = 0.7  # lower ones jump about as the curve does or does not fall, which would mislead the network


@dataclass(eq=False)
class Trial:
    """A design that passes the code checks and was pushed."""

    choice: np.ndarray
    cost: float
    """The objective, with any repairs that it counts."""
    outcome: Outcome
    ratios: np.ndarray
    """[check, story]: the performance checks, then softening."""
    verified: Outcome | None = None
    passes: bool = False
    """By the fine pushover if there was one. Otherwise it is not yet verified."""
    predicted_drifts: np.ndarray | None = None

    @cached_property
    def worst(self) -> float:
        return float(self.ratios.max()) if self.outcome.status == "ok" else np.inf

    def read_again(self, ratios: np.ndarray) -> None:
        self.ratios = ratios
        vars(self).pop("worst", None)

    @property
    def is_close_call(self) -> bool:
        unsure = self.passes and self.outcome.strength_ratio > 1 - _CLOSE_STRENGTH_RATIO
        return unsure or abs(self.worst - 1) <= CLOSE_CALL


def leader_of(trials: Iterable[Trial]) -> Trial:
    """Give the cheapest that passes, or else the one that comes closest."""
    return min(trials, key=lambda trial: (0, trial.cost) if trial.passes else (1, trial.worst))


class Step(NamedTuple):
    """A point of the convergence history: the incumbent after this many pushovers."""

    pushovers: int
    cost: float


Progress = Callable[[int, float], None]
"""Called with the pushovers so far and the incumbent, which is infinite until a design passes."""


class Ledger:
    def __init__(
        self,
        problem: Problem,
        workers: Workers,
        budget: float,
        store: Store | None = None,
        drift_factors: np.ndarray | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.problem, self.budget = problem, budget
        self._workers, self._store, self._progress = workers, store, progress
        self.drift_factors = np.ones((1, 1)) if drift_factors is None else np.maximum(drift_factors, 1.0)
        self._runs = runs_per_design(problem.frame)
        self.trials: dict[int, Trial] = {}
        self.evaluations: list[Evaluation] = []
        self.pushovers = 0
        self.incumbent_cost = np.inf
        self._improvements: list[tuple[int, Trial]] = []

    def room(self, reserved: int = 0) -> int:
        """How many more designs the budget allows, if `reserved` are kept back."""
        return max(0, int(min(self.budget - self.pushovers, 1e9)) // self._runs - reserved)

    @property
    def leader(self) -> Trial:
        return leader_of(self.trials.values())

    @property
    def usable(self) -> list[Trial]:
        """The trials that the network can learn from."""
        return [trial for trial in self.trials.values() if trial.outcome.status == "ok"]

    @property
    def history(self) -> tuple[Step, ...]:
        """Without the incumbents that verification later struck out."""
        steps: list[Step] = []
        for pushovers, trial in self._improvements:
            if trial.passes and (not steps or trial.cost < steps[-1].cost):
                steps.append(Step(pushovers, trial.cost))
        return tuple(steps)

    def is_new(self, choices: np.ndarray) -> np.ndarray:
        return ~np.isin(self.problem.keys(choices), np.fromiter(self.trials, np.uint64, len(self.trials)))

    def pushed(self, choices: np.ndarray) -> list[Trial]:
        """The trials of those choices that have one."""
        return [self.trials[key] for key in self.problem.keys(choices).tolist() if key in self.trials]

    def _ratios(self, outcome: Outcome) -> np.ndarray:
        floored = replace(outcome, strength_ratio=max(outcome.strength_ratio, _SAFE_STRENGTH_RATIO))
        ratios = np.vstack([floored.all_ratios(self.problem.frame), outcome.softening])
        ratios[DRIFT_CHECKS] *= self.drift_factors
        return ratios

    def _passes(self, outcome: Outcome, kind: str) -> bool:
        """Softening fails only the smooth model, which no longer follows the true one there."""
        return outcome.status == "ok" and bool(self._ratios(outcome)[: None if kind == "smooth" else -1].max() <= 1)

    def _outcomes(self, choices: Sequence[np.ndarray], kind: str) -> list[Outcome]:
        """A stored pushover counts as if it were run again, so that a resumed search follows the same path."""
        designs = [self.problem.space.design(choice) for choice in choices]
        stored = [self._store.find(design, kind) if self._store else None for design in designs]
        missing = [design for design, outcome in zip(designs, stored, strict=True) if outcome is None]
        fresh = push_designs(self.problem.frame, missing, kind, self._workers, aimed=True)
        outcomes = []
        for design, outcome in zip(designs, stored, strict=True):
            evaluation = Evaluation(design, kind, outcome or next(fresh))
            if outcome is None and self._store is not None:
                self._store.add(evaluation)
            self.evaluations.append(evaluation)
            outcomes.append(evaluation.outcome)
            self.pushovers += self._runs
            if self._progress:
                self._progress(self.pushovers, self.incumbent_cost)
        return outcomes

    def _enter(self, choices: np.ndarray, outcomes: Sequence[Outcome], kinds: Sequence[str]) -> list[Trial]:
        trials = []
        rows = zip(self.problem.keys(choices).tolist(), choices, self.problem.check(choices)[0].tolist(), strict=True)
        for (key, choice, cost), outcome, kind in zip(rows, outcomes, kinds, strict=True):
            cost += float(self.problem.repair_costs(outcome.drifts))
            trial = Trial(choice, cost, outcome, self._ratios(outcome), outcome if kind == "fine" else None)
            trial.passes = self._passes(outcome, kind)
            self.trials[key] = trial
            trials.append(trial)
        self._update_incumbent(trials)
        return trials

    def _update_incumbent(self, trials: Sequence[Trial]) -> None:
        self._improvements += [
            (self.pushovers, trial) for trial in sorted(trials, key=lambda t: t.cost) if trial.passes
        ][:1]
        self.incumbent_cost = min((trial.cost for _, trial in self._improvements if trial.passes), default=np.inf)

    def adopt(self, evaluations: Sequence[Evaluation]) -> None:
        """Pushovers from earlier work, which cost nothing. They guide the search, and verify nothing."""
        latest = {
            design: ("coarse" if kind == "fine" else kind, outcome)
            for design, kind, outcome in evaluations
            if outcome.status not in LOST_STATUSES
        }
        usable = [
            (choice, outcome, kind)
            for design, (kind, outcome) in latest.items()
            if (choice := self.problem.space.choice(design)) is not None and self.problem.check(choice[None])[1][0] == 0
        ]
        if usable:
            choices, outcomes, kinds = zip(*usable, strict=True)
            self._enter(np.array(choices), outcomes, kinds)

    def push(self, choices: np.ndarray, kind: str, reserved: int = 0) -> list[Trial]:
        """Push those that are new, as far as the budget goes, and settle the close calls that could be incumbents."""
        choices = choices[np.sort(np.unique(self.problem.keys(choices), return_index=True)[1])]
        choices = choices[self.is_new(choices)][: self.room(reserved)]
        incumbent = self.incumbent_cost
        trials = self._enter(choices, self._outcomes(list(choices), kind), [kind] * len(choices))
        for trial in sorted(trials, key=lambda trial: trial.cost):
            if trial.cost < incumbent and trial.verified is None and trial.is_close_call and self.room(reserved):
                self._settle(trial)
            if trial.passes:
                break
        return trials

    def _settle(self, trial: Trial) -> None:
        """Many designs differ only far from what governs them, and share its ratio. One failure serves for all."""
        refuted = (self._ratios(own.outcome) for own in self.trials.values() if own.verified and not own.passes)
        place = trial.ratios.argmax()
        if any(own.argmax() == place and abs(own.max() - trial.worst) < _SAME_RATIO for own in refuted):
            trial.passes = False
            self._update_incumbent(list(self.trials.values()))
        else:
            self.verify([trial])

    def verify(self, trials: Sequence[Trial]) -> None:
        """The true model at the fine step has the last word."""
        trials = [trial for trial in trials if trial.verified is None]
        for trial, outcome in zip(trials, self._outcomes([trial.choice for trial in trials], "fine"), strict=True):
            trial.verified, trial.passes = outcome, self._passes(outcome, "fine")
            if outcome.status == "ok":  # the search learns from the better reading
                trial.read_again(self._ratios(replace(trial.outcome, strength_ratio=outcome.strength_ratio)))
            trial.cost += float(
                self.problem.repair_costs(outcome.drifts) - self.problem.repair_costs(trial.outcome.drifts)
            )
        self._update_incumbent(list(self.trials.values()))

    def refutes_incumbent(self, reserved: int) -> bool:
        """Verify designs until there is a true incumbent, and tell whether it is another."""
        if not (incumbent := self.leader).passes:
            return False
        self.best_verified(1, reserved)
        return not incumbent.passes

    def best_verified(self, count: int, reserved: int = 0) -> list[Trial]:
        """The cheapest designs that pass, verified as far as the budget goes."""
        while True:
            passing = sorted((trial for trial in self.trials.values() if trial.passes), key=lambda trial: trial.cost)
            unverified = [trial for trial in passing[:count] if trial.verified is None][: self.room(reserved)]
            if not unverified:
                return [trial for trial in passing if trial.verified is not None][:count]
            self.verify(unverified)
