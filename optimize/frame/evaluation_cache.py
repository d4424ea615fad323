"""The analyses of one search: it runs them within the budget, keeps their results, and verifies the best designs.

The adaptive, direct and one-shot evaluators, the front and the proof all push designs through it, so none is pushed
twice. The "incumbent" is the cheapest design that passes so far. Only OpenSees verifies a design.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from frames.nonlinear.pushover.response import DRIFT_CHECKS, Outcome
from frames.nonlinear.solver import COMPILED, OPENSEES
from opensees_models.analyses import push_designs, runs_per_design
from opensees_models.workers import Workers
from opensees_models.workers.supervisor import LOST_STATUSES
from optimize.frame.motion_check import MotionCheck, Motions
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial, best_of
from surrogate.sets.evaluation import Evaluation, Store

LISTED_DESIGNS = 5
"""How many verified designs a result lists."""
PUSHOVERS_PER_UNIT = {OPENSEES: 1, COMPILED: 8}
"""How many pushovers of each solver count as one in the budget."""
_CLOSE_CALL = 0.0005  # within this of a limit, the smooth and the fine pushover can disagree
_CLOSE_STRENGTH_RATIO = 0.05  # likewise for the strength ratio, which rests on the falling branch of the curve
_NEAR_SOFTENING = 0.97  # of the rotation `a`. A tall frame can collapse within a step of passing it
_HOPELESS_DEMAND = 1.1  # a doubtful design with this predicted demand under the motions gets no fine pushover
_RECHECKS = 2  # fine pushovers of doubtful designs after each batch, in units of the budget


def _is_doubtful(outcome: Outcome, worst: float, kind: str) -> bool:
    """Return whether a design is near a limit, or is within them only on smooth hinges that might really soften."""
    may_soften = kind == "smooth" and outcome.softening.max() > _NEAR_SOFTENING
    is_close = worst > 1 - _CLOSE_CALL or outcome.strength_ratio > 1 - _CLOSE_STRENGTH_RATIO
    return kind != "fine" and worst <= 1 + _CLOSE_CALL and bool(may_soften or is_close)


class Step(NamedTuple):
    """A point of the convergence history: the incumbent's objective after this many pushovers, of either solver."""

    pushovers: int
    cost: float


def incumbents(found: Iterable[tuple[int, Trial]]) -> tuple[Step, ...]:
    """Return the convergence history from pairs of (work done so far, trial). Trials that now fail are left out."""
    history: list[Step] = []
    for effort, trial in sorted(found, key=lambda entry: (entry[0], entry[1].cost)):
        if trial.passes and (not history or trial.cost < history[-1].cost):
            history.append(Step(effort, trial.cost))
    return tuple(history)


class _Judgment(NamedTuple):
    """What one pushover says of a design. The fields are those of `Trial`."""

    cost: float
    ratios: np.ndarray
    user_ratios: np.ndarray
    worst: float


Progress = Callable[[int, float], None]
"""Called with the pushovers so far and the incumbent's objective, which is infinite until a design passes."""


