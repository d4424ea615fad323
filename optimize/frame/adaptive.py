"""The adaptive evaluator, which is the default: surrogate-assisted optimization in trust regions.

A round fits a network to the pushovers so far, searches it for cheap candidates, and pushes the most promising ones.
Several independent starts run such rounds first, sharing only their pushovers. One joint search then continues from all
of them, until it stops gaining or the budget is spent.
"""

import functools
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from optimize.frame.candidate_search import (
    CANDIDATES_PER_ISLAND,
    NEAR_INCUMBENT,
    AlgorithmFactory,
    CandidateSearch,
    IslandJob,
)
from optimize.frame.code_only import random_walk
from optimize.frame.effort import Effort
from optimize.frame.evaluation_cache import LISTED_DESIGNS, EvaluationCache
from optimize.frame.inner_search import PENALTY, Candidates, merge_candidates
from optimize.frame.islands import ISLANDS, Islands
from optimize.frame.learner import (
    MANY_GROUPS,
    Forecast,
    Learner,
    LocalNetwork,
    expected_improvement,
    response_diversity,
)
from optimize.frame.starts import STRENGTH_PATTERNS, island_code_optimum, strengthened
from optimize.frame.trust_region import TrustRegion
from optimize.frame.weaker_beams import WeakerBeamsRegion
from surrogate.features import feature_places, physical_features


class _IslandSettings(NamedTuple):
    """How boldly an island searches. The islands take these in turn, so that their candidates differ."""

    margin: float
    """The margin that it keeps from the predicted limits, in typical errors of the network."""
    radius_factor: float
    penalty_factor: float


_ISLAND_SETTINGS = (
    _IslandSettings(margin=0.6, radius_factor=1, penalty_factor=3),
    _IslandSettings(margin=0, radius_factor=1, penalty_factor=1),
    _IslandSettings(margin=-0.5, radius_factor=1, penalty_factor=3),
    _IslandSettings(margin=0, radius_factor=2, penalty_factor=3),
    _IslandSettings(margin=0, radius_factor=0.5, penalty_factor=5),
    _IslandSettings(margin=-1, radius_factor=1, penalty_factor=2),
    _IslandSettings(margin=0.2, radius_factor=1, penalty_factor=2),
    _IslandSettings(margin=-0.3, radius_factor=2, penalty_factor=1),
)

# The initial samples.
_STRENGTH_FACTORS = 1.15, 1.3, 1.5, 1.8, 2.3, 3.0, 5.0, 10.0, 30.0  # on the strength and stiffness that the code needs
_SAMPLES_PER_GROUP = 2
_SAMPLES_EXTRA_COST = 0.06  # at most, as a share of the cost

# A round.
_BATCHES = 2  # the network is refitted between them
_BATCH = 8  # designs. It is fixed, so that the number of workers cannot change the result
_TRAINING_STEPS = 3
_DONORS = 40  # from the pushed designs, and as many from the candidates
_MIN_EXPECTED_SAVING = 5e-6  # of a batch's best design, as a share of the incumbent's cost
_REPAIRS_ERROR = 0.1  # relative, per unit of novelty

# The stages. Each share of patience is a share of the joint search's.
_STARTS_BUDGET_SHARE = 0.25
_MAX_DESIGNS_PER_START = 30  # in a tall frame, the joint search makes better use of more
_STARTS_PATIENCE_SHARE = 0.3
_DESCENT_PATIENCE_SHARE = 0.2
_PATIENCE_SHARE_AFTER_DESCENTS = 0.7
_DESCENT_DESIGNS_PER_GROUP = 5  # at most
_NEAR_CODE_OPTIMUM = 1.03  # times the least cost under the code checks alone
_RUNNER_UP_ROUNDS = 2
_GOOD_RUNNER_UP = 1.005  # times the incumbent's cost


