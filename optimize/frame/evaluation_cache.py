"""The pushovers of one search: it runs them within the budget, keeps their results, and verifies the best designs.

The adaptive, direct and one-shot evaluators, the front and the proof all push designs through it, so none is pushed
twice. The "incumbent" is the cheapest design that passes so far. Only a fine pushover verifies a design.
"""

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
"""How many verified designs a result lists."""
_CLOSE_CALL = 0.0005  # within this of a limit, the coarse and the fine pushover can disagree
_CLOSE_STRENGTH_RATIO = 0.05  # likewise for the strength ratio, which rests on the falling branch of the curve
_SAME_RATIO = 2e-5
_MIN_STRENGTH_RATIO = 0.7  # lower ones jump as the curve does or does not fall, which would mislead the network


@dataclass(eq=False)
class Trial:
    """A design that passes the code checks, with the result of its pushover."""

    choice: np.ndarray
    cost: float
    """The objective, with the cost of repairs if it counts them."""
    outcome: Outcome
    ratios: np.ndarray
    """[check, story]: the performance checks, and then softening."""
    verified: Outcome | None = None
    """The outcome of its fine pushover, if it has had one."""
    passes: bool = False
    """Whether it passes. This is provisional until it is verified."""
    predicted_drifts: np.ndarray | None = None
    """[level, story]: what the network predicted before the pushover."""

    @property
    def finished(self) -> bool:
        """Whether its pushover reached the end, so that its ratios are known."""
        return self.outcome.status == "ok"

    @cached_property
    def worst(self) -> float:
        """Its largest ratio, which is infinite if its pushover did not finish."""
        return float(self.ratios.max()) if self.finished else np.inf

    def set_ratios(self, ratios: np.ndarray) -> None:
        """Replace its ratios, and forget the cached `worst`."""
        self.ratios = ratios
        vars(self).pop("worst", None)

    @property
    def is_close_call(self) -> bool:
        """Whether it is so near a limit that the fine pushover might give the other verdict."""
        barely_strong_enough = self.passes and self.outcome.strength_ratio > 1 - _CLOSE_STRENGTH_RATIO
        return barely_strong_enough or abs(self.worst - 1) <= _CLOSE_CALL


def best_of(trials: Iterable[Trial]) -> Trial:
    """Return the cheapest trial that passes, or else the one that comes closest."""
    return min(trials, key=lambda trial: (0, trial.cost) if trial.passes else (1, trial.worst))


def _by_cost(trials: Iterable[Trial]) -> list[Trial]:
    return sorted(trials, key=lambda trial: trial.cost)


class Step(NamedTuple):
    """A point of the convergence history: the incumbent's objective after this many pushovers."""

    pushovers: int
    cost: float


Progress = Callable[[int, float], None]
"""Called with the pushovers so far and the incumbent's objective, which is infinite until a design passes."""


