"""Algorithms by name."""

import difflib
import json
import re
import reprlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from optimize.algorithms.aco import AntColony
from optimize.algorithms.anneal import Annealing
from optimize.algorithms.base import Algorithm, AlgorithmError, Space
from optimize.algorithms.bat import Bat
from optimize.algorithms.ecbo import ECBO
from optimize.algorithms.fa_pso import FireflySwarm
from optimize.algorithms.firefly import Firefly
from optimize.algorithms.plugin import Plugin, load_class, parameter_defaults, require_interface
from optimize.algorithms.pso import ParticleSwarm

ALGORITHMS: Mapping[str, type[Algorithm]] = {
    "pso": ParticleSwarm,
    "ecbo": ECBO,
    "firefly": Firefly,
    "aco": AntColony,
    "bat": Bat,
    "fa-pso": FireflySwarm,
    "anneal": Annealing,
}
_OTHER_NAMES = {"fa": "firefly", "antcolony": "aco", "annealing": "anneal"}


def canonical_name(name: str) -> str:
    """The key in ALGORITHMS that a name spells, in any letter case; any other name as it is."""
    spellings = {key.replace("-", ""): key for key in ALGORITHMS} | _OTHER_NAMES
    return spellings.get(re.sub(r"[\s_-]", "", name).casefold(), name.strip())


@dataclass(frozen=True, init=False)
class AlgorithmChoice:
    """An algorithm, with the parameters that differ from its defaults.

    Give a name in ALGORITHMS, `module:Class`, `file.py:Class`, or the class itself.
    """

    name: str
    parameters: Mapping[str, Any] = field(hash=False)
    folder: Path = field(compare=False, repr=False)
    """Where a user's module is looked for. A worker's own folder may be another."""
    own_class: type | None = field(repr=False)
    """A user's class that was given as such. One from a notebook could not be loaded by its name."""

    def __init__(
        self,
        name: str | type,
        parameters: Mapping[str, Any] | None = None,
        folder: str | Path | None = None,
        own_class: type | None = None,
    ) -> None:
        if isinstance(name, type):
            built_in = {kind: key for key, kind in ALGORITHMS.items()}.get(name)
            name, own_class = (built_in, None) if built_in else (f"{name.__module__}:{name.__qualname__}", name)
        if not isinstance(name, str):
            raise AlgorithmError(f"{reprlib.repr(name)} is not an algorithm. Give a name such as 'pso', or a class.")
        name, given = canonical_name(str(name)), _named_values(parameters)
        vars(self).update(name=name, parameters=given, folder=Path(folder or Path.cwd()), own_class=own_class)

    @property
    def kind(self) -> type:
        if self.own_class is not None:
            require_interface(self.name, self.own_class)
            return self.own_class
        if self.name in ALGORITHMS:
            return ALGORITHMS[self.name]
        if ":" not in self.name:
            raise AlgorithmError(
                f"{self.name!r} is not a known algorithm. {_offer(self.name, ALGORITHMS)} "
                "Name one of your own as module:Class or file.py:Class."
            )
        return load_class(self.name, self.folder)

    @property
    def defaults(self) -> dict[str, Any]:
        return parameter_defaults(self.kind)

    @property
    def plain_parameters(self) -> dict[str, Any]:
        """With the defaults, which a later version may change. A user's default that is not plain data is left out."""
        plain = {key: value for key, value in self.defaults.items() if isinstance(value, int | float | str)}
        return json.loads(json.dumps(plain | dict(self.parameters), default=_as_json))

    @property
    def tuning(self) -> Mapping[str, tuple[float, ...]]:
        return getattr(self.kind, "tuning", {})

    def create(
        self, space: Space, rng: np.random.Generator, evaluations: int = 10_000, start: np.ndarray | None = None
    ) -> Algorithm:
        known = self.defaults
        for key in self.parameters:
            if key not in known:
                raise AlgorithmError(f"{self.name} has no parameter {key!r}. {_offer(key, known)}")
        if self.name not in ALGORITHMS:
            parameters = {key: _like(known[key], value) for key, value in self.parameters.items()}
            return Plugin(space, rng, self.name, self.kind, parameters, evaluations=evaluations, start=start)
        try:
            return ALGORITHMS[self.name](space, rng, evaluations=evaluations, start=start, **self.parameters)
        except (ValueError, TypeError) as error:
            raise AlgorithmError(f"{self.name}: {error}") from None

    def check(self) -> None:
        """Take two steps on a small problem, so that a fault shows before any real work starts."""
        space = Space(np.zeros(6), np.full(6, 20.0), integer=True)
        algorithm = self.create(space, np.random.default_rng(0))
        for _ in range(2):
            points = algorithm.ask()
            algorithm.cutoffs()
            algorithm.tell(points, 1 + points.sum(axis=1))


def _named_values(parameters: Any) -> dict[str, Any]:
    """Read a dictionary or a pandas row, with numpy's scalars as Python's own."""
    if parameters is None:
        return {}
    try:
        named = dict(parameters)
    except (TypeError, ValueError):
        named = {None: None}
    if not all(isinstance(key, str) for key in named):
        raise AlgorithmError(f"The parameters are {reprlib.repr(parameters)}. Give a dictionary of names and values.")
    return {str(key): value.item() if getattr(value, "shape", None) == () else value for key, value in named.items()}


def _like(default: object, value: object) -> object:
    """A pandas row turns whole numbers into floats, with which a user's class could not count."""
    return int(value) if type(default) is int and isinstance(value, float) and value.is_integer() else value


def _as_json(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _offer(wrong: str, known: Iterable[str]) -> str:
    names = list(known)
    nearest = difflib.get_close_matches(wrong.casefold(), names, n=1)
    if nearest:
        return f"Did you mean {nearest[0]}?"
    return f"Use one of: {', '.join(names)}." if names else "It takes none."
