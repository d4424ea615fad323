"""Cross-validation, and the two standard models that a fitted one is compared with."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Self

import numpy as np
from sklearn.base import BaseEstimator, RegressorMixin, clone
from sklearn.compose import TransformedTargetRegressor
from sklearn.ensemble import GradientBoostingRegressor
from sklearn.linear_model import LinearRegression
from sklearn.model_selection import GroupKFold, KFold

Split = tuple[np.ndarray, np.ndarray]
"""The rows to fit, and the rows held out."""

_LEAVE_ONE_OUT_UP_TO_ROWS = 40
_DEFAULT_FOLDS = 10


class PowerLaw(RegressorMixin, BaseEstimator):
    """A power law, by least squares on logarithms, with no bias correction.

    `logged` marks the inputs whose logarithms are taken. The others enter the regression as they are.
    """

    def __init__(self, logged: np.ndarray) -> None:
        self.logged = logged

    def fit(self, inputs: np.ndarray, target: np.ndarray) -> Self:
        self.line_ = LinearRegression().fit(self._transform(inputs), np.log(target))
        return self

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        return np.exp(self.line_.predict(self._transform(inputs)))

    def _transform(self, inputs: np.ndarray) -> np.ndarray:
        return np.log(inputs, out=inputs.astype(float), where=self.logged)


def baselines(inputs: np.ndarray, target: np.ndarray, seed: int) -> dict[str, Any]:
    """Return the unfitted baselines by name: gradient boosting, and a power law or, if that is impossible, a line."""
    boosting = GradientBoostingRegressor(random_state=seed)
    if target.min() <= 0:
        return {"Linear fit": LinearRegression(), "Gradient boosting": boosting}
    return {
        "Power law": PowerLaw(inputs.min(axis=0) > 0),
        "Gradient boosting": TransformedTargetRegressor(
            boosting, func=np.log, inverse_func=np.exp, check_inverse=False
        ),
    }


def make_splits(rows: int, groups: Sequence[str] | None, folds: int | None, seed: int) -> list[Split]:
    """Split the rows for cross-validation, keeping each group together.

    Without `folds`, a short table leaves out one row or one group at a time, and a longer one has 10 folds.
    """
    default_folds = rows if rows <= _LEAVE_ONE_OUT_UP_TO_ROWS else _DEFAULT_FOLDS
    max_folds = rows if groups is None else len(set(groups))
    folds = min(max_folds, folds or default_folds)
    splitter = KFold if groups is None else GroupKFold
    return list(splitter(folds, shuffle=True, random_state=seed).split(np.empty(rows), groups=groups))


def held_out(
    estimators: Mapping[str, Any],
    inputs: np.ndarray,
    target: np.ndarray,
    splits: Sequence[Split],
    on_fold: Callable[[int], None] = lambda done: None,
) -> dict[str, np.ndarray]:
    """Return each estimator's prediction of every row, from a fit that did not include that row.

    `on_fold` is called with the number of folds that are done.
    """
    predictions = {name: np.full(len(target), np.nan) for name in estimators}
    for done, (training, test) in enumerate(splits, 1):
        for name, estimator in estimators.items():
            predictions[name][test] = clone(estimator).fit(inputs[training], target[training]).predict(inputs[test])
        on_fold(done)
    return predictions
