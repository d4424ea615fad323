"""The adaptive surrogate: train on what was pushed, search the network, push its best candidates, and repeat.

Several starts do so independently, sharing only their pushovers. One line of search then goes on from all of them.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.code_only import random_walk
from optimize.frame.effort import Effort
from optimize.frame.evaluation_cache import LISTED_DESIGNS, Ledger
from optimize.frame.islands import ISLANDS, Islands
from optimize.frame.learner import MANY_GROUPS, Forecast, Learner, LocalNetwork, expected_gain, unlikeness
from optimize.frame.scouting import CANDIDATES, NEAR_INCUMBENT, Job, NewAlgorithm, Scouts, discounted
from optimize.frame.screen import PENALTY, Candidates, pooled
from optimize.frame.starts import KINDS, passing_code, strengthened
from optimize.frame.trust_region import Line
from optimize.frame.weaker_line import WeakerLine
from surrogate.features import feature_places, physical_features


class _Stance(NamedTuple):
    """How an island searches."""

    caution: float
    """The margin that it keeps from the limits, in the network's typical errors."""
    reach: float
    """A factor on the trust region's radius."""
    strictness: float
    """A factor on the penalty."""


_STANCES = tuple(
    itertools.starmap(
        _Stance, [(0.6, 1, 3), (0, 1, 1), (-0.5, 1, 3), (0, 2, 3), (0, 0.5, 5), (-1, 1, 2), (0.2, 1, 2), (-0.3, 2, 1)]
    )
)
_LADDER = 1.15, 1.3, 1.5, 1.8, 2.3, 3.0, 5.0, 10.0, 30.0  # times the strength and stiffness that the code needs
_SCATTERED_PER_GROUP = 2
_SCATTER = 0.06  # of the cost
_BATCHES = 2  # in a round; the network is refitted between them
_BATCH = 8  # fixed, so that the number of workers cannot change the result
_DONORS = 40  # of the pushed designs, and as many of the candidates
_MIN_SAVING = 5e-6  # that is expected of a batch's best design, as a share of the incumbent
_TRAINING_STEPS = 3  # in a round
_REPAIRS_ERROR = 0.1  # as a share, for each unit of novelty
_STARTS_SHARE = 0.25  # of the budget
_DESIGNS_PER_START = 30  # at most; in a tall frame, the joint search makes better use of more
_NEAR_CODE = 1.03  # times the least cost under the code checks
_STARTS_PATIENCE = 0.3  # of the joint search's
_DESCENT_PATIENCE, _PATIENCE_AFTER_DESCENTS = 0.2, 0.7  # likewise
_DESCENT_DESIGNS_PER_GROUP = 5  # at most


