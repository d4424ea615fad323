"""Decorators that compile functions with numba, and the cache that keeps the machine code on disk.

numba's own cache watches only the file that defines a function, so a kernel would keep using a clause that has since
changed. This cache is keyed by that file and by every file of the project that it imports.
"""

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

# One design code's record types extend another's. numba warns when it considers converting them, though it never does.
warnings.filterwarnings("ignore", ".*considered a subtype of", NumbaExperimentalFeatureWarning)


def cache_folder() -> Path:
    """Return the folder in which compiled code is kept. It is safe to delete."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("rcopt"))


def _source_file(module_name: str, root: Path) -> Path | None:
    path = root.joinpath(*module_name.split("."))
    return next((file for file in (path.with_suffix(".py"), path / "__init__.py") if file.is_file()), None)


@functools.cache
def _imports(file: Path, root: Path) -> frozenset[Path]:
    """Return the project's files that a file imports at its top level. In `from a import b`, b may be a module too."""
    names = []
    for statement in ast.parse(file.read_bytes()).body:
        if isinstance(statement, ast.Import):
            names += [alias.name for alias in statement.names]
        elif isinstance(statement, ast.ImportFrom):
            names += [f"{statement.module}", *(f"{statement.module}.{alias.name}" for alias in statement.names)]
    project_names = (name for name in names if name.partition(".")[0] in _PACKAGES)
    return frozenset(filter(None, (_source_file(name, root) for name in project_names)))


@functools.cache
def fingerprint(file: Path, root: Path = _ROOT) -> str:
    """Return a hash of a source file and of all the project's files that it imports, directly or not."""
    reached, pending = set(), {file}
    while pending:
        reached |= pending
        pending = {imported for source in pending for imported in _imports(source, root)} - reached
    return hashlib.sha256(b"".join(source.read_bytes() for source in sorted(reached))).hexdigest()[:16]


def compiled(function: Function) -> Function:
    """Compile a function that may create arrays."""
    return _cached(function)


def kernel(function: Function) -> Function:
    """Compile a hot loop that creates no arrays.

    It does not count references to arrays, which would cost more than the work. Multiplications and additions may be
    fused.
    """
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, fastmath={"contract"})


def strict_kernel(function: Function) -> Function:
    """Compile a `kernel` whose arithmetic stays exactly as written, and which keeps Python's global lock."""
    return _cached(function, nogil=False, _nrt=False, no_cfunc_wrapper=True)


def vectorized(function: Function) -> Function:
    """Compile a `kernel` whose sums may be reordered, so that they can use the processor's vector units."""
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, fastmath={"contract", "reassoc", "nsz"})


def clause(function: Function) -> Function:
    """Compile a small function that Python can call, and that is inlined into the kernels that call it."""
    return _cached(function, _nrt=False, no_cfunc_wrapper=True, forceinline=True)


def inlined(function: Function) -> Function:
    """Compile a part of a kernel that Python never calls. Leaving out its Python wrapper shortens compilation."""
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "fastmath": {"contract"}}
    return cast(Function, numba.njit(error_model="numpy", _nrt=False, forceinline=True, **options)(function))


def _cached(function: Function, nogil: bool = True, **options: Any) -> Function:
    dispatcher = numba.njit(error_model="numpy", nogil=nogil, **options)(function)
    with contextlib.suppress(OSError):  # a function with no source file is compiled on every start
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


class _Locator(caching._CacheLocator):
    """Puts compiled code in a folder named by its fingerprint. numba's own locators would ignore the fingerprint."""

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
    """Stores machine code with a checksum, since damaged code would crash the process or give wrong numbers."""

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
    """A cache that falls back on compiling when it is damaged, full or unwritable, and raises no error."""

    _impl_class = _CheckedCode

    @contextlib.contextmanager
    def _guard_against_spurious_io_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception:  # a damaged file can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # this empties the index, so that the next save repairs the cache
