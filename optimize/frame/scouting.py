"""One round's search of the network, on all islands."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.islands import Island, Islands
from optimize.frame.problem import Problem
from optimize.frame.screen import PENALTY, Candidates, Guide, pooled
from optimize.frame.splicing import Stock, splice

NewAlgorithm = Callable[[np.random.Generator, np.ndarray, float], Algorithm]
"""For one island, from its random numbers, the points to start at, and its share of the usual evaluations."""

CANDIDATES = 200  # from each island
NEAR_INCUMBENT = 1.003  # designs up to this much dearer still make good donors
_LAX_SHARE, _POLISHING_SHARE = 0.5, 0.3  # of an island's evaluations
_AFRESH_SHARE = 3.0  # from a random design, one long annealing finds a narrow basin more often than three short ones
_STOCKING_GROUPS = 7  # stocking gets no more evaluations than for so many groups: more mostly meet the same stories
_LAX_FACTORS = 0.02, 0.1  # on the excess over the limits: least and most
_LAX_RADII = 0.05, 0.1


class Job(NamedTuple):
    starts: np.ndarray
    donors: np.ndarray
    guide: Guide
    to_beat: float
    penalty: float
    evaluations_share: float = 1.0


def _shortlist(candidates: Candidates) -> Candidates:
    passing = candidates.predicted <= 0  # near misses would crowd these out
    return candidates.where(np.where(passing, np.cumsum(passing), np.cumsum(~passing)) <= CANDIDATES // 2)


def discounted(guide: Guide, factor: float) -> Guide:
    """With this factor on the predicted excess over the limits, and no margin."""
    output = guide.predictor.output.copy()
    output[: len(output) - guide.costs] *= factor
    return guide._replace(predictor=guide.predictor._replace(output=output), margin=0.0)


def _lax(job: Job, rng: np.random.Generator) -> Job:
    """Held to the limits, annealing hardly leaves its start. All but free of them, it meets many cheaper stories."""
    guide = discounted(job.guide, np.exp(rng.uniform(*np.log(_LAX_FACTORS))))
    radius = rng.uniform(*_LAX_RADII) * np.sqrt(len(guide.center))
    return job._replace(guide=guide._replace(radius=radius), penalty=PENALTY, to_beat=np.inf)


class Scouts:
    """They give candidates that pass the code checks."""

    def __init__(self, problem: Problem, islands: Islands, new_algorithm: NewAlgorithm) -> None:
        self._islands, self._new_algorithm = islands, new_algorithm
        self._stock = Stock(problem, np.zeros((0, len(problem.frame.groups)), np.int64))

    def search(self, island: Island, job: Job) -> Candidates:
        """By the algorithm alone."""
        return _shortlist(self._run(island, job, 1))

    def search_and_stock(self, jobs: Sequence[Job], lax: int = 0) -> list[Candidates]:
        """Each job adds to the stock. The first `lax` of them do only that, with the limits all but lifted."""
        stocked = self._islands.map(lambda island, own: self._gather(island, jobs[own], own < lax), range(len(jobs)))
        self._stock.add([stock for _, stock in stocked])
        return [found for found, _ in stocked]

    def search_and_splice(self, jobs: Sequence[Job]) -> list[Candidates]:
        found = self.search_and_stock(jobs, lax=len(jobs) // 2)
        return self._islands.map(lambda island, own: self._splice(island, *own), list(zip(jobs, found, strict=True)))

    def _run(self, island: Island, job: Job, share: float) -> Candidates:
        starts = island.problem.space.encode(job.starts)
        algorithm = self._new_algorithm(island.rng, starts, share * job.evaluations_share)
        found = island.search(algorithm, job.donors, job.guide, NEAR_INCUMBENT * job.to_beat, job.penalty)
        return found.where(found.code_excesses == 0)

    def _gather(self, island: Island, job: Job, is_lax: bool) -> tuple[Candidates, Stock]:
        share = min(_LAX_SHARE if is_lax else 1, _STOCKING_GROUPS / len(island.problem.frame.groups))
        if np.isinf(job.guide.radius):  # one that starts afresh is free already
            is_lax, share = False, _AFRESH_SHARE
        found = self._run(island, _lax(job, island.rng) if is_lax else job, share)
        stock = Stock(island.problem, np.vstack([job.donors, found.choices]))
        return _shortlist(found).where(slice(0 if is_lax else None)), stock

    def _splice(self, island: Island, job: Job, found: Candidates) -> Candidates:
        base = found.choices[0] if len(found.costs) else job.starts[0]
        spliced = splice(island.problem, self._stock, base, job.guide, job.penalty)
        polished = self._run(island, job._replace(starts=np.vstack([spliced.choices, base])[:2]), _POLISHING_SHARE)
        spliced = spliced.where((spliced.code_excesses == 0) & (spliced.costs < NEAR_INCUMBENT * job.to_beat))
        return _shortlist(pooled(island.problem, [found, spliced, polished]))
