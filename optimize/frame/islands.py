"""Islands: inner searches that run side by side in threads.

Each island has its own workspace and random numbers, and there are always eight. So the number of threads changes how
long a search takes, but not its result.
"""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.inner_search import Candidates, IslandAids, Surrogate, inner_search
from optimize.frame.moves import Moves, frame_moves
from optimize.frame.problem import Problem
from optimize.frame.story_memory import story_memory

ISLANDS = 8
_FAILURE_EXCESS = 0.01
Job = TypeVar("Job")
Result = TypeVar("Result")


class Island:
    """A copy of the problem, with the random numbers and the story memory that it keeps from round to round."""

    def __init__(self, problem: Problem, moves: Moves, rng: np.random.Generator, stop: threading.Event) -> None:
        self.problem, self.rng = problem.copy_for_thread(), rng
        self._aids = IslandAids(moves, story_memory(problem.frame), _FAILURE_EXCESS, stop)

    def search(
        self, algorithm: Algorithm, donors: np.ndarray, surrogate: Surrogate, ceiling: float, penalty: float
    ) -> Candidates:
        """Run an inner search. `donors` are the choices of good designs, from which annealing may copy sections."""
        moves = self._aids.moves._replace(donors=self.problem.space.encode(donors))
        return inner_search(self.problem, algorithm, surrogate, ceiling, penalty, self._aids._replace(moves=moves))


class Islands:
    """The islands of one search, and the threads that run them."""

    def __init__(self, problem: Problem, rng: np.random.Generator, threads: int) -> None:
        self._stop, self._threads = threading.Event(), threads
        moves = frame_moves(problem.space)
        self._islands = [Island(problem, moves, island_rng, self._stop) for island_rng in rng.spawn(ISLANDS)]

    def map(self, search: Callable[[Island, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Call `search` for each job on a different island, and return the results. Give at most `ISLANDS` jobs."""
        islands = self._islands[: len(jobs)]
        if self._threads == 1:
            return [search(island, job) for island, job in zip(islands, jobs, strict=True)]
        with ThreadPoolExecutor(self._threads, "rcopt-island") as threads:
            try:
                return list(threads.map(search, islands, jobs))
            except BaseException:  # Ctrl-C reaches only this thread
                self._stop.set()
                raise
