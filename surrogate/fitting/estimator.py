"""What the GEP and ANFIS estimators share: scikit-learn's conventions, and the guard."""

from abc import ABC, abstractmethod
from numbers import Integral
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils import check_random_state, check_scalar
from sklearn.utils.validation import check_is_fitted, validate_data
from threadpoolctl import threadpool_limits

from surrogate.fitting.guard import Guard
from surrogate.fitting.karva import Formula
from surrogate.fitting.rules import FuzzyRules

CLEARLY_BETTER = 0.6
"""A linear model extrapolates less well than a logarithmic one, so it must cut the error to this share to be chosen."""

MAX_INDEPENDENT_ROWS = 100
"""Tests come in series that share their errors, so a long table holds less evidence than its length suggests."""


class GuardedRegressor(RegressorMixin, BaseEstimator, ABC):
    """A scikit-learn regressor whose predictions pass through a `Guard`. After `fit`, it has `model_` and `guard_`."""

    random_state: int | np.random.RandomState | None

    @abstractmethod
    def _fit(self, inputs: np.ndarray, target: np.ndarray, rng: np.random.Generator) -> Formula | FuzzyRules:
        """Fit the model itself, to data that have been validated."""

    def fit(self, X: ArrayLike, y: ArrayLike) -> Self:
        """Fit the model and its guard to the inputs X, one sample in each row, and the target y."""
        inputs, target = validate_data(self, X, y, dtype=np.float64, y_numeric=True, ensure_min_samples=2)
        target = target.astype(float)
        rng = np.random.default_rng(check_random_state(self.random_state).randint(2**31 - 1))
        with threadpool_limits(1):  # threads only slow matrices this small
            self.model_ = self._fit(inputs, target, rng)
        self.guard_ = Guard.around(inputs, target, self.model_.predict(inputs), self.model_.used)
        return self

    def predict(self, X: ArrayLike) -> np.ndarray:
        """Return the guarded prediction for each row of X."""
        check_is_fitted(self)
        inputs = validate_data(self, X, dtype=np.float64, reset=False)
        return self.guard_.predict(self.model_.predict, inputs).values

    def _require_counts(self, **minimums: int) -> None:
        """Check that each named parameter is a whole number, and at least its minimum."""
        for name, minimum in minimums.items():
            check_scalar(getattr(self, name), name, Integral, min_val=minimum)
