"""The adaptive evaluator, which is the default: surrogate-assisted optimization in a trust region.

A start begins at the optimum of the code checks alone, and pushes a first sample of designs. Each round then fits the
network, lets the algorithm search it, pushes the most promising candidates, and moves the trust region.
"""

import functools
import itertools

import numpy as np

from frames.nonlinear.solver import COMPILED, OPENSEES
from optimize.frame.candidate_search import AlgorithmFactory, CandidateSearch, IslandJob
from optimize.frame.code_only import random_walk
from optimize.frame.effort import Effort
from optimize.frame.evaluation_cache import LISTED_DESIGNS, EvaluationCache
from optimize.frame.inner_search import PENALTY, Candidates, merge_candidates
from optimize.frame.islands import ISLANDS, Islands
from optimize.frame.learner import Forecast, Learner, LocalFit, expected_improvement
from optimize.frame.starts import STRENGTH_PATTERNS, island_code_optimum, strengthened
from optimize.frame.trust_region import TrustRegion
from surrogate.estimator import Estimator
from surrogate.features import physical_features

# The first sample.
_STRENGTH_FACTORS = 1.15, 1.3, 1.5, 1.8, 2.3, 3.0, 5.0, 10.0, 30.0  # on the strength and stiffness that the code needs
_SAMPLES_EXTRA_COST = 0.06  # at most, as a share of the cost
_WALK_STEPS_PER_GROUP = 4

