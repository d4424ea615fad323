"""Supervised worker processes, on this machine or on a Dask cluster. OpenSees runs nowhere else."""

import os
from pathlib import Path

from opensees_models.workers.base import LocalWorkers
from opensees_models.workers.base import Workers as Workers
from opensees_models.workers.cores import available_cores as available_cores
from sections.arguments import as_path, as_text, as_whole
from sections.errors import StorageError


def open_workers(jobs: int | None = None, scheduler: str | None = None, log: str | Path | None = None) -> Workers:
    """Start `jobs` local processes, all cores by default, or join a Dask scheduler. Use it in a `with` block.

    `scheduler` is an address such as tcp://HOST:8786. What local workers print is added to the file `log`.
    """
    jobs = None if jobs is None else as_whole("jobs", jobs, least=0)
    if scheduler is not None and as_text("scheduler", scheduler):
        from opensees_models.workers.cluster import ClusterWorkers

        return ClusterWorkers(scheduler)
    return LocalWorkers(jobs or available_cores(), os.devnull if log is None else _writable(as_path("log", log)))


def _writable(log: Path) -> str:
    try:
        if os.path.lexists(log):
            log.open("a").close()
    except OSError as error:
        raise StorageError(f"{log}: cannot be written ({error.strerror}). Remove it, or write elsewhere.") from None
    return str(log.resolve())
