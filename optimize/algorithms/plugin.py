"""A user's own algorithm: loading its class, and checking that it follows the ask/tell interface."""

import functools
import inspect
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from optimize.algorithms.base import Algorithm, AlgorithmError
from optimize.user_code import defined_names, load_module, user_errors

_RUN_ARGUMENTS = ("evaluations", "start")


@functools.cache
def load_class(name: str, folder: Path) -> type:
    """Load the class that `module:Class` or `path/file.py:Class` names. Paths are relative to `folder`."""
    source, _, class_name = (part.strip() for part in name.rpartition(":"))
    if not source or not class_name:
        raise AlgorithmError(f"{name}: name an algorithm of your own as module:Class or file.py:Class.")
    with user_errors(name, AlgorithmError):
        module = load_module(source, folder)
    kind = getattr(module, class_name, None)
    if not isinstance(kind, type):
        raise AlgorithmError(f"{source} has no class {class_name}. It defines: {defined_names(module)}.")
    require_interface(name, kind)
    return kind


def require_interface(name: str, kind: type) -> None:
    """Raise an AlgorithmError unless the class has the methods `ask` and `tell`."""
    for method in ("ask", "tell"):
        if not callable(getattr(kind, method, None)):
            raise AlgorithmError(f"{name} has no method {method}. Give it ask() and tell(points, values).")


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
        with user_errors(self.name, AlgorithmError):
            accepted = inspect.signature(self.kind).parameters
            run = {argument: getattr(self, argument) for argument in _RUN_ARGUMENTS if argument in accepted}
            self._algorithm = self.kind(self.space, self.rng, **run, **self.parameters)
        self._asked = 0  # the number of points in the last batch

    def ask(self) -> np.ndarray:
        with user_errors(self.name, AlgorithmError):
            answer = self._algorithm.ask()
        advice = f"Return an array with one point a row, of shape (n, {self.space.dimension})."
        points = self._as_numbers(answer, "ask", advice)
        if points.ndim != 2 or points.shape[1] != self.space.dimension or not len(points):
            raise AlgorithmError(f"{self.name}: ask() returned the shape {points.shape}. {advice}")
        self._asked = len(points)
        return self.space.clip(points)

    def update(self, points: np.ndarray, values: np.ndarray) -> None:
        with user_errors(self.name, AlgorithmError):
            self._algorithm.tell(points.copy(), values)

    def cutoffs(self) -> np.ndarray | None:
        with user_errors(self.name, AlgorithmError):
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
