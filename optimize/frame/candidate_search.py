"""The step of each round in which the islands search the surrogate for candidates.

Any algorithm can run a plain search. Annealing also collects the stories of the designs that it meets, and splices
them into new designs. Every candidate that is returned passes the code checks.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.inner_search import PENALTY, Candidates, Surrogate, merge_candidates
from optimize.frame.islands import Island, Islands
from optimize.frame.problem import Problem
from optimize.frame.splicing import StoryPool, splice

AlgorithmFactory = Callable[[np.random.Generator, np.ndarray, float], Algorithm]
"""Makes an island's algorithm from its random numbers, its starting points, and its share of the usual evaluations."""

_CANDIDATES_PER_ISLAND = 200
_NEAR_INCUMBENT = 1.003  # designs up to this many times its cost still make good donors

# Shares of an island's usual evaluations.
_RELAXED_SHARE = 0.5
_POLISHING_SHARE = 0.3
_RESTART_SHARE = 3.0  # from a random design, one long run finds a narrow basin more often than three short ones
_MAX_COLLECTING_GROUPS = 7  # caps a larger frame's evaluations, since more would only find the same stories

# The ranges from which a relaxed job draws.
_RELAXED_FACTORS = 0.02, 0.1  # on the predicted excess
_RELAXED_RADII = 0.05, 0.1


class IslandJob(NamedTuple):
    """What one island searches in one round."""

    starts: np.ndarray
    """The choices at which the algorithm starts."""
    donors: np.ndarray
    """The choices from which annealing may copy sections."""
    surrogate: Surrogate
    cost_to_beat: float
    penalty: float
    evaluations_share: float = 1.0


def _shortlist(candidates: Candidates) -> Candidates:
    """Return the best that are predicted to pass, and as many near misses, which would otherwise crowd them out."""
    predicted_to_pass = candidates.predicted <= 0
    rank_in_class = np.where(predicted_to_pass, np.cumsum(predicted_to_pass), np.cumsum(~predicted_to_pass))
    return candidates.where(rank_in_class <= _CANDIDATES_PER_ISLAND // 2)


def _relaxed(job: IslandJob, rng: np.random.Generator) -> IslandJob:
    """Return the job with the predicted limits almost removed, so that annealing meets many cheaper stories."""
    surrogate = job.surrogate.relaxed(np.exp(rng.uniform(*np.log(_RELAXED_FACTORS))))
    radius = rng.uniform(*_RELAXED_RADII) * np.sqrt(len(surrogate.center))
    return job._replace(surrogate=surrogate._replace(radius=radius), penalty=PENALTY, cost_to_beat=np.inf)


class CandidateSearch:
    """Runs the islands' jobs, and keeps the pool of stories from round to round."""

    def __init__(self, problem: Problem, islands: Islands, new_algorithm: AlgorithmFactory, splices: bool) -> None:
        self._islands, self._new_algorithm, self._splices = islands, new_algorithm, splices
        self._pool = StoryPool(problem, np.zeros((0, len(problem.frame.groups)), np.int64))

    def search(self, island: Island, job: IslandJob) -> Candidates:
        """Run one job with the algorithm alone."""
        return _shortlist(self._run(island, job, 1))

    def run(self, jobs: Sequence[IslandJob]) -> list[Candidates]:
        """Run a job on each island, and return each one's candidates.

        With splicing, half of the jobs almost ignore the predicted limits, and only add stories to the pool. Each
        island then splices designs from that.
        """
        if not self._splices:
            return self._islands.map(self.search, jobs)
        numbers = range(len(jobs))
        results = self._islands.map(
            lambda island, number: self._collect(island, jobs[number], 2 * number < len(jobs)), numbers
        )
        self._pool.add([stories for _, stories in results])
        return self._islands.map(lambda island, number: self._splice(island, jobs[number], results[number][0]), numbers)

    def _run(self, island: Island, job: IslandJob, share: float) -> Candidates:
        starts = island.problem.space.encode(job.starts)
        algorithm = self._new_algorithm(island.rng, starts, share * job.evaluations_share)
        ceiling = _NEAR_INCUMBENT * job.cost_to_beat
        return island.search(algorithm, job.donors, job.surrogate, ceiling, job.penalty).passing_code()

    def _collect(self, island: Island, job: IslandJob, is_relaxed: bool) -> tuple[Candidates, StoryPool]:
        share = min(_RELAXED_SHARE if is_relaxed else 1, _MAX_COLLECTING_GROUPS / len(island.problem.frame.groups))
        if np.isinf(job.surrogate.radius):  # a random restart, which is relaxed already
            is_relaxed, share = False, _RESTART_SHARE
        found = self._run(island, _relaxed(job, island.rng) if is_relaxed else job, share)
        stories = StoryPool(island.problem, np.vstack([job.donors, found.choices]))
        return (found.where(slice(0)) if is_relaxed else _shortlist(found)), stories

    def _splice(self, island: Island, job: IslandJob, found: Candidates) -> Candidates:
        """Splice around the island's best design, and polish the best two results by a short run of the algorithm."""
        base = found.choices[0] if len(found.costs) else job.starts[0]
        spliced = splice(island.problem, self._pool, base, job.surrogate, job.penalty)
        polished = self._run(island, job._replace(starts=np.vstack([spliced.choices, base])[:2]), _POLISHING_SHARE)
        spliced = spliced.where(spliced.costs < _NEAR_INCUMBENT * job.cost_to_beat).passing_code()
        return _shortlist(merge_candidates(island.problem, [found, spliced, polished]))