class EvaluationCache:
    """The trials of one search, and its budget.

    Several methods take `reserved`: a number of designs that they must leave unspent in the budget.
    """

    def __init__(
        self,
        problem: Problem,
        workers: Workers,
        budget: float,
        store: Store | None = None,
        drift_factors: np.ndarray | None = None,
        progress: Progress | None = None,
    ) -> None:
        """`budget` counts pushovers. The other optional arguments are those of `find_design`."""
        self.problem, self.budget = problem, budget
        self._workers, self._store, self._progress = workers, store, progress
        self.drift_factors = np.ones((1, 1)) if drift_factors is None else np.maximum(drift_factors, 1.0)
        self._pushovers_per_design = runs_per_design(problem.frame)
        self.trials: dict[int, Trial] = {}
        """By the hash key of the design."""
        self.evaluations: list[Evaluation] = []
        """Every pushover that was charged to the budget, in order."""
        self.pushovers = 0
        self.incumbent_cost = np.inf
        self._batch_winners: list[tuple[int, Trial]] = []  # the pushovers so far, and a batch's cheapest passing trial

    def designs_left(self, reserved: int = 0) -> int:
        """Return how many more designs the budget allows."""
        pushovers_left = int(min(self.budget - self.pushovers, 1e9))  # the budget may be infinite
        return max(0, pushovers_left // self._pushovers_per_design - reserved)

    @property
    def best(self) -> Trial:
        """The incumbent, or the closest design if none passes."""
        return best_of(self.trials.values())

    @property
    def finished_trials(self) -> list[Trial]:
        """The trials whose pushovers finished, from which the network can learn."""
        return [trial for trial in self.trials.values() if trial.finished]

    @property
    def history(self) -> tuple[Step, ...]:
        """Each incumbent in turn, except those that later failed verification."""
        history: list[Step] = []
        for pushovers, trial in self._batch_winners:
            if trial.passes and (not history or trial.cost < history[-1].cost):
                history.append(Step(pushovers, trial.cost))
        return tuple(history)

    def is_new(self, choices: np.ndarray) -> np.ndarray:
        """Return whether each design has not been pushed yet."""
        return ~np.isin(self.problem.keys(choices), np.fromiter(self.trials, np.uint64, len(self.trials)))

    def look_up(self, choices: np.ndarray) -> list[Trial | None]:
        """Return each design's trial, or None if it has not been pushed."""
        return [self.trials.get(key) for key in self.problem.keys(choices).tolist()]

    def trials_of(self, choices: np.ndarray) -> list[Trial]:
        """Return the trials of those designs that have been pushed."""
        return [trial for trial in self.look_up(choices) if trial]

    def _ratios(self, outcome: Outcome) -> np.ndarray:
        floored = replace(outcome, strength_ratio=max(outcome.strength_ratio, _MIN_STRENGTH_RATIO))
        ratios = np.vstack([floored.all_ratios(self.problem.frame), outcome.softening])
        ratios[DRIFT_CHECKS] *= self.drift_factors
        return ratios

    def _passes(self, outcome: Outcome, kind: str) -> bool:
        if outcome.status != "ok":
            return False
        ratios = self._ratios(outcome)
        if kind != "smooth":  # softening fails only the smooth model, which does not follow the true one beyond it
            ratios = ratios[:-1]
        return bool(ratios.max() <= 1)

    def _run_pushovers(self, choices: Sequence[np.ndarray], kind: str) -> list[Outcome]:
        """Run or replay them. A stored pushover is charged too, so that a resumed search follows the same path."""
        designs = [self.problem.space.design(choice) for choice in choices]
        stored = [self._store.find(design, kind) if self._store else None for design in designs]
        missing = [design for design, outcome in zip(designs, stored, strict=True) if outcome is None]
        new_outcomes = push_designs(self.problem.frame, missing, kind, self._workers, aimed=True)
        outcomes = []
        for design, stored_outcome in zip(designs, stored, strict=True):
            evaluation = Evaluation(design, kind, stored_outcome or next(new_outcomes))
            if stored_outcome is None and self._store is not None:
                self._store.add(evaluation)
            self.evaluations.append(evaluation)
            outcomes.append(evaluation.outcome)
            self.pushovers += self._pushovers_per_design
            if self._progress:
                self._progress(self.pushovers, self.incumbent_cost)
        return outcomes

    def _add_trials(self, choices: np.ndarray, outcomes: Sequence[Outcome], kinds: Sequence[str]) -> list[Trial]:
        keys, costs = self.problem.keys(choices).tolist(), self.problem.check(choices).costs.tolist()
        trials = []
        for key, choice, cost, outcome, kind in zip(keys, choices, costs, outcomes, kinds, strict=True):
            self.trials[key] = Trial(
                choice=choice,
                cost=cost + float(self.problem.repair_costs(outcome.drifts)),
                outcome=outcome,
                ratios=self._ratios(outcome),
                verified=outcome if kind == "fine" else None,
                passes=self._passes(outcome, kind),
            )
            trials.append(self.trials[key])
        self._update_incumbent(trials)
        return trials

    def _update_incumbent(self, trials: Iterable[Trial]) -> None:
        if passing := [trial for trial in trials if trial.passes]:
            self._batch_winners.append((self.pushovers, best_of(passing)))
        self.incumbent_cost = min((trial.cost for _, trial in self._batch_winners if trial.passes), default=np.inf)

    def add_known(self, evaluations: Sequence[Evaluation]) -> None:
        """Add pushovers from earlier work, free of charge. They guide the search, but verify nothing."""
        latest = {
            design: ("coarse" if kind == "fine" else kind, outcome)
            for design, kind, outcome in evaluations
            if outcome.status not in LOST_STATUSES
        }
        choices, outcomes, kinds = [], [], []
        for design, (kind, outcome) in latest.items():
            choice = self.problem.space.choice(design)
            if choice is not None and self.problem.check(choice[None]).excesses[0] == 0:
                choices.append(choice)
                outcomes.append(outcome)
                kinds.append(kind)
        if choices:
            self._add_trials(np.array(choices), outcomes, kinds)

    def push(self, choices: np.ndarray, kind: str, reserved: int = 0) -> list[Trial]:
        """Push the new designs among these, as far as the budget goes, and return their trials.

        `kind` is "smooth", "coarse" or "fine". A close call that could be the incumbent is verified at once.
        """
        _, first_rows = np.unique(self.problem.keys(choices), return_index=True)
        choices = choices[np.sort(first_rows)]
        choices = choices[self.is_new(choices)][: self.designs_left(reserved)]
        cost_to_beat = self.incumbent_cost
        trials = self._add_trials(choices, self._run_pushovers(list(choices), kind), [kind] * len(choices))
        for trial in _by_cost(trials):
            could_win = trial.cost < cost_to_beat and trial.verified is None
            if could_win and trial.is_close_call and self.designs_left(reserved):
                self._decide_close_call(trial)
            if trial.passes:
                break
        return trials

    def _decide_close_call(self, trial: Trial) -> None:
        """Verify it, unless a design with the same governing ratio has already failed verification.

        Many designs differ only in members far from the one that governs, and so pass or fail together.
        """
        governing = trial.ratios.argmax()
        rejected = (
            self._ratios(other.outcome) for other in self.trials.values() if other.verified and not other.passes
        )
        if any(ratios.argmax() == governing and abs(ratios.max() - trial.worst) < _SAME_RATIO for ratios in rejected):
            trial.passes = False
            self._update_incumbent(self.trials.values())
        else:
            self.verify([trial])

    def verify(self, trials: Sequence[Trial]) -> None:
        """Run the fine pushover of each trial that has had none, and take its verdict. The caller minds the budget."""
        trials = [trial for trial in trials if trial.verified is None]
        outcomes = self._run_pushovers([trial.choice for trial in trials], "fine")
        repair_costs = self.problem.repair_costs
        for trial, outcome in zip(trials, outcomes, strict=True):
            trial.verified, trial.passes = outcome, self._passes(outcome, "fine")
            if outcome.status == "ok":  # the network learns the more accurate strength ratio
                trial.set_ratios(self._ratios(replace(trial.outcome, strength_ratio=outcome.strength_ratio)))
            trial.cost += float(repair_costs(outcome.drifts) - repair_costs(trial.outcome.drifts))
        self._update_incumbent(self.trials.values())

    def incumbent_fails_verification(self, reserved: int) -> bool:
        """Verify designs, cheapest first, until one passes. Return whether the former incumbent failed."""
        incumbent = self.best
        if not incumbent.passes:
            return False
        self.best_verified(1, reserved)
        return not incumbent.passes

    def best_verified(self, count: int, reserved: int = 0) -> list[Trial]:
        """Return up to `count` of the cheapest designs that pass verification, verifying as far as the budget goes."""
        while True:
            passing = _by_cost(trial for trial in self.trials.values() if trial.passes)
            unverified = [trial for trial in passing[:count] if trial.verified is None][: self.designs_left(reserved)]
            if not unverified:
                return [trial for trial in passing if trial.verified is not None][:count]
            self.verify(unverified)
