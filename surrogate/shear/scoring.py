"""A model's errors against a table of tests, and its sensitivity to each pair of inputs."""

import itertools
from dataclasses import dataclass

import numpy as np

from frames.io.reading.tables import Table
from frames.io.reading.text import fold
from sections.errors import InputError
from surrogate.metrics import Errors, error_measures
from surrogate.shear.estimates import Columns, Estimates, ShearModel
from surrogate.shear.members import Members, ShearInput, find_column, require_column

ALL_ROWS = "All rows"
MAX_SURFACE_INPUTS = 5
_GRID_POINTS = 21
_WRONG_UNIT_RATIO = 8.0  # a median ratio of measured to predicted beyond this means a wrong unit, not scatter
_MEASURED_ALIASES = {"V_kN": ("Vu_kN", "Vtest_kN", "Vexp_kN"), "v_MPa": ("vu_MPa", "v"), "Pu_kN": ("Pu", "V_kN")}


@dataclass(frozen=True, eq=False)
class ShearScore:
    """The comparison of a model, and the formulas beside it, with measured values."""

    quantity: str
    """What was measured, such as V_kN."""
    measured: np.ndarray
    estimates: Estimates
    errors: dict[str, dict[str, Errors]]
    """By subset of the rows, then by formula."""
    warnings: list[str]

    @property
    def predicted(self) -> Columns:
        """Each formula's predictions of the measured quantity."""
        return self.estimates.values[self.quantity]


def _measured_column(table: Table, quantities: list[str], target: str | None) -> tuple[str, str]:
    """Return the column of test results, and which of `quantities` it holds. If one is a force, it comes first."""
    if target:
        column = require_column(table, target)
        is_force = "kn" in fold(column) or column.startswith("V")
        return column, quantities[0 if is_force else -1]
    for quantity in quantities:
        if found := find_column(table, quantity, *_MEASURED_ALIASES.get(quantity, ())):
            return found, quantities[0] if found == "V" else quantity
    raise InputError(
        f"{table.path}: the header has no column of measured {' or '.join(quantities)}, only "
        f"{', '.join(table.columns)}. Add it, or name it with --target."
    )


def score_model(model: ShearModel, members: Members, target: str | None) -> ShearScore:
    """Compare a model with a table of tests. `target` is the measured column; if None, it is found by its name."""
    table, estimates = members.table, model.estimate(members)
    assert table is not None
    column, quantity = _measured_column(table, list(estimates.values), target)
    measured, predicted = table.numbers(column), estimates.values[quantity]
    subset_name = "Rows in the model's range"
    subset = np.array([not messages for messages in estimates.outside])
    warnings = []
    if model.seen is None:
        _check_measured(table, column, quantity, estimates)
    elif (seen := model.seen(members, measured)).any():
        subset_name, subset = "Rows that the model has not seen", ~seen
        warnings.append(
            f"{seen.sum()} of these {len(seen)} rows were used to fit the model. "
            "Their error is training error, and is no measure of its accuracy."
        )

    def errors_on(rows: np.ndarray) -> dict[str, Errors]:
        return {formula: error_measures(measured[rows], values[rows]) for formula, values in predicted.items()}

    errors = {ALL_ROWS: errors_on(np.ones(len(table), bool))}
    if subset.any() and not subset.all():
        errors[subset_name] = errors_on(subset)
    return ShearScore(quantity, measured, estimates, errors, warnings + flag_summary(model, estimates))


def _check_measured(table: Table, column: str, quantity: str, estimates: Estimates) -> None:
    """Refuse measured strengths that are not positive, or are clearly in another unit than a published model's."""
    measured = table.numbers(column)
    ShearInput(column, "a measured strength", 1e-9).check(measured, lambda row: table.place(row, column))
    by_the_model = next(iter(estimates.values[quantity].values()))
    ratio = np.median(measured / by_the_model)
    if not 1 / _WRONG_UNIT_RATIO < ratio < _WRONG_UNIT_RATIO:
        raise InputError(
            f"{table.place(0, column)}: the values are {ratio:.3g} times the model's {quantity}. "
            f"Give them as {' or '.join(estimates.values)}, under that name."
        )


def flag_summary(model: ShearModel, estimates: Estimates) -> list[str]:
    """Return warnings that count the rows outside the model's range, and the rows that its guard has changed."""
    rows, outside, guarded = len(estimates.outside), sum(map(bool, estimates.outside)), estimates.guarded.sum()
    warnings = []
    if outside:
        warnings.append(f"Outside the model's range: {outside} of {rows} rows.")
    if guarded:
        warnings.append(f"Guarded: {guarded} of {rows} rows. {model.guard_note}")
    return warnings


@dataclass(frozen=True, eq=False)
class Surface:
    """A model's values over the ranges of two inputs. Each grid has a row for each value of the second input."""

    inputs: tuple[str, str]
    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    guarded: np.ndarray


def surfaces(model: ShearModel) -> list[Surface]:
    """Return a sensitivity surface for each pair of inputs. With more than five inputs, the five most influential."""
    axes = {
        name: np.linspace(*model.ranges[name], _GRID_POINTS) for name in model.typical if np.ptp(model.ranges[name])
    }

    def vary(grids: Columns) -> tuple[np.ndarray, np.ndarray]:
        count = next(iter(grids.values())).size
        at = {name: np.full(count, float(value)) for name, value in model.typical.items()}
        return model.surface(at | {name: grid.ravel() for name, grid in grids.items()})

    def influence(name: str) -> float:
        values, _ = vary({name: axes[name]})
        return float(np.ptp(values))

    strongest = sorted(axes, key=influence, reverse=True)[:MAX_SURFACE_INPUTS]
    found = []
    for first, second in itertools.combinations([name for name in axes if name in strongest], 2):
        x, y = np.meshgrid(axes[first], axes[second])
        values, guarded = vary({first: x, second: y})
        found.append(Surface((first, second), x, y, values.reshape(x.shape), guarded.reshape(x.shape)))
    return found
