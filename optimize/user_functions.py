"""A user's own constraints and objective: functions of a design and its verdict."""

import contextlib
import functools
import hashlib
import inspect
import math
import reprlib
import sys
import sysconfig
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, TypeAlias

import numpy as np

from frames.check_result import ANY_COMBINATION, CheckResult, Rule
from frames.model.frame import Design
from frames.verdict import Verdict
from optimize.user_code import defined_names, load_module, user_errors
from sections.arguments import wrong_argument
from sections.errors import InputError

DesignFunction: TypeAlias = Callable[[Design, Verdict], Any]
Constraints: TypeAlias = "Iterable[DesignFunction | str] | Mapping[str, DesignFunction | str] | DesignFunction | str"
_WANTED = "a function of (design, verdict), or its place as file.py:function"


@dataclass(frozen=True)
class UserFunction:
    """A function `f(design, verdict)`, with the name that results give it."""

    name: str
    source: DesignFunction | str
    """The function, or its place as `file.py:function` or `module:function`."""
    folder: Path = field(default_factory=Path.cwd, compare=False, repr=False)
    """Where that place is looked for. It is recorded because workers may run in another folder."""

    def __str__(self) -> str:
        return self.name

    @property
    def function(self) -> DesignFunction:
        """The function, which is loaded if need be."""
        if callable(self.source):
            return self.source
        file, _, name = (part.strip() for part in self.source.rpartition(":"))
        with user_errors(self.source, InputError):
            module = load_module(file, self.folder)
        if not callable(function := getattr(module, name, None)):
            raise InputError(f"{file} has no function {name}. It defines: {defined_names(module)}.")
        return function

    @functools.cached_property
    def identity(self) -> str:
        """Its name, and a hash of its code and of the values that it uses. Stored work knows it by this."""
        return f"{self.name} {content_hash(self.function)}"

    def value(self, verdict: Verdict) -> float:
        """Return the function's value for a verdict's design. If it gives several, return the largest."""
        with user_errors(self.name, InputError):
            answer = self.function(verdict.design, verdict)
            values = np.asarray(answer)
        # True and False would both pass as a ratio.
        if values.dtype.kind not in "iuf" or not values.size:
            raise InputError(
                f"{self.name} returned {reprlib.repr(answer)}. Return a number: for a constraint, the demand over "
                "its limit, which passes at 1 or less."
            )
        return float(values.max())

    def ratio(self, verdict: Verdict) -> float:
        """Return its value as a constraint. One that is not a number fails."""
        value = self.value(verdict)
        return math.inf if math.isnan(value) else value

    def objective(self, verdict: Verdict) -> float:
        """Return its value as the objective of a search, which compares designs by their ratio."""
        if not 0 < (value := self.value(verdict)) < math.inf:
            raise InputError(
                f"The objective {self.name} returned {value:g}. Return a finite number above 0. "
                "To maximize a value, return its inverse."
            )
        return value


def is_user_function(given: object) -> bool:
    """Return whether an argument stands for a user's function, and not for one of rcopt's names."""
    return isinstance(given, UserFunction) or callable(given) or (isinstance(given, str) and ":" in given)


def as_user_function(role: str, given: Any) -> UserFunction:
    """Check an argument, and name it. `role` is "constraint" or "objective", which is also a lambda's name."""
    if isinstance(given, UserFunction):
        return given
    if not is_user_function(given):
        raise wrong_argument(f"The {role}", given, _WANTED)
    function = UserFunction(role, given).function
    name = getattr(getattr(function, "func", function), "__name__", role)
    try:
        inspect.signature(function).bind(None, None)
    except (TypeError, ValueError):
        raise InputError(f"The {role} {name} must take two arguments: (design, verdict).") from None
    return UserFunction(name if name.isidentifier() else role, given)


