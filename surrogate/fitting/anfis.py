"""ANFIS as a scikit-learn estimator: fuzzy c-means places the rules, and a minimizer tunes them."""

from collections.abc import Callable

import numpy as np
import scipy.optimize

from sections.shear.fuzzy import firing_shares
from surrogate.fitting.estimator import CLEARLY_BETTER, MAX_INDEPENDENT_ROWS, GuardedRegressor
from surrogate.fitting.guard import DataRange
from surrogate.fitting.rules import FuzzyRules, normalize, normalize_inputs

Objective = Callable[[np.ndarray], np.ndarray]
"""A function that takes points, one in each row, and returns the value of each."""
Minimizer = Callable[[Objective, np.ndarray, np.ndarray, np.ndarray, int, np.random.Generator], np.ndarray]
"""A function that takes (objective, start, lower, upper, evaluations, rng), and returns the best point found."""

_MIN_SIGMA, _MAX_SIGMA = 0.05, 1.0
_MAX_SEARCH_ROWS = 1000
_ROUNDS = 3  # of tuning; the noise is estimated again before each
_FLEXIBLE_NOISE_FACTOR = 0.003  # a flexible fit takes only this share of its residual variance for noise
_FLEXIBLE_ERROR_SHARE = 0.55  # it is kept only if it cuts the error to this share
# The standard deviations of the priors, on the normalized scale of 0.1 to 0.9.
_CENTER_STD = 0.04  # of a membership's center about its cluster's
_LOG_SIGMA_STD = 0.2  # of the logarithm of its width about its cluster's
_RULE_STD = 0.06  # of a rule's coefficients about those that all rules share
_SHARED_STD = 3.0  # of the shared coefficients about zero


