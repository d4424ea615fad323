"""A user's fitted model, in the same form as the published ones."""

import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np

from experiments.shear.estimates import Columns, Estimates, ShearModel, outside_ranges
from experiments.shear.members import AS_PERCENT, MIN_STEEL_PERCENT, Members, Quantity, free_quantity
from experiments.shear.published import PUBLISHED
from frames.io.reading.settings import suggestion
from frames.io.reading.text import fold
from sections.errors import InputError
from surrogate.fitting.guard import Axis
from surrogate.fitting.model_file import FittedModel, read_model


def open_model(name: str) -> ShearModel:
    """A published model by name, or a model file."""
    if fold(name) in PUBLISHED:
        return PUBLISHED[fold(name)]
    if not Path(name).exists() and not Path(name).suffix:
        raise InputError(f"{name} is neither a published model nor a model file. {suggestion(name, PUBLISHED)}")
    return as_shear_model(read_model(Path(name)), name)


def _quantity(name: str, axis: Axis) -> Quantity:
    if fold(name).startswith(("rho", "\u03c1")) and axis.least >= 2 * MIN_STEEL_PERCENT:
        return Quantity(name, "a steel ratio that was fitted in percent", MIN_STEEL_PERCENT, 100, (AS_PERCENT,))
    quantity = free_quantity(name)
    return replace(quantity, least=max(quantity.least, 0)) if axis.logarithmic else quantity


def as_shear_model(fitted: FittedModel, name: str) -> ShearModel:
    axes = dict(zip(fitted.inputs, fitted.guard.inputs, strict=True))
    ranges = {column: (axis.least, axis.most) for column, axis in axes.items()}
    typical = dict(zip(fitted.inputs, fitted.typical, strict=True))
    method = fitted.model.method.upper()

    def inputs_of(members: Members) -> np.ndarray:
        """An input that the formula has dropped may be left out. If given, it is still checked against its range."""
        inputs = np.tile(fitted.typical, (len(members), 1))
        for index, quantity in enumerate(map(_quantity, axes, axes.values())):
            if fitted.model.used[index] or members.has(quantity):
                inputs[:, index] = members.get(quantity)
        return inputs

    def estimate(members: Members) -> Estimates:
        values, guarded = fitted.guard.predict(fitted.model.predict, inputs_of(members))
        known = f"Its cross-validated MAPE was {fitted.cv_mape:.1f}% ({fitted.validation})." if fitted.cv_mape else ""
        return Estimates(
            {fitted.target: {method: values}}, outside_ranges(ranges, members), guarded, [known] if known else []
        )

    def surface(at: Columns) -> tuple[np.ndarray, np.ndarray]:
        columns = np.broadcast_arrays(*(at.get(column, value) for column, value in typical.items()))
        return fitted.guard.predict(fitted.model.predict, np.column_stack(columns))

    return ShearModel(
        name,
        f"{method} model of {fitted.target}",
        "A fitted model gives mean values with no safety factor. It never replaces a code check.",
        estimate,
        ranges,
        {column: typical[column] for column in itertools.compress(typical, fitted.model.used)},
        surface,
        fitted.target,
        guard_note="The value is held to the band about the trend in which the training data lay.",
        seen=lambda members, measured: fitted.seen(inputs_of(members), measured),
    )
