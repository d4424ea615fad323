"""Workers on a Dask cluster. Dask hands each task to a supervised child process, which OpenSees may crash safely."""

import contextlib
import functools
import logging
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from typing import Any

from opensees_models.workers.base import Workers
from opensees_models.workers.supervisor import Failure, Item, Supervisor, Value
from sections.errors import InputError, InstallationError, RcoptError
from sections.versions import package_versions

CONNECT_LIMIT_S = 10.0
WORKERS_LIMIT_S = 30.0
IDLE_LIMIT_S = 30.0
_RECOUNT_EVERY_S = 5.0
_CLOSE_LIMIT_S = 0.7
_MUST_MATCH = ("rcopt", "openseespy")
_SAME_INSTALLATION = "Start the scheduler and every worker from an environment with the same rcopt as this one."


class ClusterError(RcoptError):
    """The cluster cannot do the work."""


class _SupervisorPool:
    """The supervisors in one Dask worker. An idle one closes by itself, since a client may be killed at any time."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: dict[Supervisor, threading.Timer] = {}
        self._clients: dict[Supervisor, str] = {}

    @contextlib.contextmanager
    def borrow(self, client: str) -> Iterator[Supervisor]:
        """Lend one of this client's idle supervisors, or a new one."""
        with self._lock:
            supervisor = next((idle for idle in self._idle if self._clients[idle] == client), None) or Supervisor()
            if timer := self._idle.pop(supervisor, None):
                timer.cancel()
            self._clients[supervisor] = client
        try:
            yield supervisor
        finally:
            with self._lock:
                if supervisor in self._clients:
                    timer = threading.Timer(IDLE_LIMIT_S, self._close, [lambda other: other is supervisor, True])
                    timer.daemon, self._idle[supervisor] = True, timer
                    timer.start()

    def dismiss(self, client: str) -> None:
        """Close all of a client's supervisors, without waiting for them."""
        threading.Thread(target=self._close, args=[lambda other: self._clients[other] == client, False]).start()

    def _close(self, chosen: Callable[[Supervisor], bool], only_idle: bool) -> None:
        with self._lock:
            closing = list(filter(chosen, self._idle if only_idle else self._clients))
            for supervisor in closing:
                del self._clients[supervisor]
                if timer := self._idle.pop(supervisor, None):
                    timer.cancel()
        for supervisor in closing:
            supervisor.close()


_supervisors = _SupervisorPool()


def _supervise(client: str, function: Callable[[Item], Value], item: Item, timeout_s: float | None) -> Value | Failure:
    with _supervisors.borrow(client) as supervisor:
        try:
            return supervisor.run(function, item, timeout_s)
        except CancelledError:  # the client has left, and waits for no result
            return Failure("crashed")


def _dismiss(client: str) -> None:
    _supervisors.dismiss(client)


class ClusterWorkers(Workers):
    """The workers of a Dask scheduler. They may join and leave at any time, and the tasks of one that dies move on."""

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InstallationError(
                '--scheduler needs Dask, which is not installed. In the clone, run: pip install ".[cluster]"'
            ) from None
        for logger in ("distributed", "distributed.client"):  # Dask gives each a level of its own
            logging.getLogger(logger).setLevel(logging.CRITICAL)  # its tracebacks would bury the errors below
        self._address, self._killed_worker = address, distributed.KilledWorker
        self._connection_errors = CancelledError, distributed.comm.CommClosedError
        self._client = distributed.Client.__new__(distributed.Client)  # so that one that fails to start can be closed
        try:
            distributed.Client.__init__(self._client, address.strip(), timeout=CONNECT_LIMIT_S, set_as_default=False)
        except (OSError, ValueError, TypeError, RuntimeError, AssertionError) as error:
            self.close()
            raise InputError(
                f"--scheduler {address}: no Dask scheduler answers there ({str(error).rstrip('.')}). "
                "Give the address that `dask scheduler` prints, such as tcp://HOST:8786."
            ) from None
        try:
            with self._cluster_errors():
                self._require_workers()
        except BaseException:
            self.close()
            raise

    def _require_workers(self) -> None:
        """Wait for a worker, and refuse a cluster whose workers have another rcopt or OpenSeesPy."""
        try:
            self._client.wait_for_workers(1, timeout=WORKERS_LIMIT_S)
        except TimeoutError:
            raise ClusterError(
                f"--scheduler {self._address}: the scheduler has had no workers for {WORKERS_LIMIT_S:g} s. "
                f"Start some with `dask worker {self._address}`, or wait until their jobs run."
            ) from None
        here = package_versions()
        for worker, versions in self._client.run(package_versions, on_error="return").items():
            if isinstance(versions, OSError):  # it has just left
                continue
            if isinstance(versions, BaseException):
                raise InstallationError(f"The worker {worker} cannot run rcopt ({versions}). {_SAME_INSTALLATION}")
            for name in _MUST_MATCH:
                if versions[name] != here[name]:
                    raise InstallationError(
                        f"{name} is {versions[name]} on the worker {worker}, and {here[name]} here. "
                        f"{_SAME_INSTALLATION}"
                    )
        self._recount()

    def _recount(self) -> None:
        self.count = max(1, sum(self._client.nthreads().values()))
        self._counted_s = time.monotonic()

    @contextlib.contextmanager
    def _cluster_errors(self) -> Iterator[None]:
        """Turn Dask's errors into ones that tell the user what to do."""
        try:
            yield
        except RcoptError:
            raise
        except ImportError as error:
            raise InstallationError(f"{self._address} cannot run the task ({error}). {_SAME_INSTALLATION}") from None
        except Exception as error:
            if not isinstance(error, self._connection_errors) and self._client.status == "running":
                raise
            raise ClusterError(
                f"--scheduler {self._address}: the connection to the scheduler was lost. What was stored is kept: "
                "start the cluster again, and resume."
            ) from None

    def submit(self, function: Callable[[Item], Value], item: Item, timeout_s: float | None = None) -> Any:
        # Inside a partial, Dask does not take an item's tuples and strings for tasks and keys of its own.
        task = functools.partial(_supervise, self._client.id, function, item, timeout_s)
        with self._cluster_errors():
            if time.monotonic() - self._counted_s > _RECOUNT_EVERY_S:
                self._recount()
            return self._client.submit(task, key=f"rcopt-{uuid.uuid4().hex}")

    def _result(self, future: Any) -> Any:
        with self._cluster_errors():
            try:
                return future.result()
            except self._killed_worker:  # several workers died under this one task
                return Failure("crashed")

    def _abandon(self, futures: list[Any]) -> None:
        if futures and self._client.status == "running":
            with contextlib.suppress(OSError):
                self._client.cancel(futures)

    def close(self) -> None:
        """Stop this run's tasks and child processes. The cluster stays up."""
        client = self._client
        if client.status == "running":
            with contextlib.suppress(OSError):
                client.run(_dismiss, client.id, on_error="ignore", callback_timeout=_CLOSE_LIMIT_S)
        with contextlib.suppress(OSError, AttributeError):
            client.close(timeout=_CLOSE_LIMIT_S)
        client.status = "closed"  # or its finalizer would try again, and can hang whichever thread collects it
