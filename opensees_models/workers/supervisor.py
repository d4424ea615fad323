"""One child process that runs tasks under a time limit, and is replaced when it dies or has run many tasks."""

import contextlib
import ctypes
import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
import types
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, wait
from dataclasses import dataclass
from multiprocessing import resource_tracker
from multiprocessing.context import SpawnContext, SpawnProcess
from typing import Any, TypeVar

import pebble

from frames.nonlinear.errors import NotFiniteError
from opensees_models.library import WORKING_PLATFORMS, opensees_version
from sections.errors import InstallationError

Item = TypeVar("Item")
Value = TypeVar("Value")

TASKS_PER_PROCESS = 1000  # OpenSees leaks memory with every model
ATTEMPTS = 2
START_LIMIT_S = 120.0
LOST_STATUSES = ("crashed", "timeout")
"""Failures that may be caused by the machine rather than by the design, so that another try may succeed."""
_POLL_EVERY_S = 0.1
_RETIRED = 93  # the exit status of a process that has done its share of tasks
_PR_SET_PDEATHSIG = 1
_starting = threading.Lock()


@dataclass(frozen=True)
class Failure:
    """Stands in for the result of a task that failed on every attempt."""

    status: str
    """How the last attempt ended: "crashed", "timeout" or "nan"."""


@contextlib.contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Block Ctrl-C in this thread. A child inherits the block, and so prints no traceback while it starts."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it would clear the mask
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class _Process(SpawnProcess):
    def start(self) -> None:
        # A spawned child would run the user's script again, and a daemon, such as a Dask worker, may have no children.
        with _starting, _ctrl_c_blocked():
            main, parent = sys.modules["__main__"], multiprocessing.current_process()
            was_daemon, parent.daemon, sys.modules["__main__"] = parent.daemon, False, types.ModuleType("__main__")
            try:
                super().start()
            finally:
                parent.daemon, sys.modules["__main__"] = was_daemon, main

    def run(self) -> None:
        super().run()
        sys.exit(_RETIRED)

    @property
    def exitcode(self) -> int | None:
        """OpenSees can call exit(0) in the middle of a task, which pebble would take for a process that is done."""
        code = super().exitcode
        return None if code is None else {_RETIRED: 0, 0: 1}.get(code, code)


class _Context(SpawnContext):
    Process = _Process


def _prepare_child(log: str) -> None:
    """Send a new worker's output to the log, limit it to one thread, and have it end with its parent."""
    try:
        output = os.open(log, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)
    except OSError:  # losing the solver's messages is better than losing the run
        output = os.open(os.devnull, os.O_WRONLY)
    os.dup2(output, 1)
    os.dup2(output, 2)
    os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"))
    gc.set_threshold(50_000)  # a push keeps thousands of small lists, and each full sweep visits every library
    # Both must work while OpenSees is stuck in C, where no Python handler or thread runs.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


class Supervisor:
    """Runs tasks, one at a time, in a child process.

    Each has its own pool of one process. The processes of a larger pool share a lock, and one that is killed while it
    holds the lock stalls the rest.
    """

    def __init__(self, log: str = os.devnull) -> None:
        self._log = log
        self._pool: pebble.ProcessPool | None = None
        self._closed = False
        self._lock = threading.Lock()

    def run(self, function: Callable[[Item], Value], item: Item, timeout_s: float | None) -> Value | Failure:
        """Return `function(item)`, or a `Failure` if every attempt fails. Errors that the function raises pass on."""
        for _ in range(ATTEMPTS):
            result = self._attempt(function, item, timeout_s)
            if not isinstance(result, Failure):
                return result
            failure = result
        if failure.status in LOST_STATUSES:
            self._require_working_installation()
        return failure

    def _require_working_installation(self) -> None:
        """If merely loading OpenSees fails too, the task is not to blame, and every other would fail like it."""
        if all(isinstance(self._attempt(opensees_version, None, START_LIMIT_S), Failure) for _ in range(ATTEMPTS)):
            raise InstallationError(
                f"A worker process of {sys.executable} dies or hangs before it has loaded OpenSees. "
                f"Run `rcopt doctor`, check that there is memory to spare, or install rcopt again. {WORKING_PLATFORMS}"
            )

    def _attempt(self, function: Callable[[Item], Value], item: Item, timeout_s: float | None) -> Value | Failure:
        try:
            return self._wait(*self._schedule(function, item, timeout_s))
        except (pebble.ProcessExpired, BrokenExecutor):
            status = "crashed"
        except TimeoutError:
            status = "timeout"
        except NotFiniteError:
            status = "nan"
        self._discard_pool()
        return Failure(status)

    def _schedule(
        self, function: Callable[[Any], Any], item: object, timeout_s: float | None
    ) -> tuple[pebble.ProcessPool, Future]:
        with self._lock:
            if self._closed:
                raise CancelledError
            if self._pool is not None and not self._pool.active:  # its process died while idle
                _stop(self._pool)
                self._pool = None
            if self._pool is None:
                self._pool = pebble.ProcessPool(1, TASKS_PER_PROCESS, _prepare_child, [self._log], _Context())
            try:
                return self._pool, self._pool.schedule(function, [item], timeout=timeout_s)
            except RuntimeError as error:  # it died just now
                raise BrokenExecutor from error

    def _wait(self, pool: pebble.ProcessPool, future: Future) -> Any:
        """Poll for the result. pebble does not answer if its pool stops, nor time a task that has not started."""
        scheduled_s = time.monotonic()
        while not wait([future], _POLL_EVERY_S).done:
            if self._closed:
                raise CancelledError
            if not pool.active:
                raise BrokenExecutor
            if not (future.running() or future.done()) and time.monotonic() - scheduled_s > START_LIMIT_S:
                raise TimeoutError
        return future.result()

    def _discard_pool(self) -> None:
        with self._lock:
            pool, self._pool = self._pool, None
        if pool is not None:
            _stop(pool)

    def close(self) -> None:
        """Stop the process, and any task that it is running."""
        with self._lock:
            self._closed = True
        self._discard_pool()


def _stop(pool: pebble.ProcessPool) -> None:
    pool.stop()
    with contextlib.suppress(RuntimeError):
        pool.join()
