"""The ground motions of one search: it runs them for the most promising trials, and predicts them for all others.

A suite costs a hundred times as much as a pushover. So a Gaussian process learns, from the few dozen designs that are
run, how each story's demand under the motions relates to its drift in the pushover.
"""

import functools
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr

from frames.nonlinear.history.confirmation import COLLAPSE
from frames.nonlinear.history.demands import KINDS, story_demands
from frames.nonlinear.history.history_response import HistoryStore
from frames.nonlinear.solver import COMPILED, OPENSEES, SOLVERS
from frames.records.record import Suite
from opensees_models.estimates import EstimateStore, collapse_demands, estimate_demands
from opensees_models.verification import CLOSE_CALL, confirm, is_all_in_opensees
from opensees_models.workers import Workers
from optimize.frame.problem import Problem
from optimize.frame.trial import Trial
from surrogate.adaptive.gaussian_process import GaussianProcess
from surrogate.features import physical_features

SuiteProgress = Callable[[int, str, int, int | None], None]
"""Called with the design's number, the levels that are being run, the time histories done, and their total if known."""

_DESIGNS_PER_BATCH = {COMPILED: 3, OPENSEES: 1}  # the most that are run after each batch of pushovers
_MIN_EXPECTED_SAVING = 0.0005
_COST_POWER = 4  # with no incumbent, trials are ranked by their chance of passing over this power of their cost
_SURE_DEVIATIONS = 2.5  # a level that is predicted this far within its limits is left until verification
# By kind, a demand is first taken to follow these powers of the pushover's drift: of its story, and of the whole frame.
_STORY_POWERS, _FRAME_POWERS = np.array([[0.3], [0.15]]), np.array([[0.5], [0.3]])


class Motions(NamedTuple):
    """The ground motions of a search, with where their results are kept and shown."""

    suite: Suite
    history_store: HistoryStore | None = None
    estimate_store: EstimateStore | None = None
    progress: SuiteProgress | None = None


