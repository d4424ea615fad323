"""The training loop of both networks: scipy's L-BFGS, with gradients from torch."""

import contextlib
from collections.abc import Callable, Iterator

import numpy as np
import scipy.optimize
import torch


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """Run torch on one thread. That is fastest for small tensors, and makes sums independent of the core count."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(threads)


def minimize_loss(loss: Callable[[torch.Tensor], torch.Tensor], start: np.ndarray, **options: float) -> np.ndarray:
    """Return the weights that minimize `loss`, in the shape of `start`. The options are those of scipy's L-BFGS-B."""

    def loss_and_gradient(flat_weights: np.ndarray) -> tuple[float, np.ndarray]:
        weights = torch.tensor(flat_weights.reshape(start.shape), requires_grad=True)
        value = loss(weights)
        value.backward()
        return value.item(), np.asarray(weights.grad).ravel()

    result = scipy.optimize.minimize(loss_and_gradient, start.ravel(), jac=True, method="L-BFGS-B", options=options)
    return result.x.reshape(start.shape)
