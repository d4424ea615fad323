"""A trained ensemble's weights as plain arrays, for the compiled search loop. It needs no torch."""

import math
from typing import NamedTuple

import numpy as np

from sections.compiled import vectorized


class Predictor(NamedTuple):
    """outputs = [inputs, tanh([inputs, 1] @ hidden.T), 1] @ output.T, with the members' units side by side."""

    hidden: np.ndarray
    output: np.ndarray

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        units = np.tanh(inputs @ self.hidden[:, :-1].T + self.hidden[:, -1])
        return np.hstack([inputs, units]) @ self.output[:, :-1].T + self.output[:, -1]

    def blended(self, slopes: np.ndarray, intercepts: np.ndarray, share: float) -> "Predictor":
        """Give its weighted mean with a plane, whose slopes are by [output, input]."""
        plane = np.column_stack([slopes, np.zeros((len(slopes), len(self.hidden))), intercepts])
        return self._replace(output=(1 - share) * self.output + share * plane)


def on_raw_inputs(
    hidden: np.ndarray, output: np.ndarray, center: np.ndarray, spread: np.ndarray | float, offsets: np.ndarray
) -> Predictor:
    """Fold the scaling of inputs and outputs into the weights. `output` has rows for inputs, a bias and units."""
    count = len(center)

    def unscaled(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        slopes = weights[:count] / np.reshape(spread, (-1, 1))
        return slopes, weights[count] - center @ slopes

    linear, bias = unscaled(output)
    return Predictor(
        np.vstack(unscaled(hidden)).T.copy(), np.vstack([linear, output[count + 1 :], bias + offsets]).T.copy()
    )


@vectorized
def predict_excess(predictor: Predictor, signals: np.ndarray, margin: float) -> tuple[float, float]:
    """The sum of the outputs' excesses over -margin, and the largest output.

    `signals` starts with the inputs, and has room for the hidden units after them.
    """
    hidden, output = predictor
    inputs = hidden.shape[1] - 1
    for unit in range(len(hidden)):
        total = hidden[unit, inputs]
        for signal in range(inputs):
            total += hidden[unit, signal] * signals[signal]
        signals[inputs + unit] = 1 - 2 / (math.exp(min(2 * total, 40.0)) + 1)
    excess, largest = 0.0, -1e9
    for row in range(len(output)):
        total = output[row, inputs + len(hidden)]
        for signal in range(inputs + len(hidden)):
            total += output[row, signal] * signals[signal]
        excess += max(0.0, total + margin)
        largest = max(largest, total)
    return excess, largest
