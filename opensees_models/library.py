"""Loading OpenSees. Call this only in a worker: OpenSees holds one model a process, and can crash."""

import contextlib
import ctypes
import functools
import importlib.util
import platform
from pathlib import Path
from typing import Any

from sections.errors import InstallationError

WORKING_PLATFORMS = (
    "OpenSeesPy has builds for Python 3.11 to 3.13 on x86-64 Linux. On Windows and macOS each release supports one "
    "Python version (3.11 for openseespy 3.5, 3.12 for 3.7 and 3.8), and there is none for ARM Linux."
)


def _preload_bundled_libraries() -> None:
    """openseespy 3.7 ships its BLAS where the loader does not look."""
    package = importlib.util.find_spec("openseespylinux")
    if package is None or package.origin is None:
        return
    for name in ("libquadmath", "libgfortran", "libblas"):
        for library in sorted((Path(package.origin).parent / "lib").glob(f"{name}.so*"))[:1]:
            with contextlib.suppress(OSError):
                ctypes.CDLL(str(library), mode=ctypes.RTLD_GLOBAL)


@functools.cache
def load_opensees() -> Any:
    """Return the `openseespy.opensees` module, or raise an `InstallationError` that says why it does not load."""
    _preload_bundled_libraries()
    try:
        import openseespy.opensees
    except (ImportError, RuntimeError, OSError) as error:
        here = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
        raise InstallationError(
            f"OpenSees does not load under {here}: {error.__context__ or error}. {WORKING_PLATFORMS}"
        ) from None
    return openseespy.opensees


def opensees_version(_: object = None) -> str:
    """Return the version of OpenSees. This is a task for a worker."""
    return str(load_opensees().version())
