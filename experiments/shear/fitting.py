"""Fitting GEP or ANFIS to a user's table, with its held-out error beside the baselines'."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from experiments.shear.members import Members, free_quantity, require_column
from experiments.shear.swarm import particle_swarm
from frames.io.reading.numerals import is_numeral, read_numeral
from frames.io.reading.tables import Table
from frames.io.reading.text import fold
from sections.errors import InputError
from sections.versions import package_versions
from surrogate.fitting.anfis import ANFISRegressor
from surrogate.fitting.gep import GEPRegressor
from surrogate.fitting.model_file import FittedModel, row_digests
from surrogate.fitting.printing import Printed
from surrogate.fitting.validation import baselines, held_out, make_splits
from surrogate.metrics import Errors, error_measures

_MIN_ROWS, MAX_FIT_ROWS, _MAX_INPUTS = 6, 100_000, 30
_MIN_FITTED_ROWS = 3
_CONSECUTIVE_SHARE = 2 / 3  # of the steps between row numbers
_LABEL = re.compile(
    r"(specimen|test|beam|row|series|group|source|ref|reference)?(id|no\.?|number|name)?|index|idx|#|year|column1|unnamed:0"
)
_UNIT_SUFFIX = re.compile(r"(?i)\s*(%|[cm]?m|[cm]m[2\u00b2]|in|ft|[kmg]pa|[kp]si|kn|kips?|kg|deg|\u00b0)$")
_RESTATES_TARGET = 1e-4  # the share of its variance left unexplained; real tests scatter far more


@dataclass(frozen=True, eq=False)
class Sample:
    names: tuple[str, ...]
    inputs: np.ndarray
    target_name: str
    target: np.ndarray
    group_name: str | None
    groups: list[str] | None
    left_out: dict[str, str]
    """The columns that are not inputs, each with the reason."""


def _why_not_an_input(table: Table, column: str) -> str | None:
    cells = table.texts(column)
    filled = [cell for cell in cells if cell]
    if not filled:
        return "blank"
    if _LABEL.fullmatch(fold(column)):
        return "labels"
    # Numbers typed with their unit are no text: they are refused later, so that the input is not lost.
    if 2 * sum(is_numeral(_UNIT_SUFFIX.sub("", cell)) for cell in filled) < len(filled):
        return "text"
    return "constant" if len(set(cells)) == 1 else None


def _only_numbers_the_rows(table: Table, column: str, target: str) -> bool:
    """Return whether the column is a running number, even if the rows were sorted or some were removed.

    One that gives the target exactly is a parameter that was varied in steps of 1.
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
    return not (np.ptp(measured) > 0 and np.corrcoef(numbers, measured)[0, 1] ** 2 > 1 - _RESTATES_TARGET)


def read_sample(table: Table, target: str, group: str | None, inputs: Sequence[str] | None) -> Sample:
    """Without `inputs`, every other column of numbers is one."""
    target, group = require_column(table, target), require_column(table, group) if group else None
    left_out = {}
    if inputs:
        names = list(dict.fromkeys(require_column(table, name) for name in inputs))
    else:
        others = [column for column in table.columns if column not in (target, group)]
        left_out = {column: reason for column in others if (reason := _why_not_an_input(table, column))}
        names = [column for column in others if column not in left_out]
        for column in names[:] if len(names) > 1 else ():  # the only possible input is one, whatever it holds
            if _only_numbers_the_rows(table, column, target):
                left_out[column] = "row numbers"
                names.remove(column)
    if target in (*names, group):
        raise InputError(f"{target!r} is the target, so it cannot also be an input or the group.")
    if not 1 <= len(names) <= _MAX_INPUTS:
        unused = "".join(f" {column!r} is not used ({reason})." for column, reason in left_out.items() if not names)
        raise InputError(
            f"{table.path} has {len(names)} input columns.{unused} Give 1 to {_MAX_INPUTS}; --inputs names them."
        )
    if not _MIN_ROWS <= len(table) <= MAX_FIT_ROWS:
        raise InputError(f"{table.path} has {len(table)} rows. A fit takes from {_MIN_ROWS} to {MAX_FIT_ROWS:,}.")
    members = Members(table)
    *columns, measured = (members.get(free_quantity(name)) for name in (*names, target))
    if np.ptp(measured) == 0:
        raise InputError(f"{table.path}: {target!r} is the same in every row, so there is nothing to fit.")
    groups = [fold(label) for label in table.texts(group)] if group else None
    if group and groups and "" in groups:
        raise InputError(f"{table.place(groups.index(''), group)}: the cell is blank. Name the row's group.")
    if groups and len(set(groups)) < 2:
        raise InputError(f"{table.path}: {group!r} names one group, so none can be held out. Give two or more.")
    return Sample(tuple(names), np.column_stack(columns), target, measured, group, groups, left_out)


