"""`rcopt doctor`."""

import importlib
import platform
from collections.abc import Callable
from functools import partial
from importlib import metadata

import typer

from experiments.terminal import compilation_notice, results
from sections.errors import InstallationError

_LIBRARIES = {"numpy": "numpy", "scipy": "scipy", "numba": "numba", "torch": "torch", "h5py": "h5py"}
_LIBRARIES |= {"pandas": "pandas", "scikit-learn": "sklearn", "matplotlib": "matplotlib"}


def doctor() -> None:
    """Test the installation, and compile what the first search would."""
    results.print(f"rcopt {metadata.version('rcopt')}, Python {platform.python_version()}, {platform.platform()}")
    with compilation_notice():
        parts = [_test(name, partial(_library, name)) for name in _LIBRARIES] + [_test("OpenSees", _opensees)]
        healthy = all(parts) and _test("A small search", _search)
    try:
        results.print(f"ok      Dask: {metadata.version('distributed')}")
    except metadata.PackageNotFoundError:
        results.print("absent  Dask: only --scheduler needs it. It comes with the extra `cluster`.")
    raise typer.Exit(0 if healthy else 2)


def _test(name: str, probe: Callable[[], str]) -> bool:
    try:
        results.print(f"ok      {name}: {probe()}", soft_wrap=True)
    except Exception as error:  # whatever is broken, the rest is still worth testing
        results.print(f"BROKEN  {name}: {error}", style="bold red", soft_wrap=True)
        return False
    return True


def _library(name: str) -> str:
    try:
        importlib.import_module(_LIBRARIES[name])
    except Exception as error:
        raise InstallationError(f"{error}. Install it again: pip install --force-reinstall {name}") from None
    return metadata.version(name)


def _opensees() -> str:
    from opensees_models.library import WORKING_PLATFORMS, opensees_version
    from opensees_models.workers import available_cores, open_workers
    from opensees_models.workers.supervisor import Failure

    with open_workers(1) as workers:
        (version,) = workers.map(opensees_version, [None], timeout_s=120)
    if isinstance(version, Failure):
        raise InstallationError(f"its process failed as it loaded ({version.status}). {WORKING_PLATFORMS}")
    return f"{version}, in a worker process; {available_cores()} cores"


def _search() -> str:
    from frames.io.frame_file import read_frame
    from opensees_models.workers import open_workers
    from optimize.search import SearchSettings, find_design
    from sections.compiled import cache_folder

    with open_workers(1) as workers:
        result = find_design(read_frame("2-story"), SearchSettings(budget=30), workers)
    if not result.feasible:
        raise InstallationError(f"it found no design for the 2-story frame: {'; '.join(result.verdict.reasons)}")
    return f"a verified design from {result.pushovers} pushovers. Compiled code is kept in {cache_folder()}"
