"""Spreading from one optimum along the whole front, with the network and the pushovers that found it.

Each island takes a design of the front, and looks near it for the cheapest one under a bound on the loss or the
drift. A bound, unlike a weight, also reaches the hollows of a front.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.adaptive import AdaptiveSearch
from optimize.frame.evaluation_cache import Ledger, Trial
from optimize.frame.islands import ISLANDS, Island
from optimize.frame.learner import Forecast, LocalNetwork, expected_gain
from optimize.frame.problem import Problem
from optimize.frame.scouting import Job
from optimize.frame.screen import PENALTY, Candidates
from optimize.frame.starts import KINDS, strengthened
from optimize.front.pareto import leads, normalized, thinned, undominated
from optimize.objectives import OBJECTIVES, from_drifts

MAX_DESIGNS = 100
_LADDER = 1.15, 1.3, 1.6, 2.0, 3.0, 5.0, 10.0, 1000.0  # times the optimum's strength and stiffness
_BATCH = 16
_TRAINING_STEPS = 3
_EVALUATIONS_SHARE = 0.4  # its neighbors on the front give an island a good start
_DONORS = 24
_RADII = 0.08, 0.3
_BOUND_STEP = 0.04  # of the front's range: the furthest that a bound lies from its center
_MIN_RANGE = 0.02  # of an objective, while the front is one design
_MIN_GAIN = 2e-5
_MAX_ERROR = 3.0  # as a share, for each unit of novelty
_PATIENCE = 3


class _Target(NamedTuple):
    row: int
    """The row of the design of the front that an island starts from."""
    aim: int | None
    """The objective that it minimizes alone, to move an end of the front."""


class _Probe(NamedTuple):
    """One island's part in a round."""

    network: LocalNetwork
    job: Job
    blend: np.ndarray
    """The weights of cost and carbon, where both are objectives."""


