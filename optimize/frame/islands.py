"""Inner searches side by side. Each island has its own workspace and random numbers, so threads change no result."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np

from optimize.algorithms.base import Algorithm
from optimize.frame.moves import Moves, frame_moves
from optimize.frame.problem import Problem
from optimize.frame.screen import Candidates, Guide, Shortcuts, inner_search
from optimize.frame.story_memory import story_memory

ISLANDS = 8
_MIN_EXCESS = 0.01
Job = TypeVar("Job")
Result = TypeVar("Result")


class Island:
    def __init__(self, problem: Problem, moves: Moves, rng: np.random.Generator, stop: threading.Event) -> None:
        self.problem, self.rng, self._stop = problem.twin(), rng, stop
        self._moves, self._memory = moves, story_memory(problem.frame)

    def search(
        self, algorithm: Algorithm, donors: np.ndarray, guide: Guide, ceiling: float, penalty: float
    ) -> Candidates:
        """`donors` are the choices of good designs, from which annealing may borrow."""
        shortcuts = Shortcuts(
            self._moves._replace(donors=self.problem.space.encode(donors)), self._memory, _MIN_EXCESS, self._stop
        )
        return inner_search(self.problem, algorithm, guide, ceiling, penalty, shortcuts)


class Islands:
    def __init__(self, problem: Problem, rng: np.random.Generator, threads: int) -> None:
        self._stop, self._threads = threading.Event(), threads
        moves = frame_moves(problem.space)
        self._islands = [Island(problem, moves, own, self._stop) for own in rng.spawn(ISLANDS)]

    def map(self, search: Callable[[Island, Job], Result], jobs: Sequence[Job]) -> list[Result]:
        """Each job on an island of its own, of which there must be enough."""
        islands = self._islands[: len(jobs)]
        if self._threads == 1:
            return [search(island, job) for island, job in zip(islands, jobs, strict=True)]
        with ThreadPoolExecutor(self._threads, "rcopt-island") as threads:
            try:
                return list(threads.map(search, islands, jobs))
            except BaseException:  # Ctrl-C reaches only this thread
                self._stop.set()
                raise
