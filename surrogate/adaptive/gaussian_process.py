"""A Gaussian process for a few dozen samples with many outputs, which share one fixed kernel."""

import numpy as np
from scipy.spatial.distance import cdist

_LENGTH = 0.7  # as an RMS difference of the inputs
_NOISE = 0.015  # as a share of the variance
_PRIOR_DEVIATION, _PRIOR_SAMPLES = 0.2, 2  # of an output, and the weight of that guess


def _kernel(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return Matern's kernel of order 3/2, plus a constant that stands for an unknown mean."""
    distances = np.sqrt(3 / first.shape[1]) * cdist(first, second) / _LENGTH
    return (1 + distances) * np.exp(-distances) + 100.0


class GaussianProcess:
    """It is fitted when it is made, to inputs and outputs with a row for each sample."""

    def __init__(self, inputs: np.ndarray, outputs: np.ndarray) -> None:
        self._inputs, self._mean = inputs, outputs.mean(axis=0)
        self._inverse = np.linalg.inv(_kernel(inputs, inputs) + _NOISE * np.eye(len(inputs)))
        self._weights = self._inverse @ (outputs - self._mean)
        misfits = ((outputs - self._mean) * self._weights).sum(axis=0)
        self._variances = (misfits + _PRIOR_SAMPLES * _PRIOR_DEVIATION**2) / (len(inputs) - 1 + _PRIOR_SAMPLES)

    def predict(self, inputs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the mean and the standard deviation of each output, by [sample, output]."""
        covariances = _kernel(inputs, self._inputs)
        unexplained = (
            _kernel(inputs[:1], inputs[:1])[0] + _NOISE - (covariances @ self._inverse * covariances).sum(axis=1)
        )
        return self._mean + covariances @ self._weights, np.sqrt(np.outer(unexplained.clip(0), self._variances))
