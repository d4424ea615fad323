"""Spreading from the cheapest design along the whole Pareto front, with the network and pushovers that found it.

It is an epsilon-constraint method. In each round, every island takes a design of the front, and looks near it for the
cheapest one under a bound on the loss or the drift. Unlike a weighted sum, a bound also reaches concave parts.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.adaptive import BATCH_SIZES, AdaptiveSearch
from optimize.frame.candidate_search import IslandJob
from optimize.frame.evaluation_cache import EvaluationCache
from optimize.frame.inner_search import PENALTY, Candidates
from optimize.frame.islands import ISLANDS, Island
from optimize.frame.learner import Forecast, LocalFit, expected_improvement
from optimize.frame.problem import Problem
from optimize.frame.starts import STRENGTH_PATTERNS, strengthened
from optimize.frame.trial import Trial
from optimize.front.pareto import leads, nondominated, normalized, thinned
from optimize.objectives import OBJECTIVES, from_drifts

MAX_DESIGNS = 100
"""The most designs on a front."""
_MAX_UNDER_MOTIONS, _MAX_ALL_IN_OPENSEES = 30, 8  # since verifying each then takes seconds, or minutes
_STRENGTH_FACTORS = 1.15, 1.3, 1.6, 2.0, 3.0, 5.0, 10.0, 1000.0  # on the cheapest design's strength and stiffness
_TRAINING_STEPS = 10
_EVALUATIONS_SHARE = 0.4  # of the usual: its neighbors on the front give an island a good start
_DONORS = 24
_PENALTY = 3 * PENALTY
_RADII = 0.08, 0.3  # the range from which a trust region's is drawn
_BOUND_STEP = 0.04  # as a share of the front's range: the unit in which a bound is moved from its center
_MIN_RANGE = 0.02  # the least extent of the front, as a share of an objective, since it may be a single design
_MIN_EXPECTED_LEAD = 2e-5
_MAX_ERROR = 3.0  # relative, per unit of novelty
_RECENT_ERRORS = 64
_PATIENCE = 3  # rounds without a new design on the front


class _CurrentFront(NamedTuple):
    trials: list[Trial]
    points: np.ndarray
    """[trial, objective]"""

    @property
    def ranges(self) -> np.ndarray:
        """[objective]: the extent of the front."""
        return np.maximum(np.ptp(self.points, axis=0), _MIN_RANGE * self.points.max(axis=0))


class _Target(NamedTuple):
    row: int
    """The design of the front from which an island starts."""
    extends: int | None
    """The objective that it minimizes alone, to extend that end of the front; None to fill the front in."""


class _FrontJob(NamedTuple):
    """What one island searches in one round."""

    network: LocalFit
    job: IslandJob
    price_weights: np.ndarray
    """The weights of cost and carbon, if both are objectives."""


class FrontSearch:
    """Extends a finished adaptive search along the Pareto front. Here a "point" is a design's objectives."""

    def __init__(
        self,
        search: AdaptiveSearch,
        cache: EvaluationCache,
        objectives: Sequence[str],
        priced: Mapping[str, Problem],
        max_cost_ratio: float,
        rng: np.random.Generator,
    ) -> None:
        """`priced` has a problem for each objective that needs no pushover: cost, carbon, or both."""
        self._search, self._cache, self._objectives, self._priced, self._rng = search, cache, objectives, priced, rng
        self._frame, self._max_cost_ratio = cache.problem.frame, max_cost_ratio
        self.max_designs = MAX_DESIGNS
        if cache.motions:
            self.max_designs = _MAX_ALL_IN_OPENSEES if cache.motions.is_all_in_opensees else _MAX_UNDER_MOTIONS
        self._batch = 2 * BATCH_SIZES[cache.solver]
        self._is_predicted = np.array([name not in priced for name in objectives])
        self._errors: list[float] = [0.3]  # of predicted objectives, relative and per unit of novelty
        self._known_points: dict[tuple[Trial, bool], np.ndarray] = {}

    def _points(self, choices: np.ndarray, drifts: np.ndarray) -> np.ndarray:
        values = [
            self._priced[name].check(choices).costs if name in self._priced else from_drifts(self._frame, name, drifts)
            for name in self._objectives
        ]
        return np.maximum(np.column_stack(values), 1e-12)

    def _points_of(self, trials: Sequence[Trial]) -> np.ndarray:
        """Return the trials' points. Each is computed once, and once more after its trial is verified."""
        keys = [(trial, trial.verified is not None) for trial in trials]
        if new_keys := [key for key in keys if key not in self._known_points]:
            choices = np.array([trial.choice for trial, _ in new_keys])
            drifts = np.array([trial.latest.drifts for trial, _ in new_keys])
            self._known_points.update(zip(new_keys, self._points(choices, drifts), strict=True))
        return np.array([self._known_points[key] for key in keys])

    @property
    def _max_cost(self) -> float:
        return self._max_cost_ratio * self._cache.incumbent_cost

    def _current_front(self, only_verified: bool = False) -> _CurrentFront:
        trials = [
            trial for trial in self._cache.finished_trials if trial.is_expected_to_pass and trial.cost <= self._max_cost
        ]
        if only_verified:
            trials = [trial for trial in trials if self._cache.is_verified(trial)]
        if not trials:
            return _CurrentFront([], np.zeros((0, len(self._objectives))))
        points = self._points_of(trials)
        rows = nondominated(points)
        return _CurrentFront([trials[row] for row in rows], points[rows])

    def _importance(self, costs: np.ndarray | Sequence[float]) -> np.ndarray:
        """Return a weight for designs of these costs. An owner cares most about the cheap end."""
        costs = np.asarray(costs)
        return np.where(costs <= self._max_cost, self._cache.incumbent_cost / costs, 0.0)

    def spread(self, rounds: int, reserved: int) -> None:
        """Push new designs until the front stops improving, or only `reserved` designs of the budget are left."""
        self._push_stronger_designs(reserved)
        rounds_without_gain = 0
        for _ in range(rounds):
            if rounds_without_gain >= _PATIENCE or not self._cache.designs_left(reserved):
                break
            front = self._current_front()
            if not front.trials:
                break
            rounds_without_gain = 0 if self._round(front, reserved) else rounds_without_gain + 1

    def _push_stronger_designs(self, reserved: int) -> None:
        """Outline the front with ever stronger versions of the cheapest design, up to the end of the catalogs."""
        cheapest, features = self._cache.best.choice, self._search.features
        pattern_count = 2 if self._cache.designs_left(reserved) > 4 * self._batch else 1
        for pattern in STRENGTH_PATTERNS[:pattern_count]:
            jobs = [(cheapest, pattern, factor) for factor in _STRENGTH_FACTORS]
            stronger = self._search.islands.map(lambda island, job: strengthened(island, features, *job), jobs)
            self._cache.push(np.vstack(stronger), reserved, self._max_cost)

    def verified_front(self) -> list[Trial]:
        """Thin the front to `max_designs`, verify those, replace any that fail, and return the verified front."""
        while True:
            chosen = self._thinned(self._current_front())
            if not self._cache.verify(chosen):
                return self._thinned(self._current_front(only_verified=True))

    def _thinned(self, front: _CurrentFront) -> list[Trial]:
        if not front.trials:
            return []
        weights = self._importance([trial.cost for trial in front.trials])
        return [front.trials[row] for row in thinned(normalized(front.points), weights, self.max_designs)]

    def _round(self, front: _CurrentFront, reserved: int) -> bool:
        """Search on every island, and push one batch. Return whether any of its designs joined the front."""
        learner, cache = self._search.learner, self._cache
        jobs = [self._job(front, target, trains=number == 0) for number, target in enumerate(self._targets(front))]
        found = self._search.islands.map(self._search_island, jobs)
        new_by_island = [candidates.choices[cache.is_new(candidates.choices)] for candidates in found]
        choices = np.vstack(new_by_island)
        if not len(choices):
            return False
        forecasts = (
            learner.forecast(job.network, new) for job, new in zip(jobs, new_by_island, strict=True) if len(new)
        )
        forecast = Forecast(*map(np.concatenate, zip(*forecasts, strict=True)))
        predicted = self._points(choices, forecast.drifts)
        picks = self._pick(choices, forecast, predicted / front.ranges, front.points / front.ranges)
        picks = picks[: cache.designs_left(reserved)]
        if not picks:
            return False

        pushed = cache.push(choices[picks], reserved, self._max_cost)
        learner.record_errors(Forecast(*(field[picks] for field in forecast)), cache.look_up(choices[picks]))
        finished = {row: trial for row, trial in zip(picks, pushed, strict=False) if trial.finished}
        for row, point in zip(finished, self._points_of(list(finished.values())), strict=True):
            error = np.abs(np.log(point / predicted[row])).max() / forecast.novelty[row]
            self._errors.append(min(error, _MAX_ERROR))
        return not set(pushed).isdisjoint(self._current_front().trials)

    def _targets(self, front: _CurrentFront) -> list[_Target]:
        """Return a target for each island. One extends an end of the front; with both cost and carbon, every end."""
        end_count = len(self._objectives) if len(self._priced) > 1 else 1
        ends = self._rng.permutation(len(self._objectives))[:end_count].tolist()
        filling = [_Target(row, None) for row in self._draw_centers(front, ISLANDS - len(ends))]
        return filling + [_Target(int(front.points[:, objective].argmin()), objective) for objective in ends]

    def _draw_centers(self, front: _CurrentFront, count: int) -> list[int]:
        """Draw rows by stratified sampling, favoring the cheap designs and those with distant neighbors."""
        points = front.points / front.ranges
        distances = np.linalg.norm(points[:, None] - points, axis=2)
        spacings = np.sort(distances, axis=1)[:, :5].mean(axis=1) + 1e-9
        cumulative = np.cumsum(spacings * self._importance([trial.cost for trial in front.trials]))
        draws = (self._rng.permutation(count) + self._rng.random(count)) / count
        return np.searchsorted(cumulative, draws * cumulative[-1]).tolist()

    def _log_uniform(self, least: float, most: float) -> float:
        return np.exp(self._rng.uniform(np.log(least), np.log(most)))

    def _job(self, front: _CurrentFront, target: _Target, trains: bool) -> _FrontJob:
        """Fit the network at the target, and bound the loss or the drift. `trains` updates the hidden layer too."""
        learner, center = self._search.learner, front.trials[target.row]
        iterations = _TRAINING_STEPS if trains else 0
        network = learner.fit(center, iterations, bool(self._is_predicted.any()))
        surrogate = learner.surrogate(network, self._log_uniform(*_RADII), self._rng.uniform(-0.2, 0.2))
        for objective, is_predicted in enumerate(self._is_predicted):
            if is_predicted and target.extends in (None, objective):
                surrogate = surrogate.with_outputs(self._bound(network, front, target, objective))
        distances = np.abs((front.points - front.points[target.row]) / front.ranges).sum(axis=1)
        donors = np.array([front.trials[row].choice for row in np.argsort(distances, kind="stable")[:_DONORS]])
        job = IslandJob(donors[:8], donors, surrogate, np.inf, _PENALTY, _EVALUATIONS_SHARE)
        return _FrontJob(network, job, self._price_weights(front.points, target))

    def _bound(self, network: LocalFit, front: _CurrentFront, target: _Target, objective: int) -> np.ndarray:
        """Return network outputs that are positive where this objective exceeds a random bound near the target's."""
        if target.extends is None:
            steps, costs_per_excess = (-1, 1), (0.2, 2)
        else:  # a tighter and firmer bound
            steps, costs_per_excess = (-3, 0), (1, 10)
        of_drifts = OBJECTIVES[self._objectives[objective]].of_drifts
        assert of_drifts is not None
        center, value = front.trials[target.row], front.points[target.row, objective]
        step = min(_BOUND_STEP * front.ranges[objective] / value, 0.25)
        outputs = self._search.learner.log_outputs(network, center, functools.partial(of_drifts, self._frame))
        outputs[:, -1] -= np.log(value) + step * self._rng.uniform(*steps)
        return outputs * self._log_uniform(*costs_per_excess) * len(self._frame.groups) / _PENALTY

    def _price_weights(self, points: np.ndarray, target: _Target) -> np.ndarray:
        """Draw weights of cost and carbon, favoring the one that is extended or in which the target is best."""
        weights = (1.02 - normalized(points)[target.row]) * np.exp(self._rng.normal(0, 1, points.shape[1]))
        if target.extends is not None:
            weights[target.extends] = 1e3 * weights.max()
        return (weights / points[target.row])[~self._is_predicted]

    def _search_island(self, island: Island, job: _FrontJob) -> Candidates:
        if len(job.price_weights) > 1:
            problems = [self._priced[name] for name in self._objectives if name in self._priced]
            island.problem = island.problem.blended(problems, job.price_weights.tolist())
        return self._search.candidate_search.search(island, job.job)

    def _pick(self, choices: np.ndarray, forecast: Forecast, predicted: np.ndarray, front: np.ndarray) -> list[int]:
        """Return the rows with the largest expected lead over the front, and over the rows picked before them.

        `predicted` and `front` are points, each divided by the front's ranges.
        """
        learner, problem = self._search.learner, self._cache.problem
        keys = problem.keys(choices)
        weights = learner.pass_probabilities(forecast) * self._importance(problem.check(choices).costs)
        errors = np.mean(self._errors[-_RECENT_ERRORS:]) * np.where(self._is_predicted, predicted, 0.0).max(axis=1)
        lead = leads(predicted, front).min(axis=1)
        picks: list[int] = []
        while len(picks) < self._batch:
            scores = weights * expected_improvement(lead, 0.5 * errors * forecast.novelty + 1e-12)
            if scores.max() < _MIN_EXPECTED_LEAD:
                break
            picked = int(scores.argmax())
            picks.append(picked)
            lead = np.minimum(lead, leads(predicted, predicted[[picked]])[:, 0])
            weights[keys == keys[picked]] = 0  # several islands may have found it
        return picks
