"""The interface of a pool of workers, and the pool that runs on this machine."""

import itertools
import os
import queue
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self

from opensees_models.workers.supervisor import LOST_STATUSES, Failure, Item, Supervisor, Value


def in_order(numbered: Iterable[tuple[int, Value]]) -> Iterator[Value]:
    """Yield the values of (position, value) pairs in order of position, each as soon as those before it are known."""
    out_of_order: dict[int, Value] = {}
    next_position = 0
    for position, value in numbered:
        out_of_order[position] = value
        while next_position in out_of_order:
            yield out_of_order.pop(next_position)
            next_position += 1


class Workers(ABC):
    """A pool of worker processes that run tasks.

    A task that crashes, hangs or gives NaN is tried once more, and then yields a `Failure` in place of its result.
    Functions must be importable from a module, and items and results picklable.
    """

    count: int
    """How many tasks can run at once."""
    lost = 0
    """How many tasks so far have crashed or run out of time."""
    is_nested = False
    """Whether they belong to a process that is itself a worker. That is supervised, and so runs compiled pushovers."""

    @abstractmethod
    def submit(self, function: Callable[[Item], Value], item: Item, timeout_s: float | None = None) -> Any:
        """Start a task, and return its future."""

    @abstractmethod
    def close(self) -> None:
        """Stop the workers, and any tasks that they are running."""

    def _result(self, future: Any) -> Any:
        return future.result()

    def _abandon(self, futures: list[Any]) -> None:
        for future in futures:
            future.cancel()

    def completed(
        self, function: Callable[[Item], Value], items: Iterable[Item], timeout_s: float | None = None
    ) -> Iterator[tuple[int, Value | Failure]]:
        """Yield each item's position and result as it finishes. Items are taken only a little ahead of the workers."""
        finished: queue.SimpleQueue[int] = queue.SimpleQueue()
        pending: dict[int, Any] = {}
        waiting = enumerate(items)
        try:
            while True:
                for position, item in itertools.islice(waiting, max(0, 3 * self.count - len(pending))):
                    pending[position] = self.submit(function, item, timeout_s)
                    pending[position].add_done_callback(lambda _, position=position: finished.put(position))
                if not pending:
                    return
                position = finished.get()
                result = self._result(pending.pop(position))
                if isinstance(result, Failure) and result.status in LOST_STATUSES:
                    self.lost += 1
                yield position, result
        finally:
            self._abandon(list(pending.values()))

    def map(
        self, function: Callable[[Item], Value], items: Iterable[Item], timeout_s: float | None = None
    ) -> Iterator[Value | Failure]:
        """Call the function on each item in a worker, and yield the results in the order of the items."""
        return in_order(self.completed(function, items, timeout_s))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class LocalWorkers(Workers):
    """Workers on this machine. Each has a thread here that supervises it, and starts when there is work for it."""

    def __init__(self, count: int, log: str = os.devnull) -> None:
        self.count = count
        self._supervisors = [Supervisor(log) for _ in range(count)]
        self._unclaimed = list(self._supervisors)
        self._thread = threading.local()
        self._threads = ThreadPoolExecutor(count, "rcopt-worker", initializer=self._claim_supervisor)

    def _claim_supervisor(self) -> None:
        self._thread.supervisor = self._unclaimed.pop()

    def submit(self, function: Callable[[Item], Value], item: Item, timeout_s: float | None = None) -> Any:
        return self._threads.submit(lambda: self._thread.supervisor.run(function, item, timeout_s))

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        with ThreadPoolExecutor(self.count) as closers:
            list(closers.map(Supervisor.close, self._supervisors))
        self._threads.shutdown()
