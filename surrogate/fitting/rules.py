"""Fitted fuzzy rules, with the scaling of their inputs and output."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from sections.shear.fuzzy import RuleBase
from surrogate.fitting.guard import DataRange
from surrogate.fitting.stored import Positive, Stored


def normalize(data_range: DataRange, values: np.ndarray) -> np.ndarray:
    """Scale values so that the range of the data becomes 0.1 to 0.9."""
    start = data_range.transform(np.array(data_range.least))
    return 0.1 + 0.8 * (data_range.transform(values) - start) / data_range.width


def _denormalize(data_range: DataRange, normalized: np.ndarray) -> np.ndarray:
    start = data_range.transform(np.array(data_range.least))
    return data_range.inverse_transform(start + (normalized - 0.1) / 0.8 * data_range.width)


def normalize_inputs(ranges: tuple[DataRange, ...], inputs: np.ndarray) -> np.ndarray:
    """Normalize each column of `inputs` by its range."""
    return np.column_stack([normalize(data_range, column) for data_range, column in zip(ranges, inputs.T, strict=True)])


class FuzzyRules(Stored):
    """A fitted ANFIS: the arrays of a `RuleBase`, and the ranges that normalize its inputs and its output."""

    method: Literal["anfis"] = "anfis"
    inputs: tuple[DataRange, ...]
    target: DataRange
    centers: tuple[tuple[float, ...], ...] = Field(min_length=1)
    sigmas: tuple[tuple[Positive, ...], ...]
    consequents: tuple[tuple[float, ...], ...]

    @model_validator(mode="after")
    def _check_shapes(self) -> Self:
        inputs = self.input_count
        for rows, length in ((self.centers, inputs), (self.sigmas, inputs), (self.consequents, inputs + 1)):
            if len(rows) != len(self.centers) or any(len(row) != length for row in rows):
                raise ValueError("the rules do not match the inputs")
        return self

    @property
    def input_count(self) -> int:
        return len(self.inputs)

    @property
    def used(self) -> np.ndarray:
        """Which inputs the model uses: all of them."""
        return np.ones(self.input_count, bool)

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """Return the unguarded prediction for each row of inputs."""
        rules = RuleBase(np.array(self.centers), np.array(self.sigmas), np.array(self.consequents))
        return _denormalize(self.target, rules.output(normalize_inputs(self.inputs, inputs)))