@dataclass(frozen=True, eq=False)
class Fit:
    model: FittedModel
    formula: Printed | None
    folds: int
    held_out: dict[str, np.ndarray]
    errors: dict[str, Errors]
    """The errors of the held-out predictions: the method's first, then the baselines'."""
    warnings: list[str]


def make_estimator(method: str, seed: int, **settings: float) -> GEPRegressor | ANFISRegressor:
    estimator = GEPRegressor() if method == "gep" else ANFISRegressor(minimizer=particle_swarm)
    for name in (name for name in settings if name not in estimator.get_params()):
        raise InputError(f"--{name} is not a setting of --method {method}. Remove it.")
    return estimator.set_params(random_state=seed, **settings)


def fit_sample(
    sample: Sample,
    estimator: GEPRegressor | ANFISRegressor,
    folds: int | None,
    seed: int,
    on_fold: Callable[[int, int], None] = lambda done, total: None,
) -> Fit:
    inputs, target = sample.inputs, sample.target
    splits = make_splits(len(target), sample.groups, folds, seed)
    if min(len(fitted) for fitted, _ in splits) < _MIN_FITTED_ROWS:
        raise InputError(f"Holding out one fold leaves fewer than {_MIN_FITTED_ROWS} rows. Use smaller groups.")
    method = "GEP" if isinstance(estimator, GEPRegressor) else "ANFIS"
    rivals = {method: estimator} | baselines(inputs, target, seed)
    predictions = held_out(rivals, inputs, target, splits, lambda done: on_fold(done, len(splits)))
    errors = {name: error_measures(target, values) for name, values in predictions.items()}
    validation = "leave-one-out" if len(splits) == len(target) else f"{len(splits)} folds"
    estimator.fit(inputs, target)
    model = FittedModel(
        inputs=sample.names,
        target=sample.target_name,
        typical=tuple(np.median(inputs, axis=0)),
        model=estimator.model_,
        guard=estimator.guard_,
        cv_mape=None if math.isnan(errors[method].mape) else errors[method].mape,
        validation=validation + (f", grouped by {sample.group_name}" if sample.groups else ""),
        seed=seed,
        versions=package_versions(),
        training_rows=" ".join(sorted(set(row_digests(inputs[:, estimator.model_.used], target)))),
    )
    formula = estimator.formula(sample.names, sample.target_name) if isinstance(estimator, GEPRegressor) else None
    return Fit(model, formula, len(splits), predictions, errors, _warnings(sample, errors))


def _warnings(sample: Sample, errors: dict[str, Errors]) -> list[str]:
    method, law, _ = errors
    measure = "mape" if sample.target.min() > 0 else "rmse"
    best = min(errors, key=lambda name: round(getattr(errors[name], measure), 6))
    warnings = []
    if best != method:
        warnings.append(f"{best} predicts held-out rows better than {method} does on this table.")
    if errors[law].nse > 1 - _RESTATES_TARGET:
        warnings.append(
            "The inputs give the target almost exactly. If one was worked out from it, omit it with --inputs."
        )
    if sample.groups is None:
        warnings.append("If the rows come in test series, add --group COLUMN: without it, these errors are too low.")
    return warnings