def as_constraints(given: Any) -> tuple[UserFunction, ...]:
    """Return constraints from one function, a list, or a dictionary by name. Equal names are numbered."""
    if isinstance(given, Mapping):
        return tuple(replace(as_user_function("constraint", item), name=str(name)) for name, item in given.items())
    listed = () if given is None else given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    constraints = [as_user_function("constraint", item) for item in listed]
    names = [constraint.name for constraint in constraints]
    return tuple(
        replace(constraint, name=f"{name}_{names[: place + 1].count(name)}") if names.count(name) > 1 else constraint
        for place, (name, constraint) in enumerate(zip(names, constraints, strict=True))
    )


def with_constraints(verdict: Verdict, constraints: Iterable[UserFunction]) -> Verdict:
    """Return the verdict with the results of these constraints. They are not asked if its pushover did not finish."""
    if verdict.outcome.status != "ok":
        return verdict
    by_pushover, results = replace(verdict, confirmation=None), []
    for constraint in constraints:
        rule, ratio = Rule(constraint.name, "Your own constraint", "", ""), constraint.ratio(by_pushover)
        results.append(CheckResult(rule, ratio, "the whole frame", 1, ANY_COMBINATION, ratio, 1.0))
    return replace(verdict, user_ratios=tuple(results)) if results else verdict


def content_hash(value: object) -> str:
    """Return a hash of a user's function or object, which is the same in every process."""
    return hashlib.sha256(repr(_fingerprint(value)).encode()).hexdigest()[:12]


def _fingerprint(value: Any, depth: int = 12) -> object:
    """Return what decides a function's results, as plain data: its code, and the values and functions that it uses."""
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if value is None or isinstance(value, str | bytes | int | float):
        return value
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if not depth or inspect.ismodule(value):
        return getattr(value, "__name__", "")
    parts: Iterable[object]
    if isinstance(value, type):
        parts = value.__name__, *_class_members(value)
    elif isinstance(value, CodeType):
        parts = value.co_code, value.co_names, value.co_consts
    elif inspect.isfunction(value):
        used = {name: value.__globals__.get(name) for name in _names_in(value.__code__)}
        used = {name: each for name, each in used.items() if not _is_of_another_module(each, value)}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        parts = value.__code__, value.__defaults__, value.__kwdefaults__, used, cells
    elif inspect.ismethod(value):
        parts = value.__func__, value.__self__
    elif isinstance(value, functools.partial):
        parts = value.func, value.args, value.keywords
    elif isinstance(value, Mapping):
        parts = [*value.keys(), *value.values()]
    elif isinstance(value, list | tuple):
        parts = value
    elif wrapped := inspect.getattr_static(value, "__wrapped__", None):  # a cached or compiled function
        parts = [wrapped]
    else:
        parts = type(value), *_state(value)
    return [_fingerprint(part, depth - 1) for part in parts]


def _class_members(kind: type) -> Iterator[object]:
    """Yield the methods and constants of a class and its bases, but not those of installed libraries."""
    for base in kind.__mro__:
        file = getattr(sys.modules.get(base.__module__), "__file__", None) or ""
        if base.__module__ in sys.stdlib_module_names or file.startswith(sysconfig.get_path("purelib")):
            continue
        for name, member in vars(base).items():
            code = getattr(member, "__func__", None) or getattr(member, "fget", member)
            if inspect.isfunction(code) or not name.startswith("__"):
                yield from (name, code)


def _state(value: object) -> tuple[object, ...]:
    """Return what a copy of the object would be made from, which includes slots and the data of extension types."""
    with contextlib.suppress(Exception):  # some objects, such as open files and locks, cannot be copied
        if isinstance(recipe := value.__reduce_ex__(4), tuple):
            return *(argument for argument in recipe[1] if not isinstance(argument, type)), *recipe[2:3]
    return getattr(value, "__name__", ""), getattr(value, "__dict__", None)


def _is_of_another_module(used: object, function: FunctionType) -> bool:
    return inspect.isfunction(used) and used.__globals__ is not function.__globals__


def _names_in(code: CodeType) -> list[str]:
    nested = (name for inner in code.co_consts if isinstance(inner, CodeType) for name in _names_in(inner))
    return [*code.co_names, *nested]