class EvaluationCache:
    """The trials of one search, and its budget.

    Several methods take `reserved`: a number of verifications that they must leave unspent in the budget.
    """

    def __init__(
        self,
        problem: Problem,
        workers: Workers,
        budget: float,
        store: Store | None = None,
        progress: Progress | None = None,
        solver: str = OPENSEES,
        drift_factors: np.ndarray | None = None,
    ) -> None:
        """`budget` counts pushovers, and `solver` guides the search. See `find_design` for the other arguments."""
        self.problem, self.budget, self.solver = problem, budget, solver
        self._workers, self._store, self._progress = workers, store, progress
        self.drift_factors = np.ones((1, 1)) if drift_factors is None else np.maximum(drift_factors, 1.0)
        self.motions: MotionCheck | None = None
        """Until `add_motions` is called, designs are judged by their pushover alone."""
        self._pushovers_per_design = runs_per_design(problem.frame)
        self.trials: dict[int, Trial] = {}
        """By the hash key of the design."""
        self.evaluations: list[Evaluation] = []
        """Every pushover that was charged to the budget, in order."""
        self.pushovers = dict.fromkeys(PUSHOVERS_PER_UNIT, 0)
        """By solver."""
        self.incumbent_cost = np.inf
        self._passing: list[tuple[int, Trial]] = []  # each with the pushovers up to the end of its batch

    def designs_left(self, reserved: int = 0, solver: str | None = None) -> int:
        """Return how many more designs the budget allows to a solver, by default the one that guides."""
        spent = sum(count / PUSHOVERS_PER_UNIT[name] for name, count in self.pushovers.items())
        verifications_left = min(self.budget - spent, 1e9) / self._pushovers_per_design  # the budget may be infinite
        return max(0, int((verifications_left - reserved) * PUSHOVERS_PER_UNIT[solver or self.solver] + 1e-9))

    @property
    def runs(self) -> dict[str, int]:
        """The pushovers and the time histories so far, by solver. Only the pushovers are charged to the budget."""
        histories = self.motions.runs if self.motions else {}
        return {solver: count + histories.get(solver, 0) for solver, count in self.pushovers.items()}

    @property
    def best(self) -> Trial:
        """The incumbent, or the closest design if none passes."""
        return best_of(self.trials.values())

    @property
    def closest(self) -> Trial | None:
        """The trial to show if none passes. Those whose motions OpenSees has judged are preferred."""
        judged = [trial for trial in self.trials.values() if trial.confirmation]
        return best_of(judged or self.trials.values()) if self.trials else None

    @property
    def finished_trials(self) -> list[Trial]:
        """The trials whose pushovers finished, from which the network can learn."""
        return [trial for trial in self.trials.values() if trial.finished]

    @property
    def history(self) -> tuple[Step, ...]:
        """Each incumbent in turn, except those that later failed verification."""
        return incumbents(self._passing)

    def is_new(self, choices: np.ndarray) -> np.ndarray:
        """Return whether each design has not been pushed yet."""
        return np.array([key not in self.trials for key in self.problem.keys(choices).tolist()], bool)

    def look_up(self, choices: np.ndarray) -> list[Trial | None]:
        """Return each design's trial, or None if it has not been pushed."""
        return [self.trials.get(key) for key in self.problem.keys(choices).tolist()]

    def trials_of(self, choices: np.ndarray) -> list[Trial]:
        """Return the trials of those designs that have been pushed."""
        return [trial for trial in self.look_up(choices) if trial]

    def _judge(self, choice: np.ndarray, outcome: Outcome) -> _Judgment:
        problem, user, is_finished = self.problem, self.problem.user, outcome.status == "ok"
        ratios = outcome.all_ratios(problem.frame)
        ratios[DRIFT_CHECKS] *= self.drift_factors
        cost = float(problem.check(choice[None]).costs[0] + problem.repair_costs(outcome.drifts))
        user_ratios = np.zeros(len(user.constraints))
        if is_finished and (user.constraints or user.learns_objective):
            verdict = user.verdict(choice, outcome, self._workers)
            user_ratios = user.ratios(verdict)
            cost = user.objective.objective(verdict) if user.objective else cost
        worst = float(np.maximum(ratios.max(), user_ratios.max(initial=0)))
        return _Judgment(cost, ratios, user_ratios, worst if is_finished and not np.isnan(worst) else np.inf)

    def _run_pushovers(self, choices: Sequence[np.ndarray], kind: str, solver: str) -> list[Outcome]:
        """Run or replay pushovers. A stored pushover is charged too, so that a resumed search is the same."""
        designs = [self.problem.space.design(choice) for choice in choices]
        stored = [self._store.find(design, kind, solver) if self._store else None for design in designs]
        missing = [design for design, outcome in zip(designs, stored, strict=True) if outcome is None]
        new_outcomes = push_designs(self.problem.frame, missing, kind, self._workers, solver)
        outcomes = []
        for design, stored_outcome in zip(designs, stored, strict=True):
            evaluation = Evaluation(design, kind, stored_outcome or next(new_outcomes))
            if stored_outcome is None and self._store is not None:
                self._store.add(evaluation)
            self.evaluations.append(evaluation)
            outcomes.append(evaluation.outcome)
            self.pushovers[solver] += self._pushovers_per_design
            if self._progress:
                self._progress(sum(self.runs.values()), self.incumbent_cost)
        return outcomes

    def _add_trials(self, choices: np.ndarray, outcomes: Sequence[Outcome], kinds: Sequence[str]) -> list[Trial]:
        trials = []
        for key, choice, outcome, kind in zip(
            self.problem.keys(choices).tolist(), choices, outcomes, kinds, strict=True
        ):
            cost, ratios, user_ratios, worst = self._judge(choice, outcome)
            is_doubtful = _is_doubtful(outcome, worst, kind)
            passes = worst <= 1 and not is_doubtful
            self.trials[key] = Trial(choice, cost, outcome, ratios, worst, passes, is_doubtful, user_ratios)
            trials.append(self.trials[key])
        if self.motions:
            self.motions.add(trials)
        self._note_passes(trials, are_new=True)
        return trials

    def add_motions(self, motions: Motions, incumbent: Trial) -> None:
        """Require designs to pass these ground motions too, and run them now for the verified `incumbent`."""
        self.motions = MotionCheck(self.problem, motions, self._workers, self.solver)
        self.motions.add(self.trials.values())
        self._passing = []
        self.motions.estimate(incumbent)
        self._note_passes([incumbent])

    def _note_passes(self, trials: Iterable[Trial], are_new: bool = False) -> None:
        """Update the incumbent's cost. Unless the trials `are_new`, the incumbent may be one of them that now fails."""
        effort = sum(self.runs.values())
        self._passing += (passing := [(effort, trial) for trial in trials if trial.passes])
        costs = [trial.cost for _, trial in (passing if are_new else self._passing) if trial.passes]
        self.incumbent_cost = min([*costs, self.incumbent_cost if are_new else np.inf])

    def add_known(self, evaluations: Sequence[Evaluation]) -> None:
        """Add pushovers from earlier work, free of charge. They guide the search, but verify nothing."""
        latest = {
            design: (kind, outcome) for design, kind, outcome in evaluations if outcome.status not in LOST_STATUSES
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

    def push(self, choices: np.ndarray, reserved: int = 0, ceiling: float | None = None) -> list[Trial]:
        """Give the new designs among these the smooth pushover, as far as the budget goes, and return their trials.

        Some that are doubtful, and cost less than `ceiling` or by default the incumbent, then get the fine one too.
        Any ground motions are then run for the most promising trials that cost less than the incumbent.
        """
        trials = self._push_new(choices, "smooth", self.solver, reserved)
        contenders = [trial for trial in trials if trial.is_doubtful and trial.cost < (ceiling or self.incumbent_cost)]
        contenders = [trial for trial in contenders if trial.worst_demand < _HOPELESS_DEMAND]
        contenders.sort(key=lambda trial: (max(1.0, trial.outcome.softening.max()), trial.cost))
        self._decide(contenders[: _RECHECKS * PUSHOVERS_PER_UNIT[self.solver]], self.solver, reserved)
        if self.motions:
            self._note_passes(self.motions.screen(self.incumbent_cost))
        return trials

    def push_in_full(self, choices: np.ndarray, solver: str, reserved: int = 0) -> None:
        """Give each of these designs a fine pushover by this solver, as far as the budget goes."""
        self._decide(self.trials_of(choices), solver, reserved)
        for trial in self._push_new(choices, "fine", solver, reserved):
            trial.fine[solver] = trial.outcome

    def verify(self, trials: Iterable[Trial], reserved: int = 0) -> list[Trial]:
        """Take OpenSees' verdict on those trials that have none, as far as the budget goes, and return them.

        If a trial's motions have not been run, the guiding solver runs them first. OpenSees skips a trial that fails.
        """
        if not self.motions:
            return self._decide(trials, OPENSEES, reserved)
        decided = []
        for trial in trials:
            if not trial.is_expected_to_pass or trial.confirmation:  # an earlier one may have changed the prediction
                continue
            if not trial.verified and not self.designs_left(reserved, OPENSEES):
                continue
            if trial.survives is None:
                self.motions.estimate(trial)
            if trial.survives:
                self._decide([trial], OPENSEES, reserved)
            if trial.passes:
                self.motions.confirm(trial)
            decided.append(trial)
        self._note_passes(decided)
        return decided

    def verify_closest(self) -> list[Trial]:
        """Take OpenSees' verdict on the trial that came closest to surviving the motions. Return it if it passes."""
        assert self.motions
        closest = best_of(trial for trial in self.motions.measured if trial.passes_pushover)
        self._decide([closest], OPENSEES, reserved=1)
        if closest.verified and closest.passes_pushover and not closest.confirmation:
            self.motions.confirm(closest)
        return [closest] if closest.passes and closest.confirmation else []

    def is_verified(self, trial: Trial) -> bool:
        """Return whether OpenSees has given its whole verdict on a trial."""
        return bool(trial.verified and (trial.confirmation or not self.motions))

    def _push_new(self, choices: np.ndarray, kind: str, solver: str, reserved: int) -> list[Trial]:
        _, first_rows = np.unique(self.problem.keys(choices), return_index=True)
        distinct = choices[np.sort(first_rows)]
        new = distinct[self.is_new(distinct)][: self.designs_left(reserved, solver)]
        return self._add_trials(new, self._run_pushovers(list(new), kind, solver), [kind] * len(new))

    def _decide(self, trials: Iterable[Trial], solver: str, reserved: int) -> list[Trial]:
        """Let a fine pushover by this solver decide each trial that neither it nor OpenSees has decided already."""
        trials = [trial for trial in trials if not (trial.verified or solver in trial.fine)]
        if not (trials := trials[: self.designs_left(reserved, solver)]):
            return []
        outcomes = self._run_pushovers([trial.choice for trial in trials], "fine", solver)
        for trial, outcome in zip(trials, outcomes, strict=True):
            judgment = self._judge(trial.choice, outcome)
            trial.cost = judgment.cost if outcome.status == "ok" else trial.cost
            trial.fine[solver], trial.is_doubtful, trial.passes_pushover = outcome, False, judgment.worst <= 1
        self._note_passes(trials)
        return trials

    def best_verified(self, count: int, reserved: int = 0) -> list[Trial]:
        """Return up to `count` of the cheapest designs that pass verification, verifying as far as the budget goes."""
        while True:
            passing = sorted((trial for trial in self.trials.values() if trial.passes), key=lambda trial: trial.cost)
            if not self.verify(passing[:count], reserved):
                return [trial for trial in passing if self.is_verified(trial)][:count]
