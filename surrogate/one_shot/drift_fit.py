"""Fitting the weights of the one-shot network, which has one hidden layer of tanh units."""

import numpy as np
import threadpoolctl
import torch

from surrogate.lbfgs import minimize_loss, one_thread
from surrogate.predictor import Predictor, unscaled_predictor

ITERATIONS = 1500
_WEIGHT_DECAY = 0.01
_OUTPUT_SCALE = 0.2
_LINEAR_LOSS_ABOVE = 0.01  # larger errors count by their size, not their square, so a few outliers do not dominate
_STORY_WEIGHT_POWER = 3  # a story's weight is this power of its drift over the largest drift


def fit_weights(
    inputs: np.ndarray, drifts: np.ndarray, neurons: int, linear_path: bool, rng: np.random.Generator
) -> Predictor:
    """Fit a network to the logarithms of `drifts`, which are by [design, level, story].

    With `linear_path`, the inputs also feed the outputs directly.
    """
    drifts = drifts.clip(1e-6)
    log_drifts = np.log(drifts).reshape(len(drifts), -1)
    center = inputs.mean(axis=0)
    spread = np.where(np.ptp(inputs, axis=0) > 1e-9, inputs.std(axis=0), np.inf)  # a constant input is ignored
    x = torch.from_numpy(np.column_stack([(inputs - center) / spread, np.ones(len(inputs))]))
    y = torch.from_numpy(log_drifts - log_drifts.mean(axis=0))
    direct = x if linear_path else x[:, -1:]  # without the linear path, only the bias feeds the outputs directly
    input_count, direct_count, output_count = x.shape[1], direct.shape[1], y.shape[1]
    hidden_size = input_count * neurons
    relative_drifts = (drifts / drifts.max(axis=2, keepdims=True)).reshape(len(drifts), -1)
    importance = torch.from_numpy(relative_drifts**_STORY_WEIGHT_POWER / output_count)

    def loss(weights: torch.Tensor) -> torch.Tensor:
        hidden = weights[:hidden_size].view(input_count, neurons)
        output = weights[hidden_size:].view(-1, output_count)
        errors = _OUTPUT_SCALE * torch.cat([direct, torch.tanh(x @ hidden)], dim=1) @ output - y
        misfit = (importance * (errors.square() + _LINEAR_LOSS_ABOVE**2).sqrt()).sum()
        return misfit + _WEIGHT_DECAY * weights.square().sum()

    initial_hidden = rng.normal(0, 0.5 / np.sqrt(input_count), hidden_size)
    initial_output = rng.normal(0, 0.1, (direct_count + neurons) * output_count)
    with one_thread(), threadpoolctl.threadpool_limits(1):
        weights = minimize_loss(loss, np.append(initial_hidden, initial_output), maxiter=ITERATIONS)

    hidden = weights[:hidden_size].reshape(input_count, neurons)
    output = np.zeros((input_count + neurons, output_count))
    output[input_count - direct_count :] = _OUTPUT_SCALE * weights[hidden_size:].reshape(-1, output_count)
    return unscaled_predictor(hidden, output, center, spread, log_drifts.mean(axis=0))
