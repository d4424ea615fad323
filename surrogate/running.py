"""Fast evaluation of a network on a sequence of designs, each of which differs from the last in a few groups."""

import math
from typing import NamedTuple

import numpy as np

from sections.compiled import vectorized
from surrogate.features import Features
from surrogate.predictor import Predictor


class RunningNetwork(NamedTuple):
    """A network with its state for the current design. Only the inputs that change are computed again."""

    features: Features
    input_weights: np.ndarray
    """[input, neuron], where the neurons are the hidden units and then the outputs."""
    unit_weights: np.ndarray
    """[output, hidden unit]"""
    choice: np.ndarray
    """[group]: the catalog rows of the current design."""
    inputs: np.ndarray
    sums: np.ndarray
    """[neuron]: its bias plus its weighted inputs."""
    units: np.ndarray
    """[hidden unit]: room for its value."""
    limit_count: int
    """How many outputs measure the excess over a limit. Any after them are logarithms of costs."""


def running_network(features: Features, predictor: Predictor, groups: int, costs: int = 0) -> RunningNetwork:
    """Prepare a network for designs with so many `groups`. Its last `costs` outputs are logarithms of costs."""
    hidden, output = predictor
    input_count = len(features.ends)
    return RunningNetwork(
        features=features,
        input_weights=np.vstack([hidden[:, :input_count], output[:, :input_count]]).T.copy(),
        unit_weights=np.ascontiguousarray(output[:, input_count:-1], np.float32),
        choice=np.full(groups, -1),
        inputs=np.zeros(input_count),
        sums=np.concatenate([hidden[:, -1], output[:, -1]]),
        units=np.zeros(len(hidden), np.float32),
        limit_count=len(output) - costs,
    )


@vectorized
def show_design(network: RunningNetwork, choice: np.ndarray, center: np.ndarray) -> float:
    """Make `choice` the network's current design, and return the distance of its inputs from `center`."""
    features, sums, start = network.features, network.sums, 0
    for feature in range(len(features.ends)):
        end, changed = features.ends[feature], False
        for term in range(start, end):
            changed |= choice[features.groups[term]] != network.choice[features.groups[term]]
        if changed:
            total = 0.0
            for term in range(start, end):
                total += features.values[term, choice[features.groups[term]]]
            value = features.scales[feature] * math.log(total)
            change, network.inputs[feature] = value - network.inputs[feature], value
            for neuron in range(len(sums)):
                sums[neuron] += change * network.input_weights[feature, neuron]
        start = end
    for group in range(len(choice)):
        network.choice[group] = choice[group]
    squares = 0.0
    for feature in range(len(center)):
        squares += (network.inputs[feature] - center[feature]) ** 2
    return math.sqrt(squares)


@vectorized
def output_excess(network: RunningNetwork, margin: float) -> tuple[float, float, float]:
    """Evaluate the current design, and return three figures.

    They are the sum of the amounts by which the limits' outputs exceed -margin, the largest of those outputs, and
    the sum of the predicted costs.
    """
    sums, units = network.sums, network.units
    for unit in range(len(units)):
        # Lambert's continued fraction for tanh is accurate to 1e-5, and unlike exp it can be vectorized.
        x = min(max(sums[unit], -6.2), 6.2)
        y = x * x
        numerator = 34459425 + y * (4729725 + y * (135135 + y * (990 + y)))
        units[unit] = x * numerator / (34459425 + y * (16216200 + y * (945945 + y * (13860 + y * 45))))
    excess, largest, costs = 0.0, -1e9, 0.0
    for row in range(len(network.unit_weights)):
        from_units = np.float32(0)
        for unit in range(len(units)):
            from_units += network.unit_weights[row, unit] * units[unit]
        output = sums[len(units) + row] + from_units
        if row < network.limit_count:
            excess += max(0.0, output + margin)
            largest = max(largest, output)
        else:
            costs += math.exp(min(output, 100.0))
    return excess, largest, costs