# A round.
BATCH_SIZES = {OPENSEES: 8, COMPILED: 32}
"""The designs in a batch. They are fixed, so that the number of workers cannot change the result."""
_BATCHES = 2  # the network is refitted between them
_TRAINING_STEPS = 20
_DONORS = 40  # from the pushed designs, and as many from the candidates
_MIN_PROBABILITY = 0.003  # of passing. The network is often sure, and wrong, about a basin that it has not seen
_REPAIRS_ERROR = 0.1  # relative, per unit of novelty. It is also used for a learned objective
_MARGINS = -0.3, 0.2  # the range from which an island draws its margin from the predicted limits, in typical errors
_PENALTY_FACTORS = 1, 4  # and the factor on its penalty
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
        estimator: Estimator | None = None,
    ) -> None:
        """`reserved` designs of the budget are kept for verification. `splices` turns on the splicing of stories."""
        self._cache, self._problem, self._space = cache, cache.problem, cache.problem.space
        self._rng, self._reserved, self._batch = rng, reserved, BATCH_SIZES[cache.solver]
        self.islands = Islands(self._problem, rng, threads)
        self.candidate_search = CandidateSearch(self._problem, self.islands, new_algorithm, splices)
        self.features = physical_features(self._problem.frame, self._space.columns, self._space.beams)
        self._estimator, self._code_optimum_cost = estimator, np.inf
        self.starts: list[TrustRegion] = []

    @functools.cached_property
    def learner(self) -> Learner:
        """The surrogate model. It is created on first use, because it loads torch."""
        return Learner(self._cache, self.features, self._rng, self._estimator)

    def run(self, effort: Effort) -> np.ndarray:
        """Search, and return the best choice by the code checks alone. If that fails them, nothing is pushed."""
        optima = self.islands.map(lambda island, _: island_code_optimum(island), range(ISLANDS))
        optima.sort(key=lambda candidates: (candidates.code_excesses[0], candidates.costs[0]))
        self._code_optimum_cost = optima[0].costs[0]
        passing = [candidates for candidates in optima if candidates.code_excesses[0] == 0]
        for number, optimum in enumerate(passing[: effort.starts]):
            if self._cache.designs_left(self._reserved):
                self.starts.append(region := TrustRegion(optimum.choices[:_DONORS]))
                region.add(self._cache.trials.values() if number == 0 else ())  # any that were known beforehand
                self._sample(region, number)
                self._run_rounds(region, effort.patience)
        if self.starts:
            self._finish(effort.patience)
        return optima[0].choices[0]

    def _sample(self, region: TrustRegion, number: int) -> None:
        """Push a start's code optimum, ever stronger versions of it until one passes, and random designs near those."""
        optimum, groups = region.candidates[0], len(self._problem.frame.groups)
        self._push(region, optimum[None])
        patterns = [STRENGTH_PATTERNS[(number + step) % len(STRENGTH_PATTERNS)] for step in (0, 1)]
        for factor in _STRENGTH_FACTORS:
            if np.isfinite(region.cost_to_beat()) or not self._cache.designs_left(self._reserved):
                break
            jobs = list(itertools.product([optimum], patterns, [factor]))
            stronger = self.islands.map(lambda island, job: strengthened(island, self.features, *job), jobs)
            self._push(region, np.vstack(stronger))
        wanted = max(_BATCHES * self._batch, 2 * groups) - len(self._cache.finished_trials)
        count = min(wanted, self._cache.designs_left(self._reserved) // 2)
        if count > 0 and region.trials:
            choices = np.resize([trial.choice for trial in region.trials[:4]], (count, groups))
            ceilings = self._problem.check(choices).costs * (1 + _SAMPLES_EXTRA_COST * np.linspace(0.3, 1, count))
            self._push(region, random_walk(self._problem, choices, ceilings, _WALK_STEPS_PER_GROUP * groups, self._rng))

    def _finish(self, patience: int) -> None:
        """Verify the incumbent, resume the search whenever OpenSees fails it, and then look for runners-up."""
        while True:
            region, incumbent = TrustRegion(self.starts[-1].candidates), self._cache.best
            is_rejected = incumbent.passes and self._cache.best_verified(1, self._reserved) != [incumbent]
            region.add(self._cache.trials.values())
            if not is_rejected or not self._can_go_on(region):
                break
            # Designs that cost more than the rejected incumbent were skipped until now.
            self._run_rounds(region, patience)
        wants_runners_up = self._can_go_on(region) and not self._cache.motions
        if wants_runners_up and region.cost_to_beat(LISTED_DESIGNS) > 1.005 * region.cost_to_beat():
            self._round(region, LISTED_DESIGNS)

    def _can_go_on(self, region: TrustRegion) -> bool:
        has_samples = bool(region.trials) and len(self._cache.finished_trials) > 1
        return has_samples and self._cache.designs_left(self._reserved) > 0

    def _run_rounds(self, region: TrustRegion, patience: int) -> None:
        while region.stall < patience and self._can_go_on(region):
            region.update(was_misled=self._round(region) > self._batch / 8)

    def _round(self, region: TrustRegion, rank: int = 1) -> float:
        """Fit, search and push, looking for designs that would take this rank among those that pass.

        Return how many of the designs that it pushed were expected to pass.
        """
        learner, counts_repairs, expected_passes = self.learner, bool(self._problem.loss_price), 0.0
        fit = learner.fit(region.center, _TRAINING_STEPS, counts_repairs)
        candidates = self._find_candidates(region, fit, region.cost_to_beat(rank))
        for batch in range(_BATCHES):
            if batch:
                fit = learner.fit(region.center, 0, counts_repairs)
            picks = self._pick(candidates, fit, region.cost_to_beat(rank))
            if not len(picks):
                break
            forecast = learner.forecast(fit, picks)
            expected_passes += learner.pass_probabilities(forecast).sum()
            self._push(region, picks, rank)
            learner.record_errors(forecast, self._cache.look_up(picks))
        return expected_passes

    def _push(self, region: TrustRegion, choices: np.ndarray, rank: int = 1) -> None:
        self._cache.push(choices, self._reserved, region.cost_to_beat(rank))
        region.add(self._cache.trials_of(choices))

    def _find_candidates(self, region: TrustRegion, fit: LocalFit, cost_to_beat: float) -> Candidates:
        jobs = [self._job(region, fit, cost_to_beat) for _ in range(ISLANDS)]
        if region.stall and region.cost_to_beat() <= _NEAR_CODE_OPTIMUM * self._code_optimum_cost:
            jobs[::2] = map(self._random_restart, jobs[::2])
        by_island = self.candidate_search.run(jobs)
        merged = merge_candidates(self._problem, by_island)
        region.add(self._cache.trials_of(merged.choices))  # an earlier start may have pushed them
        region.candidates = np.vstack(
            [found.choices[:: 1 + len(found.costs) * ISLANDS // _DONORS] for found in by_island]
        )
        return merged

    def _job(self, region: TrustRegion, fit: LocalFit, cost_to_beat: float) -> IslandJob:
        """Return a job with a random radius, margin and penalty. The last two are high until a design passes."""
        learner, rng = self.learner, self._rng
        margin, penalty = rng.uniform(*_MARGINS), PENALTY * rng.uniform(*_PENALTY_FACTORS)
        if np.isinf(cost_to_beat):
            margin, penalty = _MARGINS[1], 10 * PENALTY
        surrogate = learner.surrogate(fit, region.radius * 2 ** rng.uniform(-1, 1), margin)
        if self._problem.loss_price:
            repairs = learner.log_outputs(fit, region.center, self._story_repair_costs)
            surrogate = surrogate.with_outputs(repairs)._replace(cost_outputs=len(repairs))
        if fit.objective is not None:
            surrogate = surrogate.with_outputs(fit.objective)._replace(cost_outputs=1)
        ranks = (len(region.trials) * rng.random(_DONORS) ** 2).astype(int)  # squared, to favor the best
        donors = np.array([region.trials[drawn].choice for drawn in ranks])
        starts = np.vstack([region.center.choice, donors[:7]])
        return IslandJob(starts, np.vstack([donors, region.candidates]), surrogate, cost_to_beat, penalty)

    def _story_repair_costs(self, drifts: np.ndarray) -> np.ndarray:
        return self._problem.loss_price * self._problem.frame.story_losses(drifts)

    def _random_restart(self, job: IslandJob) -> IslandJob:
        """Return the job with a random start and no trust region, to look for another basin of the code checks.

        Most restarts almost ignore the network, which knows nothing of such a basin.
        """
        choices = self._space.decode(self._space.box.sample(self._rng, _DONORS))
        surrogate = job.surrogate.relaxed(self._rng.random() ** 4)._replace(radius=np.inf)
        return job._replace(starts=choices[:1], donors=choices, surrogate=surrogate)

    def _pick(self, candidates: Candidates, fit: LocalFit, cost_to_beat: float) -> np.ndarray:
        """Draw a batch of new candidates, in proportion to their expected savings, and return their choices."""
        candidates = candidates.where(self._cache.is_new(candidates.choices))
        if np.isinf(cost_to_beat) or not len(candidates.costs):  # with no incumbent there is no saving
            return self._rng.permutation(candidates.choices)[: self._batch]
        forecast = self.learner.forecast(fit, candidates.choices)
        probabilities = np.maximum(self.learner.pass_probabilities(forecast), _MIN_PROBABILITY)
        scores = probabilities * self._savings(candidates, forecast, cost_to_beat)
        rows = np.flatnonzero(scores > 1e-9)
        order = np.argsort(self._rng.exponential(size=len(rows)) / scores[rows])
        return candidates.choices[rows[order[: self._batch]]]

    def _savings(self, candidates: Candidates, forecast: Forecast, cost_to_beat: float) -> np.ndarray:
        """Return each candidate's expected saving if it passes, as a share of the cost to beat."""
        if self._problem.user.learns_objective:
            return expected_improvement(1 - candidates.costs / cost_to_beat, _REPAIRS_ERROR * forecast.novelty)
        if not self._problem.loss_price:
            return 1 - candidates.costs / cost_to_beat
        repairs = self._problem.repair_costs(forecast.drifts)
        savings = 1 - (self._problem.check(candidates.choices).costs + repairs) / cost_to_beat
        return expected_improvement(savings, _REPAIRS_ERROR * forecast.novelty * repairs / cost_to_beat)