class MotionCheck:
    """Sets the `demands`, `survives` and `confirmation` of trials. A "check" is a performance level, or collapse."""

    def __init__(self, problem: Problem, motions: Motions, workers: Workers, solver: str) -> None:
        frame, space = problem.frame, problem.space
        self._frame, self._space, self._motions, self._workers, self._solver = frame, space, motions, workers, solver
        self._features = physical_features(frame, space.columns, space.beams)
        self._checks = (*frame.levels, COLLAPSE) if frame.collapse_probability else frame.levels
        self.is_all_in_opensees = is_all_in_opensees(motions.suite, solver)
        # A design that came nearer to a limit would need the whole suite in OpenSees.
        self._limit = 1.0 if self.is_all_in_opensees else 1 - 1.5 * CLOSE_CALL
        self._rows: dict[Trial, int] = {}
        self._inputs: list[np.ndarray] = []
        self._trends: list[np.ndarray] = []  # each [check, kind, story]: logarithms, which the process corrects
        self._deviations = np.empty((0, len(self._checks)))  # [trial, check]: of the logarithm of the worst demand
        self._worst = np.empty((0, len(self._checks)))
        self._biases = dict.fromkeys(self._checks, 1.0)  # verified over estimated, for a sample of the motions
        self.measured: dict[Trial, dict[str, np.ndarray]] = {}
        """The demands of each trial that has been run, by check."""
        self.runs = dict.fromkeys(SOLVERS, 0)
        """The number of time histories so far, by solver."""

    def add(self, trials: Iterable[Trial]) -> None:
        """Register these trials. None of them passes until its motions have been run."""
        for trial in trials:
            trial.survives = None
            if trial.finished:
                self._rows[trial] = len(self._rows)
                drifts = np.log(trial.outcome.drifts)
                self._inputs.append(np.append(self._features.of(trial.choice[None]), drifts[-1]))
                by_check = np.vstack([drifts, np.full(drifts.shape[1], drifts[-1].max() / 2)])[: len(self._checks)]
                of_frame = np.log(np.exp(by_check).mean(axis=1))[:, None, None]
                self._trends.append(_STORY_POWERS * by_check[:, None] + _FRAME_POWERS * of_frame)
        self._predict()

    def screen(self, ceiling: float) -> list[Trial]:
        """Run the motions for the few trials with the largest expected saving under `ceiling`, and return them."""
        chosen: list[Trial] = []
        while len(chosen) < _DESIGNS_PER_BATCH[self._solver]:
            waiting = [
                trial
                for trial in self._rows
                if trial.passes_pushover and trial.survives is None and trial.cost < ceiling
            ]
            if not waiting:
                break
            rows, costs = [self._rows[trial] for trial in waiting], np.array([trial.cost for trial in waiting])
            log_probabilities = log_ndtr(-np.log(self._worst[rows]) / self._deviations[rows]).sum(axis=1)
            if np.isinf(ceiling):  # until a design passes, run the best candidate however unlikely, to learn from it
                scores = log_probabilities - _COST_POWER * np.log(costs)
            else:
                probabilities = np.exp(log_probabilities)
                scores = probabilities * (1 - costs / ceiling) - _MIN_EXPECTED_SAVING * (1 - probabilities)
                if scores.max() <= 0:
                    break
            chosen.append(trial := waiting[scores.argmax()])
            self.estimate(trial)
            ceiling = trial.cost if trial.survives else ceiling
        return chosen

    def estimate(self, trial: Trial) -> None:
        """With the guiding solver, run the checks that a trial may fail, the likeliest first, until one fails."""
        measured, row, motions = self.measured.setdefault(trial, {}), self._rows[trial], self._motions
        design, period_s = self._space.design(trial.choice), trial.outcome.period_s
        highest = self._worst[row] * np.exp(_SURE_DEVIATIONS * self._deviations[row])
        is_first = len(self.measured) == 1  # every check needs a sample before it can be predicted
        trial.survives = True
        for number in np.argsort(-self._worst[row], kind="stable").tolist():
            if is_first or (trial.survives and highest[number] > 1):
                check = self._checks[number]
                show = functools.partial(self._show, trial, check)
                demands, runs = estimate_demands(
                    self._frame,
                    design,
                    period_s,
                    motions.suite,
                    check,
                    self._workers,
                    self._solver,
                    motions.estimate_store,
                    show,
                )
                measured[check] = self._biases[check] * demands / self._limit
                trial.survives &= bool(measured[check].max() <= 1)
                self.runs[self._solver] += runs
        self._predict()

    def confirm(self, trial: Trial) -> None:
        """Take OpenSees' verdict on the time histories of a trial whose pushover it has passed."""
        assert trial.verified
        frame, (suite, store, *_) = self._frame, self._motions
        design, period_s = self._space.design(trial.choice), trial.verified.period_s
        measured, show = self.measured.setdefault(trial, {}), functools.partial(self._show, trial)
        trial.confirmation = found = confirm(frame, design, period_s, suite, self._workers, self._solver, store, show)
        trial.survives = found.confirmed
        verified = {level: story_demands(response) for level, response in found.responses.items()}
        if found.margin:
            verified[COLLAPSE] = collapse_demands(frame, found.margin)
        for check, demands in verified.items():
            if self._solver == OPENSEES and check in measured:
                self._correct_estimates(check, demands.max() / self._limit / measured[check].max())
            measured[check] = demands / self._limit
        for solver, count in found.runs.items():
            self.runs[solver] += count
        self._predict()

    def _correct_estimates(self, check: str, factor: float) -> None:
        """Multiply past and future estimates by the factor by which a sample of the motions missed the whole suite."""
        self._biases[check] *= factor
        for trial, measured in self.measured.items():
            if check in measured and not trial.confirmation:
                measured[check] = factor * measured[check]
                trial.survives = bool(trial.survives and measured[check].max() <= 1)

    def _show(self, trial: Trial, stage: str, done: int, total: int | None) -> None:
        if self._motions.progress:
            self._motions.progress(list(self.measured).index(trial) + 1, stage, done, total)

    def _predict(self) -> None:
        """Set the demands of every trial, from all that has been measured."""
        if not self._rows:
            return
        inputs, trends = np.array(self._inputs), np.array(self._trends)
        logs, deviations = np.zeros(trends.shape), np.ones(trends.shape)
        for number, check in enumerate(self._checks):
            samples = {self._rows[trial]: found[check] for trial, found in self.measured.items() if check in found}
            if samples:
                rows, measured_logs = list(samples), np.log(list(samples.values()))
                process = GaussianProcess(inputs[rows], (measured_logs - trends[rows, number]).reshape(len(rows), -1))
                means, errors = (values.reshape(len(inputs), KINDS, -1) for values in process.predict(inputs))
                logs[:, number], deviations[:, number] = trends[:, number] + means, errors
                logs[rows, number] = measured_logs
        by_check = len(inputs), len(self._checks), -1
        demands = np.exp(logs).reshape(by_check)
        at_worst = demands.argmax(axis=2)[..., None]
        self._deviations = np.take_along_axis(deviations.reshape(by_check), at_worst, axis=2)[..., 0]
        self._worst = demands.max(axis=2)
        by_trial = zip(self._rows, demands.reshape(len(inputs), -1), self._worst.max(axis=1).tolist(), strict=True)
        for trial, trial_demands, worst in by_trial:
            trial.demands, trial.worst_demand = trial_demands, worst
