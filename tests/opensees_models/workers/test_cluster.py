"""A real scheduler and two workers, on this machine's loopback address."""

import contextlib
import json
import logging
import os
import signal
import socket
import subprocess
import sys

import pytest

from opensees_models.workers import cluster, open_workers
from opensees_models.workers.supervisor import Failure
from sections.errors import InputError, InstallationError
from surrogate.sets.set_format import as_rows, read_pushovers
from tests.support.faults import attempts, fail_at_first, parent_after
from tests.support.processes import descendants, eventually, is_gone, python

distributed = pytest.importorskip("distributed")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, stack, folder):
        self._stack, self._folder, self.workers = stack, folder, {}
        file = folder / "scheduler.json"
        self.scheduler = self._dask("scheduler", "--port", 0, "--scheduler-file", file)
        eventually(lambda: file.exists() and file.read_text().strip().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _dask(self, *arguments):
        return self._stack.enter_context(python("-m", "dask", *arguments, *LOOPBACK, output=subprocess.DEVNULL))

    def with_workers(self, count):
        for _ in range(count - len(self.workers)):
            process = self._dask(
                "worker", self.address, "--nthreads", 1, "--no-nanny", "--local-directory", self._folder
            )
            self.workers[process.pid] = process
        with distributed.Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=120)
        return self.address


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    """Its tests run in order: the first has no workers, and the last two kill a worker and the scheduler."""
    with contextlib.ExitStack() as stack:
        yield Cluster(stack, tmp_path_factory.mktemp("dask"))


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InstallationError, match=r"\.\[cluster\]"):
        open_workers(scheduler="tcp://127.0.0.1:0")


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}", "127.0.0.1:port"])
def test_a_bad_address_is_named(monkeypatch, address):
    monkeypatch.setattr(cluster, "CONNECT_LIMIT_S", 0.3)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(InputError, match="no Dask scheduler answers there"):
            open_workers(scheduler=address.format(unheard.getsockname()[1]))


def test_a_scheduler_without_workers_is_an_error(dask, monkeypatch):
    monkeypatch.setattr(cluster, "WORKERS_LIMIT_S", 0.2)
    with pytest.raises(cluster.ClusterError, match=f"no workers.*dask worker {dask.address}"):
        open_workers(scheduler=dask.address)


@pytest.mark.slow
def test_the_cluster_makes_the_same_training_set(dask, rcopt, tmp_path, frame, unbroken):
    address = dask.with_workers(2)
    run = rcopt("dataset", "2-story", "--samples", 80, "--out", tmp_path / "set.h5", "--scheduler", address)
    assert run.returncode == 0
    assert read_pushovers(tmp_path / "set.h5").rows.tobytes() == as_rows(frame, unbroken[:80]).tobytes()


@pytest.mark.slow
def test_the_cluster_finds_the_same_design_under_ground_motions(dask, rcopt, tmp_path):
    results = []
    for name, where in (("here", ("--jobs", 1)), ("there", ("--scheduler", dask.with_workers(2)))):
        run = rcopt("optimize", "hall", "--effort", "quick", *where, "--out", tmp_path / name)
        assert run.returncode == 0, run.stderr
        results.append(json.loads((tmp_path / name / "result.json").read_text()))
    assert results[0]["records"]["confirmed"]
    assert [results[0][key] for key in ("design", "records")] == [results[1][key] for key in ("design", "records")]


def test_tasks_run_in_children_whose_faults_spare_the_workers(dask, tmp_path):
    with open_workers(scheduler=dask.with_workers(2)) as workers:
        assert workers.count == 2
        assert set(workers.map(parent_after, [0.2] * 6)) == set(dask.workers)
        tasks = [("segfault", 1, tmp_path / "a"), ("segfault", 9, tmp_path / "b"), ("hang", 1, tmp_path / "c")]
        assert list(workers.map(fail_at_first, tasks, timeout_s=1.0)) == [2, Failure("crashed"), 2]
    assert all(process.poll() is None for process in dask.workers.values())


def test_closing_stops_a_running_task(dask, tmp_path):
    with open_workers(scheduler=dask.with_workers(2)) as workers:
        future = workers.submit(fail_at_first, ("hang", 9, tmp_path / "log"))
        ((pid, _),) = eventually(lambda: attempts(tmp_path / "log"))
        assert not future.done()
    eventually(lambda: is_gone(pid), within_s=10)


def test_the_children_of_a_client_that_vanished_close_by_themselves(monkeypatch, tmp_path):
    monkeypatch.setattr(cluster, "IDLE_LIMIT_S", 0.1)
    assert cluster._supervise("gone", fail_at_first, ("none", 0, tmp_path / "log"), None) == 1
    eventually(lambda: is_gone(attempts(tmp_path / "log")[0][0]), within_s=10)


def test_a_killed_dask_worker_costs_one_retry(dask, tmp_path):
    with open_workers(scheduler=dask.with_workers(2)) as workers:
        tasks = [("hang", 1, tmp_path / "hung"), *[("none", 0, tmp_path / str(task)) for task in range(5)]]
        results = workers.completed(fail_at_first, tasks)
        finished = dict([next(results)])
        ((_, parent),) = eventually(lambda: attempts(tmp_path / "hung"))
        children = descendants(dask.workers.pop(parent))
        os.kill(parent, signal.SIGKILL)
        finished.update(results)
    assert sorted(finished) == list(range(6))
    assert finished[0] == 2
    eventually(lambda: all(map(is_gone, children)), within_s=10)


def test_a_lost_scheduler_is_a_clear_error(dask, monkeypatch):
    logged = []
    monkeypatch.setattr(logging.getLogger("distributed.client"), "handle", logged.append)
    with open_workers(scheduler=dask.with_workers(1)) as workers:
        results = workers.map(parent_after, [0, 0, 60])
        next(results)
        dask.scheduler.kill()
        with pytest.raises(cluster.ClusterError, match="connection to the scheduler was lost"):
            list(results)
    assert not logged