def fuzzy_c_means(points: np.ndarray, clusters: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Cluster points with a fuzzifier of 2. Return each cluster's center, and its standard deviation on each axis."""
    memberships = rng.dirichlet(np.ones(clusters), len(points)).T
    for _ in range(100):
        weights = memberships**2 / (memberships**2).sum(axis=1, keepdims=True)
        centers = weights @ points
        squares = (points - centers[:, None]) ** 2
        closeness = 1 / np.maximum(squares.sum(axis=2), 1e-24)
        previous, memberships = memberships, closeness / closeness.sum(axis=0)
        if np.abs(memberships - previous).max() < 1e-5:
            break
    return centers, np.sqrt(np.einsum("cp,cpa->ca", weights, squares))


def _lbfgs(
    objective: Objective,
    start: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    evaluations: int,
    rng: np.random.Generator,
) -> np.ndarray:
    """The default `Minimizer`: L-BFGS-B, with each gradient from one batch of finite differences."""
    step = 1e-6

    def value_and_gradient(point: np.ndarray) -> tuple[float, np.ndarray]:
        values = objective(np.vstack([point, point + step * np.eye(len(point))]))
        return values[0], (values[1:] - values[0]) / step

    options = {"maxfun": max(1, evaluations // (len(start) + 1)), "ftol": 1e-6}
    bounds = scipy.optimize.Bounds(lower, upper)
    return scipy.optimize.minimize(value_and_gradient, start, jac=True, bounds=bounds, options=options).x


class ANFISRegressor(GuardedRegressor):
    """Fits first-order Sugeno fuzzy `rules` with Gaussian memberships, as a scikit-learn estimator.

    `minimizer` (L-BFGS-B if None) tunes the memberships in so many `evaluations`, and least squares gives the
    consequents in each. `scale` is "log" (for the positive columns), "linear", or "auto" to try both.
    """

    def __init__(
        self,
        *,
        rules: int = 5,
        minimizer: Minimizer | None = None,
        evaluations: int = 3000,
        scale: str = "auto",
        random_state: int | np.random.RandomState | None = None,
    ) -> None:
        self.rules = rules
        self.minimizer = minimizer
        self.evaluations = evaluations
        self.scale = scale
        self.random_state = random_state

    def _fit(self, inputs: np.ndarray, target: np.ndarray, rng: np.random.Generator) -> FuzzyRules:
        self._require_counts(rules=1, evaluations=_ROUNDS)
        if self.scale not in ("auto", "log", "linear"):
            raise ValueError(f"scale is {self.scale!r}. Use auto, log or linear.")
        is_positive = target.min() > 0

        def error(model: FuzzyRules) -> float:
            return float(np.linalg.norm((model.predict(inputs) - target) / (target if is_positive else 1.0)))

        def fit(logarithmic: bool, flexible: bool = False) -> FuzzyRules:
            return self._fit_on_scale(inputs, target, logarithmic, flexible, rng)

        if self.scale == "auto" and is_positive:
            on_log_scale, on_linear_scale = fit(logarithmic=True), fit(logarithmic=False)
            best = on_linear_scale if error(on_linear_scale) < CLEARLY_BETTER * error(on_log_scale) else on_log_scale
        else:
            best = fit(logarithmic=self.scale == "log")

        # The priors can make a fit mistake a real shape for noise. With enough rows, try a fit with weak priors too.
        parameter_count = self.rules * (3 * inputs.shape[1] + 1)
        if len(target) >= 2 * parameter_count:
            flexible_fit = fit(self.scale == "log", flexible=True)
            if error(flexible_fit) < _FLEXIBLE_ERROR_SHARE * error(best):
                restarts = [fit(self.scale == "log", flexible=True) for _ in range(2)]
                return min(flexible_fit, *restarts, key=error)
        return best

    def _fit_on_scale(
        self, inputs: np.ndarray, target: np.ndarray, logarithmic: bool, flexible: bool, rng: np.random.Generator
    ) -> FuzzyRules:
        ranges = tuple(DataRange.of(column, logarithmic) for column in inputs.T)
        target_range = DataRange.of(target, logarithmic)
        points, y = normalize_inputs(ranges, inputs), normalize(target_range, target)
        rows = rng.permutation(len(y))[:_MAX_SEARCH_ROWS]
        centers, sigmas = fuzzy_c_means(np.column_stack([points, y])[rows], self.rules, rng)
        start = np.append(centers[:, :-1], np.log(np.clip(sigmas[:, :-1], _MIN_SIGMA, _MAX_SIGMA)))
        lower, upper = np.repeat([[0, np.log(_MIN_SIGMA)], [1, np.log(_MAX_SIGMA)]], len(start) // 2, axis=1)
        minimizer = self.minimizer or _lbfgs
        posterior, premises = _Posterior(points[rows], y[rows], start, flexible), start
        for _ in range(_ROUNDS):
            posterior.estimate_noise(premises)
            found = minimizer(posterior.cost, premises, lower, upper, self.evaluations // _ROUNDS, rng)
            trials = np.array([premises, found])
            premises = trials[posterior.cost(trials).argmin()]
        final = _Posterior(points, y, start, flexible)
        final.estimate_noise(premises)
        centers, sigmas = final.memberships(premises[None])
        return FuzzyRules(
            inputs=ranges,
            target=target_range,
            centers=centers[0].tolist(),
            sigmas=sigmas[0].tolist(),
            consequents=final.consequents(premises).tolist(),
        )


class _Posterior:
    """The cost that the minimizer lowers: the negative log posterior of the premises, which resists overfitting.

    The premises are one vector, of all the memberships' centers and then the logarithms of their sigmas. The priors
    keep them near the `clusters`, and keep the rules' consequents near one another. The priors weaken as the noise
    falls, so clean data are fitted closely and scattered data smoothly.
    """

    def __init__(self, points: np.ndarray, y: np.ndarray, clusters: np.ndarray, flexible: bool) -> None:
        self.noise_factor = _FLEXIBLE_NOISE_FACTOR if flexible else max(1.0, len(y) / MAX_INDEPENDENT_ROWS)
        self.points, self.clusters = points, clusters
        self.mean_point, self.mean_y = points.mean(axis=0), y.mean()
        self.y = y - self.mean_y
        self.terms = np.vstack([(points - self.mean_point).T, np.ones(len(y))])
        self.rules = len(clusters) // (2 * points.shape[1])
        self.premise_stds = np.repeat([_CENTER_STD, _LOG_SIGMA_STD], len(clusters) // 2)
        between_rules = _RULE_STD**2 * np.eye(self.rules) + _SHARED_STD**2
        self.precision = np.kron(np.linalg.inv(between_rules), np.eye(len(self.terms)))
        self.noise_variance = max(float(self.y.var()), 1e-10)
        # This buffer is reused, since allocating one for every batch would take longer than the arithmetic.
        self._design = np.empty((max(1, 100_000 // (self.rules * self.terms.size)), self.rules, *self.terms.shape))

    def memberships(self, premises: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the centers and the sigmas for each row of premises, by [row, rule, input]."""
        centers, log_sigmas = premises.reshape(len(premises), 2, self.rules, -1).swapaxes(0, 1)
        return centers, np.exp(log_sigmas)

    def _solve(self, premises: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each row of premises, return the best consequents, their sum of squared errors, and the normal matrix."""
        shares = firing_shares(self.points, *self.memberships(premises))
        design = np.multiply(shares[:, :, None], self.terms, out=self._design[: len(premises)])
        design = design.reshape(len(premises), -1, len(self.y))
        normal = design @ design.swapaxes(1, 2) + self.noise_variance * self.precision
        coefficients = np.linalg.solve(normal, (design @ self.y)[..., None])[..., 0]
        errors = (coefficients[:, None] @ design)[:, 0] - self.y
        return coefficients, (errors**2).sum(axis=1), normal

    def estimate_noise(self, premises: np.ndarray) -> None:
        """Update the noise variance from the residuals and their effective degrees of freedom, by iteration."""
        for _ in range(5):
            _, squares, normal = self._solve(premises[None])
            unused_parameters = self.noise_variance * np.trace(np.linalg.solve(normal[0], self.precision))
            freedom = len(self.y) - len(self.precision) + unused_parameters
            self.noise_variance = max(float(self.noise_factor * squares[0] / max(freedom, 1.0)), 1e-10)

    def cost(self, premises: np.ndarray) -> np.ndarray:
        """Return the cost of each row of premises."""
        batch = len(self._design)
        if len(premises) > batch:
            return np.concatenate([self.cost(premises[i : i + batch]) for i in range(0, len(premises), batch)])
        coefficients, squares, _ = self._solve(premises)
        consequent_penalty = ((coefficients @ self.precision) * coefficients).sum(axis=1)
        premise_penalty = (((premises - self.clusters) / self.premise_stds) ** 2).sum(axis=1)
        return squares / self.noise_variance + consequent_penalty + premise_penalty

    def consequents(self, premises: np.ndarray) -> np.ndarray:
        """Return each rule's slopes and constant, for inputs and a target that are not centered."""
        coefficients = self._solve(premises[None])[0].reshape(self.rules, -1)
        coefficients[:, -1] += self.mean_y - coefficients[:, :-1] @ self.mean_point
        return coefficients