class AdaptiveSearch:
    """One adaptive search. Its results are the trials that it leaves in the evaluation cache."""

    def __init__(
        self,
        cache: EvaluationCache,
        new_algorithm: AlgorithmFactory,
        rng: np.random.Generator,
        threads: int,
        reserved: int,
        splices: bool,
    ) -> None:
        """`reserved` designs of the budget are kept for verification. `splices` turns on the splicing of stories."""
        self._cache, self._problem, self._space = cache, cache.problem, cache.problem.space
        self._rng, self._reserved, self._splices = rng, reserved, splices
        self._group_count = len(self._problem.frame.groups)
        self.islands = Islands(self._problem, rng, threads)
        self.candidate_search = CandidateSearch(self._problem, self.islands, new_algorithm)
        self.features = physical_features(self._problem.frame, self._space.columns, self._space.beams)
        self._island_settings = itertools.cycle(_ISLAND_SETTINGS)
        self._code_optimum_cost = np.inf
        self.starts: list[TrustRegion] = []

    @functools.cached_property
    def learner(self) -> Learner:
        """It is made on first use, because it loads torch."""
        return Learner(self._space, self.features, self._rng, self._cache.drift_factors)

    def run(self, effort: Effort, usual_designs: int) -> np.ndarray:
        """Run the search, and return the best choice by the code checks alone. If that fails them, nothing is pushed.

        `usual_designs` is the default budget. A larger budget gives the starts no more, so that a run which is resumed
        with one retraces its path.
        """
        optima = self.islands.map(lambda island, _: island_code_optimum(island), range(ISLANDS))
        optima.sort(key=lambda candidates: (candidates.code_excesses[0], candidates.costs[0]))
        self._code_optimum_cost = optima[0].costs[0]
        passing = [candidates for candidates in optima if candidates.code_excesses[0] == 0]
        self.starts = [TrustRegion(candidates.choices[:_DONORS]) for candidates in passing[: effort.starts]]
        if self.starts:
            self._search_from_starts(effort, usual_designs)
        return optima[0].choices[0]

    def _search_from_starts(self, effort: Effort, usual_designs: int) -> None:
        usual = min(self._cache.designs_left(), usual_designs) - self._reserved
        for_starts = min(math.ceil(_STARTS_BUDGET_SHARE * usual), _MAX_DESIGNS_PER_START * effort.starts)
        for_later = self._cache.designs_left() - for_starts
        self._strengthen_starts()
        self._sample_near_starts()
        if len(self._cache.finished_trials) < 2:  # too few to fit a network to
            return
        if len(self.starts) > 1:
            self._run_rounds(self.starts, _STARTS_PATIENCE_SHARE * effort.patience, for_later)
        # A round pushes the same number of designs in any frame, so a large frame needs more rounds.
        self._joint_search(effort.patience * max(1, self._group_count / MANY_GROUPS))

    def _strengthen_starts(self) -> None:
        """Push each start's code optimum, and then ever stronger versions of it until one passes."""
        self._push(self.starts, [start.candidates[:1] for start in self.starts])
        patterns = dict(zip(self.starts, itertools.cycle(STRENGTH_PATTERNS), strict=False))
        factors = iter(_STRENGTH_FACTORS)
        while failing := [start for start in self.starts if np.isinf(start.incumbent_cost)]:
            attempts = list(itertools.product(itertools.islice(factors, 2), failing))[:ISLANDS]
            if not attempts or not self._cache.designs_left(self._reserved):
                break
            jobs = [(start.candidates[0], patterns[start], factor) for factor, start in attempts]
            stronger = self.islands.map(lambda island, job: strengthened(island, self.features, *job), jobs)
            self._push([start for _, start in attempts], stronger)

    def _sample_near_starts(self) -> None:
        """Push random designs near each start's best two, as the network's first training samples."""
        wanted = _SAMPLES_PER_GROUP * self._group_count + 3 - len(self._cache.finished_trials)
        count = min(wanted, self._cache.designs_left(self._reserved) // 2)
        origins = [(start, trial) for start in self.starts for trial in start.finished_trials[:2]]
        if count <= 0 or not origins:
            return
        starts, trials = zip(*itertools.islice(itertools.cycle(origins), count), strict=True)
        choices = np.array([trial.choice for trial in trials])
        ceilings = self._problem.check(choices).costs * (1 + _SAMPLES_EXTRA_COST * np.linspace(0.3, 1, count))
        samples = random_walk(self._problem, choices, ceilings, 8 * self._group_count, self._rng)
        self._push(starts, [sample[None] for sample in samples])

    def _joint_search(self, patience: float) -> None:
        """Continue from all starts in one trust region, verify its incumbent, and then look for runners-up."""
        joint = TrustRegion(np.vstack([start.candidates for start in self.starts]))
        joint.add(self._cache.trials.values())
        if self._group_count > MANY_GROUPS and self._descend(joint, _DESCENT_PATIENCE_SHARE * patience):
            joint.reset_progress()
            patience *= _PATIENCE_SHARE_AFTER_DESCENTS
        self._run_rounds([joint], patience, self._reserved)
        # While a false incumbent stood, no design that costs as much was tried.
        while self._cache.incumbent_fails_verification(self._reserved):
            joint.reset_progress()
            self._run_rounds([joint], patience, self._reserved)
        joint.end_detour()
        for _ in range(_RUNNER_UP_ROUNDS):  # otherwise the runners-up would only be earlier incumbents
            has_poor_runners_up = joint.cost_to_beat(LISTED_DESIGNS) > _GOOD_RUNNER_UP * joint.incumbent_cost
            if has_poor_runners_up and self._cache.designs_left(self._reserved):
                self._round([joint], rank=LISTED_DESIGNS)

    def _descend(self, joint: TrustRegion, patience: float) -> bool:
        """Search briefly, and then restart with weaker beams until the cost stops falling.

        Return whether there was any restart.
        """
        cache, places = self._cache, feature_places(self._problem.frame)
        designs = _DESCENT_DESIGNS_PER_GROUP * self._group_count
        self._run_rounds([joint], patience, max(self._reserved, cache.designs_left(designs)))
        previous_cost = np.inf
        while _NEAR_CODE_OPTIMUM * self._code_optimum_cost < cache.incumbent_cost < previous_cost:
            if not cache.designs_left(self._reserved + designs):
                break
            previous_cost = cache.incumbent_cost
            weaker = WeakerBeamsRegion(joint.candidates, cache.best, self.learner.features, places)
            weaker.add(cache.trials.values())
            self._run_rounds([weaker], patience, cache.designs_left(designs))
            joint.add(cache.trials.values())
        return bool(np.isfinite(previous_cost))

    def _run_rounds(self, regions: list[TrustRegion], patience: float, reserved: int) -> None:
        """Run rounds until every region has stalled for `patience` rounds, or only `reserved` designs are left."""
        while self._cache.designs_left(reserved):
            regions = [region for region in regions if region.finished_trials and region.stall < patience]
            if not regions:
                return
            if self._is_stalled(regions[0]):
                regions[0].diversify(self.learner.distances_between)
            for region, expected_passes in zip(regions, self._round(regions), strict=True):
                region.update(expected_passes)

    def _round(self, regions: Sequence[TrustRegion], rank: int = 1) -> np.ndarray:
        """Fit, search and push, looking for designs that would take this rank among those that pass.

        Return, for each region, how many of the designs that it pushed were expected to pass.
        """
        learner, expected_passes = self.learner, np.zeros(len(regions))
        # The regions share one hidden layer, which is trained once a round.
        networks = [self._fit(region, _TRAINING_STEPS if region is regions[0] else 0) for region in regions]
        candidates_by_region = self._find_candidates(regions, networks, rank)
        picks_per_region = math.ceil(_BATCH / len(regions))
        for batch in range(_BATCHES):
            if batch:
                networks = [self._fit(region, 0) for region in regions]
            picks = [
                self._pick(candidates, network, region, rank, picks_per_region)
                for region, network, candidates in zip(regions, networks, candidates_by_region, strict=True)
            ]
            if not any(map(len, picks)):
                break
            forecasts = list(map(learner.forecast, networks, picks))
            expected_passes += [learner.pass_probabilities(forecast).sum() for forecast in forecasts]
            self._push(regions, picks)
            for forecast, choices in zip(forecasts, picks, strict=True):
                learner.record_errors(forecast, self._cache.trials_of(choices))
        return expected_passes

    def _push(self, regions: Sequence[TrustRegion], choices_by_region: Sequence[np.ndarray]) -> None:
        """Push all the choices as one batch, and give each region the trials of its choices."""
        self._cache.push(np.vstack(choices_by_region), "smooth", self._reserved)
        for region, choices in zip(regions, choices_by_region, strict=True):
            region.add(self._cache.trials_of(choices))

    def _fit(self, region: TrustRegion, iterations: int) -> LocalNetwork:
        counts_repairs = bool(self._problem.loss_price)
        return self.learner.fit(self._cache.finished_trials, region.center, iterations, all_drifts=counts_repairs)

    def _find_candidates(
        self, regions: Sequence[TrustRegion], networks: Sequence[LocalNetwork], rank: int
    ) -> list[Candidates]:
        """Share the islands among the regions, and return each region's candidates."""
        count = len(regions)
        jobs = [self._job(regions[island % count], networks[island % count], rank) for island in range(ISLANDS)]
        if count == 1 and self._code_governs(regions[0]):
            jobs[::2] = [self._random_restart(job) for job in jobs[::2]]
        next(self._island_settings)  # shift them by one, so that in time each region gets them all
        if not self._splices:
            by_island = self.islands.map(self.candidate_search.search, jobs)
        elif regions[0] in self.starts:  # the starts end too early to gain from splicing
            by_island = self.candidate_search.search_and_collect(jobs)
        else:
            by_island = self.candidate_search.search_and_splice(jobs)

        by_region = []
        for number, region in enumerate(regions):
            found = by_island[number::count]
            merged = merge_candidates(self._problem, found)
            region.add(self._cache.trials_of(merged.choices))  # another region may have pushed them already
            stride = CANDIDATES_PER_ISLAND * len(found) // _DONORS
            region.candidates = np.vstack([candidates.choices[::stride] for candidates in found])
            by_region.append(merged.where(region.admits(merged.choices)))
        return by_region

    def _job(self, region: TrustRegion, network: LocalNetwork, rank: int) -> IslandJob:
        learner, settings, cost_to_beat = self.learner, next(self._island_settings), region.cost_to_beat(rank)
        if np.isinf(cost_to_beat):  # until a design passes, every island is cautious
            settings = settings._replace(margin=1, penalty_factor=10)
        margin = learner.typical_error(region.center) * settings.margin
        exploration = self._rng.random() if self._is_stalled(region) else 0.0
        surrogate = learner.surrogate(network, settings.radius_factor * region.radius, margin, exploration)
        surrogate = region.constrained(surrogate)
        if self._problem.loss_price:
            repairs = learner.log_outputs(network, region.center, self._story_repair_costs)
            surrogate = surrogate.with_outputs(repairs)._replace(cost_outputs=len(repairs))
        trials = region.finished_trials
        ranks = (len(trials) * self._rng.random(_DONORS) ** 2).astype(int)  # squared, to favor the best
        donors = np.array([trials[drawn].choice for drawn in ranks])
        return IslandJob(
            starts=np.vstack([region.center.choice, donors[:7]]),
            donors=np.vstack([donors, region.candidates]),
            surrogate=surrogate,
            cost_to_beat=cost_to_beat,
            penalty=PENALTY * settings.penalty_factor,
        )

    def _story_repair_costs(self, drifts: np.ndarray) -> np.ndarray:
        return self._problem.loss_price * self._problem.frame.story_losses(drifts)

    def _is_stalled(self, region: TrustRegion) -> bool:
        """Return whether it should explore more. A start never does, since it is meant to end early."""
        return region.stall >= 1 and bool(np.isfinite(region.incumbent_cost)) and region not in self.starts

    def _code_governs(self, region: TrustRegion) -> bool:
        """Return whether the incumbent costs about as much as the best design known under the code checks alone.

        The margin is wider for a region that has stalled, which may be in the wrong basin of those checks.
        """
        cost_ratio = _NEAR_CODE_OPTIMUM if region.stall >= 1 else NEAR_INCUMBENT
        return region.incumbent_cost <= cost_ratio * self._code_optimum_cost

    def _random_restart(self, job: IslandJob) -> IslandJob:
        """Return the job with a random start and no trust region, to look for another basin of the code checks.

        Most restarts almost ignore the network, which knows nothing of such a basin.
        """
        choices = self._space.decode(self._space.box.sample(self._rng, _DONORS))
        surrogate = job.surrogate.relaxed(self._rng.random() ** 4)._replace(radius=np.inf)
        return job._replace(starts=choices[:1], donors=choices, surrogate=surrogate)

    def _pick(
        self, candidates: Candidates, network: LocalNetwork, region: TrustRegion, rank: int, count: int
    ) -> np.ndarray:
        """Return the choices of up to `count` new candidates that have a large expected saving and are not alike."""
        cost_to_beat = region.cost_to_beat(rank)
        candidates = candidates.where(self._cache.is_new(candidates.choices))
        if not self._problem.loss_price:  # without repairs, the cost is certain
            candidates = candidates.where(candidates.costs < cost_to_beat * (1 - 1e-9))
        if not len(candidates.costs):
            return candidates.choices
        learner, stalled = self.learner, rank == 1 and self._is_stalled(region)
        forecast = learner.forecast(network, candidates.choices)
        probabilities = learner.pass_probabilities(forecast, stalled)
        if np.isfinite(cost_to_beat):
            scores = probabilities * self._savings(candidates, forecast, cost_to_beat)
            if scores.max() < _MIN_EXPECTED_SAVING:
                return candidates.choices[:0]
        else:  # with no incumbent there is no saving, so the candidates keep their order
            scores = 1 / (20 + np.arange(len(probabilities)))
        if stalled:  # avoid responses like those of known failures, unless the design is almost sure to pass
            scores *= np.maximum(response_diversity(network, forecast), probabilities**2)
        picks: list[int] = []
        while len(picks) < count and scores.max() > 0:
            picked = int(scores.argmax())
            picks.append(picked)
            scores *= learner.crowding_factors(forecast, picked)
            if stalled:
                scores *= response_diversity(network, forecast, picked)
            scores[picked] = 0
        return candidates.choices[picks]

    def _savings(self, candidates: Candidates, forecast: Forecast, cost_to_beat: float) -> np.ndarray:
        """Return each candidate's expected saving if it passes, as a share of the cost to beat."""
        if not self._problem.loss_price:
            return 1 - candidates.costs / cost_to_beat
        repairs = self._problem.repair_costs(forecast.drifts)
        savings = 1 - (self._problem.check(candidates.choices).costs + repairs) / cost_to_beat
        return expected_improvement(savings, _REPAIRS_ERROR * forecast.novelty * repairs / cost_to_beat)
