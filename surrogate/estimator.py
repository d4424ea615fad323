"""A user's own regression model in place of a network: any object with scikit-learn's `fit` and `predict`."""

from typing import Any, Protocol

import numpy as np

from sections.arguments import wrong_argument
from sections.errors import InputError


class Estimator(Protocol):
    """A regression model, as scikit-learn defines one."""

    def fit(self, inputs: np.ndarray, outputs: np.ndarray, /) -> Any: ...

    def predict(self, inputs: np.ndarray, /) -> Any: ...


def is_estimator(given: object) -> bool:
    """Return whether it is an object, and not a class, with the methods `fit` and `predict`."""
    return not isinstance(given, type) and all(callable(getattr(given, name, None)) for name in ("fit", "predict"))


def as_estimator(name: str, given: Any) -> Estimator:
    """Return an argument that is an estimator, or raise an InputError."""
    if not is_estimator(given):
        raise wrong_argument(name, given, "an object with fit(X, y) and predict(X), such as sklearn's Ridge()")
    return given


class FittedEstimator:
    """Copies of an estimator, which are fitted when this is made. The estimator itself is not changed.

    One copy learns all the outputs if it declares that it can. Otherwise each output has a copy of its own.
    The outputs are measured from their means.
    """

    def __init__(self, estimator: Estimator, inputs: np.ndarray, outputs: np.ndarray) -> None:
        from sklearn.base import BaseEstimator, clone  # it is slow to import
        from sklearn.utils import get_tags

        last_step = estimator.steps[-1][1] if hasattr(estimator, "steps") else estimator
        self.name, self._means = type(last_step).__name__, outputs.mean(axis=0)
        takes_all = isinstance(estimator, BaseEstimator) and get_tags(estimator).target_tags.multi_output
        targets = [outputs - self._means] if takes_all and outputs.shape[1] > 1 else list((outputs - self._means).T)
        self._copies = [clone(estimator, safe=False) for _ in targets]
        for copy, target in zip(self._copies, targets, strict=True):
            copy.fit(inputs, target)

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """Return the outputs for each row of inputs."""
        if not len(inputs):
            return np.empty((0, len(self._means)))
        outputs = np.column_stack([np.asarray(copy.predict(inputs), float) for copy in self._copies])
        if outputs.shape != (len(inputs), len(self._means)) or not np.isfinite(outputs).all():
            raise InputError(f"{self.name}.predict must return a finite prediction for each row of its inputs.")
        return outputs + self._means
