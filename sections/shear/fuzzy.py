"""First-order Sugeno rules with Gaussian memberships: the model that ANFIS fits."""

from dataclasses import dataclass

import numpy as np


def firing_shares(points: np.ndarray, centers: np.ndarray, sigmas: np.ndarray) -> np.ndarray:
    """Return the normalized firing strengths, by [rule, point].

    `centers` and `sigmas` are by [rule, input]. Any leading axes stand for several rule bases, in the result too.
    """
    precision = sigmas**-2.0
    exponents = (centers * precision) @ points.T - 0.5 * precision @ (points**2).T
    exponents -= 0.5 * (centers**2 * precision).sum(axis=-1, keepdims=True)
    exponents -= exponents.max(axis=-2, keepdims=True)  # or all would underflow at a point far from every rule
    weights = np.exp(exponents)
    return weights / weights.sum(axis=-2, keepdims=True)


@dataclass(frozen=True, eq=False)
class RuleBase:
    """The parameters of the rules, with one row for each rule."""

    centers: np.ndarray
    sigmas: np.ndarray
    consequents: np.ndarray
    """A slope for each input, and then the constant."""

    def output(self, points: np.ndarray) -> np.ndarray:
        """Return the output at each point: the mean of the rules' outputs, weighted by their firing strengths."""
        rule_outputs = self.consequents[:, :-1] @ points.T + self.consequents[:, -1:]
        return (firing_shares(points, self.centers, self.sigmas) * rule_outputs).sum(axis=0)
