"""A trained network, and how it did on the test designs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from frames.display import Rows, Summarized
from surrogate.metrics import Errors, error_measures
from surrogate.one_shot.drift_network import DriftNetwork

if TYPE_CHECKING:
    import pandas as pd

NETWORK = "network"


@dataclass(frozen=True, eq=False, repr=False)
class Training(Summarized):
    """A trained model, with its errors on the designs that were held out. Give it as a search's `surrogate`."""

    model: DriftNetwork
    """The network, or the estimator in its place. `predict_drifts(designs)` gives the drifts by [design, level]."""
    left_out: int
    """The number of designs whose pushover gave no drifts to learn from."""
    train_rows: np.ndarray
    """The rows of the training set that it learned from."""
    test_rows: np.ndarray
    """The rows that were held out. One seed gives one split, whatever the model."""
    measured: np.ndarray
    """[test design, level]: the largest drift in the pushover."""
    near_limits: np.ndarray
    """[test design]: whether it lies near the limits."""
    predicted: Mapping[str, np.ndarray]
    """The predictions of `measured`, by the model and then by each baseline."""
    sweep: Mapping[int, float]
    """The MAPE on the validation designs, for each number of neurons that was tried."""

    @property
    def trained_on(self) -> int:
        """The number of training designs."""
        return len(self.train_rows)

    @property
    def method(self) -> str:
        """The model's name among the methods: "network", or that of the estimator's class."""
        return next(iter(self.predicted))

    def errors(self, method: str | None = None, near_limits: bool = False) -> dict[str, Errors]:
        """Return a method's errors at each level, on all test designs or on those near the limits.

        The result is empty if there are no such designs.
        """
        rows = self.near_limits if near_limits else np.ones(len(self.measured), bool)
        if not rows.any():
            return {}
        by_level = zip(
            self.model.frame.levels, self.measured[rows].T, self.predicted[method or self.method][rows].T, strict=True
        )
        return {level: error_measures(measured, predicted) for level, measured, predicted in by_level}

    def mape(self, method: str | None = None, near_limits: bool = False) -> float | None:
        """Return the mean of the levels' MAPE, or None if there are no such designs."""
        errors = self.errors(method, near_limits)
        return float(np.mean([measures.mape for measures in errors.values()])) if errors else None

    def table(self) -> "pd.DataFrame":
        """Return a row for each `method`, set of test `designs` and `level`, with `mape` in percent and `r2`."""
        import pandas as pd

        rows = [
            (method, designs, level, errors.mape, errors.nse)
            for method in self.predicted
            for designs, near_limits in (("all", False), ("near limits", True))
            for level, errors in self.errors(method, near_limits).items()
        ]
        return pd.DataFrame(rows, columns=["method", "designs", "level", "mape", "r2"])

    def summary(self) -> tuple[str, Rows]:
        """Return the title and the rows of the short table that shows when the result is printed."""
        title = (
            f"{self.model.frame.name}: mean errors in the largest drift, on {len(self.test_rows):,} held-out designs"
        )
        return title, [(method, f"{self.mape(method):.2f}%") for method in self.predicted]
