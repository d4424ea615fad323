"""Turning `--algorithm` and `--parameters` into a checked choice of algorithm."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from frames.io.reading.settings import read_toml, suggestion
from frames.io.reading.text import fold, parse_number
from optimize.algorithms.base import AlgorithmError
from optimize.algorithms.registry import ALGORITHMS, AlgorithmChoice, canonical_name
from sections.errors import InputError

PARAMETERS_FORMAT = 1


@contextmanager
def algorithm_faults(place: object = "--algorithm") -> Iterator[None]:
    """Report an AlgorithmError in the block as an InputError about `place`. A user's algorithm can fail mid-run."""
    try:
        yield
    except AlgorithmError as error:
        raise InputError(f"{place}: {error}") from None


def choose_algorithm(name: str, parameters_file: Path | None = None) -> AlgorithmChoice:
    """Return the named algorithm, with the parameters that the file gives for it."""
    return choose_algorithms([name], [parameters_file] if parameters_file else [])[0]


def choose_algorithms(names: list[str], parameters_files: list[Path]) -> list[AlgorithmChoice]:
    """Return the named algorithms, each with its parameters from the files or else its defaults.

    A file that has a table for none of them is refused.
    """
    with algorithm_faults():
        choices = {choice.name: choice for choice in map(AlgorithmChoice, names)}
        spellings = {name: {fold(key): key for key in choice.defaults} for name, choice in choices.items()}
    sources: dict[str, Path] = {}
    for path in parameters_files:
        tables = {name: table for name, table in _read_tables(path).items() if name in choices}
        if not tables:
            raise InputError(f"{path}: there is no table for {' or '.join(choices)}. Add one, or drop --parameters.")
        for name, table in tables.items():
            if name in sources:
                raise InputError(f"{path}: {name} also has a table in {sources[name]}. Give one or the other.")
            parameters = {spellings[name].get(fold(key), key): _number_if_quoted(value) for key, value in table.items()}
            if len(parameters) < len(table):
                raise InputError(f"{path}: a parameter of {name} is given twice, in two spellings. Remove one.")
            choices[name], sources[name] = AlgorithmChoice(name, parameters), path
    for name, choice in choices.items():
        with algorithm_faults(sources.get(name, "--algorithm")):
            choice.check()
    return list(choices.values())


def _read_tables(path: Path) -> dict[str, Mapping[str, Any]]:
    """Return the tables of a parameter file, by algorithm."""
    tables: dict[str, Mapping[str, Any]] = {}
    for key, table in read_toml(path).items():
        name = canonical_name(key)
        if fold(key) == "format":
            if _number_if_quoted(table) != PARAMETERS_FORMAT:
                raise InputError(f"{path}: format is {table!r}, and this rcopt reads {PARAMETERS_FORMAT}. Upgrade it.")
        elif not isinstance(table, Mapping):
            raise InputError(f"{path}: {key} stands outside any table. Put it under its algorithm, such as [pso].")
        elif name not in ALGORITHMS and ":" not in name:
            raise InputError(f"{path}: [{key}] is not a known algorithm. {suggestion(key, ALGORITHMS)}")
        elif name in tables:
            raise InputError(f"{path}: [{key}] is given twice, in two spellings. Remove one.")
        else:
            tables[name] = table
    return tables


def _number_if_quoted(value: object) -> object:
    number = parse_number(value) if isinstance(value, str) else None
    if number is None:
        return value
    return int(number) if number.is_integer() and "." not in str(value) else number