class FrontSearch:
    """A point holds a design's objectives. `priced` has a problem for each of those that need no pushover."""

    def __init__(
        self,
        search: AdaptiveSearch,
        ledger: Ledger,
        objectives: Sequence[str],
        priced: Mapping[str, Problem],
        max_cost_ratio: float,
        rng: np.random.Generator,
    ) -> None:
        self._search, self._ledger, self._objectives, self._priced, self._rng = search, ledger, objectives, priced, rng
        self._frame, self._max_cost_ratio = ledger.problem.frame, max_cost_ratio
        self._is_predicted = np.array([name not in priced for name in objectives])
        self._errors: list[float] = [0.3]
        self._known_points: dict[tuple[Trial, bool], np.ndarray] = {}

    def _points(self, choices: np.ndarray, drifts: np.ndarray) -> np.ndarray:
        values = [
            self._priced[name].check(choices)[0] if name in self._priced else from_drifts(self._frame, name, drifts)
            for name in self._objectives
        ]
        return np.maximum(np.column_stack(values), 1e-12)

    def _points_of(self, trials: Sequence[Trial]) -> np.ndarray:
        """A trial's point is worked out once, and again when it is verified."""
        known, keys = self._known_points, [(trial, trial.verified is not None) for trial in trials]
        if new := [key for key in keys if key not in known]:
            drifts = np.array([(trial.verified or trial.outcome).drifts for trial, _ in new])
            known.update(zip(new, self._points(np.array([trial.choice for trial, _ in new]), drifts), strict=True))
        return np.array([known[key] for key in keys])

    @property
    def _ceiling(self) -> float:
        return self._max_cost_ratio * self._ledger.incumbent_cost

    def _front(self, only_verified: bool = False) -> tuple[list[Trial], np.ndarray]:
        passing = [trial for trial in self._ledger.usable if trial.passes and trial.cost <= self._ceiling]
        if not (trials := [trial for trial in passing if trial.verified or not only_verified]):
            return [], np.zeros((0, len(self._objectives)))
        points = self._points_of(trials)
        rows = undominated(points)
        return [trials[row] for row in rows], points[rows]

    def _interest(self, costs: np.ndarray) -> np.ndarray:
        """An owner cares most for the cheap end."""
        return self._ledger.incumbent_cost / costs * (costs <= self._ceiling)

    def spread(self, rounds: int, reserved: int) -> None:
        """Push new designs, until they stop gaining, or only `reserved` designs of the budget are left."""
        best, features = self._ledger.leader.choice, self._search.features
        for kind in KINDS[: 1 + (self._ledger.room(reserved) > 4 * _BATCH)]:
            rungs = [(best, kind, factor) for factor in _LADDER]
            stronger = self._search.islands.map(lambda island, rung: strengthened(island, features, *rung), rungs)
            self._ledger.push(np.vstack(stronger), "smooth", reserved)
        idle = 0
        for _ in range(rounds):
            if idle >= _PATIENCE or not self._ledger.room(reserved) or not self._front()[0]:
                break
            idle = 0 if self._round(reserved) else idle + 1

    def verified(self) -> list[Trial]:
        """Give the front, thinned. Every design has passed the true model at the fine step."""
        while True:
            chosen = self._thinned(*self._front())
            if not (unverified := [trial for trial in chosen if not trial.verified][: self._ledger.room()]):
                return self._thinned(*self._front(only_verified=True))
            self._ledger.verify(unverified)

    def _thinned(self, trials: list[Trial], points: np.ndarray) -> list[Trial]:
        if not trials:
            return []
        weights = self._interest(np.array([trial.cost for trial in trials]))
        return [trials[row] for row in thinned(normalized(points), weights, MAX_DESIGNS)]

    def _round(self, reserved: int) -> bool:
        """Return whether it pushed a design that is on the front."""
        front, points = self._front()
        ranges = np.maximum(np.ptp(points, axis=0), _MIN_RANGE * points.max(axis=0))
        aims = self._rng.permutation(len(self._objectives))[: max(1, 2 * len(self._priced) - 1)].tolist()
        targets = [_Target(row, None) for row in self._centers(front, points / ranges, ISLANDS - len(aims))]
        targets += [_Target(int(points[:, aim].argmin()), aim) for aim in aims]
        probes = [self._probe(front, points, ranges, target, target is targets[0]) for target in targets]
        found = self._search.islands.map(self._search_island, probes)
        learner = self._search.learner
        news = [candidates.choices[self._ledger.is_new(candidates.choices)] for candidates in found]
        choices = np.vstack(news)
        if not len(choices):
            return False
        by_island = (learner.forecast(probe.network, new) for probe, new in zip(probes, news, strict=True) if len(new))
        forecast = Forecast(*map(np.concatenate, zip(*by_island, strict=True)))
        predicted = self._points(choices, forecast.drifts)
        picks = self._pick(choices, forecast, predicted / ranges, points / ranges)
        picks = picks[: self._ledger.room(reserved)]
        if not picks:
            return False
        pushed = self._ledger.push(choices[picks], "smooth", reserved)
        learner.score(Forecast(*(field[picks] for field in forecast)), pushed)
        finished = {row: trial for row, trial in zip(picks, pushed, strict=False) if trial.outcome.status == "ok"}
        for row, point in zip(finished, self._points_of(list(finished.values())), strict=True):
            self._errors.append(min(np.abs(np.log(point / predicted[row])).max() / forecast.novelty[row], _MAX_ERROR))
        return not set(pushed).isdisjoint(self._front()[0])

    def _centers(self, front: Sequence[Trial], points: np.ndarray, count: int) -> list[int]:
        """Draw rows evenly by the length of front that each holds."""
        apart = np.linalg.norm(points[:, None] - points, axis=2)
        neighbors = np.sort(apart, axis=1)[:, :5].mean(axis=1) + 1e-9
        shares = np.cumsum(neighbors * self._interest(np.array([trial.cost for trial in front])))
        draws = (self._rng.permutation(count) + self._rng.random(count)) / count
        return np.searchsorted(shares, draws * shares[-1]).tolist()

    def _probe(
        self, front: Sequence[Trial], points: np.ndarray, ranges: np.ndarray, target: _Target, trains: bool
    ) -> _Probe:
        learner, rng, center, point = self._search.learner, self._rng, front[target.row], points[target.row]
        network = learner.fit(self._ledger.usable, center, _TRAINING_STEPS * trains, bool(self._is_predicted.any()))
        margin = rng.uniform(-0.5, 0.5) * min(learner.error_slope(center), 1.0)
        guide, penalty = learner.guide(network, np.exp(rng.uniform(*np.log(_RADII))), margin), 3 * PENALTY
        for number, name in enumerate(self._objectives):
            if (parts := OBJECTIVES[name].of_drifts) and target.aim in (None, number):
                steps, steepness = ((-1, 1), (0.2, 2)) if target.aim is None else ((-3, 0), (1, 10))
                step = min(_BOUND_STEP * ranges[number] / point[number], 0.25)
                bounds = learner.log_outputs(network, center, functools.partial(parts, self._frame))
                bounds[:, -1] -= np.log(point[number]) + step * rng.uniform(*steps)
                cost_per_excess = np.exp(rng.uniform(*np.log(steepness)))
                guide = guide.with_outputs(bounds * cost_per_excess * len(self._frame.groups) / penalty)
        nearest = np.argsort(np.abs((points - point) / ranges).sum(axis=1), kind="stable")[:_DONORS]
        donors = np.array([front[near].choice for near in nearest])
        return _Probe(
            network, Job(donors[:8], donors, guide, np.inf, penalty, _EVALUATIONS_SHARE), self._blend(points, target)
        )

    def _blend(self, points: np.ndarray, target: _Target) -> np.ndarray:
        """Weigh most the one of cost and carbon that is aimed at, or in which this design is best."""
        weights = (1.02 - normalized(points)[target.row]) * np.exp(self._rng.normal(0, 1, points.shape[1]))
        if target.aim is not None:
            weights[target.aim] = 1e3 * weights.max()
        return (weights / points[target.row])[~self._is_predicted]

    def _search_island(self, island: Island, probe: _Probe) -> Candidates:
        if len(probe.blend) > 1:
            problems = [self._priced[name] for name in self._objectives if name in self._priced]
            island.problem = island.problem.blended(problems, probe.blend.tolist())
        return self._search.scouts.search(island, probe.job)

    def _pick(self, choices: np.ndarray, forecast: Forecast, predicted: np.ndarray, front: np.ndarray) -> list[int]:
        """Give the rows with the largest expected lead over the front, and over the rows picked before them."""
        learner, keys = self._search.learner, self._ledger.problem.keys(choices)
        worth = learner.chances(forecast) * self._interest(self._ledger.problem.check(choices)[0])
        error = np.mean(self._errors[-64:]) * (self._is_predicted * predicted).max(axis=1)
        lead = leads(predicted, front).min(axis=1)
        picks: list[int] = []
        while len(picks) < _BATCH:
            scores = worth * expected_gain(lead, 0.5 * error * forecast.novelty + 1e-12)
            if scores.max() < _MIN_GAIN:
                break
            picks.append(int(scores.argmax()))
            lead = np.minimum(lead, leads(predicted, predicted[picks[-1:]])[:, 0])
            worth *= (keys != keys[picks[-1]]) * learner.left_to_learn(forecast, picks[-1])
        return picks
