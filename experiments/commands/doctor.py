"""`rcopt doctor`. It must load in a broken installation, so it imports each part only as it tests that part."""

import importlib
import platform
from collections.abc import Callable
from functools import partial
from importlib import metadata

import typer

from experiments.terminal import compilation_notice, results
from sections.errors import InstallationError

_LIBRARIES = ("numpy", "scipy", "numba", "torch", "h5py", "pandas", "scikit-learn", "matplotlib")
_IMPORT_NAMES = {"scikit-learn": "sklearn"}


def doctor() -> None:
    """Test each library, OpenSees and a small search. Exit with status 2 if any is broken."""
    results.print(f"rcopt {metadata.version('rcopt')}, Python {platform.python_version()}, {platform.platform()}")
    with compilation_notice():
        parts_work = [_test(name, partial(_load_library, name)) for name in _LIBRARIES]
        parts_work.append(_test("OpenSees", _load_opensees))
        healthy = all(parts_work) and _test("A small search", _run_small_search)
    try:
        results.print(f"ok      Dask: {metadata.version('distributed')}")
    except metadata.PackageNotFoundError:
        results.print("absent  Dask: only --scheduler needs it. It comes with the extra `cluster`.")
    raise typer.Exit(0 if healthy else 2)


def _test(name: str, probe: Callable[[], str]) -> bool:
    """Run the probe, print what it returns or raises, and return whether it worked."""
    try:
        results.print(f"ok      {name}: {probe()}", soft_wrap=True)
    except Exception as error:  # whatever is broken, the rest is still worth testing
        results.print(f"BROKEN  {name}: {error}", style="bold red", soft_wrap=True)
        return False
    return True


def _load_library(name: str) -> str:
    try:
        importlib.import_module(_IMPORT_NAMES.get(name, name))
    except Exception as error:
        raise InstallationError(f"{error}. Install it again: pip install --force-reinstall {name}") from None
    return metadata.version(name)


def _load_opensees() -> str:
    from opensees_models.library import WORKING_PLATFORMS, opensees_version
    from opensees_models.workers import available_cores, open_workers
    from opensees_models.workers.supervisor import Failure

    with open_workers(1) as workers:
        (version,) = workers.map(opensees_version, [None], timeout_s=120)
    if isinstance(version, Failure):
        raise InstallationError(f"its process failed as it loaded ({version.status}). {WORKING_PLATFORMS}")
    return f"{version}, in a worker process; {available_cores()} cores"


def _run_small_search() -> str:
    from frames.io.frame_file import read_frame
    from opensees_models.workers import open_workers
    from optimize.search import SearchSettings, find_design
    from sections.compiled import cache_folder

    with open_workers(1) as workers:
        result = find_design(read_frame("2-story"), SearchSettings(budget=30), workers)
    if not result.feasible:
        raise InstallationError(f"it found no design for the 2-story frame: {'; '.join(result.verdict.reasons)}")
    return f"a verified design from {result.runs_text}. Compiled code is kept in {cache_folder()}"
