"""A trained network's weights as plain arrays, which compiled code can evaluate without torch."""

import math
from typing import NamedTuple

import numpy as np

from sections.compiled import vectorized


class Predictor(NamedTuple):
    """A network with one hidden layer of tanh units, and a linear path from its inputs to its outputs."""

    hidden: np.ndarray
    """[unit, weight]: a weight for each input, and then the bias."""
    output: np.ndarray
    """[output, weight]: a weight for each input, one for each hidden unit, and then the bias."""

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        """Return the outputs for each row of inputs."""
        units = np.tanh(inputs @ self.hidden[:, :-1].T + self.hidden[:, -1])
        return np.hstack([inputs, units]) @ self.output[:, :-1].T + self.output[:, -1]


def unscaled_predictor(
    hidden: np.ndarray, output: np.ndarray, center: np.ndarray, spread: np.ndarray | float, offsets: np.ndarray
) -> Predictor:
    """Convert a network that was trained on scaled data to one that works on the original values.

    It was trained on (inputs - center) / spread, and on outputs - offsets. `hidden` has a row for each input and
    then one for the bias. `output` has those rows, and then one for each hidden unit.
    """
    input_count = len(center)

    def slopes_and_bias(weights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        slopes = weights[:input_count] / np.reshape(spread, (-1, 1))
        return slopes, weights[input_count] - center @ slopes

    direct_slopes, bias = slopes_and_bias(output)
    output_rows = np.vstack([direct_slopes, output[input_count + 1 :], bias + offsets])
    return Predictor(np.vstack(slopes_and_bias(hidden)).T.copy(), output_rows.T.copy())


@vectorized
def predict_excess(predictor: Predictor, signals: np.ndarray, margin: float) -> tuple[float, float]:
    """Evaluate one design. Return the sum of the amounts by which outputs exceed -margin, and the largest output.

    `signals` holds the design's inputs, followed by room for the hidden units, which this function fills.
    """
    hidden, output = predictor
    inputs = hidden.shape[1] - 1
    for unit in range(len(hidden)):
        total = hidden[unit, inputs]
        for signal in range(inputs):
            total += hidden[unit, signal] * signals[signal]
        signals[inputs + unit] = 1 - 2 / (math.exp(min(2 * total, 40.0)) + 1)  # tanh
    excess, largest = 0.0, -1e9
    for row in range(len(output)):
        total = output[row, inputs + len(hidden)]
        for signal in range(inputs + len(hidden)):
            total += output[row, signal] * signals[signal]
        excess += max(0.0, total + margin)
        largest = max(largest, total)
    return excess, largest
