"""A trained network, and how it did on the test designs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from surrogate.metrics import Errors, error_measures
from surrogate.one_shot.drift_network import DriftNetwork

NETWORK = "network"


@dataclass(frozen=True, eq=False)
class Training:
    """The result of `train_network`."""

    model: DriftNetwork
    left_out: int
    """The number of designs whose pushover gave no drifts to learn from."""
    trained_on: int
    """The number of training designs."""
    measured: np.ndarray
    """[test design, level]: the largest drift in the pushover."""
    near_limits: np.ndarray
    """[test design]: whether it lies near the limits."""
    predicted: Mapping[str, np.ndarray]
    """The predictions of `measured`, by the network and by each baseline."""
    sweep: Mapping[int, float]
    """The MAPE on the validation designs, for each number of neurons that was tried."""

    def errors(self, method: str = NETWORK, near_limits: bool = False) -> dict[str, Errors]:
        """Return a method's errors at each level, on all test designs or on those near the limits.

        The result is empty if there are no such designs.
        """
        rows = self.near_limits if near_limits else np.ones(len(self.measured), bool)
        if not rows.any():
            return {}
        by_level = zip(self.model.frame.levels, self.measured[rows].T, self.predicted[method][rows].T, strict=True)
        return {level: error_measures(measured, predicted) for level, measured, predicted in by_level}

    def mape(self, method: str = NETWORK, near_limits: bool = False) -> float | None:
        """Return the mean of the levels' MAPE, or None if there are no such designs."""
        errors = self.errors(method, near_limits)
        return float(np.mean([measures.mape for measures in errors.values()])) if errors else None
