"""The versions that a result depends on."""

import platform
from importlib import metadata

_PACKAGES = ("rcopt", "openseespy", "numpy", "scipy", "numba", "torch", "scikit-learn", "h5py", "pandas")


def package_versions() -> dict[str, str]:
    """Return the installed versions of Python and of each package that can affect a result."""
    return {"python": platform.python_version()} | {name: _version(name) for name in _PACKAGES}


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return "not installed"
