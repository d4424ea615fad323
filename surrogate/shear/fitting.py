"""Fitting GEP or ANFIS to a user's table, and comparing its cross-validated error with that of two baselines."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from frames.io.reading.numerals import is_numeral, read_numeral
from frames.io.reading.tables import Table
from frames.io.reading.text import fold
from sections.errors import InputError
from sections.versions import package_versions
from surrogate.fitting.anfis import ANFISRegressor
from surrogate.fitting.gep import GEPRegressor
from surrogate.fitting.model_file import FittedModel, row_digests
from surrogate.fitting.printing import PrintedFormula
from surrogate.fitting.validation import baselines, held_out, make_splits
from surrogate.metrics import Errors, error_measures
from surrogate.shear.members import Members, require_column, user_column

MAX_FIT_ROWS = 100_000
_MIN_ROWS = 6
_MAX_INPUTS = 30
_MIN_FITTED_ROWS = 3  # that remain when a fold is held out
_CONSECUTIVE_SHARE = 2 / 3  # in a column of row numbers, at least this share of the steps are 1
_LABEL_HEADER = re.compile(
    r"(specimen|test|beam|row|series|group|source|ref|reference)?(id|no\.?|number|name)?|index|idx|#|year|column1|unnamed:0"
)
_UNIT_SUFFIX = re.compile(r"(?i)\s*(%|[cm]?m|[cm]m[2\u00b2]|in|ft|[kmg]pa|[kp]si|kn|kips?|kg|deg|\u00b0)$")
_EXACT_FIT_SHARE = 1e-4  # a fit that leaves less of the variance unexplained is exact; real tests scatter far more


@dataclass(frozen=True, eq=False)
class Sample:
    """The data to fit, as read from a table."""

    names: tuple[str, ...]
    """The names of the inputs."""
    inputs: np.ndarray
    """[row, input]"""
    target_name: str
    target: np.ndarray
    group_name: str | None
    groups: list[str] | None
    """The test series of each row. The rows of a series are held out together."""
    left_out: dict[str, str]
    """The columns that are not inputs, each with the reason."""


def _why_not_an_input(table: Table, column: str) -> str | None:
    cells = table.texts(column)
    filled = [cell for cell in cells if cell]
    if not filled:
        return "blank"
    if _LABEL_HEADER.fullmatch(fold(column)):
        return "labels"
    # Numbers typed with a unit count as numbers here. They are refused later, rather than dropped as a text column.
    if 2 * sum(is_numeral(_UNIT_SUFFIX.sub("", cell)) for cell in filled) < len(filled):
        return "text"
    return "constant" if len(set(cells)) == 1 else None


def _only_numbers_the_rows(table: Table, column: str, target: str) -> bool:
    """Return whether the column is a running number, even if the rows were sorted or some were removed.

    A column that gives the target exactly is not one: it is a parameter that was varied in steps of 1.
    """
    cells = table.texts(column)
    values = [read_numeral(cell, ".") for cell in cells]
    numbers = [value for value in values if value is not None and value.is_integer()]
    if len(set(numbers)) < max(len(cells), _MIN_ROWS):
        return False
    in_order = sorted(numbers)
    is_sorted = numbers in (in_order, in_order[::-1])
    if not (is_sorted or in_order[0] in (0, 1)) or np.mean(np.diff(in_order) == 1) < _CONSECUTIVE_SHARE:
        return False
    measured = table.numbers(target)
    return not (np.ptp(measured) > 0 and np.corrcoef(numbers, measured)[0, 1] ** 2 > 1 - _EXACT_FIT_SHARE)


def _choose_inputs(table: Table, target: str, group: str | None) -> tuple[list[str], dict[str, str]]:
    """Return the columns that can be inputs, and the reason why each of the others is left out."""
    others = [column for column in table.columns if column not in (target, group)]
    left_out = {column: reason for column in others if (reason := _why_not_an_input(table, column))}
    numeric = [column for column in others if column not in left_out]
    if len(numeric) > 1:  # the only column of numbers is kept, even if it looks like row numbers
        left_out |= {column: "row numbers" for column in numeric if _only_numbers_the_rows(table, column, target)}
    return [column for column in numeric if column not in left_out], left_out


def _read_groups(table: Table, column: str) -> list[str]:
    groups = [fold(label) for label in table.texts(column)]
    if "" in groups:
        raise InputError(f"{table.place(groups.index(''), column)}: the cell is blank. Name the row's group.")
    if len(set(groups)) < 2:
        raise InputError(f"{table.path}: {column!r} names one group, so none can be held out. Give two or more.")
    return groups


def read_sample(table: Table, target: str, group: str | None, inputs: Sequence[str] | None) -> Sample:
    """Read the data to fit from the named columns. If no `inputs` are named, all other columns of numbers are used."""
    target = require_column(table, target)
    group = require_column(table, group) if group else None
    left_out: dict[str, str] = {}
    if inputs:
        names = list(dict.fromkeys(require_column(table, name) for name in inputs))
    else:
        names, left_out = _choose_inputs(table, target, group)
    if target in (*names, group):
        raise InputError(f"{target!r} is the target, so it cannot also be an input or the group.")
    if not 1 <= len(names) <= _MAX_INPUTS:
        reasons = "" if names else "".join(f" {column!r} is not used ({why})." for column, why in left_out.items())
        raise InputError(
            f"{table.path} has {len(names)} input columns.{reasons} Give 1 to {_MAX_INPUTS}; --inputs names them."
        )
    if not _MIN_ROWS <= len(table) <= MAX_FIT_ROWS:
        raise InputError(f"{table.path} has {len(table)} rows. A fit takes from {_MIN_ROWS} to {MAX_FIT_ROWS:,}.")
    members = Members(table)
    columns = [members.get(user_column(name)) for name in names]
    measured = members.get(user_column(target))
    if np.ptp(measured) == 0:
        raise InputError(f"{table.path}: {target!r} is the same in every row, so there is nothing to fit.")
    groups = _read_groups(table, group) if group else None
    return Sample(tuple(names), np.column_stack(columns), target, measured, group, groups, left_out)


@dataclass(frozen=True, eq=False)
class Fit:
    """A model that is fitted to all rows, with the results of its cross-validation."""

    model: FittedModel
    formula: PrintedFormula | None
    """None for ANFIS."""
    folds: int
    held_out: dict[str, np.ndarray]
    """The prediction of each row by a fit that did not include it, for the method and for each baseline."""
    errors: dict[str, Errors]
    """The errors of the held-out predictions: the method's first, then the baselines'."""
    warnings: list[str]


def fit_sample(
    sample: Sample,
    estimator: GEPRegressor | ANFISRegressor,
    folds: int | None,
    seed: int,
    on_fold: Callable[[int, int], None] = lambda done, total: None,
) -> Fit:
    """Cross-validate an estimator and the baselines, and then fit it to all rows.

    `folds` is None for the default number. `on_fold` is called with the number of folds done, and their total.
    """
    inputs, target = sample.inputs, sample.target
    splits = make_splits(len(target), sample.groups, folds, seed)
    if min(len(fitted) for fitted, _ in splits) < _MIN_FITTED_ROWS:
        raise InputError(f"Holding out one fold leaves fewer than {_MIN_FITTED_ROWS} rows. Use smaller groups.")
    method = "GEP" if isinstance(estimator, GEPRegressor) else "ANFIS"
    estimators = {method: estimator} | baselines(inputs, target, seed)
    predictions = held_out(estimators, inputs, target, splits, lambda done: on_fold(done, len(splits)))
    errors = {name: error_measures(target, values) for name, values in predictions.items()}
    validation = "leave-one-out" if len(splits) == len(target) else f"{len(splits)} folds"
    if sample.groups:
        validation += f", grouped by {sample.group_name}"
    estimator.fit(inputs, target)
    model = FittedModel(
        inputs=sample.names,
        target=sample.target_name,
        typical=tuple(np.median(inputs, axis=0)),
        model=estimator.model_,
        guard=estimator.guard_,
        cv_mape=None if math.isnan(errors[method].mape) else errors[method].mape,
        validation=validation,
        seed=seed,
        versions=package_versions(),
        training_rows=" ".join(sorted(set(row_digests(inputs[:, estimator.model_.used], target)))),
    )
    formula = estimator.formula(sample.names, sample.target_name) if isinstance(estimator, GEPRegressor) else None
    return Fit(model, formula, len(splits), predictions, errors, _warnings(sample, errors))


def _warnings(sample: Sample, errors: dict[str, Errors]) -> list[str]:
    method, regression, _ = errors
    measure = "mape" if sample.target.min() > 0 else "rmse"
    best = min(errors, key=lambda name: round(getattr(errors[name], measure), 6))
    warnings = []
    if best != method:
        warnings.append(f"{best} predicts held-out rows better than {method} does on this table.")
    if errors[regression].nse > 1 - _EXACT_FIT_SHARE:
        warnings.append(
            "The inputs give the target almost exactly. If one was worked out from it, omit it with --inputs."
        )
    if sample.groups is None:
        warnings.append("If the rows come in test series, add --group COLUMN: without it, these errors are too low.")
    return warnings
