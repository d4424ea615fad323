"""A user's fitted model, in the same form as the published ones."""

import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np

from frames.io.reading.settings import suggestion
from frames.io.reading.text import fold
from sections.errors import InputError
from surrogate.fitting.guard import DataRange
from surrogate.fitting.model_file import FittedModel, read_model
from surrogate.shear.estimates import Columns, Estimates, ShearModel, outside_ranges
from surrogate.shear.members import AS_PERCENT, MIN_STEEL_PERCENT, Members, ShearInput, user_column
from surrogate.shear.published import PUBLISHED


def open_model(name: str) -> ShearModel:
    """Return the published model of this name, or the fitted model in this file."""
    if fold(name) in PUBLISHED:
        return PUBLISHED[fold(name)]
    if not Path(name).exists() and not Path(name).suffix:
        raise InputError(f"{name} is neither a published model nor a model file. {suggestion(name, PUBLISHED)}")
    return as_shear_model(read_model(Path(name)), name)


def _shear_input(name: str, data_range: DataRange) -> ShearInput:
    """Describe an input of a fitted model, with the checks that its training data justify."""
    if fold(name).startswith(("rho", "\u03c1")) and data_range.least >= 2 * MIN_STEEL_PERCENT:
        return ShearInput(name, "a steel ratio that was fitted in percent", MIN_STEEL_PERCENT, 100, (AS_PERCENT,))
    column = user_column(name)
    return replace(column, least=max(column.least, 0)) if data_range.logarithmic else column


def as_shear_model(fitted: FittedModel, name: str) -> ShearModel:
    """Wrap a fitted model, so that it can be applied and scored like a published one."""
    data_ranges = dict(zip(fitted.inputs, fitted.guard.inputs, strict=True))
    ranges = {column: (data_range.least, data_range.most) for column, data_range in data_ranges.items()}
    typical = dict(zip(fitted.inputs, fitted.typical, strict=True))
    method = fitted.model.method.upper()

    def inputs_of(members: Members) -> np.ndarray:
        """Read the inputs. One that the formula does not use is optional, but is checked if it is given."""
        inputs = np.tile(fitted.typical, (len(members), 1))
        for index, quantity in enumerate(map(_shear_input, data_ranges, data_ranges.values())):
            if fitted.model.used[index] or members.has(quantity):
                inputs[:, index] = members.get(quantity)
        return inputs

    def estimate(members: Members) -> Estimates:
        values, guarded = fitted.guard.predict(fitted.model.predict, inputs_of(members))
        notes = []
        if fitted.cv_mape:
            notes.append(f"Its cross-validated MAPE was {fitted.cv_mape:.1f}% ({fitted.validation}).")
        return Estimates({fitted.target: {method: values}}, outside_ranges(ranges, members), guarded, notes)

    def surface(at: Columns) -> tuple[np.ndarray, np.ndarray]:
        columns = np.broadcast_arrays(*(at.get(column, value) for column, value in typical.items()))
        return fitted.guard.predict(fitted.model.predict, np.column_stack(columns))

    return ShearModel(
        name=name,
        title=f"{method} model of {fitted.target}",
        caution="A fitted model gives mean values with no safety factor. It never replaces a code check.",
        estimate=estimate,
        ranges=ranges,
        typical={column: typical[column] for column in itertools.compress(typical, fitted.model.used)},
        surface=surface,
        surface_quantity=fitted.target,
        guard_note="The value is limited to the scatter of the training data about their trend.",
        seen=lambda members, measured: fitted.seen(inputs_of(members), measured),
    )
