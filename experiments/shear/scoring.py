"""A model against a table of tests, and its sensitivity to each pair of inputs."""

import itertools
from dataclasses import dataclass

import numpy as np

from experiments.shear.estimates import Columns, Estimates, ShearModel
from experiments.shear.members import Members, Quantity, find_column, require_column
from frames.io.reading.tables import Table
from frames.io.reading.text import fold
from sections.errors import InputError
from surrogate.metrics import Errors, error_measures

ALL_ROWS = "All rows"
_GRID = 21
_MAX_SURFACE_INPUTS = 5
_OTHER_UNIT = 8.0  # a typical ratio of measured to predicted that scatter cannot explain
_OTHER_NAMES = {"V_kN": ("Vu_kN", "Vtest_kN", "Vexp_kN"), "v_MPa": ("vu_MPa", "v"), "Pu_kN": ("Pu", "V_kN")}


@dataclass(frozen=True, eq=False)
class Score:
    quantity: str
    measured: np.ndarray
    estimates: Estimates
    errors: dict[str, dict[str, Errors]]
    """By set of rows, then by formula."""
    warnings: list[str]

    @property
    def predicted(self) -> Columns:
        return self.estimates.values[self.quantity]


def _measured_column(table: Table, quantities: list[str], target: str | None) -> tuple[str, str]:
    """The column of test results, and the quantity that it holds."""
    if target:
        column = require_column(table, target)
        is_force = "kn" in fold(column) or column.startswith("V")
        return column, quantities[0 if is_force else -1]
    for quantity in quantities:
        if found := find_column(table, quantity, *_OTHER_NAMES.get(quantity, ())):
            return found, quantities[0] if found == "V" else quantity
    raise InputError(
        f"{table.path}: the header has no column of measured {' or '.join(quantities)}, only "
        f"{', '.join(table.columns)}. Add it, or name it with --target."
    )


def score_model(model: ShearModel, members: Members, target: str | None = None) -> Score:
    table, estimates = members.table, model.estimate(members)
    assert table is not None
    column, quantity = _measured_column(table, list(estimates.values), target)
    measured, predicted = table.numbers(column), estimates.values[quantity]
    subsets = {"Rows in the model's range": np.array([not flags for flags in estimates.outside])}
    warnings = []
    if model.seen is None:
        Quantity(column, "a measured strength", 1e-9).check(measured, lambda row: table.place(row, column))
        ratio = np.median(measured / next(iter(predicted.values())))
        if not 1 / _OTHER_UNIT < ratio < _OTHER_UNIT:
            raise InputError(
                f"{table.place(0, column)}: the values are {ratio:.3g} times the model's {quantity}. "
                f"Give them as {' or '.join(estimates.values)}, under that name."
            )
    elif (seen := model.seen(members, measured)).any():
        subsets = {"Rows that the model has not seen": ~seen}
        warnings.append(
            f"{seen.sum()} of these {len(seen)} rows were used to fit the model. "
            "Their error is training error, and is no measure of its accuracy."
        )
    subsets = {ALL_ROWS: np.ones(len(table), bool)} | {k: rows for k, rows in subsets.items() if 0 < rows.mean() < 1}
    errors = {
        subset: {name: error_measures(measured[rows], values[rows]) for name, values in predicted.items()}
        for subset, rows in subsets.items()
    }
    return Score(quantity, measured, estimates, errors, warnings + flag_summary(model, estimates))


def flag_summary(model: ShearModel, estimates: Estimates) -> list[str]:
    rows, outside, guarded = len(estimates.outside), sum(map(bool, estimates.outside)), estimates.guarded.sum()
    summary = [f"Outside the model's range: {outside} of {rows} rows."] if outside else []
    return [*summary, f"Guarded: {guarded} of {rows} rows. {model.guard_note}"] if guarded else summary


@dataclass(frozen=True, eq=False)
class Surface:
    """Grids with a row for each value of the second input."""

    inputs: tuple[str, str]
    x: np.ndarray
    y: np.ndarray
    values: np.ndarray
    guarded: np.ndarray


def surfaces(model: ShearModel) -> list[Surface]:
    """One for each pair of inputs, or of the five that matter most."""
    axes = {name: np.linspace(*model.ranges[name], _GRID) for name in model.typical if np.ptp(model.ranges[name])}

    def vary(grids: Columns) -> tuple[np.ndarray, np.ndarray]:
        count = next(iter(grids.values())).size
        at = {name: np.full(count, float(value)) for name, value in model.typical.items()}
        return model.surface(at | {name: grid.ravel() for name, grid in grids.items()})

    strongest = sorted(axes, key=lambda name: -np.ptp(vary({name: axes[name]})[0]))[:_MAX_SURFACE_INPUTS]
    found = []
    for first, second in itertools.combinations([name for name in axes if name in strongest], 2):
        x, y = np.meshgrid(axes[first], axes[second])
        values, guarded = vary({first: x, second: y})
        found.append(Surface((first, second), x, y, values.reshape(x.shape), guarded.reshape(x.shape)))
    return found
