"""Turning `--algorithm` and `--parameters` into a checked choice of algorithm."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from frames.io.reading.settings import name_key, read_toml, suggestion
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
    (choice,) = choose_algorithms([name], [parameters_file] if parameters_file else []).values()
    return choice


def labeled_choices(entries: Iterable[str | type | AlgorithmChoice]) -> dict[str, AlgorithmChoice]:
    """Return the algorithms by their labels. An entry is "LABEL=NAME", or else has its name as its label."""
    choices: dict[str, AlgorithmChoice] = {}
    for entry in entries:
        label = ""
        if isinstance(entry, str) and (labeled := re.fullmatch(r"([^=/\\]+)=(.*)", entry)):
            label, entry = canonical_name(labeled[1]), labeled[2]
        choice = entry if isinstance(entry, AlgorithmChoice) else AlgorithmChoice(entry)
        label = label or (choice.own_class.__name__ if choice.own_class else choice.name)
        if choices.setdefault(label, choice) != choice:
            raise AlgorithmError(f"{label} stands for two different entries. Give each a label of its own.")
    return choices


def choose_algorithms(entries: list[str], parameters_files: list[Path]) -> dict[str, AlgorithmChoice]:
    """Return the algorithms by label, each with the parameters of its label's table in the files, or its defaults.

    A file that has a table for none of them is refused.
    """
    with algorithm_faults():
        choices = labeled_choices(entries)
        spellings = {label: {fold(key): key for key in choice.defaults} for label, choice in choices.items()}
    sources: dict[str, Path] = {}
    for path in parameters_files:
        tables = {label: table for label, table in _read_tables(path, choices).items() if label in choices}
        if not tables:
            raise InputError(f"{path}: there is no table for {' or '.join(choices)}. Add one, or drop --parameters.")
        for label, table in tables.items():
            if label in sources:
                raise InputError(f"{path}: {label} also has a table in {sources[label]}. Give one or the other.")
            values = {spellings[label].get(fold(key), key): _number_if_quoted(value) for key, value in table.items()}
            if len(values) < len(table):
                raise InputError(f"{path}: a parameter of {label} is given twice, in two spellings. Remove one.")
            choices[label], sources[label] = replace(choices[label], parameters=values), path
    for label, choice in choices.items():
        with algorithm_faults(sources.get(label, "--algorithm")):
            choice.check()
    return choices


def _read_tables(path: Path, labels: Collection[str]) -> dict[str, Mapping[str, Any]]:
    """Return the tables of a parameter file, by algorithm or by one of the `labels`."""
    tables: dict[str, Mapping[str, Any]] = {}
    by_spelling = {name_key(label): label for label in labels if ":" not in label}
    for key, table in read_toml(path).items():
        name = by_spelling.get(name_key(key)) or canonical_name(key)
        if fold(key) == "format":
            if _number_if_quoted(table) != PARAMETERS_FORMAT:
                raise InputError(f"{path}: format is {table!r}, and this rcopt reads {PARAMETERS_FORMAT}. Upgrade it.")
        elif not isinstance(table, Mapping):
            raise InputError(f"{path}: {key} stands outside any table. Put it under its algorithm, such as [pso].")
        elif name not in (*ALGORITHMS, *labels) and ":" not in name:
            known = dict.fromkeys([*ALGORITHMS, *labels])
            raise InputError(f"{path}: [{key}] is not a known algorithm or label. {suggestion(key, known)}")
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
