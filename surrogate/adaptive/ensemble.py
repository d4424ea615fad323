"""The adaptive surrogate: the mean of a few small networks, which are trained together as one batch.

Each has one hidden layer of tanh units, and a linear path from input to output. Given the hidden layer, the best
output layer is a ridge regression. So it is solved exactly, and L-BFGS has only the hidden weights to find.
"""

import numpy as np
import torch

from surrogate.lbfgs import minimize_loss, one_thread
from surrogate.predictor import Predictor, unscaled_predictor

_NETWORKS = 3
_HIDDEN_UNITS = 13
_INPUT_SCALE = 0.3  # the inputs are logarithms, so one scale suits them all
_RIDGE = 1e-2  # the penalty on the output weights
_DECAY = 1e-3  # the penalty on the hidden weights' distance from their initial values


class Ensemble:
    """Networks that are refitted as a search goes on. Each fit starts from the weights of the one before."""

    def __init__(self, inputs: int, rng: np.random.Generator) -> None:
        self._hidden = rng.normal(0, 0.5 / np.sqrt(inputs), (_NETWORKS, inputs + 1, _HIDDEN_UNITS))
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
        """Fit the networks to samples, one a row, and return their mean.

        `weights` has the weight of each sample, and `importance` that of each output. The inputs are measured from
        `center`. With no `iterations`, only the output layer is refitted.
        """
        output_means = weights @ outputs / weights.sum()
        x = torch.from_numpy(np.column_stack([(inputs - center) / _INPUT_SCALE, np.ones(len(inputs))]))
        root_weights = torch.from_numpy(np.sqrt(weights)[:, None])
        y = torch.from_numpy((outputs - output_means) * importance) * root_weights

        def loss(hidden: torch.Tensor) -> torch.Tensor:
            signals = _signals(x, hidden) * root_weights
            output = _ridge_regression(signals.detach(), y)  # it is optimal, so it adds nothing to the gradient
            misfit = (signals @ output - y).square().sum() + _RIDGE * output.square().sum()
            return misfit + _DECAY * (hidden - self._initial_hidden).square().sum()

        with one_thread():
            if iterations:
                self._hidden = minimize_loss(
                    loss, self._hidden, maxiter=iterations, maxfun=2 * iterations, ftol=1e-9, gtol=1e-9
                )
            signals = _signals(x, torch.from_numpy(self._hidden)) * root_weights
            output = _ridge_regression(signals, y).numpy() / importance

        # The mean of the networks is one network that has all their hidden units.
        from_inputs, from_units = np.split(output, [len(center) + 1], axis=1)
        mean_output = np.vstack([from_inputs.mean(axis=0), np.concatenate(list(from_units)) / _NETWORKS])
        return unscaled_predictor(np.hstack(list(self._hidden)), mean_output, center, _INPUT_SCALE, output_means)


def _signals(x: torch.Tensor, hidden: torch.Tensor) -> torch.Tensor:
    """Return what each network's output layer receives: the inputs, the constant 1, and the hidden units."""
    return torch.cat([x.expand(_NETWORKS, -1, -1), torch.tanh(x @ hidden)], dim=2)


def _ridge_regression(signals: torch.Tensor, y: torch.Tensor) -> torch.Tensor:
    gram = signals.mT @ signals + _RIDGE * torch.eye(signals.shape[2], dtype=signals.dtype)
    return torch.cholesky_solve(signals.mT @ y, torch.linalg.cholesky(gram))
