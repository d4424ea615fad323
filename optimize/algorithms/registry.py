"""The built-in algorithms by name, and a user's choice of an algorithm and its parameters."""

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
    """Return the key in ALGORITHMS that a name stands for, ignoring case and separators. Other names are kept."""
    spellings = {key.replace("-", ""): key for key in ALGORITHMS} | _OTHER_NAMES
    return spellings.get(re.sub(r"[\s_-]", "", name).casefold(), name.strip())


@dataclass(frozen=True, init=False)
class AlgorithmChoice:
    """An algorithm, with the parameters that differ from its defaults.

    `name` is a built-in name such as "pso", or `module:Class`, or `file.py:Class`, or the class itself.
    """

    name: str
    """The built-in name, or the place of a user's class."""
    parameters: Mapping[str, Any] = field(hash=False)
    """The values that were given, by the parameter's name."""
    folder: Path = field(compare=False, repr=False)
    """The folder in which a user's module is looked for. It is recorded because workers may run in another."""
    own_class: type | None = field(repr=False)
    """A user's class, if the class itself was given. One that is defined in a notebook cannot be loaded by name."""

    def __init__(
        self,
        name: str | type,
        parameters: Mapping[str, Any] | None = None,
        folder: str | Path | None = None,
        own_class: type | None = None,
    ) -> None:
        if isinstance(name, type):
            built_in = {kind: key for key, kind in ALGORITHMS.items()}.get(name)
            if built_in:
                name, own_class = built_in, None
            else:
                own_class, name = name, f"{name.__module__}:{name.__qualname__}"
        if not isinstance(name, str):
            raise AlgorithmError(f"{reprlib.repr(name)} is not an algorithm. Give a name such as 'pso', or a class.")
        name, given = canonical_name(str(name)), _named_values(parameters)
        vars(self).update(name=name, parameters=given, folder=Path(folder or Path.cwd()), own_class=own_class)

    @property
    def kind(self) -> type:
        """The algorithm's class."""
        if self.own_class is not None:
            require_interface(self.name, self.own_class)
            return self.own_class
        if self.name in ALGORITHMS:
            return ALGORITHMS[self.name]
        if ":" not in self.name:
            raise AlgorithmError(
                f"{self.name!r} is not a known algorithm. {_suggestion(self.name, ALGORITHMS)} "
                "Name one of your own as module:Class or file.py:Class."
            )
        return load_class(self.name, self.folder)

    @property
    def defaults(self) -> dict[str, Any]:
        """The default value of each parameter."""
        return parameter_defaults(self.kind)

    @property
    def plain_parameters(self) -> dict[str, Any]:
        """The value of every parameter, as JSON data, for the record of a run.

        Defaults are included, since a later version may change them, unless they are neither numbers nor text.
        """
        plain = {key: value for key, value in self.defaults.items() if isinstance(value, int | float | str)}
        return json.loads(json.dumps(plain | dict(self.parameters), default=_as_json))

    @property
    def tuning(self) -> Mapping[str, tuple[float, ...]]:
        """The values of each parameter that `rcopt tune` tries."""
        return getattr(self.kind, "tuning", {})

    def create(
        self, space: Space, rng: np.random.Generator, evaluations: int = 10_000, start: np.ndarray | None = None
    ) -> Algorithm:
        """Create the algorithm for a run of so many `evaluations`. `start` has good initial points, best first."""
        known = self.defaults
        for key in self.parameters:
            if key not in known:
                raise AlgorithmError(f"{self.name} has no parameter {key!r}. {_suggestion(key, known)}")
        if self.name not in ALGORITHMS:
            parameters = {key: _in_type_of(known[key], value) for key, value in self.parameters.items()}
            return Plugin(space, rng, self.name, self.kind, parameters, evaluations=evaluations, start=start)
        try:
            return ALGORITHMS[self.name](space, rng, evaluations=evaluations, start=start, **self.parameters)
        except (ValueError, TypeError) as error:
            raise AlgorithmError(f"{self.name}: {error}") from None

    def check(self) -> None:
        """Run two steps on a small problem, so that any fault raises an AlgorithmError before real work starts."""
        space = Space(np.zeros(6), np.full(6, 20.0), integer=True)
        algorithm = self.create(space, np.random.default_rng(0))
        for _ in range(2):
            points = algorithm.ask()
            algorithm.cutoffs()
            algorithm.tell(points, 1 + points.sum(axis=1))


def _named_values(parameters: Any) -> dict[str, Any]:
    """Convert a mapping or a pandas row to a dictionary, and numpy's scalars to Python's."""
    if parameters is None:
        return {}
    try:
        named = dict(parameters)
    except (TypeError, ValueError):
        named = None
    if named is None or not all(isinstance(key, str) for key in named):
        raise AlgorithmError(f"The parameters are {reprlib.repr(parameters)}. Give a dictionary of names and values.")
    return {str(key): value.item() if getattr(value, "shape", None) == () else value for key, value in named.items()}


def _in_type_of(default: object, value: object) -> object:
    """Convert a whole float to an int if the default is one. A pandas row turns whole numbers into floats."""
    return int(value) if type(default) is int and isinstance(value, float) and value.is_integer() else value


def _as_json(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)


def _suggestion(wrong: str, known: Iterable[str]) -> str:
    names = list(known)
    nearest = difflib.get_close_matches(wrong.casefold(), names, n=1)
    if nearest:
        return f"Did you mean {nearest[0]}?"
    return f"Use one of: {', '.join(names)}." if names else "It takes none."
