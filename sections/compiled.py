"""Compilation with numba, cached on disk."""

import ast
import contextlib
import functools
import hashlib
import os
import warnings
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Self, TypeVar, cast

import numba
import platformdirs
from numba.core import caching
from numba.core.errors import NumbaExperimentalFeatureWarning

Function = TypeVar("Function", bound=Callable[..., object])

_PACKAGES = ("sections", "frames", "surrogate", "optimize")
_ROOT = Path(__file__).parents[1]

# One code's rows extend another's. numba warns as it weighs a conversion between them, and then makes none.
warnings.filterwarnings("ignore", ".*considered a subtype of", NumbaExperimentalFeatureWarning)


def cache_folder() -> Path:
    """Where compiled code is kept. It is safe to delete."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("rcopt"))


def _source_file(module_name: str, root: Path) -> Path | None:
    path = root.joinpath(*module_name.split("."))
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


@functools.cache
def _imports(file: Path, root: Path) -> frozenset[Path]:
    """The project's files that this one imports as it loads. A name in `from a import b` may be a module too."""
    names = []
    for statement in ast.parse(file.read_bytes()).body:
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            names += [f"{statement.module}", *(f"{statement.module}.{alias.name}" for alias in statement.names)]
    own = (name for name in names if name.partition(".")[0] in _PACKAGES)
    return frozenset(filter(None, (_source_file(name, root) for name in own)))


@functools.cache
def fingerprint(file: Path, root: Path = _ROOT) -> str:
    """A hash of a source file and of all the project's files that it imports, directly or not."""
    reached, due = set(), {file}
    while due:
        reached |= due
        due = {imported for source in due for imported in _imports(source, root)} - reached
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(reached))).hexdigest()[:16]


def compiled(function: Function) -> Function:
    """`numba.njit` with a cache that follows imports.

    numba's own cache watches only the function's file, so a kernel would keep a clause that has since changed.
    """
    return _cached(function)


def kernel(function: Function) -> Function:
    """For a hot loop that makes no arrays: it counts no references to them, which would cost more than the work."""
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, fastmath={"contract"})


def vectorized(function: Function) -> Function:
    """A kernel whose sums may be reordered, so that they use the processor's vector units."""
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, fastmath={"contract", "reassoc", "nsz"})


def clause(function: Function) -> Function:
    """For a small function that hot loops call, and Python too."""
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, forceinline=True)


def inlined(function: Function) -> Function:
    """For a part of a kernel that only compiled code calls. It needs no wrapper, which shortens the first start."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "fastmath": {"contract"}}
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, forceinline=True, **options)(function))


def _cached(function: Function, **options: Any) -> Function:
    dispatcher = numba.njit(error_model="numpy", nogil=True, **options)(function)
    with contextlib.suppress(OSError):  # with no source file to take a fingerprint of, it compiles on every start
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


class _Locator(caching._CacheLocator):
    """The only place for compiled code. numba's own locators fall back on folders that ignore the fingerprint."""

    def __init__(self, function: Callable[..., object], file: str) -> None:
        self._py_file, self._line = file, function.__code__.co_firstlineno
        self._fingerprint = fingerprint(Path(file))
        self._folder = cache_folder() / self._fingerprint / Path(file).parent.name

    @classmethod
    def from_function(cls, function: Callable[..., object], file: str) -> Self:
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._fingerprint

    def get_disambiguator(self) -> str:
        return str(self._line)


class _CheckedCode(caching.CompileResultCacheImpl):
    """Machine code is kept with a checksum, since damaged code would crash the process or give wrong numbers."""

    _locator_classes = (_Locator,)

    def reduce(self, result: Any) -> tuple[int, Any]:
        payload = super().reduce(result)
        return _checksum(payload), payload

    def rebuild(self, context: Any, stored: tuple[int, Any]) -> Any:
        checksum, payload = stored
        if checksum != _checksum(payload):
            raise ValueError("The compiled code is damaged.")
        return super().rebuild(context, payload)


def _checksum(payload: Any) -> int:
    (_, _, machine_code_and_bitcode), *_ = payload
    return zlib.crc32(b"".join(machine_code_and_bitcode))


class _Cache(caching.FunctionCache):
    """A cache that is damaged, full or unwritable costs a compilation, and nothing else."""

    _impl_class = _CheckedCode

    @contextlib.contextmanager
    def _guard_against_spurious_io_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # a damaged file can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # an empty index, so that the next save mends the cache
