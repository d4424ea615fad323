"""The adaptive evaluator, which is the default: surrogate-assisted optimization in trust regions.

A round fits a network to the pushovers so far, searches it for cheap candidates, and pushes the most promising ones.
Several independent starts run such rounds first, sharing only their pushovers. One joint search then continues from all
of them, until it stops gaining or the budget is spent.
"""

import functools
import itertools
import math
from collections.abc import Sequence

import numpy as np

from optimize.frame.candidate_search import AlgorithmFactory, CandidateSearch, IslandJob, CANDIDATES_PER_ISLAND
from optimize.frame.code_only import random_walk
from optimize.frame.effort import Effort
from optimize.frame.evaluation_cache import LISTED_DESIGNS, PUSHOVERS_PER_UNIT, EvaluationCache
from optimize.frame.inner_search import PENALTY, Candidates, merge_candidates
from optimize.frame.islands import ISLANDS, Islands
from optimize.frame.learner import Forecast, Learner, LocalFit, expected_improvement
from optimize.frame.starts import STRENGTH_PATTERNS, island_code_optimum, strengthened
from optimize.frame.trust_region import TrustRegion
from surrogate.features import physical_features
from xp import X
import time,os
from collections import Counter
TIMES=Counter()

_STRENGTH_FACTORS = 1.15, 1.3, 1.5, 1.8, 2.3, 3.0, 5.0, 10.0, 30.0  # on the strength and stiffness that the code needs
_SAMPLES_EXTRA_COST = 0.06  # at most, as a share of the cost
_BATCH = X("B",8)  # in units of the budget. It is fixed, so that the number of workers cannot change the result
_BATCHES = X("nb",2)  # in a round. The network is refitted between them
_TRAINING_STEPS = X("it",5)
_DONORS = 40  # from the pushed designs, and as many from the candidates
_MIN_EXPECTED_SAVING = X("mes",5e-6)  # as a share of the incumbent's cost
_REPAIRS_ERROR = 0.1  # relative, per unit of distance
_STARTS_BUDGET_SHARE = X("ss",0.25)
_NEAR_CODE_OPTIMUM = 1.03  # times the least cost under the code checks alone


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
        """`reserved` designs of the budget are kept for verification."""
        self._cache, self._problem, self._space = cache, cache.problem, cache.problem.space
        self._rng, self._reserved, self._splices = rng, reserved, splices and X("splice",0)
        self.batch = _BATCH * PUSHOVERS_PER_UNIT[cache.solver]
        self.islands = Islands(self._problem, rng, threads)
        self.candidate_search = CandidateSearch(self._problem, self.islands, new_algorithm)
        self.features = physical_features(self._problem.frame, self._space.columns, self._space.beams)
        self._code_optimum_cost = np.inf
        self.starts: list[TrustRegion] = []

    @functools.cached_property
    def learner(self) -> Learner:
        """It is made on first use, because it loads torch."""
        return Learner(self._cache, self.features, self._rng)

    def run(self, effort: Effort, usual_designs: int) -> np.ndarray:
        """Run the search, and return the best choice by the code checks alone. If that fails them, nothing is pushed.

        `usual_designs` is the default budget. A larger budget gives the starts no more, so that a run which is resumed
        with one retraces its path.
        """
        TIMES.clear(); self.t0=t=time.time()
        optima = self.islands.map(lambda island, _: island_code_optimum(island), range(ISLANDS))
        TIMES["code"]+=time.time()-t
        optima.sort(key=lambda candidates: (candidates.code_excesses[0], candidates.costs[0]))
        self._code_optimum_cost = optima[0].costs[0]
        passing = [candidates for candidates in optima if candidates.code_excesses[0] == 0]
        self.starts = [TrustRegion(candidates.choices[:_DONORS]) for candidates in passing[: X("starts",effort.starts)]]
        if self.starts:
            self._search_from_starts(effort, usual_designs)
        if os.environ.get("V"): print({k:round(v,1) for k,v in TIMES.items()})
        return optima[0].choices[0]

    def _search_from_starts(self, effort: Effort, usual_designs: int) -> None:
        cache = self._cache
        usual = min(cache.designs_left(solver="opensees"), usual_designs) - self._reserved
        for_later = cache.designs_left(solver="opensees") - math.ceil(_STARTS_BUDGET_SHARE * usual)
        t=time.time()
        self._strengthen_starts()
        self._sample_near_starts()
        TIMES["sample"]+=time.time()-t
        if len(cache.finished_trials) < 2:  # too few to fit a network to
            return
        if len(self.starts) > 1:
            self._run_rounds(self.starts, X("sp",1), for_later)
        joint = TrustRegion(np.vstack([start.candidates for start in self.starts]))
        joint.add(cache.trials.values())
        while True:
            self._run_rounds([joint], X("pat",4), self._reserved)
            # While a false incumbent stood, no design that costs as much was tried.
            incumbent = cache.best
            t=time.time()
            if not incumbent.passes or cache.best_verified(1, self._reserved) in ([], [incumbent]):
                break
            if os.environ.get("V"): print("false incumbent",incumbent.outcome.status,incumbent.worst,incumbent.outcome.softening.max(),time.time()-t)
            joint = TrustRegion(joint.candidates)
            joint.add(cache.trials.values())
        if cache.designs_left(self._reserved) and joint.cost_to_beat(LISTED_DESIGNS)>1.005*joint.cost_to_beat():
            self._round([joint], rank=LISTED_DESIGNS)  # otherwise the runners-up would only be earlier incumbents

    def _strengthen_starts(self) -> None:
        """Push each start's code optimum, and then ever stronger versions of it until one passes."""
        self._push(self.starts, [start.candidates[:1] for start in self.starts])
        patterns = dict(zip(self.starts, itertools.cycle(STRENGTH_PATTERNS), strict=False))
        factors = iter(_STRENGTH_FACTORS)
        while failing := [start for start in self.starts if np.isinf(start.cost_to_beat())]:
            attempts = list(itertools.product(itertools.islice(factors, 2), failing))[:ISLANDS]
            if not attempts or not self._cache.designs_left(self._reserved):
                break
            jobs = [(start.candidates[0], patterns[start], factor) for factor, start in attempts]
            stronger = self.islands.map(lambda island, job: strengthened(island, self.features, *job), jobs)
            self._push([start for _, start in attempts], stronger)

    def _sample_near_starts(self) -> None:
        """Push random designs near each start's best two, as the network's first training samples."""
        groups = len(self._problem.frame.groups)
        wanted = max(X("ns",2) * self.batch, 2 * groups) - len(self._cache.finished_trials)
        count = min(wanted, self._cache.designs_left(self._reserved) // 2)
        origins = [(start, trial) for start in self.starts for trial in start.trials[:2]]
        if count <= 0 or not origins:
            return
        starts, trials = zip(*itertools.islice(itertools.cycle(origins), count), strict=True)
        choices = np.array([trial.choice for trial in trials])
        ceilings = self._problem.check(choices).costs * (1 + _SAMPLES_EXTRA_COST * np.linspace(0.3, 1, count))
        samples = random_walk(self._problem, choices, ceilings, X("walk",4) * groups, self._rng)
        self._push(self.starts, [samples[[origin is start for origin in starts]] for start in self.starts])

    def _run_rounds(self, regions: list[TrustRegion], patience: float, reserved: int) -> None:
        """Run rounds until every region has stalled for `patience` rounds, or only `reserved` designs are left."""
        while self._cache.designs_left(reserved):
            regions = [region for region in regions if region.trials and region.stall < patience]
            if not regions:
                return
            for region, expected_passes in zip(regions, self._round(regions), strict=True):
                region.update(was_misled=expected_passes > self.batch/8)
            if os.environ.get("V"): print(f"{time.time()-self.t0:.1f}",len(self._cache.trials),f"e{self.learner.error:.2f} s{self.learner._softening_limit:.2f}",[(round(r.cost_to_beat()),round(r.trials[0].cost),round(r.radius,2),r.stall) for r in regions],round(expected_passes,1))

    def _round(self, regions: Sequence[TrustRegion], rank: int = 1) -> np.ndarray:
        """Fit, search and push, looking for designs that would take this rank among those that pass.

        Return, for each region, how many of the designs that it pushed were expected to pass.
        """
        t=time.time()
        learner, expected_passes = self.learner, np.zeros(len(regions))
        TIMES["torch"]+=time.time()-t;t=time.time()
        fits = self._fit(regions, _TRAINING_STEPS)
        TIMES["fit"]+=time.time()-t;t=time.time()
        candidates_by_region = self._find_candidates(regions, fits, rank)
        TIMES["search"]+=time.time()-t;t=time.time()
        for batch in range(_BATCHES):
            if batch:
                fits = self._fit(regions, X("it2",0))
            TIMES["fit"]+=time.time()-t;t=time.time()
            picks = [
                self._pick(candidates, fit, region.cost_to_beat(rank), math.ceil(self.batch / len(regions)))
                for region, fit, candidates in zip(regions, fits, candidates_by_region, strict=True)
            ]
            forecasts = [learner.forecast(fit, choices) if len(choices) else None for fit, choices in zip(fits,picks)]
            if not any(forecasts):
                break
            expected_passes += [learner.pass_probabilities(forecast).sum() if forecast else 0 for forecast in forecasts]
            TIMES["pick"]+=time.time()-t;t=time.time()
            self._push(regions, picks)
            TIMES["push"]+=time.time()-t;t=time.time()
            forecast = Forecast(*map(np.concatenate, zip(*filter(None,forecasts), strict=True)))
            learner.record_errors(forecast, self._cache.look_up(np.vstack(picks)))
        return expected_passes

    def _push(self, regions: Sequence[TrustRegion], choices_by_region: Sequence[np.ndarray]) -> None:
        """Push all the choices as one batch, and give each region the trials of its choices."""
        self._cache.push(np.vstack(choices_by_region), self._reserved)
        for region, choices in zip(regions, choices_by_region, strict=True):
            region.add(self._cache.trials_of(choices))

    def _fit(self, regions: Sequence[TrustRegion], iterations: int) -> list[LocalFit]:
        """The regions share one hidden layer, which is trained round the first."""
        self.learner.update()
        counts_repairs = bool(self._problem.loss_price)
        return [self.learner.fit(region.center, iterations if region is regions[0] else 0, counts_repairs) for region in regions]

    def _find_candidates(self, regions: Sequence[TrustRegion], fits: Sequence[LocalFit], rank: int) -> list[Candidates]:
        """Share the islands among the regions, and return each region's candidates."""
        count = len(regions)
        jobs = [self._job(regions[island % count], fits[island % count], rank) for island in range(ISLANDS)]
        if X("restart",1) and count == 1 and regions[0].cost_to_beat() <= (_NEAR_CODE_OPTIMUM if regions[0].stall else 1.003) * self._code_optimum_cost:
            jobs[::2] = [self._random_restart(job) for job in jobs[::2]]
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
            by_region.append(merged)
        return by_region

    def _job(self, region: TrustRegion, fit: LocalFit, rank: int) -> IslandJob:
        """Each island draws how boldly it searches, so that their candidates differ."""
        learner, rng, cost_to_beat = self.learner, self._rng, region.cost_to_beat(rank)
        margin, penalty = rng.uniform(*X("mg",(-1, 0.6))), PENALTY * rng.uniform(*X("pen",(1, 4)))
        if np.isinf(cost_to_beat):  # until a design passes, every island is cautious
            margin, penalty = 1, 10 * PENALTY
        surrogate = learner.surrogate(fit, region.radius * 2 ** rng.uniform(-1, 1), margin*X("ms_",0.3))
        if self._problem.loss_price:
            repairs = learner.log_outputs(fit, region.center, self._story_repair_costs)
            surrogate = surrogate.with_outputs(repairs)._replace(cost_outputs=len(repairs))
        ranks = (len(region.trials) * rng.random(_DONORS) ** X("dp",2)).astype(int)  # squared, to favor the best
        donors = np.array([region.trials[drawn].choice for drawn in ranks])
        starts = np.vstack([region.center.choice, donors[:7]])
        return IslandJob(starts, np.vstack([donors, region.candidates]), surrogate, cost_to_beat, penalty, X("ev",1.0)*min(1,X("cap",7)/len(self._problem.frame.groups)) if not self._splices else X("ev",1.0))

    def _story_repair_costs(self, drifts: np.ndarray) -> np.ndarray:
        return self._problem.loss_price * self._problem.frame.story_losses(drifts)

    def _random_restart(self, job: IslandJob) -> IslandJob:
        """Return the job with a random start and no trust region, to look for another basin of the code checks.

        Most restarts almost ignore the network, which knows nothing of such a basin.
        """
        choices = self._space.decode(self._space.box.sample(self._rng, _DONORS))
        surrogate = job.surrogate.relaxed(self._rng.random() ** 4)._replace(radius=np.inf)
        return job._replace(starts=choices[:1], donors=choices, surrogate=surrogate, evaluations_share=1.0 if self._splices else 3.0)

    def _pick(self, candidates: Candidates, fit: LocalFit, cost_to_beat: float, count: int) -> np.ndarray:
        """Draw up to `count` new candidates, in proportion to their expected savings. Return their choices."""
        candidates = candidates.where(self._cache.is_new(candidates.choices))
        if not self._problem.loss_price:  # without repairs, the cost is certain
            candidates = candidates.where(candidates.costs < cost_to_beat * (1 - 1e-9))
        if np.isinf(cost_to_beat) or not len(candidates.costs):
            return candidates.choices[self._rng.permutation(len(candidates.costs))[:count]]
        forecast = self.learner.forecast(fit, candidates.choices)
        scores = self.learner.pass_probabilities(forecast) * self._savings(candidates, forecast, cost_to_beat)
        rows = np.flatnonzero(scores > _MIN_EXPECTED_SAVING)
        order = np.argsort(self._rng.exponential(size=len(rows)) / scores[rows]**X("pw",1))
        return candidates.choices[rows[order[:count]]]

    def _savings(self, candidates: Candidates, forecast: Forecast, cost_to_beat: float) -> np.ndarray:
        """Return each candidate's expected saving if it passes, as a share of the cost to beat."""
        if not self._problem.loss_price:
            return 1 - candidates.costs / cost_to_beat
        repairs = self._problem.repair_costs(forecast.drifts)
        savings = 1 - (self._problem.check(candidates.choices).costs + repairs) / cost_to_beat
        return expected_improvement(savings, _REPAIRS_ERROR * forecast.distances * repairs / cost_to_beat)
