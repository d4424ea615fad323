"""The guard, which keeps a fitted model's predictions sensible where it has seen no data.

It relies on the trend of the training data: a power law, or linear in any column that is not all positive. The model
is evaluated only near its data, and its value is limited to a band about the trend. Further out, the prediction
follows the trend's slopes.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from pydantic import model_validator

from surrogate.fitting.stored import Stored

_MODEL_MARGIN = 0.1  # the share of an input's range by which the model itself may extrapolate
_MAX_EXTRAPOLATION_FACTOR = 30.0  # on an input; beyond it, even the trend is not followed
_TYPICAL_EXPONENT = 0.5


class DataRange(Stored):
    """The range of one column of the training data, and whether it is fitted on a logarithmic scale."""

    least: float
    most: float
    logarithmic: bool

    @model_validator(mode="after")
    def _check_range(self) -> Self:
        if self.least > self.most or (self.logarithmic and self.least <= 0):
            raise ValueError("the range is impossible")
        return self

    @classmethod
    def of(cls, values: np.ndarray, logarithmic: bool = True) -> Self:
        """Return the range of these values. Its scale is logarithmic only if they are all positive."""
        return cls(least=values.min(), most=values.max(), logarithmic=bool(logarithmic and values.min() > 0))

    @property
    def width(self) -> float:
        """The width on the fitting scale, or 1 for a constant column."""
        return float(np.ptp(self.transform(np.array([self.least, self.most])))) or 1.0

    def transform(self, values: np.ndarray) -> np.ndarray:
        """Convert values to the fitting scale."""
        return np.log(values) if self.logarithmic else values

    def inverse_transform(self, transformed: np.ndarray) -> np.ndarray:
        """Convert values back from the fitting scale."""
        return np.exp(transformed) if self.logarithmic else transformed

    def widened(self, share: float) -> tuple[float, float]:
        """Return the range, widened at each end by a share of its width. It stays non-negative if the data are."""
        margin = share * self.width if self.most > self.least else 0.0
        ends = self.transform(np.array([self.least, self.most]))
        least, most = self.inverse_transform(ends + np.array([-margin, margin]))
        return (max(least, 0.0) if self.least >= 0 else least), most


def _transform(ranges: tuple[DataRange, ...], inputs: np.ndarray) -> np.ndarray:
    return np.column_stack([data_range.transform(column) for data_range, column in zip(ranges, inputs.T, strict=True)])


class GuardedValues(NamedTuple):
    """Predictions, with one value for each row of inputs."""

    values: np.ndarray
    guarded: np.ndarray
    """Whether the guard has acted on the value."""


class Guard(Stored):
    """The ranges and the trend of the training data. The trend is linear on the fitting scales."""

    inputs: tuple[DataRange, ...]
    target: DataRange
    slopes: tuple[float, ...]
    intercept: float
    band: tuple[float, float]
    """How far below and above the trend a prediction may lie, on the target's fitting scale."""

    @model_validator(mode="after")
    def _check_sizes(self) -> Self:
        if len(self.slopes) != len(self.inputs) or self.band[0] > self.band[1]:
            raise ValueError("the trend does not match the inputs")
        return self

    @classmethod
    def around(cls, inputs: np.ndarray, target: np.ndarray, fitted: np.ndarray, used: np.ndarray) -> Self:
        """Build the guard of a model that gives `fitted` on the training rows. `used` marks the inputs that it uses."""
        ranges, target_range = tuple(map(DataRange.of, inputs.T)), DataRange.of(target)
        x, y = _transform(ranges, inputs), target_range.transform(target)
        slopes = _trend_slopes(x, y, ranges, target_range, used)
        intercept = np.mean(y - x @ slopes)
        trend = intercept + x @ slopes
        # The more of the trend's error the model explains, the further it may depart from the trend.
        trend_error = np.abs(target - target_range.inverse_transform(trend)).sum()
        unexplained_share = np.abs(target - fitted).sum() / (trend_error or 1.0)
        residuals = y - trend
        margin = np.ptp(residuals) * max(0.05, 1 - 2 * unexplained_share)
        band = residuals.min() - margin, residuals.max() + margin
        return cls(inputs=ranges, target=target_range, slopes=tuple(slopes), intercept=intercept, band=band)

    def predict(self, model: Callable[[np.ndarray], np.ndarray], inputs: np.ndarray) -> GuardedValues:
        """Return the model's guarded predictions, and which of them the band has changed."""
        lower, upper = np.transpose([data_range.widened(_MODEL_MARGIN) for data_range in self.inputs])
        near = np.clip(inputs, lower, upper)
        trend = self._trend(near)
        least, most = (self.target.inverse_transform(trend + side) for side in self.band)
        with np.errstate(all="ignore"):
            raw = model(near)
        in_band = np.where(np.isnan(raw), self.target.inverse_transform(trend), np.clip(raw, least, most))
        # From the nearest point at which the model is evaluated, follow the trend out to the real inputs.
        far = np.column_stack(list(map(self._limit_extrapolation, self.inputs, inputs.T)))
        values = self.target.inverse_transform(self.target.transform(in_band) + self._trend(far) - trend)
        return GuardedValues(values, ~np.isclose(in_band, raw, atol=0))

    def _trend(self, inputs: np.ndarray) -> np.ndarray:
        return self.intercept + _transform(self.inputs, inputs) @ np.array(self.slopes)

    def _limit_extrapolation(self, data_range: DataRange, values: np.ndarray) -> np.ndarray:
        """Clip one input to the range over which the trend is followed."""
        if data_range.logarithmic:
            least, most = data_range.widened(_MODEL_MARGIN)
            clipped = np.clip(values, least / _MAX_EXTRAPOLATION_FACTOR, most * _MAX_EXTRAPOLATION_FACTOR)
            return np.where(values > 0, clipped, least)
        return np.clip(values, *data_range.widened(1.0)) if self.target.logarithmic else values


def _trend_slopes(
    x: np.ndarray, y: np.ndarray, ranges: tuple[DataRange, ...], target_range: DataRange, used: np.ndarray
) -> np.ndarray:
    """Fit the trend by ridge regression, so that scatter gives no steep slope to a constant or redundant input."""
    is_power = [data_range.logarithmic and target_range.logarithmic for data_range in ranges]
    units = np.where(is_power, 1.0, [data_range.width for data_range in ranges])
    centered = used * (x - x.mean(axis=0)) / units
    plain_slopes = np.linalg.lstsq(centered, y - y.mean())[0]
    has_spare_rows = len(y) > used.sum() + 1
    scatter = np.std(y - centered @ plain_slopes if has_spare_rows else y)
    scatter /= 1.0 if target_range.logarithmic else target_range.width
    with_ridge = np.vstack([centered, scatter / _TYPICAL_EXPONENT * np.eye(len(ranges))])
    return np.linalg.lstsq(with_ridge, np.append(y - y.mean(), np.zeros(len(ranges))))[0] * used / units
