"""A user's own algorithm: loading its class, and checking that it follows the ask/tell interface."""

import functools
import hashlib
import importlib
import importlib.machinery
import importlib.util
import inspect
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from optimize.algorithms.base import Algorithm, AlgorithmError

_RUN_ARGUMENTS = ("evaluations", "start")


@functools.cache
def load_class(name: str, folder: Path) -> type:
    """Load the class that `module:Class` or `path/file.py:Class` names. Paths are relative to `folder`."""
    source, _, class_name = (part.strip() for part in name.rpartition(":"))
    if not source or not class_name:
        raise AlgorithmError(f"{name}: name an algorithm of your own as module:Class or file.py:Class.")
    with _user_errors(name):
        module = _load_module(source, folder)
    kind = getattr(module, class_name, None)
    if not isinstance(kind, type):
        found = [key for key, value in vars(module).items() if getattr(value, "__module__", "") == module.__name__]
        raise AlgorithmError(f"{source} has no class {class_name}. It defines: {', '.join(found) or 'nothing'}.")
    require_interface(name, kind)
    return kind


def require_interface(name: str, kind: type) -> None:
    """Raise an AlgorithmError unless the class has the methods `ask` and `tell`."""
    for method in ("ask", "tell"):
        if not callable(getattr(kind, method, None)):
            raise AlgorithmError(f"{name} has no method {method}. Give it ask() and tell(points, values).")


def _load_module(source: str, folder: Path) -> ModuleType:
    is_path = source.lower().endswith(".py")
    file = folder / (Path(source).expanduser() if is_path else source.replace(".", "/") + ".py")
    # It goes last on the path, so that a user's folder named frames/ or experiments/ cannot hide rcopt's packages.
    import_folder = str(file.parent if is_path else folder)
    if import_folder not in sys.path:
        sys.path.append(import_folder)
    in_package = "." in source and (file.parent / "__init__.py").is_file()
    if not is_path and (in_package or not file.is_file()):
        importlib.invalidate_caches()
        return importlib.import_module(source)
    if not file.is_file():
        raise AlgorithmError(f"{source}: there is no such file. Check its name and folder.")
    # The module gets a unique name, since the file may be called random.py or optimize.py.
    module_name = "rcopt_plugin_" + hashlib.sha256(bytes(file)).hexdigest()[:12]
    loader = importlib.machinery.SourceFileLoader(module_name, str(file))
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(module_name, loader, origin=str(file)))
    module.__file__ = str(file)
    sys.modules[module_name] = module
    loader.exec_module(module)
    return module


@contextmanager
def _user_errors(name: str) -> Iterator[None]:
    """Turn an error in the user's code into an AlgorithmError of one line, which names their file and line."""
    try:
        yield
    except AlgorithmError:
        raise
    except (Exception, SystemExit) as error:
        user_steps = [
            step
            for step in traceback.extract_tb(error.__traceback__)
            if not any(part in step.filename for part in (str(Path(__file__).parent), "importlib", "contextlib", "<"))
        ]
        place = f" at {user_steps[0].filename}, line {user_steps[0].lineno}" if user_steps else ""
        raise AlgorithmError(f"{name} failed{place}: {type(error).__name__}: {error}") from error


def parameter_defaults(kind: type) -> dict[str, Any]:
    """Return the default of each argument that the class takes after (space, rng), except `evaluations` and `start`."""
    arguments = list(inspect.signature(kind).parameters.values())[2:]
    return {
        argument.name: argument.default
        for argument in arguments
        if argument.name not in _RUN_ARGUMENTS and argument.kind not in (argument.VAR_KEYWORD, argument.VAR_POSITIONAL)
    }


@dataclass(eq=False)
class Plugin(Algorithm):
    """An adapter for a user's class, which checks what the class returns and reports its errors.

    The class takes `(space, rng)`, and has `ask` and `tell`. It is given `evaluations` and `start` if it accepts them.
    """

    name: str = ""
    kind: type = object
    parameters: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        with _user_errors(self.name):
            accepted = inspect.signature(self.kind).parameters
            run = {argument: getattr(self, argument) for argument in _RUN_ARGUMENTS if argument in accepted}
            self._algorithm = self.kind(self.space, self.rng, **run, **self.parameters)
        self._asked = 0  # the number of points in the last batch

    def ask(self) -> np.ndarray:
        with _user_errors(self.name):
            answer = self._algorithm.ask()
        advice = f"Return an array with one point a row, of shape (n, {self.space.dimension})."
        points = self._as_numbers(answer, "ask", advice)
        if points.ndim != 2 or points.shape[1] != self.space.dimension or not len(points):
            raise AlgorithmError(f"{self.name}: ask() returned the shape {points.shape}. {advice}")
        self._asked = len(points)
        return self.space.clip(points)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        with _user_errors(self.name):
            self._algorithm.tell(points.copy(), values)

    def cutoffs(self) -> np.ndarray | None:
        with _user_errors(self.name):
            answer = self._algorithm.cutoffs() if hasattr(self._algorithm, "cutoffs") else None
        if answer is None:
            return None
        advice = f"Return one value for each of the {self._asked} points, or None."
        cutoffs = self._as_numbers(answer, "cutoffs", advice)
        if cutoffs.shape != (self._asked,):
            raise AlgorithmError(f"{self.name}: cutoffs() returned the shape {cutoffs.shape}. {advice}")
        return cutoffs

    def _as_numbers(self, answer: object, method: str, advice: str) -> np.ndarray:
        try:
            numbers = np.array(answer, dtype=float)
        except (TypeError, ValueError):
            numbers = np.array(np.nan)
        if np.isnan(numbers).any():
            raise AlgorithmError(f"{self.name}: {method}() returned NaN, or something other than numbers. {advice}")
        return numbers
