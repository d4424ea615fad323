"""The adaptive surrogate: a network with one hidden layer of tanh units, and a linear path from input to output.

Given the hidden layer, the best output layer is a ridge regression. So it is solved exactly, and L-BFGS has only the
hidden weights to find.
"""

import numpy as np
import torch

from surrogate.lbfgs import minimize_loss, one_thread
from surrogate.predictor import Predictor, unscaled_predictor

_HIDDEN_UNITS = 48
_INPUT_SCALE = 0.3  # the inputs are logarithms, so one scale suits them all
_RIDGE = 3e-4  # the penalty on the output weights
_DECAY = 1e-4  # the penalty on the hidden weights' distance from their initial values


class LocalNetwork:
    """A network that is refitted as a search goes on. Each fit starts from the weights of the one before."""

    def __init__(self, inputs: int, rng: np.random.Generator) -> None:
        self._hidden = rng.normal(0, 0.5 / np.sqrt(inputs), (inputs + 1, _HIDDEN_UNITS))
        self._initial_hidden = torch.tensor(self._hidden)

    def fit(
        self,
        inputs: np.ndarray,
        outputs: np.ndarray,
        weights: np.ndarray,
        importance: np.ndarray,
        center: np.ndarray,
        iterations: int,
    ) -> Predictor:
        """Fit the network to samples, one a row, whose inputs are measured from `center`.

        `weights` has the weight of each sample, and `importance` that of each output in training the hidden layer.
        With no `iterations`, only the output layer is refitted.
        """
        output_means = weights @ outputs / weights.sum()
        x = torch.from_numpy(np.column_stack([(inputs - center) / _INPUT_SCALE, np.ones(len(inputs))]))
        root_weights = torch.from_numpy(np.sqrt(weights)[:, None])
        y = torch.from_numpy(outputs - output_means) * root_weights
        important = (y * torch.from_numpy(importance))[:, torch.from_numpy(importance > 0)]

        def signals_of(hidden: torch.Tensor) -> torch.Tensor:
            """Return what the output layer receives: the inputs, the constant 1, and the hidden units."""
            return torch.cat([x, torch.tanh(x @ hidden)], dim=1) * root_weights

        def loss(hidden: torch.Tensor) -> torch.Tensor:
            signals = signals_of(hidden)
            output = _ridge_regression(signals.detach(), important)  # it is optimal, so it adds nothing to the gradient
            misfit = (signals @ output - important).square().sum() + _RIDGE * output.square().sum()
            return misfit + _DECAY * (hidden - self._initial_hidden).square().sum()

        with one_thread():
            if iterations:
                options = {"maxiter": iterations, "maxfun": 2 * iterations, "ftol": 1e-9, "gtol": 1e-9}
                self._hidden = minimize_loss(loss, self._hidden, **options)
            output = _ridge_regression(signals_of(torch.from_numpy(self._hidden)), y).numpy()
        return unscaled_predictor(self._hidden, output, center, _INPUT_SCALE, output_means)


def _ridge_regression(signals: torch.Tensor, y: torch.Tensor) -> torch.Tensor:
    gram = signals.T @ signals + _RIDGE * torch.eye(signals.shape[1], dtype=signals.dtype)
    return torch.cholesky_solve(signals.T @ y, torch.linalg.cholesky(gram))