class AdaptiveSearch:
    def __init__(
        self,
        ledger: Ledger,
        new_algorithm: NewAlgorithm,
        rng: np.random.Generator,
        threads: int,
        reserved: int,
        splices: bool = False,
    ) -> None:
        """`reserved` designs of the budget are kept for verification. Islands splice as well, if `splices`."""
        self._ledger, self._problem, self._space = ledger, ledger.problem, ledger.problem.space
        self._rng, self._reserved, self._splices = rng, reserved, splices
        self.islands = Islands(self._problem, rng, threads)
        self.scouts = Scouts(self._problem, self.islands, new_algorithm)
        self.features = physical_features(self._problem.frame, self._space.columns, self._space.beams)
        self._stances = itertools.cycle(_STANCES)
        self._code_cost = np.inf
        self.starts: list[Line] = []

    @functools.cached_property
    def learner(self) -> Learner:
        return Learner(self._space, self.features, self._rng, self._ledger.drift_factors)

    def run(self, effort: Effort, usual_designs: int) -> np.ndarray:
        """Returns the best choice by the code checks alone. If it fails them, nothing is pushed.

        A budget above the usual gives the starts no more, so that a run that is resumed with one retraces its path.
        """
        optima = self.islands.map(lambda island, _: passing_code(island), range(ISLANDS))
        optima.sort(key=lambda candidates: (candidates.code_excesses[0], candidates.costs[0]))
        self._code_cost = optima[0].costs[0]
        if passing := [candidates.choices[:_DONORS] for candidates in optima if candidates.code_excesses[0] == 0]:
            usual = min(self._ledger.room(), usual_designs) - self._reserved
            kept_back = self._ledger.room() - min(math.ceil(_STARTS_SHARE * usual), _DESIGNS_PER_START * effort.starts)
            self.starts = list(map(Line, passing[: effort.starts]))
            self._climb_ladder()
            self._scatter()
            if len(self._ledger.usable) > 1:
                if len(self.starts) > 1:
                    self._follow(self.starts, _STARTS_PATIENCE * effort.patience, kept_back)
                # A round tries no more designs in a larger frame.
                patience = effort.patience * max(1, len(self._problem.frame.groups) / MANY_GROUPS)
                self._join(Line(np.vstack([start.candidates for start in self.starts])), patience)
        return optima[0].choices[0]

    def _join(self, joint: Line, patience: float) -> None:
        joint.add(self._ledger.trials.values())
        if len(self._problem.frame.groups) > MANY_GROUPS and self._descend(joint, _DESCENT_PATIENCE * patience):
            joint.reopen()
            patience *= _PATIENCE_AFTER_DESCENTS
        self._follow([joint], patience, self._reserved)
        while self._ledger.refutes_incumbent(self._reserved):  # it has hidden every design that costs as much
            joint.reopen()
            self._follow([joint], patience, self._reserved)
        joint.end_detour()
        for _ in range(2):  # so that the runners-up are good designs, and not only earlier incumbents
            if self._ledger.room(self._reserved) and joint.cost_at(LISTED_DESIGNS) > 1.005 * joint.incumbent_cost:
                self._round([joint], rank=LISTED_DESIGNS)

    def _descend(self, joint: Line, patience: float) -> bool:
        """Follow it briefly, and then ever weaker lines while they gain. Tell whether there was any such line."""
        ledger, frame, to_beat = self._ledger, self._problem.frame, np.inf
        designs = _DESCENT_DESIGNS_PER_GROUP * len(frame.groups)
        self._follow([joint], patience, max(self._reserved, ledger.room(designs)))
        while _NEAR_CODE * self._code_cost < ledger.incumbent_cost < to_beat and ledger.room(self._reserved + designs):
            to_beat = ledger.incumbent_cost
            weaker = WeakerLine(joint.candidates, ledger.leader, self.learner.features, feature_places(frame))
            weaker.add(ledger.trials.values())
            self._follow([weaker], patience, ledger.room(designs))
            joint.add(ledger.trials.values())
        return bool(np.isfinite(to_beat))

    def _follow(self, lines: list[Line], patience: float, reserved: int) -> None:
        while (lines := [line for line in lines if line.usable and line.idle < patience]) and self._ledger.room(
            reserved
        ):
            if self._is_stalled(lines[0]):
                lines[0].make_detour(self.learner.apart)
            for line, expected in zip(lines, self._round(lines), strict=True):
                line.take_stock(expected)

    def _push(self, lines: Sequence[Line], choices: Sequence[np.ndarray]) -> None:
        """Each line's choices, as one batch."""
        self._ledger.push(np.vstack(choices), "smooth", self._reserved)
        for line, own in zip(lines, choices, strict=True):
            line.add(self._ledger.pushed(own))

    def _climb_ladder(self) -> None:
        """Each start's optimum under the code checks, made ever stronger in its own way until it passes."""
        self._push(self.starts, [start.candidates[:1] for start in self.starts])
        kinds, factors = dict(zip(self.starts, itertools.cycle(KINDS), strict=False)), iter(_LADDER)
        while weak := [start for start in self.starts if np.isinf(start.incumbent_cost)]:
            rungs = list(itertools.product(itertools.islice(factors, 2), weak))[:ISLANDS]
            if not rungs or not self._ledger.room(self._reserved):
                break
            jobs = [(start.candidates[0], kinds[start], factor) for factor, start in rungs]
            stronger = self.islands.map(lambda island, job: strengthened(island, self.features, *job), jobs)
            self._push([start for _, start in rungs], stronger)

    def _scatter(self) -> None:
        """The network's first lesson: designs round each start's best."""
        groups = len(self._problem.frame.groups)
        count = min(
            _SCATTERED_PER_GROUP * groups + 3 - len(self._ledger.usable), self._ledger.room(self._reserved) // 2
        )
        origins = [(start, trial) for start in self.starts for trial in start.usable[:2]]
        if count > 0 and origins:
            starts, trials = zip(*itertools.islice(itertools.cycle(origins), count), strict=True)
            choices = np.array([trial.choice for trial in trials])
            ceilings = self._problem.check(choices)[0] * (1 + _SCATTER * np.linspace(0.3, 1, count))
            self._push(starts, list(random_walk(self._problem, choices, ceilings, 8 * groups, self._rng)[:, None]))

    def _round(self, lines: Sequence[Line], rank: int = 1) -> np.ndarray:
        """Returns how many of the designs that each line pushed were expected to pass."""
        learner, expected = self.learner, np.zeros(len(lines))
        networks = [self._fit(line, _TRAINING_STEPS * (line is lines[0])) for line in lines]
        candidates = self._search(lines, networks, rank)
        for batch in range(_BATCHES):
            if batch:
                networks = [self._fit(line, 0) for line in lines]
            picks = [
                self._pick(own, network, line, rank, math.ceil(_BATCH / len(lines)))
                for line, network, own in zip(lines, networks, candidates, strict=True)
            ]
            if not any(map(len, picks)):
                break
            forecasts = list(map(learner.forecast, networks, picks))
            expected += [learner.chances(forecast).sum() for forecast in forecasts]
            self._push(lines, picks)
            for forecast, own in zip(forecasts, picks, strict=True):
                learner.score(forecast, self._ledger.pushed(own))
        return expected

    def _fit(self, line: Line, iterations: int) -> LocalNetwork:
        return self.learner.fit(self._ledger.usable, line.center, iterations, bool(self._problem.loss_price))

    def _search(self, lines: Sequence[Line], networks: Sequence[LocalNetwork], rank: int) -> list[Candidates]:
        """Each line's candidates that pass the code. It takes as its own those that another has already pushed."""
        jobs = [self._job(lines[number % len(lines)], networks[number % len(lines)], rank) for number in range(ISLANDS)]
        if len(lines) == 1 and self._code_governs(lines[0]):
            jobs[::2] = map(self._afresh, jobs[::2])
        next(self._stances)  # so that each line meets them all
        if not self._splices:
            by_island = self.islands.map(self.scouts.search, jobs)
        elif lines[0] in self.starts:  # they end too early to gain by splicing
            by_island = self.scouts.search_and_stock(jobs)
        else:
            by_island = self.scouts.search_and_splice(jobs)
        by_line = [by_island[number :: len(lines)] for number in range(len(lines))]
        pools = [pooled(self._problem, own) for own in by_line]
        for line, pool, own in zip(lines, pools, by_line, strict=True):
            line.add(self._ledger.pushed(pool.choices))
            line.candidates = np.vstack([candidates.choices[:: CANDIDATES * len(own) // _DONORS] for candidates in own])
        return [pool.where(line.admits(pool.choices)) for line, pool in zip(lines, pools, strict=True)]

    def _job(self, line: Line, network: LocalNetwork, rank: int) -> Job:
        (caution, reach, strictness), to_beat, usable = next(self._stances), line.cost_at(rank), line.usable
        error = min(self.learner.error_slope(line.center), 1.0)
        margin = error * (caution if np.isfinite(to_beat) else 1)
        doubt = self._rng.random() if self._is_stalled(line) else 0.0
        guide = line.confined(self.learner.guide(network, reach * line.radius, margin, doubt))
        if price := self._problem.loss_price:
            repairs = self.learner.log_outputs(
                network, line.center, lambda own: price * self._problem.frame.story_losses(own)
            )
            guide = guide.with_outputs(repairs)._replace(costs=len(repairs))
        places = (len(usable) * self._rng.random(_DONORS) ** 2).astype(int)
        donors = np.array([usable[place].choice for place in places])
        starts = np.vstack([line.center.choice, donors[:7]])
        return Job(
            starts,
            np.vstack([donors, line.candidates]),
            guide,
            to_beat,
            PENALTY * (strictness if np.isfinite(to_beat) else 10),
        )

    def _is_stalled(self, line: Line) -> bool:
        """The starts are meant to end early."""
        return line.idle >= 1 and bool(np.isfinite(line.incumbent_cost)) and line not in self.starts

    def _code_governs(self, line: Line) -> bool:
        """A line that stalls a little above the best known under the code checks may be in the wrong basin of them."""
        return line.incumbent_cost <= (_NEAR_CODE if line.idle >= 1 else NEAR_INCUMBENT) * self._code_cost

    def _afresh(self, job: Job) -> Job:
        """Where the code checks govern, the network has little to add, and a new random start has more.

        Most such starts all but ignore the network, which knows nothing of the basin that they look for.
        """
        designs = self._space.decode(self._space.box.sample(self._rng, _DONORS))
        guide = discounted(job.guide, self._rng.random() ** 4)._replace(radius=np.inf)
        return job._replace(starts=designs[:1], donors=designs, guide=guide)

    def _pick(self, candidates: Candidates, network: LocalNetwork, line: Line, rank: int, most: int) -> np.ndarray:
        """The new candidates with the most expected saving, kept apart from each other."""
        candidates, to_beat = candidates.where(self._ledger.is_new(candidates.choices)), line.cost_at(rank)
        if not self._problem.loss_price:  # the cost is certain
            candidates = candidates.where(candidates.costs < to_beat * (1 - 1e-9))
        if not len(candidates.costs):
            return candidates.choices
        learner, stalled = self.learner, rank == 1 and self._is_stalled(line)
        forecast = learner.forecast(network, candidates.choices)
        chances = learner.chances(forecast, stalled)
        if np.isfinite(to_beat):
            scores = chances * self._savings(candidates, forecast, to_beat)
            if scores.max() < _MIN_SAVING:
                return candidates.choices[:0]
        else:
            scores = 1 / (20 + np.arange(len(chances)))
        if stalled:  # one that is all but sure to pass need not be new
            scores *= np.maximum(unlikeness(network, forecast), chances**2)
        picks: list[int] = []
        while len(picks) < most and scores.max() > 0:
            picks.append(int(scores.argmax()))
            scores *= learner.left_to_learn(forecast, picks[-1])
            if stalled:
                scores *= unlikeness(network, forecast, picks[-1])
            scores[picks[-1]] = 0
        return candidates.choices[picks]

    def _savings(self, candidates: Candidates, forecast: Forecast, to_beat: float) -> np.ndarray:
        """Give the expected saving of each find that passes, as a share of the cost to beat."""
        if not self._problem.loss_price:
            return 1 - candidates.costs / to_beat
        repairs = self._problem.repair_costs(forecast.drifts)
        savings = 1 - (self._problem.check(candidates.choices)[0] + repairs) / to_beat
        return expected_gain(savings, _REPAIRS_ERROR * forecast.novelty * repairs / to_beat)
