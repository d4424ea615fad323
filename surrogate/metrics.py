"""Error measures of predictions against measurements."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True)
class Errors:
    """Measures of how predictions differ from measurements.

    A measure that the data leave undefined, such as MAPE where a measured value is zero, is NaN.
    """

    count: int
    """The number of pairs of values."""
    mape: float
    """Mean absolute error in percent of the measured value."""
    mae: float
    """Mean absolute error."""
    rmse: float
    """Root mean square error."""
    r: float
    """Pearson's correlation."""
    nse: float
    """Nash-Sutcliffe efficiency, also called the coefficient of determination."""
    bias: float
    """Mean of measured / predicted: above 1 is on the safe side of a strength."""
    cov: float
    """Coefficient of variation of measured / predicted."""


def error_measures(measured: ArrayLike, predicted: ArrayLike) -> Errors:
    """Compare predicted values with measured ones, and return the usual measures of error."""
    truth, estimate = np.asarray(measured, dtype=float), np.asarray(predicted, dtype=float)
    if truth.ndim != 1 or truth.shape != estimate.shape or not truth.size:
        raise ValueError(f"Give two equally long lists of values, not the shapes {truth.shape} and {estimate.shape}.")
    errors = truth - estimate
    with np.errstate(all="ignore"):
        ratio = truth / estimate
        covariance = np.mean((truth - truth.mean()) * (estimate - estimate.mean()))
        measures = {
            "mape": 100 * np.abs(errors / truth).mean(),
            "mae": np.abs(errors).mean(),
            "rmse": np.sqrt(np.mean(errors**2)),
            "r": covariance / (truth.std() * estimate.std()) if np.ptp(truth) and np.ptp(estimate) else math.nan,
            "nse": 1 - np.mean(errors**2) / truth.var() if np.ptp(truth) else math.nan,
            "bias": ratio.mean(),
            "cov": ratio.std(ddof=1) / ratio.mean() if truth.size > 1 else math.nan,
        }
    defined = {name: float(value) if math.isfinite(value) else math.nan for name, value in measures.items()}
    return Errors(count=truth.size, **defined)
